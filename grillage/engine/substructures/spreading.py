"""How far a reading in a substructure can range, as each of many load vectors comes or goes.

That is the sum of its sizes in all the vectors. Most of them load other substructures, and reach
this one only through its boundary, in far fewer ways than there are vectors. So a close upper bound
takes those principal ways exactly, and adds the most that the rest could do.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.substructures.unknowns import Inside, Unknowns
from grillage.frame.structure import Substructure

_WAYS = 64
_SINGLE: Any = np.float32
_ROWS_AT_ONCE = 512


class _Boundary(NamedTuple):
    """Its weighted motions (b, c). In the far vectors they are `ways @ amounts` and a remainder."""

    near: Floats
    ways: Floats
    amounts: Floats
    left: Floats
    """(b,): the sum of the sizes of the remainder."""


class Spreading:
    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns = unknowns
        self._known: dict[tuple[Substructure, bytes, bool], _Boundary] = {}

    def sizes(
        self,
        members: Sequence[Substructure],
        rows: Sparse,
        reader: Callable[[Floats], Floats],
        weights: Floats,
        exact: bool,
    ) -> Floats:
        """(members, k), for some that share their shapes. `reader` takes `rows` of the first's."""
        insides = [self._unknowns.insides[own] for own in members]
        inner = rows[:, insides[0].inner]
        moved = inner @ insides[0].shapes
        direct = rows[:, self._unknowns.outer[insides[0].boundary]].tocoo()
        moved[direct.row, direct.col] += direct.data
        by_boundary = reader(moved)
        distinct = {id(own.held): own.held for own in insides}
        held = {key: reader(inner @ own) for key, own in distinct.items()}
        for member, inside in zip(members, insides, strict=True):
            if (key := (member, weights.tobytes(), exact)) not in self._known:
                self._known[key] = self._boundary(inside, weights, exact)
        boundaries = [self._known[own, weights.tobytes(), exact] for own in members]
        left = np.array([own.left for own in boundaries])
        found = np.empty((len(members), len(by_boundary)))
        for start in range(0, len(by_boundary), _ROWS_AT_ONCE):
            block = slice(start, start + _ROWS_AT_ONCE)
            found[:, block] = left @ np.abs(by_boundary[block]).T
            # A bound needs few digits, and single precision is twice as quick.
            table = by_boundary[block].astype(boundaries[0].near.dtype)
            for total, inside, own in zip(found, insides, boundaries, strict=True):
                near = table @ own.near + held[id(inside.held)][block] * weights[inside.vectors]
                far = table @ own.ways if exact else table @ own.ways @ own.amounts
                for values in (near, far):
                    total[block] += np.abs(values, out=values) @ np.ones(
                        values.shape[1], values.dtype
                    )
        return found

    def _boundary(self, inside: Inside, weights: Floats, exact: bool) -> _Boundary:
        motions = self._unknowns.values[inside.boundary] * weights
        near = motions[:, inside.vectors]
        far = motions[:, np.setdiff1d(np.flatnonzero(weights), inside.vectors)]
        if exact:
            return _Boundary(near, far, np.empty(0), np.zeros(len(far)))
        sizes = np.linalg.norm(far, axis=1, keepdims=True)
        alike = np.divide(far, sizes, out=np.zeros(far.shape), where=sizes > 0)
        ways = np.linalg.eigh(alike @ alike.T)[1][:, -_WAYS:]
        ways, amounts = ways * sizes, ways.T @ alike
        # The most that round-off can lose in sums of so many terms.
        lost = (len(far) + _WAYS + len(weights)) * float(np.finfo(_SINGLE).eps)
        left = np.abs(far - ways @ amounts).sum(axis=1)
        left += lost * (np.abs(ways) @ np.abs(amounts).sum(axis=1) + np.abs(near).sum(axis=1))
        return _Boundary(near.astype(_SINGLE), ways.astype(_SINGLE), amounts.astype(_SINGLE), left)
