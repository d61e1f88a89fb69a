import errno
import json
import os
import subprocess
import sys
import tomllib
from importlib.metadata import version

import jsonschema
import pytest

import grillage
from grillage.io.results import folder
from tests.files.running import cli
from tests.files.samples import FORMAT_1, MODELS, WITH_SHELLS, edited, tables, written
from tests.floor.builders import floor


def process(*arguments, options=(), **environment):
    command = [sys.executable, *options, "-m", "grillage", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def imported(*arguments):
    run = process(*arguments, options=["-X", "importtime"])
    assert run.returncode == 0
    return {line.split("|")[-1].strip().split(".")[0] for line in run.stderr.decode().splitlines()}


def test_only_what_is_needed_is_imported():
    heavy = {"pint", "matplotlib", "pyvista", "meshio", "openpyxl", "networkx", "jinja2"}
    assert not imported("--help") & (heavy | {"numpy", "scipy"})
    assert imported("solve", MODELS / "office.toml") & (heavy | {"scipy"}) == {"scipy"}
    assert "shapely" not in imported("solve", MODELS / "corner_grid.toml")


@pytest.mark.parametrize("cases", [(), ("--case", "live"), ("--case", "live", "--case", "cart")])
@pytest.mark.parametrize("model", [FORMAT_1 / "floor.toml", WITH_SHELLS / "frame.toml"])
def test_the_printed_summary_is_the_same_with_result_files_or_without(tmp_path, model, cases):
    """Without them, only the cases that are printed are searched."""
    cases = [word.replace("cart", vehicle_case(model)) for word in cases]
    alone = cli("solve", model, *cases)
    with_files = cli("solve", model, *cases, "--out", tmp_path, "--format", "vtu")
    assert alone.status == 0
    assert with_files.out.partition("\nWrote")[0] == alone.out


def vehicle_case(model):
    return next(load.case for load in grillage.load(model).loads if hasattr(load, "vehicle"))


@pytest.mark.parametrize("kind", ["floor", "frame"])
def test_a_starter_solves_and_is_never_overwritten(tmp_path, monkeypatch, kind):
    monkeypatch.chdir(tmp_path)
    options = ["--frame"] * (kind == "frame")
    assert cli("new", *options).status == cli("new", "book.xlsx", *options).status == 0
    assert grillage.load("book.xlsx") == grillage.load(f"{kind}.toml")
    status, out, err = cli("check", f"{kind}.toml")
    assert (status, err) == (0, "") and f"stable {kind}" in out
    assert grillage.solve(grillage.load(f"{kind}.toml")).warnings == ()
    (tmp_path / f"{kind}.toml").write_text("mine")
    assert cli("new", *options).status == cli("new", "book.xlsx").status == 2
    assert (tmp_path / f"{kind}.toml").read_text() == "mine"


@pytest.mark.parametrize(
    ("edit", "status", "message"),
    [
        (("fz =", "fzz ="), 2, "model.toml: line 26: loads[1].fzz: unknown key"),
        (('section = "beam"', 'section = "bean"'), 2, "model.toml: line 17: members.AB.section"),
        (("4.5", "0"), 2, "model.toml: line 17: members.AB"),
        (('A = "fixed"', ""), 3, "support"),
    ],
)
@pytest.mark.parametrize("command", ["check", "solve"])
def test_a_refusal_is_one_line_with_its_status(tmp_path, command, edit, status, message):
    run = cli(command, written(tmp_path, edited(*edit)))
    assert (run.status, run.out, run.err.count("\n")) == (status, "", 1)
    assert message in run.err


def test_later_checks_point_into_the_file_too(tmp_path):
    text = (MODELS / "joist_floor.toml").read_text().replace("[240, 200]", "[240, 900]")
    assert "line 34: loads[2]" in cli("check", written(tmp_path, text)).err
    run = cli("check", tables(tmp_path, members="name,start,end,section\nAB,A,X,beam\n"))
    assert "members.csv, line 2" in run.err and "unknown node 'X'" in run.err


def test_an_implausible_modulus_gets_a_warning(tmp_path):
    run = cli("check", written(tmp_path, edited("30e6", "30")))
    assert run.status == 0 and "GPa" in run.err and "tenth of the span" in run.err


def test_json_is_all_that_is_printed(tmp_path):
    floor = MODELS / "joist_floor.toml"
    options = ["--idealisation", "classical", "--case", "edge", "--format", "csv,vtu"]
    run = cli("solve", floor, "--json", "--out", tmp_path, *options)
    summary = json.loads(run.out)
    assert (summary["idealisation"], list(summary["cases"]), run.err) == ("classical", ["edge"], "")
    assert summary["cases"]["edge"]["governing"]["rib_sagging"]["value"] == pytest.approx(
        1000 * 120
    )
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".vtu", ".json"}


