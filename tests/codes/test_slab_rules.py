"""Slabs in bending and one-way shear, their perimeters, and the steel that punching needs."""

from math import hypot, pi, sqrt

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.codes.checks import Check, Step
from grillage.codes.code import INCH, PSI
from grillage.codes.en1992.punching import link_stress, moment_share
from grillage.codes.members import metric_bars
from grillage.codes.perimeters import Perimeter, Surroundings, rectangular
from grillage.codes.slabs import Junction, Transfer, legs_for
from tests.codes.test_punching import ACI, C1, C2, CORNER, EDGE, EN, D, junction
from tests.reinforcement.slabs.floors import follow
from validation.design.slabs import FAR, code_of, punched

INCH_POUND = code_of("ACI 318-19", "inch-pound")
U1, BO = 2 * (C1 + C2) + 4 * pi * D, 2 * (C1 + C2) + 4 * D
# With 1 % of steel in C30/37.
VRD_C, ROOT = 0.12 * 2 * 30 ** (1 / 3), sqrt(30)
X, Y = np.eye(2)


def followed(part, *inputs, inch_pound=False):
    steps = (*inputs, *part.steps, Step("utilisation", 1.0, "number"))
    follow(Check("", "", steps, 1.0), inch_pound)
    return {step.symbol: step.value for step in steps}


def bands(code, own, *forces):
    """The search is over the sets of forces that are given."""
    rules, forces = code.rules("slabs"), np.array(forces, dtype=float)
    return rules.bands(own, rules.perimeter(own), lambda by: Transfer(forces[by(forces).argmax()]))


@pytest.mark.parametrize(
    ("code", "fc", "expected"),
    [
        (EN, 30, [20, 500 / 1.15, 1, 0.8 * 0.448]),
        (EN, 70, [42, 500 / 1.15, 1, 0.75 * 0.46 / 1.25 / (0.6 + 1.4 / 2.656)]),
        (ACI, 35, [29.75, 500, 0.9, 0.8 * 3 / 8.5]),
    ],
)
def test_the_stress_block_of_a_slab(code, fc, expected):
    found = followed(code.rules("slabs").block_steps(fc, 500))
    assert [found[symbol] for symbol in ("f", "fs", "phi", "a_d")] == approx(expected)


@pytest.mark.parametrize(
    ("code", "d", "rho", "expected"),
    [
        (EN, 150, 0.01, VRD_C),
        (EN, 800, 0.03, 0.12 * 1.5 * 60 ** (1 / 3)),
        (EN, 800, 0.001, 0.035 * 1.5**1.5 * ROOT),
        (ACI, 750, 0.008, 0.75 * 0.66 * sqrt(0.5) * 0.2 * ROOT),
        (INCH_POUND, 30 * INCH, 0.008, 0.75 * 8 * sqrt(0.5) * 0.2 * sqrt(30 / PSI) * PSI),
    ],
)
def test_one_way_shear_in_a_slab(code, d, rho, expected):
    rules, inputs = code.rules("slabs"), (Step("d", d, "length"), Step("rho", rho, "number"))
    part = rules.shear_steps(30, d, rho)
    followed(part, *inputs, inch_pound=code.inch_pound)
    assert (rules.shear_stress(30, d, rho), part.steps[-1].value) == approx([expected] * 2)


def test_the_minimum_steel_and_the_bars_of_a_slab():
    en, aci, imperial = (code.rules("slabs") for code in (EN, ACI, INCH_POUND))
    assert en.minimum(30, 500, 200, 160) == approx(0.26 * 0.3 * 30 ** (2 / 3) / 500 * 160)
    assert aci.minimum(30, 420, 200, 160) == approx(0.36)
    assert (en.secondary, aci.secondary) == (0.2, 0)
    assert [own.module for own in (en, aci, imperial)] == [25, 25, 25.4]
    thinnest = [
        next(b.name for b in r.bars if b.diameter >= r.least_bar) for r in (en, aci, imperial)
    ]
    assert thinnest == ["8 mm", "10 mm", "#3"]
    assert aci.greatest_spacing(550, 300, 10, False) == approx(300 * 420 / 550)
    assert aci.greatest_spacing(550, 300, 40, False) == approx(380 * 420 / 550 - 100)
    assert aci.greatest_spacing(210, 300, 10, False) == 450


