"""What is joined, moved or refused in a plan: a drawing just inside each rule, and one outside."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.floor.plan.directions import Directions, clue_of
from grillage.floor.plan.joints import Strips, _laid_on, _met, doubled, trimmed
from grillage.floor.plan.misfits import misfits
from grillage.floor.plan.places import figure
from grillage.floor.plan.records import Run
from grillage.floor.plan.segments import on_axis, straight
from grillage.floor.plan.snapping import Snapping
from grillage.floor.planar import heading
from tests.floor.builders import between, panel
from tests.floor_parts.bays import CLASSICAL, GRID, SOLID, bay, frame_of, plan_of, resting, sized
from tests.plans.builders import outlined, turned

TOLERANCE = 0.04
BEAMS = [{"on": ["A", "B"], "section": "beam"}]


def run(start, end, offset=0.0):
    """It is 0.3 wide."""
    return Run(("beams", 0), "beam", straight(start, end), 0.3, offset)


def ray(start, degrees, length):
    return straight(start, tuple(np.add(start, turned([length, 0], degrees))))


def level_of(data):
    return plan_of(data).levels[0]


@pytest.mark.parametrize(
    ("start", "end", "is_held"),
    [
        ((2, 1.1), (7, 1.18), True),
        ((2, 1.1), (7, 1.2), False),
        ((2, 0.9), (7, 0.8), False),
        ((6.95, 1.1), (9, 1.1), True),
        ((6.97, 1.1), (9, 1.1), False),
        ((0, 1.1), (2.05, 1.1), True),
        ((0, 1.1), (2.03, 1.1), False),
        # A short edge needs only a quarter of its length along the beam.
        ((6.97, 1.1), (7.05, 1.1), True),
    ],
)
def test_a_beam_holds_an_edge_that_lies_wholly_within_its_width(start, end, is_held):
    found = Strips([run((2, 1), (7, 1))]).holding(straight(start, end), TOLERANCE)
    assert (found is not None) == is_held


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("rise", "holder"), [(0.02, 1), (0.0, 0)])
def test_at_a_bend_an_edge_takes_the_beam_abreast_of_it_unless_it_is_in_line(order, rise, holder):
    runs = [run(*((2, 1), (6, 1))[::order]), run(*((6, 1), (10, 1.35))[::order])]
    found = Strips(runs).holding(straight((5.9, 1), (7, 1 + rise)), TOLERANCE)
    assert found is runs[holder].segment


def test_an_edge_that_is_laid_on_a_line_keeps_its_own_direction():
    line = replace(straight((2, 1), (7, 1)), turn=0.1)
    laid = _laid_on(straight((6, 1.1), (3, 1.1)), line)
    assert (*laid.ends.ravel(), laid.turn) == approx((6, 1, 3, 1, -0.1))


def test_an_edge_in_line_with_one_that_moves_to_a_beam_moves_too():
    panels = [panel([[2, 1], [5, 3.9]]), panel([[5, 1], [7, 3.9]])]
    beams = [between([2, 4], [4.5, 4], section="beam"), between([2, 1], [7, 1], section="beam")]
    level = level_of(resting(panels=panels, beams=beams))
    assert [slab.extent[1] for slab in level.slabs] == [approx((1, 4))] * 2


def test_an_edge_may_run_past_its_beam_by_the_width_of_the_widest():
    beams = [between([2, 4], [6.5, 4], section="beam"), between([4, 1], [4, 3], section="wide")]
    data = resting(panels=[panel([[2, 1], [7, 4.1]])], beams=beams, sections=sized(wide=(0.6, 0.6)))
    assert level_of(data).slabs[0].extent[1] == approx((1, 4))


def test_beams_that_fan_out_from_one_point_are_not_doubled():
    assert list(doubled([run((2, 1), (7, 1)), run((2, 1), (7, 1.8))], TOLERANCE)) == []


def test_a_beam_that_lies_across_another_and_within_its_width_is_dropped():
    runs = [run((2, 1), (7, 1)), run((4, 0.9), (4, 1.1))]
    runs[1] = replace(runs[1], segment=on_axis(1, 4, 0.9, 1.1))
    assert len(trimmed(runs, level_of(bay()).slabs, TOLERANCE)) == 1


@pytest.mark.parametrize(("y", "end"), [(0.73, 7), (0.69, 6.9), (4.08, 7), (4.1, 6.9)])
def test_an_offset_beam_meets_the_end_of_another_with_its_face(y, end):
    own = replace(run((2, y), (7, y), 0.1), segment=on_axis(0, y, 2, 6.9))
    other = replace(own, segment=on_axis(1, 7, 1, 4), offset=0.0)
    assert _met(own, 6.9, Strips([other]), TOLERANCE) == approx(end)


@pytest.mark.parametrize(
    ("x", "aside", "degrees", "offset", "meets"),
    [
        (6.64, 0.05, 10, 0, True),
        (6.68, 0.05, 10, 0, False),
        (4, 0.16, 5, 0, True),
        (4, 0.17, 5, 0, False),
        (4, 0.24, 5, 0.1, True),
    ],
)
def test_a_beam_runs_out_into_the_side_of_another_for_ten_half_widths(
    x, aside, degrees, offset, meets
):
    line = replace(ray((x, 1 + aside), -degrees, 1), start=-3.0, end=0.0)
    own = replace(level_of(bay()).beams[0], segment=line)
    onward = _met(own, 0.0, Strips([run((2, 1), (7, 1), offset)]), TOLERANCE)
    assert onward == approx(meets * aside / np.sin(np.radians(degrees)))


@pytest.mark.parametrize(("y", "rib"), [(2.3, 2.2), (2.7, 2.8)])
def test_a_wide_column_holds_the_nearest_of_the_ribs_over_it(y, rib):
    columns = [{"at": [[4, y]], "section": "column"}]
    (held,) = level_of(resting(columns=columns, sections=sized(column=(1.4, 0.4)))).joints.values()
    assert held == (approx((4, rib)),)


@pytest.mark.parametrize(("x", "is_held"), [(4.09, True), (4.11, False)])
def test_a_column_holds_a_slab_from_just_inside_an_opening(x, is_held):
    columns = [{"at": ["A", "B"], "section": "column"}, {"at": [[x, 2.5]], "section": "column"}]
    data = bay(panels=[SOLID], columns=columns, openings=[{"corners": [[4, 2], [5, 3]]}])
    if is_held:
        assert len(level_of(data).joints) == 5
    else:
        with pytest.raises(grillage.ModelError, match="touches no floor"):
            plan_of(data)


@pytest.mark.parametrize(("rise", "count"), [(0.015, 1), (0.025, 2)])
def test_on_a_square_plan_a_line_that_strays_less_than_the_tolerance_is_squared(rise, count):
    drawn = straight((3, 2), (3.5, 2 + rise * 2))
    found = Directions([clue_of(on_axis(0, 1, 2, 7), True), clue_of(drawn, False)], TOLERANCE)
    assert (len(found.each), found.each[0]) == (count, (1, 0))
    assert found.straightened(drawn).direction == approx((1, 0) if count == 1 else drawn.direction)


@pytest.mark.parametrize(("length", "is_turned"), [(7, True), (9, False)])
def test_a_long_line_is_not_turned_by_more_than_the_tolerance(length, is_turned):
    main, drawn = ray((1, 1), 25, 20), ray((3, 2), 25 + np.degrees(0.005), length)
    both = Directions([clue_of(main, False), clue_of(drawn, False)], TOLERANCE)
    found = Directions([clue_of(main, False)], TOLERANCE).straightened(drawn)
    assert len(both.each) == 2 - is_turned
    assert found.direction == approx(main.direction if is_turned else drawn.direction)


@pytest.mark.parametrize("degrees", [45, 135, -45])
def test_a_diagonal_plan_has_one_direction_however_it_is_drawn(degrees):
    assert Directions([clue_of(ray((1, 1), degrees, 5), False)], 0.04).each == (
        approx(heading(45)),
    )


@pytest.mark.parametrize(("rows", "degrees"), [(4, 0), (5, 30)])
def test_enough_turned_columns_outweigh_the_edges_of_their_slab(rows, degrees):
    """Each counts for its share of 15 m², as a square's side. The edges are 16 m long."""
    at = [[2.5 + row, 1.3 + 0.8 * k] for row in range(rows) for k in range(4)]
    columns = [{"at": at, "section": "column", "angle": 30}]
    plan = plan_of(bay(panels=[SOLID], beams=[], columns=columns))
    assert plan.directions[0] == approx(heading(degrees))


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"grid": GRID | {"storeys": [3, 3]}, "panels": [panel() | {"levels": [1, 3]}]}, "level 3"),
        (
            {"sections": sized(beam=(1, 0.4)), "beams": [BEAMS[0] | {"ends": ["fixed", "pinned"]}]},
            "cannot be hinged",
        ),
        ({"panels": [panel(along="both", spacing=[0.6, 0.1])]}, "would overlap"),
        ({"bearings": [between([1.9, 2], [2.1, 2])]}, "wholly within the width"),
        ({"panels": [panel(b_top=0.7)]}, "would overlap"),
        ({"panels": [panel([[2, 1], [5.05, 4]]), panel([[5, 1], [7, 4]])]}, "overlaps"),
    ],
)
def test_one_bad_value_among_good_ones_is_refused(tables, words):
    with pytest.raises(grillage.ModelError, match=words):
        plan_of(bay(**tables))


