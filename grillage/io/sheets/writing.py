"""A model as sheets that read back unchanged."""

from collections.abc import Iterator
from typing import Any

from msgspec import Struct, inspect

from grillage.errors import ModelError, Path, Problem
from grillage.io.sheets import layout
from grillage.io.sheets.cells import Quoted, cell_for, labels_for, names_for
from grillage.io.sheets.layout import SETTINGS, Options
from grillage.io.tables import Book, Exact
from grillage.quantities import Units
from grillage.schema import types
from grillage.units import unit_label

# Excel's limits.
_LONGEST_CELL = 32_767
_MOST_COLUMNS = 16_384


def write_sheets(data: dict[str, Any], cls: type[Struct], book: Book) -> None:
    """`data` is a model's tables, with every number in its own units."""
    units, tables = Units(**data["units"]), layout.tables_of(cls)
    settings = [
        (cell_for(key), _cell(value, (name,)))
        for name, whole in data.items()
        if name not in tables
        for key, value in _settings(name, whole)
    ]
    book.add(SETTINGS, ("key", "value"), settings)
    for table in filter(data.__contains__, tables):
        rows = list(_rows(data[table], cls, table, units))
        headings = list(dict.fromkeys(heading for row in rows for heading in row)) or ["name"]
        if len(headings) > _MOST_COLUMNS:
            message = (
                "its lists need more columns than a sheet has; save the model as JSON or TOML."
            )
            raise ModelError(Problem((table,), message))
        shown = [_fitting(heading, rows) for heading in headings]
        book.add(table, shown, ([row.get(heading) for heading in headings] for row in rows))


def _settings(key: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict) and value:
        for name, part in value.items():
            yield from _settings(f"{key}.{name}", part)
    else:
        yield key, value


def _fitting(heading: str, rows: list[dict[str, Any]]) -> str:
    """A column of directions has no unit unless one of them is an angle."""
    bare = heading.removesuffix(" [deg]")
    if bare != heading and all(row.get(heading) in (None, "x", "y", "both") for row in rows):
        return bare
    return heading


def _rows(entries: Any, cls: type[Struct], table: str, units: Units) -> Iterator[dict[str, Any]]:
    options = types.item_options(layout.tables_of(cls)[table])
    by_tag = {struct.tag: types.options(struct) for struct in types.structs_among(options)}
    for name, entry in entries.items() if isinstance(entries, dict) else enumerate(entries):
        row: dict[str, Any] = {}
        if isinstance(name, str):
            # A row that repeats the headings is passed over.
            heading = {"supports": "node", "mass": "case"}.get(table, "name")
            row[heading] = Quoted(name) if name == heading else name
        elif not entry:
            raise ModelError(Problem((table, name), "is empty; fill it in, or remove it."))
        if table == "combinations":
            rows = [row | {"case": case, "factor": factor} for case, factor in entry.items()]
        elif table == "mass":
            rows = [row | {"factor": entry}]
        else:
            own = options
            if by_tag and None not in by_tag:
                entry = dict(entry)
                row["kind"] = entry.pop("kind")
                own = by_tag[row["kind"]]
            elif table == "members" and len(entry["nodes"]) == 2:
                entry = dict(entry)
                row["start"], row["end"] = entry.pop("nodes")
            if entry or table == "supports":
                row |= _flattened(entry, own, "", units)
            rows = [row]
        for each in rows or [row]:
            yield {heading: _cell(value, (table, name)) for heading, value in each.items()}


def _flattened(value: Any, options: Options, heading: str, units: Units) -> dict[str, Any]:
    prefix, parts = f"{heading}." if heading else "", []
    listed = types.pick(options, *types.SEQUENCES)
    if isinstance(value, dict) and value:
        fields = types.fields_of(types.structs_among(options)[0].cls)
        parts = [(key, part, fields[key].options) for key, part in value.items()]
    elif listed and isinstance(value, list | tuple):
        names, items = layout.components(options), types.item_options(listed.type)
        if len(str(cell_for(value))) > _LONGEST_CELL and len(value) < _MOST_COLUMNS - 100:
            return {f"{prefix}{number}": item for number, item in enumerate(value, 1)}
        parts = [(name, part, items) for name, part in zip(names, value, strict=False)]
    if not parts:
        if layout.takes_several_names(options):
            value = names_for(value)
        elif types.holds_labels_or_lengths(options):
            value = labels_for(value)
        number = types.pick(options, inspect.FloatType)
        unit = unit_label(number.dimension, units) if number else ""
        return {f"{heading} [{unit}]" if unit else heading or "support": value}
    cells: dict[str, Any] = {}
    for name, part, own in parts:
        cells |= _flattened(part, own, prefix + name, units)
    return cells


def _cell(value: Any, path: Path) -> Any:
    cell = cell_for(value)
    if isinstance(cell, str) and len(cell) > _LONGEST_CELL:
        raise ModelError(Problem(path, "is too long for a cell; save the model as JSON or TOML."))
    return Exact(cell) if isinstance(cell, float) else cell
