"""The vehicles that frames and floors share."""

from grillage.quantities import Entry, Force, Point


class Wheel(Entry, kw_only=True):
    """One wheel of a vehicle.

    Args:
        at: How far it lies ahead of the vehicle's origin, and how far to the left (length).
        P: Its load, positive downwards (force).

    Example:
        >>> front_left = Wheel(at=(3, 0.9), P=10)
    """

    at: Point
    P: Force


class Vehicle(Entry, kw_only=True):
    """A set of wheel loads that move together.

    Args:
        wheels: Its wheels.

    Example:
        >>> trolley = Vehicle(wheels=(Wheel(at=(0, 0), P=5), Wheel(at=(1, 0), P=5)))
    """

    wheels: tuple[Wheel, ...]
