"""Writes all of a result's files together, one case at a time to keep memory small."""

import json
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import msgspec

from grillage.arrays import Floats
from grillage.errors import ModelError, unknown
from grillage.floor.solve import FloorResult
from grillage.io import atomic
from grillage.io.results.csv_files import csv_files
from grillage.io.results.envelopes import envelope_tables
from grillage.io.results.floors import FloorTables
from grillage.io.results.frames import FrameTables
from grillage.io.results.spans import SpanTables
from grillage.io.results.table import ALL_DIGITS, Table, state_label
from grillage.io.results.vtu import write_vtu
from grillage.io.tables import workbook
from grillage.progress import stage
from grillage.results.result import Result
from grillage.schema.check import FORMAT
from grillage.studies.summary import summarise

FORMATS = ("csv", "xlsx", "json", "vtu")
# A workbook takes far longer to write than all the other files.
_CELLS_IN_A_QUICK_WORKBOOK = 400_000
_CELLS_WITH_ALL_DIGITS, _DIGITS_OF_MORE = 400_000, 6
_NO_WORKBOOK = "the workbook would be large, and is left out; ask for it with --format xlsx."


class Written(NamedTuple):
    digits: int
    notes: list[str]
    """Of anything left out."""


def write_results(
    result: Result[Any, Any],
    folder: atomic.StrPath,
    *,
    cases: str | Iterable[str] | None = None,
    formats: str | Iterable[str] | None = None,
    digits: int | None = None,
) -> None:
    """Writes a solved model's result files, in place of those of any earlier run.

    Values are in the model's units, and rotations in radians. Every heading gives its unit.

    Args:
        result: What `grillage.solve` returned.
        folder: The folder to write into, or a name that ends in .zip for one compressed file.
        cases: The load cases and combinations to write. By default, all of them.
        formats: Any of "csv", "xlsx", "json" and "vtu". By default all of them, but a workbook
            of more than about 400,000 cells is left out with a warning.
        digits: The significant figures of forces and movements, from 3 to 17. By default they
            have all 17, or 6 if the tables have more than about 400,000 cells.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> grillage.write_results(result, "office.zip", cases="ultimate", formats="csv")
    """
    summary = summarise(result, cases)
    formats = [formats] if isinstance(formats, str) else formats
    written = replace_results(
        result,
        folder,
        cases=list(summary["cases"]),
        formats=formats,
        digits=digits,
        summary=summary,
    )
    for note in written.notes:
        warnings.warn(note, stacklevel=2)


def replace_results(
    result: Result[Any, Any],
    folder: atomic.StrPath,
    *,
    cases: Sequence[str] | None = None,
    formats: Iterable[str] | None = None,
    digits: int | None = None,
    summary: dict[str, Any] | None = None,
    keep: Iterable[atomic.StrPath] = (),
) -> Written:
    """As `write_results`. `keep` lists inputs that must not be replaced.

    No file is named after anything in the model.
    """
    folder, keep = Path(folder), list(keep)
    cases = list(result if cases is None else cases)
    wanted = set(FORMATS) if formats is None else _formats(formats)
    _require_digits(digits)
    atomic.refuse_input(folder, keep)
    summary = summary or summarise(result, cases)
    with stage("Writing the result files"), _drafts(folder, keep) as drafts:
        tables = _CaseTables(result, cases)
        cells, notes = tables.cells(), []
        if formats is None and cells > _CELLS_IN_A_QUICK_WORKBOOK:
            wanted.remove("xlsx")
            notes.append(_NO_WORKBOOK)
        digits = digits or (_DIGITS_OF_MORE if cells > _CELLS_WITH_ALL_DIGITS else ALL_DIGITS)
        if digits < ALL_DIGITS:
            summary = summary | {"significant_figures": digits}
        if wanted - {"vtu"}:
            _write_tables(tables, wanted, digits, summary, drafts)
        if "vtu" in wanted:
            write_vtu(result, cases, drafts / "results.vtu", digits)
        listing = summary | {"files": sorted(path.name for path in drafts.iterdir())}
        (drafts / "summary.json").write_text(json.dumps(listing, indent=2) + "\n", "ascii")
    return Written(digits, notes)


class _CaseTables:
    def __init__(self, result: Result[Any, Any], cases: Sequence[str]) -> None:
        self.result, self.cases, self._spans = result, cases, SpanTables(result, cases)
        self._plain = (
            FloorTables(result) if isinstance(result, FloorResult) else FrameTables(result)
        )
        self._spreads: dict[bytes, Floats] = {}
        self._first = list(self._plain.of(cases[0])) if cases else []

    def cells(self) -> int:
        """About how many all the tables have. An envelope adds two rows for each."""
        copies = sum(3 if self.result.varies(name) else 1 for name in self.cases)
        return copies * sum(len(table) * (len(table.columns) + 1) for table in self._first)

    def of(self, name: str) -> dict[str, list[Table]]:
        """By what their `case` column says."""
        plain = self._first if name == self.cases[0] else list(self._plain.of(name))
        labelled = {state_label(self.result, name): plain}
        if self.result.varies(name):
            labelled[name] = envelope_tables(self._plain, name, self._spreads)
        return labelled | {name: [*labelled[name], *self._spans.of(name)]}


def _write_tables(
    tables: _CaseTables, formats: set[str], digits: int, summary: dict[str, Any], drafts: Path
) -> None:
    result = tables.result
    with ExitStack() as stack:
        advance = stack.enter_context(stage("Writing the tables", len(tables.cases)))
        csv, book, add_json = None, None, None
        if "csv" in formats:
            csv = stack.enter_context(csv_files(drafts))
        if "xlsx" in formats:
            book = stack.enter_context(workbook(drafts / "results.xlsx"))
            book.add("about", ("item", "value"), _about(summary))
        if "json" in formats:
            add_json = stack.enter_context(_json_file(drafts / "results.json", result))
        for name in tables.cases:
            for label, exact in tables.of(name).items():
                found = [table.rounded(digits) for table in exact]
                for table in found:
                    headers = ["case", *table.headers(result.model.units)]
                    if csv:
                        csv.add(label, table, headers)
                    if book:
                        book.add(table.name, headers, table.rows(label))
                if add_json:
                    add_json(label, found)
            advance()


@contextmanager
def _drafts(path: Path, keep: list[atomic.StrPath]) -> Iterator[Path]:
    """An empty folder, whose files become the folder or the archive at `path` if all goes well."""
    if path.suffix.lower() != ".zip" or path.is_dir():
        with atomic.staging(path, keep=keep, stale=_earlier_files(path)) as drafts:
            yield drafts
        return
    with atomic.replacing(path, keep=keep) as draft, TemporaryDirectory(dir=draft.parent) as loose:
        yield Path(loose)
        files = sorted(Path(loose).iterdir())
        with (
            stage("Compressing the files", len(files)) as advance,
            ZipFile(draft, "w", ZIP_DEFLATED, compresslevel=5) as archive,
        ):
            for file in files:
                archive.write(file, file.name)
                advance()


def _require_digits(digits: object) -> None:
    if digits is not None and not (isinstance(digits, int) and 3 <= digits <= ALL_DIGITS):
        raise ModelError(
            f"results cannot have {digits!r} significant figures; give a whole number from 3 to "
            f"{ALL_DIGITS}."
        )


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

    keys = ("title", "model", "idealisation", "significant_figures")
    return [
        *((key, summary[key]) for key in keys if key in summary),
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
