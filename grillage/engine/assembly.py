"""Sums over the blocks of a structure's elements."""

from functools import reduce
from operator import add

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import Sparse

Terms = list[tuple[Sparse, Sparse]]
"""The compatibility and the basic stiffness of each block."""


def all_terms(elements: Elements) -> Terms:
    return [(block.compatibility, block.basic_stiffness) for block in elements.blocks]


def terms_of(elements: Elements, bars: Ints, shells: Ints) -> Terms:
    """Of some of the elements."""
    chosen = zip(elements.kinds, (bars, shells), strict=True)
    return [block.matrices(own) for block, own in chosen if len(own)]


def stiffness(terms: Terms, ground: Sparse | None = None) -> Sparse:
    """With that of any spring supports and foundations."""
    matrices = [csr_array(strains.T) @ (basic @ strains) for strains, basic in terms]
    if ground is not None and (ground.nnz or not matrices):
        matrices.append(ground)
    return csr_array(reduce(add, matrices))


def resistance(terms: Terms, motion: Floats) -> Floats:
    """(6n, c): the forces that hold the elements in these motions.

    They come by way of the deformations, so that their round-off is itself in balance.
    """
    forces = [strains.T @ (basic @ (strains @ motion)) for strains, basic in terms]
    return np.asarray(reduce(add, forces)) if forces else np.zeros(motion.shape)
