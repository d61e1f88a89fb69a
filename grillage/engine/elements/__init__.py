"""The elements of a structure, in one block for each kind."""

from functools import cached_property

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.elements.bar.bars import Bars
from grillage.engine.elements.block import ElementBlock
from grillage.engine.elements.shell.shells import Shells
from grillage.engine.elements.supports import Supports
from grillage.engine.linalg.algebra import Sparse
from grillage.frame.structure import Structure, Substructure

# A taller building's flanges are too many to keep.
_FEW_LEVELS = 2


class Elements:
    """`blocks` holds the kinds that occur. Only force recovery tells one kind from another."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.bars, self.shells = Bars(structure), Shells(structure)
        self.kinds: tuple[ElementBlock, ...] = (self.bars, self.shells)
        self.blocks: tuple[ElementBlock, ...] = tuple(own for own in self.kinds if len(own.nodes))
        self.supports = Supports(self.bars)

    @cached_property
    def families(self) -> list[list[Substructure]]:
        """The substructures, in groups whose elements are all alike."""
        found: dict[tuple[int, bytes, bytes], list[Substructure]] = {}
        for own in self.structure.substructures:
            bars = self.bars.type[own.bars.start : own.bars.stop]
            shells = self.shells.type[own.shells.start : own.shells.stop] if own.shells else bars
            found.setdefault((own.drawing, bars.tobytes(), shells.tobytes()), []).append(own)
        return list(found.values())

    def flange_forces(self, bars: Ints) -> Sparse | None:
        """(12k, 6N): what `Parts.flanges` adds at both ends of k bars, from the sources."""
        if (flanges := self.structure.parts.flanges) is None:
            return None
        rows = (12 * bars[:, None] + np.arange(12)).ravel()
        if len(self.structure.substructures) <= _FEW_LEVELS:
            return self._all_flange_forces[rows]
        return self.shells.on_corners(flanges[rows])

    def in_flanges(self, bars: Ints, sources: Floats) -> Floats | None:
        """(k, 12): the `flange_forces` of some bars, ascending, in one state."""
        if self.structure.parts.flanges is None:
            return None
        is_all = len(bars) == len(self.bars.type)
        rows = self._all_flange_forces if is_all else self.flange_forces(bars)
        assert rows is not None
        return np.asarray(rows @ sources.ravel()).reshape(-1, 12)

    @cached_property
    def _all_flange_forces(self) -> Sparse:
        assert self.structure.parts.flanges is not None
        return self.shells.on_corners(self.structure.parts.flanges)
