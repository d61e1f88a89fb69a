"""A table of results, and the sections along members at which they are listed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat
from typing import Any

import numpy as np

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.engine.elements.bar.beam import SAME_PLACE
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure
from grillage.quantities import Units
from grillage.results.result import Result

Columns = dict[str, Any]
"""An array or a list for each heading, all of one length."""

_QUANTITIES = {
    "{length}": "x y z at low_at high_at ux uy uz deflection height from to width "
    "drift_x drift_y largest_drift_x largest_drift_y",
    "{force}": "N Vy Vz fx fy fz shear_x shear_y Vz_min Vz_max",
    "{force}*{length}": "T My Mz mx my mz My_min My_max T_min T_max",
    "{force}*{length}/{length}": "bending twisting",
    "{force}/{length}": "shear",
    "deg": "angle",
    "rad": "rx ry rz twist",
}
_UNITS = {name: unit for unit, names in _QUANTITIES.items() for name in names.split()}
_LOCATIONS = ("x", "y", "z", "at", "low_at", "high_at", "height", "from", "to", "width", "angle")
_ROWS_AT_ONCE = 20_000
_EXACT_POWERS = 22
"""Ten to any higher power is not held exactly."""
ALL_DIGITS = 17


def unit_of(quantity: str, units: Units) -> str:
    """In keyboard characters; empty for a name or a count."""
    return _UNITS.get(quantity, "").format(length=units.length, force=units.force)


def unit_per_length(quantity: str, units: Units) -> str:
    """Of a force or moment in a shell, or from a foundation."""
    return f"{unit_of('My' if quantity.startswith('m') else 'N', units)}/{units.length}"


def state_label(result: Result[Any, Any], name: str) -> str:
    """One state of a load that varies is not its worst, and must not pass for it."""
    return f"{name} (one arrangement)" if result.varies(name) else name


def named(names: Sequence[str], values: Any) -> Columns:
    """The columns of a (rows, len(names)) array."""
    return dict(zip(names, np.reshape(values, (-1, len(names))).T, strict=True))


def tidy(places: Any) -> Floats:
    """Coordinates without their round-off, which grows with the distance from the origin."""
    reach = np.abs(places).max(initial=1.0)
    return np.asarray(np.round(places, min(12, 13 - int(np.log10(reach)))))


def significant(values: Floats, digits: int) -> Floats:
    """To some significant figures, as the numbers that print so short."""
    sizes = np.abs(values)
    decimals = digits - 1 - np.floor(np.log10(np.where(sizes > 0, sizes, 1.0)))
    usable = np.abs(decimals) <= _EXACT_POWERS
    power = 10.0 ** np.abs(np.where(usable, decimals, 0.0))
    up, down = np.where(decimals > 0, power, 1.0), np.where(decimals > 0, 1.0, power)
    return np.where(usable, np.round(values * up / down) * down / up, values)


def members_of(structure: Structure) -> Ints:
    """For each element, the first part of its member. An arc has a part for each chord."""
    parts = structure.parts
    first = np.arange(len(parts.names))
    if parts.swing is not None:
        curved = np.logical_or.reduceat(parts.swing.any(axis=1), parts.first[:-1])
        seen: dict[tuple[str, int], int] = {}
        for part in np.flatnonzero(curved).tolist():
            first[part] = seen.setdefault((parts.names[part], int(parts.levels[part])), part)
    return first[parts.of_element]


def texts(values: Sequence[str]) -> Any:
    """Text that can be indexed by arrays, however long."""
    return np.fromiter(values, dtype=object, count=len(values))


@dataclass(frozen=True)
class Table:
    """One case's rows of one table."""

    name: str
    columns: Mapping[str, Any]
    per_length: Sequence[str] = ()
    """The columns that are per length or width, since a reaction has an `mx` too."""

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def units(self, units: Units) -> dict[str, str]:
        """By column."""
        return {
            k: (unit_per_length if k in self.per_length else unit_of)(k, units)
            for k in self.columns
        }

    def headers(self, units: Units) -> list[str]:
        return [f"{k} [{unit}]" if unit else k for k, unit in self.units(units).items()]

    def lists(self, rows: slice = slice(None)) -> dict[str, list[Any]]:
        return {name: _listed(column[rows]) for name, column in self.columns.items()}

    def blocks(self) -> Iterator[dict[str, list[Any]]]:
        """The `lists` of a few thousand rows at a time."""
        for start in range(0, len(self), _ROWS_AT_ONCE):
            yield self.lists(slice(start, start + _ROWS_AT_ONCE))

    def rows(self, case: str) -> Iterator[tuple[Any, ...]]:
        for block in self.blocks():
            yield from zip(repeat(case), *block.values())

    def rounded(self, digits: int) -> "Table":
        """Locations keep all their digits, which a survey coordinate needs."""
        if digits == ALL_DIGITS:
            return self
        columns = dict(self.columns)
        for name, column in columns.items():
            if name not in _LOCATIONS and (values := np.asarray(column)).dtype.kind == "f":
                columns[name] = significant(values, digits)
        return replace(self, columns=columns)


def _listed(column: Any) -> list[Any]:
    if not isinstance(column, np.ndarray):
        return list(column)
    # Adding zero turns -0.0 into 0.0.
    listed: list[Any] = (column + 0.0 if column.dtype.kind == "f" else column).tolist()
    return listed


@dataclass(frozen=True)
class TableStations:
    """Sections of elements, in order along their parts."""

    element: Ints
    at: Floats
    after: Bools
    side: Any
    """"before" or "after" where a force may jump, and else empty."""

    def points(self, structure: Structure) -> Floats:
        direction = structure.axes[self.element, 0]
        return tidy(structure.ends[self.element, 0] + self.at[:, None] * direction)


def stations(structure: Structure, loads: LoadSet, elements: Ints, intervals: int) -> TableStations:
    """The same sections for every case.

    They are both sides of each node and concentrated load, and enough equal steps in each
    element to give its member at least `intervals`. They run on over rigid ends that are reported.
    """
    member, points = members_of(structure), loads.points
    start, end = structure.extents.T
    lengths = end - start
    whole = np.bincount(member, lengths)[member[elements]]
    steps = np.maximum(np.ceil(intervals * lengths[elements] / whole - 1e-6), 1).astype(np.intp)
    owner, step = ranges(np.zeros_like(steps), steps + 1)
    loaded, share = np.isin(points.element, elements), step / steps[owner]
    element = np.r_[elements[owner], points.element[loaded]]
    at = np.r_[
        start[elements[owner]] * (1 - share) + end[elements[owner]] * share, points.at[loaded]
    ]
    at = at.clip(start[element], end[element])
    jumps = np.r_[(step == 0) | (step == steps[owner]), np.ones(loaded.sum(), dtype=bool)]
    order = np.lexsort((at, element))
    element, at, slack = element[order], at[order], SAME_PLACE * lengths[element[order]]
    first = np.flatnonzero((np.diff(element, prepend=-1) != 0) | (np.diff(at, prepend=0) > slack))
    jumps = np.logical_or.reduceat(jumps[order], first)
    before = jumps & (at - start[element] > slack)[first]
    after = (end[element] - at > slack)[first]
    place, is_after = np.nonzero(np.column_stack([before, after]))
    side = texts(["", "before", "after"])[jumps[place] * (1 + is_after)]
    return TableStations(element[first][place], at[first][place], is_after.astype(bool), side)
