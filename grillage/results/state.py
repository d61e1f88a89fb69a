"""One linear load state of a solved structure."""

from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements.bar.beam import SAME_PLACE
from grillage.engine.elements.bar.interior import Interior
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.engine.linalg.algebra import apply, summed
from grillage.errors import ModelError, unknown
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import FREEDOMS, SECTION_FORCES, Structure
from grillage.results.polynomials import Extremes, extremes, sample_points
from grillage.results.probe import Probe
from grillage.results.reported import flange_weights, force_degree, reported, tangents, to_tangent

__all__ = ["QUANTITIES", "Extremes", "State", "segments"]

QUANTITIES = (*SECTION_FORCES, "twist", *FREEDOMS[:3])


def segments(
    structure: Structure,
    loads: LoadSet,
    bars: BarMatrices | None = None,
    chosen: Ints | None = None,
) -> tuple[Ints, Floats]:
    """Stretches in which no load starts or stops: element (s,) and extent (s, 2), in order.

    Given the `bars`, they are so short along tapers and foundations that results are polynomials.
    `chosen` are the elements, if not all.
    """
    each, lengths = np.arange(len(structure.lengths)), structure.lengths
    if chosen is not None:
        each, loads = chosen, loads.on_bars(chosen)
    spread = loads.spans, loads.couples
    element = np.concatenate([loads.points.element, *(rows.element.repeat(2) for rows in spread)])
    at = np.concatenate([loads.points.at, *(rows.extent.ravel() for rows in spread)])
    if bars is not None and bars.varying is not None:
        varied = each[bars.varied[each] >= 0]
        owner, marks = bars.varying.marks(bars.varied[varied])
        element, at = np.r_[element, varied[owner]], np.r_[at, marks]
    inner = np.minimum(at, lengths[element] - at) > SAME_PLACE * lengths[element]
    element = np.concatenate([each, element[inner], each])
    at = np.concatenate([np.zeros(len(each)), at[inner], lengths[each]])
    if structure.parts.rigid_lengths is not None:
        at = np.r_[at.clip(*structure.extents[element].T), structure.extents[each].ravel()]
        element = np.r_[element, each.repeat(2)]
    order = np.lexsort((at, element))
    element, at = element[order], at[order]
    apart = np.diff(at) > SAME_PLACE * lengths[element[:-1]]
    real = np.flatnonzero(apart & (np.diff(element) == 0))
    return element[real], np.column_stack([at[real], at[real + 1]])


