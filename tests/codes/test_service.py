"""Sections under service load: inertias, creep, shrinkage, curvature, cracks and slenderness."""

from math import sqrt

import numpy as np
import pytest
from msgspec.structs import replace
from pytest import approx

from grillage.codes.aci318.service import time_factor
from grillage.codes.actions import sorted_actions
from grillage.codes.code import INCH, POUND, PSI
from grillage.codes.elastic import Reinforced, cracked_torsional_rigidity
from grillage.codes.en1992 import creep
from grillage.codes.en1992.cracks import crack_width
from grillage.codes.en1992.service import basic_span_to_depth
from grillage.codes.flexure import Outline, rectangle, tee
from grillage.codes.service import ServiceSections, Slender, TensionBars, distribution
from validation.design.slabs import code_of

EN, ACI = (code_of(name).rules("service") for name in ("EN 1992-1-1", "ACI 318-19"))
INCH_POUND = code_of("ACI 318-19", "inch-pound").rules("service")
KIP_FT = 12000 * POUND * INCH

# A rib in C25/30, whose long-term inertias concreteproperties 0.7.0 confirms.
ECM, FCTM = 22000 * 3.3**0.3, 0.3 * 25 ** (2 / 3)
RIB = ServiceSections(Reinforced(tee(600, 60, 150, 350), 402.0, 305.0), 25, 500, ECM, FCTM, 200, 0)
# StructurePoint's simply supported beam, of 12 by 20 inches.
BEAM = ServiceSections(
    Reinforced(rectangle(12 * INCH, 20 * INCH), 3 * INCH**2, 17.56 * INCH),
    *(value * PSI for value in (4350, 60000, 3998.5e3, 7.5 * sqrt(4350))),
    h0=200,
    compression_ratio=0.0,
)


def of_parts(*parts):
    """The centroid and the inertia of parts, each given by its area, depth and own inertia."""
    area, depth, own = np.transpose(parts)
    centroid = area @ depth / area.sum()
    return centroid, own.sum() + area @ (depth - centroid) ** 2


def uncracked_rib(n):
    flange, web = (450 * 60, 30, 450 * 60**3 / 12), (150 * 350, 175, 150 * 350**3 / 12)
    return of_parts(flange, web, ((n - 1) * 402, 305, 0))


def test_a_doubly_reinforced_rectangle_before_and_after_cracking():
    section, n = Reinforced(rectangle(300, 500), 1500.0, 450.0, 600.0, 50.0), 8
    x, inertia = of_parts((150000, 250, 300 * 500**3 / 12), (7 * 1500, 450, 0), (7 * 600, 50, 0))
    assert section.uncracked(n) == approx((x, inertia, 1500 * (450 - x) + 600 * (50 - x)))
    assert section.gross()[:2] == approx((250, 300 * 500**3 / 12))
    x = max(np.roots([150, 8 * 1500 + 7 * 600, -8 * 1500 * 450 - 7 * 600 * 50]))
    inertia = 100 * x**3 + 8 * 1500 * (450 - x) ** 2 + 7 * 600 * (x - 50) ** 2
    assert section.cracked(n)[:2] == approx((x, inertia), rel=1e-9)
    assert section.steel_stress(1e8, n) == approx(8e8 * (450 - x) / inertia)


def test_a_tapered_web_has_the_inertia_of_a_trapezoid():
    section = Reinforced(Outline(*np.array([[300.0], [200.0], [100.0]])), 400.0, 260.0)
    inertia = 300**3 * (200**2 + 4 * 200 * 100 + 100**2) / (36 * 300)
    assert section.gross()[:2] == approx((100 * 400 / 300, inertia))
    # The width is 200 - y / 3 at a depth y.
    (x,) = (r for r in np.roots([-1 / 18, 100, 4000, -4000 * 260]) if 0 < r < 260)
    assert section.cracked(10)[:2] == approx(
        (x, 200 * x**3 / 3 - x**4 / 36 + 4000 * (260 - x) ** 2)
    )


