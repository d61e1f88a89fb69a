"""Rigid links, diaphragms, and members that pass through nodes."""

from itertools import permutations

import numpy as np
import pytest

from grillage import ModelError
from tests.frames.build import (
    CANTILEVER,
    CLAMPED,
    EIY,
    EIZ,
    GJ,
    PIN,
    ROLLER,
    SIMPLE,
    beam,
    case_of,
    exactly,
    load,
)


def links(*groups, kind="rigid"):
    return {group: {"nodes": list(group), "kind": kind} for group in groups}


@pytest.mark.parametrize(
    "groups",
    [["BC"], ["CB"], ["BD", "DC"], ["DC", "BD"], ["BD", "CD"], ["DBC"], ["BC", "CD", "DB"]],
)
def test_a_load_on_a_slave_is_carried_to_the_master(groups):
    arm, force = np.array([1.0, 2, -0.5]), np.array([3.0, -4, 5])
    nodes = {"A": 0, "B": 4, "C": np.add(arm, (4, 0, 0)), "D": (7, -1, 2)}
    nodes = {name: at for name, at in nodes.items() if name in "A" + "".join(groups)}
    forces = dict(zip(("fx", "fy", "fz"), force, strict=True))
    moments = dict(zip(("mx", "my", "mz"), np.cross(arm, force), strict=True))
    case = case_of(nodes, ["AB"], CANTILEVER, [load("node", "C", **forces)], links=links(*groups))
    direct = beam(4, CANTILEVER, load("node", "B", **forces, **moments))
    tip = np.array(direct.displacement("B"))
    assert case.displacement("B") == exactly(tip)
    assert case.displacement("C") == exactly([*tip[:3] + np.cross(tip[3:], arm), *tip[3:]])
    assert case.reaction("A") == exactly(direct.reaction("A"))


@pytest.mark.parametrize("order", ["SA", "AS"])
def test_a_support_may_hold_any_node_of_a_link_and_settle(order):
    loads = [load("node", "B", fz=-10), load("settlement", "S", ry=0.001)]
    case = case_of({"S": -1, "A": 0, "B": 3}, ["AB"], {"S": "fixed"}, loads, links=links(order))
    assert case.reaction("S") == exactly([0, 0, 10, 0, -40, 0])
    assert case.displacement("B").uz == exactly(-90 / EIY - 0.004)


@pytest.mark.parametrize("order", ["".join(order) for order in permutations("PQA")])
def test_a_rigid_body_on_two_supports_has_the_reactions_of_statics(order):
    nodes = {"P": -3, "Q": -1, "A": 0, "B": 3}
    loads = [load("node", "B", fz=-10), load("settlement", "Q", uz=-0.002)]
    case = case_of(nodes, ["AB"], {"P": PIN, "Q": ROLLER}, loads, links=links(order))
    assert [case.reaction(node).fz for node in "PQ"] == exactly([-20, 30])
    assert case.displacement("B").uz == exactly(-90 / EIY - 0.006)


def test_a_rigid_body_on_springs():
    held = {"ux": "fixed", "uy": "fixed", "rx": "fixed"}
    supports = {"P": held | {"uz": 100}, "Q": {"uy": "fixed", "uz": 400}}
    nodes = {"P": 0, "Q": 4, "A": 5, "B": 8}
    case = case_of(nodes, ["AB"], supports, [load("node", "B", fz=-10)], links=links("APQ"))
    assert [case.displacement(node).uz for node in "PQ"] == exactly([0.1, -0.05])


def test_settlements_that_would_tear_a_link_are_refused():
    nodes = {"S": -1, "A": 0, "B": 3}
    supports = {"S": "fixed", "A": "fixed"}
    with pytest.raises(ModelError, match="SA"):
        case_of(nodes, ["AB"], supports, [load("settlement", "S", uz=0.01)], links=links("SA"))


@pytest.mark.parametrize("bad", ["BB", "BZ"])
def test_a_link_needs_distinct_known_nodes(bad):
    with pytest.raises(ModelError, match="links"):
        beam(3, CANTILEVER, load("self_weight"), links=links(bad))


