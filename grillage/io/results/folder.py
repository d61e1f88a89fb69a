"""Writes all of a result's files together, one case at a time to keep memory small."""

import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import product
from pathlib import Path
from typing import Any

import msgspec

from grillage.errors import ModelError, unknown
from grillage.floor.solve import FloorResult
from grillage.io import atomic
from grillage.io.results.envelopes import envelope_tables
from grillage.io.results.floors import FloorTables
from grillage.io.results.frames import FrameTables
from grillage.io.results.spans import SpanTables
from grillage.io.results.table import Table, state_label
from grillage.io.results.vtu import write_vtu
from grillage.io.tables import Book, csv_folder, workbook
from grillage.results.result import Result
from grillage.schema.check import FORMAT
from grillage.studies.summary import summarise

FORMATS = ("csv", "xlsx", "json", "vtu")
# A workbook takes ten times as long to write as all the other files.
_CELLS_IN_A_QUICK_WORKBOOK = 400_000


def write_results(
    result: Result[Any, Any],
    folder: atomic.StrPath,
    *,
    cases: str | Iterable[str] | None = None,
    formats: str | Iterable[str] | None = None,
) -> None:
    """Writes the files of docs/reference/result-files.md, in place of any earlier run's."""
    summary = summarise(result, cases)
    formats = [formats] if isinstance(formats, str) else formats
    own = list(summary["cases"])
    for note in replace_results(result, folder, cases=own, formats=formats, summary=summary):
        warnings.warn(note, stacklevel=2)


def replace_results(
    result: Result[Any, Any],
    folder: atomic.StrPath,
    *,
    cases: Sequence[str] | None = None,
    formats: Iterable[str] | None = None,
    summary: dict[str, Any] | None = None,
    keep: Iterable[atomic.StrPath] = (),
    advance: Callable[[], None] = lambda: None,
) -> list[str]:
    """Replaces the results in a folder, and returns a note of anything left out.

    No file is named after anything in the model. `keep` lists inputs that must not be replaced.
    """
    folder, keep = Path(folder), list(keep)
    cases = list(result if cases is None else cases)
    wanted = set(FORMATS) if formats is None else _formats(formats)
    atomic.refuse_input(folder, keep)
    summary = summary or summarise(result, cases)
    tables = FloorTables(result) if isinstance(result, FloorResult) else FrameTables(result)
    spans = SpanTables(result, cases)
    first = list(tables.of(cases[0])) if cases else []
    # An envelope adds two rows for each.
    copies = sum(3 if result.varies(name) else 1 for name in cases)
    cells = copies * sum(len(table) * (len(table.columns) + 1) for table in first)
    notes = []
    if formats is None and cells > _CELLS_IN_A_QUICK_WORKBOOK:
        wanted.remove("xlsx")
        notes.append("the workbook would be large, and is left out; ask for it with --format xlsx.")
    with atomic.staging(folder, keep=keep, stale=_earlier_files(folder)) as drafts:
        with ExitStack() as stack:
            books: list[Book] = []
            if "csv" in wanted:
                books.append(stack.enter_context(csv_folder(drafts)))
            if "xlsx" in wanted:
                books.append(stack.enter_context(workbook(drafts / "results.xlsx")))
                books[-1].add("about", ("item", "value"), _about(summary))
            add_json = None
            if "json" in wanted:
                add_json = stack.enter_context(_json_file(drafts / "results.json", result))
            for index, name in enumerate(cases):
                labelled = {state_label(result, name): list(tables.of(name)) if index else first}
                if result.varies(name):
                    labelled[name] = envelope_tables(tables, name)
                if wanted - {"vtu"}:
                    labelled[name] = [*labelled[name], *spans.of(name)]
                for label, found in labelled.items():
                    for book, table in product(books, found):
                        headers = ["case", *table.headers(result.model.units)]
                        book.add(table.name, headers, table.rows(label))
                    if add_json:
                        add_json(label, found)
                advance()
        if "vtu" in wanted:
            write_vtu(result, cases, drafts / "results.vtu")
        listing = summary | {"files": sorted(path.name for path in drafts.iterdir())}
        (drafts / "summary.json").write_text(json.dumps(listing, indent=2) + "\n", "ascii")
    return notes


def _formats(given: Iterable[str]) -> set[str]:
    wanted = {name.strip(". ").lower() for names in given for name in names.split(",")}
    for name in wanted.difference(FORMATS):
        raise ModelError(unknown("format", name, FORMATS))
    return wanted


def _earlier_files(folder: Path) -> list[Path]:
    """Left in place, a table that this run does not write would pass for one of its results."""
    try:
        names = json.loads((folder / "summary.json").read_bytes())["files"]
        ours = re.compile(r"[a-z_]+\.csv|results\.(xlsx|json|vtu)").fullmatch
        return [folder / name for name in names if ours(name) and (folder / name).is_file()]
    except (OSError, ValueError, KeyError, TypeError):
        return []


def _about(summary: dict[str, Any]) -> list[tuple[str, Any]]:
    from importlib.metadata import version

    return [
        *((key, summary[key]) for key in ("title", "model", "idealisation") if key in summary),
        *summary["units"].items(),
        ("program", f"grillage {version('grillage')}"),
        *(("warning", warning) for warning in summary["warnings"]),
    ]


@contextmanager
def _json_file(
    path: Path, result: Result[Any, Any]
) -> Iterator[Callable[[str, list[Table]], None]]:
    units, encode = result.model.units, msgspec.json.encode
    used = {"length": units.length, "force": units.force}
    written: list[str] = []

    def add(case: str, tables: list[Table]) -> None:
        content = encode({table.name: table.lists() for table in tables})
        file.writelines([b",\n" if written else b"\n", encode(case), b":", content])
        written.append(case)
        for table in tables:
            for column, unit in table.units(units).items():
                if unit:
                    used[f"{table.name}.{column}" if column in table.per_length else column] = unit

    with path.open("wb") as file:
        file.write(b'{"format":%d,"title":%s,"cases":{' % (FORMAT, encode(result.model.title)))
        yield add
        file.write(b'\n},"units":%s}\n' % encode(used))
