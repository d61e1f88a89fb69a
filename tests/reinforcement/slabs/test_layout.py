"""Mats and patches of extra bars, on squares of 100 mm."""

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.codes.members import metric_bars
from grillage.reinforcement.slabs.layout import Laid, Squares, Stock, laid_out, spread

BARS = metric_bars(8, 12, 16)
STOCK = Stock(BARS, 25.0, 250.0)
A8, A12, A16 = (np.pi * size**2 / 4 for size in (8, 12, 16))
TURNED = np.array([[0.8, 0.6], [-0.6, 0.8]])


def squares(axes=TURNED):
    """They run from 1 to 3 m along the bars' x, and from 2 to 3.2 m along their y."""
    return Squares(np.array([[1.02, 2.03], [2.98, 3.17]]) @ axes, axes, 100.0, 1000.0)


def box(x0, y0, x1, y1):
    return np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]]) @ TURNED


def test_a_square_takes_the_most_that_touches_it_and_a_point_the_least_round_it():
    own = squares()
    shapes = np.array([box(1.25, 2.15, 1.5, 2.35), box(1.4, 2.31, 1.75, 2.39)])
    found = own.painted(shapes, np.array([2.0, 3.0])[:, None, None] * np.array([[1, 2], [3, 4]]))
    expected = np.full((20, 12), -1.0)
    expected[2:6, 1:4], expected[3:8, 3] = 2, 3
    assert (found[0, 0] == expected).all() and found[1, 1].max() == 12
    points = np.array([[1.55, 2.35], [1.55, 2.3], [1.8, 2.35], [1.2, 2.15]]) @ TURNED
    assert own.least(found, points)[:, 0, 0].tolist() == [3, 2, -1, -1]


def test_the_squares_reach_past_an_edge_that_lies_on_their_own():
    assert Squares(np.array([[0.0, 0.0], [2.0, 0.9]]), np.eye(2), 100.0, 1000.0).shape == (22, 10)


def test_the_squares_in_a_slab_are_those_with_their_centres_in_it_and_their_neighbours():
    known, expected = np.zeros((2, 20, 12), dtype=bool)
    known[18, 10] = expected[17:, 9:] = expected[3:8, 1:6] = True
    assert (squares().within(shapely.Polygon(box(1.45, 2.22, 1.73, 2.46)), known) == expected).all()


@pytest.mark.parametrize(("axis", "length", "reach"), [(0, 300, (3, 1)), (1, 210, (1, 3))])
def test_bars_run_on_along_themselves_and_by_one_square_aside(axis, length, reach):
    required = np.zeros((20, 12))
    required[9, 5] = 0.7
    found = np.argwhere(squares().run_on(required, axis, length) == 0.7) - [9, 5]
    assert tuple(found.max(axis=0)) == tuple(-found.min(axis=0)) == reach


def test_what_is_required_carries_on_over_a_column():
    required = np.full((1, 1, 1, 9), -1.0)
    required[..., 0], required[..., 4] = 2.0, 5.0
    found = spread(required, np.arange(9)[None] < 7)
    assert found.ravel().tolist() == [2, 2, 5, 5, 5, 5, 5, 0, 0]


def test_the_spacings_and_the_room_between_the_bars_of_a_mat():
    assert STOCK.spacings == [250, 225, 200, 175, 150, 125, 100]
    assert Stock(BARS, 25.0, 80.0).spacings == [75] and Stock(BARS, 25.0, 30.0).spacings == [50]
    # No two bars are closer than 60 mm, or than 2.5 diameters.
    assert [STOCK.room(own) for own in (50, 100, 120, 175, 180, 240, 400)] == [0, 0, 1, 1, 2, 3, 3]
    heavy = Stock(metric_bars(12, 32), 25.0, 250.0)
    assert [heavy.room(own) for own in (150, 160, 240)] == [0, 1, 2]
    assert STOCK.most_with(Laid(BARS[0], 200.0)) == approx((A8 + 2 * A16) / 200)
    assert STOCK.most == approx(4 * A16 / 250)


