"""A solution that is kept substructure by substructure, for buildings with many load vectors."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.assembly import stiffness, terms_of
from grillage.engine.constraints import Constraints
from grillage.engine.elements import Elements
from grillage.engine.elements.block import BlockLoads
from grillage.engine.linalg.algebra import Sparse, freedoms_of, picking
from grillage.engine.substructures.spreading import Spreading
from grillage.engine.substructures.unknowns import Unknowns
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Substructure
from grillage.memory import require_memory


class CondensedSolution(Solution):
    """Its whole arrays are made only if they are asked for. It has no settlements."""

    def __init__(
        self,
        elements: Elements,
        loads: LoadSet,
        on_elements: tuple[BlockLoads, ...],
        constraints: Constraints,
        forces: Sparse,
        unknowns: Unknowns,
        warnings: tuple[str, ...],
    ) -> None:
        """`forces` (6n, c) are the nodal loads."""
        vars(self).update(
            elements=elements, loads=loads, on_elements=on_elements, warnings=warnings
        )
        self._constraints, self._forces, self._unknowns = constraints, forces, unknowns

    def _whole(self, summed: Callable[[Floats], Floats]) -> Floats:
        count = self.loads.vectors
        require_memory(16 * count * self.structure.supports.size, "holding every result at once")
        return summed(np.eye(count))

    @cached_property
    def displacements(self) -> Floats:
        return self._whole(self.summed_displacements)

    @cached_property
    def reactions(self) -> Floats:
        return self._whole(self.summed_reactions)

    def read(self, rows: Sparse) -> Floats:
        size = self.structure.supports.size
        if rows.shape[1] == size:
            return self._unknowns.read(rows @ self._constraints.by_free)
        return np.asarray(self.read(rows[:, :size]) + (rows[:, size:] @ self._strains).toarray())

    def at(self, freedoms: Ints) -> Floats:
        distinct, which = np.unique(freedoms, return_inverse=True)
        found = self.read(picking(distinct, 6 * self.structure.source_count))
        return found[which.reshape(freedoms.shape)]

    def summed_displacements(self, weights: Floats) -> Floats:
        flat = self._constraints.by_free @ self._unknowns.summed(weights)
        return np.asarray(flat.T.reshape(weights.shape[1], -1, 6))

    def summed_sources(self, weights: Floats) -> Floats:
        further = (self._strains @ weights).T.reshape(weights.shape[1], -1, 6)
        return np.concatenate([self.summed_displacements(weights), further], axis=1)

    @cached_property
    def _strains(self) -> Sparse:
        """The sources that are not displacements, with a column a vector."""
        rows, structure = self.loads.shell_strains, self.structure
        places = freedoms_of(rows.shell)[:, :2].ravel(), rows.vector.repeat(2)
        shape = 6 * structure.source_count - structure.supports.size, self.loads.vectors
        return csr_array((rows.values.ravel(), places), shape=shape)

    @cached_property
    def _reacting(self) -> tuple[Sparse, Sparse]:
        """The reactions from the displacements (6n, 6n), and from the loads (6n, c)."""
        elements, by_held = self.elements, self._constraints.by_held
        moved = np.diff(by_held.indptr[::6]) > 0
        near = [np.flatnonzero(moved[own.nodes].any(axis=1)) for own in elements.kinds]
        matrix = stiffness(terms_of(elements, *near), elements.supports.stiffness)
        on_held = (by_held @ picking(self._constraints.held, len(moved) * 6)).T
        taken = csr_array(elements.supports.to_global @ on_held)
        return csr_array(taken @ matrix - elements.supports.springs), -(taken @ self._forces)

    def reactions_at(self, freedoms: Ints) -> Floats:
        by_motion, by_load = (own[freedoms.ravel()] for own in self._reacting)
        found = self.read(by_motion) + by_load.toarray()
        return np.asarray(found.reshape(*freedoms.shape, self.loads.vectors))

    def summed_reactions(self, weights: Floats) -> Floats:
        found = np.zeros((weights.shape[1], *self.structure.supports.shape))
        nodes, reactions = self._on_supports
        found[:, nodes] = np.moveaxis(reactions @ weights, 2, 0)
        return found

    @cached_property
    def _on_supports(self) -> tuple[Ints, Floats]:
        used = sum(np.diff(own.indptr) for own in self._reacting)
        nodes = np.unique(np.flatnonzero(used) // 6)
        return nodes, self.reactions_at(freedoms_of(nodes))

    def spread(
        self,
        family: Sequence[Substructure],
        freedoms: Ints,
        reader: Callable[[Floats], Floats],
        weights: Floats,
        exact: bool,
    ) -> Floats:
        if freedoms.max(initial=0) >= self.structure.supports.size:
            return super().spread(family, freedoms, reader, weights, exact)
        sharing: dict[int, list[Substructure]] = {}
        for member in family:
            sharing.setdefault(id(self._unknowns.insides[member].shapes), []).append(member)
        found: dict[Substructure, Floats] = {}
        for members in sharing.values():
            rows = self._constraints.by_free[freedoms + members[0].shift_from(family[0])]
            sizes = self._spreading.sizes(members, rows, reader, weights, exact)
            found |= zip(members, sizes, strict=True)
        return np.array([found[member] for member in family])

    @cached_property
    def _spreading(self) -> Spreading:
        return Spreading(self._unknowns)
