"""Array idioms of the engine: many small matrices at once, and sparse matrices made of them."""

import numpy as np
from scipy.sparse import coo_array, csr_array

from grillage.arrays import Floats, Ints

Sparse = csr_array


def distinct_rows(table: Floats) -> tuple[Ints, Ints]:
    """One index for each distinct row, and for every row which of those it equals."""
    bits = np.ascontiguousarray(table + 0.0).view(np.uint64)
    mix = np.random.default_rng(0).integers(2**63, size=bits.shape[1], dtype=np.uint64) * 2 + 1
    # Sorting a hash is ten times as fast as sorting rows. A collision falls back on the rows.
    hashes, which = np.unique((bits ^ (bits >> 32)) @ mix, return_inverse=True)
    chosen = np.empty(len(hashes), dtype=np.intp)
    chosen[which] = np.arange(len(which))
    if not np.array_equal(bits[chosen[which]], bits):
        _, chosen, which = np.unique(bits, axis=0, return_index=True, return_inverse=True)
    return chosen, which.ravel()


def apply(matrices: Floats, vectors: Floats) -> Floats:
    """(k, a, b) matrices times (..., k, b) vectors."""
    return np.asarray(np.einsum("kab,...kb->...ka", matrices, vectors))


def summed(index: Ints, values: Floats, size: int) -> Floats:
    """(size, b): the rows of `values` added up by `index`."""
    count = len(index)
    adder = csr_array((np.ones(count), index, np.arange(count + 1)), shape=(count, size))
    return np.asarray(adder.T @ values)


def gathered(index: Ints, row: Ints, factor: Floats | float, table: Floats, size: int) -> Floats:
    """`summed(index, factor * table[row], size)`, without that large array between."""
    entries = np.full(len(row), factor), (index, row)
    return np.asarray(coo_array(entries, shape=(size, len(table))) @ table)


def carry(arms: Floats) -> Floats:
    """(..., 6, 6): from a point's motion to that of a point a rigid arm away from it."""
    matrix = np.zeros((*arms.shape[:-1], 6, 6))
    matrix[..., range(6), range(6)] = 1.0
    matrix[..., [1, 2, 0], [5, 3, 4]] = arms
    matrix[..., [2, 0, 1], [4, 5, 3]] = -arms
    return matrix


def freedoms_of(nodes: Ints) -> Ints:
    """(..., 6): the numbers of the nodes' freedoms."""
    return 6 * nodes[..., None] + np.arange(6)


def stacked(blocks: Floats, columns: Ints, width: int, which: Ints | None = None) -> Sparse:
    """Blocks (t, a, b) one below the other, the k-th being `blocks[which[k]]` in `columns[k]`."""
    count, height, breadth = blocks.shape
    rows = csr_array(blocks.reshape(count * height, breadth))
    if which is not None:
        rows = rows[(height * which[:, None] + np.arange(height)).ravel()]
    entry = np.repeat(breadth * np.arange(len(columns)), np.diff(rows.indptr[::height]))
    entry += rows.indices
    indices = columns.astype(np.int32).take(entry)
    return csr_array((rows.data, indices, rows.indptr), shape=(rows.shape[0], width))


def enlarged(matrix: Sparse, rows: int, columns: int) -> Sparse:
    """With zeros below it and to its right."""
    first = np.pad(matrix.indptr, (0, rows - matrix.shape[0]), "edge")
    return csr_array((matrix.data, matrix.indices, first), shape=(rows, columns))


def picking(columns: Ints, width: int) -> Sparse:
    """The matrix that picks these entries of a vector, and gives zero for -1."""
    kept = columns.ravel() >= 0
    first = np.r_[0, kept.cumsum()]
    return csr_array((np.ones(first[-1]), columns.ravel()[kept], first), shape=(len(kept), width))


def bytes_of(matrix: Sparse) -> bytes:
    """Equal for matrices of one shape only if they are equal."""
    rows = matrix.sorted_indices()
    return b"".join(own.tobytes() for own in (rows.indptr, rows.indices, rows.data))


def narrowed(matrix: Sparse) -> tuple[Ints, Sparse]:
    """The columns that have entries, ascending, and the matrix of those alone."""
    used = np.zeros(matrix.shape[1], dtype=bool)
    used[matrix.indices] = True
    columns, place = np.flatnonzero(used), np.empty(len(used), dtype=matrix.indices.dtype)
    place[columns] = np.arange(len(columns))
    layout = matrix.data, place[matrix.indices], matrix.indptr
    return columns, csr_array(layout, shape=(matrix.shape[0], len(columns)))


def by_node(blocks: Floats) -> Sparse:
    """The block diagonal matrix of (n, a, 6) blocks, one a node."""
    return stacked(blocks, freedoms_of(np.arange(len(blocks))), 6 * len(blocks))
