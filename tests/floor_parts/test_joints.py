"""Rigid ends, faces, hinges and supports, against the drawing and the manual's rules for joints."""

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.floor.mesh.beams import MeshedBeam
from grillage.floor.mesh.faces import ribs_in_joints, support_places
from grillage.floor.mesh.grillage.hinges import hinge_springs
from grillage.floor.plan.webs import BEAM, RIB
from tests.floor.builders import NU, E, between, panel
from tests.floor_parts.bays import (
    ALL_ROUND,
    CLASSICAL,
    COARSE,
    GRID,
    KITE,
    SOLID,
    bay,
    deck_of,
    frame_of,
    kite,
    rectangles_constants,
    resting,
    sized,
)
from tests.plans.builders import outlined, round_edge, turned

G = E / (2 + 2 * NU)


def pieces_named(deck, name):
    return np.flatnonzero(np.array(deck.pieces.names) == name)


def bars_named(deck, name):
    bars = deck.bar_of[pieces_named(deck, name)]
    return bars[bars >= 0]


def span(values, rows):
    return values[rows[0], 0], values[rows[-1], 1]


def across_kite(y, inset):
    """The x at which a line meets the outline, moved inwards."""
    inner = shapely.Polygon(KITE).buffer(-inset, join_style="mitre")
    return (inner & shapely.LineString([(0, y), (9, y)])).bounds[::2]


@pytest.mark.parametrize(("offset", "order"), [(0.06, 1), (-0.05, 1), (0.06, -1)])
def test_a_rib_is_rigid_halfway_from_a_skew_beam_s_axis_to_its_face(offset, order):
    data = kite()
    data["beams"] = round_edge(KITE[::order], section="beam", offset=offset * order)
    deck = deck_of(data)
    bars, pieces = bars_named(deck, "y=2"), pieces_named(deck, "y=2")
    centres, faces = support_places(deck)
    assert span(deck.bars.reported, bars) == approx(across_kite(2, offset))
    assert span(deck.bars.flexible, bars) == approx(across_kite(2, offset + 0.075))
    assert span(faces, pieces) == approx(across_kite(2, offset + 0.15))
    assert span(centres, pieces) == approx(across_kite(2, 0))
    assert span(deck.reach, pieces) == approx(across_kite(2, min(offset, 0)))


@pytest.mark.parametrize("offset", [0.0, 0.07])
def test_a_beam_is_rigid_up_to_where_its_axis_leaves_a_turned_column(offset):
    columns = [{"at": KITE, "section": "column", "angle": 25}]
    data = kite(offset, sections=sized(column=(0.4, 0.6)), columns=columns)
    data["beams"][1]["name"] = "side"
    deck, axis = deck_of(data), shapely.LineString(KITE[1:3]).offset_curve(offset)
    corners = np.array([turned(at, 25) for at in shapely.box(-0.3, -0.2, 0.3, 0.2).exterior.coords])
    clear = axis - shapely.union_all([shapely.Polygon(corners + at) for at in KITE[1:3]])
    exact = [axis.project(shapely.Point(at)) for at in clear.coords]
    pieces, bars = pieces_named(deck, "side"), bars_named(deck, "side")
    datum, faces = deck.pieces.datum[pieces[0]], support_places(deck)[1][pieces]
    assert span(deck.bars.flexible - datum, bars) == approx(exact)
    assert span(deck.bars.reported - datum, bars) == approx((0, axis.length), abs=1e-9)
    assert span(faces - datum, range(len(pieces))) == approx(exact)


def test_a_skew_beam_is_asked_by_a_grid_line_or_a_place_at_its_distance_from_the_start():
    data = kite(grid={"x": {"A": 6.56}, "y": {"1": 3}, "storeys": [3]})
    data["beams"][1]["name"] = "side"
    beam, length = MeshedBeam(deck_of(data), "side", 1), np.hypot(1.2, 3.9)
    asked = ["A", "1", (6.6 + 0.39, 2.35 - 0.12), length + 0.03, -0.03, length + 0.05]
    shares = [0.56 / 1.2, 2.6 / 3.9, 0.5, 1, 0, 1 + 0.05 / length]
    assert [beam.coordinate(at) / length for at in asked] == approx(shares)


def test_a_rib_on_a_skew_band_stops_at_its_face_and_is_asked_up_to_its_line():
    data = kite(sections=sized(beam=(0.8, 0.38)))
    deck = deck_of(data)
    bars = bars_named(deck, "y=2")
    assert span(deck.bars.reported, bars) == approx(across_kite(2, 0.4))
    assert span(deck.bars.asked, bars) == approx(across_kite(2, 0))


