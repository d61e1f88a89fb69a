"""The matrices of bars: beams between two joints, each at the end of a rigid arm.

They are written in terms of flexibility. Six of the twelve end forces are chosen as basic, and
statics gives the rest. The choice takes the most yielding joints, so a release is a basic force
that is zero, and a very soft spring costs no digits.
"""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements.bar.beam import Beams, powers
from grillage.engine.elements.bar.varying import Varying, reference_beams
from grillage.engine.linalg.algebra import Sparse, carry, distinct_rows, freedoms_of, stacked
from grillage.errors import ModelError, UnstableError
from grillage.frame.structure import FREEDOMS, Structure
from grillage.frame.ties import groups, tied_pairs

_NOTHING = 1e-100
_UNHELD = {
    (0, 6): "slide along its own axis",
    (1, 7): "slide along its local y",
    (2, 8): "slide along its local z",
    (1, 5, 11): "swing about its local z",
    (7, 5, 11): "swing about its local z",
    (2, 4, 10): "swing about its local y",
    (8, 4, 10): "swing about its local y",
}


class BarMatrices:
    """The matrices of a structure's t distinct bars. Bar e is of type `type[e]`.

    End forces act on the beam and are in the terms of `beam.py`.
    """

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        count = len(structure.section)
        ends = structure.ends
        key: list[ArrayLike] = [structure.section, structure.roll, ends[:, 1] - ends[:, 0]]
        if structure.arms.any():
            key.append(structure.arms.reshape(count, 6))
        if np.isfinite(structure.joints).any():
            key.append(structure.joints.reshape(count, 12))
        varies = np.zeros(count, dtype=bool)
        if structure.tapers is not None:
            varies |= structure.tapers.kind >= 0
            key += [structure.tapers.kind, structure.tapers.extent * varies[:, None]]
        if structure.foundations is not None:
            varies |= structure.foundations.any(axis=1)
            key.append(structure.foundations)
        # An element within a rigid body cannot deform, whatever round-off would say.
        self._encased = np.zeros(count, dtype=bool)
        if len(rigid := tied_pairs(structure, diaphragm=False)):
            body = groups(len(structure.coordinates), rigid)[structure.connectivity]
            self._encased = body[:, 0] == body[:, 1]
            key.append(self._encased)
        self.sample, self.type = distinct_rows(np.column_stack(key))
        self.freedoms: Ints = freedoms_of(structure.connectivity).reshape(count, 12)

        section = structure.section[self.sample]
        self.length: Floats = structure.lengths[self.sample]
        joints = structure.joints[self.sample].reshape(-1, 12)
        joints[joints < _NOTHING] = 0.0
        with np.errstate(all="ignore"):
            self.beams = Beams.of(structure.sections)[section]
            if structure.tapers is not None:
                self.beams = reference_beams(structure, self.sample, joints)
        self._require_computable()
        self.released: Bools = joints == 0
        self.springs: Floats = np.divide(1, joints, out=np.zeros_like(joints), where=joints > 0)
        """(t, 12): the compliance of each joint that is not released."""
        self.torsionless: Bools = structure.sections.J[section] == 0
        self.pin_ended: Bools = self.released[:, [4, 5, 10, 11]].all(axis=1)
        self.spins: Bools = self.released[:, 3] & self.released[:, 9]
        if structure.foundations is not None:
            self.pin_ended &= structure.foundations[self.sample, 3] == 0
        self._require_held()

        self._varied = own = np.flatnonzero(varies[self.sample])
        self.varying: Varying | None = None
        """The beams that have no closed form: those that taper or lie on a foundation."""
        self.varied: Ints = np.where(varies, np.searchsorted(own, self.type), -1)
        """(m,): each bar's number among those beams; -1 for a plain one."""
        if len(own):
            self.varying = Varying(
                structure, self.sample[own], self.beams[own], self.released[own], self.springs[own]
            )

        self.basic = _softest(joints, self.length)
        """(t, 6): which end forces are basic."""
        self.active: Bools = ~np.take_along_axis(self.released, self.basic, axis=1)
        self.active[:, 3] &= ~self.torsionless
        self.whole: Bools = np.asarray(self.active.all(axis=1))[self.type]
        """(m,): elements that resist every deformation."""
        self.statics = _statics(self.basic, self.length)
        """(t, 12, 6): end forces from basic forces."""
        self.to_local = self._to_local()
        """(t, 2, 6, 6): from each node's motion to that of the end of its arm."""
        self.stiffness, self.fixing = self._stiffness_and_fixing()

    def _require_computable(self) -> None:
        sound = np.asarray((self.beams.direct < 1 / _NOTHING).all(axis=1))[self.type]
        if not sound.all():
            raise ModelError(
                f"the stiffness of {self.structure.parts.label(int(sound.argmin()))} is too small "
                "to compute with; check its material, its section and their units."
            )

    def _require_held(self) -> None:
        for freed, motion in _UNHELD.items():
            loose = np.asarray(self.released[:, freed].all(axis=1))
            if loose.any():
                name = self.structure.parts.label(int(np.argmax(loose[self.type])))
                keys = [f"{FREEDOMS[k % 6]} at its {('start', 'end')[k // 6]}" for k in freed]
                raise UnstableError(
                    f"{name} can {motion} between its releases; do not release {' or '.join(keys)}."
                )

    def _to_local(self) -> Floats:
        turn = np.zeros((len(self.sample), 6, 6))
        turn[:, :3, :3] = turn[:, 3:, 3:] = self.structure.axes[self.sample]
        turn[:, 1] -= self.beams.centre[:, 1:] * turn[:, 3]
        turn[:, 2] += self.beams.centre[:, :1] * turn[:, 3]
        return turn[:, None] @ carry(self.structure.arms[self.sample])

    def _stiffness_and_fixing(self) -> tuple[Floats, Floats]:
        """Basic stiffness (t, 6, 6), and (t, 12, 12): fixed-end forces from a load's far state.

        The stiffness leaves out a foundation, and the fixed-end forces are those of plain bars.
        """
        statics = self.statics
        # Each basic force, as the load at the start of a beam whose start does not move.
        start = statics[:, :6].transpose(2, 0, 1)
        integrals = powers(self.length, 4)[:, None, :, None] * start
        far = self.beams.motions(integrals).transpose(1, 2, 0)
        if self.varying is not None:
            far[self._varied] = self.varying.flexibility @ statics[self._varied, :6]
        work = statics.mT * self.springs[:, None, :]
        flexibility = statics[:, 6:].mT @ far + work @ statics

        both = self.active[:, :, None] & self.active[:, None, :]
        flexibility = np.where(both, flexibility, np.eye(6))
        scale = np.einsum("tii->ti", flexibility) ** -0.5
        scales = scale[:, :, None] * scale[:, None, :]
        stiffness = np.linalg.inv(flexibility * scales) * scales * both
        stiffness = (stiffness + stiffness.mT) / 2

        # A load alone leaves all its force at the far end; take away its basic forces.
        at_far_end = np.eye(12, 6, -6)
        basic = at_far_end[self.basic]
        determinate = at_far_end - statics @ basic
        deformation = work @ determinate - statics[:, 6:].mT @ far @ basic
        resisting = -statics @ stiffness
        by_force = determinate + resisting @ deformation
        return stiffness, np.concatenate([by_force, resisting @ statics[:, 6:].mT], axis=2)

    @property
    def least_stiffness(self) -> float:
        direct, length = self.beams.direct, self.length
        bending = direct[:, 4:].max(axis=1) * length**3 / 12
        return float(1 / np.maximum(bending, direct[:, 0] * length).max())

    @cached_property
    def deforming(self) -> Floats:
        """(t, 6, 12): basic deformations from the motions of both nodes."""
        halves = [self.statics[:, 6 * k : 6 * k + 6].mT @ self.to_local[:, k] for k in (0, 1)]
        strained = self.active & ~self._encased[self.sample, None]
        return np.asarray(np.concatenate(halves, axis=2) * strained[:, :, None])

    @cached_property
    def compatibility(self) -> Sparse:
        """(6m, 6n): every basic deformation from every freedom."""
        return stacked(self.deforming, self.freedoms, self.structure.supports.size, self.type)

    @cached_property
    def basic_stiffness(self) -> Sparse:
        """(6m, 6m): every basic force from every basic deformation."""
        count = len(self.type)
        return stacked(self.stiffness, freedoms_of(np.arange(count)), 6 * count, self.type)

    @cached_property
    def equilibrium(self) -> Sparse:
        """(12m, 6m): every end force from every basic force."""
        count = len(self.type)
        return stacked(self.statics, freedoms_of(np.arange(count)), 6 * count, self.type)


def _softest(joints: Floats, length: Floats) -> Ints:
    """The softer end for each of N, Vy, Vz and T, and two of shear and end moments in a plane."""
    each = np.arange(len(joints))
    basic = np.empty((len(joints), 6), dtype=np.intp)
    basic[:, :4] = np.arange(4) + 6 * (joints[:, 6:10] < joints[:, :4])
    for slide, turn in ((1, 5), (2, 4)):
        shear = basic[:, slide].copy()
        basic[:, turn] = turn + 6 * (joints[:, turn + 6] < joints[:, turn])
        other = 2 * turn + 6 - basic[:, turn]
        softer = joints[each, other] < joints[each, shear] * length**2
        basic[:, slide] = np.where(softer, other, shear)
    return basic


def _statics(basic: Ints, length: Floats) -> Floats:
    """End forces in equilibrium, one set for a unit value of each basic force."""
    ends = np.zeros((len(length), 12, 6))
    ends[:, :6], ends[:, 6:] = -np.eye(6), np.eye(6)
    ends[:, 10, 2], ends[:, 11, 1] = length, -length
    each = np.arange(len(length))[:, None]
    statics = ends @ np.linalg.inv(ends[each, basic])
    statics[each, basic] = np.eye(6)
    return np.asarray(statics)
