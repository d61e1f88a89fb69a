"""Sections and single members, against worked examples and the direct integration of curvature."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from grillage.codes.aci318.service import time_factor
from grillage.codes.service import distribution
from grillage.reinforcement.deflection import deflections_of, settling
from tests.deflection.floors import NO_TIME, row_of
from tests.reinforcement.floors import ACI, EN, designed
from validation.design import curvature, deflection
from validation.design.deflection import CREEP, SHRINKAGE, STAYING, member_of, strip

RIB = "rib y=0.9, span 1"


@cache
def simple(code, live=3.0, **settings):
    """With one of its ribs, and that rib's permanent load per length."""
    design = designed(strip(code, 1, True, live=live, **settings))
    member, weight = member_of(design, 1, True)
    return design, member, weight + 2.0 * 0.6


def test_the_worked_examples():
    checks = deflection.examples()
    assert len(checks) > 20
    assert [check for check in checks if not check.passed] == []


@pytest.mark.parametrize(
    ("code", "spans", "ribbed"),
    [(EN, 1, True), (EN, 2, True), (ACI, 2, True), (EN, 2, False), (ACI, 1, False)],
)
def test_a_cracked_strip_sags_as_its_curvature_integrates(code, spans, ribbed):
    ours, expected = deflection.integrated(code, spans, ribbed)
    assert ours == approx(expected, rel=0.03)


def test_zeta_over_a_length_is_the_mean_of_its_values_there():
    for middle in (8.0, 9.5, 10.0, 14.0):
        moments = middle + 3 * (np.arange(3000) + 0.5) / 3000 - 1.5
        mean = np.where(moments > 10, 1 - 0.5 * (10 / moments) ** 2, 0).mean()
        assert distribution(middle, 10.0, 0.5, 3.0) == approx(mean, abs=1e-3)


def test_the_time_factor_is_that_of_the_table():
    assert [time_factor(months) for months in (0, 3, 6, 12, 60, 600)] == [0, 1, 1.2, 1.4, 2, 2]


@pytest.mark.parametrize(("age", "xi"), [(None, 0.0), (28 + 365.25, 1.4)])
def test_each_of_the_aci_deflections(age, xi):
    design, member, dead = simple(ACI, **{"partitions_at": age} if age else {})
    ratio = 1 + 50 * member.top[500] / (600 * member.bottom_depth[500])
    first = curvature.aci(member, dead, 0, 0, 0)[0]
    peak, total = curvature.aci(member, dead, 1.8, STAYING, 2 / ratio)
    expected = total, peak, total - first * (1 + xi / ratio), peak - first
    row, point = row_of(design, RIB), design.deflection(3.25, 0.9)
    assert 1e3 * np.array(row[6:10]) == approx(expected, rel=0.02)
    assert list(vars(point).values()) == approx(row[6:10], rel=1e-3)
    assert row[10:13] == approx([6500 / expected[k] for k in (0, 2, 3)], rel=0.02)
    assert row.utilisation == approx(480 / row.partitions_ratio)
    assert row.span_to_depth_utilisation == approx(6500 / 320 / 16 * (0.4 + 500 / 700))


def test_each_of_the_eurocodes_deflections():
    design, member, dead = simple(EN, creep=CREEP, shrinkage=0, partitions_at=28, sustained=0.5)
    first, peak = (curvature.eurocode(member, dead, q, 1, 0, 0)[0] for q in (0, 1.8))
    immediate, total = curvature.eurocode(member, dead, 1.8, 0.5, CREEP, 0)
    expected = total, immediate, total - first, peak - first
    row = row_of(design, RIB)
    assert 1e3 * np.array(row[6:10]) == approx(expected, rel=0.02)
    assert row.utilisation == approx(max(250 * total, 500 * (total - first)) / 6500, rel=0.02)
    # By (7.16a), with the steel that is provided, and with 0.8 for the wide flange.
    d, root = member.bottom_depth[500], 30**0.5
    light = root / 1000 / (member.bottom[500] / (150 * d + 450 * 70))
    assert light > 1
    allowed = 0.8 * (11 + 1.5 * root * light + 3.2 * root * (light - 1) ** 1.5)
    assert row.span_to_depth_utilisation == approx(6500 / d / allowed)


