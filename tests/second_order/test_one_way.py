"""Members that only pull or push, and supports and bearings that lift off."""

from functools import cache
from itertools import compress, product

import numpy as np
import pytest

import grillage
from tests.files.running import cli
from tests.floor.builders import between, on_bearings, panel
from tests.frames.build import exactly, load, solve, tables
from tests.reinforcement.floors import to_design
from tests.second_order.test_floors import building
from tests.second_order.test_outputs import rows, saved
from validation.frames.random_frames import random_frame
from validation.second_order import lifting_slab as lifting
from validation.second_order import one_way
from validation.second_order.one_way import (
    HINGES,
    LIFTS,
    crossed_braces,
    footing,
    solved,
    stayed_boom,
    two_spans,
)

BOTH = {"AD": "tension", "BC": "tension"}
POINT = {"kind": "point", "member": "AB", "at": 100, "fz": -1}


def without(data, *names):
    members = {n: m for n, m in data["members"].items() if n not in names}
    return data | {
        "members": {n: {k: v for k, v in m.items() if k != "only"} for n, m in members.items()}
    }


@pytest.mark.parametrize("module", [one_way, lifting])
def test_known_answers(module):
    assert [check for check in module.checks() if not check.passed] == []


@pytest.mark.parametrize(
    "stay", [HINGES, {}, {"offset_end": [-5, 0, 1], "release_start": {"ry": 900}}]
)
def test_a_slack_member_has_no_force_and_stays_straight(stay):
    data = stayed_boom(stay)
    data["members"]["RT"] = {"nodes": ["R", "T"], "section": "bar"}
    data["supports"] = dict.fromkeys("RUL", "fixed")
    data["loads"].append(load("node", "T", fy=2, mx=30))
    result = solve(data)
    case, lacking = result["load"], solved(without(data, "LT"))
    assert result.inactive("load") == ("member LT",)
    assert case.displacement("T") == exactly(lacking.displacement("T"))
    assert case.end_forces[:2] == exactly(lacking.end_forces)
    assert np.abs([*case.end_forces[2], case.forces("LT", 37)]).max() < 1e-8
    assert np.abs(case.extremes("LT", "My")[::2]).max() < 1e-8
    assert result.envelope().extremes("LT", "My").high == pytest.approx(0, abs=1e-8)
    length = result.structure.lengths[2]
    tip = np.array(case.deflection("LT", length)[:3])
    assert case.deflection("LT", 0.3 * length)[:3] == exactly(0.3 * tip)
    assert "offset_end" in stay or tip == exactly(case.displacement("T")[:3])
    assert tip[2] < -0.01


def test_a_slack_member_hands_its_own_load_to_both_ends():
    data = stayed_boom()
    data["loads"].append(load("distributed", "LT", fz=-0.02))
    case, weight = solved(data), 0.02 * np.sqrt(10100)
    assert case.reaction("L")[:3] == exactly([0, 0, weight / 2])
    assert pytest.approx((10 + weight / 2) * np.sqrt(101)) == case.forces("UT", 0).N
    assert case.extremes("LT", "My").high == pytest.approx(weight * 100 / 8)
    assert pytest.approx(-weight / 2 / np.sqrt(101)) == case.forces("LT", 0).N
    assert case.state.reacted == exactly(-case.state.applied)


@pytest.mark.parametrize("degrees", [-400, 400])
def test_cooling_tightens_a_stay_and_warming_slackens_it(degrees):
    data = stayed_boom()
    data["loads"] = [load("node", "T", fz=-0.1), load("temperature", "LT", uniform=degrees)]
    exact = (
        solved(without(data))
        if degrees < 0
        else solved(stayed_boom() | {"loads": data["loads"][:1]})
    )
    assert solved(data).end_forces == exactly(exact.end_forces)


def test_each_combination_has_its_own_slack_members():
    data = crossed_braces(**BOTH) | {"combinations": {"east": {"load": 1.5}, "west": {"load": -1}}}
    result = solve(data)
    assert [result.inactive(name) for name in ("east", "west")] == [("member BC",), ("member AD",)]
    found = result.envelope().forces("BC", 0).N
    assert [found.min, found.max] == exactly([0, 100 * 2**0.5])
    assert found.at_max.arrangement.case == "west"


@pytest.mark.parametrize(("order", "brace"), list(product((1, 2), (HINGES, {}))))
def test_crossed_ties_under_gravity_alone_are_no_mechanism(order, brace):
    data = crossed_braces(**BOTH) | {"analysis": {"order": order}}
    data["sections"]["rod"] = {"material": "steel", "shape": "circle", "d": 0.5}
    for name in BOTH:
        data["members"][name] = {"nodes": list(name), "section": "rod", "only": "tension"} | brace
    data["loads"] = [load("node", top, fz=-200) for top in "BD"]
    case = solved(data)
    assert [case.forces(name, 0).N for name in ("AB", "CD", *BOTH)] == exactly(
        [-200, -200, 0, 0], 0.005
    )


