"""Influence surfaces: one result of a floor, for a unit downward load at any point."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace
from numpy.typing import ArrayLike

from grillage import limits
from grillage.arrays import Floats
from grillage.engine.analyses.static import System
from grillage.errors import ModelError, Problem
from grillage.floor.loads.fragments import on_floor
from grillage.floor.loads.routes import Route
from grillage.floor.plan.patches import Patches, drawn_edges, forces_at
from grillage.floor.results.answers import FloorAnswers
from grillage.floor.results.cuts import Cut
from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.vehicle_search import Beside, MovingVehicle, effects
from grillage.results.arrangements import Arrangement, Extreme, Range
from grillage.results.envelope import Progress
from grillage.results.influence import Adjoint, component, filled, points_of
from grillage.results.probe import Probe
from grillage.schema import checked

_POINTS_AT_ONCE = 10_000
_STEPS = 80


class SurfaceGrid(NamedTuple):
    x: Floats
    y: Floats
    values: Floats
    """(len(x), len(y)); NaN where there is no floor."""
    level: int


class InfluenceSurface:
    """How one result changes as a unit downward load moves over a floor.

    Its values are in the model's units, for a load of one unit of force.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> surface = result.influence.rib(3.75, 9).My
        >>> under_10_kN = 10 * surface.at(3.75, 9)
    """

    def __init__(self, owner: "FloorInfluence", probe: Probe, index: int, beside: Beside | None):
        self._owner, self._probe, self._index = owner, component(probe, index), index
        self._beside, self.name, self.frame = beside, probe.names[index], owner.frame

    def __repr__(self) -> str:
        return f"<InfluenceSurface of {self.name}>"

    @cached_property
    def _adjoint(self) -> Adjoint:
        return Adjoint(self._owner.system, self._probe)

    def _added(self, level: int, patches: Patches, count: int) -> Floats:
        if self._beside is None:
            return np.zeros((count, 1))
        return self._beside(level, patches, count)[:, self._index, None]

    @property
    def sections(self) -> Floats:
        """(k, 3): the places that the result is read from."""
        return points_of(self.frame.structure, self._probe)

    @property
    def level(self) -> int:
        """The level that is loaded by default: the result's own, or the first above it."""
        if not len(self._probe.element):
            heights = [meshed.level.elevation for meshed in self.frame.levels[:-1]]
            highest = self.sections[:, 2].max()
            return int(np.searchsorted(heights, highest - self.frame.plan.tolerance)) + 1
        parts = self.frame.structure.parts
        own = int(parts.levels[parts.of_element[self._probe.element[0]]])
        return min(own, len(self.frame.levels))

    def at(self, x: ArrayLike, y: ArrayLike, level: int | None = None) -> Floats:
        """Returns the values for a unit load at points. They are NaN outside the floor.

        Args:
            x: One x coordinate, or an array of them (length).
            y: One y coordinate, or an array of them (length).
            level: The level to load. By default, that of the result.

        Example:
            >>> result = grillage.solve(grillage.load("models/office.toml"))
            >>> surface = result.influence.rib(3.75, 9).My
            >>> values = surface.at([2, 3.75, 5], 9)
        """
        meshed = self.frame.level(self.level if level is None else level)
        try:
            plan = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(float)
        except (TypeError, ValueError):
            raise ModelError("x and y must be numbers, or arrays of them that match.") from None
        points = plan.reshape(-1, 2)
        values = np.full(len(points), np.nan)
        for start in range(0, len(points), _POINTS_AT_ONCE):
            index = start + np.flatnonzero(np.isfinite(points[start:][:_POINTS_AT_ONCE]).all(1))
            index = index[on_floor(meshed.deck, points[index])]
            if count := len(index):
                units = forces_at(points[index], 1.0, np.arange(count))
                values[index] = effects(self._adjoint, meshed, units, count, self._added)[:, 0]
        return values.reshape(plan.shape[:-1])[()]

    def grid(self, level: int | None = None, step: float | None = None) -> SurfaceGrid:
        """Returns the `values` over a whole level, on lines `x` and `y` that include every web.

        Args:
            level: The level to load. By default, that of the result.
            step: The greatest distance between two lines (length). By default, 1/80 of the floor.

        Example:
            >>> result = grillage.solve(grillage.load("models/office.toml"))
            >>> surface = result.influence.rib(3.75, 9).My
            >>> greatest = surface.grid(step=2).values.max()
        """
        meshed = self.frame.level(self.level if level is None else level)
        edges = drawn_edges([*meshed.level.slabs, *meshed.level.openings])
        if step is None:
            step = max(float(np.ptp(edge)) for edge in edges) / _STEPS
        lines, slack = [], meshed.deck.slack
        for axis, own in enumerate(meshed.deck.snapping[a].coordinates for a in (0, 1)):
            sections = np.unique(self.sections[:, axis])
            marks = np.r_[own, edges[axis], sections[: 2 * (len(sections) <= 2)]]
            lines.append(filled(marks, step, slack))
        x, y = lines
        limits.require("vehicle_positions", len(x) * len(y), mend="use a longer step")
        return SurfaceGrid(x, y, self.at(x[:, None], y, level), meshed.number)

    def search(self, vehicle: str, **keys: Any) -> Range:
        """Returns the range of the result under a vehicle, with the vehicle's worst positions.

        Args:
            vehicle: The name of one of the model's vehicles.
            keys: Keys of a vehicle load, such as `heading` (degrees), `step` (length), `corners`,
                `path` or `level`.

        Example:
            >>> floor = grillage.load("models/joist_floor.toml")
            >>> floor.vehicles = {"trolley": {"wheels": [{"at": [0, 0], "P": 500}]}}
            >>> surface = grillage.solve(floor).influence.deflection(240, 200)
            >>> worst = surface.search("trolley", heading=0, step=100).at_max
            >>> position = worst.arrangement.vehicles[0].at
        """
        owner, floor = self._owner, self.frame.plan.floor
        load: Any = {"case": "search", "kind": "vehicle", "vehicle": vehicle, "level": self.level}
        try:
            (load,) = checked(
                replace(floor, loads=[load | {"search": "path" not in keys} | keys])
            ).loads
        except ModelError as error:
            raise ModelError(Problem(p.path[2:], p.message) for p in error.problems) from None
        route = Route(self.frame, load, ())
        if load.at is not None or load.stall is not None:
            raise ModelError("this moves one vehicle; leave out `at` and `stall`.")
        mover = MovingVehicle(owner.system, route, -1, owner.progress)
        values, places = mover.searched(self._adjoint, self._added)
        low, high = (
            Extreme(value, {self.name: value}, Arrangement("", {}, (place,) if place else ()))
            for value, place in zip(values[:, 0].tolist(), places, strict=True)
        )
        return Range(low.value, high.value, low, high)


class FloorInfluence(FloorAnswers[InfluenceSurface]):
    """Is read like a load case of a floor, but each number becomes an `InfluenceSurface`.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> surface = result.influence.rib(3.75, 9).My
    """

    def __init__(self, system: System, locator: FloorLocator, progress: Progress) -> None:
        self.system, self.frame, self.progress = system, locator.frame, progress
        self._locator = locator

    def _answers(self, probe: Probe, cut: Cut | None = None) -> list[InfluenceSurface]:
        beside = cut.beside if cut else None
        return [InfluenceSurface(self, probe, k, beside) for k in range(len(probe.names))]
