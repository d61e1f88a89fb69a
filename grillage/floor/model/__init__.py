"""A floor, or a building of floors, as a model describes it."""

from typing import Literal

from msgspec import field

from grillage.codes.model import DesignSettings
from grillage.floor.model.common import Arc, Corners, Cracking, End, Levels, Line, Outline, Place
from grillage.floor.model.loads import (
    AreaLoad,
    FloorLoad,
    FloorPointLoad,
    FloorTemperatureLoad,
    LateralLoad,
    LineLoad,
    TorqueLoad,
)
from grillage.floor.model.slabs import CrossRibs, Opening, Panel, Ribs, Zone
from grillage.floor.model.supports import Beam, Bearing, Column, Wall, WallOpening
from grillage.floor.vehicles import Vehicle
from grillage.frame.common import Model
from grillage.quantities import (
    Entry,
    Factor,
    Length,
    Size,
)

__all__ = [
    "Arc",
    "AreaLoad",
    "Beam",
    "Bearing",
    "Column",
    "Corners",
    "Cracking",
    "CrossRibs",
    "End",
    "Floor",
    "FloorAnalysis",
    "FloorLoad",
    "FloorPointLoad",
    "FloorTemperatureLoad",
    "Grid",
    "Idealisation",
    "LateralLoad",
    "Levels",
    "Line",
    "LineLoad",
    "Opening",
    "Outline",
    "Panel",
    "Place",
    "Ribs",
    "StiffnessFactors",
    "TorqueLoad",
    "Wall",
    "WallOpening",
    "Zone",
    "has_shear_deformation",
]

Idealisation = Literal["grillage", "classical"]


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