def test_an_even_need_gets_the_lightest_mat_and_a_hopeless_one_the_strongest():
    for needed, bar, spacing in ((0.2, 8, 250), (0.22, 8, 225), (0.45, 12, 250), (0.8, 16, 250)):
        mat = STOCK.mat(np.full(50, needed), 0.1)
        assert (mat.bar.diameter, mat.spacing) == (bar, spacing)
    assert STOCK.mat(np.empty(0), 0.45) == Laid(BARS[1], 250)
    assert STOCK.mat(np.array([9.0]), 0.1) == Laid(BARS[2], 250)
    peaked = STOCK.mat(np.r_[np.zeros(999), 2.7], 0.1)
    assert peaked == Laid(BARS[1], 250), "Three 16 mm bars between those of 8 mm give only 2.6."


def test_a_mat_costs_its_steel_and_its_fixing_and_extra_bars_twice_that():
    mat, fixing = Laid(BARS[0], 200.0), 15
    required = np.array([0.1, 0.2, 0.3, (A8 + A12) / 200])
    extra = (A8 + fixing + A12 + fixing) / 4
    assert STOCK.cost(mat, required) == approx((A8 + fixing + 2 * extra) / 200, rel=1e-6)


def test_other_mats_are_closer_and_then_heavier_and_fillings_ascend():
    others = STOCK.others(Laid(BARS[0], 150.0), 0.9, 2.5)
    assert [(own.bar.diameter, own.spacing) for own in others] == [(16, 200), (16, 150), (16, 125)]
    assert STOCK.others(Laid(BARS[0], 150.0), 0, 0)[:2] == [Laid(BARS[0], 125), Laid(BARS[0], 100)]
    found = [[bar.diameter for bar in own] for own in STOCK.fillings(Laid(BARS[1], 200.0))]
    assert found == [[12], [12, 8], [12, 12], [12, 16], [12, 16, 8], [12, 16, 12], [12, 16, 16]]


def extras(short):
    """For what is needed beyond a mat, in mm² between two of its bars."""
    mat = Laid(BARS[0], 250.0)
    required = np.where(short > 0, mat.area + short / 250, 0.0)
    (_, *found), provided = laid_out(squares(), required, STOCK, mat)
    return [(own.bar.diameter, own.outline) for own in found], provided * 250 - A8


@pytest.mark.parametrize(
    ("wide", "peak", "sizes"),
    [
        (45, 45, [8]),
        (190, 190, [16]),
        (220, 220, [12, 12]),
        (500, 500, [16, 16, 12]),
        (40, 110, [12]),
        (40, 150, [12, 8]),
        (80, 150, [16]),
    ],
)
def test_a_patch_has_the_fewest_and_thinnest_extra_bars_unless_its_peak_is_sharp(wide, peak, sizes):
    short = np.zeros((20, 12))
    short[4:14, 2:8], short[6:10, 2:8] = wide, peak
    found, provided = extras(short)
    assert [size for size, _ in found] == sizes
    assert provided.max() == approx(sum(np.pi * size**2 / 4 for size in sizes))
    assert found[0][1].symmetric_difference(shapely.Polygon(box(1.4, 2.2, 2.4, 2.8))).area < 1e-9


@pytest.mark.parametrize(("arm", "area"), [(2, 0.36), (1, 0.11)])
def test_a_patch_is_squared_up_if_it_fills_half_of_its_rectangle(arm, area):
    short = np.zeros((20, 12))
    short[4:10, 3 : 3 + arm] = short[4 : 4 + arm, 3:9] = 40
    ((_, outline),), _ = extras(short)
    assert outline.area == approx(area)
    assert outline.within(shapely.Polygon(box(1.399, 2.299, 2.001, 2.901)))
