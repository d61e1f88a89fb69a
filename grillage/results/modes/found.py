"""What the modes of frames and of floors share."""

from abc import abstractmethod
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.modes import Vibration, vibrate
from grillage.errors import ModelError
from grillage.frame.mass.inertia import Mass
from grillage.results.modes.shapes import Shape, Shapes
from grillage.results.result import Result

MOST_MODES = 2000
_HIGHEST = 1e6


def require_extent(count: object, up_to: object) -> None:
    if (
        isinstance(count, bool)
        or not isinstance(count, Integral)
        or not 1 <= int(count) <= MOST_MODES
    ):
        raise ModelError(f"count is {count!r}; give a whole number from 1 to {MOST_MODES}.")
    if up_to is not None and (
        isinstance(up_to, bool) or not isinstance(up_to, Real) or not 0 < float(up_to) <= _HIGHEST
    ):
        raise ModelError(f"up_to is {up_to!r}; give a frequency in Hz, such as 20.")


class Mode(Shape[Vibration]):
    """One natural mode."""

    @property
    def frequency(self) -> float:
        """The natural frequency (Hz)."""
        return float(self._found.frequencies[self.number - 1])

    @property
    def period(self) -> float:
        """The natural period (s)."""
        return 1 / self.frequency

    @property
    def modal_mass(self) -> float:
        """Of the shape as it is scaled, in force × s² / length: tonnes, with kN and m."""
        return self._largest**-2

    @property
    def label(self) -> str:
        return f"at {self.frequency:.4g} Hz"


ModeT = TypeVar("ModeT", bound=Mode)


class Modes(Shapes[ModeT]):
    """The lowest natural modes of a model, as `grillage.modes` returns them.

    It is a sequence of mode shapes, in ascending order of frequency.

    Attributes:
        total_mass: The mass of the whole model, in force × s² / length: tonnes, with kN and m.
        warnings: Any warnings, as sentences.

    Example:
        >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
        >>> share_in_x = found.mass_ratios[:, 0].sum()
        >>> movement = found[2].deflection(3.75, 3)
    """

    tolerance = 5e-4
    """The most that a frequency could be too high, for want of dividing the short members."""

    def __init__(self, result: Result[Any, Any], count: int, up_to: float | None) -> None:
        self.result, self.model = result, result.model
        mass, warnings = self._mass()
        extent = None if up_to else int(count), up_to
        self.vibration = vibrate(result.system, result.loading.loads, mass, self.tolerance, *extent)
        self.total_mass = float(mass.whole.max())
        """In force × s² / length, with the mass that stands on supports."""
        self.warnings = (*result.cautions, *result.set_aside, *warnings, *self.vibration.warnings)
        self._shapes = [self._shape(k) for k in range(len(self.frequencies))]

    @abstractmethod
    def _mass(self) -> tuple[Mass, tuple[str, ...]]: ...

    @abstractmethod
    def _shape(self, index: int) -> ModeT: ...

    @property
    def frequencies(self) -> Floats:
        """An array of the natural frequencies (Hz)."""
        return self.vibration.frequencies.copy()

    @property
    def periods(self) -> Floats:
        """An array of the natural periods (s)."""
        return 1 / self.frequencies

    @property
    def mass_ratios(self) -> Floats:
        """(modes, 3): each mode's effective mass along x, y and z, as a share of `total_mass`."""
        return np.asarray(self.vibration.participation**2 / self.total_mass)

    @property
    def modal_masses(self) -> Floats:
        """Each shape's `modal_mass`."""
        return np.array([shape.modal_mass for shape in self])

    def __repr__(self) -> str:
        listed = ", ".join(f"{each:.4g}" for each in self.frequencies[:6])
        return f"<{len(self)} modes: {listed}{', ...' * (len(self) > 6)} Hz>"
