"""Column strips and middle strips of solid slabs and waffles that stand on columns.

They follow the plan's main axes, between the lines of its supports. All is in the model's units.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import atan2, degrees
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.engine.analyses.solution import Solution
from grillage.errors import ModelError
from grillage.floor.loads.bays import spans_of
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.places import Interval
from grillage.floor.plan.records import Plan, Slab
from grillage.floor.planar import PARALLEL, axes_along, extent_of, lines_of, merged
from grillage.floor.solve import FloorResult
from grillage.reinforcement.basis import basis_of
from grillage.reinforcement.forces.lanes import Lanes

Section = Literal["start face", "start + d", "peak", "end - d", "end face"]

_STEPS = 20
_MOST_POINT_LOADS = 12
_AXES: tuple[Literal["x", "y"], ...] = "x", "y"


@dataclass(frozen=True)
class StripSection:
    """All that crosses a strip at one section, as in a cut: its least and its greatest."""

    level: int
    along: Literal["x", "y"]
    """Which of the plan's main axes the strip runs along."""
    angle: float
    """Of that axis, in degrees from +x."""
    span: str
    kind: Literal["column", "middle"]
    strip: str
    """A column strip is named by its line, and a middle strip by those beside it."""
    between: Interval
    """Its limits, along the other axis."""
    width: float
    """Of the floor within them, at this section."""
    section: Section
    """The peak is where this strip's sagging is greatest."""
    at: float
    My_min: float
    My_max: float
    Vz_min: float
    Vz_max: float


class StripForces(NamedTuple):
    rows: tuple[StripSection, ...]
    notes: tuple[str, ...]
    """Why a level has no strips, or what to allow for in them."""


class _Strip(NamedTuple):
    kind: Literal["column", "middle"]
    name: str
    between: Interval


class _Span(NamedTuple):
    name: str
    strips: list[_Strip]
    sections: list[tuple[Section, float, bool]]
    """Each with its place and its side. There are many to try for the peak."""


def strip_forces(result: FloorResult, combinations: Sequence[str]) -> StripForces:
    """The envelope over some cases or combinations. A floor of one-way ribs has no rows."""
    envelope, plan = result.envelope(combinations).envelope, result.frame.plan
    layouts: list[_Layout] = []
    notes: list[str] = []
    for meshed in result.frame.levels:
        both = [_Layout(result, meshed, axis) for axis in (0, 1)]
        if plan.classical or not both[0].stands_on_columns:
            continue
        if 2 * len(both[0].columns) < len(both[0].lines) * len(both[1].lines) - 3:
            notes.append(
                f"the columns of level {meshed.number} do not stand in rows, so it has no column "
                "strips; use section cuts, or read the slab's moments."
            )
            continue
        if any(_is_skew(plan, run.segment.direction) for run in meshed.level.runs):
            notes.append(
                f"level {meshed.number} has skew or curved supports, and its strips do not follow "
                "them; the strip forces at a face are not at the true face of such a support."
            )
        layouts += [own for own in both if own.spans]
    if not layouts:
        return StripForces((), tuple(notes))

    def reader(solution: Solution) -> Floats:
        return np.vstack([own.read(solution) for own in layouts])

    bounds = envelope.bounds("strips", reader)
    sizes = np.cumsum([2 * own.count for own in layouts])
    parts = zip(layouts, np.split(bounds, sizes[:-1], axis=1), strict=True)
    rows = tuple(row for own, part in parts for row in own.rows(part))
    return StripForces(rows, tuple(notes))


def _is_skew(plan: Plan, direction: tuple[float, float]) -> bool:
    return bool(np.abs(axes_along(plan.directions[0]) @ direction).min() > PARALLEL)


def _depth(plan: Plan, slab: Slab) -> float:
    """To the bars; nine tenths of its own depth if the model gives no cover."""
    h = slab.ribs.h if slab.ribs else slab.thickness
    try:
        basis = basis_of(plan.floor)
    except ModelError:
        return 0.9 * h
    cover, bar, _ = basis.sizes["slab"]
    return h - (basis.sizes["rib"].to_bars if slab.ribs else cover + bar) / basis.scale.length


