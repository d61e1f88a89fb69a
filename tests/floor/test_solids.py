"""A sample of the floors solved in 3D elasticity, and the judge of their errors."""

import pytest

from validation import solids
from validation.solids import targets


@pytest.fixture(scope="module")
def sample():
    return solids.rows("given", ["ribbed.toml", "flat_slab.toml", "core_closed.toml"])


def test_ribs_a_flat_slab_and_a_core_meet_the_targets(sample):
    score = solids.score(sample)
    assert score.rms < 0.05
    assert score.within >= 0.95
    assert score.lowest >= -0.15


def test_wall_forces_match_the_solid(sample):
    score = solids.score(row for row in sample if row.kind == "wall")
    assert score.rms < 0.05
    assert score.lowest >= -0.15


def with_errors(*errors, counts=True):
    return [solids.Row("", "", "", "", "", 1.0, 1 + error, error, counts) for error in errors]


@pytest.mark.parametrize(
    ("errors", "failed"),
    [
        ([-0.14] + [0.01] * 19, []),
        ([0.06] * 20, [targets.RMS]),
        ([0.11, -0.11] + [0.0] * 18, [targets.BEYOND]),
        ([-0.16] + [0.0] * 19, [targets.SHORTFALL]),
        ([float("nan")] * 20, list(targets.TARGETS)),
    ],
)
def test_each_target_fails_by_itself(errors, failed):
    checks = targets.judge("given", with_errors(*errors) + with_errors(-0.9, counts=False))
    assert [check.quantity.split(",")[0] for check in checks if not check.passed] == failed
