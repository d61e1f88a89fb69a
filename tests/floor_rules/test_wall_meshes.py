"""The lines of a wall's mesh, and the sections that are read from it."""

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.floor.mesh.walls.cells import Row, _strip
from grillage.floor.mesh.walls.feet import foot_of, footing_line
from grillage.floor.mesh.walls.grading import (
    _corner_cell,
    _graded,
    marks,
    marks_on,
    pierced_rows,
    plain_rows,
)
from grillage.floor.mesh.walls.sections import piers_of
from grillage.floor.plan.wall_openings import holes_in
from tests.floor.builders import between, load, panel, solved
from tests.floor_parts.bays import GRID, SOLID, TALL, WALL, bay, frame_of, plan_of, resting

WIDE = panel(spacing=1.5, h=0.2)
WINDOW = {"at": 2.4, "width": 1.4, "height": 1.0, "sill": 0.8}


def walled(*openings, **tables):
    walls = [WALL | {"on": ["A"], "openings": list(openings)}]
    return resting(["B"], **{"panels": [WIDE], "walls": walls} | tables)


def test_a_plain_wall_s_rows_at_the_floors_are_7_per_cent_of_its_height():
    plan = plan_of(walled())
    steps = np.diff(plain_rows(plan, plan.levels[0], np.zeros(1)))
    assert steps == approx(steps[::-1]) and steps[0] / 3 == approx(0.07, abs=0.003)


@pytest.mark.parametrize(("soffit", "second"), [(0.12, 0.214), (0.14, 0.714)])
def test_a_row_that_would_lie_close_under_a_soffit_is_left_out(soffit, second):
    plan = plan_of(walled())
    rows = plain_rows(plan, plan.levels[0], np.array([0, soffit]))
    assert rows[:3] == approx([0, soffit, second], abs=0.001)


@pytest.mark.parametrize(("soffit", "has_row"), [(1.175, True), (1.185, False)])
def test_a_soffit_within_half_a_tolerance_of_a_head_shares_its_row(soffit, has_row):
    plan = plan_of(walled(WINDOW))
    (level,) = plan.levels
    rows = pierced_rows(plan, level, np.array([soffit]), holes_in(plan, level, level.walls[0]))
    assert np.isclose(rows, soffit).any() == has_row and np.isclose(rows, 1.2).any()


def test_a_pierced_wall_s_rows_at_its_joints_and_its_floor_stay_on_a_finer_mesh():
    found = []
    for refinement in (1, 2):
        plan = plan_of(walled(WINDOW, analysis={"refinement": refinement}))
        (level,) = plan.levels
        holes = holes_in(plan, level, level.walls[0])
        found.append(np.diff(pierced_rows(plan, level, np.array([0.3, 0.5]), holes)))
    coarse, fine = found
    assert fine == approx([*coarse[:3], *(coarse[3:-1] / 2).repeat(2), coarse[-1]])
    # The size grows by half the distance, from 7 % of the height at the floor.
    assert coarse[-1] == approx(0.21 * 2 * np.expm1(0.5), rel=0.2)


@pytest.mark.parametrize(
    ("width", "height", "size"), [(0.8, 1.0, 0.1), (2.0, 1.0, 0.15), (0.1, 1.0, 0.02)]
)
def test_a_corner_cell_is_an_eighth_of_the_lintel_s_span_or_depth(width, height, size):
    plan = plan_of(walled(WINDOW | {"width": width, "height": height}))
    (hole,) = holes_in(plan, plan.levels[0], plan.levels[0].walls[0])
    assert _corner_cell(plan, plan.levels[0], hole) == approx(size)


@pytest.mark.parametrize(
    ("length", "least", "count"), [(3.19, 0, 3), (3.25, 0, 4), (3.79, 0.5, 3), (3.85, 0.5, 4)]
)
def test_a_fifth_of_a_cell_is_spared_in_counting_them(length, least, count):
    places = _graded(np.array([2, 2 + length]), np.zeros(1), np.full(1, 9.0), 1.0, least)
    assert places == approx(np.linspace(2, 2 + length, count + 1))


