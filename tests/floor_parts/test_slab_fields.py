"""Slab forces are read from known fields in the shells, so that each mean has a closed form."""

from functools import cache

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.sparse import csr_array

from grillage.floor.results.slab.borders import Borders
from grillage.floor.results.slab.field import SlabField, turned_forces
from grillage.floor.results.slab.planes import planes
from tests.floor.builders import between, panel
from tests.floor_parts.bays import ALL_ROUND, KITE, SOLID, bay, deck_of, kite, resting, sized
from tests.plans.builders import outlined, round_edge, turned

SQUARE = [[2, 1], [7, 1], [7, 5], [2, 5]]
TURNED = [turned(point, 30) for point in SQUARE]
COLUMN = [{"at": [[4.5, 2.5]], "section": "column"}]
FLOORS = {
    "clamped": resting(panels=[SOLID], bearings=[{"on": ALL_ROUND, "clamped": True}]),
    "simple": resting(panels=[SOLID]),
    "column": resting(panels=[SOLID], columns=COLUMN),
    "beams": bay(
        panels=[SOLID],
        beams=[{"on": ALL_ROUND, "section": "beam"}],
        sections=sized(column=(0.3, 0.3)),
    ),
    "turned": resting(panels=[outlined(TURNED, 0.2)], bearings=round_edge(TURNED)),
    "kite": kite(ribs=None),
    "notched": resting(panels=[SOLID], openings=[{"corners": [[4, 3], [8, 5]]}]),
    "propped strip": resting(
        zones=[{"corners": [[4, 1], [4.5, 4]], "thickness": 0.38}],
        columns=[{"at": [[4.25, 2.2]], "section": "column"}],
        sections=sized(column=(0.1, 0.1)),
    ),
    "strip": resting(zones=[{"corners": [[4, 1], [4.5, 4]], "thickness": 0.38}]),
}


@cache
def field_of(name):
    return SlabField(deck_of(FLOORS[name]))


def read(name, value, points):
    """(k, 5): the forces at points, when all five are `value(x, y)` in the shells' own axes."""
    field = field_of(name)
    corners = field.deck.cells.clear[field.cell]
    centres = shapely.get_coordinates(shapely.centroid(shapely.polygons(corners)))
    sources = np.r_[value(*corners.reshape(-1, 2).T).repeat(3), value(*centres.T).repeat(8)]
    return field.interpolation(np.array(points, float)) @ (field.forces @ sources).reshape(5, -1).T


def plane(x, y):
    return 1 + 2 * x - 3 * y


def test_moments_turn_as_a_tensor_and_shears_as_a_vector():
    axes = np.array([[0.8, 0.6], [-0.6, 0.8]])
    (mx, mxy), (_, my) = axes @ [[3, 5], [5, -2]] @ axes.T
    assert turned_forces(axes[:1])[0] @ [3, -2, 5, 7, 4] == approx([mx, my, mxy, *axes @ [7, 4]])


def test_a_fitted_plane_gives_a_linear_field_back():
    rng = np.random.default_rng(0)
    centres, points = rng.uniform(2, 5, (7, 2)), rng.uniform(2, 5, (3, 2))
    fit = planes(points, csr_array(np.ones((3, 7))), centres, rng.uniform(1, 2, 7))
    assert fit @ plane(*centres.T) == approx(plane(*points.T))


def test_in_a_row_of_cells_the_large_and_the_near_count_most():
    centres = np.array([[4.0, 1], [3, 1], [5, 1]])
    fit = planes(np.array([[4.0, 2]]), csr_array(np.ones((1, 3))), centres, np.array([3.0, 2, 2]))
    assert fit.toarray()[0] == approx([0.6, 0.2, 0.2])


@pytest.mark.parametrize("name", ["clamped", "column", "beams"])
def test_a_linear_field_is_read_as_it_is_away_from_the_edges(name):
    points = np.array([[3.9, 2.2], [4.5, 2.5], [5.13, 2.41]])
    assert read(name, plane, points) == approx(np.tile(plane(*points.T), (5, 1)).T, abs=0.05)