def test_the_properties_of_an_open_perimeter():
    """A channel, 400 along x and 600 along y, that is open towards -x."""
    corners = np.array([(0, -300), (400, -300), (400, 300), (0, 300)], dtype=float)
    own = Perimeter(np.stack([corners[:-1], corners[1:]], axis=1), in_members=250.0)
    x = (800 * 200 + 600 * 400) / 1400
    assert (own.length, own.clear, *own.centroid) == approx((1400, 1150, x, 0))
    assert (own.size(X), own.size(Y)) == (400, 600)
    assert own.modulus(X) == approx(x**2 + (400 - x) ** 2 + 600 * (400 - x))
    assert own.modulus(Y) == approx(800 * 300 + 300**2)
    along_x = 2 * (x**3 + (400 - x) ** 3) / 3 + 600 * (400 - x) ** 2
    thin = 100 * np.diag([along_x, 800 * 300**2 + 600**3 / 12])
    assert own.inertia(100, with_depth=False) == approx(thin, abs=1)
    assert own.inertia(100) == approx(thin + np.diag([800, 600]) * 100**3 / 12, abs=1)
    assert own.length_within(X[None], np.array([150])) == approx(300)
    assert own.length_within(np.eye(2), np.array([500, 100])) == approx(400 + 400)


@pytest.mark.parametrize("angle", [0, 30, 135, 250])
def test_the_free_edges_are_found_at_any_angle(angle):
    turn = np.radians(angle)
    axes = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    column, edge, corner = (
        shapely.transform(own, lambda at: at @ axes) for own in (rectangular(C1, C2), EDGE, CORNER)
    )
    at_edge = Surroundings(column, edge).perimeter(100, "mitre", 0.0)
    assert (at_edge.length, *at_edge.edges[0]) == approx((1900, *-axes[0]), abs=1e-3)
    at_corner = Surroundings(column, corner).perimeter(100, "mitre", 0.0)
    assert at_corner.length == approx(1100, abs=1e-3)
    assert at_corner.edges == approx(-axes, abs=1e-6)


def test_a_perimeter_follows_the_edge_of_a_solid_head():
    def perimeter(side):
        ribbed = rectangular(FAR, FAR) - rectangular(side, 2000)
        return junction(ribbed=ribbed).surroundings.perimeter(400, "mitre", 0.0)

    assert (perimeter(1400).length, perimeter(1400).is_confined) == (approx(5000), False)
    assert (perimeter(1390).length, perimeter(1390).is_confined) == (approx(4980), True)


def test_an_opening_that_points_at_the_column_is_widened_at_any_angle():
    opening = shapely.affinity.rotate(shapely.box(1000, -100, 1450, 100), 40, (0, 0))
    around = Surroundings(shapely.Point(0, 0).buffer(200, 64), openings=(opening,))
    perimeter = around.perimeter(400, "round", 2000.0, widened=True)
    lost = perimeter.intact.length - perimeter.length
    assert lost == approx(2 * 600 * np.arctan(150 / 1000), rel=1e-3)


def test_a_round_opening_is_not_widened():
    opening = shapely.Point(1000, 0).buffer(200, 64)
    perimeter = EN.rules("slabs").perimeter(junction(openings=(opening,)))
    lost = perimeter.intact.length - perimeter.length
    assert lost == approx(2 * 700 * np.tan(np.arcsin(0.2)), rel=1e-3)


def test_a_column_with_openings_all_round_keeps_a_millimetre():
    ring = rectangular(1600, 1600) - rectangular(900, 900)
    assert junction(openings=(ring,)).surroundings.perimeter(100, "mitre", 900.0).length == approx(
        1
    )


def test_a_beam_takes_its_width_from_the_perimeter_and_its_share_of_the_moment():
    V, beam = 400e3, shapely.box(-FAR, -125, FAR, 125)
    _, found, steps = punched(EN, junction(members=beam), (V, 150 * V, 0), 0.01)
    share, W1 = 1 - 500 / U1, C1**2 / 2 + C1 * C2 + 4 * C2 * D + 16 * D**2 + 2 * pi * D * C1
    beta = 1 + 0.7 * 150 * U1 / W1 * share
    assert (steps["beta"], steps["u0"]) == approx((beta, 1800 * share), rel=1e-4)
    assert found.stress == approx(beta * V / ((U1 - 500) * D), rel=1e-4)
    follow(found.checks[0][0])
    assert punched(ACI, junction(members=beam), (V, 0, 0))[1].stress == approx(V / (BO - 500) / D)


