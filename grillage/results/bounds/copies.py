"""The same readings on each of some levels that are alike."""

from collections.abc import Callable, Sequence

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements import Elements
from grillage.frame.structure import Substructure
from grillage.results.envelope import Envelope, Option
from grillage.results.state import State


def read_alike(elements: Elements) -> list[list[Substructure]]:
    """The families of substructures. A shell's free strain is not numbered as its nodes are."""
    structure = elements.structure
    if structure.source_count == len(structure.coordinates):
        return elements.families
    return [[own] for own in structure.substructures]


class CopiedReadings:
    """`reader` gives k readings from some of the sources of the first copy, for many columns."""

    def __init__(
        self,
        family: Sequence[Substructure],
        freedoms: Ints,
        reader: Callable[[Floats], Floats],
        exact: bool = True,
    ) -> None:
        """Unless they are `exact`, the bounds of an envelope may be a little wide."""
        self.family, self._reader, self._exact = family, reader, exact
        shifts = np.array([own.shift_from(family[0]) for own in family])
        self._freedoms: Ints = freedoms[:, None] + shifts
        self._spreads: dict[tuple[Solution, bytes], Floats] = {}

    def by_vector(self, at: Callable[[Ints], Floats]) -> Floats:
        """(copies, k, c), where `at` is as `Solution.at`."""
        return np.array([self._reader(at(own)) for own in self._freedoms.T])

    def bounds(self, source: State | Envelope) -> Floats:
        """(2, copies, k): the least and the greatest, with no vehicle that moves."""
        if isinstance(source, State):
            return np.array([self._of(source)] * 2)
        found = []
        for option, middle in zip(source.options, source.middles, strict=True):
            half = self._spread(source.solution, option) / 2
            found.append(self._of(middle) + np.array([-half, half]))
        return np.array([np.min(found, axis=0)[0], np.max(found, axis=0)[1]])

    def _of(self, state: State) -> Floats:
        return self._reader(state.sources.ravel()[self._freedoms]).T

    def _spread(self, solution: Solution, option: Option) -> Floats:
        """Combinations that differ only in their factor on the pieces share it."""
        shares = np.abs(option.patterned) / option.scale
        if not shares.any():
            return np.zeros((1, 1))
        if (key := (solution, shares.tobytes())) not in self._spreads:
            first = self._freedoms[:, 0]
            self._spreads[key] = solution.spread(
                self.family, first, self._reader, shares, self._exact
            )
        return np.asarray(option.scale * self._spreads[key])


class LevelReadings:
    """Readings on some levels, from the lowest up."""

    def __init__(self, name: str, families: Sequence[CopiedReadings]) -> None:
        """`name` is that under which a moving vehicle keeps its bounds."""
        self._name, self._families = name, families
        self._order = np.argsort([own.nodes.start for each in families for own in each.family])

    def _joined(self, by_family: list[Floats]) -> Floats:
        """From arrays (copies, k, a)."""
        levels = [own for each in by_family for own in each]
        return np.concatenate([levels[k] for k in self._order])

    def by_vector(self, at: Callable[[Ints], Floats]) -> Floats:
        """(k, c), where `at` is as `Solution.at`. There must be a level."""
        return self._joined([own.by_vector(at) for own in self._families])

    def bounds(self, source: State | Envelope) -> Floats:
        """(2, k): the least and the greatest."""
        if not self._families:
            return np.empty((2, 0))
        if isinstance(source, Envelope) and source.movers:
            return source.bounds(self._name, lambda solution: self.by_vector(solution.at))
        return self._joined([np.moveaxis(own.bounds(source), 0, 2) for own in self._families]).T
