"""The uniform pressure that stands for wheel loads in the design of one-way ribs.

As in section 5.2 of the 1973 report that docs/theory/folded-plate.md cites: the pressure on a strip
as wide as the rib spacing that gives a lone prismatic beam, on knife edges at the supports' centre
lines and loaded span by span, the same peak force as the worst rib has.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError
from grillage.floor.mesh.faces import support_places
from grillage.floor.mesh.frame import MeshedLevel
from grillage.results.envelope import Envelope
from grillage.results.envelope_curves import chosen_extremes
from grillage.results.polynomials import sample_points


class EquivalentLoad(NamedTuple):
    """Pressures. `moment` is the larger of `sagging`, and `hogging` at inner supports."""

    moment: float
    shear: float
    sagging: float
    hogging: float


def equivalent_load(meshed: MeshedLevel, envelope: Envelope) -> EquivalentLoad:
    """The largest over all spans of all one-way ribs of a level."""
    ribs = list(_ribs(meshed))
    if not ribs:
        raise ModelError(
            f"level {meshed.number} has no one-way ribs between supports, and an equivalent "
            "uniform load is defined only for those; ask for the forces themselves."
        )
    envelope.prepare(("My", "Vz"))
    moment, force = envelope.extremes("My"), envelope.extremes("Vz")
    sagging = hogging = shear = 0.0
    ends, over_supports = [], []
    for run, supports, spacing in ribs:
        span = np.searchsorted(supports, meshed.deck.bars.flexible[run].mean(axis=1)) - 1
        spans = [meshed.first_bar + run[span == k] for k in range(len(supports) - 1)]
        lone = _lone_beam(tuple(np.diff(supports).tolist()))
        sags, hogs, shears = (forces * spacing for forces in lone)
        for own, sag, (start, end) in zip(spans, sags, shears, strict=True):
            sagging = max(sagging, moment.high[own].max() / sag)
            shear = max(shear, force.high[own].max() / start, force.low[own].min() / end)
        ends += [(left[-1], right[0]) for left, right in pairwise(spans)]
        over_supports += hogs[1:-1].tolist()
    if ends:
        element, after = np.ravel(ends), np.resize([False, True], 2 * len(ends))
        at = envelope.structure.extents[element, 1 - after]
        low = envelope.along(element, at, after, ("My",))[0].reshape(-1, 2).min(axis=1)
        hogging = max(hogging, (low / over_supports).max())
    return EquivalentLoad(*map(float, (max(sagging, hogging), shear, sagging, hogging)))


def _ribs(meshed: MeshedLevel) -> Iterator[tuple[Ints, Floats, float]]:
    """Each unbroken rib's bars, the coordinates of its supports, and its spacing."""
    deck, pieces = meshed.deck, meshed.deck.pieces
    spacing = pieces.of("spacing") * pieces.of("is_one_way")
    ribs, (centres, _) = np.flatnonzero(spacing), support_places(deck)
    start, end = deck.asked[ribs].T
    breaks = (np.diff(pieces.line[ribs]) != 0) | (start[1:] > end[:-1] + deck.slack)
    for run in np.split(ribs, np.flatnonzero(breaks) + 1):
        supports, bars = np.sort(centres[run][~np.isnan(centres[run])]), deck.bar_of[run]
        bars = bars[bars >= 0]
        # Supports with no bar between them are one.
        middles = deck.bars.flexible[bars].mean(axis=1)
        supports = supports[np.unique(np.searchsorted(middles, supports), return_index=True)[1]]
        if len(supports) > 1:
            yield bars, supports, float(spacing[run].min())


@lru_cache(maxsize=64)
def _lone_beam(lengths: tuple[float, ...]) -> tuple[Floats, Floats, Floats]:
    """Under a unit load on the worst spans, by the three-moment equation.

    Each span's sagging, each support's hogging, and the shear (spans, 2) at each span's ends.
    """
    a, count = np.array(lengths), len(lengths)
    matrix, loads = np.eye(count + 1), np.zeros((count + 1, count))
    for k, (left, right) in enumerate(pairwise(lengths), start=1):
        matrix[k, k - 1 : k + 2] = left, 2 * (left + right), right
        loads[k, k - 1 : k + 1] = -(left**3) / 4, -(right**3) / 4
    moments = np.linalg.solve(matrix, loads)
    t = sample_points(2)[:, None, None]
    curves = moments[:-1] * (1 - t) + moments[1:] * t + np.diag(a**2) * t * (1 - t) / 2
    whole = np.column_stack([np.zeros(count), a])
    sagging = chosen_extremes(np.zeros((3, count)), curves, np.arange(count), whole).high
    slope = np.diff(moments, axis=0) / a[:, None]
    start, end = (slope + np.diag(a) / 2).clip(0), (slope - np.diag(a) / 2).clip(None, 0)
    return sagging, moments.clip(None, 0).sum(axis=1), np.column_stack([start.sum(1), end.sum(1)])
