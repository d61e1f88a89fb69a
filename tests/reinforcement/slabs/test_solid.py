import re
from itertools import product
from math import sqrt

import numpy as np
import pytest
import shapely
from pytest import approx

import grillage
from grillage.codes.members import metric_bars
from grillage.reinforcement.slabs.layout import Squares, Stock, laid_out
from grillage.results.stations import read_vectors
from tests.codes.test_wood_armer import by_the_book
from tests.floor.builders import load, rectangle
from tests.reinforcement.slabs.floors import (
    ACI,
    EN,
    assert_sound,
    designed,
    flat,
    one_way,
    plain_design,
    plain_result,
    slab,
    solved,
)
from validation.plans.moves import Move, moved, without_grid

FCD, FYD = 20e3, 500e3 / 1.15


def steel_for(moment, d):
    return FCD * (d - sqrt(d * d - 2 * moment / FCD)) / FYD


def test_a_simple_span_is_as_by_hand():
    design = designed(one_way(q=30.0, analysis={}))
    middle, d = design.slab(2, 1), 0.2 - 0.025 - 0.006
    assert middle.depths[:2] == approx((d, d - 0.012))
    assert middle.bottom_x == approx(steel_for(60.0, d), rel=5e-3)
    assert middle.bottom_y == approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * (d - 0.012))
    assert (middle.top_x, middle.top_y) == (0, 0)
    shear = next(f for f in design.findings if f.check.name == "one-way shear")
    steps = {step.symbol: step.value for step in shear.check.steps}
    assert steps["V"] == approx(30 * (2 - d), rel=0.015)
    at = design.slab(*shear.point)
    strength = max(0.24 * (3000 * at.provided.bottom_x / d) ** (1 / 3), 0.035 * sqrt(8 * 30))
    assert (at.shear_resistance, at.shear_is_checked) == (approx(1000 * strength * d), True)
    assert not design.slab(0.1, 1).shear_is_checked
    assert_sound(design)


def test_the_secondary_bars_are_a_fifth_of_the_main_ones_and_larger_bars_are_taken_to_fit():
    design = designed(one_way(q=28.0, span=6.0, design={"code": EN, "cover": 0.025, "bar": 0.01}))
    middle = design.slab(3, 1)
    assert middle.bottom_y == approx(middle.bottom_x / 5)
    assert middle.depths.bottom_x < middle.depths.top_x == approx(0.17)
    assert middle.bottom_x == approx(steel_for(126.0, middle.depths.bottom_x), rel=0.02)
    assert "bars of 10 mm would be too close" in design.warnings[0]
    assert_sound(design)


def test_bars_are_added_for_shear():
    design = designed(one_way(ACI, q=110.0, span=2.0))
    end, d = design.slab(0.2, 1), 0.169
    rho = (end.shear / d / 1000 / (0.75 * 0.66 * sqrt(30))) ** 3
    assert end.bottom_x == approx(rho * d, rel=1e-3)
    assert not design.failures
    assert_sound(design)


@pytest.mark.parametrize(
    ("code", "q", "span", "cause"), [(EN, 40.0, 7.0, "sagging"), (ACI, 220.0, 2.0, "shear")]
)
def test_a_failure_has_a_remedy_that_works(code, q, span, cause):
    loads = [load("area", "dead", q=q), load("self_weight", "dead")]
    design = designed(one_way(code, span=span, loads=loads))
    (failure,) = design.failures
    assert cause in failure.cause and failure.utilisation > 1.1
    thickness = int(re.search(r"(\d+) mm", failure.remedy)[1]) / 1000
    assert not designed(one_way(code, thickness, span=span, loads=loads)).failures
    assert thickness < 0.2 * 1.4 * failure.utilisation


def test_moments_and_shear_are_the_worst_of_all_the_patterns():
    result, design = plain_result(), plain_design(EN)
    option = result.envelope("ultimate").envelope.options[0]
    for point in np.random.default_rng(0).uniform([0.5, 0.5], [9.5, 7.5], (12, 2)):
        fixed, pieces = option.split(read_vectors(result.solution, result.locator.slab(*point)).T)
        forces = fixed + np.array(list(product((0, 1), repeat=pieces.shape[1]))) @ pieces.T
        worst = np.max([[*by_the_book(*f[:3]), *by_the_book(*-f[:3])] for f in forces], axis=0)
        found = design.slab(*point)
        assert (found.moments >= worst - 1e-6).all()
        assert list(found.moments) == approx(worst, abs=0.03 * design.stations.moments.max())
        assert found.shear == approx(np.hypot(*forces[:, 3:].T).max(), rel=5e-3)


@pytest.mark.parametrize("code", [EN, ACI])
def test_the_schedule_resists_the_moments_everywhere(code):
    design = plain_design(code)
    stations, areas = design.stations, np.zeros((len(design.stations.point), 2, 2))
    for row in design.schedule:
        inside = shapely.dwithin(row.outline, shapely.points(stations.point), 1e-9)
        area = np.pi * row.diameter**2 / 4 / row.spacing
        areas[inside, int(row.face == "top"), int(row.along == "y")] += area
        assert row.spacing <= (0.25 if code == EN else 0.255)
    stress, fy, phi = (FCD, FYD, 1.0) if code == EN else (0.85 * 30e3, 500e3, 0.9)
    depths = np.reshape(design.slab(2, 2).depths, (2, 2))
    assert (phi * areas * fy * (depths - areas * fy / (2 * stress)) >= stations.moments).all()
    assert (areas >= stations.provided * (1 - 1e-9)).all()
    assert areas.mean() < 1.8 * np.maximum(stations.required, areas.min()).mean()
    assert design.provided(stations.point).areas == approx(stations.provided)
    (steel,) = design.quantities
    assert steel.bars == approx(sum(7850 * r.area * r.outline.area for r in design.schedule))
    assert design.cells().utilisation.max() == stations.utilisation.max()
    assert_sound(design)