@pytest.mark.parametrize("offset", [0.0, 0.1])
def test_crossing_bands_have_one_joint_and_their_shells_cover_their_plan(offset):
    beams = [{"on": ALL_ROUND, "section": "beam", "offset": offset}]
    deck = deck_of(bay(sections=sized(beam=(1.0, 0.4)), beams=beams))
    bars = bars_named(deck, "1")
    assert span(deck.bars.flexible, bars) == approx((2.5 + offset, 6.5 + offset))
    assert span(deck.bars.reported, bars) == approx((2, 7))
    banded = shapely.area(deck.cells.polygons[deck.cells.thickness == 0.4])
    assert banded.sum() == approx(6 * 4 - 4 * 2)


def test_a_cracked_band_keeps_its_area_and_scales_its_bending_with_its_flange():
    factors = {"factors": {"beams": {"bending": 0.25, "torsion": 0.1}}}
    shells = deck_of(bay(sections=sized(beam=(1.0, 0.4)), analysis=factors)).shells
    band = shells.thickness == 0.4
    assert np.unique(shells.factors[band].round(9), axis=0) == approx(np.array([[1, 0.25, 0.1]]))
    # A quarter of the lever's square: it is 0.16 when uncracked.
    assert shells.arms[band, :, 2] == approx(-0.08)


@pytest.mark.parametrize("top", [0.0, 0.1])
def test_a_column_is_rigid_over_the_middle_of_its_joint(top):
    beams = [{"on": ALL_ROUND, "section": "beam", "top": top + 0.15}]
    data = bay(grid=GRID | {"storeys": [3, 3]}, beams=beams, panels=[panel() | {"top": top}])
    frame = frame_of(data)
    lower, upper = (column.bar for column in frame.columns if column.name == "A/1")
    # The nodes are 0.04 below the level, and the middle 60 % leaves 0.12 at each end.
    face = 3.04 + top + 0.15
    assert frame.structure.ends[lower, :, 2] == approx([0, face - 0.48])
    assert frame.structure.ends[upper, :, 2] == approx([face - 0.12, face + 3 - 0.48])
    assert frame.levels[0].deck.joints["A/1"].faces == approx((face - 3.6, face - 3))


def test_a_joint_is_shallower_across_its_beam_and_bends_there_as_more_column():
    frame = frame_of(bay(panels=[SOLID], sections=sized(column=(0.4, 0.5)), analysis=COARSE))
    joint, bar = frame.levels[0].deck.joints["A/1"], frame.columns[0].bar
    # The beam is 0.3 wide in a column 0.5 wide, and stiffness goes as the cube.
    across = 0.2 + 0.4 * 0.6**3
    soft = 0.8 * (0.6 - across)
    assert joint.yielding == approx((soft, 0))
    assert joint.rigid == approx((0.1 - 0.48, 0.1 - 0.1 * (0.6 + across)))
    # The moment is nothing 2 m below the spring, and that length's middle lies above it.
    bending = E * 0.4 * 0.5**3 / 12 / soft * (2 / (2 + soft / 2)) ** 2
    springs = frame.structure.joints[bar, 1]
    assert springs == approx([np.inf, np.inf, G * 0.2 / 1.2 / soft, np.inf, bending, np.inf], 2e-3)


def test_a_flat_slab_s_column_follows_its_footprint_and_thickens_it():
    columns = [{"at": [[4.2, 2.4]], "section": "column"}]
    data = resting(panels=[SOLID], columns=columns, sections=sized(column=(0.4, 0.6)))
    deck = deck_of(data | {"analysis": COARSE})
    (joint,), (tie,), shells = deck.joints.values(), deck.means, deck.shells
    over = shells.thickness > 0.2
    assert joint.rigid == approx((-0.075, 0.075))
    assert shapely.area(deck.cells.polygons[over]).sum() == approx(0.24)
    assert shells.thickness[over] == approx(0.2 + 0.6 / 4)
    assert shells.thickness * shells.factors[:, 0] == approx(0.2)
    assert np.sort(tie.weights / tie.weights.sum()) == approx(np.repeat([1, 2, 4], [4, 4, 1]) / 16)


def test_joints_leave_a_fifth_of_a_low_storey_flexible():
    frame = frame_of(bay(grid=GRID | {"storeys": [0.5]}))
    assert frame.structure.lengths[frame.columns[0].bar] == approx(0.1)


