"""Quick bounds on the extremes in each bar of a floor, so that few need be worked out exactly.

A quantity along a bar is the sum of two polynomials: one from the motions of its nodes, and one
from its own loads with the nodes fixed. Each lies within its Bernstein coefficients.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import Sparse, narrowed
from grillage.frame.loadset import ON_BARS, LoadSet
from grillage.frame.structure import SECTION_FORCES, Substructure
from grillage.results.copies import CopiedReadings, read_alike
from grillage.results.envelope import Envelope
from grillage.results.polynomials import sample_points, to_bernstein
from grillage.results.state import State, segments
from grillage.results.stations import Stations, quantity_stations

# With fewer bars times load vectors than this, it is as quick to work them all out.
_WORTH_SCREENING = 10_000


class Screen:
    """For the states and the envelopes of one solution, which share most of the work."""

    def __init__(self, solution: Solution) -> None:
        self.solution, self.structure = solution, solution.structure
        count, swing = len(self.structure.lengths), self.structure.parts.swing
        self._plain = solution.elements.bars.varied < 0
        if swing is not None:
            self._plain &= ~swing.any(axis=1)
        is_small = count * solution.loads.vectors < _WORTH_SCREENING
        self._families = [] if is_small else read_alike(solution.elements)
        self._moved: dict[tuple[Substructure, str], tuple[Ints, CopiedReadings]] = {}
        self._loads: dict[Substructure, tuple[Ints, int]] = {}
        self._distinct: dict[tuple[Substructure, bytes], int] = {}
        self._held: list[tuple[LoadSet, dict[str, tuple[Ints, Sparse]]]] = []

    def bounds(self, source: State | Envelope, quantity: str) -> Floats:
        """(2, m): no value in a bar is under the first or over the second. Some are infinite."""
        found = np.outer([-np.inf, np.inf], np.ones(len(self._plain)))
        if isinstance(source, Envelope) and source.movers:
            return found
        if isinstance(source, State):
            sizes = np.abs(source.weights)
        else:
            sizes = np.max([np.abs(own.fixed) + np.abs(own.patterned) for own in source.options], 0)
        for family in self._families:
            if not len(bars := self._bars_of(family[0])):
                continue
            first, readings = self._by_motion(family, quantity)
            low, high = readings.bounds(source)
            low, high = np.minimum.reduceat(low, first, 1), np.maximum.reduceat(high, first, 1)
            for k, member in enumerate(family):
                vectors, starts, held = self._by_loads(family[0], member, quantity)
                more = np.maximum.reduceat(held @ sizes[vectors], starts)
                own = bars + member.bars.start - family[0].bars.start
                found[:, own] = low[k] - more, high[k] + more
        return found

    def _bars_of(self, member: Substructure) -> Ints:
        return member.bars.start + np.flatnonzero(self._plain[member.bars.start : member.bars.stop])

    def _sampled(self, bars: Ints, loads: LoadSet, quantity: str, degree: int) -> Stations:
        element, extent = segments(self.structure, loads, chosen=bars)
        t = sample_points(degree)
        at = extent @ np.array([1 - t, t])
        after = np.broadcast_to(t < 1, at.shape)
        return quantity_stations(self.solution.elements.bars, element, at, after, [quantity])

    def _by_motion(self, family: list[Substructure], quantity: str) -> tuple[Ints, CopiedReadings]:
        """The coefficients, and where each bar's start. Only a displacement is not linear."""
        if (key := (family[0], quantity)) not in self._moved:
            degree, bars = 3 if quantity.startswith("u") else 1, self._bars_of(family[0])
            stations = self._sampled(bars, LoadSet(0), quantity, degree)
            rows = stations.rows(self.solution.elements)
            if degree > 1:
                rows = kron(eye_array(len(stations.at)), to_bernstein(degree), "csr") @ rows
            freedoms, own = narrowed(csr_array(rows))
            readings = CopiedReadings(family, freedoms, own.dot, exact=False)
            self._moved[key] = (degree + 1) * np.searchsorted(stations.element, bars), readings
        return self._moved[key]

    def _by_loads(
        self, first: Substructure, member: Substructure, quantity: str
    ) -> tuple[Ints, Ints, Sparse]:
        """The v vectors that load a copy; where each bar's segments start; and (segments, v) the
        most that each does there. Copies with the same loads share the last two."""
        if member not in self._loads:
            vectors, loads = _moved_to(first, member, self.solution.loads)
            key = b"".join(a.tobytes() for n in ON_BARS for a in vars(getattr(loads, n)).values())
            if (first, key) not in self._distinct:
                self._distinct[first, key] = len(self._held)
                self._held.append((loads, {}))
            self._loads[member] = vectors, self._distinct[first, key]
        vectors, index = self._loads[member]
        loads, known = self._held[index]
        if quantity not in known:
            degree, bars = 3 if quantity in SECTION_FORCES else 5, self._bars_of(first)
            stations = self._sampled(bars, loads, quantity, degree)
            segment, vector, values = stations.held(loads)
            sizes = np.abs(values @ to_bernstein(degree).T).max(axis=1)
            held = csr_array((sizes, (segment, vector)), shape=(len(stations.at), len(vectors)))
            known[quantity] = np.searchsorted(stations.element, bars), held
        return vectors, *known[quantity]


def _moved_to(first: Substructure, member: Substructure, loads: LoadSet) -> tuple[Ints, LoadSet]:
    """The vectors that load a copy's bars; and those loads alone, on the bars of the first."""
    own, shift = loads.on_bars(np.array(member.bars)), first.bars.start - member.bars.start
    tables = {name: getattr(own, name) for name in ON_BARS}
    vectors = np.unique(np.concatenate([rows.vector for rows in tables.values()]))
    moved = {
        name: replace(
            rows, vector=np.searchsorted(vectors, rows.vector), element=rows.element + shift
        )
        for name, rows in tables.items()
    }
    return vectors, LoadSet(len(vectors), **moved)
