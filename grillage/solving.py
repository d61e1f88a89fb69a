"""Solves either kind of model."""

from typing import overload
from warnings import warn

from grillage.errors import ModelError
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
    """The frame that a floor is solved as, with its loads. Warns of loads that change meaning."""
    from grillage.frame.export import to_frame

    if not isinstance(floor, Floor):
        raise ModelError("only a floor has a frame to export; give a model with a [grid].")
    result = FloorResult(checked(floor))
    if result.movers:
        warn("a frame has no moving vehicles, so each stands in its middle position.", stacklevel=2)
    if any(result.loading.piece):
        warn("a frame's patterned case varies member by member, not bay by bay.", stacklevel=2)
    return to_frame(result.structure, result.loading, result.model.units, result.model.title)
