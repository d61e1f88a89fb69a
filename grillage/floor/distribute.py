"""Hands gravity loads to a deck's members, keeping their total and its moment exactly."""

from dataclasses import dataclass, replace

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.deck import Deck
from grillage.floor.generated import Storey
from grillage.floor.layout import oriented
from grillage.floor.patches import Patches, slab_at
from grillage.floor.webs import SLAB
from grillage.frame.loadset import LoadSet, NodeRows, PointRows, SpanRows

_GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_SEARCH_BLOCK = 2_000_000


@dataclass(frozen=True)
class Parcels:
    """Downward forces on pieces, each even over `extent`, which may pass the piece's ends."""

    piece: Ints
    extent: Floats
    force: Floats
    lean: Floats
    """The force times its distance from the piece's line, across it."""
    column: Ints


def merged(parcels: list[Parcels]) -> Parcels:
    names = ("piece", "extent", "force", "lean", "column")
    return Parcels(*(np.concatenate([getattr(p, name) for p in parcels]) for name in names))


def slack_of(deck: Deck) -> float:
    """Distances under this are round-off."""
    return 1e-9 * max(float(np.abs(lines).max()) for lines in deck.mesh.coordinates)


def on_floor(deck: Deck, points: Floats) -> Bools:
    """Whether each point lies on the slab, or within the width of a rib, beam or column."""
    slack = slack_of(deck)
    found = (slab_at(deck.level, points, slack) >= 0) | (slab_cells(deck, points)[:, 0] >= 0)
    found[~found] = _nearest_pieces(deck, points[~found])[1] <= slack
    for post in deck.level.posts:
        if deck.level.joints[post.name]:
            low, high = np.array(post.footprint).T
            found |= ((points >= low - slack) & (points <= high + slack)).all(axis=1)
    return np.asarray(found)


def distribute(deck: Deck, patches: Patches) -> Parcels:
    """Loads on a web's line go to that web, and all others to the lines round their cell."""
    patches = patches.cut(deck.mesh.coordinates)
    piece = _webs_under(deck, patches)
    cells = slab_cells(deck, patches.centres)
    astray = (piece < 0) & (cells[:, 0] < 0)
    piece[astray] = _nearest_pieces(deck, patches.centres[astray])[0]
    direct = piece >= 0
    return merged(
        [
            onto_pieces(deck, patches[direct], piece[direct]),
            *_onto_lines(deck, patches[~direct], cells[~direct]),
        ]
    )


def onto_pieces(deck: Deck, patches: Patches, piece: Ints) -> Parcels:
    pieces, each = deck.mesh.pieces, np.arange(len(piece))
    axis = pieces.axis[piece]
    extent = np.column_stack([patches.low[each, axis], patches.high[each, axis]])
    lean = patches.force * (patches.centres[each, 1 - axis] - pieces.at[piece])
    return Parcels(piece, extent, patches.force, lean, patches.column)


def _intervals(lines: Floats, values: Floats, slack: float) -> Ints:
    """(2, k): the interval that holds each value, twice; on a line, the two that meet there."""
    return np.searchsorted(lines, [values - slack, values + slack]) - 1


def slab_cells(deck: Deck, points: Floats, among: Bools | None = None) -> Ints:
    """(k, 2): a cell of slab, or one `among` given cells, that holds each point; or -1."""
    slack = slack_of(deck)
    wanted = np.pad(deck.mesh.layout.slab >= 0 if among is None else among, (0, 1))
    across_x, across_y = (_intervals(deck.mesh.coordinates[a], points[:, a], slack) for a in (0, 1))
    cells = np.full((len(points), 2), -1)
    for i in across_x:
        for j in across_y:
            found = wanted[i, j]
            cells[found] = np.column_stack([i, j])[found]
    return cells


def _webs_under(deck: Deck, patches: Patches) -> Ints:
    """The web on whose line each line or point load lies, or -1."""
    mesh, slack = deck.mesh, slack_of(deck)
    found = np.full(len(patches.force), -1)
    is_web = np.r_[mesh.kind != SLAB, False]
    for axis in (0, 1):
        thin = np.flatnonzero(patches.high[:, 1 - axis] - patches.low[:, 1 - axis] <= slack)
        centres = patches.centres[thin]
        before, line = _intervals(mesh.coordinates[1 - axis], centres[:, 1 - axis], slack)
        pieces = np.pad(mesh.piece[axis], ((0, 1), (0, 0)), constant_values=-1)
        for step in _intervals(mesh.coordinates[axis], centres[:, axis], slack):
            piece = np.where(line > before, pieces[step, line], -1)
            found[thin[is_web[piece]]] = piece[is_web[piece]]
    return found


