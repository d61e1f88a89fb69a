"""From a file of any kind to a checked model."""

import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from grillage import errors
from grillage.errors import ModelError, Problem
from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.io.atomic import StrPath
from grillage.io.decoding import decoded, read_bytes
from grillage.io.other_files import refuse_by_name, refuse_result_data, refuse_results_json
from grillage.io.outline import Outline
from grillage.io.syntax import check_nesting, parse_clean_json, parse_json, parse_toml
from grillage.schema import built
from grillage.schema.check import collector_paused
from grillage.schema.types import folded
from grillage.schema.walk import shown

Placer = Callable[[errors.Path], str]

_ZIP = b"PK\x03\x04"


@dataclass(frozen=True)
class ModelFile:
    """A model, and where it came from."""

    model: Frame | Floor
    path: Path
    inputs: tuple[Path, ...]
    """Every file that was read."""
    warnings: tuple[str, ...]
    place: Placer
    """The line or cell of an entry."""

    @contextmanager
    def locating(self) -> Iterator[None]:
        """Gives the problems of a `ModelError` raised inside their file, and line or cell."""
        with _located(self.path, self.place):
            yield


def load(path: StrPath, *, encoding: str | None = None) -> Frame | Floor:
    """Reads a model.

    Args:
        path: A TOML or JSON file, an Excel workbook or a folder of CSV files.
        encoding: The code page of text that is not Unicode, such as "cp1254".

    Returns:
        A `Floor` or a `Frame`, with every number converted to the model's own `units`.

    Raises:
        ModelError: With every problem that was found, and the line or the cell of each.

    Example:
        >>> floor = load("models/office.toml")
        >>> floor.units
        Units(length='m', force='kN')
    """
    file = read(path, encoding=encoding)
    for warning in file.warnings:
        warnings.warn(f"{path}: {warning}", stacklevel=2)
    return file.model


def from_dict(data: Mapping[str, Any]) -> Frame | Floor:
    """Makes a model from the tables of a model file, given as dicts and lists.

    Args:
        data: The same keys as in a file. A number is in the model's `units`, unless it is written
            as text with its own unit. NumPy numbers and arrays are accepted too.

    Returns:
        A `Floor` or a `Frame`, with every number converted to the model's own `units`.

    Raises:
        ModelError: With every problem that was found.

    Example:
        >>> units = {"length": "m", "force": "kN"}
        >>> from_dict({"units": units, "nodes": {"A": [0, 0, "350 cm"]}}).nodes
        {'A': (0.0, 0.0, 3.5)}
    """
    return _model(data, trusted=False)


def read(path: StrPath, *, encoding: str | None = None) -> ModelFile:
    """As `load`, keeping what is needed to point into the file later."""
    file = _read(Path(path), encoding)
    return replace(file, warnings=(*file.warnings, *_alike_cases(file)))


def _alike_cases(file: ModelFile) -> Iterator[str]:
    """A case exists by being named, so a slip makes a new one that no combination includes."""
    model, spellings = file.model, dict[str, str]()
    combined = {case for factors in model.combinations.values() for case in factors}
    cases = [load.case for load in model.loads]
    for case in dict.fromkeys(cases):
        other = spellings.setdefault(folded(case).rstrip("."), case)
        if other != case and not {case, other} <= combined:
            place = file.place(("loads", cases.index(case), "case"))
            yield f"{place}: {case!r} and {other!r} are two load cases; is one misspelt?"


def _read(path: Path, encoding: str | None) -> ModelFile:
    with _located(path, lambda _: ""), collector_paused():
        if os.path.isdir(path):  # noqa: PTH112, as Path.is_dir raises on a name that is too long
            return _read_sheets(path, None, encoding)
        refuse_by_name(path)
        refuse_results_json(path)
        raw = read_bytes(path)
        if raw.startswith(_ZIP):
            return _read_sheets(path, raw, encoding)
        if path.suffix.lower() in (".xls", ".xlsx"):
            raise ModelError(
                "this is not a workbook in the .xlsx format, or it has a password; save it as "
                ".xlsx with no password."
            )
        return _read_text(path, *decoded(raw, encoding))


def _read_text(path: Path, text: str, notes: list[str]) -> ModelFile:
    if not (start := re.search(r"\S", text)):
        raise ModelError("the file is empty; `grillage new` writes one to start from.")
    is_json = start[0] == "{" or (path.suffix.lower() == ".json" and "=" not in text)
    large = {key: Frame.__annotations__[key] for key in ("nodes", "members", "shells", "loads")}
    data = parse_clean_json(text, large) if is_json else None
    # A floor's loads are of other types.
    if data is None or "nodes" not in data:
        data, text = parse_json(text) if is_json else parse_toml(text)
    refuse_result_data(data)
    outline = cache(lambda: Outline(text, is_json=is_json))

    def place(entry: errors.Path) -> str:
        return outline().place(entry)

    try:
        return ModelFile(_model(data, trusted=True), path, (path,), tuple(notes), place)
    except ModelError as error:
        check_nesting(text)
        raise _placed(error, path, place) from None


def _read_sheets(path: Path, workbook: bytes | None, encoding: str | None) -> ModelFile:
    from grillage.io.sheets.headings import count_headings
    from grillage.io.sheets.reading import read_tables
    from grillage.io.sheets.sources import read_folder, read_workbook

    found = read_workbook(workbook) if workbook else read_folder(path, encoding, count_headings)
    tables = read_tables(found)
    try:
        model = _model(tables.data, trusted=True)
    except ModelError as error:
        blamed = {problem.place for problem in tables.problems}
        tables.problems += [
            problem
            for problem in _placed(error, path, tables.place).problems
            if problem.place not in blamed and tables.spoiled.isdisjoint(problem.path[:1])
        ]
    if tables.problems:
        raise ModelError(tables.problems)
    return ModelFile(model, path, (path, *found.files), tuple(found.warnings), tables.place)


def _model(data: Any, *, trusted: bool) -> Frame | Floor:
    if not isinstance(data, Mapping):
        raise ModelError(f"a model must be a table of keys and values, not {shown(data)}.")
    keys = set(map(folded, data))
    if "nodes" in keys and (marks := sorted(keys & {"grid", "panels"})):
        floor_s = "a grid" if marks[0] == "grid" else "panels"
        message = f"a model is a floor with {floor_s} or a frame with nodes, not both; remove one."
        raise ModelError(Problem(("nodes",), message))
    floor, frame = (len(keys.intersection(cls.__struct_fields__)) for cls in (Floor, Frame))
    if "grid" in keys or ("nodes" not in keys and floor > frame):
        return built(data, Floor, trusted=trusted)
    model = built(data, Frame, trusted=trusted)
    if floor == frame:
        raise ModelError(
            "there is no structure; add [[panels]] for a floor or [nodes] for a frame."
        )
    return model


@contextmanager
def _located(path: Path, place: Placer) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise _placed(error, path, place) from None


def _placed(error: ModelError, path: Path, place: Placer) -> ModelError:
    if error.source:
        return error
    problems = [
        replace(problem, place=place(problem.path))
        if problem.path and not problem.place
        else problem
        for problem in error.problems
    ]
    return ModelError(problems, str(path))
