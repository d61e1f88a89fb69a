"""Ribs, beams, cuts and walls at any place, in floors where statics alone gives the answer."""

import numpy as np
import pytest
from pytest import approx

from grillage.floor.results.spanning import Spanning
from grillage.floor.results.vehicle_equivalent import _lone_beam
from tests.floor.builders import WEIGHT, E, between, load, panel, solved
from tests.floor_parts.bays import (
    ALL_ROUND,
    CLASSICAL,
    GRID,
    SOLID,
    WALL,
    bay,
    deck_of,
    resting,
    sized,
)
from tests.plans.builders import RIBS, outlined, turned

NO_POISSON = {"concrete": {"E": E, "nu": 0.0, "unit_weight": WEIGHT}}
PLACES = [2.37, 3.0, 4.21, 5.55, 6.8]


def simple(w, x):
    """The shear and the moment in a span from 2 to 7."""
    return w * (4.5 - x), w * (x - 2) * (7 - x) / 2


def at(x, y, angle):
    return turned([x, y], angle)


def ribs_on_bearings(angle, zoned):
    corners = [at(x, y, angle) for x, y in ((2, 1), (7, 1), (7, 3.4), (2, 3.4))]
    ribs = RIBS | {"along": angle}
    data = resting(grid={}, panels=[outlined(corners, ribs=ribs)], materials=NO_POISSON)
    data["bearings"] = [between(corners[0], corners[3]), between(corners[1], corners[2])]
    if zoned:
        outline = [at(x, y, angle) for x, y in ((3.5, 1), (5.8, 1), (5.8, 3.4), (3.5, 3.4))]
        data["zones"] = [{"outline": outline, "thickness": 0.38}]
    return solved(data)["load"]


@pytest.mark.parametrize(("angle", "zoned"), [(0, False), (90, False), (35, True)])
def test_ribs_share_the_span_s_forces_symmetrically_between_their_nodes_too(angle, zoned):
    case = ribs_on_bearings(angle, zoned)
    for x in PLACES:
        ribs = np.array([case.rib(*at(x, y, angle)) for y in (1, 1.6, 2.2, 2.8, 3.4)])
        N, Vy, Vz, _, My, _ = ribs.sum(axis=0)
        assert (N, Vy, Vz, My) == approx((0, 0, *simple(12, x)), abs=1e-6)
        assert ribs[:2] == approx(ribs[:2:-1] * [1, -1, 1, -1, 1, -1], abs=1e-6)


@pytest.mark.parametrize("axis", ["x", "y"])
def test_any_part_of_a_one_way_slab_has_its_share_of_the_span_s_forces(axis):
    across = "y" if axis == "x" else "x"
    grid = {axis: {"A": 2, "B": 7}, across: {"1": 1, "2": 4}}
    data = resting(grid=grid, panels=[SOLID], materials=NO_POISSON, analysis={"refinement": 0.5})
    case = solved(data)["load"]
    for place, (low, high) in zip(
        PLACES, [(1, 4), (1, 1.9), (1.33, 3.1), (2.5, 4), (2, 2.3)], strict=True
    ):
        found = case.cut(**{axis: place}, between=(low, high))
        assert (found.Vz, found.My) == approx(simple(5 * (high - low), place), rel=0.01, abs=0.02)


def test_a_cut_through_skew_ribs_balances_the_loads_and_the_reaction_before_it():
    loads = [
        load("point", P=7, at=[3.1, 2.05]),
        load("point", P=5, at=[4.0, 2.5]),
        load("line", w=2, **between([2.5, 1.5], [6.5, 3.5])),
        load("area", q=4, corners=[[3, 1], [6, 2]]),
    ]
    ribs = RIBS | {"along": 20, "through": [4, 2.5], "spacing": 0.9}
    case = solved(resting(panels=[panel() | {"ribs": ribs}], loads=loads))["load"]
    reaction = case.reaction("A")
    for x in (3.7, 4.03, 5.2):
        forces = [(7, 3.1, 2.05), (5 * (x > 4), 4, 2.5), (4 * (x - 3), (x + 3) / 2, 1.5)]
        forces.append((2 * (x - 2.5) * 1.25**0.5, (x + 2.5) / 2, 1.5 + (x - 2.5) / 4))
        P, px, py = np.array([*forces, (-reaction.fz, 2, 2.5)]).T
        found = case.cut(x=x)
        assert (found.Vz, found.My) == approx((-P.sum(), reaction.my - P @ (x - px)))
        assert abs(found.T) == approx(abs(reaction.mx - P @ (py - 2.5)))


def test_a_cut_along_a_bearing_takes_its_reaction_as_spread():
    grid = {"x": {"A": 2, "B": 7}, "y": {"1": 1, "2": 3}}
    data = resting(["1", "2"], grid=grid, panels=[SOLID], materials=NO_POISSON)
    case = solved(data)["load"]
    for x in PLACES:
        found = case.cut(x=x)
        # Within 1 % of the span's own moment over that width.
        assert (found.Vz, found.My, found.T) == approx((0, 0, 0), abs=0.05)


