"""The cells of a slab beside webs, columns and skew lines, and the means that are read in them."""

from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.sparse import csr_array

from grillage.floor.mesh.grillage.lattice import _gaps, _opening_corners
from grillage.floor.mesh.grillage.slab import _clear, _fillets
from grillage.floor.mesh.tiling import tiled
from grillage.floor.planar import areas, centres_of
from grillage.floor.results.slab.borders import Borders
from grillage.floor.results.slab.clearance import _on_rim, slivers_at_joints
from grillage.floor.results.slab.field import SlabField
from grillage.floor.results.slab.planes import planes
from tests.floor.builders import between, panel
from tests.floor_parts.bays import COARSE, KITE, RIBS, SOLID, bay, deck_of, kite, resting, sized
from tests.floor_parts.test_meshes import lines_along
from tests.floor_parts.test_slab_fields import field_of, plane
from tests.plans.builders import outlined, turned


def webs_along(*rows):
    """Pieces from (first node, last node, direction, width)."""
    first, last, ways, widths = zip(*rows, strict=True)
    return SimpleNamespace(
        band=np.zeros(len(rows), dtype=bool),
        nodes=np.column_stack([first, last]),
        direction=np.array(ways, dtype=float),
        offset=np.zeros(len(rows)),
        of=lambda _: np.array(widths, dtype=float),
    )


def cleared(pieces, depth=1.0):
    outline = np.array([[[2, 1], [3, 1], [3, 1 + depth], [2, 1 + depth]]], dtype=float)
    real = np.ones((1, 4), dtype=bool)
    return _clear(outline, np.arange(4)[None], real, outline.mean(axis=1), pieces)[0]


@pytest.mark.parametrize(("depth", "share"), [(0.22, 1), (0.205, 0.5), (0.102, 0.25), (0.05, 0)])
def test_a_cell_that_a_web_all_but_covers_runs_part_of_the_way_to_its_axis(depth, share):
    assert cleared(webs_along((0, 1, (1, 0), 0.4)), depth)[:2, 1] == approx(1 + 0.2 * share)


@pytest.mark.parametrize("widths", [(0.2, 0.4), (0.4, 0.2)])
def test_of_two_webs_on_one_side_of_a_cell_the_wider_sets_its_face(widths):
    found = cleared(webs_along(*((0, 1, (1, 0), width) for width in widths)))
    assert found[:2] == approx(np.array([[2, 1.2], [3, 1.2]]))


def test_a_corner_moves_clear_of_a_web_beside_it_but_not_of_one_that_points_away():
    square, away = (1 / 2**0.5, -1 / 2**0.5), (-1 / 2**0.5, -1 / 2**0.5)
    assert cleared(webs_along((0, 9, square, 0.2)))[0] == approx(
        [2 + 0.1 / 2**0.5, 1 + 0.1 / 2**0.5]
    )
    assert cleared(webs_along((0, 9, away, 0.2)))[0] == approx([2, 1])
    both = webs_along((0, 9, square, 0.2), (8, 0, square, 0.4))
    assert cleared(both)[0] == approx([2 + 0.15 / 2**0.5, 1 + 0.15 / 2**0.5])


@pytest.mark.parametrize(("width", "is_fillet"), [(0.09, True), (0.11, False)])
def test_solid_slab_between_a_beam_and_the_ribs_is_a_fillet_under_a_third_as_wide_as_thick(
    width, is_fillet
):
    cell = np.array([[[2, 1], [2 + width, 1], [2 + width, 1.6], [2, 1.6]]])
    topping = SimpleNamespace(polygon=shapely.box(2 + width, 0, 5, 3), ribs=(True, False))
    drawing, on_beam = SimpleNamespace(plates=[topping], slack=0.01), np.array([[1, 0, 0, 1]], bool)
    assert _fillets(drawing, cell, cell, on_beam, np.array([0.3])).tolist() == [is_fillet]


@pytest.mark.parametrize(("width", "is_sliver"), [(0.045, True), (0.055, False)])
def test_a_cell_at_a_joint_is_a_sliver_under_a_quarter_as_wide_as_thick(width, is_sliver):
    clear = np.array([[[2, 1], [2 + width, 1], [2 + width, 1.6], [2, 1.6]]])
    cells = SimpleNamespace(nodes=np.arange(4)[None], clear=clear, thickness=np.array([0.2]))
    deck = SimpleNamespace(cells=cells, bodies=[SimpleNamespace(nodes=np.array([0, 7]))])
    assert slivers_at_joints(deck).tolist() == [is_sliver]