@pytest.mark.parametrize("groups", [["MEFGH"], ["EFGHM"], ["EF", "GH", "FMG"]])
def test_a_diaphragm_shares_shear_and_torque_between_columns(groups):
    plan = [(2, 1), (-2, 1), (-2, -1), (2, -1)]
    nodes = {name: (*xy, 0) for name, xy in zip("ABCD", plan, strict=True)}
    nodes |= {name: (*xy, 3) for name, xy in zip("EFGHM", [*plan, (0, 0.5)], strict=True)}
    supports = dict.fromkeys("ABCD", "fixed") | {"M": ["uz", "rx", "ry"]}
    loads = [load("node", "M", fx=12), load("node", "E", fz=-5)]
    diaphragms = links(*groups, kind="diaphragm")
    case = case_of(nodes, ["AE", "BF", "CG", "DH"], supports, loads, links=diaphragms)
    kx, ky = EIY / 9, EIZ / 9
    turn = -6 / (4 * (kx + 4 * ky + GJ / 3))
    top = case.displacement("E")
    assert (top.ux, top.uy, top.rz) == exactly((3 / kx - turn, 2 * turn, turn))
    assert [case.reaction(node).fz for node in "ABCD"] == exactly([5, 0, 0, 0])


def test_a_member_inside_a_rigid_body_is_clamped_at_both_ends():
    heavy = load("distributed", "AB", fz=-10)
    case = beam(6, CANTILEVER, heavy, links=links("BA"))
    assert [case.forces("AB", at=at).My for at in (0, 3, 6)] == exactly([-30, 15, -30])
    assert case.reaction("A") == exactly([0, 0, 60, 0, -180, 0])


def test_a_continuous_beam_is_one_member():
    supports = {"A": PIN, "B": ROLLER, "C": ROLLER}
    heavy = [load("distributed", "ABC", fz=-10)]
    case = case_of({"A": 0, "B": 6, "C": 12}, ["ABC"], supports, heavy)
    assert [case.reaction(node).fz for node in "ABC"] == exactly([22.5, 75, 22.5])
    assert case.forces("ABC", at=6) == exactly([0, 0, 37.5, 0, -45, 0])
    assert case.forces("ABC", at=6, side="before").Vz == exactly(-37.5)
    assert case.forces("ABC", at=12).Vz == exactly(-22.5)


@pytest.mark.parametrize("end", [(6, 0, 0), (0, 0, -6), (2, -4, 4)])
@pytest.mark.parametrize("shear", [False, True])
def test_intermediate_nodes_change_nothing(end, shear):
    member = {
        "roll": 25,
        "release_start": {"ry": 0, "ux": 4e4},
        "release_end": {"rz": 900, "rx": 0},
        "offset_start": [0.1, 0.2, -0.3],
        "offset_end": [-0.2, 0, 0.1],
    }
    loads = [
        load("distributed", "AB", fz=[-3, 8], fy=2, mx=[1, 2], my=1, from_=0.5, to=5),
        load("point", "AB", at=2, fx=3, fy=-4, mz=5, axes="local"),
        load("temperature", "AB", uniform=5, gradient_z=20),
        load("self_weight"),
    ]
    keys = {
        "section": {"Iyz": 5e-4, "shear_centre": [0.1, -0.05]},
        "analysis": {"shear_deformation": shear},
    }
    whole = beam(end, CLAMPED, *loads, member=member, **keys)
    nodes = {"A": 0, "B": end, "P": np.divide(end, 3), "Q": np.multiply(end, 0.8)}
    split = case_of(nodes, {"AB": member | {"nodes": list("APQB")}}, CLAMPED, loads, **keys)
    for at in (0, 1, 2, 3.3, 4.8, 5.3):
        assert split.forces("AB", at=at) == exactly(whole.forces("AB", at=at))
        assert split.deflection("AB", at=at) == exactly(whole.deflection("AB", at=at))


def test_a_point_load_on_an_intermediate_node_counts_once():
    point = [load("point", "ACB", at=0.2, fz=-10)]
    case = case_of({"A": 0.1, "C": 0.3, "B": 0.5}, ["ACB"], SIMPLE, point)
    shears = [case.forces("ACB", at=0.2, side=side).Vz for side in ("before", "after")]
    assert shears == exactly([5, -5])


@pytest.mark.parametrize("middle", [(3, 0.2, 0), (7, 0, 0), (-1, 0, 0), (6, 0, 0)])
def test_an_intermediate_node_must_lie_between_the_ends(middle):
    with pytest.raises(ModelError, match="ACB"):
        case_of({"A": 0, "C": middle, "B": 6}, ["ACB"], SIMPLE, [load("self_weight")])
