"""Files that are given as a model by mistake, and one line for each that says what it is."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

from grillage.errors import ModelError
from grillage.schema.types import folded

_GIVE = "give the model file instead."
_STRUCTURE = {"nodes", "grid", "panels"}
_BY_SUFFIX = {
    (".ods",): "this kind of workbook is not read; save it as .xlsx.",
    (".msh", ".vtk", ".vtu"): (
        "this is a mesh, not a model; in Python, grillage.import_mesh makes a frame of it."
    ),
    (".dxf",): "this is a drawing, not a model; `grillage import` makes a floor of it.",
    (".dwg",): "this is a drawing, not a model; save it as DXF, and run `grillage import` on that.",
    (".html", ".htm"): f"this is a report or another web page, not a model; {_GIVE}",
    (".png", ".svg", ".pdf", ".jpg"): f"this is a picture or a document, not a model; {_GIVE}",
}
# The keys of a command's JSON, and the names of its tables, that no other file has together.
_KEYS = {
    "size cases warnings": "solve",
    "modes total_mass": "modes",
    "modes not_covered": "buckle",
    "verdicts frequencies": "footfall",
    "code tables": "design",
    "methods rows": "compare",
    "vary points": "sweep",
    "result rows": "influence",
}
_TABLES = {
    "reactions balance": "solve",
    "summary results": "solve",
    "modes mode_shapes": "modes",
    "buckling buckling_shapes": "buckle",
    "footfall": "footfall",
    "about_design": "design",
}
_MESHES = {"results.vtu": "solve", "modes.vtu": "modes", "buckling.vtu": "buckle"}
# A load case's options are never tables, as its results are.
_RESULTS_JSON = re.compile(
    rb'\s*\{\s*"format":\s*\d+,\s*"title":\s*TEXT,\s*"cases":\s*\{\s*TEXT:\s*\{\s*TEXT:\s*\{'.replace(
        b"TEXT", rb'"(?:[^"\\]|\\.)*+"'
    )
)


def refuse_by_name(path: Path) -> None:
    """A file whose name shows that it is no model. It is not read, as it may be very large."""
    suffix = path.suffix.lower()
    if not os.path.exists(path):  # noqa: PTH110, as Path.exists raises on a name that is too long
        return
    if command := _MESHES.get(path.name):
        raise _results("file", command)
    if suffix in (".csv", ".tsv"):
        with suppress(OSError):
            refuse_result_tables((each.name for each in path.parent.glob("*.csv")), "file's folder")
        raise ModelError(
            "this is a single table. If it is one of a model's, give the folder that has them all; "
            f"if it has results, {_GIVE}"
        )
    for suffixes, message in _BY_SUFFIX.items():
        if suffix in suffixes:
            raise ModelError(message)


def refuse_results_json(path: Path) -> None:
    """Known by its first lines, for the same reason. A pipe is left alone: it is read only once."""
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                if _RESULTS_JSON.match(file.read(1 << 14)):
                    raise _results("file", "solve")


def refuse_result_data(data: Any) -> None:
    """The content of a JSON file that a command wrote or printed."""
    if isinstance(data, dict) and _STRUCTURE.isdisjoint(keys := set(map(folded, data))):
        if {"$schema", "definitions"} <= keys:
            raise ModelError(f"this is the JSON Schema of model files, not a model; {_GIVE}")
        _refuse_any(_KEYS, keys, "file")


def refuse_result_tables(names: Iterable[str], whole: str) -> None:
    """The names of a workbook's sheets, or of the files in a folder or an archive."""
    found = {folded(name.rpartition("/")[2].partition(".")[0]) for name in names}
    if found == {"table"}:
        raise ModelError(f"this is a table from a sweep or an influence line, not a model; {_GIVE}")
    if found.isdisjoint({*_STRUCTURE, "materials"}):
        _refuse_any(_TABLES, found, whole)


def _refuse_any(marks: dict[str, str], found: set[str], whole: str) -> None:
    for names, command in marks.items():
        if found.issuperset(names.split()):
            raise _results(whole, command)


def _results(whole: str, command: str) -> ModelError:
    return ModelError(
        f"this {whole} contains results of `grillage {command}`, not a model; {_GIVE}"
    )
