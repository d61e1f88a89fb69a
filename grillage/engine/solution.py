"""The displacements and reactions of a structure under each column of a load set."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.interior import Interior
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure


@dataclass(frozen=True)
class Solution:
    """c columns solved on one factorisation."""

    elements: Elements
    loads: LoadSet
    displacements: Floats
    """(c, n, 6)"""
    reactions: Floats
    """(c, n, 6), with the forces of spring supports."""
    warnings: tuple[str, ...] = ()

    @property
    def structure(self) -> Structure:
        return self.elements.structure

    def interior(self, element: Ints) -> Interior:
        """Forces and motions along these elements, for every column."""
        chosen = np.unique(element)
        ends = self.displacements[:, self.structure.connectivity[chosen]]
        return Interior(self.elements, chosen, ends.reshape(len(ends), len(chosen), 12), self.loads)

    def forces(self, element: Ints, at: Floats, after: Bools) -> Floats:
        """(c, k, 6): the elements' own section forces at k stations."""
        return self.interior(element).forces(element, at, after)

    def motions(self, element: Ints, at: Floats) -> Floats:
        """(c, k, 6): the centroid's displacement and rotation at k stations, in global axes."""
        return self.interior(element).motions(element, at)

    @cached_property
    def end_forces(self) -> Floats:
        """(c, m, 2, 6): the section forces just inside both ends of every element."""
        return self.interior(np.arange(len(self.elements.type))).end_forces
