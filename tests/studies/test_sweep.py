"""`sweep`, on a cantilever whose deflection is known and on a small floor."""

import csv
import json
import os
import sys

import numpy as np
import pytest

import grillage
from grillage import ModelError
from grillage.cli.app import run
from grillage.studies.compare import compare
from grillage.studies.sweep import sweep, workers
from tests.floor.builders import load, panel
from tests.patterns.models import PATTERNED
from tests.patterns.structures import structure
from tests.studies.floors import one_way

TIP = 'displacement("tip").uz'
VARY = {"nodes.tip[1]": [1, 2, 3], "sections.bar.Iy": [1e-4, -1, "2 dm^4"]}
EXPECTED = -10 * np.outer([1, 8, 27], [1e4, np.nan, 5e3]) / (3 * 2e8)


@pytest.fixture
def cantilever():
    return grillage.from_dict(
        {
            "title": "$cantilever",
            "units": {"length": "m", "force": "kN"},
            "materials": {"steel": {"E": 2e8, "nu": 0.3}},
            "sections": {"bar": {"material": "steel", "A": 0.01, "Iy": 1, "Iz": 1e-4, "J": 1e-4}},
            "nodes": {"root": [0, 0, 0], "tip": [5, 0, 0]},
            "members": {"arm": {"nodes": ["root", "tip"], "section": "bar"}},
            "supports": {"root": "fixed"},
            "loads": [{"case": "P", "kind": "node", "node": "tip", "fz": -10}],
        }
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_failed_point_is_recorded_and_the_rest_go_on(cantilever, jobs):
    steps = []
    swept = sweep(cantilever, VARY, [TIP], jobs=jobs, advance=lambda: steps.append(1))
    np.testing.assert_allclose(swept[TIP], EXPECTED, rtol=1e-9)
    assert ["sections.bar.Iy" in point.error for point in swept.points] == [False, True, False] * 3
    assert len(steps) == 9
    assert cantilever.nodes["tip"][0] == 5


def test_on_a_local_dask_cluster(cantilever):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    # With no dashboard, Dask still serves health pages; those too stay on the loopback.
    local["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        for way in (cluster.scheduler_address, client):
            swept = sweep(cantilever, VARY, [TIP], cluster=way)
            np.testing.assert_allclose(swept[TIP], EXPECTED, rtol=1e-9)
        assert client.status == "running"


def test_without_dask_the_extra_is_named(cantilever, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ModelError, match=r"grillage\[cluster\]"):
        sweep(cantilever, VARY, cluster=object())


def test_a_worker_that_dies_costs_one_point():
    found = dict(workers.on_cores(lambda n: os._exit(1) if n == 1 else n * n, range(5), 2))
    assert found == {0: 0, 1: None, 2: 4, 3: 9, 4: 16}


def test_an_unstable_point_and_the_default_results(cantilever):
    swept = sweep(cantilever, {"supports.root": ["pinned", "fixed"]}, jobs=1)
    assert swept.points[0].error
    assert swept["My"][1] == pytest.approx(-50)


def test_method_errors_defaults_and_joined_paths():
    torsion, depth = "analysis.factors.beams.torsion", "sections.beam.h, sections.column.h"
    collect = ['error("schmid", "torque.A")', 'estimate("simple", "rib_span.A-B.middle")']
    swept = sweep(one_way(), {torsion: [1, 0], depth: np.array([0.6])}, collect, jobs=1)
    floor = one_way()
    floor.sections["beam"].h = floor.sections["column"].h = 0.6
    expected = compare(floor)["torque.A"].estimates["schmid"].difference
    assert swept[collect[0]][0, 0] == pytest.approx(expected)
    assert "no torsional stiffness" in swept.points[1].error
    assert swept[collect[1]].ravel() == pytest.approx([18, 18])


@pytest.mark.parametrize(
    ("vary", "collect", "message"),
    [
        ({"sections.baz.Iy": [1]}, [], "did you mean 'bar'"),
        ({"loads[2].fz": [1]}, [], r"from \[1\] to \[1\]"),
        ({"nodes..tip": [1]}, [], "cannot read the path"),
        ({"units.length": ["mm"]}, [], "cannot be varied"),
        ({"nodes.tip": [[1, 0, 0]], "nodes.tip[1]": [1]}, [], "overlap"),
        ({"loads[1].fz": []}, [], "list of the values"),
        ({}, [], "nothing is varied"),
        ({"loads[1].fz": range(200), "loads[1].fy": range(200)}, [], "fewer values"),
        (VARY, ['displacment("tip").uz'], "did you mean 'displacement'"),
        (VARY, ["displacement(tip).uz + 1"], "cannot read"),
    ],
)
def test_a_bad_request_is_refused_before_any_work(cantilever, vary, collect, message):
    with pytest.raises(ModelError, match=message):
        sweep(cantilever, vary, collect, advance=lambda: pytest.fail("a point was solved"))


def test_a_bad_reading_leaves_the_others(cantilever):
    collect = ['displacement("tip")', 'displacement("tip").count', "reaction().fz", "Myy", TIP]
    (point,) = sweep(cantilever, {"loads[1].fz": [1]}, collect).points
    assert list(point.results) == [TIP]
    assert all(text in point.error for text in collect[:-1])


def test_the_command(cantilever, tmp_path, capsys):
    model, table, picture = (str(tmp_path / name) for name in ("m.json", "t.csv", "p.png"))
    grillage.save(cantilever, model)
    vary = ["--vary", "nodes.tip[1]=100:300:3 cm", "--vary", "sections.bar.Iy=1e-4,-1,2 dm^4"]
    command = ["sweep", model, *vary, "--jobs", "1", "--collect", TIP]
    assert run([*command, "--out", table, "--plot", picture]) == 0
    assert "3 of 9 variants" in capsys.readouterr().out
    with (tmp_path / "t.csv").open(encoding="utf-8-sig") as file:
        column = [float(row[TIP] or "nan") for row in csv.DictReader(file)]
    np.testing.assert_allclose(column, EXPECTED.ravel(), rtol=1e-9)
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert run([*command, "--json"]) == 0
    assert len(json.loads(capsys.readouterr().out)["points"]) == 9
    for wrong in (["--out", model], ["--vary", "loads[1].fz=1:2"], ["--vary", "nodes.root=x"]):
        assert run([*command, *wrong]) == 2
    assert grillage.load(model) == cantilever


@pytest.mark.parametrize(("cases", "end"), [({}, ""), (PATTERNED, ".max")])
def test_a_slab_s_shears_are_collected(cases, end):
    tables = {"panels": [panel(["A/1", "B/3"], 0.25, None)], "bearings": [{"on": ["A", "B"]}]}
    data = structure("slab on bearings", [load("area", "live", q=1)], cases=cases, **tables)
    data["materials"]["concrete"]["nu"] = 0
    collect = [f"slab(1, 3).vx{end}", f"slab(1, 3).vy{end}", "slab_shear"]
    swept = sweep(grillage.from_dict(data), {"loads[1].q": [2, 4]}, collect)
    expected = np.outer([1.5, 0, 2.25], [2, 4])
    assert np.abs([swept[name] for name in collect]) == pytest.approx(expected, abs=0.05)


def test_shear_deformation_is_varied_and_obeyed():
    floor, sag = one_way(bays=(4,)), "deflection(3, 2)"
    vary = {"analysis.idealisation": ["grillage", "classical"]}
    default = sweep(floor, vary, [sag])[sag]
    on, off = sweep(floor, {"analysis.shear_deformation": [True, False]} | vary, [sag])[sag]
    assert default == pytest.approx([on[0], off[1]], rel=1e-12)
    assert (on > 1.01 * off).all()
