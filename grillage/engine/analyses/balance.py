"""Iterative refinement, until the forces at every node are in equilibrium to round-off."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats
from grillage.engine.constraints import Constraints
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.linalg.factor import Solver

_CONVERGED = 1e-11
_MOST_STEPS = 40


@dataclass(frozen=True)
class Balanced:
    """Arrays are (6n, c). Errors are shares of a vector's largest load or reaction."""

    motion: Floats
    reactions: Floats
    excess: Floats
    """What is left of the loads at each freedom; at a support, less its reaction."""
    error: float
    """The largest force out of balance, or the last correction if that is more."""
    error_at: int
    propping: float
    """The largest force in a prop."""
    propping_at: int


class Equations:
    """The factorised equations. `props` are springs on unused freedoms, which should stay idle."""

    def __init__(
        self,
        elements: Elements,
        constraints: Constraints,
        props: Sparse,
        solver: Solver,
        resistance: Callable[[Floats], Floats],
    ) -> None:
        self._elements, self._constraints = elements, constraints
        self._props, self.solver, self._resistance = props, solver, resistance
        ground = elements.supports.stiffness
        self._grounded = np.flatnonzero(np.diff(ground.indptr))
        self._ground = ground[self._grounded]
        self._weight = np.tile(as_forces(elements), len(elements.structure.supports))[:, None]

    def _excess(self, forces: Floats, motion: Floats) -> Floats:
        excess = self._resistance(motion)
        excess[self._grounded] += self._ground @ motion
        if self._props.nnz:
            excess += self._props @ motion
        return np.subtract(forces, excess, out=excess)

    @np.errstate(over="ignore", invalid="ignore")
    def balance(self, forces: Floats, imposed: Floats, applied: Floats) -> Balanced:
        """For loads (6n, c) and settlements (held, c); `applied` (c,) is each vector's size."""
        by_free, by_held = self._constraints.by_free, self._constraints.by_held
        free, held, weight = self._constraints.free, self._constraints.held, self._weight
        motion = by_held @ imposed
        excess = self._excess(forces, motion) if imposed.any() else forces
        residual, errors = by_free.T @ excess, [np.inf]
        for _ in range(_MOST_STEPS):
            step = self.solver(residual)
            motion += by_free @ step
            work = np.abs(np.einsum("kc,kc->c", step, residual))
            excess = self._excess(forces, motion)
            residual, supported = by_free.T @ excess, by_held.T @ excess
            scale = np.maximum(applied, np.abs(supported * weight[held]).max(axis=0, initial=0))
            scale[scale == 0] = 1.0
            shares = np.abs(residual)
            shares *= weight[free]
            shares /= scale
            error = shares.max(initial=0)
            if len(errors) > 1:
                # Small imbalances at many nodes can add up; the size of the correction shows it.
                whole = scale * np.abs(motion / weight).max(axis=0)
                error = np.maximum(error, np.sqrt(work / np.where(whole > 0, whole, 1)).max())
            errors.append(float(error))
            stalled = len(errors) > 3 and errors[-1] > 0.8 * errors[-2]
            if stalled or not errors[-1] > _CONVERGED:
                break

        reactions = np.zeros(motion.shape)
        reactions[held] = -supported
        reactions = self._elements.supports.reactions(reactions, motion)
        left = errors[-1] if np.isfinite(errors[-1]) else np.inf
        error_at = int(free[shares.argmax() // len(scale)]) if left else 0
        propping, propping_at = 0.0, 0
        if self._props.nnz:
            shares = np.abs(self._props @ motion) * weight / scale
            propping, propping_at = float(shares.max()), int(shares.argmax() // len(scale))
        return Balanced(motion, reactions, excess, left, error_at, propping, propping_at)


def as_forces(elements: Elements) -> Floats:
    """(6,): factors that let moments be compared with forces."""
    return np.repeat([1.0, 1 / elements.structure.size], 3)
