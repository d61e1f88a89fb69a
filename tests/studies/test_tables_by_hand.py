"""The printed tables, from summaries and design forces that are small enough to read by eye."""

from types import SimpleNamespace as Row

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.frame.loadset import LoadSet
from grillage.io.results.table import significant, stations, tidy
from grillage.quantities import Units
from grillage.reinforcement.forces.strips import StripForces
from grillage.studies.design import forces
from grillage.studies.design.listing import Listing, some_of
from grillage.studies.design.measures import measures_in
from grillage.studies.summary import _is_service
from grillage.studies.summary_tables import SummaryTables, figures
from tests.studies.worksheets import WEIGHT, load, ribbed

METRIC = measures_in(Units(length="m", force="kN"))


def peak(value, unit="kN·m", **more):
    return {"value": value, "unit": unit, "place": "here", "kind": "rib", "level": 1} | more


def summary(**cases):
    nothing = dict.fromkeys(("fx", "fy", "fz"), 0.0)
    usual = {"combination": True, "envelope": False, "service": False, "governing": {}}
    usual |= {"load": nothing, "reaction": nothing}
    return SummaryTables(
        {
            "units": {"length": "m", "force": "kN"},
            "size": {"nodes": 1, "elements": 1},
            "cases": {name: usual | case for name, case in cases.items()},
        }
    )


def test_four_figures():
    values = (1234.56, 98765.4, 9.9996, -0.012344, 1.23456e-5, 1.23456e-6, 2.5e9)
    expected = ["1235", "98765", "10.00", "-0.01234", "0.00001235", "1.235e-06", "2.500e+09"]
    assert list(map(figures, values)) == expected


def test_the_governing_case_has_the_most_sagging_the_most_hogging_or_the_greatest_size():
    keys = ("rib_sagging", "rib_hogging", "rib_torque", "beam_torque", "column_My")
    values = {
        "one": (-9, 8, -7, 1e-12, 1e-6),
        "two": (2, -3, 6, -1e-13, 0),
        "three": (1, -1, 1, 0, 0),
    }
    tables = summary(
        **{
            name: {"governing": dict(zip(keys, map(peak, own), strict=True))}
            for name, own in values.items()
        }
    )
    rows = [(float(row[1]), row[-1]) for row in tables.governing().rows]
    assert rows == [(2, "two"), (-3, "two"), (-7, "one"), (0, ""), (1e-6, "one")]


@pytest.mark.parametrize(
    ("dead", "live", "expected"),
    [(1, 0.3, True), (1, 1.5, False), (0.9, 0.9, False), (1, -1, False)],
)
def test_a_combination_of_unfactored_gravity_load_is_for_service(dead, live, expected):
    combinations = {"combinations": {"both": {"dead": dead, "live": live}}}
    floor = grillage.from_dict(ribbed(loads=[WEIGHT, load("area", q=2)]) | combinations)
    assert _is_service(floor, "both") == expected


def test_beams_are_listed_by_their_worst_torque_with_what_acts_beside_it():
    def beam(name, torque, twist):
        beside = {"Vz": 2 * torque, "My": 3 * torque}
        return {
            "torque": peak(torque, name=name, at=1.5, forces=beside),
            "twist": peak(twist, "rad", at=2.5),
        }

    tables = summary(
        one={"beams": [beam("A", 4, 0.003), beam("B", -9, 0.001)]},
        two={"beams": [beam("A", -5, 0.002), beam("B", 8, -0.004)]},
    )
    assert tables.beams().rows == [
        ["B", "-9.000", "1.5", "-18.00", "-27.00", "one", "-0.004000", "2.5"],
        ["A", "-5.000", "1.5", "-10.00", "-15.00", "two", "0.003000", "2.5"],
    ]


def test_a_storey_is_listed_in_the_case_and_direction_of_its_largest_drift():
    def pushed(x, y):
        storey = {"storey": 1, "height": 3, "largest_drift": {"x": x, "y": y}}
        for key, size in (("shear", 40), ("shear_in_walls", 30), ("shear_in_columns", 10)):
            storey[key] = {"x": size / 2, "y": -size}
        return {"load": {"fx": 1, "fy": 1, "fz": 0}, "storeys": [storey]}

    (row,) = summary(one=pushed(0.004, 0.001), two=pushed(0.002, -0.006)).storeys().rows
    assert row == ("1", "y", "-0.006000", "h/500", "-40.00", "75%", "two")


def test_the_balance_shows_a_small_real_load_and_hides_round_off():
    load, reaction = {"fx": 2e-3, "fy": 1e-5, "fz": -1e3}, {"fx": -2e-3, "fy": 0, "fz": 1e3}
    (row,) = summary(one={"load": load, "reaction": reaction}).balance().rows
    assert list(map(float, row[1:])) == [2e-3, -2e-3, -1e3, 1e3]