def test_beside_a_slanting_beam_shears_are_carried_over_from_further_in():
    def rough(x, y):
        return 1.0 + 9 * (
            shapely.distance(shapely.Polygon(KITE).boundary, shapely.points(x, y)) < 0.2
        )

    field = field_of("kite")
    centres = field.deck.cells.clear[field.cell].mean(axis=1)
    inner = (np.abs(centres[:, 1] - 2.4) < 0.6) & (centres[:, 0] < 4)
    assert rough(*centres[inner].T).max() == 10
    assert (field._smoothed() @ rough(*centres.T))[inner] == approx(1)


def test_a_turned_panel_answers_in_global_axes():
    found = read("turned", lambda x, y: 1 + 0 * x, [turned([4.5, 3], 30)])[0]
    # Equal mx, my and mxy are a moment of 2 along the diagonal, which lies at 75°.
    c, s = turned([1, 0], 75)
    assert found == approx([2 * c * c, 2 * s * s, 2 * c * s, 2**0.5 * c, 2**0.5 * s])


def test_a_peak_is_averaged_across_four_thicknesses_and_not_along_the_span():
    mx, my, mxy, vx, vy = read("clamped", lambda x, y: np.abs(y - 2.5), [[4.5, 2.5]])[0]
    assert (mx, my) == approx((0.8 / 4, 0), abs=1e-6)
    assert vx > vy > mxy >= 0


def test_at_an_edge_the_width_slides_inwards():
    found = read("clamped", plane, [[4.5, 1], [7, 2.5]])
    assert found[0, :2] == approx([plane(4.5, 1.4), plane(4.5, 1)])
    assert found[1, :2] == approx([plane(7, 2.5), plane(6.6, 2.5)])


def test_a_free_or_simply_supported_edge_has_no_moment_across_it():
    found = read("simple", lambda x, y: 1 + 0 * x, [[4.5, 1], [4.5, 4], [2, 2.5], [7, 2.5]])
    assert found[:, :2] == approx(np.array([[1, 0], [1, 0], [0, 1], [0, 1]]), abs=1e-5)


def test_the_layer_at_a_beam_s_face_is_left_out_of_twisting_and_of_the_shear_along_it():
    # The cells at the face of beam A reach to x = 2.35.
    found = read("beams", lambda x, y: 1.0 + 9 * (x < 2.35), [[2.15, 2.5], [2.5, 2.5]])
    assert found[:, [2, 4]] == approx(np.ones((2, 2)), abs=1e-5)
    twisting = read("beams", plane, [[2.15, 2.5], [6.85, 2.5]])[:, 2]
    assert twisting == approx([plane(2.45, 2.5), plane(6.55, 2.5)], abs=1e-3)


def test_twisting_is_averaged_beside_a_column_and_not_a_width_away():
    def bowl(x, y):
        return (y - 2.5) ** 2

    near, far = read("column", bowl, [[4.5, 2.5], [3, 2.5]])[:, 2]
    assert (near, far) == approx((0.8**2 / 12, 0), abs=0.012)
    field = field_of("column")
    gaps = shapely.distance(
        shapely.box(4.3, 2.3, 4.7, 2.7), shapely.centroid(field.deck.cells.polygons)
    )
    assert field._near_peaks() == approx(np.interp(gaps, [0.4, 0.8], [1, 0]))


def test_a_narrow_strip_across_ribs_is_averaged_over_their_spacing():
    found = read("strip", lambda x, y: np.cos(2 * np.pi * (y - 1) / 0.6), [[4.25, 2.2]])
    assert found[0, 1] == approx(0, abs=0.02)


@pytest.mark.parametrize(("name", "inset"), [("simple", 0.2), ("beams", 0.35)])
def test_shear_is_sought_a_thickness_clear_of_supports_and_edges(name, inset):
    points, _, clear = field_of(name).stations
    assert (*points[clear].min(axis=0), *points[clear].max(axis=0)) == approx(
        (2 + inset, 1 + inset, 7 - inset, 4 - inset)
    )


