"""Where ribs, beams and band beams end on their supports, against the drawing."""

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage import ModelError
from grillage.floor.mesh.beams import MeshedBeam
from grillage.floor.mesh.faces import ribs_in_joints, support_places
from grillage.floor.mesh.grillage.draughting import _left_by, _through, drawing_of
from grillage.floor.mesh.grillage.hinges import hinge_springs
from grillage.floor.mesh.grillage.network import Network
from grillage.floor.plan.segments import on_axis
from grillage.floor.plan.snapping import Snapping
from tests.floor.builders import NU, E, between, panel
from tests.floor_parts.bays import (
    ALL_ROUND,
    CLASSICAL,
    COARSE,
    GRID,
    SOLID,
    WALL,
    WIDE,
    bay,
    deck_of,
    frame_of,
    plan_of,
    resting,
    sized,
)
from tests.floor_parts.test_joints import bars_named, pieces_named, span
from tests.plans.builders import RIBS, outlined, turned

BAND = sized(beam=(1.0, 0.4))


def drawn(data):
    plan = plan_of(data)
    return drawing_of(plan, plan.levels[0], Snapping(plan))


@pytest.mark.parametrize(("width", "rigid"), [(0.3, 0.075), (0.8, 0.4)])
def test_a_rib_at_17_degrees_to_its_beam_still_has_a_joint_there(width, rigid):
    sine, cotangent = np.sin(np.radians(17)), 1 / np.tan(np.radians(17))
    places = [[2, 1], [5 + 2 * cotangent, 1], [5, 3], [2, 3]]
    slab = outlined(places, ribs=RIBS | {"spacing": 3, "through": [2, 2]})
    data = resting(["A"], panels=[slab], beams=[between(*places[1:3], section="beam")])
    deck = deck_of(data | {"sections": sized(beam=(width, 0.4))})
    last, piece, axis = bars_named(deck, "y=2")[-1], pieces_named(deck, "y=2")[-1], 5 + cotangent
    assert (deck.bars.asked[last, 1], deck.bars.flexible[last, 1]) == approx(
        (axis, axis - rigid / sine)
    )
    assert support_places(deck)[1][piece, 1] == approx(axis - width / 2 / sine)


def test_a_rib_meets_the_faces_of_two_beams_that_are_offset_the_same_way():
    deck = deck_of(bay(panels=[WIDE], beams=[{"on": ["A", "B"], "section": "beam", "offset": 0.1}]))
    assert span(support_places(deck)[1], pieces_named(deck, "y=2.5")) == approx((2.25, 6.95))


@pytest.mark.parametrize(("clear", "is_stub"), [(0.14, True), (0.16, False)])
def test_between_close_ribs_a_stub_is_under_a_third_of_their_spacing(clear, is_stub):
    ribs = panel([[2, 1], [3.5, 2]], along="both", spacing=0.45, through=[2.21 + clear, 1.5])
    deck = deck_of(resting(["A"], panels=[ribs], beams=[{"on": ["A"], "section": "beam"}]))
    assert ribs_in_joints(deck)[1][bars_named(deck, "y=1.5")[0]] == is_stub


def test_a_band_has_the_faces_of_a_column_that_stands_under_its_edge():
    columns = [{"at": [[2.3, 2.5]], "section": "column"}]
    beams = [between([2, 1], [2, 4], section="beam")]
    deck = deck_of(resting(["B"], panels=[WIDE], beams=beams, columns=columns, sections=BAND))
    faces = support_places(deck)[1][pieces_named(deck, "A")]
    assert np.unique(faces[~np.isnan(faces)]) == approx([2.3, 2.7])


def test_a_band_is_reported_up_to_the_nearer_of_two_columns_in_one_joint():
    columns = [{"at": [[4.2, 2.5], [4.6, 2.5]], "section": "column"}]
    beams = [between([2, 2.5], [7, 2.5], section="beam")]
    deck = deck_of(resting(panels=[WIDE], beams=beams, columns=columns, sections=BAND))
    reported = deck.bars.reported[bars_named(deck, "y=2.5")]
    (gap,) = np.flatnonzero(reported[1:, 0] - reported[:-1, 1] > 1e-9)
    assert (reported[gap, 1], reported[gap + 1, 0]) == approx((4.2, 4.6))


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("other", [(0.8, 0.3), (0.9, 0.4)])
def test_where_bands_cross_the_deeper_or_else_the_wider_runs_through(order, other):
    beams = [between([2, 2.5], [7, 2.5], section="beam"), between([4, 1], [4, 4], section="other")]
    plates = drawn(resting(beams=beams[::order], sections=BAND | sized(other=other, beam=(1, 0.4))))
    areas = {plate.name: plate.polygon.area for plate in plates.plates}
    assert (areas["beam y=2.5"], areas["beam x=4"]) == approx((5, 2 * other[0]))


