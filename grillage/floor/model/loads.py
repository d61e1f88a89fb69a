"""The loads on a floor."""

from msgspec import field

from grillage.floor.model.common import Corners, Levels, Outline, Place
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.common import Load
from grillage.frame.model import SelfWeight
from grillage.quantities import (
    Force,
    ForcePerLength,
    Length,
    Moment,
    MomentPerLength,
    Ordinal,
    Pressure,
    Temperature,
    TemperatureGradient,
)


class AreaLoad(Load, kw_only=True, tag="area"):
    """A uniform load on all the slab, or on a patch of it. Openings carry none.

    Args:
        case: The name of its load case. A case exists by being named.
        q: The load, positive downwards (force per area).
        corners: Two opposite corners of a rectangular patch.
        outline: In place of `corners`, three or more locations in order round the edge. An `Arc`
            between two of them curves that side.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> offices = AreaLoad(case="live", q=3)
    """

    q: Pressure
    corners: Corners | None = None
    outline: Outline | None = None
    levels: Levels = None


class LineLoad(Load, kw_only=True, tag="line"):
    """A uniform load along a line. Give `on`, or both `from_` and `to`.

    Args:
        case: The name of its load case. A case exists by being named.
        w: The load, positive downwards (force per length).
        on: The labels of the grid lines that it lies on.
        between: The two grid lines that limit it. By default it runs wherever a panel touches its
            line.
        from_: In place of `on`, the location where it starts. In a file this key is `from`.
        to: The location where it ends.
        via: A third location, which makes it a circular arc.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> cladding = LineLoad(case="dead", w=8, on=("A", "C"))
    """

    w: ForcePerLength
    on: tuple[str, ...] = ()
    between: tuple[str, str] | None = None
    from_: Place | None = field(default=None, name="from")
    to: Place | None = None
    via: Place | None = None
    levels: Levels = None


class TorqueLoad(Load, kw_only=True, tag="torque"):
    """A torque on a beam, positive by the right-hand rule about the way that the beam runs.

    Give `T` with `at`, or else `t`.

    Args:
        case: The name of its load case. A case exists by being named.
        beam: The name of the beam.
        T: A concentrated torque (moment).
        at: Where `T` acts: the label of a grid line, or a position along the beam (length).
        t: A distributed torque (moment per length).
        between: The two positions that limit `t`. By default it acts on the whole beam.
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> bracket = TorqueLoad(case="sign", beam="A", T=5, at=2.5)
    """

    beam: str
    T: Moment | None = None
    at: str | Length | None = None
    t: MomentPerLength | None = None
    between: tuple[str | Length, str | Length] | None = None
    levels: Levels = None


class FloorTemperatureLoad(Load, kw_only=True, tag="temperature"):
    """A change of temperature in the slabs, ribs and beams. Their materials need `alpha`.

    Args:
        case: The name of its load case. A case exists by being named.
        uniform: The change in the mid-plane of the thinnest panel (kelvins).
        gradient: The rise of that change with height (kelvins per length).
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> sun = FloorTemperatureLoad(case="sun", uniform=15, gradient=20, levels=(3,))
    """

    uniform: Temperature = 0.0
    gradient: TemperatureGradient = 0.0
    levels: Levels = None


class FloorPointLoad(Load, kw_only=True, tag="point"):
    """A concentrated load on a floor.

    Args:
        case: The name of its load case. A case exists by being named.
        P: The load, positive downwards (force).
        at: Its location: a grid intersection such as "A/1", or [x, y] (length).
        levels: The levels that it is on, counted from 1 for the lowest floor. By default it is on
            all of them.

    Example:
        >>> safe = FloorPointLoad(case="live", P=20, at=(3, 4.5))
    """

    P: Force
    at: Place
    levels: Levels = None


class LateralLoad(Load, kw_only=True, tag="lateral"):
    """A horizontal force on one level.

    Args:
        case: The name of its load case. A case exists by being named.
        level: The level, counted from 1 for the lowest floor.
        fx: The force along +x (force).
        fy: The force along +y (force).
        at: A location on its line of action. By default that is the level's centre of area.

    Example:
        >>> wind = LateralLoad(case="wind", level=2, fx=45)
    """

    level: Ordinal
    fx: Force = 0.0
    fy: Force = 0.0
    at: Place | None = None


FloorLoad = (
    AreaLoad
    | LineLoad
    | FloorPointLoad
    | LateralLoad
    | SelfWeight
    | VehicleLoad
    | TorqueLoad
    | FloorTemperatureLoad
)
