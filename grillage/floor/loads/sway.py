"""Lateral load on a classical floor, which sways as a rigid plane but not under vertical load."""

from dataclasses import replace

import numpy as np

from grillage.engine.analyses.static import System
from grillage.errors import UnstableError
from grillage.floor.mesh.frame import FloorFrame
from grillage.frame.loadset import LoadSet, NodeRows

_IN_PLANE = np.array([0, 1, 5])


def with_sway(frame: FloorFrame, system: System, loads: LoadSet) -> LoadSet:
    """Adds the sway that lateral loads cause, as settlements of the nodes that hold each level.

    One factorisation then serves both kinds of load, even within one case.
    """
    masters = np.array([meshed.master for meshed in frame.levels if meshed.master is not None])
    rows = np.flatnonzero(np.isin(loads.nodal.node, masters))
    if not len(rows):
        return loads
    by_level = np.zeros((loads.vectors, len(masters), 3))
    place = loads.nodal.vector[rows], np.searchsorted(masters, loads.nodal.node[rows])
    np.add.at(by_level, place, loads.nodal.values[rows][:, _IN_PLANE])
    forces = by_level.reshape(loads.vectors, -1)

    count = 3 * len(masters)
    unit = NodeRows(np.arange(count), masters.repeat(3), np.eye(6)[np.resize(_IN_PLANE, count)])
    reactions = system.solve(LoadSet(count, settlements=unit)).reactions
    stiffness = reactions[:, masters][:, :, _IN_PLANE].reshape(count, count)
    size = float(np.ptp(frame.structure.coordinates, axis=0).max())
    scale = np.resize([1, 1, 1 / size], count)
    inverse = np.linalg.pinv(stiffness * np.outer(scale, scale), rcond=1e-11, hermitian=True)
    sway = (forces * scale) @ inverse * scale
    if np.abs((sway @ stiffness - forces) * scale).max() > 1e-6 * np.abs(forces * scale).max():
        raise UnstableError(
            "the floor can sway or turn in its plane, because columns resist it only by bending in "
            "the classical idealisation; give the columns more `fixity`, or add columns."
        )
    values = np.zeros((loads.vectors * len(masters), 6))
    values[:, _IN_PLANE] = sway.reshape(-1, 3)
    vector = np.arange(loads.vectors).repeat(len(masters))
    return replace(loads, settlements=NodeRows(vector, np.tile(masters, loads.vectors), values))
