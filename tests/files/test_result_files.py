import csv
import json
import warnings

import meshio
import numpy as np
import openpyxl
import pytest

import grillage
from grillage import write_results
from grillage.io import tables as writers
from grillage.io.results import folder as folders
from tests.files.samples import FORMAT_1, MODELS, edited, written


def rows(path):
    """By heading without its unit, and with numbers where there is a unit."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [
            {key.split(" [")[0]: float(cell) if " [" in key else cell for key, cell in row.items()}
            for row in csv.DictReader(file)
        ]


def solved(path, folder, **options):
    result = grillage.solve(grillage.load(path))
    write_results(result, folder, **options)
    return result


def test_a_cantilever_in_every_format(tmp_path):
    load = 'kind = "point"\nmember = "AB"\nat = 3'
    solved(written(tmp_path, edited('kind = "node"\nnode = "B"', load)), tmp_path)
    table = rows(tmp_path / "member_forces.csv")
    assert [row["at"] for row in table] == [0, 1.125, 2.25, 3, 3, 3.375, 4.5]
    assert [row["side"] for row in table] == ["after", "", "", "before", "after", "", "before"]
    assert [row["Vz"] for row in table] == pytest.approx([12.5] * 4 + [0] * 3)
    moments = [-12.5 * max(3 - row["at"], 0) for row in table]
    assert [row["My"] for row in table] == pytest.approx(moments)
    tip = -12.5 * 3**2 * (3 * 4.5 - 3) / (6 * 30e6 * 0.3 * 0.6**3 / 12)
    assert [table[-1]["uz"], rows(tmp_path / "displacements.csv")[1]["uz"]] == pytest.approx(
        [tip] * 2
    )
    (least,) = (row for row in rows(tmp_path / "extremes.csv") if row["quantity"] == "My")
    assert (float(least["low"]), least["low_at"], least["unit"]) == (
        pytest.approx(-37.5),
        0,
        "kN*m",
    )

    data = json.loads((tmp_path / "results.json").read_text())
    assert data["cases"]["live"]["member_forces"]["My"] == pytest.approx(moments)
    assert data["units"]["My"] == "kN*m"
    sheet = openpyxl.load_workbook(tmp_path / "results.xlsx")["member_forces"]
    columns = {heading: values for heading, *values in sheet.iter_cols(values_only=True)}
    assert columns["My [kN*m]"] == pytest.approx(moments)


def test_units_and_wide_arrays_survive_in_the_mesh(tmp_path):
    result = solved(MODELS / "corner_grid.toml", tmp_path, formats=["vtu"])
    mesh = meshio.read(tmp_path / "results.vtu")
    assert mesh.point_data["load: displacement [m]"][1, 2] == pytest.approx(-2.62740e-3, rel=1e-5)
    assert np.abs(mesh.cell_data["load: T [kN*m]"][0]) == pytest.approx([1.64642] * 2, rel=1e-5)
    np.testing.assert_array_equal(
        mesh.point_data["load: reaction [kN, kN*m]"], result["load"].reactions
    )
    ends = mesh.cell_data["load: end forces [kN, kN*m]"][0]
    np.testing.assert_allclose(ends, result["load"].end_forces[:, 1], atol=1e-12)


@pytest.mark.parametrize(
    ("path", "name"),
    [(FORMAT_1 / "floor.toml", "ultimate"), (MODELS / "thesis_floor.toml", "total")],
)
def test_a_floors_tables_agree_with_its_questions(tmp_path, path, name):
    case = solved(path, tmp_path, cases=[name], formats=["csv"]).loaded(name)

    def same(row, answer):
        assert [row[key] for key in answer._fields] == pytest.approx(answer, abs=1e-6), row

    for row in rows(tmp_path / "rib_forces.csv")[::7]:
        along = "x" if row["rib"].startswith("y") else "y"
        same(row, case.rib(row["x"], row["y"], along=along, side=row["side"] or None))
    for row in rows(tmp_path / "beam_forces.csv")[::3]:
        at = row["y" if row["beam"] in "ABC" else "x"]
        same(row, case.beam(row["beam"], at, side=row["side"] or None))
        assert row["twist"] == pytest.approx(case.twist(row["beam"], at), abs=1e-9)
    for row in rows(tmp_path / "column_forces.csv"):
        same(row, case.column(row["column"], int(row["storey"]), row["end"]))
    loads, reactions = rows(tmp_path / "balance.csv")
    total = sum(row["fz"] for row in rows(tmp_path / "reactions.csv"))
    assert total == pytest.approx(-loads["fz"]) == reactions["fz"]
    if name == "ultimate":
        ribs, bounds = (rows(tmp_path / f"rib_{table}.csv") for table in ("forces", "envelope"))
        assert (ribs[0]["case"], bounds[0]["case"]) == ("ultimate (one arrangement)", "ultimate")
        for row, low, high in zip(ribs, bounds[::2], bounds[1::2], strict=True):
            assert low["My"] - 1e-6 <= row["My"] <= high["My"] + 1e-6
        for row in rows(tmp_path / "wall_forces.csv"):
            same(row, case.wall(row["wall"], 1, row["end"]))
        lowest = max(rows(tmp_path / "deflections.csv"), key=lambda row: row["deflection"])
        assert lowest["deflection"] == pytest.approx(
            case.deflection(lowest["x"], lowest["y"]), rel=0.01
        )
        assert max(row["bending"] for row in rows(tmp_path / "slab_moments.csv")) > 0
    for row in rows(tmp_path / "extremes.csv"):
        listed = rows(tmp_path / "beam_forces.csv") if row["name"] == "A" else []
        values = [each[row["quantity"]] for each in listed if each["beam"] == "A"]
        assert all(
            float(row["low"]) - 1e-9 <= value <= float(row["high"]) + 1e-9 for value in values
        )


@pytest.mark.parametrize("name", ["=1+1", "../../up", '<a b="c">&', "Döşeme 梁", "-\x07x"])
def test_users_text_stays_text(tmp_path, name):
    quoted = json.dumps(name)
    path = written(
        tmp_path, edited('"live"', quoted, '"Cantilever"', quoted, "AB =", f"{quoted} =")
    )
    solved(path, out := tmp_path / "a" / "b")
    assert {file.parent for file in tmp_path.rglob("*.*")} == {tmp_path, out}
    row = rows(out / "member_forces.csv")[0]
    assert row["case"] == row["member"] == (f"'{name}" if name[0] in "=-" else name)
    book = openpyxl.load_workbook(out / "results.xlsx")
    for cell in (book["member_forces"]["A2"], book["about"]["B2"]):
        assert (cell.value, cell.data_type) == (name.replace("\x07", "?"), "s")
    shown = name.replace("\x07", "\\x07")
    assert f"{shown}: displacement [m]" in meshio.read(out / "results.vtu").point_data


def test_a_new_run_removes_only_its_own_earlier_files(tmp_path):
    (tmp_path / "storeys.csv").write_text("mine")
    solved(MODELS / "corner_grid.toml", tmp_path)
    solved(MODELS / "corner_grid.toml", tmp_path, formats=["vtu"])
    assert {file.name for file in tmp_path.iterdir()} == {
        "storeys.csv",
        "summary.json",
        "results.vtu",
    }


def test_a_large_workbook_is_written_on_request_in_several_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "_CELLS_IN_A_QUICK_WORKBOOK", 10)
    monkeypatch.setattr(writers, "ROWS_IN_A_SHEET", 7)
    result = grillage.solve(grillage.load(MODELS / "corner_grid.toml"))
    with pytest.warns(UserWarning, match="--format xlsx"):
        write_results(result, tmp_path)
    assert not (tmp_path / "results.xlsx").exists()
    with warnings.catch_warnings(action="error"):
        write_results(result, tmp_path, formats="xlsx")
    book = openpyxl.load_workbook(tmp_path / "results.xlsx")
    assert [book[name].max_row for name in ("member_forces", "member_forces 2")] == [7, 5]
