"""One level painted on the mesh lines: which cells are slab, and which edges carry a member.

Arrays over edges come in pairs, one for each axis, and are indexed [interval along, line across].
`oriented` gives the same view of an array over cells or crossings.
"""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, Problem
from grillage.floor.lines import MeshLines
from grillage.floor.places import XY, Rectangle, Segment
from grillage.floor.plan import Level, Plan, Run, Slab
from grillage.floor.webs import NO_WEB, Web, beam_web, rib_web, wall_web

Array = TypeVar("Array", bound=NDArray[Any])


def oriented(array: Array, axis: int) -> Array:
    """A view of an [x, y] array as [along, across]."""
    return array.T if axis else array


def beside(cells: Ints, axis: int) -> tuple[Ints, Ints]:
    """For each edge along an axis, the cell on its low side and on its high side, or -1."""
    padded = np.pad(oriented(cells, axis), ((0, 0), (1, 1)), constant_values=-1)
    return padded[:, :-1], padded[:, 1:]


def at_crossings(edges: Array, fill: float = 0) -> tuple[Array, Array]:
    """For each crossing, the edge before it and the edge after it along the same line."""
    padded: Any = np.pad(edges, ((1, 1), (0, 0)), constant_values=fill)
    return padded[:-1], padded[1:]


@dataclass(frozen=True)
class Layout:
    """Indices are -1 where there is nothing; `webs[-1]` is a web of no size."""

    lines: tuple[MeshLines, MeshLines]
    panel: Ints
    """The slab of each cell before openings are cut."""
    slab: Ints
    webs: tuple[Web, ...]
    web: tuple[Ints, ...]
    bearing: tuple[Ints, ...]
    active: tuple[Bools, ...]
    """Edges that carry a web or a strip of slab."""
    forced: Bools
    """Crossings that need a node even if no two members meet there."""

    def of_webs(self, name: str) -> Floats:
        return np.array([getattr(web, name) for web in self.webs], dtype=float)

    def crossing(self, point: XY) -> tuple[int, int]:
        return self.lines[0].index(point[0]), self.lines[1].index(point[1])


def lay_out(plan: Plan, level: Level, lines: tuple[MeshLines, MeshLines]) -> Layout:
    return _Painter(plan, level, lines).layout()


