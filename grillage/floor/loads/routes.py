"""Where a vehicle can stand: its wheels, and its positions along a path or over a floor."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage import limits
from grillage.arrays import Floats
from grillage.errors import ModelError, Path, Problem
from grillage.floor.loads.bays import spans_of
from grillage.floor.loads.fragments import on_floor
from grillage.floor.mesh.faces import support_places
from grillage.floor.mesh.frame import FloorFrame
from grillage.floor.plan.entries import level_numbers, look_up
from grillage.floor.plan.patches import Patches, drawn_edges, forces_at
from grillage.floor.plan.places import XY
from grillage.floor.vehicles import VehicleLoad
from grillage.results.influence import filled

_STEPS_IN_A_BAY = 20
_WHEELS_AT_ONCE = 10_000
# In slacks: far enough from a section to be on one side of it, and too near to matter otherwise.
_NUDGE = 100
_NOWHERE = "the vehicle fits nowhere on this floor", "its wheels, `corners`"
_OFF_THE_FLOOR = "this path lies off the floor", "its points"


@dataclass(frozen=True)
class Positions:
    origin: Floats
    """(p, 2)"""
    heading: Floats
    """(p,), in degrees."""

    def __len__(self) -> int:
        return len(self.heading)

    def __getitem__(self, chosen: slice) -> "Positions":
        return Positions(self.origin[chosen], self.heading[chosen])


def standing(at: tuple[float, float], heading: float) -> Positions:
    return Positions(np.array([at], dtype=float), np.array([heading], dtype=float))


def turned(points: Floats, heading: Floats | float) -> Floats:
    """(..., w, 2): points [ahead, to the left] in plan, for each heading."""
    angle = np.radians(np.asarray(heading) % 360)[..., None]
    cos, sin = np.cos(angle).round(15), np.sin(angle).round(15)
    ahead, left = points.T
    return np.stack([ahead * cos - left * sin, ahead * sin + left * cos], axis=-1)


class Route:
    """One vehicle load of a model: the wheels that move together, and where they may go."""

    def __init__(self, frame: FloorFrame, load: VehicleLoad, path: Path) -> None:
        floor = frame.plan.floor
        self.frame, self.load, self.path = frame, load, path
        if problems := _problems(load, path):
            raise ModelError(problems)
        vehicle = look_up(floor.vehicles, "vehicle", load.vehicle, (*path, "vehicle"))
        if not vehicle.wheels:
            raise ModelError(Problem(("vehicles", load.vehicle), "this has no wheels; add some."))
        level_numbers((load.level,), floor, (*path, "level"))
        self.meshed = frame.level(load.level)
        count = load.rows * load.per_row
        limits.require(
            "vehicle_positions", count * len(vehicle.wheels), path, "park fewer vehicles"
        )
        stalls = np.column_stack(np.divmod(np.arange(count), load.per_row))
        self.stalls: Floats = stalls * np.array(load.stall or (0.0, 0.0))
        """Each vehicle's origin, from that of the first."""
        own = np.array([wheel.at for wheel in vehicle.wheels], dtype=float)
        self.wheels = (self.stalls[:, None] + own).reshape(-1, 2)
        self.forces = np.tile([wheel.P for wheel in vehicle.wheels], count)
        self.usual_step = self._usual_step()
        self.step = load.step or self.usual_step
        self.batch = max(_WHEELS_AT_ONCE // len(self.forces), 1)

    def points(self, positions: Positions) -> Floats:
        """(p w, 2): every wheel in every position."""
        return (positions.origin[:, None] + turned(self.wheels, positions.heading)).reshape(-1, 2)

    def patches(self, positions: Positions) -> Patches:
        """A load vector for each position, with those of its wheels that are on the floor."""
        points, vector = self.points(positions), np.arange(len(positions)).repeat(len(self.forces))
        wheels = forces_at(points, np.tile(self.forces, len(positions)), vector)
        return wheels[on_floor(self.meshed.deck, points)]

    def positions(self, sections: Floats | None = None) -> Positions:
        """No farther apart than the step, and wherever a result can have a sharp peak.

        That is where a wheel is on a rib or beam, or just clear of a support's face. For the
        sections (s, 2) that are asked about, it is also just inside a face, and beside them.
        """
        deck, nudge = self.meshed.deck, _NUDGE * self.meshed.deck.slack
        pieces, sides = deck.pieces, [[1, -1]] if sections is None else [[1, -1], [-1, 1]]
        faces = support_places(deck)[1][:, None] + nudge * np.array(sides)
        lines = []
        for axis in (0, 1):
            along, across = pieces.axis == axis, pieces.axis == 1 - axis
            found = np.r_[deck.points[pieces.nodes[across, 0], axis], faces[along].ravel()]
            if sections is not None and len(own := np.unique(sections[:, axis].round(12))) <= 2:
                found = np.r_[found, own - nudge, own + nudge]
            lines.append(np.unique(found[~np.isnan(found)]))
        positions = self._searched(lines) if self.load.search else self._driven(lines)
        if not len(positions):
            fault, keys = _NOWHERE if self.load.search else _OFF_THE_FLOOR
            raise ModelError(Problem(self.path, f"{fault}; check {keys} and `level`."))
        return positions

    def _usual_step(self) -> float:
        widths = [spans_of(self.frame.plan, self.meshed.level, axis).longest for axis in (0, 1)]
        # A rib's torque peaks with a wheel between ribs.
        gaps = [np.min(slab.ribs.spacing) / 2 for slab in self.meshed.level.slabs if slab.ribs]
        return float(min([min(widths) / _STEPS_IN_A_BAY, *gaps]))

    def _stops(self, low: float, high: float, marks: Floats) -> Floats:
        """Both limits, the marks between them, and as many more as the step asks for."""
        marks = np.r_[low, marks[(marks > low) & (marks < high)], high]
        return filled(marks, self.step, self.meshed.deck.slack, (*self.path, "step"))

    def _require_few(self, count: float) -> None:
        limits.require("vehicle_positions", count, (*self.path, "step"), "use a longer `step`")

    @cached_property
    def _legs(self) -> list[tuple[Floats, Floats, float, float]]:
        """Each straight of the path: its start, direction, length, and the vehicle's heading."""
        grid, legs = self.frame.plan.grid, []
        points = np.array([grid.point(at, (*self.path, "path")) for at in self.load.path], float)
        for start, run in zip(points, np.diff(points, axis=0), strict=False):
            if not (length := float(np.linalg.norm(run))):
                message = "two points in a row are the same; remove one."
                raise ModelError(Problem((*self.path, "path"), message))
            ahead = float(np.degrees(np.arctan2(run[1], run[0])))
            heading = ahead if self.load.heading is None else self.load.heading
            legs.append((start, run / length, length, heading))
        return legs

    @cached_property
    def _area(self) -> Floats:
        """(2, 2): the limits in x and in y of the wheels in a search."""
        edges, lines = drawn_edges(self.meshed.level.slabs), self.meshed.deck.coordinates
        area = np.array([np.sort(np.r_[edges[a], lines[a]])[[0, -1]] for a in (0, 1)])
        if self.load.corners is None:
            return area
        within = self.frame.plan.grid.rectangle(self.load.corners, (*self.path, "corners"))
        return np.clip(within, area[:, :1], area[:, 1:])

    def _origins(self, heading: float) -> tuple[Floats, Floats]:
        """The lowest and the highest x and y of the origin in a search."""
        wheels = turned(self.wheels, heading)
        return self._area[:, 0] - wheels.min(axis=0), self._area[:, 1] - wheels.max(axis=0)

    def around(self, places: Iterable[tuple[XY, float]], shifts: Floats) -> Positions:
        """The allowed positions at some shifts from each origin and heading."""
        found, slack = [], _NUDGE * self.meshed.deck.slack
        for at, heading in places:
            if self.load.search:
                square = np.column_stack([shifts.repeat(len(shifts)), np.tile(shifts, len(shifts))])
                origins = np.clip(np.add(at, square), *self._origins(heading))
                found.append(Positions(origins, np.full(len(origins), heading)))
            for start, way, length, own in () if self.load.search else self._legs:
                along = float(np.clip(np.subtract(at, start) @ way, 0, length))
                if np.linalg.norm(start + along * way - at) <= slack:
                    origins = start + np.outer(np.clip(along + shifts, 0, length), way)
                    found.append(Positions(origins, np.full(len(origins), own)))
        return self._kept(found)

    def _driven(self, lines: list[Floats]) -> Positions:
        legs, count = [], 0
        for start, way, length, heading in self._legs:
            wheels = start + turned(self.wheels, heading)
            marks = [
                np.subtract.outer(lines[axis], np.unique(wheels[:, axis])).ravel() / way[axis]
                for axis in np.flatnonzero(np.abs(way) > 1e-9)
            ]
            stops = self._stops(0.0, length, np.concatenate(marks))
            self._require_few(count := count + len(stops))
            legs.append(Positions(start + np.outer(stops, way), np.full(len(stops), heading)))
        return self._kept(legs)

    def _searched(self, lines: list[Floats]) -> Positions:
        load, slack = self.load, self.meshed.deck.slack
        found, seen, count = [], set(), 0
        x, y = self.frame.plan.directions[0]
        quarters = (np.degrees(np.arctan2(y, x)) + 90.0 * np.arange(4)) % 360
        for heading in quarters.tolist() if load.heading is None else (load.heading,):
            wheels = turned(self.wheels, heading)
            shape = np.column_stack([((wheels - wheels.min(axis=0)) / slack).round(), self.forces])
            low, high = self._origins(heading)
            if (key := tuple(sorted(map(tuple, shape)))) in seen or (low > high + slack).any():
                continue
            seen.add(key)
            xs, ys = (
                self._stops(low[a], high[a], np.subtract.outer(lines[a], np.unique(wheels[:, a])))
                for a in (0, 1)
            )
            self._require_few(count := count + len(xs) * len(ys))
            origin = np.column_stack([xs.repeat(len(ys)), np.tile(ys, len(xs))])
            found.append(Positions(origin, np.full(len(origin), heading)))
        return self._kept(found)

    def _kept(self, several: list[Positions]) -> Positions:
        """Those with a wheel on the floor or, in a search, with all of them."""
        fewest = len(self.forces) if self.load.search else 1
        origins, headings = [np.empty((0, 2))], [np.empty(0)]
        for positions in several:
            for start in range(0, len(positions), self.batch):
                some = positions[start : start + self.batch]
                there = on_floor(self.meshed.deck, self.points(some)).reshape(len(some), -1)
                kept = there.sum(axis=1) >= fewest
                origins.append(some.origin[kept])
                headings.append(some.heading[kept])
        return Positions(np.concatenate(origins), np.concatenate(headings))


def _problems(load: VehicleLoad, path: Path) -> list[Problem]:
    ways = [load.at is not None, bool(load.path), load.search]
    rules = (
        (sum(ways) != 1, (), "give just one of `at`, `path` and `search = true`."),
        (len(load.path) == 1, ("path",), "a path needs two points or more; add one."),
        (
            load.corners and not load.search,
            ("corners",),
            "`corners` applies only with `search = true`; remove it.",
        ),
        (load.step and ways[0], ("step",), "a vehicle `at` a point does not move; remove this."),
        (
            load.rows * load.per_row > 1 and load.stall is None,
            (),
            "parked vehicles need `stall = [length, width]`; add it.",
        ),
        (
            load.rows * load.per_row == 1 and load.stall is not None,
            ("stall",),
            "say how many stalls there are, with `rows` and `per_row`.",
        ),
    )
    return [Problem((*path, *key), message) for broken, key, message in rules if broken]
