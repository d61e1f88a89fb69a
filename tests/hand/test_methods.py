"""The hand methods against each other, statics and closed forms. validation/ has the examples."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from grillage import ModelError, hand
from grillage.hand import aci, cakiroglu, halbritter, preliminary, schmid

SEEDS = pytest.mark.parametrize("seed", range(8))


def edge(seed):
    rng = np.random.default_rng(seed)
    EI, span, q, GJ, bay, columns = np.exp(rng.uniform(-1, 3, 6))
    return {"EI": EI, "span": span, "q": q, "GJ": GJ}, bay, columns, rng


@SEEDS
def test_halbritter_and_schmid_agree_to_round_off(seed):
    given, bay, columns, rng = edge(seed)
    given |= {
        "support_moment": -rng.uniform(0, 0.1) * given["q"],
        "carry_over": rng.uniform(-1, 0.5),
    }
    first = halbritter.slab(**given, bay=bay, columns=columns)
    second = schmid.edge_beam(**given, bays=(bay, bay)).on_columns(columns)
    assert (first.moment_at_column, first.moment_at_middle, first.torque) == pytest.approx(
        (second.moment_at_column, second.moment_at_middle[0], second.torques[0]), rel=1e-11
    )
    assert first.column_moment == pytest.approx(second.column_moment, rel=1e-11)


@SEEDS
@pytest.mark.parametrize(
    ("far_end", "carry", "hinged"), [("symmetric", -1, 0), ("pinned", 0, 0), ("fixed", 0.5, -1 / 8)]
)
def test_cakiroglu_agrees_with_halbritter(seed, far_end, carry, hinged):
    given, bay, columns, _ = edge(seed)
    moment = hinged * given["q"] * given["span"] ** 2
    first = halbritter.slab(
        **given, bay=bay, columns=columns, carry_over=carry, support_moment=moment
    )
    second = cakiroglu.edge_beam(**given, bay=bay, columns=columns, far_end=far_end)
    assert second.column_moment == pytest.approx(first.column_moment, rel=1e-12)


def test_a_far_spring_runs_from_pinned_to_fixed():
    given, bay, columns, _ = edge(1)

    def moment(far_end):
        return cakiroglu.edge_beam(**given, bay=bay, columns=columns, far_end=far_end).column_moment

    assert (moment(0.0), moment(np.inf)) == pytest.approx((moment("pinned"), moment("fixed")))
    spring = 4 * given["EI"] / given["span"]
    loads = hand.RibLoads.uniform([given["span"]], given["q"])
    held = hand.continuous_beam([given["span"]], loads, EI=given["EI"], springs=[np.inf, spring])
    found = cakiroglu.edge_beam(**given, bay=bay, columns=columns, far_end=spring)
    assert found.fixed_end_moment == pytest.approx(held[0, 0])


@SEEDS
def test_many_t_beams_make_a_slab(seed):
    given, bay, columns, _ = edge(seed)
    exact = halbritter.slab(**given, bay=bay, columns=columns).column_moment
    errors = []
    for count in (199, 399):
        each = {key: given[key] * bay / (count + 1) for key in ("EI", "q")}
        found = halbritter.t_beams(**given | each, bay=bay, columns=columns, count=count)
        errors.append(found.column_moment / exact - 1)
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.02)


@pytest.mark.parametrize("count", range(7))
def test_t_beams_agree_with_slope_deflection(count):
    step = 6 / (count + 1)
    found = halbritter.t_beams(EI=2 * step, span=5, q=3 * step, GJ=4, bay=6, columns=7, count=count)
    strip = hand.FloorStrip(spans=[5], bay=6, spacing=step, EI=2, GJ=[4, 0], columns=[7, 0])
    exact = hand.slope_deflection(strip, hand.RibLoads.uniform([5], 3))
    assert found.moments == pytest.approx(exact.rib_moments[:, 0, 0])
    assert found.torques == pytest.approx(-exact.torques[:, 0])
    assert found.column_moment == pytest.approx(-exact.column_moments[0])


@SEEDS
def test_relaxation_of_a_mirrored_bay_is_the_closed_form(seed):
    given, bay, columns, _ = edge(seed)
    given |= {"cantilever": -0.3, "far_end": "continuous"}
    endless = cakiroglu.edge_beam(**given, bay=bay, columns=columns, tie_EI=2, tie_load=1)
    found = cakiroglu.relax(**given, bays=[bay], columns=columns / 2, tie_EI=1, tie_load=0.5)
    assert 2 * found.column_moments == pytest.approx([endless.column_moment] * 2)
    assert 2 * found.tie_moments == pytest.approx([endless.tie_moment] * 2)
    assert found.cycles.sum(axis=0) / found.joint_stiffness == pytest.approx(
        found.rotations, rel=1e-6
    )


@SEEDS
@pytest.mark.parametrize("on", ["ribs", "ties"])
def test_distribution_is_exact_when_the_beams_do_not_twist(seed, on):
    rng = np.random.default_rng(seed)
    spans = rng.uniform(4, 8, 3)
    strip = hand.FloorStrip(
        spans=spans,
        bay=5,
        spacing=0.1,
        EI=10,
        GJ=rng.uniform(1e7, 4e7, 4),
        columns=rng.uniform(20, 60, 4),
        tie_EI=rng.uniform(5, 15, 3),
    )
    loads = hand.RibLoads.uniform(spans, rng.uniform(1, 2, 3), (-1, 0))
    found = cakiroglu.distribute(strip, loads, on)
    exact = hand.slope_deflection(strip, *(loads, hand.RibLoads())[:: 1 if on == "ribs" else -1])
    assert found.final.sum(axis=1) == pytest.approx(0, abs=1e-10)
    scale = np.abs(exact.column_moments).max()
    assert -found.column_moments == pytest.approx(exact.column_moments, abs=1e-5 * scale)
    whole_tie = found.tie_moments + found.rib_moments(0)
    assert whole_tie == pytest.approx(exact.rib_moments[0], abs=1e-5 * scale)
    assert f"{found.column_moments[0]:.4g}" in found.table()


def test_distribution_on_bearings_is_a_continuous_beam():
    strip = hand.FloorStrip(spans=[4, 4], bay=5, spacing=0.5, EI=1, GJ=[0] * 3, columns=[0] * 3)
    loads = hand.RibLoads.uniform([4, 4], 3)
    for columns, expected in (([0] * 3, [[0, -3], [-3, 0]]), ([np.inf] * 3, [[-2, -2]] * 2)):
        for ribs in (
            cakiroglu.distribute(replace(strip, columns=columns), loads).rib_moments(1),
            hand.slope_deflection(replace(strip, columns=columns), loads).rib_moments[2],
        ):
            assert ribs == pytest.approx(np.array(expected), abs=1e-9)


@SEEDS
def test_kani_balances_every_joint(seed):
    given, bay, _, rng = edge(seed)
    beams = [
        schmid.edge_beam(**given, bays=(bay, 3), reaction=r, eccentricity=0.1) for r in range(4)
    ]
    found = schmid.kani(beams, rng.uniform(1, 9, 4), fixity=0.3, above=5)
    assert found.factors.sum(axis=1) == pytest.approx(-0.5)
    assert found.column_moments.sum(axis=1) == pytest.approx(
        [j.column_moment for j in found.joints]
    )


@pytest.mark.parametrize("beam", [0, 0.7, 1e9])
def test_a_portal_has_its_closed_form_sway_stiffness(beam):
    frame = {"heights": [3], "spans": [5], "columns": 2, "beams": beam}
    ratio = beam / 5 / (2 / 3)
    fixed, pinned = (hand.sway_stiffness(**frame, fixity=f)[0, 0] * 27 / 2 for f in (1, 0))
    assert fixed == pytest.approx(24 * (1 + 6 * ratio) / (4 + 6 * ratio))
    assert pinned == pytest.approx(12 * ratio / (1 + 2 * ratio), abs=1e-12)


@pytest.mark.parametrize(
    ("at", "alpha", "beta_t", "percent"),
    [
        ("exterior", 0, 0, (100, 100, 100)),
        ("exterior", 0, 3, (75, 75, 75)),
        ("exterior", 2, 0, (100, 100, 100)),
        ("exterior", 2, 2.5, (90, 75, 45)),
        ("positive", 0, 0, (60, 60, 60)),
        ("positive", 2, 0, (90, 75, 45)),
        ("interior", 0, 0, (75, 75, 75)),
        ("interior", 2, 0, (90, 75, 45)),
    ],
)
def test_the_column_strip_table(at, alpha, beta_t, percent):
    found = [
        aci.strip_moments(100, at, l1=4, l2=l2, alpha=alpha, beta_t=beta_t) for l2 in (2, 4, 8)
    ]
    assert [each.column_strip for each in found] == pytest.approx(percent)


def test_a_light_beam_takes_an_interpolated_share():
    found = aci.strip_moments(100, "positive", l1=5, l2=5, alpha=0.4)
    assert (found.column_strip, found.beam) == pytest.approx((66, 66 * 0.34))


def test_flanges_stop_at_four_slab_thicknesses():
    assert aci.beam_section(b=30, h=100, t=10, flanges=2).flange == 40
    assert pytest.approx(0.685 * 8000 * 40 / 3) == aci.beam_section(b=40, h=20, t=20, flanges=1).C


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: halbritter.slab(EI=1, span=-1, q=1, GJ=1, bay=1, columns=1), "span"),
        (lambda: halbritter.t_beams(EI=1, span=1, q=1, GJ=1, bay=1, columns=1, count=1.5), "count"),
        (lambda: schmid.edge_beam(EI=1, span=1, q=np.nan, GJ=1, bays=[1]), "q"),
        (lambda: schmid.edge_beam(EI=1, span=1, q=1, GJ=1, bays=[1, 2, 3]), "bays"),
        (lambda: cakiroglu.relax(EI=1, span=1, q=1, GJ=1, bays=[1], columns=[1] * 3), "columns"),
        (
            lambda: cakiroglu.edge_beam(EI=1, span=1, q=1, GJ=1, bay=1, columns=1, far_end=""),
            "far_end",
        ),
        (lambda: hand.FloorStrip(spans=[1], bay=1, spacing=1, EI=1, GJ=[1], columns=[1, 1]), "GJ"),
        (lambda: aci.strip_moments(1, "positive", l1=1, l2=2.1), "l2"),
        (lambda: preliminary.slab_thickness(sides=(2, 5), continuous=0), "sides"),
    ],
)
def test_bad_input_is_named(call, name):
    with pytest.raises(ModelError) as refusal:
        call()
    assert refusal.value.problems[0].path == (name,)


def test_hand_imports_no_engine():
    code = "import sys, grillage.hand; sys.exit('grillage.engine' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
