"""The shapes of webs, their minimum steel, and the room that their bars need."""

from math import hypot, log, pi, sqrt

import numpy as np
import pytest

from grillage.codes.aci318.shear import concrete_stress, concrete_stress_with_stirrups
from grillage.codes.code import INCH, PSI
from grillage.codes.members import RibLayout
from validation.design.members import rules_of, section, web_steel

EN, ACI = rules_of("EN 1992-1-1"), rules_of("ACI 318-19", "SI")
INCH_POUND = rules_of("ACI 318-19", "inch-pound")
FCTM = 0.3 * 30 ** (2 / 3)
YES, NO = np.array([True]), np.array([False])
# It is 200 wide for 100 mm, of which the slab is the lower 60, and tapers to 120 over 400 mm.
TAPERED = section(200, 500, 30, 500, b_soffit=120, hf=60, flange_top=40, right=500, left=100)


def near(*expected, rel=1e-6):
    return pytest.approx(np.ravel(expected), rel=rel)


def inches(b, h, fc=4000, fy=60000, **lengths):
    scaled = {key: value * INCH for key, value in lengths.items()}
    return section(b * INCH, h * INCH, fc * PSI, fy * PSI, **scaled)


def test_the_dimensions_of_a_tapered_web():
    s = TAPERED
    assert np.ravel([s.d, s.stem, s.mean_width, s.bw]) == near(459, 400, 160, 120 + 80 * 41 / 400)
    assert section(200, 40, 30, 500).d == near(4)
    flanged = s._replace(sagging_overhang=np.array([300]), hogging_overhang=np.array([100]))
    assert flanged.outline(False).within(70.0)[0] == near(200 * 70 + 300 * 30)
    assert flanged.outline(True).within(430.0)[0] == near(160 * 400 + 300 * 30)
    assert EN.maximum_steel(flanged) == near(0.04 * (200 * 100 + 160 * 400 + 100 * 60))
    assert EN.minimum_links(s) == near(0.08 * sqrt(30) / 500 * 160)


@pytest.mark.parametrize(("top", "under_hogging"), [(0, True), (220, True), (221, False)])
def test_a_flange_below_mid_depth_is_in_tension_under_sagging(top, under_hogging):
    s = section(200, 500, 30, 500, hf=60, flange_top=top)
    assert (s.flange_in_tension(True), s.flange_in_tension(False)) == (
        under_hogging,
        not under_hogging,
    )


def test_the_bars_on_offer():
    for bar in (*EN.bar_sizes, *EN.link_sizes):
        assert bar.area == pytest.approx(pi * float(bar.name.split()[0]) ** 2 / 4)
    bars = INCH_POUND.bar_sizes
    assert [bar.name for bar in bars] == [f"#{number}" for number in range(3, 12)]
    diameters = np.array([*np.arange(3, 9) / 8, 1.128, 1.27, 1.41])
    assert [bar.diameter / INCH for bar in bars] == near(diameters)
    assert [bar.area / INCH**2 for bar in bars] == near((pi * diameters**2 / 4).round(2))
    assert [bar.name for bar in INCH_POUND.link_sizes] == ["#3", "#4", "#5"]
    assert [rules.step for rules in (EN, ACI, INCH_POUND)] == [25, 25, 25.4]


def test_the_eurocodes_effective_flanges():
    s = section(300, 600, 30, 500, hf=100, right=5000, left=1000, length=8000)
    for held, l0 in enumerate((8000, 6800, 5600)):
        found = EN.overhangs(s._replace(held_ends=np.array([held])), False)
        assert np.ravel(found) == near(0.2 * l0, 200 + 0.1 * l0)
    assert np.ravel(EN.overhangs(s._replace(cantilever=YES), True)) == near(1600, 1000)


