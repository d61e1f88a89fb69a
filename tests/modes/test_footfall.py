"""Footfall on whole floors: the search, the verdicts and the settings."""

import re

import numpy as np
import pytest

import grillage
from grillage import footfall, modes
from grillage.studies.footfall import aisc, ccip
from grillage.studies.footfall.modal import ModalPoints
from grillage.studies.footfall.settings import USES
from grillage.studies.vibration_tables import verdict_lines
from tests.floor.builders import MODELS, E, floor, load, panel, rectangle
from validation.modes.beams import SIMPLE, beam
from validation.modes.plates import slab

RIBS = {"along": "x", "spacing": 1.0, "b": 0.15, "h": 0.35}


def span(length=11.0, **tables):
    return slab(length, 4, 0.08, "AB", ribs=RIBS, **tables)


def checked(data, *arguments, **keys):
    return footfall(grillage.from_dict(data), *arguments, **keys)


def values(responses):
    return [each.value for each in responses]


@pytest.fixture(scope="module")
def lively():
    return checked(span())


def test_the_guides_constants():
    assert ccip.load_factors(np.array([2.0, 2.8])) == pytest.approx(
        np.array([[0.4305, 0.0914, 0.0714, 0.065], [0.56, 0.10036, 0.08676, 0.0858]])
    )
    felt = ccip.perceptible_acceleration(np.array([2.0, 6.0, 16.0]))
    assert felt == pytest.approx([0.01, 0.0071, 0.0142], 0.005)
    assert [ccip.perceptible_velocity(f) for f in (4, 9)] == pytest.approx([2e-4, 1e-4], 0.006)
    assert [aisc.build_up(z) for z in (0.005, 0.02, 0.05)] == pytest.approx([0.5, 0.875, 1])
    dominant = np.array([9, 11, 11.1, 13.2, 15.4, 17.6, 17.7, 20])
    assert dominant / aisc.pace_for(dominant) == pytest.approx([5, 5, 6, 6, 7, 8, 9, 9])


def test_each_use_has_the_limits_that_the_manual_gives():
    page = (MODELS.parent / "docs" / "how-to" / "vibration.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `(\w+)` \| ([\d.]+) \| ([\d.]+|No limit) \| ([\d.]+) \|$", page, re.M)
    listed = {use: tuple(None if n == "No limit" else float(n) for n in row) for use, *row in rows}
    assert listed == USES


def test_each_response_leaves_out_the_modes_above_its_own_limit():
    def pair(second):
        return ModalPoints(np.array([6.0, second]), np.full((1, 2), 1e-4), 0.02)

    alone, cycles = pair(30).only(np.array([True, False])), np.full(4, 30)
    for respond, limit in (
        (lambda own: ccip.resonant(own, 2.5, cycles).value, 15),
        (lambda own: ccip.impulsive(own, 2.0, 6.0).value, 12),
        (lambda own: aisc.equivalent_peak(own, 2.0), 20),
    ):
        assert respond(pair(limit + 0.1)) == pytest.approx(respond(alone))
        assert respond(pair(limit - 0.1)) != pytest.approx(respond(alone), 1e-4)


def test_a_sharp_resonance_between_two_steps_of_pace_is_not_missed():
    mode = ModalPoints(np.array([5.565]), np.array([[1e-4]]), 0.001)
    found = ccip.resonant(mode, 2.0, np.full(4, 1e6))
    steady = 700 * (0.033 + 0.0064 * 5.565) * 1e-4 / (2 * 0.001)
    assert (*found.value, *found.pace) == pytest.approx((steady / 0.0071, 1.855), 1e-3)


def test_the_worst_place_is_the_middle_of_a_free_edge(lively):
    worst = lively.worst("CCIP-016")
    assert (worst.kind, worst.x, worst.y % 4) == ("resonant", pytest.approx(5.5, abs=0.3), 0)
    assert (
        lively.response_factor == worst.value == pytest.approx(lively.at(worst.x, worst.y)[0].value)
    )
    assert np.abs(worst.frequency / lively.maps[1].frequencies - 1).min() < 0.02
    assert worst.frequency / worst.pace == pytest.approx(round(worst.frequency / worst.pace))
    assert values(lively.at(0, 2)) == pytest.approx([0] * 4, abs=1e-9)


