"""Factorisation of a sparse symmetric positive definite matrix."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import splu

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import Sparse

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
    """Factorises a stiffness matrix; `node` says which node each row belongs to."""
    return lu(matrix)