def test_acis_effective_flanges_under_a_thin_slab():
    s = section(300, 600, 30, 420, hf=50, right=2000, left=2000)
    assert np.ravel(ACI.overhangs(s, False)) == near(400, 400)
    assert np.ravel(ACI.overhangs(s._replace(left=0 * s.left), False)) == near(300, 0)
    assert np.ravel(ACI.overhangs(s._replace(left=np.array([300])), False)) == near(400, 300)


def test_minimum_steel_at_both_ends_of_the_range_of_strengths():
    assert EN.minimum_steel(section(225, 450, 20, 500), False, 405.0) == near(118.4625)
    assert EN.minimum_steel(section(100, 450, 70, 500), False, 400.0) == near(
        20.8 * 2.12 * log(8.8)
    )
    assert ACI.minimum_steel(section(100, 450, 49, 690), False, 400.0) == near(1.75 / 550 * 4e4)
    found = INCH_POUND.minimum_steel(inches(10, 22, 6400, 100000), False, 20 * INCH)
    assert found / INCH**2 == near(240 / 80000 * 200)
    narrow = section(150, 350, 25, 420, hf=60, hogging_overhang=100)
    assert ACI.minimum_steel(narrow, True, 300.0) == near(1.4 / 420 * 250 * 300)
    assert ACI.minimum_links(section(100, 450, 64, 500)) == near(0.062 * 8 * 100 / 420)
    assert INCH_POUND.minimum_links(inches(10, 22, 6400)) / INCH == near(60 * 10 / 60000)
    assert INCH_POUND.block(inches(10, 22, 6000)).ratio == near(0.75)


def test_acis_concrete_in_shear_has_its_bounds():
    assert concrete_stress(ACI.code, 25, 200, 0.5) == pytest.approx(0.42 * 5)
    assert concrete_stress(INCH_POUND.code, 3600 * PSI, 200, 0.5) == pytest.approx(300 * PSI)
    found = concrete_stress_with_stirrups(ACI.code, 16, np.array([-9, 1.2, 9]))
    assert found == near(0, 0.68 + 0.2, 0.68 + 0.8)
    light = rules_of("ACI 318-19", "SI", **{"lambda": 0.8})
    assert concrete_stress_with_stirrups(light.code, 25) == pytest.approx(0.17 * 0.8 * 5)


@pytest.mark.parametrize(
    ("b", "h", "hf", "is_exempt"),
    [
        (300, 250, 0, True),
        (300, 255, 0, False),
        (900, 450, 80, True),
        (890, 450, 80, False),
        (1400, 600, 80, True),
        (1400, 610, 80, False),
    ],
)
def test_acis_shallow_beams_are_exempt_from_minimum_stirrups(b, h, hf, is_exempt):
    web = web_steel(ACI, section(b, h, 25, 420, hf=hf), 200, 0.4 * b * 200, tension=2 * b)
    assert web.needed != is_exempt


def test_acis_stirrups_in_pounds_and_inches():
    s, d = inches(12, 64, 3600), 60 * INCH
    force = 0.75 * 60 * PSI * 12 * INCH * d

    def web(level):
        return web_steel(INCH_POUND, s, d, level * force, tension=30 * INCH**2)

    assert not web(0.99).needed and web(1.01).needed
    spacings = [(web(level).along, web(level).across) for level in (5.99, 6.01)]
    assert np.ravel(spacings) / INCH == near(24, 24, 12, 12)


def test_acis_cracking_torque_of_a_tapered_web_with_flanges():
    area = 200 * 100 + 160 * 400 + (240 + 100) * 60
    perimeter = 320 + 2 * (100 + hypot(400, 40)) + 2 * 340
    assert area**2 / perimeter > 84000**2 / (perimeter - 680)
    assert ACI.cracking_torque(TAPERED) == near(0.75 * 0.33 * sqrt(30) * area**2 / perimeter)
    upstand = section(300, 600, 25, 420, hf=200, flange_top=400, right=900)
    assert ACI.cracking_torque(upstand) == near(0.75 * 0.33 * 5 * 260000**2 / 2600)