def test_panels_may_overlap_by_the_tolerance():
    assert (
        len(level_of(bay(panels=[panel([[2, 1], [5.03, 4]]), panel([[5, 1], [7, 4]])])).slabs) == 2
    )


def test_a_beam_may_be_named_after_its_own_grid_line():
    assert level_of(bay(beams=[{"on": ["B"], "section": "beam", "name": "B"}])).beams[0].name == "B"


def test_a_curved_beam_is_hinged_at_its_two_ends_alone():
    arc = between([2, 1], [7, 1], via=[4.5, 2], section="beam", ends=[100.0, "pinned"])
    springs = np.ravel([beam.springs for beam in level_of(resting(beams=[arc])).beams])
    assert (springs[0], springs[-1]) == (100, 0) and np.isinf(springs[1:-1]).all()


def test_the_thinnest_panel_sets_the_tolerance_and_the_plane_of_the_nodes():
    plan = plan_of(bay(panels=[panel([[2, 1], [5, 4]], 0.2, None), panel([[5, 1], [7, 4]], 0.1)]))
    assert (plan.tolerance, plan.levels[0].node_depth, plan.is_square) == (0.05, 0.05, True)


def test_a_beam_on_a_grid_line_is_as_long_as_a_floor_at_negative_coordinates():
    level = level_of(bay(grid=GRID | {"y": {"1": -9, "2": -6}}))
    assert (level.beams[0].segment.start, level.beams[0].segment.end) == (-9, -6)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("length", "shared", "top"), [(4, 0.32, 0), (4, 0.36, 0.1), (1, 0.19, 0), (1, 0.23, 0.1)]
)
def test_a_beam_is_not_flush_with_a_slab_that_lies_only_at_its_end(order, length, shared, top):
    """An end is the beam's width and two tolerances, or else a quarter of the beam."""
    panels = [panel([[2 * order, 1], [4 * order, 4]]) | {"top": 0.1}]
    panels.append(panel([[4 * order, 1], [9 * order, 4]]))
    ends = [[order * (4 - shared + far), 2.5] for far in (0, length)]
    data = resting([], panels=panels, beams=[between(*ends, section="beam")], bearings=[])
    assert level_of(data).beams[0].top == top