@pytest.mark.parametrize(("width", "inset"), [(0.36, 0.1), (0.18, 0.05)])
def test_a_narrow_slab_makes_do_with_less_clearance(width, inset):
    bearings = [between([x, 1], [x, 4]) for x in (2, 2 + width)]
    slab = panel([[2, 1], [2 + width, 4]], 0.2, None)
    points, _, clear = SlabField(deck_of(resting(panels=[slab], bearings=bearings))).stations
    assert points[clear, 0].min() == approx(2 + inset)


def test_the_clear_part_of_a_skew_slab_keeps_a_thickness_from_its_beams():
    points, _, clear = field_of("kite").stations
    gaps = shapely.distance(shapely.Polygon(KITE).boundary, shapely.points(points))
    assert gaps[clear].min() == approx(0.35, abs=0.02)
    assert np.median(gaps[len(field_of("kite").points) :]) == approx(0.35, abs=1e-3)


def width_about(corners, point, way, layer=0.0):
    ends = np.stack([corners, np.roll(corners, -1, axis=0)], axis=1).astype(float)
    found = Borders(ends).widths(
        np.array([point]), np.array([way], float), np.array([0.8]), np.full(len(ends), layer)
    )
    return found[0]


@pytest.mark.parametrize(
    ("x", "right", "layer", "expected"),
    [
        (2.1, 7, 0.0, (2, 2.8)),
        (6.9, 7, 0.2, (6, 6.8)),
        (2.5, 7, 0.2, (2.2, 3)),
        (2.3, 2.6, 0.0, (2, 2.6)),
        (2.3, 2.6, 0.2, (2.2, 2.4)),
        (2.3, 2.48, 0.2, (2, 2.48)),
    ],
)
def test_a_width_keeps_out_of_the_layers_if_it_has_room(x, right, layer, expected):
    corners = [[2, 1], [right, 1], [right, 5], [2, 5]]
    assert width_about(corners, [x, 3], [1, 0], layer)[:, 0] == approx(expected)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("degrees", "gap"), [(20, 0.001), (30, 0.1), (150, 0.1)])
def test_a_width_turns_until_it_just_fits_beside_a_slanting_border(sign, degrees, gap):
    ends = width_about(SQUARE, [4, 1 + gap], turned([sign, 0], degrees))
    assert ends.mean(axis=0) == approx([4, 1 + gap])
    assert (ends[:, 1].min(), np.hypot(*np.diff(ends, axis=0)[0])) == approx((1, 0.8))


def test_a_width_that_is_nearly_square_to_a_border_turns_only_as_far_again():
    ((dx, dy),) = np.diff(width_about(SQUARE, [4, 1.001], turned([1, 0], 80)), axis=0)
    assert np.degrees(np.arctan2(dy, dx)) == approx(70)


def test_twisting_is_averaged_at_a_re_entrant_corner_and_not_at_the_others():
    field = field_of("notched")
    gaps = np.hypot(*(field.deck.cells.centres[field.cell] - [4, 3]).T)
    assert field._near_peaks() == approx(np.interp(gaps, [0.4, 0.8], [1, 0]))


def test_a_narrow_strip_keeps_its_peak_over_a_column():
    found = read("propped strip", lambda x, y: np.abs(y - 2.2), [[4.25, 2.2]])
    assert found[0, 1] < 0.6 / 4 * 0.9


def test_midway_between_two_borders_a_width_follows_the_more_slanting():
    ends = [
        [np.add([x, 2], turned([far, 0], a)) for far in (-1, 1)] for x, a in ((3.8, 30), (4.2, 110))
    ]
    way, _ = Borders(np.array(ends))._turned(
        np.array([[4.0, 2]]), np.array([[1.0, 0]]), np.array([0.8])
    )
    # It is 0.1 from that border, and reaches 0.4 each way.
    assert np.arctan2(way[0, 1], way[0, 0]) == approx(np.pi / 6 - np.arcsin(0.1 / 0.4))