def test_table_6_1_and_the_stress_in_punching_links():
    found = [moment_share(ratio) for ratio in (0.2, 0.75, 1.5, 2.5, 5)]
    assert found == approx([0.45, 0.525, 0.65, 0.75, 0.8])
    assert [link_stress(EN, 500, d) for d in (164, 800)] == approx([291, 500 / 1.15])


@pytest.mark.parametrize("sign", [1, -1])
def test_beta_at_an_edge_when_the_load_leans_outwards(sign):
    """(6.39) about both axes through the perimeter's centroid, whichever way the column pushes."""
    u1, V, r = 2 * C1 + C2 + 2 * pi * D, 200e3, 2 * D
    turns = (np.arange(4000) + 0.5) * pi / 8000
    x = np.r_[np.linspace(-C1 / 2, C1 / 2, 4000), C1 / 2 + r * np.cos(turns), C1 / 2 + r]
    lengths = np.r_[np.full(4000, 2 * C1 / 4000), np.full(4000, pi * r / 4000), C2]
    centroid = lengths @ x / u1
    W1 = lengths @ np.abs(x - centroid)
    W2 = C2**2 / 4 + C1 * C2 + 4 * C1 * D + 8 * D**2 + pi * D * C2
    steps = punched(EN, junction(EDGE), sign * V * np.array([1, -100, 80]))[2]
    beta = 1 + 0.7 * (100 + centroid) * u1 / W1 + 0.45 * 80 * u1 / W2
    assert steps["beta"] == approx(beta, rel=1e-3)


def test_a_large_and_a_small_column_at_an_edge_and_a_corner():
    def steps(side, slab):
        around = Surroundings(rectangular(side, side), shapely.box(-side / 2, slab, FAR, FAR))
        return punched(EN, Junction(around, 240, D, 30, 500, 500), (1e5, 5e7, 0))[2]

    u1 = 2400 + 2 * pi * D
    assert steps(800, -FAR)["beta"] == approx(u1 / (u1 - 2 * (800 - 1.5 * D)), rel=1e-4)
    assert (steps(250, -FAR)["u0"], steps(250, -125)["u0"]) == approx((750, 500))


def test_the_check_at_the_face_is_left_out_round_a_drop_panel():
    _, found, _ = punched(EN, junction(), (5e5, 0, 0), 0.01)
    assert [check.utilisation for check, _ in found.checks] == approx(
        [5e5 / (U1 * D * VRD_C), 5e5 / (1800 * D * 0.4 * 0.528 * 20)], rel=1e-4
    )
    assert found.utilisation == found.checks[0][0].utilisation
    drop = Junction(junction().surroundings, 240, D, 30, 500, 500, is_outer=True)
    assert len(punched(EN, drop, (5e5, 0, 0), 0.01)[1].checks) == 1
    assert bands(ACI, drop, (5e6, 0, 0))[0][:3] == (0, 360, 1000)


@pytest.mark.parametrize(
    ("stress", "links", "rho"),
    [
        (0.54, (), 0),
        (VRD_C, (), 0.01),
        (1.5 * VRD_C, (8,), 0.01),
        (1.5 * VRD_C, (), 0.02),
    ],
)
def test_the_top_steel_that_the_eurocode_needs_for_punching(stress, links, rho):
    V = stress * U1 * D
    for band in bands(EN, junction(links=links), (V / 2, 0, 0), (V, 0, 0)):
        assert band[:3] == approx((rho * D, 3 * D, 3 * D), rel=1e-3)


def test_the_least_links_to_the_eurocode():
    _, found, steps = punched(EN, junction(h=200, links=(8,)), (1.01 * VRD_C * U1 * D, 0, 0), 0.01)
    links, last_row = found.links, 1800 + 2 * pi * 250
    assert (links.first, links.spacing, links.rows, links.legs) == (100, 150, 2, 12)
    assert links.required == approx(0.08 * ROOT / 500 * 150 * last_row / 1.5, rel=1e-4)
    carried = 1.5 * 12 * 16 * pi * 300 / (150 * U1)
    assert found.resistance == approx(0.75 * VRD_C + carried, rel=1e-4)
    assert steps["u_out"] == approx(1.01 * U1, rel=1e-4)
    assert found.checks[1][0].utilisation == approx(1.01 * U1 / (1800 + 2 * pi * 550), rel=1e-4)
    for check, _ in found.checks:
        follow(check)


