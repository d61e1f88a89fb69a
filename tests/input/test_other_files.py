"""Whatever the program writes, and is then given as a model, is named in one line."""

import json
import shutil

import pytest

from tests.files.running import cli
from tests.files.samples import FORMAT_1, MODELS, refusal, written

FLOOR = FORMAT_1.with_name("format_1_design") / "floor.toml"
FRAME = MODELS / "corner_grid.toml"
RUNS = {
    "solve": (FRAME,),
    "modes": (FLOOR, "--count", 1),
    "buckle": (FLOOR, "--count", 1),
    "footfall": (FLOOR,),
    "design": (FLOOR,),
    "compare": (FLOOR,),
    "influence": (FLOOR, "deflection(2, 2)"),
    "sweep": (FRAME, "--vary", "materials.steel.E=2e8", "--jobs", 1),
}


@pytest.mark.parametrize("command", RUNS)
def test_results_are_named_with_their_command(tmp_path, command):
    has_folder = command not in ("compare", "influence", "sweep")
    out = ("--out", tmp_path / "out") if has_folder else ()
    run = cli(command, *RUNS[command], "--json", *out)
    paths = [written(tmp_path, run.out, "printed.json"), *out[1:], *tmp_path.glob("out/*")]
    assert len(paths) > 3 * has_folder
    if has_folder:
        paths.append(shutil.make_archive(tmp_path / "packed", "zip", tmp_path / "out"))
    for path in paths:
        status, _, err = cli("solve", path)
        said = "a picture" if str(path).endswith(".png") else f"results of `grillage {command}`"
        assert (status, err.count("\n"), said in err) == (2, 1, True), err


def test_so_are_results_that_are_laid_out_again_or_too_large_to_read(tmp_path, monkeypatch):
    cli("solve", FRAME, "--out", tmp_path, "--format", "json")
    data = json.loads((tmp_path / "results.json").read_bytes())
    monkeypatch.setenv("GRILLAGE_MAX_FILE_BYTES", "100")
    for path in (tmp_path, written(tmp_path, json.dumps(data, indent=4), "renamed.json")):
        assert "results of `grillage solve`" in refusal(path)[0]


@pytest.mark.parametrize(
    ("name", "said"), [("a.xlsx", "a table from a sweep"), ("a.csv", "a single table")]
)
def test_a_single_table(tmp_path, name, said):
    cli("sweep", *RUNS["sweep"], "--out", tmp_path / name)
    assert said in refusal(tmp_path / name)[0]


def test_drawings_reports_meshes_and_the_schema(tmp_path):
    for path, said in {
        MODELS / "imported_plan.dxf": "`grillage import` makes a floor of it",
        written(tmp_path, "<!doctype html>", "a.html"): "a report",
        written(tmp_path, "$MeshFormat", "a.msh"): "import_mesh",
        written(tmp_path, cli("--schema").out, "a.json"): "the JSON Schema",
        tmp_path / "absent.dxf": "no such file",
    }.items():
        (problem,) = refusal(path)
        assert said in problem


def test_a_model_is_not_taken_for_results(tmp_path):
    start = '{"format": 1, "title": "t", "cases": {"q": {"pattern": true}}, "nodes": {}, '
    text = start + '"units": {"length": "m", "force": "kN"}, "vary": 1, "points": 2}'
    assert "unknown key 'vary'" in refusal(written(tmp_path, text, "results.json"))[0]
    folder = shutil.copytree(FORMAT_1 / "frame", tmp_path / "frame")
    for name in ("summary.json", "results.json"):
        written(folder, "{}", name)
    assert cli("check", folder).status == 0
