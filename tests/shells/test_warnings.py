"""What a run says of shells and members that are probably not as their author meant."""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import grillage
from grillage.frame.cautions.nearby import overlapping
from grillage.frame.facets import ShellTable
from tests.shells.build import CLAMPED, PAIR, SQUARE, force, pressure, refusal, solved

PINNED = {"release_start": ["ry", "rz"], "release_end": ["ry", "rz"]}


def only(result):
    (warning,) = result.warnings
    return warning


def turned(nodes):
    turn = Rotation.from_rotvec([0.4, -0.7, 1.1])
    return {name: (turn.apply(at) + 100).tolist() for name, at in nodes.items()}


@pytest.mark.parametrize("placed", [dict, turned])
@pytest.mark.parametrize(
    ("at", "shell", "where"),
    [
        ((2, 0.7), "ABCD", "on a side of"),
        ((1.9, 1.9), "ABCD", "inside"),
        ((1, 0.5), "DAB", "inside"),
        ((1, 1), "ABD", "on a side of"),
        ((1.1, 1), "ABD", None),
        ((2.02, 1), "ABCD", None),
    ],
)
def test_a_post_that_touches_a_shell(at, shell, where, placed):
    nodes = placed({k: SQUARE[k] for k in shell} | {"H": (*at, 0), "G": (*at, -3)})
    frame = nodes, [shell], CLAMPED | {"G": "fixed"}
    found = solved(*frame, members=["GH"]).warnings
    expected = [f"node H lies {where} shell {shell} but is not connected to it"] if where else []
    assert [warning.split(";")[0] for warning in found] == expected
    for link in ({"kind": "mean", "nodes": ["H", *shell]}, {"nodes": ["B", "H"]}):
        assert solved(*frame, members=["GH"], links={"L": link}).warnings == ()


@pytest.mark.parametrize(("top", "warned"), [(0, True), (0.3, True), (0.15, False)])
def test_a_shell_with_offsets_is_touched_at_its_nodes_or_its_mid_plane(top, warned):
    nodes, shells = SQUARE | {"H": (1, 1, top)}, {"ABCD": {"offsets": [[0, 0, 0.3]] * 4}}
    assert bool(solved(nodes, shells, CLAMPED | {"H": "fixed"}).warnings) == warned


def test_a_fine_mesh_beside_a_coarse_one():
    nodes = PAIR | {"M": (2, 1, 0), "N": (4, 1, 0)}
    warning = only(solved(nodes, ["ABCD", "BENM", "MNFC"]))
    assert warning.startswith("node M lies on a side of shell ABCD")


def test_meshes_that_were_not_merged_are_a_mechanism_with_a_hint():
    nodes = PAIR | {"b": PAIR["B"], "c": PAIR["C"]}
    message = refusal(nodes, ["ABCD", "bEFc"], error=grillage.UnstableError)
    assert message.startswith("shell bEFc (nodes E, F, b and c) can move freely")
    assert "nodes B and b are coincident but not connected" in message


@pytest.mark.parametrize("again", ["BCDA", "DCBA", "ABC"])
def test_a_shell_given_twice(again):
    warning = only(solved(turned(SQUARE), ["ABCD", again]))
    assert warning.startswith(f"shell ABCD and shell {again} cover the same area")


def test_layers_that_offsets_hold_apart_are_not_doubled():
    assert solved(SQUARE, {"ABCD": {}, "BCDA": {"offsets": [[0, 0, 0.2]] * 4}}).warnings == ()


@pytest.mark.parametrize("nodes", [PAIR, PAIR | {"E": (2, 0, 2), "F": (2, 2, 2)}])
def test_opposite_normals_matter_only_under_local_pressure_of_one_sign(nodes):
    def warnings(second, fz, axes="local"):
        loads = [pressure("ABCD", fz=1, axes=axes), pressure(second, fz=fz, axes=axes)]
        return solved(nodes, ["ABCD", second], loads=loads).warnings

    (warning,) = warnings("BCFE", 2)
    assert warning.startswith("shell ABCD and shell BCFE are neighbours whose local z axes")
    assert warnings("BCFE", -2) == warnings("BEFC", 2) == warnings("BCFE", 2, "global") == ()