def test_bands_fill_their_corner_in_millimetres_too():
    grid = {"x": {"A": 2000, "B": 7000}, "y": {"1": 1000, "2": 4000}, "storeys": [3000]}
    data = bay(grid=grid, beams=[{"on": ALL_ROUND, "section": "beam"}])
    data |= {"units": {"length": "mm", "force": "N"}, "panels": [panel(thickness=200, along=None)]}
    plates = drawn(data | {"sections": sized(beam=(1000, 400), column=(400, 400))}).plates
    assert sum(plate.polygon.area for plate in plates if plate.is_band) == approx(16e6)


def test_a_band_that_lies_beside_its_line_is_reported_on_its_own_axis():
    beams = [between([2, 2], [7, 2], section="beam", offset=0.7)]
    strokes = drawn(resting(beams=beams, sections=BAND)).strokes
    (band,) = (stroke for stroke in strokes if stroke.band is not None)
    assert (*band.ends[:, 1], band.offset, *band.band.bounds[1::2]) == approx(
        (2.7, 2.7, 0, 2.2, 3.2)
    )


@pytest.mark.parametrize("top", [0.0, -0.1])
def test_a_cracked_band_keeps_its_place_against_a_slab_that_is_stepped(top):
    analysis = {"factors": {"beams": {"bending": 0.25}}}
    plates = drawn(bay(panels=[WIDE | {"top": top}], sections=BAND, analysis=analysis)).plates
    slab, band, _ = plates
    assert band.depth - slab.depth == approx(0.16 / 2)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("aside", "count"), [(0.3, 0), (-0.3, 1)])
def test_a_skew_rib_gives_way_to_an_offset_beam_that_runs_either_way(order, aside, count):
    def at(*points):
        return [turned(point, 200) for point in points]

    ribs = RIBS | {"along": 200, "spacing": 9, "through": at([4, 2.5 + aside])[0]}
    beams = [between(*at([2, 2.5], [7, 2.5])[::order], section="beam", offset=0.1 * order)]
    data = resting([], panels=[outlined(at([2, 1], [7, 1], [7, 4], [2, 4]), ribs=ribs)])
    assert len(drawn(data | {"beams": beams, "bearings": []}).strokes) == 1 + count


def test_a_beam_keeps_its_length_beside_a_wall_that_slants_away_from_it():
    walls = [between([2, 2.5], [7, 2.8], **WALL | {"thickness": 0.4})]
    beams = [between([2, 2.5], [7, 2.5], section="beam")]
    strokes = drawn(resting(panels=[SOLID], beams=beams, walls=walls)).strokes
    assert strokes[0].web.name == "y=2.5"


def test_what_is_left_of_a_line_has_no_scraps():
    left = _left_by(on_axis(0, 1, 2, 7), [(2.03, 3), (4, 6.9)], 0.04)
    assert [(own.start, own.end) for own in left] == [(3, 4), (6.9, 7)]


def test_a_line_that_is_moved_on_to_two_ends_keeps_its_places():
    ends = np.array([[3.0, 1.01], [7, 1.03]])
    moved = _through(on_axis(0, 1, 3, 7), ends)
    assert moved.ends == approx(ends) and moved.start == approx(3)


def test_a_point_near_two_lines_moves_on_to_the_nearer():
    network = Network(np.array([[[2.0, 1], [8, 1]], [[2, 1.06], [8, 1.06]]]), np.ones(2), 0.02)
    network.add(np.array([[4, 1.025], [6, 1.035]]))
    assert network.points[-2:] == approx(np.array([[4, 1], [6, 1.06]]))


def test_a_crossing_keeps_its_place_against_the_end_of_one_of_its_lines():
    segments = np.array([[[2.0, 1], [8, 1]], [[4, 0.99], [4, 3]]])
    for ranks in ([1.0, 8], [8.0, 1]):
        points = Network(segments, np.array(ranks), 0.02).points
        assert points[np.abs(points - [4, 1]).sum(axis=1).argmin()] == approx([4, 1])


