"""Moments per width in solid slabs, from the strips that stand for them.

A strip's moment steps at each node, by the torque of the strip across. The plate's does not, so
the two sides of a node are averaged, and a free or simply supported end is taken as zero. Bending
moments are then averaged across a fixed width, since plate theory has no finite peak under a
wheel, over a column or opposite a rib.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import block_diag, csr_array

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.floor.deck import Deck
from grillage.floor.distribute import slack_of
from grillage.floor.generated import FloorFrame
from grillage.floor.webs import SLAB

BENDING, TORQUE = 4, 3
AVERAGING_WIDTH = 4.0
"""In slab thicknesses."""


@dataclass(frozen=True)
class PlateStations:
    """Ends of strips. The matrices act on the two ends of each element in turn."""

    level: Ints
    axis: Ints
    """0 where the moment is mx, from bending along x."""
    point: Floats
    bending: "csr_array[np.float64]"
    """Weights on My."""
    twisting: "csr_array[np.float64]"
    """Weights on T."""

    def moments(self, end_forces: Floats) -> Floats:
        """(..., k): bending moment per width, from (..., m, 2, 6) forces."""
        return _applied(self.bending, end_forces[..., BENDING])

    def twisting_moments(self, end_forces: Floats) -> Floats:
        return _applied(self.twisting, end_forces[..., TORQUE])


def _applied(weights: "csr_array[np.float64]", values: Floats) -> Floats:
    ends = values.reshape(-1, 2 * values.shape[-2])[:, : weights.shape[1]]
    return np.asarray(weights @ ends.T).T.reshape(*values.shape[:-2], -1)


def solid_strips(deck: Deck) -> Bools:
    solid = np.array([slab.ribs is None for slab in deck.level.slabs] + [False])
    return np.asarray((deck.mesh.kind == SLAB) & solid[deck.mesh.pieces.slab].any(axis=1))


def deck_stations(deck: Deck) -> tuple[PlateStations, Bools]:
    """Both ends of every piece of a deck, and which of them are distinct places in solid slab."""
    mesh, pieces, solid = deck.mesh, deck.mesh.pieces, solid_strips(deck)
    own = np.arange(2 * len(solid))
    piece, end = np.divmod(own, 2)
    node, axis = pieces.nodes[piece, end], pieces.axis[piece]
    goes_on = np.r_[deck.follows, False][piece + end]
    other = np.where(goes_on, own + 2 * end - 1, own)
    restrained = np.zeros(len(mesh.points), dtype=bool)
    restrained[pieces.nodes[mesh.kind != SLAB]] = restrained[deck.column_nodes] = True
    plain = ~restrained[node] & ~deck.held[node, 4 - axis]
    shared = plain & goes_on & solid[other // 2]
    both = np.column_stack([own, np.where(shared, other, own)])
    width = np.where(solid, pieces.flange.sum(axis=1), np.inf)
    # The step is spread over the width of the strip across, which takes all the slab up to a web.
    spread = (np.diff(mesh.flexible) * np.where(pieces.reach[:, ::-1] > 0, 1.0, 0.5)).ravel()[both]
    weights = spread[:, ::-1] / spread.sum(axis=1, keepdims=True) / width[both // 2]

    def matrix(factor: Floats) -> "csr_array[np.float64]":
        entries = (weights * factor[:, None]).ravel(), (own.repeat(2), both.ravel())
        return csr_array(entries, shape=(len(own), len(own)))

    along, across = mesh.flexible.ravel(), pieces.at[piece]
    stations = PlateStations(
        level=np.full(len(own), deck.level.number),
        axis=axis,
        point=np.where(axis == 0, [along, across], [across, along]).T,
        bending=_across(deck, solid) @ matrix(np.where(plain & ~goes_on, 0.0, 1.0)),
        twisting=matrix(np.where(axis == 0, 1.0, -1.0)),
    )
    return stations, solid[piece] & ~(shared & (end == 1))


def _across(deck: Deck, solid: Bools) -> "csr_array[np.float64]":
    """Averages strips' ends that lie abreast, between one beam or edge and the next."""
    pieces, size = deck.mesh.pieces, 2 * len(solid)
    piece, end = np.divmod(np.flatnonzero(solid.repeat(2)), 2)
    abreast = (pieces.steps[piece, end] * 2 + end) * 2 + pieces.axis[piece]
    order = np.lexsort((pieces.line[piece], abreast))
    piece, own, abreast = piece[order], (2 * piece + end)[order], abreast[order]
    low, high = (
        pieces.at[piece] - pieces.flange[piece, 0],
        pieces.at[piece] + pieces.flange[piece, 1],
    )
    thickness = np.array([slab.thickness for slab in deck.level.slabs] + [0.0])
    reach = AVERAGING_WIDTH / 2 * thickness[pieces.slab[piece]].max(axis=1)
    # Laid end to end on one axis, with a gap that no average can cross wherever they part.
    parted = (np.diff(abreast) != 0) | (low[1:] - high[:-1] > slack_of(deck))
    gaps = np.r_[0, parted * 2 * reach.max(initial=0)][: len(own)]
    stop = np.cumsum(high - low + gaps)
    start = stop - (high - low)
    # At a beam or an edge the width slides inwards, so that it stays whole.
    group = np.cumsum(gaps > 0)
    inside = start[np.searchsorted(group, group)], stop[np.searchsorted(group, group, "right") - 1]
    reach = np.minimum(reach, (inside[1] - inside[0]) / 2)
    centre = np.clip(start + pieces.flange[piece, 0], inside[0] + reach, inside[1] - reach)
    first, last = np.searchsorted(stop, centre - reach), np.searchsorted(start, centre + reach)
    row, column = ranges(first, last)
    shared = np.minimum(stop[column], (centre + reach)[row])
    shared -= np.maximum(start[column], (centre - reach)[row])
    weights = shared / np.bincount(row, shared)[row]
    return csr_array((weights, (own[row], own[column])), shape=(size, size))


def plate_stations(frame: FloorFrame) -> PlateStations:
    """One station for each direction at each node of a solid slab, and one at each beam's face."""
    decks = {id(storey.deck): storey.deck for storey in frame.storeys}
    found = {key: deck_stations(deck) for key, deck in decks.items()}
    each = [found[id(storey.deck)] for storey in frame.storeys]
    # The decks' elements come first in the structure, level by level.
    return PlateStations(
        level=np.repeat(np.arange(1, len(each) + 1), [kept.sum() for _, kept in each]),
        axis=np.concatenate([stations.axis[kept] for stations, kept in each]),
        point=np.concatenate([stations.point[kept] for stations, kept in each]),
        bending=csr_array(block_diag([stations.bending[kept] for stations, kept in each])),
        twisting=csr_array(block_diag([stations.twisting[kept] for stations, kept in each])),
    )