@pytest.mark.parametrize("ribs", [RIBS | {"spacing": 0.9}, None])
def test_a_shell_lies_between_the_faces_with_its_x_along_its_panel(ribs):
    deck = deck_of(kite(0.04, ribs, analysis=COARSE))
    corners = deck.points[deck.shells.nodes] + deck.shells.arms[..., :2]
    first = corners[:, 1] - corners[:, 0]
    along = np.arctan2(first[:, 1], first[:, 0]) + deck.shells.angle
    assert corners == approx(deck.cells.clear)
    assert np.column_stack([np.cos(along), np.sin(along)]) == approx(deck.cells.direction, abs=1e-9)


def test_a_place_s_gap_is_to_its_nearer_neighbour():
    assert _gaps(np.array([1, 1.5, 3, 3.2])) == approx([0.5, 0.5, 0.2, 0.2])


@pytest.mark.parametrize(("sides", "count"), [(6, 6), (8, 0)])
def test_only_the_sharp_corners_of_an_opening_refine_the_mesh(sides, count):
    hole = shapely.Polygon(
        [np.add([4, 2.5], turned([1, 0], 360 * k / sides)) for k in range(sides)]
    )
    plate = SimpleNamespace(polygon=shapely.box(2, 1, 7, 4) - hole, is_solid=True, thickness=0.2)
    assert len(_opening_corners(plate)) == count


def test_a_waffle_has_one_cell_for_a_coffer_of_up_to_one_and_a_half_spacings():
    ribs = panel([[2, 1], [7.8, 4]], along="both", spacing=[1, 0.6], through=[2, 1])
    deck = deck_of(resting(panels=[ribs], openings=[{"corners": [[3.9, 0], [4.1, 0.5 + 0.6]]}]))
    assert lines_along(deck, 0, 4) == approx([2, 3, 4, 5, 6, 7, 7.8])


def test_a_skew_beam_has_its_nodes_on_the_lines_that_cross_it_more_squarely():
    for degrees, axis in ((40, 0), (50, 1)):
        end = np.add([3, 1.2], turned([3.2, 0], degrees)).tolist()
        deck = deck_of(resting(panels=[SOLID], beams=[between([3, 1.2], end, section="beam")]))
        on_beam = deck.points[np.unique(deck.pieces.nodes), axis]
        lines = lines_along(deck, axis, 1 if axis == 0 else 2)
        assert np.isclose(on_beam[:, None], lines).any(axis=1).sum() >= len(on_beam) - 2 > 5


@pytest.mark.parametrize("offset", [0.0, 0.1, -0.1])
def test_a_rib_has_no_node_within_a_fifth_of_a_spacing_of_a_skew_beam_s_face(offset):
    deck = deck_of(kite(offset, RIBS))
    pieces = deck.pieces
    inner = pieces.nodes[(pieces.kind == 0) & ~pieces.is_end[:, 0], 0]
    inner = inner[np.abs(deck.points[inner, 1] - 2.3) < 1]
    sides = shapely.MultiLineString([KITE[1:3], KITE[::3]])
    assert shapely.distance(sides, shapely.points(deck.points[inner])).min() > 0.27 + abs(offset)


def test_a_solid_slab_s_inner_nodes_keep_clear_of_a_skew_beam_s_faces():
    beams = [between([3, 1], [6, 4], section="beam")]
    deck = deck_of(resting(panels=[SOLID], beams=beams))
    loose = deck.points[np.setdiff1d(np.arange(len(deck.points)), deck.pieces.nodes)]
    loose = loose[np.abs(loose[:, 1] - 2.5) < 1]
    gaps = shapely.distance(shapely.LineString([[3, 1], [6, 4]]), shapely.points(loose)) - 0.15
    size = np.diff(lines_along(deck, 0, 1))[3]
    assert 0.3 * size < gaps.min() < size


