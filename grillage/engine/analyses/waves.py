"""How finely bars must be divided to follow a vibration."""

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.pencil import Weighting
from grillage.engine.elements.bar.beam import Beams
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.frame.mass.inertia import BarMass, Mass, in_pieces

# A piece spans at most this many radians of a wave, which leaves at most 1e-4 in a frequency.
_REACH = 1.5
# Radians along a bar in its own lowest mode between held nodes, in bending and otherwise.
_HELD_BENDING, _HELD = 4.73, np.pi
_MOST_PIECES = 80


class Waves:
    """How many radians of a wave each stretch of mass on a bar spans."""

    def __init__(self, bars: BarMatrices, mass: Mass, tolerance: float) -> None:
        structure = bars.structure
        self._nodes, self._tolerance, self._label = mass.nodes, tolerance, structure.parts.label
        self._points, self._spans = (
            rows.some(np.asarray(rows.inertia.any(axis=(1, 2, 3))))
            for rows in (mass.points, mass.spans)
        )
        element, extent, inertia = self._spans
        ends = (Beams.of(structure.sections_at(element, at)).direct for at in extent.T)
        direct, densest = np.maximum(*ends), inertia.max(axis=1)
        density = densest[:, range(3), range(3)].max(axis=1)
        axis = structure.axes[element, 0]
        polar = np.einsum("ka,keab,kb->ke", axis, inertia[..., 3:, 3:], axis).max(axis=1)
        rotary = np.einsum("kaa->k", densest[:, 3:, 3:]) - polar
        bending = direct[:, 4:].max(axis=1)
        self._width, self._length = np.diff(extent)[:, 0], structure.lengths
        self._bending = density * bending
        """Times ω², it is the fourth power of the wave number."""
        self._direct = np.max(
            [density * direct[:, :3].max(axis=1), polar * direct[:, 3], rotary * bending], axis=0
        )
        """Times ω², it is the square of the wave number in stretching, shear or twisting."""
        self._least = np.zeros(len(element))
        """The pieces that a foundation needs."""
        if structure.foundations is not None:
            beds = structure.foundations[element]
            decay = np.column_stack(
                [(beds * direct) ** 0.5, (beds[:, 1:3] * direct[:, :3:-1]) ** 0.25]
            )
            self._least += decay.max(axis=1) * self._width / _REACH
        self._always = (bars.varied >= 0) | np.isfinite(structure.joints).any(axis=(1, 2))
        self._always[self._points.element] = True

    def _along_bars(self, numbers: Floats) -> Floats:
        total = np.bincount(self._spans.element, numbers * self._width, len(self._length))
        return total.astype(float)

    def _radians(self) -> tuple[Floats, Floats]:
        """(m,) each: along every bar at ω = 1, in bending and otherwise.

        Mass on a short stretch counts as if it were spread over the bar, which is worse.
        """
        bending, direct = (self._along_bars(each) for each in (self._bending, self._direct))
        return (bending * self._length**3) ** 0.25, (direct * self._length) ** 0.5

    def holding(self, count: int) -> float:
        """About the ω² under which the bars have `count` modes of their own, between held nodes."""
        if not len(self._width):
            return np.inf
        bending, direct = (np.sort(each[each > 0])[-count:] for each in self._radians())
        higher = np.pi * np.arange(count)[:, None]
        squares = ((higher + _HELD_BENDING) / bending) ** 4, ((higher + _HELD) / direct) ** 2
        return float(np.sort(np.hstack(squares), axis=None)[count - 1])

    def _pieces(self, square: float) -> Floats:
        """How many each stretch needs."""
        number = np.maximum((square * self._bending) ** 0.25, (square * self._direct) ** 0.5)
        return np.asarray(np.ceil(number * self._width / _REACH + self._least))

    def cautions(self, square: float) -> list[str]:
        """If a bar has too few pieces at ω² = `square`."""
        return [
            f"{self._label(bar)} vibrates in more waves than its elements can represent, so the "
            "highest frequencies may be too high or missing; add some nodes along it, or ask for "
            "fewer modes."
            for bar in self._spans.element[self._pieces(square) > _MOST_PIECES][:1].tolist()
        ]

    def weighting(self, square: float) -> Weighting:
        """The mass in pieces that are short enough at ω² = `square`."""
        element = self._spans.element
        counts: Ints = np.ones(len(element), dtype=np.intp)
        divided: Bools = self._always
        if len(element):
            bending, direct = self._radians()
            # Leaving out a bar's own modes raises ω² by at most its share of the lowest one's.
            share = square * ((bending / _HELD_BENDING) ** 4 + (direct / _HELD) ** 2)
            divided = divided | (share > 2 * self._tolerance)
            needed = self._pieces(square).clip(1, _MOST_PIECES)
            counts = np.where(divided[element], needed, 1).astype(np.intp)
        spans = BarMass(*in_pieces(*self._spans, counts))
        return Weighting(self._nodes, self._points, spans, divided)