def test_a_joint_that_is_shallower_along_y_bends_there_as_more_column():
    beams, sections = [{"on": ["1", "2"], "section": "beam"}], sized(column=(0.5, 0.4))
    frame = frame_of(bay(panels=[SOLID], beams=beams, sections=sections, analysis=COARSE))
    own = frame.columns[0].bar
    soft = 0.8 * (0.4 - 0.4 * 0.6**3)
    shear, bending = E / (2 + 2 * NU) * 0.2 / 1.2 / soft, E * 0.4 * 0.5**3 / 12 / soft
    springs = frame.structure.joints[own, 1]
    assert np.sort(springs)[:2] == approx(
        sorted([shear, bending * (2 / (2 + soft / 2)) ** 2]), 2e-3
    )


def test_a_column_at_a_step_is_reported_at_the_higher_slab_and_rigid_to_the_lower():
    panels = [panel([[2, 1], [4.5, 4]], 0.2, None), panel([[4.5, 1], [7, 4]], 0.2, None)]
    panels[1]["top"] = 0.1
    columns = [{"at": [[4.5, 2.5]], "section": "column"}]
    (joint,) = deck_of(resting(panels=panels, columns=columns, analysis=COARSE)).joints.values()
    # The joint runs from 0.1 below the nodes to 0.2 above them, and its middle 75 % is rigid.
    assert (joint.step, *joint.faces, *joint.rigid) == approx((0.1, -0.1, 0.2, -0.0625, 0.1625))


@pytest.mark.parametrize("side", [1, -1])
def test_a_column_holds_a_beam_by_its_offset_web(side):
    beams = [between([2, 2.5], [7, 2.5], section="beam", offset=0.14 * side)]
    columns = [{"at": [[4, 2.5 + 0.48 * side]], "section": "column"}]
    deck = deck_of(resting(panels=[SOLID], beams=beams, columns=columns, analysis=COARSE))
    (joint,) = deck.joints.values()
    assert deck.points[joint.under] == approx(np.array([[4, 2.5]]))


def test_a_beam_is_asked_to_its_end_inside_a_column_and_reported_to_the_centre():
    columns = [{"at": [[2, 1.15], [2, 3.85], [7, 1], [7, 4]], "section": "column"}]
    deck = deck_of(bay(panels=[SOLID], columns=columns, analysis=COARSE))
    bars = bars_named(deck, "A")
    assert span(deck.bars.asked, bars) == approx((1, 4))
    assert span(deck.bars.reported, bars) == approx((1.15, 3.85))
    assert span(deck.bars.flexible, bars) == approx((1.35, 3.65))


@pytest.mark.parametrize(("clear", "is_released"), [(0.7, True), (0.8, False)])
def test_a_hinged_stub_under_half_a_spacing_long_passes_no_torque(clear, is_released):
    ribs = panel(along="both", spacing=1.5, through=[2 + clear, 2.5], ends="pinned")
    deck = deck_of(bay(panels=[ribs]))
    springs = hinge_springs(deck.pieces, deck.bars)[bars_named(deck, "y=2.5")[0], 0]
    assert (springs[3] == 0) == is_released


def test_only_the_topping_of_the_hinged_panel_cracks_at_a_beam():
    panels = [
        panel([[2, 1], [5, 4]], spacing=1.5, ends="pinned"),
        panel([[5, 1], [7, 4]], spacing=1.5),
    ]
    beams = [between([5, 1], [5, 4], section="beam")]
    for order in (1, -1):
        deck = deck_of(resting(panels=panels[::order], beams=beams))
        x = deck.cells.outline[..., 0]
        hinged = np.isin(x, [2, 5]).any(axis=1) & (x.mean(axis=1) < 5)
        assert deck.shells.factors[:, 1] == approx(np.where(hinged, 0.001, 1))


def test_a_rib_beside_a_narrow_gap_stands_for_half_of_each_gap():
    deck = deck_of(resting(panels=[panel([[2, 1], [7, 3.1]])]))
    widths = [deck.bars.width[bars_named(deck, name)] for name in ("y=1", "y=1.45", "y=2.05")]
    assert [np.unique(own.round(9)).tolist() for own in widths] == [[0.225], [0.525], [0.6]]


