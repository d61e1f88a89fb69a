"""A table with a row for each entry: nodes, members, loads and the like."""

from typing import Any

from msgspec import inspect

from grillage.errors import Path, unknown
from grillage.io.sheets import layout
from grillage.io.sheets.headings import Heading, find_headings
from grillage.io.sheets.layout import NAME, NOTE, Column, Columns, Options
from grillage.io.sheets.tables import Assembled, SheetReader
from grillage.schema import advice, types

_FIXED = {"x", "✓", "yes", "y", "true", "held", "rigid"}
_FREE = {"", "no", "n", "false", "free"}
_NOTHING = {"0", "0.0", "0,0", "0.00", "0,00", "-", "–"}


class EntriesReader(SheetReader):
    def read(self) -> None:
        cls, self.table = self.tables.cls, self.sheet.table
        info, known = layout.tables_of(cls)[self.table], layout.all_columns(cls, self.table)
        self.options = types.item_options(info)
        empty: Any = [] if isinstance(info, inspect.ListType) else {}
        self.entries = self.tables.data.setdefault(self.table, empty)
        self.heading_row, self.headings, rows = find_headings(self.sheet, known)
        self.columns = self._columns(known)
        self.paths = [column.path if column else None for column in self.columns]
        kinds = {k: self._columns(each) for k, each in layout.columns_of(cls, self.table).items()}
        only_a_title = not self.headings and len(rows) == 1 and len(rows[0][1]) == 1
        if not rows or only_a_title or not self._check_headings(known, is_tagged="" not in kinds):
            return
        for row, cells in rows:
            kind = ""
            if "" not in kinds:
                at = self.paths.index(("kind",))
                word = "".join(str(cell) for cell in cells[at : at + 1] if cell is not None)
                if (kind := types.keyword(word, kinds)) is None:
                    self.refuse(unknown("kind", word[:80], kinds), row, at)
                    continue
            self._row(row, cells, kinds[kind], kind)

    def _columns(self, known: Columns) -> list[Column | None]:
        """Combinations have either `case` and `factor`, or a column for each load case."""
        columns = [layout.column_named(heading.key, known) for heading in self.headings]
        if self.table != "combinations" or known["factor"] in columns:
            return columns
        return [
            column
            if not heading.text or (column and column.path in (NAME, NOTE))
            else Column((heading.text,), known["factor"].options, heading.text)
            for heading, column in zip(self.headings, columns, strict=True)
        ]

    def _check_headings(self, known: Columns, *, is_tagged: bool) -> bool:
        """Whether the rows can be read."""
        count = len(self.tables.problems)
        usual = list(dict.fromkeys(c.heading for c in known.values() if c.path != NOTE))
        for index, heading in enumerate(self.headings):
            if self.columns[index] is None and heading.text[:1] not in ("", "#", "_"):
                mend = advice.for_key(heading.key, self.table, usual, self.tables.cls)
                message = f"unknown column {heading.text[:80]!r}; {mend}"
                self.refuse(f"{message} To skip it, begin it with _.", self.heading_row, index)
        needed = known["kind"] if is_tagged else known["name"]
        is_readable = needed.path in (*self.paths, NOTE) or not (is_tagged or needed.path == NAME)
        if not self.headings:
            self.refuse(f"the headings are missing; add some of {', '.join(usual[:8])}.", 1)
        elif not is_readable:
            self.refuse(f"the column {needed.heading!r} is missing; add it.", self.heading_row)
        if len(self.tables.problems) > count:
            self.tables.spoiled.add(self.table)
        return is_readable and bool(self.headings)

    def _row(self, row: int, cells: list[Any], columns: list[Column | None], kind: str) -> None:
        values, places = Assembled(), dict[Path, int]()
        for index, cell in enumerate(cells):
            if cell is None:
                continue
            heading = self.headings[index] if index < len(columns) else Heading("", "", "")
            if not heading.text:
                self.refuse(
                    "this cell has no heading; add one, or look for a stray comma.", row, index
                )
            elif (column := columns[index]) is None:
                if self.columns[index] and str(cell) not in _NOTHING:
                    self.refuse(f"kind {kind!r} has no {heading.key}; empty the cell.", row, index)
            elif column.path != NOTE:
                places[column.path] = index
                if self.table == "supports" and column.path[:1] not in ((), NAME, ("angles",)):
                    cell = self._restraint(cell, heading.unit, row, index)
                if cell is not None:
                    unit = "" if self.table == "combinations" else heading.unit
                    path = NAME if column.path == NAME else ("entry", *column.path)
                    if not values.put(path, self.value(cell, column, unit, row, index)):
                        self.refuse("this row gives that value twice; empty one cell.", row, index)
        if places:
            self._keep(values, row, places)

    def _restraint(self, cell: Any, unit: str, row: int, index: int) -> Any:
        word = types.folded(cell)
        if word.rstrip("0").rstrip(".,") == "1" and word[1:2] != "0" and not unit:
            message = "1 could mean fixed or a spring; write fixed, or give the spring's unit."
            self.refuse(message, row, index)
        return "fixed" if word in _FIXED else None if word in _FREE else cell

    def _keep(self, values: Assembled, row: int, places: dict[Path, int]) -> None:
        entry = self._assembled(values.get("entry", Assembled()), self.options, ())
        name, name_at = values.get(NAME[0]), places.pop(NAME, None)
        if isinstance(self.entries, list):
            self.tables.rows[self.table, len(self.entries)] = self.sheet, row, places
            self.entries.append(entry)
        elif not isinstance(name, str):
            self.refuse("this row has no name; give it one.", row, name_at)
        elif ("factor",) in self.paths:
            self._factor(name, entry, row, places)
        elif name in self.entries:
            sheet, number, _ = self.tables.rows[self.table, name]
            first = f"row {number}" if sheet is self.sheet else sheet.cell(number)
            self.refuse(f"{name!r} is given twice, first in {first}; rename one.", row, name_at)
        elif not places and self.table in ("nodes", "supports", "mass"):
            self.refuse(f"this row has only the name {name!r}; fill it in, or remove it.", row)
        else:
            self.tables.rows[self.table, name] = self.sheet, row, places
            self.entries[name] = entry

    def _factor(self, name: str, entry: Any, row: int, places: dict[Path, int]) -> None:
        factors, case = self.entries.setdefault(name, {}), entry.get("case")
        self.tables.rows.setdefault((self.table, name), (self.sheet, row, {}))
        if entry and (not isinstance(case, str) or case in factors):
            self.refuse("give each of a combination's load cases once, by name.", row)
        elif entry:
            factors[case] = entry.get("factor")
            self.tables.rows[self.table, name, case] = self.sheet, row, places

    def _assembled(self, value: Any, options: Options, path: Path) -> Any:
        if not isinstance(value, Assembled):
            return value
        if not isinstance(next(iter(value), ""), int):
            columns = layout.by_path(self.tables.cls, self.table)
            return {
                key: self._assembled(part, columns[*path, key].options, (*path, key))
                if isinstance(part, Assembled)
                else part
                for key, part in value.items()
            }
        names = layout.components(options)
        if not names:
            return [value[index] for index in sorted(value)]
        # An offset may leave out a part, and the nodes of a plane model a whole column.
        return [
            value.get(k, 0.0 if "z" in names and (path or (k,) not in self.paths) else None)
            for k in range(len(names))
        ]
