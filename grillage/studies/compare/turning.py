"""A plan that is square, but not to x and y, turned so that it is."""

from collections.abc import Callable, Container
from contextlib import suppress
from math import atan2, degrees, floor, log10
from typing import Any

import numpy as np
from msgspec.structs import replace

from grillage.errors import ModelError
from grillage.floor.model import (
    Arc,
    AreaLoad,
    Beam,
    Column,
    Floor,
    FloorPointLoad,
    LateralLoad,
    LineLoad,
    Panel,
    Place,
    TorqueLoad,
    Wall,
    Zone,
)
from grillage.floor.plan.places import XY, figure
from grillage.floor.plan.records import Plan
from grillage.floor.plan.resolve import resolve
from grillage.floor.planar import axes_along
from grillage.floor.vehicles import VehicleLoad
from grillage.studies.compare.scope import require_square
from grillage.studies.compare.study import Broken, assume

# Coordinates that differ by less than this share of the tolerance do so by their rounding alone.
_ROUNDING = 0.1


def squared(plan: Plan, level: int, cases: Container[str]) -> "tuple[Plan, Turning | None]":
    """The plan, turned if that brings a level square to x and y, and how it was."""
    if _can_turn(plan, cases):
        turning = Turning(plan)
        with suppress(Broken, ModelError):
            turned = resolve(turning.floor(cases))
            require_square(turned.levels[level - 1])
            return turned, turning
    return plan, None


def _can_turn(plan: Plan, cases: Container[str]) -> bool:
    """Whether it is set out in another direction, with nothing that is bound to x and y."""
    given = plan.floor
    loads = [load for load in given.loads if load.case in cases]
    on_lines = (*given.beams, *given.walls, *given.bearings, *loads)
    places = [at for table in (given.columns, given.zones) for entry in table for at in entry.at]
    return not (
        plan.directions[0] == (1.0, 0.0)
        or any(isinstance(load, VehicleLoad | TorqueLoad) for load in loads)
        or any(getattr(entry, "on", ()) for entry in on_lines)
        or any(isinstance(at, str) and "/" not in at for at in places)
        or any(run.segment.axis >= 0 for level in plan.levels for run in level.runs)
    )


