"""Each entry of a floor in coordinates, with its levels, and its references checked."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf, nan
from typing import Any, TypeVar

import numpy as np

from grillage.errors import ModelError, Path, Problem, unknown
from grillage.floor.model import Beam, Bearing, Column, Cracking, Floor, Levels, Wall, Zone
from grillage.floor.plan.directions import Clue, Directions, by_coordinate, clue_of
from grillage.floor.plan.outlines import Edges, enclosed, outline_of
from grillage.floor.plan.places import XY, GridLines
from grillage.floor.plan.records import (
    ROUND,
    Area,
    BeamRun,
    BearingRun,
    ColumnRun,
    Run,
    Slab,
    WallRun,
    stiffness_of,
)
from grillage.floor.plan.ribs import in_own_axes, rib_problems
from grillage.floor.plan.segments import Segment
from grillage.floor.planar import axes_along, heading, rectangles
from grillage.sections.properties import section_properties

T = TypeVar("T")
OnLevels = list[tuple[T, Sequence[int]]]


class Problems(list[Problem]):
    """Gathers faults, so that a user hears of all of them at once."""

    @contextmanager
    def gathering(self) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            self.extend(error.problems)

    def refuse_if_any(self) -> None:
        if self:
            raise ModelError(dict.fromkeys(self))


def level_numbers(levels: Levels, floor: Floor, path: Path) -> Sequence[int]:
    """The levels or storeys that an entry applies to."""
    count = max(len(floor.grid.storeys), 1)
    if levels is None:
        return range(1, count + 1)
    if max(levels) > count:
        message = f"there is no level {max(levels)}; the highest is {count}, by grid.storeys."
        raise ModelError(Problem(path, message))
    if len(set(levels)) < len(levels):
        raise ModelError(Problem(path, "a number is listed twice; remove one."))
    return levels


def look_up(table: dict[str, T], kind: str, name: str, path: Path) -> T:
    if name not in table:
        raise ModelError(Problem((*path, kind), unknown(kind, name, table)))
    return table[name]


class Entries:
    """It reads where everything is drawn, finds the plan's directions, and then makes records."""

    def __init__(self, floor: Floor, grid: GridLines, tolerance: float, problems: Problems) -> None:
        self.floor, self.grid, self.tolerance, self.problems = floor, grid, tolerance, problems
        self._clues: list[Clue] = []
        outlines = {table: self._outlines(table) for table in ("panels", "openings")}
        courses = {table: self._courses(table) for table in ("beams", "walls", "bearings")}
        places = self._column_places([polygon for _, polygon, _ in outlines["panels"]])
        zones = self._zone_outlines(places)
        if not outlines["panels"]:
            problems.refuse_if_any()
        self.directions = Directions(self._clues, tolerance)
        self.slabs: OnLevels[Slab] = []
        self.openings: OnLevels[Area] = []
        self.zones: OnLevels[Area] = []
        self.runs: OnLevels[Run] = []
        self.columns: OnLevels[tuple[ColumnRun, bool]] = []
        """With whether each was named singly, and not by its grid line."""
        for path, polygon, edges in outlines["panels"]:
            with problems.gathering():
                self.slabs.append(
                    (self._slab(self._area(path, polygon, edges)), self._levels(path))
                )
        for found, drawn in ((self.openings, outlines["openings"]), (self.zones, zones)):
            for path, polygon, edges in drawn:
                with problems.gathering():
                    found.append((self._area(path, polygon, edges), self._levels(path)))
        for path, segments in (each for table in courses.values() for each in table):
            with problems.gathering():
                self.runs += [(run, self._levels(path)) for run in self._runs(path, segments)]
        for path, points in places:
            with problems.gathering():
                section, storeys = self._entry(path).section, self._levels(path)
                self.columns += [
                    ((self.column(path, point, section), singly), storeys)
                    for point, singly in points.items()
                ]

    def _entry(self, path: Path) -> Any:
        return getattr(self.floor, str(path[0]))[path[1]]

    def _levels(self, path: Path) -> Sequence[int]:
        key = "storeys" if path[0] in ("walls", "columns") else "levels"
        return level_numbers(getattr(self._entry(path), key), self.floor, (*path, key))

    def _outlines(self, table: str) -> list[tuple[Path, Any, Edges]]:
        found: list[tuple[Path, Any, Edges]] = []
        for index, entry in enumerate(getattr(self.floor, table)):
            path = (table, index)
            if table == "panels":
                self.problems.extend(rib_problems(entry, path))
            with self.problems.gathering():
                polygon, edges = outline_of(self.grid, entry, path, self.tolerance)
                self._note(edges, exact=entry.corners is not None)
                inside: XY = polygon.representative_point().coords[0]
                if getattr(entry, "ribs", None):
                    self._clues.append(
                        Clue(inside, in_own_axes(entry.ribs)[1], polygon.length, True)
                    )
                elif table == "panels" and all(edge.turn for edge in edges):
                    radial = np.subtract(edges[0].point(0), polygon.centroid.coords[0])
                    x, y = (radial / np.hypot(*radial)).tolist()
                    self._clues.append(
                        Clue(inside, (x, y), 1e3 * self.tolerance**2 / polygon.length, False)
                    )
                found.append((path, polygon, edges))
        return found

    def _note(self, segments: Sequence[Segment], exact: bool) -> None:
        self._clues += [clue_of(own, exact) for own in segments if not (own.turn or own.label)]

    def _courses(self, table: str) -> list[tuple[Path, list[Segment]]]:
        found: list[tuple[Path, list[Segment]]] = []
        for index, entry in enumerate(getattr(self.floor, table)):
            path = (table, index)
            with self.problems.gathering():
                segments = self.grid.course(entry, path, self.tolerance)
                if sum(segment.length for segment in segments) <= self.tolerance:
                    message = "it is too short to mesh; check `from` and `to`."
                    raise ModelError(Problem(path, message))
                self._note(segments, exact=False)
                self._clues += [
                    Clue(own.origin, own.direction, self.tolerance, True)
                    for own in segments
                    if own.label
                ]
                found.append((path, segments))
        return found

    def _column_places(self, panels: list[Any]) -> list[tuple[Path, dict[XY, bool]]]:
        found: list[tuple[Path, dict[XY, bool]]] = []
        for index, entry in enumerate(self.floor.columns):
            with self.problems.gathering():
                found.append((("columns", index), self._points(entry, ("columns", index, "at"))))
        # A column counts for as much as the beam that might span from it to the next.
        count = sum(len(points) for _, points in found) or 1
        span = (sum(polygon.area for polygon in panels) / count) ** 0.5
        for path, points in found:
            entry = self._entry(path)
            if getattr(self.floor.sections.get(entry.section), "shape", None) not in ROUND:
                self._clues += [Clue(point, heading(entry.angle), span, True) for point in points]
        return found

    def _points(self, entry: Column | Zone, path: Path) -> dict[XY, bool]:
        """With whether each was named singly."""
        points: dict[XY, bool] = {}
        for place in entry.at:
            if isinstance(place, str) and "/" not in place:
                self.grid.refuse_missing_slash(place, path)
                across, at = self.grid.line(place, path)
                for along in self.grid.coordinates[1 - across].tolist():
                    points.setdefault((at, along) if across == 0 else (along, at), False)
            else:
                points[self.grid.point(place, path)] = True
        return points

    def _zone_outlines(
        self, columns: list[tuple[Path, dict[XY, bool]]]
    ) -> list[tuple[Path, Any, Edges]]:
        angles = {
            point: self._entry(path).angle
            for named in (False, True)
            for path, points in columns
            for point, singly in points.items()
            if singly == named
        }
        found: list[tuple[Path, Any, Edges]] = []
        for index, zone in enumerate(self.floor.zones):
            path = ("zones", index)
            with self.problems.gathering():
                drawn = zone.corners is not None or zone.outline is not None
                sized = [bool(zone.at), zone.size is not None]
                if sized != [not drawn] * 2 or (drawn and zone.angle is not None):
                    message = "give `corners`, or an `outline`, or both `at` and `size = [x, y]`."
                    raise ModelError(Problem(path, message))
                own = [outline_of(self.grid, zone, path, self.tolerance)] if drawn else []
                for point in self._points(zone, (*path, "at")):
                    half = np.array([zone.size]) / 2
                    angle = angles.get(point, 0.0) if zone.angle is None else zone.angle
                    corners = point + rectangles(-half, half)[0] @ axes_along(heading(angle))
                    if len(np.unique(corners, axis=0)) < len(corners):
                        message = "it is too small to enclose any area there; check the unit."
                        raise ModelError(Problem((*path, "size"), message))
                    own.append(enclosed([(x, y) for x, y in corners.tolist()]))
                for polygon, edges in own:
                    self._note(edges, exact=False)
                    found.append((path, polygon, edges))
        return found

    def _area(self, path: Path, polygon: Any, edges: Edges) -> Area:
        return Area(path, polygon, polygon, tuple(map(self.directions.straightened, edges)))

    def _slab(self, area: Area) -> Slab:
        panel = self._entry(area.path)
        material = look_up(self.floor.materials, "material", panel.material, area.path)
        ribs, way = (
            in_own_axes(panel.ribs) if panel.ribs else (None, self.directions.within(area.drawn))
        )
        return Slab(
            area.path,
            area.drawn,
            area.meshed,
            area.edges,
            material,
            panel.thickness,
            ribs,
            way,
            panel.top,
            panel.factors or Cracking(),
        )

    def _runs(self, path: Path, segments: list[Segment]) -> list[Run]:
        entry: Beam | Wall | Bearing = self._entry(path)
        if ends := self.grid.ends(entry, path):
            segments = [by_coordinate(self.directions.straightened(own), ends) for own in segments]
        names = [self._name(entry, segment, ends, path) for segment in segments]
        pairs = list(zip(names, segments, strict=True))
        if isinstance(entry, Bearing):
            spring = inf if entry.spring is None else entry.spring
            if entry.only and entry.clamped:
                message = "a bearing that can lift off cannot be clamped; remove one of the keys."
                raise ModelError(Problem((*path, "only"), message))
            lifts = entry.only is not None
            return [
                BearingRun(path, *each, 0.0, 0.0, entry.clamped, spring, lifts) for each in pairs
            ]
        if isinstance(entry, Wall):
            material = look_up(self.floor.materials, "material", entry.material, path)
            return [WallRun(path, *pair, entry.thickness, 0.0, material) for pair in pairs]
        return self._beams(entry, path, pairs)

    def _name(
        self, entry: Beam | Wall | Bearing, segment: Segment, ends: tuple[XY, XY] | None, path: Path
    ) -> str:
        if entry.name is None and ends and segment.axis < 0:
            return "-".join(self.grid.describe_near(end, self.tolerance) for end in ends)
        if entry.name is None:
            return self.grid.describe_line(1 - segment.axis, segment.at)
        own = (None, (1 - segment.axis, segment.at))
        if len(entry.on) > 1 or self.grid.lines.get(entry.name) not in own:
            message = (
                "a `name` must belong to one line only, and must not be the label of another grid "
                "line; change or remove it."
            )
            raise ModelError(Problem((*path, "name"), message))
        return entry.name

    def _beams(self, entry: Beam, path: Path, pairs: list[tuple[str, Segment]]) -> list[Run]:
        section = look_up(self.floor.sections, "section", entry.section, path)
        properties = section_properties(section)
        width = section.tw if section.tw and section.shape != "box" else properties.width
        if abs(entry.offset) > max(width, properties.depth, self.tolerance):
            message = "this moves the beam clear of its line; place it with `from` and `to`."
            raise ModelError(Problem((*path, "offset"), message))
        first, last = map(
            stiffness_of, entry.ends if isinstance(entry.ends, tuple) else [entry.ends] * 2
        )
        (_, segment), drawn = pairs[0], self.grid.ends(entry, path)
        if drawn and segment.axis >= 0 and drawn[0][segment.axis] > drawn[1][segment.axis]:
            first, last = last, first
        material, factors = self.floor.materials[section.material], entry.factors or Cracking()
        made_of = section, properties, material, factors, nan if entry.top is None else entry.top
        runs = []
        for index, pair in enumerate(pairs):
            inner = [bool(pair[1].turn) and index != end for end in (0, len(pairs) - 1)]
            springs = inf if inner[0] else first, inf if inner[1] else last
            runs.append(BeamRun(path, pair[0], pair[1], width, entry.offset, *made_of, springs))
        if runs[0].is_band and min(first, last) < inf:
            message = "a band beam is cast with its slab, and cannot be hinged; remove `ends`."
            raise ModelError(Problem((*path, "ends"), message))
        return list(runs)

    def column(self, path: Path, point: XY, section_name: str) -> ColumnRun:
        entry: Column = self._entry(path)
        section = look_up(self.floor.sections, "section", section_name, path)
        if entry.rotation_spring is not None and entry.fixity < 1:
            message = "`fixity` sets the footing's stiffness too; remove one of the two."
            raise ModelError(Problem((*path, "rotation_spring"), message))
        return ColumnRun(
            path,
            self.grid.describe(point),
            point,
            section,
            section_properties(section),
            self.floor.materials[section.material],
            entry.fixity,
            entry.angle,
            self.directions.each[0] if section.shape in ROUND else heading(entry.angle),
            inf if entry.spring is None else entry.spring,
            entry.rotation_spring,
        )
