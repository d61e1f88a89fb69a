"""A two-way floor as the hand methods see it: a grid of supports, its beams and its loads."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise, product
from typing import TypeVar

import numpy as np
import shapely

from grillage.floor.plan.places import Interval, Rectangle, overlap
from grillage.floor.plan.records import BeamRun, ColumnRun, Plan, Run
from grillage.floor.plan.webs import unit_weight
from grillage.floor.planar import extent_of
from grillage.hand import aci
from grillage.studies.compare import scope, zones
from grillage.studies.compare.gravity import box, gravity_on
from grillage.studies.compare.study import (
    assume,
    beam_factors,
    plan_area,
    point_at,
    require_uniform,
    rib_section,
    uniform_extent,
)

RunT = TypeVar("RunT", bound=Run)


class Panels:
    """`lines[axis]` are the coordinates along an axis where supports stand.

    A member along `axis` lies on a `line` of the other axis, and crosses those of an `index`.
    """

    def __init__(self, plan: Plan, number: int, factors: dict[str, float]) -> None:
        self.plan, self.number, self.level = plan, number, plan.levels[number - 1]
        self.slab, self.extent, self.is_uniform = uniform_extent(plan, number)
        self.factors, self.reach = factors, plan.tolerance
        self.gravity = gravity_on(plan, number, self.extent, factors)
        self.solids = zones.solids_on(self.level, self.extent)
        self.lines = []
        for axis in (0, 1):
            held = [column.point[axis] for column in self.level.columns]
            rests = (*self.level.walls, *self.level.bearings)
            held += [run.segment.at for run in rests if run.segment.axis != axis]
            near = [at for at in held if overlap((at, at), self.extent[axis]) >= -self.reach]
            places = np.unique(near)
            self.lines.append(places[np.diff(places, prepend=-np.inf) > self.reach])
        assume(min(map(len, self.lines)) > 1, "the slab does not span both ways between supports")

    def name(self, axis: int, index: int) -> str:
        return self.plan.grid.describe_line(axis, float(self.lines[axis][index]))

    def names(self, axis: int, span: int) -> tuple[str, str]:
        return self.name(axis, span), self.name(axis, span + 1)

    def frame_line(self, axis: int) -> int:
        """The inner line along an axis nearest the middle, and clear of openings if any is."""
        lines = self.lines[1 - axis]

        def rank(line: int) -> tuple[bool, float]:
            beside = (lines[line - 1], lines[line + 1])
            cut = any(overlap(hole.extent[1 - axis], beside) > 0 for hole in self.level.openings)
            return cut, abs(2 * line + 1 - len(lines))

        return min(range(1, len(lines) - 1), key=rank, default=0)

    def frame_width(self, axis: int) -> Interval:
        return self._around(1 - axis, self.frame_line(axis))

    def column_strip(self, axis: int, span: int) -> Interval:
        line, l1 = self.frame_line(axis), float(np.diff(self.lines[axis])[span])
        before, at, after = self.lines[1 - axis][line - 1 : line + 2].tolist()
        return at - aci.column_strip_width(l1, at - before), at + aci.column_strip_width(
            l1, after - at
        )

    def _around(self, axis: int, index: int) -> Interval:
        lines, (low, high) = self.lines[axis], self.extent[axis]
        edges = [low, *((lines[:-1] + lines[1:]) / 2).tolist(), high]
        return edges[index], edges[index + 1]

    def tributary(self, i: int, j: int) -> Rectangle:
        """Half-way to the next support each way, which may be the near end of a wall."""
        sides = []
        for axis, index, line in ((0, i, j), (1, j, i)):
            (low, high), at = self._around(axis, index), float(self.lines[axis][index])
            for wall in self._on_line(self.level.walls, axis, line):
                if wall.segment.start > at:
                    high = min(high, (at + wall.segment.start) / 2)
                elif wall.segment.end < at:
                    low = max(low, (at + wall.segment.end) / 2)
            sides.append((low, high))
        return sides[0], sides[1]

    def column(self, axis: int, index: int, line: int) -> ColumnRun | None:
        point = point_at(axis, self.lines[axis][index], self.lines[1 - axis][line])
        near = (
            p for p in self.level.columns if np.abs(np.subtract(p.point, point)).max() <= self.reach
        )
        return next(near, None)

    def runs_at(self, runs: Iterable[RunT], axis: int, index: int, line: int) -> list[RunT]:
        """Those that pass through a crossing."""
        point = point_at(axis, self.lines[axis][index], self.lines[1 - axis][line])
        return [
            run
            for run in runs
            if abs(run.segment.at - point[1 - run.segment.axis]) <= self.reach
            and run.segment.start - self.reach
            <= point[run.segment.axis]
            <= run.segment.end + self.reach
        ]

    def _on_line(self, runs: Iterable[RunT], axis: int, line: int) -> list[RunT]:
        at = self.lines[1 - axis][line]
        return [r for r in runs if r.segment.axis == axis and abs(r.segment.at - at) <= self.reach]

    def _shared(self, run: Run, span: int) -> float:
        """The part of a span that a run covers."""
        start, end = self.lines[run.segment.axis][span : span + 2].tolist()
        return float(overlap((run.segment.start, run.segment.end), (start, end)) / (end - start))

    def _along(self, runs: Iterable[RunT], axis: int, line: int, span: int) -> RunT | None:
        return next(
            (r for r in self._on_line(runs, axis, line) if self._shared(r, span) > 0.9), None
        )

    def beam(self, axis: int, line: int, span: int) -> BeamRun | None:
        """A wall takes the place of a beam on its line."""
        walls = self._on_line(self.level.walls, axis, line)
        if any(self._shared(wall, span) > 0.01 for wall in walls):
            return None
        return self._along(self.level.beams, axis, line, span)

    def faces(self, axis: int, span: int) -> Interval:
        """Of the columns at the ends of a span of the frame's line."""
        start, end = self.lines[axis][span : span + 2].tolist()
        first, last = (
            self.column(axis, index, self.frame_line(axis)) for index in (span, span + 1)
        )
        return first.extent[axis][1] if first else start, last.extent[axis][0] if last else end

    def _members(self) -> list[tuple[int, int, int]]:
        return [
            (axis, line, span)
            for axis in (0, 1)
            for line in range(len(self.lines[1 - axis]))
            for span in range(len(self.lines[axis]) - 1)
        ]

    def end_span_kind(self) -> aci.SpanKind:
        beams: dict[bool, set[bool]] = {True: set(), False: set()}
        for axis, line, span in self._members():
            at_edge = line in (0, len(self.lines[1 - axis]) - 1)
            beams[at_edge].add(self.beam(axis, line, span) is not None)
        edge, inner = beams[True], beams[False]
        assume(
            len(edge) == len(inner) == 1 and max(edge) >= max(inner), "only some lines have beams"
        )
        return "beams" if True in inner else "edge beam" if True in edge else "flat"

    def _slab_EI(self, axis: int) -> float:
        """Per width."""
        if self.slab.ribs:
            return rib_section(self.plan, self.slab, axis)[1] / self.slab.spacing(axis)
        bending = self.plan.floor.analysis.factors.slabs.bending * self.slab.factors.bending
        return self.slab.material.modulus * self.slab.thickness**3 / 12 * bending

    def _section(self, beam: BeamRun, at_edge: bool) -> aci.BeamSection:
        t, h = self.slab.thickness, beam.properties.depth
        is_rectangle = beam.section.shape == "rectangle" and h >= t
        assume(is_rectangle, f"beam {beam.name} is not a rectangle at least as deep as the slab")
        return aci.beam_section(b=beam.width, h=h, t=t, flanges=1 if at_edge else 2)

    def alpha(self, axis: int, line: int, span: int) -> float:
        beam = self.beam(axis, line, span)
        if beam is None:
            return 0.0
        section = self._section(beam, line in (0, len(self.lines[1 - axis]) - 1))
        slab = self._slab_EI(axis) * float(np.ptp(self._around(1 - axis, line)))
        return section.alpha(slab, beam.material.modulus * beam_factors(self.plan, beam).bending)

    def beta_t(self, axis: int) -> float:
        """At the frame's first support. With no edge beam, slab as wide as the column is one."""
        line, t = self.frame_line(axis), self.slab.thickness
        slab = self._slab_EI(axis) * float(np.ptp(self.frame_width(axis)))
        if beam := self.beam(1 - axis, 0, line):
            torsion = beam_factors(self.plan, beam).torsion
            return self._section(beam, True).beta_t(slab, beam.material.modulus) * torsion
        column = self.column(axis, 0, line)
        assert column is not None
        section = aci.beam_section(b=float(np.ptp(column.extent[axis])), h=t, t=t, flanges=1)
        return section.beta_t(slab, self.slab.material.modulus)

    @cached_property
    def _own_weight(self) -> float:
        """Of the concrete, per area."""
        weight = self.slab.thickness * unit_weight(self.slab.material)
        if self.slab.ribs:
            web, (x, y) = rib_section(self.plan, self.slab, 0)[0], map(self.slab.spacing, (0, 1))
            weight += (web.weight - weight * web.width) * (x + y - web.width) / (x * y)
        return weight

    @property
    def _infill(self) -> float:
        return self.slab.ribs.infill if self.slab.ribs else 0.0

    def _of_zones(self, area: Rectangle) -> float:
        """What they weigh within an area beyond the slab that they replace, per area of all."""
        beams = shapely.union_all([beam.footprint for beam in self.level.beams])
        within, slab = box(area) - beams, self._own_weight + self._infill
        extra = sum((each.weight - slab) * (each.polygon & within).area for each in self.solids)
        return float(extra / plan_area(area))

    def q_over(self, area: Rectangle) -> float:
        """As `q`, with the weight of the zones that lie within an area spread over that alone."""
        if not (factor := self.gravity.self_weight):
            return self.q
        return self.q + factor * (self._of_zones(area) - self._of_zones(self.extent))

    def pressure(self, factors: dict[str, float]) -> float:
        """Of the loads that cover the whole slab, with the zones' weight spread evenly."""
        gravity = gravity_on(self.plan, self.number, self.extent, factors)
        spread = sum(
            load.intensity for load in gravity.spreads if not any(map(load.is_thin, (0, 1)))
        )
        if not gravity.self_weight:
            return spread
        weight = self._own_weight + self._infill + self._of_zones(self.extent)
        return spread + gravity.self_weight * weight

    @cached_property
    def q(self) -> float:
        return self.pressure(self.factors)

    def line_load(self, axis: int, line: int, span: int) -> float:
        """Per length of a span: the line loads along it, and its beam's weight beyond the slab."""
        start, end = self.lines[axis][span : span + 2].tolist()
        total = sum(
            load.intensity * max(overlap(load.area[axis], (start, end)), 0) / (end - start)
            for load in self.gravity.spreads
            if load.is_thin(1 - axis)
            and abs(load.area[1 - axis][0] - self.lines[1 - axis][line]) <= self.reach
        )
        beam = self._along(self.level.beams, axis, line, span)
        if beam and self.gravity.self_weight:
            in_slab = max(overlap(beam.faces, self.extent[1 - axis]), 0) * self._own_weight
            weight = beam.properties.gross_area * unit_weight(beam.material)
            total += self.gravity.self_weight * max(weight - in_slab, 0)
        return float(total)

    def along_lines(self, i: int, j: int) -> float:
        """What the beams and line loads within its tributary area bring to a crossing."""
        area = self.tributary(i, j)
        return sum(
            self.line_load(axis, line, span) * max(overlap(stretch, area[axis]), 0)
            for axis, line in ((0, j), (1, i))
            for span, stretch in enumerate(pairwise(self.lines[axis].tolist()))
        )

    @property
    def overhangs(self) -> bool:
        ends = np.array([lines[[0, -1]] for lines in self.lines])
        least = min(np.diff(lines).min() for lines in self.lines)
        return bool(np.abs(ends - self.extent).max() > 0.05 * least)

    def require_regular(self) -> None:
        """A support at every crossing, and loads that are uniform or lie along whole spans."""
        require_uniform(self.level, self.is_uniform, "slab")
        scope.require_nothing_transferred(self.plan, self.level)
        scope.require_firm_supports(self.plan, self.level)
        for solid in self.solids:
            assume(
                self._is_head(solid), f"{solid.entry} is not a head or a drop panel around a column"
            )
        for i, j in product(*(range(len(lines)) for lines in self.lines)):
            rests = self.runs_at((*self.level.walls, *self.level.bearings), 0, i, j)
            crossing = f"{self.name(0, i)}/{self.name(1, j)}"
            assume(self.column(0, i, j) or rests, f"nothing supports grid intersection {crossing}")
        for beam in self.level.beams:
            off = np.abs(self.lines[1 - beam.segment.axis] - beam.segment.at).min()
            assume(off <= self.reach, f"beam {beam.name} lies off the column lines")
        for entry in self.gravity.irregular:
            assume(False, f"{entry} is not uniform")
        for load in self.gravity.spreads:
            everywhere = all(load.covers(a, self.extent[a], self.reach) for a in (0, 1))
            on_lines = all(
                np.abs(self.lines[axis] - end).min() <= self.reach
                for axis in (0, 1)
                for end in load.area[axis]
            )
            is_line = load.is_thin(0) != load.is_thin(1)
            assume(everywhere or (is_line and on_lines), f"{load.entry} is not uniform")

    def _is_head(self, solid: zones.Solid) -> bool:
        """Whether it lies round a column, and stops short of the middle of every span."""
        extent = extent_of(solid.polygon)
        for lines, (low, high) in zip(self.lines, extent, strict=True):
            spans = zones.REACH * np.r_[np.inf, np.diff(lines), np.inf]
            if not ((lines - spans[:-1] <= low) & (high <= lines + spans[1:])).any():
                return False
        return any(solid.polygon.intersects(column.footprint) for column in self.level.columns)

    def require_heads_alike(self) -> None:
        """A column with no head would shed its moment to those that have one."""
        inner = product(*(range(1, len(lines) - 1) for lines in self.lines))
        columns = [column for i, j in inner if (column := self.column(0, i, j))]
        headed = {any(s.polygon.intersects(c.footprint) for s in self.solids) for c in columns}
        assume(len(headed) < 2, "only some of the inner columns have a head or a drop")

    def require_two_way(self) -> None:
        x, y = (np.diff(lines) for lines in self.lines)
        aspect = max(x.max() / y.min(), y.max() / x.min())
        assume(aspect <= 2 + 1e-9, "a panel is more than twice as long as wide")

    def require_four_sided(self) -> None:
        held = all(self._along(self.level.runs, *member) for member in self._members())
        assume(held, "not every panel has a beam or a wall on each side")

    def is_solid(self, area: Rectangle) -> bool:
        return not any((hole.drawn & box(area)).area for hole in self.level.openings)
