"""The rules that give a row its state, the runner, and the pages that it writes."""

import shutil
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import pytest

from validation import __main__ as runner
from validation import pages, solids, tables
from validation.floors import refinement
from validation.plans.survey import survey
from validation.records import Check, Evidence, State, Worksheet
from validation.solids import targets

AGREES, WRONG, UNEXPLAINED, MISS = State
NAN = float("nan")


def worked(value, within=0.01):
    return Evidence("Its own sum", value, within)


def row(computed, reworked=None, **more):
    sheet = Worksheet("book")
    sheet.section = "§1"
    sheet.add("a | b", "1.20", computed, reworked, **more)
    return sheet.checks[0]


@pytest.mark.parametrize(
    ("check", "state", "passed"),
    [
        (row(1.204), AGREES, True),
        (row(1.206), UNEXPLAINED, False),
        (row(NAN, known_gap=9), UNEXPLAINED, False),
        (row(1.5, note="A misprint, surely."), UNEXPLAINED, False),
        (row(1.5, known_gap=0.31), UNEXPLAINED, True),
        (row(1.52, known_gap=0.31), UNEXPLAINED, False),
        # Reworking alone settles a slight gap, and only if it gives our value.
        (row(1.22, 1.22), WRONG, True),
        (row(1.222, 1.22), UNEXPLAINED, False),
        (row(1.24, 1.24), UNEXPLAINED, False),
        (row(1.22, NAN), UNEXPLAINED, False),
        # To reach a print that is shown to be wrong is no success.
        (row(1.20, 1.22), UNEXPLAINED, False),
        (row(1.5, own_numbers=worked(1.505)), WRONG, True),
        (row(1.5, own_numbers=worked(1.52)), UNEXPLAINED, False),
        (row(1.5, own_numbers=worked(1.3, within=0.25)), UNEXPLAINED, False),
        (row(1.206, own_numbers=worked(1.204, within=0.0025)), UNEXPLAINED, False),
        (row(1.5, 1.6, own_numbers=worked(1.5)), UNEXPLAINED, False),
        (row(1.5, 1.5, slip=worked(1.205)), WRONG, True),
        (row(1.5, 1.5, slip=worked(1.22)), UNEXPLAINED, False),
        (row(1.5, 1.5, slip=worked(1.4, within=0.25)), UNEXPLAINED, False),
        (row(1.5, slip=worked(1.2)), UNEXPLAINED, False),
        (Check("theory", "", "", 1.0, 1.03, 0.02), MISS, False),
        (Check("theory", "", "", 1.0, 1.03, 0.02, known_gap=0.04), MISS, True),
        (Check("theory", "", "", 1.0, 1.01, 0.02, known_gap=0.04), AGREES, True),
    ],
)
def test_a_rows_state_follows_from_its_numbers(check, state, passed):
    assert (check.state, check.passed) == (state, passed)


@pytest.mark.parametrize(("error", "passed"), [(-0.16, True), (-0.21, False)])
def test_a_floor_within_its_guard_is_still_a_miss(error, passed):
    rows = [solids.Row("f", "q", "", "torque", "T", 1, 1 + e, e, True) for e in [error] + [0] * 19]
    checks = targets.judge("set", rows, {"set": {targets.SHORTFALL: 0.2}})
    assert (checks[-1].state, checks[-1].passed) == (MISS, passed)
    assert f"| {-100 * error:.0f} % | The torque `T` of the floor `f`" in tables.shortfalls(checks)


def test_a_survey_names_the_floors_that_miss_and_counts_those_that_fail():
    errors = {1: 0.01, 2: 0.3, 3: NAN}
    failed, worst = survey("", lambda floor: {"x": (errors[floor], 0.1)}, [1, 2, 3, 4])
    assert (failed.computed, failed.passed, worst.passed) == (1, False, False)
    assert worst.note == "Missed on 2 (3, 2)."


