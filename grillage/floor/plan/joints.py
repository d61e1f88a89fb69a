"""Joins what touches on the drawing, though its centre lines do not quite meet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.errors import Problem
from grillage.floor.plan.outlines import polygon_of
from grillage.floor.plan.places import XY, overlap
from grillage.floor.plan.records import HAIR, Area, BeamRun, ColumnRun, Level, Run, Slab
from grillage.floor.plan.segments import Segment
from grillage.floor.planar import (
    PARALLEL,
    Sides,
    axes_along,
    cross,
    dot,
    extent_of,
    grown,
    norm,
    sides_of,
)

AreaT = TypeVar("AreaT", bound=Area)
# The sine of the least angle at which two lines cross, and do not run together.
ACROSS = 0.25
# How far an end runs on to meet a line at a sharp angle, in that member's half-widths.
_LONGEST_MITRE = 10


class Strips:
    """Runs as arrays."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        rows = [(r.segment.origin, r.segment.direction, r.sides) for r in runs]
        self.origin, self.direction, self.sides = np.reshape(rows, (-1, 3, 2)).transpose(1, 0, 2)
        self.extent = np.reshape([(r.segment.start, r.segment.end) for r in runs], (-1, 2))

    def local(self, points: Floats) -> tuple[Floats, Floats]:
        """(n, k): the places of points along each, and how far they lie to its left."""
        relative, way = points - self.origin[:, None], self.direction[:, None]
        return dot(relative, way), cross(way, relative)

    def holding(self, edge: Segment, tolerance: float) -> Segment | None:
        """The nearest line of one that runs along an edge, and has it within its width."""
        (place, aside), tolerance = self.local(edge.ends), tolerance * (1 + HAIR)
        low, high = place.min(axis=1), place.max(axis=1)
        inset = min(tolerance, edge.length / 4)
        holds = (aside.min(axis=1) >= self.sides[:, 0] - tolerance) & (
            aside.max(axis=1) <= self.sides[:, 1] + tolerance
        )
        holds &= (low + inset <= self.extent[:, 1]) & (high - inset >= self.extent[:, 0])
        sines = np.abs(cross(self.direction, np.array(edge.direction)))
        if not (holds := holds & (sines < ACROSS)).any():
            return None
        # Round an arc, the chord abreast of the edge's middle.
        beyond = ((self.extent - place.mean(axis=1, keepdims=True)) * [1, -1]).max(axis=1).clip(0)
        gaps = np.abs(aside).mean(axis=1) + beyond * (sines > PARALLEL)
        # A rib, which has no path of its own, gives way to a beam.
        gaps += np.ptp(self.sides) * np.array([not run.path for run in self.runs]) * 2
        return self.runs[int(np.where(holds, gaps, np.inf).argmin())].segment


def _laid_on(edge: Segment, line: Segment) -> Segment:
    """The stretch of a line abreast of an edge, running the edge's way."""
    start, end = line.place(edge.ends).tolist()
    if start < end:
        return replace(line, start=start, end=end, label="")
    way = 0.0 - line.direction[0], 0.0 - line.direction[1]
    return Segment(line.origin, way, -start, -end, "", -line.turn)


def meshed_areas(areas: Sequence[AreaT], runs: Sequence[Run], tolerance: float) -> list[AreaT]:
    """Each area, with any edge that lies within a beam or a wall moved to its line.

    An edge stays where moving it would take away slab that nothing else stands for. A zone's always
    moves, since its panel lies under it.
    """
    strips = Strips(runs)
    held = {edge: strips.holding(edge, tolerance) for area in areas for edge in area.edges}
    moves = [(edge, line) for edge, line in held.items() if line is not None]
    drawn = Strips([Run((), "", edge, 0.0, 0.0) for edge, _ in moves])

    def in_line(edge: Segment) -> Segment | None:
        """Edges in line with a moved one move too, or neighbours would part."""
        gaps = np.abs(drawn.local(edge.ends)[1]).max(axis=1)
        gaps[np.abs(cross(drawn.direction, np.array(edge.direction))) > PARALLEL] = np.inf
        if edge.turn or gaps.min(initial=np.inf) > tolerance:
            return None
        line = moves[int(gaps.argmin())][1]
        return line if abs(cross(*np.array([line.direction, edge.direction]))) < PARALLEL else None

    def moved(area: Area, edge: Segment) -> Segment:
        if (line := held[edge] or in_line(edge)) is None:
            return edge
        laid = _laid_on(edge, line)
        inwards = float(edge.aside(laid.ends).mean())
        if inwards * {"panels": 1, "openings": -1, "zones": 0}[str(area.path[0])] <= tolerance:
            return laid
        along = np.abs(cross(strips.direction, np.array(edge.direction))) < ACROSS
        covers = [runs[k].footprint for k in np.flatnonzero(along).tolist()]
        covers += [other.drawn for other in areas if other is not area]
        covered = sum(part.length for part in along_panels(edge, sides_of(covers), tolerance))
        # An edge may run on past its beam, across the beams at its two ends.
        spare = max(run.width for run in runs) + tolerance
        return laid if covered >= edge.length - spare else edge

    edges = [tuple(moved(area, edge) for edge in area.edges) for area in areas]
    return [
        replace(area, edges=own, meshed=polygon_of(own, HAIR * tolerance))
        for area, own in zip(areas, edges, strict=True)
    ]


