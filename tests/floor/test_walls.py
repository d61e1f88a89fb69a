"""Walls with doors and windows, walls that start on a floor, and walls in any direction."""

import numpy as np
import pytest

import grillage
from grillage.floor.mesh.walls.sections import piers_of
from tests.floor.builders import WEIGHT, between, floor, load, panel, solved
from validation.floors import refinement, walls

T, H = 0.2, 3.0
DOOR = {"at": 3.0, "width": 1.0, "height": 2.1}
WINDOW = {"at": 4.9, "width": 1.2, "height": 1.2, "sill": 0.9}
SOLID = [panel(thickness=0.2, along=None)]


def wall(start=(0, 0), end=(0, 6), name="W", **keys):
    return between(list(start), list(end), name=name, material="concrete", thickness=T) | keys


def building(*own, storeys=2, **tables):
    grid = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 6}, "storeys": [H] * storeys}
    return floor(grid=grid, walls=list(own), **tables)


def alone(*openings, storeys=2, loads=None, **tables):
    """A wall along x that alone carries narrow floors."""
    return building(
        wall(end=(6, 0), openings=list(openings)),
        storeys=storeys,
        panels=[panel([[0, -0.4], [6, 0.4]], 0.2, None)],
        beams=[],
        columns=[],
        loads=loads or [load("self_weight")],
        **tables,
    )


def weight_of(data):
    result = solved(data | {"loads": [load("self_weight")]})
    return sum(result["load"].reaction(footing.name).fz for footing in result.frame.footings)


def cautions_of(data):
    return [text for text in solved(data).warnings if " of storey " in text]


def test_openings_and_transfers_agree_with_plane_stress():
    assert not [c for c in walls.plane_stress_checks() if not c.passed]


def test_coupled_walls_agree_with_the_continuous_medium():
    assert not [c for c in walls.medium_checks() if not c.passed]


def test_the_shear_of_a_wall_with_a_return_converges():
    assert abs(refinement.changes(5)["wall_shear"]) < 0.03


@pytest.mark.parametrize("door", [DOOR, DOOR | {"at": 0.5}, DOOR | {"at": 0.53, "height": 2.7}])
def test_the_weight_and_its_moment_leave_out_the_openings(door):
    case = solved(alone(door, WINDOW | {"storeys": [2]}))["load"]
    slab, whole = 6 * (0.8 - T) * 0.2 * WEIGHT, 6 * H * T * WEIGHT
    gone = np.array([door["height"], 1.2 * 1.2]) * T * WEIGHT
    levers = np.array([door["at"], 4.9]) - 3
    # A nib too thin to mesh goes with the door, whose centre moves by half of it.
    moved = 2 * gone[0] * (door["at"] == 0.53) * 0.015 + 1e-6
    for storey, counts in ((2, [1, 1]), (1, [2, 1])):
        forces = case.wall("W", storey)
        assert pytest.approx((3 - storey) * (slab + whole) - gone @ counts) == -forces.N
        assert abs(forces.My) == pytest.approx(abs(gone * levers @ counts), abs=moved)
    assert pytest.approx(slab) == -case.wall("W", 2, "top").N


def test_a_pierced_wall_and_its_piers_satisfy_statics():
    loads = [load("lateral", level=2, fx=100.0, fy=3.0), load("self_weight", "dead")]
    result = solved(alone(DOOR | {"at": 2.0}, loads=loads))
    case, centres = result["load"], np.array([0.75, 4.25]) - 3
    for storey in (1, 2):
        whole = case.wall("W", storey)
        assert (whole.Vz, whole.Vy) == pytest.approx((100.0, -3.0))
        assert abs(whole.My) == pytest.approx(100.0 * H * (3 - storey))
        assert tuple(case.storey(storey).shear) == pytest.approx((100.0, 3.0))
        for end, height in (("bottom", 0.0), ("top", 2.1)):
            N, _, Vz, _, My, _ = np.transpose([case.wall("W", storey, end, pier=k) for k in (1, 2)])
            lever = H * (3 - storey) - height - 0.1 * (storey == 2)
            assert (N.sum(), Vz.sum()) == pytest.approx((0.0, 100.0), abs=1e-6)
            assert abs(My.sum() + N @ centres) == pytest.approx(100.0 * lever)
        dead = result["dead"]
        piers = sum(dead.wall("W", storey, pier=k).N for k in (1, 2))
        assert piers == pytest.approx(dead.wall("W", storey).N)


