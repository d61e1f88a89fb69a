"""Vehicles as a model describes them."""

from grillage.frame.common import Load
from grillage.quantities import Degrees, Entry, Force, Ordinal, Point


class Wheel(Entry, kw_only=True):
    """A wheel load, positive downwards, at [ahead, to the left] of the vehicle's origin."""

    at: Point
    P: Force


class Vehicle(Entry, kw_only=True):
    """A set of wheel loads that move together."""

    wheels: tuple[Wheel, ...]


class VehicleLoad(Load, kw_only=True, tag="vehicle"):
    """A vehicle with its origin `at` a point, heading anticlockwise from +x."""

    vehicle: str
    at: Point
    heading: Degrees = 0.0
    level: Ordinal = 1
