"""Self-weight. Where parts overlap in plan, the heaviest there counts and the others do not."""

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.floor.deck import Deck
from grillage.floor.distribute import Parcels, distribute, load_set, merged, onto_pieces
from grillage.floor.generated import FloorFrame
from grillage.floor.patches import Patches, drawn_edges, joined, patches_of, slab_at, slab_patches
from grillage.floor.plan import Post, WallRun
from grillage.floor.webs import SLAB, unit_weight
from grillage.frame.loadset import LoadSet, NodeRows, SpanRows, concatenate


def slab_weight(deck: Deck) -> Patches:
    patches = slab_patches(deck.level)
    return patches.times(_slab_pressure(deck, patches.centres))


def _slab_pressure(deck: Deck, points: Floats) -> Floats:
    weights = [slab.thickness * unit_weight(slab.material) for slab in deck.level.slabs]
    return np.array([*weights, 0.0])[slab_at(deck.level, points)]


def deck_weight(deck: Deck) -> LoadSet:
    """The slab on its cells; then on each web and column what it adds to the slab."""
    (webs, piece), (columns, node) = _web_prisms(deck), _column_prisms(deck)
    tiles, owner = _beyond_slab(deck, joined([webs, columns]))
    on_web = owner < len(piece)
    parcels = _gathered(onto_pieces(deck, tiles[on_web], piece[owner[on_web]]))
    loads = load_set(deck, merged([distribute(deck, slab_weight(deck)), parcels]), 1)
    tiles, node = tiles[~on_web], node[owner[~on_web] - len(piece)]
    x, y = (tiles.centres - deck.mesh.points[node]).T
    values = np.zeros((len(node), 6))
    values[:, 2:5] = (tiles.force * [-np.ones(len(x)), -y, x]).T
    return concatenate([loads, LoadSet(1, nodal=NodeRows(tiles.column, node, values))])


def _beyond_slab(deck: Deck, prisms: Patches) -> tuple[Patches, Ints]:
    """What the prisms weigh over and above the slab, as tiles, and the prism of each tile."""
    area = np.prod(prisms.high - prisms.low, axis=1)
    drawn = drawn_edges([*deck.level.slabs, *deck.level.openings])
    edges = [np.unique(np.r_[prisms.low[:, a], prisms.high[:, a], drawn[a]]) for a in (0, 1)]
    tiles, owner = prisms.cut_along(0, edges[0])
    tiles, of_tile = tiles.cut_along(1, edges[1])
    owner = owner[of_tile]
    # A section with no shape covers no area, so its weight stands whole.
    solid = area[owner] > 0
    pressure = prisms.force[owner[solid]] / area[owner[solid]]
    centres = tiles.centres[solid]
    i, j = (np.searchsorted(edges[a], centres[:, a]) for a in (0, 1))
    _, place = np.unique(i * (len(edges[1]) + 1) + j, return_inverse=True)
    heaviest = np.zeros(len(place))
    np.maximum.at(heaviest, place, pressure)
    governs = pressure >= heaviest[place] * (1 - 1e-12)
    extra = np.maximum(1 - _slab_pressure(deck, centres) / pressure.clip(1e-200), 0)
    share = np.ones(len(owner))
    share[solid] = extra * governs / np.bincount(place, governs)[place]
    return tiles.times(share)[share > 0], owner[share > 0]


def _gathered(parcels: Parcels) -> Parcels:
    """Parcels that lie side by side on one piece, as one."""
    order = np.lexsort((parcels.extent[:, 1], parcels.extent[:, 0], parcels.piece))
    piece, extent = parcels.piece[order], parcels.extent[order]
    new = np.r_[True, (np.diff(piece) != 0) | np.diff(extent, axis=0).any(axis=1)][: len(piece)]
    first = np.flatnonzero(new)
    force, lean = (np.add.reduceat(sums[order], first) for sums in (parcels.force, parcels.lean))
    return Parcels(piece[new], extent[new], force, lean, parcels.column[order][new])