def test_the_verdict_follows_the_use(lively):
    assert lively.verdicts == {"CCIP-016": False, "AISC DG11": False}
    assert [peak.limit for peak in lively.peaks[:3]] == [8, 8, 0.5]
    assert lively.peaks[3].limit == pytest.approx(0.5 * lively.peaks[3].frequency / 8)
    lenient = footfall(lively.result, limit=1.01 * lively.response_factor)
    assert (lenient.verdicts, lenient.passes) == ({"CCIP-016": True, "AISC DG11": False}, False)
    ward = checked(span(), "Ward", limit=1.01 * lively.response_factor, pace=2.0)
    assert (ward.verdicts, ward.passes) == ({"CCIP-016": True, "AISC DG11": None}, True)
    assert not checked(span(), "ward", limit=0.99 * lively.response_factor, pace=2.0).passes


def test_the_responses_are_the_same_in_any_units(lively):
    ribs = {key: f"{value} m" for key, value in RIBS.items()} | {"along": "x"}
    data = slab("11 m", "4 m", "0.08 m", "AB", ribs=ribs, units={"length": "in", "force": "kip"})
    data["materials"]["concrete"] |= {"E": "30 GPa", "unit_weight": "25 kN/m3"}
    assert values(checked(data).peaks) == pytest.approx(values(lively.peaks), 1e-6)


def test_walker_and_occupant_can_change_places(lively):
    here, there = (3.1, 0.4), (6.0, 3.0)
    one, other = checked(span(), walker=here), checked(span(), walker=there)
    assert values(one.at(*there)) == pytest.approx(values(other.at(*here)))
    assert one.warnings == ()
    assert values(one.at(*here)) == pytest.approx(values(lively.at(*here)))
    assert values(one.at(*there)) != pytest.approx(values(lively.at(*there)), 0.01)


def test_a_walker_on_a_support_is_warned_of():
    found = checked(span(), walker=(0, 1))
    assert "on or beside a support" in found.warnings[0]
    assert "with a response factor of 0.00" in verdict_lines(found)[0]


def test_the_modulus_factor_is_a_stiffer_concrete():
    data = span()
    data["materials"]["concrete"] = {"E": E, "G": 0.4 * E, "unit_weight": 25}
    raised = checked(data, modulus_factor=1.35)
    data["materials"]["concrete"] |= {"E": 1.35 * E, "G": 1.35 * 0.4 * E}
    assert values(raised.peaks) == pytest.approx(values(checked(data).peaks))


def test_a_stiff_floor_is_followed_to_twice_its_fundamental():
    found = checked(span(4.0))
    every = modes(grillage.from_dict(span(4.0)), up_to=2 * found.fundamental_frequency).frequencies
    assert every[0] > 20 and len(every) > 2
    assert found.maps[1].frequencies == pytest.approx(every, 1e-3)
    assert [peak.value > 0 for peak in found.peaks] == [False, True, False, False]
    assert verdict_lines(found)[1] == "AISC DG11: passes, as the floor has no mode under 20 Hz."


def test_a_soft_bay_does_not_hide_a_stiff_one():
    data = span()
    data["grid"]["x"] |= {"C": 13, "D": 19}
    data["panels"].append(data["panels"][0] | {"corners": ["C/1", "D/2"]})
    data["bearings"].append({"on": ["C", "D"]})
    both, alone = checked(data), checked(span(6.0))
    assert alone.fundamental_frequency > 2 * both.fundamental_frequency
    assert both.at(16, 2)[1].value == pytest.approx(alone.at(3, 2)[1].value, 0.15)


@pytest.fixture(scope="module")
def light_bay():
    """A span at 5 Hz, with a thin bay beside it; and the modes in that bay's octave."""
    data = slab(10, 4, 0.32, "ABC", analysis={"refinement": 0.5})
    data["grid"]["x"]["C"] = 13
    data["panels"].append(data["panels"][0] | {"corners": ["B/1", "C/2"], "thickness": 0.12})
    return data, [s for s in modes(grillage.from_dict(data), up_to=60) if s.frequency > 25]


def rung(shapes, x, y):
    """The response factor to one footfall at 2 steps a second, summed in time."""
    t, velocity = np.linspace(0, 0.5, 20_000), 0
    for s in shapes:
        start = 54 * 2**1.43 / s.frequency**1.3 * s.deflection(x, y) ** 2 / (1000 * s.modal_mass)
        velocity += start * np.exp(2 * np.pi * s.frequency * t * (1j - 0.03)).imag
    return np.sqrt(np.mean(velocity**2)) / 1e-4