def doubled(runs: Sequence[Run], tolerance: float) -> Iterator[Problem]:
    """Two beams, two walls or two bearings on the same stretch of one line."""
    strips = Strips(runs)
    for index, run in enumerate(runs):
        place, aside = strips.local(run.segment.ends)
        shared = np.minimum(place.max(axis=1), strips.extent[:, 1])
        shared -= np.maximum(place.min(axis=1), strips.extent[:, 0])
        along = np.abs(cross(strips.direction, np.array(run.segment.direction))) < ACROSS
        same = along & (np.abs(aside).max(axis=1) <= tolerance) & (shared > tolerance)
        for other in (runs[k] for k in np.flatnonzero(same[:index]).tolist()):
            if type(other) is type(run):
                mend = (
                    ("use `between` to give each its own length of the line")
                    if run.segment.label
                    else ("move or shorten one so that they do not overlap")
                )
                yield Problem(
                    run.path, f"{Problem(other.path, '')} runs along {run.name} too; {mend}."
                )


def along_panels(segment: Segment, areas: Sides, tolerance: float) -> list[Segment]:
    """The stretches of a segment that lie on some polygons, or along their edges."""
    owner, place, aside = areas.owner, segment.place(areas.ends), segment.aside(areas.ends)
    found = [np.sort(place[(np.abs(aside) <= tolerance).all(axis=1)])]
    # A polygon's sides cross the line in pairs, in and out.
    crosses = ((aside[:, 0] > 0) != (aside[:, 1] > 0)) & (owner >= 0)
    (start, end), (first, last) = place[crosses].T, aside[crosses].T
    met = start + (end - start) * first / (first - last)
    found.append(met[np.lexsort((met, owner[crosses]))].reshape(-1, 2))
    stretches: list[list[float]] = []
    for start, end in sorted(np.vstack(found).tolist()):
        if stretches and start <= stretches[-1][1] + tolerance:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    return [
        replace(segment, start=max(start, segment.start), end=min(end, segment.end))
        for start, end in stretches
        if overlap((start, end), (segment.start, segment.end)) > tolerance
    ]


def trimmed(runs: Sequence[Run], slabs: Sequence[Slab], tolerance: float) -> list[Run]:
    """Runs on grid lines cut to the panels, and every end taken to the beam that it meets."""
    areas = sides_of([slab.meshed for slab in slabs])
    cut = [
        replace(run, segment=segment)
        for run in runs
        for segment in (
            along_panels(run.segment, areas, tolerance) if run.segment.label else [run.segment]
        )
    ]
    strips, joined = Strips(cut), []
    for index, run in enumerate(cut):
        own = run.segment
        ends = [own.start, own.end]
        for end, step in enumerate((-1, 1)):
            # An arc's chords meet one another, and need no more.
            neighbour = cut[index + step] if 0 <= index + step < len(cut) else None
            if not (own.turn and neighbour and neighbour.path == run.path):
                ends[end] = _met(run, ends[end], strips, tolerance)
        if ends[1] - ends[0] > (0 if own.turn else tolerance):
            joined.append(replace(run, segment=replace(own, start=ends[0], end=ends[1])))
    return joined