def test_three_shells_on_one_side_cannot_all_agree():
    nodes, shells = PAIR | {"G": (2, 0, 2), "H": (2, 2, 2)}, ["ABCD", "BEFC", "BGHC"]
    assert solved(nodes, shells, loads=[pressure(shells, fz=1, axes="local")]).warnings == ()


BEAM = SQUARE | {"E": (5, 2, 0)}
PROPPED = CLAMPED | {"E": "fixed"}


@pytest.mark.parametrize("placed", [dict, turned])
def test_a_bar_in_a_shells_plane_at_one_node_is_a_hinge(placed):
    warning = only(solved(placed(BEAM), ["ABCD"], PROPPED, members=["CE"]))
    assert warning.startswith("member CE meets shell ABCD in the shell's plane at the one node C")


def test_a_coupling_beam_is_hinged_to_both_walls():
    nodes = PAIR | {"G": (6, 0, 0), "H": (6, 2, 0)}
    supports = dict.fromkeys("ABEG", "fixed")
    found = solved(nodes, ["ABCD", "EGHF"], supports, members=["CF"]).warnings
    assert [warning.split(",")[0][-6:] for warning in found] == ["node C", "node F"]


@pytest.mark.parametrize(
    "mend",
    [
        {"members": ["DCE"]},
        {"members": ["CE", "BC"]},
        {"members": ["CE", "AC"]},
        {"members": {"CE": {"release_start": ["rz"]}}},
        {"links": {"L": {"nodes": ["B", "C"]}}},
        {"links": {"L": {"nodes": ["B", "C"], "kind": "diaphragm"}}},
        {"supports": PROPPED | {"C": ["rz"]}},
        {"nodes": BEAM | {"E": (2, 2, -3)}},
        {"nodes": BEAM | {"F": (2, 1, 2)}, "shells": ["ABCD", "BCF"]},
    ],
)
def test_what_mends_that_hinge_ends_the_warning(mend):
    frame = {"nodes": BEAM, "shells": ["ABCD"], "supports": PROPPED, "members": ["CE"]}
    assert solved(**frame | mend).warnings == ()


@pytest.mark.parametrize(
    "no_mend",
    [
        {"members": {"CE": {"release_start": ["ry"]}}},
        {"members": {"CE": {}, "BC": PINNED}},
        {"supports": PROPPED | {"C": ["rx", "ry"]}},
        {
            "nodes": BEAM | {"F": (3, 2, 0)},
            "members": ["FE"],
            "links": {"L": {"nodes": ["F", "C"]}},
        },
    ],
)
def test_what_leaves_that_hinge_leaves_the_warning(no_mend):
    frame = {"nodes": BEAM, "shells": ["ABCD"], "supports": PROPPED, "members": ["CE"]}
    assert "which is a hinge" in only(solved(**frame | no_mend))


@pytest.mark.parametrize(
    ("shells", "supports", "loads", "message"),
    [
        (["ABCD", "BEFC"], {}, [], "the structure has no supports"),
        (
            ["ABCD", "BEFC"],
            dict.fromkeys("AD", "pinned"),
            [force("E", fz=-1)],
            "shell ABCD and shell BEFC can turn about an axis along Y through A and D: fix ry at",
        ),
        (
            ["ABCD", "BEFC"],
            {node: ["uy", "uz"] for node in "ADEF"},
            [force("E", fx=1)],
            "shell ABCD and shell BEFC can slide along X: fix ux at",
        ),
        (["ABD", "BEF", "EFC"], CLAMPED, [force("F", fy=1)], "a flat shell is a hinge"),
        (["ABCD", "BEFC"], CLAMPED, [force("F", mz=1)], "normal acts at node F"),
    ],
)
def test_a_mechanism_of_shells_is_explained(shells, supports, loads, message):
    nodes = PAIR | ({"C": (6, 1, 0)} if "EFC" in shells else {})
    assert message in refusal(nodes, shells, supports, loads, error=grillage.UnstableError)


