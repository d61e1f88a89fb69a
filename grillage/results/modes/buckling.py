"""What the buckling of frames and of floors shares."""

from abc import abstractmethod
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.buckling import Buckles, buckle
from grillage.engine.stability.diagnosis import direction
from grillage.errors import ModelError, Problem
from grillage.results.modes.shapes import Shape, Shapes
from grillage.results.result import Result

MOST_SHAPES = 100


def require_count(count: object) -> None:
    is_whole = isinstance(count, Integral) and not isinstance(count, bool)
    if not is_whole or count not in range(1, MOST_SHAPES + 1):
        raise ModelError(f"count is {count!r}; give a whole number from 1 to {MOST_SHAPES}.")


class Buckle(Shape[Buckles]):
    """One way to buckle."""

    @property
    def factor(self) -> float:
        """The critical factor on all the loads of the load case or combination."""
        return float(self._found.factors[self.number - 1])

    @property
    def place(self) -> str:
        """The member, wall, shell element or link whose axial force contributes most."""
        return self._found.places[self.number - 1]

    @property
    def label(self) -> str:
        return f"at a factor of {self.factor:.4g}"


BuckleT = TypeVar("BuckleT", bound=Buckle)


class Buckling(Shapes[BuckleT]):
    """The lowest buckling modes under one load case or combination, from `grillage.buckling`.

    It is a sequence of buckled shapes, in ascending order of their factors.

    Attributes:
        case: The name of the load case or combination.
        not_covered: The kinds of buckling that are not looked for, in words.
        warnings: Any warnings, as sentences.

    Example:
        >>> found = grillage.buckling(grillage.load("models/office.toml"), "ultimate", count=1)
        >>> factor, sway = found[0].factor, found[0].sway(level=1)
    """

    not_covered: str
    """The kinds of buckling that are left out."""

    def __init__(self, result: Result[Any, Any], case: str | None, count: int) -> None:
        self.result, self.model = result, result.model
        self.case = _most_critical(result) if case is None else case
        forces = result.axial_forces(self.case)
        self._buckles = buckle(forces, int(count))
        self._shapes = [self._shape(k) for k in range(len(self._buckles.factors))]
        notes = list(self._buckles.warnings)
        if (plane := forces.geometry.plane) is not None:
            model, way = ("grid", "out of") if plane.is_grid else ("frame", "in")
            notes.append(
                f"the model is a plane {model} perpendicular to {direction(plane.normal)}, so only "
                f"buckling {way} that plane is found."
            )
        if result.structure.one_way is not None:
            notes.append(
                "the members that are slack and the supports that lift off under these loads are "
                "left out, and the others are taken to act both ways as it buckles."
            )
        if not len(self):
            notes.append(
                f"the structure does not buckle at any multiple of {self.case!r}, because nothing "
                "is in compression."
            )
        elif self.factors[0] < 1:
            notes.append(f"the structure buckles before it carries the full load of {self.case!r}.")
        self.warnings = (*result.cautions, *forces.first.warnings, *notes)

    @abstractmethod
    def _shape(self, index: int) -> BuckleT: ...

    @property
    def factors(self) -> Floats:
        """An array of the critical load factors. It is empty if nothing is in compression."""
        return self._buckles.factors.copy()

    def __repr__(self) -> str:
        listed = ", ".join(f"{each:.4g}" for each in self.factors[:6]) or "none"
        return f"<Buckling factors of {self.case!r}: {listed}{', ...' * (len(self) > 6)}>"


def _most_critical(result: Result[Any, Any]) -> str:
    names = result.combinations or result.cases
    if not names:
        raise ModelError(Problem(("loads",), "the model has no load; add a [[loads]] entry."))
    if len(names) == 1:
        return names[0]
    lowest = [buckle(result.axial_forces(name), 1).factors.min(initial=np.inf) for name in names]
    return names[int(np.argmin(lowest))]