def test_the_lintels_shears_add_up_to_the_piers_axial_force():
    loads = [load("lateral", level=3, fx=100.0)]
    case = solved(alone(WINDOW | {"at": 3.0}, storeys=3, loads=loads))["load"]
    lintels = sum(case.lintel("W", 3.0, storey).Vz for storey in (1, 2, 3))
    assert -lintels == pytest.approx(case.wall("W", pier=1).N, rel=0.02)


def test_a_lintel_is_signed_as_a_beam_and_balances_its_load():
    w, loads = 40.0, [load("line", w=40.0, **between([0, 0], [6, 0]))]
    case = solved(alone(DOOR | {"width": 2.4}, storeys=1, loads=loads))["load"]
    start, middle, end = (case.lintel("W", at) for at in (1.8, 3.0, 4.2))
    assert (start.Vz, end.Vz) == pytest.approx((1.2 * w, -1.2 * w), rel=0.04)
    assert middle.My - start.My == pytest.approx(w * 2.4**2 / 8, rel=0.04)


def test_a_lintel_that_is_free_at_one_end_is_a_cantilever():
    loads = [load("point", P=10.0, at=[0, 0])]
    case = solved(alone(DOOR | {"at": 1.0, "width": 2.0}, storeys=1, loads=loads))["load"]
    root = case.lintel("W", 1.5)
    assert (root.Vz, root.My) == pytest.approx((-10.0, -15.0), rel=0.04)


def test_envelopes_answer_for_piers_and_lintels():
    loads = [load("lateral", "wind", level=2, fx=100.0)]
    result = solved(alone(DOOR, loads=loads, combinations={"twice": {"wind": 2.0}}))
    envelope, case = result.envelope("twice"), result["wind"]
    assert envelope.lintel("W", 3.0).Vz.min == pytest.approx(2 * case.lintel("W", 3.0).Vz)
    assert envelope.wall("W", pier=1).N.max == pytest.approx(2 * case.wall("W", pier=1).N)


def test_a_small_opening_leaves_the_ribs_on_its_wall_as_they_were():
    slot = {"at": 3.0, "width": 1.0, "height": 0.1, "sill": 0.3}
    beams = [{"on": ["B"], "section": "beam"}]
    plain, pierced = (solved(building(wall(openings=o), beams=beams))["load"] for o in ([], [slot]))
    for y in (2.4, 3.0):
        assert pierced.rib(0, y).My == pytest.approx(plain.rib(0, y).My, rel=0.06)


@pytest.mark.parametrize(
    ("openings", "words"),
    [
        ([DOOR | {"at": 5.6}], r"openings\[1\]: it runs from 5.1 to 6.1, which is off wall W"),
        ([DOOR | {"at": 0.4}], "off wall W"),
        ([DOOR, WINDOW | {"at": 4.0}], r"openings\[2\]: it overlaps walls\[1\].openings\[1\]"),
        ([DOOR | {"height": 2.95}], "in storey 2 it reaches 0.03 into the slab above"),
        ([DOOR | {"height": 2.7}], "in storey 1 it reaches 0.26 into beam A above"),
        ([DOOR | {"height": 2.92, "storeys": [2]}], "cuts wall W of storey 2 in two"),
        ([WINDOW | {"at": 3.0, "width": 6.0}], "cuts wall W of storey 1 in two"),
        ([DOOR | {"width": 6.0}], "cuts wall W of storey 1 in two"),
        ([DOOR | {"storeys": [3]}], "its wall has no storey 3; use 1, 2"),
        ([DOOR | {"width": 0.01}], "under 0.08 wide or high is too small"),
    ],
)
def test_a_misplaced_opening_is_refused(openings, words):
    with pytest.raises(grillage.ModelError, match=words):
        solved(building(wall(openings=openings)))