def test_lamperts_rigidity_after_cracking():
    found = cracked_torsional_rigidity(2e5, 208 * 408, 1232, 256 * np.pi, 16 * np.pi / 150)
    assert found == approx(1035.6e9, rel=1e-4)


def test_zeta_and_its_mean_over_a_length():
    assert distribution(np.array([9.0, 20.0]), 10.0, 0.5) == approx([0, 0.875])
    for moment, spread in ((20.0, 8.0), (11.0, 6.0), (8.0, 6.0)):
        moments = moment + spread * (np.arange(6000) - 2999.5) / 6000
        mean = np.where(moments > 10, 1 - 0.5 * (10 / moments) ** 2, 0).mean()
        assert distribution(moment, 10.0, 0.5, spread) == approx(mean, rel=1e-5)


@pytest.mark.parametrize(
    ("fck", "h0", "humidity", "cement", "age", "days", "phi", "drying"),
    [
        (25, 80, 50, "N", 28, 32, 1.4444, 270.30),
        (30, 150, 40, "S", 7, 100, 2.3161, 220.66),
        (50, 250, 70, "R", 3, 365, 1.2445, 224.65),
        (60, 400, 95, "N", 14, 1000, 0.83215, 30.121),
        (20, 900, 85, "S", 1, 10000, 3.6243, 122.75),
    ],
)
def test_creep_and_drying_are_those_of_structuralcodes(
    fck, h0, humidity, cement, age, days, phi, drying
):
    """The values are from its version 0.7.2."""
    assert creep.creep_coefficient(fck, h0, humidity, cement, age, days) == approx(phi, rel=1e-4)
    assert creep.drying_shrinkage(fck, h0, humidity, cement, days) == approx(drying / 1e6, rel=1e-4)


def test_creep_and_shrinkage_of_the_jrc_bridge():
    h0 = 2 * 3900 / 11.6
    found = [creep.creep_coefficient(35, h0, 80, "N", age, 1e9) for age in (1, 22, 50, 88)]
    assert found == approx([2.6769, 1.5057, 1.2877, 1.1554], rel=1e-4)
    assert creep.autogenous_shrinkage(35, 77) == approx(51.693e-6, rel=1e-4)


def test_the_long_term_curvatures_of_a_rib_to_the_eurocode():
    law = EN.law(RIB, replace(EN.defaults, creep=2.5, shrinkage=4e-4), "final")
    assert EN.tensile_strength(25) == approx(FCTM)
    assert EN.cracking_moment(RIB) == approx(11.524e6, rel=1e-4)
    zeta = distribution(22.5e6, 11.524e6, law.beta)
    assert (zeta, law.creep) == approx((0.86884, 2.5), rel=1e-4)
    # The analysis leaves the bars out of the uncracked section, and so does the law at first.
    at_first = (1 / uncracked_rib(1)[1] - 1 / uncracked_rib(2e5 / ECM)[1]) / ECM
    assert law.uncracked == approx(3.5 / (ECM * 1166.6e6) + at_first, rel=1e-4, abs=0)
    shrinkage = zeta * law.cracked_shrinkage + (1 - zeta) * law.uncracked_shrinkage
    assert shrinkage == approx(1.3078e-6, rel=1e-4)
    assert law.cracked * 1e15 == approx(3.5e15 / (ECM * 553.11e6), rel=1e-4)


@pytest.mark.parametrize(
    ("stage", "given", "phi", "strain", "beta"),
    [
        ("peak", {}, 0, 0, 1),
        ("early", {}, 1.1099, 138.85 + 29.534, 1),
        ("final", {}, 2.6498, 435.25 + 37.5, 0.5),
        ("early", {"creep": 2, "shrinkage": 3e-4}, 2 * 1.1099 / 2.6498, 300 * 168.384 / 472.75, 1),
    ],
)
def test_the_eurocodes_stages(stage, given, phi, strain, beta):
    """Loaded at 28 days, with partitions at 60 and drying from 7, by structuralcodes 0.7.2."""
    law, n = EN.law(RIB, replace(EN.defaults, **given), stage), 2e5 / ECM * (1 + phi)
    x, inertia = uncracked_rib(n)
    assert (law.creep, law.beta) == approx((phi, beta), rel=1e-4)
    assert law.uncracked_shrinkage * 1e6 == approx(strain * n * 402 * (305 - x) / inertia, 2e-4)