class _Layout:
    """The strips along one axis of one level."""

    def __init__(self, result: FloorResult, meshed: MeshedLevel, axis: int) -> None:
        self.result, self.meshed, self.axis = result, meshed, axis
        self.plan, level = result.frame.plan, meshed.level
        self.axes = axes_along(self.plan.directions[0])[[axis, 1 - axis]] + 0.0
        self.columns = [column for column in level.columns if level.joints[column.name]]
        two_way = [slab for slab in level.slabs if slab.one_way_axis < 0]
        area = merged([slab.drawn for slab in two_way], self.plan.hair)
        self.stands_on_columns = 2 * area.area > level.surface.area and any(
            area.dwithin(column.footprint, self.plan.tolerance) for column in self.columns
        )
        if self.stands_on_columns:
            self._slab = max(two_way, key=lambda slab: slab.drawn.area)
            self._along, self._across = (spans_of(self.plan, level, a) for a in (axis, 1 - axis))
            self.lines = self._along.lines
            extents = extent_of([meshed.deck.region, self._floor], self.plan.directions[0])
            self._extent, self._sides = extents[axis], extents[1 - axis]
            self.spans = list(self._spans())

    def _snapped(self, axis: int, at: float) -> float:
        """As a cut's place is."""
        is_turned = self.plan.directions[0] != (1.0, 0.0)
        return at if is_turned else float(self.meshed.deck.snapping[axis].snapped(at))

    def _faces(self, line: float) -> Interval:
        """Of the narrowest column on a line, or else of the narrowest beam or wall."""
        level, main, tolerance = self.meshed.level, self.plan.directions[0], self.plan.tolerance
        runs = [run for run in level.runs if abs(self.axes[0] @ run.segment.direction) <= PARALLEL]
        for supports in (self.columns, runs):
            extents = np.reshape(
                [extent_of(own.footprint, main)[self.axis] for own in supports], (-1, 2)
            )
            own = extents[(extents[:, 0] <= line + tolerance) & (extents[:, 1] >= line - tolerance)]
            if len(own):
                centres = np.r_[line, own.mean(axis=1)]
                return min(own[:, 0].max(), centres.min()), max(own[:, 1].min(), centres.max())
        return line, line

    def _spans(self) -> Iterator[_Span]:
        d, lines = _depth(self.plan, self._slab), self.lines.tolist()
        faces, lengths = [self._faces(line) for line in lines], np.diff(lines)
        drawn = self.result.loads.drawn[self.meshed.number - 1]
        loads = np.unique(drawn.centres[drawn.dimensions == 0] @ self.axes[0])
        for index, name in enumerate(self._along.names if lines else ()):
            first, last = index == 0, index == len(lines)
            start = self._extent[0] if first else faces[index - 1][1]
            end = self._extent[1] if last else faces[index][0]
            if end - start <= 2 * d:
                continue
            sections: list[tuple[Section, float, bool]] = []
            if not first:
                sections += [("start face", start, True), ("start + d", start + d, True)]
            if not (first or last):
                under = loads[(loads > start) & (loads < end)]
                places = np.r_[np.linspace(start, end, _STEPS + 1)[2:-2], under[:_MOST_POINT_LOADS]]
                sections += [("peak", at, True) for at in places.tolist()]
            if not last:
                sections += [("end - d", end - d, False), ("end face", end, False)]
            # A cantilever has the strips of the span behind it.
            span = (
                lengths[np.clip(index - 1, 0, len(lengths) - 1)]
                if len(lengths)
                else 2 * (end - start)
            )
            sections = [
                (own, self._snapped(self.axis, float(at)), side) for own, at, side in sections
            ]
            yield _Span(name, self._strips(float(span)), sections)

    def _strips(self, span: float) -> list[_Strip]:
        """A column strip reaches a quarter of the shorter span to each side of its line."""
        lines, (low, high) = self._across.lines.tolist(), self._sides
        main, tolerance = self.plan.directions[0], self.plan.tolerance
        extents = np.array([extent_of(c.footprint, main)[1 - self.axis] for c in self.columns])
        gaps = np.diff(lines).tolist()
        gaps = [gaps[0], *gaps, gaps[-1]] if gaps else [span, span]
        limits, found = [low], []
        for index, line in enumerate(lines):
            has_columns = (
                np.abs(extents.mean(axis=1) - line) <= np.diff(extents)[:, 0] / 2 + tolerance
            ).any()
            for at in (
                line - has_columns * min(span, gaps[index]) / 4,
                line + has_columns * min(span, gaps[index + 1]) / 4,
            ):
                is_edge = at < low + 4 * tolerance or at > high - 4 * tolerance
                limits.append(
                    (low if at - low < high - at else high)
                    if is_edge
                    else self._snapped(1 - self.axis, float(at))
                )
        for index, between in enumerate(pairwise([*limits, high])):
            if between[1] > between[0] and index % 2:
                name = self.plan.grid.describe_line(1 - self.axis, lines[index // 2])
                found.append(_Strip("column", name, between))
            elif between[1] > between[0]:
                found.append(_Strip("middle", self._across.names[index // 2], between))
        return found

    @property
    def count(self) -> int:
        """Of sections of strips."""
        return sum(len(span.sections) * len(span.strips) for span in self.spans)

    def read(self, solution: Solution) -> Floats:
        """(2 count, c): Vz and My. A vehicle that moves is taken as it is handed to the members."""
        values = self._lanes.read(solution)
        if solution is self.result.solution:
            drawn = self.result.loads.drawn[self.meshed.number - 1]
            values += self._lanes.carried(drawn, solution.loads.vectors)
        below = np.concatenate([0 * values[:, :1], values.cumsum(axis=1)], axis=1)
        cuts = {place: k for k, place in enumerate(self._places)}
        edges, found = np.r_[self._sides[0], self._lanes.limits, self._sides[1]], []
        for span in self.spans:
            low, high = np.searchsorted(edges, [strip.between for strip in span.strips]).T
            own = below[[cuts[at, side] for _, at, side in span.sections]]
            found.append((own[:, high] - own[:, low]).reshape(-1, solution.loads.vectors))
        return np.vstack(found)

    @cached_property
    def _places(self) -> list[tuple[float, bool]]:
        return sorted({(at, side) for span in self.spans for _, at, side in span.sections})

    @cached_property
    def _lanes(self) -> Lanes:
        limits = np.unique([strip.between for span in self.spans for strip in span.strips])[1:-1]
        at, after = (np.array(own) for own in zip(*self._places, strict=True))
        elements = self.result.system.elements
        return Lanes(elements, self.meshed, self.axes, at, after, limits, self._slab.top)

    def rows(self, bounds: Floats) -> Iterator[StripSection]:
        angle = degrees(atan2(self.axes[0, 1], self.axes[0, 0]))
        for span in self.spans:
            size = 2 * len(span.sections) * len(span.strips)
            own, bounds = bounds[:, :size].reshape(2, len(span.sections), -1, 2), bounds[:, size:]
            is_peak = np.array([name == "peak" for name, _, _ in span.sections])
            for k, strip in enumerate(span.strips):
                sagging = np.where(is_peak, own[1, :, k, 1], -np.inf)
                # Of two that differ by round-off, the first is taken.
                peak = (sagging >= sagging.max() - 1e-9 * np.abs(own[:, :, k, 1]).max()).argmax()
                for j in np.flatnonzero(~is_peak | (np.arange(len(is_peak)) == peak)).tolist():
                    section, at, after = span.sections[j]
                    (Vz_min, My_min), (Vz_max, My_max) = own[:, j, k].tolist()
                    if (width := self._width(at, after, strip.between)) > self.plan.hair:
                        yield StripSection(
                            self.meshed.number,
                            _AXES[self.axis],
                            angle,
                            span.name,
                            strip.kind,
                            strip.name,
                            strip.between,
                            width,
                            section,
                            at,
                            My_min,
                            My_max,
                            Vz_min,
                            Vz_max,
                        )

    def _width(self, at: float, after: bool, between: Interval) -> float:
        at += self.plan.hair * (1 if after else -1)
        line = lines_of(np.column_stack([[at, at], between]) @ self.axes)[0]
        return float(shapely.intersection(line, self._floor).length)

    @cached_property
    def _floor(self) -> Any:
        level = self.meshed.level
        return merged([level.surface, *(beam.footprint for beam in level.beams)], self.plan.hair)
