"""The unknowns of a condensed structure in many load vectors, without an array of them all."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.linalg.algebra import Sparse
from grillage.frame.structure import Substructure


class Inside(NamedTuple):
    """The inner unknowns of one substructure. Copies may share their large arrays."""

    inner: Ints
    boundary: Ints
    """Places among the outer unknowns."""
    shapes: Floats
    """(inner, boundary)"""
    vectors: Ints
    """Those that load it."""
    held: Floats
    """(inner, vectors): what they do while its boundary is fixed."""


class Unknowns:
    """Stands for an array (f, c)."""

    def __init__(self, outer: Ints, values: Floats, insides: Mapping[Substructure, Inside]) -> None:
        """`values` (outer, c) are those of the `outer` unknowns."""
        self.outer, self.values, self.insides = outer, values, insides
        runs = [outer, *(own.inner for own in insides.values())]
        self._first = np.cumsum([0, *map(len, runs)])
        self._place = np.empty(self._first[-1], dtype=np.intp)
        """Of each unknown, if the outer ones come first and then each substructure's."""
        self._place[np.concatenate(runs)] = np.arange(len(self._place))

    def read(self, rows: Sparse) -> Floats:
        """(k, c): `rows` (k, f) times the array."""
        found = np.zeros((rows.shape[0], self.values.shape[1]))
        entries, insides = rows.tocoo(), [None, *self.insides.values()]
        place = self._place[entries.col]
        owner = np.searchsorted(self._first, place, "right") - 1
        order = np.argsort(owner, kind="stable")
        cuts = np.searchsorted(owner[order], np.arange(len(self._first)))
        for k in np.flatnonzero(np.diff(cuts)).tolist():
            own, (start, stop) = order[cuts[k] : cuts[k + 1]], self._first[k : k + 2]
            row = entries.row[own]
            first = np.flatnonzero(np.diff(row, prepend=-1))
            layout = entries.data[own], place[own] - start, np.r_[first, len(own)]
            part = csr_array(layout, shape=(len(first), stop - start))
            if (inside := insides[k]) is None:
                values = part @ self.values
            else:
                values = (part @ inside.shapes) @ self.values[inside.boundary]
                values[:, inside.vectors] += part @ inside.held
            found[row[first]] += values
        return found

    def summed(self, weights: Floats) -> Floats:
        """(f, k): the array times `weights` (c, k)."""
        found, outer = np.empty((len(self._place), weights.shape[1])), self.values @ weights
        found[self.outer] = outer
        sharing: dict[int, list[Inside]] = {}
        for inside in self.insides.values():
            sharing.setdefault(id(inside.shapes), []).append(inside)
        for several in sharing.values():
            moved = several[0].shapes @ np.hstack([outer[own.boundary] for own in several])
            for own, part in zip(several, np.hsplit(moved, len(several)), strict=True):
                found[own.inner] = part + own.held @ weights[own.vectors]
        return found
