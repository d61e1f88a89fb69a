"""The whole cross-section for each harmonic: its stiffness, its loads and its ribs' forces.

A rib has four amplitudes (u, v, w, θ), on its axis in the slab's mid-plane, with z up. Its section
stays plane and undistorted, with Saint-Venant's J. The slab spans between the ribs' faces.
"""

import numpy as np
from scipy.linalg import cho_solve_banded, cholesky_banded

from grillage.arrays import Floats, Ints
from grillage.hand.folded_plate import strip
from grillage.hand.folded_plate.slab import RibbedSlab
from grillage.sections.shapes import rectangle_torsion_constant

U, V, W, THETA = range(4)


class CrossSection:
    """The factorised stiffness of a slab for each wave number in `alpha`.

    Loads and movements are arrays of shape (harmonics, ribs, 4).
    """

    def __init__(self, slab: RibbedSlab, alpha: Floats) -> None:
        self.slab, self.alpha = slab, alpha
        self.drop = (slab.h - slab.thickness) / 2  # of a rib's centroid below the mid-plane
        b, h = slab.widths, slab.h
        J = rectangle_torsion_constant(b, h)
        self.rigidities = np.stack(
            [slab.E * b * h, slab.E * h * b**3 / 12, slab.E * b * h**3 / 12, slab.G * J], -1
        )
        # Axial strain, the two curvatures and the rate of twist, from the four amplitudes.
        self.strains = np.zeros((len(alpha), 4, 4))
        self.strains[:, range(4), range(4)] = np.stack([-alpha, -(alpha**2), -(alpha**2), alpha], 1)
        self.strains[:, U, W] = self.strains[:, V, THETA] = -self.drop * alpha**2
        self._factor = cholesky_banded(self._bands(), lower=True)

    def solve(self, loads: Floats) -> Floats:
        """The movements under `loads`."""
        movements = cho_solve_banded((self._factor, True), loads.ravel(), check_finite=False)
        return np.asarray(movements, float).reshape(loads.shape)

    def rib_forces(self, movements: Floats) -> tuple[Floats, Floats]:
        """Amplitudes of each rib's moment about the slab's mid-plane, and of its torque."""
        forces = movements @ self.strains.mT * self.rigidities
        return forces[..., W] + self.drop * forces[..., U], forces[..., THETA]

    def locate(self, y: Floats) -> tuple[Ints, Ints]:
        """The rib whose width holds each `y`, and the strip of slab that does; -1 for none."""
        axes = self.slab.y
        faces = (axes[:, None] + self.slab.widths[:, None] * [-0.5, 0.5]).ravel()
        index, in_strip = np.divmod(np.searchsorted(faces[1:-1], y), 2)
        return np.where(in_strip, -1, index), np.where(in_strip, index, -1)

    def shapes(self, y: float) -> tuple[slice, Floats]:
        """The ribs that move the line at `y`, and its w for unit w and θ of each of them."""
        rib, index = map(int, self.locate(np.asarray(y)))
        if rib >= 0:
            lever = np.array([1.0, y - self.slab.y[rib]])
            return slice(rib, rib + 1), np.broadcast_to(lever, (len(self.alpha), 1, 2))
        shapes = strip.shapes(self.alpha, self.slab.clear[index], self._across(index, y))
        shapes[..., 1] += shapes[..., 0] * self.slab.widths[index : index + 2] * [0.5, -0.5]
        return slice(index, index + 2), shapes

    def local_deflection(self, y: float, loaded: float) -> Floats:
        """The w at `y` under a unit load along `loaded` when no rib moves."""
        slab = self.slab
        index, other = self.locate(np.array([y, loaded]))[1]
        if index < 0 or index != other:
            return np.zeros_like(self.alpha)
        deflection = strip.clamped_deflection(
            self.alpha, slab.clear[index], self._across(index, y), self._across(index, loaded)
        )
        return deflection / strip.flexural_rigidity(slab.thickness, slab.E, slab.nu)

    def _across(self, index: int, y: float) -> Floats:
        slab = self.slab
        return np.asarray(y - slab.y[index] - (slab.widths[index] + slab.clear[index]) / 2)

    def _bands(self) -> Floats:
        """All harmonics end to end as one band matrix, in LAPACK's lower form."""
        slab, alpha = self.slab, self.alpha[:, None]
        # Only the strips beside the edge ribs can differ from the rest.
        sizes = np.stack([slab.clear, slab.widths[:-1] / 2, -slab.widths[1:] / 2], 1)
        kinds, kind = np.unique(sizes, axis=0, return_inverse=True)
        to_faces = np.tile(np.eye(8), (len(alpha), len(kinds), 1, 1))
        for first, face in ((0, kinds[:, 1]), (4, kinds[:, 2])):
            # A plane section turns in plan with the sideways slope of its centroid.
            to_faces[..., first + U, first + V] = -alpha * face
            to_faces[..., first + U, first + THETA] = -alpha * face * self.drop
            to_faces[..., first + W, first + THETA] = face
        strips = strip.stiffness(alpha, kinds[:, 0], slab.thickness, slab.E, slab.nu)
        strips = to_faces.mT @ strips @ to_faces
        ribs = (self.strains.mT[:, None] * self.rigidities[:, None]) @ self.strains[:, None]

        bands = np.zeros((8, len(alpha), slab.ribs, 4))
        for row, column in zip(*np.tril_indices(8), strict=True):
            second, freedom = divmod(column, 4)
            owners = slice(second, slab.ribs - 1 + second)
            bands[row - column, :, owners, freedom] += strips[:, kind.ravel(), row, column]
            if row < 4:
                bands[row - column, :, :, column] += ribs[..., row, column]
        return bands.reshape(8, -1)