def test_a_floor_has_nodes_along_a_wall_only_near_its_openings():
    data = walled({"at": 6, "width": 0.16, "height": 2}, grid=GRID | {"y": {"1": 1, "2": 11}})
    jambs, others = marks(plan_of(data))
    reach = np.abs(others[:, 1] - 6) - 0.08
    assert jambs[:, 1] == approx([5.92, 6.08])
    # Cells are at most 16 % of the storey's height, and reach one and a half of those.
    assert 0.72 - 0.35 < reach.max() < 0.72
    assert np.diff(others[:, 1]).min() == approx(0.04, rel=0.25)


def test_a_wall_s_openings_put_no_node_on_a_level_whose_wall_lies_beside_it():
    walls = [between([2, 1], [2, 4], storeys=[1], openings=[WINDOW], **WALL)]
    walls += [between([2.5, 1], [2.5, 4], storeys=[2], **WALL)]
    plan = plan_of(resting(["B"], grid=TALL, panels=[WIDE], walls=walls))
    assert [len(marks_on(plan, level)) for level in plan.levels] == [2, 0]


@pytest.mark.parametrize(("shift", "count"), [(0.04, 2), (-0.04, 2)])
def test_rows_that_are_nearly_in_line_are_joined_by_quadrilaterals(shift, count):
    upper = Row(np.arange(3), np.array([2.0, 2.5, 5]))
    lower = Row(np.arange(3, 6), np.array([2, 2.5 + shift, 5]))
    assert _strip(upper, lower, np.array([3, 2.99])).nodes.tolist() == [[3, 4, 1, 0], [4, 5, 2, 1]]
    far = lower._replace(places=np.array([2, 2.7, 5]))
    assert len(_strip(upper, far, np.array([3, 2.99])).nodes) > count


def test_a_wall_s_shells_have_their_x_along_it_and_its_factors():
    analysis = {"factors": {"walls": {"bending": 0.6, "torsion": 0.3}}}
    walls = [between([2, 1.3], [2, 3.9], storeys=[2], openings=[WINDOW], **WALL)]
    panels = [WIDE | {"levels": [1]}, panel(spacing=0.7, h=0.2) | {"levels": [2]}]
    frame = frame_of(bay(grid=TALL, panels=panels, walls=walls, beams=[], analysis=analysis))
    (wall,), structure = frame.walls, frame.structure
    assert (wall.corners[:, 2] == wall.corners[:, 3]).all(axis=1).any()
    assert structure.facets.axes[wall.shells, 0] == approx(
        np.tile([0, 1, 0], (len(wall.shells), 1))
    )
    assert np.unique(structure.shells.factors[wall.shells], axis=0) == approx(
        np.array([[0.6, 0.6, 0.3]])
    )


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("pier", "meshed"), [(0.015, 0.0), (0.025, 0.025)])
def test_a_jamb_within_half_a_tolerance_of_a_wall_s_end_is_at_that_end(side, pier, meshed):
    door = {"at": 2.5 + side * (1 - pier), "width": 1.0, "height": 2.0}
    (hole,) = frame_of(walled(door)).walls[0].holes
    assert (hole.start, hole.end)[side > 0] == approx(2.5 + side * (1.5 - meshed))


def test_a_wall_s_weight_hangs_at_about_its_own_height():
    frame = frame_of(walled(analysis={"refinement": 2}))
    nodes, areas = frame.walls[0].hanging
    heights = frame.structure.coordinates[nodes, 2]
    assert np.average(heights, weights=areas.clip(0)) == approx(1.5)


