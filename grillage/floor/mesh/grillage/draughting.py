"""From a level of the plan to its drawing, with lines that nearly coincide made one."""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.floor.mesh.deck import RibStrip
from grillage.floor.mesh.grillage.bands import cut_to
from grillage.floor.mesh.grillage.drawing import (
    LEAST_TWISTING,
    UNROUND,
    Drawing,
    Plate,
    Seat,
    Stroke,
    cracked_depth,
)
from grillage.floor.mesh.walls.feet import footing_line
from grillage.floor.plan.joints import ACROSS, along_panels
from grillage.floor.plan.outlines import polygon_of
from grillage.floor.plan.places import overlap
from grillage.floor.plan.records import Area, BeamRun, Level, Plan, Run, Slab, stiffness_of
from grillage.floor.plan.segments import Segment
from grillage.floor.plan.snapping import Snapping
from grillage.floor.plan.webs import Web, beam_web, rib_web, wall_web
from grillage.floor.planar import (
    PARALLEL,
    Interval,
    Sides,
    cross,
    dot,
    least_of_each,
    lines_of,
    merged,
    near,
    norm,
    points_of,
    segments_of,
    sides_of,
    solid_part,
    unit,
    without,
)
from grillage.sections.properties import section_properties


def drawing_of(plan: Plan, level: Level, snapping: Snapping) -> Drawing:
    return _Draughting(plan, level, snapping).drawing()


def walls_above(plan: Plan, level: Level) -> tuple[Run, ...]:
    """Each on the line along which it is joined to the level."""
    walls = plan.levels[level.number].walls if level.number < len(plan.levels) else ()
    return tuple(replace(wall, segment=footing_line(plan, level, wall)) for wall in walls)


