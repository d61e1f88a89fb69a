"""The displacements and reactions of a structure under each vector of a load set."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.nodal import resultants
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.beam import SAME_PLACE, SECTION_SIGNS
from grillage.engine.elements.bar.interior import Interior
from grillage.engine.elements.bar.loads import EndLoads, end_loads
from grillage.engine.elements.block import BlockLoads
from grillage.engine.linalg.algebra import Sparse, gathered, narrowed
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure, Substructure


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """c vectors solved on one factorisation.

    A tall building's whole arrays are too large to hold, so readers use the methods.
    """

    elements: Elements
    loads: LoadSet
    on_elements: tuple[BlockLoads, ...]
    displacements: Floats
    """(c, n, 6)"""
    reactions: Floats
    """(c, n, 6), in global axes, with the forces of spring supports."""
    warnings: tuple[str, ...] = ()
    thrusts: Floats | None = None
    """(c, 4w, 6): what second order adds to the corner forces of the w `leaning` shells."""

    @property
    def structure(self) -> Structure:
        return self.elements.structure

    @cached_property
    def sources(self) -> Floats:
        """(c, N, 6): all that the forces in shells follow from.

        These are the displacements. If the structure has an `expansion`, a row for each shell
        comes after them, which starts with its free strain and that strain's slope. So a matrix or
        a probe that reads shells takes in the temperature, and cannot be applied without it.
        Any `thrusts` come last.
        """
        structure, rows = self.structure, self.loads.shell_strains
        if not (count := structure.source_count - len(structure.coordinates)):
            return self.displacements
        further = np.zeros((self.loads.vectors, count, 6))
        np.add.at(further[..., :2], (rows.vector, rows.shell), rows.values)
        if self.thrusts is not None:
            further[:, count - self.thrusts.shape[1] :] = self.thrusts
        return np.concatenate([self.displacements, further], axis=1)

    def at(self, freedoms: Ints) -> Floats:
        """(..., c): some of the `sources`, each numbered as six times its row plus its column."""
        return _by_vector(self.sources, freedoms)

    def reactions_at(self, freedoms: Ints) -> Floats:
        """(..., c)"""
        return _by_vector(self.reactions, freedoms)

    def read(self, rows: Sparse) -> Floats:
        """(k, c): readings (k, 6N) of the `sources`."""
        freedoms, own = narrowed(rows)
        return np.asarray(own @ self.at(freedoms))

    def summed_displacements(self, weights: Floats) -> Floats:
        """(k, n, 6), for `weights` (c, k) on the vectors."""
        return _summed(self.displacements, weights)

    def summed_sources(self, weights: Floats) -> Floats:
        return _summed(self.sources, weights)

    def summed_reactions(self, weights: Floats) -> Floats:
        return _summed(self.reactions, weights)

    def spread(
        self,
        family: Sequence[Substructure],
        freedoms: Ints,
        reader: Callable[[Floats], Floats],
        weights: Floats,
        exact: bool,
    ) -> Floats:
        """(copies, k): the sum over the vectors of the size of each reading, times `weights` (c,).

        `reader` gives k readings from some of the sources in the first of some copies. Unless
        it must be `exact`, the sum may be a little high.
        """
        used = np.flatnonzero(weights)
        sources = (self.at(freedoms + own.shift_from(family[0]))[:, used] for own in family)
        return np.array([np.abs(reader(own)) @ weights[used] for own in sources])

    @cached_property
    def applied(self) -> Floats:
        """(c, 6): the resultant of each vector about the origin, with any second-order moment."""
        return resultants(self.structure, self.loads)

    @cached_property
    def end_loads(self) -> EndLoads:
        found = (own for own in self.on_elements if isinstance(own, EndLoads))
        return next(found, None) or end_loads(self.elements.bars, self.loads)

    def interior(self, element: Ints) -> Interior:
        """Forces and motions along these elements, for every vector."""
        chosen = np.unique(element)
        nodal = np.moveaxis(self.at(self.elements.bars.freedoms[chosen]), 2, 0)
        return Interior(self.elements.bars, chosen, nodal, self.loads)

    def forces(self, element: Ints, at: Floats, after: Bools) -> Floats:
        """(c, k, 6): the elements' own section forces at k stations."""
        return self.interior(element).forces(element, at, after)

    def motions(self, element: Ints, at: Floats) -> Floats:
        """(c, k, 6): the centroid's displacement and rotation at k stations, in global axes."""
        return self.interior(element).motions(element, at)

    def summed_end_forces(self, weights: Floats, displacements: Floats) -> Floats:
        """(m, 2, 6) for a weighted sum of vectors, given that sum's displacements."""
        bars, ends, count = self.elements.bars, self.end_loads, len(self.structure.section)
        basic = bars.basic_stiffness @ (bars.compatibility @ displacements.ravel())
        forces = (bars.equilibrium @ basic).reshape(count, 12)
        rows = np.flatnonzero((weights != 0)[ends.vector])
        factors = weights[ends.vector[rows]]
        forces += gathered(ends.element[rows], ends.distinct[rows], factors, ends.fixed, count)
        faces = forces.reshape(count, 2, 6)
        # A load at the very end lies between the joint and the section.
        points = LoadSet(len(weights), points=self.loads.points).combined(weights[:, None]).points
        kind = bars.type[points.element]
        share = points.at / bars.length[kind]
        values = bars.beams[kind].about_shear_centre(points.values)
        for end, there in enumerate((share < SAME_PLACE, share >= 1 - SAME_PLACE)):
            np.add.at(faces[:, end], points.element[there], values[there])
        faces *= np.array([-SECTION_SIGNS, SECTION_SIGNS])
        if len(own := np.flatnonzero(bars.varied >= 0)):
            nodal = displacements.ravel()[bars.freedoms[own]]
            interior = Interior(bars, own, nodal[None], self.loads.combined(weights[:, None]))
            at = (self.structure.lengths[own, None] * [0.0, 1.0]).ravel()
            faces[own] = interior.forces(own.repeat(2), at, at == 0).reshape(-1, 2, 6)
        return np.asarray(faces)

    @cached_property
    def end_forces(self) -> Floats:
        """(c, m, 2, 6): the section forces just inside both ends of every element."""
        forces = np.empty((self.loads.vectors, len(self.structure.section), 2, 6))
        for vector, displacements in enumerate(self.displacements):
            weights = (np.arange(len(forces)) == vector).astype(float)
            forces[vector] = self.summed_end_forces(weights, displacements)
        return forces


def _by_vector(array: Floats, freedoms: Ints) -> Floats:
    return array.reshape(len(array), 6 * array.shape[1]).T[freedoms]


def _summed(array: Floats, weights: Floats) -> Floats:
    used = np.flatnonzero(weights.any(axis=1))
    return np.asarray(np.einsum("cs,cnk->snk", weights[used], array[used]))
