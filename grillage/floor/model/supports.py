"""What carries the slab: beams, bearings, walls and columns."""

from typing import Annotated, Literal

from msgspec import Meta

from grillage.floor.model.common import (
    PAIR,
    Cracking,
    End,
    Levels,
    Line,
    Place,
)
from grillage.quantities import (
    Degrees,
    Distance,
    Entry,
    Fraction,
    Length,
    RotationalStiffness,
    Size,
    Stiffness,
    StiffnessPerLength,
)


class Beam(Line, kw_only=True):
    """A beam of a floor. Give `on`, or both `from_` and `to`.

    Args:
        on: The labels of the grid lines that it lies on.
        between: The two grid lines that limit it. By default it runs wherever a panel touches its
            line.
        from_: In place of `on`, the location where it starts. In a file this key is `from`.
        to: The location where it ends.
        section: The name of its section, which has its full depth and no flanges.
        offset: The distance from the line to its axis (length). It is towards +x or +y for a beam
            along y or x, and otherwise to the left of the beam.
        name: Its name in the results. By default that is its grid line, or else its position.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.
        via: A third location, which makes it a circular arc.
        top: The height of its top face above the level, as for an upstand (length). By default it
            is flush with the highest slab beside it.
        ends: "fixed", "pinned", or the rotational stiffness of the joint (moment per radian). Give
            one value for both ends, or a pair for the start and the end.
        factors: Stiffness multipliers for this beam.

    Example:
        >>> edges = Beam(on=("A", "C"), section="edge")
        >>> upstand = Beam(from_="A/1", to=(6, 1.5), section="edge", top=0.3)
    """

    section: str
    offset: Length = 0.0
    name: str | None = None
    levels: Levels = None
    via: Place | None = None
    top: Length | None = None
    ends: End | Annotated[tuple[End, ...], PAIR] = "fixed"
    factors: Cracking | None = None


class Bearing(Line, kw_only=True):
    """A line support, such as a masonry wall. It takes no horizontal force.

    Give `on`, or both `from_` and `to`.

    Args:
        on: The labels of the grid lines that it lies on.
        between: The two grid lines that limit it. By default it runs wherever a panel touches its
            line.
        from_: In place of `on`, the location where it starts. In a file this key is `from`.
        to: The location where it ends.
        clamped: Whether it fixes the floor against rotation as well.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.
        via: A third location, which makes it a circular arc.
        spring: Its vertical stiffness per length (force per length²). By default it is rigid.
        name: Its name in the results. By default that is its grid line, or else its position.
        only: With "compression", the floor lifts off wherever the bearing would have to pull.

    Example:
        >>> masonry = Bearing(on=("A", "B"), only="compression")
    """

    clamped: bool = False
    levels: Levels = None
    via: Place | None = None
    spring: StiffnessPerLength | None = None
    name: str | None = None
    only: Literal["compression"] | None = None


class WallOpening(Entry, kw_only=True):
    """A door or a window in a wall.

    Args:
        at: Where its centre lies (length). That is the plan coordinate in a wall along x or y, and
            otherwise the distance from the start of the wall.
        width: Its width (length).
        height: Its height (length).
        sill: The height of its bottom edge above the floor below (length).
        storeys: The storeys that it is in, counted from 1 for the lowest. By default it is in all
            of them.

    Example:
        >>> door = WallOpening(at=2, width=1, height=2.1)
    """

    at: Length
    width: Size
    height: Size
    sill: Distance = 0.0
    storeys: Levels = None


class Wall(Line, kw_only=True):
    """A concrete wall that carries the floors and resists sway.

    It stands on the base or on a floor. Give `on`, or both `from_` and `to`.

    Args:
        on: The labels of the grid lines that it lies on.
        between: The two grid lines that limit it. By default it runs wherever a panel touches its
            line.
        from_: In place of `on`, the location where it starts. In a file this key is `from`.
        to: The location where it ends.
        material: The name of its material.
        thickness: Its thickness (length).
        name: Its name in the results. By default that is its grid line, or else its position.
        storeys: The storeys that it is in, counted from 1 for the lowest. By default it is in all
            of them.
        openings: Its doors and windows.

    Example:
        >>> wall = Wall(on=("A",), between=("1", "2"), material="concrete", thickness=0.2)
    """

    material: str
    thickness: Size
    name: str | None = None
    storeys: Levels = None
    openings: tuple[WallOpening, ...] = ()


class Column(Entry, kw_only=True):
    """One or more columns. Each rises to the highest floor that it touches.

    Args:
        at: Their locations, or grid lines for all their intersections that the floor touches.
        section: The name of their section, whose `h` lies along x.
        fixity: How far the base and any far end above are fixed, from 0 for pinned to 1 for fixed.
        storeys: The storeys that they are in, counted from 1 for the lowest. By default they are in
            all of them.
        angle: Turns the section (degrees, anticlockwise).
        spring: The vertical stiffness of the footing (force per length). By default it is rigid.
        rotation_spring: The rocking stiffness of the footing, in place of `fixity` (moment per
            radian).
        above: The name of the section over the top floor, if it differs.

    Example:
        >>> columns = Column(at=("A", "B/2", (3, 4.5)), section="column")
    """

    at: Annotated[tuple[Place, ...], Meta(min_length=1)]
    section: str
    fixity: Fraction = 1.0
    storeys: Levels = None
    angle: Degrees = 0.0
    spring: Stiffness | None = None
    rotation_spring: RotationalStiffness | None = None
    above: str | None = None
