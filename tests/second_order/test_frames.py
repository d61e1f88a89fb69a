"""Second order together with the other features of frames."""

from itertools import combinations

import numpy as np
import pytest

import grillage
from tests.frames.build import exactly, load, solve, tables
from validation.frames.random_frames import random_frame
from validation.second_order.opensees import softened
from validation.shells.meshes import meshed, node

SECOND = {"order": 2}
HINGES = {"release_start": ["ry", "rz"], "release_end": ["ry", "rz"]}


def two_bays(*loads, **more):
    """A sway frame at about a third of its buckling load."""
    nodes = {name: [6 * (k % 3), 0, 4 * (k // 3)] for k, name in enumerate("ABCDEF")}
    given = [load("node", top, fz=-900) | {"case": "dead"} for top in "DEF"]
    given += [load("node", "D", fx=20) | {"case": "wind"}]
    given += [load("distributed", beam, fz=-30) | {"case": "live"} for beam in ("DE", "EF")]
    frame = tables(
        nodes, ["AD", "BE", "CF", "DE", "EF"], dict.fromkeys("ABC", "fixed"), [*given, *loads]
    )
    combined = {
        "all": {"dead": 1.2, "wind": 1.5, "live": 1.5},
        "light": {"dead": 0.9, "wind": -1.5},
    }
    return frame | {"analysis": SECOND, "combinations": combined} | more


def test_a_combination_is_solved_by_itself():
    frame = two_bays()
    result, factors = solve(frame), frame["combinations"]["all"]
    as_one = [
        own
        | {"case": "one"}
        | {k: own[k] * factors[own["case"]] for k in own.keys() & {"fx", "fz"}}
        for own in frame["loads"]
    ]
    alone = solve(frame | {"loads": as_one, "combinations": {}})["one"]
    assert result["all"].end_forces == exactly(alone.end_forces)
    assert result["all"].displacement("D").ux > 1.3 * 1.5 * result["wind"].displacement("D").ux
    both = result.envelope().forces("AD", 0).My
    each = sorted(result[name].forces("AD", 0).My for name in ("all", "light"))
    assert [both.min, both.max] == exactly(each)
    assert list(result) == ["dead", "wind", "live", "all", "light"]


def test_the_default_case_is_the_combination_that_buckles_first():
    frame = two_bays()
    frame["combinations"] = dict(reversed(frame["combinations"].items()))
    assert grillage.buckling(grillage.from_dict(frame)).case == "all"
    with pytest.raises(grillage.ModelError, match="did you mean 'all'"):
        grillage.buckling(grillage.from_dict(frame), "alll")


def test_a_case_that_buckles_alone_leaves_its_combination_standing():
    frame = two_bays(combinations={"part": {"dead": 0.1, "wind": 1, "live": 1}})
    for own in frame["loads"][:3]:
        own["fz"] = -9000
    result = solve(frame)
    assert list(result) == ["wind", "live", "part"]
    assert "load case 'dead' has no results by itself" in result.warnings[0]
    with pytest.raises(grillage.UnstableError, match=r"buckles at 0.4"):
        result["dead"]
    assert set(grillage.summarise(result)["cases"]) == set(result)


def test_a_pattern_has_the_stiffness_of_the_fully_loaded_state():
    result, whole = solve(two_bays(cases={"live": {"pattern": True}})), solve(two_bays())
    assert "stiffness of the fully loaded structure" in result.warnings[0]
    assert result.loaded("all").end_forces == exactly(whole["all"].end_forces, 1e-7)
    found, exact = result["all"].forces("BE", 3.1).My, []
    for loaded in (own for k in range(3) for own in combinations(("DE", "EF"), k)):
        frame = two_bays()
        kept = [own for own in frame["loads"] if own.get("member", "") in ("", *loaded)]
        frame["loads"] = [*kept, load("node", "D") | {"case": "live"}]
        exact.append(solve(frame)["all"].forces("BE", 3.1).My)
    assert [found.min, found.max] == exactly([min(exact), max(exact)], 0.05)
    again = result.arranged(found.at_min.arrangement)
    assert again.forces("BE", 3.1).My == pytest.approx(found.min)
    peak = result["all"].extremes("DE", "My")
    assert result["all"].forces("DE", peak.high_at).My.max == pytest.approx(peak.high)


@pytest.mark.parametrize(
    ("question", "name"),
    [
        (lambda case: case.forces("DE", 2.2), "My"),
        (lambda case: case.deflection("EF", 3), "uz"),
        (lambda case: case.reaction("A"), "my"),
        (lambda case: case.displacement("F"), "ux"),
    ],
)
def test_a_moving_vehicle_is_searched_with_the_same_stiffness(question, name):
    truck = load("vehicle", vehicle="truck", path=["DE", "EF"]) | {"case": "live"}
    squeeze = [load("node", n, fx=fx) | {"case": "dead"} for n, fx in (("D", 900), ("F", -900))]
    wheels = {"truck": {"wheels": [{"at": [0, 0], "P": 40}, {"at": [1.5, 0], "P": 25}]}}
    result = solve(two_bays(truck, *squeeze, vehicles=wheels))
    found = getattr(question(result["all"]), name)
    assert found.max - found.min > 0
    for end in (found.at_min, found.at_max):
        direct = getattr(question(result.arranged(end.arrangement)), name)
        assert direct == pytest.approx(end.value, abs=1e-5 * (found.max - found.min))


def test_there_is_no_influence_line():
    with pytest.raises(grillage.ModelError, match=r"in second order .* no influence line"):
        solve(two_bays()).influence.forces("AD", 0)


def test_modes_say_that_they_leave_out_the_thrust():
    second = grillage.modes(solve(two_bays()), 2)
    first = grillage.modes(grillage.from_dict(two_bays(analysis={})), 2)
    assert second.frequencies == exactly(first.frequencies)
    assert ["`order = 2` does not apply" in w for w in (*second.warnings, *first.warnings)] == [
        True
    ]


@pytest.mark.parametrize("kind", ["member", "offset", "link", "reversed link", "mean"])
def test_a_rigid_top_sways_its_load_however_it_is_modelled(kind):
    nodes, members, more = {"A": [0, 0, 0], "B": [0, 0, 3], "C": [0, 0, 4.5]}, {"AB": {}}, {}
    if kind == "offset":
        del nodes["B"]
        members = {"AC": {"offset_end": [0, 0, -1.5]}}
    elif kind == "member":
        members["BC"] = {"section": "stiff"}
    else:
        tied = ["B", "C"] if kind == "link" else ["C", "B"]
        more["links"] = {"top": {"nodes": tied, "kind": "mean" if kind == "mean" else "rigid"}}
    loads = [load("node", "C", fx=5, fz=-600)]
    frame = tables(nodes, members, {"A": "fixed"}, loads, analysis=SECOND, **more)
    frame["sections"]["stiff"] = frame["sections"]["bar"] | {"Iy": 1e3, "Iz": 1e3}
    k = np.sqrt(600 / 1e4)
    tan = np.tan(3 * k)
    exact = 5 * (tan / k + 1.5) / (1 - 1.5 * k * tan)
    assert -solve(frame)["load"].reaction("A").my == pytest.approx(exact, rel=1e-4)


@pytest.mark.parametrize("tie", ["member", "diaphragm"])
def test_a_leaning_column_loads_the_one_that_braces_it(tie):
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "C": [5, 0, 0], "D": [5, 0, 4]}
    members, more = {"AB": {}, "CD": HINGES}, {}
    if tie == "member":
        members["BD"] = HINGES | {"section": "stiff"}
    else:
        more["links"] = {"floor": {"nodes": ["B", "D"], "kind": "diaphragm"}}
    loads = [load("node", "B", fx=5), load("node", "D", fz=-900)]
    supports = {"A": "fixed", "C": "pinned", "D": ["uy"]}
    frame = tables(nodes, members, supports, loads, analysis=SECOND, **more)
    frame["sections"]["stiff"] = frame["sections"]["bar"] | {"A": 1e3}
    sway = 5 / (3e4 / 4**3 - 900 / 4)
    case = solve(frame)["load"]
    assert case.displacement("D").ux == pytest.approx(sway, rel=1e-5)
    assert case.reaction("C").fx == pytest.approx(900 * sway / 4, rel=1e-5)
    factor = grillage.buckling(grillage.from_dict(frame), count=1).factors
    assert factor == pytest.approx([3e4 / 16 / 900], rel=1e-5)


def test_a_truss_of_angles_buckles_in_a_member_and_not_at_a_pin():
    nodes = {"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 4, 0], "D": [0, 0, 3]}
    bar = HINGES | {"release_end": ["rx", "ry", "rz"]}
    frame = tables(
        nodes,
        dict.fromkeys(("AD", "BD", "CD"), bar),
        dict.fromkeys("ABC", "pinned"),
        [load("node", "D", fz=-1000, fx=-10)],
        section={"shear_centre": [0.05, 0.08]},
        analysis=SECOND,
    )
    factor = grillage.buckling(grillage.from_dict(frame), count=1).factors
    assert factor == pytest.approx([np.pi**2 * 1e4 / 9 / 1007.5], rel=1e-4)
    assert pytest.approx(-1007.5, rel=0.01) == solve(frame)["load"].forces("AD", 1).N


def test_a_shallow_arch_snaps_though_its_first_order_forces_would_not_buckle_it():
    nodes = {"A": [0, 0, 0], "B": [5, 0, 0.1], "C": [10, 0, 0]}
    supports = {"A": "pinned", "B": ["uy"], "C": "pinned"}

    def arch(P):
        members = dict.fromkeys(("AB", "BC"), HINGES)
        return tables(nodes, members, supports, [load("node", "B", fz=-P)], analysis=SECOND)

    # With N = EA h w / L², the apex is in equilibrium where P = 2 N (h - w) / L.
    sag = -solve(arch(3.8))["load"].displacement("B").uz
    assert 2e6 * 0.1 * sag * (0.1 - sag) / 125 == pytest.approx(3.8, rel=2e-3)
    with pytest.raises(grillage.UnstableError, match=r"grow with its sway.* at 3.8"):
        solve(arch(4.2))


def test_the_growth_of_a_force_that_buckles_a_straight_member_is_seen():
    """The prop has 10 in first order and about 20 in second, and buckles at 15."""
    nodes = {"A": [0, 0, 0], "B": [0, 0, 4], "M": [2, 0, 4], "C": [4, 0, 4]}
    members = {"AB": HINGES, "prop": HINGES | {"nodes": ["B", "M", "C"], "section": "thin"}}
    supports = {"A": "pinned", "B": ["uy"], "C": {"ux": 400, "uy": "fixed", "uz": "fixed"}}
    loads = [load("node", "B", fx=10, fz=-800)]
    frame = tables(nodes, members, supports, loads, analysis=SECOND)
    thin = {"Iy": 1.0, "Iz": 15 * 16 / np.pi**2 / 1e7}
    frame["sections"]["thin"] = frame["sections"]["bar"] | thin
    with pytest.raises(grillage.UnstableError, match=r"at 1.5 times the loads.* member prop"):
        solve(frame)


@pytest.mark.parametrize("offset", [0.0, 0.3])
def test_a_wall_of_shells_sways_in_its_plane_and_out_of_it(offset):
    """With an offset, its top row of nodes stands that far above its edge."""
    b, h, t, E, cells = 0.5, 6.0, 0.2, 3e7, 12
    frame = meshed(lambda u, v: (b * u, 0, (h - offset) * v), (1, cells), "rectangles", t, E, 0)
    frame["supports"] = {node(i, 0): "fixed" for i in (0, 1)}
    for i in (0, 1):
        frame["nodes"][node(i, cells)][2] = h
        frame["loads"].append(load("node", node(i, cells), fx=0.5, fy=0.5, fz=-200))
    frame["shells"][node(0, cells - 1)]["offsets"] = [[0, 0, -offset * (k > 1)] for k in range(4)]
    frame["links"] = {"top": {"nodes": [node(i, cells) for i in (0, 1)]}}
    case = solve(frame | {"analysis": SECOND})["load"]
    first = solve(frame)["load"]
    for key, inertia in (("ux", t * b**3 / 12), ("uy", b * t**3 / 12)):
        k = np.sqrt(400 / (E * inertia))
        tan = np.tan(k * (h - offset))
        sway = ((tan / k + offset) / (1 - offset * k * tan) - h) / 400
        ratio = sway / ((h**3 - offset**3) / (3 * E * inertia))
        moved = [getattr(each.displacement(node(0, cells)), key) for each in (case, first)]
        assert moved[0] / moved[1] - 1 == pytest.approx(ratio - 1, rel=0.02)
    assert case.state.reacted == exactly(-case.state.applied)


@pytest.mark.parametrize("seed", range(4))
def test_random_frames_balance_and_do_not_mind_subdivision(seed):
    frame = softened(random_frame(seed))
    case = solve(frame)["both"]
    assert case.state.reacted == exactly(-case.state.applied, 1e-7)
    for name, member in frame["members"].items():
        if (
            len(member["nodes"]) == 2
            and "offset_start" not in member
            and frame["sections"][name]["J"]
        ) and frame["sections"][name].get("factors", {}).get("J", 1):
            ends = [frame["nodes"][each] for each in member["nodes"]]
            frame["nodes"][name] = np.average(ends, 0, [0.53, 0.47]).tolist()
            member["nodes"].insert(1, name)
    divided = solve(frame)["both"]
    assert divided.end_forces == exactly(case.end_forces, 2e-3)
    for name in frame["members"]:
        assert divided.forces(name, 1.1) == pytest.approx(
            case.forces(name, 1.1), abs=2e-3 * np.abs(case.end_forces).max()
        )