def test_a_column_s_factors_and_fixity_apply_about_both_its_axes():
    factors = {"factors": {"columns": {"bending": 0.7, "torsion": 0.2}}}
    columns = [{"at": ["A", "B"], "section": "column", "fixity": 0.4}]
    frame = frame_of(bay(sections=sized(column=(0.3, 0.6)), columns=columns, analysis=factors))
    structure, bar = frame.structure, frame.columns[0].bar
    sections, row = structure.sections, structure.section[bar]
    inertias = 0.7 * np.array([0.6 * 0.3**3, 0.3 * 0.6**3]) / 12
    assert (sections.Iz[row], sections.Iy[row]) == approx(inertias)
    assert sections.J[row] == approx(0.2 * 0.229 * 0.6 * 0.3**3, 2e-3)
    # Slope-deflection: with a spring k at the far end, the near end has 4 - 4 / (4 + k).
    springs = structure.supports[structure.connectivity[bar, 0], 3:5] * 3 / (E * inertias)
    assert 4 - 4 / (4 + springs) == approx([3.4, 3.4])


@pytest.mark.parametrize(("y", "tied"), [(1.5, False), (1.56, True)])
def test_a_rib_that_grazes_a_column_within_its_depth_of_a_beam_is_not_tied(y, tied):
    beams, columns = [{"on": ["1"], "section": "beam"}], [{"at": [[4, y]], "section": "column"}]
    data = resting(panels=[panel(along="y", spacing=1.5, through=[4.25, 0])], beams=beams)
    deck = deck_of(data | {"columns": columns, "sections": sized(column=(1.0, 0.4))})
    (joint,) = deck.joints.values()
    assert np.isclose(deck.points[joint.under, 0], 4.25).any() == tied


def test_a_sprung_end_has_its_stiffness_about_the_slab_and_cracks_the_topping_beside_it():
    deck = deck_of(bay(panels=[panel(ends=900.0)]))
    first = bars_named(deck, "y=2.2")[0]
    along, bending = hinge_springs(deck.pieces, deck.bars)[first, 0, [0, 4]]
    assert along * 0.15**2 + bending == approx(900)
    assert bending / along == approx(0.38**2 / 12)
    assert deck.bars.flexible[first, 0] == approx(2)
    at_end = np.isin(deck.cells.outline[..., 0], [2, 7]).any(axis=1)
    assert deck.shells.factors[:, 1] == approx(np.where(at_end, 0.001, 1))


@pytest.mark.parametrize(("clear", "is_stub"), [(0.18, True), (0.2, False)])
def test_a_rib_shorter_than_half_its_depth_between_two_webs_is_part_of_a_joint(clear, is_stub):
    x = 2.15 + clear + 0.06
    deck = deck_of(bay(panels=[panel(along="both", spacing=1.5, through=[x, 1])]))
    buried, stub = (own[bars_named(deck, "y=2.5")[0]] for own in ribs_in_joints(deck))
    assert (buried, stub) == (False, is_stub)


def test_a_sprung_bearing_is_shared_by_the_length_that_each_node_stands_for():
    bearings = [between([2, 1], [7, 4], spring=100.0)]
    deck = deck_of(resting(panels=[SOLID], bearings=bearings, analysis=COARSE))
    springs = deck.supports.stiffness[:, 2]
    assert springs.sum() == approx(100 * np.hypot(5, 3))
    assert np.average(deck.points, 0, springs) == approx([4.5, 2.5])


@pytest.mark.parametrize(("bend", "fixed"), [(0.3, 1), (0.7, 0), (60, 0), (70, 2)])
def test_bearings_fix_the_slope_where_they_meet_only_in_line_or_at_a_corner(bend, fixed):
    places = [np.add([4, 1], turned([9, 0], angle)).tolist() for angle in (200, 20 + bend)]
    places.insert(1, [4, 1])
    bearings = [between(*places[k : k + 2]) for k in (0, 1)]
    slab = outlined([*places, [0, 8]], 0.08)
    deck = deck_of(resting(panels=[slab], bearings=bearings, analysis={"refinement": 0.1}))
    node = np.hypot(*(deck.points - [4, 1]).T).argmin()
    assert np.isinf(deck.supports.stiffness[node, 3:5]).sum() == fixed


def test_a_curved_bearing_fixes_the_slope_along_its_true_tangent():
    arc = between([2, 1], [5, 4], via=[2 + 4.5**0.5, 4 - 4.5**0.5])
    slab = outlined([[2, 1], {"via": arc["via"]}, [5, 4], [2, 4]], 0.2)
    deck = deck_of(resting(panels=[slab], bearings=[arc], analysis=COARSE))
    nodes = np.concatenate(deck.bearing_nodes)
    radial = np.arctan2(*(deck.points[nodes] - [2, 4]).T[::-1])
    assert np.sin(2 * (deck.supports.angle[nodes] - radial)) == approx(0, abs=1e-3)


