"""Bad shells, pressures and mean links are refused by name, with the mend."""

from itertools import permutations

import numpy as np
import pytest

import grillage
from tests.shells.build import CLAMPED, PAIR, SQUARE, force, pressure, refusal, solved


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"nodes": list("ABCd")}, "shells.ABCD.nodes: unknown node 'd'; did you mean 'D'?"),
        ({"nodes": list("ABCC")}, "shells.ABCD.nodes: lists node C twice"),
        ({"material": "concret"}, "shells.ABCD.material: unknown material 'concret'; did you"),
        (
            {"offsets": [[0, 0, 1]] * 3},
            "shells.ABCD.offsets: has the wrong number of offsets (3 for 4",
        ),
        ({"nodes": list("AB")}, "shells.ABCD.nodes"),
        ({"thickness": 0}, "shells.ABCD.thickness"),
        ({"offsets": [[2, 0, 0], *[[0, 0, 0]] * 3]}, "corners A and B are at the same place"),
    ],
)
def test_a_faulty_entry(keys, message):
    assert message in refusal(SQUARE, {"ABCD": keys})


@pytest.mark.parametrize(
    ("moved", "shell", "message"),
    [
        ({"C": (2, 0, 0)}, "ABCD", "is degenerate: its corners B and C are at the same place"),
        ({"D": (0, 1e-8, 0)}, "ABD", "is degenerate: its corners D and A are at the same place"),
        ({"D": (1, 0, 0)}, "ABD", "is degenerate: its corners lie in a line"),
        ({"C": (3, 0, 0), "D": (5, 0, 0)}, "ABCD", "is degenerate: its corners lie in a line"),
        ({"C": (0.5, 0.5, 0)}, "ABCD", "is not convex: its angle at node C"),
        ({"C": (0.5, 0.5, 0)}, "CBAD", "is not convex: its angle at node C"),
        ({"C": (1, 1, 0)}, "ABCD", "is not convex: its angle at node C"),
        ({"C": (2, 2, 0.7)}, "ABCD", "is twisted: it warps by 19 degrees"),
    ],
)
@pytest.mark.parametrize("scale", [1e-3, 1, 1e3])
def test_a_misshapen_shell(moved, shell, message, scale):
    nodes = {name: [scale * x for x in at] for name, at in (SQUARE | moved).items()}
    assert f"shells.{shell}: {message}" in refusal(nodes, [shell])


@pytest.mark.parametrize("corner", [(2, 2, 0), (3, 2.5, 0.1)])
def test_every_bow_tie_is_told_an_order_that_works(corner):
    nodes, ties = SQUARE | {"C": corner}, 0
    for order in map("".join, permutations("ABCD")):
        if order not in "ABCDABC DCBADCB":
            message = refusal(nodes, [order])
            assert f"shells.{order}: is twisted like a bow tie" in message
            order, ties = message.split("as in ")[1].rstrip(".").replace(", ", ""), ties + 1
        assert solved(nodes, [order]).warnings == ()
    assert ties == 16


def test_slender_and_slightly_warped_shells_are_allowed():
    for moved in ({"C": (2, 2, 0.4)}, {"B": (200, 0, 0), "C": (200, 2, 0)}, {"C": (1.01, 1, 0)}):
        case = solved(SQUARE | moved, ["ABCD"], loads=[force("B", fz=-1e-3)])["q"]
        assert case.reactions[:, 2].sum() == pytest.approx(1e-3)


def test_faults_are_listed_together():
    loads = [pressure("ABDC", fz=1), pressure(["ABCD", "ABCD"], fz=1)]
    first, second, third = refusal(SQUARE, {"ABCD": {"material": "x"}}, loads=loads).splitlines()
    assert first.startswith("shells.ABCD.material")
    assert second == "loads[1].shell: unknown shell 'ABDC'; did you mean 'ABCD'?"
    assert third.startswith("loads[2].shell: lists shell ABCD twice")


def test_pressure_in_a_frame_with_no_shells():
    assert "unknown shell 'S'" in refusal(SQUARE, [], members=["AB"], loads=[pressure("S", fz=1)])


def test_self_weight_needs_a_unit_weight():
    light = {"materials": {"concrete": {"E": 3e7, "nu": 0.2}}}
    message = refusal(SQUARE, ["ABCD"], loads=[{"kind": "self_weight"}], **light)
    assert message.startswith("materials.concrete: has no unit_weight")
    assert solved(SQUARE, ["ABCD"], loads=[force("B", fz=1)], **light).warnings == ()


def mean(nodes, **keys):
    return {"kind": "mean", "nodes": list(nodes)} | keys


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ({"L": mean("EBC", weights=[1, 2, 3])}, "links.L.weights: has 3 for the 2 nodes"),
        ({"L": mean("EBC", weights=[1, 0])}, "links.L.weights"),
        ({"L": {"nodes": list("EB"), "weights": [1]}}, "links.L.weights: a rigid link has no"),
        ({"L": mean("EBE")}, "links.L.nodes: lists a node twice"),
        ({"L": mean("EBX")}, "links.L.nodes: unknown node 'X'"),
        ({"L": mean("EBC"), "M": mean("EAD")}, "links.M.nodes: node E already takes the mean"),
        ({"L": mean("EBF"), "M": mean("FCE")}, "follow one another in a ring"),
    ],
)
def test_a_faulty_link(links, message):
    (found,) = refusal(PAIR, ["ABCD"], links=links).splitlines()
    assert message in found


def test_mean_links_may_form_a_chain():
    links = {"M": mean("FE"), "L": mean("EBC")}
    case = solved(PAIR, ["ABCD"], loads=[force("F", fz=-1)], links=links)["q"]
    assert case.reactions[:, 2].sum() == pytest.approx(1)


def test_a_supported_node_cannot_follow_supported_nodes():
    supports = CLAMPED | {"E": "fixed", "F": "fixed"}
    assert "are indeterminate" in refusal(PAIR, ["ABCD"], supports, links={"L": mean("EAD")})


def test_an_unknown_shell_in_a_question():
    result = solved(SQUARE, ["ABCD"], loads=[force("B", fz=1)])
    for asked in (result["q"], result.envelope(), result.influence):
        with pytest.raises(grillage.ModelError, match="unknown shell 'ABC'; did you mean 'ABCD'"):
            asked.shell("ABC")


def test_any_four_points_are_solved_or_refused():
    rng, outcomes = np.random.default_rng(0), set()
    for _ in range(150):
        points = rng.integers(0, 4, (4, 3)) * [1, 1, rng.choice([0, 0.1, 1])]
        nodes = dict(zip("ABCD", points.tolist(), strict=True))
        try:
            case = solved(nodes, ["ABCD"], loads=[pressure("ABCD", fz=-1)])["q"]
            outcomes.add(bool(np.isfinite(case.shell("ABCD")).all()))
        except grillage.ModelError as error:
            outcomes.add(error.problems[0].path)
    assert outcomes == {True, ("shells", "ABCD")}
