"""Saint-Venant's torsion and flexure problems for a shape made of rectangles.

Nine-node finite elements on a grid that is graded towards every corner, so that thin and stocky
shapes are resolved alike. With Poisson's ratio zero both problems are Neumann problems for the
Laplacian, and share one factorisation.
"""

from itertools import pairwise
from math import ceil, log
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import splu

from grillage.arrays import Floats

_FIRST_CELL = 0.01  # of the thinnest plate
_GROWTH = 3.0
_SAME_LINE = 1e-9  # of the overall size

# Three Gauss points on (0, 1), and there the quadratics that are 1 at 0, 1/2 and 1.
_POINTS = (1 + np.sqrt(0.6) * np.array([-1.0, 0.0, 1.0])) / 2
_WEIGHTS = np.array([5.0, 8.0, 5.0]) / 18
_QUADRATICS = np.array([[1.0, 0.0, 0.0], [-3.0, 4.0, -1.0], [2.0, -4.0, 2.0]])
_VALUES = np.vander(_POINTS, 3, increasing=True) @ _QUADRATICS
_SLOPES = _QUADRATICS[1] + 2 * _POINTS[:, None] * _QUADRATICS[2]


class Warping(NamedTuple):
    J: float
    Ay: float
    Az: float
    shear_centre: tuple[float, float]


class _Quadrature(NamedTuple):
    """Gauss points, and the matrices that take nodal values to values and slopes there."""

    weight: Floats
    yz: Floats
    value: csr_array
    by_y: csr_array
    by_z: csr_array


def solve_warping(plates: Floats) -> Warping:
    """`plates` is (p, 2, 2): y and z limits, about the centroid, of rectangles that tile the shape.

    Twist gives the stresses (ω,y - z, ω,z + y), and J is the integral of their square. A unit
    shear gives the stresses ∇ψ, where -∇²ψ is the rate of change of bending stress; the integral of
    their square is 1/Ay or 1/Az, and their moment places the shear centre.
    """
    scale = float(np.abs(plates).max())
    weight, yz, value, by_y, by_z = _quadrature(plates / scale)
    y, z = yz.T
    weights = diags_array(weight)
    laplacian = (by_y.T @ weights @ by_y + by_z.T @ weights @ by_z).tocsc()
    twist = by_y.T @ (weight * z) - by_z.T @ (weight * y)
    weighted = weight[:, None] * yz
    shear = value.T @ weighted @ np.linalg.inv(yz.T @ weighted)

    # Each solution has a free constant: hold the first node.
    loads = np.column_stack([twist, shear])
    fields = np.zeros_like(loads)
    factor = splu(laplacian[1:, 1:], permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0)
    fields[1:] = factor.solve(loads[1:])

    omega = fields[:, 0]
    J = weight @ ((by_y @ omega - z) ** 2 + (by_z @ omega + y) ** 2)
    Ay, Az = scale**2 / (shear * fields[:, 1:]).sum(axis=0)
    torque_y, torque_z = -scale * (omega @ shear)
    return Warping(float(J) * scale**4, float(Ay), float(Az), (float(torque_z), -float(torque_y)))


def _grid_lines(limits: Floats, first_cell: float) -> Floats:
    """Lines through every edge, and between them at spacings that grow away from the edges."""
    edges = np.unique(limits)
    edges = edges[np.diff(edges, prepend=-np.inf) > _SAME_LINE]
    lines = [edges]
    for low, high in pairwise(edges):
        half = (high - low) / 2
        if half > first_cell:
            near = np.geomspace(first_cell, half, 1 + ceil(log(half / first_cell, _GROWTH)))
            # Flexure varies as a cubic along a plate, so the widest cells are split again.
            steps = np.concatenate([near[near < half / 4], half * np.array([0.35, 0.65])])
            lines += [low + steps, high - steps, np.array([low + half])]
    return np.sort(np.concatenate(lines))


def _quadrature(plates: Floats) -> _Quadrature:
    thickness = (plates[:, :, 1] - plates[:, :, 0]).min(axis=1)
    first_cell = _FIRST_CELL * thickness[thickness > _SAME_LINE].min()
    ys, zs = (_grid_lines(plates[:, axis], first_cell) for axis in (0, 1))
    in_y, in_z = (
        (plates[:, axis, :1] < middle) & (middle < plates[:, axis, 1:])
        for axis, middle in enumerate([(ys[1:] + ys[:-1]) / 2, (zs[1:] + zs[:-1]) / 2])
    )
    i, j = np.nonzero(in_y.T @ in_z)
    dy, dz = np.diff(ys)[i, None], np.diff(zs)[j, None]

    across, up = np.divmod(np.arange(9), 3)
    labels = (2 * i[:, None] + across) * 2 * len(zs) + 2 * j[:, None] + up
    nodes = np.unique(labels, return_inverse=True)[1].reshape(-1, 9)
    columns = np.repeat(nodes, 9, axis=0).ravel()
    starts = np.arange(0, len(columns) + 1, 9)

    def operator(along_y: Floats, along_z: Floats, size: Floats) -> csr_array:
        return csr_array(((np.kron(along_y, along_z).ravel() / size).ravel(), columns, starts))

    y, z = ys[i, None] + dy * _POINTS[across], zs[j, None] + dz * _POINTS[up]
    return _Quadrature(
        weight=(dy * dz * _WEIGHTS[across] * _WEIGHTS[up]).ravel(),
        yz=np.column_stack([y.ravel(), z.ravel()]),
        value=operator(_VALUES, _VALUES, np.ones_like(dy)),
        by_y=operator(_SLOPES, _VALUES, dy),
        by_z=operator(_VALUES, _SLOPES, dz),
    )
