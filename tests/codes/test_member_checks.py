"""The checks that the report sets out for a web, each worked here by hand."""

from math import hypot, log, sqrt

import numpy as np
import pytest
from pytest import approx

from grillage.codes.code import INCH, POUND, PSI
from grillage.codes.members import Links, WebForces
from grillage.codes.working import Working
from validation.design.members import rules_of, section

EN, ACI = rules_of("EN 1992-1-1"), rules_of("ACI 318-19", "SI")
INCH_POUND = rules_of("ACI 318-19", "inch-pound")
FYD, FCTD = 500 / 1.15, 0.7 * 0.3 * 30 ** (2 / 3) / 1.5


def one(record):
    return type(record)(*(np.ravel(value)[0] for value in record))


def values(check):
    return {step.symbol: step.value for step in check.steps}


def utilisations(rules, s, links, V, T, d, tension):
    """Of the concrete alone, of the links and of the struts; on arrays and as the report has it."""
    forces = WebForces(*np.array([[V], [1.1 * V], [T], [d], [tension]], dtype=float))
    steel, links = rules.web_steel(s, forces), Links(*links)
    found = steel.unlinked, rules.link_utilisation(s, forces, steel, links), steel.struts
    own = one(s), one(forces), one(steel)
    checks = rules.link_check(*own, None), rules.link_check(*own, links), rules.strut_check(*own)
    assert [check.utilisation for check in checks] == approx(np.ravel(found))
    return np.ravel(found)


@pytest.mark.parametrize("T", [0, 20e6])
def test_a_web_to_the_eurocode(T):
    """Its tube has walls of 100 mm round 200 by 500 mm, and its struts lie at cot θ = 2.5."""
    found = utilisations(EN, section(300, 600, 30, 500), (3, 78.5, 150), 150e3, T, 550, 1650)
    concrete = 0.12 * (1 + sqrt(200 / 550)) * 30 ** (1 / 3) * 300 * 550
    per_leg = 78.5 / 150 * FYD * 2.5
    assert found == approx(
        [
            150e3 / concrete + T / (2e7 * FCTD),
            150e3 / (3 * per_leg * 495) + T / (2e5 * per_leg),
            (165e3 / (300 * 495) + T / 2e7) / (0.528 * 20 / 2),
        ]
    )


def test_a_narrow_web_to_the_eurocode():
    """The concrete's tube is 60 by 290 mm, and that of the steel is 52 by 282 mm."""
    s = section(120, 350, 30, 500, cover=30)
    found = utilisations(EN, s, (2, 50.0, 100), 20e3, 1e6, 180, 30)
    per_leg, wall = 0.5 * FYD * 2.5, 2 * 60 * 290 * 60
    assert found == approx(
        [
            20e3 / (0.035 * 2**1.5 * sqrt(30) * 120 * 180) + 1e6 / (wall * FCTD),
            20e3 / (2 * per_leg * 162) + 1e6 / (2 * 52 * 282 * per_leg),
            (22e3 / (120 * 162) + 1e6 / wall) / 5.28,
        ]
    )


def test_high_strength_concrete_and_heavy_steel_in_a_eurocode_web():
    rules = rules_of("EN 1992-1-1", alpha_ct=0.8, alpha_cc=0.85, nu_1=0.5)
    found = utilisations(rules, section(300, 600, 70, 500), (2, 78.5, 150), 150e3, 9e6, 550, 6000)
    concrete = 0.12 * (1 + sqrt(200 / 550)) * 140 ** (1 / 3) * 300 * 550
    fctd, fcd = 0.8 * 0.7 * 2.12 * log(8.8) / 1.5, 0.85 * 70 / 1.5
    assert found[0] == approx(150e3 / concrete + 9e6 / (2e7 * fctd))
    assert found[2] == approx((165e3 / (300 * 495 * 0.5) + 9e6 / (2e7 * 0.432)) / (fcd / 2))


