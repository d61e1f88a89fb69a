"""From a quantity with its own unit to a bare number in a model's units."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from grillage.errors import ModelError, Problem
from grillage.quantities import Units
from grillage.units import names
from grillage.units.names import Unit
from grillage.units.numbers import NoNumberError, UnitError, plain, split_quantity

_FACTOR = re.compile(
    r"(?P<name>°? ?[^\W\d]+|''|['\"°%‰])(?: ?(?:\^|\*\*) ?(?P<raised>[+-]?\d)|(?P<joined>-?\d))?"
    r"(?: ?(?P<divided>/) ?| ?[*.-] ?| |$)"
)
_IMPERIAL = {"in", "ft", "yd", "yard"}
_MOST_FACTORS = 6
# A rotational stiffness, whole or per length, may be written with its radian or without.
_PER_RADIAN = {((1, 1, 0, -1), (1, 1, 0, 0)), ((0, 1, 0, -1), (0, 1, 0, 0))}
# Plain numbers that count something: what they are, and the size of each unit that they may have.
_COUNTS = {
    "days": ("an age in days", {"days": 1, "day": 1, "d": 1, "weeks": 7, "week": 7}),
    "percent": ("a percentage", {"%": 1, "percent": 1}),
}

_DESCRIPTIONS = {
    (0, 0, 0, 0): "a pure number",
    (1, 0, 0, 0): "a length",
    (2, 0, 0, 0): "an area",
    (4, 0, 0, 0): "a second moment of area",
    (0, 1, 0, 0): "a force",
    (1, 1, 0, 0): "a moment",
    (-1, 1, 0, 0): "a force per length",
    (-2, 1, 0, 0): "a force per area",
    (-3, 1, 0, 0): "a force per volume",
    (0, 0, 1, 0): "a change of temperature",
    (-1, 0, 1, 0): "a temperature per length",
    (0, 0, -1, 0): "a strain per degree",
    (0, 0, 0, 1): "an angle",
}


class Dimension(NamedTuple):
    """Powers of length and force, and the `measure` of grillage.quantities, if any."""

    length: int
    force: int
    measure: str | None = None

    @property
    def powers(self) -> tuple[int, int, int, int]:
        heat = {"temperature": 1, "per_temperature": -1}.get(self.measure or "", 0)
        return self.length, self.force, heat, int(self.measure in ("degrees", "radians"))

    @property
    def description(self) -> str:
        if self.measure in _COUNTS:
            return _COUNTS[self.measure][0]
        return _DESCRIPTIONS.get(self.powers, "a quantity")


def in_si(units: Units) -> tuple[float, float]:
    """The metres in a model's unit of length, and the newtons in its unit of force.

    Example:
        >>> in_si(Units("mm", "kN"))
        (0.001, 1000.0)
    """
    sizes = []
    for kind in ("length", "force"):
        try:
            sizes.append(names.unit_named(standard_name(getattr(units, kind), kind)).size)
        except UnitError as error:
            raise ModelError(Problem(("units", kind), sentence(error))) from None
    return float(sizes[0]), float(sizes[1])


def sentence(error: UnitError) -> str:
    return str(error) if str(error).endswith("?") else f"{error}."


def standard_name(text: str, kind: str, length: str = "m") -> str:
    """The usual spelling of a model's unit.

    Args:
        text: The unit as it was written.
        kind: "length" or "force".
        length: The model's unit of length, which decides whether "t" is ambiguous.

    Example:
        >>> standard_name("Metres", "length"), standard_name("t", "force")
        ('m', 'tf')
    """
    name = plain(text)
    powers, examples = {
        "length": (names.LENGTH, "m, cm, mm, ft or in"),
        "force": (names.FORCE, "kN, N, tf, kgf, kip or lbf"),
    }[kind]
    if not re.fullmatch(r"[^\W\d]+|['\"]", name) or names.unit_named(name).powers != powers:
        raise UnitError(f"{name!r} is not a unit of {kind}; use one such as {examples}")
    _refuse_doubtful_ton([name, length])
    return names.standard(name)


def unit_label(dimension: Dimension, units: Units) -> str:
    """The unit of a bare number of some `dimension` in a model's `units`; empty if it has none.

    Example:
        >>> unit_label(Dimension(length=-2, force=1), Units("m", "kN"))
        'kN/m2'
    """
    length, force, heat, angle = dimension.powers
    turn = "deg" if dimension.measure == "degrees" else "rad"
    factors = [(units.force, force), ("K", heat), (turn, angle), (units.length, length)]
    over, under = (
        "*".join(f"{name}{abs(n) if abs(n) > 1 else ''}" for name, n in factors if n * side > 0)
        for side in (1, -1)
    )
    return f"{over or 1}/{under}" if under else over


def convert(text: str, dimension: Dimension, units: Units) -> float:
    """The value of a quantity in a model's units.

    Args:
        text: A number with its unit. A number alone is taken to be in `units` already.
        dimension: What kind of quantity it must be.
        units: The model's units of length and force.

    Raises:
        UnitError: If the text is ambiguous, or is not a quantity of that kind.

    Example:
        >>> convert("30 GPa", Dimension(length=-2, force=1), Units("m", "kN"))
        30000000.0
    """
    try:
        number, unit = split_quantity(text)
    except NoNumberError:
        label = unit_label(dimension, units)
        example = f', alone or with its unit as in "2 {label}"' if label else ""
        raise UnitError(
            f"{dimension.description} is needed; write a finite number{example}"
        ) from None
    try:
        return float(number * scale(unit, dimension, units.length, units.force))
    except OverflowError:
        raise UnitError("the number is too large") from None


@lru_cache(maxsize=1024)
def scale(text: str, dimension: Dimension, length: str, force: str) -> Fraction:
    """How many of the model's units make one of the unit in `text`."""
    if not text:
        return Fraction(1)
    if dimension.measure in _COUNTS:
        needed, sizes = _COUNTS[dimension.measure]
        if text.casefold() not in sizes:
            raise UnitError(f"{needed} is needed; write a number, or add {next(iter(sizes))!r}")
        return Fraction(sizes[text.casefold()])
    factors = factors_of(text)
    _refuse_doubtful_ton([length, *(name for name, _ in factors)])
    size, powers = _product(factors)
    if powers != dimension.powers and (powers, dimension.powers) not in _PER_RADIAN:
        given = f"is {_DESCRIPTIONS[powers]}" if powers in _DESCRIPTIONS else "does not fit"
        label = unit_label(dimension, Units(length, force))
        example = f", such as {label}" if label else ""
        raise UnitError(f"{text} {given}, but {dimension.description} is needed{example}")
    turn = int(dimension.measure == "degrees")
    return size / _product([(length, dimension.length), (force, dimension.force), ("deg", turn)])[0]


