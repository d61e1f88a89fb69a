"""The optional extra `fast`: CHOLMOD's supernodal Cholesky, from the cvxopt wheel."""

from collections.abc import Callable

import cvxopt
import numpy as np
from cvxopt import amd
from cvxopt import cholmod as library

from grillage.arrays import Floats
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.linalg.ordering import Groups
from grillage.engine.linalg.threads import Blas

# The wheel brings a BLAS of its own.
_BLAS = Blas()


def cholmod(matrix: Sparse, groups: Groups) -> Callable[[Floats], Floats]:
    """Raises `LinAlgError` if the matrix is not positive definite to round-off."""
    by_degree = np.array(amd.order(_lower(groups.graph))).ravel()
    order = cvxopt.matrix(groups.rows_of(by_degree).astype(int))
    lower = _lower(matrix)
    # The options belong to the whole process. One method means the given order and no other.
    before = dict(library.options)
    library.options.update(nmethods=1, supernodal=2)
    try:
        factors = library.symbolic(lower, p=order)
        with _BLAS.one_thread():
            library.numeric(lower, factors)
    except ArithmeticError as error:
        raise np.linalg.LinAlgError("the matrix is not positive definite") from error
    finally:
        library.options.clear()
        library.options.update(before)

    def solve(loads: Floats) -> Floats:
        solution = cvxopt.matrix(np.asfortranarray(loads))
        with _BLAS.one_thread():
            library.solve(factors, solution)
        return np.asarray(solution)

    return solve


def _lower(symmetric: Sparse) -> object:
    entries = symmetric.tocoo()
    kept = np.flatnonzero(entries.col >= entries.row)
    places = (cvxopt.matrix(index[kept].astype(int)) for index in (entries.col, entries.row))
    return cvxopt.spmatrix(
        cvxopt.matrix(entries.data[kept].astype(float, copy=False)), *places, symmetric.shape
    )