def test_second_order_sways_on_the_taut_brace_alone():
    data = crossed_braces(**BOTH) | {"analysis": {"order": 2}}
    data["loads"] += [load("node", top, fz=-300) for top in "BD"]
    lacking = without(data, "BC")
    assert solved(data).end_forces[:4] == exactly(solved(lacking).end_forces, 1e-7)
    assert solved(data).forces("AD", 0).N > 1.01 * 100 * 2**0.5
    found = grillage.buckling(grillage.from_dict(data))
    assert found.factors == pytest.approx(grillage.buckling(grillage.from_dict(lacking)).factors)
    assert any("that are slack" in warning for warning in found.warnings)


def test_the_sway_of_second_order_can_lift_a_support():
    """In first order, wind leaves a little load on the foot W. The mast then leans and lifts it."""
    nodes = {"W": [-1, 0, 0], "A": [0, 0, 0], "E": [1, 0, 0], "B": [0, 0, 5]}
    supports = {
        "W": LIFTS,
        "A": {"ux": "fixed", "uy": "fixed", "rx": "fixed", "rz": "fixed", "ry": 3e4},
        "E": LIFTS,
    }
    data = tables(nodes, ["WA", "AE", "AB"], supports, [load("node", "B", fx=160, fz=-400)])
    data["loads"][0]["fx"] *= (
        0.95 * 200 / (200 - solve(without_lift(data))["load"].reaction("W").fz)
    )
    first, second = solve(data), solve(data | {"analysis": {"order": 2}})
    assert (first.inactive("load"), second.inactive("load")) == ((), ("support W",))
    free = data | {"supports": {"A": supports["A"], "E": ["uz"]}, "analysis": {"order": 2}}
    assert second["load"].displacements == exactly(solve(free)["load"].displacements, 1e-7)


def without_lift(data):
    return data | {
        "supports": {n: ["uz"] if s == LIFTS else s for n, s in data["supports"].items()}
    }


@pytest.mark.parametrize("far", [LIFTS, LIFTS | {"uz": 0.5}, LIFTS | {"angles": [0, 30, 0]}])
def test_a_support_lifts_off_and_bears_again(far):
    lifted = solve(two_spans(POINT, far=far))
    assert (lifted.inactive("load"), lifted["load"].reaction("C")) == (("support C",), (0,) * 6)
    both, plain = (POINT, POINT | {"member": "BC"}), {k: v for k, v in far.items() if k != "only"}
    assert solved(two_spans(*both, far=far)).reactions == exactly(
        solved(two_spans(*both, far=plain)).reactions
    )
    held = solved(two_spans(POINT, far=far | {"only": "tension"}))
    assert held.reactions == exactly(solved(two_spans(POINT, far=plain)).reactions)


def test_a_support_that_settles_leaves_the_beam_and_one_that_rises_meets_it():
    gap = 200**3 / 16 / 1.5e6
    for rise in (-1, 0.9 * gap):
        case = solved(two_spans(POINT, load("settlement", "C", uz=rise)))
        assert case.displacement("C").uz == pytest.approx(gap)
    case = solved(two_spans(POINT, load("settlement", "C", uz=2 * gap)))
    assert case.reaction("C").fz == pytest.approx(3 / 32)


@pytest.mark.parametrize(
    ("data", "names"),
    [
        (crossed_braces(AD="compression", BC="tension"), "member AD and member BC"),
        (
            stayed_boom({})
            | {
                "members": {"UT": {"nodes": ["U", "T"], "section": "bar", "only": "compression"}},
                "supports": dict.fromkeys("RUL", "fixed"),
            },
            "member UT",
        ),
        (footing(61, 6), "support Ā, support ā, support Ă, support ă and 1 more"),
    ],
)
def test_a_case_with_no_stable_state_is_refused_with_its_parts(data, names):
    with pytest.raises(
        grillage.UnstableError, match=f"no stable state in 'load': {names} would go"
    ):
        solve(data)


def test_wind_alone_may_overturn_what_its_combination_does_not():
    data = footing(0, 4) | {"combinations": {"both": {"load": 1, "wind": 1}}}
    data["loads"].append(load("node", "P", my=3000) | {"case": "wind"})
    result = solve(data)
    assert (list(result), len(result.inactive("both"))) == (["load", "both"], 1)
    with pytest.raises(grillage.UnstableError, match="'wind'"):
        result.inactive("wind")


