"""A storey's drift and shear, for a load case or an envelope alike."""

from collections.abc import Callable, Sequence

from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.resultants import combined, drift_matrices, shear_terms, sway
from grillage.floor.results.values import InPlan, StoreyResponse
from grillage.results.arrangements import AnswerT
from grillage.results.probe import Probe


def storey_response(
    locator: FloorLocator,
    number: int,
    answers: Callable[[Probe], Sequence[AnswerT]],
    size: Callable[[AnswerT], float],
) -> StoreyResponse[AnswerT]:
    frame = locator.frame
    terms = [(matrix, sway(frame, own)) for own, matrix in drift_matrices(frame, number).items()]
    moved = answers(combined(("x", "y", "least x", "least y", "greatest x", "greatest y"), terms))
    centre, *edges = map(InPlan, moved[::2], moved[1::2])
    largest = (max(each, key=size) for each in zip(centre, *edges, strict=True))
    shears = shear_terms(frame, locator.elements, number)
    columns, walls = (
        {
            name: InPlan(*answers(combined(("x", "y"), [term])))
            for (own, name), term in shears.items()
            if own == kind
        }
        for kind in ("column", "wall")
    )
    shear = InPlan(*answers(combined(("x", "y"), list(shears.values()))))
    return StoreyResponse(centre, InPlan(*largest), shear, columns, walls)
