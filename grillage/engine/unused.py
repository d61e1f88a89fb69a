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

    # How each joined freedom at each end moves as its node turns; a bar's own spin comes apart.
    moves = elements.to_local[:, :, :, 3:].copy()
    bar = elements.pin_ended
    along = moves[:, :, 3:4] * np.where(bar, elements.active[:, 3], ~elements.torsionless).reshape(
        -1, 1, 1, 1
    )
    with_spin = moves[:, :, :3].copy()
    moves[bar, :, 1] += elements.beams.centre[bar, 1, None, None] * moves[bar, :, 3]
    moves[bar, :, 2] -= elements.beams.centre[bar, 0, None, None] * moves[bar, :, 3]
    moves[:, :, 3:4] = along * ~bar[:, None, None, None]
    moves *= ~elements.released.reshape(-1, 2, 6, 1)
    moves[:, :, :3] /= elements.length[:, None, None, None]
    spins = np.concatenate([along, with_spin / elements.length[:, None, None, None]], axis=2)
    spins *= bar[:, None, None, None]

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


def _null_projector(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    null = values <= _NO_GRIP * np.maximum(values[:, 2:], 1)
    return np.asarray((vectors * null[:, None, :]) @ vectors.mT)
