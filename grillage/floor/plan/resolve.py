"""From a floor's description to its plan: what is on each level, joined up and checked."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from math import isfinite, isnan
from typing import Any, TypeVar

import numpy as np
import shapely
from msgspec import structs

from grillage.codes import chosen_code
from grillage.codes.materials import completed, lightweight_warnings
from grillage.errors import ModelError, Problem
from grillage.floor.model import Floor
from grillage.floor.plan.counts import require_sane_counts
from grillage.floor.plan.entries import Entries, Problems
from grillage.floor.plan.joints import column_joints, doubled, meshed_areas, trimmed
from grillage.floor.plan.places import XY, GridLines, figure
from grillage.floor.plan.records import (
    HAIR,
    Area,
    BeamRun,
    BearingRun,
    ColumnRun,
    Level,
    Plan,
    Run,
    Slab,
    WallRun,
)
from grillage.floor.plan.ribs import rib_lines
from grillage.floor.planar import extent_of, grown, merged, solid_part, without
from grillage.sections.properties import section_problems

T = TypeVar("T")


def resolve(floor: Floor) -> Plan:
    """The plan of a checked floor. Its own copy of the floor has the code's materials."""
    warnings = []
    if floor.design is not None:
        code = chosen_code(floor.design, floor.units)
        warnings = lightweight_warnings(floor.materials, code)
        floor = structs.replace(floor, materials=completed(floor.materials, floor.units, code))
    problems = Problems(section_problems(floor.materials, floor.sections))
    with problems.gathering():
        grid = GridLines(floor.grid)
    if not floor.panels:
        problems.append(Problem(("panels",), "the floor has no panel; add a [[panels]] entry."))
    if (floor.columns or floor.walls) and not floor.grid.storeys:
        message = "columns and walls need a height; add `storeys`, as in storeys = [3.5]."
        problems.append(Problem(("grid",), message))
    problems.refuse_if_any()
    require_sane_counts(floor)
    return replace(_Resolver(floor, grid, problems).plan(), warnings=tuple(warnings))


