"""Hands gravity loads to a deck's bars and nodes, keeping their total and its moment exactly.

A load between ribs reaches them as the end forces of a clamped strip of slab, or in the classical
idealisation by the lever rule. On any other cell it goes to the corners, but what would go to the
two ends of a bar is spread along that bar.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from grillage.arrays import Floats, Ints, ranges
from grillage.engine.elements.bar.loads import added_up
from grillage.floor.loads.fragments import (
    Fragments,
    along_lines,
    joined_fragments,
    nearest_webs,
    over_floor,
    webs_under,
)
from grillage.floor.mesh.deck import Deck
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import Patches
from grillage.floor.planar import axes_along, cross, dot, left_of, points_of, shape_values
from grillage.frame.loadset import LoadSet, NodeRows, PointRows, SpanRows, concatenate


class Parcels(NamedTuple):
    """Downward forces on pieces, each even over `extent`, which may pass the piece's ends."""

    piece: Ints
    extent: Floats
    force: Floats
    lean: Floats
    """The force times its distance to the left of the piece's line."""
    vector: Ints


def handed(deck: Deck, patches: Patches, vectors: int) -> LoadSet:
    """As rows on the deck's own nodes and bars."""
    spread, spread_cell = over_floor(deck, patches[patches.dimensions == 2])
    thin = patches[patches.dimensions < 2]
    if thin.dimensions.any():
        thin = thin.broken_at(*deck.margins.dividers, deck.slack)
    piece, cell = webs_under(deck, thin), deck.cells.holding(thin.centres, deck.slack)
    fragments = joined_fragments([along_lines(thin), spread])
    piece, cell = np.r_[piece, np.full(len(spread_cell), -1)], np.r_[cell, spread_cell]
    astray = np.flatnonzero((piece < 0) & (cell < 0))
    centres = fragments.points[astray].mean(axis=1)
    piece[astray], gap = nearest_webs(deck, centres)
    if not deck.plan.classical and (far := gap > deck.plan.tolerance).any():
        (_, found), distance = deck.cells.tree.query_nearest(
            points_of(centres[far]), return_distance=True, all_matches=False
        )
        nearer = distance < gap[far]
        piece[astray[far][nearer]], cell[astray[far][nearer]] = -1, found[nearer]

    direct = piece >= 0
    parcels = [onto_pieces(deck, fragments.some(direct), piece[direct])]
    fragments, cell = fragments.some(~direct), cell[~direct]
    flanked = deck.cells.flanks[cell].max(axis=(1, 2)) >= 0
    parcels += _onto_ribs(deck, fragments.some(flanked), cell[flanked])
    sides, nodal = _onto_corners(deck, fragments.some(~flanked), cell[~flanked])
    merged = Parcels(*map(np.concatenate, zip(*parcels, sides, strict=True)))
    return concatenate([parcel_loads(deck, merged, vectors), LoadSet(vectors, nodal=nodal)])


def onto_pieces(
    deck: Deck, fragments: Fragments, piece: Ints, aside: Floats | None = None
) -> Parcels:
    """`aside` (k, 4) puts each force that far to the left of the piece's line, not where it is."""
    way, forces = deck.pieces.direction[piece, None], fragments.forces
    if aside is None:
        aside = cross(way, fragments.points) - deck.pieces.across[piece, None]
    along, total = dot(way, fragments.points), forces.sum(axis=1)
    shares = np.divide(
        forces, total[:, None], out=np.full(forces.shape, 0.25), where=total[:, None] != 0
    )
    middle = along[:, :1] + (shares * (along - along[:, :1])).sum(axis=1, keepdims=True)
    # An even load with the same centre and the same spread.
    half = np.sqrt(3 * (shares * (along - middle) ** 2).sum(axis=1, keepdims=True).clip(0))
    lean = (forces * aside).sum(axis=1)
    return Parcels(piece, middle + half * [-1, 1], total, lean, fragments.vector)


def _onto_ribs(deck: Deck, fragments: Fragments, cell: Ints) -> list[Parcels]:
    """With ribs both ways, the nearer pair takes more."""
    pieces, flanks = deck.pieces, deck.cells.flanks[cell]
    if not len(cell):
        return []
    # (k, direction, side, point): how far each point lies to the left of each flank's line.
    aside = cross(pieces.direction[flanks][..., None, :], fragments.points[:, None, None])
    aside -= pieces.across[flanks, None]
    # A beam may run the other way from the ribs beside it.
    sense = np.sign(
        dot(pieces.direction[flanks], axes_along(deck.cells.direction[cell])[:, :, None])
    )
    aside *= sense[..., None]
    half = pieces.of("width") / 2 * (not deck.plan.classical)
    faces = (sense * pieces.offset[flanks] + half[flanks] * [1, -1])[..., None]
    clear = ((aside - faces) * [[1], [-1]]).clip(1e-3 * deck.slack)
    nearness = (flanks[:, :, :1] >= 0) / clear.min(axis=2)
    shares = nearness / nearness.sum(axis=1, keepdims=True)
    span = clear.sum(axis=2)
    s = clear[:, :, 0] / span
    to_left, leans = s, np.zeros(aside.shape)
    if not deck.plan.classical:
        to_left = s**2 * (3 - 2 * s)
        # Each clamping moment is the force that the flank takes, times one of these levers.
        leans = faces + span[:, :, None] * np.stack(
            [s / (1 + 2 * s), (s - 1) / (3 - 2 * s)], axis=2
        )
    taken = np.stack([1 - to_left, to_left], axis=2)
    # A load within a web's width has more lever than the face's.
    leans += (taken * (aside - leans)).sum(axis=2, keepdims=True)
    leans *= sense[..., None]
    parcels = []
    for direction, side in np.ndindex(2, 2):
        own = flanks[:, direction, side] >= 0
        forces = fragments.forces * shares[:, direction] * taken[:, direction, side]
        part = fragments._replace(forces=forces).some(own)
        parcels.append(
            onto_pieces(deck, part, flanks[own, direction, side], leans[own, direction, side])
        )
    return parcels