@pytest.mark.parametrize(("beam", "step"), [((0.3, 0.6), 0), ((1.0, 0.4), 6 * 0.4)])
def test_a_beam_has_the_shear_and_the_moment_of_a_load_along_it(beam, step):
    """A band beam takes its load at the nodes, so its shear steps from cell to cell."""
    grid = {"x": {"A": 1, "B": 4}, "y": {"1": 2, "2": 7}}
    beams = [{"on": ["A", "B"], "section": "beam"}]
    loads = [load("line", w=6, on=["A", "B"])]
    data = resting(["1", "2"], grid=grid, beams=beams, loads=loads, sections=sized(beam))
    data |= {"panels": [panel(thickness=0.04, spacing=1.0)], "materials": NO_POISSON}
    data["bearings"] = [between([0.5, y], [4.5, y]) for y in (2, 7)]
    case = solved(data)["load"]
    for y in PLACES[1:-1]:
        found = case.beam("A", y)
        shear, moment = simple(6, y)
        assert found.Vz == approx(shear, abs=0.25 + step / 2)
        assert found.My == approx(moment, abs=0.25)


def test_a_rib_in_a_head_is_a_strip_that_stops_short_of_a_beam_beside_it():
    beams = [{"on": ALL_ROUND, "section": "beam"}]
    zones = [{"at": ["A/1", "B/2"], "size": [2.4, 2.4], "thickness": 0.38}]
    panels = [panel(spacing=0.9, through=[2, 1.35]) | {"top": 0.1}]
    result = solved(bay(beams=beams, zones=zones, panels=panels))
    cut = result.locator.rib(2.8, 1.35)
    assert (*cut.between, cut.at, cut.rise) == approx((1, 1.8, 2.8, 0.1))
    cut = result.locator.rib("B", 3.15, face=True, side="before")
    assert (*cut.between, cut.at) == approx((2.7, 3.6, 6.85))


def test_a_lintel_s_shear_and_moment_are_those_of_a_cantilever_at_any_place():
    door = {"at": 3.4, "width": 1.2, "height": 2.2}
    walls = [WALL | {"on": ["A"], "openings": [door]}]
    thin = panel([[2, 1], [2.3, 4]], 0.04, None)
    data = resting(panels=[thin], bearings=[], walls=walls, loads=[load("line", w=10, on=["A"])])
    case = solved(data | {"analysis": {"refinement": 0.5}})["load"]
    for y in (3.0, 3.27, 3.6):
        found = case.lintel("A", y)
        assert (found.Vz, found.My) == approx((10 * (4 - y), -5 * (4 - y) ** 2), abs=0.15)
    pier = case.wall("A", pier=1)
    assert (pier.N, abs(pier.Mz)) == approx((-30, 30 * 0.6))


@pytest.mark.parametrize(
    ("spans", "sagging", "hogging", "shears"),
    [
        (1, [0.125], [0, 0], [0.5, -0.5]),
        (2, [0.0957] * 2, [0, -0.125, 0], [0.4375, -0.625, 0.625, -0.4375]),
        (3, [0.1013, 0.075, 0.1013], [0, -0.1167, -0.1167, 0], [0.45, -0.6167, 0.5833, -0.5833]),
    ],
)
def test_a_lone_beam_has_the_tabulated_coefficients_of_equal_spans(spans, sagging, hogging, shears):
    found = _lone_beam((5.0,) * spans)
    assert np.r_[found[0], found[1]] / 25 == approx([*sagging, *hogging], abs=1e-4)
    assert found[2].ravel()[: len(shears)] / 5 == approx(shears, abs=1e-4)


def test_the_equivalent_load_of_a_force_on_one_of_two_spans():
    grid = {"x": {"A": 2, "B": 7, "C": 12}, "y": {"1": 1, "2": 2.2}}
    loads = [load("point", P=12, at=[4.5, 1.6])]
    data = resting("ABC", grid=grid, panels=[panel(["A/1", "C/2"])], loads=loads)
    found = solved(data | {"analysis": CLASSICAL}).equivalent_load("load")
    # It sags by 13 PL / 64 and hogs by 3 PL / 32, and its greater shear is 19 P / 32.
    unit = 12 / (5 * 0.6)
    sagging, hogging = 13 / 64 / (49 / 512) * unit, 3 / 32 * 8 * unit
    assert found == approx((sagging, 19 / 32 / 0.625 * unit, sagging, hogging))


def test_a_span_is_between_the_nearest_supports_on_opposite_sides():
    grid = GRID | {"x": {"A": 2, "B": 7, "C": 11, "D": 12.5}}
    beams = [{"on": list("ABC"), "section": "beam"}]
    columns = [{"at": list("ABC"), "section": "column"}]
    deck = deck_of(
        bay(grid=grid, panels=[panel(["A/1", "D/2"], spacing=1.5)], beams=beams, columns=columns)
    )
    spanning = Spanning(deck)
    for x, span in ((3.1, 5), (8, 4), (12.5, 1.5)):
        point = np.array([x, 2.5])
        assert spanning.of_slab(point) == approx(span)
        assert spanning.of_member("y=2.5", x, point) == approx(span)
    assert spanning.of_member("B", 2.2, np.array([7, 2.2])) == approx(3)
    pairs, span = spanning.between(np.array([4.5, 2.5]), spanning.supports)
    assert (len(pairs), span) == approx((2, np.hypot(5, 3)))


@pytest.mark.parametrize(("x", "span"), [(2.6, 3), (2.7, np.hypot(5, 3))])
def test_two_columns_carry_a_point_that_sees_them_over_133_degrees_apart(x, span):
    spanning = Spanning(deck_of(bay(beams=[], panels=[panel(spacing=1.5)])))
    assert spanning.between(np.array([x, 2.5]), spanning.supports)[1] == approx(span)
