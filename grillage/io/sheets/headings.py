"""Finds the row of headings in a sheet, under any title, and the units that go with them."""

from functools import cache
from typing import Any, NamedTuple

from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.io.sheets import layout
from grillage.io.sheets.layout import NAME, SETTINGS, Columns
from grillage.io.sheets.sources import ROWS_ABOVE_HEADINGS, Row, Sheet


class Heading(NamedTuple):
    key: str
    unit: str
    text: str


@cache
def any_columns(table: str) -> Columns:
    """Those of a table in either kind of model."""
    if table == SETTINGS:
        return layout.settings_of(Floor) | layout.settings_of(Frame)
    return layout.all_columns(Floor, table) | layout.all_columns(Frame, table)


def count_headings(table: str, cells: list[Any]) -> int:
    """How many cells of a row could head a column. A lone cell is a title."""
    if len(cells) - cells.count(None) < 2:
        return 0
    known, texts = any_columns(table), [cell for cell in cells[:100] if isinstance(cell, str)]
    return sum(bool(layout.column_named(layout.split_heading(t, known)[0], known)) for t in texts)


def find_headings(sheet: Sheet, known: Columns) -> tuple[int, list[Heading], list[Row]]:
    """The number of their row, the headings, and the rows under them. No headings if none fit."""
    top = [cells for _, cells in sheet.rows[:ROWS_ABOVE_HEADINGS]]
    scores = [count_headings(sheet.table, cells) for cells in top]
    if not any(scores):
        # A table of one column.
        scores = [int(count_headings(sheet.table, cells * 2) == 2 * len(cells)) for cells in top]
    if not any(scores):
        return 1, [], sheet.rows
    first = scores.index(max(scores))
    (number, cells), rows = sheet.rows[first], sheet.rows[first + 1 :]
    texts = ["" if cell is None else str(cell) for cell in cells]
    headings = [Heading(*layout.split_heading(text, known), text) for text in texts]
    if rows and (units := _units_row(rows[0][1], headings, known)):
        units += [""] * len(headings)
        pairs = zip(headings, units, strict=False)
        headings = [heading._replace(unit=unit or heading.unit) for heading, unit in pairs]
        rows = rows[1:]
    # A table that was printed in pages repeats its headings.
    return number, headings, [row for row in rows if row[1] != cells]


def _units_row(cells: list[Any], headings: list[Heading], known: Columns) -> list[str]:
    """Empty unless the row holds only units, and so nothing where an entry's name would be."""
    units = [
        "" if cell is None or cell == heading.text else str(cell).strip("[]() -")
        for cell, heading in zip(cells, headings, strict=False)
    ]
    for unit, heading in zip(units, headings, strict=False):
        is_name = heading.key in known and known[heading.key].path in (NAME, ("kind",))
        if unit and (
            is_name or heading.unit not in ("", unit) or not layout.is_everyday_unit(unit)
        ):
            return []
    return units if any(units) else []
