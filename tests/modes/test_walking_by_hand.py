"""The two guides' responses for given modes, against their formulas summed in time."""

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.studies.footfall import aisc, ccip
from grillage.studies.footfall.modal import ModalPoints
from grillage.studies.footfall.settings import settings_of
from grillage.studies.footfall.stiff_bays import StiffBay
from grillage.studies.vibration_tables import footfall_lines, footfall_table, modes_table
from validation.modes.plates import slab

WALKER, G = 168 * 0.45359237 * 9.80665, 9.80665


def modes(frequencies, mobility, damping=0.02):
    return ModalPoints(np.array(frequencies, dtype=float), np.array([mobility]), damping)


def steady(own, forcing):
    """The acceleration under a unit force, from each mode's equation of motion."""
    w, natural = 2 * np.pi * forcing, 2 * np.pi * own.frequencies
    return abs(
        w**2 * (own.mobility[0] / (natural**2 - w**2 + 2j * own.damping * natural * w)).sum()
    )


def rms(own, starts, pace):
    t, w = (np.arange(20_000)[:, None] + 0.5) / 20_000 / pace, 2 * np.pi * own.frequencies
    waves = own.mobility[0] * starts * np.exp(-own.damping * w * t) * np.sin(w * t)
    return np.sqrt(np.mean(waves.sum(axis=1) ** 2))


def ccip_resonant(own, pace, span):
    total = 0
    for h, (a, b) in enumerate([(0, 0), (0.069, 0.0056), (0.033, 0.0064), (0.013, 0.0065)], 1):
        f = h * pace
        share = a + b * f or min(0.41 * (f - 0.95), 0.56)
        built = 1 - np.exp(-2 * np.pi * own.damping * 0.55 * h * span / 0.75)
        felt = 0.0141 / f**0.5 if f < 4 else 0.0071 if f <= 8 else 2.82e-4 * np.pi * f
        total += (700 * share * built * steady(own, f) / felt) ** 2
    return total**0.5


@pytest.mark.parametrize(
    ("frequencies", "fastest", "harmonic"),
    [((3.2, 12), 2.0, 2), ((4.1, 7), 1.8, 3), ((9.2, 14), 2.5, 4), ((2.5, 6), 2.8, 1)],
)
def test_ccip_s_resonant_response_is_the_worst_at_any_pace(frequencies, fastest, harmonic):
    own = modes(frequencies, (2e-4, -3e-5))
    paces = np.arange(1, fastest + 1e-9, 0.002)
    each = [ccip_resonant(own, pace, 6) for pace in paces]
    found = ccip.resonant(own, fastest, ccip.cycles_across(6))
    assert found.value == approx(max(each), rel=2e-3)
    assert found.pace == approx(paces[np.argmax(each)], abs=0.006)
    assert found.frequency == approx(harmonic * found.pace)


def test_a_mode_under_the_slowest_pace_is_not_tuned_to():
    own = modes([0.98], [1e-4])
    found = ccip.resonant(own, 1.05, ccip.cycles_across(6))
    assert found.value == approx(max(ccip_resonant(own, p / 100, 6) for p in range(100, 106)))


@pytest.mark.parametrize(("lowest", "felt"), [(6.0, 0.005 / (12 * np.pi)), (11.0, 1e-4)])
def test_ccip_s_impulsive_response(lowest, felt):
    own = modes([lowest, 1.3 * lowest, 1.9 * lowest], (1e-4, -1.3e-4, 1.5e-4))
    found = ccip.impulsive(own, 1.8, lowest)
    assert found.value == approx(rms(own, 54 * 1.8**1.43 / own.frequencies**1.3, 1.8) / felt)
    assert (*found.pace, *found.frequency) == (1.8, lowest)


