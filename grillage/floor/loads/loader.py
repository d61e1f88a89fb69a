"""A floor's loads, as the load vectors of a `Loading`."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from grillage.engine.elements.bar.loads import added_up
from grillage.errors import ModelError, Path, Problem
from grillage.floor.loads.bays import bays_of
from grillage.floor.loads.fragments import on_floor
from grillage.floor.loads.gravity import Gravity, require_on_floor
from grillage.floor.loads.handing import level_loads, placed
from grillage.floor.loads.lateral import lateral_cautions, lateral_rows
from grillage.floor.loads.patterns import Bay, by_bay
from grillage.floor.loads.routes import Route, standing, turned
from grillage.floor.loads.temperature import temperature_rows
from grillage.floor.loads.torque import torque_rows
from grillage.floor.loads.weight import deck_weight, hanging_weights
from grillage.floor.mesh.frame import FloorFrame, MeshedLevel
from grillage.floor.model import (
    Floor,
    FloorLoad,
    FloorTemperatureLoad,
    LateralLoad,
    TorqueLoad,
)
from grillage.floor.plan.entries import Problems, level_numbers
from grillage.floor.plan.patches import (
    Patches,
    forces_at,
    joined,
)
from grillage.floor.plan.places import figure
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.compile import case_problems
from grillage.frame.loadset import Loading, LoadSet, concatenate
from grillage.frame.model import SelfWeight


@dataclass(frozen=True)
class FloorLoads:
    loading: Loading
    drawn: tuple[Patches, ...]
    """The gravity loads on each level's slab, before they are handed to its members."""
    bays: dict[str, Bay]
    """The bay of each piece of a patterned case, but for its vehicles."""
    routes: dict[int, Route]
    """The moving and searched vehicles, by the vector that shows each in one position."""
    warnings: tuple[str, ...]


def floor_loads(frame: FloorFrame) -> FloorLoads:
    return _Loader(frame).loads()


def in_vector(loads: LoadSet, vector: int) -> LoadSet:
    """A single vector of loads, moved to another."""
    return replace(
        loads,
        nodal=replace(loads.nodal, vector=loads.nodal.vector + vector),
        points=replace(loads.points, vector=loads.points.vector + vector),
        spans=replace(loads.spans, vector=loads.spans.vector + vector),
    )


def _uncombined(floor: Floor, cases: list[str]) -> list[str]:
    """The summary's tables cover the combinations alone, where there are any."""
    combined = {case for factors in floor.combinations.values() for case in factors}
    return [
        f"load case {case!r} is in no combination, so the governing values leave it out; add it "
        "to one, or read its results by themselves."
        for case in cases
        if combined and case not in combined
    ]


