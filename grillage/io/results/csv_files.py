"""Result tables as CSV files, a column at a time: cell by cell takes ten times as long."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import repeat
from pathlib import Path
from typing import Any, TextIO

import msgspec
import numpy as np

from grillage.io.results.table import Table
from grillage.io.tables import FORMULA, mark_as_unicode


@contextmanager
def csv_files(folder: Path) -> Iterator["CsvFiles"]:
    with ExitStack() as stack:
        files = CsvFiles(folder, stack)
        yield files
    for path in files.accented:
        mark_as_unicode(path)


class CsvFiles:
    """A file for each table, as `tables.csv_folder` would write it."""

    def __init__(self, folder: Path, stack: ExitStack) -> None:
        self._folder, self._stack = folder, stack
        self._open: dict[Path, TextIO] = {}
        self.accented: set[Path] = set()

    def add(self, case: str, table: Table, headers: Sequence[str]) -> None:
        path = self._folder / f"{table.name}.csv"
        if path not in self._open:
            file = path.open("w", encoding="utf-8", errors="replace", newline="")
            self._open[path] = self._stack.enter_context(file)
            self._write(path, ",".join(map(_cell, headers)))
        for block in table.blocks():
            columns = map(_cells, block.values(), table.columns.values())
            self._write(path, "\r\n".join(map(",".join, zip(repeat(_cell(case)), *columns))))

    def _write(self, path: Path, lines: str) -> None:
        if not lines.isascii():
            self.accented.add(path)
        self._open[path].write(lines + "\r\n")


def _cells(values: list[Any], column: Any) -> list[str]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "if":
        # JSON writes a number as CSV does, except for one that is not finite.
        text = msgspec.json.encode(values).decode()
        if "null" not in text:
            return text[1:-1].split(",")
    written = {value: _cell(value) for value in set(values)}
    return [written[value] for value in values]


def _cell(value: Any) -> str:
    if not isinstance(value, str):
        return "" if value is None else str(value)
    text = f"'{value}" if FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if any(sign in text for sign in ',"\r\n') else text