def bars_of(design, scale=1.0):
    rows = design.schedule
    return sorted(
        (r.face, r.is_outer, r.bar, round(r.spacing * scale, 6), round(r.mass, 2)) for r in rows
    )


def test_other_units_give_the_same_bars():
    foot, kip = 0.3048, 4.4482216152605
    data = flat(live=14.0, units={"length": "ft", "force": "kip"})
    data["design"]["edition"] = "SI"
    data["sections"] = {"column": rectangle("0.4 m", "0.4 m")}
    data["panels"] = [slab([["-0.2 m", "-0.2 m"], ["10.2 m", "8.2 m"]], "240 mm")]
    data["grid"] = {a: {k: v / foot for k, v in data["grid"][a].items()} for a in "xy"}
    data["grid"]["storeys"] = ["3 m"]
    data["loads"][1]["corners"] = ["A/1", "C/3"]
    for own in data["loads"]:
        own["q"] *= foot**2 / kip
    design, metric = designed(data), plain_design(EN)
    assert bars_of(design, foot) == bars_of(metric)
    assert design.slab("B", 2 / foot).top_x * foot == approx(metric.slab("B", 2).top_x)
    here, there = design.punching("A/2"), metric.punching("A/2")
    assert (here.utilisation, here.shear * kip) == approx((there.utilisation, there.shear))
    assert here.stress * kip / foot**2 == approx(there.stress)


def test_turning_the_plan_leaves_the_steel():
    move, plain = Move(118.0, shift=3 + 40j), plain_design(ACI)
    design = designed(moved(without_grid(flat(ACI, live=14.0)), move))
    assert bars_of(design) == bars_of(plain)
    here, there = design.slab(*move.place([2.2, 1.7])), plain.slab(2.2, 1.7)
    assert here.angle == approx(28)
    assert (here.bottom_y, here.bottom_x) == approx((there.bottom_x, there.bottom_y), rel=1e-4)
    found = design.punching(move.place([0, 4]))
    assert found.utilisation == approx(plain.punching("A/2").utilisation, rel=1e-4)


def test_the_steel_over_a_column_settles_as_the_mesh_is_refined():
    tables = {
        "grid": {"x": {"A": 0}, "y": {"1": 0}, "storeys": [3.0]},
        "panels": [slab([[-1.5, -1.5], [1.5, 1.5]], 0.24)],
        "columns": [{"at": ["A/1"], "section": "column"}],
        "loads": [load("area", "dead", q=35.0)],
        "cases": {},
        "combinations": {},
    }
    coarse, fine = (designed(flat(analysis={"refinement": r}, **tables)) for r in (1, 2))
    assert fine.stations.required.max() == approx(coarse.stations.required.max(), rel=0.03)


def test_a_moving_wheel_is_bounded_on_the_safe_side():
    wheel = load("vehicle", "wheel", vehicle="jack", path=[[1, 1], [3, 1]], step=0.5)
    data = one_way(
        loads=[load("area", "dead", q=5.0), wheel],
        vehicles={"jack": {"wheels": [{"at": [0, 0], "P": 60}]}},
        combinations={"ultimate": {"dead": 1.0, "wheel": 1.5}},
    )
    result = solved(data)
    design, worst = designed(data, result), result["ultimate"].slab(2, 1).mx.max
    assert worst * 0.99 <= design.slab(2, 1).moments.bottom_x <= worst * 1.1
    under = next(f.check for f in design.findings if "concentrated" in f.check.name)
    stress = next(step.value for step in under.steps if step.symbol == "vEd")
    assert stress == approx(90e3 / ((400 + 4 * np.pi * 163) * 163), rel=1e-3)
    assert_sound(design)


def test_questions_and_covers_that_cannot_be_answered():
    with pytest.raises(grillage.ModelError, match=r"no slab at \(20, 1\)"):
        plain_design(EN).slab(20, 1)
    with pytest.raises(grillage.ModelError, match="there is no level 2"):
        plain_design(EN).slab(1, 1, level=2)
    with pytest.raises(grillage.ModelError, match="smaller cover or bar"):
        designed(one_way(thickness=0.1, design={"code": EN, "cover": "60 mm"}))


def test_a_sharp_peak_gets_a_second_and_smaller_patch():
    squares = Squares(np.array([[0.0, 0.0], [9.9, 9.9]]), np.eye(2), 100.0, 1000.0)
    required = np.zeros(squares.shape)
    required[40:60, 40:60], required[48:52, 48:52] = 0.5, 1.0
    stock = Stock(metric_bars(8, 12, 16), 25.0, 250.0)
    mat = stock.mat(required.ravel(), 0.2)
    (_, wide, narrow), provided = laid_out(squares, required, stock, mat)
    assert (mat.area, wide.outline.area, narrow.outline.area) == approx((0.201, 4, 0.16), rel=1e-3)
    assert (provided >= required).all()