class _Loader:
    def __init__(self, frame: FloorFrame) -> None:
        self.frame, self.floor, self.grid = frame, frame.plan.floor, frame.plan.grid
        self.vectors: dict[tuple[str, str | None], int] = {}
        self.patches: list[list[Patches]] = [[] for _ in frame.levels]
        self.slab_weights: list[list[Patches]] = [[] for _ in frame.levels]
        self.rows: list[LoadSet] = []
        self.bays: dict[str, Bay] = {}
        self.routes: dict[int, Route] = {}
        self.warnings: list[str] = []
        self.gravity = Gravity(frame.plan, self.warnings)
        self.bay_polygons: dict[int, dict[str, Any]] = {}
        self.weighed: set[str] = set()

    def loads(self) -> FloorLoads:
        floor = self.floor
        cases = list(dict.fromkeys(load.case for load in floor.loads))
        problems = Problems(case_problems(floor, cases))
        for index, load in enumerate(floor.loads):
            with problems.gathering():
                self._add(load, ("loads", index))
        problems.refuse_if_any()
        self.warnings += _uncombined(floor, cases)
        count = len(self.vectors)
        gravity = [joined(patches) for patches in self.patches]
        rows = level_loads(self.frame.levels, gravity, count)
        loading = Loading(
            concatenate([*rows, *self.rows]),
            tuple(case for case, _ in self.vectors),
            tuple(None if k in self.routes else piece for (_, piece), k in self.vectors.items()),
            floor.combinations,
        )
        drawn = tuple(
            joined([patches, *weights])
            for patches, weights in zip(gravity, self.slab_weights, strict=True)
        )
        return FloorLoads(
            loading, drawn, self.bays, self.routes, tuple(dict.fromkeys(self.warnings))
        )

    def _vector(self, case: str, piece: str | None = None) -> int:
        return self.vectors.setdefault((case, piece), len(self.vectors))

    def _is_patterned(self, case: str) -> bool:
        return case in self.floor.cases and bool(self.floor.cases[case].pattern)

    def _add(self, load: FloorLoad, path: Path) -> None:
        is_whole = isinstance(load, SelfWeight | LateralLoad | TorqueLoad | FloorTemperatureLoad)
        if is_whole and self._is_patterned(load.case):
            message = f"case {load.case!r} is patterned bay by bay; move this load to another case."
            raise ModelError(Problem(path, message))
        if isinstance(load, SelfWeight):
            self._self_weight(load, path)
        elif isinstance(load, LateralLoad):
            self._lateral(load, path)
        elif isinstance(load, VehicleLoad):
            self._vehicle(load, path)
        elif isinstance(load, TorqueLoad):
            self._torque(load, path)
        elif isinstance(load, FloorTemperatureLoad):
            for number in level_numbers(load.levels, self.floor, (*path, "levels")):
                meshed, vector = self.frame.level(number), self._vector(load.case)
                self.rows.append(temperature_rows(self.frame, meshed, load, path, vector))
        else:
            loaded = False
            for number in level_numbers(load.levels, self.floor, (*path, "levels")):
                meshed = self.frame.level(number)
                patches = self.gravity.patches(load, meshed, path)
                loaded |= len(patches.force) > 0
                self._keep(patches, meshed, load.case)
            if not loaded:
                message = "this load lies off the floor; check its location and its `levels`."
                raise ModelError(Problem(path, message))

    def _vehicle(self, load: VehicleLoad, path: Path) -> None:
        route = Route(self.frame, load, path)
        meshed, count = route.meshed, len(route.forces)
        if load.at is None:
            # Its vector shows it in one position. Envelopes leave that out, and try them all.
            positions = route.positions()
            patches = route.patches(positions[len(positions) // 2 :][:1])
            vector = self._vector(load.case, str(Problem(path, "")))
            self.routes[vector] = route
            self.patches[load.level - 1].append(replace(patches, vector=patches.vector + vector))
            return
        place = standing(self.grid.point(load.at, (*path, "at")), load.heading or 0.0)
        points = route.points(place)
        there = on_floor(meshed.deck, points)
        # Rows may overhang an edge, but each vehicle in them needs a wheel on the floor.
        needed = ~there.reshape(len(route.stalls), -1).any(axis=1).repeat(
            count // len(route.stalls)
        )
        require_on_floor(points[needed | (load.stall is None)], meshed, path)
        if not there.all():
            self.warnings.append(
                f"{Problem(path, '')}: {count - there.sum()} of its {count} wheels are off the "
                "floor, and are not applied."
            )
        vectors = []
        for x, y in (place.origin + turned(route.stalls, place.heading[0])).round(9).tolist():
            piece = self._on_level(f"{load.vehicle} at ({figure(x)}, {figure(y)})", load.level)
            vectors.append(
                self._vector(load.case, piece if self._is_patterned(load.case) else None)
            )
        wheels = forces_at(points, route.forces, np.repeat(vectors, count // len(vectors)))
        self.patches[load.level - 1].append(wheels[there])

    def _on_level(self, name: str, level: int) -> str:
        return f"{name} level {level}" if len(self.frame.levels) > 1 else name

    def _keep(self, patches: Patches, meshed: MeshedLevel, case: str) -> None:
        if self._is_patterned(case):
            patches = self._by_bay(patches, meshed, case)
        else:
            patches = replace(patches, vector=patches.vector + self._vector(case))
        self.patches[meshed.number - 1].append(patches)

    def _by_bay(self, patches: Patches, meshed: MeshedLevel, case: str) -> Patches:
        """One load vector a bay."""
        if id(meshed.deck) not in self.bay_polygons:
            self.bay_polygons[id(meshed.deck)] = bays_of(self.frame.plan, meshed.level)
        patches, bays = by_bay(self.bay_polygons[id(meshed.deck)], meshed, patches)
        named = {self._on_level(name, meshed.number): bay for name, bay in bays.items()}
        self.bays |= named
        vectors = np.array([self._vector(case, name) for name in named], dtype=np.intp)
        return replace(patches, vector=vectors[patches.vector])

    def _self_weight(self, load: SelfWeight, path: Path) -> None:
        floor = self.floor
        if load.case in self.weighed:
            message = f"case {load.case!r} has the self-weight already; remove one of the two."
            raise ModelError(Problem(path, message))
        self.weighed.add(load.case)
        sections = [beam.section for beam in floor.beams] + [c.section for c in floor.columns]
        sections += [column.above for column in floor.columns if column.above]
        used = dict.fromkeys(
            [panel.material for panel in floor.panels]
            + [wall.material for wall in floor.walls]
            + [floor.sections[name].material for name in sections]
        )
        if missing := [name for name in used if floor.materials[name].unit_weight is None]:
            message = "self-weight needs a `unit_weight`; add it."
            raise ModelError(Problem(("materials", name), message) for name in missing)
        vector = self._vector(load.case)
        weights: dict[int, tuple[LoadSet, Patches]] = {}
        for meshed, drawn in zip(self.frame.levels, self.slab_weights, strict=True):
            if id(meshed.deck) not in weights:
                rows, slab = deck_weight(meshed.deck)
                weights[id(meshed.deck)] = replace(rows, spans=added_up(rows.spans)), slab
            rows, slab = weights[id(meshed.deck)]
            self.rows.append(placed(in_vector(rows, vector), meshed))
            drawn.append(replace(slab, vector=slab.vector + vector))
        self.rows.append(in_vector(hanging_weights(self.frame), vector))

    def _torque(self, load: TorqueLoad, path: Path) -> None:
        levels = [
            self.frame.level(k) for k in level_numbers(load.levels, self.floor, (*path, "levels"))
        ]
        for meshed in levels:
            self.rows.append(in_vector(torque_rows(load, meshed, path), self._vector(load.case)))

    def _lateral(self, load: LateralLoad, path: Path) -> None:
        level_numbers((load.level,), self.floor, (*path, "level"))
        rows = lateral_rows(self.frame, load, path)
        self.rows.append(in_vector(LoadSet(1, nodal=rows), self._vector(load.case)))
        self.warnings += lateral_cautions(self.frame, load, path)
