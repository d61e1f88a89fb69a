"""The cells of a workbook or of a folder of CSV files."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

from grillage import limits
from grillage.errors import ModelError, Problem, unknown
from grillage.io import tables
from grillage.io.decoding import decoded, read_bytes
from grillage.io.other_files import refuse_result_tables
from grillage.io.sheets.archive import require_small, sheet_members
from grillage.io.sheets.layout import sheet_names
from grillage.schema.types import folded

Row = tuple[int, list[Any]]
"""Its number, from 1, and its cells: None, text, a number, a truth value or a `Fault`."""

CSV_SUFFIXES = (".csv", ".tsv")
ROWS_ABOVE_HEADINGS = 30
_DELIMITERS = ",;\t|"
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')


@dataclass(frozen=True)
class Fault:
    """A cell that holds no usable value."""

    message: str


@dataclass
class Sheet:
    table: str
    name: str
    rows: list[Row]
    """Those that are not empty."""
    decimal: str | None = None
    """What to make of 1.234 and 1,234 if nothing shows; see `units.numbers.decimal_text`."""
    in_workbook: bool = False
    part: int = 1
    """2 and more for the sheets that a table goes on in, as Excel's rows run out."""

    def cell(self, row: int, column: int | None = None) -> str:
        letters, left = "", -1 if column is None else column
        while left >= 0:
            letters, left = chr(ord("A") + left % 26) + letters, left // 26 - 1
        if self.in_workbook:
            return f"sheet {self.name}, " + (f"cell {letters}{row}" if letters else f"row {row}")
        return f"{self.name}, line {row}" + (f", cell {letters}{row}" if letters else "")


@dataclass
class Sheets:
    sheets: list[Sheet] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    _cells: int = 0

    def table_of(self, name: str, shown: str) -> str | None:
        """A sheet that is nearly named as a table could hold loads, so it is refused."""
        word, known = folded(name), sheet_names()
        if word in known:
            return known[word]
        if name.startswith(("_", "#", ".", "~")) or word in ("notes", "readme", "about"):
            return None
        message = unknown("table", name, dict.fromkeys(known.values()))
        skip = "To keep it out of the model, begin its name with _."
        if like := [known[part] for part in re.findall("[a-z]+", word) if part in known]:
            message = f"unknown table {name!r}; put its rows in the table {like[-1]!r}."
        if like or "did you mean" in message:
            self.problems.append(Problem((), f"{message} {skip}", shown))
        else:
            self.warnings.append(f"{shown} is not read: {message} {skip}")
        return None

    def count(self, cells: int) -> None:
        before, self._cells = self._cells, self._cells + cells + 1
        if before < 1000 or before // 1000 != self._cells // 1000:
            limits.require("table_cells", self._cells, mend="delete unused rows and columns")


def read_folder(
    folder: Path, encoding: str | None, headings: Callable[[str, list[Any]], int]
) -> Sheets:
    """`headings` counts the cells of a row that could head a column of a table."""
    found = Sheets()
    try:
        files = sorted(folder.iterdir())
        paths = [path for path in files if path.suffix.lower() in CSV_SUFFIXES]
        size = sum(path.stat().st_size for path in paths)
    except OSError as error:
        raise ModelError(f"cannot be read: {(error.strerror or '').lower()}.") from None
    refuse_result_tables([path.name for path in files], "folder")
    limits.require("file_bytes", size, mend="keep only the model's tables in the folder")
    for path in paths:
        if table := found.table_of(path.stem, path.name):
            found.files.append(path)
            try:
                text, notes = decoded(read_bytes(path), encoding)
                found.warnings += [f"{path.name}, {note}" for note in notes]
                if not text.strip():
                    found.warnings.append(f"{path.name} is empty; if that is meant, remove it.")
                found.sheets.append(_csv_sheet(table, path.name, text, headings, found))
            except ModelError as error:
                for problem in error.problems:
                    place = ", ".join(filter(None, (path.name, problem.place)))
                    found.problems.append(Problem((), problem.message, place))
    return found


def _csv_sheet(
    table: str, name: str, text: str, headings: Callable[[str, list[Any]], int], found: Sheets
) -> Sheet:
    def score(delimiter: str) -> int:
        rows = islice(_csv_rows(text[:20_000], delimiter, strict=False), ROWS_ABOVE_HEADINGS)
        return max((headings(table, cells) for _, cells in rows), default=0)

    if declared := re.match(r'"?sep=(.)"?(?=\n)', text, re.I):
        text = text[declared.end() :]
    delimiter = (
        declared[1] if declared and declared[1] in _DELIMITERS else max(_DELIMITERS, key=score)
    )
    rows = []
    for row in _csv_rows(text, delimiter, strict=True):
        found.count(len(row[1]))
        rows.append(row)
    # Where the comma is the decimal mark, spreadsheets separate with something else.
    return Sheet(table, name, rows, decimal=None if delimiter == "," else "")


def _csv_rows(text: str, delimiter: str, *, strict: bool) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would swallow the rows below it, perhaps into a note.
            if strict and reader.line_num > line:
                _refuse_runaway(cells, delimiter, line)
            if row := _row(line, cells):
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            message = f"not valid CSV: {error}; look for an unclosed quote."
            raise ModelError(Problem((), message, f"line {line}")) from None


