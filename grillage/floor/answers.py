"""Questions to a floor whose answers hold for many loads: envelopes and influence surfaces."""

from abc import abstractmethod
from dataclasses import replace
from typing import Generic, NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.floor.locator import Coordinate, FloorLocator, Side
from grillage.floor.patches import Patches
from grillage.floor.questions import FloorQuestions
from grillage.floor.vehicle_search import Beside
from grillage.frame.loadset import LoadSet
from grillage.results.arrangements import AnswerT, ForcesOf, ReactionOf
from grillage.results.probe import Probe


class SlabMomentsOf(NamedTuple, Generic[AnswerT]):
    mx: AnswerT
    my: AnswerT
    mxy: AnswerT


def locator_under(
    locator: FloorLocator, drawn: tuple[Patches, ...], loads: LoadSet
) -> FloorLocator:
    """The same floor under other loads, which a cut has to know of."""
    loading = replace(locator.loads.loading, loads=loads)
    return FloorLocator(locator.frame, replace(locator.loads, loading=loading, drawn=drawn))


class FloorAnswers(
    FloorQuestions[ForcesOf[AnswerT], AnswerT, SlabMomentsOf[AnswerT], ReactionOf[AnswerT]]
):
    @abstractmethod
    def _answers(
        self, probe: Probe, by_column: Floats | None = None, beside: Beside | None = None
    ) -> list[AnswerT]:
        """One for each of the probe's values."""

    def _forces(self, probe: Probe, by_column: Floats | None = None) -> ForcesOf[AnswerT]:
        return ForcesOf(*self._answers(probe, by_column))

    def _value(self, probe: Probe) -> AnswerT:
        return self._answers(probe)[0]

    def _slab(self, probe: Probe) -> SlabMomentsOf[AnswerT]:
        return SlabMomentsOf(*self._answers(probe))

    def _reaction(self, probe: Probe) -> ReactionOf[AnswerT]:
        return ReactionOf(*self._answers(probe))

    def cut(
        self,
        *,
        x: Coordinate | None = None,
        y: Coordinate | None = None,
        between: tuple[Coordinate, Coordinate] | None = None,
        level: int = 1,
        side: Side = None,
    ) -> ForcesOf[AnswerT]:
        """Resultants of all that crosses the line at `x` or at `y`, signed as in a rib."""

        def located(locator: FloorLocator) -> tuple[Probe, Floats]:
            return locator.cut(x=x, y=y, between=between, level=level, side=side)

        def beside(loaded: int, patches: Patches, count: int) -> Floats:
            if loaded != level:
                return np.zeros((count, 6))
            return located(locator_under(self._locator, (patches,) * level, LoadSet(count)))[1]

        return ForcesOf(*self._answers(*located(self._locator), beside))
