"""Works out the true extremes of just those bars that could govern."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.results.bounds.screen import Screen
from grillage.results.envelope import Envelope
from grillage.results.state import QUANTITIES, State

Sense = Literal["high", "low", "either"]
Source = State | Envelope

# A bound and the value that it bounds are worked out in different ways.
_ROUND_OFF = 1e-6


class Wanted(NamedTuple):
    quantity: str
    elements: Ints
    """At least one."""
    sense: Sense = "either"

    def scores(self, low: Floats, high: Floats) -> Floats:
        """(elements, 2): how well their greatest and least values answer, from all bars'."""
        scores = np.column_stack([high[self.elements], -low[self.elements]])
        if self.sense != "either":
            scores[:, int(self.sense == "high")] = -np.inf
        return scores

    def reach(self, low: Floats, high: Floats) -> Floats:
        """(sources, elements): the better of its two `scores`, from arrays (sources, m)."""
        down, up = -low[:, self.elements], high[:, self.elements]
        if self.sense == "either":
            return np.maximum(down, up)
        return up if self.sense == "high" else down


class Search:
    """In some states, or in some envelopes, of one solution. They share the work."""

    def __init__(self, sources: Sequence[Source], screen: Screen) -> None:
        self._sources, self._screen = sources, screen
        self._all = np.arange(len(screen.structure.lengths))
        self._bounds: dict[tuple[str, bytes], Floats] = {}
        self._known: dict[str, Floats] = {}

    def extremes(self, source: Source, wanted: Sequence[Wanted]) -> dict[str, Floats]:
        """By quantity, `Extremes` as (4, m). A bar that cannot answer may have an empty range.

        First comes the bar with the best bound, and then those whose bounds could beat it.
        """
        bounds = {}
        for name in {own.quantity for own in wanted}:
            asked = np.zeros(len(self._all), dtype=bool)
            asked[np.concatenate([own.elements for own in wanted if own.quantity == name])] = True
            if (key := (name, asked.tobytes())) not in self._bounds:
                each = [self._screen.bounds(own, name, asked) for own in self._sources]
                self._bounds[key] = np.stack(each, axis=1)
            bounds[name] = self._bounds[key]
            if name not in self._known:
                empty = np.outer([np.inf, 0, -np.inf, 0], np.ones(len(self._all)))
                self._known[name] = np.stack([empty] * len(self._sources), axis=1)
        reaches = [own.reach(*bounds[own.quantity]) for own in wanted]
        self._work_out(wanted, reaches, [reach.max(axis=1) for reach in reaches])
        best = [own.reach(*self._known[own.quantity][::2]).max(axis=1) for own in wanted]
        self._work_out(wanted, reaches, [own - _ROUND_OFF * np.abs(own) for own in best])
        index = self._sources.index(source)
        return {name: known[:, index] for name, known in self._known.items()}

    def _work_out(
        self, wanted: Sequence[Wanted], reaches: list[Floats], least: list[Floats]
    ) -> None:
        """The bars whose reach (sources, bars) is at `least` so far in any source."""
        missing: dict[str, list[Ints]] = {}
        for own, reach, enough in zip(wanted, reaches, least, strict=True):
            bars = own.elements[(reach >= enough[:, None]).any(axis=0)]
            if len(bars := bars[np.isinf(self._known[own.quantity][0, 0, bars])]):
                missing.setdefault(own.quantity, []).append(bars)
        if not missing:
            return
        needed = {name: np.unique(np.concatenate(own)) for name, own in missing.items()}
        moving = any(isinstance(own, Envelope) and own.movers for own in self._sources)
        if moving or 2 * max(map(len, needed.values())) > len(self._all):
            self._find(self._sources, self._all, list(needed))
        elif isinstance(self._sources[0], State):
            # Unlike an envelope, a state gives all its forces, or motions, for the price of one.
            for group in (QUANTITIES[:6], QUANTITIES[6:]):
                if names := [name for name in group if name in needed]:
                    bars = np.unique(np.concatenate([needed[name] for name in names]))
                    self._find([own.within(bars) for own in self._sources], bars, names)
        else:
            for name, bars in needed.items():
                self._find([own.within(bars) for own in self._sources], bars, [name])

    def _find(self, sources: Sequence[Source], bars: Ints, quantities: list[str]) -> None:
        if envelopes := [own for own in sources if isinstance(own, Envelope)]:
            envelopes[0].prepare(quantities, envelopes[1:])
        for name in quantities:
            self._known[name][..., bars] = np.stack([own.extremes(name) for own in sources], axis=1)
