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
    """Checks a model, and solves all its load cases and combinations.

    The model itself is not changed. With `order = 2`, each combination is analysed separately.

    Args:
        model: A `Floor` or a `Frame`.

    Returns:
        The results by the name of each load case and combination, in the model's units.

    Raises:
        ModelError: If the input is wrong.
        UnstableError: If the structure is a mechanism, or buckles in a second-order analysis.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> torque = result["ultimate"].beam("A", at=0.3).T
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
    """Finds the lowest natural frequencies and mode shapes of a floor or a frame.

    The mass is that of the load cases in the model's `mass`, or else its self-weight.

    Args:
        model: A `Floor` or a `Frame`, or what `solve` returned for one.
        count: The number of modes to find.
        up_to: In place of `count`, finds every mode up to this frequency (Hz).

    Returns:
        The modes in ascending order of frequency, with their `frequencies` (Hz), `periods` (s) and
        `mass_ratios`.

    Raises:
        ModelError: If the input is wrong, or the model has no mass.
        UnstableError: If the structure is a mechanism.

    Example:
        >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
        >>> lowest = found.frequencies[0]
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
    """Finds the lowest elastic critical load factors, and their buckling modes.

    Args:
        model: A `Floor` or a `Frame`, or what `solve` returned for one.
        case: The load case or combination whose loads are multiplied. By default, the combination
            with the lowest factor, or such a load case if there is no combination.
        count: The number of factors to find.

    Returns:
        The modes in ascending order of their `factors`, which have no unit.

    Raises:
        ModelError: If the input is wrong.
        UnstableError: If the structure is a mechanism.

    Example:
        >>> found = grillage.buckling(grillage.load("models/office.toml"), "ultimate", count=1)
        >>> factor, critical_part = found.factors[0], found[0].place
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
    """Returns the frame of members, shells and links that a floor is analysed as.

    It has the floor's loads and units. A Python warning is issued if a frame cannot represent a
    moving vehicle or pattern loading in the same way. The names of the nodes and members depend on
    the mesh.

    Args:
        floor: The floor to convert.

    Example:
        >>> frame = grillage.frame_of(grillage.load("models/joist_floor.toml"))
    """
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
