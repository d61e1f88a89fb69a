import re
from math import log, pi, sqrt

import numpy as np
import pytest
from pytest import approx

import grillage
from tests.floor.builders import between, load, shipped
from tests.reinforcement.slabs.floors import (
    ACI,
    EN,
    assert_sound,
    designed,
    one_way,
    slab,
    solved,
    with_design,
)


def joists(thickness=0.08, *loads):
    ribs = {"along": "x", "spacing": 0.8, "b": 0.15, "h": 0.4, "through": [0, 0]}
    panels = [slab([[0, 0], [4, 2.4]], thickness, ribs=ribs)]
    return one_way(panels=panels, loads=[load("area", "dead", q=8.0), *loads])


def test_the_topping_takes_the_loads_between_its_ribs_and_not_those_on_them():
    on_ribs = [
        load("point", "dead", P=50.0, at=[1, 0.8]),
        load("line", "dead", w=20.0, **between([0, 1.6], [4, 1.6])),
    ]
    plain = designed(joists(0.08, *on_ribs)).slab(2, 1)
    assert (plain.kind, plain.moments.top_y) == ("topping", approx(8 * 0.65**2 / 10))
    assert plain.shear == approx(8 * 0.65 / 2)
    assert plain.bottom_y == approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * 0.08)
    wall = load("line", "dead", w=10.0, **between([0, 1.1], [4, 1.1]))
    design = designed(joists(0.08, wall, load("point", "dead", P=6.0, at=[2, 1.2])))
    under = (1.2 * log(2 * 0.65 / (sqrt(pi) * 0.18)) + 1) / (4 * pi)
    found = design.slab(2, 1)
    line = 10 * 0.65 / 5 * sqrt(1 - (0.1 / 0.325) ** 2)
    assert 0 <= found.moments.top_y - (8 * 0.65**2 / 10 + line + 6 * under) < 0.07
    force = found.bottom_y * 500e3 / 1.15
    assert force * (found.depths.bottom_y - force / 40e3) == approx(found.moments.top_y)
    assert found.provided.bottom_y >= found.bottom_y
    assert_sound(design)


def test_a_topping_that_a_wheel_punches_gets_a_thickness_that_works():
    wheel = load("point", "dead", P=40.0, at=[2, 1.2])
    (failure,) = designed(joists(0.06, wheel)).failures
    thickness = int(re.search(r"(\d+) mm", failure.remedy)[1]) / 1000
    assert not designed(joists(thickness, wheel)).failures
    assert designed(joists(thickness - 0.03, wheel)).failures


def test_a_solid_head_takes_the_whole_moment_of_the_ribs_strips():
    data = with_design(shipped("waffle_flat_slab"))
    result = solved(data)
    design = designed(data, result, ["ultimate"])
    worst = result["ultimate"]
    strips = -sum(worst.rib(7.2 + 0.225, y, along="x").My.min for y in (6.75, 7.65)) / 1.8
    found = design.slab(7.2 + 0.225, 7.2)
    assert found.member == "zone 1 at B/2"
    assert found.moments.top_x >= strips > -1.03 * worst.slab(7.2 + 0.225, 7.2).mx.min
    assert found.moments.top_x < 1.15 * strips
    assert len(design.punchings) == 12 and not design.failures
    assert design.provided(np.array([[3.6, 3.6], [7.2, 7.2], [40, 0]])).thickness.tolist() == [
        0.1,
        0.4,
        0,
    ]
    assert_sound(design)


@pytest.mark.parametrize(
    ("name", "code"), [("two_way_slab", ACI), ("tapered_site", EN), ("five_storeys", EN)]
)
def test_the_floors_on_beams(name, code):
    design = designed(with_design(shipped(name), code) | {"analysis": {"refinement": 0.5}})
    assert not design.failures and design.punchings == ()
    with pytest.raises(grillage.ModelError, match="no punching check"):
        design.punching("A/1")
    assert_sound(design)


def test_the_parking_deck_has_its_cars_and_its_jack_on_the_topping():
    design = designed(with_design(shipped("parking_deck"), ACI))
    under = next(f for f in design.findings if "concentrated" in f.check.name)
    assert (under.combination, under.check.steps[0].value) == ("cars", approx(1.6 * 4 * 4448.2216))
    assert design.slab(20, 20).bottom_x >= 0.0018 * 4.5 / 12
    assert {row.bar for row in design.schedule} == {"#3"}
    assert_sound(design, inch_pound=True)
