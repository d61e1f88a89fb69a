"""Where the plan puts ribs, edges, ends and joints, and the sections of its webs."""

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.integrate import quad

import grillage
from grillage.floor.plan.joints import along_panels
from grillage.floor.plan.segments import straight
from grillage.floor.plan.snapping import Snapping
from grillage.floor.plan.wall_openings import holes_in, require_sound_holes
from grillage.floor.plan.webs import beam_web, flanged_inertia, rib_web, wall_web
from grillage.floor.planar import sides_of
from tests.floor.builders import WEIGHT, between, panel
from tests.floor_parts.bays import (
    GRID,
    KITE,
    SOLID,
    WALL,
    bay,
    kite,
    plan_of,
    rectangles_constants,
    resting,
    sized,
)
from tests.plans.builders import outlined, round_edge, turned


def level_of(data):
    return plan_of(data).levels[0]


def rib_of(axis=0, at_edge=False, analysis=None, keys=None, **ribs):
    plan = plan_of(bay(panels=[panel(**ribs) | (keys or {})], analysis=analysis or {}))
    return rib_web(plan.levels[0].slabs[0], axis, at_edge, plan.floor.analysis.factors)


@pytest.mark.parametrize(("at_edge", "wider"), [(False, 0.0), (True, 0.05)])
def test_a_tapered_rib_has_the_integrals_of_its_width(at_edge, wider):
    def integral(f):
        def integrand(z):
            return f(np.interp(z, [0.08, 0.38], [0.2, 0.12]) + wider, z)

        return quad(integrand, 0, 0.38, points=[0.08])[0]

    web = rib_of(at_edge=at_edge, b_top=0.2, edge_b=0.17, keys={"top": 0.1})
    area = integral(lambda b, z: b)
    centroid = integral(lambda b, z: b * z) / area
    assert (web.A, web.centroid, web.soffit) == approx((area, centroid - 0.1, 0.28))
    assert web.Iy == approx(integral(lambda b, z: b * (z - centroid) ** 2))
    assert web.Iz == approx(integral(lambda b, z: b**3 / 12))
    assert (web.Ay, web.Az, web.weight) == approx((area / 1.2, area / 1.2, WEIGHT * area))
    assert (web.taper, web.spacing) == approx((0.08, 0.6))


def test_a_rib_with_its_flange_is_a_tee():
    tee = rectangles_constants([(0, 0.12, 0, 0.38), (0.12, 0.6, 0, 0.08)])
    assert flanged_inertia(rib_of(keys={"top": 0.1}), 0.48, 0.08) == approx(tee[2])


def test_factors_on_a_kind_and_on_one_member_multiply():
    kind, own = {"bending": 0.5, "torsion": 0.4}, {"factors": {"bending": 0.6, "torsion": 0.2}}
    analysis = {"factors": {"ribs": kind, "beams": kind}}
    rib = rib_of(analysis=analysis, keys=own, b=0.19)
    plan = plan_of(bay(analysis=analysis, beams=[{"on": ["A"], "section": "beam", **own}]))
    beam = beam_web(plan.levels[0].beams[0], 0.04, plan.floor.analysis.factors)
    # Saint-Venant's coefficient for sides of 2 to 1 is 0.229.
    for web, b in ((rib, 0.19), (beam, 0.3)):
        assert (web.bending, web.J) == approx((0.3, 0.08 * 0.229 * 2 * b**4), rel=2e-3)
    assert (beam.centroid, beam.weight) == approx((0.3, 4.5))


@pytest.mark.parametrize(
    ("top", "expected"),
    [
        (4.0, [1, 1.6, 2.2, 2.8, 3.4, 4]),
        (4.01, [1, 1.605, 2.205, 2.805, 3.405, 4.01]),
        (4.016, [1, 1.308, 1.908, 2.508, 3.108, 3.708, 4.016]),
    ],
)
def test_ribs_are_the_fewest_that_leave_no_gap_two_per_cent_too_wide(top, expected):
    slab = level_of(bay(grid=GRID | {"y": {"1": 1, "2": top}})).slabs[0]
    assert slab.rib_lines[0] == approx(expected)


