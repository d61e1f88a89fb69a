"""Tables whose columns know their units, and the sections that hold them for reading."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import floor, isfinite, log10
from typing import Any, NamedTuple

from grillage.studies.design.measures import UTILISATION, Measures, Unit, utilisation_text
from grillage.studies.summary_tables import TextTable

# Under this share of the largest value of its unit, a value is round-off.
_NOISE = 1e-9
_SYMBOLS = ("b", "d", "h", "x", "y", "fc", "fy", "fyt")
_RATIOS = {
    "total_ratio": "total",
    "partitions_ratio": "after partitions",
    "imposed_ratio": "imposed",
}


@dataclass(frozen=True)
class Listing:
    """Its numbers are in the units of their columns. An empty cell is None."""

    columns: dict[str, Unit | None]
    """A column of text has no unit."""
    rows: list[tuple[Any, ...]]

    @classmethod
    def of(cls, measures: Measures, columns: str, rows: Iterable[Sequence[Any]]) -> "Listing":
        """`columns` reads like "mark, bottom: area". `rows` are as `Design` answers."""
        named = (column.partition(":") for column in columns.split(","))
        units = {name.strip(): measures[kind.strip()] if kind else None for name, _, kind in named}
        own = list(units.values())
        return cls(
            units, [tuple(_cell(*pair) for pair in zip(row, own, strict=True)) for row in rows]
        )

    def headers(self) -> list[str]:
        """For files."""
        return [
            f"{name} [{unit.keyed}]" if unit and unit.label else name
            for name, unit in self.columns.items()
        ]

    def column(self, name: str) -> list[Any]:
        index = list(self.columns).index(name)
        return [row[index] for row in self.rows]

    def only(self, names: Iterable[str]) -> "Listing":
        columns = {name: self.columns[name] for name in names}
        return Listing(columns, list(zip(*map(self.column, columns), strict=True)))

    def text(self) -> TextTable:
        """For reading. It leaves out the empty columns, and the level if that is always 1."""
        idle = {name: {None, "", *[1] * (name == "level")} for name in self.columns}
        kept = self.only(name for name in self.columns if set(self.column(name)) - idle[name])
        values = {name: kept.column(name) for name in kept.columns}
        largest: dict[Unit | None, float] = {}
        for name, unit in kept.columns.items():
            sizes = [abs(value) for value in values[name] if unit and value is not None]
            largest[unit] = max(largest.get(unit, 0.0), *sizes, 0.0)
        cells = [_texts(values[name], unit, largest[unit]) for name, unit in kept.columns.items()]
        return TextTable(
            [_heading(name, unit) for name, unit in kept.columns.items()],
            [index for index, unit in enumerate(kept.columns.values()) if unit],
            list(zip(*cells, strict=True)),
        )


def _cell(value: Any, unit: Unit | None) -> Any:
    if unit is None or value is None or (isinstance(value, int) and unit.factor == 1):
        return value
    # Twelve figures, so that 0.35 m is 350 mm and not a hair under.
    return float(f"{value * unit.factor:z.12g}") if isfinite(value) else None


def _heading(name: str, unit: Unit | None) -> str:
    if name in _RATIOS:
        return f"Span /\n{_RATIOS[name]}"
    words = name.replace("_", " ")
    words = words if words in _SYMBOLS else capitalised(words)
    return f"{words}\n{unit.label}" if unit and unit.label else words


def _texts(values: list[Any], unit: Unit | None, largest: float) -> list[str]:
    if unit is None:
        return ["" if value is None else str(value) for value in values]
    if unit is UTILISATION:
        return ["" if value is None else utilisation_text(value) for value in values]
    decimals = unit.decimals
    if decimals is None:
        decimals = max(3 - floor(log10(largest)), 0) if largest > _NOISE else 0
    return ["" if value is None else f"{value:z.{decimals}f}" for value in values]


class Captioned(NamedTuple):
    caption: str
    table: TextTable


class Section(NamedTuple):
    """A part of a design as it is read, on a terminal or in the report."""

    key: str
    title: str
    parts: Sequence[str | Captioned]
    """Paragraphs and tables, in order."""
    alerts: Sequence[str] = ()
    """Paragraphs that must stand out. They come first."""


def captioned(tables: dict[str, Listing]) -> list[Captioned]:
    """Those that have any rows."""
    return [Captioned(caption, own.text()) for caption, own in tables.items() if own.rows]


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def some_of(names: Iterable[str], most: int | None) -> str:
    """Each once."""
    own = list(dict.fromkeys(names))
    if most is None or len(own) <= most + 1:
        return ", ".join(own)
    return f"{', '.join(own[:most])} and {len(own) - most} more"
