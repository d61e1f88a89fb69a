"""Which member, side and level a question reaches, and how nearly a place must be given."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import grillage
from tests.floor.builders import E, between, load, panel, solved
from tests.floor_parts.bays import (
    CLASSICAL,
    GRID,
    KITE,
    SOLID,
    WALL,
    WIDE,
    bay,
    kite,
    resting,
    sized,
)


@cache
def two_storeys():
    loads = [load("point", "point", P=10, at=[4, 2.5], levels=[2])]
    loads += [load("lateral", "wind", level=2, fx=8, fy=5, at=[6, 1.5])]
    loads += [load("area", "upper", q=5, levels=[2])]
    walls = [between([2, 1], [7, 1], **WALL)]
    return solved(bay(grid=GRID | {"storeys": [3, 2.4]}, panels=[WIDE], loads=loads, walls=walls))


@cache
def skew():
    return solved(kite())["load"]


def refused(question):
    try:
        question()
    except grillage.ModelError:
        return True
    return False


def test_the_two_sides_of_a_point_load_differ_by_that_load():
    case = two_storeys()["point"]
    for ask in (
        lambda side: case.rib(4, 2.5, 2, side=side),
        lambda side: case.cut(x=4, level=2, side=side),
    ):
        before, after = ask("before"), ask("after")
        assert (before.Vz - after.Vz, before.My - after.My) == approx((10, 0), abs=1e-4)


def test_a_rib_is_found_within_its_width_and_a_column_within_a_quarter_of_the_tolerance():
    case = two_storeys()["point"]
    assert case.rib(3, 2.55) == case.rib(3, 2.5)
    assert refused(lambda: case.rib(3, 2.57))
    assert case.column((7.009, 4)) == case.column("B/2")
    assert refused(lambda: case.column((7.011, 4)))


def test_a_face_is_found_from_a_rounded_centre_line_and_a_rib_ends_at_it():
    x = 2 + 0.6 / 2.9
    inner = x + 0.15 * np.hypot(0.6, 2.9) / 2.9
    assert skew().rib(x - 0.009, 2) == approx(skew().rib(x, 2))
    assert refused(lambda: skew().rib(x - 0.011, 2))
    assert skew().rib(x + 0.03, 2, face=True) == approx(skew().rib(inner, 2))
    assert refused(lambda: skew().rib(x + 0.05, 2, face=True))
    assert refused(lambda: skew().deflection(KITE[0][0] - 1, 2))


@pytest.mark.parametrize(("along", "found"), [(44, True), (46, False), (-44, True), (136, True)])
def test_a_rib_is_chosen_by_a_direction_within_45_degrees(along, found):
    assert refused(lambda: skew().rib(4, 2, along=along)) != found


@pytest.mark.parametrize("storey", [1, 2])
def test_columns_and_walls_share_the_storey_s_shear_and_its_torque(storey):
    case = two_storeys()["wind"]
    response = case.storey(storey)
    assert response.shear == approx((8, 5))
    places = {"A/1": (2, 1), "B/1": (7, 1), "A/2": (2, 4), "B/2": (7, 4), "1": (4.5, 1)}
    shears = response.columns | response.walls
    turning = sum(x * shears[name].y - y * shears[name].x for name, (x, y) in places.items())
    own = case.wall("1", storey).T + sum(case.column(name, storey).T for name in response.columns)
    assert turning + own == approx(6 * 5 - 1.5 * 8)


def test_a_column_s_faces_lie_at_the_soffit_and_on_the_floor():
    case = two_storeys()["wind"]
    top, bottom = (case.column("B/2", 2, end).My for end in ("top", "bottom"))
    found = [case.column("B/2", 2, end, face=True).My for end in ("top", "bottom")]
    assert found == approx(np.interp([2.4 - 0.56, 0.04], [0, 2.4], [bottom, top]))


def test_like_floors_on_bearings_answer_alike_on_every_level():
    data = resting(["1", "2"], grid=GRID | {"storeys": [3, 3]}, panels=[SOLID])
    case = solved(data | {"analysis": {"refinement": 0.5}})["load"]
    for ask in (
        lambda level: case.cut(x=3.3, between=(1, 2), level=level),
        lambda level: case.slab(3.3, 2, level),
        lambda level: case.reaction("1", level),
    ):
        assert ask(2) == approx(ask(1), abs=1e-6)


def test_a_cut_is_taken_about_the_level_of_most_of_the_slab_that_it_crosses():
    panels = [panel([[2, 1], [7, 3]], 0.2, None) | {"top": 0.1}, panel([[2, 3], [7, 4]], 0.2, None)]
    result = solved(resting(panels=panels, analysis={"refinement": 0.5}))
    cuts = [result.locator.cut(x=4, between=own) for own in (None, (2.8, 4))]
    assert [cut.rise for cut in cuts] == approx([0.1, 0])


def test_a_classical_beam_twists_by_its_torque_and_its_columns_take_a_sway_by_stiffness():
    loads = [load("torque", beam="A", T=6, at=2.5), load("lateral", "wind", level=1, fy=8)]
    data = bay(panels=[WIDE], analysis=CLASSICAL, loads=loads, sections=sized())
    result = solved(data)
    twist = result["load"].twist("A", 2.5) - result["load"].twist("A", 1)
    torque = result["load"].beam("A", 2).T
    assert 0 < torque < 3
    assert twist == approx(torque * 1.5 / (E / 2.4 * 0.229 * 0.6 * 0.3**3), 2e-3)
    assert result["wind"].storey().drift.y == approx(2 * 3**3 / (E * 0.4**4))


def test_a_free_skew_floor_takes_a_temperature_without_force():
    data = kite(0.05, columns=[{"at": [KITE[0]], "section": "column"}])
    data["materials"]["concrete"]["alpha"] = 1e-5
    data["beams"][1]["name"] = "side"
    case = solved(data | {"loads": [load("temperature", uniform=20, gradient=30)]})["load"]
    assert (*case.rib(4, 2), *case.beam("side", 1.7)) == approx([0] * 12, abs=1e-4)
    # It curves to a sphere about its column.
    assert case.deflection(*KITE[2]) == approx(3e-4 * (5.2**2 + 3.3**2) / 2, 0.01)


@pytest.mark.parametrize(
    "tables",
    [
        {"panels": [panel(cross={"count": 2})], "analysis": {"refinement": 2}},
        {"openings": [{"corners": [[3.3, 1.75], [4.4, 2.05]]}]},
    ],
)
def test_the_ribs_together_have_all_that_crosses_a_cut(tables):
    case = solved(resting(**tables))["load"]
    for x in (2.6, 4.9, 6.3):
        ribs = sum(np.array(case.rib(x, y, along="x")) for y in np.linspace(1, 4, 6))
        cut = case.cut(x=x)
        assert ribs[[0, 2, 4]] == approx([cut.N, cut.Vz, cut.My], abs=0.01 * 5 * 3 * 2.5)
