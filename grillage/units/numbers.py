"""The number in a quantity: decimal commas, groups of digits, fractions, feet and inches."""

import math
import re
import unicodedata
from fractions import Fraction

LONGEST_TEXT = 100

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_PLAIN = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—﹣", "-"),
        **dict.fromkeys("′’‘´", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("·⋅∙•×", "*"),
        **dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff"),
        **dict.fromkeys("º˚", "°"),
        # Without the space, 6½ would become 61/2.
        **{sign: f" {sign}" for sign in "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"},
    }
)

_DIGITS = r"\d{1,3}(?:[ ']\d{3})+(?![\d/])(?:[.,]\d*)?|\d[\d.,]*|[.,]\d+"
_NUMBER = re.compile(
    rf"(?:(?:(?P<whole>\d+)[ -])?(?P<over>\d+)/(?P<under>\d+)|(?P<digits>{_DIGITS})"
    r"(?:(?:[eE]| ?[x*] ?10\^)(?P<power>[+-]?\d+))?)",
    re.ASCII,
)
_FEET_AND_INCHES = re.compile(
    r"(\d+) ?(?:'|ft\.?|feet|foot) ?-? ?(\d[\d./ -]*?) ?(?:\"|''|in\.?|inch|inches)", re.I | re.A
)


class UnitError(ValueError):
    """Text that is not the quantity wanted. The message goes on to say why."""


class NoNumberError(UnitError):
    """Text that does not begin with a number."""


def plain(text: str) -> str:
    """Typographic signs as their keyboard forms, and single spaces."""
    if len(text) > LONGEST_TEXT:
        raise UnitError(f"it is longer than {LONGEST_TEXT} characters")
    if not text.isascii():
        text = re.sub("[⁰¹²³⁴-⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN)).replace("⁄", "/")
    return " ".join(text.split())


def split_quantity(text: str, decimal: str | None = None) -> tuple[Fraction, str]:
    """The number, and the text of the unit after it. `decimal` is as for `decimal_text`."""
    text = plain(text)
    sign = -1 if text.startswith("-") else 1
    text = text[1:].lstrip() if text.startswith(("+", "-")) else text
    if both := _FEET_AND_INCHES.fullmatch(text):
        inches, rest = split_quantity(f"{both[2]} in")
        if rest != "in" or inches >= 12:
            raise UnitError("write feet and inches as in 24'-6 1/2\"")
        return sign * (12 * int(both[1]) + inches), "in"
    if not (found := _NUMBER.match(text)):
        raise NoNumberError("write a finite number, alone or with its unit")
    unit = text[found.end() :].strip()
    if found["under"]:
        over, under = int(found["over"]), int(found["under"])
        if not under or not unit or (found["whole"] and over >= under):
            raise UnitError('write a decimal number, or a fraction with its unit as in "1/2 in"')
        return sign * (int(found["whole"] or 0) + Fraction(over, under)), unit
    number = float(f"{decimal_text(found['digits'], decimal)}e{found['power'] or 0}")
    if not math.isfinite(number):
        raise UnitError("the number is too large")
    # By way of repr, so that "0.1" is a tenth and converts without round-off.
    return sign * Fraction(repr(number)), unit


def decimal_mark(digits: str) -> str | None:
    """The decimal mark that some digits prove to be in use: none for 12, 1,234 or 1.234."""
    marks = re.findall("[.,]", digits)
    if not marks or re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        return None
    if marks.count(marks[-1]) == 1:
        return str(marks[-1])
    return "." if marks[-1] == "," else ","


def decimal_text(digits: str, decimal: str | None = None) -> str:
    """Digits with a decimal point and no grouping.

    1,234 and 1.234 could be read either way, and so need the file's `decimal` mark. With None a
    point is decimal and a comma is in doubt; with "" both are in doubt.
    """
    mark = decimal_mark(digits)
    if mark is None and (found := re.search("[.,]", digits)):
        if found[0] != ("." if decimal is None else decimal):
            small, large = digits.replace(",", ".") + "0", re.sub("[.,]", "", digits)
            raise UnitError(f"{digits} could mean {small} or {large}; write one of those")
        mark = found[0]
    whole, _, part = digits.partition(mark or ".")
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}([., '])\d{3}(\1\d{3})*", whole) or re.search(
        r"\D", part
    ):
        raise UnitError(f"{digits} is not a number")
    return re.sub(r"\D", "", whole) + "." + part
