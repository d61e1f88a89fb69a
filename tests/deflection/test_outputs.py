"""Deflection as a user meets it: settings, failures, warnings, tables, the plan and sweeps."""

import json
from functools import cache

import pytest
from pytest import approx

import grillage
from grillage import view
from grillage.cli import common
from grillage.studies.design import design_sections, design_tables
from grillage.studies.design.checks import governing_checks
from grillage.studies.design.overview import verdict
from tests.deflection.floors import design_of, row_of, worst
from tests.design_outputs.floors import records, rows_of
from tests.files.running import cli
from tests.floor.builders import load
from tests.reinforcement.floors import ACI, EN, designed, to_design
from validation.design.deflection import strip

RIB = "rib y=0.9, span 1"


@cache
def slender():
    """It is strong enough, and sags too far."""
    return designed(strip(EN, 1, True))


def saved(data, folder):
    grillage.save(grillage.from_dict(data), path := folder / "floor.toml")
    return path


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"crack_width": 0.3}, 'crack_width: this is 300 mm.*"0.3 mm"'),
        ({"tensile_strength": 2.9}, "tensile_strength: this is 0.0029 MPa"),
        ({"total_limit": 0.004}, "total_limit: .*write 250 for span / 250"),
        ({"partitions_at": 14}, "partitions_at: the floor is first loaded at 28 days"),
        ({"humidity": 0.5}, "humidity"),
    ],
)
def test_a_bad_setting_is_refused_before_any_work(settings, message):
    told = []
    with pytest.raises(grillage.ModelError, match=f"design.deflection.{message}"):
        model = grillage.from_dict(to_design(deflection=settings))
        grillage.design(model, progress=lambda *steps: told.append(steps))
    assert told == []


def test_cases_with_no_action_are_designed_for_strength_alone(tmp_path):
    data = strip(EN, 1, True) | {"cases": {"dead": {"action": "permanent"}}}
    data["combinations"] = {"uls": {"dead": 1.35, "live": 1.5}}
    data["design"]["ultimate"] = ["uls"]
    design = designed(data)
    assert (design.failures, design.utilisation) == ([], approx(slender().strength_utilisation))
    assert "deflection and cracks are not checked" in design.warnings[-1]
    assert "give 'live' an action" in design.warnings[-1]
    assert "deflection and cracks" in set(design.not_checked) - set(slender().not_checked)
    assert verdict(design).endswith("Deflection is not checked.")
    assert design_tables(design)["deflections"].rows == []
    assert not {"deflection", "cracks"} & {own.key for own in design_sections(design)}
    with pytest.raises(grillage.ModelError, match=r"cases.live: .*add action = "):
        design.deflection(3, 0.9)
    run = cli("draw", saved(data, tmp_path), "deflection", "--out", tmp_path / "a.png")
    assert run.status == 2 and "floor.toml" in run.err and "add action" in run.err


def test_a_span_beyond_its_limit_fails_and_its_remedy_mends_it():
    design = slender()
    failure, row = next(f for f in design.failures if "rib" in f.member), worst(design, "rib")
    assert design.strength_utilisation <= 1 < failure.utilisation == approx(row.utilisation)
    assert design.utilisation == approx(design.failures[0].utilisation)
    assert f"is {1e3 * row.after_partitions:.3g} mm, which is span / " in failure.cause
    assert "span / 500; it is the worst of 4 rib spans" in failure.cause
    data = strip(EN, 1, True)
    data["panels"][0]["ribs"]["h"] = failure.remedy.split("try a depth of ")[1].split(",")[0]
    assert 0.6 < designed(data).deflections.utilisation < 1


def test_with_no_limit_nothing_sags_too_far():
    design = designed(strip(EN, 1, True, total_limit=0, partitions_limit=0))
    assert design.failures == []
    section = next(s for s in design_sections(design) if s.key == "deflection")
    assert "No limit is set." in section.parts[0]


def test_the_run_warns_of_what_deflection_leaves_out():
    data = strip(ACI, 1, True, humidity=60)
    data["materials"]["concrete"] |= {"E": "12 GPa", "alpha": 1e-5}
    data["loads"][0]["case"] = "live"
    data["loads"] += [load("temperature", "dead", uniform=-10)]
    data["design"]["ultimate"], data["combinations"] = ["weak"], {"weak": {"dead": 0.3}}
    data["loads"][2]["q"] = 9.0
    text = " ".join(designed(data).warnings)
    for words in (
        "does not use humidity",
        "no permanent load case includes the self-weight",
        "deflections leave out changes of temperature",
        "E is only 0.47 of the code's",
        "the bars yield under service load in rib",
    ):
        assert words in text
    assert slender().deflections.warnings == ()


