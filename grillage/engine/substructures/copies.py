"""The stiffness of a structure, with that of equal substructures kept once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.assembly import Terms, resistance, stiffness, terms_of
from grillage.engine.constraints import Constraints
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import Sparse, bytes_of, narrowed
from grillage.frame.structure import Substructure


@dataclass(frozen=True)
class Copies:
    """Substructures with the same elements, supports and ties."""

    elements: Elements
    members: tuple[Substructure, ...]
    by_free: Sparse
    """The motions of one's nodes, from its own unknowns."""
    unknowns: Ints
    """(copies, u): those of each, among the structure's."""

    @cached_property
    def terms(self) -> Terms:
        """On the degrees of freedom of one."""
        first = self.members[0]
        found = terms_of(self.elements, np.array(first.bars), np.array(first.shells))
        return [(strains[:, first.freedoms], basic) for strains, basic in found]

    @property
    def stiffnesses(self) -> bytes:
        """Its drawing, and all that can differ between two substructures with one drawing."""
        structure, first = self.elements.structure, self.members[0]
        bars, shells = np.array(first.bars, np.intp), np.array(first.shells, np.intp)
        table = structure.shells
        arrays = [own[structure.section[bars]] for own in vars(structure.sections).values()]
        arrays += [own[shells] for own in (table.E, table.G, table.thickness, table.factors)]
        arrays += [structure.joints[bars], self.elements.shells.drilling[shells].round(12)]
        return b"".join(own.tobytes() for own in (np.array(first.drawing), *arrays))

    def stiffness(self) -> Sparse:
        """(u, u)"""
        return stiffness([(strains @ self.by_free, basic) for strains, basic in self.terms])


def copies_of(elements: Elements, constraints: Constraints) -> list[Copies]:
    found = []
    for family in elements.families:
        alike: dict[bytes, tuple[Sparse, dict[Substructure, Ints]]] = {}
        for member in family:
            unknowns, own = narrowed(constraints.by_free[member.freedoms])
            alike.setdefault(bytes_of(own), (own, {}))[1][member] = unknowns
        found += [
            Copies(elements, tuple(members), own, np.array(list(members.values())))
            for own, members in alike.values()
        ]
    return found


class Divided:
    """A structure as its substructures and the rest, such as a building's columns and walls."""

    def __init__(self, elements: Elements, constraints: Constraints) -> None:
        self.constraints, self.copies = constraints, copies_of(elements, constraints)
        structure = elements.structure
        bars = _outside([own.bars for own in structure.substructures], len(structure.section))
        shells = _outside([own.shells for own in structure.substructures], len(structure.shells))
        self._rest = terms_of(elements, bars, shells)
        by_free = constraints.by_free
        ground = csr_array(by_free.T) @ (elements.supports.stiffness @ by_free)
        self.rest = stiffness([(rows @ by_free, basic) for rows, basic in self._rest], ground)
        """The stiffness that the rest and the ground give to the structure's unknowns."""

    @cached_property
    def shared(self) -> list[Bools]:
        """For each of the `copies`, (u,): the unknowns on which anything else acts, in any one."""
        users = (np.diff(self.rest.indptr) > 0).astype(np.intp)
        for own in self.copies:
            np.add.at(users, own.unknowns, 1)
        return [users[own.unknowns].max(axis=0) > 1 for own in self.copies]

    def resistance(self, motion: Floats) -> Floats:
        """As `assembly.resistance`."""
        total = resistance(self._rest, motion)
        for own in self.copies:
            for member in own.members:
                total[member.freedoms] += resistance(own.terms, motion[member.freedoms])
        return total


def _outside(runs: Sequence[range], count: int) -> Ints:
    left = np.ones(count, dtype=bool)
    for run in runs:
        left[run.start : run.stop] = False
    return np.flatnonzero(left)