class _Resolver:
    def __init__(self, floor: Floor, grid: GridLines, problems: Problems) -> None:
        self.floor, self.grid, self.problems = floor, grid, problems
        self.tolerance = min(
            min(p.thickness / 2, float(np.min(p.ribs.spacing)) / 4 if p.ribs else p.thickness)
            for p in floor.panels
        )
        self.hair = HAIR * self.tolerance
        self.entries = Entries(floor, grid, self.tolerance, problems)

    def plan(self) -> Plan:
        entries, heights = self.entries, self.floor.grid.storeys or (0.0,)
        self.problems.refuse_if_any()
        levels = []
        drawn: dict[object, Level] = {}
        tables: list[Any] = [entries.slabs, entries.zones, entries.openings, entries.runs]
        for number, elevation in enumerate(accumulate(heights), start=1):
            with self.problems.gathering():
                here = [_on(table, number) for table in tables]
                here.append([column for column, _ in _on(entries.columns, number)])
                if (key := tuple(id(each) for own in here for each in own)) not in drawn:
                    drawn[key] = self._level(number, *here)
                height = heights[number - 1]
                levels.append(
                    replace(drawn[key], number=number, elevation=elevation, height=height)
                )
        self.problems.refuse_if_any()
        placed = {(run.path, run.segment.label) for level in levels for run in level.runs}
        for run, _ in entries.runs:
            if (run.path, run.segment.label) not in placed:
                message = f"no panel touches line {run.name!r} here; check `on` and `between`."
                if not run.segment.label:
                    message = (
                        "it lies wholly within the width of a beam or a wall that it crosses; "
                        "lengthen it, or enter so short a support as a column."
                    )
                self.problems.append(Problem(run.path, message))
        zoned = {zone.path for level in levels for zone in level.zones}
        for path in dict.fromkeys(zone.path for zone, _ in entries.zones if zone.path not in zoned):
            message = "it lies on no panel; check its location and its `levels`."
            self.problems.append(Problem(path, message))
        levels = self._with_columns(levels)
        above = self._above(levels[-1])
        self.problems.refuse_if_any()
        directions = entries.directions.each
        return Plan(self.floor, self.grid, self.tolerance, directions, tuple(levels), above)

    def _level(
        self,
        number: int,
        slabs: list[Slab],
        zones: list[Area],
        holes: list[Area],
        runs: list[Run],
        columns: list[ColumnRun],
    ) -> Level:
        tolerance = self.tolerance
        if not slabs:
            message = f"level {number} has no panel; add one, or remove the storey."
            raise ModelError(Problem(("panels",), message))
        self._check_areas(number, slabs, holes)
        runs = [_bounded(run, slabs) for run in runs]
        slabs = meshed_areas(slabs, runs, tolerance)
        holes = meshed_areas(holes, runs, tolerance)
        runs = [_flush(run, slabs, tolerance) for run in trimmed(runs, slabs, tolerance)]
        self.problems.extend(doubled(runs, tolerance))
        slabs = [
            replace(slab, rib_lines=rib_lines(slab, self.grid, [*runs, *columns], tolerance))
            for slab in slabs
        ]
        solid = self._zones(zones, slabs, runs)
        surfaces = self._surfaces([*slabs, *solid], holes)
        return Level(
            number,
            0.0,
            0.0,
            tuple(slabs),
            tuple(solid),
            tuple(holes),
            surfaces,
            merged([polygon for _, polygon in surfaces], self.hair),
            beams=tuple(run for run in runs if isinstance(run, BeamRun)),
            walls=_named_apart([run for run in runs if isinstance(run, WallRun)]),
            bearings=tuple(run for run in runs if isinstance(run, BearingRun)),
            columns=(),
            joints={},
            seated={},
        )

    def _check_areas(self, number: int, slabs: list[Slab], holes: list[Area]) -> None:
        polygons = np.array([slab.drawn for slab in slabs])
        cores = grown(polygons, -self.tolerance / 2 - self.hair)
        for second, first in shapely.STRtree(cores).query(cores, "intersects").T.tolist():
            if first < second:
                shared = (cores[first] & cores[second]).representative_point().coords[0]
                message = (
                    f"it overlaps {Problem(slabs[first].path, '')} at "
                    f"{self.grid.describe_near(shared, self.tolerance)}. Panels may touch but "
                    "not overlap, so move one or give them different `levels`. For a solid head, "
                    "a drop panel or a solid strip within a panel, use [[zones]]."
                )
                self.problems.append(Problem(slabs[second].path, message))
        for hole in holes:
            if shapely.area(shapely.intersection(hole.drawn, polygons)).max() <= self.hair**2:
                message = (
                    f"it cuts no panel of level {number}; check its location and its `levels`."
                )
                self.problems.append(Problem(hole.path, message))

    def _zones(self, zones: list[Area], slabs: list[Slab], runs: list[Run]) -> list[Slab]:
        """Each on each panel that it lies on. An edge within a rib's width moves to that rib."""
        ribs = [
            Run((), "", segment, max(slab.ribs.b, slab.ribs.b_top or 0), 0.0)
            for slab in slabs
            if slab.ribs and zones
            for axis in (0, 1)
            for segment in slab.rib_segments(axis)
        ]
        found, footprints = [], np.array([rib.footprint for rib in ribs], dtype=object)
        for zone in zones:
            near = np.flatnonzero(shapely.dwithin(zone.drawn, footprints, 2 * self.tolerance))
            (zone,) = meshed_areas([zone], [*runs, *(ribs[k] for k in near)], self.tolerance)
            thickness = self.floor.zones[int(zone.path[1])].thickness
            for index in np.flatnonzero(shapely.intersects(zone.drawn, [s.drawn for s in slabs])):
                slab = slabs[index]
                drawn = solid_part(zone.drawn & slab.drawn, self.hair)
                area = (
                    zone.path,
                    drawn,
                    solid_part(zone.meshed & slab.meshed, self.hair),
                    zone.edges,
                )
                own = slab.direction, slab.top, slab.factors
                if drawn.area:
                    found.append(
                        Slab(*area, slab.material, thickness, None, *own, panel=int(index))
                    )
        return sorted(found, key=lambda zone: zone.thickness)

    def _surfaces(self, slabs: list[Slab], holes: list[Area]) -> tuple[tuple[Slab, Any], ...]:
        """As `Level.surfaces`. Of two that overlap, the later counts."""
        polygons = np.array([area.drawn for area in (*slabs, *holes)])
        tree, found = shapely.STRtree(polygons), []
        for index, slab in enumerate(slabs):
            over, own = tree.query(slab.drawn, "intersects"), slab.drawn
            if len(over := over[over > index]):
                own = solid_part(without(own, polygons[over], self.hair), self.hair)
            if own.area:
                found.append((slab, own))
        return tuple(found)

    def _with_columns(self, levels: list[Level]) -> list[Level]:
        """Each column rises to the highest floor that it touches."""
        stacks: dict[str, dict[int, tuple[ColumnRun, bool]]] = {}
        asked = self.entries.columns
        for (column, singly), storeys in sorted(asked, key=lambda item: item[0][1]):
            stack = stacks.setdefault(column.name, {})
            for storey in storeys:
                if storey in stack and stack[storey][1] == singly:
                    other = Problem(stack[storey][0].path, "")
                    message = f"{other} puts a column at {column.name} too; remove one of them."
                    self.problems.append(Problem(column.path, message))
                stack[storey] = (column, singly)
        columns: list[list[ColumnRun]] = [[] for _ in levels]
        joints: list[dict[str, tuple[XY, ...]]] = [{} for _ in levels]
        seated: list[dict[str, ColumnRun]] = [{} for _ in levels]
        known: dict[tuple[int, int], tuple[XY, ...]] = {}

        def holds(column: ColumnRun, index: int) -> tuple[XY, ...]:
            if (key := (id(column), id(levels[index].slabs))) not in known:
                known[key] = column_joints(column, levels[index], self.tolerance)
            return known[key]

        for name, stack in stacks.items():
            carries = False
            for storey in sorted(stack, reverse=True):
                column, singly = stack[storey]
                held = holds(column, storey - 1)
                carries = bool(held) or (carries and storey + 1 in stack)
                if not carries:
                    continue
                columns[storey - 1].append(column)
                joints[storey - 1][name], seated[storey - 1][name] = held, column
                if storey > 1 and storey - 1 not in stack:
                    seated[storey - 2][name] = column
                    joints[storey - 2][name] = holds(column, storey - 2)
                    if not joints[storey - 2][name]:
                        message = f"column {name} stands on nothing; add storey {storey - 1}."
                        self.problems.append(Problem(column.path, message))
            if singly and not any(name in level for level in joints):
                message = f"column {name} touches no floor; move it, or extend a panel or beam."
                self.problems.append(Problem((*column.path, "at"), message))
        standing = {column.path for storey_columns in columns for column in storey_columns}
        for path in dict.fromkeys(column.path for (column, singly), _ in asked if not singly):
            if path not in standing:
                message = (
                    "these grid lines give no column, since each of their intersections lies off "
                    "the floor or has another column already; check `at`."
                )
                self.problems.append(Problem((*path, "at"), message))
        self._require_used(("spring", "rotation_spring"), columns[0], "stands on a footing")
        return [
            replace(level, columns=tuple(below), joints=held_at, seated=own)
            for level, below, held_at, own in zip(levels, columns, joints, seated, strict=True)
        ]

    def _above(self, top: Level) -> tuple[ColumnRun, ...]:
        going_on = top.columns if self.floor.grid.above is not None else ()
        self._require_used(
            ("above",), going_on, "continues above the top floor, as set by grid.above"
        )
        found = []
        for column in going_on:
            with self.problems.gathering():
                section = self.floor.columns[int(column.path[1])].above
                found.append(
                    self.entries.column(column.path, column.point, section) if section else column
                )
        return tuple(found)

    def _require_used(self, keys: tuple[str, ...], among: Sequence[ColumnRun], what: str) -> None:
        paths = {column.path for column in among}
        for index, entry in enumerate(self.floor.columns):
            for key in keys:
                if getattr(entry, key) is not None and ("columns", index) not in paths:
                    message = f"none of these columns {what}; check `storeys`, or remove this."
                    self.problems.append(Problem(("columns", index, key), message))


