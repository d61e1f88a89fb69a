"""Moments per width in solid slabs, from the strips that stand for them.

A strip's moment steps at each node, by the torque of the strip across. The plate's does not, so
the two sides of a node are averaged, and a free or simply supported end is taken as zero.
"""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.deck import Deck
from grillage.floor.generated import FloorFrame
from grillage.floor.webs import SLAB

BENDING, TORQUE = 4, 3


@dataclass(frozen=True)
class PlateStations:
    """Ends of strips. Each value is a weighted sum over the strip's end and its neighbour's."""

    level: Ints
    axis: Ints
    """0 where the moment is mx, from bending along x."""
    point: Floats
    element: Ints
    """(k, 2)"""
    end: Ints
    """(k, 2)"""
    bending: Floats
    """(k, 2): weights on My."""
    twisting: Floats
    """(k, 2): weights on T."""

    def moments(self, end_forces: Floats) -> Floats:
        """(..., k): bending moment per width, from (..., m, 2, 6) forces."""
        return np.asarray((end_forces[..., self.element, self.end, BENDING] * self.bending).sum(-1))

    def twisting_moments(self, end_forces: Floats) -> Floats:
        return np.asarray((end_forces[..., self.element, self.end, TORQUE] * self.twisting).sum(-1))


def solid_strips(deck: Deck) -> Bools:
    solid = np.array([slab.ribs is None for slab in deck.level.slabs] + [False])
    return np.asarray((deck.mesh.kind == SLAB) & solid[deck.mesh.pieces.slab].any(axis=1))


def stations_on(deck: Deck, piece: Ints, end: Ints, level: int, first: int) -> PlateStations:
    """Given ends of a deck's solid strips, whose elements are numbered from `first`."""
    mesh, pieces, solid = deck.mesh, deck.mesh.pieces, solid_strips(deck)
    node, axis = pieces.nodes[piece, end], pieces.axis[piece]
    neighbour = (piece + 2 * end - 1).clip(0, len(solid) - 1)
    goes_on = np.r_[deck.follows, False][piece + end]
    restrained = np.zeros(len(mesh.points), dtype=bool)
    restrained[pieces.nodes[mesh.kind != SLAB]] = restrained[deck.column_nodes] = True
    plain = ~restrained[node] & ~deck.held[node, 4 - axis]
    shared = plain & goes_on & solid[neighbour]
    neighbour = np.where(shared, neighbour, piece)
    both = np.column_stack([piece, neighbour])
    weights = np.column_stack([1 - shared / 2, shared / 2]) / pieces.flange.sum(axis=1)[both]
    along, across = mesh.flexible[piece, end], pieces.at[piece]
    return PlateStations(
        level=np.full(len(piece), level),
        axis=axis,
        point=np.where(axis[:, None] == 0, np.c_[along, across], np.c_[across, along]),
        element=both + first,
        end=np.column_stack([end, 1 - end]),
        bending=weights * ~(plain & ~goes_on)[:, None],
        twisting=weights * np.where(axis == 0, 1, -1)[:, None],
    )


def plate_stations(frame: FloorFrame) -> PlateStations:
    """One station for each direction at each node of a solid slab, and one at each beam's face."""
    found = []
    for storey in frame.storeys:
        piece = np.flatnonzero(solid_strips(storey.deck)).repeat(2)
        end = np.resize([0, 1], len(piece))
        stations = stations_on(storey.deck, piece, end, storey.level.number, storey.first_element)
        repeats = (end == 1) & (stations.element[:, 0] != stations.element[:, 1])
        found.append([values[~repeats] for values in vars(stations).values()])
    return PlateStations(*(np.concatenate(values) for values in zip(*found, strict=True)))
