"""What a comparison asks of the solved floors, and what the hand methods answer."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import isclose, isnan

import numpy as np

from grillage.arrays import Floats
from grillage.floor.model import Cracking, FloorLoad
from grillage.floor.plan.places import XY, Rectangle
from grillage.floor.plan.records import BeamRun, ColumnRun, Level, Plan, Slab
from grillage.floor.plan.webs import Web, flanged_inertia, rib_web
from grillage.floor.planar import axes_along
from grillage.floor.results.case import FloorCase
from grillage.floor.results.locator import End

GRAVITY = "gravity"
"""The combination that holds the vertical loads being compared."""


class Broken(Exception):
    """The floor breaks an assumption of a method. The message says which."""


def assume(holds: object, otherwise: str) -> None:
    if not holds:
        raise Broken(otherwise)


def alike(first: float, second: float) -> bool:
    """Equal, as far as a person working by hand would care."""
    return isclose(first, second, rel_tol=0.005)


@dataclass(frozen=True)
class Question:
    """The part of `key` before its first dot is its kind, among which zero is judged."""

    key: str
    group: str
    quantity: str
    unit: str
    ask: Callable[[FloorCase], float]
    case: str = GRAVITY
    is_demand: bool = True
    """Too little of a demand is unsafe, and too much of a stiffness."""


@dataclass
class Answers:
    values: dict[str, float] = field(default_factory=dict)
    refusals: list[str] = field(default_factory=list)


@dataclass
class Study:
    plan: Plan
    level: int
    questions: list[Question] = field(default_factory=list)
    answers: dict[str, Answers] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    loads: list[FloorLoad] = field(default_factory=list)
    """Added to the floor, in cases of their own."""
    combinations: dict[str, dict[str, float]] = field(default_factory=dict)
    unpropped: list[FloorLoad] = field(default_factory=list)
    """Loads for the floor without its columns `above`, whose held far ends would prop it."""

    @property
    def moment_unit(self) -> str:
        units = self.plan.floor.units
        return f"{units.force}·{units.length}"

    @property
    def line_unit(self) -> str:
        units = self.plan.floor.units
        return f"{units.force}/{units.length}"

    @contextmanager
    def attempt(self, method: str, where: str = "") -> Iterator[dict[str, float]]:
        """Gives a table to fill. If an assumption breaks, the reason is kept and no number."""
        answers, found = self.answers.setdefault(method, Answers()), dict[str, float]()
        try:
            yield found
        except Broken as reason:
            answers.refusals.append(f"{where}: {reason}" if where else str(reason))
        else:
            answers.values |= {key: float(value) for key, value in found.items()}


def point_at(axis: int, along: float, across: float) -> XY:
    return (along, across) if axis == 0 else (across, along)


def plan_area(area: Rectangle) -> float:
    return (area[0][1] - area[0][0]) * (area[1][1] - area[1][0])


def uniform_extent(plan: Plan, level: int) -> tuple[Slab, Rectangle, bool]:
    """The largest panel; the rectangle that panels like it fill; whether that is all."""
    slabs = plan.levels[level - 1].slabs
    main = max(slabs, key=lambda slab: float(f"{slab.meshed.area:.9g}"))
    x, y = (
        (min(s.extent[axis][0] for s in slabs), max(s.extent[axis][1] for s in slabs))
        for axis in (0, 1)
    )
    same = all(_make(slab) == _make(main) for slab in slabs)
    if same and isclose(sum(slab.meshed.area for slab in slabs), plan_area((x, y)), rel_tol=1e-6):
        return main, (x, y), True
    return main, main.extent, False


def _make(slab: Slab) -> tuple[object, ...]:
    return slab.ribs, slab.thickness, slab.material, slab.top, slab.factors


def require_uniform(level: Level, is_uniform: bool, made_of: str) -> None:
    assume(len({slab.top for slab in level.slabs}) == 1, "the floor has a step")
    assume(is_uniform, f"the panels are not one rectangle of identical {made_of}")


def beam_factors(plan: Plan, beam: BeamRun) -> Cracking:
    """Its own, times those of all beams."""
    of_all = plan.floor.analysis.factors.beams
    return Cracking(
        bending=of_all.bending * beam.factors.bending, torsion=of_all.torsion * beam.factors.torsion
    )


def beam_EI(plan: Plan, beam: BeamRun) -> float:
    return beam.material.modulus * beam.properties.Iy * beam_factors(plan, beam).bending


def rib_section(plan: Plan, slab: Slab, axis: int, at_edge: bool = False) -> tuple[Web, float]:
    """A rib's web, and its EI with the slab up to half-way to its neighbours."""
    assert slab.ribs is not None
    factors, t = plan.floor.analysis.factors, slab.thickness
    web = rib_web(slab, axis, at_edge, factors)
    flange = max(slab.spacing(axis) - web.width, 0) / (2 if at_edge else 1)
    tee = flanged_inertia(web, flange, t)
    I = tee if isnan(web.flanged_Iy) else web.flanged_Iy
    return web, web.E * I * web.bending


@dataclass(frozen=True)
class Stub:
    """A column that meets a level. `fixity` is None if its far end is another floor."""

    EI: float
    height: float
    fixity: float | None

    def stiffness(self, at_a_floor: float = 1.0) -> float:
        return (3 + (at_a_floor if self.fixity is None else self.fixity)) * self.EI / self.height


def stubs(plan: Plan, level: int, name: str, axis: int) -> tuple[Stub | None, Stub | None]:
    """The columns of a name below and above a level, bending in the plane of `axis`."""

    def stub(storey: int) -> Stub | None:
        column, grid = _column_in(plan, storey, name), plan.floor.grid
        height = (*grid.storeys, grid.above)[storey - 1] if column else None
        if column is None or height is None:
            return None
        along, own = column.direction[axis] ** 2, column.properties
        I = along * own.Iy + (1 - along) * own.Iz
        EI = column.material.modulus * I * plan.floor.analysis.factors.columns.bending
        if storey == 1 and column.rotation_spring is not None:
            return Stub(EI, height, 1 - 4 / (4 + column.rotation_spring * height / EI))
        return Stub(EI, height, column.fixity if storey in (1, len(plan.levels) + 1) else None)

    return stub(level), stub(level + 1)


def _column_in(plan: Plan, storey: int, name: str) -> ColumnRun | None:
    columns = plan.above if storey > len(plan.levels) else plan.levels[storey - 1].columns
    return next((column for column in columns if column.name == name), None)


def from_the_floor(plan: Plan, level: int, name: str, case: FloorCase) -> Floats:
    """What a level puts on its columns below and above together: N, and My and Mz unturned."""
    total = np.zeros(3)
    ends: tuple[tuple[int, End, int], ...] = ((level, "top", 1), (level + 1, "bottom", -1))
    for storey, end, sign in ends:
        if column := _column_in(plan, storey, name):
            forces = case.column(name, storey, end)
            total += sign * np.r_[forces.N, axes_along(column.direction) @ (forces.My, forces.Mz)]
    return total


def column_pair(plan: Plan, level: int, name: str, axis: int, case: FloorCase) -> float:
    return abs(float(from_the_floor(plan, level, name, case)[1 + axis]))
