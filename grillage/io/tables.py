"""Rows as CSV files or the sheets of a workbook. Users' text never becomes a formula."""

import codecs
import csv
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Protocol

from grillage.io import atomic

Rows = Iterable[Sequence[Any]]

ROWS_IN_A_SHEET = 1_048_576
FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Book(Protocol):
    def add(self, table: str, headers: Sequence[str], rows: Rows) -> None:
        """Appends rows to a table, which begins with the headers of its first rows."""


def continued_by(title: str) -> tuple[str, int] | None:
    """For the title of a sheet that goes on where another ran out: the table, and the number."""
    found = re.fullmatch(r"(.+) ([2-9]|[1-9][0-9]{1,3})", title)
    return (found[1], int(found[2])) if found else None


def write_table(
    path: atomic.StrPath, headers: Sequence[str], rows: Rows, *, keep: Iterable[atomic.StrPath] = ()
) -> None:
    """One table, written atomically: a workbook if the name ends in .xlsx, and else CSV."""
    with atomic.replacing(path, keep=keep) as draft:
        if draft.suffix.lower() == ".xlsx":
            with workbook(draft) as book:
                book.add("table", headers, rows)
        else:
            with csv_folder(draft.parent, suffix="") as book:
                book.add(draft.name, headers, rows)


@contextmanager
def csv_folder(folder: Path, suffix: str = ".csv") -> Iterator[Book]:
    """A file a table, in UTF-8 with commas and decimal points."""
    with ExitStack() as files:
        book = _CsvFolder(folder, suffix, files)
        yield book
    for table in book.accented:
        mark_as_unicode(folder / f"{table}{suffix}")


@contextmanager
def workbook(path: Path) -> Iterator[Book]:
    """A sheet a table, or several where Excel's rows run out."""
    book = _Workbook()
    try:
        yield book
        book.book.save(path)
    except BaseException:
        # Left open, openpyxl's writers would print a traceback when they are collected.
        for sheet in book.book.worksheets:
            with suppress(Exception):
                sheet.close()
        raise


class _CsvFolder:
    def __init__(self, folder: Path, suffix: str, files: ExitStack) -> None:
        self._folder, self._suffix, self._files = folder, suffix, files
        self._writers: dict[str, Any] = {}
        self.accented: set[str] = set()

    def add(self, table: str, headers: Sequence[str], rows: Rows) -> None:
        safe: dict[str, str] = {}

        def guarded(text: str) -> str:
            if not text.isascii():
                self.accented.add(table)
            return safe.setdefault(text, f"'{text}" if FORMULA.match(text) else text)

        if table not in self._writers:
            path = self._folder / f"{table}{self._suffix}"
            file = path.open("w", encoding="utf-8", errors="replace", newline="")
            self._writers[table] = csv.writer(self._files.enter_context(file))
            self._writers[table].writerow(map(guarded, headers))
        self._writers[table].writerows(
            [safe.get(cell) or guarded(cell) if isinstance(cell, str) else cell for cell in row]
            for row in rows
        )


def mark_as_unicode(path: Path) -> None:
    """Excel reads accents only after a byte-order mark, which trips plainer readers."""
    marked = path.with_name(f"{path.name}.marked")
    with path.open("rb") as source, marked.open("wb") as target:
        target.write(codecs.BOM_UTF8)
        shutil.copyfileobj(source, target)
    marked.replace(path)


class _Workbook:
    def __init__(self) -> None:
        from openpyxl import Workbook

        self.book: Any = Workbook(write_only=True)
        self._sheets: dict[str, Any] = {}
        self._counts: dict[str, int] = {}

    def add(self, table: str, headers: Sequence[str], rows: Rows) -> None:
        if table not in self._sheets:
            self._begin(table, table, headers)
        sheet, count = self._sheets[table], self._counts.get(table, 0)
        for row in rows:
            full, over = divmod(count, ROWS_IN_A_SHEET - 1)
            if full and not over:
                sheet = self._begin(table, f"{table} {full + 1}", headers)
            sheet.append([_cell(sheet, value) for value in row])
            count += 1
        self._counts[table] = count

    def _begin(self, table: str, title: str, headers: Sequence[str]) -> Any:
        from openpyxl.styles import Font
        from openpyxl.utils import get_column_letter

        sheet = self._sheets[table] = self.book.create_sheet(title)
        sheet.freeze_panes = "A2"
        cells = [_typed(sheet, header, "s") for header in headers]
        for number, (header, cell) in enumerate(zip(headers, cells, strict=True), 1):
            cell.font = Font(name="Calibri", size=11, bold=True)
            sheet.column_dimensions[get_column_letter(number)].width = max(len(header) + 3, 14)
        sheet.append(cells)
        return sheet


class Exact(float):
    """A number to be stored with all 17 digits, where openpyxl would keep 16."""


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, Exact):
        return _typed(sheet, repr(value), "n")
    if isinstance(value, str) and not value.isalnum():
        return _typed(sheet, value, "s")
    return value


def _typed(sheet: Any, text: str, data_type: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("?", text))
    cell.data_type = data_type
    if data_type == "s" and FORMULA.match(text):
        # So that it stays text when someone edits the cell.
        cell.quotePrefix = True
    return cell
