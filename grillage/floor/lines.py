"""The mesh lines that all levels share. Every node lies where two of them cross."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from grillage import limits
from grillage.arrays import Floats, Ints, ranges
from grillage.floor.places import Interval, Rectangle, overlap
from grillage.floor.plan import BeamRun, Level, Plan, Slab
from grillage.floor.ribs import bay_edges

# When lines merge, the first of these keeps its place: a support must not move.
_SUPPORT, _BEAM, _EDGE, _RIB, _GRID = range(5)
_SOLID_DIVISIONS = 16
_LEAST_RIB_DIVISIONS = 8


@dataclass(frozen=True)
class MeshLines:
    """Coordinates along one axis, and the line that each drawn coordinate became."""

    coordinates: Floats
    drawn: Floats
    line_of_drawn: Ints

    def index(self, value: float) -> int:
        """The line of a coordinate that stands in the plan."""
        return int(self.line_of_drawn[np.searchsorted(self.drawn, value)])

    def span(self, extent: Interval) -> slice:
        """The intervals between two coordinates that stand in the plan."""
        return slice(self.index(extent[0]), self.index(extent[1]))


def mesh_lines(plan: Plan) -> tuple[MeshLines, MeshLines]:
    merged = [_merge(plan, axis) for axis in (0, 1)]
    gaps = [_Gaps(plan, lines, axis) for axis, lines in enumerate(merged)]
    crossings = np.prod([len(gap.inner) + 1 + gap.inner.sum() for gap in gaps])
    limits.require(
        "freedoms",
        int(6 * crossings * len(plan.levels)),
        ("panels",),
        "check the ribs' spacing, the grid's unit and analysis.refinement",
    )
    return gaps[0].filled(), gaps[1].filled()


def _drawn(level: Level, axis: int) -> Iterator[tuple[float, int]]:
    for area in (*level.slabs, *level.openings):
        yield from ((edge, _EDGE) for edge in area.meshed[axis])
    for slab in level.slabs:
        yield from ((at, _RIB) for at in slab.rib_lines[1 - axis])
    for run in level.runs:
        if run.segment.axis == axis:
            yield from ((run.segment.start, _EDGE), (run.segment.end, _EDGE))
        else:
            yield run.segment.at, _BEAM if isinstance(run, BeamRun) else _SUPPORT
    for points in level.joints.values():
        yield from ((point[axis], _EDGE) for point in points)


def _merge(plan: Plan, axis: int) -> MeshLines:
    """One line for each cluster of drawn coordinates, so that no sliver is left."""
    ranks = dict.fromkeys(plan.grid.coordinates[axis].tolist(), _GRID)
    for level in plan.levels:
        for value, rank in _drawn(level, axis):
            ranks[value] = min(rank, ranks.get(value, rank))
    values = np.array(sorted(ranks))
    order = np.array([ranks[value] for value in values.tolist()])
    starts = np.r_[True, np.diff(values) > plan.tolerance * (1 + 1e-9)]
    cluster, first = np.cumsum(starts) - 1, np.flatnonzero(starts)
    leads = order == np.minimum.reduceat(order, first)[cluster]
    low = np.minimum.reduceat(np.where(leads, values, np.inf), first)
    high = np.maximum.reduceat(np.where(leads, values, -np.inf), first)
    return MeshLines((low + high) / 2, values, cluster)


def _fields(slab: Slab, level: Level, plan: Plan) -> Iterator[Rectangle]:
    """A panel cut by the grid lines, and by the beams and supports that cross it."""
    cuts = []
    for axis in (0, 1):
        low, high = slab.meshed[axis]
        crossing = {
            run.segment.at
            for run in level.runs
            if run.segment.axis != axis
            and low < run.segment.at < high
            and overlap((run.segment.start, run.segment.end), slab.meshed[1 - axis]) > 0
        }
        edges = bay_edges((low, high), plan.grid, axis, plan.tolerance)
        cuts.append(list(pairwise(sorted(crossing.union(edges)))))
    return product(*cuts)  # type: ignore[return-value]


def _strip_width(slab: Slab, field: Rectangle, axis: int) -> float:
    """How wide the slab strips across `axis` may be; infinite where ribs take their place."""
    length, other = (field[a][1] - field[a][0] for a in (axis, 1 - axis))
    if slab.ribs is None:
        span = max(min(length, other), length / 4)
        return max(span / _SOLID_DIVISIONS, slab.thickness / 2)
    if slab.one_way_axis == axis:
        return min(slab.ribs.spacing, max(length / _LEAST_RIB_DIVISIONS, slab.ribs.spacing / 2))
    return np.inf


class _Gaps:
    """The gaps between merged lines, and the slab strips that fill them.

    A beam takes no slab with it: the first strip beside it does, so no strip hands its load
    straight to a column. That strip lies one slab thickness from the beam's face on any mesh.
    Nearer than that, thin-plate theory gives forces without bound in the corner of two beams.
    """

    def __init__(self, plan: Plan, lines: MeshLines, axis: int) -> None:
        self.lines = lines
        at = lines.coordinates
        width, thickness = np.full(len(at) - 1, np.inf), np.zeros(len(at) - 1)
        start, end = at[:-1].copy(), at[1:].copy()
        webbed = np.zeros(len(at), dtype=bool)
        for level in () if plan.classical else plan.levels:
            for slab in level.slabs:
                for field in _fields(slab, level, plan):
                    span = lines.span(field[axis])
                    width[span] = np.minimum(width[span], _strip_width(slab, field, axis))
                    thickness[span] = np.maximum(thickness[span], slab.thickness)
            for line, (low, high) in _webs_across(level, axis):
                index = lines.index(line)
                webbed[index] = True
                end[:index] = np.minimum(end[:index], low)
                start[index:] = np.maximum(start[index:], high)
        clear = np.maximum(end - start, 0)
        ends = np.column_stack([webbed[:-1], webbed[1:]])
        has_room = np.isfinite(width) & (clear > 1.5 * thickness * ends.sum(axis=1))
        self.beside_web = ends & has_room[:, None]
        self.start = start + thickness * self.beside_web[:, 0]
        self.length = clear - thickness * self.beside_web.sum(axis=1)
        steps = np.ceil(self.length * plan.floor.analysis.refinement / width - 1e-6).clip(1, 1e12)
        steps[ends.any(axis=1) & ~has_room] = 1
        # An even count puts a strip at midspan.
        self.steps = steps + (steps > 4) * (steps % 2)
        self.inner = self.steps - 1 + self.beside_web.sum(axis=1)

    def filled(self) -> MeshLines:
        steps, inner = self.steps.astype(np.intp), self.inner.astype(np.intp)
        gap, step = ranges(1 - self.beside_web[:, 0], steps + self.beside_web[:, 1])
        strips = self.start[gap] + self.length[gap] * step / steps[gap]
        merged = self.lines
        moved = np.arange(len(inner) + 1) + np.r_[0, np.cumsum(inner)]
        coordinates = np.sort(np.r_[merged.coordinates, strips])
        return MeshLines(coordinates, merged.drawn, moved[merged.line_of_drawn])


def _webs_across(level: Level, axis: int) -> Iterator[tuple[float, Interval]]:
    """The line and faces of each beam, wall and cross rib that crosses `axis`."""
    for run in (*level.beams, *level.walls):
        if run.segment.axis != axis:
            yield run.segment.at, run.faces
    for slab in level.slabs:
        if slab.ribs and slab.ribs.cross and slab.one_way_axis == axis:
            half = (slab.ribs.cross.b or slab.ribs.b) / 2
            yield from ((at, (at - half, at + half)) for at in slab.rib_lines[1 - axis])
