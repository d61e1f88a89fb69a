"""Every shipped model solves cleanly."""

from pathlib import Path

import numpy as np
import pytest

import grillage

MODELS = sorted((Path(__file__).parent.parent / "models").glob("*.toml"))


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_a_shipped_model_is_in_balance_and_is_warned_of_no_mistake(path):
    result = grillage.solve(grillage.load(path))
    is_irregular = path.stem in ("imported_plan", "tapered_site")
    assert ["skew or curved" in text for text in result.warnings] == [True] * is_irregular
    for name in result:
        state = result[name].state
        assert state.reacted == pytest.approx(
            -state.applied, abs=1e-8 * np.abs(state.applied).max()
        )


@pytest.mark.parametrize("name", ["l_shaped_floor", "thesis_floor"])
def test_a_floors_exported_frame_moves_as_the_floor_does(name):
    floor = grillage.load(MODELS[0].with_stem(name))
    as_floor, as_frame = grillage.solve(floor), grillage.solve(grillage.frame_of(floor))
    for case in as_floor:
        expected = as_floor[case].state.displacements
        assert as_frame[case].displacements == pytest.approx(expected, abs=1e-11)