def _onto_corners(deck: Deck, fragments: Fragments, cell: Ints) -> tuple[Parcels, NodeRows]:
    cells, count = deck.cells, len(cell)
    corners, points = cells.clear[cell], fragments.points
    values = shape_values(corners.repeat(4, axis=0), points.reshape(-1, 2))
    of_corners, of_sides = (each.reshape(count, 4, 4) for each in values)
    # (k, point, corner, 2): where each share acts, so that the shares have the load's moment.
    places = corners[:, None] + (points - of_corners @ corners)[:, :, None]
    bar = np.r_[deck.bar_of, -1][cells.sides[cell]]
    on_bar = np.r_[deck.bars.carries, False][bar]
    # A triangle's last side starts at its third corner.
    start = np.where(cells.counts[cell, None] == 3, [0, 1, 2, 2], np.arange(4))
    end = np.broadcast_to([1, 2, 3, 0], start.shape)
    touching = np.zeros((count, 4))
    for ends in (start, end):
        np.add.at(touching, (np.arange(count)[:, None], ends), on_bar)

    row, side = np.nonzero(on_bar)
    pair = np.column_stack([start[row, side], end[row, side]])
    shares = of_corners[row[:, None], :, pair] / touching[row[:, None], pair, None]
    total = shares.sum(axis=1)
    shares = np.where(total[:, None] > 0, shares / total[:, None].clip(1e-300), 0.5)
    along = np.einsum("rep,repa->rpa", shares, places[row[:, None], :, pair])
    on_sides = Fragments(along, fragments.forces[row] * total, fragments.vector[row])
    parcels = onto_pieces(deck, on_sides, cells.sides[cell[row], side])

    forces = fragments.forces[:, :, None] * of_corners * (touching == 0)[:, None]
    levers = np.einsum("kpc,kpca->kca", forces, places - cells.outline[cell, None])
    # A free side bends as a beam does, so a load near it has fixed-end moments.
    arches = np.einsum("kp,kps->ks", fragments.forces, of_sides) * ~on_bar / 8
    arches = arches[..., None] * (np.roll(corners, -1, axis=1) - corners)
    levers += arches - np.roll(arches, 1, axis=1)
    rows = _on_nodes(forces.sum(axis=1).ravel(), levers.reshape(-1, 2))
    return parcels, NodeRows(fragments.vector.repeat(4), cells.nodes[cell].ravel(), rows)


def _on_nodes(force: Floats, lever: Floats) -> Floats:
    """(k, 6): downward forces, given each force times its distance in plan from its node."""
    values = np.zeros((len(force), 6))
    values[:, 2], values[:, 3:5] = -force, left_of(lever)
    return values


def point_loads(deck: Deck, patches: Patches, node: Ints) -> NodeRows:
    """Each patch on one node, with its moment."""
    lever = patches.force[:, None] * (patches.centres - deck.points[node])
    return NodeRows(patches.vector, node, _on_nodes(patches.force, lever))


def _on_own_pieces(deck: Deck, parcels: Parcels) -> Parcels:
    """Hands on to the next pieces of the same web whatever lies past a piece's ends."""
    pieces, slack = deck.pieces, deck.slack
    if not len(parcels.piece):
        return parcels
    run = np.cumsum(~pieces.follows)
    limits = (
        np.searchsorted(run, run[parcels.piece]),
        np.searchsorted(run, run[parcels.piece], "right") - 1,
    )
    # All the webs, laid end to end.
    shift = run * 4 * np.ptp(deck.points, axis=0).max() - pieces.extent[~pieces.follows, 0][run - 1]
    places = parcels.extent + shift[parcels.piece, None] + [slack, -slack]
    first, last = (np.searchsorted(pieces.extent[:, 0] + shift, places.T) - 1).clip(*limits)
    owner, piece = ranges(first, np.maximum(first, last) + 1)
    extent, length = parcels.extent[owner], np.diff(parcels.extent)[owner, 0]
    inner = np.column_stack([piece > first[owner], piece < last[owner]])
    extent = np.where(inner, pieces.extent[piece], extent)
    share = np.where(inner.any(axis=1), np.diff(extent)[:, 0] / length.clip(slack), 1.0)
    force, lean = parcels.force[owner] * share, parcels.lean[owner] * share
    return Parcels(piece, extent, force, lean, parcels.vector[owner])