def test_a_curved_beam_s_bars_swing_to_the_true_tangent():
    arc = between([2, 1], [5, 4], via=[2 + 4.5**0.5, 4 - 4.5**0.5], section="beam")
    deck = deck_of(resting(beams=[arc]))
    pieces, own = deck.pieces, np.flatnonzero(deck.pieces.kind == BEAM)
    tangent = np.radians(pieces.degrees[own, None]) + pieces.swing(own, pieces.extent[own])
    ends = deck.points[pieces.nodes[own]] - [2, 4]
    assert tangent == approx(np.arctan2(ends[..., 0], -ends[..., 1]), abs=5e-3)


def tee(flange, top=0.0):
    return rectangles_constants([(0, 0.12, -top, 0.38 - top), (0, flange, -top, 0.08 - top)])[2]


@pytest.mark.parametrize(("name", "flange"), [("y=2.2", 0.48), ("y=1", 0.24)])
@pytest.mark.parametrize(
    ("ribs", "factor"),
    [({}, 1.0), ({}, 0.5), ({"Iy": 2e-3}, 0.8)],
    ids=["plain", "cracked", "given"],
)
def test_a_rib_s_bar_and_its_flange_make_the_tee_that_was_asked_for(name, flange, ribs, factor):
    panels = [panel(**ribs) | {"top": 0.1}]
    deck = deck_of(resting(panels=panels, analysis={"factors": {"ribs": {"bending": factor}}}))
    bars, bar = deck.bars, bars_named(deck, name)[4]
    _, _, A, Iy, _, _, _, _, Az, *_ = bars.sections[bar]
    slab, lever = flange * 0.08, bars.centroid[bar] - bars.plane[bar]
    composite = Iy + lever**2 / (1 / A + 1 / slab)
    exact = factor * (2e-3 if ribs else tee(flange))
    assert composite + slab * 0.08**2 / 12 == approx(exact)
    assert (bars.plane[bar], bars.width[bar]) == approx((-0.06, flange * 1.25))
    # Under a shear the moment varies along a bar, which the flange's constant strain cannot take.
    length = np.ptp(bars.flexible[bar])
    true = length / (G * A / 1.2) + length**3 / (12 * E * composite)
    assert length / (G * Az) + length**3 / (12 * E * Iy) == approx(true)


def test_a_beam_between_two_slabs_is_reported_about_the_centre_of_both():
    panels = [panel(spacing=1.5), panel([[7, 1], [8, 4]], 0.2, None) | {"top": -0.1}]
    deck = deck_of(bay(panels=panels, analysis=COARSE))
    assert deck.bars.plane[bars_named(deck, "B")] == approx((0.08 * 0.04 + 0.2 * 0.2) / 0.28)
    assert deck.bars.plane[bars_named(deck, "A")] == approx(0.04)


@pytest.mark.parametrize("along", ["x", "y"])
def test_classical_ribs_are_tees_whose_flanges_reach_halfway_to_their_neighbours(along):
    # Ribs lie at 0, 0.45, 1.05, 1.65 and 2.1 across the panel.
    corners = np.array([[2, 1], [7, 3.1]])[:, :: 1 if along == "x" else -1]
    grid = {
        a: {a + str(k): v for k, v in enumerate(own)}
        for a, own in zip("xy", corners.T.tolist(), strict=True)
    }
    data = resting(
        [along + "0", along + "1"], grid=grid, panels=[panel(corners.tolist(), along=along)]
    )
    deck = deck_of(data | {"analysis": CLASSICAL | {"factors": {"ribs": {"bending": 0.5}}}})
    gaps = [(0, 0.225), (0.225, 0.3), (0.3, 0.3), (0.3, 0.225), (0.225, 0)]
    assert (deck.pieces.kind == RIB).sum() == len(gaps)
    for (low, high), row, width in zip(gaps, deck.bars.sections, deck.bars.width, strict=True):
        boxes = [(-0.06, 0.06, 0.08, 0.38), (-max(low, 0.06), max(high, 0.06), 0, 0.08)]
        A, _, Iy, Iz = rectangles_constants(boxes)
        assert (*row[[0, 2, 3, 4]], width) == approx((E / 2, A, Iy, Iz, low + high))