@pytest.mark.parametrize(("level", "rows", "legs"), [(1.45, 4, 15), (1.9, 6, 18)])
def test_the_legs_of_links_are_close_enough_inside_and_outside_the_perimeter(level, rows, legs):
    """They are 1.5 d apart on the control perimeter, and 2 d apart in the last row."""
    code = code_of("EN 1992-1-1", punching_k_max=2.0)
    links = punched(code, junction(links=(16,)), (level * VRD_C * U1 * D, 0, 0), 0.01)[1].links
    assert (links.rows, links.legs) == (rows, legs)


def test_links_that_reach_the_ribs_or_fill_a_strip_have_no_check_outside_them():
    head = junction(links=(10,), ribbed=rectangular(FAR, FAR) - rectangular(1500, 1200))
    found = punched(EN, head, (1.45 * VRD_C * U1 * D, 0, 0), 0.01)[1]
    assert found.links.rows == 3
    assert [check.name for check, _ in found.checks] == ["punching", "punching at the face"]
    found = punched(ACI, head, (0.75 * 0.49 * ROOT * BO * D, 0, 0))[1]
    assert (found.links.rows, len(found.checks)) == (4, 1)
    strip = junction(shapely.box(-FAR, -500, FAR, 500), links=(10,))
    for code in (EN, ACI):
        perimeter = code.rules("slabs").perimeter(strip)
        V = (1.4 * VRD_C if code is EN else 0.3 * ROOT) * perimeter.length * D
        found = punched(code, strip, (V, 0, 0), 0.01)[1]
        assert found.links.rows <= 5
        assert not any("outside" in check.name for check, _ in found.checks)


def test_larger_links_are_taken_when_the_legs_would_be_crowded():
    sizes = metric_bars(8, 12)
    assert legs_for(20 * sizes[0].area, 4, 1000, sizes) == (sizes[0], 20)
    assert legs_for(21 * sizes[0].area, 4, 1000, sizes) == (sizes[1], 10)
    assert legs_for(10, 6.5, 100, sizes) == (sizes[0], 7)


def test_acis_concrete_round_a_long_column_and_at_an_edge_and_a_corner():
    def stress(c1, c2, low):
        around = Surroundings(rectangular(c1, c2), shapely.box(*low, FAR, FAR))
        return punched(ACI, Junction(around, 240, D, 30, 500, 500), (1, 0, 0))[1].concrete

    assert stress(400, 400, (-FAR, -FAR)) == approx(0.75 * 0.33 * ROOT)
    assert stress(200, 800, (-FAR, -FAR)) == approx(0.75 * 0.17 * 1.5 * ROOT)
    assert stress(1200, 1200, (-600, -FAR)) == approx(0.75 * 0.083 * (2 + 6000 / 4000) * ROOT)
    assert stress(1200, 1200, (-600, -600)) == approx(0.75 * 0.083 * (2 + 4000 / 2600) * ROOT)


@pytest.mark.parametrize(
    ("level", "bar", "kind", "legs", "resisted"),
    [
        (0.34, 10, "stirrups", 8, 0.17 * ROOT + 8 * 25 * pi * 420 / (BO * 100)),
        (0.49, 12, "stirrups", 10, 0.5 * ROOT),
        (0.34, 16, "studs", 7, 0.66 * ROOT),
        (0.8, 10, "studs", 18, 0.66 * ROOT),
    ],
)
def test_the_legs_and_the_resistance_to_aci(level, bar, kind, legs, resisted):
    """Stirrups need a depth of 16 diameters. Legs are at most 2 d apart."""
    found = punched(ACI, junction(links=(bar,)), (0.75 * level * ROOT * BO * D, 0, 0))[1]
    assert (found.links.kind, found.links.legs, found.links.first) == (kind, legs, D / 2)
    assert found.resistance == approx(0.75 * resisted)
    outside = 1800 + 4 * hypot(*[found.links.last + D / 2] * 2)
    assert found.checks[1][0].utilisation == approx(level * BO / (0.17 * outside))


def test_acis_bands_take_the_worst_moment_each_way_and_stop_at_an_opening():
    own = junction(openings=(shapely.box(-400, 410, 400, 900),))
    along_x, along_y = bands(ACI, own, (1e5, -9e7, 1e7), (2e5, 1e7, 6e7))
    widths = [{s.symbol: s.value for s in band.moment.steps} for band in (along_x, along_y)]
    assert [own["Msc"] for own in widths] == approx([9e7, 6e7])
    assert [own["b_slab"] for own in widths] == approx([920, 1320])
    assert (along_x.aside, along_x.along) == (360, 1000)
