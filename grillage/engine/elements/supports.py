"""All that joins a structure to the ground: supports, skew or not, and members' foundations."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.engine.linalg.algebra import Sparse, by_node, freedoms_of, picking, stacked


class Supports:
    """Matrices act on the degrees of freedom in global axes."""

    def __init__(self, bars: BarMatrices) -> None:
        self._bars, self.structure = bars, bars.structure
        self._size = self.structure.supports.size
        beds = self.structure.foundations
        self._bedded = np.empty(0, np.intp) if beds is None else np.flatnonzero(beds.any(axis=1))

    @cached_property
    def nodes(self) -> Bools:
        """(n,): the nodes that have a support, or a member on a foundation."""
        supported = np.asarray(self.structure.supports.any(axis=1))
        supported[self.structure.connectivity[self._bedded]] = True
        return supported

    def _directions(self, freedoms: Ints) -> Floats:
        """(k, 6): degrees of freedom in their supports' axes, as unit motions in global axes."""
        node, key = np.divmod(freedoms, 6)
        return np.asarray(self.structure.to_support_axes(node)[np.arange(len(node)), key])

    def _rows(self, freedoms: Ints) -> Sparse:
        return stacked(self._directions(freedoms)[:, None], freedoms_of(freedoms // 6), self._size)

    @cached_property
    def springs(self) -> Sparse:
        """(6n, 6n): the stiffness of the spring supports."""
        supports = self.structure.supports.ravel()
        sprung = np.flatnonzero(np.isfinite(supports) & (supports > 0))
        if not len(sprung):
            return csr_array((self._size, self._size))
        rows = self._rows(sprung)
        return csr_array(rows.T @ (rows * supports[sprung, None]))

    @cached_property
    def to_global(self) -> Sparse:
        """(6n, 6n): from the axes of the supports."""
        if self.structure.support_axes is None:
            return picking(np.arange(self._size), self._size)
        return by_node(self.structure.to_support_axes(np.arange(self._size // 6)).mT)

    def reactions(self, held: Floats, motion: Floats) -> Floats:
        """(6n, c), from the forces on held degrees of freedom in their supports' axes."""
        if self.structure.support_axes is not None:
            held = self.to_global @ held
        return np.asarray(held - self.springs @ motion) if self.springs.nnz else held

    @cached_property
    def stiffness(self) -> Sparse:
        """(6n, 6n): of the springs and the foundations."""
        bars, element = self._bars, self._bedded
        if bars.varying is None or not len(element):
            return self.springs
        own = stacked(
            bars.varying.foundation_stiffness,
            np.arange(12 * len(element)).reshape(-1, 12),
            12 * len(element),
            bars.varied[element],
        )
        return csr_array(self.springs + self._joints.T @ (own @ self._joints))

    @cached_property
    def _joints(self) -> Sparse:
        """(12b, 6n): the motions of the joints of the b bars that lie on foundations."""
        bars, element = self._bars, self._bedded
        blocks = bars.to_local[bars.type[element]].reshape(-1, 6, 6)
        return stacked(blocks, bars.freedoms[element].reshape(-1, 6), self._size)

    @cached_property
    def holding(self) -> Sparse:
        """(k, 6n): rows that are all zero in a motion that nothing on the ground resists.

        An unstrained bar is straight, so a foundation that leaves both its ends still is idle.
        """
        rows = self._rows(np.flatnonzero(self.structure.supports))
        varying, element = self._bars.varying, self._bedded
        if varying is None or not len(element):
            return rows
        beam, count = self._bars.varied[element], len(element)
        columns = np.arange(12 * count).reshape(-1, 12)
        ends = stacked(varying.end_motions.reshape(-1, 12, 12), columns, 12 * count, beam)
        resisted = np.flatnonzero(np.tile(varying.bed[beam], 2))
        return csr_array(vstack([rows, ends[resisted] @ self._joints]))

    @cached_property
    def directions(self) -> tuple[Ints, Floats]:
        """Nodes (k,), and a unit motion (k, 6) that is resisted at or beside each."""
        structure = self.structure
        freedoms = np.flatnonzero(structure.supports)
        node, directions = freedoms // 6, self._directions(freedoms)
        if structure.foundations is None:
            return node, directions
        element, key = np.nonzero(structure.foundations)
        bedded = np.zeros((len(key), 2, 3))
        bedded[np.arange(len(key)), key // 3] = structure.axes[element, key % 3]
        node = np.r_[node, structure.connectivity[element].ravel()]
        return node, np.vstack([directions, bedded.reshape(-1, 6).repeat(2, axis=0)])