def _on(items: Iterable[tuple[T, Sequence[int]]], level: int) -> list[T]:
    return [item for item, levels in items if level in levels]


def _bounded(run: Run, slabs: list[Slab]) -> Run:
    """One on a whole grid line, cut to well beyond the panels."""
    own = run.segment
    if isfinite(own.length):
        return run
    low, high = extent_of([slab.drawn for slab in slabs], own.direction)[0]
    return replace(run, segment=replace(own, start=2 * low - high, end=2 * high - low))


def _flush(run: Run, slabs: list[Slab], tolerance: float) -> Run:
    """A beam whose top is not given has that of the highest slab beside it."""
    if not (isinstance(run, BeamRun) and isnan(run.top)):
        return run
    tops = {slab.top for slab in slabs}
    if len(tops) > 1:
        inset = min(2 * tolerance + run.width, run.segment.length / 4)
        inner = replace(run.segment, start=run.segment.start + inset, end=run.segment.end - inset)
        gaps = shapely.distance(inner.strip(run.sides), [slab.meshed for slab in slabs])
        tops = {
            s.top for s, gap in zip(slabs, gaps, strict=True) if gap <= np.nanmin(gaps) + tolerance
        }
    return replace(run, top=max(tops))


def _named_apart(walls: list[WallRun]) -> tuple[WallRun, ...]:
    """Walls that would share a name get their extent as well, as in "A 0..3"."""
    count = Counter(wall.name for wall in walls)
    return tuple(
        replace(wall, name=f"{wall.name} {figure(wall.segment.start)}..{figure(wall.segment.end)}")
        if count[wall.name] > 1
        else wall
        for wall in walls
    )