@pytest.mark.parametrize(
    ("errors", "passed"), [([0.05, 0.3], True), ([0.05, 0.32], False), ([0.11, 0.3], False)]
)
def test_a_known_miss_lets_no_floor_get_worse_and_no_other_miss(errors, passed, monkeypatch):
    _, worst = survey("", lambda floor: {"x": (errors[floor], 0.1)}, [0, 1], {"x": {"1": 0.31}})
    monkeypatch.setattr(refinement, "by_value", lambda _: {"x": errors})
    monkeypatch.setattr(refinement, "TARGET", 0.1)
    monkeypatch.setattr(refinement, "GUARDS", {"x": 0.31})
    for check in (worst, *refinement.checks()):
        assert (check.state, check.passed, check.tolerance) == (MISS, passed, 0.1)


@pytest.fixture
def folder(monkeypatch, tmp_path):
    copy = shutil.copytree(pages.FOLDER, tmp_path / "validation")
    monkeypatch.setattr(pages, "FOLDER", copy)
    return copy


def texts(folder):
    return {page.name: page.read_text(encoding="utf-8") for page in folder.iterdir()}


def test_a_failed_or_skipped_run_writes_nothing(folder, monkeypatch, capsys):
    before, module = texts(folder), import_module("validation.hand.house")
    for checks in (lambda: [row(1.2), row(1.3)], lambda: [], lambda: 1 / 0):
        monkeypatch.setattr(module, "checks", checks)
        assert runner.main(["hand", "--write"]) == 1
    assert "FAILS, being new or worse: [unexplained] §1, a | b: 1.3" in capsys.readouterr().out
    (folder / "house.md").write_text("# No mark\n", encoding="utf-8")
    monkeypatch.setattr(module, "checks", lambda: [row(1.2)])
    assert runner.main(["hand", "--write"]) == 1
    assert "<!-- results hand.house -->" in capsys.readouterr().out
    assert texts(folder) == before | {"house.md": "# No mark\n"}


def test_one_module_rewrites_its_own_table_and_the_totals(folder, monkeypatch, capsys):
    miss = replace(row(1.4, known_gap=1, note="Too stiff."), to_rounding=False)
    checks = [row(1.2), *[row(1.5, own_numbers=worked(1.5))] * 2, *[row(1.3, known_gap=1)] * 3]
    monkeypatch.setattr(import_module("validation.hand.house"), "checks", lambda: [*checks, miss])
    before = texts(folder)
    others = [counts for _, name, counts in pages.recorded(folder) if name != "hand.house"]
    assert runner.main(["hand.house", "--write"]) == 0
    assert "7 rows: agree 1, source wrong 2, unexplained 3, our misses 1" in capsys.readouterr().out
    after = texts(folder)
    assert {name for name in after if after[name] != before[name]} == {"house.md", "README.md"}
    assert after["house.md"].split("<!--")[0] == before["house.md"].split("<!--")[0]
    for line in (
        r"| §1 | a \| b | 1.2 | 1.2 | 0.005 |",
        r"| §1 | a \| b | 1.2 | 1.5 | Its own sum gives 1.5. |",
        r"| §1 | a \| b | 1.2 | 1.3 | We have found no cause. |",
        r"| §1 | a \| b | 1.2 | 1.4 | 0.005 | Too stiff. |",
    ):
        assert line in after["house.md"]
    assert "(house.md) | 7 | 1 | 2 | 3 | 1 |" in after["README.md"]
    assert f"| **All** | **{sum(map(sum, others)) + 7}** |" in after["README.md"]


def test_every_module_has_one_table_and_the_overview_sums_them():
    root = Path(runner.__file__).parent
    with_checks = [
        ".".join(path.relative_to(root).with_suffix("").parts)
        for path in root.rglob("*.py")
        if "\ndef checks(" in path.read_text(encoding="utf-8")
    ]
    assert sorted(name for _, name, _ in pages.recorded(pages.FOLDER)) == sorted(with_checks)
    assert pages.totals(pages.FOLDER) in texts(pages.FOLDER)[pages.OVERVIEW]