def _met(run: Run, end: float, strips: Strips, tolerance: float) -> float:
    """The place of the nearest line across a run whose member has the run's end within it."""
    own = run.segment
    tip, way = np.array(own.point(end)), np.array(own.direction)
    face = tip + np.outer(run.sides, axes_along(way)[1])
    place, aside = strips.local(np.vstack([tip, face]))
    sine, cosine = cross(strips.direction, way), dot(strips.direction, way)
    meets = np.abs(sine) > PARALLEL
    for values, limits in ((place, strips.extent), (aside, strips.sides)):
        meets &= values.max(axis=1) >= limits[:, 0] - tolerance
        meets &= values.min(axis=1) <= limits[:, 1] + tolerance
    # At a sharp angle, only a beam runs into the side of another. Those end to end stay as drawn.
    inside = ((strips.extent - place[:, :1]) * [-1, 1]).min(axis=1) > np.ptp(run.sides) + tolerance
    meets &= (np.abs(sine) >= ACROSS) | (inside & isinstance(run, BeamRun))
    if own.turn:
        meets &= [other.path != run.path for other in strips.runs]
    onward = np.divide(-aside[:, 0], sine, out=np.zeros(len(sine)), where=meets)
    reach = np.abs(strips.sides).max(axis=1) + tolerance
    meets &= np.abs(onward) <= _LONGEST_MITRE * reach
    # The two lines must cross where the other member is, or within this one's width of its end.
    beyond = ((strips.extent - (place[:, 0] + onward * cosine)[:, None]) * [1, -1]).max(axis=1)
    meets &= beyond * np.maximum(np.abs(sine), ACROSS) <= np.abs(run.sides).max() + tolerance
    if not meets.any():
        return end
    nearest = int(np.where(meets, np.abs(onward), np.inf).argmin())
    other = strips.runs[nearest].segment
    return other.at if min(own.axis, other.axis) >= 0 else end + float(onward[nearest])


def column_joints(column: ColumnRun, level: Level, tolerance: float) -> tuple[XY, ...]:
    """The points at which a column holds a floor: one on each beam that it touches."""
    corners = column.corners()
    reach = shapely.Polygon(column.corners(1e-3 * tolerance))
    reach = grown(reach, tolerance * (1 + 1e-9))
    strips = Strips(level.runs)
    near = np.ones(len(level.runs), dtype=bool)
    for values, limits in zip(strips.local(corners), (strips.extent, strips.sides), strict=True):
        near &= values.max(axis=1) >= limits[:, 0] - tolerance
        near &= values.min(axis=1) <= limits[:, 1] + tolerance
    touched = [level.runs[k] for k in np.flatnonzero(near).tolist()]
    touched = [run for run in touched if reach.intersects(run.segment.strip(run.sides))]
    farthest = norm(corners[0] - column.point) + 2 * max((r.width for r in touched), default=0)
    points: list[XY] = []
    for run in touched:
        own = run.segment
        centre = float(own.place(column.point))
        crossings = [
            place
            for other in touched
            if (place := _crossing(own, other.segment)) is not None
            and own.start - tolerance <= place <= own.end + tolerance
            and abs(place - centre) <= farthest + 2 * tolerance
        ]
        alone = min(max(centre, own.start), own.end)
        point = own.point(min(crossings, key=lambda at: abs(at - centre), default=alone))
        if all(norm(np.subtract(point, known)) > HAIR * tolerance for known in points):
            points.append(point)
    return tuple(sorted(points)) or _slab_joint(column, reach, level, tolerance)


def _crossing(own: Segment, other: Segment) -> float | None:
    """The place along one line at which another crosses it."""
    sine = float(cross(np.array(other.direction), np.array(own.direction)))
    if abs(sine) < ACROSS:
        return None
    if min(own.axis, other.axis) >= 0:
        return other.at
    return own.start - float(other.aside(own.point(own.start))) / sine


def _slab_joint(column: ColumnRun, reach: Any, level: Level, tolerance: float) -> tuple[XY, ...]:
    """With no beam to hold, a column holds the nearest rib above it, or else the slab."""
    points = []
    for slab in (s for s in (*level.slabs, *level.zones) if s.meshed.intersects(reach)):
        axes, extent = axes_along(slab.direction), extent_of(column.footprint, slab.direction)
        local = (axes @ column.point).tolist()
        for axis in (0, 1) if slab.ribs else ():
            assert slab.ribs is not None
            lines = np.array(slab.rib_lines[1 - axis])
            gaps = np.maximum(extent[axis][0] - lines, lines - extent[axis][1])
            if len(lines := lines[gaps <= slab.ribs.b / 2 + HAIR * tolerance]):
                local[axis] = lines[np.abs(lines - local[axis]).argmin()]
        nearest = shapely.shortest_line(slab.meshed, shapely.Point(local @ axes))
        points.append(tuple(shapely.get_coordinates(nearest)[0].tolist()))
    holes = [grown(hole.meshed, -tolerance) for hole in level.openings]
    in_slab = [at for at in points if not shapely.contains_xy(holes, *at).any()]
    in_slab.sort(key=lambda at: float(norm(np.subtract(at, column.point))))
    return tuple(in_slab[:1])
