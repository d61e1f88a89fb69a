"""Features that are each tested alone elsewhere, side by side in one floor."""

import numpy as np
import pytest
import shapely
from pytest import approx

import grillage
from grillage.floor.loads.fragments import on_floor, over_floor
from grillage.floor.loads.loader import floor_loads
from grillage.floor.mesh.grillage.joints import _weights
from grillage.floor.mesh.walls.feet import Foot, foot_cautions, footing_line
from grillage.floor.plan.patches import drawn_edges, pressure_on
from grillage.floor.plan.snapping import Snapping
from grillage.floor.results.spanning import Spanning
from grillage.floor.results.vehicle_equivalent import _lone_beam
from tests.floor.builders import between, load, panel, solved
from tests.floor_parts.bays import (
    CLASSICAL,
    KITE,
    RIBS,
    SOLID,
    TALL,
    WALL,
    WIDE,
    bay,
    deck_of,
    frame_of,
    kite,
    plan_of,
    resting,
    weight_and_centre,
)
from tests.plans.builders import outlined, round_edge


@pytest.mark.parametrize("slab", [SOLID, panel(spacing=1.0)])
def test_a_wall_stands_on_a_stepped_floor_that_has_bearings_and_an_upstand(slab):
    beams = [{"on": ["A"], "section": "beam", "top": 0.3}]
    walls = [between([2.12, 1], [2.12, 4], storeys=[2], material="concrete", thickness=0.4)]
    frame = frame_of(resting(grid=TALL, panels=[slab | {"top": 0.1}], beams=beams, walls=walls))
    (wall,), deck, structure = frame.walls, frame.levels[0].deck, frame.structure
    assert deck.points[deck.wall_feet, 0] == approx(2)
    assert np.ptp(deck.points[deck.wall_feet, 1], axis=1).sum() == approx(3)
    assert wall.hanging[1].sum() * 0.4 == approx(-(0.3 * 0.3 + 0.1 * 0.1) * 3)
    corners = structure.coordinates[structure.shells.nodes] + structure.shells.arms
    assert corners[wall.shells, :, 0] == approx(2.12)


@pytest.mark.parametrize(("x", "joined"), [(2.15, 2), (2.16, 2.16), (1.85, 2), (1.84, 1.84)])
def test_a_wall_is_joined_to_the_line_of_a_beam_within_whose_width_it_stands(x, joined):
    plan = plan_of(bay(grid=TALL, walls=[between([x, 2], [x, 3], storeys=[2], **WALL)]))
    assert footing_line(plan, plan.levels[0], plan.levels[1].walls[0]).at == approx(joined)


def test_a_foot_knows_which_parts_of_its_wall_have_floor_under_them():
    foot = Foot(None, None, np.array([2.0, 3, 5, 6, 8]), np.array([[2.0, 3], [5, 6]]), None, None)
    assert foot.under(np.array([[2.5, 5.2], [1, 2.1]])) == approx(np.array([[0.5, 0.2], [0.1, 0]]))
    places = np.array([1.95, 1.97, 3.03, 3.05, 7, 8.03])
    assert foot.in_the_air(places, 0.04).tolist() == [True, False, False, True, True, False]


def test_a_bearing_under_a_rib_keeps_its_place_beside_a_beam():
    data = resting(panels=[panel(through=[0, 2.2])], bearings=[between([2, 2.2], [7, 2.2])])
    data["beams"] = [between([2, 2.23], [4, 2.23], section="beam")]
    assert Snapping(plan_of(data))[1].snapped(2.23) == approx(2.2)


def test_a_load_may_overhang_a_beam_but_not_a_rib():
    points = np.array([[4.5, 0.95], [4.5, 0.93], [1.3, 2.5]])
    assert on_floor(deck_of(bay()), points, overhang=True).tolist() == [True, False, True]


def test_a_pressure_that_all_but_misses_the_cells_keeps_its_force():
    fragments, _ = over_floor(deck_of(resting()), pressure_on(shapely.box(7 - 5e-7, 2.3, 8, 2.7)))
    assert fragments.forces.sum() == approx(0.4, 1e-5)


def test_each_classical_rib_and_beam_is_a_member_of_its_own():
    pieces = deck_of(bay(analysis=CLASSICAL)).pieces
    assert len(set(zip(pieces.member, pieces.names, strict=True))) == len(set(pieces.member)) == 8


def test_a_rib_s_span_ends_on_the_axis_of_an_offset_beam():
    grid = {"x": {"A": 2, "B": 7, "C": 11}, "y": {"1": 1, "2": 4}, "storeys": [3]}
    beams = [{"on": ["B"], "section": "beam", "offset": 0.1}]
    data = resting("AC", grid=grid, panels=[panel(["A/1", "C/2"], spacing=1.5)], beams=beams)
    case = solved(data | {"columns": [{"at": ["B"], "section": "column"}]})["load"]
    assert case.rib(7.05, 2.5).Vz == approx(case.rib(6.95, 2.5).Vz, 0.1)
    assert case.rib(7.05, 2.5).Vz < 0 < case.rib(7.15, 2.5).Vz


def test_a_skew_beam_is_asked_at_its_ends_by_the_grid_lines_there():
    data = kite(grid={"x": {"A": 6, "B": 7.2}, "y": {"1": 2}, "storeys": [3]}, columns=[])
    data["bearings"] = [between(*KITE[:2]), between(*KITE[2:])]
    data["beams"][1]["name"] = "side"
    case = solved(data)["load"]
    for label, distance in (("A", 0), ("B", np.hypot(1.2, 3.9))):
        assert case.beam("side", label) == approx(case.beam("side", distance), abs=1e-6)