def test_questions_about_parts_that_a_wall_lacks_are_refused():
    case = solved(alone(DOOR | {"storeys": [1]}))["load"]
    with pytest.raises(grillage.ModelError, match=r"piers are 1 from 0 to 2.5, 2 from 3.5 to 6"):
        case.wall("W", pier=3)
    with pytest.raises(grillage.ModelError, match=r"openings run from 2.5 to 3.5"):
        case.lintel("W", 2.4)
    assert case.wall("W", 2, pier=1) == case.wall("W", 2)


HOLE = [{"corners": [[2, 2], [4, 4]], "levels": [1]}]
ON_FLOORS = {
    "along a beam": ([wall((0, 1), (0, 5))], {}, None),
    "flush with a beam's outer face": ([wall((-0.05, 1), (-0.05, 5))], {}, None),
    "across ribs": ([wall((3, 1), (3, 5))], {}, None),
    "on a rib": ([wall((2, 3), (6, 3))], {}, None),
    "between ribs": ([wall((2, 2.7), (6, 2.7))], {}, "on the topping alone"),
    "between ribs, off one beam": ([wall((0, 2.7), (4, 2.7))], {}, "on the topping alone"),
    "on a slab": ([wall((3, 1), (3, 5))], {"panels": SOLID}, None),
    "over a hole": ([wall((3, 1), (3, 5))], {"panels": SOLID, "openings": HOLE}, "under 2 of"),
    "over the edge": ([wall((3, 3), (3, 7))], {"panels": SOLID}, "no floor under 1 of"),
}


@pytest.mark.parametrize("name", ON_FLOORS)
def test_a_wall_on_a_floor_carries_what_stands_on_it_alone(name):
    (own,), tables, words = ON_FLOORS[name]
    ends = np.array([own["from"], own["to"]])
    centre, low, high = ends.mean(axis=0), ends.min(axis=0) - 0.3, ends.max(axis=0) + 0.3
    roof = panel([low.tolist(), high.tolist()], 0.2, None) | {"levels": [2]}
    data = building(own | {"storeys": [2]}, **tables)
    data["panels"] = [data["panels"][0] | {"levels": [1]}, roof]
    data["beams"][0]["levels"] = data["columns"][0]["storeys"] = [1]
    data["loads"] = [load("self_weight"), load("lateral", level=2, fx=7.0, fy=5.0)]
    result = solved(data)
    case, weight = result["load"], WEIGHT * (0.2 * np.prod(high - low) + 4 * T * (H - 0.2))
    forces = case.wall("W", 2)
    assert (forces.N, forces.Vz, forces.Vy) == pytest.approx((-weight, 7.0, -5.0))
    assert (abs(forces.My), abs(forces.Mz)) == pytest.approx((7.0 * H, 5.0 * H), abs=1e-3)
    bare = data | {"panels": data["panels"][:1], "walls": [], "loads": [load("self_weight")]}
    bare["grid"] = data["grid"] | {"storeys": [H]}
    before = solved(bare)["load"]
    added = [
        np.subtract(case.reaction(c), before.reaction(c)) for c in ("A/1", "A/2", "B/1", "B/2")
    ]
    assert np.sum(added, axis=0)[2] == pytest.approx(weight)
    about_y = sum(own[4] - x * own[2] for own, x in zip(added, (0, 0, 7.2, 7.2), strict=True))
    assert about_y == pytest.approx(-weight * centre[0] - 7.0 * 2 * H, abs=1e-3)
    found = [text for text in result.warnings if " of storey " in text]
    assert [words in text for text in found] == [True] * bool(words)


def test_a_wall_that_spans_from_beam_to_beam_or_to_walls_needs_no_rib():
    assert not cautions_of(building(wall((0, 2.7), (7.2, 2.7), storeys=[2])))
    across = [wall((x, 1), (x, 5), f"V{x}", storeys=[2]) for x in (2, 6)]
    assert not cautions_of(building(wall((2, 2.7), (6, 2.7), storeys=[2]), *across))


