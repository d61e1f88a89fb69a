"""Plans a sparse Cholesky factorisation on the graph of nodes, not of freedoms."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array
from scipy.sparse.csgraph import depth_first_order
from scipy.sparse.linalg import splu

from grillage.arrays import Ints, ranges
from grillage.engine.algebra import Sparse

# Costs in floating-point operations: of handling a front at all, of passing one number up to its
# parent, and of keeping one number in the factor.
_PER_FRONT, _PER_UPDATE, _PER_ENTRY = 1e6, 100.0, 500.0


@dataclass(frozen=True)
class Fronts:
    """Groups of rows that are eliminated together, children before their parents."""

    order: Ints
    """The matrix's rows in the order of elimination. Other numbers here are places in it."""
    first: Ints
    """(f + 1,): front j eliminates `first[j]` to `first[j + 1] - 1`."""
    border: Ints
    """The later rows that each front touches, ascending, one front after another."""
    border_first: Ints
    """(f + 1,)"""


def plan_fronts(matrix: Sparse, node: Ints) -> Fronts:
    """`node` ascends, and says which node each row belongs to."""
    starts = np.flatnonzero(np.diff(node, prepend=-1, append=-1))
    place, pattern = _minimum_degree(node_graph(matrix, starts))
    original = np.argsort(place)
    size = np.diff(starts)[original]
    count = len(size)

    # The elimination tree: a node's parent is the first later node in its column of the factor.
    columns = pattern.indptr.astype(np.intp)
    own = columns[:-1]
    later = np.where(
        pattern.indices == np.arange(count).repeat(np.diff(columns)), count, pattern.indices
    )
    parent = np.minimum.reduceat(later, own)
    top = _merge(parent, size, np.add.reduceat(size[pattern.indices], own) - size)

    # Children first and branch by branch: few updates then wait for their parents at any time,
    # and the rows of an update stay together in its parent.
    tree = csr_array((np.ones(count), (parent, np.arange(count))), shape=(count + 1, count + 1))
    nodes = depth_first_order(tree, count, return_predecessors=False)[:0:-1].astype(np.intp)
    tops = nodes[top[nodes] == nodes]
    front = np.empty(count, dtype=np.intp)
    front[tops] = np.arange(len(tops))
    front = front[top[:count]]
    nodes = nodes[np.argsort(front[nodes], kind="stable")]
    start = np.empty(count, dtype=np.intp)
    start[nodes] = np.cumsum(size[nodes]) - size[nodes]

    owner, entry = ranges(own[tops], columns[tops + 1])
    touched = later[entry]
    owner, touched = owner[touched < count], touched[touched < count]
    touched = touched[np.lexsort((start[touched], owner))]
    return Fronts(
        ranges(starts[original[nodes]], starts[original[nodes] + 1])[1],
        _offsets(front, size, len(tops)),
        ranges(start[touched], start[touched] + size[touched])[1],
        _offsets(owner, size[touched], len(tops)),
    )


def _offsets(owner: Ints, size: Ints, count: int) -> Ints:
    return np.concatenate([[0], np.bincount(owner, size, count).cumsum()]).astype(np.intp)


def node_graph(matrix: Sparse, starts: Ints) -> Sparse:
    """Which nodes touch which; node k has the rows `starts[k]` to `starts[k + 1] - 1`."""
    count = len(starts) - 1
    column = np.arange(count, dtype=np.int32).repeat(np.diff(starts))[matrix.indices]
    graph = csr_array((np.ones(len(column)), column, matrix.indptr[starts]), shape=(count, count))
    graph.sum_duplicates()
    return csr_array(graph + graph.T)


def _minimum_degree(graph: Sparse) -> tuple[Ints, csc_array]:
    """Each node's place in a minimum degree order, and the pattern of the factor in that order.

    SciPy offers both only through SuperLU, so this factorises the graph's Laplacian, in which
    nothing cancels.
    """
    laplacian = diags_array(graph.sum(axis=1) * (1 + 1e-9)) - graph
    options = {"SymmetricMode": True}
    factors = splu(laplacian.T, "MMD_AT_PLUS_A", 0, relax=1, panel_size=4, options=options)
    return factors.perm_c.astype(np.intp), factors.L


def _merge(parent: Ints, size: Ints, border: Ints) -> Ints:
    """The last node of each node's front. A front joins its parent if that costs less."""
    count = len(parent)
    top, pivots, borders = list(range(count + 1)), size.tolist(), border.tolist()
    for child, up in enumerate(parent.tolist()):
        if up < count:
            k, b = pivots[child], borders[child]
            zeros = pivots[up] + borders[up] - b
            if k * zeros * (2 * b + k + zeros + _PER_ENTRY) < _PER_FRONT + _PER_UPDATE * b * b:
                pivots[up] += k
                top[child] = up
    for child in reversed(range(count)):
        top[child] = top[top[child]]
    return np.array(top)
