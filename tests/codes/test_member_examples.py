"""Published examples of ribs and beams, and the rules that they do not reach."""

import numpy as np
import pytest

from grillage.codes.code import INCH, PSI
from grillage.codes.flexure import limiting_moment, required_steel, resistance
from grillage.codes.members import RibLayout
from validation.design.members import checks, rules_of, section, web_steel

EN, ACI = rules_of("EN 1992-1-1"), rules_of("ACI 318-19", "SI")
INCH_POUND = rules_of("ACI 318-19", "inch-pound")


def near(expected, rel=1e-4):
    return pytest.approx(np.atleast_1d(expected), rel=rel)


def test_every_worked_example_is_met():
    found = checks()
    assert len(found) > 70
    assert [check for check in found if not check.passed] == []


@pytest.mark.parametrize(
    ("rules", "s", "area", "d"),
    [
        (
            INCH_POUND,
            section(12 * INCH, 20 * INCH, 4000 * PSI, 60000 * PSI),
            4 * INCH**2,
            17.5 * INCH,
        ),
        (EN, section(150, 350, 25, 500, hf=60, sagging_overhang=450), 2200.0, 305.0),
    ],
)
def test_the_over_reinforced_examples_pass_the_limit_on_the_neutral_axis(rules, s, area, d):
    assert resistance(rules.block(s), s.outline(False), area, d).x > rules.block(s).limit * d


def test_the_limits_on_the_neutral_axis():
    s = section(1000, 1100, 30, 500)
    assert limiting_moment(EN.block(s), s.outline(False), 1000.0) == near(0.2942 * 20e9, 1e-3)
    assert EN.block(section(1, 1, 70, 500)).limit == near(0.46 / 1.25 / (0.6 + 1.4 / 2.656))
    british = rules_of("EN 1992-1-1", k1_redistribution=0.4, k2_redistribution=1.0)
    assert british.block(s).limit == near(0.6)
    assert british.block(section(1, 1, 30, 600)).limit == near(3.5 / (3.5 + 600 / 230))
    assert ACI.block(section(1, 1, 30, 420)).limit == near(3 / 8.1)
    assert [ACI.block(section(1, 1, fc, 420)).ratio[0] for fc in (20, 42, 55)] == pytest.approx(
        [0.85, 0.75, 0.65]
    )


@pytest.mark.parametrize("rules", [EN, ACI])
@pytest.mark.parametrize("hogging", [False, True])
def test_the_required_steel_resists_just_the_moment(rules, hogging):
    """A tapered web with a slab part of the way down, to past the limit on the neutral axis."""
    flange = {"hf": 70, "flange_top": 60, "sagging_overhang": 300, "hogging_overhang": 200}
    s, moments = section(260, 500, 30, 500, b_soffit=160, **flange), np.linspace(1e6, 7e8, 40)
    block, outline = rules.block(s), s.outline(hogging)
    needs = required_steel(block, outline, moments, 450.0, 50.0)
    found = resistance(block, outline, needs.tension, 450.0, needs.compression, 50.0)
    assert block.phi * found.moment == near(moments, 1e-9)
    assert needs.compression[0] == 0 < needs.compression[-1]
    assert found.x[-1] == pytest.approx(block.limit[0] * 450)


@pytest.mark.parametrize(
    ("d2", "stress"), [(50.0, 500 / 1.15 - 20), (120.0, 700 * 104 / 224 - 20), (220.0, 0)]
)
def test_compression_bars_yield_or_not_and_displace_concrete(d2, stress):
    """The neutral axis is held at 224 mm, and the bars take 100 kNm beyond the concrete."""
    s, concrete = section(300, 560, 30, 500), 20 * 300 * 179.2
    moment, couple = concrete * (500 - 89.6) + 1e8, 1e8 / (500 - d2)
    needs = required_steel(EN.block(s), s.outline(False), moment, 500.0, d2)
    assert needs.tension == near((concrete + couple) * 1.15 / 500)
    assert needs.compression == near(couple / stress if stress else np.inf)


