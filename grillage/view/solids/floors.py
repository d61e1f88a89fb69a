"""A floor's slabs and walls. A band beam is drawn as the beam that it is, so its shells are not."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats, Ints, ranges
from grillage.floor.loads.bays import spans_of
from grillage.floor.mesh.frame import FloorFrame, MeshedLevel
from grillage.floor.plan import webs
from grillage.floor.planar import axes_along, dot
from grillage.frame.facets import ShellTable
from grillage.frame.structure import Structure
from grillage.view.solids.bars import steps_in
from grillage.view.solids.mesh import SOLID_SLAB, TOPPING, WALL, Solids, halved
from grillage.view.solids.shells import NO_GAP, open_sides

_NEXT = np.roll(np.arange(4), -1)


def floor_solids(frame: FloorFrame, step: float) -> Iterator[Solids]:
    structure = frame.structure
    for meshed in frame.levels:
        cells = meshed.deck.cells
        middles = meshed.level.node_depth + cells.top - cells.thickness / 2
        kinds = np.column_stack([_across_spans(meshed), middles * cells.ribbed])
        for kind in np.unique(kinds, axis=0):
            own, across = (kinds == kind).all(axis=1), kind[:2]
            ribbed, solid = (
                np.flatnonzero(cells.ribbed & own),
                np.flatnonzero((cells.solid >= 0) & own),
            )
            if frame.plan.classical:
                yield _between_ribs(structure, meshed, ribbed, across, step)
            elif len(ribbed):
                yield _topping(meshed, ribbed, across, kind[2])
            if len(solid):
                yield _solid_slab(structure, meshed, solid, across)
    for wall in frame.walls:
        yield _thick(structure, wall.shells, WALL, wall.storey)


def _across_spans(meshed: MeshedLevel) -> Floats:
    """(c, 2). Two-way panels are taken to span the way in which supports lie closer."""
    level, deck = meshed.level, meshed.deck
    if deck.plan.classical:
        return np.asarray(np.eye(2)[1 - deck.cells.flanks[..., 0].argmax(axis=1)])
    main = axes_along(deck.plan.directions[0])
    gaps = [np.ptp(deck.points @ way) for way in main]
    counts = np.array([len(spans_of(deck.plan, level, axis).lines) for axis in (0, 1)])
    across = main[1 - np.argmax(np.maximum(counts - 1, counts / 4) / gaps)]
    found = np.tile(across, (len(deck.cells), 1))
    for slab in level.slabs:
        if slab.one_way_axis >= 0:
            inside = shapely.intersects_xy(slab.meshed, deck.cells.centres)
            found[inside] = axes_along(slab.direction)[1 - slab.one_way_axis]
    return found


def _triangles(corners: Ints, counts: Ints) -> Ints:
    """Of cells (c, 4), whose `counts` of corners are three or four."""
    whole = np.column_stack([np.ones(len(counts), dtype=bool), counts == 4])
    return halved(*corners.T).compress(whole.ravel(), axis=0)


def _topping(meshed: MeshedLevel, cell: Ints, across: Floats, rise: float) -> Solids:
    """Its mid-plane alone, which is `rise` above the nodes, so that the ribs show above it."""
    cells = meshed.deck.cells
    node, corners = np.unique(cells.nodes[cell], return_inverse=True)
    triangles, count = _triangles(corners.reshape(-1, 4), cells.counts[cell]), len(node)
    hosts = {"node": node + meshed.first_node, "level": np.full(count, meshed.number)}
    return replace(_sheet(count, triangles, across, **hosts), arm=np.tile([0, 0, rise], (count, 1)))


def _sheet(count: int, triangles: Ints, across: Floats, **hosts: Any) -> Solids:
    """Topping of no thickness, with a vertex on each of some nodes or sections."""
    return Solids(
        **hosts,
        station=np.arange(count),
        arm=np.zeros((count, 3)),
        role=np.full(count, TOPPING),
        shell=np.full(count, -1),
        triangles=triangles,
        slab=triangles,
        across=np.tile(across, (len(triangles), 1)),
    )


def _solid_slab(structure: Structure, meshed: MeshedLevel, cell: Ints, across: Floats) -> Solids:
    """Up to the faces of ribs and beams, and on over a wall, which ends at the nodes."""
    pieces, cells, shells = meshed.deck.pieces, meshed.deck.cells, cell + meshed.first_shell
    on_wall = pieces.kind == webs.WALL
    along_beams = pieces.nodes[~on_wall & (pieces.kind != webs.RIB)]
    arms = structure.shells.arms[shells]
    arms[np.isin(cells.nodes[cell], np.setdiff1d(pieces.nodes[on_wall], along_beams)), :2] = 0.0
    # Over a column the shells are thicker than the slab that is drawn.
    drawn = {"arms": arms, "thickness": cells.thickness[cell]}
    solids = _thick(structure, shells, SOLID_SLAB, meshed.number, **drawn)
    slab = _triangles(solids.station.reshape(-1, 8)[:, :4], cells.counts[cell])
    return replace(solids, slab=slab, across=np.tile(across, (len(slab), 1)))


def _thick(structure: Structure, shells: Ints, role: int, level: int, **drawn: Any) -> Solids:
    """Shells with their thickness. Each has eight vertices, which hang on its nodes."""
    columns = (each.name for each in fields(ShellTable) if each.name not in ("names", "kind"))
    table: dict[str, Any] = {name: getattr(structure.shells, name)[shells] for name in columns}
    own = replace(structure, shells=ShellTable(**table | drawn), substructures=())
    arms = own.shells.arms
    half = (own.facets.axes[:, 2] * own.shells.thickness[:, None] / 2)[:, None]
    node, corners = np.unique(own.shells.nodes, return_inverse=True)
    upper = 8 * np.arange(len(shells))[:, None] + np.arange(4)
    rim, counts = open_sides(own, NO_GAP), own.shells.corner_counts
    start, end = upper[rim], upper[:, _NEXT][rim]
    faces = _triangles(upper, counts)
    return Solids(
        node=node,
        level=np.full(len(node), level),
        station=np.tile(corners.reshape(-1, 4), 2).ravel(),
        arm=np.concatenate([arms + half, arms - half], axis=1).reshape(-1, 3),
        role=np.full(8 * len(shells), role),
        shell=shells.repeat(8),
        triangles=np.vstack([faces, faces[:, ::-1] + 4, halved(start, start + 4, end + 4, end)]),
        edges=np.column_stack([np.r_[start, start + 4], np.r_[end, end + 4]]),
    )


def _between_ribs(
    structure: Structure, meshed: MeshedLevel, cell: Ints, across: Floats, step: float
) -> Solids:
    """The classical idealisation has no slab, so one is stretched between its ribs."""
    deck, axis = meshed.deck, int(across.argmin())
    along = deck.cells.outline[cell, :, axis]
    rows = np.column_stack([deck.cells.flanks[cell, axis], along.min(axis=1), along.max(axis=1)])
    flanks, extent = np.hsplit(np.unique(rows, axis=0), 2)
    steps = steps_in(np.diff(extent)[:, 0], step)
    owner, index = ranges(np.zeros_like(steps), steps + 1)
    share = index / steps[owner]
    place = extent[owner, 0] * (1 - share) + extent[owner, 1] * share
    # Neighbours share their vertices on a rib.
    sides = np.column_stack([flanks[owner].T.ravel(), np.tile(place, 2)])
    keys, vertex = np.unique(sides, axis=0, return_inverse=True)
    right, left = vertex.reshape(2, -1)
    piece, count = keys[:, 0].astype(np.intp), len(keys)
    element = meshed.first_bar + deck.bar_of[piece]
    start = dot(structure.ends[element, 0], deck.pieces.direction[piece])
    here = np.flatnonzero(index < steps[owner])
    triangles = halved(right[here], right[here + 1], left[here + 1], left[here])
    at = (keys[:, 1] - start).clip(0, structure.lengths[element])
    return _sheet(count, triangles, across, element=element, at=at)
