"""Supports in axes of their own. Settlements are in those axes, and reactions in global ones."""

import numpy as np
import pytest

from grillage import ModelError, UnstableError
from tests.frames.build import EA, EIY, PIN, beam, case_of, exactly, load, solve, tables

COS, SIN = 0.8, 0.6
SLOPE = np.degrees(np.arctan2(SIN, COS))
# Its z leans towards -X, so it rolls up a slope that rises along +X.
ROLLER = {"uz": "fixed", "angles": [0, -SLOPE, 0]}
UDL = load("distributed", "AB", fz=-10)


@pytest.mark.parametrize(
    "supports",
    [{"A": PIN, "B": ROLLER | {"uy": "fixed"}}, {"A": ["ux", "uz"], "B": ROLLER}],
    ids=["in space", "plane"],
)
def test_a_roller_on_a_slope(supports):
    case = beam(6, supports, UDL)
    assert case.reaction("B") == exactly([-22.5, 0, 30, 0, 0, 0])
    assert case.forces("AB", 3) == exactly([-22.5, 0, 0, 0, 45, 0])
    assert case.displacement("B")[:3] == exactly(np.r_[1, 0, 0.75] * -22.5 * 6 / EA)
    assert case.state.reacted == exactly(-case.state.applied)


def test_the_angles_turn_about_x_then_y_then_z():
    for key, direction in (("ux", 1), ("uy", 2), ("uz", 0)):
        fixed = dict.fromkeys(["ux", "uy", "uz", "rx", "ry", "rz"], "fixed")
        support = {"A": fixed | {"angles": [90, 0, 90]}}
        case = beam(2, support, load("settlement", "A", **{key: 0.01}))
        assert case.displacement("B") == exactly(0.01 * np.eye(6)[direction])


def test_a_spring_on_a_slope():
    case = beam(6, {"A": ["ux", "uz"], "B": ROLLER | {"uz": 500}}, UDL)
    ux, _, uz = case.displacement("B")[:3]
    assert case.reaction("B") == exactly([-22.5, 0, 30, 0, 0, 0])
    assert COS * uz - SIN * ux == exactly(-37.5 / 500)


def test_a_settlement_is_along_the_supports_own_axis():
    case = beam(6, {"A": "fixed", "B": ROLLER}, load("settlement", "B", uz=-0.01))
    force = -0.01 / (SIN**2 * 6 / EA + COS**2 * 72 / EIY)
    assert case.reaction("B") == exactly([-SIN * force, 0, COS * force, 0, 0, 0])
    with pytest.raises(ModelError, match="ux is not fixed"):
        beam(6, {"A": "fixed", "B": ROLLER}, load("settlement", "B", ux=0.01))


@pytest.mark.parametrize("stiffness", ["fixed", 500])
def test_the_influence_line_of_a_skew_reaction(stiffness):
    supports = {"A": ["ux", "uz"], "B": ROLLER | {"uz": stiffness}}
    lines = solve(tables({"A": 0, "B": 6}, ["AB"], supports, [UDL])).influence.reaction("B")
    assert lines.fx.at("AB", [1.5, 6]) == exactly([-0.1875, -0.75])
    assert lines.fz.at("AB", [1.5, 6]) == exactly([0.25, 1])


def test_a_roller_whose_reaction_points_at_the_pin_is_a_mechanism():
    with pytest.raises(UnstableError, match="AB can turn"):
        beam((-3, 0, 4), {"A": ["ux", "uy", "uz", "rx", "rz"], "B": ROLLER})


def test_a_skew_bearing_holds_the_spin_of_a_pin_ended_member():
    hinged = dict.fromkeys(["release_start", "release_end"], ("ry", "rz"))
    fork = dict.fromkeys(PIN, "fixed") | {"angles": [0, 0, SLOPE]}
    torque = load("node", "B", mx=4, my=3)
    case = beam((4, 3, 0), {"A": fork, "B": "pinned"}, torque, member=hinged)
    assert case.reaction("A") == exactly([0, 0, 0, -4, -3, 0])


@pytest.mark.parametrize("order", ["BC", "CB"])
@pytest.mark.parametrize("kind", ["rigid", "diaphragm"])
def test_a_skew_support_on_a_linked_node(order, kind):
    nodes, links = {"A": 0, "B": 6, "C": 8}, {"L": {"nodes": list(order), "kind": kind}}
    supports = {"A": PIN, "B": ROLLER, "C": ["uy"]}
    case = case_of(nodes, ["AB"], supports, [UDL, load("node", "C", fx=5)], links=links)
    assert case.reaction("B") == exactly([-22.5, 0, 30, 0, 0, 0])
    assert case.displacement("C").ux == exactly(-17.5 * 6 / EA)


def test_a_skew_support_on_a_node_that_follows_another():
    nodes, links = {"A": 0, "B": 6, "C": 8}, {"L": {"nodes": ["B", "C"]}}
    supports = {"A": PIN, "B": ["uy", "rz"], "C": ROLLER}
    case = case_of(nodes, ["AB"], supports, [UDL], links=links)
    assert case.reaction("C") == exactly([-16.875, 0, 22.5, 0, 0, 0])


def test_a_release_has_no_angles():
    with pytest.raises(ModelError, match=r"AB\.release_end\.angles"):
        beam(6, {"A": "fixed"}, member={"release_end": {"ry": 0, "angles": [0, 0, 30]}})