def parcel_loads(deck: Deck, parcels: Parcels, vectors: int, torques: bool = False) -> LoadSet:
    """What falls on a rigid end, past the piece or on a support goes straight to a node.

    A classical beam under ribs only twists, so it takes parcels only if they are pure `torques`.
    """
    parcels = _on_own_pieces(deck, parcels)
    pieces, bars, piece, slack = deck.pieces, deck.bars, parcels.piece, deck.slack
    bar, ends = deck.bar_of[piece], pieces.extent[piece]
    takes = bars.carries | (bars.twists & torques & deck.plan.classical)
    carries, twists = (np.r_[own, False][bar] for own in (takes, takes & bars.twists))
    first, last = np.where(bar[:, None] >= 0, np.vstack([bars.flexible, [0, 0]])[bar], ends).T
    start, end = parcels.extent.T
    is_point = end - start <= slack
    length = np.where(is_point, 1.0, end - start)
    middle = (start + end) / 2
    inner = np.clip(parcels.extent, first[:, None], last[:, None])
    before = np.where(is_point, middle <= first + slack, (np.minimum(end, first) - start) / length)
    after = np.where(is_point, middle >= last - slack, (end - np.maximum(start, last)) / length)
    before, after = (np.where(share > 1e-12, share.clip(0, 1), 0.0) for share in (before, after))
    on = np.where(is_point, 1 - before - after, (inner[:, 1] - inner[:, 0]) / length)
    far = (inner.mean(axis=1) - ends[:, 0]) / (ends[:, 1] - ends[:, 0])

    twist = parcels.lean - parcels.force * pieces.offset[piece] * carries
    outer = (
        np.where(is_point, middle, (start + np.minimum(end, first)) / 2),
        np.where(is_point, middle, (end + np.maximum(start, last)) / 2),
    )
    way, nodal = pieces.direction[piece], []
    for side, (share, lever) in enumerate(((before, 1 - far), (after, far))):
        node = pieces.nodes[piece, side]
        force = parcels.force * (share + on * lever * ~carries)
        lean = parcels.lean * share + twist * on * lever * ~twists
        lean += force * (pieces.across[piece] - cross(way, deck.points[node]))
        along = parcels.force * share * (outer[side] - ends[:, side])
        values = _on_nodes(force, along[:, None] * way + lean[:, None] * left_of(way))
        kept = values.any(axis=1)
        nodal.append((parcels.vector[kept], node[kept], values[kept]))

    values = np.zeros((len(piece), 6))
    values[:, 2], values[:, 3] = -parcels.force / length, -twist * twists / length
    kept = (on > 0) & carries & values.any(axis=1)
    point, span = kept & is_point, kept & ~is_point
    extent = inner - first[:, None]
    # Round-off must not leave a sliver of a bar unloaded.
    for limit in (np.zeros(len(piece)), last - first):
        extent = np.where(np.abs(extent - limit[:, None]) < 1e-3 * slack, limit[:, None], extent)
    return LoadSet(
        vectors,
        nodal=NodeRows(*(np.concatenate(pair) for pair in zip(*nodal, strict=True))),
        points=PointRows(parcels.vector[point], bar[point], (middle - first)[point], values[point]),
        spans=SpanRows(
            parcels.vector[span], bar[span], extent[span], values[span, None].repeat(2, axis=1)
        ),
    )


def placed(loads: LoadSet, meshed: MeshedLevel) -> LoadSet:
    """A deck's loads, numbered as in the whole structure."""
    return replace(
        loads,
        nodal=replace(loads.nodal, node=loads.nodal.node + meshed.first_node),
        points=replace(loads.points, element=loads.points.element + meshed.first_bar),
        spans=replace(loads.spans, element=loads.spans.element + meshed.first_bar),
    )


def patch_loads(meshed: MeshedLevel, patches: Patches, vectors: int) -> LoadSet:
    """Gravity loads on one level, as rows on the whole structure."""
    return placed(handed(meshed.deck, patches, vectors), meshed)


def level_loads(
    levels: Sequence[MeshedLevel], patches: Sequence[Patches], vectors: int
) -> list[LoadSet]:
    """`patch_loads` for each level. Those with the same deck and loads are handed on once."""
    known: dict[object, LoadSet] = {}
    found = []
    for meshed, own in zip(levels, patches, strict=True):
        used, rank = np.unique(own.vector, return_inverse=True)
        arrays = rank, own.force, *shapely.get_coordinates(own.shapes, return_index=True)
        if (key := (id(meshed.deck), *(each.tobytes() for each in arrays))) not in known:
            loads = handed(meshed.deck, replace(own, vector=rank), len(used))
            known[key] = replace(loads, spans=added_up(loads.spans))
        loads = placed(known[key], meshed)
        tables = {name: getattr(loads, name) for name in ("nodal", "points", "spans")}
        renamed = {name: replace(rows, vector=used[rows.vector]) for name, rows in tables.items()}
        found.append(LoadSet(vectors, **renamed))
    return found