def test_a_column_adds_nodes_at_its_corners_only_clear_of_its_beam():
    """Clear means by a third of the slab's thickness, or a fifth of the column if that is less."""
    for size, thickness, is_added in ((0.46, 0.2, True), (0.42, 0.2, False), (0.54, 0.45, True)):
        slab, beams = (
            panel(thickness=thickness, along=None),
            [between([2, 2.5], [7, 2.5], section="beam")],
        )
        data = resting(
            panels=[slab], beams=beams, columns=[{"at": [[4.5, 2.5]], "section": "column"}]
        )
        deck = deck_of(data | {"sections": sized(column=(size, 1.0)), "analysis": COARSE})
        assert np.isclose(deck.points, [4, 2.5 + size / 2]).all(axis=1).any() == is_added


def test_an_edge_that_the_triangles_do_not_follow_gets_the_best_triangles_beside_it():
    points = np.array([[0, 0], [6, 0], [1, 0.4], [3, 0.2], [5, 0.5], [3, -0.2]]) + 10.0
    outline = shapely.Polygon(points[[0, 1, 4, 3, 2]])
    cells = tiled(
        points,
        np.array([[0, 1], [1, 4], [4, 3], [3, 2], [2, 0]]),
        lambda centres: shapely.contains_xy(outline, *centres.T),
    )
    assert (areas(points[cells]) > 0).all() and areas(points[cells]).sum() == approx(outline.area)


def test_a_pressure_on_the_outer_half_of_a_beam_is_parted_at_every_node():
    deck = deck_of(bay(panels=[panel([[1.85, 1], [7.15, 4]], spacing=1.0)]))
    assert shapely.area(deck.margins.tiles) == approx([0.15] * 6)
    beams = [{"on": ["A"], "section": "beam"}]
    deck = deck_of(
        resting(panels=[panel([[2, 0.96], [7, 4]], spacing=3.0, through=[2, 1])], beams=beams)
    )
    segments = deck.margins.dividers[0]
    assert segments[..., 0].min() == approx(2 - (2 * 0.3 + 0.6 + 2 * 0.04))


def test_peaks_are_sought_where_the_edge_of_the_clear_part_passes_from_cell_to_cell():
    cells = np.array([[[2, 1], [4, 1], [5, 4], [2, 4]], [[4, 1], [7, 1], [7, 4], [5, 4]]], float)
    found = _on_rim(shapely.box(3, 1.6, 6, 3.4), cells, 1e-4)
    assert np.sort(found[:, 0]) == approx([3, 3, 4.2, 4.8, 6, 6])


def test_in_a_narrow_head_shear_is_sought_a_thickness_from_the_column():
    zones = [{"at": [[4.5, 2.5]], "size": [1.3, 1.3], "thickness": 0.38}]
    data = resting(panels=[panel(spacing=1.5, through=[2, 1.75])], zones=zones)
    field = SlabField(deck_of(data | {"columns": [{"at": [[4.5, 2.5]], "section": "column"}]}))
    points, _, clear = field.stations
    gaps = shapely.distance(shapely.box(4.3, 2.3, 4.7, 2.7), shapely.points(points[clear]))
    assert gaps.max() == approx(0.38 * 9 / 8)


def test_at_a_node_the_smaller_cell_counts_for_more():
    field = field_of("simple")
    site = np.abs(field.points - [2.2, 1]).sum(axis=1).argmin()
    sizes = np.sqrt(areas(field.deck.cells.clear[field.cell])).repeat(4)
    weights = field._means[[site]].toarray()[0]
    assert (
        np.ptp((weights * sizes)[weights > 0]) == approx(0) and np.ptp(weights[weights > 0]) > 0.01
    )


def test_a_mean_across_a_node_reads_a_plane_exactly_on_triangles_too():
    field = field_of("kite")
    centres = centres_of(field.deck.cells.clear[field.cell])
    fit = field._fit(np.zeros(len(field.cell), dtype=bool))
    assert fit @ plane(*centres.T) == approx(plane(*field.points.T), abs=1e-6)
    three = field.deck.cells.counts[field.cell] == 3
    assert (field._at_centres @ field.points)[three] == approx(centres[three], abs=0.02)
    assert field._at_centres.sum(axis=1) == approx(1)


def test_the_faces_of_skew_beams_slant_and_those_along_the_panel_do_not():
    square, slanting = field_of("kite")._faces
    assert slanting.sum() > square.sum() > 0
    assert not field_of("beams")._faces[1].any()