def test_a_slab_on_pinned_posts_sways():
    nodes = SQUARE | {name.lower(): (x, y, -3) for name, (x, y, _) in SQUARE.items()}
    posts = {name.lower() + name: {"release_end": ["ry", "rz"]} for name in SQUARE}
    frame = nodes, ["ABCD"], dict.fromkeys("abcd", "pinned"), [force("A", fx=1)], posts
    message = refusal(*frame, error=grillage.UnstableError)
    assert "can move as a mechanism" in message
    assert "release" in message


@pytest.mark.parametrize(("pressed", "warned"), [(-200, False), (-4000, True)])
def test_large_movement_of_shells_alone(pressed, warned):
    """As a cantilever, the tip sinks q L⁴ / 8 E I = 0.0001 q, and its size is 2.83."""
    found = solved(SQUARE, ["ABCD"], loads=[pressure("ABCD", fz=pressed)]).warnings
    assert [w.startswith("shell ABCD moves by") for w in found] == [True] * warned


def frame_of_bars(nodes, members, loads=()):
    return solved(nodes, [], dict.fromkeys(nodes, "fixed"), loads, members).warnings


LINE = {"A": (0, 0, 0), "B": (3, 0, 0), "C": (6, 0, 0), "D": (9, 0, 0)}


@pytest.mark.parametrize("members", [["AB", "BA"], ["ABCD", "DCBA"], ["ABC", "BCD"]])
def test_a_member_given_twice(members):
    (warning,) = frame_of_bars(turned(LINE), members)
    assert warning.startswith(f"member {members[0]} and member {members[1]} both run from node")


def test_chords_that_offsets_hold_apart_are_not_doubled():
    lower = {"offset_start": [0, 0, -0.5], "offset_end": [0, 0, -0.5]}
    assert frame_of_bars(LINE, {"AB": {}, "BA": lower}) == ()
    assert len(frame_of_bars(LINE, {"AB": {}, "BA": {"offset_start": [-0.5, 0, 0]}})) == 1


CROSS = {"A": (0, 0, 0), "B": (6, 0, 0), "S": (2, -3, 0), "T": (2, 1, 0)}
BRACED = {"A": (0, 0, 0), "B": (4, 0, 3), "S": (4, 0, 0), "T": (0, 0, 3)}
ON_AB = {"kind": "point", "member": "AB", "at": 1, "fz": -10}


def test_beams_that_cross_with_no_node():
    (warning,) = frame_of_bars(CROSS, ["AB", "ST"])
    assert warning.startswith("member AB and member ST cross at (2, 0, 0) but are not connected")
    assert frame_of_bars(CROSS | {"X": (2, 0, 0)}, ["AXB", "SXT"]) == ()
    assert frame_of_bars(CROSS | {"S": (2, -3, 0.1), "T": (2, 1, 0.1)}, ["AB", "ST"]) == ()


@pytest.mark.parametrize(
    ("nodes", "first", "second", "loads", "warned"),
    [
        (BRACED, PINNED, PINNED, [], False),
        (BRACED, {}, {}, [{"kind": "self_weight"}], False),
        (CROSS, PINNED, PINNED, [], False),
        (CROSS, PINNED, {"release_end": ["ry"]}, [], True),
        (CROSS, PINNED, PINNED, [ON_AB], True),
        (BRACED | {"S": (4, 0, 1), "T": (0, 0, 1)}, {}, {}, [], True),
        (turned(CROSS), {}, {}, [], True),
    ],
)
def test_braces_may_cross(nodes, first, second, loads, warned):
    assert len(frame_of_bars(nodes, {"AB": first, "ST": second}, loads)) == warned