def span(name, hogging=(-1, -1), sagging=1, shear=(-1, 1), torque=(-1, 1)):
    """Its five places, with the given extremes at the first and the last."""
    named = {"kind": "rib", "level": 1, "name": name, "span": 1}
    small = {"My_min": 0, "My_max": 0.5, "Vz_min": -0.2, "Vz_max": 0.1, "T_min": 0, "T_max": 0}
    own = [
        {"My_min": hogging[0], "Vz_min": shear[0], "T_max": torque[1]},
        {},
        {"My_max": sagging},
        {"Vz_max": 0.3},
        {"My_min": hogging[1], "Vz_max": shear[1], "T_min": torque[0]},
    ]
    return [Row(**named | small | each) for each in own]


def numbers(row):
    return [float(cell) if cell else None for cell in row]


def test_the_ribs_that_govern_and_their_design_forces():
    spans = [
        *span("plain"),
        *span("even", hogging=(-4, -4), sagging=5.9, shear=(-6, 6), torque=(-2, 2)),
        *span("hogs", hogging=(-2, -5)),
        *span("sags", sagging=6),
        *span("sheared", shear=(-7, 2)),
        *span("twisted", torque=(-3, 1.5)),
    ]
    rows = forces._section(METRIC, spans, StripForces((), ())).parts[0].table.rows
    assert {row[0]: numbers(row[2:]) for row in rows} == {
        "hogs": [-2, 1, -5, 1, 0.2, 0.3, 1, 1],
        "sags": [-1, 6, -1, 1, 0.2, 0.3, 1, 1],
        "sheared": [-1, 1, -1, 7, 0.2, 0.3, 2, 1],
        "twisted": [-1, 1, -1, 1, 0.2, 0.3, 1, 3],
    }


def test_a_strip_s_design_forces():
    named = {"level": 1, "along": "x", "span": "A-B", "kind": "column", "strip": "2"}
    keys = ("section", "width", "My_min", "My_max", "Vz_min", "Vz_max")
    values = [("start face", 2, -30, -9, 5, 40), ("peak", 2.5, 4, 20, -45, 3)]
    rows = [Row(**named, **dict(zip(keys, own, strict=True))) for own in values]
    (row,) = forces._section(METRIC, [], StripForces(rows, ())).parts[0].table.rows
    assert numbers(row[3:]) == [2.5, -30, 20, 45]


def test_columns_of_one_unit_share_the_decimals_of_their_largest_value():
    listing = Listing.of(METRIC, "a: moment, b: moment, c: force", [(123.456, 1.234, 0.012346)])
    assert listing.text().rows == [("123.5", "1.2", "0.01235")]


def test_one_more_name_is_given_and_two_more_are_counted():
    assert (some_of("abc", 2), some_of("abcd", 2)[:10]) == ("a, b, c", "a, b and 2")


@pytest.mark.parametrize(
    ("inch_pound", "kind", "expected"),
    [
        (True, "deflection", 12),
        (True, "area per length", 144),
        (True, "stress", 1000 / 144),
        (True, "volume", 1 / 27),
        (True, "mass", 1 / 0.45359237),
        (False, "deflection", 304.8),
        (False, "crack", 304.8),
        (False, "area per length", 304.8e3),
    ],
)
def test_feet_and_kips_in_the_units_of_the_trade(inch_pound, kind, expected):
    assert measures_in(Units(length="ft", force="kip"), inch_pound)[kind].factor == approx(expected)


@pytest.mark.parametrize("digits", [3, 6, 11])
def test_result_files_round_as_printing_does(digits):
    random = np.random.default_rng(1)
    values = np.r_[0, random.normal(size=200) * 10.0 ** random.integers(-9, 14, 200)]
    assert significant(values, digits).tolist() == [float(f"{v:.{digits}g}") for v in values]


def test_coordinates_lose_their_round_off_and_nothing_else():
    assert tidy([0.1 + 0.2, 1.23456789012]).tolist() == [0.3, 1.23456789012]
    assert tidy([4_000_000.1 + 2e-9, 0.1234567]).tolist() == [4_000_000.1, 0.1234567]


def test_the_listed_sections_run_on_over_rigid_ends():
    parts = Row(names=["A"], swing=None, of_element=np.array([0]))
    structure = Row(parts=parts, extents=np.array([[-0.5, 3.5]]))
    found = stations(structure, LoadSet(1), np.array([0]), 4)
    assert found.at == approx([-0.5, 0.5, 1.5, 2.5, 3.5])