def test_a_wall_over_nothing_is_refused_unless_another_holds_it():
    tables = {"panels": SOLID, "openings": HOLE}
    hung = wall((2.5, 3), (3.5, 3), storeys=[2])
    with pytest.raises(grillage.ModelError, match="wall W of storey 2 stands on nothing"):
        solved(building(hung, **tables))
    holder = wall((2.5, 1), (2.5, 5), "V", storeys=[2])
    added = weight_of(building(hung, holder, **tables)) - weight_of(building(holder, **tables))
    assert added == pytest.approx((1 - T / 2) * T * (H - 0.2) * WEIGHT)


def test_a_door_over_a_hole_has_no_threshold():
    own = wall((3, 1), (3, 5), storeys=[2], openings=[DOOR | {"width": 2.0}])
    result = solved(building(own, panels=SOLID, openings=HOLE))
    _, y, z = result.structure.facets.centres[result.frame.walls[0].shells].T
    assert not ((np.abs(y - 3) < 1) & (z < H + 2.1)).any()
    assert not [text for text in result.warnings if "no floor under" in text]


def test_a_wall_partly_on_a_wall_adds_its_weight_once():
    lower = wall((3, 1), (3, 3), "V", storeys=[1])
    upper = wall((3, 1), (3, 5), storeys=[2], openings=[DOOR])
    added = weight_of(building(lower, upper, panels=SOLID)) - weight_of(
        building(lower, panels=SOLID)
    )
    assert added == pytest.approx((4 * (H - 0.2) - 2.1) * T * WEIGHT)


def test_the_slab_under_the_ends_of_a_wall_converges():
    loads = [load("self_weight"), load("area", q=5.0), load("lateral", level=2, fx=50.0, fy=30.0)]
    data = building(wall((2, 3), (5, 3), storeys=[2]), panels=SOLID, loads=loads)
    coarse, fine = (
        grillage.summarise(solved(data | {"analysis": {"refinement": own}}))["cases"]["load"]
        for own in (1, 2)
    )
    for key in ("slab_sagging", "slab_shear", "wall_moment", "wall_shear"):
        assert coarse["governing"][key]["value"] == pytest.approx(
            fine["governing"][key]["value"], rel=0.04
        ), key


def test_a_wall_on_an_upstand_beam_does_not_weigh_the_upstand_again():
    beams = [{"on": ["A", "B"], "section": "beam", "top": 0.3, "levels": [1]}]
    tables = {"panels": SOLID, "beams": beams}
    added = weight_of(building(wall((7.2, 1), (7.2, 5), storeys=[2]), **tables))
    added -= weight_of(building(**tables))
    # Half of its top is in the slab, at the edge.
    assert added == pytest.approx(4 * T * (H - 0.3 - 0.2 / 2) * WEIGHT)


def test_a_wall_flush_with_a_thicker_one_is_upright_and_bends_it():
    data = alone(loads=[load("line", w=10.0, levels=[2], **between([0, 0.15], [6, 0.15]))])
    data["walls"] = [
        wall(end=(6, 0), thickness=0.5, storeys=[1]),
        wall((0, 0.15), (6, 0.15), "V", storeys=[2]),
    ]
    result = solved(data)
    upper, lower = result["load"].wall("V", 2, "top"), result["load"].wall("W")
    assert (upper.Mz, abs(lower.Mz)) == pytest.approx((0.0, 60 * 0.15), abs=1e-6)
    centres = result.structure.facets.centres[result.frame.walls[1].shells]
    assert centres[:, 1] == pytest.approx(0.15)


def test_a_skew_core_twists_as_a_tube():
    assert not [c for c in walls.tube_checks(3) if not c.passed]


