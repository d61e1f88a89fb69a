"""The plan and the scene coloured by utilisation, and the design report."""

import math
import re
from html import unescape

import numpy as np
import pytest
import shapely
from matplotlib.colors import to_rgba
from pytest import approx

from grillage import view
from grillage.errors import ModelError
from grillage.studies.design.checks import StepWriter, governing_checks
from grillage.view.report import design as report
from grillage.view.utilisation.colours import FAILED, colours_of
from tests.design_outputs.floors import ODD, design_of
from tests.view.test_pages import canvas, opened


def drawn(axes, gid):
    return [own for own in axes.get_children() if own.get_gid() == gid]


def is_red(colours):
    return np.isclose(colours, to_rgba(FAILED)).all(axis=-1)


def test_only_what_is_over_one_is_red():
    colours = colours_of(np.array([0.0, 0.45, 0.95, 1.0, 1.001, np.inf]))
    assert is_red(colours).tolist() == [False] * 4 + [True] * 2
    assert colours[0, 0] > colours[1, 0] > colours[2, 0] == colours[3, 0]


def test_the_plan_colours_marks_and_numbers_its_own_level():
    design = design_of("ribbed")
    for level in (1, 2):
        axes = view.plot_utilisation(design, level).axes[0]
        failures = [own for own in design.failures if own.finding.level == level]
        points = np.reshape([own.finding.point for own in failures], (-1, 2))
        assert drawn(axes, "failures")[0].get_xydata() == approx(points)
        ribs, beams = drawn(axes, "members")
        assert is_red(beams.get_facecolor()).any() == (level == 2)
        shapes = [shapely.Polygon(path.vertices) for path in ribs.get_paths()]
        (here,) = np.flatnonzero(shapely.contains_xy(shapes, 3.05, 2.4))
        rib, beam = design.rib(3.05, 2.4, level), design.beam("B", 2.4, level).bars
        assert ribs.get_facecolor()[here] == approx(colours_of(np.array([rib.utilisation]))[0])
        marks = {(own.get_text(), round(own.xy[1], 1)) for own in drawn(axes, "mark")}
        assert {(rib.bars.mark, 2.4), (f"{beam.mark}  {beam.utilisation:.2f}", 2.4)} <= marks
    assert drawn(axes, "failure")[0].xy == approx(design.failures[0].finding.point)
    assert drawn(axes, "failure")[0].get_text() == "1"


def test_the_plan_shows_punching():
    design = design_of("flat")
    marks = {own.xy: own.get_text() for own in drawn(view.plot_utilisation(design).axes[0], "mark")}
    assert marks == {own.point: f"{own.utilisation:.2f}" for own in design.slabs.punchings}


def test_the_scene_holds_every_peak_and_leaves_the_columns_out():
    design = design_of("ribbed")
    for level in (1, 2):
        mesh = view.Scene(design, level=level).mesh()
        (x, y, z), used = mesh.points.T, mesh["utilisation"]
        on_beam = (abs(x - 6) < 0.08) & (abs(y - 2.4) < 2.21)
        assert used[on_beam].max() == approx(design.beam("B", 2.4, level).bars.utilisation)
        assert not used[z < 3 * level - 1].any()
        on_rib = (abs(x - 3) < 0.2) & (abs(y - 2.4) < 0.1) & (z < 3 * level - 0.2)
        assert used[on_rib].max() == approx(design.rib(3, 2.4, level).utilisation, abs=0.02)
    design = design_of("flat")
    mesh = view.Scene(design).mesh()
    (x, y, _), used = mesh.points.T, mesh["utilisation"]
    assert used.max() == approx(design.strength_utilisation)
    near = (np.hypot(x - 4.75, y - 4.75) < 0.15) & (used > 0)
    assert used[near].min() >= design.punching("B/2").utilisation
    middle = np.hypot(x - 2.5, y - 2.5).argmin()
    assert used[middle] == approx(design.slab(2.5, 2.5).utilisation, abs=0.05)


def test_utilisation_needs_a_design(tmp_path):
    result = design_of("EN in m").result
    for ask in (
        lambda: view.Scene(result, field="utilisation"),
        lambda: view.plot_utilisation(result),
        lambda: view.write_design_report(result, tmp_path / "a.html"),
    ):
        with pytest.raises(ModelError, match=r"give it grillage.design\(model\)"):
            ask()