@pytest.mark.parametrize(
    "options",
    [["--case", "dead"], ["--idealisation", "classical"], ["--format", "csv"], ["--nonsense"]],
)
def test_bad_options(tmp_path, options):
    run = cli("solve", written(tmp_path), *options)
    assert (run.status, run.out) == (2, "") and options[0][2:] in run.err


def test_no_command_overwrites_its_input(tmp_path):
    path, csv = (
        written(tmp_path, (FORMAT_1 / "frame.json").read_bytes(), "results.json"),
        tables(tmp_path),
    )
    before = {file: file.read_bytes() for file in tmp_path.rglob("*.*")}
    for model, target in ((path, path), (path, tmp_path), (csv, csv)):
        assert "is an input" in cli("solve", model, "--out", target).err
    for model in (path, csv):
        assert "is an input" in cli("convert", model, model).err
    assert {file: file.read_bytes() for file in tmp_path.rglob("*.*")} == before


@pytest.mark.parametrize(
    ("failure", "status"), [(KeyboardInterrupt(), 130), (OSError(errno.ENOSPC, "No space left"), 2)]
)
def test_a_failed_run_leaves_earlier_results_whole(tmp_path, monkeypatch, failure, status):
    out = tmp_path / "out"
    assert cli("solve", written(tmp_path), "--out", out).status == 0
    before = {file: file.read_bytes() for file in out.iterdir()}

    def fail(*arguments):
        raise failure

    monkeypatch.setattr(folder, "write_vtu", fail)
    run = cli("solve", MODELS / "corner_grid.toml", "--out", out)
    assert (run.status, len(run.err.strip().splitlines())) == (status, 1)
    assert {file: file.read_bytes() for file in out.iterdir()} == before


def test_a_floors_frame_is_exported(tmp_path):
    floor = MODELS / "joist_floor.toml"
    assert cli("convert", floor, tmp_path / "frame.json", "--frame").status == 0
    frame, original = (grillage.solve(grillage.load(p)) for p in (tmp_path / "frame.json", floor))
    lowest = original["edge"].state.displacements[:, 2].min()
    assert frame["edge"].displacements[:, 2].min() == pytest.approx(lowest)


def test_users_text_stays_plain_on_any_console(tmp_path):
    path = written(tmp_path, edited("Cantilever", "[red]梁 :smile: \\u001b[2J"))
    run = process("solve", path, PYTHONIOENCODING="ascii")
    assert (run.returncode, run.stderr) == (0, b"")
    assert b"[red]\\u6881 :smile: ?[2J" in run.stdout and b"kN*m" in run.stdout
    assert "\x1b" not in cli("check", written(tmp_path, edited("fz =", '"\\u001b[2J" ='))).err


def test_the_schema_fits_the_models():
    schema = json.loads(cli("--schema").out)
    jsonschema.Draft7Validator.check_schema(schema)
    valid = jsonschema.Draft7Validator(schema).is_valid
    for path in [*MODELS.glob("*.toml"), *FORMAT_1.glob("*.toml")]:
        assert valid(tomllib.loads(path.read_text("utf-8"))), path
    for edit in (("fz =", "fzz ="), ("b = 0.3", "b = -0.3"), ("4.5, 0, 0", "4.5"), ("units", "#")):
        assert not valid(tomllib.loads(edited(*edit)))


def test_version():
    assert cli("--version").out.strip() == f"grillage {version('grillage')}"


@pytest.mark.parametrize(("given", "fits"), [(True, True), (False, True), ("no", False)])
def test_the_schema_knows_a_floor_s_shear_deformation(given, fits):
    validator = jsonschema.Draft7Validator(json.loads(cli("--schema").out))
    assert validator.is_valid(floor(analysis={"shear_deformation": given})) == fits
