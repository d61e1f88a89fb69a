"""Bars that taper or lie on a foundation. Each stays one element, solved in cells of its own.

Their states are about one line of shear centres, `Beams.centre`, as a prismatic bar's are. Where
the real shear centre moves off that line, the compliance couples twisting with shear.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.engine.elements.bar.beam import Beams
from grillage.engine.elements.bar.cells import POINTS, REACH, WEIGHTS, Cells, Grid, Joints
from grillage.engine.linalg.algebra import summed
from grillage.errors import ModelError
from grillage.frame.structure import Structure

_MOST_CELLS = 2000
# In an eighth of a cell, a cubic is within about 1e-6 of any force or motion.
_MARKS = 8


class Varying:
    """v distinct beams, each that of one of the structure's `element`s."""

    def __init__(
        self, structure: Structure, element: Ints, beams: Beams, released: Bools, springs: Floats
    ) -> None:
        self._structure, self._element, self._beams = structure, element, beams
        self._length = structure.lengths[element]
        beds = structure.foundations
        self.bed: Floats = np.zeros((len(element), 6)) if beds is None else beds[element]
        """(v, 6): the foundation's stiffness per length, on the line of centroids."""
        self._to_centroid = np.tile(np.eye(6), (len(element), 1, 1))
        self._to_centroid[:, 1, 3], self._to_centroid[:, 2, 3] = (beams.centre * [-1, 1]).T[::-1]
        self._bedding = self._to_centroid.mT * self.bed[:, None] @ self._to_centroid
        self._torsionless = beams.direct[:, 3] == 0
        self._spins = released[:, 3] & released[:, 9]
        self._require_twist_carried()

        self.grid = grid = self._grid()
        at = grid.start[:, None] + grid.width[:, None] * POINTS
        rates = self._rates(grid.beam.repeat(len(POINTS)), at.ravel()).reshape(*at.shape, 12, 12)
        joints = self._joints(released.copy(), springs.copy())
        self.cells = self._bare = Cells(grid, rates, joints)
        if self.bed.any():
            rates[..., :6, 6:] = 0.0
            self._bare = Cells(grid, rates, joints)

    def _label(self, beam: int) -> str:
        return self._structure.parts.label(int(self._element[beam]))

    def _require_twist_carried(self) -> None:
        twisted = (self._bedding[:, 3, 3] > 0) & (self._torsionless | self._spins)
        for beam in np.flatnonzero(twisted)[:1].tolist():
            cause, mend = "rx is released at both its ends", ("remove that release at one end")
            if self._torsionless[beam]:
                cause, mend = "its J is 0", "give its section a J"
            other = "leave rx out of the foundation"
            if not self.bed[beam, 3]:
                other = "set shear_centre = [0, 0]"
            raise ModelError(
                f"the foundation of {self._label(beam)} would twist it about its shear centre, "
                f"but {cause}: {mend}, or {other}."
            )

    def _sections(self, beam: Ints, at: Floats) -> tuple[Beams, Floats]:
        """At k sections: the compliances, and (k, 6) the torque there from the state's forces."""
        own = Beams.of(self._structure.sections_at(self._element[beam], at))
        # A bar that takes no torque needs a straight line of shear centres to carry shear along.
        straight = (self._torsionless | self._spins)[beam, None]
        shift = np.where(straight, 0.0, own.centre - self._beams.centre[beam])
        torque = np.zeros((len(beam), 6))
        torque[:, 1], torque[:, 2], torque[:, 3] = shift[:, 1], -shift[:, 0], 1.0
        return own, torque

    def torque(self, beam: Ints, at: Floats) -> Floats:
        """(k, 6): weights on a state's forces that give T about each section's own shear centre."""
        carried = ~(self._torsionless | self._spins)[beam, None]
        return np.asarray(self._sections(beam, at)[1] * carried)

    def _rates(self, beam: Ints, at: Floats) -> Floats:
        """(k, 12, 12): the matrix A of `cells.py`."""
        own, torque = self._sections(beam, at)
        # With J = 0 any compliance gives the linear twist, and its torque is never read.
        twist = np.where(self._torsionless[beam], self._beams.direct[beam, 4], own.direct[:, 3])
        rates = np.zeros((len(beam), 12, 12))
        rates[:, [6, 7, 8, 10, 11], [0, 1, 2, 4, 5]] = own.direct[:, [0, 1, 2, 4, 5]]
        rates[:, 10, 5] = rates[:, 11, 4] = own.skew
        rates[:, 6:, :6] += twist[:, None, None] * torque[:, :, None] * torque[:, None, :]
        rates[:, [4, 7], [2, 11]], rates[:, [5, 8], [1, 10]] = 1.0, -1.0
        rates[:, :6, 6:] = self._bedding[beam]
        return rates

    def _grid(self) -> Grid:
        """The stretches between a taper's knots, each divided as finely as a foundation needs."""
        stretches = [
            (beam, *pair)
            for beam, element in enumerate(self._element.tolist())
            for pair in pairwise(self._structure.knots(element))
        ]
        owner, start, end = np.array(stretches).T
        beam = owner.astype(np.intp)
        rates = self._rates(np.tile(beam, 2), np.r_[start, end]).reshape(2, -1, 12, 12)
        fastest = np.abs(np.linalg.eigvals(rates)).max(axis=(0, 2)) * self.bed[beam].any(axis=1)
        counts = np.maximum(np.ceil(fastest * (end - start) / REACH), 1)
        for long in np.flatnonzero(np.bincount(beam, counts) > _MOST_CELLS)[:1].tolist():
            raise ModelError(
                f"the foundation of {self._label(long)} is so stiff that a load spreads over less "
                f"than 1/{_MOST_CELLS:,} of its length; check the stiffness and its unit, or add "
                "nodes along the member."
            )
        stretch, index = ranges(np.zeros_like(beam), counts.astype(np.intp))
        width = ((end - start) / counts)[stretch]
        first = np.searchsorted(beam[stretch], np.arange(len(self._element) + 1))
        return Grid(first, start[stretch] + index * width, width)

    def _joints(self, released: Bools, springs: Floats) -> Joints:
        # A bar that can spin reads as untwisted: its start is tied by a joint that nothing moves.
        released[self._spins, 3] = False
        springs[self._torsionless, 3::6] = 0.0
        reach = self._length / np.diff(self.grid.first)
        direct = self._beams.direct[:, [0, 5, 4, 3, 4, 5]]
        direct[self._torsionless, 3] = direct[self._torsionless, 4]
        forces = reach[:, None] ** [0, -2, -2, -1, -1, -1] / direct
        return Joints(released, springs, np.hstack([forces, reach[:, None] ** [1, 1, 1, 0, 0, 0]]))

    def driven(self, beam: Ints) -> Bools:
        """(k, 12): the joints' motions that reach the beam."""
        driven = np.ones((len(beam), 12), dtype=bool)
        driven[:, 3] = ~self._spins[beam]
        return driven

    @cached_property
    def flexibility(self) -> Floats:
        """(v, 6, 6): the bare beam's far motion under forces on a start that is held."""
        first, total = self.grid.first, np.tile(np.eye(12), (len(self._element), 1, 1))
        for step in range(int(np.diff(first).max())):
            some = np.flatnonzero(np.diff(first) > step)
            total[some] = self._bare.across[first[some] + step] @ total[some]
        total[self._torsionless, 9] = 0.0
        return -total[:, 6:, :6]

    @cached_property
    def foundation_stiffness(self) -> Floats:
        """(v, 12, 12): what the foundation adds to the stiffness at the joints.

        By Betti's theorem it is the work of the foundation's forces through the bare beam's shapes.
        No stiffness is subtracted from another, so a very soft foundation loses no digits.
        """
        grid, count = self.grid, len(self._element)
        bare, bedded = (c.inner[:, :, 6:] @ c.shapes[:, None] for c in (self._bare, self.cells))
        work = np.tensordot(WEIGHTS, bare.mT @ self._bedding[grid.beam, None] @ bedded, (0, 1))
        total = summed(grid.beam, work.reshape(-1, 144) * grid.width[:, None], count)
        driven = self.driven(np.arange(count))
        total = total.reshape(count, 12, 12) * driven[:, :, None] * driven[:, None, :]
        return np.asarray((total + total.mT) / 2)

    @cached_property
    def end_motions(self) -> Floats:
        """(v, 2, 6, 12): the motion of the bare beam's centroid at both ends, from its joints'."""
        bare, first, last = self._bare, self.grid.first[:-1], self.grid.first[1:] - 1
        ends = np.stack([bare.shapes[first], bare.across[last] @ bare.shapes[last]], axis=1)
        driven = self.driven(np.arange(len(first)))[:, None, None]
        return np.asarray(self._to_centroid[:, None] @ ends[:, :, 6:] * driven)

    def marks(self, beam: Ints) -> tuple[Ints, Floats]:
        """Places along k beams between which results are polynomials: which beam, and where."""
        owner, cell = ranges(self.grid.first[beam], self.grid.first[beam + 1])
        at = self.grid.start[cell, None] + self.grid.width[cell, None] * np.arange(_MARKS) / _MARKS
        return owner.repeat(_MARKS), at.ravel()


def reference_beams(structure: Structure, element: Ints, joints: Floats) -> Beams:
    """The section that each bar's states refer to, given its joints (k, 12).

    It is the one at the end that yields more in torsion, so that a release there leaves T zero. A
    bar that takes no torque has its member's middle section.
    """
    assert structure.tapers is not None
    at = structure.lengths[element] * (joints[:, 9] < joints[:, 3])
    table = structure.sections_at(element, at)
    slack = (table.J == 0) | (joints[:, [3, 9]] == 0).all(axis=1)
    start, end = structure.tapers.extent[element].T
    middle = structure.sections_at(
        element, structure.lengths[element] * (0.5 - start) / (end - start)
    )
    centre = np.where(slack[:, None], middle.shear_centre, table.shear_centre)
    return Beams.of(replace(table, shear_centre=centre))
