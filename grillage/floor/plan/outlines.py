"""Outlines: from a model's places to edges, and from edges, once moved, back to a polygon."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
import shapely

from grillage import limits
from grillage.errors import ModelError, Path, Problem
from grillage.floor.model import Arc, Corners, Outline
from grillage.floor.plan.places import GridLines
from grillage.floor.plan.segments import Segment, chords, straight
from grillage.floor.planar import PARALLEL, XY, cross, norm

Edges = tuple[Segment, ...]
"""Anticlockwise round an area, which so lies to the left of each."""
_SIMPLIFY = "simplify the outline, and draw a curve as a few long arcs"


class Outlined(Protocol):
    corners: Corners | None
    outline: Outline | None


def outline_of(grid: GridLines, entry: Outlined, path: Path, tolerance: float) -> tuple[Any, Edges]:
    """The polygon that an entry's `corners` or `outline` enclose, and its edges."""
    if (entry.corners is None) == (entry.outline is None):
        message = "give either two opposite `corners`, or an `outline` of three or more locations."
        raise ModelError(Problem(path, message))
    if entry.corners is not None:
        (x0, x1), (y0, y1) = grid.rectangle(entry.corners, (*path, "corners"))
        return enclosed([(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
    assert entry.outline is not None
    path = (*path, "outline")
    limits.require("outline_vertices", len(entry.outline), path, _SIMPLIFY)
    sides = _sides(grid, entry.outline, path)
    edges = _edges(sides, tolerance)
    polygon = shapely.Polygon(_starts(sides, edges)) if len(edges) > 2 else shapely.Polygon()
    if polygon.convex_hull.area <= PARALLEL * polygon.length * tolerance:
        raise ModelError(Problem(path, "these locations enclose no area; check them."))
    if not polygon.is_valid:
        reason = shapely.is_valid_reason(polygon)
        x, y = map(float, reason[reason.index("[") + 1 : -1].split()[:2])
        message = (
            f"this outline crosses or touches itself at {grid.describe_near((x, y), tolerance)}; "
            "list its locations in order round the edge."
        )
        raise ModelError(Problem(path, message))
    if not polygon.exterior.is_ccw:
        edges = _edges([(b, via, a, own) for a, via, b, own in sides[::-1]], tolerance)
    return shapely.orient_polygons(polygon), edges


def enclosed(corners: Sequence[XY]) -> tuple[Any, Edges]:
    """As `outline_of`, for anticlockwise corners."""
    pairs = zip(corners, [*corners[1:], corners[0]], strict=True)
    return shapely.Polygon(corners), tuple(straight(*pair) for pair in pairs)


_Side = tuple[XY, XY | None, XY, Path]


def _sides(grid: GridLines, outline: Outline, path: Path) -> list[_Side]:
    """Each side's start, the place that it is an arc through if any, and its end."""
    places = [k for k, item in enumerate(outline) if not isinstance(item, Arc)]
    found: list[_Side] = []
    points = [
        grid.point(item.via if isinstance(item, Arc) else item, (*path, k))
        for k, item in enumerate(outline)
    ]
    for first, last in zip(places, [*places[1:], *places[:1]], strict=True):
        arcs, via = (last - first - 1) % len(outline), (first + 1) % len(outline)
        if arcs > 1 or (arcs and points[first] == points[last]):
            message = "an arc needs a different location before and after it; a circle is two arcs."
            raise ModelError(Problem((*path, via), message))
        if points[first] != points[last]:
            found.append((points[first], points[via] if arcs else None, points[last], (*path, via)))
    return found


def _edges(sides: list[_Side], tolerance: float) -> Edges:
    edges: list[Segment] = []
    for first, via, last, path in sides:
        if via:
            edges += chords(first, via, last, tolerance, path)
            mend = f"each arc counts as the chords that replace it, so {_SIMPLIFY}"
            limits.require("outline_vertices", len(edges), path[:-1], mend)
        else:
            edges.append(straight(first, last))
    return tuple(edges)


def _starts(sides: list[_Side], edges: Edges) -> list[XY]:
    """A side's own start is exact, where one computed from its line may not be."""
    firsts = iter(side[0] for side in sides)
    return [next(firsts) if edge.start == 0 else edge.point(edge.start) for edge in edges]


def polygon_of(edges: Edges, hair: float) -> Any:
    """Within edges that have been moved apart: each runs on, or stops short, to meet the next."""
    corners = []
    for before, after in zip((edges[-1], *edges[:-1]), edges, strict=True):
        last, first = np.array(before.point(before.end)), np.array(after.point(after.start))
        sine = float(cross(np.array(before.direction), np.array(after.direction)))
        onward = float(after.aside(last)) / sine if abs(sine) > PARALLEL else np.inf
        if 0.0 in before.direction and 0.0 in after.direction and sine:
            corners.append(np.where(np.array(before.direction) == 0, last, first))
        elif norm(last - first) <= hair:
            corners.append(first)
        elif abs(sine) > 0.2 or abs(onward) <= min(before.length, after.length):
            corners.append(last + onward * np.array(before.direction))
        else:
            corners += [last, first]
    polygon = shapely.Polygon(corners)
    if polygon.is_valid:
        return polygon if polygon.exterior.is_ccw else shapely.Polygon()
    return shapely.make_valid(polygon, method="structure", keep_collapsed=False)
