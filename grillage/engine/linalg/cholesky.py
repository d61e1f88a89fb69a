"""A multifrontal Cholesky factorisation, A = LLᵀ, that leaves the arithmetic to LAPACK.

Each front is a dense matrix: k columns to eliminate, then the b later ones that they touch. Its
first k columns become columns of L. The rest is its update, which is added into its parent's
front. Only lower triangles mean anything. SciPy's BLAS does all products, as NumPy's threads would
compete with it. Its `overwrite` options only spare a copy: every result is taken as returned.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import eigh
from scipy.linalg.blas import dgemm, dgemv, dsyrk, dtpsv, dtrsm
from scipy.linalg.lapack import dpotrf, dtpttr, dtrttp

from grillage.arrays import Floats, Ints
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.linalg.ordering import Fronts
from grillage.engine.linalg.threads import Blas
from grillage.progress import stage

_STRIP = 128
_FEW = 2
# For half the matrix with its rows and columns, and for the objects that describe a front.
_ENTRY_BYTES, _FRONT_BYTES = 12, 1000
_BLAS = Blas()


class _Columns(NamedTuple):
    """One front's columns of L."""

    own: Ints
    border: Ints
    """Both are rows of the matrix."""
    triangle: Floats
    """Packed, as the empty halves of squares would be a fifth of the factor."""
    below: Floats
    """(b, k)"""

    def square(self) -> Floats:
        return np.asarray(dtpttr(len(self.own), self.triangle, "L")[0])


class Cholesky:
    """Raises `LinAlgError` if the matrix is not positive definite to round-off."""

    def __init__(self, matrix: Sparse, fronts: Fronts) -> None:
        self._columns: list[_Columns] = []
        # One block, because fresh memory is far slower to come by in small pieces.
        self._unused = np.empty(_entries(fronts))
        _eliminate_each(matrix, fronts, self._eliminate)

    def _eliminate(self, front: Floats, own: Ints, border: Ints) -> Floats:
        k = len(own)
        square, failed = dpotrf(front[:k, :k], lower=1, clean=0, overwrite_a=1)
        if failed:
            raise np.linalg.LinAlgError("the matrix is not positive definite")
        triangle = self._kept(dtrttp(square, "L")[0])
        below, update = _reduced(square, self._kept(front[k:, :k]), front[k:, k:])
        self._columns.append(_Columns(own, border, triangle, below))
        return update

    def _kept(self, values: Floats) -> Floats:
        kept = self._unused[: values.size].reshape(values.shape, order="F")
        kept[:], self._unused = values, self._unused[values.size :]
        return kept

    def __call__(self, loads: Floats) -> Floats:
        """Solves for (n, c) right-hand sides."""
        x = np.array(loads, dtype=float, order="C")
        with _BLAS.one_thread():
            if x.shape[1] <= _FEW:
                for column in x.T:
                    self._one(column)
            else:
                self._forward(x)
                self._backward(x)
        return x

    def _one(self, x: Floats) -> None:
        for own, border, triangle, below in self._columns:
            x[own] = part = dtpsv(len(own), triangle, x[own], lower=1, overwrite_x=1)
            if len(border):
                x[border] = dgemv(-1.0, below, part, 1.0, x[border], overwrite_y=1)
        for own, border, triangle, below in reversed(self._columns):
            part = x[own]
            if len(border):
                part = dgemv(-1.0, below, x[border], 1.0, part, trans=1, overwrite_y=1)
            x[own] = dtpsv(len(own), triangle, part, lower=1, trans=1, overwrite_x=1)

    # Rows of x are contiguous, so these two hand BLAS the transposed equations.

    def _forward(self, x: Floats) -> None:
        for columns in self._columns:
            own, border, _, below = columns
            part = x[own]
            # A load on one bay or one node has yet to reach most fronts.
            if not len(reached := np.flatnonzero(part.any(axis=0))):
                continue
            some = slice(reached[0], reached[-1] + 1)
            part = dtrsm(
                1.0, columns.square(), part[:, some].T, side=1, lower=1, trans_a=1, overwrite_b=1
            )
            x[own, some] = part.T
            if len(border):
                rest = x[border, some].T
                x[border, some] = dgemm(-1.0, part, below, 1.0, rest, trans_b=1, overwrite_c=1).T

    def _backward(self, x: Floats) -> None:
        for columns in reversed(self._columns):
            own, border, _, below = columns
            part = x[own].T
            if len(border):
                part = dgemm(-1.0, x[border].T, below, 1.0, part, overwrite_c=1)
            x[own] = dtrsm(1.0, columns.square(), part, side=1, lower=1, overwrite_b=1).T