@pytest.mark.parametrize("T", [0, 360e3])
def test_mccormacs_web_in_pounds_and_inches(T):
    """Example 15.1, with No. 4 stirrups at 7 inches."""
    s = section(16 * INCH, 26 * INCH, 4000 * PSI, 60000 * PSI, cover=1.5 * INCH, link=INCH / 2)
    forces = 60e3 * POUND, T * POUND * INCH, 23.5 * INCH, 3.76 * INCH**2
    found = utilisations(INCH_POUND, s, (2, 0.2 * INCH**2, 7 * INCH), *forces)
    root, leg = sqrt(4000), 0.016732 * (T > 0)
    concrete = 8 * sqrt(2 / 3.35) * 0.01 ** (1 / 3) * root * 376
    stirrups = 2 * (0.2 / 7 - leg) * 60000 * 23.5
    assert found == approx(
        [
            T / 97723 if T else 60e3 / (0.75 * concrete),
            60e3 / (0.75 * (2 * root * 376 + stirrups)),
            hypot(66e3 / 376, T * 70 / (1.7 * 281.25**2)) / 474.34,
        ],
        rel=1e-4,
    )


def test_an_aci_joist_of_strong_concrete_and_strong_stirrups():
    """The root of f'c stops at 8.3 in Vc but not in the struts, and fyt stops at 420 MPa."""
    found = utilisations(
        ACI, section(150, 300, 81, 500, joist=True), (2, 28, 100), 5e4, 0, 240, 288
    )
    web = 150 * 240
    with_stirrups = 1.1 * 0.17 * 8.3 * web
    assert found * 0.75 == approx(
        [
            5e4 / (1.1 * 0.66 * 0.2 * 8.3 * web),
            5e4 / (with_stirrups + 0.56 * 420 * 240),
            5.5e4 / (with_stirrups + 0.66 * 9 * web),
        ]
    )


def test_torsion_can_govern_acis_stirrups():
    s = section(400, 600, 25, 400, cover=45, link=10)
    assert utilisations(ACI, s, (2, 78.5, 100), 1e4, 50e6, 540, 2000)[1] == approx(
        0.65359 / 0.785, rel=1e-4
    )


def test_steps_are_worked_in_the_editions_units_and_kept_in_newtons_and_millimetres():
    working = Working(INCH_POUND.code)
    working.given("stress", fc=3600 * PSI)
    working.given("length", b=10 * INCH)
    working.given("moment", M=9000 * POUND * INCH)
    assert working.let("V", "force", "2 × sqrt(fc) × b^2") == approx(12000 * POUND)
    check = working.check("a check", "1.1", "M / (V × b)")
    expected = {"fc": 3600 * PSI, "b": 254, "M": 9000 * POUND * INCH, "V": 12000 * POUND}
    assert values(check) == approx(expected | {"utilisation": 0.075})


@pytest.mark.parametrize(
    ("rules", "fc", "expected"),
    [
        (EN, 30, {"f_block": 20, "f_yield": FYD, "a": 80, "x_max": 224, "ε_cu": 0.0035}),
        (EN, 70, {"f_block": 42, "η": 0.9, "a": 75, "ε_cu": 0.002656}),
        (ACI, 35, {"f_block": 29.75, "a": 80, "x_max": 500 * 3 / 8.5, "φ": 0.9, "ε_t": 0.012}),
    ],
)
def test_the_stress_block_as_the_report_shows_it(rules, fc, expected):
    working = Working(rules.code)
    working.given("length", x=100, d=500)
    rules.show_block(working, one(section(300, 560, fc, 500)))
    rules.show_strength_factor(working)
    found = values(working.check("bending", "", "1"))
    assert {symbol: found[symbol] for symbol in expected} == approx(expected)


def test_acis_phi_between_compression_and_tension_control():
    s, strains = section(300, 560, 30, 400), np.array([0.001, 0.0035, 0.005, 0.01])
    x = 500 * 0.003 / (0.003 + strains)
    assert ACI.strength_factor(s, x, 500.0) == approx([0.65, 0.775, 0.9, 0.9])
    assert EN.strength_factor(s, x, 500.0) == approx(np.ones(4))


@pytest.mark.parametrize(("stress", "cot"), [(0.5, None), (0.6, 2), (10.56 / (1.5 + 1 / 1.5), 1.5)])
def test_shear_between_web_and_flange(stress, cot):
    """No steel is needed below 0.4 fctd, which is 0.54 MPa. The struts take 5.28 MPa."""
    s = section(300, 541, 30, 500, hf=100)
    shear = stress * 450 * 100 / 0.4
    steel = stress * 100 / (FYD * cot) if cot else 0
    assert EN.flange_steel(s, shear, 0.4) == approx([steel])
    assert EN.flange_share(s, shear) == approx([5.28 * 450 * 100 / shear])
    check = EN.flange_check(one(s), shear, 0.4)
    assert (check.utilisation, values(check).get("Asf_sf", 0)) == approx((stress / 5.28, steel))