class _Draughting:
    def __init__(self, plan: Plan, level: Level, snapping: Snapping) -> None:
        self.plan, self.level, self.snapping, self.hair = plan, level, snapping, plan.hair
        self.factors = plan.floor.analysis.factors
        self.panels = [self._polygon(slab) for slab in level.slabs]
        self.walls_above = walls_above(plan, level)
        runs = (*level.runs, *self.walls_above)
        ends = np.reshape([snapping.ends(run.segment) for run in runs], (-1, 2, 2))
        borders = segments_of(shapely.boundary(self.panels))
        ends = _met_again(ends, borders, plan.tolerance)
        self.lines = {
            id(run): _through(run.segment, own) for run, own in zip(runs, ends, strict=True)
        }
        """Of each run, as it is meshed."""
        self.ends = dict(zip(map(id, runs), ends, strict=True))
        self.edges = np.concatenate([ends[: len(level.runs)], borders])
        """What a band beam may end on: members first, and then the panels' edges."""
        self.rib_strips: list[RibStrip] = []

    def drawing(self) -> Drawing:
        level = self.level
        self._require_slab(self.panels)
        zones = [
            self._meshable(self._polygon(zone) & self.panels[zone.panel]) for zone in level.zones
        ]
        bands = [self._band(beam) for beam in level.beams if beam.is_band]
        bands.sort(key=lambda band: (-band[0].thickness, -band[1].web.width))
        holes = [self._polygon(hole) for hole in level.openings]
        slabs = [
            self._plate(slab, own)
            for slab, own in zip((*level.slabs, *level.zones), self.panels + zones, strict=True)
        ]
        banded = self._uncovered([plate for plate, _ in bands[::-1]], [])[::-1]
        slabs = self._uncovered(slabs, [*holes, *(plate.polygon for plate in banded)])
        self._require_slab([plate.polygon for plate in (*slabs, *banded)])
        strokes = [*(stroke for _, stroke in bands), *self._beams(), *self._walls()]
        count = len(level.slabs)
        left, solid = (sides_of([p.polygon for p in own]) for own in (slabs[:count], slabs[count:]))
        ribs = [
            stroke
            for k in sorted(range(count), key=lambda k: level.slabs[k].stoutness)
            for axis in (0, 1)
            for stroke in self._ribs(
                level.slabs[k], axis, sides_of([self.panels[k]]), left, solid, strokes
            )
        ]
        # A section with no shape has no known size.
        seats = {
            name: Seat(
                shapely.Polygon(level.seated[name].corners(self.plan.tolerance / 2)),
                np.array([self.snapping.point(point) for point in points]),
            )
            for name, points in level.joints.items()
            if points
        }
        return Drawing(
            [plate for plate in (*slabs, *banded) if plate.polygon.area],
            [(own, s.thickness, s.top) for s, own in zip(level.slabs, self.panels, strict=True)],
            [*ribs, *strokes],
            self._ends_of(level.bearings),
            self._ends_of(self.walls_above),
            seats,
            self._tolerance(),
            level.height,
            tuple(self.rib_strips),
        )

    def _require_slab(self, polygons: list[Any]) -> None:
        if not any(polygon.area for polygon in polygons):
            number = self.level.number
            message = f"level {number} has no slab left; check the corners and the units."
            raise ModelError(Problem(("panels",), message))

    def _tolerance(self) -> float:
        """The plan's, but fine enough to mesh the faces of the columns under a thick slab."""
        sides = [min(c.properties.depth, c.properties.width) for c in self.level.seated.values()]
        least = min((side for side in sides if side > 0), default=np.inf)
        return float(max(min(self.plan.tolerance, least / 8), self.plan.tolerance / 4) * UNROUND)

    def _polygon(self, area: Area) -> Any:
        return polygon_of(tuple(map(self.snapping.line, area.edges)), self.hair)

    def _meshable(self, geometry: Any) -> Any:
        """Without the parts that are nowhere wide enough for a cell."""
        parts = shapely.get_parts(solid_part(geometry, self.hair))
        wide = ~shapely.is_empty(shapely.buffer(parts, -self._tolerance() / 4))
        return shapely.multipolygons(parts[wide]) if wide.any() else shapely.Polygon()

    def _uncovered(self, plates: list[Plate], others: list[Any]) -> list[Plate]:
        """Each without what the later ones, and some other polygons, cover."""
        polygons = np.array([*(plate.polygon for plate in plates), *others], dtype=object)
        tree, found = shapely.STRtree(polygons), []
        for index, plate in enumerate(plates):
            over, own = tree.query(plate.polygon, "intersects"), plate.polygon
            if len(over := over[over > index]):
                own = without(own, polygons[over], self.hair)
            found.append(replace(plate, polygon=self._meshable(own)))
        return found

    def _ends_of(self, runs: tuple[Run, ...]) -> Floats:
        return np.reshape([self.ends[id(run)] for run in runs], (-1, 2, 2))

    def _plate(self, slab: Slab, polygon: Any) -> Plate:
        cracking, t = self.factors.slabs, slab.thickness
        panel = self.level.slabs[slab.panel] if slab.panel >= 0 else slab
        twisting = max(cracking.torsion * slab.factors.torsion, LEAST_TWISTING)
        return Plate(
            f"the slab of {Problem(slab.path, '')}",
            polygon,
            t,
            slab.material,
            (1.0, cracking.bending * slab.factors.bending, twisting),
            t / 2 - slab.top,
            slab.direction,
            (slab.has_ribs_along(0), slab.has_ribs_along(1)),
            max(slab.spacing(0), slab.spacing(1)) if slab.ribs else 0.0,
            top=slab.top,
            lever=0.0 if panel.ribs else (t - panel.thickness) / 2,
        )

    def _between_faces(self, beam: BeamRun, further: float = 0.0) -> Any:
        """A band beam in plan, or its rectangle made longer at both ends."""
        line = self.lines[id(beam)]
        faces = [
            self.snapping.line(beam.segment.shifted(beam.aside + side * beam.width / 2))
            for side in (-1, 1)
        ]
        right, left = (float(line.aside(face.point(face.start))) for face in faces)
        if not further:
            return cut_to(line, (right, left), self.edges, self.plan.tolerance)
        longer = replace(line, start=line.start - further, end=line.end + further)
        return longer.strip((right, left))

    def _band(self, beam: BeamRun) -> tuple[Plate, Stroke]:
        """It runs on to the far face of another band beam in which it ends."""
        line, own, parts = self.lines[id(beam)], beam.properties, [self._between_faces(beam)]
        for other in (other for other in self.level.beams if other.is_band):
            crossed, further = self.lines[id(other)], 4 * (beam.width + other.width)
            ends_on = np.abs(crossed.aside(line.ends)).min() <= self.plan.tolerance
            meets = shapely.dwithin(crossed.strip((0, 0)), parts[0], self.plan.tolerance)
            if ends_on and meets and _sine(line, crossed) >= ACROSS:
                parts.append(
                    self._between_faces(beam, further) & self._between_faces(other, further)
                )
        polygon = merged(parts, self.hair)
        plain = section_properties(
            type(beam.section)(material="", shape="rectangle", b=own.width, h=own.depth)
        )
        web = beam_web(beam, self.level.node_depth, self.factors)
        bending = own.Iy / plain.Iy * web.bending
        plate = Plate(
            f"beam {beam.name}",
            polygon,
            own.depth,
            beam.material,
            (own.A / plain.A, bending, max(web.J / plain.J, LEAST_TWISTING)),
            cracked_depth(web.centroid, self._plane_beside(beam), bending),
            line.direction,
            is_band=True,
            top=beam.top,
        )
        stroke = self._stroke(beam, line, web, band=polygon)
        if abs(beam.offset) > own.width / 2:
            stroke = replace(stroke, ends=line.shifted(stroke.offset).ends, offset=0.0)
        return plate, stroke

    def _plane_beside(self, beam: BeamRun) -> float:
        """The depth of the nodes, were they at the level of the nearest panel."""
        gaps = shapely.distance(shapely.centroid(beam.footprint), self.panels)
        return self.level.node_depth - self.level.slabs[int(np.nanargmin(gaps))].top

    def _stroke(self, run: Run, line: Segment, web: Web, **more: Any) -> Stroke:
        """Along a stretch of a run's line as it is meshed. Its web stays where it is drawn."""
        middle = (line.start + line.end) / 2
        offset = float(line.aside(run.segment.shifted(run.aside).point(middle)))
        ends = self.ends[id(run)] if line is self.lines[id(run)] else line.ends
        return Stroke(ends, web, offset if abs(offset) > 1e-3 * self.hair else 0.0, **more)

    def _beams(self) -> Iterator[Stroke]:
        """A wall takes the place of a beam on its line that is no wider."""
        level, tolerance = self.level, self.plan.tolerance
        for beam in (beam for beam in level.beams if not beam.is_band):
            line, taken = self.lines[id(beam)], []
            for wall in level.walls:
                other = self.lines[id(wall)]
                if np.abs(line.aside(other.ends)).max() <= self.hair:
                    sides = float(beam.segment.aside(wall.segment.ends[0])) + np.array(wall.sides)
                    if overlap(beam.sides, tuple(sides)) >= np.ptp(beam.sides) - tolerance / 4:
                        taken.append(_abreast(line, other.ends))
            web = beam_web(beam, level.node_depth, self.factors)
            for own in _left_by(line, taken, self.hair) if taken else [line]:
                first = beam.springs[0] if own.start == line.start else inf
                last = beam.springs[1] if own.end == line.end else inf
                yield self._stroke(beam, own, web, springs=(first, last))

    def _walls(self) -> Iterator[Stroke]:
        for wall in self.level.walls:
            web = wall_web(wall, self.level.height, self.level.node_depth)
            yield self._stroke(wall, self.lines[id(wall)], web)

    def _ribs(
        self,
        slab: Slab,
        axis: int,
        panel: Sides,
        left: Sides,
        zones: Sides,
        others: list[Stroke],
    ) -> Iterator[Stroke]:
        """They need slab beside them, and give way to a beam or a wall that they overlap."""
        if not (slab.ribs and slab.rib_lines[axis]):
            return
        inner, outer = (rib_web(slab, axis, edge, self.factors) for edge in (False, True))
        drawn, reach = slab.rib_segments(axis), 2 * self.plan.tolerance
        way, half = np.array(drawn[0].direction), inner.width / 2 * (1 - 1e-6)
        parallel = [s for s in others if abs(cross(way, unit(s.ends[1] - s.ends[0]))) < PARALLEL]
        spring = stiffness_of(slab.ribs.ends) if slab.has_ribs_along(axis) else inf
        for rib in drawn:
            line = replace(self.snapping.line(rib), start=rib.start - reach, end=rib.end + reach)
            offset = float(line.aside(rib.point(rib.start)))
            taken = [_abreast(line, s.ends) for s in parallel if _is_within(line, s, half)]
            for span in along_panels(line, panel, self.hair):
                kept = [
                    own
                    for part in along_panels(span, left, self.hair)
                    for own in _left_by(part, taken, self.plan.tolerance)
                ]
                for index, own in enumerate(kept):
                    springs = (inf if index else spring), (spring if own is kept[-1] else inf)
                    yield Stroke(own.ends, inner, offset, outer, springs=springs)
                if len(zones.ends) and inner.spacing:
                    taken += [(own.start, own.end) for own in kept]
                    self.rib_strips += [
                        RibStrip(own.shifted(offset), inner)
                        for part in along_panels(span, zones, self.hair)
                        for own in _left_by(part, taken, self.hair)
                    ]