@pytest.mark.parametrize(("damping", "built"), [(0.008, 0.65), (0.02, 0.875), (0.04, 1)])
def test_aisc_s_resonant_response(damping, built):
    own = modes([5, 8.7, 9.3], (1e-4, 2e-4, 3e-4), damping)
    found = aisc.resonant(own, own.frequencies)
    expected = steady(own, 8.7) * 0.09 * np.exp(-0.075 * 8.7) * WALKER * built
    assert (*found.value, *found.pace, *found.frequency) == approx((100 * expected / G, 2.175, 8.7))


def test_aisc_s_impulsive_response():
    own, pace = modes([7, 9.5, 12, 19], (4e-4, 1e-4, 2e-4, -1e-4)), 12 / 6
    found = aisc.impulsive(own, own.frequencies)
    starts = 2 * np.pi * own.frequencies * WALKER / 17.8 * pace**1.43 / own.frequencies**1.3
    assert found.value == approx(100 * 2**0.5 * rms(own, starts, pace) / G)
    assert (*found.pace, *found.frequency) == (pace, 12)
    assert aisc.tolerance_factor(np.array([5.0, 12])) == approx([1, 1.5])


def test_a_stiff_bay_counts_the_modes_from_a_little_under_its_own_to_twice_that():
    every = modes([23, 25, 59, 61], (1e-4,) * 4)
    counted = modes([25, 59], (1e-4,) * 2)
    expected = rms(counted, 54 * 2**1.43 / counted.frequencies**1.3, 2) / 1e-4
    assert StiffBay("", 30, 1).impulsive(every, 2).value == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("key", "least", "most"),
    [("damping", 0.001, 0.2), ("pace", 1, 2.8), ("limit", 0.01, 1000), ("modulus_factor", 0.5, 2)],
)
def test_the_range_of_each_setting(key, least, most):
    def given(value):
        usual = {"damping": 0.03, "pace": None, "limit": None, "modulus_factor": 1}
        return vars(settings_of("office", **usual | {key: value}))

    for value in (least, most):
        assert given(value)[key.replace("limit", "response_factor")] == value
    for value in (0.99 * least, 1.01 * most):
        with pytest.raises(grillage.ModelError):
            given(value)


@pytest.fixture(scope="module")
def plank():
    """A slab that spans 9 m as a beam does, and is too narrow to twist under 20 Hz."""
    data = slab(9, 1, 0.28, "AB")
    data["materials"]["concrete"]["nu"] = 0
    return grillage.footfall(grillage.from_dict(data))


def test_a_plank_responds_as_its_one_sine_wave_does(plank):
    mass = 25_000 * 0.28 / G
    frequency = np.pi / 2 / 81 * (3e10 * 0.28**3 / 12 / mass) ** 0.5
    own = modes([frequency], [2 / (9 * mass)], damping=0.03)
    assert plank.fundamental_frequency == approx(frequency, rel=0.01)
    resonant, impulsive, by_aisc, _ = (each.value for each in plank.at(4.5, 0.5))
    assert resonant == approx(ccip_resonant(own, frequency / 3, 9), rel=0.03)
    felt = 0.005 / (2 * np.pi * frequency)
    assert impulsive == approx(rms(own, 54 * 2**1.43 / frequency**1.3, 2) / felt, rel=0.03)
    force = 0.09 * np.exp(-0.075 * frequency) * WALKER
    assert by_aisc == approx(100 * force * steady(own, frequency) / G, rel=0.03)
    assert plank.peaks[2].utilisation == approx(by_aisc / 0.5, rel=0.01)


def test_the_printed_tables_are_in_per_cent(plank):
    assert " 3 % " in footfall_lines(plank)[0]
    table = footfall_table(plank)
    assert float(table.rows[0][table.numeric[0]]) == approx(plank.peaks[0].value, abs=0.005)
    assert len(table.numeric) == 4
    first, total = modes_table(grillage.modes(plank.result, 1)).rows
    assert first[-1] == total[-1]
    assert float(first[-1]) == approx(800 / np.pi**2, abs=1.5)