def test_effective_flanges():
    s = section(300, 600, 30, 500, hf=100, right=2000, left=300, held_ends=1, clear_span=5600)
    assert np.ravel(EN.overhangs(s, False)) == near([400 + 510, 300])
    assert np.ravel(EN.overhangs(s, True)) == near([360, 240])
    assert np.ravel(ACI.overhangs(s, False)) == near([5600 / 12, 300])
    assert np.ravel(ACI.overhangs(s._replace(left=s.right), False)) == near([700, 700])
    for hf, overhang in ((150, 450), (140, 0)):
        alone = section(300, 600, 30, 500, hf=hf, right=500, left=500, isolated=True)
        assert np.ravel(ACI.overhangs(alone, False)) == near([overhang] * 2)


def test_minimum_steel_counts_a_flange_in_tension():
    s = section(150, 350, 30, 500, hf=60, sagging_overhang=450, hogging_overhang=450)
    centroid = (150 * 350 * 175 + 450 * 60 * 30) / (150 * 350 + 450 * 60)
    ratio = 0.26 * 0.3 * 30 ** (2 / 3) / 500
    assert EN.minimum_steel(s, False, 300.0) == near(ratio * 150 * 300)
    assert EN.minimum_steel(s, True, 300.0) == near(ratio * (150 + 450 * 60 / centroid) * 300)
    held = s._replace(held_ends=np.ones(1))
    assert ACI.minimum_steel(held, True, 300.0) == near(1.4 / 500 * 150 * 300)
    cantilever = held._replace(cantilever=np.array([True]))
    assert ACI.minimum_steel(cantilever, True, 300.0) == near(1.4 / 500 * 300 * 300)
    assert EN.maximum_steel(s) == near(0.04 * (150 * 350 + 450 * 60))


def test_aci_counts_flanges_in_torsion_only_if_they_help():
    spandrel = section(300, 600, 25, 420, hf=150, right=3000)
    assert ACI.cracking_torque(spandrel) == near(0.75 * 0.33 * 5 * 247500**2 / 2700)
    thin = section(600, 600, 25, 420, hf=50, right=3000, left=3000)
    assert ACI.cracking_torque(thin) == near(0.75 * 0.33 * 5 * 360000**2 / 2400)


def test_aci_neglects_torque_under_the_threshold_and_has_minima_over_it():
    s = section(300, 600, 25, 420, cover=40, link=10)
    threshold = 0.75 * 0.083 * 5 * 180000**2 / 1800
    under, over = (web_steel(ACI, s, 540, T=threshold * k) for k in (0.99, 1.01))
    assert not np.any([under.leg, under.bars, under.links, under.needed])
    assert over.links + 2 * over.leg == near(0.35 * 300 / 420)
    assert over.bars == near((0.42 * 5 * 180000 - 0.175 * 300 * 1440) / 420)


@pytest.mark.parametrize(
    ("more", "needs_links"),
    [({}, True), ({"joist": True}, False), ({"hf": 160}, False), ({"hf": 150}, True)],
)
def test_aci_defers_stirrups_in_joists_and_shallow_beams(more, needs_links):
    shear = 1.05 * 0.75 * 0.083 * 5 * 300 * 350
    web = web_steel(ACI, section(300, 400, 25, 420, **more), 350, shear, tension=1000)
    assert web.links == near(0.25 * needs_links)


def test_aci_needs_no_stirrups_in_a_beam_under_light_shear():
    shear = 0.95 * 0.75 * 0.083 * 5 * 300 * 350
    assert not web_steel(ACI, section(300, 400, 25, 420), 350, shear, tension=1000).needed


def test_en_spaces_hoops_by_the_least_side_of_a_flat_beam():
    assert EN.torsion_spacing(section(1500, 300, 30, 500), 16.0) == near(300)