@pytest.mark.parametrize(("lip", "count"), [(0.15, 6), (0.25, 8)])
def test_a_lip_gets_a_rib_only_if_it_is_wider_than_one(lip, count):
    data = bay(panels=[panel([[2, 1 - lip], [7, 4 + lip]], b_top=0.2)])
    assert len(level_of(data).slabs[0].rib_lines[0]) == count


@pytest.mark.parametrize(("b", "outer"), [(0.3, [1.35, 3.65]), (0.4, [])])
def test_a_rib_that_would_overlap_the_one_on_a_grid_line_is_left_out(b, outer):
    data = bay(panels=[panel(b=b, spacing=0.575)])
    expected = sorted([1, 1.925, 2.5, 3.075, 4, *outer])
    assert level_of(data).slabs[0].rib_lines[0] == approx(expected)


def test_ribs_through_a_place_reach_a_tolerance_beyond_the_panel_and_cross_ribs_part_a_bay():
    for through, first, last in ((2.17, 0.97, 3.97), (2.23, 1.03, 4.03), (2.15, 1.55, 3.95)):
        data = bay(panels=[panel(through=[0, through], cross={"count": 3})])
        main, cross = level_of(data).slabs[0].rib_lines
        assert main == approx(np.arange(first, last + 0.1, 0.6))
        assert cross == approx([3.25, 4.5, 5.75])


def test_columns_nearly_in_a_row_share_a_rib_along_their_middle():
    at = [[3, 2.4], [6, 2.6], [4, 1.2], [4, 3.7]]
    data = resting(grid={"storeys": [3]}, panels=[panel([[2, 1], [7, 4]], spacing=2)], bearings=[])
    data |= {"columns": [{"at": at, "section": "column"}]}
    assert level_of(data).slabs[0].rib_lines[0] == approx([1, 2.5, 3.7, 4])


@pytest.mark.parametrize(("line", "across"), [("A", 0), ("1", 1)])
@pytest.mark.parametrize(("offset", "faces"), [(0.1, (-0.05, 0.25)), (-0.2, (-0.35, 0))])
def test_an_offset_beam_reaches_from_its_line_to_its_far_face(line, across, offset, faces):
    beam = level_of(bay(beams=[{"on": [line], "section": "beam", "offset": offset}])).beams[0]
    at = (2, 1)[across]
    assert beam.faces == approx(np.add(faces, at))
    assert beam.extent[across] == approx((at + offset - 0.15, at + offset + 0.15))
    assert beam.sides == approx(faces if across else (-faces[1], -faces[0]))


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("edge", "moves"), [(0.18, True), (0.2, False)])
def test_an_edge_within_a_tolerance_of_a_beam_s_face_moves_to_its_line(side, edge, moves):
    corners = [[2 + side * edge, 1], [7 + side * edge, 4]]
    beams = [between([x, 1], [x, 4], section="beam") for x in (2, 7)]
    slab = level_of(bay(panels=[panel(corners)], beams=beams, columns=[])).slabs[0]
    assert slab.extent[0] == approx(np.add([2, 7], side * edge * (not moves)))


@pytest.mark.parametrize(("end", "edge"), [(3.7, 2), (3.6, 1.9), (1.5, 1.9)])
def test_an_edge_stays_where_its_beam_stops_short(end, edge):
    beams = [between([2, 1], [2, end], section="beam")]
    data = bay(panels=[panel([[1.9, 1], [7, 3.98]])], beams=beams, columns=[])
    assert level_of(data).slabs[0].extent[0][0] == approx(edge)


@pytest.mark.parametrize("by", [-0.1, 0.15])
@pytest.mark.parametrize("order", [1, -1])
def test_skew_edges_within_their_beams_move_to_the_beams_lines(by, order):
    drawn = shapely.Polygon(KITE).buffer(by, join_style="mitre").exterior.coords[:-1]
    data = kite(panels=[outlined(drawn, 0.2)], beams=round_edge(KITE[::order], section="beam"))
    assert (level_of(data).slabs[0].meshed ^ shapely.Polygon(KITE)).area < 1e-9


