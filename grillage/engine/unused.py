"""Freedoms that a structure has no use for: a pin's rotations, and half of a plane model's."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import Sparse, summed
from grillage.engine.elements import Elements
from grillage.frame.structure import Structure

_NO_GRIP = 1e-14
_FLAT = 1e-10


@dataclass(frozen=True)
class Pins:
    """Nodes that can turn about some axis without bending or moving any member."""

    node: Ints
    idle: Floats
    """(k, 3, 3): projects on the axes about which nothing at all is joined to the node."""
    loose: Floats
    """(k, 3, 3): the same, but for the torsion of pin-ended bars."""


def find_pins(elements: Elements) -> Pins:
    """Judged from the geometry of what is joined to each node, whatever its stiffness."""
    structure = elements.structure
    gripped = np.zeros(len(structure.coordinates), dtype=bool)
    gripped[structure.connectivity[elements.whole]] = True
    for body in structure.bodies:
        gripped[body.nodes] |= not body.diaphragm
    node = np.flatnonzero(~gripped)
    if not len(node):
        return Pins(node, np.empty((0, 3, 3)), np.empty((0, 3, 3)))

    # How each joined freedom at each end moves as its node turns; a bar's own spin comes apart.
    moves = elements.to_local[:, :, :, 3:].copy()
    bar = elements.pin_ended
    along = moves[:, :, 3:4].copy() * elements.active[:, 3, None, None, None]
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
    for body in structure.bodies:
        held[body.nodes, 2] = True
    firm = grip(moves) + held[node, :, None] * np.eye(3)
    loose, idle = _null_projector(firm), _null_projector(firm + grip(spins))
    some = loose.any(axis=(1, 2))
    return Pins(node[some], idle[some], loose[some])


def _null_projector(matrices: Floats) -> Floats:
    values, vectors = np.linalg.eigh(matrices)
    null = values <= _NO_GRIP * np.maximum(values[:, 2:], 1)
    return np.asarray((vectors * null[:, None, :]) @ vectors.mT)


@dataclass(frozen=True)
class Plane:
    """A way to read a structure as a plane model, which leaves three freedoms a node unused."""

    normal: Floats
    is_grid: bool
    """Whether the motions out of the plane are the ones in use."""
    unused: Floats
    """(3, 6): orthonormal rows."""
    needs_load: bool
    """Whether only its loads can tell it from a mechanism."""


def planes(structure: Structure, stiffness: Sparse) -> Iterator[Plane]:
    """The plane readings that the structure's shape and supports allow, likeliest first."""
    points = np.concatenate([structure.coordinates, structure.ends.reshape(-1, 3)])
    points = points - points.mean(axis=0)
    directions = np.linalg.svd(np.vstack([points, np.zeros((3, 3))]), full_matrices=False)[2]
    flat = np.abs(points @ directions.T).max(axis=0) <= _FLAT * structure.size
    if not flat[2] or not len(structure.section):
        return
    straight = bool(flat[1])
    found = []
    for normal in structure.axes[0, 1:] if straight else directions[2:]:
        normal = np.where(np.abs(normal) < _FLAT, 0.0, normal)
        level = not normal[:2].any()
        within = np.linalg.svd(normal[None])[2][1:]
        zero = np.zeros(3)
        frame = np.array([[*within[0], *zero], [*within[1], *zero], [*zero, *normal]])
        grid = np.array([[*normal, *zero], [*zero, *within[0]], [*zero, *within[1]]])
        if not _separate(structure, stiffness, frame.T @ frame, normal):
            continue
        for is_grid, unused in ((False, grid), (True, frame)):
            holds = (structure.supports > 0) & (np.abs(unused).max(axis=0) > _FLAT)
            # One pin holds all three directions, whether or not that was meant.
            unheld = holds.any(axis=1).sum() <= 1 and not holds[:, 3:].any()
            carries_weight = is_grid == level
            if unheld or (not straight and (level or carries_weight)):
                doubtful = holds.any() if not carries_weight else level and not unheld
                plane = Plane(normal, is_grid, unused, needs_load=bool(doubtful))
                found.append((not unheld, not carries_weight, plane))
    for *_, plane in sorted(found, key=lambda entry: entry[:2]):
        yield plane


def _separate(structure: Structure, stiffness: Sparse, within: Floats, normal: Floats) -> bool:
    """Whether motions in the plane and out of it leave each other alone."""
    across = np.eye(6) - within
    held = np.unique(np.isinf(structure.supports), axis=0)
    if np.abs((across * held[:, None, :]) @ within).max() > _FLAT:
        return False
    sloping = normal[2] and normal[:2].any()
    if sloping and any(body.diaphragm for body in structure.bodies):
        return False
    scale = np.sqrt(node_stiffness(stiffness))
    trial = np.random.default_rng(0).uniform(-1, 1, scale.shape) @ within / scale
    forces = (stiffness @ trial.ravel()).reshape(-1, 6) / scale
    return bool(np.abs(forces @ across).max() < 10 * _FLAT)


def node_stiffness(stiffness: Sparse) -> Floats:
    """(n, 6): each node's largest stiffness in translation and in rotation; never zero."""
    largest = stiffness.diagonal().reshape(-1, 2, 3).max(axis=2)
    typical = largest.max(axis=0)
    return np.repeat(np.where(largest > 0, largest, np.where(typical > 0, typical, 1)), 3, axis=1)
