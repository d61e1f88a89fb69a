"""Commands, files and reports."""

import csv
import json

import meshio
import pytest

import grillage
from tests.files.running import cli
from tests.second_order.test_floors import building
from tests.second_order.test_frames import two_bays
from validation.second_order.struts import CANTILEVER, EULER, PINNED, aisc, strut


def saved(tables, folder, name="model.toml"):
    grillage.save(grillage.from_dict(tables), folder / name)
    return folder / name


def rows(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", ["model.toml", "model.json", "model.xlsx", "model"])
@pytest.mark.parametrize("tables", [aisc(150), building()])
def test_the_order_is_saved(tables, name, tmp_path):
    assert grillage.load(saved(tables, tmp_path, name)).analysis.order == 2


@pytest.mark.parametrize("order", [0, 3, "second", 1.5, True])
def test_a_bad_order_is_refused(order):
    with pytest.raises(grillage.ModelError, match=r"analysis\.order"):
        grillage.from_dict(strut(PINNED, 1, order=order))


def test_solve_prints_and_writes_the_second_order_moment(tmp_path):
    run = cli("solve", saved(aisc(450), tmp_path), "--out", tmp_path / "out")
    assert (run.status, "second order" in run.out, "375.4" in run.out) == (0, True, True)
    middle = [row for row in rows(tmp_path / "out/member_forces.csv") if row["at [in]"] == "168.0"]
    assert float(middle[0]["My [kip*in]"]) == pytest.approx(375.41, rel=1e-4)


def test_buckle_prints_and_writes_its_factors_and_shapes(tmp_path):
    model, out = saved(strut(PINNED, EULER / 2), tmp_path), tmp_path / "out"
    run = cli("buckle", model, "--count", 2, "--out", out, "--save", tmp_path / "shapes.html")
    assert run.status == 0
    assert ["1", "2.000", "member", "AB"] in [line.split() for line in run.out.splitlines()]
    assert "Lateral-torsional" in run.out
    found = [float(row["factor"]) for row in rows(out / "buckling.csv")]
    assert found == pytest.approx([2, 8], rel=1e-4)
    shapes = meshio.read(out / "buckling.vtu").point_data
    assert shapes["mode 1 at a factor of 2: displacement"].max() == pytest.approx(1, abs=0.01)
    assert "mode 2, factor 8.000" in (tmp_path / "shapes.html").read_text(encoding="utf-8")
    printed = json.loads(cli("buckle", model, "--case", "load", "--json").out)
    assert [mode["factor"] for mode in printed["modes"]] == pytest.approx([2, 8, 18], rel=3e-4)


def test_a_model_that_buckles_has_status_3_and_still_a_report_of_its_buckling(tmp_path):
    model, report = saved(strut(CANTILEVER, EULER / 2), tmp_path), tmp_path / "report.html"
    run = cli("solve", model)
    assert (run.status, "buckles at 0.5" in run.err) == (3, True)
    assert cli("buckle", model, "--count", 1, "--report", report).status == 0
    text = report.read_text(encoding="utf-8")
    for words in (
        "0.5000",
        "the results here are from a first-order analysis",
        "linear elastic and first-order",
    ):
        assert words in text


def test_there_is_nothing_to_show_of_a_tie(tmp_path):
    model = saved(strut(PINNED, -1), tmp_path)
    assert cli("buckle", model, "--out", tmp_path / "out").status == 0
    assert "nothing buckles in 'load'" in cli("buckle", model, "--save", tmp_path / "a.png").err


def test_the_report_states_its_theory_and_the_buckling_factors(tmp_path):
    result = grillage.solve(grillage.from_dict(two_bays(cases={"live": {"pattern": True}})))
    grillage.view.write_report(result, tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text(encoding="utf-8")
    lowest = grillage.buckling(result).factors[0]
    for words in ("elastic and second-order", f"{lowest:.3f}", "in the displaced shape"):
        assert words in text


def test_influence_is_refused(tmp_path):
    run = cli("influence", saved(two_bays(), tmp_path))
    assert (run.status, "no influence line" in run.err) == (2, True)


def test_a_sweep_may_vary_the_order():
    swept = grillage.sweep(
        grillage.from_dict(aisc(300)), {"analysis.order": [1, 2]}, ["My"], jobs=1
    )
    assert swept["My"] == pytest.approx([235.2, 313.52], rel=1e-4)
