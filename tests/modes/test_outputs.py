"""The `mass` table in every kind of file, both commands, and what they write and show."""

import csv
import json

import jsonschema
import meshio
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

import grillage
from grillage.cli.shapes.showing import solved_for_report
from grillage.io.json_schema import model_schema
from grillage.view import Scene, write_report
from grillage.view.footfall import plot_footfall
from grillage.view.report.vibration import footfall_section
from grillage.view.scene import opengl
from grillage.view.scene.mode_stage import ModeStage
from grillage.view.scene.shot import Choice
from tests.files.running import cli
from tests.modes.test_footfall import span
from tests.view.subjects import needs
from tests.view.test_pages import canvas, opened
from validation.modes.beams import IY, IZ, LENGTH, MASS, SIMPLE, WEIGHT, A, beam, bending

WEIGHED = {"loads": [{"case": "case", "kind": "self_weight"}], "mass": {"case": 1.0}}


def saved(data, path):
    grillage.save(grillage.from_dict(data), path)
    return path


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def shapes():
    return grillage.modes(grillage.from_dict(beam(SIMPLE)), 3)


@pytest.fixture(scope="module")
def walked():
    return grillage.footfall(grillage.from_dict(span()), limit=20)


@pytest.mark.parametrize("name", ["a.toml", "a.json", "a.xlsx", "tables"])
@pytest.mark.parametrize("data", [beam(SIMPLE), span()])
def test_mass_survives_every_kind_of_file(data, name, tmp_path):
    loads = [{"case": case, "kind": "self_weight"} for case in ("case", "=1", "2")]
    data = data | {"loads": loads, "mass": {"case": 1.0, "=1": 0.25, "2": 0.0}}
    assert grillage.load(saved(data, tmp_path / name)) == grillage.from_dict(data)


def test_a_mass_sheet_and_the_schema_refuse_bad_factors(tmp_path):
    folder = saved(beam(SIMPLE, **WEIGHED), tmp_path / "tables")
    for text, words in (("case,-1", "cell B2: mass.case: must be at least 0"), ("x,", "only the")):
        (folder / "mass.csv").write_text(f"load case,factor\n{text}\n")
        assert words in cli("modes", folder).err
    jsonschema.validate(beam(SIMPLE, **WEIGHED), model_schema())
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(beam(SIMPLE, mass={"case": -1}), model_schema())


def test_the_modes_command_prints_and_writes_the_closed_form(tmp_path):
    model, out = saved(beam(SIMPLE, **WEIGHED), tmp_path / "a.toml"), tmp_path / "out"
    exact = bending(np.pi, np.array([IZ, IY])) / (2 * np.pi)
    run = cli("modes", model, "--count", 2, "--out", out)
    lines = [line.split() for line in run.out.splitlines()]
    assert "The mass is 3.059 t: 1 × case." in run.out
    assert ["2", f"{exact[1]:.2f}", f"{1 / exact[1]:.5f}", "1.530", "0.0", "0.0", "81.1"] in lines
    assert ["Sum", "0.0", "81.1", "81.1"] in lines
    table = rows(out / "modes.csv")
    assert [float(row["frequency [Hz]"]) for row in table] == pytest.approx(exact)
    assert float(table[0]["mass_ratio_y"]) == pytest.approx(8 / np.pi**2)
    assert float(table[0]["modal_mass [t]"]) == pytest.approx(MASS * LENGTH / 2, 1e-4)
    last = rows(out / "mode_shapes.csv")[-1]
    assert (last["mode"], last["node"], float(last["x [m]"])) == ("2", "B", LENGTH)
    assert float(last["ry"]) == pytest.approx(np.pi / LENGTH, 1e-4)
    mesh = meshio.read(out / "modes.vtu")
    moved = mesh.point_data[f"mode 2 at {exact[1]:.4g} Hz: displacement"]
    assert moved[:, 2] == pytest.approx(np.sin(np.pi * mesh.points[:, 0] / LENGTH), abs=1e-4)
    assert np.diff(mesh.points[mesh.cells_dict["line"], 0]).sum() == pytest.approx(LENGTH)
    printed = json.loads(cli("modes", model, "--up-to", 15, "--json").out)
    assert [mode["period"] for mode in printed["modes"]] == pytest.approx(1 / exact)
    assert printed["modes"][1]["mass_ratios"]["z"] == pytest.approx(8 / np.pi**2)
    assert json.loads((out / "modes.json").read_text()).keys() == printed.keys()
    assert "no mode up to" in cli("modes", model, "--up-to", 1, "--out", out).out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("modes", "--count", 2, "--up-to", 9), "give one"),
        (("modes", "--mode", 2), "add --view"),
        (("modes", "--save", "a.jpg"), "end the name with"),
        (("modes", "--count", 2, "--mode", 3, "--save", "a.png"), "no mode 3; use 1 to 2"),
        (("footfall", "--guide", "sci"), "unknown guide"),
        (("footfall", "--report", "a.pdf"), "end the name with .html"),
        (("footfall",), "a.toml: footfall is for floors"),
    ],
)
def test_the_commands_refuse_bad_options(arguments, words, tmp_path):
    run = cli(arguments[0], saved(beam(SIMPLE), tmp_path / "a.toml"), *arguments[1:])
    assert (run.status, words in run.err) == (2, True), run.err


