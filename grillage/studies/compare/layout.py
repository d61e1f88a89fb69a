"""A one-way floor as the hand methods see it: spans, torsion beams, bays and column lines."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from grillage.arrays import Floats
from grillage.floor.plan.places import Interval, overlap
from grillage.floor.plan.records import BeamRun, Plan
from grillage.floor.plan.ribs import bay_edges
from grillage.floor.plan.webs import beam_web, unit_weight
from grillage.floor.planar import extent_of
from grillage.hand import FloorStrip
from grillage.studies.compare import scope, zones
from grillage.studies.compare.gravity import LineLoading, Spread, as_rectangle, gravity_on
from grillage.studies.compare.study import (
    Broken,
    alike,
    assume,
    beam_EI,
    require_uniform,
    rib_section,
    stubs,
    uniform_extent,
)
from grillage.studies.compare.supports import Support, stretch_of, supports_of


class Layout:
    """Finds the places to look at on any one-way level. `require_*` say if the methods fit it.

    It looks at the column `line` nearest the middle, and at the longer bay beside that line.
    """

    def __init__(self, plan: Plan, number: int, factors: dict[str, float]) -> None:
        self.plan, self.number, self.level = plan, number, plan.levels[number - 1]
        scope.require_square(self.level)
        self.slab, self.extent, self.is_uniform = uniform_extent(plan, number)
        ribs, self.axis = self.slab.ribs, self.slab.one_way_axis
        assume(ribs is not None and self.axis >= 0, f"level {number} has no one-way ribs")
        self.spacing, self.width = self.slab.spacing(self.axis), self.extent[1 - self.axis]
        self.web, self.rib_EI = rib_section(plan, self.slab, self.axis)
        self.EI = self.rib_EI / self.spacing
        self.supports = supports_of(plan, self.level, self.extent, self.axis)
        assume(len(self.supports) > 1, "the ribs do not span between two beams, walls or bearings")
        self.at = np.array([support.at for support in self.supports])
        self.spans: list[float] = np.diff(self.at).tolist()

        framed = [s for s in self.supports if len(s.columns) > 1]
        self.lines = np.array(
            [column.point[1 - self.axis] for column in framed[0].columns]
            if framed
            else bay_edges(
                self.width, plan.grid.coordinates[1 - self.axis].tolist(), plan.tolerance
            )
        )
        self.bays: list[float] = np.diff(self.lines).tolist()
        self.line = len(self.bays) // 2
        self.is_single_bay = len(self.bays) == 1
        longer_before = self.line and self.bays[self.line - 1] > self.bays[self.line] * 1.001
        self.bay_index = self.line - bool(longer_before)
        self.bay, self.towards = self.bays[self.bay_index], -1 if longer_before else 1
        self.solids = zones.solids_on(self.level, self.extent)
        self.gravity = gravity_on(plan, number, self.extent, factors)
        if self.gravity.self_weight:
            self.gravity = replace(self.gravity, spreads=(*self.gravity.spreads, *self._zones()))

    def _zones(self) -> list[Spread]:
        """What they weigh beyond the ribbed slab. See `require_ribs_alike`."""
        factor, ribbed = self.gravity.self_weight, self.own_weight
        return [
            Spread(solid.entry, extent_of(solid.polygon), factor * solid.weight - ribbed)
            for solid in self.solids
        ]

    def across(self, distance: float) -> float:
        """The plan coordinate at a distance into the bay from the column line."""
        return float(self.lines[self.line] + self.towards * distance)

    @cached_property
    def rib_lines(self) -> Floats:
        slabs = self.level.slabs if self.is_uniform else (self.slab,)
        return np.unique([at for slab in slabs for at in slab.rib_lines[self.axis]])

    def has_rib(self, line: int) -> bool:
        """Whether one lies on a column line, as it need not if the ribs pass `through` a place."""
        gaps = np.abs(self.rib_lines - self.lines[line])
        return bool(gaps.min(initial=np.inf) <= self.plan.tolerance)

    @cached_property
    def places(self) -> Floats:
        """How far each rib within the bay lies from the column line, if no tie beam covers it."""
        places = np.sort((self.rib_lines - self.lines[self.line]) * self.towards)
        clear = self._clearance(self.line)
        return np.asarray(places[(places > clear) & (places < self.bay - clear)])

    @property
    def middle(self) -> float:
        """The place of the rib nearest to mid-bay."""
        return float(self.places[(len(self.places) - 1) // 2])

    @property
    def beside(self) -> float:
        """Half-way from the column line to the first rib: where the largest torque is taken."""
        return float(self.places[0] if len(self.places) else self.bay) / 2

    @property
    def first_share(self) -> float:
        """Where the width starts that the first rib stands for, and so the torque that it adds."""
        if self.has_rib(self.line) or not len(self.places):
            return self.beside
        return max(float(self.places[0]) - self.spacing / 2, 0.0)

    def beside_columns(self, bay: int) -> tuple[float, float]:
        """The plan coordinates at both ends of any bay where the torque is taken."""
        start, end = self.lines[bay : bay + 2].tolist()
        low, high = start + self._clearance(bay), end - self._clearance(bay + 1)
        inner = self.rib_lines[(self.rib_lines > low) & (self.rib_lines < high)]
        return float(start + inner.min(initial=end)) / 2, float(end + inner.max(initial=start)) / 2

    def _clearance(self, line: int) -> float:
        return max(self.tie_reach(line), self.plan.tolerance)

    def ties(self, line: int) -> list[BeamRun | None]:
        """The beam along a column line in each span, if there is one."""
        along = [
            beam
            for beam in self.level.beams
            if beam.segment.axis == self.axis
            and abs(beam.segment.at - self.lines[line]) <= self.plan.tolerance
        ]
        return [
            next(
                (beam for beam in along if overlap(stretch_of(beam), span) > 0.9 * np.ptp(span)),
                None,
            )
            for span in pairwise(self.at.tolist())
        ]

    def _tie_width(self, line: int) -> float:
        return max((tie.width for tie in self.ties(line) if tie), default=0.0)

    def share(self, line: int) -> float:
        """How much of a rib's width a column line has: half at the floor's edge."""
        return 0.5 if line in (0, len(self.bays)) else 1.0

    def covered(self, line: int) -> Floats:
        """The places, on one side, of the ribs that a wide tie beam stands in for."""
        inwards = -1 if line == len(self.bays) else 1
        places = (self.rib_lines - self.lines[line]) * inwards
        return np.asarray(places[(places > self.plan.tolerance) & (places <= self.tie_reach(line))])

    def tie_reach(self, line: int) -> float:
        """How near to a column line a rib touches the tie beam, or the rib, on it."""
        return (self._tie_width(line) + self.web.width) / 2

    def absorbed(self, line: int) -> float:
        """The width of those ribs, which Çakıroğlu takes off the torsion beam's length."""
        return len(self.covered(line)) * self.spacing

    def clear_bay(self, bay: int) -> float:
        clear = self.bays[bay] - self.absorbed(bay) - self.absorbed(bay + 1)
        assume(clear > self.spacing, "no rib lies between the tie beams")
        return clear

    def line_EI(self, line: int) -> Floats:
        """Span by span, of the tie beam or the rib on a column line."""
        rib = rib_section(self.plan, self.slab, self.axis, self.share(line) < 1)[1]
        rib = rib if self.has_rib(line) else self.share(line) * self.rib_EI
        return np.array([beam_EI(self.plan, tie) if tie else rib for tie in self.ties(line)])

    def excess_EI(self, line: int) -> Floats:
        is_in_step = self.has_rib(line) or not any(self.ties(line))
        assume(is_in_step, "a tie beam is not in the place of a rib")
        excess = self.line_EI(line) - self.share(line) * self.rib_EI
        assume(excess.min() > -1e-6 * self.rib_EI, "a tie beam is less stiff than a rib")
        return excess.clip(0)

    def GJ(self, support: Support, bay: int) -> float:
        middle = float(self.lines[bay : bay + 2].mean())
        run = min(support.runs, key=lambda run: -overlap(stretch_of(run), (middle, middle)))
        if not isinstance(run, BeamRun):
            return 0.0
        web = beam_web(run, 0.0, self.plan.floor.analysis.factors)
        return web.G * web.J

    def columns(self, support: Support, line: int, at_a_floor: float = 1.0) -> float:
        """The rotational stiffness of the columns below and above together."""
        if not support.is_beam:
            return np.inf if support.clamped else 0.0
        pair = stubs(self.plan, self.number, support.columns[line].name, self.axis)
        return sum(stub.stiffness(at_a_floor) for stub in pair if stub)

    def eccentricity(self, support: Support) -> float:
        """From the column's axis to the beam's."""
        gap = support.at - support.columns[self.line].point[self.axis] if support.is_beam else 0.0
        return gap if abs(gap) > 1e-6 * self.spans[0] else 0.0

    def strip(self, bay: float, at_a_floor: float = 1.0) -> FloorStrip:
        """A single bay is mirrored into an endless floor, which doubles its column lines."""
        twice = 1 / self.share(self.line)
        return FloorStrip(
            spans=self.spans,
            bay=bay,
            spacing=self.spacing,
            EI=self.EI,
            GJ=[self.GJ(support, self.bay_index) for support in self.supports],
            columns=[twice * self.columns(s, self.line, at_a_floor) for s in self.supports],
            tie_EI=twice * self.excess_EI(self.line),
        )

    @cached_property
    def _sorted_loads(
        self,
    ) -> tuple[list[tuple[Interval, float]], list[list[tuple[Interval, float]]]]:
        """The loads per width on all ribs, and those along each column line."""
        axis, reach, gravity = self.axis, self.plan.tolerance, self.gravity
        on_ribs: list[tuple[Interval, float]] = []
        on_lines: list[list[tuple[Interval, float]]] = [[] for _ in self.lines]
        uneven = list(gravity.irregular)
        for load in gravity.spreads:
            along, to_line = load.area[axis], np.abs(self.lines - load.area[1 - axis][0])
            if load.covers(1 - axis, self.width, reach):
                on_ribs.append((along, load.intensity))
            elif load.is_thin(1 - axis) and to_line.min() <= reach:
                on_lines[int(to_line.argmin())].append((along, load.intensity))
            elif not (load.is_thin(axis) and np.abs(self.at - along[0]).min() <= reach):
                uneven.append(load.entry)
        if uneven:
            raise Broken(f"{uneven[0]} does not load all the ribs equally")
        return [*on_ribs, (self.extent[axis], self.own_weight)], on_lines

    @property
    def own_weight(self) -> float:
        """Of slab, ribs and infill, per area and factored."""
        factor, infill = self.gravity.self_weight, self.slab.ribs.infill if self.slab.ribs else 0.0
        weight = self._slab_weight + self._stem_weight / self.spacing + infill
        return factor * weight if factor else 0.0

    @property
    def _slab_weight(self) -> float:
        return self.slab.thickness * unit_weight(self.slab.material)

    @property
    def _stem_weight(self) -> float:
        return self.web.weight - self._slab_weight * self.web.width

    @cached_property
    def on_ribs(self) -> LineLoading:
        """Per width."""
        return LineLoading(self.at, self._sorted_loads[0])

    def has_line_load(self, line: int) -> bool:
        at_supports = self.at.tolist()
        return any(
            low != high or low not in at_supports for (low, high), _ in self._sorted_loads[1][line]
        )

    def extra_weight(self, line: int, ribs: float) -> list[tuple[Interval, float]]:
        """What a column line's member weighs beyond so many `ribs`, factored."""
        loads, factor = [], self.gravity.self_weight
        rib = rib_section(self.plan, self.slab, self.axis, self.share(line) < 1)[0]
        low, high = self.extent[self.axis]
        stretches = pairwise([low, *self.at[1:-1].tolist(), high])
        for stretch, tie in zip(stretches, self.ties(line), strict=True) if factor else ():
            if not (tie or self.has_rib(line)):
                continue
            web = beam_web(tie, 0.0, self.plan.floor.analysis.factors) if tie else rib
            counted = self._slab_weight * web.width * self.share(line) + ribs * self._stem_weight
            loads.append((stretch, factor * (web.weight - counted)))
        return loads

    def on_line(
        self, line: int, ribs: float, scale: float = 1.0, width: float = 0.0
    ) -> LineLoading:
        """What a column line's member carries beyond the load on so many `ribs`, plus a `width`."""
        loads = self._sorted_loads[1][line] + self.extra_weight(line, ribs)
        loads += [(stretch, width * size) for stretch, size in self._sorted_loads[0]]
        return LineLoading(self.at, [(stretch, scale * size) for stretch, size in loads])

    def on_tie(self, line: int, scale: float = 1.0) -> LineLoading:
        """What it carries beyond the load on one rib, that on the ribs which it covers included."""
        width = 2 * self.share(line) * self.absorbed(line)
        return self.on_line(line, self.share(line) + width / self.spacing, scale, width)

    def beam_weight(self, support: Support) -> float:
        """Per length and factored, beyond the slab that it holds."""
        run, factor = support.runs[0], self.gravity.self_weight
        if not (factor and isinstance(run, BeamRun)):
            return 0.0
        weight = run.properties.gross_area * unit_weight(run.material)
        return factor * (weight - self._slab_weight * overlap(run.faces, self.extent[self.axis]))

    def require_even_load(self) -> None:
        _ = self._sorted_loads

    def require_ribs_alike(self) -> None:
        """What even the shortcuts need."""
        require_uniform(self.level, self.is_uniform, "ribs")
        assume(not self.level.openings, "an opening cuts the ribs")
        assume(len(self.rib_lines), "no rib lies within the panel")
        scope.require_nothing_transferred(self.plan, self.level)
        for solid in self.solids:
            assume(self._is_rib_end(solid), f"{solid.entry} is not a solid strip along a support")
        reach, length = self.plan.tolerance, self.width[1] - self.width[0]
        for support in self.supports:
            held = sum(overlap(stretch_of(run), self.width) for run in support.runs)
            assume(held >= length - 4 * reach, f"support {support.name} does not carry every rib")
        carrying = {column.name for support in self.supports for column in support.columns}
        for column in self.level.columns:
            assume(
                column.name in carrying,
                f"column {column.name} stands under no beam across the ribs",
            )

    def _is_rib_end(self, solid: zones.Solid) -> bool:
        area, reach = as_rectangle(solid.polygon, self.plan.tolerance), self.plan.tolerance
        if (
            area is None
            or overlap(area[1 - self.axis], self.width) < np.ptp(self.width) - 2 * reach
        ):
            return False
        spans = zones.REACH * np.array([np.inf, *self.spans, np.inf])
        low, high = area[self.axis]
        return any(
            overlap((low, high), support.runs[0].faces) >= -reach
            and support.at - before <= low
            and high <= support.at + after
            for support, (before, after) in zip(self.supports, pairwise(spans), strict=True)
        )

    def require_frame(self) -> None:
        """What every method with torsion needs."""
        self.require_ribs_alike()
        scope.require_monolithic(self.plan, self.level)
        reach = self.plan.tolerance
        assume(not self.level.walls, "the floor has walls")
        assume(self.slab.ribs and not self.slab.ribs.cross, "cross ribs link the ribs")
        beams = [support for support in self.supports if support.is_beam]
        assume(beams, "no beam carries the ribs")
        for support in self.supports:
            kinds = {type(run) for run in support.runs}
            assume(len(kinds) == 1, f"line {support.name} has both a beam and a bearing")
        for support in beams:
            places = [column.point[1 - self.axis] for column in support.columns]
            in_line = len(places) == len(self.lines) and np.abs(places - self.lines).max() <= reach
            assume(in_line, f"beam {support.name} does not have a column on each column line")
            stiff = all(self.GJ(support, bay) for bay in range(len(self.bays)))
            assume(stiff, f"beam {support.name} has no torsional stiffness")
        overhang = np.abs(self.lines[[0, -1]] - self.width).max()
        assume(overhang <= self.spacing, "the beams extend past the last columns")
        for run in self.level.runs:
            if run.segment.axis == self.axis:
                on_line = np.abs(self.lines - run.segment.at).min() <= reach
                assume(isinstance(run, BeamRun), f"bearing {run.name} runs along the ribs")
                assume(on_line, f"beam {run.name} runs along the ribs, off the column lines")

    def require_repeating(self, supports: list[Support], period: int = 1) -> None:
        """Bays, beams and column lines that repeat, as an endless floor's would."""
        lines = range(len(self.lines)) if self.is_single_bay else range(1, len(self.bays))
        wanted = "equal" if period == 1 else "equal or alternating"
        assume(_repeats(self.bays, period), f"the bays are not {wanted}")
        for support in supports:
            rigidities = [self.GJ(support, bay) for bay in range(len(self.bays))]
            assume(_repeats(rigidities), f"beam {support.name} changes from bay to bay")
            columns = [self.columns(support, line) for line in lines]
            assume(_repeats(columns), f"the columns of beam {support.name} differ")
        by_line = np.array(
            [np.r_[self.line_EI(line), self.on_line(line, 1).free_moments] for line in lines]
        )
        assume(all(map(_repeats, by_line.T.tolist())), "the tie beams or their loads differ")


def _repeats(values: list[float], period: int = 1) -> bool:
    return all(alike(value, values[index % period]) for index, value in enumerate(values))