class _Painter:
    def __init__(self, plan: Plan, level: Level, lines: tuple[MeshLines, MeshLines]) -> None:
        self.plan, self.level, self.lines = plan, level, lines
        self.factors = plan.floor.analysis.factors
        nx, ny = (len(line.coordinates) - 1 for line in lines)
        self.panel = np.full((nx, ny), -1)
        for index, slab in enumerate(level.slabs):
            self.panel[self._cells(slab.meshed)] = index
        self.slab = self.panel.copy()
        for opening in level.openings:
            self.slab[self._cells(opening.meshed)] = -1
        if not (self.slab >= 0).any():
            message = f"level {level.number} has no slab left; check the corners and the units."
            raise ModelError(Problem(("panels",), message))
        self.sides = [beside(self.slab, axis) for axis in (0, 1)]
        self.webs: list[Web] = []
        self.web = [np.full(low.shape, -1) for low, _ in self.sides]
        self.bearing = [edges.copy() for edges in self.web]
        self.within_web = [np.zeros(edges.shape, dtype=bool) for edges in self.web]
        self.forced = np.zeros((nx + 1, ny + 1), dtype=bool)

    def layout(self) -> Layout:
        level = self.level
        self._beams_and_walls()
        for index, bearing in enumerate(level.bearings):
            axis, (span, line) = bearing.segment.axis, self._edges(bearing.segment)
            self._refuse_overlap(bearing, self.bearing[axis][span, line], level.bearings)
            self.bearing[axis][span, line] = index
            oriented(self.forced, axis)[[span.start, span.stop], line] = True
            if self.plan.classical:
                oriented(self.forced, axis)[span, line] = True
        # Where panels meet along a rib, the last one painted, the stouter, stays.
        for slab in sorted(
            (slab for slab in level.slabs if slab.ribs),
            key=lambda slab: (slab.ribs.h, slab.ribs.b, slab.thickness) if slab.ribs else (),
        ):
            for axis in (0, 1):
                self._ribs(slab, axis)
        active = [self._active(axis) for axis in (0, 1)]
        for points in level.joints.values():
            for x, y in points:
                self.forced[self.lines[0].index(x), self.lines[1].index(y)] = True
        self._tie_in(active)
        return Layout(
            self.lines,
            self.panel,
            self.slab,
            (*self.webs, NO_WEB),
            tuple(self.web),
            tuple(self.bearing),
            tuple(active),
            self.forced,
        )

    def _cells(self, area: Rectangle) -> tuple[slice, slice]:
        return self.lines[0].span(area[0]), self.lines[1].span(area[1])

    def _edges(self, segment: Segment) -> tuple[slice, int]:
        along, across = self.lines[segment.axis], self.lines[1 - segment.axis]
        return along.span((segment.start, segment.end)), across.index(segment.at)

    def _add(self, web: Web, axis: int, at: float, line: int) -> int:
        offset = 0.0 if self.plan.classical else at - self.lines[1 - axis].coordinates[line]
        self.webs.append(replace(web, offset=float(offset)))
        return len(self.webs) - 1

    def _refuse_overlap(self, run: Run, taken: Ints, others: tuple[Run, ...]) -> None:
        if (taken >= 0).any():
            other = Problem(others[int(taken.max())].path, "")
            message = f"{other} runs along {run.name} too; use `between` to part them."
            raise ModelError(Problem(run.path, message))

    def _beams_and_walls(self) -> None:
        """A wall takes the place of a beam on the same line."""
        level = self.level
        beams = [beam_web(beam, level.node_depth, self.factors) for beam in level.beams]
        walls = [wall_web(w, level.height, level.node_depth, self.factors) for w in level.walls]
        for runs, webs in ((level.beams, beams), (level.walls, walls)):
            first = len(self.webs)
            for run, web in zip(runs, webs, strict=True):
                axis, (span, line) = run.segment.axis, self._edges(run.segment)
                self._refuse_overlap(run, self.web[axis][span, line] - first, runs)
                self.web[axis][span, line] = self._add(web, axis, run.segment.at + run.offset, line)
                across = self.lines[1 - axis].coordinates
                inside = (across >= run.faces[0]) & (across <= run.faces[1])
                self.within_web[axis][span, inside] = True
        for wall in level.walls:
            span, line = self._edges(wall.segment)
            oriented(self.forced, wall.segment.axis)[span, line] = True

    def _ribs(self, slab: Slab, axis: int) -> None:
        if not slab.rib_lines[axis]:
            return
        span = self.lines[axis].span(slab.meshed[axis])
        inner, outer = (rib_web(slab, axis, edge, self.factors) for edge in (False, True))
        low, high = self.sides[axis]
        panel_low, panel_high = beside(self.panel, axis)
        free = np.zeros(len(low), dtype=bool)
        runs = [run for run in (*self.level.beams, *self.level.walls) if run.segment.axis == axis]
        faces = np.array([run.faces for run in runs]).reshape(-1, 2)
        for at in slab.rib_lines[axis]:
            line = self.lines[1 - axis].index(at)
            free[span] = np.maximum(low[span, line], high[span, line]) >= 0
            half = inner.width / 2 * (1 - 1e-9)
            for index in np.flatnonzero((faces[:, 0] < at + half) & (faces[:, 1] > at - half)):
                free[self._edges(runs[index].segment)[0]] = False
            taken = self.web[axis][:, line]
            free &= (taken < 0) | (taken >= len(self.level.beams) + len(self.level.walls))
            at_edge = np.minimum(panel_low[:, line], panel_high[:, line]) < 0
            for web, where in ((inner, free & ~at_edge), (outer, free & at_edge)):
                if where.any():
                    self.web[axis][where, line] = self._add(web, axis, at, line)

    def _active(self, axis: int) -> Bools:
        low, high = self.sides[axis]
        slabs = self.level.slabs
        strips = np.array([not slab.has_ribs_along(axis) for slab in slabs] + [False])
        border = (low != high) | ((self.bearing[axis] >= 0) & (low >= 0))
        if self.plan.classical:
            return np.asarray((self.web[axis] >= 0) | (border & ~strips[low] & ~strips[high]))
        return np.asarray((self.web[axis] >= 0) | border | (strips[low] & ~self.within_web[axis]))

    def _tie_in(self, active: list[Bools]) -> None:
        """Run strips to the ribs from a column or an opening's corner in a waffle's coffer."""
        points = [point for points in self.level.joints.values() for point in points]
        for opening in self.level.openings:
            points += [(x, y) for x in opening.meshed[0] for y in opening.meshed[1]]
        waffle = np.array([s.ribs is not None and s.one_way_axis < 0 for s in self.level.slabs])
        in_waffle = np.r_[waffle, False][self.slab]
        for axis in (0, 1):
            low, high = beside(in_waffle - 1, axis)
            met = np.maximum(*at_crossings(self.web[1 - axis], -1)).T >= 0
            met_along = np.maximum(*at_crossings(self.web[axis], -1)) >= 0
            for point in points:
                here = self.lines[axis].index(point[axis])
                line = self.lines[1 - axis].index(point[1 - axis])
                if met[here, line] or met_along[here, line]:
                    continue
                stops = np.r_[0, np.flatnonzero(met[:, line]), len(met) - 1]
                span = slice(stops[stops <= here].max(), stops[stops >= here].min())
                active[axis][span, line] |= np.maximum(low, high)[span, line] >= 0
