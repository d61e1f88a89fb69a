"""The slab of a floor: its panels and their ribs, its solid zones and its openings."""

from typing import Annotated, Literal

from grillage.floor.model.common import (
    PAIR,
    Corners,
    Cracking,
    End,
    Levels,
    Outline,
    Place,
)
from grillage.quantities import (
    Degrees,
    Entry,
    Inertia,
    InertiaOrZero,
    Length,
    Ordinal,
    Size,
    WeightPerArea,
)


class CrossRibs(Entry, kw_only=True):
    """Distribution ribs across one-way ribs, evenly spaced in each bay.

    Args:
        count: How many there are in each bay.
        b: Their width (length). By default it is that of the main ribs.
        h: Their overall depth, slab included (length). By default it is that of the main ribs.

    Example:
        >>> at_thirds = CrossRibs(count=2, b=0.1)
    """

    count: Ordinal = 1
    b: Size | None = None
    h: Size | None = None


class Ribs(Entry, kw_only=True):
    """The ribs under the slab of a panel.

    Args:
        along: The way that they run: "x", "y", an angle from +x (degrees), or "both" for a waffle.
        spacing: Their distance from centre to centre (length). A waffle may have two, measured
            along x and along y.
        b: Their width, at the soffit if they taper (length).
        h: Their overall depth, slab included (length).
        b_top: The width of a tapered rib just under the slab (length).
        edge_b: The width of the ribs at free edges (length).
        Iy: Replaces the second moment of area of one rib with its flange (length⁴).
        J: Replaces the torsion constant of one rib's web (length⁴).
        cross: Distribution ribs across one-way ribs.
        angle: Turns the x and y that `along` and `spacing` refer to (degrees, anticlockwise).
        through: A location that one rib passes through. All others lie whole spacings from it. By
            default the ribs are set out from the grid lines.
        infill: The weight of the blocks or formers that stay in the floor (force per area of
            floor).
        ends: "fixed", "pinned", or the rotational stiffness of the joint at each end of one rib
            (moment per radian).

    Example:
        >>> ribs = Ribs(along="x", spacing=0.6, b=0.125, h=0.38, infill=0.8)
    """

    along: Literal["x", "y", "both"] | Degrees
    spacing: Size | Annotated[tuple[Size, ...], PAIR]
    b: Size
    h: Size
    b_top: Size | None = None
    edge_b: Size | None = None
    Iy: Inertia | None = None
    J: InertiaOrZero | None = None
    cross: CrossRibs | None = None
    angle: Degrees | None = None
    through: Place | None = None
    infill: WeightPerArea = 0.0
    ends: End = "fixed"


class Panel(Entry, kw_only=True):
    """An area of slab: ribbed, waffle or solid. Panels may touch, but not overlap.

    Args:
        corners: Two opposite corners of a rectangle, each a grid intersection such as "A/1", or [x,
            y].
        outline: In place of `corners`, three or more locations in order round the edge. An `Arc`
            between two of them curves that side.
        material: The name of its material.
        thickness: The thickness of a solid slab, or of the topping over the ribs (length).
        ribs: Its ribs. Without them, the slab is solid.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.
        top: The height of its top face above the level, negative for a step down (length).
        factors: Stiffness multipliers for its slab, ribs and zones.

    Example:
        >>> panel = Panel(corners=("A/1", "B/2"), material="concrete", thickness=0.2)
    """

    corners: Corners | None = None
    outline: Outline | None = None
    material: str
    thickness: Size
    ribs: Ribs | None = None
    levels: Levels = None
    top: Length = 0.0
    factors: Cracking | None = None


class Zone(Entry, kw_only=True):
    """A solid head, a drop panel or a solid rib end: solid slab that is laid over the panels.

    It cuts their ribs. Give `corners`, or an `outline`, or both `at` and `size`.

    Args:
        thickness: Its overall thickness, slab included (length).
        corners: Two opposite corners of a rectangle, each a grid intersection such as "A/1", or [x,
            y].
        outline: In place of `corners`, three or more locations in order round the edge. An `Arc`
            between two of them curves that side.
        at: The centres of rectangular zones: locations, or grid lines for all their intersections.
        size: The sizes of each rectangle along x and along y (length).
        angle: Turns each rectangle (degrees, anticlockwise). By default it is turned as the column
            there is.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> heads = Zone(at=("B/2", "C/2"), size=(2.4, 2.4), thickness=0.38)
    """

    thickness: Size
    corners: Corners | None = None
    outline: Outline | None = None
    at: tuple[Place, ...] = ()
    size: tuple[Size, Size] | None = None
    angle: Degrees | None = None
    levels: Levels = None


class Opening(Entry, kw_only=True):
    """A hole through the slab, its zones and its ribs. Beams pass through it.

    Args:
        corners: Two opposite corners of a rectangle, each a grid intersection such as "A/1", or [x,
            y].
        outline: In place of `corners`, three or more locations in order round the edge. An `Arc`
            between two of them curves that side.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> stairwell = Opening(corners=((2, 1), (4.5, 5)))
    """

    corners: Corners | None = None
    outline: Outline | None = None
    levels: Levels = None
