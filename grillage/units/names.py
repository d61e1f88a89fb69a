"""What the name of one unit means to an engineer.

pint is given single names and never an expression, which it would evaluate. It takes most of a
second to start, so the everyday units are listed here; the tests hold them to pint's values.
pint puts any prefix on any symbol, so that it reads "mt" as a millitonne and "gr" as a grain.
It is therefore trusted only with names in full and with the few symbols that engineers use.
"""

import math
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from grillage.errors import unknown
from grillage.units.numbers import UnitError


class Unit(NamedTuple):
    """A size in metres, newtons, kelvins and radians, and its powers of those four."""

    size: Fraction
    powers: tuple[int, int, int, int]


LENGTH, FORCE, TEMPERATURE, ANGLE = (1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1)
_GRAVITY = Fraction("9.80665")
_INCH = Fraction("0.0254")
_FOOT = 12 * _INCH
_POUND = Fraction("0.45359237") * _GRAVITY


def _units(powers: tuple[int, int, int, int], sizes: dict[str, Any]) -> dict[str, Unit]:
    return {name: Unit(Fraction(size), powers) for name, size in sizes.items()}


EVERYDAY = {
    **_units(LENGTH, {"m": 1, "dm": "0.1", "cm": "0.01", "mm": "0.001", "in": _INCH, "ft": _FOOT}),
    **_units(FORCE, {"N": 1, "daN": 10, "kN": 1000, "MN": 10**6, "kgf": _GRAVITY}),
    **_units(FORCE, {"tf": 1000 * _GRAVITY, "lbf": _POUND, "kip": 1000 * _POUND}),
    **_units((-1, 1, 0, 0), {"plf": _POUND / _FOOT, "klf": 1000 * _POUND / _FOOT}),
    **_units((-2, 1, 0, 0), {"Pa": 1, "kPa": 1000, "MPa": 10**6, "GPa": 10**9}),
    **_units((-2, 1, 0, 0), {"psi": _POUND / _INCH**2, "ksi": 1000 * _POUND / _INCH**2}),
    **_units((-2, 1, 0, 0), {"psf": _POUND / _FOOT**2, "ksf": 1000 * _POUND / _FOOT**2}),
    **_units((-3, 1, 0, 0), {"pcf": _POUND / _FOOT**3, "kcf": 1000 * _POUND / _FOOT**3}),
    **_units(TEMPERATURE, {"K": 1, "degC": 1, "degF": "5/9"}),
    **_units(ANGLE, {"rad": 1, "mrad": "0.001", "deg": Fraction(math.pi) / 180}),
    **_units((0, 0, 0, 0), {"%": "0.01", "‰": "0.001", "microstrain": "1e-6"}),
}

# A mass stands for its weight.
_OTHER_NAMES = {
    "m": "meter meters metre metres м",
    "cm": "centimeter centimeters centimetre centimetres см",
    "mm": "millimeter millimeters millimetre millimetres мм",
    "in": "inch inches \" ''",
    "ft": "foot feet '",
    "N": "newton newtons н",
    "kN": "kilonewton kilonewtons кн",
    "kgf": "kg kgs kp кгс кг",
    "tf": "t tonne tonnes тс т",
    "lbf": "lb lbs pound pounds",
    "kip": "kips k",
    "kPa": "кпа",
    "MPa": "мпа",
    "GPa": "гпа",
    "degC": "°c c celsius",
    "degF": "°f f fahrenheit",
    "deg": "° degree degrees",
    "rad": "radian radians",
    "microstrain": "microstrains με",
}
_STANDARD = {name.casefold(): name for name in EVERYDAY} | {
    other: name for name, others in _OTHER_NAMES.items() for other in others.split()
}
_TONS = "tons differ; write tf for 1000 kgf, or use kip"
_IN_DOUBT = {
    **dict.fromkeys(("ton", "tons", "tonf", "tn", "ton_force", "force_ton", "tsf"), _TONS),
    "mn": "write MN for meganewtons",
    "mPa": "write MPa for megapascals",
    "mN": "write MN for meganewtons",
    "Mm": "write mm for millimetres",
    "nm": "write N*m for newton metres",
    "dN": "write daN for decanewtons",
    "mg": "write Mg or tf for 1000 kg",
    "gr": "write g for grams",
    **dict.fromkeys(
        ("mt", "Mt", "MT", "mT", "mts"), "write tf for tonnes, m for metres, or tf*m for a moment"
    ),
}
_RARER_SYMBOLS = {
    *("km", "μm", "um", "yd", "yds", "mi"),
    *("GN", "Mg", "g", "gf", "dyn", "oz", "ozf", "klb", "klbs", "klbf"),
    *("hPa", "TPa", "bar", "mbar", "kbar", "at", "atm", "kpsi", "Mpsi"),
    *("°K", "°R"),
}
_SHORTEST_WORD = 4


def standard(name: str) -> str:
    """The usual spelling of an everyday unit; any other name as it is."""
    if name in EVERYDAY:
        return name
    doubt = _IN_DOUBT.get(name) or (_TONS if _IN_DOUBT.get(name.casefold()) is _TONS else None)
    if doubt:
        raise UnitError(f"the unit {name!r} is ambiguous: {doubt}")
    return _STANDARD.get(name.casefold(), name)


def run_together(name: str) -> list[str]:
    """A moment's force and length, as in kNm; any other name alone."""
    if standard(name) not in EVERYDAY:
        for cut in range(len(name) - 1, 0, -1):
            force, length = (_STANDARD.get(part.casefold()) for part in (name[:cut], name[cut:]))
            # "km" is not a kip metre, nor "mNm" a meganewton metre.
            if not force or not length or name[:cut] in ("k", "K", *_IN_DOUBT):
                continue
            if (EVERYDAY[force].powers, EVERYDAY[length].powers) == (FORCE, LENGTH):
                return [name[:cut], name[cut:]]
    return [name]


def unit_named(name: str) -> Unit:
    name = standard(name)
    return EVERYDAY.get(name) or from_pint(name)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def from_pint(name: str) -> Unit:
    try:
        size, base = _registry().get_base_units(_registry().get_name(name))
        powers = dict(base.dimensionality)
        size = Fraction(f"{size:.15g}")
    except Exception:  # pint has no one class for a name that it cannot use
        raise UnitError(unknown("unit", name, EVERYDAY).rstrip(".")) from None
    length, mass, time, heat = (
        powers.pop(f"[{key}]", 0) for key in ("length", "mass", "time", "temperature")
    )
    if (length, mass, time) == (0, 1, 0):
        size, length, time = size * _GRAVITY, 1, -2
    if powers or time != -2 * mass or size <= 0 or length % 1 or not (length or mass or heat):
        raise UnitError(f"{name!r} is not a unit of length, force or temperature")
    _refuse_doubtful_symbol(name)
    return Unit(size, (int(length - mass), int(mass), int(heat), 0))


def _refuse_doubtful_symbol(name: str) -> None:
    """For a name that pint knows."""
    prefix, unit, _ = _registry().parse_unit_name(name)[0]
    rest = standard(name.removeprefix(prefix))
    in_full = name.startswith(prefix) and (rest in EVERYDAY or len(rest) >= _SHORTEST_WORD)
    if not in_full and name not in _RARER_SYMBOLS:
        meaning = f"{prefix}{unit}".replace("_", " ")
        raise UnitError(
            f"the unit {name!r} is ambiguous: it would be read as {meaning!r}; use a usual unit, "
            "such as m, mm, kN, tf or MPa"
        )