@pytest.mark.parametrize("seed", range(6))
def test_random_frames_are_in_a_state_that_holds(seed):
    data, rng = random_frame(seed, plain=True), np.random.default_rng(seed)
    ends, ties = list(data["nodes"]), {}
    for k in range(8):
        nodes, sense = rng.choice(ends, 2, replace=False).tolist(), rng.choice([-1, 1])
        data["members"][f"t{k}"] = {
            "nodes": nodes,
            "section": "m0",
            "only": ("", "tension", "compression")[sense],
        } | HINGES
        ties[f"t{k}"] = sense
    data["loads"] = [own for own in data["loads"] if own["kind"] != "self_weight"]
    result = solve(data)
    slack = [name.split()[1] for name in result.inactive("both")]
    case, lacking = result["both"], solve(without(data, *slack))["both"]
    assert slack
    assert case.displacements == exactly(lacking.displacements, 1e-7)
    for name, sense in ties.items():
        start, end = data["members"][name]["nodes"]
        moved = np.subtract(lacking.displacement(end), lacking.displacement(start))[:3]
        stretch = moved @ np.subtract(data["nodes"][end], data["nodes"][start])
        assert (sense * stretch < 0) == (name in slack)


@pytest.mark.parametrize("seed", range(12))
def test_a_node_on_random_stays_stands_if_any_choice_of_them_holds_it(seed):
    rng = np.random.default_rng(seed)
    ways, force = rng.normal(size=(5, 3)), rng.normal(size=3)
    nodes = {"O": [0, 0, 0]} | dict(zip("ABCDE", ways.tolist(), strict=True))
    members = {f"O{anchor}": HINGES | {"only": "tension"} for anchor in "ABCDE"}
    push = load("node", "O", **dict(zip(("fx", "fy", "fz"), force.tolist(), strict=True)))
    data = tables(nodes, members, dict.fromkeys("ABCDE", "pinned"), [push])
    threes = (own for own in product((0, 1), repeat=5) if sum(own) == 3)
    if any(
        (np.linalg.solve(np.transpose(list(compress(ways, own))), -force) > 0).all()
        for own in threes
    ):
        tensions = solve(data)["load"].end_forces[:, 0, 0]
        assert tensions.min() > -1e-9
        assert tensions @ (ways / np.linalg.norm(ways, axis=1)[:, None]) == exactly(-force)
    else:
        with pytest.raises(grillage.UnstableError, match="member O"):
            solve(data)


def test_patterns_vehicles_and_influence_give_no_number():
    data = two_spans(POINT) | {"cases": {"load": {"pattern": True}}}
    data["vehicles"] = {"cart": {"wheels": [{"at": [0, 0], "P": 1}]}}
    data["loads"].append(load("vehicle", vehicle="cart", path=["AB"]) | {"case": "moving"})
    result = solve(data)
    for ask in (lambda: result["load"], lambda: result["moving"], result.envelope):
        with pytest.raises(grillage.ModelError, match="does not apply, so the worst pattern"):
            ask()
    with pytest.raises(grillage.ModelError, match=r"only one way .* no influence line"):
        result.influence.reaction("C")
    assert result.loaded("load").reaction("B").fz == pytest.approx(0.5)


def test_modes_take_every_part_as_acting_and_say_so():
    data = crossed_braces(**BOTH)
    data["materials"]["steel"]["unit_weight"] = 2.8e-4
    found, plain = (grillage.modes(solve(each), 2) for each in (data, without(data)))
    assert found.frequencies == exactly(plain.frequencies)
    assert any("`only` does not apply here" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("table", "name", "keys", "words"),
    [
        ("members", "AB", {"only": "pull"}, "tension"),
        ("members", "AB", {"only": "tension", "nodes": ["A", "B", "C"]}, "just two nodes"),
        ("members", "AB", {"only": "tension", "foundation": {"uz": 1}}, "no foundation"),
        ("members", "AB", {"only": "tension", "release_end": ["ux"]}, "no release in ux"),
        ("members", "AB", {"release_end": {"ry": 5, "only": "tension"}}, "acts both ways"),
        ("supports", "C", {"uz": None, "uy": "fixed"}, "but uz is free"),
    ],
)
def test_bad_input(table, name, keys, words):
    data = two_spans(POINT)
    data[table][name] = data[table][name] | keys
    with pytest.raises(grillage.ModelError, match=rf"{table}\.{name}.*only: .*{words}"):
        solve(data)


def slab(only="compression", **keys):
    """A thin square on four bearings."""
    lifts = {"only": only} if only else {}
    return on_bearings(
        grid={"x": {"A": 0, "B": 6}, "y": {"1": 0, "2": 6}},
        panels=[panel(thickness=0.15, along=None)],
        bearings=[{"on": ["A", "B", "1", "2"]} | lifts | keys],
    )


@cache
def lifting_slab():
    return solve(slab())


