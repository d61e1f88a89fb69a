"""Freedoms of single nodes that a structure has no use for, such as a pin's rotations."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import summed
from grillage.engine.elements import Elements

_NO_GRIP = 1e-14


@dataclass(frozen=True)
class Pins:
    """Nodes that can move in some way without bending or moving any member."""

    node: Ints
    idle: Floats
    """(k, 6, 6): projects on the motions to which nothing at all is joined."""
    loose: Floats
    """(k, 6, 6): the same, but for the torsion of pin-ended bars."""


def find_pins(elements: Elements) -> Pins:
    """Judged from the geometry of what is joined to each node, whatever its stiffness."""
    structure = elements.structure
    gripped = np.zeros(len(structure.coordinates), dtype=bool)
    gripped[structure.connectivity[elements.whole]] = True
    for body in structure.bodies:
        gripped[body.nodes] |= not body.diaphragm
    node = np.flatnonzero(~gripped)
    if not len(node):
        return Pins(node, np.empty((0, 6, 6)), np.empty((0, 6, 6)))

    moves, spins = _moved_by_turning(elements)

    def grip(rows: Floats) -> Floats:
        each = (rows.mT @ rows)[elements.type].reshape(-1, 9)
        return summed(structure.connectivity.ravel(), each, len(gripped))[node].reshape(-1, 3, 3)

    held = structure.supports[:, 3:] > 0
    in_diaphragm = np.zeros(len(held), dtype=bool)
    for body in structure.bodies:
        in_diaphragm[body.nodes] = True
    held[:, 2] |= in_diaphragm
    firm = grip(moves) + held[node, :, None] * np.eye(3)
    loose, idle = np.zeros((2, len(node), 6, 6))
    loose[:, 3:, 3:], idle[:, 3:, 3:] = _null_projector(firm), _null_projector(firm + grip(spins))
    # A node that only stands for its diaphragm has no use for uz.
    in_diaphragm[structure.connectivity] = False
    loose[:, 2, 2] = idle[:, 2, 2] = (in_diaphragm & (structure.supports[:, 2] == 0))[node]
    some = loose.any(axis=(1, 2))
    return Pins(node[some], idle[some], loose[some])


def _moved_by_turning(elements: Elements) -> tuple[Floats, Floats]:
    """(t, 2, k, 3): how a node's turning moves each joined freedom; and apart, a bar's own spin."""
    bar, centre = elements.pin_ended, elements.beams.centre
    moves = elements.to_local[..., 3:] * ~elements.released.reshape(-1, 2, 6, 1)
    moves[elements.torsionless, :, 3] = 0.0
    moves[:, :, :3] /= elements.length[:, None, None, None]
    spins = moves[:, :, :4] * bar[:, None, None, None]
    spins[~elements.active[:, 3], :, 3] = 0.0

    # Leave a bar only what moves its centroid.
    axis = elements.to_local[bar, :, 3, 3:] / elements.length[bar, None, None]
    joined = ~elements.released.reshape(-1, 2, 6, 1)[bar]
    moves[bar, :, 1] += centre[bar, 1, None, None] * axis * joined[:, :, 1]
    moves[bar, :, 2] -= centre[bar, 0, None, None] * axis * joined[:, :, 2]
    moves[bar, :, 3] = 0.0
    return moves, spins


def _null_projector(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    null = values <= _NO_GRIP * np.maximum(values[:, 2:], 1)
    return np.asarray((vectors * null[:, None, :]) @ vectors.mT)