def factors_of(text: str) -> list[tuple[str, int]]:
    """The names in a unit and their powers. All that follows a slash divides."""
    rest = re.sub(r"/ ?\(([^()]*)\)$", r"/\1", plain(text)).replace(" per ", "/")
    side = 1
    if start := re.match(r"(?:1 ?)?/ ?|per ", rest):
        side, rest = -1, rest[start.end() :]
    factors: list[tuple[str, int]] = []
    while rest or not factors:
        found = _FACTOR.match(rest)
        if (
            not found
            or len(factors) >= _MOST_FACTORS
            or (found["divided"] and found.end() == len(rest))
        ):
            raise UnitError(f"{text!r} is not a unit; write one as in kN/m2, kN*m or cm^4")
        power = side * int(found["raised"] or found["joined"] or 1)
        *first, last = names.run_together(found["name"].replace(" ", ""))
        factors += [*((name, side) for name in first), (last, power)]
        side, rest = -1 if found["divided"] else side, rest[found.end() :]
    return factors


def is_fahrenheit(unit: str) -> bool:
    """Whether a unit counts in degrees other than Celsius's."""
    sizes = (names.unit_named(name) for name, _ in factors_of(unit))
    return any(powers == names.TEMPERATURE and size != 1 for size, powers in sizes)


def _product(factors: list[tuple[str, int]]) -> Unit:
    size, total = Fraction(1), [0, 0, 0, 0]
    for name, power in factors:
        unit = names.unit_named(name)
        size *= unit.size**power
        total = [old + power * new for old, new in zip(total, unit.powers, strict=True)]
    return Unit(size, (total[0], total[1], total[2], total[3]))


def _refuse_doubtful_ton(used: list[str]) -> None:
    if {"t", "T"} & set(used) and _IMPERIAL & set(map(names.standard, used)):
        raise UnitError("beside feet or inches, t could be any ton; write tf for 1000 kgf, or kip")
