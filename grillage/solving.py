"""Solves either kind of model, and imports only the code for that kind."""

from typing import TYPE_CHECKING, Any, overload
from warnings import warn

from msgspec import structs

from grillage.errors import ModelError
from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.schema import checked

if TYPE_CHECKING:
    from grillage.floor.modes.shapes import FloorBuckling, FloorModes
    from grillage.floor.solve import FloorResult
    from grillage.results.frame import FrameResult
    from grillage.results.modes.frame import FrameBuckling, FrameModes

    Solved = FrameResult | FloorResult
else:

    def __getattr__(name: str) -> object:
        if name != "Solved":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return result_type(Frame) | result_type(Floor)


def result_type(kind: type[Frame | Floor]) -> Any:
    """The class that solves a kind of model."""
    if issubclass(kind, Floor):
        from grillage.floor.solve import FloorResult

        return FloorResult
    from grillage.results.frame import FrameResult

    return FrameResult


@overload
def solve(model: Frame) -> "FrameResult": ...
@overload
def solve(model: Floor) -> "FloorResult": ...
def solve(model: Frame | Floor) -> "Solved":
    """Solves every load case on one factorisation. The model is left as it is.

    With `order = 2`, each case and combination is solved by itself. Raises `ModelError` for bad
    input, and `UnstableError` for a mechanism or for loads that buckle the structure.
    """
    model = checked(model)
    result: Solved = result_type(type(model))(model)
    return result


def solved_whole(model: "Frame | Floor | Solved") -> "Solved":
    """A linear result as it is, or else one with no case patterned, which is quicker."""
    from grillage.results.result import Result

    if isinstance(model, Result):
        if not model.unadded:
            return model
        model = model.model
    model = structs.replace(checked(model), cases={})
    result: Solved = result_type(type(model))(model, linear=True)
    return result


@overload
def modes(
    model: "Frame | FrameResult", count: int = 12, *, up_to: float | None = None
) -> "FrameModes": ...
@overload
def modes(
    model: "Floor | FloorResult", count: int = 12, *, up_to: float | None = None
) -> "FloorModes": ...
def modes(
    model: "Frame | Floor | Solved", count: int = 12, *, up_to: float | None = None
) -> "FrameModes | FloorModes":
    """The lowest `count` natural modes of a model or of its result, or all `up_to` so many Hz.

    The mass is that of the load cases in the model's `mass`, or else its self-weight. Raises
    `ModelError` for bad input or a model with no mass, and `UnstableError` for a mechanism.

        found = grillage.modes(model, count=6)
        found.frequencies, found.periods, found.mass_ratios
    """
    from grillage.results.modes.found import require_extent

    require_extent(count, up_to)
    result: Any = solved_whole(model)
    if isinstance(result.model, Floor):
        from grillage.floor.modes.shapes import FloorModes

        return FloorModes(result, count, up_to)
    from grillage.results.modes.frame import FrameModes

    return FrameModes(result, count, up_to)


@overload
def buckling(
    model: "Frame | FrameResult", case: str | None = None, count: int = 3
) -> "FrameBuckling": ...
@overload
def buckling(
    model: "Floor | FloorResult", case: str | None = None, count: int = 3
) -> "FloorBuckling": ...
def buckling(
    model: "Frame | Floor | Solved", case: str | None = None, count: int = 3
) -> "FrameBuckling | FloorBuckling":
    """The lowest `count` factors on a case or combination at which a model buckles, with shapes.

    By default the `case` is the combination with the lowest factor, or else such a load case.
    Raises `ModelError` for bad input, and `UnstableError` for a mechanism.

        found = grillage.buckling(model, "ultimate", count=3)
        found.factors, found[0].place, found.not_covered
    """
    from grillage.results.modes.buckling import require_count

    require_count(count)
    result: Any = solved_whole(model)
    if isinstance(result.model, Floor):
        from grillage.floor.modes.shapes import FloorBuckling

        return FloorBuckling(result, case, count)
    from grillage.results.modes.frame import FrameBuckling

    return FrameBuckling(result, case, count)


def frame_of(floor: Floor) -> Frame:
    """The frame that a floor is solved as, with its loads. Warns of loads that change meaning."""
    from grillage.frame.export import to_frame

    if not isinstance(floor, Floor):
        raise ModelError("only a floor has a frame to export; give a model with [[panels]].")
    from grillage.floor.solve import FloorResult

    result = FloorResult(checked(floor), linear=floor.analysis.idealisation != "classical")
    if result.movers:
        warn("a frame has no moving vehicles, so each stands in its middle position.", stacklevel=2)
    if any(result.loading.piece):
        warn(
            "in a frame, pattern loading is applied member by member, and not bay by bay.",
            stacklevel=2,
        )
    frame = to_frame(result.structure, result.loading, result.model.units, result.model.title)
    return structs.replace(
        frame, analysis=structs.replace(frame.analysis, order=result.model.analysis.order)
    )
