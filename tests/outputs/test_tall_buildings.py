"""The outputs of a condensed building share their work, and never hold every result at once."""

import json
from functools import cache

import numpy as np
import pytest

import grillage
from benchmarks.tower import tower
from grillage import view
from grillage.engine.analyses import static
from grillage.engine.analyses.condensed import CondensedSolution
from grillage.io.results.floors import FloorTables
from grillage.results import envelope
from grillage.results.bounds import screen
from grillage.studies.compare import compare, compare_solved
from grillage.studies.shell_peaks import node_bounds
from grillage.view.scene.shot import Choice
from grillage.view.scene.stage import Stage


@cache
def building():
    data = tower(2, patterned=True, bays=(1, 1))
    data["panels"][0]["ribs"]["spacing"] = 1.5
    data["combinations"] = {"lifted": {"dead": 1, "live": -0.5}, "windy": {"live": 2, "wind": 1}}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(static, "pays", lambda *_: True)
        patch.setattr(screen, "_WORTH_SCREENING", 0)
        result = grillage.solve(grillage.from_dict(data))
        assert result.screen.solution is result.solution
    assert isinstance(result.solution, CondensedSolution)
    return result


def holds_whole_arrays(result):
    return bool({"displacements", "sources", "reactions"} & vars(result.solution).keys())


def test_shared_and_screened_envelopes_are_those_found_one_by_one(tmp_path, monkeypatch):
    result, names = building(), ["live", "lifted", "windy"]
    with monkeypatch.context() as patch:
        patch.setattr(envelope, "_VALUES_AT_ONCE", 10_000)
        grillage.write_results(result, tmp_path, cases=names, formats="json")
    written = json.loads((tmp_path / "results.json").read_bytes())["cases"]
    where, parts = FloorTables(result).stations["rib"], result.structure.parts
    for name in names:
        own, ribs = result[name].envelope, written[name]["rib_envelope"]
        bounds = own.along(where.element, where.at, where.after, ["My", "twist", "uz"])
        bounds[..., 2] = -bounds[::-1, :, 2]
        for k, column in enumerate(["My", "twist", "deflection"]):
            expected = bounds[..., k].T.ravel()
            assert ribs[column] == pytest.approx(expected, abs=1e-9 * np.abs(expected).max())
        table, every = written[name]["envelope_extremes"], own.extremes("My")
        bars = np.split(np.arange(len(every.low)), parts.first[1:-1])
        spanning = [k for k, kind in zip(bars, parts.kinds, strict=True) if kind != "column"]
        moments = np.array(table["quantity"]) == "My"
        assert np.array(table["low"])[moments] == pytest.approx(
            [every.low[k].min() for k in spanning]
        )
        assert np.array(table["high"])[moments] == pytest.approx(
            [every.high[k].max() for k in spanning]
        )
    assert not holds_whole_arrays(result)


def test_drawings_and_the_scene_read_only_what_they_need(monkeypatch):
    result = building()
    view.plot_contours(result, "deflection", level=2)
    view.plot_diagrams(result, "beam A", level=2)
    Stage(result).shot(Choice("windy", "deflection"))
    at_once = node_bounds(result["live"].envelope)
    monkeypatch.setattr(envelope, "_VALUES_AT_ONCE", 2_000)
    np.testing.assert_allclose(node_bounds(result["live"].envelope), at_once, atol=1e-15)
    assert not holds_whole_arrays(result)


def test_a_comparison_on_the_results_own_mesh_is_that_on_a_new_one():
    result = building()
    quick, anew = compare_solved(result, "windy", 2), compare(result.model, "windy", 2)
    assert len(anew.rows) > 5
    assert [row.grillage for row in quick.rows] == pytest.approx(
        [row.grillage for row in anew.rows]
    )
    assert (quick.notes, quick.warnings) == (anew.notes, anew.warnings)