def test_acis_torsion_bars_where_the_stirrups_are_weaker():
    s = section(400, 600, 25, 420, fyt=280, cover=45, link=10)
    leg = 50e6 / (0.75 * 1.7 * 150000 * 280)
    web = web_steel(ACI, s, 540, T=50e6)
    assert np.ravel([web.leg, web.bars]) == near(leg, leg * 1600 * 280 / 420)
    web = web_steel(ACI, s, 540, T=20e6)
    assert web.bars == near(0.42 * 5 * 240000 / 420 - 0.4 * leg * 1600 * 280 / 420)
    web = web_steel(INCH_POUND, inches(16, 26, 3600, cover=1.5, link=0.5), 590, T=11e6)
    assert web.bars / INCH**2 == near((5 * 60 * 416 - 25 * 16 * 70) / 60000)


def test_the_eurocodes_torsion_steel_and_its_threshold():
    """The tube's walls are twice the distance to the bars, 82 mm, and not A / u."""
    s, area = section(200, 400, 30, 500, fyt=400), 118 * 318
    web = web_steel(EN, s, 359, T=9e6)
    assert web.cot == near(2.5)
    assert web.leg == near(9e6 / (2 * area * 400 / 1.15 * 2.5))
    assert web.bars == near(9e6 * 872 * 2.5 / (2 * area * 500 / 1.15))
    cracking = 2 * area * 82 * 0.7 * FCTM / 1.5
    assert EN.neglected_torque(s) == near(cracking / 100)
    assert EN.neglected_torque(s._replace(compatible=YES)) == near(cracking)
    narrow = [EN.doubtful_torsion(section(b, 400, 30, 500))[0] for b in (163, 164)]
    assert narrow == [True, False]


def test_the_eurocodes_strut_is_no_steeper_than_45_degrees_unless_it_has_to_be():
    s = section(300, 600, 30, 500)
    crushing = 5.28 * 300 * 495
    web = web_steel(rules_of("EN 1992-1-1", cot_theta_min=0.5), s, 550, 1.2 * crushing)
    assert np.ravel([web.cot, web.struts]) == near(1, 1.2)
    assert web_steel(EN, s, 550, 0.8 * crushing).cot == near(2)


def test_the_eurocodes_shift_and_spacings():
    s = section(300, 1041, 30, 500)
    assert EN.shift(s) == near(1125)
    assert rules_of("EN 1992-1-1", cot_theta_max=2.0).shift(s) == near(1000)
    spacings = [(web.along, web.across) for web in (web_steel(EN, s, d) for d in (400, 1000))]
    assert np.ravel(spacings) == near(300, 300, 750, 600)
    assert EN.torsion_spacing(section(300, 600, 30, 500), 12.0) == near(1800 / 8)
    assert EN.torsion_spacing(s, 12.0) == near(300)
    assert (EN.tie_spacing(s, 20.0), EN.bar_spacing(s, NO)) == (300, 350)
    assert EN.clear_gap(np.array([16, 32])) == near(25, 32)
    wide = rules_of("EN 1992-1-1", k1_spacing=1.5, k2_spacing=0.0)
    assert wide.clear_gap(np.array([10, 32])) == near(20, 48)
    assert (EN.end_fixity, ACI.end_fixity) == (0.15, 0)


def test_the_eurocodes_side_bars():
    deep, usual = section(300, 1000, 30, 500), section(300, 999, 30, 500)
    assert np.ravel(EN.side_bars(deep, NO)) == near(300, 0.4 * 0.5 * FCTM * 3e5 / 500)
    assert np.ravel(EN.side_bars(usual, YES)) == near(350, 0)
    assert EN.side_bars(usual, NO)[0] == np.inf