@pytest.mark.parametrize("seed", range(6))
def test_crossings_are_those_that_exact_arithmetic_finds(seed):
    def turn(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    rng = np.random.default_rng(seed)
    starts, runs = rng.integers(0, 9, (7, 2)), rng.choice([-7, -2, 1, 3, 9], (7, 2))
    runs[:4] *= [[1, 0], [0, 1]] * 2
    lines = dict(
        zip(
            ["aA", "bB", "cC", "dD", "eE", "fF", "gG"],
            zip(starts, starts + runs, strict=True),
            strict=True,
        )
    )
    nodes = {
        k: (*at.tolist(), 0)
        for name, ends in lines.items()
        for k, at in zip(name, ends, strict=True)
    }
    expected = [
        f"member {a} and member {b}"
        for (a, (p, q)), (b, (r, s)) in combinations(lines.items(), 2)
        if turn(p, q, r) * turn(p, q, s) < 0 and turn(r, s, p) * turn(r, s, q) < 0
    ]
    found = [w.split(" cross at")[0] for w in frame_of_bars(nodes, lines.keys()) if "cross at" in w]
    assert found == expected[:10]


def test_the_search_for_neighbours_misses_none():
    rng = np.random.default_rng(0)
    a, b, near, far = *rng.uniform(0, 9, (2, 80, 3)), *rng.uniform(0.1, 2, (2, 80))
    found = sorted(
        pair for batch in overlapping(a, near, b, far) for pair in zip(*batch, strict=True)
    )
    touching = np.linalg.norm(a[:, None] - b, axis=2) < near[:, None] + far
    assert found == list(zip(*np.nonzero(touching), strict=True))


def test_shared_sides_are_all_those_that_join_the_same_nodes():
    rng = np.random.default_rng(0)
    nodes = np.array([rng.permutation(7)[:4] for _ in range(30)])
    nodes[::2, 3] = nodes[::2, 2]
    sides = [{own[k], own[(k + 1) % 4]} for own in nodes.tolist() for k in range(4)]
    pairs = combinations(range(len(sides)), 2)
    expected = [[a, b] for a, b in pairs if sides[a] == sides[b] and len(sides[a]) == 2]
    assert sorted(ShellTable(nodes=nodes).shared_sides.tolist()) == expected


@pytest.mark.parametrize("x", [0.3, 3.5, 6.7])
@pytest.mark.parametrize(("gap", "where"), [(-0.05, ""), (0, "on a side of"), (0.05, "inside")])
def test_a_node_by_a_sloping_side(x, gap, where):
    nodes = SQUARE | {"B": (7, -2.1, 0), "C": (7, 5, 0), "H": (x, gap - 0.3 * x, 0)}
    found = solved(nodes, ["ABCD"], CLAMPED | {"H": "fixed"}).warnings
    assert [w.split(" shell")[0] for w in found] == [f"node H lies {where}"] * bool(where)


def test_a_node_at_a_members_end_is_reported_once():
    nodes = {"A": (0, 0, 0), "B": (3, 0, 0), "E": (2.9999, 0, 0)}
    assert "are coincident" in only(solved(nodes, [], dict.fromkeys("AE", "fixed"), members=["AB"]))


FAR_AWAY = {"Z": (0, 0, 300)}


@pytest.mark.parametrize(("share", "warned"), [(0.09, False), (0.11, True)])
def test_large_movement_is_judged_by_sag_slope_and_travel(share, warned):
    def count(*frame, **more):
        return len(solved(*frame, **more).warnings)

    # A simple span of 3 with E I = 32000 sags by 5 q L⁴ / 384 E I, however far it settles.
    span = {"A": (0, 0, 0), "B": (3, 0, 0)}
    held = {"A": ["ux", "uy", "uz", "rx"], "B": ["uy", "uz"], "Z": "fixed"}
    loads = [{"kind": "settlement", "node": node, "uz": -2} for node in "AB"]
    loads += [{"kind": "distributed", "member": "AB", "fz": -share * 384 * 32000 / 5 / 27}]
    assert count(span | FAR_AWAY, [], held, loads, ["AB"]) == warned
    turning = [{"kind": "settlement", "node": "A", "ry": share}]
    assert count(span, [], {"A": "fixed"}, turning, ["AB"]) == warned
    tilting = [{"kind": "settlement", "node": node, "ry": 3.2 * share} for node in "AD"]
    assert count(SQUARE | FAR_AWAY, ["ABCD"], CLAMPED | {"Z": "fixed"}, tilting) == warned