def test_acis_effective_inertia_and_its_multiplier():
    assert INCH_POUND.tensile_strength(BEAM.fc) == approx(BEAM.fct)
    assert ACI.tensile_strength(25) == approx(3.1)
    light = code_of("ACI 318-19", **{"lambda": 0.75}).rules("service")
    assert light.tensile_strength(25) == approx(0.75 * 3.1)
    cracking, law = INCH_POUND.cracking_moment(BEAM), INCH_POUND.law(BEAM, ACI.defaults, "peak")
    assert cracking == approx(2 / 3 * 32.977 * KIP_FT, rel=1e-4)
    zeta = distribution(1.82 * 25**2 / 8 * KIP_FT, cracking, law.beta)
    inertia = 1 / (BEAM.E * (zeta * law.cracked + (1 - zeta) * law.uncracked))
    assert inertia / INCH**4 == approx(3806.6, rel=1e-4)
    doubly, half_year = BEAM._replace(compression_ratio=0.005), 28 + 365.25 / 2
    for stage, given, gain in (
        ("final", {}, 2 / 1.25),
        ("final", {"creep": 3.0}, 3 / 1.25),
        ("early", {"partitions_at": half_year}, 1.2 / 1.25),
        ("early", {}, 0),
    ):
        later = INCH_POUND.law(doubly, replace(ACI.defaults, **given), stage)
        assert later.creep == approx(gain)
        assert (later.uncracked / law.uncracked, later.cracked / law.cracked) == approx(
            [1 + gain] * 2
        )
    assert list(map(time_factor, (3, 6, 12, 60, 600))) == [1, 1.2, 1.4, 2, 2]


def test_the_stages_that_make_up_each_deflection():
    assert (EN.immediate, EN.total) == ({"sustained": 1}, {"final": 1})
    assert (ACI.immediate, ACI.total) == ({"peak": 1}, {"peak": 1, "final": 1, "sustained": -1})
    assert (EN.exempt_slab, EN.defaults.crack_width) == (200, 0.3)


def test_the_service_loads():
    cases = {"G": ("permanent", None), "Q": ("imposed", "B"), "E": ("imposed", "E")}
    actions = sorted_actions(cases | {"S": ("snow", None), "W": ("wind", None)}, ())
    dead, sustained, whole = EN.loads(actions, EN.defaults)
    assert (dead, sustained) == ({"G": 1}, {"G": 1, "Q": 0.3, "E": 0.8, "S": 0})
    assert [list(own.values()) for own in whole] == [
        [1, 1, 1, 0.5],
        [1, 0.7, 1, 0.5],
        [1, 0.7, 1, 1],
    ]
    _, sustained, whole = EN.loads(actions, replace(EN.defaults, sustained=0.9))
    assert (sustained, whole[2]["Q"]) == ({"G": 1, "Q": 0.9, "E": 0.9, "S": 0}, 0.9)
    assert ACI.loads(actions, ACI.defaults) == (
        {"G": 1},
        {"G": 1, "Q": 0.3, "E": 0.8},
        [dict.fromkeys("GQES", 1)],
    )


def test_the_crack_width_of_the_european_concrete_platform():
    """Its top bars count as n times their area."""
    section = Reinforced(rectangle(400, 600), 2712.0, 548.0, 452 * 15 / 14, 46.0)
    s = ServiceSections(section, 30, 500, 2e5 / 15, 2.9, 200, 0)
    assert crack_width(s, TensionBars(24, 60, 40, 400), 300e6, 15, 0.6) == approx(0.18487, 1e-4)