def _sine(first: Segment, second: Segment) -> float:
    return abs(float(cross(np.array(first.direction), np.array(second.direction))))


def _through(segment: Segment, ends: Floats) -> Segment:
    """A segment moved on to two ends, with its places as they were."""
    if np.ptp(segment.aside(ends)) > 1e-7 * segment.length:
        x, y = unit(ends[1] - ends[0]).tolist()
        origin = ends[0] - segment.place(ends[0]) * np.array([x, y])
        segment = replace(segment, origin=tuple(origin.tolist()), direction=(x, y))
    start, end = segment.place(ends).tolist()
    return replace(segment.shifted(float(segment.aside(ends[0]))), start=start, end=end)


def _abreast(line: Segment, points: Floats) -> Interval:
    places = line.place(points)
    return float(places.min()), float(places.max())


def _is_within(line: Segment, stroke: Stroke, distance: float) -> bool:
    """Whether a line lies within a distance of a parallel stroke's web, or of its line."""
    aside = -float(line.aside(stroke.ends[0])) * np.sign(
        dot(stroke.ends[1] - stroke.ends[0], np.array(line.direction))
    )
    half = stroke.web.width / 2
    low, high = min(stroke.offset - half, 0), max(stroke.offset + half, 0)
    return bool(low - distance <= aside <= high + distance)