def test_a_wall_within_two_beams_is_joined_to_the_nearer():
    beams = [between([x, 1], [x, 4], section="beam") for x in (4, 4.2)]
    plan = plan_of(
        bay(grid=TALL, beams=beams, walls=[between([4.12, 2], [4.12, 3], storeys=[2], **WALL)])
    )
    assert footing_line(plan, plan.levels[0], plan.levels[1].walls[0]).at == approx(4.2)


def test_under_a_wide_wall_the_floor_rises_by_the_mean_of_its_beam_and_its_slab():
    beams = [{"on": ["A"], "section": "beam", "top": 0.3}]
    walls = [between([2, 1], [2, 4], storeys=[2], material="concrete", thickness=0.4)]
    frame = frame_of(resting(grid=TALL, panels=[WIDE | {"top": 0.1}], beams=beams, walls=walls))
    assert foot_of(frame.walls[0].drawn, frame.levels[0].deck).rises == approx(0.25)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("inside", "is_refused"), [(0.0, False), (0.1, True)])
def test_a_rib_may_hang_beside_a_high_door_but_not_into_it(side, inside, is_refused):
    data = walled({"at": 2.5 + side * (0.5 - inside), "width": 1.0, "height": 2.9})
    if is_refused:
        with pytest.raises(grillage.ModelError, match=r"0\.06 into rib y=2\.5"):
            frame_of(data)
    else:
        assert len(frame_of(data).walls[0].holes) == 1


def test_a_door_may_not_reach_into_a_zone_under_a_raised_slab():
    zones = [{"corners": [[2, 2.3], [3, 3.5]], "thickness": 0.4}]
    data = walled({"at": 2.2, "width": 1, "height": 2.85}, panels=[SOLID | {"top": 0.1}])
    with pytest.raises(grillage.ModelError, match=r"0\.05 into the slab"):
        frame_of(data | {"zones": zones, "analysis": {"refinement": 0.5}})


def test_a_deep_beam_is_tied_over_a_third_of_a_low_wall():
    beams = [between([2, 2.2], [7, 2.2], section="beam")]
    structure = frame_of(walled(grid=GRID | {"storeys": [1.2]}, beams=beams)).structure
    (body,) = structure.bodies
    assert structure.coordinates[body.nodes, 2].min() == approx(0.8)


def test_a_pier_beside_two_openings_has_the_height_of_the_taller():
    high = {"at": 2.5, "width": 1, "height": 0.3, "sill": 2.2}
    (wall,) = frame_of(walled(WINDOW | {"at": 2.5, "width": 1}, high)).walls
    assert [pier.heights for pier in piers_of(wall)] == [approx((0.8, 1.8))] * 2


def test_a_lintel_lies_over_the_highest_opening_and_carries_its_own_weight():
    """The wall overhangs its openings, so each part is a cantilever from x = 3."""
    low, high = ({"at": 3.5, "width": 1, "height": 0.5, "sill": sill} for sill in (0.6, 1.6))
    data = walled(low, high, loads=[load("point", P=10, at=[2, 4])])
    assert abs(solved(data)["load"].lintel("A", 3.5).Vz) == approx(10, rel=0.1)


def test_a_flange_wall_s_axial_force_and_moment_at_its_foot_balance_the_wind():
    walls = [
        between([2, 1], [2, 4], name="web", **WALL),
        between([2, 1], [4, 1], name="flange", **WALL),
    ]
    data = resting([], panels=[panel([[2, 1], [4, 4]], 0.2, None)], walls=walls, bearings=[])
    data |= {
        "loads": [load("lateral", level=1, fy=10, at=[2, 2.5])],
        "analysis": {"refinement": 0.5},
    }
    case = solved(data)["load"]
    for end, height in (("bottom", 3), ("top", 0)):
        web, flange = (case.wall(name, end=end) for name in ("web", "flange"))
        assert approx(-flange.N, abs=1e-6) == web.N
        assert abs(web.Mz + flange.Mz - 1.5 * web.N) == approx(10 * height, abs=1e-6)
