"""Plans a sparse Cholesky factorisation on the graph of nodes, or of half nodes, not of rows."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain

import numpy as np
from scipy.sparse import csc_array, csr_array, diags_array, triu
from scipy.sparse.csgraph import connected_components, depth_first_order
from scipy.sparse.linalg import spilu

from grillage.arrays import Ints, ranges
from grillage.engine.linalg.algebra import Sparse
from grillage.schema.check import collector_paused

# Costs in floating-point operations: of handling a front at all, of passing one number up to its
# parent, and of keeping one number in the factor.
_PER_FRONT, _PER_UPDATE, _PER_ENTRY = 5e5, 100.0, 500.0
# A hub has more neighbours than this many times the square root of the number of nodes.
_HUB = 5
# uz, rx and ry, and the share of nodes at which they may couple with the others in a flat floor.
_BENDS = np.array([False, False, True, True, True, False])
_FEW_COUPLED = 0.2
# A branch of up to this many rows is one front. It is sought in these first shares of the order.
_LEAF_ROWS, _LEAF_SHARES = 72, (0.6, 0.7, 0.8, 0.9)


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


@dataclass(frozen=True)
class Groups:
    """Rows that stay together, such as a node's, and which groups touch which."""

    rows: Ints
    """Group by group."""
    first: Ints
    """(g + 1,): where each group starts in `rows`."""
    graph: Sparse

    def rows_of(self, groups: Ints) -> Ints:
        return self.rows[ranges(self.first[groups], self.first[groups + 1])[1]]

    def merged(self, label: Ints) -> "Groups":
        """New groups, numbered by a label on each of these. Labels run from 0 with no gap."""
        return Groups(
            self.rows_of(np.argsort(label, kind="stable")),
            _offsets(label, np.diff(self.first), label.max() + 1),
            _contracted(self.graph, label),
        )


def groups_of(matrix: Sparse, freedom: Ints) -> Groups:
    """By node, from each row's `freedom`: six times its node, plus its place among the six.

    A flat floor stretches and bends independently but at its columns. Each node is then two
    groups, which halves the fronts within floors.
    """
    halves, label = np.unique(2 * (freedom // 6) + _BENDS[freedom % 6], return_inverse=True)
    graph = _contracted(matrix, label)
    first = _offsets(label, np.ones_like(label), len(halves))
    groups = Groups(np.argsort(label, kind="stable"), first, csr_array(graph + graph.T))
    node, bends = np.divmod(halves, 2)
    touches_other = np.where(bends, groups.graph @ (1 - bends), groups.graph @ bends) > 0
    if len(np.unique(node[touches_other])) < _FEW_COUPLED * len(freedom) / 6:
        return groups
    return groups.merged(np.unique(node, return_inverse=True)[1])


def _contracted(matrix: Sparse, label: Ints) -> Sparse:
    """Which labels of a matrix's rows share an entry, even one that is zero."""
    label, count = label.astype(matrix.indices.dtype), label.max() + 1
    entries = np.ones(matrix.nnz, dtype=bool), label[matrix.indices], matrix.indptr
    joining = csr_array(
        (np.ones(len(label), dtype=bool), (label, np.arange(len(label), dtype=label.dtype)))
    )
    graph = csr_array(joining @ csr_array(entries, shape=(len(label), count)))
    graph.sort_indices()
    return graph


def plan_fronts(groups: Groups) -> Fronts:
    """The last few plans are kept, as design and second order factorise one pattern many times."""
    pattern = groups.rows, groups.first, groups.graph.indices, groups.graph.indptr
    return _remembered(*(each.astype(np.int32).tobytes() for each in pattern))


@lru_cache(maxsize=4)
def _remembered(*pattern: bytes) -> Fronts:
    rows, first, indices, indptr = (np.frombuffer(each, np.int32) for each in pattern)
    entries = np.ones(len(indices), dtype=bool), indices, indptr
    graph = csr_array(entries, shape=(len(first) - 1, len(first) - 1))
    return _planned(Groups(rows.astype(np.intp), first.astype(np.intp), graph))


def _planned(groups: Groups) -> Fronts:
    typical = len(groups.rows) / groups.graph.shape[0]
    groups = groups.merged(_with_leaves_joined(groups, _minimum_degree(groups.graph)))
    size = np.diff(groups.first)
    count = len(size)
    parent, top, borders = _eliminate(groups.graph, size, typical)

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
        groups.rows_of(nodes),
        _offsets(front, size, len(tops)),
        ranges(start[touched], start[touched] + size[touched])[1],
        _offsets(owner, size[touched], len(tops)),
    )


def _offsets(owner: Ints, size: Ints, count: int) -> Ints:
    return np.concatenate([[0], np.bincount(owner, size, count).cumsum()]).astype(np.intp)


def _with_leaves_joined(groups: Groups, order: Ints) -> Ints:
    """Each group's place in an order, in which every small branch of the tree is one group.

    The connected parts of the first groups in an order are whole branches. Joining them here
    spares `_eliminate` most of its turns.
    """
    count, size = len(order), np.diff(groups.first)[order]
    graph, place = groups.graph[order][:, order], np.arange(count)
    for share in _LEAF_SHARES:
        first = int(share * count)
        parts, part = connected_components(graph[:first, :first], connection="strong")
        last = np.zeros(parts, dtype=np.intp)
        np.maximum.at(last, part, np.arange(first))
        small = np.flatnonzero(np.bincount(part, size[:first])[part] <= _LEAF_ROWS)
        place[small] = last[part[small]]
    label = np.empty(count, dtype=np.intp)
    label[order] = np.unique(place, return_inverse=True)[1]
    return label


def _minimum_degree(graph: Sparse) -> Ints:
    """The nodes in a minimum degree order.

    SciPy offers that only within SuperLU, so this asks for a factorisation that drops all it may.
    Hubs, such as a diaphragm's leader, would make it slow, and go last.
    """
    is_hub = np.diff(graph.indptr) > _HUB * np.sqrt(graph.shape[0])
    hubs, others = np.flatnonzero(is_hub), np.flatnonzero(~is_hub)
    if not len(others):
        return hubs
    if len(hubs):
        graph = graph[others][:, others]
    dominant = csc_array((graph + diags_array(1.0 + 2 * np.diff(graph.indptr))).T)
    factors = spilu(
        dominant,
        drop_tol=1.0,
        fill_factor=1.0,
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0.0,
        panel_size=1,
        options={"SymmetricMode": True},
    )
    return np.concatenate([others[np.argsort(factors.perm_c)], hubs])


@collector_paused()
def _eliminate(graph: Sparse, rows: Ints, size: float) -> tuple[Ints, Ints, dict[int, set[int]]]:
    """Eliminates nodes of so many `rows` in turn; a front joins its parent if that costs less.

    Those on a border have about `size` rows. Returns each node's parent, the last node of its
    front, and the later nodes that each front touches, by its last node. A root's parent is the
    number of nodes.
    """
    count = graph.shape[0]
    later = triu(graph, 1, format="csr")
    first, neighbours = later.indptr.tolist(), later.indices.tolist()
    parent, top, pivots = [count] * count, list(range(count + 1)), rows.tolist()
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
