"""What a design of slabs gives. All is in the model's units, but masses, which are in kilograms.

Arrays (k, 2, 2) are by face, the bottom first, and then by the direction of the bars: the panel's
own x, and its own y.
"""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.checks import Check
from grillage.codes.perimeters import Position
from grillage.floor.plan.places import XY


class Layers(NamedTuple):
    bottom_x: float
    bottom_y: float
    top_x: float
    top_y: float


@dataclass(frozen=True)
class SlabDesign:
    """At one point. A topping has one mesh at mid-depth, which serves as bottom and top alike."""

    member: str
    kind: Literal["solid", "topping"]
    angle: float
    """Of the panel's own x, which its bars follow, in degrees from +x."""
    thickness: float
    bottom_x: float
    """The area required per width, with the minimum."""
    bottom_y: float
    top_x: float
    top_y: float
    moments: Layers
    """The design moments per width. None is negative."""
    depths: Layers
    provided: Layers
    shear: float
    """The greatest principal shear per width."""
    shear_resistance: float
    shear_is_checked: bool
    """False within d of a support, beside an edge, and where punching is checked instead."""
    utilisation: float


class SlabStations(NamedTuple):
    """The solid slabs at every place at which they were designed. See `SlabDesign`."""

    level: Ints
    member: tuple[str, ...]
    point: Floats
    angle: Floats
    moments: Floats
    required: Floats
    provided: Floats
    shear: Floats
    shear_resistance: Floats
    shear_is_checked: Bools
    utilisation: Floats


class SlabCells(NamedTuple):
    """The slabs and toppings of one level as a plan can colour them."""

    corners: Floats
    """(c, 4, 2). A triangle repeats its last."""
    utilisation: Floats
    """(c,): the greatest in each."""


class Provided(NamedTuple):
    """The bars at k points. All is zero off the slab."""

    areas: Floats
    """(k, 2, 2), per width. A topping's one mesh stands as both faces."""
    depths: Floats
    direction: Floats
    """(k, 2): of the bars along the panel's own x."""
    thickness: Floats
    is_topping: Bools


@dataclass(frozen=True)
class SlabBars:
    """A row of the schedule. Extra bars lie between those of the mat, and add to them."""

    member: str
    level: int
    kind: Literal["mat", "extra", "mesh"]
    face: Literal["bottom", "top", "middle"]
    along: Literal["x", "y"]
    angle: float
    """Of the bars, in degrees from +x."""
    is_outer: bool
    """Whether they are the layer nearer the face."""
    bar: str
    diameter: float
    spacing: float
    area: float
    """Per width."""
    outline: Any
    """The shapely polygon over which they act. Anchorage and laps lie beyond it."""
    centre: XY
    length: float
    """Of the rectangle round the outline, along the bars."""
    width: float
    count: int
    """Of bars across that width."""
    mass: float


@dataclass(frozen=True)
class SlabSteel:
    """Masses, without anchorage, laps and chairs."""

    member: str
    level: int
    area: float
    """In plan."""
    bars: float
    links: float

    @property
    def mass(self) -> float:
        return self.bars + self.links


@dataclass(frozen=True)
class PunchingLinks:
    """Rows of shear reinforcement round a column. Each row has the same legs."""

    kind: str
    required: float
    """The area in a row."""
    provided: float
    bar: str
    legs: int
    rows: int
    first: float
    """From the face to the first row."""
    spacing: float
    mass: float


@dataclass(frozen=True)
class PunchingPerimeter:
    """The check on one perimeter, with the forces that act together where it is worst."""

    position: Position
    combination: str
    shear: float
    """What the slab brings down to the column; negative under a column that stands on it."""
    Mx: float
    """What it applies to the column's centre, about the global x, by the right-hand rule."""
    My: float
    d: float
    perimeter: float
    """Its length, less what openings, beams and ribs take out."""
    outline: Floats = field(repr=False)
    """(k, 2, 2): its straight lengths in plan."""
    steel: tuple[float, float]
    """The tension steel per width that the check counts on, along the panel's own x and y."""
    rho: float
    """The geometric mean of its two ratios."""
    stress: float
    concrete: float
    """The stress that the slab resists with no shear reinforcement."""
    resistance: float
    """The same with the `links`."""
    links: PunchingLinks | None
    checks: tuple[Check, ...] = field(repr=False)

    @property
    def utilisation_without_links(self) -> float:
        """The utilisation that it would have with no shear reinforcement."""
        return self.stress / self.concrete

    @property
    def utilisation(self) -> float:
        return max(check.utilisation for check in self.checks)


@dataclass(frozen=True)
class Punching(PunchingPerimeter):
    """At one column on one level. Its own values are those of the perimeter nearest the column."""

    column: str
    level: int
    point: XY
    outer: tuple[PunchingPerimeter, ...]
    """Outside each drop panel or head that lies in a thinner solid slab."""

    @property
    def utilisation(self) -> float:
        """The greatest of all its checks, on the `outer` perimeters too."""
        return max([super().utilisation, *(own.utilisation for own in self.outer)])