class Turning:
    """To the plan's main direction, about the first panel's least corner. See `squared`."""

    def __init__(self, plan: Plan) -> None:
        self.plan, (x, y) = plan, plan.directions[0]
        self.axes, self.angle = axes_along((x, y)), degrees(atan2(y, x))
        corners = np.array(plan.levels[0].slabs[0].drawn.exterior.coords)
        self.origin = corners[(corners @ self.axes.T).sum(axis=1).argmin()]

    @property
    def note(self) -> str:
        origin = self.plan.grid.describe_near(self.origin, self.plan.tolerance)
        angle = figure(round(self.angle, 2))
        return f"Here x and y are the plan's own axes, from {origin}, with x at {angle}°."

    def floor(self, cases: Container[str]) -> Floor:
        """The loads of other cases stay as they are, so that each keeps its number."""
        seen: list[XY] = []

        def noted(place: Place) -> XY:
            seen.append(self._turned(place))
            return seen[-1]

        self._moved(noted, cases)
        x, y = (self._tidied([point[axis] for point in seen]) for axis in (0, 1))
        return self._moved(lambda place: (x[(own := self._turned(place))[0]], y[own[1]]), cases)

    def _turned(self, place: Place) -> XY:
        x, y = (self.axes @ (self.plan.grid.point(place, ()) - self.origin)).tolist()
        return x, y

    def _tidied(self, coordinates: list[float]) -> dict[float, float]:
        slack = _ROUNDING * self.plan.tolerance
        places, digits = np.sort(coordinates), -floor(log10(slack))
        rows = np.split(places, np.flatnonzero(np.diff(places) > slack) + 1)
        return {
            at: round(float(np.median(row)), digits) + 0.0 for row in rows for at in row.tolist()
        }

    def _less(self, angle: float) -> float:
        """A direction that was found from rounded corners is not quite that of a given angle."""
        square = 90.0 * round((angle - self.angle) / 90)
        return square if abs(angle - self.angle - square) < 0.1 else angle - self.angle

    def _moved(self, move: Callable[[Place], XY], cases: Container[str]) -> Floor:
        given = self.plan.floor
        tables: dict[str, Any] = {
            name: [self._entry(each, move) for each in getattr(given, name)]
            for name in ("panels", "zones", "openings", "beams", "walls", "bearings", "columns")
        }
        loads = [self._load(load, move) if load.case in cases else load for load in given.loads]
        return replace(given, grid=replace(given.grid, x={}, y={}), loads=loads, **tables)

    def _load(self, load: Any, move: Callable[[Place], XY]) -> Any:
        if isinstance(load, FloorPointLoad):
            return replace(load, at=move(load.at))
        if isinstance(load, LateralLoad):
            # A force that was along the ribs must have no part across them.
            force = self.axes @ (load.fx, load.fy)
            fx, fy = np.where(np.abs(force) < 1e-3 * np.abs(force).max(), 0.0, force).tolist()
            return replace(load, fx=fx, fy=fy, at=load.at and move(load.at))
        return self._entry(load, move) if isinstance(load, AreaLoad | LineLoad) else load

    def _entry(self, entry: Any, move: Callable[[Place], XY]) -> Any:
        keys = ("from_", "to", "via")
        changes: dict[str, Any] = {
            key: move(place) for key in keys if (place := getattr(entry, key, None)) is not None
        }
        if outline := self._outline(entry):
            moved = (Arc(via=move(p.via)) if isinstance(p, Arc) else move(p) for p in outline)
            changes |= {"corners": None, "outline": tuple(moved)}
        if isinstance(entry, Column | Zone) and entry.at:
            changes["at"] = tuple(map(move, entry.at))
            changes["angle"] = self._angle_of(entry)
        if isinstance(entry, Panel) and (ribs := entry.ribs):
            turned = {"angle": self._less(ribs.angle or 0.0)}
            if not isinstance(ribs.along, str):
                turned = {"along": self._less(ribs.along)}
            changes["ribs"] = replace(ribs, through=ribs.through and move(ribs.through), **turned)
        if isinstance(entry, Beam | Wall) and "to" in changes:
            changes |= _by_coordinate(entry, changes["from_"], changes["to"])
        return replace(entry, **changes)

    def _angle_of(self, entry: Column | Zone) -> float | None:
        if entry.angle is not None:
            return self._less(entry.angle)
        point = self.plan.grid.point
        columns = {point(at, ()) for column in self.plan.floor.columns for at in column.at}
        follows = {point(at, ()) in columns for at in entry.at}
        assume(
            len(follows) == 1, "only some of the zones in one entry are rotated with their columns"
        )
        return None if True in follows else self._less(0.0)

    def _outline(self, entry: Any) -> tuple[Place | Arc, ...]:
        if getattr(entry, "corners", None):
            (x0, x1), (y0, y1) = self.plan.grid.rectangle(entry.corners, ())
            return (x0, y0), (x1, y0), (x1, y1), (x0, y1)
        return getattr(entry, "outline", None) or ()


def _by_coordinate(member: Beam | Wall, first: XY, last: XY) -> dict[str, Any]:
    """What was measured from a member's start, or to its left, once it runs along x or y."""
    if first[0] != last[0] and first[1] != last[1]:
        return {}
    axis = int(first[0] == last[0])
    forwards = 1 if last[axis] > first[axis] else -1
    if isinstance(member, Beam):
        return {"offset": member.offset * forwards * (1 - 2 * axis)}
    openings = (replace(each, at=first[axis] + forwards * each.at) for each in member.openings)
    return {"openings": tuple(openings)}
