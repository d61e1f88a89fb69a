"""Factorisation of a sparse symmetric positive definite matrix."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import splu
from threadpoolctl import ThreadpoolController

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import Sparse
from grillage.engine.cholesky import Cholesky
from grillage.engine.ordering import plan_fronts

Solver = Callable[[Floats], Floats]
"""From right-hand sides (n, c) to solutions."""


def lu(matrix: Sparse) -> Solver:
    """SuperLU without pivoting, which survives a pivot that round-off has made negative."""
    options = {"SymmetricMode": True}
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    return lambda loads: np.asarray(factors.solve(loads))


def factorise(matrix: Sparse, node: Ints) -> Solver:
    """Factorises a stiffness matrix; `node` ascends, and says which node each row belongs to."""
    if not len(node):
        return np.copy
    try:
        with _one_thread():
            factors = Cholesky(matrix, plan_fronts(matrix, node))
    except np.linalg.LinAlgError:
        # Sound, but singular to round-off. Refinement may still reach the answer.
        return lu(csr_array(matrix + diags_array(1e-15 * matrix.diagonal())))

    def solve(loads: Floats) -> Floats:
        with _one_thread():
            return factors(loads)

    return solve


@cache
def _blas() -> ThreadpoolController:
    return ThreadpoolController().select(user_api="blas")


def _one_thread() -> AbstractContextManager[object]:
    """Fronts are too small to share out, and on a busy machine threads cost a factor of ten."""
    limit: AbstractContextManager[object] = _blas().limit(limits=1)
    return limit
