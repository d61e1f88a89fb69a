"""The model sheet: title, units, analysis and grid, as rows of a key and a value."""

from typing import Any

from msgspec import inspect

from grillage.errors import unknown
from grillage.io.sheets import layout
from grillage.io.sheets.layout import Column
from grillage.io.sheets.sources import Row
from grillage.io.sheets.tables import SheetReader
from grillage.schema import types


class SettingsReader(SheetReader):
    def read(self) -> None:
        known, rows = layout.settings_of(self.tables.cls), self.sheet.rows
        for at, (_, cells) in enumerate(rows):
            headings = [layout.key(cell) for cell in cells]
            if {"key", "value"} <= set(headings) and "unit" not in headings:
                self._under_headings(rows[at + 1 :], headings.index("key"), headings.index("value"))
                return
        if len(rows) > 1 and rows[-2][1][1:] and all(layout.key(c) in known for c in rows[-2][1]):
            # A row of keys over a row of values.
            for index, pair in enumerate(zip(rows[-2][1], rows[-1][1], strict=False)):
                self._setting(pair[0], pair[1], rows[-1][0], index)
            rows = rows[:-2]
        for row, cells in rows:
            filled = [index for index, cell in enumerate(cells) if cell is not None]
            name, *values = (cells[index] for index in filled)
            is_heading = values and layout.key(values[0]) in ("value", "unit", "units")
            if not values or (is_heading and layout.key(name) not in known):
                continue
            if values[1:] and not str(values[1]).startswith("#"):
                self.refuse(
                    "a row here takes a key and one value; remove the rest.", row, filled[2]
                )
            else:
                self._setting(name, values[0], row, filled[1])

    def _under_headings(self, rows: list[Row], key: int, value: int) -> None:
        """Other columns are notes, but a cell beyond them may be the rest of a number."""
        width = (
            max(len(cells) for number, cells in self.sheet.rows if number < rows[0][0])
            if rows
            else 0
        )
        for row, cells in rows:
            padded = cells + [None] * width
            if len(cells) > width:
                self.refuse("this cell has no heading; look for a stray comma.", row, width)
            elif [layout.key(padded[key]), layout.key(padded[value])] != ["key", "value"]:
                self._setting(padded[key] or "?", padded[value], row, value)

    def _setting(self, name: Any, cell: Any, row: int, index: int) -> None:
        known = layout.settings_of(self.tables.cls)
        text = str(self.value(name, layout.NAME_COLUMN, "", row, 0))
        heading, unit = layout.split_heading(text, known)
        column = known.get(heading)
        for whole in known.values():
            labelled = types.pick(whole.options, inspect.DictType)
            if labelled and text.startswith(prefix := f"{whole.heading}."):
                path = (*whole.path, text.removeprefix(prefix))
                column, unit = Column(path, types.item_options(labelled.type), text), ""
        if column is None:
            self.refuse(unknown("key", text[:80], (each.heading for each in known.values())), row)
        elif cell is not None:
            if not self.tables.data.put(column.path, self.value(cell, column, unit, row, index)):
                self.refuse(f"{text} is given twice; remove one.", row)
            self.tables.rows[column.path] = self.sheet, row, {(): index}