@pytest.mark.parametrize(
    ("h", "fck", "bond"), [(250, 30, FCTM), (251, 30, 0.7 * FCTM), (250, 80, 2.12 * log(7.8))]
)
def test_the_eurocodes_anchorage_of_top_bars(h, fck, bond):
    length = 20 / 4 * 500 / 1.15 / (2.25 * 0.7 * bond / 1.5)
    assert EN.cut_off(section(300, h, fck, 500), 900.0, 20.0) == near(900 + length)


def test_acis_spacings():
    s = section(300, 600, 25, 420, cover=40, link=10)
    assert ACI.clear_gap(np.array([20, 32])) == near(80 / 3, 32)
    assert INCH_POUND.clear_gap(10.0) == near(INCH)
    assert ACI.torsion_spacing(s, np.array([16, 6.3])) == near(1440 / 8, 150)
    assert ACI.torsion_spacing(section(900, 900, 25, 420), 16.0) == near(300)
    assert ACI.tie_spacing(s, np.array([12, 25])) == near(192, 300)
    assert ACI.tie_spacing(section(600, 500, 25, 420), 32.0) == near(48 * 8)
    assert ACI.tie_spacing(section(600, 250, 25, 420), 32.0) == near(250)
    mild = section(300, 600, 25, 280, cover=20, link=10)
    assert ACI.bar_spacing(mild, np.array([False, True])) == near(450, 300)
    assert ACI.bar_spacing(s, NO) == near(380 - 125)
    assert ACI.bar_spacing(section(600, 600, 25, 420, cover=140), NO) == near(50)
    assert np.ravel(ACI.side_bars(s, YES)) == near(300, 0)
    assert [ACI.side_bars(s._replace(h=np.array([h])), NO)[0] for h in (900, 901)] == [np.inf, 255]


@pytest.mark.parametrize(
    ("h", "fy", "bar", "needed", "expected"),
    [
        (300, 420, 16, 0, 420 / (2.1 * 5) * 16),
        (300, 420, 20, 0, 420 / (1.7 * 5) * 20),
        (400, 550, 16, 0, 550 * 1.3 * 1.15 / (2.1 * 5) * 16),
        (300, 690, 16, 0, 690 * 1.3 / (2.1 * 5) * 16),
        (100, 280, 6, 0, 300),
        (300, 420, 25, 2000, 2000 + 12 * 25),
        (200, 420, 10, 2000, 2000 + 4000 / 16),
    ],
)
def test_acis_top_bars_are_developed_and_run_on(h, fy, bar, needed, expected):
    assert ACI.cut_off(section(300, h, 25, fy, clear_span=4000), needed, bar) == near(expected)


def test_hangers_and_deep_beams():
    s = section(300, 600, 30, 500)
    assert np.ravel([EN.hanger_stress(s), ACI.hanger_stress(s)]) == near(500 / 1.15, 0.75 * 420)
    spans = s._replace(length=np.array([1799, 1800]), clear_span=np.array([2400, 2401]))
    assert EN.is_deep(spans).tolist() == ACI.is_deep(spans).tolist() == [True, False]


@pytest.mark.parametrize(
    ("rules", "spacing", "filled", "values", "bounds"),
    [
        (ACI, 1000, False, [120, 400, 880, 60], [100, 420, 750, 800 / 12]),
        (INCH_POUND, 500, False, [120, 400, 380, 60], [101.6, 420, 762, 50.8]),
        (EN, 1000, True, [1000, 60, 400, 3000], [1500, 80, 640, 5000]),
        (EN, 500, True, [500, 60, 400, 3000], [1500, 40, 640, 5000]),
        (EN, 500, False, [500, 60, 400, 3000], [1500, 50, 640, 5000]),
    ],
)
def test_the_limits_on_a_tapered_rib(rules, spacing, filled, values, bounds):
    limits = rules.rib_limits(TAPERED, RibLayout(*map(np.atleast_1d, (spacing, 3000, filled))))
    assert np.hstack([own.value for own in limits]) == near(values)
    assert np.hstack([own.bound for own in limits]) == near(bounds)
