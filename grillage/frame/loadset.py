"""Loads as arrays. Each row belongs to one column: one right-hand side of the solve.

A load case is one column, or one column for each piece of a patterned case. Element loads are in
local axes, act on the line of centroids and are placed along the flexible length.
"""

from dataclasses import dataclass, field

import numpy as np

from grillage.arrays import Floats, Ints


def _no_indices() -> Ints:
    return np.empty(0, dtype=np.intp)


@dataclass(frozen=True)
class NodeRows:
    """Forces on nodes, or movements imposed on them, in global axes."""

    column: Ints = field(default_factory=_no_indices)
    node: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 6)))


@dataclass(frozen=True)
class PointRows:
    """Concentrated forces and moments on elements."""

    column: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    at: Floats = field(default_factory=lambda: np.empty(0))
    values: Floats = field(default_factory=lambda: np.empty((0, 6)))


@dataclass(frozen=True)
class SpanRows:
    """Forces and moments per length, linear between the two ends of `extent`."""

    column: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    extent: Floats = field(default_factory=lambda: np.empty((0, 2)))
    values: Floats = field(default_factory=lambda: np.empty((0, 2, 6)))


@dataclass(frozen=True)
class StrainRows:
    """Free strain of whole elements: its value at the centroid and its slopes along y and z."""

    column: Ints = field(default_factory=_no_indices)
    element: Ints = field(default_factory=_no_indices)
    values: Floats = field(default_factory=lambda: np.empty((0, 3)))


@dataclass(frozen=True)
class LoadSet:
    """The loads of `columns` right-hand sides. Rows may come in any order, and add up."""

    columns: int
    nodal: NodeRows = field(default_factory=NodeRows)
    settlements: NodeRows = field(default_factory=NodeRows)
    points: PointRows = field(default_factory=PointRows)
    spans: SpanRows = field(default_factory=SpanRows)
    strains: StrainRows = field(default_factory=StrainRows)


@dataclass(frozen=True)
class Loading:
    """A model's loads, and how its cases and combinations are made from their columns."""

    loads: LoadSet
    case: tuple[str, ...]
    """The load case of each column."""
    piece: tuple[str | None, ...]
    """The member or bay that a column of a patterned case loads; None if always present."""
    combinations: dict[str, dict[str, float]]
