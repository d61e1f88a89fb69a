"""A storey's drift and shear, for a load case or an envelope alike."""

from collections.abc import Callable, Sequence

import numpy as np

from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.resultants import combined, drifts, storey_shears
from grillage.floor.results.values import InPlan, StoreyResponse
from grillage.results.arrangements import AnswerT
from grillage.results.probe import Probe


def storey_response(
    locator: FloorLocator,
    number: int,
    answers: Callable[[Probe], Sequence[AnswerT]],
    size: Callable[[AnswerT], float],
) -> StoreyResponse[AnswerT]:
    moved = answers(drifts(locator.frame, number))
    centre, *edges = map(InPlan, moved[::2], moved[1::2])
    largest = (max(each, key=size) for each in zip(centre, *edges, strict=True))
    shears = storey_shears(locator.frame, locator.elements, number)
    columns, walls = (
        {name: InPlan(*answers(probe)) for name, probe in shears[kind].items()}
        for kind in ("column", "wall")
    )
    every = [(np.eye(2), probe) for own in shears.values() for probe in own.values()]
    shear = InPlan(*answers(combined(("x", "y"), every)))
    return StoreyResponse(centre, InPlan(*largest), shear, columns, walls)
