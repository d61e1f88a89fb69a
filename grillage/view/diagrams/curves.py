"""The values that a diagram draws along a rib, beam, column or member."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints, ranges
from grillage.frame.structure import Structure
from grillage.results.envelope import Envelope
from grillage.results.state import segments
from grillage.solving import Solved

QUANTITIES = ("My", "Vz", "T", "twist", "N", "Mz", "Vy")
_STEPS = 120
_NUDGE = 1e-6
_GAP = 1e-3
"""As a share of the model's size. An arc's chords are a little shorter than the arc."""


class Subject(NamedTuple):
    """What a diagram runs along. A column runs through all its storeys, and has level 0."""

    kind: str
    name: str
    level: int
    elements: Ints

    def starts(self, structure: Structure) -> Floats:
        """By element of the structure: where its flexible length starts in the diagram."""
        return structure.ends[:, 0, 2] if self.kind == "column" else structure.parts.position


class Points(NamedTuple):
    """In order. Where a value jumps, each side's place lies a hair towards its own side."""

    at: Floats
    values: Floats


@dataclass(frozen=True)
class Curves:
    """By quantity. NaN parts the stretches of a member that has gaps."""

    subject: Subject
    at: Floats
    bounds: dict[str, Floats]
    """(2, k): the least and the greatest."""
    searched: dict[str, tuple[Points, Points]]
    """The least and the greatest again, with each element's true extreme among them."""
    joins: Floats
    """The places at which a value may jump."""
    solid: Floats = field(default_factory=lambda: np.empty((0, 2)))
    """The stretches in which a rib is a strip of solid slab."""


def subjects(result: Solved) -> list[Subject]:
    parts, found = result.structure.parts, dict[tuple[str, str, int], list[int]]()
    for part, (kind, name) in enumerate(zip(parts.kinds, parts.names, strict=True)):
        if kind in ("member", "rib", "beam", "column"):
            key = kind, name, 0 if kind == "column" else int(parts.levels[part])
            found.setdefault(key, []).extend(range(parts.first[part], parts.first[part + 1]))
    return [Subject(*key, np.array(elements)) for key, elements in found.items()]


def curves(envelope: Envelope, wanted: Sequence[Subject]) -> list[Curves]:
    """All in one pass, since a vehicle is moved anew for each."""
    structure = envelope.structure
    owner = np.full(len(structure.lengths), -1)
    for index, subject in enumerate(wanted):
        owner[subject.elements] = index
    element, extent = segments(structure, envelope.solution.loads, envelope.solution.elements.bars)
    element, extent = element[owner[element] >= 0], extent[owner[element] >= 0]
    lengths = np.diff(extent)[:, 0]
    whole = np.bincount(owner[element], lengths)[owner[element]]
    steps = np.ceil(_STEPS * lengths / whole).astype(np.intp)
    segment, step = ranges(np.zeros_like(steps), steps + 1)
    share, element = step / steps[segment], element[segment]
    at = extent[segment, 0] * (1 - share) + extent[segment, 1] * share
    values = envelope.along(element, at, share < 1, QUANTITIES)
    extremes_of = extremes_within(envelope, np.flatnonzero(owner >= 0), QUANTITIES)
    nudges = _NUDGE * (extent[segment].mean(axis=1) - at)
    found = []
    for index, subject in enumerate(wanted):
        own, starts, each = owner[element] == index, subject.starts(structure), subject.elements
        places, middles = starts[element[own]] + at[own], structure.extents[each].mean(axis=1)
        searched = {}
        for k, name in enumerate(QUANTITIES):
            low, low_at, high, high_at = extremes_of[name][:, each]
            least, greatest = (
                in_order(
                    np.r_[places + nudges[own], starts[each] + where + _NUDGE * (middles - where)],
                    np.r_[values[row, own, k], extremes],
                )
                for row, (extremes, where) in enumerate(((low, low_at), (high, high_at)))
            )
            searched[name] = least, greatest
        order = np.argsort(places + nudges[own], kind="stable")
        places, ends = places[order], share[own][order] == 1
        gaps = np.flatnonzero((np.diff(places) > _GAP * structure.size) & ends[:-1]) + 1
        bounds = np.insert(values[:, own][:, order], gaps, np.nan, axis=1)
        by_name = dict(zip(QUANTITIES, bounds.transpose(2, 0, 1), strict=True))
        joins = np.r_[places[ends], places[np.r_[0, gaps]]]
        found.append(Curves(subject, np.insert(places, gaps, np.nan), by_name, searched, joins))
    return found


def extremes_within(envelope: Envelope, bars: Ints, quantities: Sequence[str]) -> dict[str, Floats]:
    """`Envelope.extremes` as (4, m), but sure to be worked out only for some bars, ascending."""
    count = len(envelope.structure.lengths)
    own, bars = (envelope, np.arange(count)) if envelope.movers else (envelope.within(bars), bars)
    own.prepare(quantities)
    found = np.zeros((len(quantities), 4, count))
    found[..., bars] = [own.extremes(name) for name in quantities]
    return dict(zip(quantities, found, strict=True))


def in_order(at: Floats, values: Floats) -> Points:
    order = np.argsort(at, kind="stable")
    return Points(at[order], values[order])
