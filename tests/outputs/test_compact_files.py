"""Result files that are rounded or zipped hold what the plain ones hold."""

import csv
import json
from functools import cache
from zipfile import ZipFile

import meshio
import numpy as np
import pytest

import grillage
from grillage import progress
from grillage.io.results import folder as folders
from grillage.io.results.csv_files import csv_files
from grillage.io.results.table import Table, significant
from grillage.io.tables import csv_folder
from tests.files.running import cli
from tests.floor.builders import on_bearings, solved
from tests.view.subjects import cantilever, saved

LOCATIONS = ("x", "y", "z", "at", "low_at", "high_at")


@cache
def floor():
    """At a survey coordinate, which six figures would not hold."""
    data = on_bearings(cases={"load": {"pattern": True}})
    data["grid"]["x"] = {name: 512345.678 + at for name, at in data["grid"]["x"].items()}
    data["loads"] = [{"case": "load", "kind": "area", "q": 10 / 3}]
    return solved(data)


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("digits", [3, 6, 12])
def test_rounding_gives_the_number_that_python_prints(digits):
    random = np.random.default_rng(1)
    values = random.normal(size=500) * 10.0 ** random.integers(-7, 20, 500)
    values = np.r_[values, 0, 1000, 999.9999999999999, np.inf, np.nan]
    expected = [float(f"{value:.{digits}g}") for value in values]
    np.testing.assert_array_equal(significant(values, digits), expected)
    assert significant(np.array([1.2345e-300]), digits)[0] == 1.2345e-300


def test_large_tables_are_rounded_and_lose_no_row_column_or_location(tmp_path, monkeypatch):
    options = {"formats": ["csv", "json", "vtu"]}
    grillage.write_results(floor(), whole := tmp_path / "whole", **options)
    monkeypatch.setattr(folders, "_CELLS_WITH_ALL_DIGITS", 1000)
    grillage.write_results(floor(), short := tmp_path / "short", **options)
    before, after = (json.loads((f / "summary.json").read_bytes()) for f in (whole, short))
    assert "significant_figures" not in before
    assert after == before | {"significant_figures": 6}
    before, after = (json.loads((f / "results.json").read_bytes()) for f in (whole, short))
    ribs = dict(after["cases"]["load"]["rib_envelope"])
    for case, tables in after["cases"].items():
        for key, table in tables.items():
            for name, column in table.items():
                if name not in LOCATIONS and isinstance(column[0], float):
                    table[name] = before["cases"][case][key][name]
                    np.testing.assert_allclose(column, table[name], rtol=5.001e-6)
                    assert all(v == float(f"{v:.6g}") or abs(v) < 1e-16 for v in column)
    assert after == before
    headers, *listed = rows(short / "rib_envelope.csv")
    for name in ("x [m]", "My [kN*m]"):
        assert [float(row[headers.index(name)]) for row in listed] == ribs[name.split()[0]]
    before, after = (meshio.read(f / "results.vtu") for f in (whole, short))
    np.testing.assert_array_equal(after.points, before.points)
    for name, blocks in before.cell_data.items():
        np.testing.assert_allclose(after.cell_data[name][0], blocks[0], rtol=1e-7, atol=1e-30)
    assert (short / "results.vtu").stat().st_size < 0.8 * (whole / "results.vtu").stat().st_size
    grillage.write_results(floor(), short, digits=17, **options)
    assert all(file.read_bytes() == (short / file.name).read_bytes() for file in whole.iterdir())


def test_an_archive_holds_the_folders_files_and_nothing_else_is_left(tmp_path):
    model, options = saved(cantilever(), tmp_path), ("--format", "csv,json,vtu", "--digits", 4)
    assert cli("solve", model, "--out", tmp_path / "out", *options).status == 0
    run = cli("solve", model, "--out", tmp_path / "out.ZIP", *options)
    assert "out.ZIP, to 4 significant figures." in run.out
    with ZipFile(tmp_path / "out.ZIP") as archive:
        held = {name: archive.read(name) for name in archive.namelist()}
    assert held == {file.name: file.read_bytes() for file in (tmp_path / "out").iterdir()}
    assert (tmp_path / "out.ZIP").stat().st_size < sum(map(len, held.values())) / 2
    assert {path.name for path in tmp_path.iterdir()} == {model.name, "out", "out.ZIP"}


def test_a_folder_named_like_an_archive_stays_a_folder(tmp_path):
    (out := tmp_path / "a.zip").mkdir()
    run = cli("solve", saved(cantilever(), tmp_path), "--out", out, "--format", "csv")
    assert (out / "member_forces.csv").exists()
    assert "significant" not in run.out


def test_an_interrupted_archive_leaves_the_earlier_one(tmp_path, monkeypatch):
    def interrupt(*_):
        assert [own.name for own in stages] == ["Writing the result files"]
        raise KeyboardInterrupt

    (tmp_path / "a.zip").write_text("earlier")
    monkeypatch.setattr(folders, "write_vtu", interrupt)
    with progress.listening() as stages, pytest.raises(KeyboardInterrupt):
        grillage.write_results(solved(cantilever()), tmp_path / "a.zip", formats="csv,vtu")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize("digits", [0, 2, 18, 6.5, "6"])
def test_impossible_digits_are_refused(tmp_path, digits):
    with pytest.raises(grillage.ModelError, match="from 3 to 17"):
        grillage.write_results(solved(cantilever()), tmp_path, digits=digits)


def test_digits_need_files_to_round(tmp_path):
    assert "add --out" in cli("solve", saved(cantilever(), tmp_path), "--digits", 5).err


def test_columns_are_written_as_the_csv_module_writes_rows(tmp_path, monkeypatch):
    monkeypatch.setattr("grillage.io.results.table._ROWS_AT_ONCE", 4)
    columns = {
        "name": ["a,b", 'say "x"', "two\nlines", "=1+1", "", "Döşeme"],
        "count": np.arange(6),
        "value": np.array([-0.0, 1.5, 0.1 + 0.2, -7.0, np.nan, np.inf]),
        "some": [None, 1, 2.5, None, 0, -3],
    }
    table, headers = Table("t", columns), ["case", *columns]
    for name in ("ours", "theirs"):
        (tmp_path / name).mkdir()
    with csv_files(tmp_path / "ours") as ours, csv_folder(tmp_path / "theirs") as theirs:
        for case in ("-wind", "dead, all"):
            ours.add(case, table, headers)
            theirs.add("t", headers, table.rows(case))
    assert (tmp_path / "ours/t.csv").read_bytes() == (tmp_path / "theirs/t.csv").read_bytes()