def test_a_ribs_crack_width_by_hand():
    design, member, dead = simple(EN, creep=CREEP, shrinkage=0, partitions_at=28, sustained=0.5)
    (row,) = (row for row in design.deflections.cracks if row.member == RIB)
    bars, n = design.rib(3.25, 0.9).bars, 200000 / member.E * (1 + CREEP)
    (x, inertia, _), d = np.array(member.cracked(n, True))[:, 500], member.bottom_depth[500]
    moment = (dead + 0.5 * 1.8) * 6.5**2 / 8
    stress = n * moment * 1e6 * (d - x) / inertia
    rho = member.bottom[500] / (150 * min(2.5 * (320 - d), (320 - x) / 3))
    strain = (stress - 0.4 * member.fct * (1 / rho + 200000 / member.E)) / 200000
    width = strain * (3.4 * (25 + 8) + 0.17 * 1e3 * bars.bottom.diameter / rho)
    assert (row.face, row.x) == ("bottom", approx(3.25, abs=0.4))
    assert row[6:10] == approx((moment, 1e3 * stress, width / 1e3, 0.0003), rel=0.02)
    assert design.deflections.findings(row)[0].check.utilisation == approx(row.utilisation)


def test_acis_limit_on_spacing_by_hand():
    design, member, dead = simple(ACI)
    (row,) = (row for row in design.deflections.cracks if row.member == RIB)
    bars, n = design.rib(3.25, 0.9).bars, 200000 / member.E
    (x, inertia, _), d = np.array(member.cracked(n, True))[:, 500], member.bottom_depth[500]
    stress = n * (dead + 1.8) * 6500**2 / 8 * (d - x) / inertia
    ease, cover = (
        280 / min(stress, 2 / 3 * 500),
        25 + 1e3 * (bars.links.diameter if bars.links else 0.01),
    )
    assert 1e3 * row.limit == approx(min(380 * ease - 2.5 * cover, 300 * ease), rel=0.02)
    gap = (150 - 2 * cover - 1e3 * bars.bottom.diameter) / (bars.bottom.layers[0] - 1)
    assert 1e3 * row.value == approx(gap)
    assert design.deflections.findings(row)[0].check.utilisation == approx(row.utilisation)


def test_an_uncracked_slab_creeps_at_the_pace_of_annex_b():
    settings = {"shrinkage": 0, "humidity": 80, "partitions_at": 128, "tensile_strength": "11 MPa"}
    design = designed(strip(EN, 1, False, live=0.5, sustained=0, **settings))
    # (B.1) to (B.8) for fcm = 38 and h0 = 200, loaded at 28 days.
    a1, a2, a3 = ((35 / 38) ** power for power in (0.7, 0.2, 0.5))
    phi = (1 + a1 * 0.2 / (0.1 * 200 ** (1 / 3))) * a2 * 16.8 / 38**0.5 / (0.1 + 28**0.2)
    early = phi * (100 / (1.5 * (1 + 0.96**18) * 200 + 250 * a3 + 100)) ** 0.3
    own = design.deflection(2.75, 1.2)
    assert design.deflections.creep == approx(phi)
    assert own.immediate == approx(5 / 384 * 7 * 5.5**4 / (32.837e6 * 0.2**3 / 12), rel=0.01)
    # The bars do not creep, and take a little of it away.
    assert 0.88 * (1 + phi) < own.total / own.immediate < 1 + phi
    assert 0.75 < own.after_partitions / own.immediate / (phi - early) < 1
    assert design.deflections.cracks == ()


def overhanging(length, **settings):
    data = strip(EN, 1, True, **settings)
    data["panels"][0]["corners"] = [[0, 0], [6.5 + length, 2.4]]
    return designed(data)


def test_a_short_overhang_that_rises_is_no_failure():
    design = overhanging(0.6, partitions_limit=0, total_limit=150)
    assert design.deflection(7.1, 0.9).total < -0.6 / 150
    assert row_of(design, "rib y=0.9, span 2").total == 0
    assert design.failures == []