@pytest.mark.parametrize(("edge", "meshed"), [(2.29, 2.2), (2.31, 2.31)])
def test_the_edge_of_a_zone_moves_to_a_rib_within_a_tolerance_of_its_face(edge, meshed):
    (zone,) = level_of(bay(zones=[{"corners": [[3, edge], [5, 3.1]], "thickness": 0.38}])).zones
    assert zone.extent[1] == approx((meshed, 3.1))


def test_ribs_beyond_a_quarter_turn_keep_their_direction():
    (slab,) = level_of(bay(panels=[panel(along=100)])).slabs
    assert slab.rib_segments(slab.one_way_axis)[0].direction == approx(heading(100))


@pytest.mark.parametrize(("lip", "count"), [(0.23, 1), (0.25, 2)])
def test_a_bay_has_a_cross_rib_only_if_it_is_more_than_two_of_them_wide(lip, count):
    (slab,) = level_of(bay(panels=[panel([[2, 1], [7 + lip, 4]], cross={"count": 1})])).slabs
    assert len(slab.rib_lines[1]) == count


def test_a_rib_just_beside_either_face_of_an_offset_band_shares_its_line():
    beams = [between([2, 2.5], [7, 2.5], section="beam", offset=0.1)]
    panels, sections = [panel(spacing=1.24, through=[2, 1.98])], sized(beam=(1.2, 0.4))
    lines = Snapping(plan_of(resting(panels=panels, beams=beams, sections=sections)))[1]
    assert [lines.snapped(at) for at in (1.98, 3.22)] == approx([2.0, 3.2])


