"""Which nodes are tied to which."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from grillage.arrays import Ints
from grillage.frame.structure import Structure


def groups(count: int, pairs: Ints) -> Ints:
    """A label for each of `count` nodes, shared by those that (k, 2) pairs join."""
    graph = csr_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.intp)


def tied_pairs(structure: Structure, diaphragm: bool) -> Ints:
    """(k, 2): the first node of each rigid link, or of each diaphragm, with each of the others."""
    pairs = [
        np.column_stack(np.broadcast_arrays(body.nodes[0], body.nodes[1:]))
        for body in structure.bodies
        if body.diaphragm == diaphragm
    ]
    return np.concatenate([np.empty((0, 2), dtype=np.intp), *pairs])
