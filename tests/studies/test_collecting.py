"""`solve --collect` prints any result that is named, with its unit."""

import json

import pytest
from pytest import approx

import grillage
from tests.files.running import cli
from tests.floor.builders import load, on_bearings, panel
from tests.floor_parts.bays import SOLID, bay, resting

# A span of 7.2 m that is 6 m wide: under 1 kN/m², its static moment is 38.88 kN·m.
LOADS = [load("area", "dead", q=2.0), load("area", "live", q=3.0)]
SPAN = on_bearings(panels=[panel(spacing=1.5)], loads=LOADS)
COMBINED = SPAN | {"combinations": {"ultimate": {"dead": 1.35, "live": 1.5}}}
PATTERNED = COMBINED | {"cases": {"live": {"pattern": True}}}
CANTILEVER = {
    "format": 1,
    "units": {"length": "m", "force": "kN"},
    "materials": {"steel": {"E": 2e8, "nu": 0.3}},
    "sections": {"bar": {"material": "steel", "A": 0.01, "Iy": 1e-4, "Iz": 1e-4, "J": 1e-4}},
    "nodes": {"A": [0, 0, 0], "B": [2, 0, 0]},
    "members": {"AB": {"nodes": ["A", "B"], "section": "bar"}},
    "supports": {"A": "fixed"},
    "loads": [{"case": "tip", "kind": "node", "node": "B", "fz": -5}],
}


@pytest.fixture
def solve(tmp_path):
    def run(data, *results, more=()):
        grillage.save(grillage.from_dict(data), tmp_path / "model.toml")
        asked = [word for text in results for word in ("--collect", text)]
        return cli("solve", tmp_path / "model.toml", *asked, *more)

    return run


def rows(run):
    return json.loads(run.out)["collected"]


def test_a_cut_gives_the_static_moment_in_each_load_case(solve):
    found = rows(solve(SPAN, "cut(x=3.6).My", more=["--json"]))
    assert found == [
        {"result": "cut(x=3.6).My", "case": case, "unit": "kN·m", "value": approx(38.88 * q)}
        for case, q in (("dead", 2), ("live", 3))
    ]


def test_all_the_forces_are_printed_for_the_combinations_and_round_off_is_zero(solve):
    lines = [line.split() for line in solve(COMBINED, "cut(x=1.8)").out.splitlines()]
    assert lines[0] == ["Result", "Case", "Value"] and len(lines) == 8
    assert ["cut(x=1.8).Vz", "ultimate", "77.76", "kN"] in lines
    assert ["cut(x=1.8).My", "ultimate", "210.0", "kN·m"] in lines
    assert ["cut(x=1.8).N", "ultimate", "0", "kN"] in lines


def test_an_envelope_has_both_ends_and_a_plain_case_beside_it_has_one_value_twice(solve):
    cases = ["--case", "ultimate", "--case", "dead"]
    lines = [
        line.split() for line in solve(PATTERNED, "cut(x=3.6).My", more=cases).out.splitlines()
    ]
    assert lines[0][2:] == ["Least", "Greatest"]
    assert [line[1:4] for line in lines[2:]] == [
        ["ultimate", "105.0", "279.9"],
        ["dead", "77.76", "77.76"],
    ]


def test_each_number_of_a_floor_has_its_own_unit(solve):
    data = bay(panels=[SOLID], loads=[load("lateral", level=1, fx=8)])
    asked = "storey(1)", "slab(4, 2)", "twist('A', 2)", "deflection(4, 2)", "reaction('A/1').my"
    found = {row["result"]: row for row in rows(solve(data, *asked, more=["--json"]))}
    units = {
        "storey(1).drift.x": "m",
        "storey(1).largest_drift.y": "m",
        "storey(1).columns.A/1.x": "kN",
        "slab(4, 2).mxy": "kN·m/m",
        "slab(4, 2).vx": "kN/m",
        "twist('A', 2)": "rad",
        "deflection(4, 2)": "m",
        "reaction('A/1').my": "kN·m",
    }
    assert {name: found[name]["unit"] for name in units} == units
    assert found["storey(1).columns.A/1.x"]["value"] == approx(8 / 4)


def test_a_frame_is_read_in_the_same_way(solve):
    found = rows(solve(CANTILEVER, "forces('AB', 0).My", "displacement('B').ry", more=["--json"]))
    assert [(row["value"], row["unit"]) for row in found] == [
        (approx(-10), "kN·m"),
        (approx(5 * 2**2 / (2 * 2e4)), "rad"),
    ]


def test_the_result_files_and_the_warnings_are_still_given(solve, tmp_path):
    data = SPAN | {"combinations": {"light": {"dead": 1}}}
    run = solve(data, "cut(x=3.6).My", more=["--out", tmp_path / "out", "--format", "json"])
    assert "77.76" in run.out and "is in no combination" in run.out
    assert "governing" in (tmp_path / "out" / "summary.json").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("data", "text", "words"),
    [
        (SPAN, "rib_sagging", "names no result"),
        (SPAN, "error('schmid', 'torque.A')", "names no result"),
        (SPAN, "cut(x=3).Mx", "cut(x=3).Mx: unknown field 'Mx'"),
        (SPAN, "cut(x=3).My.max", "one number without .max"),
        (SPAN, "cut(z=3)", "do not fit"),
        (SPAN, "cut(x=30)", "cut(x=30): the section cut at x = 30 crosses nothing"),
        (resting(loads=[]), "cut(x=3)", "no loads"),
    ],
)
def test_a_result_that_cannot_be_read_is_refused(solve, data, text, words):
    run = solve(data, text)
    assert (run.status, run.out) == (2, "") and words in run.err