def test_the_corners_of_a_slab_lift():
    result, held = lifting_slab(), solve(slab(None))["load"]
    case, bears = result["load"], result.structure.one_way.nodes
    assert set(result.inactive("load")) == {f"bearing {name}" for name in "AB12"}
    assert case.deflection(0, 0) < -0.05 * case.deflection(3, 3)
    assert case.deflection(0, 3) == pytest.approx(0, abs=1e-12)
    assert 1.08 < case.deflection(3, 3) / held.deflection(3, 3) < 1.16
    reactions, rises = case.state.reactions[bears, 2], case.state.displacements[bears, 2]
    assert min(reactions.min(), rises.min(), -np.abs(reactions * rises).max()) > -1e-12
    assert [case.reaction(name).fz for name in "AB12"] == exactly([45] * 4, 1e-6)
    assert case.cut(x=3).Vz == pytest.approx(0, abs=1e-6)


def test_a_floor_that_lifts_off_is_exported_as_it_is_solved():
    frame = grillage.frame_of(grillage.from_dict(slab()))
    assert grillage.solve(frame)["load"].displacements == exactly(
        lifting_slab()["load"].state.displacements
    )


def test_a_bearing_that_holds_down_keeps_the_corners_that_it_shares():
    data = slab()
    data["bearings"] = [{"on": ["A", "B"], "only": "compression", "spring": 1e6}, {"on": ["1"]}]
    data["bearings"].append(between([0, 6], [6, 6], only="compression"))
    case = solve(data)["load"]
    assert (case.deflection(0, 0), case.deflection(0, 6) < 0) == (0, True)


def test_a_ribbed_overhang_lifts_its_far_end_and_then_falls():
    data = on_bearings(
        grid={"x": {"A": 0, "B": 4, "C": 7}, "y": {"1": 0, "2": 2.4}},
        panels=[panel(("A/1", "C/2"))],
        bearings=[{"on": ["A", "B"], "only": "compression"}],
    )
    assert solve(data)["load"].reaction("A").fz == pytest.approx(5 * 2.4 * 7 * 0.5 / 4)
    data["loads"].append({"case": "load", "kind": "line", "on": ["C"], "w": 7})
    with pytest.raises(grillage.UnstableError, match="'load': bearing A would go slack or lift"):
        solve(data)


def test_what_cannot_lift_a_floor_says_so():
    with pytest.raises(grillage.ModelError, match=r"bearings\[1\]\.only: .* cannot be clamped"):
        solve(slab(clamped=True))
    with pytest.raises(grillage.ModelError, match=r"only: in the classical idealisation"):
        solve(slab() | {"analysis": {"idealisation": "classical"}})
    with pytest.raises(grillage.ModelError, match=r"only: design relies on superposition"):
        grillage.design(
            grillage.from_dict(to_design(slab(), cases={"load": {"action": "permanent"}}))
        )
    for found in (
        grillage.compare(grillage.from_dict(slab())),
        grillage.footfall(grillage.from_dict(slab())),
    ):
        assert any("`only` does not apply here" in warning for warning in found.warnings)


@pytest.mark.parametrize("name", ["model.toml", "model.json", "model.xlsx", "model"])
@pytest.mark.parametrize("data", [crossed_braces(**BOTH), two_spans(POINT), slab()])
def test_the_keys_are_saved(data, name, tmp_path):
    assert grillage.load(saved(data, tmp_path, name)) == grillage.from_dict(data)


def test_solve_names_the_slack_members_and_writes_no_force_in_them(tmp_path):
    run = cli("solve", saved(crossed_braces(**BOTH), tmp_path), "--out", tmp_path / "out")
    assert "that lift off in load: member BC." in run.out
    own = [row for row in rows(tmp_path / "out/member_forces.csv") if row["member"] == "BC"]
    assert [float(row["N [kip]"]) for row in own] == pytest.approx([0] * 5, abs=1e-9)


def test_tension_can_bring_a_lifted_end_back_to_its_support():
    loads = POINT, load("settlement", "C", uz=0.9 * 200**3 / 16 / 1.5e6), load("node", "B", fx=185)
    second = {"analysis": {"order": 2}}
    assert solve(two_spans(*loads)).inactive("load") == ("support C",)
    held = solved(two_spans(*loads, far=["uz"]) | second)
    assert held.reaction("C").fz > 0
    assert solved(two_spans(*loads) | second).reactions == exactly(held.reactions, 1e-7)


def test_a_building_in_second_order_lifts_off_a_bearing_under_its_overhang():
    data = building(panels=[panel(([-1.2, 0], [7.2, 6]), spacing=1.2, b=0.2)])
    result = solve(data | {"bearings": [between([-1.2, 0], [-1.2, 6], only="compression")]})
    case = result["ultimate"]
    assert len(result.inactive("ultimate")) == 2
    assert case.storey(1).shear == exactly([60, -24], 1e-6)
    assert case.state.reactions[result.structure.one_way.nodes, 2].min() > -1e-6
    assert case.state.reacted == exactly(-case.state.applied, 1e-7)
