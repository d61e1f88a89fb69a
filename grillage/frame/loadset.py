"""Loads as arrays. Each row belongs to one vector: one right-hand side of the solve.

A load case is one vector, or one vector for each piece of a patterned case. Element loads are in
local axes, act on the line of centroids and are placed along the flexible length.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from grillage.arrays import Floats, Ints, ranges


def _no_indices() -> Ints:
    return np.empty(0, dtype=np.intp)


@dataclass(frozen=True)
class NodeRows:
    """Forces on nodes, in global axes; or movements imposed on them, in their supports' axes."""

    vector: Ints = field(default_factory=_no_indices)
    node: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 6)))


@dataclass(frozen=True)
class PointRows:
    """Concentrated forces and moments on elements."""

    vector: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    at: Floats = field(default_factory=lambda: np.empty(0))
    values: Floats = field(default_factory=lambda: np.empty((0, 6)))


@dataclass(frozen=True)
class SpanRows:
    """Forces and moments per length, linear between the two ends of `extent`."""

    vector: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    extent: Floats = field(default_factory=lambda: np.empty((0, 2)))
    values: Floats = field(default_factory=lambda: np.empty((0, 2, 6)))


@dataclass(frozen=True)
class CoupleRows(SpanRows):
    """What an axial force does as a bar slopes: moments per length about local y and z.

    The same force leans across the section, so a couple also shears the bar as a force would.
    """


@dataclass(frozen=True)
class StrainRows:
    """Free strain of whole elements: its value at the centroid and its slopes along y and z."""

    vector: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 3)))
    rise: Floats = field(default_factory=lambda: np.empty((0, 3)))
    """What the values gain from the element's start to its end; nothing if left out."""
    twist: Floats = field(default_factory=lambda: np.empty(0))
    """Free twist per length; nothing if left out. Only for elements that can take a torque."""

    def __post_init__(self) -> None:
        if not len(self.rise):
            object.__setattr__(self, "rise", np.zeros(self.values.shape))
        if not len(self.twist):
            object.__setattr__(self, "twist", np.zeros(len(self.values)))

    @property
    def at_ends(self) -> Floats:
        """(k, 2, 3)"""
        return np.stack([self.values, self.values + self.rise], axis=1)


@dataclass(frozen=True)
class ShellStrainRows:
    """Free strain of whole shells: its value in the mid-plane and its slope along local z."""

    vector: Ints = field(default_factory=_no_indices)
    shell: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 2)))


@dataclass(frozen=True)
class HingeRows:
    """The turning of a slack bar's ends, as motions that its two nodes would add for it alone."""

    vector: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 12)))


Rows = TypeVar("Rows", NodeRows, PointRows, SpanRows, StrainRows, ShellStrainRows, HingeRows)


ON_BARS = ("points", "spans", "couples", "beyond", "strains", "hinges")
"""The tables of a `LoadSet` whose rows are on bars."""


def selected(rows: Rows, index: Ints) -> Rows:
    """Some of the rows."""
    return type(rows)(**{key: array[index] for key, array in vars(rows).items()})


def _joined(several: list[Rows]) -> Rows:
    arrays = {
        key: np.concatenate([vars(rows)[key] for rows in several]) for key in vars(several[0])
    }
    return type(several[0])(**arrays)


def _combined(rows: Rows, weights: Floats) -> Rows:
    old, new = np.nonzero(weights)
    first = np.searchsorted(old, np.arange(len(weights) + 1))
    used = np.flatnonzero(np.diff(first)[rows.vector])
    row, term = ranges(first[rows.vector[used]], first[rows.vector[used] + 1])
    chosen = selected(rows, used[row])
    factor, arrays = weights[old, new][term], vars(chosen)
    sizes = arrays.keys() & {"values", "rise", "twist"}
    scaled = {key: (arrays[key].T * factor).T for key in sizes}
    return replace(chosen, vector=new[term], **scaled)


