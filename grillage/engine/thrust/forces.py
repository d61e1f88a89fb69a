"""The axial forces in one load state, and how they change as the structure moves further."""

from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss

from grillage.arrays import Floats, Ints, ranges
from grillage.engine.analyses.balance import as_forces
from grillage.engine.analyses.nodal import nodal_loads
from grillage.engine.analyses.solution import Solution
from grillage.engine.assembly import all_terms, resistance
from grillage.engine.elements.bar.beam import SECTION_SIGNS, Beams
from grillage.engine.elements.bar.slopes import Pieces
from grillage.engine.linalg.algebra import Sparse
from grillage.engine.thrust.arms import Links, of_elements, turning_stiffness
from grillage.engine.thrust.geometry import Geometry
from grillage.engine.thrust.stiffness import Bowing, Thrust

# A force under this share of the largest load or reaction is round-off.
_NOISE = 1e-9
# A piece spans at most this many radians of a buckle.
_REACH = 0.6
_MOST_PIECES, _FEWEST_ALLOWED, _MOST_NUMBERS = 128, 8, 30_000_000
_ROOTS, _WEIGHTS = leggauss(3)


class AxialForces:
    """Of the first vector of a first-order solution."""

    def __init__(self, geometry: Geometry, first: Solution) -> None:
        self.geometry, self.first, self.structure = geometry, first, geometry.structure
        self._bars = own = geometry.scope.bars
        self._loads = nodal_loads(self.structure, first.loads, first.on_elements)[0]
        sizes = np.abs([self._loads, first.reactions[0]]) * as_forces(geometry.elements)
        self._noise = _NOISE * sizes.max()
        self._interior, self._links = first.interior(own), Links(geometry)
        at = (self.structure.lengths[own, None] * [0.0, 1.0]).ravel()
        ends = self._interior.forces(own.repeat(2), at, at > 0)[0] * SECTION_SIGNS
        self._pulls = self._clean(ends[:, :3].reshape(-1, 2, 3) * [[1], [-1]])
        """(e, 2, 3): of each bar on its two arms, in its own axes."""
        self._sources = first.sources[0].ravel()
        extents = geometry.elements.shells.extents[geometry.scope.shells, None]
        membrane = (geometry.membrane_forces @ self._sources).reshape(-1, 3)
        self.membrane: Floats = self._clean(membrane * extents) / extents

    def _clean(self, forces: Floats) -> Floats:
        return np.asarray(forces * (np.abs(forces) > self._noise))

    def _sampled(self, element: Ints, count: int) -> tuple[Ints, Floats, Floats, Floats]:
        """At Gauss points between the ends of pieces and of loads: bar, place, length and N."""
        loads, lengths = self._interior.loads, self.structure.lengths
        owner, edge = ranges(0 * element, np.full(len(element), count + 1))
        points, spans = loads.points, loads.spans
        loaded = np.r_[points.element, spans.element.repeat(2)]
        along = np.r_[points.values[:, 0] != 0, spans.values[..., 0].any(axis=1).repeat(2)]
        along &= np.isin(loaded, element)
        at = np.r_[
            edge * lengths[element[owner]] / count, np.r_[points.at, spans.extent.ravel()][along]
        ]
        owner = np.r_[owner, np.searchsorted(element, loaded[along])]
        order = np.lexsort((at, owner))
        owner, at = owner[order], at[order]
        real = np.flatnonzero((np.diff(owner) == 0) & (np.diff(at) > 0))
        half = np.diff(at)[real, None] / 2
        bar, places = owner[real].repeat(3), (at[real, None] + half * (1 + _ROOTS)).ravel()
        forces = self._pulls[np.searchsorted(self._bars, element), 0, 0][bar]
        varies = np.isin(element, loaded[along]) | (self._bedded[element] > 0)
        own = np.flatnonzero(varies[bar])
        forces[own] = self._interior.forces(element[bar[own]], places[own], own >= 0)[0, :, 0]
        forces *= (forces > 0) | ~self.geometry.pulls_only(element)[bar]
        return bar, places, (half * _WEIGHTS).ravel(), self._clean(forces)

    @cached_property
    def _bedded(self) -> Ints:
        """(m,): how many cells a bar on a foundation has; none for any other."""
        bars, beds = self.geometry.elements.bars, self.structure.foundations
        if beds is None or bars.varying is None:
            return np.zeros(len(bars.type), dtype=np.intp)
        return np.asarray(np.diff(bars.varying.grid.first)[bars.varied] * beds.any(axis=1))

    @cached_property
    def radians(self) -> Floats:
        """(2, e): kL of each bar, where k² = N / EI, under its greatest compression and tension."""
        own, structure = self._bars, self.structure
        bar, _, _, forces = self._sampled(own, 1)
        forces = np.r_[forces, (self._pulls[..., 0] * [1, -1]).ravel()]
        bar, most = np.r_[bar, np.arange(len(own)).repeat(2)], np.zeros((2, len(own)))
        np.maximum.at(most[0], bar, -forces)
        np.maximum.at(most[1], bar, forces)
        most[0, self.geometry.pulls_only(own)] = 0.0
        lengths, across = structure.lengths[own], self.geometry.across(own)
        softest = np.zeros(len(own))
        for at in (0 * lengths, lengths):
            beams = Beams.of(structure.sections_at(own, at))
            in_planes = beams.direct[:, [5, 4]] * np.einsum("eaa->ea", across)
            softest = np.maximum(softest, in_planes.max(axis=1) + np.abs(beams.skew))
        return np.asarray(np.sqrt(most * softest) * lengths)

    def pieces(self, factor: float) -> Ints:
        """(e,): enough for each bar under this multiple of the loads, as far as memory allows."""
        radians, own = self.radians.max(axis=0) * factor**0.5, self._bars
        # The first term keeps what the pieces miss of the bar's own curve under about 1e-4.
        needed = np.maximum(4 * radians**0.6, radians / _REACH)
        # A concentrated load puts a kink in the slope.
        needed *= 1 + np.isin(own, self.first.loads.points.element)
        varies = (self.geometry.elements.bars.varied[own] >= 0) & (radians > 0.01)
        needed = np.maximum(needed, varies * np.maximum(8, 3 * self._bedded[own]))
        counts, most = 2 ** np.ceil(np.log2(needed.clip(1))), _MOST_PIECES
        while most > _FEWEST_ALLOWED and ((4 * counts.clip(1, most)) ** 2).sum() > _MOST_NUMBERS:
            most //= 2
        return np.asarray(counts.clip(1, most), dtype=np.intp)

    def thrust(self, counts: Ints) -> Thrust:
        """With each bar in so many pieces."""
        geometry, bowing = self.geometry, []
        for count in np.unique(counts).tolist():
            pieces = Pieces(geometry.elements.bars, self._bars[counts == count], count)
            bar, at, lengths, forces = self._sampled(pieces.element, count)
            axial = pieces.integrated(bar, at, lengths * forces)
            across = geometry.across(pieces.element)
            ties = geometry.pulls_only(pieces.element)
            bowing.append(Bowing(pieces, *geometry.tables.of(pieces), axial, across, ties))
        left = np.zeros(self._loads.shape)
        if self._links:
            motion = self.first.displacements[0].reshape(-1, 1)
            sprung = geometry.elements.supports.reactions(0 * motion, motion).reshape(-1, 6)
            left = self._loads + self.first.reactions[0] - sprung - self._resisted(motion)
        turning = self._turning(self._pulls, self._sources, self._clean(left[:, :3]))
        return Thrust(geometry, tuple(bowing), self.membrane, turning)

    def moved(self, thrust: Thrust, motion: Floats) -> Thrust:
        """The first-order `thrust`, after a further motion (6n,)."""
        bars, own = self.geometry.elements.bars, self._bars
        forces = bars.equilibrium @ (bars.basic_stiffness @ (bars.compatibility @ motion))
        pulls = -forces.reshape(-1, 2, 6)[:, :, :3]
        sources = np.pad(motion, (0, len(self._sources) - len(motion)))
        left = -self._resisted(motion[:, None])[:, :3] if self._links else np.empty(0)
        return Thrust(
            self.geometry,
            tuple(each.pulled(pulls[each.pieces.element, 0, 0]) for each in thrust.bowing),
            thrust.membrane + (self.geometry.membrane_forces @ sources).reshape(-1, 3),
            thrust.turning + self._turning(pulls[own], sources, left),
        )

    def _resisted(self, motion: Floats) -> Floats:
        elements = self.geometry.elements
        total = resistance(all_terms(elements), motion) + elements.supports.stiffness @ motion
        return np.asarray(total.reshape(-1, 6))

    @cached_property
    def _offset_shells(self) -> tuple[Ints, Sparse | None]:
        own, shells = self.geometry.scope.shells, self.geometry.elements.shells
        own = own[shells.table.arms[own].any(axis=(1, 2))]
        return own, shells.corner_forces(own) if len(own) else None

    def _turning(self, pulls: Floats, sources: Floats, left: Floats) -> Floats:
        structure, count = self.structure, len(self.structure.coordinates)
        products = self._links.under(left) if self._links else np.zeros((count, 3, 3))
        if len(armed := np.flatnonzero(structure.arms[self._bars].any(axis=(1, 2)))):
            own = self._bars[armed]
            arms = structure.connectivity[own], structure.arms[own], structure.axes[own]
            products += of_elements(count, *arms, pulls[armed])
        own, corner_forces = self._offset_shells
        if corner_forces is not None:
            table, axes = structure.shells, structure.facets.axes[own]
            pulls = self._clean(-(corner_forces @ sources).reshape(-1, 4, 6)[..., :3] @ axes.mT)
            products += of_elements(count, table.nodes[own], table.arms[own], axes, pulls)
        return turning_stiffness(products)