def test_the_edge_of_a_zone_takes_a_beam_before_a_nearer_rib():
    beams = [between([2, 2.4], [7, 2.4], section="beam")]
    zones = [{"corners": [[3, 2.26], [5, 3.45]], "thickness": 0.38}]
    assert level_of(bay(beams=beams, zones=zones)).zones[0].extent[1] == approx((2.4, 3.4))


def test_a_line_lies_on_polygons_between_where_it_enters_and_leaves():
    areas = [shapely.Polygon([(2, 0), (4, 0), (5, 4), (1, 4)]), shapely.box(4.28, 0, 6, 3)]
    areas.append(shapely.box(6.1, 1.03, 12, 3))
    found = along_panels(straight((1, 1), (9, 1)), sides_of(areas), 0.04)
    assert [at for part in found for at in (part.start, part.end)] == approx([0.75, 5, 5.1, 8])


def tee(degrees, short, turn=20, along=3.0):
    """How far from the crossing of their lines a beam ends, if drawn to stop short of another."""

    def at(point):
        return np.add(turned(point, turn), [2, 1]).tolist()

    way = np.array(turned([1, 0], degrees))
    beams = [between(at([0, 0]), at([6, 0]), section="beam")]
    beams.append(between(*(at([along, 0] + far * way) for far in (3, short)), section="beam"))
    data = bay(panels=[panel([[-9, -9], [12, 12]], 0.08, None)], beams=beams, columns=[])
    end = level_of(data).beams[1].segment.ends[1]
    return float(np.hypot(*(end - at([along, 0]))))


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("degrees", "short", "meets"),
    [
        (90, 0.18, True),
        (90, 0.2, False),
        (130, -0.2, True),
        # Its corner is within a tolerance of the other's face up to 0.64.
        (30, 0.62, True),
        (30, 0.66, False),
        # No mitre is longer than ten half-widths and tolerances.
        (8, 1.8, True),
        (8, 2.0, False),
    ],
)
def test_a_beam_runs_on_to_the_line_of_one_that_it_touches(sign, degrees, short, meets):
    assert tee(sign * degrees, short) == approx(0 if meets else short, abs=1e-9)


@pytest.mark.parametrize(
    ("degrees", "short", "along", "meets"),
    [
        (90, 0.1, 6.18, True),
        (90, 0.1, 6.2, False),
        (90, 0.1, -0.18, True),
        (150, 0.5, 6.36, True),
        (150, 0.5, 6.4, False),
        (12, 0.2, 5.4, True),
        (12, 0.2, 5.5, False),
        (17, 0.2, 5.5, True),
    ],
)
def test_it_does_so_only_where_the_other_beam_is(degrees, short, along, meets):
    assert tee(degrees, short, along=along) == approx(0 if meets else short, abs=1e-9)


def test_a_column_holds_skew_beams_where_they_cross_or_else_abreast_of_its_centre():
    at = [[6.1, 0.55], [4.0, 0.9]]
    level = level_of(kite(columns=[{"at": at, "section": "column"}]))
    side = shapely.LineString(KITE[:2])
    abreast = side.interpolate(side.project(shapely.Point(at[1]))).coords[0]
    assert np.vstack(list(level.joints.values())) == approx(np.array([KITE[1], abreast]))


@pytest.mark.parametrize(("x", "held"), [(2.38, 2), (2.4, 2.4), (6.62, 7), (6.6, 6.6)])
def test_a_column_holds_a_beam_within_a_tolerance_of_its_face(x, held):
    level = level_of(bay(columns=[{"at": [[x, 2.2]], "section": "column"}]))
    assert list(level.joints.values()) == [(approx((held, 2.2)),)]


@pytest.mark.parametrize(("y", "held"), [(2.35, 2.2), (2.37, 2.37), (2.65, 2.8), (2.63, 2.63)])
def test_a_column_with_no_beam_holds_a_rib_that_it_touches(y, held):
    data = bay(sections=sized(column=(0.2, 0.5)), columns=[{"at": [[4, y]], "section": "column"}])
    assert list(level_of(data).joints.values()) == [(approx((4, held)),)]


