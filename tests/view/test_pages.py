"""The interactive page and the report, in headless Chromium."""

import re
from contextlib import contextmanager
from importlib.metadata import version
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from grillage.view import Scene, write_report
from tests.files.running import cli
from tests.floor.builders import solved
from tests.view.plans import FAR, ribbed
from tests.view.subjects import (
    ODD_NAMES,
    cantilever,
    oddly_named,
    program,
    saved,
    small_floor,
    walled_floor,
)

FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"]


@contextmanager
def opened(path):
    """Fails on any console error, dialog or request that leaves the file."""
    chromium, troubles = program("chromium", "chromium-browser", "google-chrome"), []
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=chromium, args=FLAGS)
        page = browser.new_page(viewport={"width": 1100, "height": 750})
        page.on("console", lambda said: said.type == "error" and troubles.append(said.text))
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("dialog", lambda dialog: troubles.append(dialog.message) or dialog.dismiss())
        own = (path.as_uri(), "data:")
        page.on("request", lambda sent: sent.url.startswith(own) or troubles.append(sent.url))
        page.goto(path.as_uri())
        yield page
        browser.close()
    assert troubles == []


def canvas(page):
    page.wait_for_selector("#viewer[data-state=drawn]")
    pixels = np.asarray(Image.open(BytesIO(page.locator("canvas").screenshot())), dtype=int)
    return pixels[:550, : int(0.85 * pixels.shape[1]), :3]


def coloured(pixels):
    return np.ptp(pixels, axis=2) > 40


def test_a_plan_far_from_the_origin_is_drawn_as_one_at_it(tmp_path):
    pages, stills = [], []
    for name, shift in (("near", (0, 0)), ("far", FAR)):
        scene = Scene(solved(ribbed(30, shift)), "dead", field="moment", below=True)
        scene.save(tmp_path / f"{name}.html")
        scene.save(tmp_path / f"{name}.png")
        stills.append(np.asarray(Image.open(tmp_path / f"{name}.png"), dtype=int)[100:, :, :3])
        with opened(tmp_path / f"{name}.html") as page:
            pages.append(canvas(page))
    for near, far in (pages, stills):
        assert coloured(near).mean() > 0.005
        # The lines along the edges flicker from one drawing to the next, in about 0.2 % of pixels.
        assert (np.abs(near - far).max(axis=2) > 20).mean() < 0.004


def test_every_control_of_the_page_changes_the_picture(tmp_path):
    Scene(solved(small_floor(2, pattern=True))).save(tmp_path / "a.html")
    with opened(tmp_path / "a.html") as page:
        seen = [canvas(page)]
        assert coloured(seen[0]).mean() > 0.05
        for act in (
            lambda: page.select_option("[name=field]", "Moment My"),
            lambda: page.select_option("[name=case]", "live"),
            lambda: page.select_option("[name=level]", "1"),
            lambda: (page.fill("[name=scale]", "5"), page.press("[name=scale]", "Enter")),
            lambda: page.drag_and_drop("canvas", "canvas", target_position={"x": 300, "y": 200}),
            lambda: (page.mouse.wheel(0, 200), page.wait_for_timeout(300)),
        ):
            act()
            seen.append(canvas(page))
            assert (seen[-1] != seen[-2]).any(axis=2).mean() > 0.02
        assert "Moment My\nkN·m" in page.inner_text("#legend")


def test_a_click_reads_the_member(tmp_path):
    Scene(solved(cantilever()), field="torque").save(tmp_path / "a.html")
    with opened(tmp_path / "a.html") as page:
        y, x = np.argwhere(coloured(canvas(page))).mean(axis=0)
        page.locator("canvas").click(position={"x": x, "y": y})
        heading, *lines = page.inner_text("#reading").splitlines()
    at = float(re.fullmatch(r"member AB at \((.*), 0, 0\)", heading)[1])
    read = {name: float(text.split()[0]) for name, text in (line.split(": ") for line in lines)}
    assert read["Torque T"] == pytest.approx(2e-5, rel=1e-3)
    assert read["Moment My"] == pytest.approx(-1e-5 * (4 - at), rel=1e-3)