def _refuse_runaway(cells: list[str], delimiter: str, line: int) -> None:
    later = (part for cell in cells for part in cell.split("\n")[1:])
    if any(part.count(delimiter) >= max(len(cells) - 2, 1) for part in later):
        message = "a quoted cell runs on over what look like rows; close its quote."
        raise ModelError(Problem((), message, f"line {line}"))


def _row(number: int, values: list[Any]) -> Row | None:
    """None if it is empty or a comment."""
    cells = [
        value.strip().strip("\u200b\ufeff") or None if isinstance(value, str) else value
        for value in values
    ]
    while cells and cells[-1] is None:
        cells.pop()
    if not cells or (isinstance(cells[0], str) and cells[0].startswith("# ")):
        return None
    return number, cells


def read_workbook(raw: bytes) -> Sheets:
    """Formulas are never evaluated: their values are those that the spreadsheet program saved."""
    found = Sheets()
    try:
        with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(io.BytesIO(raw)) as archive:
            refuse_result_tables(archive.namelist(), "archive")
            require_small(archive)
            _read_sheets(raw, archive, found)
    except (ModelError, MemoryError):
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in zipfile and openpyxl
        raise ModelError(
            f"this is not a sound Excel workbook ({str(error)[:80] or type(error).__name__}); "
            "open it and save it again as .xlsx."
        ) from None
    return found


def _read_sheets(raw: bytes, archive: zipfile.ZipFile, found: Sheets) -> None:
    from openpyxl import load_workbook

    def opened(*, values: bool) -> Any:
        return load_workbook(io.BytesIO(raw), read_only=True, data_only=values, keep_links=False)

    members = sheet_members(archive)
    refuse_result_tables(list(members), "workbook")
    for sheet in opened(values=True).worksheets:
        source = archive.read(members[sheet.title])
        if not re.search(rb"<(\w+:)?(v|is|f)[ >]", source):
            continue
        name, part = tables.continued_by(sheet.title) or (sheet.title, 1)
        if name not in members or folded(name) not in sheet_names():
            name, part = sheet.title, 1
        if not (table := found.table_of(name, f"sheet {sheet.title}")):
            continue
        rows = dict(_cells(sheet, found))
        if re.search(rb"<(\w+:)?f[ >/]", source):
            for number, cells in _cells(opened(values=False)[sheet.title], found):
                _mark_unsaved(cells, rows.setdefault(number, []))
        _fill_merged(source, rows, found)
        kept = [row for number in sorted(rows) if (row := _row(number, rows[number]))]
        found.sheets.append(Sheet(table, sheet.title, kept, in_workbook=True, part=part))
    found.warnings += _continued_early(found.sheets)


def _continued_early(sheets: list[Sheet]) -> Iterator[str]:
    """A sheet that follows one with rows to spare could be a forgotten copy."""
    full = {(s.table, s.part) for s in sheets if s.rows and s.rows[-1][0] >= tables.ROWS_IN_A_SHEET}
    for sheet in sheets:
        if sheet.part > 1 and (sheet.table, sheet.part - 1) not in full:
            yield (
                f"sheet {sheet.name} is read as more rows of the table {sheet.table!r}. If it is "
                "only a copy, begin its name with _ to keep it out of the model."
            )


def _cells(sheet: Any, found: Sheets) -> Iterator[Row]:
    # The size that a sheet declares may be wrong either way.
    sheet.reset_dimensions()
    for number, cells in enumerate(sheet.iter_rows(), 1):
        found.count(len(cells))
        if cells:
            yield number, [_value(cell) for cell in cells]


def _value(cell: Any) -> Any:
    value = cell.value
    if cell.data_type == "f":
        return Fault("this formula has no saved value; open the workbook and save it again.")
    if cell.data_type == "e":
        return Fault(f"the cell shows the error {value}; mend its formula.")
    if cell.data_type == "d":
        return Fault(
            "the spreadsheet has made a date of this cell; format it as text and retype it."
        )
    # A formula that gives empty text does have a value.
    return "" if value is None and cell.data_type == "str" else value


def _mark_unsaved(formulas: list[Any], values: list[Any]) -> None:
    values += [None] * (len(formulas) - len(values))
    for column, cell in enumerate(formulas):
        if isinstance(cell, Fault) and values[column] is None:
            values[column] = cell


def _fill_merged(source: bytes, rows: dict[int, list[Any]], found: Sheets) -> None:
    """A cell merged down several rows shows its value beside each, but stores it once."""
    from openpyxl.utils import column_index_from_string

    bottom = max(rows, default=0)
    for letters, top, last in _MERGED.findall(source):
        column, first = column_index_from_string(letters.decode()) - 1, rows.get(int(top), [])
        for number in range(int(top) + 1, min(int(last), bottom) + 1) if first[column:] else ():
            found.count(column)
            if any(cell is not None for cell in rows.get(number, ())):
                rows[number] += [None] * (column + 1 - len(rows[number]))
                rows[number][column] = first[column]
