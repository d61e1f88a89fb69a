"""Turns the 1973 report's printed figures into checks of the series method, to their rounding.

Finite strips confirm that we solve our reading of the report correctly. They share that reading and
the inferred cars, so only the report's own numbers can show that a printed value is wrong.
"""

import tomllib
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from grillage.hand.folded_plate import FoldedPlate
from validation.records import Check, Evidence, rounding
from validation.ribbed.finite_strip import FiniteStrip
from validation.ribbed.slabs import HARMONICS, SOURCE


class Reading(NamedTuple):
    section: str
    quantity: str
    text: str
    value: Callable
    """Computes it from a `truncated` solver."""
    own_numbers: Evidence | None = None


@cache
def unexplained():
    """By section and quantity: our value when the gap was put on record, and a remark."""
    text = Path(__file__).with_name("unexplained.toml").read_text(encoding="utf-8")
    return {
        (group["section"], quantity): (ours, group.get("remark", ""))
        for group in tomllib.loads(text)["gaps"]
        for quantity, ours in group["ours"].items()
    }


def on_record(check):
    """With its known gap, if it has one. It may grow by a tenth of the print's rounding."""
    if (found := unexplained().get((check.section, check.quantity))) is None:
        return check
    ours, remark = found
    return replace(check, known_gap=abs(ours - check.printed) + check.tolerance / 10, note=remark)


def truncated(method):
    """A function from a slab and its loads to the response at the report's truncation."""
    factorised = cache(lambda slab: method(slab, HARMONICS[slab.spans]))
    solved = cache(lambda slab, loads: factorised(slab).solve(loads))
    return lambda slab, loads: solved(slab, tuple(loads))


def printed_checks(readings):
    """A check of each reading, and one of the series against finite strips where it is missed."""
    series, strips = truncated(FoldedPlate), truncated(FiniteStrip)
    found, apart = [], []
    for section, quantity, text, value, own in readings:
        row = SOURCE, section, quantity, float(text), float(value(series)), rounding(text)
        check = Check(*row, to_rounding=True)
        if not check.gap <= check.tolerance:
            apart.append(abs(value(strips) - check.computed) / check.tolerance)
            if own and abs(own.value - check.printed) > check.tolerance:
                check = replace(check, own_numbers=own)
        found.append(on_record(check))
    section = "Finite strips, where we miss the print"
    quantity = "largest difference from our value, over the print's rounding"
    return [*found, Check(SOURCE, section, quantity, 0.0, float(max(apart, default=0)), 0.1)]