def test_a_click_reads_a_solid_slab(tmp_path):
    result = solved(walled_floor())
    Scene(result, "dead", field="mx", level=2).save(tmp_path / "a.html")
    with opened(tmp_path / "a.html") as page:
        pixels = canvas(page)
        sagging = np.argwhere(pixels[..., 0] - pixels[..., 2] > 40)
        y, x = sagging[len(sagging) // 2].tolist()
        page.locator("canvas").click(position={"x": x, "y": y})
        heading, *lines, _ = page.inner_text("#reading").splitlines()
    place = map(float, re.fullmatch(r"slab at \((.*), (.*)\)", heading).groups())
    read = {name: float(text.split()[0]) for name, text in (line.split(": ") for line in lines)}
    assert read["Deflection"] == pytest.approx(result["dead"].deflection(*place, 2), rel=0.01)
    assert read["Shell mx"] > 5


def test_the_report_describes_what_the_floor_has(tmp_path):
    write_report(solved(walled_floor()), tmp_path / "a.html")
    text = (tmp_path / "a.html").read_text(encoding="utf-8")
    for said in ("slab shear", "slab twisting", "wall axial", "Walls are modelled", "is included"):
        assert said in text
    assert "The topping between the ribs" not in text


def test_a_notebook_shows_the_same_page(tmp_path):
    text = f"<meta charset=utf-8><link rel=icon href=data:,>{Scene(oddly_named())._repr_html_()}"
    (tmp_path / "a.html").write_text(text, encoding="utf-8")
    with opened(tmp_path / "a.html") as page:
        inner = page.frames[1]
        assert coloured(canvas(inner)).mean() > 0.05
        assert ODD_NAMES[0] in inner.locator("[name=case] option").all_inner_texts()
        assert inner.locator("#labels span").all_inner_texts()[:3] == ["$x^$", "=1+1", "[red]"]


def test_the_report_of_a_floor_is_whole_and_keeps_names_plain(tmp_path):
    result = oddly_named()
    write_report(result, tmp_path / "a.html")
    torque = abs(result[ODD_NAMES[0]].beam("$x^$", 0).T.worst.value)
    with opened(tmp_path / "a.html") as page:
        assert coloured(canvas(page)).mean() > 0.05
        assert page.inner_text("h1") == page.title() == result.model.title
        assert page.locator("script").count() == 2
        assert page.locator("h2").count() == 10
        assert page.locator("img").evaluate_all("all => all.every(image => image.naturalWidth)")
        assert page.locator("#diagrams img[alt^=beam]").count() == 3
        assert page.locator("#governing img").count() == 3
        row = page.locator("#governing tr", has_text="beam torque").first.inner_text()
        assert abs(float(row.split("\t")[1])) == pytest.approx(torque, rel=0.01)
        assert "in the web alone" in page.inner_text("#governing")
        assert "Halbritter" in page.inner_text("#hand")
        assert f"grillage {version('grillage')}" in page.inner_text("footer")
        page.emulate_media(media="print")
        assert page.locator("#still").is_visible()
        assert page.pdf().startswith(b"%PDF")


def test_the_report_of_a_frame_shows_its_warnings(tmp_path, monkeypatch):
    heavy = [{"case": "heavy", "kind": "node", "node": "B", "fz": -1.0}]
    monkeypatch.chdir(tmp_path)
    assert cli("report", saved(cantilever(loads=heavy), tmp_path)).status == 0
    with opened(tmp_path / "model.html") as page:
        assert "heavy" in page.inner_text("#warnings")
        loads, reactions = page.locator("#equilibrium tbody tr").all_inner_texts()
        assert loads.split()[2:] == ["0", "0", "-1.000", "0", "4.000", "0"]
        assert reactions.split()[1:7] == ["0", "0", "1.000", "0", "-4.000", "0"]


def test_a_report_does_not_replace_its_model(tmp_path):
    model = saved(cantilever(), tmp_path)
    before = model.read_bytes()
    (tmp_path / "link.html").symlink_to(model)
    assert cli("report", model, "--out", model).status == 2
    assert cli("view", model, "--save", tmp_path / "link.html").status == 2
    assert model.read_bytes() == before
