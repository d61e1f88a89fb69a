"""Tables 3.1 to 5.11 of the 1973 report, by the series method. Each entry is as the scan has it.

Chapter 5's tables are worked from forces under parked cars, and chapter 4 prints those forces for
two of the slabs. So each table's formula is applied twice: to our forces, and to the report's own.
"""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq

from grillage.sections.shapes import rectangle_torsion_constant
from validation.records import Check, Evidence, Worksheet
from validation.ribbed.parking import cars, loaded, most_twisted, printed_forces, rib_force
from validation.ribbed.printed import Reading, on_record, printed_checks
from validation.ribbed.slabs import (
    EDGE,
    FOOT,
    MENDED_DEPTHS,
    RIBS,
    SECOND,
    SLABS,
    SOURCE,
    TABLE_3_1,
    TABLE_4_1,
    name,
    wheel_positions,
)

RATIOS = (0.035, 0.05, 0.07, 0.10)
# Spans, rib under the first axle and H: the deflection in inches, by b/a.
DEFLECTIONS = {
    (1, EDGE, 2): "0.7343 0.6152 0.4570 0.1686",
    (1, EDGE, 4): "0.5557 0.7341 0.3474 0.1310",
    (1, EDGE, 6): "0.5926 0.8549 0.3707 0.1411",
    (1, EDGE, 9): "0.6947 0.5792 0.4298 0.1655",
    (1, SECOND, 2): "0.5856 0.4712 0.3540 0.1235",
    (1, SECOND, 4): "0.4370 0.5586 0.2675 0.0956",
    (1, SECOND, 6): "0.4624 0.6496 0.2845 0.1026",
    (1, SECOND, 9): "0.5391 0.4400 0.3304 0.1210",
    (2, EDGE, 2): "0.5272 0.4409 0.3283 0.1226",
    (2, EDGE, 4): "0.4002 0.5283 0.2504 0.0958",
    (2, EDGE, 9): "0.5034 0.4191 0.3118 0.1224",
    (2, SECOND, 2): "0.4124 0.3320 0.2495 0.0878",
    (2, SECOND, 9): "0.3813 0.3119 0.2352 0.0886",
}

# The largest forces, each as its loading, its symbol and x/a.
MOMENT, SHEAR = ("one span", "M", 0.5), ("one span", "V", 0)
SAGGING, END_SHEAR = ("one of two spans", "M", 0.44), ("one of two spans", "V", 0)
HOGGING, INNER_SHEAR = ("both spans", "M", 1), ("both spans", "V", 0.95)
# Basis of an equivalent load: its table, its force, and a beam's force over w aⁿ (section 5.2).
BASES = {
    "moment": ("5.1", MOMENT, 1 / 8),
    "shear": ("5.1", SHEAR, 1 / 2),
    "sagging": ("5.2", SAGGING, 49 / 512),
    "end shear": ("5.2", END_SHEAR, 7 / 16),
    "hogging": ("5.2", HOGGING, 1 / 8),
    "inner shear": ("5.2", INNER_SHEAR, 23 / 40),
}
TABULATED = [(ratio, H) for H in (2, 9) for ratio in RATIOS]
# In psf, for each tabulated slab.
EQUIVALENT_LOADS = {
    (EDGE, "moment"): "40 40 38 41 42 43 42 47",
    (EDGE, "shear"): "49 46 42 46 54 50 46 51",
    (SECOND, "moment"): "32 31 30 31 33 37 33 35",
    (SECOND, "shear"): "37 35 35 33 40 38 32 37",
    (EDGE, "sagging"): "41 40 40 43 46 44 44 50",
    (EDGE, "end shear"): "44 48 45 48 56 54 49 54",
    (EDGE, "hogging"): "47 44 42 45 54 51 48 52",
    (EDGE, "inner shear"): "68 64 60 56 81 73 68 67",
    (SECOND, "sagging"): "33 31 31 31 33 33 33 36",
    (SECOND, "end shear"): "38 37 33 34 41 40 37 39",
    (SECOND, "hogging"): "32 31 31 32 34 34 35 37",
    (SECOND, "inner shear"): "43 41 42 40 48 47 48 47",
}

_ONE, _TWO = "torsion on one span", "torsion on two spans"
# A force, and the force of which the table gives it as a percentage.
SHARES = {
    "5.3, end torque": ((_ONE, "T", 0), MOMENT),
    "5.4, shear with the end torque": ((_ONE, "V", 0), SHEAR),
    "5.5, end torque": ((_TWO, "T", 0), HOGGING),
    "5.6, shear with the end torque": ((_TWO, "V", 0), END_SHEAR),
    "5.7, inner torque": ((_TWO, "T", 0.95), HOGGING),
    "5.8, shear with the inner torque": ((_TWO, "V", 0.95), INNER_SHEAR),
    "5.9, hogging with the inner torque": ((_TWO, "M", 1), HOGGING),
    "5.10, torque with the end shear": (("one of two spans", "T", 0), SAGGING),
    "5.11, torque with the inner shear": (("both spans", "T", 0.95), HOGGING),
}
# For each tabulated slab: with cars from the edge rib, and then from the second.
PERCENTAGES = {
    "5.3": ("10 9 9 9 11 11 10 11", "8 7 7 6 10 10 9 9"),
    "5.4": ("94 97 98 100 97 97 98 100", "47 45 57 53 46 43 58 53"),
    "5.5": ("8 8 7 8 9 9 9 9", "8 7 6 6 10 9 8 8"),
    "5.6": ("94 96 96 98 96 97 97 99", "41 39 49 48 41 37 50 50"),
    "5.7": ("7 7 6 6 7 7 7 7", "8 6 6 6 9 9 8 8"),
    "5.8": ("70 73 74 74 69 72 74 74", "45 51 54 57 42 48 53 55"),
    "5.9": ("51 50 51 50 50 50 50 49", "40 52 53 55 41 53 54 54"),
    "5.10": ("8 7 7 8 11 11 10 11",),
    "5.11": ("3 3 3 3 4 4 4 5",),
}