@pytest.mark.parametrize("name", ["ribbed", "flat", "flat to ACI", "ACI in mm", "ACI in ft"])
def test_each_check_can_be_followed_from_the_numbers_that_it_shows(name):
    design, writer = design_of(name), StepWriter(design_of(name))
    subjects = [own for topic in governing_checks(design).values() for own in topic]
    assert max(own.utilisation for own in subjects) == approx(design.utilisation)
    for check in (finding.check for own in subjects for finding in own.findings):
        known = {"sqrt": math.sqrt, "ln": math.log, "pi": math.pi}
        for step in check.steps:
            shown = float(writer.value(step).split(" ")[0].replace("\u202f", ""))
            if step.formula:
                worked = eval(step.formula.replace("×", "*").replace("^", "**"), dict(known))
                assert worked == approx(shown, rel=5e-3, abs=1e-3), (check.name, step.symbol)
            known[step.symbol] = shown
        assert shown == approx(check.utilisation, rel=1e-4)


def test_a_step_is_in_the_editions_units_and_in_the_models():
    design = design_of("ACI in ft")
    writer, (subject,) = StepWriter(design), governing_checks(design)["Types of rib"][:1]
    check = next(own.check for own in subject.findings if own.check.name == "sagging")
    step = next(own for own in check.steps if own.measure == "moment" and not own.formula)
    (number, unit), (tabled, tabled_unit) = (
        writer.value(step).split(" "),
        writer.as_tabled(step).split(),
    )
    assert (unit, tabled_unit) == ("lb·in", "kip·ft")
    assert float(number.replace("\u202f", "")) == approx(12_000 * float(tabled), rel=1e-3)
    assert float(tabled) == approx(40.5 / 1.355818, rel=0.015)


def test_columns_that_are_alike_share_their_checks():
    subjects = governing_checks(design_of("flat"))["Punching at columns"]
    assert sorted(own.title for own in subjects) == ["A/1", "A/2, B/1", "B/2"]


def test_the_report_in_a_browser(tmp_path, monkeypatch):
    design, path = design_of("ribbed"), tmp_path / "report.html"
    monkeypatch.setattr(report, "_MOST_WORKED", 20)
    monkeypatch.setattr(report, "_MOST_PLANS", 1)
    view.write_design_report(design, path)
    assert path.stat().st_size < 1e6
    with opened(path) as page:
        assert page.inner_text("h1") == ODD
        titles = page.locator("h2").all_inner_texts()
        assert titles[:4] == ["Failures", "Warnings", "What is not checked", "Utilisation"]
        assert design.failures[0].remedy in page.inner_text("#failures")
        assert "not against the text of the standards" in page.inner_text("#not-checked")
        assert page.inner_text("#utilisation figcaption").startswith("Utilisation of level 2;")
        red, green, blue = canvas(page).transpose(2, 0, 1)
        assert 0 < ((red > 140) & (green < 40)).sum() < ((blue > 100) & (red < 60)).sum()
        assert f"Largest: {design.strength_utilisation:.2f}" in page.inner_text("#peak")
        failed = page.locator("details[open]:has(summary.unsafe)").all_inner_texts()
        for failure in design.failures:
            assert any(f"= {failure.utilisation:.5g}" in text for text in failed)
        assert page.inner_text("#deflection figcaption").startswith("Total deflection of level 2;")
        assert page.locator("details:has(.steps)").count() == 20
        left = page.locator("details").count() - 20
        assert f"The steps of {left} lesser checks are left out" in page.inner_text("#checks")
        page.click("#open")
        assert "Written from memory" in page.locator("details:has(mark)").first.inner_text()


def test_the_plain_report_has_the_design_forces_and_points_to_the_design(tmp_path):
    view.write_report(design_of("EN in m").result, path := tmp_path / "report.html")
    text = unescape(path.read_text(encoding="utf-8"))
    assert "grillage design MODEL --report" in text
    forces = re.search(r'<section id="forces">.*?</section>', text, re.DOTALL)[0]
    assert float(re.findall(r'number">([-\d.]+)<', forces)[2]) == approx(40.5, rel=0.015)