def peak_bytes(matrix: Sparse, fronts: Fronts) -> int:
    """The memory that a `Cholesky` takes while it is made: the factor, and room to work."""
    k, b = np.diff(fronts.first), np.diff(fronts.border_first)
    # An update waits from its own front to its parent's, and parts of a front are copied.
    passing = np.flatnonzero(b)
    first_row = fronts.border[fronts.border_first[passing]]
    parent = fronts.first.searchsorted(first_row, "right") - 1
    waiting = np.cumsum(b * b - np.bincount(parent, b[passing] ** 2, len(b)))
    numbers = _entries(fronts) + (waiting + 3 * (k + b) ** 2).max()
    indices = len(fronts.border) + 2 * len(fronts.order)
    return int(8 * (numbers + indices) + _ENTRY_BYTES * matrix.nnz + _FRONT_BYTES * len(k))


def negative_eigenvalues(matrix: Sparse, fronts: Fronts) -> int:
    """How many a symmetric matrix has. By Sylvester's law, as many as its fronts' pivots have."""
    count = 0

    def eliminate(front: Floats, own: Ints, border: Ints) -> Floats:
        nonlocal count
        k = len(own)
        pivots, below, rest = front[:k, :k], front[k:, :k], front[k:, k:]
        square, failed = dpotrf(pivots, lower=1, clean=0)
        if not failed:
            return _reduced(square, below, rest)[1]
        # Scaled, so that lengths and rotations are alike.
        scale = np.abs(pivots.diagonal()).clip(1e-300) ** -0.5
        values, vectors = eigh(pivots * np.outer(scale, scale), driver="evd")
        count += int((values < 0).sum())
        if not len(border):
            return rest
        turned = dgemm(1.0, below, vectors * scale[:, None])
        return np.asarray(dgemm(-1.0, turned / values, turned, 1.0, rest, trans_b=1))

    _eliminate_each(matrix, fronts, eliminate)
    return count


def _entries(fronts: Fronts) -> int:
    k, b = np.diff(fronts.first), np.diff(fronts.border_first)
    return int((k * (k + 1) // 2 + k * b).sum())


def _reduced(square: Floats, below: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """The rows of L under its factorised `square`, and the update. It may overwrite both."""
    if not below.size:
        return below, rest
    below = dtrsm(1.0, square, below, side=1, lower=1, trans_a=1, overwrite_b=1)
    return below, dsyrk(-1.0, below, 1.0, rest, lower=1, overwrite_c=1)


def _eliminate_each(
    matrix: Sparse, fronts: Fronts, eliminate: Callable[[Floats, Ints, Ints], Floats]
) -> None:
    """Assembles each front. `eliminate` makes its update from it, its own rows and its border."""
    rows, columns, values = _lower_triangle(matrix, fronts.order)
    first, border_first = fronts.first.tolist(), fronts.border_first.tolist()
    entry_first = columns.searchsorted(fronts.first).tolist()
    place = np.empty(len(fronts.order), dtype=np.intp)
    waiting: list[tuple[Ints, Floats]] = []
    with _BLAS.one_thread(), stage("Factorising", len(first) - 1) as advance:
        for j in range(len(first) - 1):
            own, entries = slice(*first[j : j + 2]), slice(*entry_first[j : j + 2])
            border = fronts.border[border_first[j] : border_first[j + 1]]
            k = own.stop - own.start
            size = k + len(border)
            place[own], place[border] = np.arange(k), np.arange(k, size)
            front = np.zeros((size, size), order="F")
            front[place.take(rows[entries]), columns[entries] - own.start] = values[entries]
            # The updates of its children are the latest, and start among its own rows.
            while waiting and waiting[-1][0][0] < own.stop:
                touched, update = waiting.pop()
                _add(front, place[touched], update)
            update = eliminate(front, fronts.order[own], fronts.order[border])
            if len(border):
                waiting.append((border, update))
            advance()


def _lower_triangle(
    matrix: Sparse, order: Ints
) -> tuple[NDArray[np.int32], NDArray[np.int32], Floats]:
    """Rows, columns and values, column by column, of a symmetric matrix in another order."""
    numbers = np.arange(len(order), dtype=np.int32)
    position = np.empty_like(numbers)
    position[order] = numbers
    ordered = matrix[order]
    rows, columns = position[ordered.indices], numbers.repeat(np.diff(ordered.indptr))
    lower = rows >= columns
    return rows[lower], columns[lower], ordered.data[lower]


def _add(front: Floats, places: Ints, update: Floats) -> None:
    """front[places, places] += update, in strips that skip most of the upper triangle."""
    flat, starts = front.ravel(order="F"), places[:, None] * len(front)
    for start in range(0, len(places), _STRIP):
        strip = slice(start, start + _STRIP)
        index = starts[strip] + places[start:]
        np.add.at(flat, index.ravel(), update[start:, strip].ravel(order="F"))
