"""Small floors that lie off the origin, so that no sign can hide behind a zero."""

import numpy as np
import shapely

import grillage
from grillage.floor.mesh.build import build_frame
from grillage.floor.plan.resolve import resolve
from tests.floor.builders import floor, panel, rectangle
from tests.plans.builders import framed

GRID = {"x": {"A": 2, "B": 7}, "y": {"1": 1, "2": 4}, "storeys": [3.0]}
SOLID = panel(thickness=0.2, along=None)
WIDE = panel(spacing=1.5)
TALL = GRID | {"storeys": [3, 3]}
COARSE = {"refinement": 0.5}
WALL = {"material": "concrete", "thickness": 0.2}
CLASSICAL = {"idealisation": "classical"}
ALL_ROUND = ["A", "B", "1", "2"]
KITE = [[2, 1], [6, 0.4], [7.2, 4.3], [2.6, 3.9]]
"""Anticlockwise, with no side along an axis."""
RIBS = {"along": "x", "spacing": 0.6, "b": 0.12, "h": 0.38, "through": [4, 2]}


def bay(**tables):
    """5 by 3 m, with ribs along x at 0.6 m. Its tolerance is 0.04 m."""
    return floor(**{"grid": GRID, **tables})


def resting(lines=("A", "B"), **tables):
    return bay(**{"beams": [], "columns": [], "bearings": [{"on": list(lines)}], **tables})


def kite(offset=0.0, ribs=RIBS, **tables):
    data = framed(KITE, ribs, **tables)
    data["beams"] = [beam | {"offset": offset} for beam in data["beams"]]
    return data


def sized(beam=(0.3, 0.6), column=(0.4, 0.4), **others):
    sizes = {"beam": beam, "column": column, **others}
    return {name: rectangle(*size) for name, size in sizes.items()}


def plan_of(data):
    return resolve(grillage.from_dict(data))


def frame_of(data):
    return build_frame(plan_of(data))


def deck_of(data):
    return frame_of(data).levels[0].deck


def ring(places, outside, inside):
    """The plan of beams round an outline, whose faces lie so far outside and inside it."""
    outer, inner = (
        shapely.Polygon(places).buffer(by, join_style="mitre") for by in (outside, -inside)
    )
    return outer - inner


def as_forces(structure, loads):
    """Points (k, 3), and the force and moment (k, 6) at each. A span is two Gauss points."""
    places, values = [structure.coordinates[loads.nodal.node]], [loads.nodal.values]
    spans = loads.spans
    on_bars = [(loads.points.element, loads.points.at, loads.points.values)]
    for far in 0.5 + np.array([-1, 1]) / 12**0.5:
        own = np.tensordot([1 - far, far], spans.values, (0, 1)) * np.diff(spans.extent) / 2
        on_bars.append((spans.element, spans.extent @ [1 - far, far], own))
    for bar, at, own in on_bars:
        axes = structure.axes[bar]
        places.append(structure.ends[bar, 0] + at[:, None] * axes[:, 0])
        values.append((own.reshape(-1, 2, 3) @ axes).reshape(-1, 6))
    return np.vstack(places), np.vstack(values)


def weight_and_centre(structure, loads):
    places, values = as_forces(structure, loads)
    weight = -values[:, 2].sum()
    mx, my, _ = (values[:, 3:] + np.cross(places, values[:, :3])).sum(axis=0)
    return weight, my / weight, -mx / weight


def rectangles_constants(boxes):
    """Area, centroid (y, z), Iy and Iz of rectangles (y0, y1, z0, z1)."""
    y0, y1, z0, z1 = np.array(boxes, dtype=float).T
    areas = (y1 - y0) * (z1 - z0)
    y, z = areas @ (y0 + y1) / 2 / areas.sum(), areas @ (z0 + z1) / 2 / areas.sum()
    Iy = (y1 - y0) @ ((z1 - z) ** 3 - (z0 - z) ** 3) / 3
    Iz = (z1 - z0) @ ((y1 - y) ** 3 - (y0 - y) ** 3) / 3
    return areas.sum(), (y, z), Iy, Iz