def test_a_rib_with_no_neighbour_stands_for_half_a_spacing_on_each_side_with_slab():
    deck = deck_of(resting(panels=[panel([[2, 1], [7, 1.5]], spacing=0.8, through=[2, 1])]))
    assert deck.bars.width == approx(0.4)


def test_a_rib_that_an_opening_cuts_is_two_members():
    deck = deck_of(resting(panels=[WIDE], openings=[{"corners": [[4, 2], [5, 3]]}]))
    assert [deck.pieces.names[k] for k in deck.bars.piece[deck.first_bars]].count("y=2.5") == 2


def test_a_beam_with_no_slab_beside_it_is_reported_about_the_thinnest_panel():
    panels = [panel(spacing=1.5), panel([[7, 1], [8, 4]], 0.2, None)]
    beams = [between([2, 1], [2, -1], section="beam"), {"on": ["B"], "section": "beam"}]
    deck = deck_of(resting(panels=panels, beams=beams, analysis=COARSE))
    assert deck.bars.plane[bars_named(deck, "A")] == approx(0.04)


def test_a_cracked_cross_rib_has_its_factor():
    data = resting(panels=[panel(spacing=1.5, cross={"count": 1, "b": 0.1, "h": 0.3})])
    deck = deck_of(data | {"analysis": {"factors": {"ribs": {"bending": 0.5}}}})
    assert deck.bars.sections[bars_named(deck, "x=4.5"), 3] == approx(0.5 * 0.1 * 0.3**3 / 12)


def test_a_rib_on_a_bearing_lies_on_it_whichever_bearing_is_sprung():
    bearings = [between([2, 1], [7, 1], spring=100.0), between([2, 4], [7, 4])]
    deck = deck_of(resting(panels=[WIDE], bearings=bearings))
    assert set(np.array(deck.pieces.names)[deck.pieces.on_bearing]) == {"y=4"}


def test_a_beam_on_a_wall_that_is_narrower_keeps_all_its_pieces():
    deck = deck_of(
        bay(panels=[WIDE], walls=[WALL | {"on": ["A"]}], columns=[]) | {"bearings": [{"on": ["B"]}]}
    )
    lengths = np.bincount(deck.pieces.kind, np.diff(deck.pieces.extent)[:, 0])
    assert lengths == approx([15, 6, 3])


@pytest.mark.parametrize(("aside", "is_found"), [(0.74, True), (0.78, False)])
def test_a_place_names_a_beam_from_two_widths_and_four_tolerances_away(aside, is_found):
    beam = MeshedBeam(deck_of(bay(panels=[WIDE])), "A", 1)
    if is_found:
        assert beam.coordinate((2 + aside, 2.2)) == approx(2.2)
    else:
        with pytest.raises(ModelError, match="does not pass"):
            beam.coordinate((2 + aside, 2.2))


def test_a_classical_edge_rib_is_widened_and_its_nodes_share_the_floor_by_area():
    deck = deck_of(resting(panels=[panel([[2, 1], [7, 3.1]], edge_b=0.2)], analysis=CLASSICAL))
    assert deck.pieces.of("width") == approx([0.2, 0.12, 0.12, 0.12, 0.2])
    panels = [panel([[2, 1], [4, 4]], spacing=1.5), panel([[4, 1], [7, 2.5]], spacing=1.5)]
    deck = deck_of(resting(panels=panels, analysis=CLASSICAL))
    floor = shapely.box(2, 1, 4, 4) | shapely.box(4, 1, 7, 2.5)
    assert (deck.node_areas @ deck.points)[0] == approx(floor.centroid.x)


def test_each_level_s_parts_are_its_own_substructure():
    frame = frame_of(bay(grid=GRID | {"storeys": [3, 3]}, panels=[WIDE]))
    for meshed, own in zip(frame.levels, frame.structure.substructures, strict=True):
        assert [list(each) for each in (own.nodes, own.bars, own.shells)] == [
            each.tolist() for each in (meshed.nodes, meshed.bars, meshed.shells)
        ]


@pytest.mark.parametrize("depth", [0.4, 0.6])
def test_a_panel_that_lies_wholly_within_its_beam_is_refused(depth):
    beams = [between([2, 1.5], [7, 1.5], section="beam")]
    data = resting(panels=[panel([[2, 1], [7, 2]])], beams=beams, sections=sized(beam=(1, depth)))
    with pytest.raises(ModelError, match="no slab left"):
        deck_of(data | {"bearings": [between([x, 0], [x, 3]) for x in (2, 7)]})