def _left_by(line: Segment, taken: list[Interval], least: float) -> list[Segment]:
    """The stretches of a line that are left, if they are of some length."""
    found, start = [], line.start
    for low, high in (*sorted(taken), (line.end, inf)):
        if (end := min(low, line.end)) - start > least:
            found.append(replace(line, start=start, end=end))
        start = max(start, high)
    return found


def _met_again(ends: Floats, borders: Floats, tolerance: float) -> Floats:
    """Runs (k, 2, 2), with the ends that snapping has parted from a skew line put back on it."""
    tips, targets = ends.reshape(-1, 2).copy(), np.concatenate([ends, borders])
    runs, lines = targets[:, 1] - targets[:, 0], lines_of(targets)
    way, lengths = unit(runs), norm(runs)
    tip, target = near(shapely.STRtree(lines), points_of(tips), 1.5 * tolerance)
    gap, sine = (
        shapely.distance(points_of(tips[tip]), lines[target]),
        cross(way[target], way[tip // 2]),
    )
    parted = gap > 1e-4 * tolerance
    is_square = np.abs(dot(way[target], way[tip // 2])) < PARALLEL
    usable = np.flatnonzero((np.abs(sine) > PARALLEL) & ~(is_square & parted))
    # A run comes before the slab's edge, then the nearest, and then the squarest.
    order = gap + tolerance * (2 * (target >= len(ends)) - 1e-3 * np.abs(sine))
    chosen = usable[least_of_each(tip[usable], order[usable])]
    for k in chosen[parted[chosen]].tolist():
        own, run, other = tips[tip[k]], tip[k] // 2, target[k]
        nearer = targets[other, norm(targets[other] - own).argmin()]
        if abs(sine[k]) >= ACROSS:
            own -= cross(way[other], own - nearer) / sine[k] * way[run]
        elif other < len(ends) and norm(nearer - own) <= 1.5 * tolerance:
            # Two that run on from each other meet at the end of the longer.
            own[:] = nearer if (lengths[run], run) < (lengths[other], other) else own
    return tips.reshape(-1, 2, 2)
