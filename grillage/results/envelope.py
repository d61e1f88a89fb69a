"""The least and greatest results over every arrangement of some cases and combinations."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.engine.analyses.solution import Solution
from grillage.errors import ModelError, unknown
from grillage.frame.loadset import Loading, LoadSet, PointRows, concatenate
from grillage.frame.structure import SECTION_FORCES
from grillage.results.arrangements import Arrangement, Extreme, Placement, Range
from grillage.results.envelope_curves import chosen_extremes, gathered, widest
from grillage.results.polynomials import Extremes, sample_points
from grillage.results.probe import Probe
from grillage.results.reported import force_degree, section_probe
from grillage.results.state import QUANTITIES, State, segments
from grillage.results.stations import Stations, motion_weights, quantity_stations, read_vectors

Reader = Callable[[Solution], Floats]
"""Values that are linear in the load: (k, c) for a solution's c vectors."""
Searched = dict[int, tuple[Floats, list[Placement | None]]]
"""What `Mover.worst` gives, by each mover's vector."""
Progress = Callable[[int, int], None]
"""Told how many of a mover's positions are done, and how many there are."""

# A piece that adds less than this share of what all pieces do is left off: it is round-off.
_IDLE = 1e-13
_BLOCK, _LEAST_BLOCK = 40_000, 512
_VALUES_AT_ONCE = 4_000_000
_SWEEPS_KEPT = 8


class Mover(Protocol):
    """A load that stands in any one of many positions, or is absent."""

    vector: int
    """The solved vector that shows it in one of them."""
    spacing: float
    """The most between two sections at which its extremes along members are read."""
    bounds: "SweptBounds"

    @property
    def corners(self) -> PointRows:
        """The places on members where its envelope can have a sharp peak."""

    def worst(self, probe: Probe, beside: Any) -> tuple[Floats, list[Placement | None]]:
        """(2 k, k): all the values where each is least, then where each is greatest."""


class SweptBounds:
    """Over a mover's positions, which are solved a batch at a time."""

    def __init__(self, solutions: Callable[[], Iterable[Solution]]) -> None:
        self._solutions = solutions
        self._kept: dict[Hashable, Floats] = {}

    def __call__(self, key: Hashable, reader: Reader) -> Floats:
        """(2, k): the least and greatest of each value. Kept under `key`."""
        if key not in self._kept:
            low, high = np.zeros(1), np.zeros(1)
            for values in map(reader, self._solutions()):
                low = np.minimum(low, values.min(axis=1))
                high = np.maximum(high, values.max(axis=1))
            self._kept = dict([*self._kept.items(), (key, np.array([low, high]))][-_SWEEPS_KEPT:])
        return self._kept[key]


@dataclass(frozen=True)
class Option:
    """A case or combination as factors on the solved vectors."""

    name: str
    fixed: Floats
    patterned: Floats
    """On the vectors that may each be present or absent."""
    movers: tuple[tuple[float, Mover], ...]

    @property
    def varies(self) -> bool:
        return bool(self.movers or self.patterned.any())

    @property
    def scale(self) -> float:
        """The largest factor on a piece, or 1 if it has none.

        Options whose `patterned` over this are equal can share the work on their pieces.
        """
        return float(np.abs(self.patterned).max(initial=0)) or 1.0

    def split(self, values: Floats) -> tuple[Floats, Floats]:
        """Values by vector (..., c), as what is always there and each piece (..., p)."""
        used = np.flatnonzero(self.patterned)
        return values @ self.fixed, values.take(used, axis=-1) * self.patterned[used]


