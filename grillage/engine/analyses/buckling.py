"""The factors on a state's loads at which the structure buckles, and the shapes that it takes.

The eigenproblem is (K + λ G) x = 0. Its unknowns are the system's, and then the shapes that each
bar takes between held nodes. Those do no work on the others, and each has unit stiffness.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import block_diag, csr_array, eye_array

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import enlarged
from grillage.engine.linalg.eigen import Pencil
from grillage.engine.linalg.factor import factorise_definite
from grillage.engine.thrust.cautions import bar_label, cautions
from grillage.engine.thrust.forces import AxialForces
from grillage.engine.thrust.stiffness import Thrust, assembled
from grillage.frame.loadset import LoadSet, concatenate

# An inner shape is left out if the axial force changes its stiffness by less than this share.
_SLIGHT = 1e-3
_MOST_PASSES = 8
# Shifts start at this many times the factor that buckles the structure under reversed loads.
_LOPSIDED, _MOST_SHIFTS, _TRIAL_STEPS = 10.0, 16, 4


class _Problem:
    """For factors up to about `highest`."""

    def __init__(self, thrust: Thrust, highest: float) -> None:
        self.thrust, geometry = thrust, thrust.geometry
        size = self._nodal = geometry.structure.supports.size
        self._bars: list[tuple[Floats, Ints]] = []
        """For each `Bowing`: its slopes under each of its unknowns, and their numbers."""
        for each in thrust.bowing:
            values, shapes = np.linalg.eigh(each.by_couple)
            kept = values * np.abs(each.axial).max(axis=(1, 2, 3))[:, None] * highest > _SLIGHT
            some = kept.any(axis=0)
            numbers = np.where(kept, size - 1 + kept.cumsum().reshape(kept.shape), -1)[:, some]
            inner = (shapes * np.sqrt(values * kept)[:, None])[..., some]
            self._bars.append((np.dstack([each.by_motion, inner]), np.c_[each.freedoms, numbers]))
            size += int(kept.sum())
        geometric = enlarged(thrust.on_nodes(), size, size)
        for each, (slopes, index) in zip(thrust.bowing, self._bars, strict=True):
            geometric = geometric + assembled(slopes.mT @ each.weighted(slopes), index, size)
        reduced, unit = geometry.reduced, eye_array(size - self._nodal)
        self._to_all = csr_array(block_diag([reduced.by_free, unit], format="csr"))
        self._to_used = csr_array(block_diag([geometry.used, unit], format="csr"))
        used, count = self._to_used @ self._to_all, len(reduced.free)
        self.pencil = Pencil(
            csr_array(block_diag([reduced.stiffness, unit], format="csr")),
            -csr_array(used.T) @ (geometric @ used),
            lambda loads: np.vstack([reduced.solver(loads[:count]), loads[count:]]),
            np.r_[reduced.free, np.arange(self._nodal, size)],
        )

    def lowest(self, count: int) -> tuple[Floats, Floats]:
        """Factors, and their vectors on every degree of freedom and then the inner shapes."""
        shift = self._shift() if len(self.pencil.freedom) and self.thrust.pushes else np.inf
        if np.isinf(shift):
            return np.empty(0), np.empty((self._to_all.shape[0], 0))
        values, vectors = (self._shifted(shift) if shift else self.pencil).lowest(count)
        return values + shift, self._to_all @ vectors

    def _shifted(self, shift: float) -> Pencil:
        """Raises `LinAlgError` beyond the lowest factor."""
        stiffness = csr_array(self.pencil.stiffness - shift * self.pencil.weighting)
        solver = factorise_definite(stiffness, self.pencil.freedom, 1)
        return replace(self.pencil, stiffness=stiffness, solver=solver)

    def _shift(self) -> float:
        """Zero, or a little under the lowest factor if tension dominates; infinite for no factor.

        A slender tie would buckle early under the reversed loads, which slows Lanczos's method.
        """
        pencil = self.pencil
        trial = np.random.default_rng(0).standard_normal((len(pencil.freedom), 1))
        for _ in range(_TRIAL_STEPS):
            loads = pencil.weighting @ trial
            if not loads.any():
                return np.inf
            trial = pencil.solver(loads := loads / np.abs(loads).max())
        if (dominant := np.vdot(trial, pencil.weighting @ trial) / np.vdot(trial, loads)) >= 0:
            return 0.0
        shift = 0.0
        for tried in -_LOPSIDED / dominant * 4.0 ** np.arange(_MOST_SHIFTS):
            try:
                self._shifted(tried)
            except np.linalg.LinAlgError:
                return shift
            shift = float(tried) / 2
        return np.inf

    def slopes(self, vectors: Floats) -> list[Floats]:
        """(e, j, c) for each `Bowing`."""
        padded = np.vstack([self._to_used @ vectors, np.zeros(vectors.shape[1])])
        return [slopes @ padded[index] for slopes, index in self._bars]


@dataclass(frozen=True)
class Buckles:
    """c ways to buckle, from the lowest factor up. There are none if nothing is in compression."""

    factors: Floats
    warnings: tuple[str, ...]
    _problem: _Problem
    _vectors: Floats

    @property
    def _motions(self) -> Floats:
        return self._vectors[: self._problem.thrust.geometry.structure.supports.size]

    @cached_property
    def solution(self) -> Solution:
        """With a vector for each shape. It has no reactions."""
        thrust, count = self._problem.thrust, len(self.factors)
        sets = [LoadSet(count)]
        for each, slopes in zip(thrust.bowing, self._problem.slopes(self._vectors), strict=True):
            couples = -self.factors * each.weighted(slopes)
            sets.append(LoadSet(count, couples=each.pieces.couples(couples.transpose(2, 0, 1))))
        motions = self._motions.T.reshape(count, -1, 6)
        return Solution(thrust.geometry.elements, concatenate(sets), (), motions, 0 * motions)

    @cached_property
    def places(self) -> tuple[str, ...]:
        """For each shape, the member, wall, shell or link whose thrust does most work in it."""
        thrust, count = self._problem.thrust, len(self.factors)
        geometry, motions = thrust.geometry, thrust.geometry.used @ self._motions
        if not count:
            return ()
        structure, shells, parts = (
            geometry.structure,
            geometry.scope.shells,
            geometry.structure.parts,
        )
        in_parts = np.zeros((len(parts.names), count))
        for each, slopes in zip(thrust.bowing, self._problem.slopes(self._vectors), strict=True):
            work = (slopes * each.weighted(slopes)).sum(axis=1)
            np.add.at(in_parts, parts.of_element[each.pieces.element], work)
        names, named = np.unique([*map(structure.shells.label, shells)], return_inverse=True)
        in_shells = np.zeros((len(names), count))
        corners = geometry.corners @ motions
        np.add.at(in_shells, named.repeat(24), corners * thrust.corner_forces(corners))
        at_nodes = (motions * thrust.moments(motions)).reshape(-1, 6, count).sum(axis=1)
        work = np.vstack([in_parts, in_shells, at_nodes])

        def label(k: int) -> str:
            if k < len(in_parts):
                return bar_label(structure, int(parts.first[k]))
            if (k := k - len(in_parts)) < len(names):
                return str(names[k])
            return f"the rigid offset or link at node {structure.node_names[k - len(names)]}"

        # Of those that tie, the first is named.
        return tuple(map(label, (work <= (1 - 1e-6) * work.min(axis=0)).argmax(axis=0).tolist()))


def buckle(forces: AxialForces, count: int) -> Buckles:
    """The lowest `count` positive factors, with each bar in as many pieces as the highest needs."""
    most = forces.radians[0].max(initial=0)
    # By this factor, some bar has buckled even if both its ends are fixed.
    highest = (2 * np.pi / most) ** 2 if most else np.inf
    for _ in range(_MOST_PASSES):
        reach = highest if most else 1.0
        counts = forces.pieces(reach)
        problem = _Problem(forces.thrust(counts), reach)
        factors, vectors = problem.lowest(count)
        needed = factors[-1] if len(factors) == count else 4 * reach
        if not most or needed <= 1.01 * reach:
            break
        highest = min(1.01 * needed, 16 * reach)
    found = cautions(forces, counts, factors[-1]) if len(factors) else ()
    return Buckles(factors, found, problem, vectors)
