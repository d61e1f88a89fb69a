"""The plain summary's deflection: which combination it takes, and the span in its ratio."""

from math import hypot

import pytest
from pytest import approx

from grillage import summarise
from grillage.studies.summary_tables import SummaryTables
from tests.deflection.floors import flat, waffle
from tests.floor.builders import E, floor, load, on_bearings, panel, solved

LOADS = [load("area", "dead", q=4.0), load("area", "live", q=2.0)]
BOTH = {"dead": 1.0, "live": 1.0}


def slab(**tables):
    data = on_bearings(panels=[panel(thickness=0.25, along=None)], loads=LOADS, **tables)
    data["materials"]["concrete"]["nu"] = 0.0
    return data


def test_service_combinations_are_told_by_name_or_by_factors():
    told = {
        "SLS2": ({"dead": 1.1}, True),
        "quasi-permanent": ({"dead": 1.0, "live": 0.3}, True),
        "C1": (BOTH, True),
        "C2": ({"dead": 1.35, "live": 1.0}, False),
        "C3": ({"dead": 0.9}, False),
        "C4": ({"dead": 1.0, "live": -1.0}, False),
        "C5": ({"dead": 1.0, "wind": 1.0}, False),
        "accidental": (BOTH, False),
        "service strength": (BOTH, False),
        "mine": (BOTH, False),
    }
    data = floor(
        loads=[*LOADS, load("lateral", "wind", level=1, fx=10.0)],
        combinations={name: factors for name, (factors, _) in told.items()},
        design={"code": "EN 1992-1-1", "cover": "25 mm", "ultimate": ["mine"]},
    )
    found = {name: own["service"] for name, own in summarise(solved(data))["cases"].items()}
    plain = dict.fromkeys(("dead", "live", "wind"), False)
    assert found == plain | {name: verdict for name, (_, verdict) in told.items()}


def test_the_ratio_is_under_service_load_and_says_that_it_is_uncracked():
    result = solved(slab(combinations={"ultimate": {"dead": 1.35, "live": 1.5}, "service": BOTH}))
    tables = SummaryTables(summarise(result, ["ultimate", "service"]))
    name, peak = tables.peaks()["deflection"]
    ratio = 384 / 5 * E * 0.25**3 / 12 / (6 * 7.2**3)
    assert (name, peak["span"], peak["span_ratio"]) == (
        "service",
        approx(7.2),
        approx(ratio, rel=0.01),
    )
    assert (
        f"1/{peak['span_ratio']:.0f} of its span of 7.2 m. It is an uncracked, short-term value."
        in tables.notes()[0]
    )
    assert "under factored load" in SummaryTables(summarise(result, ["ultimate"])).notes()[0]


@pytest.mark.parametrize(
    ("data", "span"),
    [
        (floor(), 7.2),
        (floor(analysis={"idealisation": "classical"}), 7.2),
        (floor(panels=[panel([[0, 0], [12.2, 6]])]), 5.0),
        (flat(), hypot(6, 4.5)),
        (waffle(), 6.0),
        (slab(bearings=[{"on": ["A"], "clamped": True}]), 7.2),
        (slab(bearings=[{"on": ["A", "B", "1", "2"]}]), 6.0),
    ],
    ids=["rib", "classical", "cantilever", "flat", "waffle", "balcony", "four edges"],
)
def test_the_span_is_that_between_the_supports(data, span):
    summary = summarise(solved(data | {"loads": LOADS[:1]}))
    peak = summary["cases"]["dead"]["governing"]["deflection"]
    assert (peak["span"], peak["span_ratio"]) == approx((span, span / peak["value"]), rel=0.01)
