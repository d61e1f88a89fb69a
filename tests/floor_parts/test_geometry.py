"""Points, lines, arcs and patches of load, against elementary geometry."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.floor import planar
from grillage.floor.mesh.grillage.bands import cut_to
from grillage.floor.mesh.grillage.network import Network, merged_points
from grillage.floor.mesh.tiling import tiled
from grillage.floor.plan.directions import Directions, by_coordinate, clue_of
from grillage.floor.plan.outlines import enclosed, polygon_of
from grillage.floor.plan.patches import lines_between, pressure_on
from grillage.floor.plan.segments import chords, straight
from tests.floor_parts.bays import KITE


def ray(start, degrees, length):
    end = complex(*start) + length * np.exp(1j * np.radians(degrees))
    return straight(start, (end.real, end.imag))


@pytest.mark.parametrize("degrees", [25, 115, 205, 295, -40, 400])
def test_a_heading_is_its_cosine_and_sine(degrees):
    assert complex(*planar.heading(degrees)) == approx(np.exp(1j * np.radians(degrees)))


def test_shape_functions_of_a_warped_cell_find_the_point_that_they_map():
    corners = np.array([[2, 1], [6, 0], [8, 6], [3, 3.5]])
    s, t = np.random.default_rng(0).uniform(size=(2, 8))
    bilinear = np.column_stack([(1 - s) * (1 - t), s * (1 - t), s * t, t - s * t])
    of_corners, of_sides = planar.shape_values(np.tile(corners, (8, 1, 1)), bilinear @ corners)
    assert of_corners == approx(bilinear)
    # With its sides' functions, a cell holds any quadratic of the serendipity family.
    for field in (lambda s, t: s * s * (1 + 2 * t), lambda s, t: t * t * (3 - s)):
        at_corners = field(np.array([0, 1, 1, 0]), np.array([0, 0, 1, 1]))
        at_middles = field(np.array([0.5, 1, 0.5, 0]), np.array([0, 0.5, 1, 0.5]))
        bulges = at_middles - (at_corners + np.roll(at_corners, -1)) / 2
        assert of_corners @ at_corners + of_sides @ bulges == approx(field(s, t))


def test_a_triangle_holds_any_quadratic():
    corners = np.array([[2.0, 1], [6, 0], [4, 5], [4, 5]])
    point, middles = np.array([3.7, 1.9]), (corners + np.roll(corners, -1, axis=0)) / 2
    (of_corners,), (of_sides,) = planar.shape_values(corners[None], point[None])
    at_corners = corners.prod(axis=1)
    bulges = middles.prod(axis=1) - (at_corners + np.roll(at_corners, -1)) / 2
    assert of_corners @ corners == approx(point)
    assert of_corners @ at_corners + of_sides @ bulges == approx(3.7 * 1.9)
    assert planar.areas(corners) == approx(9)


def test_polygons_lose_their_hairlines_and_keep_their_corners():
    whole, hair = shapely.box(2, 1, 5, 3), 1e-5
    spiked = whole | shapely.box(5, 2, 6, 2 + hair / 10)
    assert planar.solid_part(spiked, hair).bounds == (2, 1, 5, 3)
    parted = [shapely.box(2, 1, 3, 3), shapely.box(3 + hair / 10, 1, 5, 3)]
    assert planar.merged(parted, hair).equals(whole)
    assert planar.without(whole, [shapely.box(4, 0, 6, 2)], hair).area == 5
    assert np.ravel(planar.extent_of(whole, (0.6, 0.8))) == approx([2, 5.4, -3.4, 0.2])


def test_a_slanting_segment_measures_along_it_and_to_its_left():
    line = replace(straight((2, 1), (5, 5)), start=1.0)
    assert (line.length, *line.ends.ravel()) == approx((4, 2.6, 1.8, 5, 5))
    assert (line.place((1, 3)), line.aside((1, 3))) == approx((1, 2))
    assert line.shifted(2).point(1) == approx((1, 3))
    assert line.strip((-1, 2)).centroid.coords[0] == approx((3.4, 3.7))
    assert line.strip((2, 2)).coords[0] == approx((1, 3))


@pytest.mark.parametrize(
    ("radius", "sweep", "count"),
    [
        (5, 60, 24),  # At least 24.
        (5, -200, 40),  # At most 5° each.
        (40, 150, 60),  # Within a quarter of the tolerance, which takes 58.5.
        (0.5, 100, 12),  # About two tolerances long, which makes 10.9.
        (0.1, -175, 6),  # But at most 30° each.
    ],
)
def test_chords_lie_on_their_circle(radius, sweep, count):
    def on_circle(share):
        point = 3 - 2j + radius * np.exp(1j * np.radians(20 + sweep * share))
        return point.real, point.imag

    found = chords(on_circle(0), on_circle(0.3), on_circle(1), 0.04, ())
    assert len(found) == count
    for k, chord in enumerate(found):
        assert chord.ends == approx(np.array([on_circle(k / count), on_circle((k + 1) / count)]))
        assert chord.start == approx(radius * np.radians(abs(sweep)) * k / count)
        assert chord.turn == approx(np.radians(sweep) / count)


def test_an_arc_through_three_points_in_line_is_straight():
    assert chords((2, 1), (4.4, 4.2), (5, 5), 0.04, ()) == [straight((2, 1), (5, 5))]


@pytest.mark.parametrize("quarter", [0, 90, 180, 270])
@pytest.mark.parametrize(
    ("slip", "length", "turns"), [(0.5, 2, True), (0.7, 2, False), (-0.5, 6, False)]
)
def test_a_line_that_is_nearly_square_to_the_plan_turns_about_its_middle(
    quarter, slip, length, turns
):
    drawn = ray((3, 2), 25 + quarter + slip, length)
    drawn = replace(drawn, start=1.0, end=1.0 + length)
    clues = [clue_of(ray((1, 1), 115, 20), False), clue_of(drawn, False)]
    directions = Directions(clues, 0.04)
    found = directions.straightened(drawn)
    assert len(directions.each) == 2 - turns
    assert directions.each[0] == approx(planar.heading(25))
    assert found.direction == approx(planar.heading(25 + quarter + slip * (not turns)))
    assert found.ends.mean(axis=0) == approx(drawn.ends.mean(axis=0))


def test_a_panel_follows_what_is_longest_within_it():
    lines = ray((0, 0), 10, 30), ray((40, 0), 120, 8), ray((41, 0), 60, 3), ray((42, 0), 60, 3)
    directions = Directions([clue_of(line, False) for line in lines], 0.04)
    assert np.ravel(directions.each) == approx(np.ravel([planar.heading(d) for d in (10, 30, -30)]))
    assert directions.within(shapely.box(37, 1, 45, 4)) == approx(planar.heading(30))


def test_a_member_along_y_lies_midway_between_its_drawn_ends():
    found = by_coordinate(straight((2, 5), (2, 1)), ((2.02, 5), (2, 1)))
    assert (found.axis, found.at, found.start, found.end) == approx((1, 2.01, 1, 5))


def test_edges_that_have_moved_meet_again():
    polygon, edges = enclosed([tuple(point) for point in KITE])
    found = polygon_of(tuple(edge.shifted(0.2) for edge in edges), 1e-6)
    assert (found ^ polygon.buffer(-0.2, join_style="mitre")).area < 1e-9


def test_edges_nearly_in_line_are_joined_by_a_step_where_they_would_meet_far_away():
    _, (first, *others) = enclosed([(1, 1), (4, 1), (9, 1.25), (9, 3), (1, 3)])
    assert polygon_of((first.shifted(-0.1), *others), 1e-6).area == approx(15.375 + 0.4 - 0.1 * 2)
    assert polygon_of((first.shifted(-0.2), *others), 1e-6).area == approx(15.375 + 0.6)


def test_a_line_load_is_cut_and_broken_in_proportion():
    line = lines_between(np.array([[[8.0, 9], [2, 1]]])).times(3)
    parts = line.cut(np.array([1.0, 0]), np.array([1, 3.2, 5, 9]))
    assert parts.force == approx([15, 9, 6])
    assert parts.centres == approx(np.array([[6.5, 7], [4.1, 3.8], [2.6, 1.8]]))
    divider = np.array([[[0.0, 4.2], [6.4, 1]]])
    parts = line.broken_at(divider, shapely.STRtree(planar.lines_of(divider)), 1e-9)
    assert parts.force == approx([24, 6])


def test_a_line_load_as_two_points_keeps_its_second_moment():
    points = lines_between(np.array([[[2.0, 1], [8, 9]]])).as_points()
    for power in range(4):
        exact = (8 ** (power + 1) - 2 ** (power + 1)) / (power + 1) * 10 / 6
        assert points.force @ points.centres[:, 0] ** power == approx(exact)


def test_a_pressure_is_cut_along_a_slanting_line():
    parts = pressure_on(shapely.box(2, 1, 6, 4)).times(2).cut(np.array([0.6, 0.8]), np.array([4.4]))
    assert parts.force == approx([12, 12])
    assert parts.centres == approx(np.array([[10 / 3, 2], [14 / 3, 3]]))


def test_a_band_beam_s_end_follows_the_skew_line_that_it_meets():
    line = straight((2, 1), (8, 1))
    others = np.array([[[1.0, -1], [3, 3]], [[8, 1], [7, 3]], [[8, 1], [7, -1]]])
    expected = [(1.8, 0.6), (7.8, 0.6), (8, 1), (7.7, 1.6), (2.3, 1.6)]
    assert (cut_to(line, (-0.4, 0.6), others, 0.04) ^ shapely.Polygon(expected)).area < 1e-9
    for degrees, area in ((35, 6 - 0.1 / np.tan(np.radians(35))), (25, 6)):
        other = replace(ray((2, 1), degrees, 3), start=-3).ends[None]
        assert cut_to(line, (-0.4, 0.6), other, 0.04).area == approx(area)


def test_points_that_coincide_meet_between_those_of_highest_rank():
    points = np.array([[2, 1], [2.01, 1.01], [2.02, 1.01], [2.03, 1.02], [5, 5]])
    merged, label = merged_points(points, np.array([1.0, 3, 1, 3, 0]), 0.02)
    assert merged[label] == approx(np.array([[2.02, 1.015]] * 4 + [[5, 5]]))


def test_a_network_has_a_point_where_lines_cross_and_moves_near_ones_on_to_its_lines():
    network = Network(np.array([[[2.0, 1], [8, 9]], [[1, 7], [9, 3]]]), np.ones(2), 0.02)
    on_line, left = np.array([3.2, 2.6]), np.array([-0.8, 0.6])
    network.add(np.array([on_line + 0.03 * left, [5.02, 5.02], on_line + 0.1 * left]))
    edges = network.edges()
    along = network.points[edges.nodes[edges.segment == 0]]
    assert len(network.points) == 7
    assert along[:, 1] == approx(np.array([on_line, [5, 5], [8, 9]]))


@pytest.mark.parametrize(("degrees", "cells"), [(60, 1), (52, 2)])
def test_two_triangles_are_joined_unless_the_cell_would_be_too_skew(degrees, cells):
    side = np.array(planar.heading(degrees))
    points = np.array([[0, 0], [1, 0], side + np.array([1, 0]), side]) + np.array([20, 10])
    edges = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
    found = tiled(points, edges, lambda centres: np.ones(len(centres), dtype=bool))
    assert len(found) == cells
    assert planar.areas(points[found]).sum() == approx(side[1])


@pytest.mark.parametrize("degrees", [25, 115, 205, 295, -20, 70, 160, 250])
def test_a_plan_s_direction_is_the_quarter_turn_nearest_to_x(degrees):
    (found,) = Directions([clue_of(ray((1, 1), degrees, 5), False)], 0.04).each
    assert found == approx(planar.heading((degrees + 45) % 90 - 45))


def test_the_point_inside_a_hollow_face_keeps_clear_of_its_hairlines():
    outline = shapely.box(2, 1, 7, 4) - shapely.box(2.004, 1.5, 6.5, 3.5)
    faces, inside = planar.faces_of([outline.boundary], 0.01)
    assert shapely.contains(shapely.buffer(faces, -0.01), inside).all()