def _web_prisms(deck: Deck) -> tuple[Patches, Ints]:
    """Each piece of web in plan, and its number."""
    mesh = deck.mesh
    piece = np.flatnonzero(mesh.kind != SLAB)
    pieces, each = mesh.pieces, np.arange(len(piece))
    axis, half = pieces.axis[piece], mesh.of_pieces("width") / 2
    middle = pieces.at + mesh.of_pieces("offset")

    # At a corner, a web runs on to the far face of the web of its own kind that it meets.
    extent = pieces.extent[piece].copy()
    is_end = np.column_stack([~deck.follows, ~np.r_[deck.follows[1:], False]])[piece]
    slot = (mesh.kind[piece] * 2 + axis)[:, None]
    for side, sign in enumerate((-1, 1)):
        face = np.full((len(mesh.points), 2 * SLAB), -np.inf)
        np.maximum.at(face, (pieces.nodes[piece], slot), (sign * middle + half)[piece, None])
        reached = np.maximum(
            face[pieces.nodes[piece, side], slot[:, 0] ^ 1], sign * extent[:, side]
        )
        extent[:, side] = np.where(is_end[:, side], sign * reached, extent[:, side])

    low, high = np.empty((2, len(piece), 2))
    low[each, axis], high[each, axis] = extent.T
    low[each, 1 - axis], high[each, 1 - axis] = (middle - half)[piece], (middle + half)[piece]
    force = mesh.of_pieces("weight")[piece] * np.diff(extent)[:, 0]
    return patches_of(low, high, force), piece


def _column_prisms(deck: Deck) -> tuple[Patches, Ints]:
    """Each column of the storey beneath in plan, from floor to floor, and the node on it."""
    level = deck.level
    posts = [post for post in level.posts if level.joints[post.name]]
    nodes = np.array([deck.node_at(level.joints[post.name][0]) for post in posts], dtype=np.intp)
    corners = np.array([post.footprint for post in posts]).reshape(-1, 2, 2)
    force = np.array([_weight_per_height(post) * level.height for post in posts])
    return patches_of(corners[..., 0], corners[..., 1], force), nodes


def _weight_per_height(drawn: Post | WallRun) -> float:
    if isinstance(drawn, Post):
        return drawn.properties.gross_area * unit_weight(drawn.material)
    return drawn.width * (drawn.segment.end - drawn.segment.start) * unit_weight(drawn.material)


def upright_weights(frame: FloorFrame) -> LoadSet:
    """Spreads down each column and wall the weight that `deck_weight` put on its top."""
    structure = frame.structure
    areas = structure.sections.A[structure.section]
    element, per_height, lifted = [np.empty(0, dtype=np.intp)], [np.empty(0)], [np.empty(0)]
    for upright in frame.uprights:
        share = areas[upright.elements] / areas[upright.elements].sum()
        on_top = upright.kind == "wall" or (
            upright.storey <= len(frame.storeys)
            and bool(frame.storey(upright.storey).level.joints[upright.name])
        )
        element.append(upright.elements)
        per_height.append(share * _weight_per_height(upright.drawn))
        lifted.append(per_height[-1] * upright.height * on_top)
    elements = np.concatenate(element)
    column = np.zeros(len(elements), dtype=np.intp)
    along = np.zeros((len(elements), 2, 6))
    along[:, :, 0] = -np.concatenate(per_height)[:, None]
    lift = np.outer(np.concatenate(lifted), [0.0, 0.0, 1.0])
    at_top = np.hstack([lift, np.cross(structure.arms[elements, 1], lift)])
    extent = np.column_stack([np.zeros(len(elements)), structure.lengths[elements]])
    return LoadSet(
        1,
        nodal=NodeRows(column, structure.connectivity[elements, 1], at_top),
        spans=SpanRows(column, elements, extent, along),
    )
