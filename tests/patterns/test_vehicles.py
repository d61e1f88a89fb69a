"""Vehicles against closed forms, and against wheels placed one by one."""

import tracemalloc

import numpy as np
import pytest

import grillage
from grillage.studies.summary import summarise
from tests.floor.builders import load, solved
from tests.frames.build import exactly
from tests.patterns.models import PATTERNED, answers, eight_bays, ribs_on_bearings, vehicle


def test_a_placed_vehicle_is_its_wheels():
    wheels = [([6, 1], 8), ([4.5, 1], 8), ([6, 3.5], 12), ([4.5, 3.5], 12)]
    loads = [load("point", "wheels", at=at, P=P) for at, P in wheels]
    result = solved(eight_bays([*loads, vehicle("car", at=[6, 1], heading=90)]))
    assert answers(result["live"]) == exactly(answers(result["wheels"]))


def test_two_axles_crossing_a_simple_span():
    """The peak is under the heavier axle, with midspan halfway between it and the resultant."""
    result = solved(ribs_on_bearings([10], [vehicle("car", path=[[-3, 3], [10, 3]], step=0.1)]))
    moment = result["live"].rib(5.5, 3).My
    assert moment[:2] == pytest.approx((0, 20 * 4.5**2 / 10), abs=1e-5)
    assert moment.at_max.arrangement.vehicles[0].at == pytest.approx((3, 3), abs=1e-5)
    assert moment.at_min.arrangement.vehicles == ()
    assert result["live"].rib(4, 3).Vz.max == pytest.approx(8 * 0.6 + 12 * 0.35, abs=1e-5)
    governing = summarise(result)["cases"]["live"]["governing"]
    assert governing["rib_sagging"]["value"] == pytest.approx(40.5, rel=1e-3)
    assert governing["rib_shear"]["value"] == pytest.approx(-(12 + 8 * 0.75), rel=1e-5)


def test_the_summary_finds_the_peak_where_a_skew_path_crosses_a_rib():
    drive = vehicle("wheel", path=[[4.2, 2.7], [5.26, 3.3]])
    governing = summarise(solved(ribs_on_bearings([10], [drive])))["cases"]["live"]["governing"]
    assert governing["rib_sagging"]["value"] == pytest.approx(4.73 * 5.27, rel=1e-6)


def test_a_search_finds_the_wheel_on_the_section():
    result = solved(ribs_on_bearings([10], [vehicle("wheel", search=True, step=4)]))
    for found in (
        result["live"].rib(3.7, 1.2).My,
        result.influence.rib(3.7, 1.2).My.search("wheel"),
    ):
        assert found.max == pytest.approx(10 * 3.7 * 6.3 / 10, rel=1e-5)
        assert result.arranged(found.at_max.arrangement).rib(3.7, 1.2).My == exactly(found.max)


@pytest.fixture(scope="module")
def mixed():
    search = vehicle("car", case="car", search=True, corners=["A/1", [7, 5]], step=2)
    loads = [load("self_weight", "dead"), load("area", "live", q=2), search]
    factors = {"all": {"dead": 1.2, "live": 1.5, "car": 1.6}, "back": {"car": -2}}
    return solved(eight_bays(loads, cases=PATTERNED, combinations=factors))


def test_each_extreme_can_be_solved_as_an_ordinary_case(mixed):
    ranges = answers(mixed["all"])
    for k in (2, 4, 9, 26, 30, 35, 37, 43, 45):
        for extreme in ranges[k][2:]:
            assert answers(mixed.arranged(extreme.arrangement))[k] == exactly(extreme.value)


def test_no_placed_vehicle_beats_the_search(mixed):
    places = np.random.default_rng(0).uniform([0, 0], [4.5, 3.5], (25, 2)).tolist()
    placed = solved(eight_bays([vehicle("car", case=str(at), at=at) for at in places]))
    values = [case.rib(2.3, 1.6).My for case in placed.values()]
    found, back = (mixed[name].rib(2.3, 1.6).My for name in ("car", "back"))
    assert found.min <= min(values) < max(values) <= found.max
    assert back[:2] == exactly((-2 * found.max, -2 * found.min))


def test_solving_every_position_agrees_with_the_influence_surface(mixed):
    probe, (mover,) = mixed.locator.column("B/2"), mixed.movers
    low, high = mixed["car"].envelope.along(probe.element, probe.at, probe.after, probe.names)[:, 0]
    wheels = mover.route.points(mover.positions).reshape(-1, 4, 2).transpose(2, 0, 1)
    values = np.array([s.at(*wheels) @ [8, 8, 12, 12] for s in mixed.influence.column("B/2")])
    assert low == exactly(values.min(axis=1).clip(None, 0))
    assert high == exactly(values.max(axis=1).clip(0))


