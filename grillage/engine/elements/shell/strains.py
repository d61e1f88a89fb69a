"""Free strain of shells: the motions at which a shell has no stress, and their equivalent loads."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.frame.structure import Structure

# The force that would restrain a free strain can be far above any that arises.
_COUNTED = 0.01


def free_motions(anchors: Floats, points: Floats, strain: Floats, slope: Floats) -> Floats:
    """(..., 6): the motions of points that rigidly follow anchors in a body that strains freely.

    Both are (..., 3), from a place at which the body is held. Its strain is the same in every
    direction: `strain` (...) there, and rising by the vector `slope` (..., 3).
    """
    there = (strain + (slope * anchors).sum(axis=-1))[..., None]
    moved = there * anchors - slope * (anchors**2).sum(axis=-1, keepdims=True) / 2
    turned = np.cross(slope, anchors)
    return np.concatenate([moved + np.cross(turned, points - anchors), turned], axis=-1)


def unit_motions(structure: Structure, shell: Ints, anchors: Floats, points: Floats) -> Floats:
    """(k, p, 6, 2): of points (k, p, 3), for a unit strain of each of k shells and a unit slope."""
    centres, normals = structure.facets.centres[shell, None], structure.facets.axes[shell, 2:]
    places = anchors - centres, points - centres
    units = [free_motions(*places, np.array(a), b * normals) for a, b in np.eye(2)]
    return np.stack(units, axis=-1)


@dataclass(frozen=True)
class StrainLoads:
    """The `BlockLoads` of shells: one row for each free strain."""

    vector: Ints
    nodes: Ints
    """(r, 4)"""
    nodal: Floats
    """(r, 4, 6)"""

    def add_to(self, forces: Floats, rows: Ints) -> None:
        np.add.at(forces, rows, self.nodal)

    def sizes(self, as_forces: Floats) -> tuple[Ints, Floats]:
        return self.vector, _COUNTED * np.abs(self.nodal * as_forces).max(axis=(1, 2))