def test_the_footfall_command_gives_the_verdict_and_every_point(walked, tmp_path):
    model, out = saved(span(), tmp_path / "a.toml"), tmp_path / "out"
    said = " ".join(cli("footfall", model, "--limit", 20, "--out", out).out.split())
    worst, (_, _, low, _) = walked.response_factor, walked.peaks
    assert (
        f"CCIP-016: FAILS for office use, with a response factor of {worst:.2f} against 20" in said
    )
    assert (
        f"AISC DG11 resonant {low.value:.3f} %g 0.500 %g {low.pace:.2f} {low.frequency:.2f}" in said
    )
    table = rows(out / "footfall.csv")
    columns = "ccip_resonant", "ccip_impulsive", "aisc_resonant [%g]"
    largest = [max(float(row[name]) for row in table) for name in columns]
    assert largest == pytest.approx([peak.value for peak in walked.peaks[:3]])
    assert json.loads((out / "footfall.json").read_text())["response_factor"] == pytest.approx(
        worst
    )
    assert Image.open(out / "footfall_aisc_level_1.png").width > 500


def test_the_map_labels_the_peaks_and_outlines_what_fails(walked):
    resonant, impulsive, _ = plot_footfall(walked).axes
    for axes, peak, fails in zip((resonant, impulsive), walked.peaks, (True, False), strict=False):
        labels = [float(text.get_text()) for text in axes.texts if text.get_gid() == "value"]
        assert max(labels) == pytest.approx(peak.value, 1e-3)
        assert any(each.get_gid() == "limit" for each in axes.collections) == fails


def test_a_model_with_no_load_is_reported_under_its_own_weight():
    result = solved_for_report(grillage.from_dict(beam(SIMPLE)))
    assert result["self-weight"].reaction("A").fz == pytest.approx(WEIGHT * A * LENGTH / 2)


def test_a_scene_shows_a_shape_and_no_forces(shapes):
    mesh = Scene(shapes, 2, field="deflection", scale=0.5).mesh()
    assert set(mesh.point_data) == {"displacement", "deflection", "twist"}
    assert mesh["deflection"].min() == pytest.approx(-1, 1e-4)
    assert mesh.points[:, 2].max() - Scene(shapes, scale=0).mesh().points[
        :, 2
    ].max() == pytest.approx(0.5, 1e-3)
    stage = ModeStage(shapes)
    assert stage.shot(Choice(stage.cases[1], "displacement")).reach == 1
    with pytest.raises(grillage.ModelError, match="field of a mode shape"):
        Scene(shapes, field="moment")


def test_the_page_swings_until_it_is_stopped(shapes, tmp_path):
    Scene(shapes, 2).save(tmp_path / "a.html")
    with opened(tmp_path / "a.html") as page:
        first = canvas(page)
        assert any((canvas(page) != first).any() for _ in range(20))
        page.uncheck("[name=animate]")
        page.wait_for_timeout(200)
        assert (canvas(page) == canvas(page)).all()
        assert "0.0 % in y, 81.1 % in z" in page.inner_text("#peak")


def test_the_report_has_the_modes_of_a_model_with_mass(tmp_path, monkeypatch):
    monkeypatch.setattr("grillage.view.report.vibration._MOST_SHAPES", 1)
    needs(opengl.available(), "OpenGL")
    write_report(grillage.solve(grillage.from_dict(beam(SIMPLE, **WEIGHED))), tmp_path / "a.html")
    text = (tmp_path / "a.html").read_text(encoding="utf-8")
    hertz = f"{bending(np.pi, IZ) / (2 * np.pi):.3f}"
    assert f'<td class="number">{hertz}</td>' in text
    assert f'alt="Mode 1, {hertz} Hz"' in text


def test_the_reports_footfall_has_each_guides_verdict_and_map(walked, monkeypatch):
    monkeypatch.setattr("grillage.view.footfall.plot_footfall", lambda *_: Figure((1, 1)))
    section = footfall_section(walked)
    assert f"response factor of {walked.response_factor:.2f} against 20" in section["verdicts"][0]
    assert (len(section["table"].rows), len(section["pictures"])) == (4, 2)