@pytest.mark.parametrize("keys", [{"search": True}, {"path": [[0, 3], [7, 3], [10, 3]]}])
def test_a_peak_between_the_steps_is_found(keys):
    """Over the middle support of two spans, a load at a / √3 gives P a / 6√3."""
    result = solved(ribs_on_bearings([10, 10], [vehicle("wheel", step=3, **keys)]))
    assert result["live"].rib(10, 3).My.min == pytest.approx(-100 / 108**0.5, rel=1e-4)


def test_parked_rows_and_empty_stalls():
    rows = vehicle("wheel", at=[2.5, 1.2], stall=[5, 1.8], rows=4, per_row=2)
    full = solved(ribs_on_bearings([10, 10], [rows]))["live"]
    over = -sum(10 * a * (100 - a**2) / 400 for a in (2.5, 7.5))
    assert full.state.applied[2] == exactly(-80)
    assert full.rib(10, 3).My == exactly(2 * over)
    either = solved(ribs_on_bearings([10, 10], [rows], cases=PATTERNED))["live"].rib(2.5, 3).My
    assert either[:2] == exactly((over / 4, 25 + over / 4))
    assert either.at_max.arrangement.pieces == {"live": ("wheel at (2.5, 3)", "wheel at (7.5, 3)")}


def test_rows_may_overhang_with_a_warning():
    result = solved(ribs_on_bearings([10], [vehicle("car", at=[1, 1], stall=[4, 2], rows=3)]))
    assert "2 of its 12 wheels are off the floor" in result.warnings[0]
    assert result["live"].state.applied[2] == exactly(-96)


@pytest.mark.parametrize("spans", [[8], [8, 8], [5, 9, 7]])
def test_a_pressure_is_its_own_equivalent(spans):
    result = solved(ribs_on_bearings(spans, [load("area", "live", q=3)], cases=PATTERNED))
    assert result.equivalent_load("live") == exactly((3, 3, 3, 3 * (len(spans) > 1)))


def test_the_equivalent_of_a_wheel():
    result = solved(ribs_on_bearings([8], [vehicle("wheel", search=True, step=1)]))
    found = summarise(result)["cases"]["live"]["equivalent_loads"][0]
    expected = 8 * 20 / (64 * 0.6), 2 * 10 / (8 * 0.6)
    assert (found["moment"], found["shear"]) == pytest.approx(expected, rel=1e-5)
    with pytest.raises(grillage.ModelError, match="no one-way ribs"):
        tables = eight_bays([load("area", q=1)])
        solved(
            tables
            | {
                "panels": tables["panels"][1:],
                "beams": [],
                "columns": [{"at": ["D", "E"], "section": "column"}],
            }
        ).equivalent_load("load")


def test_progress_is_told_and_memory_stays_level():
    peaks, told = [], []
    for step in (0.08, 0.02):
        drive = vehicle("wheel", path=[[0, 1], [19, 1]], step=step)
        result = solved(eight_bays([drive]))
        result.progress = lambda *counts: told.append(counts)
        element = np.arange(len(result.structure.lengths))
        tracemalloc.start()
        result["live"].envelope.along(element, 0.0 * element, element >= 0, ["My"])
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert told[-2][0] < told[-1][0] == told[-1][1] >= 950
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "just one of"),
        ({"at": [1, 1], "search": True}, "just one of"),
        ({"at": [9, 1]}, "off the floor"),
        ({"at": [1, 1], "step": 1}, "does not move"),
        ({"at": [1, 1], "rows": 2}, "need `stall"),
        ({"at": [1, 1], "stall": [4, 2]}, "how many stalls"),
        ({"at": [1, 1], "stall": [4, 2], "rows": 4}, "off the floor"),
        ({"at": [1, 1], "stall": [4, 2], "rows": 10**8}, "over the limit"),
        ({"path": [[1, 1]]}, "two points or more"),
        ({"path": [[1, 1], [1, 1]]}, "are the same"),
        ({"path": [[1, 20], [5, 20]]}, "lies off the floor"),
        (
            {"path": [[1, 1], [5, 1]], "corners": ["A/1", "B/2"]},
            "only with `search",
        ),
        ({"path": [[1, 1], [5, 1]], "step": 1e-20}, "over the limit"),
        ({"search": True, "step": 1e-3}, r"loads\[1\].step: .* over the limit"),
        ({"search": True, "corners": [[0, 0], [1, 1]]}, "fits nowhere"),
        ({"search": True, "level": 2}, "level"),
    ],
)
def test_refusals(keys, message):
    with pytest.raises(grillage.ModelError, match=message):
        solved(ribs_on_bearings([10], [vehicle("car", **keys)]))
