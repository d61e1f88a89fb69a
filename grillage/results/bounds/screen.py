"""Quick bounds on the extremes in each bar of a floor, so that few need be worked out exactly.

A quantity along a bar is the sum of two polynomials: one from the motions of its nodes, and one
from its own loads with the nodes fixed. Each lies within its Bernstein coefficients.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import Sparse, narrowed
from grillage.frame.loadset import ON_BARS, LoadSet
from grillage.frame.structure import SECTION_FORCES, Substructure
from grillage.results.bounds.copies import CopiedReadings, read_alike
from grillage.results.envelope import Envelope
from grillage.results.polynomials import sample_points, to_bernstein
from grillage.results.state import State, segments
from grillage.results.stations import Stations, quantity_stations

# With fewer bars times load vectors than this, it is as quick to work them all out.
_WORTH_SCREENING = 10_000


class _Key(NamedTuple):
    """A quantity in some bars of the first of a family."""

    first: Substructure
    quantity: str
    places: bytes

    @property
    def bars(self) -> Ints:
        return self.first.bars.start + np.frombuffer(self.places, np.intp)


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
        self._moved: dict[_Key, tuple[Ints, CopiedReadings]] = {}
        self._loads: dict[Substructure, tuple[Ints, Substructure, LoadSet]] = {}
        self._distinct: dict[tuple[Substructure, bytes], tuple[Substructure, LoadSet]] = {}
        self._held: dict[tuple[Substructure, _Key], tuple[Ints, Sparse]] = {}

    def bounds(self, source: State | Envelope, quantity: str, wanted: Bools) -> Floats:
        """(2, m): no value in a bar is under the first or over the second.

        They may be infinite, above all in bars that are not `wanted`.
        """
        found = np.outer([-np.inf, np.inf], np.ones(len(wanted)))
        if isinstance(source, State):
            sizes = np.abs(source.weights)
        elif source.movers:
            return found
        else:
            sizes = np.max([np.abs(own.fixed) + np.abs(own.patterned) for own in source.options], 0)
        wanted = wanted & self._plain
        for family in self._families:
            own = np.flatnonzero(
                np.any([wanted[member.bars.start : member.bars.stop] for member in family], axis=0)
            )
            if not len(own):
                continue
            key = _Key(family[0], quantity, own.tobytes())
            first, readings = self._by_motion(key, family)
            low, high = readings.bounds(source)
            low, high = np.minimum.reduceat(low, first, 1), np.maximum.reduceat(high, first, 1)
            for k, member in enumerate(family):
                vectors, starts, held = self._by_loads(key, member)
                more = np.maximum.reduceat(held @ sizes[vectors], starts)
                found[:, own + member.bars.start] = low[k] - more, high[k] + more
        return found

    def _sampled(self, key: _Key, loads: LoadSet, degree: int) -> Stations:
        element, extent = segments(self.structure, loads, chosen=key.bars)
        t = sample_points(degree)
        at = extent @ np.array([1 - t, t])
        after = np.broadcast_to(t < 1, at.shape)
        return quantity_stations(self.solution.elements.bars, element, at, after, [key.quantity])

    def _by_motion(self, key: _Key, family: list[Substructure]) -> tuple[Ints, CopiedReadings]:
        """Where each bar's coefficients start, and those. Only a displacement is not linear."""
        if key not in self._moved:
            degree = 3 if key.quantity.startswith("u") else 1
            stations = self._sampled(key, LoadSet(0), degree)
            rows = stations.rows(self.solution.elements)
            if degree > 1:
                rows = kron(eye_array(len(stations.at)), to_bernstein(degree), "csr") @ rows
            freedoms, own = narrowed(csr_array(rows))
            readings = CopiedReadings(family, freedoms, own.dot, exact=False)
            self._moved[key] = (degree + 1) * np.searchsorted(stations.element, key.bars), readings
        return self._moved[key]

    def _by_loads(self, key: _Key, member: Substructure) -> tuple[Ints, Ints, Sparse]:
        """The v vectors that load a copy; where each bar's segments start; and (segments, v) the
        most that each does there. Copies with the same loads share the last two."""
        if member not in self._loads:
            vectors, loads = _moved_to(key.first, member, self.solution.loads)
            rows = b"".join(a.tobytes() for n in ON_BARS for a in vars(getattr(loads, n)).values())
            self._loads[member] = (
                vectors,
                *self._distinct.setdefault((key.first, rows), (member, loads)),
            )
        vectors, first_so_loaded, loads = self._loads[member]
        if (first_so_loaded, key) not in self._held:
            degree = 3 if key.quantity in SECTION_FORCES else 5
            stations = self._sampled(key, loads, degree)
            segment, vector, values = stations.held(loads)
            sizes = np.abs(values @ to_bernstein(degree).T).max(axis=1)
            held = csr_array((sizes, (segment, vector)), shape=(len(stations.at), len(vectors)))
            self._held[first_so_loaded, key] = np.searchsorted(stations.element, key.bars), held
        return vectors, *self._held[first_so_loaded, key]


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