def test_the_command_fails_and_writes_the_tables(tmp_path, monkeypatch):
    design, path = slender(), saved(strip(EN, 1, True), tmp_path)
    monkeypatch.setattr(common, "designed", lambda model: design)
    run, row = cli("design", path, "--out", tmp_path / "out"), row_of(design, RIB)
    words = " ".join(run.out.split())
    assert run.status == 4
    assert f"{design.deflections.utilisation:.2f} in deflection" in run.out.splitlines()[1]
    assert "span / 250 in total and span / 500 after partitions. " in words
    assert "The sustained load is 1.0 dead + 0.3 live." in words
    shown = worst(design, "rib")
    sizes = " ".join(f"{1e3 * value:.1f}" for value in shown[6:9])
    assert f"6.50 {sizes} {shown.total_ratio:.0f} {shown.partitions_ratio:.0f} " in words
    listed = next(r for r in rows_of(tmp_path / "out" / "deflections.csv") if r["member"] == RIB)
    for key in ("total", "immediate", "after_partitions", "imposed"):
        assert float(listed[f"{key} [mm]"]) == approx(1e3 * getattr(row, key))
    tables, crack = (
        json.loads(cli("design", path, "--json").out)["tables"],
        design.deflections.cracks[0],
    )
    expected = {
        "M": crack.moment,
        "m": None,
        "stress": crack.stress / 1e3,
        "width": 1e3 * crack.value,
    }
    assert {key: tables["cracks"][0][key] for key in expected} == approx(expected)


def test_tables_follow_the_edition_and_give_a_slabs_moment_per_width():
    data = strip(ACI, 1, False)
    data["design"]["edition"] = "inch-pound"
    design = designed(data)
    (bay,), (crack,) = (records(design_tables(design)[key]) for key in ("deflections", "cracks"))
    assert bay["total [in]"] == approx(design.deflection(bay["x [m]"], bay["y [m]"]).total / 0.0254)
    assert (crack["M [kN*m]"], crack["m [kN*m/m]"]) == (None, approx(10 * 5.5**2 / 8, rel=0.02))
    assert crack["spacing [in]"] <= crack["limit [in]"]
    assert " in, which is span / " in design.failures[0].cause


def test_the_governing_checks_hold_every_failure():
    design = design_of("flat")
    topics = governing_checks(design)
    worked = {f for key in ("Deflection", "Cracks") for own in topics[key] for f in own.findings}
    used = {round(own.check.utilisation, 4) for own in worked}
    assert {round(own.utilisation, 4) for own in design.deflections.failures} < used
    order = [own.utilisation for own in design.deflections.failures]
    assert len(order) > 1 and order == approx(sorted(order, reverse=True))


def test_the_plan_labels_the_peak_in_millimetres():
    design = design_of("storeys")
    for which, level in (("total", 1), ("after_partitions", 2)):
        figure = view.plot_deflection(design, which, level)
        peak = max(
            figure.axes[0].texts,
            key=lambda text: (
                text.get_weight() == "bold"
                and text.get_text()[0].isdigit()
                and "." in text.get_text()
            ),
        )
        expected = getattr(design.deflection(*peak.xy, level), which)
        assert float(peak.get_text()) == approx(1e3 * expected, rel=0.01)
    with pytest.raises(grillage.ModelError, match="did you mean 'total'"):
        view.plot_deflection(design, "totl")
    with pytest.raises(grillage.ModelError, match=r"give it grillage.design\(model\)"):
        view.plot_deflection(design.result)


def test_the_command_draws_the_deflection_that_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(common, "designed", lambda model: slender())
    path, out = saved(strip(EN, 1, True), tmp_path), tmp_path / "sag.svg"
    assert cli("draw", path, "deflection", "after-partitions", "--out", out).status == 0
    assert "Deflection after partitions" in out.read_text(encoding="utf-8")
    assert "leave out --case" in cli("draw", path, "deflection", "--case", "dead", "--out", out).err


def test_a_sweep_collects_deflections():
    design, point = slender(), "design.deflection(3, 0.9).total"
    wanted = [point, "deflection_utilisation", "crack_utilisation", "strength_utilisation"]
    model, own = grillage.from_dict(strip(EN, 1, True, humidity=70)), design.deflections
    swept = grillage.sweep(model, {"design.deflection.humidity": [50, 90]}, wanted, jobs=1)
    expected = own.at(3, 0.9).total, own.utilisation, own.crack_utilisation
    assert [swept[name][0] for name in wanted] == approx([*expected, design.strength_utilisation])
    assert swept[point][1] < 0.9 * swept[point][0]