def parameters(slab):
    """H and T, as section 1.5 defines them."""
    t, areas = slab.thickness, np.array([slab.b * slab.h, (slab.spacing - slab.b) * slab.thickness])
    depths = np.array([slab.h, t])
    I = areas @ depths**2 / 3 - (areas @ depths / 2) ** 2 / areas.sum()
    H = I / (slab.span * t**3 / (12 * (1 - slab.nu**2)))
    return H, slab.G * rectangle_torsion_constant(slab.b, slab.h) / (slab.E * I)


def _depth_for(key):
    return brentq(lambda h: parameters(replace(SLABS[key], h=h))[0] - key[1], 10, 30)


def _inputs():
    """The depths that we do not take as printed, and the simple beam of Table 4.1."""
    sheet = Worksheet(SOURCE)
    sheet.section = "Table 3.1, depth that we use, in"
    for key, depth in MENDED_DEPTHS.items():
        printed = TABLE_3_1[key][3]
        from_H = Evidence("The H beside it", _depth_for(key), 0.049)
        sheet.add(name(key), str(printed), depth, own_numbers=from_H)
    sheet.section = "Table 4.1, moment in a simple beam, kip·ft"
    for feet, (printed, _) in TABLE_4_1.items():
        slab = next(slab for slab in SLABS.values() if slab.span == feet * FOOT)
        x = wheel_positions(slab) / FOOT
        sheet.add(f"span of {feet:g} ft", str(printed), np.minimum(x, feet - x).sum() / 2)
    return map(on_record, sheet.checks)


def _deflection(key, first, spans, solve):
    slab, wheels = loaded(key, first, (MOMENT, SAGGING)[spans - 1][0])
    return solve(slab, wheels).deflection((0.5, 0.44)[spans - 1] * slab.span, slab.y).max()


def _deflections():
    for (spans, first, H), printed in DEFLECTIONS.items():
        for ratio, text in zip(RATIOS, printed.split(), strict=True):
            value = partial(_deflection, (ratio, H), first, spans)
            yield Reading(
                f"Table 4.{spans + 1}, deflection, in", cars((ratio, H), first), text, value
            )


def _size(solve, key, first, force):
    """A force's size in the most twisted rib if the loading is for torsion, or else its largest."""
    loading, symbol, at = force
    slab, wheels = loaded(key, first, loading)
    case = solve(slab, wheels)
    sizes = np.abs(rib_force(case, symbol, RIBS, at * slab.span))
    return sizes[most_twisted(case)] if loading in (_ONE, _TWO) else sizes.max()


def _equivalent_load(key, basis, size):
    _, force, coefficient = BASES[basis]
    slab = SLABS[key]
    unit = coefficient * slab.spacing * slab.span ** (2 if force[1] == "M" else 1)
    return size(force) / unit * FOOT**2


def _percentage(part, whole, size):
    return 100 * size(part) / size(whole)


def _entries():
    """Chapter 5: (section, slab, first loaded rib, printed text, formula on the forces' sizes)."""
    for (first, basis), printed in EQUIVALENT_LOADS.items():
        section = f"Table {BASES[basis][0]}, load for {basis}, psf"
        for key, text in zip(TABULATED, printed.split(), strict=True):
            yield section, key, first, text, partial(_equivalent_load, key, basis)
    for title, forces in SHARES.items():
        for first, printed in enumerate(PERCENTAGES[title.partition(",")[0]]):
            for key, text in zip(TABULATED, printed.split(), strict=True):
                yield f"Table {title}, %", key, first, text, partial(_percentage, *forces)


def _from_forces(formula, key, first, solve):
    return formula(partial(_size, solve, key, first))


def _chapter_5():
    its_forces = {}
    for force in printed_forces():
        size = abs(float(force.text)) * force.unit
        its_forces.setdefault(force.cars, {})[force.loading, force.symbol, force.at] = size
    for section, key, first, text, formula in _entries():
        quantity, own = cars(key, first), None
        if quantity in its_forces:
            worked = formula(its_forces[quantity].get)
            own = Evidence("Working from the forces in its chapter 4", worked, 0.05)
        yield Reading(section, quantity, text, partial(_from_forces, formula, key, first), own)


def checks() -> list[Check]:
    return [*_inputs(), *printed_checks([*_deflections(), *_chapter_5()])]
