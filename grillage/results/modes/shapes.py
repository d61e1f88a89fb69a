"""What the shapes of vibration and of buckling share."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import Any, Generic, Protocol, TypeVar, overload

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.solution import Solution
from grillage.frame.common import Model
from grillage.frame.structure import FREEDOMS
from grillage.results.probe import Probe
from grillage.results.result import Result
from grillage.results.state import State

# A shape that moves less than this share of its rotation times the model's size only twists.
_STILL = 1e-7


class Found(Protocol):
    @property
    def solution(self) -> Solution:
        """With a vector for each shape."""


FoundT = TypeVar("FoundT", bound=Found)


class Shape(Generic[FoundT]):
    """Its largest displacement along x, y or z is +1, or in pure torsion its twist."""

    def __init__(self, found: FoundT, index: int, locator: Any) -> None:
        self._found, self.number, self._locator = found, index + 1, locator

    @property
    @abstractmethod
    def label(self) -> str:
        """What follows its number in a name."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.number} {self.label}>"

    def _scaled(self, factor: float) -> State:
        solution = self._found.solution
        return State(solution, factor * (np.arange(solution.loads.vectors) == self.number - 1))

    @cached_property
    def _largest(self) -> float:
        state = self._scaled(1.0)
        structure, nodal = state.structure, state.displacements
        moves, turns = [nodal[:, :3].ravel()], [nodal[:, 3:].ravel()]
        if len(structure.section):
            for found, names in ((moves, FREEDOMS[:3]), (turns, ("twist",))):
                found += [side for name in names for side in state.extremes(name)[::2]]
        move, turn = (_farthest(np.concatenate(each)) for each in (moves, turns))
        return move if abs(move) > _STILL * abs(turn) * structure.size else turn

    @cached_property
    def state(self) -> State:
        return self._scaled(1 / self._largest)

    @property
    def displacements(self) -> Floats:
        """An array (nodes, 6) of `ux uy uz rx ry rz`, in the order of the nodes."""
        return self.state.displacements

    def _read(self, probe: Probe) -> list[float]:
        return list(self.state.read(probe).tolist())


def _farthest(values: Floats) -> float:
    """The first of those that tie, so that round-off does not choose the sign."""
    sizes = np.abs(values)
    return float(np.copysign(sizes.max(), values[np.argmax(sizes >= sizes.max() * (1 - 1e-6))]))


ShapeT = TypeVar("ShapeT", bound=Shape[Any])


class Shapes(Sequence[ShapeT]):
    result: Result[Any, Any]
    model: Model
    warnings: tuple[str, ...]
    _shapes: list[ShapeT]

    @overload
    def __getitem__(self, index: int) -> ShapeT: ...
    @overload
    def __getitem__(self, index: slice) -> list[ShapeT]: ...
    def __getitem__(self, index: int | slice) -> ShapeT | list[ShapeT]:
        return self._shapes[index]

    def __len__(self) -> int:
        return len(self._shapes)
