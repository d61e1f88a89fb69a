"""From sheets to the tables that a model file would hold."""

from contextlib import suppress
from typing import Any

from msgspec import Struct

from grillage.errors import ModelError
from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.io.sheets.cells import Cells
from grillage.io.sheets.entries import EntriesReader
from grillage.io.sheets.layout import SETTINGS, tables_of
from grillage.io.sheets.settings import SettingsReader
from grillage.io.sheets.sources import Sheet, Sheets
from grillage.io.sheets.tables import Tables
from grillage.units import UnitError, names
from grillage.units.convert import factors_of

# The first tables set the units, where the model sheet does not.
_FIRST = (SETTINGS, "nodes", "loads")


def read_tables(found: Sheets) -> Tables:
    if not found.sheets:
        raise ModelError(
            found.problems
            or "no table of a model is here; name the sheets or CSV files nodes, members, "
            "sections, materials, supports and loads."
        )
    found.sheets.sort(key=lambda sheet: ((*_FIRST, sheet.table).index(sheet.table), sheet.part))
    cls = Floor if _is_floor(found.sheets) else Frame
    readers = [Cells(sheet.decimal) for sheet in found.sheets]
    tables = _read(found, cls, readers)
    if any(reader.doubted for reader in readers):
        # Now that all the numbers are seen, the others may show what 1,234 means.
        everywhere = {mark for reader in readers for mark in reader.marks}
        readers = [Cells(_decimal(each.marks or everywhere, each.decimal)) for each in readers]
        tables = _read(found, cls, readers)
    return tables


def _is_floor(sheets: list[Sheet]) -> bool:
    present = {sheet.table for sheet in sheets}
    keys = (str(row[0]) for sheet in sheets if sheet.table == SETTINGS for _, row in sheet.rows)
    has_grid = any(key.lstrip('"').partition(".")[0] == "grid" for key in keys)
    only_of_floors = tables_of(Floor).keys() - tables_of(Frame).keys()
    return "nodes" not in present and (has_grid or bool(present & only_of_floors))


def _decimal(marks: set[str], otherwise: str | None) -> str | None:
    return otherwise if not marks else "" if len(marks) > 1 else min(marks)


def _read(found: Sheets, cls: type[Struct], readers: list[Cells]) -> Tables:
    tables = Tables(cls, list(found.problems))
    for sheet, cells in zip(found.sheets, readers, strict=True):
        reader = EntriesReader(sheet, cells, tables)
        if sheet.table == SETTINGS:
            SettingsReader(sheet, cells, tables).read()
        elif sheet.table not in tables_of(cls):
            reader.refuse(f"a {cls.__name__.lower()} has no {sheet.table}; remove the table.", 1)
        elif sheet.table in tables.data and sheet.part == 1:
            reader.refuse(f"the table {sheet.table!r} is given twice; remove one.", 1)
        else:
            cells.needs_units = "units" not in tables.data
            cells.labels = _labels(tables.data.get("grid"))
            reader.read()
    tables.data.setdefault("units", _units_in([unit for cells in readers for unit in cells.units]))
    return tables


def _labels(grid: Any) -> set[str]:
    lines = [grid.get(axis) for axis in "xy"] if isinstance(grid, dict) else []
    return {label for each in lines if isinstance(each, dict) for label in each}


def _units_in(used: list[str]) -> dict[str, str]:
    """The first length and the first force that the tables name."""
    found: dict[Any, str] = {}
    for unit in used:
        with suppress(UnitError):
            for name, _ in factors_of(unit):
                found.setdefault(names.unit_named(name).powers, names.standard(name))
    length = found.get(names.LENGTH, "m")
    force = found.get(names.FORCE, "kip" if length in ("in", "ft") else "kN")
    return {"length": length, "force": force}