@dataclass(frozen=True)
class LoadSet:
    """The loads of `vectors` right-hand sides. Rows may come in any order, and add up."""

    vectors: int
    nodal: NodeRows = field(default_factory=NodeRows)
    settlements: NodeRows = field(default_factory=NodeRows)
    points: PointRows = field(default_factory=PointRows)
    spans: SpanRows = field(default_factory=SpanRows)
    strains: StrainRows = field(default_factory=StrainRows)
    shell_strains: ShellStrainRows = field(default_factory=ShellStrainRows)
    couples: SpanRows = field(default_factory=CoupleRows)
    turning: NodeRows = field(default_factory=NodeRows)
    """With the `couples`, all that second order adds: this is of shells, rigid arms and links."""
    beyond: PointRows = field(default_factory=PointRows)
    """The couples per length beyond the ends of bars, where `Parts.rigid_lengths` are reported.
    They are only for reading: `turning` holds their effect."""
    hinges: HingeRows = field(default_factory=HingeRows)

    @property
    def real(self) -> "LoadSet":
        """Without what second order adds."""
        return replace(self, couples=CoupleRows(), turning=NodeRows(), beyond=PointRows())

    def on_bars(self, bars: Ints) -> "LoadSet":
        """The loads on some bars alone."""
        wanted = np.zeros(bars.max(initial=-1) + 2, dtype=bool)
        wanted[bars] = True
        tables = {name: getattr(self, name) for name in ON_BARS}
        kept = {
            name: selected(rows, np.flatnonzero(wanted.take(rows.element, mode="clip")))
            for name, rows in tables.items()
        }
        return LoadSet(self.vectors, **kept)

    def combined(self, weights: Floats) -> "LoadSet":
        """k vectors, each a weighted sum of these; `weights` is (vectors, k)."""
        return LoadSet(
            weights.shape[1],
            _combined(self.nodal, weights),
            _combined(self.settlements, weights),
            _combined(self.points, weights),
            _combined(self.spans, weights),
            _combined(self.strains, weights),
            _combined(self.shell_strains, weights),
            _combined(self.couples, weights),
            _combined(self.turning, weights),
            _combined(self.beyond, weights),
            _combined(self.hinges, weights),
        )


def side_by_side(loadsets: Iterable[LoadSet]) -> LoadSet:
    """The vectors of several sets, one set after another."""
    moved, count = [], 0
    for loads in loadsets:
        tables = {key: rows for key, rows in vars(loads).items() if key != "vectors"}
        tables = {key: replace(rows, vector=rows.vector + count) for key, rows in tables.items()}
        moved.append(LoadSet(count := count + loads.vectors, **tables))
    return concatenate(moved)


def concatenate(loadsets: Iterable[LoadSet]) -> LoadSet:
    """All the rows of several sets, in as many vectors as the widest has."""
    sets = [LoadSet(0), *loadsets]
    return LoadSet(
        max(loads.vectors for loads in sets),
        _joined([loads.nodal for loads in sets]),
        _joined([loads.settlements for loads in sets]),
        _joined([loads.points for loads in sets]),
        _joined([loads.spans for loads in sets]),
        _joined([loads.strains for loads in sets]),
        _joined([loads.shell_strains for loads in sets]),
        _joined([loads.couples for loads in sets]),
        _joined([loads.turning for loads in sets]),
        _joined([loads.beyond for loads in sets]),
        _joined([loads.hinges for loads in sets]),
    )


@dataclass(frozen=True)
class Loading:
    """A model's loads, and how its cases and combinations are made from their vectors."""

    loads: LoadSet
    case: tuple[str, ...]
    """The load case of each vector."""
    piece: tuple[str | None, ...]
    """The member or bay that a vector of a patterned case loads; None if always present."""
    combinations: dict[str, dict[str, float]]
    vehicles: dict[int, int] = field(default_factory=dict)
    """A frame's vehicles: the vector that shows each in one position, to its load's index."""
