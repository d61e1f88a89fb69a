"""Factorisation of a sparse symmetric positive definite matrix."""

import os
from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.sparse.linalg import splu

from grillage.arrays import Floats, Ints
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.linalg.cholesky import Cholesky, peak_bytes
from grillage.engine.linalg.ordering import groups_of, plan_fronts
from grillage.memory import require_memory

Solver = Callable[[Floats], Floats]
"""From right-hand sides (n, c) to solutions."""

# CHOLMOD factorises sooner but substitutes one column at a time, and takes a while to import.
_FAST_ROWS, _FAST_COLUMNS = 20_000, 10
# CHOLMOD tells its need only by taking it. Buildings take about this for each entry of the matrix.
_FAST_BYTES = 100
_WHAT = "solving this model"


def lu(matrix: Sparse) -> Solver:
    """SuperLU without pivoting, which survives a pivot that round-off has made negative."""
    options = {"SymmetricMode": True}
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options)
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    return lambda loads: np.asarray(factors.solve(loads))


def factorise(matrix: Sparse, freedom: Ints, columns: int) -> Solver:
    """Factorises a stiffness matrix, to be solved for about this many columns at a time.

    `freedom` ascends, and is each row's number among the six of every node.
    """
    try:
        return factorise_definite(matrix, freedom, columns)
    except np.linalg.LinAlgError:
        # Sound, but singular to round-off. Refinement may still reach the answer.
        return lu(csr_array(matrix + diags_array(1e-15 * matrix.diagonal())))


def factorise_definite(matrix: Sparse, freedom: Ints, columns: int) -> Solver:
    """As `factorise`, but raises `LinAlgError` if the matrix is not positive definite."""
    if not len(freedom):
        return np.copy
    groups = groups_of(matrix, freedom)
    if len(freedom) >= _FAST_ROWS and columns <= _FAST_COLUMNS and _has_extra():
        from grillage.engine.linalg.cholmod import cholmod

        require_memory(_FAST_BYTES * matrix.nnz, _WHAT)
        return cholmod(matrix, groups)
    fronts = plan_fronts(groups)
    require_memory(peak_bytes(matrix, fronts), _WHAT)
    return Cholesky(matrix, fronts)


def _has_extra() -> bool:
    if os.environ.get("GRILLAGE_FAST") == "0":
        return False
    try:
        import cvxopt.cholmod  # noqa: F401
    except ImportError:
        return False
    return True