@pytest.mark.parametrize(("clamped", "is_kinked"), [(False, True), (True, False)])
def test_a_curved_simple_support_kinks_the_slab_and_a_turned_straight_one_does_not(
    clamped, is_kinked
):
    arc = between([2, 1], [5, 4], via=[2 + 4.5**0.5, 4 - 4.5**0.5], clamped=clamped)
    slab = outlined([[2, 1], {"via": arc["via"]}, [5, 4], [2, 4]], 0.2)
    assert SlabField(deck_of(resting(panels=[slab], bearings=[arc])))._kinks.any() == is_kinked
    assert not field_of("turned")._kinks.any()


def test_a_moment_goes_on_past_a_re_entrant_corner_but_not_across_a_narrow_slot():
    field = field_of("notched")
    kept = field._bent(field._axes[0]).diagonal()
    at = {name: np.abs(field.points - place).sum(axis=1).argmin() for name, place in PLACES.items()}
    assert (kept[at["corner"]], kept[at["edge"]], kept.max()) == (1, 0, 1)
    field = SlabField(deck_of(resting(panels=[SOLID], openings=[{"corners": [[4, 2], [4.3, 5]]}])))
    edge = np.isclose(field.points[:, 0], 4) & (field.points[:, 1] > 2.1)
    assert not field._bent(field._axes[0]).diagonal()[edge].any()


PLACES = {"corner": [4, 3], "edge": [4, 3.6]}


@pytest.mark.parametrize(("width", "is_narrow"), [(0.8, True), (0.9, False)])
def test_a_strip_across_ribs_is_narrow_up_to_2_2_thicknesses(width, is_narrow):
    zones = [{"corners": [[4, 1], [4 + width, 4]], "thickness": 0.38}]
    field = SlabField(deck_of(resting(zones=zones)))
    sites, _ = field._from_rib_to_rib(np.zeros(len(field.cell)))
    assert (sites.diagonal().max() < 0.9) == is_narrow
    assert sites.sum(axis=1) == approx(1) and sites.min() >= -1e-9


def test_an_even_twisting_moment_is_read_as_it_is_beside_a_column():
    field = field_of("column")
    sources = np.r_[np.zeros(12 * len(field.cell)), np.tile(np.eye(8)[5], len(field.cell))]
    assert (field.forces @ sources).reshape(5, -1)[2] == approx(1)


@pytest.mark.parametrize(("degrees", "grazes"), [(55, True), (58, False)])
def test_a_width_that_follows_a_border_may_cut_across_the_next_one(degrees, grazes):
    ends = np.array([[np.add([4.1, 2], turned([far, 0], degrees)) for far in (-1, 1)]])
    _, least = Borders(ends)._turned(np.array([[4.0, 2]]), np.array([[1.0, 0]]), np.array([0.8]))
    assert (least[0] > 0.1) == grazes


def test_a_width_is_not_turned_by_a_border_beyond_its_end():
    ends = np.array([[np.add([4.45, 2], turned([far, 0], 30)) for far in (-1, 1)]])
    way, least = Borders(ends)._turned(np.array([[4.0, 2]]), np.array([[1.0, 0]]), np.array([0.8]))
    assert (*way[0], least[0]) == approx((1, 0, 0), abs=1e-5)


@pytest.mark.parametrize(("aside", "is_tilted"), [(0.16, True), (0.13, False)])
def test_cells_that_are_all_but_in_a_row_give_a_plane_no_tilt_across_it(aside, is_tilted):
    """The limit is a spread across the row of 2 % of that along it, in squares."""
    centres = np.array([[4 + x, 2 + y * aside] for x in (-1, 1) for y in (-1, 1)])
    fit = planes(np.array([[4, 2.01]]), csr_array(np.ones((1, 4))), centres, np.ones(4))
    assert fit @ centres[:, 1] == approx(2 + 0.01 * is_tilted, abs=1e-3)


def test_values_are_carried_over_from_beyond_several_rows_of_rough_cells():
    field = field_of("simple")
    centres = centres_of(field.deck.cells.clear[field.cell])
    rough, first = centres[:, 0] < 2.7, np.flatnonzero(centres[:, 0] < 2.2)
    own = csr_array(np.eye(len(centres))[first])
    found = field._carried_over(rough, centres[first], own) @ (plane(*centres.T) + 50 * rough)
    assert found == approx(plane(*centres[first].T))