@pytest.mark.parametrize(
    ("h", "d", "spacing", "moment", "is_close", "is_light"),
    [
        (600, 560, 190, 250e6, True, False),
        (600, 560, 191, 250e6, False, False),
        (200, 160, 150, 40e6, True, False),
        (600, 560, 150, 40e6, True, True),
    ],
)
def test_each_branch_of_the_crack_width(h, d, spacing, moment, is_close, is_light):
    s = ServiceSections(Reinforced(rectangle(1000, h), 1300.0, d), 30, 500, 33000, 2.9, 200, 0)
    bars, settings = TensionBars(16, spacing, 30, 1000), replace(EN.defaults, creep=2.0)
    n = 3 * 2e5 / 33000
    x = max(np.roots([500, n * 1300, -n * 1300 * d]))
    stress, rho = moment / (1300 * (d - x / 3)), 1.3 / (100 if h > 200 else (h - x) / 3)
    eased = 0.6 * stress if is_light else stress - 0.4 * 2.9 * (1 + 2e5 / 33000 * rho) / rho
    width = (102 + 0.17 * 16 / rho if is_close else 1.3 * (h - x)) * eased / 2e5
    assert EN.cracks(s, bars, moment, settings) == approx((stress, width, 0.3))
    assert EN.crack_check(s, bars, moment, settings).utilisation == approx(width / 0.3)


@pytest.mark.parametrize(
    ("rules", "moment", "cover", "limit"),
    [
        (INCH_POUND, 100, 2.0, lambda psi: 15 * 40000 / psi - 5),
        (INCH_POUND, 100, 1.0, lambda psi: 12 * 40000 / psi),
        (INCH_POUND, 190, 2.0, lambda psi: 10),
        (INCH_POUND, 190, 5.9, lambda psi: 1),
        (ACI, 100, 2.0, lambda psi: 380 / INCH * 280 / (psi * PSI) - 5),
        (ACI, 100, 1.0, lambda psi: 300 / INCH * 280 / (psi * PSI)),
    ],
)
def test_acis_spacing_for_cracks(rules, moment, cover, limit):
    n = rules.steel_modulus / BEAM.E
    x = max(np.roots([6, 3 * n, -3 * n * 17.56]))
    psi = moment * 12000 / (3 * (17.56 - x / 3))
    own = BEAM, TensionBars(INCH, 4 * INCH, cover * INCH, 12 * INCH), moment * KIP_FT, ACI.defaults
    assert rules.cracks(*own) == approx((psi * PSI, 4 * INCH, limit(psi) * INCH))
    assert rules.crack_check(*own).utilisation == approx(4 / limit(psi))


def test_the_eurocodes_basic_ratio_of_span_to_depth():
    assert basic_span_to_depth(25, 0.0044, 0.0, 1.3) == approx(26.427, rel=1e-4)
    assert basic_span_to_depth(25, 0.001, 0.0, 1.0) == approx(11 + 37.5 + 16 * 8)
    assert basic_span_to_depth(25, 0.015, 0.0018, 1.0) == approx(11 + 0.0375 / 0.0132 + 0.25)


def slenderness(rules, s, length):
    """With neither end restrained, with one, with both, and as a cantilever."""
    spans = Slender(s, np.full(4, length), np.array([0, 1, 2, 1]), np.arange(4) == 3)
    return rules.span_to_depth(spans)


@pytest.mark.parametrize(
    ("flange", "length", "fy", "factor"),
    [(450, 6000, 500, 1), (460, 6000, 500, 0.8), (450, 8750, 400, 0.8 * 1.25)],
)
def test_the_eurocodes_slenderness(flange, length, fy, factor):
    """With 1 % of steel in C25/30, the basic ratio is 11 + 3.75."""
    outline = Outline(*np.array([[0, 60, 290], [150, flange, 150], [150, flange, 150.0]]))
    section = Reinforced(outline, np.full(4, 0.01 * (flange * 60 + 150 * 240)), 300.0)
    allowed = 14.75 * factor * np.array([1, 1.3, 1.5, 0.4])
    assert slenderness(EN, RIB._replace(section=section, fy=fy), length) == approx(
        length / 300 / allowed
    )


def test_acis_slenderness():
    allowed = np.array([16, 18.5, 21, 8])
    assert slenderness(INCH_POUND, BEAM, 300 * INCH) == approx(15 / allowed)
    assert slenderness(ACI, RIB._replace(fy=560), 7000) == approx(20 * 1.2 / allowed)
