"""Static condensation: each substructure is reduced to the unknowns that it shares with the rest.

Those are its boundary, and the others its inner unknowns. All the boundaries and the rest are the
outer unknowns, which make a small system of their own.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.linalg.algebra import Sparse, bytes_of, narrowed
from grillage.engine.linalg.factor import factorise
from grillage.engine.substructures.copies import Copies, Divided
from grillage.engine.substructures.unknowns import Inside, Unknowns
from grillage.frame.structure import Substructure
from grillage.memory import require_memory
from grillage.progress import stage

# Costs, as multiples of solving for one unknown in one load vector: of assembling and factorising
# for one unknown, and of one entry in a boundary's dense stiffness.
_FACTORISING, _DENSE_ENTRY = 250, 6
# Each vector of the whole structure is also checked and refined.
_CHECKED = 2
# Of a level's matrices and their factor.
_BYTES_AN_UNKNOWN = 2500


def pays(divided: Divided, vectors: int) -> bool:
    """Whether condensing is quicker than solving the whole structure for so many vectors."""
    whole = outer = len(divided.constraints.free)
    cost = 0
    for copies, shared in zip(divided.copies, divided.shared, strict=True):
        count, boundary, inner = len(copies.members), int(shared.sum()), int((~shared).sum())
        if not boundary or not inner:
            return False
        cost += inner * (_FACTORISING + boundary) + count * _DENSE_ENTRY * boundary**2
        outer -= count * inner
    each = _FACTORISING + _CHECKED * vectors
    return cost + outer * each < whole * each


class _Level:
    """A substructure, condensed. It stands for all that are alike."""

    def __init__(self, copies: Copies, shared: Bools, free: Ints) -> None:
        matrix = copies.stiffness()
        inner, boundary = matrix[np.flatnonzero(~shared)], matrix[np.flatnonzero(shared)]
        freedoms = free[copies.unknowns[0, ~shared]]
        self.solver = factorise(inner[:, ~shared], freedoms, int(shared.sum()))
        self.coupling = boundary[:, ~shared]
        self.shapes = self.solver(csr_array(-self.coupling.T).toarray())
        """(inner, boundary): how it moves under a unit motion of each unknown of its boundary."""
        stiffness = boundary[:, shared].toarray() + self.coupling @ self.shapes
        self.stiffness = (stiffness + stiffness.T) / 2
        self._held: dict[bytes, Floats] = {}

    def held(self, loads: Sparse) -> Floats:
        """What loads (inner, v) do while its boundary is fixed. Equal loads share the array."""
        if (key := bytes_of(loads)) not in self._held:
            self._held[key] = self.solver(loads.toarray()) if loads.shape[1] else loads.toarray()
        return self._held[key]


Levels = dict[tuple[bytes, bytes], _Level]
"""Those of one structure, of which a like one with other stiffnesses may use some again."""


class _Placed(NamedTuple):
    level: _Level
    members: tuple[Substructure, ...]
    inner: Ints
    """(copies, inner), among the structure's unknowns."""
    boundary: Ints


class Condensation:
    """A `Solver`."""

    def __init__(self, divided: Divided, known: Levels) -> None:
        """It takes what it can from the `known` levels, and leaves its own there."""
        free = divided.constraints.free
        pairs = list(zip(divided.copies, divided.shared, strict=True))
        keys = [
            (own.stiffnesses + bytes_of(own.by_free), shared.tobytes()) for own, shared in pairs
        ]
        for key in known.keys() - keys:
            del known[key]
        new = [shared for (_, shared), key in zip(pairs, keys, strict=True) if key not in known]
        size = sum(len(own) * (_BYTES_AN_UNKNOWN + 8 * int(own.sum())) for own in new)
        require_memory(size, "solving this model")
        self._placed = []
        with stage("Condensing the levels", len(pairs)) as advance:
            for (own, shared), key in zip(pairs, keys, strict=True):
                if key not in known:
                    known[key] = _Level(own, shared, free)
                places = own.unknowns[:, ~shared], own.unknowns[:, shared]
                self._placed.append(_Placed(known[key], own.members, *places))
                advance()
        is_outer = np.ones(len(free), dtype=bool)
        for placed in self._placed:
            is_outer[placed.inner] = False
        self._outer, self._place = np.flatnonzero(is_outer), is_outer.cumsum() - 1
        matrix = divided.rest[self._outer][:, self._outer]
        for level, _, _, boundary in self._placed:
            place = self._place[boundary]
            entries = np.broadcast_arrays(level.stiffness, place[:, :, None], place[:, None])
            values, rows, columns = (each.ravel() for each in entries)
            matrix = matrix + coo_array((values, (rows, columns)), shape=matrix.shape)
        self._solver = factorise(csr_array(matrix), free[self._outer], len(self._outer))

    def __call__(self, loads: Floats) -> Floats:
        found, outer, count = np.empty(loads.shape), loads[self._outer], loads.shape[1]
        held = []
        for level, _, inner, boundary in self._placed:
            # The copies are solved together, as further columns.
            held.append(level.solver(loads[inner.T].reshape(len(level.shapes), -1)))
            passed = (level.coupling @ held[-1]).reshape(-1, len(inner), count)
            np.subtract.at(outer, self._place[boundary.T], passed)
        found[self._outer] = self._solver(outer)
        for (level, _, inner, boundary), moved in zip(self._placed, held, strict=True):
            moved += level.shapes @ found[boundary.T].reshape(len(level.stiffness), -1)
            found[inner.T] = moved.reshape(len(moved), -1, count)
        return found

    def solve_sparse(self, loads: Sparse) -> Unknowns:
        """For many vectors, of which few load any one substructure."""
        loaded = [
            (own.level, member, inner, self._place[boundary], *narrowed(loads[inner]))
            for own in self._placed
            for member, inner, boundary in zip(own.members, own.inner, own.boundary, strict=True)
        ]
        size = sum(len(inner) * len(vectors) for _, _, inner, _, vectors, _ in loaded)
        require_memory(8 * (size + 3 * len(self._outer) * loads.shape[1]), "solving this model")
        outer, insides = loads[self._outer].toarray(), {}
        with stage("Loading the levels", len(loaded)) as advance:
            for level, member, inner, boundary, vectors, rows in loaded:
                held = level.held(rows)
                outer[boundary[:, None], vectors] -= level.coupling @ held
                insides[member] = Inside(inner, boundary, level.shapes, vectors, held)
                advance()
        return Unknowns(self._outer, self._solver(outer), insides)