def _nearest_pieces(deck: Deck, points: Floats) -> tuple[Ints, Floats]:
    """For points off the meshed slab: the nearest piece at its edge, and how far its face is."""
    mesh = deck.mesh
    edge = np.flatnonzero((mesh.pieces.slab < 0).any(axis=1))
    axis, half = mesh.pieces.axis[edge], mesh.of_pieces("width")[edge] / 2
    middle = mesh.pieces.at[edge] + mesh.of_pieces("offset")[edge]
    start, end = mesh.pieces.extent[edge].T
    corner = mesh.pieces.reach[edge].max(axis=1)
    nearest, gap = np.empty(len(points), dtype=np.intp), np.empty(len(points))
    size = max(_SEARCH_BLOCK // len(edge), 1)
    for first in range(0, len(points), size):
        block = slice(first, first + size)
        along, across = points[block][:, axis], np.abs(points[block][:, 1 - axis] - middle)
        beyond = np.maximum(np.maximum(start - along, along - end), 0)
        outside = np.maximum(across - half, 0)
        nearest[block] = edge[(outside + beyond).argmin(axis=1)]
        gap[block] = np.maximum(outside, beyond - corner).min(axis=1)
    return nearest, gap


def _onto_lines(deck: Deck, patches: Patches, cells: Ints) -> list[Parcels]:
    """One-way cells load their two ribs. Two-way cells load all four sides, the nearer more."""
    mesh, centres = deck.mesh, patches.centres
    slab = mesh.layout.slab[cells[:, 0], cells[:, 1]]
    rib_axis = np.array([slab.one_way_axis for slab in deck.level.slabs])[slab]
    bounds = [[oriented(b, a)[cells[:, 0], cells[:, 1]] for b in mesh.bounds[a]] for a in (0, 1)]
    clearance = [
        np.abs(mesh.coordinates[1 - a][np.array(bounds[a])] - centres[:, 1 - a]).min(axis=0)
        + 1e-3 * slack_of(deck)
        for a in (0, 1)
    ]
    parcels = []
    for axis in (0, 1):
        share = np.where(rib_axis < 0, clearance[1 - axis] / sum(clearance), rib_axis == axis)
        used = share > 0
        part, lines = patches[used].times(share[used]), [bound[used] for bound in bounds[axis]]
        low, high = (mesh.coordinates[1 - axis][line] for line in lines)
        near, far = part.low[:, 1 - axis] - low, part.high[:, 1 - axis] - low
        s = (near + (far - near) * _GAUSS[:, None]) / (high - low)
        # The slab between one-way ribs is clamped to them; otherwise the lever rule holds.
        clamped = (rib_axis[used] >= 0) & (not deck.plan.classical)
        to_high = np.where(clamped, s**2 * (3 - 2 * s), s).mean(axis=0)
        leans = np.array([s * (1 - s) ** 2, -(s**2) * (1 - s)]).mean(axis=1) * (high - low)
        extent = np.column_stack([part.low[:, axis], part.high[:, axis]])
        for line, taken, lean in zip(lines, (1 - to_high, to_high), leans * clamped, strict=True):
            piece = mesh.piece[axis][cells[used, axis], line]
            force = part.force
            parcels.append(Parcels(piece, extent, force * taken, force * lean, part.column))
    return parcels


def load_set(deck: Deck, parcels: Parcels, columns: int) -> LoadSet:
    """Parcels as rows on a deck's own nodes and elements."""
    mesh, piece, slack = deck.mesh, parcels.piece, slack_of(deck)
    first, last = mesh.flexible[piece].T
    start, end = parcels.extent.T
    is_point = end - start <= slack
    length = np.where(is_point, 1.0, end - start)
    middle = (start + end) / 2
    # What falls on a rigid end, past the piece or on a support goes straight to a node.
    inner = np.clip(parcels.extent, first[:, None], last[:, None])
    before = np.where(is_point, middle <= first + slack, (np.minimum(end, first) - start) / length)
    after = np.where(is_point, middle >= last - slack, (end - np.maximum(start, last)) / length)
    before, after = before.clip(0, 1), after.clip(0, 1)
    on = np.where(is_point, 1 - before - after, (inner[:, 1] - inner[:, 0]) / length)
    ends = mesh.pieces.extent[piece]
    far = (inner.mean(axis=1) - ends[:, 0]) / (ends[:, 1] - ends[:, 0])
    supported = deck.supported[piece]

    across = mesh.of_pieces("offset")[piece]
    twist = np.where(supported, parcels.lean, parcels.lean - parcels.force * across)
    twists = ~supported & (deck.sections.J[piece] > 0)
    outer = (
        np.where(is_point, middle, (start + np.minimum(end, first)) / 2),
        np.where(is_point, middle, (end + np.maximum(start, last)) / 2),
    )
    nodal = []
    for side, (share, lever) in enumerate(((before, 1 - far), (after, far))):
        force = parcels.force * (share + on * lever * supported)
        lean = parcels.lean * share + twist * on * lever * ~twists
        along = parcels.force * share * (outer[side] - ends[:, side])
        x_lean, y_lean = np.where(mesh.pieces.axis[piece] == 0, [along, lean], [lean, along])
        values = np.zeros((len(piece), 6))
        values[:, 2], values[:, 3], values[:, 4] = -force, -y_lean, x_lean
        kept = values.any(axis=1)
        nodal.append((parcels.column[kept], mesh.pieces.nodes[piece[kept], side], values[kept]))

    values = np.zeros((len(piece), 6))
    values[:, 2] = -parcels.force / length
    values[:, 3] = np.where(mesh.pieces.axis[piece] == 0, -1, 1) * twist * twists / length
    kept = (on > 0) & ~supported & values.any(axis=1)
    point, span = kept & is_point, kept & ~is_point
    return LoadSet(
        columns,
        nodal=NodeRows(*(np.concatenate(pair) for pair in zip(*nodal, strict=True))),
        points=PointRows(
            parcels.column[point], piece[point], (middle - first)[point], values[point]
        ),
        spans=SpanRows(
            parcels.column[span],
            piece[span],
            (inner - first[:, None])[span],
            values[span, None].repeat(2, axis=1),
        ),
    )


def placed(loads: LoadSet, storey: Storey) -> LoadSet:
    """A deck's loads, numbered as in the whole structure."""
    return replace(
        loads,
        nodal=replace(loads.nodal, node=loads.nodal.node + storey.first_node),
        points=replace(loads.points, element=loads.points.element + storey.first_element),
        spans=replace(loads.spans, element=loads.spans.element + storey.first_element),
    )


def patch_loads(storey: Storey, patches: Patches, columns: int) -> LoadSet:
    """Gravity loads on one level, as rows on the whole structure."""
    return placed(load_set(storey.deck, distribute(storey.deck, patches), columns), storey)