def skew_core(degrees, shift):
    """Three walls at odd angles, with a door and a window. One starts on level 1."""
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    turn = np.array([[cos, sin], [-sin, cos]])
    a, b, c, d = (np.array([[1, 1], [5, 1.7], [4.2, 4.6], [0.8, 3.9]]) @ turn + shift).tolist()
    outline = (np.array([[0, 0], [6, 0], [6, 5], [0, 5]]) @ turn + shift).tolist()
    fx, fy = (np.array([60.0, 30.0]) @ turn).tolist()
    return floor(
        grid={"storeys": [H, H]},
        panels=[{"outline": outline, "material": "concrete", "thickness": 0.25}],
        walls=[
            wall(a, b, openings=[DOOR | {"at": 2.2}]),
            wall(c, b, "V", openings=[WINDOW | {"at": 1.4}]),
            wall(c, d, "U", storeys=[2]),
        ],
        beams=[],
        columns=[],
        loads=[load("area", q=5.0), load("lateral", level=2, fx=fx, fy=fy, at=a)],
    )


def test_turning_and_moving_a_skew_core_changes_nothing():
    found = []
    for degrees, shift in ((0, [0, 0]), (127, [5e5, 2e5])):
        case = solved(skew_core(degrees, shift))["load"]
        assert np.hypot(*case.storey(2).shear) == pytest.approx(np.hypot(60, 30))
        parts = case.wall("W", pier=2), case.lintel("W", 1.7), case.lintel("V", 2.0)
        found.append(np.array([*parts, *(case.wall(name, 2) for name in "WVU")]))
    assert found[1] == pytest.approx(found[0], abs=1e-3 * np.abs(found[0]).max())
    with pytest.raises(grillage.ModelError, match="distance from its start"):
        case.lintel("W", "A")


def test_a_lintel_takes_in_the_wall_under_the_next_window_whichever_way_that_runs():
    ends, found = ([0, 0], [4.8, 3.6]), []
    for way, at in ((1, 2.0), (-1, 4.0)):
        data = alone(loads=[load("lateral", level=2, fx=80.0, fy=60.0)])
        outline = [[0.3, -0.4], [5.1, 3.2], [4.5, 4.0], [-0.3, 0.4]]
        data["panels"] = [{"outline": outline, "material": "concrete", "thickness": 0.2}]
        data["walls"] = [
            wall(*ends, storeys=[1], openings=[WINDOW | {"at": 2.0}]),
            wall(*ends[::way], "V", storeys=[2], openings=[WINDOW | {"at": at}]),
        ]
        found.append(solved(data)["load"].lintel("W", 1.4))
    assert found[1] == pytest.approx(found[0], abs=0.01 * abs(found[0].Vz))


def test_piers_beside_staggered_openings_take_the_height_of_the_taller():
    low, high = DOOR | {"at": 2.0, "height": 1.2}, WINDOW | {"sill": 1.5, "height": 0.8}
    piers = piers_of(solved(alone(low, high, storeys=1)).frame.walls[0])
    assert np.array([(*pier.places, *pier.heights) for pier in piers]) == pytest.approx(
        np.array([(0, 1.5, 0, 1.2), (2.5, 4.3, 0, 1.2), (5.5, 6, 1.5, 2.3)])
    )


def test_a_narrow_pier_at_either_end_carries_its_lintel():
    doors = DOOR | {"at": 0.65}, DOOR | {"at": 5.35}
    case = solved(alone(*doors, storeys=1))["load"]
    for pier in (1, 3):
        assert -case.wall("W", pier=pier).N > 0.15 * 2.1 * T * WEIGHT


def test_a_jamb_close_to_a_rib_stays_where_it_is_drawn():
    door = DOOR | {"at": 2.92}
    (hole,) = (
        solved(building(wall((3, 0), (3, 6), openings=[door]), storeys=1)).frame.walls[0].holes
    )
    assert (hole.start, hole.end, hole.head) == pytest.approx((2.42, 3.42, 2.1))


def test_a_plain_wall_has_six_rows_that_are_lowest_at_the_floors():
    rows = np.diff(np.unique(solved(alone(storeys=1)).frame.walls[0].corners[..., 1]))
    assert len(rows) == 6
    assert max(rows[0], rows[-1]) < rows[1:-1].min()
