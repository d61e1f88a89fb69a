"""Chapters 2 and 3 of the 1973 report: one load at midspan, by the series method."""

from dataclasses import replace
from functools import partial

import numpy as np

from validation.records import Evidence
from validation.ribbed.printed import Reading, printed_checks
from validation.ribbed.slabs import (
    CENTRE,
    EDGE,
    FLEXIBLE,
    LEAST_TORSION,
    MOST_TORSION,
    RIB_NAMES,
    RIBS,
    SLABS,
    STIFF,
    TYPICAL,
    name,
    with_wider_edge,
)

ONE_SPAN = SLABS[TYPICAL]
TWO_SPANS = replace(ONE_SPAN, spans=2)

# Slab and loaded rib: the printed value by rib.
MIDSPAN_MOMENTS = {
    (FLEXIBLE, EDGE): {0: "0.0761", 8: "0.0041"},
    (FLEXIBLE, CENTRE): {8: "0.0366", 0: "0.0043"},
    (STIFF, EDGE): {0: "0.1507", 3: "0.0066"},
    (STIFF, CENTRE): {8: "0.0940", 5: "0.0073"},
    (TYPICAL, EDGE): {0: "0.125"},
    (TYPICAL, CENTRE): {8: "0.056"},
}
SUPPORT_SHEARS = {
    (FLEXIBLE, EDGE): {0: "0.0703", 1: "0.0820", 8: "0.0129"},
    (FLEXIBLE, CENTRE): {8: "0.0166", 5: "0.0369", 0: "0.0130"},
    (STIFF, EDGE): {0: "0.2200", 4: "0.0017"},
    (STIFF, CENTRE): {8: "0.0750", 7: "0.1097", 4: "0.0050"},
}

OWN_NUMBERS = {
    "H 4.5, b/a 0.052, load on edge rib: M/Pa in rib 1": Evidence(
        "The ratio 1.89 of its section 3.4, times its centre rib's 0.056,", 1.89 * 0.056, 0.001
    )
}


def _loaded(solve, slab, rib):
    return solve(slab, [(slab.span / 2, slab.y[rib], 1.0)])


def _moment(slab, loaded, rib, at, solve):
    return _loaded(solve, slab, loaded).moment(rib, at * slab.span) / slab.span


def _shear(slab, loaded, rib, solve):
    return _loaded(solve, slab, loaded).shear(rib, 0.0)


def _total_moment(slab, loaded, solve):
    midspan, support = (_moment(slab, loaded, RIBS, at, solve).sum() for at in (0.5, 1.0))
    return midspan - support / 2


def _total_shear(slab, loaded, solve):
    case = _loaded(solve, slab, loaded)
    return (case.shear(RIBS, 0.0) - case.shear(RIBS, slab.length) + case.interior_reactions).sum()


def _peak_shear(slab, loaded, sign, solve):
    along = np.linspace(0, slab.span, 201)
    return (sign * _loaded(solve, slab, loaded).shear(loaded, along)).max()


def _over_centre(slab, rib, at, solve):
    """A rib's largest moment as the load moves across midspan, over the centre rib's."""
    moments = np.abs([_moment(slab, loaded, [rib, CENTRE], at, solve) for loaded in RIBS])
    return np.divide(*moments.max(0))


def _largest_moment(slab, loaded, solve):
    return _moment(slab, loaded, loaded, 0.5, solve)


def _largest_torque(slab, loaded, solve):
    return abs(_loaded(solve, slab, loaded).torsion(RIBS, 0.0)).max()


def _change_with_torsion(value, loaded, solve):
    return 100 * (value(MOST_TORSION, loaded, solve) / value(LEAST_TORSION, loaded, solve) - 1)