class State:
    """A weighted sum of a solution's vectors. Each result is computed when first asked for."""

    def __init__(self, solution: Solution, weights: Floats) -> None:
        self.solution, self.weights = solution, np.asarray(weights, dtype=float)
        self.structure = solution.structure
        self._bars: Ints | None = None

    def within(self, bars: Ints) -> "State":
        """One that answers for some bars alone, ascending, and so does far less work."""
        found = State(self.solution, self.weights)
        found._bars, found.displacements, found.sources = bars, self.displacements, self.sources
        found.loads = self.solution.loads.on_bars(bars).combined(self.weights[:, None])
        return found

    @cached_property
    def _chosen(self) -> Ints:
        return np.arange(len(self.structure.lengths)) if self._bars is None else self._bars

    @cached_property
    def loads(self) -> LoadSet:
        """The state's loads, as one vector."""
        return self.solution.loads.combined(self.weights[:, None])

    @cached_property
    def displacements(self) -> Floats:
        """(n, 6)"""
        return _frozen(self.solution.summed_displacements(self.weights[:, None])[0])

    @cached_property
    def sources(self) -> Floats:
        """(N, 6): as `Solution.sources`."""
        if self.structure.source_count == len(self.displacements):
            return self.displacements
        return _frozen(self.solution.summed_sources(self.weights[:, None])[0])

    @cached_property
    def reactions(self) -> Floats:
        """(n, 6), in global axes."""
        return _frozen(self.solution.summed_reactions(self.weights[:, None])[0])

    @cached_property
    def _interior(self) -> Interior:
        bars = self.solution.elements.bars
        nodal = self.displacements.ravel()[bars.freedoms[self._chosen]]
        return Interior(bars, self._chosen, nodal[None], self.loads)

    @cached_property
    def end_forces(self) -> Floats:
        """(m, 2, 6): each element's own N Vy Vz T My Mz just inside both its ends."""
        return _frozen(self.solution.summed_end_forces(self.weights, self.displacements))

    def forces(self, element: ArrayLike, at: ArrayLike, after: ArrayLike = True) -> Floats:
        """(k, 6): the elements' own section forces."""
        return np.asarray(self._interior.forces(*_stations(element, at, after))[0])

    def reported(self, element: ArrayLike, at: ArrayLike, after: ArrayLike = True) -> Floats:
        """(k, 6): section forces as the elements' parts report them."""
        stations = _stations(element, at, after)
        found = reported(self.structure, stations[0], self.forces(*stations))
        if self._flanges is not None:
            ends = self._flanges[np.searchsorted(self._chosen, stations[0])]
            found += apply(flange_weights(self.structure, *stations[:2]), ends)
        turn = to_tangent(self.structure, *stations[:2])
        return found if turn is None else apply(turn, found)

    @cached_property
    def _flanges(self) -> Floats | None:
        return self.solution.elements.in_flanges(self._chosen, self.sources)

    @cached_property
    def shell_forces(self) -> Floats:
        """(s, 8): `SHELL_FORCES` at the centre of each shell."""
        shells = self.solution.elements.shells
        if not len(shells.nodes):
            return np.empty((0, 8))
        rows = shells.centre_forces(np.arange(len(shells.nodes)))
        return _frozen((rows @ self.sources.ravel()).reshape(-1, 8))

    def motions(self, element: ArrayLike, at: ArrayLike) -> Floats:
        """(k, 6): the centroid's displacement and rotation, in global axes."""
        return np.asarray(self._interior.motions(*_stations(element, at)[:2])[0])

    def twist(self, element: ArrayLike, at: ArrayLike) -> Floats:
        """(k,): the rotation about local x, or about the tangent of a curved part."""
        return self._twisted(*_stations(element, at)[:2])[:, 3]

    def _twisted(self, element: Ints, at: Floats) -> Floats:
        """(k, 4): the centroid's displacement in local axes, and the twist."""
        local = self._interior.local_motions(element, at)[0]
        if self.structure.parts.swing is not None:
            tangent = apply(self.structure.axes[element], tangents(self.structure, element, at))
            local[:, 3] = (local[:, 3:] * tangent).sum(axis=1)
        return np.asarray(local[:, :4])

    def read(self, probe: Probe) -> Floats:
        """(k,): the probe's values."""
        total = np.zeros(len(probe.names))
        if probe.forces is not None:
            total += np.tensordot(probe.forces, self.forces(probe.element, probe.at, probe.after))
        if probe.motions is not None:
            total += np.tensordot(probe.motions, self.motions(probe.element, probe.at))
        if probe.displacements is not None:
            total += np.tensordot(probe.displacements, self.sources[probe.node])
        if probe.reactions is not None:
            own = probe.real_nodes(len(self.reactions))
            total += np.tensordot(probe.reactions[:, own], self.reactions[probe.node[own]])
        return total

    @cached_property
    def _segments(self) -> tuple[Ints, Floats]:
        return segments(self.structure, self.loads, self.solution.elements.bars, self._bars)

    def _samples(self, degree: int) -> list[tuple[Ints, Floats, bool]]:
        element, extent = self._segments
        return [(element, extent @ [1 - t, t], t < 1) for t in sample_points(degree).tolist()]

    @cached_property
    def _force_samples(self) -> Floats:
        samples = self._samples(force_degree(self.structure))
        return np.array([self.reported(*stations) for stations in samples])

    @cached_property
    def _motion_samples(self) -> Floats:
        """(6, s, 4): twist, ux, uy and uz."""
        axes = self.structure.axes[self._segments[0]]
        samples = np.array([self._twisted(element, at) for element, at, _ in self._samples(5)])
        moved = np.einsum("tsa,sab->tsb", samples[..., :3], axes, optimize=True)
        return np.concatenate([samples[..., 3:], moved], axis=2)

    def extremes(self, quantity: str) -> Extremes:
        """By element, the true extremes of a reported force, "twist", "ux", "uy" or "uz".

        Between the ends of loads, displacements are quintic at most.
        """
        if quantity not in QUANTITIES:
            raise ModelError(unknown("quantity", quantity, QUANTITIES))
        k = QUANTITIES.index(quantity)
        samples = self._force_samples[..., k] if k < 6 else self._motion_samples[..., k - 6]
        element, extent = self._segments
        return extremes(samples, np.searchsorted(self._chosen, element), extent)

    @cached_property
    def applied(self) -> Floats:
        """(6,): the resultant of the loads about the origin, with any second-order moment."""
        return np.asarray(self.weights @ self.solution.applied)

    def foundation(self, element: ArrayLike, at: ArrayLike) -> Floats:
        """(k, 6): the force and moment per length that foundations exert on bars, in local axes."""
        element, at, _ = _stations(element, at)
        if (beds := self.structure.foundations) is None:
            return np.zeros((len(at), 6))
        return np.asarray(0.0 - beds[element] * self._interior.local_motions(element, at)[0])

    @cached_property
    def foundation_reactions(self) -> Floats:
        """(m, 6): all that each bar's foundation exerts, in global axes, about the bar's start."""
        structure = self.structure
        total = np.zeros((len(structure.lengths), 6))
        if structure.foundations is not None:
            element, extent = self._segments
            bedded = np.flatnonzero(structure.foundations[element].any(axis=1))
            element, extent = element[bedded], extent[bedded]
            for root, weight in zip(*leggauss(4), strict=True):
                at = extent @ [(1 - root) / 2, (1 + root) / 2]
                local = self.foundation(element, at) * np.diff(extent) * weight / 2
                local[:, 3:] += np.cross(np.outer(at, [1, 0, 0]), local[:, :3])
                total += summed(element, local, len(total))
        return _frozen((total.reshape(-1, 2, 3) @ structure.axes).reshape(-1, 6))

    @cached_property
    def reacted(self) -> Floats:
        """(6,): the resultant of the reactions of supports and foundations, about the origin."""
        total = _resultant(self.structure.coordinates, self.reactions)
        if self.structure.foundations is not None:
            total += _resultant(self.structure.ends[:, 0], self.foundation_reactions)
        return total


def _frozen(array: Floats) -> Floats:
    """Later results are computed from cached arrays, so a caller must not change them."""
    array.flags.writeable = False
    return array


def _stations(
    element: ArrayLike, at: ArrayLike, after: ArrayLike = True
) -> tuple[Ints, Floats, Bools]:
    a, b, c = np.broadcast_arrays(np.atleast_1d(element), at, after)
    return np.asarray(a, dtype=np.intp), np.asarray(b, dtype=float), np.asarray(c, dtype=bool)


def _resultant(places: Floats, loads: Floats) -> Floats:
    moments = loads[:, 3:] + np.cross(places, loads[:, :3])
    return np.concatenate([loads[:, :3].sum(axis=0), moments.sum(axis=0)])
