"""Static condensation: each substructure is reduced to the unknowns that it shares with the rest.

Those are its boundary, and the others its inner unknowns. All the boundaries and the rest are the
outer unknowns, which make a small system of their own.
"""

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.linalg.algebra import Sparse, narrowed
from grillage.engine.linalg.factor import factorise
from grillage.engine.substructures.copies import Copies, Divided
from grillage.engine.substructures.unknowns import Inside, Unknowns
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


class _Condensed:
    """One of some copies, which stands for them all."""

    def __init__(self, copies: Copies, shared: Bools, free: Ints) -> None:
        self.inner, self.boundary = copies.unknowns[:, ~shared], copies.unknowns[:, shared]
        matrix = copies.stiffness()
        inner, boundary = matrix[np.flatnonzero(~shared)], matrix[np.flatnonzero(shared)]
        self.solver = factorise(inner[:, ~shared], free[self.inner[0]], int(shared.sum()))
        self.coupling = boundary[:, ~shared]
        self.shapes = self.solver((-self.coupling).toarray().T)
        """(inner, boundary): how it moves under a unit motion of each unknown of its boundary."""
        stiffness = boundary[:, shared].toarray() + self.coupling @ self.shapes
        self.stiffness = (stiffness + stiffness.T) / 2


class Condensation:
    """A `Solver`."""

    def __init__(self, divided: Divided) -> None:
        free, pairs = (
            divided.constraints.free,
            list(zip(divided.copies, divided.shared, strict=True)),
        )
        size = sum(len(own) * (_BYTES_AN_UNKNOWN + 8 * int(own.sum())) for _, own in pairs)
        require_memory(size, "solving this model")
        self._members = [member for own in divided.copies for member in own.members]
        self._condensed = []
        with stage("Condensing the levels", len(pairs)) as advance:
            for copies, shared in pairs:
                self._condensed.append(_Condensed(copies, shared, free))
                advance()
        is_outer = np.ones(len(free), dtype=bool)
        for own in self._condensed:
            is_outer[own.inner] = False
        self._outer, self._place = np.flatnonzero(is_outer), is_outer.cumsum() - 1
        matrix = divided.rest[self._outer][:, self._outer]
        for own in self._condensed:
            places = self._place[own.boundary]
            entries = np.broadcast_arrays(own.stiffness, places[:, :, None], places[:, None])
            values, rows, columns = (each.ravel() for each in entries)
            matrix = matrix + coo_array((values, (rows, columns)), shape=matrix.shape)
        self._solver = factorise(csr_array(matrix), free[self._outer], len(self._outer))

    def __call__(self, loads: Floats) -> Floats:
        found, outer, count = np.empty(loads.shape), loads[self._outer], loads.shape[1]
        held = []
        for own in self._condensed:
            # The copies are solved together, as further columns.
            moved = own.solver(loads[own.inner.T].reshape(len(own.shapes), -1))
            passed = (own.coupling @ moved).reshape(-1, len(own.inner), count)
            np.subtract.at(outer, self._place[own.boundary.T], passed)
            held.append(moved)
        found[self._outer] = self._solver(outer)
        for own, moved in zip(self._condensed, held, strict=True):
            moved += own.shapes @ found[own.boundary.T].reshape(len(own.stiffness), -1)
            found[own.inner.T] = moved.reshape(len(moved), -1, count)
        return found

    def solve_sparse(self, loads: Sparse) -> Unknowns:
        """For many vectors, of which few load any one substructure."""
        count = loads.shape[1]
        loaded = [[narrowed(loads[inner]) for inner in own.inner] for own in self._condensed]
        size = sum(own.shape[0] * own.shape[1] for each in loaded for _, own in each)
        require_memory(8 * (size + 3 * len(self._outer) * count), "solving this model")
        outer, insides = loads[self._outer].toarray(), []
        with stage("Loading the levels", sum(map(len, loaded))) as advance:
            for own, each in zip(self._condensed, loaded, strict=True):
                solved: dict[bytes, Floats] = {}
                for inner, boundary, (vectors, rows) in zip(
                    own.inner, self._place[own.boundary], each, strict=True
                ):
                    columns = csc_array(rows)
                    key = b"".join(
                        a.tobytes() for a in (columns.indptr, columns.indices, columns.data)
                    )
                    if key not in solved:
                        dense = rows.toarray()
                        solved[key] = own.solver(dense) if len(vectors) else dense
                    outer[boundary[:, None], vectors] -= own.coupling @ solved[key]
                    insides.append(Inside(inner, boundary, own.shapes, vectors, solved[key]))
                    advance()
        by_member = dict(zip(self._members, insides, strict=True))
        return Unknowns(self._outer, self._solver(outer), by_member)
