"""Choosing a code, its edition and its parameters; its materials; and its combinations."""

import re
from pathlib import Path

import pytest
from pytest import approx

from grillage.codes import chosen_code, known_codes
from grillage.codes.actions import sorted_actions
from grillage.codes.materials import completed
from grillage.codes.model import DesignSettings
from grillage.errors import ModelError
from grillage.quantities import Units
from grillage.sections.model import Material

EN, ACI = "EN 1992-1-1", "ACI 318-19"
MANUAL = Path(__file__).parents[2] / "docs" / "reference" / "design-settings.md"
MPA_PER_PSI = 0.00689475729


def code_of(name, length="m", **settings):
    return chosen_code(DesignSettings(code=name, **settings), Units(length, "kN"))


def test_the_parameters_have_the_defaults_and_the_ranges_of_the_manual():
    given = {}
    for line in MANUAL.read_text(encoding="utf-8").split("## National parameters")[1].split("\n"):
        if line.startswith("| `"):
            head, *cells = line.strip("| ").split(" | ")
            names = re.findall(r"`(\w+)`", head)
            if len(cells) == 4:
                given[names[0]] = tuple(map(float, [cells[2], *cells[3].split(" to ")]))
            else:
                given |= {f"psi{k}_{n}": (float(cells[k]), 0, 1) for n in names for k in range(3)}
    codes = known_codes().values()
    assert given == {name: own[:3] for code in codes for name, own in code.choices.items()}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"parameters": {"gamma_c": 2.01}}, "2.01 is out of range; use 1 to 2"),
        ({"parameters": {"gamma_c": 0.99}}, "0.99 is out of range"),
        ({"parameters": {"C_Rd_c": 0.12}}, "did you mean 'C_Rd_c_times_gamma_c' .0.18 by default"),
        ({"parameters": {"As_min": 0.002}}, "did you mean 'As_min_coefficient'"),
        ({"parameters": {"lambda": 1.0}}, "unknown parameter of EN 1992-1-1"),
        ({"edition": "inch-pound"}, "in SI only"),
    ],
)
def test_a_choice_that_the_code_does_not_offer_is_refused(settings, message):
    with pytest.raises(ModelError, match=message):
        code_of(EN, **settings)


def test_the_edition_follows_any_unit_that_is_a_whole_number_of_inches():
    found = {unit: code_of(ACI, unit).inch_pound for unit in ("in", "ft", "yd", "m", "cm", "mm")}
    assert [unit for unit, is_imperial in found.items() if is_imperial] == ["in", "ft", "yd"]
    assert code_of(ACI, "ft", edition="SI").title == "ACI 318-19 (SI)"
    assert code_of("en1992-1-1:2004", "ft").title == EN


def test_the_strengths_that_each_code_covers_and_its_usual_bars():
    assert code_of(EN).strengths == {"fc": (12, 90), "fy": (400, 600)}
    assert code_of(ACI).strengths == {"fc": (17, 140), "fy": (275, 690)}
    imperial = code_of(ACI, "in")
    assert imperial.strengths["fc"] == approx((2500 * MPA_PER_PSI, 20000 * MPA_PER_PSI))
    assert imperial.strengths["fy"] == approx((40000 * MPA_PER_PSI, 100000 * MPA_PER_PSI))
    assert (code_of(EN).usual_sizes, code_of(ACI).usual_sizes) == ((16, 8), (16, 10))
    assert imperial.usual_sizes == approx((15.875, 9.525))


