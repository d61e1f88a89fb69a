"""What a scene shows is what was solved."""

import os
import subprocess
import sys

import numpy as np
import pytest
from PIL import Image

from grillage.view import Scene
from grillage.view.scene import opengl
from tests.files.running import cli
from tests.floor.builders import shipped, solved
from tests.view.subjects import (
    IY,
    LENGTH,
    E,
    G,
    J,
    cantilever,
    needs,
    oddly_named,
    saved,
    small_floor,
)


def coloured_share(path):
    pixels = np.asarray(Image.open(path).convert("RGB"), dtype=int)
    model = pixels[:, : int(0.85 * pixels.shape[1])]
    return (np.ptp(model, axis=2) > 40).mean()


def test_a_cantilever_follows_its_exact_curve_and_twists_linearly():
    result = solved(cantilever())
    x = Scene(result, scale=0).mesh().points[:, 0]
    mesh = Scene(result).mesh()
    assert len(np.unique(x)) > 10
    assert mesh["deflection"] == pytest.approx(1e-5 * x**2 * (3 * LENGTH - x) / (6 * E * IY))
    assert mesh["twist"] == pytest.approx(2e-5 * x / (G * J))
    assert mesh["twist_rate"] == pytest.approx(np.full(len(x), 2e-5 / (G * J)))
    assert mesh["moment"] == pytest.approx(-1e-5 * (LENGTH - x), abs=1e-15)
    assert mesh["torque"] == pytest.approx(np.full(len(x), 2e-5))
    assert mesh["shear"] == pytest.approx(np.full(len(x), 1e-5))


def test_the_tip_section_turns_by_the_exaggerated_twist_and_keeps_its_size():
    result = solved(cantilever(loads=[{"case": "t", "kind": "node", "node": "B", "mx": 2e-5}]))
    before, after = (Scene(result, scale=scale).mesh().points for scale in (0, 500))
    tip = before[:, 0] == LENGTH
    turned = (before[tip, 1] + 1j * before[tip, 2]) * np.exp(500j * 2e-5 * LENGTH / (G * J))
    assert after[tip, 1] + 1j * after[tip, 2] == pytest.approx(turned)


@pytest.mark.parametrize(
    ("section", "area"),
    [
        ({"shape": "rectangle", "b": 0.2, "h": 0.4}, 0.08),
        ({"shape": "T", "b": 0.6, "h": 0.4, "tw": 0.1, "tf": 0.05}, 0.065),
        ({"shape": "L", "b": 0.6, "h": 0.4, "tw": 0.1, "tf": 0.05}, 0.065),
        ({"shape": "I", "b": 0.3, "h": 0.4, "tw": 0.01, "tf": 0.02}, 0.0156),
        ({"shape": "box", "b": 0.3, "h": 0.4, "tw": 0.05, "tf": 0.05}, 0.06),
        ({"shape": "tube", "d": 0.4, "t": 0.1}, 12 * np.sin(np.pi / 12) * 0.03),
    ],
)
def test_a_member_is_its_real_solid_section(section, area):
    mesh = Scene(solved(cantilever(section)), scale=0).mesh()
    at_tip = np.isclose(mesh.cell_centers().points[:, 0], LENGTH)
    assert mesh.compute_cell_sizes()["Area"][at_tip].sum() == pytest.approx(area)
    assert mesh.n_open_edges == 0