def test_a_cut_close_to_a_load_on_a_rib_has_it_on_the_right_side():
    case = solved(resting(panels=[WIDE], loads=[load("point", P=10, at=[4, 2.5])]))["load"]
    assert [case.cut(x=x).Vz for x in (3.98, 4.02)] == approx([6, -4])


def test_a_point_just_off_a_skew_edge_has_a_deflection():
    case = solved(resting(panels=[outlined(KITE, ribs=RIBS)], bearings=round_edge(KITE)))["load"]
    middle, outwards = np.mean(KITE[1:3], axis=0), np.array([3.9, -1.2]) / np.hypot(3.9, 1.2)
    assert case.deflection(*middle + 0.009 * outwards) == approx(0, abs=1e-5)
    with pytest.raises(grillage.ModelError):
        case.deflection(*middle + 0.011 * outwards)


def test_a_column_s_mean_counts_triangles_by_their_area():
    deck = deck_of(kite(ribs=None))
    cell = np.flatnonzero(deck.cells.counts == 3)
    nodes, weights = _weights(deck.cells, cell, None)
    whole = shapely.union_all(deck.cells.polygons[cell])
    assert weights.sum() == approx(whole.area)
    assert np.average(deck.points[nodes], 0, weights) == approx(whole.centroid.coords[0])


def test_a_column_puts_no_node_just_beside_the_face_of_its_beam():
    x = deck_of(bay(panels=[SOLID])).points[:, 0]
    assert x[x > 2 + 1e-9].min() > 2.15 + 0.2 / 3


@pytest.mark.parametrize("analysis", [{}, CLASSICAL])
def test_a_skew_line_and_a_small_patch_on_an_upper_level_keep_their_resultant(analysis):
    loads = [load("line", w=2, levels=[2], **between([2.5, 1.2], [6.1, 3.9]))]
    loads += [load("area", q=100, levels=[2], corners=[[3, 3], [3.1, 3.1]])]
    frame = frame_of(bay(grid=TALL, panels=[WIDE], loads=loads, analysis=analysis))
    found = weight_and_centre(frame.structure, floor_loads(frame).loading.loads)
    assert found == approx((10, 0.9 * 4.3 + 0.305, 0.9 * 2.55 + 0.305))


def test_a_lone_beam_of_unequal_spans_has_clapeyron_s_moment():
    sagging, hogging, shears = _lone_beam((4.0, 6.0))
    own = np.array([4.0, 6.0]) ** 3 / 80
    reactions = np.array([2, 3]) - own / [4, 6]
    assert hogging == approx([0, -own.sum(), 0])
    assert (shears[0, 0], -shears[1, 1], *sagging) == approx((*reactions, *reactions**2 / 2))


def test_a_skew_rib_counts_in_the_part_of_a_cut_where_it_crosses():
    ribs = RIBS | {"along": 20, "through": [4, 2.5], "spacing": 1.5}
    locator = solved(resting(panels=[panel() | {"ribs": ribs}])).locator
    for x in (3.3, 4.2, 5.1):
        y = 2.5 + (x - 4) * np.tan(np.radians(20))
        assert locator.cut(x=x, between=(y - 0.002, y + 0.002))._bars[1].sum() == 1


def test_a_skew_bay_is_searched_to_its_corners_and_spans_its_shorter_diagonal():
    deck = deck_of(kite())
    spanning = Spanning(deck)
    pairs, span = spanning.between(np.array([4.08, 2.32]), spanning.supports)
    assert (len(pairs), span) == approx((1, np.hypot(3.4, 3.5)))
    assert np.ravel(drawn_edges(deck.level.slabs)) == approx([2, 7.2, 0.4, 4.3])


@pytest.mark.parametrize(("firm", "count"), [((3.9, 4.1), 0), ((3.97, 4.1), 1), ((3.9, 4.03), 1)])
def test_a_wall_on_topping_needs_a_firm_point_to_each_side_of_its_middle(firm, count):
    wall = plan_of(bay(walls=[WALL | {"on": ["A"]}])).levels[0].walls[0]
    whole = np.array([[2.0, 6]])
    foot = Foot(wall, None, np.array([2, *firm, 6]), whole, None, np.array([0, 1, 1, 0], bool))
    assert len(list(foot_cautions(foot, whole, np.empty(0), 2, 0.04))) == count


def test_a_torque_between_the_ribs_of_a_classical_floor_stays_on_its_beam():
    """It is a step in the torque, and a kink of T a b / (G J l) in the twist between two nodes."""
    loads = [load("torque", beam="A", T=6, at=2.2)]
    result = solved(bay(panels=[panel(spacing=3)], analysis=CLASSICAL, loads=loads))
    case, structure = result["load"], result.structure
    assert approx(6) == case.beam("A", 2.1).T - case.beam("A", 2.3).T
    (bar,) = result.locator.beam("A", 2.2).element
    length, a = structure.lengths[bar], 2.2 - structure.parts.position[bar]
    start, there, end = case.state.twist(bar, [0, a, length])
    GJ = (structure.sections.G * structure.sections.J)[structure.section[bar]]
    kink = there - start - (end - start) * a / length
    assert kink == approx(6 * a * (length - a) / (GJ * length)) and kink > 1e-5
