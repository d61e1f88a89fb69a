"""A straight member that could spin about its axis solves, unless a load drives it."""

import numpy as np
import pytest

from grillage import UnstableError
from tests.frames.build import (
    CLAMPED,
    EIY,
    EIZ,
    GJ,
    PIN,
    ROLLER,
    beam,
    case_of,
    exactly,
    load,
    solve,
    tables,
)

PINS = dict.fromkeys("AB", "pinned")
SWIVELS = {"release_start": ["rx"], "release_end": ["rx"]}
BALLS = dict.fromkeys(SWIVELS, ("rx", "ry", "rz"))
HUNG = dict.fromkeys(["offset_start", "offset_end"], (0, 0, -0.2))
# The nodes of the member AB, its keys and its supports; then the same with the spin held.
SPINNING = {
    "two pins": ("AB", {}, PINS, {}, {"A": "held", "B": "pinned"}),
    "pin and roller": ("AB", {}, {"A": "pinned", "B": ROLLER}, {}, {"A": "held", "B": ROLLER}),
    "chain": ("ACB", {}, PINS | {"C": "pinned"}, {}, {"A": "held", "B": "pinned", "C": "pinned"}),
    "one release": ("AB", {"release_end": ["rx"]}, PINS, {}, {"A": "held", "B": "pinned"}),
    "releases": ("AB", SWIVELS, CLAMPED, {}, CLAMPED),
    "releases and a node": ("ACB", SWIVELS, CLAMPED, {}, CLAMPED),
    "ball joints and a node": (
        "ACB",
        BALLS,
        CLAMPED,
        BALLS | {"release_end": ["ry", "rz"]},
        CLAMPED,
    ),
}


def member(end, nodes, keys, supports, *loads):
    places = {"A": 0, "C": np.multiply(end, 0.4), "B": end}
    angles = [0, -np.arctan2(end[2], np.hypot(*end[:2])), np.arctan2(end[1], end[0])]
    held = dict.fromkeys(PIN, "fixed") | {"angles": np.degrees(angles).tolist()}
    supports = {node: held if each == "held" else each for node, each in supports.items()}
    members = {"AB": {"nodes": list(nodes)} | keys}
    return solve(tables({node: places[node] for node in nodes}, members, supports, loads))


def test_a_beam_on_two_pins():
    case = beam(6, PINS, load("distributed", "AB", fy=4, fz=-10))
    assert case.forces("AB", 3) == exactly([0, 0, 0, 0, 45, -18])
    assert case.deflection("AB", 3) == exactly(
        np.r_[0, 4 / EIZ, -10 / EIY, 0, 0, 0] * 5 * 6**4 / 384
    )


@pytest.mark.parametrize("name", SPINNING)
@pytest.mark.parametrize("end", [(6, 0, 0), (2, 3, 6), (2000, 3000, 6000)])
def test_the_spin_has_no_effect_on_the_numbers(name, end):
    nodes, keys, supports, *held = SPINNING[name]
    loads = load("self_weight"), load("point", "AB", at=2, fy=3, my=2, axes="local")
    result = member(end, nodes, keys, supports, *loads)
    found, expected = result["load"], member(end, nodes, *held, *loads)["load"]
    assert found.reactions == exactly(expected.reactions, rel=1e-7)
    assert found.forces("AB", 1) == exactly(expected.forces("AB", 1), rel=1e-7)
    assert found.deflection("AB", 4) == exactly(expected.deflection("AB", 4), rel=1e-7)
    assert not member(end, nodes, keys, supports).warnings


@pytest.mark.parametrize("name", SPINNING)
@pytest.mark.parametrize("end", [(6, 0, 0), (2, 3, 6)])
@pytest.mark.parametrize("torque", [1, 1e-5])
def test_a_load_that_turns_it_is_refused(name, end, torque):
    turn = load("point", "AB", at=2, mx=torque, axes="local")
    with pytest.raises(UnstableError, match=r"AB.*spin.*rx|AB.*rx.*spin|AB can spin"):
        member(end, *SPINNING[name][:3], load("self_weight"), turn)


def test_balanced_torques_twist_it_from_its_first_node():
    case = beam(6, PINS, load("node", "A", mx=-2), load("node", "B", mx=2))
    assert [case.twist("AB", 0), case.twist("AB", 6)] == exactly([0, 12 / GJ])


def test_a_member_hung_below_two_pins_takes_no_sideways_load():
    assert beam(6, PINS, load("self_weight"), member=HUNG).reaction("A").fz == exactly(7.5)
    with pytest.raises(UnstableError, match="a load drives it"):
        beam(6, PINS, load("distributed", "AB", fy=1), member=HUNG)


def test_members_that_point_either_way_spin_together():
    nodes = {"A": 0, "C": (1, 2, 2), "B": (2, 4, 4)}
    case = case_of(nodes, ["AC", "BC"], PINS, [load("node", "C", fx=2, fy=-2, fz=1)])
    assert case.reaction("A") == exactly([-1, 1, -0.5, 0, 0, 0])


def test_spinning_members_in_a_space_frame():
    nodes = {"P": 0, "Q": (0, 0, 3), "R": (6, 0, 3), "S": (0, 4, 3), "H": (3, 0, 3), "K": (0, 1, 3)}
    members = {"PQ": {}, "QHR": BALLS, "QKS": BALLS}
    supports = {"P": "fixed", "R": ["uy", "uz"], "S": ["ux", "uz"]}
    loads = [load("node", node, fz=-4) for node in "HK"]
    assert case_of(nodes, members, supports, loads).reaction("P").fz == exactly(5)
    with pytest.raises(UnstableError, match=r"^member QKS can spin .* fix ry at K"):
        case_of(nodes, members, supports, [*loads, load("node", "K", my=1)])


def test_an_influence_line_on_two_pins():
    result = solve(tables({"A": 0, "B": 6}, ["AB"], PINS, [load("self_weight")]))
    assert result.influence.forces("AB", 3).My.at("AB", [1, 3]) == exactly([0.5, 1.5])


@pytest.mark.parametrize(
    ("nodes", "members", "supports", "words"),
    [
        ({"C": 3}, {"AC": {"release_end": ["ry"]}, "CB": {}}, PINS, "uz at C"),
        ({}, ["AB"], dict.fromkeys("AB", ROLLER), "slide"),
        ({"C": (3, 1, 0), "D": (3, 0, 1)}, ["AB", "BC", "BD"], PINS, "turn"),
    ],
    ids=["hinge", "slide", "outriggers"],
)
def test_any_other_mechanism_is_refused_with_no_load(nodes, members, supports, words):
    with pytest.raises(UnstableError, match=words):
        case_of({"A": 0, "B": 6} | nodes, members, supports)
