"""A floor, or a building of floors, as a model describes it."""

from typing import Annotated, Literal

from msgspec import Meta, field

from grillage.codes.model import DesignSettings
from grillage.floor.vehicles import Vehicle, VehicleLoad
from grillage.frame.common import Load, Model
from grillage.frame.model import SelfWeight
from grillage.quantities import (
    Degrees,
    Distance,
    Entry,
    Factor,
    FactorOrZero,
    Force,
    ForcePerLength,
    Fraction,
    Inertia,
    InertiaOrZero,
    Length,
    Moment,
    MomentPerLength,
    Ordinal,
    Point,
    Pressure,
    RotationalStiffness,
    Size,
    Stiffness,
    StiffnessPerLength,
    Temperature,
    TemperatureGradient,
    WeightPerArea,
)

Place = str | Point
"""A crossing of grid lines such as "A/1", or [x, y]."""
Corners = tuple[Place, Place]
Levels = Annotated[tuple[Ordinal, ...], Meta(min_length=1)] | None
Idealisation = Literal["grillage", "classical"]
End = Literal["fixed", "pinned"] | RotationalStiffness
"""How the end of a rib or a beam takes bending from what carries it."""
# msgspec 0.23 crashes on the union of a bounded number and a tuple of fixed length.
_PAIR = Meta(min_length=2, max_length=2)


class Arc(Entry, kw_only=True):
    """In an outline, it stands between two locations and makes that side a circular arc.

    Args:
        via: A third location on the arc: a grid intersection such as "A/1", or [x, y] (length).

    Example:
        >>> bowed = ("A/1", "B/1", Arc(via=(8.5, 3)), "B/2", "A/2")
    """

    via: Place


Outline = Annotated[tuple[str | Point | Arc, ...], Meta(min_length=3)]


class Grid(Entry, kw_only=True):
    """The grid lines and the storey heights.

    Args:
        x: The x coordinate of each grid line that crosses the x axis, by its label (length).
        y: The y coordinate of each grid line that crosses the y axis, by its label (length).
        storeys: The storey heights from the base upwards, with a floor on top of each (length).
            Without them, there is one floor on bearings.
        above: The height of the columns that continue over the top floor (length).

    Example:
        >>> grid = Grid(x={"A": 0, "B": 7.5}, y={"1": 0, "2": 6}, storeys=(3.5, 3.0))
    """

    x: dict[str, Length] = {}
    y: dict[str, Length] = {}
    storeys: tuple[Size, ...] = ()
    above: Size | None = None


class Cracking(Entry, kw_only=True):
    """Multipliers on stiffness that allow for cracking. They leave the weight as it is.

    Args:
        bending: The multiplier on the bending stiffness.
        torsion: The multiplier on the torsional stiffness, which may be 0.

    Example:
        >>> cracked = Cracking(bending=0.5, torsion=0.1)
    """

    bending: Factor = 1.0
    torsion: FactorOrZero = 1.0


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
    spacing: Size | Annotated[tuple[Size, ...], _PAIR]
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


class Line(Entry, kw_only=True):
    """A place `on` grid lines, optionally `between` two others, or `from` a place `to` another."""

    on: tuple[str, ...] = ()
    between: tuple[str, str] | None = None
    from_: Place | None = field(default=None, name="from")
    to: Place | None = None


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
    ends: End | Annotated[tuple[End, ...], _PAIR] = "fixed"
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


class StiffnessFactors(Entry, kw_only=True):
    """Stiffness multipliers for each kind of member.

    Args:
        ribs: For all ribs.
        beams: For all beams.
        slabs: For solid slabs and toppings.
        columns: For all columns.
        walls: For all walls.

    Example:
        >>> factors = StiffnessFactors(beams=Cracking(bending=0.5, torsion=0.1))
    """

    ribs: Cracking = field(default_factory=Cracking)
    beams: Cracking = field(default_factory=Cracking)
    slabs: Cracking = field(default_factory=Cracking)
    columns: Cracking = field(default_factory=Cracking)
    walls: Cracking = field(default_factory=Cracking)


class FloorAnalysis(Entry, kw_only=True):
    """How a floor is analysed.

    Args:
        idealisation: "grillage", or "classical" for the assumptions of the hand methods.
        shear_deformation: Whether ribs, beams and columns deform in shear. By default they do in
            the grillage, and do not in the classical idealisation.
        refinement: Divides the size of the shell elements in slabs and walls, so that 2 halves it.
        factors: Stiffness multipliers that allow for cracking.
        order: 1, or 2 for the second-order effects of the axial forces in columns and walls.

    Example:
        >>> analysis = FloorAnalysis(refinement=2, order=2)
    """

    idealisation: Idealisation = "grillage"
    shear_deformation: bool | None = None
    refinement: Factor = 1.0
    factors: StiffnessFactors = field(default_factory=StiffnessFactors)
    order: Literal[1, 2] = 1


def has_shear_deformation(analysis: FloorAnalysis) -> bool:
    """Of ribs, beams and columns. By default the grillage has it, and the hand methods do not."""
    given = analysis.shear_deformation
    return analysis.idealisation == "grillage" if given is None else given


class Floor(Model, kw_only=True):
    """A floor, or a building of floors, in the terms of its drawing.

    Every length and force in its entries is in its `units`. Any number may instead be text with a
    unit of its own, such as "80 mm". A location is a grid intersection such as "A/1", or [x, y].

    Args:
        format: The version of the file format, which is 1.
        title: A title for the results.
        units: The units of length and force, of the model and of its results.
        materials: The materials by name.
        sections: The sections of the beams and columns by name.
        cases: The options of each load case that has any, by its name.
        combinations: For each combination by name, the factor on each load case.
        mass: The factor on each load case whose downward loads vibrate with the floor. By default
            the mass is the self-weight.
        analysis: How it is analysed.
        grid: The grid lines and storey heights.
        panels: The areas of slab.
        zones: The solid heads, drop panels and solid rib ends.
        openings: The holes in the slab.
        beams: The beams.
        columns: The columns.
        walls: The concrete walls.
        bearings: The line supports.
        vehicles: The vehicles by name.
        loads: The loads of all the load cases.
        design: The design code, the cover and the bar sizes.

    Example:
        >>> import grillage
        >>> from grillage.model import Material, Units
        >>> floor = Floor(
        ...     units=Units("m", "kN"),
        ...     materials={"concrete": Material(E="30 GPa", nu=0.2)},
        ...     grid=Grid(x={"A": 0, "B": 4}, y={"1": 0, "2": 3}),
        ...     panels=[Panel(corners=("A/1", "B/2"), material="concrete", thickness=0.2)],
        ...     bearings=[Bearing(on=("A", "B"))],
        ...     loads=[AreaLoad(case="live", q=5)],
        ... )
        >>> round(grillage.solve(floor)["live"].reaction("A").fz, 6)
        30.0
    """

    analysis: FloorAnalysis = field(default_factory=FloorAnalysis)
    grid: Grid = field(default_factory=Grid)
    panels: list[Panel] = []
    zones: list[Zone] = []
    openings: list[Opening] = []
    beams: list[Beam] = []
    columns: list[Column] = []
    walls: list[Wall] = []
    bearings: list[Bearing] = []
    vehicles: dict[str, Vehicle] = {}
    loads: list[FloorLoad] = []
    design: DesignSettings | None = None