def _rib_forces():
    for (key, loaded), printed in MIDSPAN_MOMENTS.items():
        section = "3.2.1" if key == TYPICAL else "3.6.1"
        for rib, text in printed.items():
            quantity = f"{name(key)}, load on {RIB_NAMES[loaded]} rib: M/Pa in rib {rib + 1}"
            yield section, quantity, text, partial(_moment, SLABS[key], loaded, rib, 0.5)
    for (key, loaded), printed in SUPPORT_SHEARS.items():
        for rib, text in printed.items():
            quantity = f"{name(key)}, load on {RIB_NAMES[loaded]} rib: V/P in rib {rib + 1}"
            yield "3.6.2", quantity, text, partial(_shear, SLABS[key], loaded, rib)


def _diagrams():
    for rib, sagging, hogging, shear, positive, negative in (
        (EDGE, "0.094", "-0.042", "0.47", "0.44", "0.50"),
        (CENTRE, "0.051", "-0.017", "0.4", "0.39", "0.41"),
    ):
        one, two = (f"{spans}, loaded {RIB_NAMES[rib]} rib" for spans in ("one span", "two spans"))
        moment = partial(_moment, TWO_SPANS, rib, rib)
        yield "3.2.1", f"{two}: M/Pa at midspan", sagging, partial(moment, 0.5)
        yield "3.2.1", f"{two}: M/Pa at the interior support", hogging, partial(moment, 1.0)
        yield "3.2.2", f"{one}: peak V/P", shear, partial(_peak_shear, ONE_SPAN, rib, 1)
        yield "3.2.2", f"{two}: peak V/P", positive, partial(_peak_shear, TWO_SPANS, rib, 1)
        yield "3.2.2", f"{two}: peak -V/P", negative, partial(_peak_shear, TWO_SPANS, rib, -1)


def _totals():
    for slab, spans, rib, moment, shear in (
        (ONE_SPAN, "one span", CENTRE, "0.2427", "0.9588"),
        (ONE_SPAN, "one span", EDGE, "0.2443", "0.9652"),
        (TWO_SPANS, "two spans", CENTRE, "0.2408", "0.9864"),
        (TWO_SPANS, "two spans", EDGE, "0.2426", "0.9889"),
    ):
        label = f"{spans}, load on {RIB_NAMES[rib]} rib"
        yield "2.6", f"{label}: M/Pa of all ribs", moment, partial(_total_moment, slab, rib)
        yield "2.6", f"{label}: V/P of all ribs", shear, partial(_total_shear, slab, rib)


def _envelopes():
    for label, slab, at, printed in (
        ("one span", ONE_SPAN, 0.5, "1.89 1.29 1.10"),
        ("edge rib doubled", with_wider_edge(ONE_SPAN, 2), 0.5, "2.28 1.07 1.02"),
        ("edge rib tripled", with_wider_edge(ONE_SPAN, 3), 0.5, "2.44 0.99 0.98"),
        ("two spans, midspan", TWO_SPANS, 0.5, "1.84 1.24 1.08"),
        ("two spans, interior support", TWO_SPANS, 1.0, "2.47 1.53 1.06"),
    ):
        for rib, text in enumerate(printed.split()):
            quantity = f"{label}: envelope of rib {rib + 1} over the centre rib's"
            yield "3.4", quantity, text, partial(_over_centre, slab, rib, at)


def _torsional_stiffness():
    for force, value, rib, text in (
        ("moment", _largest_moment, CENTRE, "-8.5"),
        ("moment", _largest_moment, EDGE, "-13.7"),
        ("torque", _largest_torque, CENTRE, "59.6"),
        ("torque", _largest_torque, EDGE, "42.8"),
    ):
        quantity = f"T doubled, load on {RIB_NAMES[rib]} rib: change in {force}, %"
        yield "3.5", quantity, text, partial(_change_with_torsion, value, rib)


def checks():
    readings = [*_totals(), *_diagrams(), *_envelopes(), *_torsional_stiffness(), *_rib_forces()]
    return printed_checks(
        Reading(f"Section {section}", quantity, *rest, OWN_NUMBERS.get(quantity))
        for section, quantity, *rest in readings
    )