def bounds_of(
    values: Floats, options: Sequence[Option], swept: Callable[[Mover], Floats]
) -> Floats:
    """(2, k): the least and the greatest of values (k, c). `swept` gives the same for a vehicle."""
    fixed, factors = np.array([(own.fixed, own.patterned) for own in options]).transpose(1, 2, 0)
    found = np.array([values @ fixed] * 2)
    if factors.any():
        up, down = factors.clip(0), factors.clip(None, 0)
        for part, weights in ((values.clip(None, 0), (up, down)), (values.clip(0), (down, up))):
            found += np.hsplit(part @ np.hstack(weights), 2)
    for both, option in zip(found.transpose(2, 0, 1), options, strict=True):
        for factor, mover in option.movers:
            both += np.sort(factor * swept(mover), axis=0)
    return np.array([found[0].min(axis=1), found[1].max(axis=1)])


class Envelope:
    """Works by superposition on the solved vectors, and never tries arrangements."""

    def __init__(self, solution: Solution, loading: Loading, options: Sequence[Option]) -> None:
        self.solution, self.loading, self.options = solution, loading, tuple(options)
        self.structure = solution.structure
        self.movers = {mover.vector: mover for o in options for _, mover in o.movers}
        self._extremes: dict[str, Extremes] = {}
        self._bars: Ints | None = None

    def within(self, bars: Ints) -> "Envelope":
        """One whose `extremes` are those of some bars alone, ascending. No vehicle may move."""
        found = Envelope(self.solution, self.loading, self.options)
        found._bars = bars
        return found

    @cached_property
    def middles(self) -> list[State]:
        """For each option, the state that has half of every piece."""
        return [State(self.solution, own.fixed + own.patterned / 2) for own in self.options]

    def ranges(
        self, probe: Probe, by_vector: Floats | None = None, beside: Any = None
    ) -> list[Range]:
        """One for each of a probe's values. `by_vector` (c, k) is added to its readings."""
        each = range(len(probe.names))
        ends = self.worst(probe, [(k, sign) for k in each for sign in (-1, 1)], by_vector, beside)
        pairs = zip(ends[::2], ends[1::2], strict=True)
        return [Range(low.value, high.value, low, high) for low, high in pairs]

    def worst(
        self,
        probe: Probe,
        wanted: Iterable[tuple[int, int]],
        by_vector: Floats | None = None,
        beside: Any = None,
    ) -> list[Extreme]:
        """For each wanted value of a probe, its least (-1) or greatest (1)."""
        values = read_vectors(self.solution, probe) + (0.0 if by_vector is None else by_vector)
        searched = {vector: mover.worst(probe, beside) for vector, mover in self.movers.items()}
        return [self._worst_of(probe.names, [values], searched, k, sign) for k, sign in wanted]

    def _worst_of(
        self, names: Sequence[str], sides: list[Floats], searched: Searched, k: int, sign: int
    ) -> Extreme:
        """Over the options, and over some sets (c, names) of values by vector."""
        tried = []
        for values, option in product(sides, self.options):
            gains = sign * option.patterned * values[:, k]
            present = gains > _IDLE * np.abs(gains).sum()
            together, vehicles = (option.fixed + option.patterned * present) @ values, []
            for factor, mover in option.movers:
                found, places = searched[mover.vector]
                row = k + len(names) * (sign * factor > 0)
                together += factor * found[row]
                vehicles.append(places[row])
            tried.append((together, option, present, vehicles))
        together, option, present, vehicles = max(tried, key=lambda own: sign * own[0][k])
        pieces = {
            case: tuple(labels[present[vectors]])
            for case, (vectors, labels) in self._pieces[option.name].items()
        }
        arrangement = Arrangement(option.name, pieces, tuple(filter(None, vehicles)))
        named = dict(zip(names, together.tolist(), strict=True))
        return Extreme(float(together[k]), named, arrangement)

    @cached_property
    def _pieces(self) -> dict[str, dict[str, tuple[Ints, NDArray[np.object_]]]]:
        """By option and by patterned case, the vectors of the pieces and their names."""
        labels, found = np.array(list(map(str, self.loading.piece)), dtype=object), {}
        for option in self.options:
            vectors: dict[str, list[int]] = {}
            for vector in np.flatnonzero(option.patterned).tolist():
                vectors.setdefault(self.loading.case[vector], []).append(vector)
            found[option.name] = {
                case: (np.array(own), labels[own]) for case, own in vectors.items()
            }
        return found

    def bounds(self, key: Hashable, reader: Reader) -> Floats:
        """(2, k): the least and greatest of each of a reader's values.

        `key` names the reader, so that vehicles are moved once for all the cases that hold them.
        """
        return bounds_of(reader(self.solution), self.options, lambda own: own.bounds(key, reader))

    def blocks(self, count: int, width: int = 1) -> list[slice]:
        """Of rows of `width` values, so few that they can be read for every vector at once.

        A vehicle would be moved anew for each block, so with one there is a single block.
        """
        size = count if self.movers else _VALUES_AT_ONCE // (width * self.solution.loads.vectors)
        size = max(size, 1)
        return [slice(start, start + size) for start in range(0, max(count, 1), size)]

    def along(self, element: Ints, at: Floats, after: Bools, quantities: Sequence[str]) -> Floats:
        """(2, k, q): the least and greatest of some `QUANTITIES` at k stations."""
        groups = _grouped(quantities)
        stations = [self._stations(element, at[:, None], after[:, None], names) for names in groups]

        def reader(solution: Solution) -> Floats:
            found = np.concatenate([each.read(solution)[:, :, 0] for each in stations], axis=2)
            return found.mT.reshape(-1, solution.loads.vectors)

        order = [name for names in groups for name in names]
        key = element.tobytes(), at.tobytes(), after.tobytes(), *order
        found = self.bounds(key, reader).reshape(2, len(element), -1)
        return found[..., [order.index(name) for name in quantities]]

    def section(self, quantity: str, element: int, at: float, sign: int) -> Extreme:
        """The least (-1) or greatest (1) of a quantity at a section, on its worse side."""
        names = SECTION_FORCES if quantity in SECTION_FORCES else (quantity,)
        elements, found = np.array([element]), []
        length = self.structure.lengths[element]
        inside = [side for side, there in ((True, at < length), (False, at > 0)) if there]
        for after in inside if len(names) > 1 else inside[:1]:
            if len(names) > 1:
                probe = section_probe(self.solution.elements, element, at, after)
            else:
                place = elements, np.array([at])
                weights = motion_weights(self.structure, *place, names).transpose(2, 0, 1)
                probe = Probe(names, *place, np.array([after]), motions=weights)
            found += self.worst(probe, [(names.index(quantity), sign)])
        return max(found, key=lambda extreme: sign * extreme.value)

    def sections(
        self, quantities: Sequence[str], element: Ints, at: Floats, signs: Sequence[int]
    ) -> list[Extreme]:
        """`section` at many, which are read together."""
        wanted = list(zip(quantities, element.tolist(), at.tolist(), signs, strict=True))
        if self.movers:
            return [self.section(*own) for own in wanted]
        found: dict[int, Extreme] = {}
        for names in (SECTION_FORCES, *((q,) for q in QUANTITIES[6:])):
            if not (own := [k for k, quantity in enumerate(quantities) if quantity in names]):
                continue
            before_end = at[own] < self.structure.lengths[element[own]]
            after = np.column_stack([before_end, at[own] <= 0])[:, : len(names)]
            places = np.broadcast_to(at[own, None], after.shape)
            read = self._stations(element[own], places, after, names).read(self.solution)
            for k, values, sides in zip(own, read, after.tolist(), strict=True):
                distinct = list(values.swapaxes(0, 1)[: len(set(sides))])
                found[k] = self._worst_of(names, distinct, {}, names.index(quantities[k]), signs[k])
        return [found[k] for k in range(len(wanted))]

    def extremes(self, quantity: str) -> Extremes:
        """By element, as `State.extremes`: exact, but at close sections with a moving vehicle."""
        self.prepare([quantity])
        return self._extremes[quantity]

    def prepare(self, quantities: Iterable[str], others: Iterable["Envelope"] = ()) -> None:
        """Finds the extremes of several quantities in one pass, for `others` of its result too."""
        wanted, exact = set(quantities), []
        for envelope in (self, *others):
            if _grouped([*wanted.difference(envelope._extremes)]):
                if envelope.movers:
                    # Moving a vehicle costs far more than reading everything on the way.
                    envelope._at_sections(QUANTITIES)
                else:
                    exact.append(envelope)
        for names in _grouped([q for each in exact for q in wanted.difference(each._extremes)]):
            self._exactly(names, exact)

    def _stations(self, element: Ints, at: Floats, after: Bools, names: Sequence[str]) -> Stations:
        return quantity_stations(self.solution.elements.bars, element, at, after, names)

    @cached_property
    def _segments(self) -> tuple[Ints, Floats]:
        loads, bars = self.solution.loads, self.solution.elements.bars
        return segments(self.structure, loads, bars, self._bars)

    def _exactly(self, names: Sequence[str], envelopes: list["Envelope"]) -> None:
        """Between the ends of loads, displacements are quintic at most."""
        t = sample_points(force_degree(self.structure) if names[0] in SECTION_FORCES else 5)
        elements, extents = self._segments
        owners = np.cumsum(np.diff(elements, prepend=elements[:1]) > 0)
        size = max(_BLOCK // max(self.solution.loads.vectors, 1), _LEAST_BLOCK)
        cuts = np.unique(np.r_[np.searchsorted(elements, elements[::size]), len(elements)])
        found = np.empty((len(envelopes), len(names), 4, owners.max(initial=-1) + 1))
        for block in map(slice, cuts[:-1], cuts[1:]):
            element, extent = elements[block], extents[block]
            at = extent @ np.array([1 - t, t])
            stations = self._stations(element, at, np.broadcast_to(t < 1, at.shape), names)
            samples = stations.read(self.solution).transpose(3, 2, 0, 1).copy()
            owner = owners[block]
            own, places = slice(owner[0], owner[-1] + 1), (owner - owner[0], extent)
            for (e, envelope), (q, values) in product(enumerate(envelopes), enumerate(samples)):
                splits = (option.split(values) for option in envelope.options)
                each = [chosen_extremes(fixed, pieces, *places) for fixed, pieces in splits]
                found[e, q, :, own] = widest(each)
        for envelope, tables in zip(envelopes, found, strict=True):
            envelope._extremes |= {q: Extremes(*t) for q, t in zip(names, tables, strict=True)}

    def _at_sections(self, names: Sequence[str]) -> None:
        corners = (LoadSet(0, points=mover.corners) for mover in self.movers.values())
        loads = concatenate([self.solution.loads, *corners])
        element, extent = segments(self.structure, loads, self.solution.elements.bars)
        spacing = min(mover.spacing for mover in self.movers.values())
        parts = np.ceil(np.diff(extent)[:, 0] / spacing).astype(np.intp)
        segment, index = ranges(np.zeros_like(parts), parts + 1)
        share = index / parts[segment]
        at = extent[segment, 0] * (1 - share) + extent[segment, 1] * share
        element = element[segment]
        found = self.along(element, at, share < 1, names).transpose(2, 0, 1)
        for name, (low, high) in zip(names, found, strict=True):
            self._extremes[name] = gathered(Extremes(low, at, high, at), element)


def _grouped(quantities: Sequence[str]) -> list[list[str]]:
    """The forces among them, and the motions."""
    for name in quantities:
        if name not in QUANTITIES:
            raise ModelError(unknown("quantity", name, QUANTITIES))
    groups = ([n for n in names if n in quantities] for names in (QUANTITIES[:6], QUANTITIES[6:]))
    return [names for names in groups if names]
