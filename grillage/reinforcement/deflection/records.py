"""Deflections and cracks as a user reads them: in the model's units, and positive downwards."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Kind = Literal["rib", "beam", "bay", "slab", "line"]
"""A bay is measured from its columns, walls and bearings, and a slab from its beams too. A line
runs from a column to the next support."""


@dataclass(frozen=True)
class Deflection:
    """At a point, from the floor's unloaded level. Each is the greatest over the patterns."""

    total: float
    """In the long term."""
    immediate: float
    """The part of the total that has no creep or shrinkage in it."""
    after_partitions: float
    """The part of the total that comes after the partitions are built."""
    imposed: float
    """What the whole variable load adds to the permanent, in the short term."""


class DeflectionRow(NamedTuple):
    """The largest deflections of a span or a bay, from its supports. Each is its own worst."""

    level: int
    kind: Kind
    member: str
    x: float
    y: float
    """Where the total is largest."""
    length: float
    """The span."""
    total: float
    immediate: float
    after_partitions: float
    imposed: float
    total_ratio: float
    """The span over the deflection, which is infinite where nothing moves."""
    partitions_ratio: float
    imposed_ratio: float
    utilisation: float
    """Against the limits."""
    span_to_depth_utilisation: float | None
    """Of a rib or a beam: its slenderness over that up to which the code needs no calculation."""


class CrackRow(NamedTuple):
    """The worst place on a face of a span or a panel, if it has cracked."""

    level: int
    kind: Literal["rib", "beam", "slab"]
    member: str
    face: Literal["bottom", "top"]
    x: float
    y: float
    moment: float
    """Unsigned, and per width in a slab."""
    stress: float
    """In the bars."""
    value: float
    """The width of the cracks or the spacing of the bars, by `Deflections.crack_measure`."""
    limit: float
    utilisation: float
    is_limited: bool
    """False in a slab so thin that the code asks for no check."""