def test_a_cantilever_sags_by_its_curvature_and_is_judged_by_its_length():
    data = strip(EN, 1, False, live=6.0, creep=CREEP, shrinkage=SHRINKAGE)
    data["grid"]["x"]["B"], data["bearings"] = 2.4, [{"on": ["A"], "clamped": True}]
    design, x = designed(data), (np.arange(curvature.STEPS) + 0.5) * 2400 / curvature.STEPS
    steel = design.slabs.provided(np.column_stack([x / 1e3, 0 * x + 1.2]))
    (bottom, top), (d, d_top) = 1e6 * steel.areas[..., 0].T, 1e3 * steel.depths[..., 0].T
    member = curvature.Member(
        2400, 1, 1000, 0, 1000, 200, 32837, 2.8965, bottom, d, top, 200 - d_top
    )
    expected = curvature.eurocode_cantilever(member, 7.0, 6.0, STAYING, CREEP, SHRINKAGE)
    (row,) = design.deflections.rows
    assert (row.x, row.length) == approx((2.4, 2.4), rel=0.02)
    assert 1e3 * row.total == approx(expected, rel=0.03)
    (crack,) = design.deflections.cracks
    assert (crack.face, crack.x, crack.is_limited) == ("top", approx(0, abs=1e-9), False)
    assert crack.moment == approx((7 + STAYING * 6) * 2.4**2 / 2, rel=0.02)
    assert design.deflections.crack_utilisation == 0


def test_a_floor_that_does_not_settle_is_fully_cracked_and_says_so(monkeypatch):
    design, member, dead = simple(ACI)
    monkeypatch.setattr(settling, "_TOLERANCE", 0.0)
    monkeypatch.setattr(settling, "MOST_STEPS", 12)
    found = deflections_of(design.basis, design.state, design.members, design.slabs)
    assert "did not converge" in found.warnings[0]
    expected = curvature.aci(replace(member, fct=0.0), dead, 1.8, 0, 0)[0]
    assert 1e3 * found.at(3.25, 0.9).immediate == approx(expected, rel=0.02)


def test_the_cracking_that_is_found_takes_the_place_of_factors():
    data = strip(EN, 1, True, **NO_TIME)
    whole = designed(data).deflection(3.25, 0.9).total
    data["analysis"]["factors"] = {"ribs": {"bending": 0.35}, "slabs": {"bending": 0.35}}
    design = designed(data)
    assert design.deflection(3.25, 0.9).total == approx(whole, rel=0.01)
    assert "replaces the model's" in design.deflections.assumptions[-1]


def test_a_zone_sags_as_a_slab_of_its_thickness():
    data = strip(EN, 1, False)
    plain = designed(data).deflection(2.75, 1.2)
    data["panels"][0]["thickness"] = 0.12
    zoned = designed(data | {"zones": [{"corners": ["A/1", "B/2"], "thickness": 0.2}]})
    assert vars(zoned.deflection(2.75, 1.2)) == approx(vars(plain), rel=0.01)


def test_a_band_beam_sags_as_its_curvature_integrates():
    data = strip(EN, 1, True, dead=6.0, creep=CREEP, shrinkage=SHRINKAGE)
    data["panels"][0]["ribs"] |= {"along": "y", "spacing": 0.65, "b": 0.1, "h": 0.2}
    data["sections"] = {"band": {"material": "concrete", "shape": "rectangle", "b": 1.6, "h": 0.32}}
    data["beams"] = [{"from": [0, 1.2], "to": [6.5, 1.2], "section": "band"}]
    design = designed(data)
    own = next(own for own in design.members.spans if own.span.kind == "beam")
    assert own.span.web.run.is_band
    steel = (
        1e6 * own.bottom.area,
        1e3 * own.bottom.depth,
        1e6 * own.top.area,
        320 - 1e3 * own.top.depth,
    )
    steel = np.outer(steel, np.ones(curvature.STEPS))
    member = curvature.Member(6500, 1, 2400, 70, 1600, 320, 32837, 2.8965, *steel)
    dead = 25 * (1.6 * 0.32 + 0.8 * (0.07 + 0.13 * 0.1 / 0.65)) + 6 * 2.4
    expected = curvature.eurocode(member, dead, 3 * 2.4, STAYING, CREEP, SHRINKAGE)
    found = design.deflection(3.25, 1.2)
    assert [1e3 * found.immediate, 1e3 * found.total] == approx(expected, rel=0.03)


def test_a_slabs_crack_is_under_its_worst_pattern_and_has_the_slabs_cover():
    design = designed(strip(EN, 2, False, dead=0.0, live=14.0, sustained=1.0, **NO_TIME))
    row = next(row for row in design.deflections.cracks if row.face == "bottom")
    # Between the moment of a span that is continuous with an unloaded one, and a simple span's.
    assert 0.07 * 5 + 0.096 * 14 < 1.05 * row.moment / 5.5**2 < 19 / 8
    steps = {step.symbol: step.value for step in design.deflections.findings(row)[0].check.steps}
    assert (steps["c"], steps["b"]) == (approx(25, abs=2), steps["s"])