def test_aci_halves_the_spacings_under_heavy_shear():
    limit = 0.75 * (0.17 + 0.33) * 5 * 300 * 540
    found = [web_steel(ACI, section(300, 600, 25, 500), 540, limit * k) for k in (0.99, 1.01)]
    assert [(web.along[0], web.across[0]) for web in found] == [(270, 540), (135, 270)]


def test_en_takes_the_flattest_strut_that_holds_shear_and_torsion_together():
    s = section(300, 600, 30, 500)
    web = web_steel(EN, s, 550, 400e3, 35e6)
    strength = 0.6 * 0.88 * 20 / (web.cot + 1 / web.cot)
    assert 1 < web.cot < 2.5
    assert (400e3 / (300 * 495) + 35e6 / (2 * 200 * 500 * 100)) / strength == near(1)
    assert web_steel(rules_of("EN 1992-1-1", cot_theta_max=2.0), s, 550, 100e3).cot == near(2)
    steep = rules_of("EN 1992-1-1", cot_theta_min=1.2)
    assert web_steel(steep, s, 550, 900e3).struts == near(900e3 / 148500 / 10.56 * (1.2 + 1 / 1.2))


def test_en_gives_the_minimum_alone_under_cracking():
    beam = section(300, 600, 30, 500)
    torque = 0.5 * EN.cracking_torque(beam)[0]
    light, heavy = (web_steel(EN, beam, 550, V, torque, 1000) for V in (20e3, 60e3))
    assert (light.leg, light.links) == (0, near(0.08 * 30**0.5 / 500 * 300))
    assert heavy.leg > 0
    rib = beam._replace(compatible=np.array([True]), joist=np.array([True]))
    assert not web_steel(EN, rib, 550, 60e3, torque, 1000).needed
    assert web_steel(EN, rib, 550, 0, 2.02 * torque, 1000).leg > 0


def test_a_narrow_tube_stays_within_its_links():
    s = section(120, 350, 30, 500, cover=30)
    assert EN.doubtful_torsion(s)[0] and not EN.doubtful_torsion(section(190, 350, 30, 500))[0]
    assert EN.cracking_torque(s) == near(2 * 60 * 290 * 60 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
    web = web_steel(EN, s, 300, T=3e6)
    assert web.leg == near(3e6 / (2 * 52 * 282 * 500 / 1.15 * 2.5))


@pytest.mark.parametrize(
    ("rules", "changed", "spacing", "missed"),
    [
        (ACI, {}, 850, []),
        (ACI, {}, 860, ["clear spacing", "topping"]),
        (ACI, {"b_soffit": 95, "h": 400}, 700, ["width", "depth below the slab"]),
        (EN, {}, 725, []),
        (EN, {"h": 470}, 730, ["topping", "depth below the slab"]),
        (
            EN,
            {"hf": 150, "h": 290},
            1510,
            ["spacing", "clear distance between cross ribs or supports"],
        ),
    ],
)
def test_limits_on_ribs(rules, changed, spacing, missed):
    s = section(100, 412.5, 30, 500, hf=62.5)._replace(
        **{k: np.array([v]) for k, v in changed.items()}
    )
    layout = RibLayout(np.array([spacing]), np.array([3000]), np.array([False]))
    assert [limit.name for limit in rules.rib_limits(s, layout) if limit.missed] == missed


def test_aci_spacings_and_cut_offs():
    s = section(12 * INCH, 40 * INCH, 4000 * PSI, 60000 * PSI, cover=1.5 * INCH, link=0.5 * INCH)
    no = np.array([False])
    assert INCH_POUND.bar_spacing(s, no) == near(10 * INCH)
    assert INCH_POUND.side_bars(s, no)[0] == near(10 * INCH)
    assert INCH_POUND.side_bars(s._replace(h=0.9 * s.h), no)[0] == np.inf
    assert INCH_POUND.cut_off(s, 2000.0, INCH) == near(2000 + s.d)
    assert INCH_POUND.cut_off(s, 0.0, INCH) == near(61.66 * INCH)
    assert INCH_POUND.cut_off(s._replace(h=s.h / 4), 0.0, INCH / 2) == near(18.974 * INCH)