def test_a_light_bay_above_20_hertz_has_its_own_modes_and_can_govern(light_bay):
    found = checked(light_bay[0])
    assert found.at(11.7, 0)[1].value == pytest.approx(rung(light_bay[1], 11.7, 0), 0.002)
    assert (found.peaks[1].x > 10, found.warnings) == (True, ())


def test_a_stiff_bay_that_needs_too_many_modes_is_named(light_bay, monkeypatch):
    monkeypatch.setattr("grillage.studies.footfall.search._MOST_MODES", 4)
    found, lowest = checked(light_bay[0]), light_bay[1][0]
    (bay,), (warning,) = found.maps[1].unchecked, found.warnings
    assert bay.frequency == pytest.approx(lowest.frequency, 0.1)
    assert bay.response_factor == pytest.approx(rung([lowest], 11.7, 0), 0.15)
    assert (bay.reach, bay._replace(frequency=50).reach) == (2 * bay.frequency, 80)
    assert "stiff bay B-C/1-2: its own modes begin at about 30 Hz" in warning


def test_a_mode_of_a_heavy_machine_is_the_floors_own():
    data = slab(6, 4, 0.25, mass={"dead": 1.0}, analysis={"refinement": 0.5})
    data["loads"] = [load("self_weight", "dead"), load("point", "dead", P=1500, at=[3, 2])]
    lowest = modes(grillage.from_dict(data), 1).frequencies[0]
    assert checked(data).fundamental_frequency == pytest.approx(lowest, 1e-3)


def test_loads_that_are_left_out_of_the_mass_are_warned_of():
    loads = [load("self_weight", "own"), load("area", "finishes", q=1.0)]
    assert "self-weight alone" in checked(span(loads=loads)).warnings[0]
    (forgotten,) = checked(span(loads=loads, mass={"finishes": 1.0})).warnings
    assert "load case 'own', which `mass` does not name" in forgotten


def test_sway_modes_do_not_crowd_out_the_floors_own():
    def building(storeys):
        data = floor(panels=[panel(spacing=1.5, b=0.25, h=0.3)], loads=[])
        data["sections"]["column"] = rectangle(0.5, 0.5)
        data["grid"] |= {"storeys": [3.0] * storeys, "above": 3.0 if storeys == 1 else None}
        return data

    tall, single = checked(building(12), level=2), checked(building(1))
    assert (tall.maps[2].vibration.frequencies < tall.fundamental_frequency).sum() > 12
    assert tall.fundamental_frequency == pytest.approx(single.fundamental_frequency, 0.08)
    sway = modes(tall.result, 3).frequencies
    assert tall.maps[2].vibration.frequencies[:3] == pytest.approx(sway, 0.02)
    assert tall.worst("CCIP-016").level == 2
    assert tall.peaks[1].value == pytest.approx(single.peaks[1].value, 0.2)
    with pytest.raises(grillage.ModelError, match="level 1 was not checked; use 2"):
        tall.at(1, 1, 1)


def test_it_warns_of_a_very_low_mode_and_of_cracking(lively):
    low, cracked = checked(span(14, analysis={"factors": {"ribs": {"bending": 0.5}}})).warnings
    assert ("under 3 Hz" in low, "uncracked" in cracked, lively.warnings) == (True, True, ())


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"use": "ofice"}, "did you mean 'office'"),
        ({"damping": 3}, "0.03 for 3 %"),
        ({"pace": np.nan}, "pace is nan; .* from 1 to 2.8"),
        ({"limit": "8"}, "limit is '8'"),
        ({"modulus_factor": 0}, "modulus factor is 0"),
        ({"level": 2}, "no level 2"),
        ({"walker": [20, 1]}, "off the floor"),
        ({"walker": 3}, "walker is 3"),
    ],
)
def test_bad_settings_are_refused(keys, words):
    with pytest.raises(grillage.ModelError, match=words):
        checked(span(), **keys)


def test_frames_and_classical_floors_are_refused():
    with pytest.raises(grillage.ModelError, match="is a frame"):
        checked(beam(SIMPLE))
    with pytest.raises(grillage.ModelError, match="would vibrate independently"):
        checked(span(analysis={"idealisation": "classical"}))
