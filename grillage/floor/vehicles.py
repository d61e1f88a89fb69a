"""Vehicles as a model describes them."""

from grillage.frame.common import Load
from grillage.frame.vehicles import Vehicle, Wheel
from grillage.quantities import Degrees, Ordinal, Point, Size

__all__ = ["Vehicle", "VehicleLoad", "Wheel"]


class VehicleLoad(Load, kw_only=True, tag="vehicle"):
    """A vehicle on a floor.

    Give `at` to stand it, `path` to move it, or `search` to find its worst positions.

    Args:
        case: The name of its load case. A case exists by being named.
        vehicle: The name of the vehicle.
        at: The location of its origin: a grid intersection such as "A/1", or [x, y] (length).
        path: The locations that its origin moves through, in order.
        search: Whether it is tried all over the floor.
        heading: The way that it faces (degrees, anticlockwise from +x). By default that is 0 at a
            point, along the path on a path, and each of the four quarters in a search.
        step: The greatest distance between two positions (length).
        corners: Two opposite corners of the rectangle that a search stays in.
        stall: The length and the width of a parking stall, for rows of parked vehicles (length).
        rows: How many rows are parked, each ahead of the last.
        per_row: How many vehicles each row has, each to the left of the last.
        level: The level that it is on, counted from 1 for the lowest floor.

    Example:
        >>> moving = VehicleLoad(case="traffic", vehicle="van", path=((0, 3), (12, 3)))
    """

    vehicle: str
    at: str | Point | None = None
    path: tuple[str | Point, ...] = ()
    search: bool = False
    heading: Degrees | None = None
    step: Size | None = None
    corners: tuple[str | Point, str | Point] | None = None
    stall: tuple[Size, Size] | None = None
    rows: Ordinal = 1
    per_row: Ordinal = 1
    level: Ordinal = 1
