"""Solves either kind of model."""

from typing import overload

from grillage.floor.model import Floor
from grillage.floor.solve import FloorResult
from grillage.frame.model import Frame
from grillage.results.frame import FrameResult
from grillage.schema import checked

Solved = FrameResult | FloorResult


@overload
def solve(model: Frame) -> FrameResult: ...
@overload
def solve(model: Floor) -> FloorResult: ...
def solve(model: Frame | Floor) -> Solved:
    """Solves every load case on one factorisation. The model is left as it is.

    Raises `ModelError` for bad input and `UnstableError` for a mechanism.
    """
    model = checked(model)
    return FloorResult(model) if isinstance(model, Floor) else FrameResult(model)


def frame_of(floor: Floor) -> Frame:
    """The frame that a floor is solved as, with its loads."""
    from grillage.frame.export import to_frame

    result = FloorResult(checked(floor))
    return to_frame(result.structure, result.loading, result.model.units, result.model.title)
