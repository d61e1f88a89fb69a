"""The kinds of number in a model. Each carries its dimension and its allowed range.

`extra["dimension"]` is (power of length, power of force); `extra["measure"]` marks the few
quantities that are neither.
"""

from typing import Annotated, Any

from msgspec import Meta, Struct

# Far above any real value, and low enough that products of a few values cannot overflow.
LARGEST = 1e30


def _signed(length: int, force: int, **extra: Any) -> Meta:
    return Meta(ge=-LARGEST, le=LARGEST, extra={"dimension": (length, force), **extra})


def _positive(length: int, force: int) -> Meta:
    return Meta(gt=0, le=LARGEST, extra={"dimension": (length, force)})


def _not_negative(length: int, force: int) -> Meta:
    return Meta(ge=0, le=LARGEST, extra={"dimension": (length, force)})


Number = Annotated[float, _signed(0, 0)]
Factor = Annotated[float, _positive(0, 0)]
FactorOrZero = Annotated[float, _not_negative(0, 0)]
Fraction = Annotated[float, Meta(ge=0, le=1, extra={"dimension": (0, 0)})]
PoissonRatio = Annotated[float, Meta(gt=-1, le=0.5, extra={"dimension": (0, 0)})]
Ordinal = Annotated[int, Meta(ge=1)]

Length = Annotated[float, _signed(1, 0)]
Size = Annotated[float, _positive(1, 0)]
Distance = Annotated[float, _not_negative(1, 0)]
Area = Annotated[float, _positive(2, 0)]
Inertia = Annotated[float, _positive(4, 0)]
InertiaOrZero = Annotated[float, _not_negative(4, 0)]
ProductOfInertia = Annotated[float, _signed(4, 0)]

Force = Annotated[float, _signed(0, 1)]
Moment = Annotated[float, _signed(1, 1)]
ForcePerLength = Annotated[float, _signed(-1, 1)]
MomentPerLength = Annotated[float, _signed(0, 1)]
Pressure = Annotated[float, _signed(-2, 1)]
WeightPerArea = Annotated[float, _not_negative(-2, 1)]
Modulus = Annotated[float, _positive(-2, 1)]
UnitWeight = Annotated[float, _not_negative(-3, 1)]
Stiffness = Annotated[float, _not_negative(-1, 1)]
RotationalStiffness = Annotated[float, _not_negative(1, 1)]
StiffnessPerLength = Annotated[float, _not_negative(-2, 1)]
RotationalStiffnessPerLength = Annotated[float, _not_negative(0, 1)]

Degrees = Annotated[float, _signed(0, 0, measure="degrees")]
Radians = Annotated[float, _signed(0, 0, measure="radians")]
Temperature = Annotated[float, _signed(0, 0, measure="temperature")]
TemperatureGradient = Annotated[float, _signed(-1, 0, measure="temperature")]
Expansion = Annotated[float, _signed(0, 0, measure="per_temperature")]

Point = tuple[Length, Length]
Vector = tuple[Length, Length, Length]


class Entry(Struct, forbid_unknown_fields=True, omit_defaults=True, repr_omit_defaults=True):
    """Base of every table in a model. Field names are the keys of the model file."""


class Units(Entry):
    """The length and force of every bare number in a model, and of every result.

    Args:
        length: Such as "m", "cm", "mm", "ft" or "in".
        force: Such as "kN", "N", "tf", "kgf", "kip" or "lbf".

    Example:
        >>> Units("m", "kN")
        Units(length='m', force='kN')
    """

    length: str
    force: str
