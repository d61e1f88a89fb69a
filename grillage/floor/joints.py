"""Joins what touches on the drawing, though its centre lines do not quite meet."""

from collections.abc import Sequence
from dataclasses import replace

from grillage.floor.places import XY, Interval, Rectangle, Segment, overlap
from grillage.floor.plan import Area, Level, Post, Run, Slab


def _line_holding(
    value: float, axis: int, beside: Interval, runs: Sequence[Run], tolerance: float
) -> float | None:
    """The nearest line along `axis` whose run covers `value` somewhere within `beside`."""
    lines = [
        run.segment.at
        for run in runs
        if run.segment.axis == axis
        and overlap(run.faces, (value, value)) >= -tolerance
        and overlap((run.segment.start, run.segment.end), beside) >= 0
    ]
    return min(lines, key=lambda at: abs(at - value), default=None)


def meshed_rectangles(
    areas: Sequence[Area], runs: Sequence[Run], tolerance: float
) -> list[Rectangle]:
    """Each area, with any edge that lies within a beam or a wall moved to its line."""
    moves: tuple[dict[float, float], ...] = ({}, {})
    for area in areas:
        for across in (0, 1):
            start, end = area.drawn[1 - across]
            for edge in area.drawn[across]:
                beside = (start + tolerance, end - tolerance)
                line = _line_holding(edge, 1 - across, beside, runs, tolerance)
                if line is not None:
                    moves[across][edge] = line

    def moved(across: int, edge: float) -> float:
        # Edges in line with a moved one move too, or neighbours would part.
        near = [other for other in moves[across] if abs(other - edge) <= tolerance]
        return moves[across][min(near, key=lambda other: abs(other - edge))] if near else edge

    return [
        ((moved(0, x0), moved(0, x1)), (moved(1, y0), moved(1, y1)))
        for (x0, x1), (y0, y1) in (area.drawn for area in areas)
    ]


def along_panels(segment: Segment, areas: Sequence[Rectangle], tolerance: float) -> list[Segment]:
    """The stretches of a segment that the areas touch."""
    stretches: list[list[float]] = []
    for start, end in sorted(
        area[segment.axis]
        for area in areas
        if overlap(area[1 - segment.axis], (segment.at, segment.at)) >= -tolerance
    ):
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
    areas = [slab.meshed for slab in slabs]
    cut = [
        replace(run, segment=segment)
        for run in runs
        for segment in (
            along_panels(run.segment, areas, tolerance) if run.segment.label else [run.segment]
        )
    ]

    def met(run: Run, end: float) -> float:
        beside = (run.faces[0] - tolerance, run.faces[1] + tolerance)
        line = _line_holding(end, 1 - run.segment.axis, beside, cut, tolerance)
        return end if line is None else line

    joined = []
    for run in cut:
        start, end = met(run, run.segment.start), met(run, run.segment.end)
        if end - start > tolerance:
            joined.append(replace(run, segment=replace(run.segment, start=start, end=end)))
    return joined


def column_joints(post: Post, level: Level, tolerance: float) -> tuple[XY, ...]:
    """The points at which a column holds a floor: one on each beam that it touches."""
    footprint = post.footprint
    touched = [
        run.segment
        for run in level.runs
        if overlap(run.faces, footprint[1 - run.segment.axis]) >= -tolerance
        and overlap((run.segment.start, run.segment.end), footprint[run.segment.axis]) >= -tolerance
    ]
    points = set()
    for segment in touched:
        centre = post.point[segment.axis]
        crossings = [
            other.at
            for other in touched
            if other.axis != segment.axis
            and segment.start - tolerance <= other.at <= segment.end + tolerance
        ]
        alone = min(max(centre, segment.start), segment.end)
        points.add(segment.point(min(crossings, key=lambda at: abs(at - centre), default=alone)))
    return tuple(sorted(points)) or _slab_joint(post, level, tolerance)


def _slab_joint(post: Post, level: Level, tolerance: float) -> tuple[XY, ...]:
    """With no beam to hold, a column holds the nearest rib above it, or else the slab."""
    footprint = post.footprint
    points = []
    for slab in level.slabs:
        if min(map(overlap, slab.meshed, footprint)) < -tolerance:
            continue
        point = []
        for axis in (0, 1):
            low, high = slab.meshed[axis]
            centre, reach = post.point[axis], (slab.ribs.b / 2 if slab.ribs else 0.0)
            ribs = [
                at
                for at in slab.rib_lines[1 - axis]
                if overlap((at, at), footprint[axis]) >= -reach
            ]
            inside = min(max(centre, low), high)
            point.append(min(ribs, key=lambda at: abs(at - centre), default=inside))
        points.append((point[0], point[1]))
    in_slab = [
        (x, y)
        for x, y in points
        if not any(
            hole.meshed[0][0] + tolerance < x < hole.meshed[0][1] - tolerance
            and hole.meshed[1][0] + tolerance < y < hole.meshed[1][1] - tolerance
            for hole in level.openings
        )
    ]
    in_slab.sort(key=lambda at: (at[0] - post.point[0]) ** 2 + (at[1] - post.point[1]) ** 2)
    return tuple(in_slab[:1])