def test_beams_overlap_on_one_line_only_by_more_than_the_tolerance():
    def pair(start):
        return bay(beams=[between([3, a], [3, b], section="beam") for a, b in ((1, 3), (start, 4))])

    assert len(level_of(pair(2.97)).beams) == 2
    with pytest.raises(grillage.ModelError):
        level_of(pair(2.95))


def test_the_tolerance_is_half_the_thinnest_slab_or_a_quarter_of_the_spacing():
    panels = [SOLID, panel([[7, 1], [9, 4]], 0.12)]
    assert plan_of(bay(panels=panels)).tolerance == approx(0.06)
    assert plan_of(bay(panels=[panel(thickness=0.2, spacing=0.3)])).tolerance == approx(0.075)


def test_a_beam_is_flush_with_the_highest_slab_along_it_and_not_with_one_at_its_end():
    panels = [panel(), panel([[7, 1], [9, 4]]) | {"top": 0.2}]
    beams = [{"on": ["A", "B"], "section": "beam"}]
    beams += [between([2, 1], [7, 1], section="beam"), between([7, 4], [2, 4], section="beam")]
    level = level_of(bay(panels=panels, beams=beams))
    assert [beam.top for beam in level.beams] == [0, 0.2, 0, 0]


def test_lines_within_the_tolerance_become_that_of_the_support_or_else_their_middle():
    bearings = [between([2.03, 1], [2.03, 4])]
    bearings += [between([x, a], [x, a + 1]) for x, a in ((5, 1), (5.02, 3), (5.07, 2))]
    snapping = Snapping(plan_of(resting(panels=[panel()], bearings=bearings)))
    assert [snapping[0].snapped(x) for x in (2.03, 5, 5.02, 5.07, 5.005)] == approx(
        [2.03, 5.01, 5.01, 5.07, 5.005]
    )
    assert snapping.line(straight((5, 3), (5, 2))).ends == approx(np.array([[5.01, 3], [5.01, 2]]))


def walled(**opening):
    walls = [WALL | {"on": ["A"], "openings": [{"at": 2.5, "width": 1, "height": 1.2} | opening]}]
    return plan_of(bay(grid=GRID | {"storeys": [3, 2.8]}, panels=[SOLID], walls=walls))


def test_a_window_s_sill_is_measured_from_the_top_of_the_floor_below():
    plan = walled(sill=0.9)
    lower, upper = (holes_in(plan, level, level.walls[0])[0] for level in plan.levels)
    assert (*lower[1:5], lower.area) == approx((2, 3, 0.9, 2.1, 1.2))
    assert upper[1:5] == approx((2, 3, 4.0, 5.2))
    assert wall_web(plan.levels[1].walls[0], 2.8, 0.1).weight == approx(0.2 * 2.8 * WEIGHT)


@pytest.mark.parametrize(
    ("sound", "unsound"),
    [
        ({"sill": 1.39}, {"sill": 1.41}),
        ({"width": 0.21}, {"width": 0.19}),
        ({"sill": 1, "height": 0.21}, {"sill": 1, "height": 0.19}),
        ({"at": 1.5}, {"at": 1.49}),
        ({"at": 3.5}, {"at": 3.51}),
        ({"width": 2.9}, {"width": 3}),
    ],
)
def test_an_opening_must_fit_its_wall(sound, unsound):
    require_sound_holes(walled(**sound))
    with pytest.raises(grillage.ModelError):
        require_sound_holes(walled(**unsound))


def test_a_column_passes_a_level_that_it_does_not_touch():
    panels = [panel([[2, 1], [4, 4]]) | {"levels": [1]}, panel() | {"levels": [2]}]
    plan = plan_of(bay(grid=GRID | {"storeys": [3, 3]}, panels=panels, beams=[]))
    assert [len(level.columns) for level in plan.levels] == [4, 4]


@pytest.mark.parametrize(("start", "end", "edge"), [(1, 1.5, 2), (3.5, 4, 2), (0, 1.03, 2.1)])
def test_an_edge_moves_out_to_a_beam_along_more_than_a_tolerance_of_it(start, end, edge):
    beams = [between([2, start], [2, end], section="beam")]
    data = bay(panels=[panel([[2.1, 1], [7, 4]])], beams=beams, columns=[])
    assert level_of(data).slabs[0].extent[0][0] == approx(edge)