def test_a_place_is_named_to_the_digits_that_matter():
    assert figure(123456.789) == "123456.789"
    assert plan_of(bay()).grid.describe_near((4.12345, 2.6789), 0.04) == "(4.123, 2.679)"


def warnings_of(data):
    plan = plan_of(data)
    return list(misfits(plan, plan.levels[0]))


def test_a_beam_s_distance_from_the_slab_is_that_of_its_farther_face():
    beams = [*BEAMS, between([3, 4.35], [6, 4.35], section="beam", offset=-0.1)]
    (warning,) = warnings_of(bay(beams=beams))
    assert "runs 0.1 clear" in warning


def test_a_beam_that_slants_off_a_wall_overlaps_it():
    walls = [between([2, 2.5], [7, 2.5], material="concrete", thickness=0.2)]
    (warning,) = warnings_of(
        resting(walls=walls, beams=[between([2, 2.5], [7, 2.7], section="beam")])
    )
    assert "side by side" in warning


@pytest.mark.parametrize("gap", [0.05, 0.1, 0.15])
def test_a_slit_between_panels_is_measured(gap):
    (warning,) = warnings_of(
        resting(panels=[panel([[2, 1], [7, 2.5]]), panel([[2, 2.5 + gap], [7, 4]])])
    )
    assert f"are {gap} apart" in warning


@pytest.mark.parametrize(("x", "count"), [(6.78, 1), (6.82, 0)])
def test_a_short_beam_counts_as_on_a_slab_over_half_its_length(x, count):
    beams = [between([x, 2.5], [x + 0.4, 2.5], section="beam", top=0.7)]
    assert len(warnings_of(resting(["A"], beams=beams))) == count


def test_a_beam_that_one_level_has_whole_is_not_called_shortened():
    panels = [panel(spacing=1.5) | {"levels": [1]}, panel([[2, 1], [7, 2.5]], spacing=1.5)]
    panels[1]["levels"] = [2]
    beams = [BEAMS[0] | {"between": ["1", "2"]}]
    assert frame_of(bay(grid=GRID | {"storeys": [3, 3]}, panels=panels, beams=beams)).warnings == ()


def test_a_classical_floor_warns_of_a_column_that_is_off_its_beam_one_way():
    columns = [{"at": ["A/1", "A/2", "B/1", [7.1, 4]], "section": "column"}]
    (warning,) = frame_of(bay(columns=columns, analysis=CLASSICAL)).warnings
    assert "eccentricity of column (7.1, 4)" in warning


@pytest.mark.parametrize(("degrees", "count"), [(35, 1), (25, 0)])
def test_a_shallow_beam_bends_with_the_topping_if_it_is_over_30_degrees_to_the_ribs(degrees, count):
    beams = [between(*ray((2.5, 1.2), degrees, 4).ends.tolist(), section="beam")]
    data = resting(panels=[panel(thickness=0.12, spacing=1.5)], beams=beams)
    found = frame_of(data | {"sections": sized(beam=(0.2, 0.3))}).warnings
    assert sum("the topping bends" in text for text in found) == count


@pytest.mark.parametrize("along", ["x", "y"])
def test_ribs_are_cut_by_a_narrow_slot_but_not_by_the_free_edge(along):
    slot = [[4.4, 2], [4.7, 3]] if along == "x" else [[4, 2.4], [5, 2.7]]
    lines = ["A"] if along == "x" else ["1"]
    data = resting(panels=[panel(along=along)], bearings=[{"on": lines, "clamped": True}])
    counts = [
        sum("ribs stop" in text for text in frame_of(data | {"openings": openings}).warnings)
        for openings in ([{"corners": slot}], [])
    ]
    assert counts == [1, 0]


def test_a_slit_in_one_panel_is_no_gap_from_the_panel_that_it_touches():
    slit = [[2, 1], [5, 1], [5, 4], [3.1, 4], [3.1, 2], [3, 2], [3, 4], [2, 4]]
    assert warnings_of(resting(panels=[outlined(slit), panel([[5, 1], [7, 4]])])) == []
