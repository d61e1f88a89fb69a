"""A level's slab as triangles, with what `slab()` and `deflection()` answer at their corners."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import distinct_rows
from grillage.floor.loads.handing import patch_loads
from grillage.floor.mesh.deck import Deck
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import forces_at
from grillage.floor.planar import centres_of, cross, norm
from grillage.floor.results.slab.field import SLAB_FORCES, SlabField
from grillage.floor.solve import FloorResult
from grillage.results.envelope import Envelope
from grillage.results.stations import Stations

SEARCHED_CLEAR = ("mxy", "vx", "vy")
"""The forces whose peaks are sought clear of supports."""
_STEPS_ACROSS = 60
_MOST_POINTS = 8_000


class Surface(NamedTuple):
    points: Floats
    triangles: Ints
    bounds: Floats
    """(2, points, ...): the least and the greatest."""


def lattice(corners: Floats) -> tuple[Floats, Ints]:
    """Points (c, k, 2) in cells (c, 4, 2), all parted alike so that they meet, and triangles."""
    size = np.ptp(corners.reshape(-1, 2), axis=0).max()
    wanted = norm(corners - np.roll(corners, 1, axis=1)).max() / size * _STEPS_ACROSS
    steps = int(max(min(np.ceil(wanted), np.sqrt(_MOST_POINTS / len(corners))), 1))
    s, t = np.reshape(np.meshgrid(*[np.linspace(0, 1, steps + 1)] * 2), (2, -1))
    shares = np.column_stack([(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t])
    number = np.arange(len(corners) * len(s)).reshape(-1, steps + 1, steps + 1)
    a, b, c, d = number[:, :-1, :-1], number[:, :-1, 1:], number[:, 1:, 1:], number[:, 1:, :-1]
    points = corners[:, :1] + shares @ (corners - corners[:, :1])
    return points, np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)


def welded(points: Floats, triangles: Ints, *keys: Floats) -> tuple[Ints, Ints]:
    """One of each set of points that share a place and their `keys`, and triangles of those."""
    places = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
    kept, which = distinct_rows(np.column_stack([(1e7 * places + 0.3).round(), *keys]))
    a, b, c = places[kept][which[triangles]].transpose(1, 0, 2)
    return kept, which[triangles][np.abs(cross(b - a, c - a)) > 1e-14]


def slab_surface(result: FloorResult, envelope: Envelope, level: int, own_axes: bool) -> Surface:
    """The `SLAB_FORCES`, on a level that has solid slab. They jump across a beam or a step."""
    slabs, deck = result.locator.slabs, result.frame.level(level).deck
    field = SlabField(deck)
    corners = deck.cells.clear[field.cell]
    in_cells, triangles = lattice(corners)
    nudges = 1e-5 * (centres_of(corners)[:, None] - in_cells)
    points = in_cells.reshape(-1, 2)
    rows = csr_array(field.interpolation(points, nudges.reshape(-1, 2)))
    sites = (rows @ np.arange(rows.shape[1]) + 0.317).round(1)
    kept, triangles = welded(points, triangles, sites)
    rows = rows[kept]

    def read(solution: Solution) -> Floats:
        at_sites = slabs.on_level(solution, level, own_axes)[: rows.shape[1]]
        return np.reshape(rows @ at_sites.reshape(len(at_sites), -1), (-1, solution.loads.vectors))

    bounds = envelope.bounds(("slab surface", level, own_axes), read)
    return Surface(points[kept], triangles, bounds.reshape(2, -1, len(SLAB_FORCES)))


def floor_lattice(deck: Deck) -> tuple[Floats, Ints]:
    """Points and triangles that cover a level."""
    in_cells, triangles = lattice(deck.cells.outline)
    kept, triangles = welded(in_cells.reshape(-1, 2), triangles)
    return in_cells.reshape(-1, 2)[kept], triangles


def deflection_surface(envelope: Envelope, meshed: MeshedLevel) -> Surface:
    """Each deflection is the work that a unit load at the point does."""
    points, triangles = floor_lattice(meshed.deck)
    count, structure = len(points), envelope.structure
    units = patch_loads(meshed, forces_at(points, 1.0, np.arange(count)), count)
    nodal, on_bars = units.nodal, units.points
    freedoms = (6 * nodal.node[:, None] + np.arange(6)).ravel()
    by_node = csr_array(
        (nodal.values.ravel(), (nodal.vector.repeat(6), freedoms)),
        shape=(count, 6 * structure.source_count),
    )
    rows = len(on_bars.at)
    weights = (on_bars.values.reshape(-1, 2, 3) @ structure.axes[on_bars.element]).reshape(-1, 6, 1)
    bars, at = envelope.solution.elements.bars, on_bars.at[:, None]
    stations = Stations(bars, on_bars.element, at, np.ones((rows, 1), dtype=bool), weights, True)
    by_bar = csr_array((np.ones(rows), (on_bars.vector, np.arange(rows))), shape=(count, rows))

    def read(solution: Solution) -> Floats:
        found = solution.read(by_node)
        return np.asarray(found + by_bar @ stations.read(solution)[..., 0, 0] if rows else found)

    bounds = envelope.bounds(("deflection surface", meshed.number), read)
    return Surface(points, triangles, bounds)