@pytest.mark.parametrize(
    ("name", "units", "given", "fc", "E", "weight"),
    [
        (EN, ("m", "kN"), {"grade": "C30/37"}, 30e3, 32.837e6, 25),
        (EN, ("mm", "N"), {"grade": "c 50/60", "fc": 50}, 50, 37278, 25e-6),
        (EN, ("cm", "kN"), {"grade": "C25/30", "fc": 2.5}, 2.5, 3147.6, 25e-6),
        (ACI, ("m", "kN"), {"fc": 25e3}, 25e3, 4700 * 5e3, 24),
        (ACI, ("ft", "kip"), {"fc": 3.6 * 144}, 3.6 * 144, 57 * 60 * 144, 0.150),
    ],
)
def test_a_concrete_has_the_codes_properties_in_any_units(name, units, given, fc, E, weight):
    (found,) = completed({"c": Material(**given)}, Units(*units), code_of(name, units[0])).values()
    assert (found.fc, found.E, found.nu, found.unit_weight) == approx((fc, E, 0.2, weight), 1e-4)


def test_given_properties_are_kept_and_a_doubtful_grade_is_refused():
    def complete(**given):
        return completed({"c": Material(**given)}, Units("m", "kN"), code_of(EN))["c"]

    kept = complete(fc=30e3, E=1e7, G=4e6, unit_weight=0.0)
    assert (kept.E, kept.nu, kept.unit_weight) == (1e7, None, 0)
    assert complete(grade="C30/37", fc=30000.001).fc == approx(30e3)
    with pytest.raises(ModelError, match="disagree"):
        complete(grade="C30/37", fc=30.01e3)
    for grade in ("C30", "C30/35"):
        with pytest.raises(ModelError, match="is not a concrete grade"):
            complete(grade=grade)


ACTIONS = {
    "G": ("permanent", None),
    "Q": ("imposed", "B"),
    "R": ("imposed", "H"),
    "S": ("snow", None),
    "W": ("wind", None),
    "T": ("temperature", None),
}


def combinations(name, cases, patterned="Q", **parameters):
    actions = sorted_actions({case: ACTIONS[case] for case in cases}, patterned)
    return code_of(name, parameters=parameters).combinations(actions)


def test_the_eurocode_lets_each_variable_action_lead():
    variable = ["1.5 Q", "1.5 Q + 0.9 W", "1.5 Q - 0.9 W"]
    expected = [f"{G} G + {rest}" for G in (1.35, 1.0) for rest in variable]
    expected += [f"{G} G {sense} 1.5 W + 1.05 Q" for G in (1.35, 1.0) for sense in "+-"]
    found = combinations(EN, "GQW")
    assert sorted(found) == sorted(expected)
    assert found["1.0 G - 1.5 W + 1.05 Q"] == {"G": 1, "W": -1.5, "Q": 1.05}


def test_the_eurocodes_pair_of_expressions_and_the_permanent_load_alone():
    assert set(combinations(EN, "GQ", xi=0.85)) == {
        "1.35 G + 1.05 Q",
        "1.1475 G + 1.5 Q",
        "1.0 G + 1.5 Q",
    }
    assert set(combinations(EN, "GS", patterned="")) == {
        *("1.35 G", "1.35 G + 1.5 S"),
        *("1.0 G", "1.0 G + 1.5 S"),
    }
    assert "1.35 G + 1.5 Q + 0.75 S + 0.9 T" in combinations(EN, "GQST")


def test_aci_table_5_3_1():
    assert set(combinations(ACI, "GQ")) == {"1.4 G", "1.2 G + 1.6 Q", "0.9 G"}
    expected = {"1.4 G", "0.9 G", "1.2 G + 1.6 Q", "1.2 G + 1.6 Q + 0.5 S", "1.2 G + 1.6 S + 1.0 Q"}
    for sense in "+-":
        expected |= {f"1.2 G + 1.6 S {sense} 0.5 W", f"0.9 G {sense} 1.0 W"}
        expected |= {f"1.2 G {sense} 1.0 W + 1.0 Q{roof}" for roof in ("", " + 0.5 S")}
    assert set(combinations(ACI, "GQSW")) == expected
    assert {"1.2 G + 1.6 R + 1.0 Q", "1.2 G + 1.6 Q + 0.5 R"} < set(combinations(ACI, "GQR"))
    assert set(combinations(ACI, "GT")) == {
        f"{dead} G{heat}" for dead in (1.4, 1.2, 0.9) for heat in ("", " + 1.0 T")
    }
