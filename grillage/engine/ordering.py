"""Plans a sparse Cholesky factorisation on the graph of nodes, not of freedoms."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, triu
from scipy.sparse.csgraph import depth_first_order
from scipy.sparse.linalg import spilu

from grillage.arrays import Ints, ranges
from grillage.engine.algebra import Sparse
from grillage.schema.check import collector_paused

# Costs in floating-point operations: of handling a front at all, of passing one number up to its
# parent, and of keeping one number in the factor.
_PER_FRONT, _PER_UPDATE, _PER_ENTRY = 1e6, 100.0, 500.0
# A hub has more neighbours than this many times the square root of the number of nodes.
_HUB = 5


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
    graph = node_graph(matrix, starts)
    original = _minimum_degree(graph)
    size = np.diff(starts)[original]
    count = len(size)
    parent, top, borders = _eliminate(graph[original][:, original], float(size.mean()))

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

    touched = np.fromiter(chain.from_iterable(borders[k] for k in tops.tolist()), np.intp)
    owner = np.arange(len(tops)).repeat([len(borders[k]) for k in tops.tolist()])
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


def _minimum_degree(graph: Sparse) -> Ints:
    """The nodes in a minimum degree order.

    SciPy offers that only within SuperLU, so this asks for a factorisation that drops everything.
    Hubs, such as a diaphragm's leader, would make it slow, and go last.
    """
    is_hub = np.diff(graph.indptr) > _HUB * np.sqrt(graph.shape[0])
    hubs, others = np.flatnonzero(is_hub), np.flatnonzero(~is_hub)
    if not len(others):
        return hubs
    if len(hubs):
        graph = graph[others][:, others]
    dominant = csc_array((graph + diags_array(1 + 2 * graph.sum(axis=1))).T)
    settings = {"SymmetricMode": True, "DiagPivotThresh": 0.0}
    factors = spilu(dominant, 1e9, 1, permc_spec="MMD_AT_PLUS_A", panel_size=1, options=settings)
    return np.concatenate([others[np.argsort(factors.perm_c)], hubs])


@collector_paused()
def _eliminate(graph: Sparse, size: float) -> tuple[Ints, Ints, dict[int, set[int]]]:
    """Eliminates nodes of about `size` rows in turn; a front joins its parent if that costs less.

    Returns each node's parent, the last node of its front, and the later nodes that each front
    touches, by its last node. A root's parent is the number of nodes.
    """
    count = graph.shape[0]
    later = triu(graph, 1, format="csr")
    first, neighbours = later.indptr.tolist(), later.indices.tolist()
    parent, top, pivots = [count] * count, list(range(count + 1)), [size] * count
    children: dict[int, list[int]] = defaultdict(list)
    borders: dict[int, set[int]] = {}
    for node in range(count):
        own = children.pop(node, ())
        border = borders[node] = set(neighbours[first[node] : first[node + 1]])
        for child in own:
            border |= borders[child]
        border.discard(node)
        for child in own:
            k, b = pivots[child], size * len(borders[child])
            zeros = pivots[node] + size * len(border) - b
            if k * zeros * (2 * b + k + zeros + _PER_ENTRY) < _PER_FRONT + _PER_UPDATE * b * b:
                pivots[node] += k
                top[child] = node
                del borders[child]
        if border:
            parent[node] = min(border)
            children[parent[node]].append(node)
    for node in reversed(range(count)):
        top[node] = top[top[node]]
    return np.array(parent), np.array(top), borders
