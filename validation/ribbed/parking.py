"""Chapter 4 of the 1973 report: the forces under parked cars, by the series method.

The figure that showed the cars is lost, so every loading here is inferred; see `slabs.py`.
The report's torques have the opposite sign to ours, and are compared in its sign.
"""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from grillage.hand.folded_plate import RibbedSlab
from validation.ribbed.printed import Reading, printed_checks
from validation.ribbed.slabs import (
    EDGE,
    FLEXIBLE,
    FOOT,
    RIB_NAMES,
    RIBS,
    SECOND,
    SLABS,
    STIFF,
    TYPICAL,
    WHEEL,
    beam_forces,
    name,
    parked,
    row_of_cars,
    with_wider_edge,
)

# For each loading: the printed forces as (symbol, x/a); then, by slab and by the rib under the
# first axle, their values over M_B or V_B and their ribs (counted from 1, as printed).
ONE_SPAN = (
    [("M", 0.5), ("V", 0), ("T", 0)],
    {
        (FLEXIBLE, EDGE): ("0.3185 0.4000 -0.0226", (1, 1, 1)),
        (FLEXIBLE, SECOND): ("0.2579 0.3016 -0.0052", (1, 2, 2)),
        (STIFF, EDGE): ("0.5685 0.5737 -0.0567", (1, 1, 1)),
        (STIFF, SECOND): ("0.4255 0.4158 0.0031", (6, 7, 7)),
    },
)
SAGGING = (
    [("M", 0.44), ("V", 0), ("T", 0), ("V", 0.95), ("T", 0.95), ("M", 1)],
    {
        (FLEXIBLE, EDGE): ("0.2563 0.3611 -0.0205 -0.4718 0.0158 -0.1873", (1,) * 6),
        (FLEXIBLE, SECOND): ("0.1992 0.2667 -0.0046 -0.3099 0.0034 -0.1266", (1, 2, 2, 2, 2, 2)),
        (STIFF, EDGE): ("0.4579 0.5317 -0.0521 -0.6502 0.0423 -0.3158", (1,) * 6),
        (STIFF, SECOND): ("0.3353 0.3809 0.0042 -0.4608 -0.0027 -0.2234", (6, 7, 7, 7, 7, 7)),
    },
)
HOGGING = (
    [("M", 1), ("V", 0.95), ("T", 0.95), ("V", 0), ("T", 0)],
    {
        (FLEXIBLE, EDGE): ("-0.3746 -0.6390 0.0102 0.3314 -0.0185", (1,) * 5),
        (FLEXIBLE, SECOND): ("-0.2531 -0.4001 0.0018 0.2394 -0.0040", (2,) * 5),
        (STIFF, EDGE): ("-0.6316 -0.8673 0.0290 0.4880 -0.0475", (1,) * 5),
        (STIFF, SECOND): ("-0.4468 -0.5994 -0.0068 0.3449 0.0053", (7,) * 5),
    },
)
TWISTING_ONE = (
    [("T", 0), ("V", 0)],
    {
        (FLEXIBLE, EDGE): ("-0.0331 0.3778", (1, 1)),
        (FLEXIBLE, SECOND): ("-0.0208 0.1404", (8, 8)),
        (STIFF, EDGE): ("-0.0600 0.5694", (1, 1)),
        (STIFF, SECOND): ("-0.0369 0.2290", (6, 6)),
    },
)
# The text names rib 9 in the second row, but its five values are those of rib 8, as on one span.
# `_twisted_ribs` shows that difference.
TWISTING_TWO = (
    [("T", 0), ("V", 0), ("T", 0.95), ("V", 0.95), ("M", 1)],
    {
        (FLEXIBLE, EDGE): ("-0.0308 0.3379 0.0262 -0.4473 -0.1897", (1,) * 5),
        (FLEXIBLE, SECOND): ("-0.0207 0.1134 0.0200 -0.1789 -0.1056", (8,) * 5),
        (STIFF, EDGE): ("-0.0567 0.5254 0.0473 -0.6415 -0.3142", (1,) * 5),
        (STIFF, SECOND): ("-0.0371 0.1908 0.0364 -0.3324 -0.2420", (6,) * 5),
    },
)
SECOND_SPAN_ROW = {24: (14, 20), 30: (15, 17.5), 36: (12, 18)}
"""For torsion, feet from the edge rib to the second span's row, by the ribs' spacing and the rib
under the first axle. Each was chosen to fit the print: that of 30 in on Tables 5.5 to 5.9, and
the others on section 4.4.2."""


def rib_force(case, symbol, rib, x):
    if symbol == "T":
        return -case.torsion(rib, x)
    return case.moment(rib, x) if symbol == "M" else case.shear(rib, x)


