"""Strips: their forces against single cuts and statics, and their limits against the plan."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from grillage.reinforcement.forces.lanes import Lanes
from grillage.reinforcement.forces.strips import strip_forces
from tests.floor.builders import between, floor, load, panel, rectangle, solved
from tests.reinforcement.floors import to_design

LOADS = [
    load("self_weight"),
    load("area", q=6.0, corners=[[1.5, 1.2], [4.3, 3.9]]),
    load("point", P=40.0, at=[2.9, 1.0]),
    load("point", P=25.0, at=[3.6, 2.9]),
    load("line", w=9.0, **between([1.4, 1.0], [4.5, 1.0])),
    load("line", w=7.0, **between([1.3, 1.5], [5.6, 4.4])),
]
GRID = {"x": {"A": 1, "B": 6}, "y": {"1": 1, "2": 5}, "storeys": [3.0]}
WALL = {"on": ["2"], "material": "concrete", "thickness": 0.2}


def on_a_wall(own, **tables):
    """With a beam that is drawn backwards, one across it, a column and a bearing."""
    defaults = {
        "grid": GRID,
        "panels": [own],
        "beams": [between([6, 1], [1, 1], section="beam"), {"on": ["A"], "section": "beam"}],
        "columns": [{"at": ["A/1"], "section": "column"}],
        "walls": [WALL],
        "bearings": [{"on": ["B"]}],
        "loads": LOADS,
        "analysis": {"refinement": 0.5},
    }
    return floor(**defaults | tables)


def in_lanes(result, axis, at, after, limits, rise=0.0):
    meshed, axes = result.frame.levels[0], np.eye(2)[[axis, 1 - axis]]
    own = Lanes(result.system.elements, meshed, axes, *map(np.array, (at, after, limits)), rise)
    return (own.read(result.solution) + own.carried(result.loads.drawn[0], 1))[..., 0]


SKEW = [between([6, 1], [1, 1], section="beam"), between([1, 1], [4.2, 5], section="beam")]
FLOORS = {
    "solid": (on_a_wall(panel(thickness=0.2, along=None)), 1e-6),
    "waffle": (on_a_wall(panel(along="both", spacing=1.0)), 0.3),
    "skew": (on_a_wall(panel(thickness=0.2, along=None), beams=SKEW), 0.01),
}


@pytest.mark.parametrize("name", FLOORS)
def test_each_lane_has_the_forces_of_a_cut_between_its_limits(name):
    data, slack = FLOORS[name]
    result = solved(data)
    places = [(1.2, True), (2.9, False), (2.9, True), (4.63, False)]
    for axis, limits in ((0, [2.9, 4.3]), (1, [3.6, 5.4])):
        found = in_lanes(result, axis, *zip(*places, strict=True), limits)
        for (at, after), lanes in zip(places, found, strict=True):
            asked = {"xy"[axis]: at, "side": "after" if after else "before"}
            whole = result["load"].cut(**asked)
            assert lanes.sum(axis=0) == approx([whole.Vz, whole.My], abs=min(slack, 0.01))
            for ends, lane in zip(pairwise([0, *limits]), lanes, strict=False):
                cut = result["load"].cut(**asked, between=ends)
                assert lane == approx([cut.Vz, cut.My], abs=slack), (asked, ends)


def test_lanes_add_up_to_the_statics_of_a_cantilever_about_any_height():
    loads = [
        load("area", q=5.0),
        load("point", P=20.0, at=[4.4, 3]),
        load("torque", beam="across", T=11.0, at=1.3),
    ]
    beams = [
        between([1, 3], [6, 3], section="beam"),
        between([3, 1], [3, 5], section="beam", name="across"),
    ]
    data = on_a_wall(
        panel(thickness=0.2, along=None), beams=beams, walls=[], columns=[], loads=loads
    )
    data["bearings"] = [{"on": ["A"], "clamped": True}]
    at = np.array([1.7, 2.6, 3.4, 4.1, 5.2])
    found = in_lanes(solved(data), 0, at, [True] * 5, [2.2, 3.0], 0.3).sum(axis=1)
    moment = -10 * (6 - at) ** 2 - 20 * (4.4 - at).clip(0) - 11 * (at < 3)
    assert found == approx(np.column_stack([20 * (6 - at) + 20 * (at < 4.4), moment]))


def test_a_force_in_the_plane_has_a_moment_about_a_lane_that_is_taken_higher_up():
    result = solved(FLOORS["solid"][0])
    low, high = (in_lanes(result, 0, [3.3], [True], [2.0], rise)[0, 0] for rise in (0.0, 0.5))
    pull = result["load"].cut(x=3.3, between=(0, 2)).N
    assert abs(pull) > 1 and high - low == approx([0, 0.5 * pull], abs=1e-6)


@pytest.fixture(scope="module")
def uneven():
    """Bays of 6 and 3 m by 4 and 8 m, with a cantilever at one end, on columns of two sizes."""
    data = floor(
        grid={"x": {"A": 2, "B": 8, "C": 11}, "y": {"1": 1, "2": 5, "3": 13}, "storeys": [3.0]},
        sections={"column": rectangle(0.6, 0.6), "slim": rectangle(0.3, 0.3)},
        panels=[panel([[0.5, -0.6], [11.5, 13.3]], 0.25, None)],
        beams=[],
        columns=[
            {"at": ["A", "C", "B/1", "B/3"], "section": "column"},
            {"at": ["B/2"], "section": "slim"},
        ],
        analysis={"refinement": 0.3},
    )
    return strip_forces(solved(to_design(data, cases={})), ["load"]).rows


@pytest.mark.parametrize(
    ("along", "span", "limits"),
    [
        ("x", "before A", [-0.6, 0, 2, 4, 6.5, 11.5, 13.3]),
        ("x", "A-B", [-0.6, 0, 2, 4, 6.5, 11.5, 13.3]),
        ("x", "B-C", [-0.6, 0.25, 1.75, 4.25, 5.75, 12.25, 13.3]),
        ("y", "2-3", [0.5, 3.5, 6.5, 8.75, 10.25, 11.5]),
    ],
)
def test_a_column_strip_reaches_a_quarter_of_the_shorter_span_each_way(uneven, along, span, limits):
    own = [row for row in uneven if (row.along, row.span, row.section) == (along, span, "end face")]
    assert np.array([row.between for row in own]) == approx(np.array(list(pairwise(limits))))
    assert [row.width for row in own] == approx(np.diff(limits))


def test_sections_are_at_the_faces_of_the_narrowest_columns_and_at_d_from_them(uneven):
    d = 0.25 - 0.025 - 0.016
    own = [
        row.at for row in uneven if (row.along, row.strip) == ("x", "2") and row.section != "peak"
    ]
    expected = [1.7 - d, 1.7, 2.3, 2.3 + d, 7.85 - d, 7.85, 8.15, 8.15 + d, 10.7 - d, 10.7]
    assert own == approx(expected)
    root = [row for row in uneven if (row.span, row.section) == ("before A", "end face")]
    assert sum(row.My_min for row in root) == approx(-5 * 13.9 * 1.2**2 / 2)


def test_a_waffle_on_one_column_has_strips_for_twice_its_cantilever():
    data = floor(
        grid={"x": {"A": 3}, "y": {"1": 2}, "storeys": [3.0]},
        panels=[panel([[1, 0], [6, 4]], along="both", spacing=1.0)],
        beams=[],
        columns=[{"at": ["A/1"], "section": "column"}],
    )
    rows = strip_forces(solved(to_design(data, cases={})), ["load"]).rows
    own = [row for row in rows if (row.along, row.kind) == ("x", "column")]
    d = 0.38 - 0.025 - 0.008 - 0.008
    assert [row.at for row in own] == approx([2.8 - d, 2.8, 3.2, 3.2 + d])
    assert [row.width for row in own] == approx([1.8, 1.8, 2.8, 2.8])


@pytest.mark.parametrize(("end", "notes"), [([6, 1], 0), ([6, 2], 1)])
def test_only_a_skew_support_is_noted(end, notes):
    beams, columns = (
        [between([1, 1], end, section="beam")],
        [{"at": ["A", "B"], "section": "column"}],
    )
    data = floor(grid=GRID, panels=[panel(thickness=0.2, along=None)], beams=beams, columns=columns)
    result = solved(data | {"analysis": {"refinement": 0.2}})
    assert len(strip_forces(result, ["load"]).notes) == notes
