"""The lowest positive eigenvalues of K x = λ B x, where K is positive definite and factorised.

Lanczos's method (ARPACK) finds the largest μ = 1 / λ of K⁻¹B, which is shift-invert about zero. It
works in K's inner product, so B may be singular or indefinite. It can pass over a copy of a
repeated eigenvalue, so a Sturm count of K - σB tells how many there are, and the search goes on
among the rest until all are found.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import eigh
from scipy.sparse import csr_array
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from grillage.arrays import Floats, Ints
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.linalg.cholesky import negative_eigenvalues
from grillage.engine.linalg.factor import Solver
from grillage.engine.linalg.ordering import Fronts, groups_of, plan_fronts
from grillage.engine.linalg.threads import Blas
from grillage.errors import ModelError
from grillage.memory import require_memory

# Up to this many unknowns, or four times as many as are wanted, all eigenvalues are found at once.
_DENSE = 300
_TOLERANCE = 1e-8
# An eigenvalue over this many times the lowest is round-off's version of infinity.
_WIDEST = 1e12
# A Sturm count is taken no nearer to an eigenvalue than this share of it.
_GAP = 1e-4
_MOST_RESTARTS = 30

ROUND_OFF = (
    "round-off may have caused a mode to be missed, because stiffnesses differ too widely; replace "
    "a very stiff or very short member by a rigid link or offset."
)


@dataclass(frozen=True)
class Pencil:
    """Eigenvectors are columns, and are orthonormal in K."""

    stiffness: Sparse
    weighting: Sparse
    """B"""
    solver: Solver
    freedom: Ints
    """As `factorise` takes it."""

    @cached_property
    def _fronts(self) -> Fronts:
        pattern = csr_array(abs(self.stiffness) + abs(self.weighting))
        return plan_fronts(groups_of(pattern, self.freedom))

    def count_below(self, shift: float) -> int:
        """How many eigenvalues lie between zero and a shift."""
        if not len(self.freedom):
            return 0
        shifted = csr_array(self.stiffness - shift * self.weighting)
        return negative_eigenvalues(shifted, self._fronts)

    def _require_room(self, count: int) -> None:
        """For the Lanczos basis, and the copies that sorting out its vectors takes."""
        size = 8 * len(self.freedom) * (6 * count + 20)
        require_memory(size, "finding so many modes", "ask for fewer")

    def bound(self, count: int) -> float:
        """A cheap upper bound on the `count`-th eigenvalue; infinite if it finds too few."""
        self._require_room(count)
        if len(self.freedom) <= max(_DENSE, 4 * count):
            values = self._all()[0]
        else:
            block = np.random.default_rng(0).standard_normal((len(self.freedom), count + 8))
            for _ in range(2):
                block = self.solver(self.weighting @ block)
                values, block = self._best_among(block)
        return float(values[count - 1]) if len(values) >= count else np.inf

    def lowest(self, count: int, below: float = 0.0) -> tuple[Floats, Floats]:
        """Eigenvalues and their vectors, with none missed. There are fewer if no more exist.

        If `count` is the `count_below` a shift, giving that as `below` saves counting again.
        """
        size = len(self.freedom)
        self._require_room(count)
        if size <= max(_DENSE, 4 * count):
            values, vectors = self._all()
            return values[:count], vectors[:, :count]
        if not self.weighting.count_nonzero():
            return np.empty(0), np.empty((size, 0))
        random = np.random.default_rng(0)
        values, vectors, wanted = np.empty(0), np.empty((size, 0)), count
        shift, there = np.inf, 0
        while True:
            before = int((values < shift).sum())
            further = self._lanczos(wanted, values, vectors, random)
            values, vectors = self._best_among(np.hstack([vectors, further]))
            if (values < below).sum() == count:
                return values[:count], vectors[:, :count]
            if (values < shift).sum() <= before:
                break
            # Copies of the last one that is wanted do not matter, nor does any beyond it.
            last = _shift_below(values[:count]) if len(values) >= count else _WIDEST * values[0]
            if last != shift:
                shift, there = last, self.count_below(last)
            if (wanted := min(there - int((values < shift).sum()), count)) <= 0:
                return values[:count], vectors[:, :count]
        if len(values) >= count:
            raise ModelError(ROUND_OFF)
        return values, vectors

    def _lanczos(
        self, count: int, values: Floats, vectors: Floats, random: np.random.Generator
    ) -> Floats:
        """Some more eigenvectors, from the pencil that lacks those already found."""
        size, forces = len(self.freedom), self.stiffness @ vectors

        def operator(times: Callable[[Floats], Floats]) -> LinearOperator:
            return LinearOperator((size, size), times, dtype=float)

        rest = operator(lambda x: self.weighting @ x - forces @ (x @ forces / values))
        inverse = operator(lambda x: self.solver(x.reshape(-1, 1))[:, 0])
        start = inverse @ (rest @ random.standard_normal(size))
        try:
            with Blas().one_thread():
                found = eigsh(
                    rest,
                    count,
                    self.stiffness,
                    Minv=inverse,
                    which="LA",
                    v0=start,
                    ncv=min(2 * count + 20, size),
                    tol=_TOLERANCE,
                    maxiter=_MOST_RESTARTS,
                )
        except ArpackNoConvergence as partly:
            return np.asarray(partly.eigenvectors)
        except ArpackError:
            raise ModelError(ROUND_OFF) from None
        return np.asarray(found[1])

    def _all(self) -> tuple[Floats, Floats]:
        scale = self.stiffness.diagonal() ** -0.5
        return self._best_among(np.diag(scale))

    def _best_among(self, basis: Floats) -> tuple[Floats, Floats]:
        """Rayleigh and Ritz's eigenvalues and vectors, within the span of some columns."""
        stiffness = basis.T @ (self.stiffness @ basis)
        scale = stiffness.diagonal().clip(1e-300) ** -0.5
        sizes, ways = eigh(stiffness * scale * scale[:, None])
        kept = sizes > 1e-15 * sizes.max(initial=0)
        basis = basis @ (scale[:, None] * ways[:, kept] / np.sqrt(sizes[kept]))
        inverses, mixes = eigh(basis.T @ (self.weighting @ basis))
        order = np.flatnonzero(inverses > np.abs(inverses).max(initial=0) / _WIDEST)[::-1]
        return 1 / inverses[order], basis @ mixes[:, order]


def _shift_below(values: Floats) -> float:
    """Just under the last of some ascending eigenvalues, and clear of all of them."""
    gaps = np.flatnonzero(values[:-1] < values[1:] * (1 - 2 * _GAP))
    return float(values[gaps[-1] + 1 if len(gaps) else 0] * (1 - _GAP))