class PrintedForce(NamedTuple):
    section: str
    loading: str
    cars: str
    slab: RibbedSlab
    first_rib: int
    loads: list
    symbol: str
    at: float
    rib: int
    text: str

    @property
    def quantity(self):
        return f"{self.cars}, {self.loading}: {self.symbol} at {self.at:g} a"

    @property
    def unit(self):
        return beam_forces(self.slab)[self.symbol == "V"]

    def computed(self, solve):
        return self.read(solve(self.slab, self.loads))

    def read(self, case):
        return rib_force(case, self.symbol, self.rib, self.at * self.slab.span) / self.unit


def _twisting(slab, first):
    """One row of cars, and on two spans another on the far side of the twisted rib."""
    feet = SECOND_SPAN_ROW[slab.spacing][first]
    other = row_of_cars(slab, feet * FOOT, 1) if slab.spans == 2 else []
    return row_of_cars(slab, slab.y[first]) + other


# The section, the spans, the printed forces, and the wheels from a slab and its first loaded rib.
LOADINGS = {
    "one span": ("4.3.1", 1, ONE_SPAN, parked),
    "one of two spans": ("4.3.2", 2, SAGGING, parked),
    "both spans": ("4.3.2", 2, HOGGING, partial(parked, spans=(0, 1))),
    "torsion on one span": ("4.4.1", 1, TWISTING_ONE, _twisting),
    "torsion on two spans": ("4.4.2", 2, TWISTING_TWO, _twisting),
}


def loaded(key, first, loading):
    """A slab of Table 3.1 with the spans that a loading needs, and the wheels on it."""
    _, spans, _, wheels = LOADINGS[loading]
    slab = replace(SLABS[key], spans=spans)
    return slab, wheels(slab, first)


def printed_forces():
    """Every force of sections 4.3 and 4.4, with its slab and its inferred loading."""
    for loading, (section, _, (forces, rows), _) in LOADINGS.items():
        for (key, first), (printed, ribs) in rows.items():
            slab, wheels = loaded(key, first, loading)
            where = f"Section {section}", loading, cars(key, first), slab, first, wheels
            for force, text, rib in zip(forces, printed.split(), ribs, strict=True):
                yield PrintedForce(*where, *force, rib - 1, text)


def most_twisted(case):
    return int(np.abs(case.torsion(RIBS, 0.0)).argmax())


def _twisted_ribs():
    def number(key, loading, solve):
        return most_twisted(solve(*loaded(key, SECOND, loading))) + 1

    for loading, printed in (("torsion on one span", "8 6"), ("torsion on two spans", "9 6")):
        for key, text in zip((FLEXIBLE, STIFF), printed.split(), strict=True):
            quantity = f"{cars(key, SECOND)}, {loading}: number of the most twisted rib"
            section = f"Section {LOADINGS[loading][0]}"
            yield Reading(section, quantity, text, partial(number, key, loading))


def cars(key, first):
    return f"{name(key)}, cars from {RIB_NAMES[first]} rib"


def _line_load(slab):
    return [(x, 0.0, WHEEL) for x in np.arange(2.5 * FOOT, slab.span, 2.5 * FOOT)]


def _change_with_edge(loading, symbol, rib, solve):
    """As a percentage of the regular edge rib's force, which is the largest."""
    x = SLABS[TYPICAL].span / 2 if symbol == "M" else 0.0
    plain, wide = (
        rib_force(solve(slab, loading(slab)), symbol, [rib, EDGE], x)
        for slab in (SLABS[TYPICAL], with_wider_edge(SLABS[TYPICAL], 2))
    )
    return 100 * (wide[0] - plain[0]) / plain[1]


def _stiffer_edge():
    """The text gives these as round figures: "4e1" is about 40, to the nearest ten."""
    rows, row = partial(parked, first_rib=EDGE), partial(row_of_cars, y=0.0)
    for section, label, rib, loadings, printed in (
        ("4.6.1", "cars", EDGE, (rows, rows, row), "4e1 23 1.0e2"),
        ("4.6.2", "line load", EDGE, (_line_load,) * 3, "3e1 2e1 1.2e2"),
        ("4.6.2", "line load", SECOND, (_line_load,) * 3, "-2e1 -15 -57"),
    ):
        for symbol, loading, text in zip("MVT", loadings, printed.split(), strict=True):
            quantity = f"edge rib doubled, {label}: change in {symbol} of {RIB_NAMES[rib]} rib, %"
            value = partial(_change_with_edge, loading, symbol, rib)
            yield Reading(f"Section {section}", quantity, text, value)


def checks():
    forces = [Reading(f.section, f.quantity, f.text, f.computed) for f in printed_forces()]
    return printed_checks([*forces, *_twisted_ribs(), *_stiffer_edge()])
