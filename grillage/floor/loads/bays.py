"""The bays of a level. They lie between its supports, wherever the grid lines are."""

from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.floor.plan.places import Interval, overlap
from grillage.floor.plan.records import ColumnRun, Level, Plan, Run
from grillage.floor.planar import (
    PARALLEL,
    axes_along,
    extent_of,
    faces_of,
    polygons_of,
    rectangles,
    unit,
)


@dataclass(frozen=True)
class Spans:
    """Along one of the plan's main axes: the support lines across it, and the stretches between."""

    lines: Floats
    names: tuple[str, ...]
    """One more than the lines: the first and the last stretch are endless."""
    longest: float
    """The longest stretch of floor."""


def spans_of(plan: Plan, level: Level, axis: int) -> Spans:
    lines = _support_lines(plan, level, axis)
    low, high = extent_of([slab.meshed for slab in level.slabs], plan.directions[0])[axis]
    first, *labels, last = (plan.grid.describe_line(axis, at) for at in (low, *lines, high))
    names = [f"{first}-{last}"]
    if labels:
        # An overhang is named by its tip too, if a grid line runs there.
        tips = [plan.grid.label(axis, at) not in (None, *labels) for at in (low, high)]
        names = [
            f"{first}-{labels[0]}" if tips[0] and low < lines[0] else f"before {labels[0]}",
            *(f"{start}-{end}" for start, end in pairwise(labels)),
            f"{labels[-1]}-{last}" if tips[1] and high > lines[-1] else f"beyond {labels[-1]}",
        ]
    longest = np.diff(np.clip([low, *lines, high], low, high)).max()
    return Spans(np.array(lines), tuple(names), float(longest))


def bays_of(plan: Plan, level: Level) -> dict[str, Any]:
    """Polygons by name, which together reach well beyond the floor.

    Skew and curved supports part them further. Such a bay is named by its centre.
    """
    spans, axes = [spans_of(plan, level, axis) for axis in (0, 1)], axes_along(plan.directions[0])
    drawn = [level.surface, *level.footprints]
    extent = np.array(extent_of(drawn, plan.directions[0]))
    size = np.ptp(extent, axis=1).max()
    x, y = (np.r_[extent[a, 0] - size, spans[a].lines, extent[a, 1] + size] for a in (0, 1))
    low, high = (np.array(list(product(x[own], y[own]))) for own in (slice(-1), slice(1, None)))
    boxes = polygons_of(rectangles(low, high) @ axes)
    names = [f"{first}/{second}" for first, second in product(spans[0].names, spans[1].names)]
    skew = _skew_lines(plan, level, 4 * size, shapely.multilinestrings(shapely.boundary(boxes)))
    if not skew and plan.directions[0] == (1.0, 0.0):
        return dict(zip(names, boxes, strict=True))
    found: dict[str, Any] = {}
    for name, box in zip(names, boxes, strict=True):
        faces, inside = faces_of([box.boundary, *skew], plan.hair / 100)
        faces = faces[shapely.contains(box, inside)]
        floors = shapely.intersection(faces, level.surface)
        floored = shapely.area(floors) > plan.tolerance**2
        for index, (face, floor) in enumerate(zip(faces, floors, strict=True)):
            own = f"{name} {index + 1}"
            if floored[index] and floored.sum() == 1 and plan.directions[0] == (1.0, 0.0):
                own = name
            elif floored[index]:
                centre = floor.centroid.coords[0]
                own = f"bay at {plan.grid.describe_near(centre, 10 * plan.tolerance)}"
            found[own if own not in found else f"{own} {len(found)}"] = face
    return found


def _is_skew(plan: Plan, run: Run) -> bool:
    cosines = np.abs(axes_along(plan.directions[0]) @ run.segment.direction)
    return bool(run.segment.turn or cosines.min() > PARALLEL)


def _skew_lines(plan: Plan, level: Level, reach: float, square: Any) -> list[Any]:
    """Of the supports that follow neither main axis and have slab on both sides.

    Each runs on at its ends to the next line that parts bays, or right across the floor. `square`
    holds the lines along the main axes.
    """
    members: dict[object, list[Run]] = {}
    for run in (run for run in level.runs if _is_skew(plan, run)):
        members.setdefault(run.path, []).append(run)
    floor = shapely.union_all([slab.meshed for slab in level.slabs])
    inner = []
    for runs in members.values():
        last, step = runs[-1].segment, 2 * plan.tolerance + runs[0].width
        points = [*(run.segment.point(run.segment.start) for run in runs), last.point(last.end)]
        line = shapely.LineString(points)
        if min((floor & line.offset_curve(side * step)).length for side in (-1, 1)) >= 2 * step:
            inner.append((line, step))
    found = []
    for line, step in inner:
        others = shapely.union_all([square, *(other for other, _ in inner if other is not line)])
        drawn, onward = shapely.get_coordinates(line), []
        for end, before in (drawn[:2], drawn[:-3:-1]):
            way, outside = unit(end - before), shapely.Point(end).buffer(step) - floor
            if outside.area > plan.tolerance**2:
                # Out through the edge, or it would join the two bays at a re-entrant corner.
                onward.append(end + reach * unit(np.subtract(outside.centroid.coords[0], end)))
                continue
            ray = shapely.LineString([end - plan.tolerance * way, end + reach * way])
            gaps = (shapely.get_coordinates(ray & others) - end) @ way
            onward.append(end + (gaps.min(initial=reach) + 2 * plan.tolerance) * way)
        found.append(shapely.LineString(np.vstack([onward[0], drawn, onward[1]])))
    return found


def _support_lines(plan: Plan, level: Level, axis: int) -> list[float]:
    """Beams, walls and bearings across the axis, and rows of columns. Those in line are one."""
    main = plan.directions[0]
    way = axes_along(main)[axis]
    across = [run for run in level.runs if abs(way @ run.segment.direction) < 0.5**0.5]
    runs = [
        (
            float(way @ run.segment.point(run.segment.start)),
            extent_of(run.segment.strip(run.sides), main)[axis],
        )
        for run in across
        if not _is_skew(plan, run)
    ]
    skew = np.array([run.footprint for run in across if _is_skew(plan, run)], dtype=object)

    def stands_alone(column: ColumnRun, extent: Interval) -> bool:
        on_skew = shapely.dwithin(column.footprint, skew, plan.tolerance).any()
        return not on_skew and all(overlap(extent, faces) < -plan.tolerance for _, faces in runs)

    columns = [
        (float(way @ column.point), extent)
        for column in level.columns
        if level.joints[column.name]
        and stands_alone(column, extent := extent_of(column.footprint, main)[axis])
    ]
    return sorted([*_in_line(runs, plan.tolerance), *_in_line(columns, plan.tolerance)])


def _in_line(supports: list[tuple[float, Interval]], tolerance: float) -> list[float]:
    """The median place of each row: of supports that all overlap one another."""
    rows: list[list[float]] = []
    reach = -np.inf
    for at, (low, high) in sorted(supports):
        if low > reach + tolerance:
            rows.append([])
            reach = high
        rows[-1].append(at)
        reach = min(reach, high)
    return [float(np.median(row)) for row in rows]
