"""Natural modes of vibration, with each bar divided as finely as the highest of them needs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.engine.analyses.pencil import StructurePencil
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.analyses.waves import Waves
from grillage.engine.stability.diagnosis import direction
from grillage.engine.stability.planes import fixed_plane
from grillage.errors import ModelError, counted
from grillage.frame.loadset import LoadSet
from grillage.frame.mass.inertia import Mass

# More than are asked for, so that a repeated mode at the end can be lined up with the axes.
_SPARE = 2
_REPEATED = 1e-7
_MOST_PASSES = 12
# In all the shapes. The search holds about eight times as many.
_MOST_NUMBERS = 100_000_000


@dataclass(frozen=True)
class Vibration:
    """c modes, each scaled to a modal mass of 1."""

    frequencies: Floats
    """(c,), in Hz."""
    participation: Floats
    """(c, 3): in a movement of the ground along x, y and z."""
    whole: Floats
    """(3,): the mass that acts along each."""
    warnings: tuple[str, ...]
    _pencil: StructurePencil
    _vectors: Floats

    @cached_property
    def solution(self) -> Solution:
        """With a vector for each mode."""
        return self._pencil.solution(self._vectors)

    def _weights(self, parts: Bools) -> Floats:
        """(6n + inner, c): the forces that give each of some parts a unit acceleration along z."""
        lifted = np.zeros((len(self._vectors), len(parts)))
        lifted[2 : 6 * parts.shape[1] : 6] = parts.T
        return np.asarray(self._pencil.weighting @ lifted)

    def bouncing(self, nodes: Bools) -> Floats:
        """(c,): about the share of each mode's energy in the rise and fall of some nodes."""
        rows = 6 * np.flatnonzero(nodes) + 2
        return np.asarray(self._weights(nodes[None])[rows, 0] @ self._vectors[rows] ** 2)

    def beyond(self, frequency: float, parts: Bools) -> tuple[Floats, Solution]:
        """Rayleigh's estimate of the lowest mode above a frequency in which each of some parts
        (c, n) of the nodes bounces: its frequency, and its shape with a modal mass of 1.

        The shape is that under the part's own weight, less the modes up to that frequency, which
        must all be among these. A part with no mass has no shape, at 0 Hz.
        """
        fine, found = self._pencil, self._vectors[:, self.frequencies <= frequency]
        weights = self._weights(parts)
        forces = weights - fine.weighting @ (found @ (found.T @ weights))
        moved = fine.to_all @ fine.pencil.solver(fine.to_all.T @ forces)
        masses = (moved * (fine.weighting @ moved)).sum(axis=0)
        scale = np.where(masses > 0, masses, np.inf) ** -0.5
        squares = (moved * forces).sum(axis=0).clip(0) * scale**2
        return np.sqrt(squares) / (2 * np.pi), fine.solution(moved * scale)


def vibrate(
    system: System,
    loads: LoadSet,
    mass: Mass,
    tolerance: float,
    count: int | None = None,
    up_to: float | None = None,
) -> Vibration:
    """The lowest `count` modes, or else all `up_to` a frequency in Hz, of which there may be none.

    A bar stays whole if that could raise no frequency by more than a share `tolerance`. The
    `loads` only tell which plane a plane model uses.
    """
    structure, reduced, warnings = system.structure, system.reduced(loads), []
    mass = mass.untwisted(structure, reduced.idle_twists)
    if (plane := reduced.plane or fixed_plane(structure)) is not None:
        mass = mass.acting(structure, np.eye(6) - plane.unused.T @ plane.unused)
        model, way = ("grid", "out of") if plane.is_grid else ("frame", "in")
        warnings.append(
            f"the model is a plane {model} perpendicular to {direction(plane.normal)}, so only its "
            f"modes {way} that plane are given."
        )
    waves = Waves(system.elements.bars, mass, tolerance)

    def pencil_for(square: float) -> StructurePencil:
        return StructurePencil(system, reduced, waves.weighting(square), square)

    if count is None:
        assert up_to is not None
        square = (2 * np.pi * up_to) ** 2
        fine = pencil_for(square)
        count = fine.pencil.count_below(square)
        _require_room(fine, count)
        vectors = np.empty((len(fine.pencil.freedom), 0))
        if count:
            vectors = fine.pencil.lowest(count, square)[1]
    else:
        fine, wanted = pencil_for(1e-300), count + _SPARE
        _require_room(fine, count)
        square = min(fine.pencil.bound(wanted), waves.holding(wanted))
        for _ in range(_MOST_PASSES):
            fine = pencil_for(square)
            values, vectors = fine.pencil.lowest(wanted)
            needed = values[count - 1] if len(values) >= count else 4 * square
            if needed <= square * (1 + 1e-6):
                break
            square = min(needed, 16 * square)
        if not len(values):
            raise ModelError(
                "all the mass is on fixed supports, so nothing can vibrate; put mass on the "
                "members or on free nodes."
            )
        if len(values) < count and not waves.cautions(values[-1]):
            warnings.append(
                f"the model has only {counted(len(values), 'mode')}, because its mass is at only a "
                "few free points."
            )
    squares, vectors, doubts = fine.polished(vectors)
    participation = fine.participation(vectors)
    _line_up(squares, vectors, participation)
    frequencies = np.sqrt(squares[:count]) / (2 * np.pi)
    warnings += waves.cautions(squares[:count].max(initial=0))
    found = frequencies, participation[:count], mass.whole, (*warnings, *doubts)
    return Vibration(*found, fine, vectors[:, :count])


def _require_room(fine: StructurePencil, count: int) -> None:
    size = len(fine.pencil.freedom) + 8 * count
    if size * count > _MOST_NUMBERS:
        raise ModelError(
            f"{count:,} modes of this model would take too much memory; ask for fewer, or use a "
            "coarser mesh."
        )


def _line_up(squares: Floats, vectors: Floats, participation: Floats) -> None:
    """Any mix of repeated modes is a mode. In place, gives the first of them all their part in x,
    the next all that is left in y, and so on."""
    starts = np.flatnonzero(np.diff(squares) > _REPEATED * squares[1:]) + 1
    for same in np.split(np.arange(len(squares)), starts):
        if len(same) > 1:
            sizes = np.linalg.norm(participation[same], axis=0)
            mix = np.linalg.qr(participation[same][:, sizes >= 1e-6 * sizes.max()], "complete")[0]
            vectors[:, same], participation[same] = (
                vectors[:, same] @ mix,
                mix.T @ participation[same],
            )
