"""Seeded floors of any shape obey statics, and the checks on them can fail."""

import json

import pytest

from validation.plans import as_drawn, laws, slivers
from validation.plans.random_plans import COMBINATION, plan
from validation.plans.survey import governing, governing_changes, solved

FEATURES = (
    *("via", "through", "both", "b_top", "infill", "pinned", "size", "top", "offset", "band"),
    *("sill", "upper", "bearing", "spring", "rotation_spring", "torque", "temperature", "factors"),
)


def misses(checks):
    return [check.quantity for check in checks if not check.passed]


def test_the_plans_are_seeded_and_use_every_feature():
    plans = [plan(seed) for seed in range(60)]
    assert plans[7] == plan(7)
    text = json.dumps([own | {"sections": {}} for own in plans])
    assert [word for word in FEATURES if text.count(f'"{word}"') < 2] == []
    shares = [slab.area / slab.convex_hull.area for slab in map(as_drawn.slab_of, plans)]
    assert min(shares) < 0.85 < 0.999 < max(shares)


@pytest.mark.parametrize("seed", laws.SAMPLE)
def test_reactions_weight_and_cuts_agree_with_the_drawing(seed):
    assert misses(laws.checks([seed])) == []


def test_a_floor_that_is_not_the_one_drawn_breaks_every_law(monkeypatch):
    def heavier(data):
        loads = [load | {"q": 1.02 * load["q"]} if "q" in load else load for load in data["loads"]]
        concrete = data["materials"]["concrete"] | {"unit_weight": 25.1}
        return solved(data | {"loads": loads, "materials": {"concrete": concrete}})

    monkeypatch.setattr(laws, "solved", heavier)
    assert len(misses(laws.checks([7]))) == 5


def test_no_sliver_governs_the_sample():
    assert misses(slivers.quick_checks()) == []


def test_a_spike_and_a_jump_are_noticed():
    data = plan(11) | {"cases": {}}
    result = solved(data)
    peaks = governing(result, COMBINATION)
    planted = {key: peak | {"value": 3 * peak["value"]} for key, peak in peaks.items()}
    ratios = slivers.spikes(result[COMBINATION], planted)
    assert min(ratios["rib_shear"], ratios["rib_sagging"], ratios["beam_shear"]) > slivers.SPIKE
    assert governing_changes(peaks, planted)["deflection"] == pytest.approx(2)
