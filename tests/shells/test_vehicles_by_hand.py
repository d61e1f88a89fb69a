"""Where a vehicle's wheels stand on a sloping, skew path with rigid zones, by statics."""

import numpy as np
import pytest
from pytest import approx

from grillage.results.arrangements import Arrangement
from tests.shells.build import solved
from tests.shells.test_vehicles import PIN, ROLLER, SPAN, driven

WAY, ORIGIN = np.array([2, 6, 3]) / 7, np.array([5, -2, 1])
LEFT = np.array([-3, 1, 0]) / 10**0.5
WHEELS = [(0.5, 0.4, 30), (-1.5, -0.7, 60)]


def along(distance):
    return tuple((ORIGIN + distance * WAY).tolist())


@pytest.fixture(scope="module")
def ramp():
    """A cantilever of 12, whose second member is drawn backwards."""
    members = {
        "AM": {"offset_start": (1.5 * WAY).tolist(), "offset_end": (-0.5 * WAY).tolist()},
        "BM": {"offset_start": (-2 * WAY).tolist(), "offset_end": (1 * WAY).tolist()},
    }
    nodes = {"A": along(0), "M": along(5), "B": along(12)}
    return driven(nodes, members, {"A": "fixed"}, WHEELS, combinations={"all": {"q": 1.5}})


def reaction(distance):
    on = [(distance + a, left, P) for a, left, P in WHEELS if 0 <= distance + a <= 12]
    moments = (np.cross(at * WAY + left * LEFT, [0, 0, P]) for at, left, P in on)
    return 1.5 * np.r_[0, 0, sum(P for _, _, P in on), sum(moments, np.zeros(3))]


@pytest.mark.parametrize("distance", [-0.2, 2.2, 4.2, 7.1, 9, 11.7, 13.4, 13.6])
def test_the_wheels_are_where_the_distance_puts_them(ramp, distance):
    place = ramp["all"].reaction("A").mx.at_max.arrangement.vehicles[0]
    case = ramp.arranged(Arrangement("all", {}, (place._replace(distance=distance),)))
    assert list(case.reaction("A")) == approx(reaction(distance), abs=1e-6)


def test_the_worst_and_the_middle_positions(ramp):
    worst = ramp["all"].reaction("A").mx.at_max
    (place,) = worst.arrangement.vehicles
    assert (worst.value, place.distance) == approx((reaction(11.5)[3], 11.5))
    assert (*place.at, place.heading) == approx((*along(11.5)[:2], np.degrees(np.arctan(3))))
    assert list(ramp.loaded("all").reaction("A")) == approx(reaction(6.5), abs=1e-6)


def test_a_link_between_two_members_is_crossed_in_plan():
    nodes = {"A": (1, 1, 0), "M": (5, 1, 0), "N": (6.5, 3, 0.4), "B": (9.5, 3, 0.4)}
    links = {"L": {"nodes": ["M", "N"]}}
    result = driven(nodes, ["AM", "NB"], {"A": "fixed"}, [(0, 0, 10)], links=links)
    (place,) = result["q"].reaction("A").my.at_min.arrangement.vehicles
    assert place.distance == approx(4 + 2.5 + 3)
    found = result.arranged(Arrangement("q", {}, (place._replace(distance=5.0),))).reaction("A")
    assert (found.mx, found.my) == approx((10 * 0.8, -10 * 4.6))


@pytest.mark.parametrize("gap", [1.3, 2.9])
@pytest.mark.parametrize("members", [["AB"], ["BMA"]])
def test_the_greatest_moment_lies_between_the_steps(members, gap):
    """It is under a wheel, with midspan half-way between that and the resultant."""
    nodes = SPAN | {"M": (3, 0, 0)} if "M" in members[0] else SPAN
    result = driven(nodes, members, {"A": PIN, "B": ROLLER}, [(0, 0, 30), (-gap, 0, 60)], step=1)
    found, shift = result["q"].extremes(members[0], "My"), gap / 6
    assert found.high == approx(90 * (5 - shift) ** 2 / 10, rel=1e-5)
    assert found.high_at == approx(5 - shift, abs=0.01)


def test_an_influence_line_is_listed_along_a_member_with_inner_nodes():
    nodes = {"A": (2, 1, 0), "M": (5, 1, 0), "B": (12, 1, 0)}
    influence = driven(nodes, ["AMB"], {"A": PIN, "B": ROLLER}).influence.forces("AMB", 4.2).Vz
    (line,) = influence.lines(step=0.9)
    assert influence.sections == approx(np.array([[6.2, 1, 0]]))
    assert line.points == approx(np.array([2, 1, 0]) + np.outer(line.at, [1, 0, 0]))
    assert (line.at[0], line.at[-1], len(line.at)) == (0, 10, 6 + 8)
    assert np.abs(line.values) == approx(np.where(line.at < 4.2, line.at, 10 - line.at) / 10)
    assert np.ptp(line.values) == approx(1, rel=1e-5)
    assert np.diff(influence.lines()[0].at).max() == approx(0.5, rel=0.05)


def test_many_bars_are_searched_a_block_at_a_time(monkeypatch):
    monkeypatch.setattr("grillage.results.envelope._BLOCK", 1)
    monkeypatch.setattr("grillage.results.envelope._LEAST_BLOCK", 2)
    nodes = {name: (x, 0, 0) for name, x in zip("ABCDEF", (0, 1, 3, 4, 7, 10), strict=True)}
    loads = [{"kind": "distributed", "member": "ABCDEF", "fz": -4}]
    held, patterned = {"A": PIN, "F": ROLLER}, {"q": {"pattern": True}}
    result = solved(nodes, [], held, loads, ["ABCDEF"], cases=patterned)
    found = result["q"].envelope.extremes("My")
    assert found.high == approx([2 * x * (10 - x) for x in (1, 3, 4, 5, 7)])
