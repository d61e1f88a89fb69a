"""A floor from its description to its results."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.second_order import SecondOrder
from grillage.engine.analyses.static import System
from grillage.engine.thrust.geometry import Scope
from grillage.errors import ModelError, Problem
from grillage.floor.loads.bays import spans_of
from grillage.floor.loads.handing import patch_loads
from grillage.floor.loads.loader import FloorLoads, floor_loads
from grillage.floor.loads.routes import Route, standing
from grillage.floor.loads.sway import with_sway
from grillage.floor.loads.temperature import expandable
from grillage.floor.mesh.build import build_frame
from grillage.floor.mesh.frame import FloorFrame
from grillage.floor.model import Floor
from grillage.floor.plan.patches import Patches, joined
from grillage.floor.plan.resolve import resolve
from grillage.floor.results.case import FloorCase
from grillage.floor.results.envelope import FloorEnvelope
from grillage.floor.results.influence import FloorInfluence
from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.vehicle_equivalent import EquivalentLoad, equivalent_load
from grillage.floor.results.vehicle_search import MovingVehicle
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.cautions import modulus_warnings
from grillage.frame.loadset import concatenate
from grillage.frame.structure import Structure
from grillage.progress import stage
from grillage.results.arrangements import Arrangement
from grillage.results.envelope import Envelope, Progress
from grillage.results.result import Result
from grillage.results.state import State

NO_THRUST = (
    "in the classical idealisation the columns carry no axial force, so nothing can buckle; use "
    'idealisation = "grillage".'
)
PROPPED = (
    "the columns `above` prop the floor against sway and bring no load down, so the axial forces "
    "and their second-order effects are not those of the building; model every storey if you need "
    "them."
)


class FloorResult(Result[FloorCase, FloorEnvelope]):
    """The results of a floor, as `grillage.solve` returns them.

    `result[name]` gives one load case or combination, in the model's units. If that has pattern
    loading or a moving vehicle, it is an envelope, in which each value is a range.

    Attributes:
        cases: The names of the load cases.
        combinations: The names of the combinations.
        model: The model as it was solved, with every value converted to its units.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> result.cases
        ('dead', 'live')
    """

    model: Floor
    progress: Progress | None = None
    """Set this to be told how many of a vehicle's positions are done, and how many there are."""

    def __init__(self, floor: Floor, *, linear: bool = False) -> None:
        """`floor` has been through `checked`. If `linear`, `order` and `only` are set aside."""
        order = 1 if linear else floor.analysis.order
        if order == 2 and floor.analysis.idealisation == "classical":
            raise ModelError(Problem(("analysis", "order"), NO_THRUST))
        if not linear and floor.analysis.idealisation == "classical":
            message = (
                "in the classical idealisation a floor cannot lift off; use idealisation = "
                '"grillage".'
            )
            lifting = [k for k, bearing in enumerate(floor.bearings) if bearing.only]
            if lifting:
                raise ModelError(Problem(("bearings", k, "only"), message) for k in lifting)
        with stage("Meshing the floors"):
            frame = expandable(build_frame(resolve(floor)))
        if order == 2:
            frame = replace(
                frame, structure=replace(frame.structure, leaning=_uprights(frame).shells)
            )
        loads = floor_loads(frame)
        self._solve(frame, System(frame.structure), loads, linear)

    def with_structure(self, structure: Structure) -> "FloorResult":
        """The same floor and loads, solved with other stiffnesses."""
        found = FloorResult.__new__(FloorResult)
        found.progress = self.progress
        frame, system = replace(self.frame, structure=structure), System(structure, self.system)
        found._solve(frame, system, self._given_loads, bool(self.set_aside))
        return found

    def with_loads(self, floor: Floor) -> "FloorResult":
        """Linear, and not meshed or factorised again. `floor` differs only in its loading.

        This result must be of first order, and `floor` must add no temperature.
        """
        found = FloorResult.__new__(FloorResult)
        frame = replace(self.frame, plan=replace(self.frame.plan, floor=floor))
        found._solve(frame, self.system, floor_loads(frame), True)
        return found

    def _solve(self, frame: FloorFrame, system: System, loads: FloorLoads, linear: bool) -> None:
        self.frame, self.loads, floor = frame, loads, frame.plan.floor
        self._given_loads = loads
        loading = self.loads.loading
        self.locator = FloorLocator(self.frame, system.elements)
        loading = replace(loading, loads=with_sway(self.frame, system, loading.loads))
        warnings = (*modulus_warnings(floor), *self.frame.warnings, *self.loads.warnings)
        order = floor.analysis.order
        if order == 2 and frame.plan.above and not linear:
            warnings += (PROPPED,)
        super().__init__(floor, system, loading, warnings, order, loads.routes, linear)
        if (separate := self._separate) is not None:
            drawn = tuple(own.combined(separate.shares) for own in loads.drawn)
            routes = {vector: loads.routes[own] for vector, (own, _) in separate.moving.items()}
            self.loads = replace(loads, loading=self.loading, drawn=drawn, routes=routes)
        self.movers = [
            MovingVehicle(self._solver_for(vector), route, vector, self._tell)
            for vector, route in self.loads.routes.items()
        ]

    @cached_property
    def scope(self) -> Scope:
        if self.frame.plan.classical:
            return Scope(*np.empty((2, 0), dtype=np.intp))
        return _uprights(self.frame)

    @cached_property
    def influence(self) -> FloorInfluence:
        """Is read like a load case, but gives an influence surface in place of each number."""
        self._require_superposition()
        return FloorInfluence(self.system, self.locator, self._tell)

    def _tell(self, done: int, total: int) -> None:
        if self.progress is not None:
            self.progress(done, total)

    def _case(self, name: str, state: State) -> FloorCase:
        return FloorCase(name, state, self.locator, self.loads.drawn)

    def _enveloped(self, name: str, envelope: Envelope) -> FloorEnvelope:
        return FloorEnvelope(name, envelope, self.locator, self.loads.drawn)

    def arranged(self, arrangement: Arrangement) -> FloorCase:
        """Returns one load arrangement as an ordinary load case.

        Args:
            arrangement: The `arrangement` of an extreme value in an envelope.

        Example:
            >>> result = grillage.solve(grillage.load("models/waffle_floor.toml"))
            >>> worst = result["ultimate"].beam("A", at=1).T.worst
            >>> deflection_with_it = result.arranged(worst.arrangement).deflection(3.6, 3.6)
        """
        if not arrangement.vehicles and arrangement.case in self:
            return super().arranged(arrangement)
        weights, wheels = self._weights_in(arrangement), self._wheels(arrangement)
        rows = [patch_loads(s, own, 1) for s, own in zip(self.frame.levels, wheels, strict=True)]
        loads = concatenate([self.loading.loads.combined(weights[:, None]), *rows])
        solver: System | SecondOrder = self.system
        if self._separate is not None:
            if not (present := self._vehicles_in(arrangement.case)):
                self._require_superposition()
            solver = self._solver_for(next(iter(present.values())))
        state = State(solver.solve(loads), np.ones(1))
        return FloorCase(arrangement.case, state, self.locator, self.drawn(arrangement))

    def drawn(self, arrangement: Arrangement) -> tuple[Patches, ...]:
        """The factored gravity loads on each level's slab in an arrangement, as one vector."""
        weights = self._weights_in(arrangement)
        return tuple(
            joined([replace(own.times(weights[own.vector]), vector=0 * own.vector), wheels])
            for own, wheels in zip(self.loads.drawn, self._wheels(arrangement), strict=True)
        )

    def _weights_in(self, arrangement: Arrangement) -> Floats:
        """A search of an influence surface has no case: its vehicle stands alone."""
        if not arrangement.case and arrangement.case not in self:
            return np.zeros(len(self.loading.case))
        return self._arranged(arrangement)

    def _vehicles_in(self, name: str) -> dict[str | int, int]:
        """The vector of each moving vehicle's load. If there are several, a combination's own."""
        routes = self.loads.routes
        if self._separate is not None and name in self:
            routes = {vector: own for vector, own in routes.items() if self.weights(name)[vector]}
        return {route.path[-1]: vector for vector, route in routes.items()}

    def _wheels(self, arrangement: Arrangement) -> list[Patches]:
        levels: list[list[Patches]] = [[] for _ in self.frame.levels]
        vectors = self._vehicles_in(arrangement.case)
        for place in arrangement.vehicles:
            if place.load is None:
                load = VehicleLoad(case="", vehicle=place.vehicle, at=place.at, level=place.level)
                route, factor = Route(self.frame, load, ()), 1.0
            elif place.load in vectors:
                route = self.loads.routes[vectors[place.load]]
                factor = self.weights(arrangement.case)[vectors[place.load]]
            else:
                raise ModelError(
                    f"load {place.load!r} is not a moving vehicle; use an arrangement that came "
                    "from this model."
                )
            wheels = route.patches(standing(place.at, place.heading))
            levels[route.load.level - 1].append(wheels.times(factor))
        return [joined(patches) for patches in levels]

    def equivalent_load(self, name: str, level: int = 1) -> EquivalentLoad:
        """Returns the uniform loads that are equivalent to a load case on one-way ribs.

        There is one each for `moment`, `shear`, `sagging` and `hogging` (force per area).

        Args:
            name: The name of a load case or combination, usually one of vehicles.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> result = grillage.solve(grillage.load("models/joist_floor.toml"))
            >>> for_moment = result.equivalent_load("centre").moment
        """
        case = self[name]
        enveloped = case if isinstance(case, FloorEnvelope) else self.envelope(name)
        return equivalent_load(self.frame.level(level), enveloped.envelope)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences about input that was probably not meant, and about any loss of accuracy."""
        return (*super().warnings, *self._large_deflection())

    def _large_deflection(self) -> list[str]:
        plan = self.frame.plan
        levels = {id(meshed.deck): meshed.level for meshed in self.frame.levels}.values()
        span = max(spans_of(plan, level, axis).longest for level in levels for axis in (0, 1))
        for name in self:
            moved = np.abs(self.loaded(name).state.displacements[:, :3]).max()
            if plan.classical:
                # Its ribs have no nodes within their spans.
                extremes = self.loaded(name).state.extremes("uz")
                moved = max(moved, extremes.high.max(), -extremes.low.min())
            if moved > span / 10:
                return [
                    f"the floor moves by {moved:.3g} in {name!r}, more than a tenth of the span, "
                    "so a linear analysis is not valid; check E, the sizes, the loads and their "
                    "units."
                ]
        return []


def _uprights(frame: FloorFrame) -> Scope:
    """Columns and walls. In a floor, the pull of a web and the thrust of its flange cancel."""
    bars = np.array(sorted(column.bar for column in frame.columns), dtype=np.intp)
    walls = tuple((wall.shells, wall.heights[1] - wall.heights[0]) for wall in frame.walls)
    shells = np.unique(np.concatenate([bars[:0], *(own for own, _ in walls)]))
    return Scope(bars, shells, True, walls)