def test_a_patterned_case_is_shown_under_its_worst_loading():
    result = solved(small_floor(pattern=True))
    worst = max(abs(result["live"].beam(line, 0).T.worst.value) for line in "ABC")
    fully_loaded = max(abs(result.loaded("live").beam(line, 0).T) for line in "ABC")
    shown = np.abs(Scene(result, "live", field="torque").mesh()["torque"]).max()
    assert shown == pytest.approx(worst, rel=0.01)
    assert shown > 1.05 * fully_loaded


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--field", "tork"], "did you mean 'torque'"),
        (["--case", "tips"], "did you mean 'tip'"),
        (["--level", "2"], "no level 2"),
        (["--scale", "nan"], "the scale is nan"),
        (["--save", "a.jpg"], ".png, .gif or .html"),
    ],
)
def test_a_wrong_option_is_refused(tmp_path, options, message):
    run = cli("view", saved(cantilever(), tmp_path), "--save", tmp_path / "a.png", *options)
    assert run.status == 2
    assert message in run.err
    assert not (tmp_path / "a.png").exists()


@pytest.mark.filterwarnings("ignore:there is no OpenGL")
@pytest.mark.parametrize("loads", [[], [{"case": "none", "kind": "node", "node": "B"}]])
def test_a_model_without_load_is_drawn_as_it_stands(tmp_path, loads):
    scene = Scene(solved(cantilever(loads=loads)))
    assert scene.mesh().bounds == pytest.approx((0, LENGTH, -0.1, 0.1, -0.2, 0.2))
    scene.save(tmp_path / "a.png")
    assert coloured_share(tmp_path / "a.png") == 0
    assert "<iframe" in scene._repr_html_()


def test_a_picture_needs_no_display_and_takes_any_name(tmp_path, monkeypatch, capfd):
    monkeypatch.delenv("DISPLAY", raising=False)
    needs(opengl.available(), "OpenGL")
    Scene(oddly_named()).save(tmp_path / "a.png")
    assert coloured_share(tmp_path / "a.png") > 0.05
    assert capfd.readouterr().err == ""


def test_vtk_reads_no_mathematics_into_a_name():
    from vtkmodules.vtkRenderingCore import vtkTextRenderer

    from grillage.view.scene.rendering import unparsed

    renderer = vtkTextRenderer.GetInstance()
    assert renderer.DetectBackend("$x^$") == renderer.MathText
    for text in ("$x^$", "a|b", r"\$a\$", r"\\$a\\$"):
        assert renderer.DetectBackend(unparsed(text)) == renderer.FreeType


def test_the_animation_moves(tmp_path):
    needs(opengl.available(), "OpenGL")
    Scene(solved(cantilever())).save(tmp_path / "a.gif")
    with Image.open(tmp_path / "a.gif") as film:
        assert film.n_frames > 20
        loaded = np.array(film.convert("L"), dtype=int)
        film.seek(film.n_frames // 2)
        assert (np.abs(np.array(film.convert("L")) - loaded) > 30).mean() > 0.02


@pytest.mark.skipif(sys.platform != "linux", reason="hides OpenGL from Linux's loader")
def test_without_opengl_there_is_a_message_and_still_a_report(tmp_path):
    for name in ("GL", "EGL", "OSMesa", "OpenGL", "GLX"):
        for version in ("", ".0", ".1", ".6", ".8"):
            (tmp_path / f"lib{name}.so{version}").write_text("not a library")
    hidden = os.environ | {"LD_LIBRARY_PATH": str(tmp_path), "DISPLAY": ""}
    model = saved(shipped("corner_grid"), tmp_path)

    def run(command, *options):
        arguments = [sys.executable, "-m", "grillage", command, model, *options]
        return subprocess.run(arguments, env=hidden, capture_output=True, text=True, check=False)

    for refused in (run("view"), run("view", "--save", tmp_path / "a.gif")):
        assert refused.returncode == 2
        assert refused.stderr.count("\n") == 1
        assert "OpenGL" in refused.stderr
    sketched = run("view", "--save", tmp_path / "a.png")
    assert (sketched.returncode, "no OpenGL" in sketched.stderr) == (0, True)
    assert coloured_share(tmp_path / "a.png") > 0.02
    assert run("report", "--out", tmp_path / "a.html").returncode == 0
    assert "data:image/jpeg" in (tmp_path / "a.html").read_text(encoding="utf-8")
