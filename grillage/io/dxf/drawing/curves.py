"""One entity as chains of points, in the coordinates of the block or model space that holds it."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf import path
from ezdxf.math import Vec3

from grillage import limits
from grillage.io.dxf.drawing.document import PLAN_ALONE
from grillage.io.dxf.drawing.records import Points

STRAIGHT = ("LINE", "LWPOLYLINE", "POLYLINE")
READ = (
    *STRAIGHT,
    *("ARC", "CIRCLE", "ELLIPSE", "SPLINE", "HATCH", "MPOLYGON", "SOLID", "TRACE", "3DFACE"),
    *("MLINE", "POINT", "XLINE"),
)


def require_few(points: int) -> None:
    limits.require("drawing_points", points, mend=PLAN_ALONE)


def arc_points(start: complex, end: complex, sweep: float) -> Points:
    """Points on an arc that turns anticlockwise by `sweep`, about a degree apart."""
    if abs(sweep) < 1e-9:
        return np.array([start, end])
    turns = np.expm1(1j * np.linspace(0, sweep, max(16, math.ceil(abs(math.degrees(sweep)))) + 1))
    points = start + (end - start) * turns / turns[-1]
    points[-1] = end
    return np.asarray(points)


def chains(entity: Any) -> Iterator[Points]:
    """For an entity whose type is in `READ`."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "LINE":
        yield _plan([dxf.start, dxf.end])
    elif kind == "XLINE":
        yield _plan([dxf.start, dxf.start + dxf.unit_vector])
    elif kind == "POINT":
        yield _plan([dxf.location])
    elif kind == "LWPOLYLINE":
        yield _bulged(entity, entity.get_points("xyb"), entity.closed)
    elif kind == "POLYLINE":
        yield from _polyline(entity)
    elif kind in ("ARC", "CIRCLE"):
        start, sweep = (
            (dxf.start_angle, dxf.end_angle - dxf.start_angle) if kind == "ARC" else (0, 0)
        )
        sweep = sweep % 360 or 360
        angles = np.radians(start + np.linspace(0, sweep, max(16, math.ceil(sweep)) + 1))
        points = complex(dxf.center.x, dxf.center.y) + abs(dxf.radius) * np.exp(1j * angles)
        yield _shut(_from_own_plane(entity, points))
    elif kind == "ELLIPSE":
        yield _shut(_plan(entity.vertices(entity.params(361))))
    elif kind == "SPLINE":
        yield _flattened(path.make_path(entity))
    elif kind in ("HATCH", "MPOLYGON"):
        yield from _hatch(entity)
    elif kind == "MLINE":
        faces = (line for line in entity.virtual_entities() if line.dxftype() == "LINE")
        yield from (_plan([line.dxf.start, line.dxf.end]) for line in faces)
    else:
        yield _closed(_plan(entity.wcs_vertices()))


def pen_width(entity: Any) -> float:
    """Of a polyline that has one width throughout."""
    if entity.dxftype() == "LWPOLYLINE":
        widths = {width for pair in entity.get_points("se")[:-1] for width in pair}
        return float(entity.dxf.const_width or (widths.pop() if len(widths) == 1 else 0))
    return float(entity.dxf.default_start_width) if entity.dxftype() == "POLYLINE" else 0.0


def _plan(vertices: Iterable[Any]) -> Points:
    return np.array([complex(vertex[0], vertex[1]) for vertex in vertices], dtype=complex)


def _closed(points: Points) -> Points:
    return np.concatenate([points, points[:1]])


def _shut(points: Points) -> Points:
    """With ends that differ by round-off made one."""
    if len(points) > 3 and abs(points[0] - points[-1]) <= 1e-6 * abs(points - points[0]).max():
        points[-1] = points[0]
    return points


def _from_own_plane(entity: Any, points: Points) -> Points:
    """A mirrored entity often has the normal (0, 0, -1), and its own x then runs backwards."""
    plane = entity.ocs()
    if not plane.transform:
        return points
    x, y = _plan([plane.ux, plane.uy])
    return np.asarray(points.real * x + points.imag * y)


def _bulged(entity: Any, vertices: Iterable[Any], closed: bool) -> Points:
    """A bulge is the tangent of a quarter of the angle of the arc that starts at its vertex."""
    rows = [(complex(x, y), bulge) for x, y, bulge in vertices]
    require_few(sum(math.ceil(math.degrees(4 * math.atan(abs(bulge)))) for _, bulge in rows))
    points = [point for point, _ in rows[:1]]
    for (start, bulge), (end, _) in zip(rows, rows[1:] + rows[:closed], strict=False):
        points += arc_points(start, end, 4 * math.atan(bulge))[1:].tolist() if bulge else [end]
    return _shut(_from_own_plane(entity, np.array(points, dtype=complex)))


def _polyline(entity: Any) -> Iterator[Points]:
    if entity.is_2d_polyline:
        # Flag 16 marks the frame of a fitted spline, which is not drawn.
        drawn = [vertex.dxf for vertex in entity.vertices if not vertex.dxf.flags & 16]
        rows = [(own.location.x, own.location.y, own.bulge) for own in drawn]
        yield _bulged(entity, rows, entity.is_closed)
    elif entity.is_3d_polyline:
        points = _plan(entity.points())
        yield _closed(points) if entity.is_closed else _shut(points)
    else:
        yield from (_closed(_plan(face.wcs_vertices())) for face in entity.virtual_entities())


def _hatch(entity: Any) -> Iterator[Points]:
    for boundary in entity.paths:
        # Flag 8 marks the box that keeps a hatch clear of text.
        if boundary.path_type_flags & 8:
            continue
        if hasattr(boundary, "vertices"):
            yield _bulged(entity, boundary.vertices, True)
        else:
            whole = path.from_hatch_boundary_path(boundary, entity.ocs())
            yield from (_closed(_flattened(loop)) for loop in whole.sub_paths())


def _flattened(curve: path.Path) -> Points:
    corners = _plan(curve.control_vertices() or [Vec3()])
    size = float(abs(corners - corners[0]).max())
    if not 0 < size < math.inf:
        return corners[:1]
    # Far from the origin, round-off must not be taken for curvature without end.
    slack = max(size * 1e-5, float(abs(corners).max()) * 1e-12)
    return _shut(_plan(curve.flattening(slack, segments=16)))
