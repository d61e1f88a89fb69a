"""`grillage.design` as a user calls it: its input, its refusals and its answers."""

import pytest

import grillage
from grillage.codes import chosen_code
from grillage.codes.model import DesignSettings
from grillage.model import Units
from grillage.reinforcement.combinations import with_combinations
from tests.floor.builders import between, floor, load, on_bearings, panel, solved
from tests.reinforcement.floors import ACI, ACTIONS, EN, GRAVITY, designed, to_design
from validation.plans.random_plans import plan


def generated(code, cases, **settings):
    loads = [load("area", name, q=1.0) for name in cases]
    model = grillage.from_dict(to_design(floor(loads=loads), code, cases, **settings))
    combined, names = with_combinations(model, chosen_code(model.design, model.units))
    return combined, set(names)


WINDY = {"G": {"action": "permanent"}, "Q": ACTIONS["live"], "W": {"action": "wind"}}


def test_eurocode_combinations_try_each_action_as_the_leading_one():
    model, names = generated(EN, WINDY)
    variable = ["1.5 Q", "1.5 Q + 0.9 W", "1.5 Q - 0.9 W"]
    assert names == {
        *(f"{g} G + {rest}" for g in (1.35, 1.0) for rest in variable),
        *(f"{g} G {sign} 1.5 W + 1.05 Q" for g in (1.35, 1.0) for sign in "+-"),
    }
    assert model.combinations["1.0 G - 1.5 W + 1.05 Q"] == {"G": 1, "W": -1.5, "Q": 1.05}
    assert model.cases["Q"].pattern and not model.cases["W"].pattern


def test_a_xi_under_one_gives_both_of_6_10():
    names = generated(EN, ACTIONS, parameters={"xi": 0.85})[1]
    assert names == {"1.1475 dead + 1.5 live", "1.0 dead + 1.5 live", "1.35 dead + 1.05 live"}


def test_an_imposed_load_that_is_not_patterned_may_be_absent():
    cases = ACTIONS | {"live": ACTIONS["live"] | {"pattern": False}}
    model, names = generated(EN, cases)
    assert {"1.35 dead", "1.0 dead", "1.35 dead + 1.5 live"} < names
    assert not model.cases["live"].pattern


def test_a_roofs_imposed_load_accompanies_nothing_and_an_unnamed_use_is_storage():
    cases = {
        "G": {"action": "permanent"},
        "Q": {"action": "imposed"},
        "R": {"action": "imposed", "category": "H"},
    }
    assert {"1.35 G + 1.5 Q", "1.35 G + 1.5 R + 1.5 Q"} < generated(EN, cases)[1]


def test_aci_combinations_are_those_of_table_5_3_1():
    names = generated(ACI, WINDY | {"S": {"action": "snow"}})[1]
    with_wind = [
        "1.2 G + 1.6 S ± 0.5 W",
        "1.2 G ± 1.0 W + 1.0 Q + 0.5 S",
        "1.2 G ± 1.0 W + 1.0 Q",
        "0.9 G ± 1.0 W",
    ]
    assert names == {
        *("1.4 G", "0.9 G", "1.2 G + 1.6 Q", "1.2 G + 1.6 Q + 0.5 S", "1.2 G + 1.6 S + 1.0 Q"),
        *(name.replace("±", sign) for name in with_wind for sign in "+-"),
    }


@pytest.mark.parametrize(
    ("code", "edition", "length", "title"),
    [
        (ACI, None, "ft", "ACI 318-19 (inch-pound)"),
        (ACI, None, "in", "ACI 318-19 (inch-pound)"),
        (ACI, None, "mm", "ACI 318-19 (SI)"),
        (ACI, None, "m", "ACI 318-19 (SI)"),
        (ACI, "SI", "ft", "ACI 318-19 (SI)"),
        (ACI, "inch-pound", "m", "ACI 318-19 (inch-pound)"),
        ("en1992-1-1:2004", None, "ft", EN),
    ],
)
def test_the_edition_follows_the_unit_of_length(code, edition, length, title):
    settings = DesignSettings(code=code, edition=edition)
    assert chosen_code(settings, Units(length, "kN")).title == title


@pytest.mark.parametrize(
    ("code", "settings", "concrete", "expected"),
    [
        (EN, {}, {"grade": "C30/37"}, (30e3, 32837e3, 25)),
        (ACI, {}, {"fc": "25 MPa"}, (25e3, 23500e3, 24)),
        (ACI, {"edition": "inch-pound"}, {"fc": "4000 psi"}, (27579, 24856e3, 23.563)),
        (EN, {}, {"fc": "30 MPa", "E": "20 GPa", "unit_weight": 18}, (30e3, 20e6, 18)),
    ],
)
def test_a_concrete_has_the_codes_defaults(code, settings, concrete, expected):
    data = to_design(on_bearings(loads=GRAVITY), code, **settings)
    own = solved(data | {"materials": {"concrete": concrete}}).model.materials["concrete"]
    assert (own.fc, own.E, own.unit_weight, own.nu) == pytest.approx((*expected, 0.2), rel=1e-4)


def concrete(**keys):
    return {"materials": {"concrete": keys}}


def table(**keys):
    return {"design": to_design()["design"] | keys}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"design": None}, r"design: .*add a \[design\] table"),
        (table(code="BS 8110"), "design.code: unknown code"),
        (table(cover=None), "design.cover: add the cover"),
        (table(cover=30), "design.cover: this is 3e\\+04 mm"),
        (table(ribs={"bar": "1 mm"}), "design.ribs.bar: this is 1 mm"),
        (table(beams={"bar": "70 mm"}), "design.beams.bar: this is 70 mm"),
        (table(ultimate=["uls"]), r"design.ultimate\[1\]: unknown combination"),
        (table(parameters={"alfa_cc": 0.85}), "did you mean 'alpha_cc'"),
        (table(parameters={"gamma_c": 15}), "design.parameters.gamma_c: 15 is out of range"),
        (table(edition="inch-pound"), "design.edition: EN 1992-1-1 is in SI only"),
        (concrete(E=3e7, nu=0.2, fy="500 MPa"), "materials.concrete: design needs the strength fc"),
        (concrete(fc="30 MPa"), "materials.concrete: design needs the strength fy"),
        (concrete(fc=30, fy="500 MPa"), "materials.concrete.fc: this is 0.03 MPa"),
        (
            concrete(fc="30 MPa", fy="500 MPa", fyt="5000 MPa"),
            "materials.concrete.fyt: this is 5000",
        ),
        (concrete(grade="C30", fy="500 MPa"), "'C30' is not a concrete grade"),
        (concrete(grade="C30/40", fy="500 MPa"), "'C30/40' is not a concrete grade"),
        (concrete(grade="C30/37", fc="25 MPa", fy="500 MPa"), "grade and fc disagree"),
        ({"cases": {"dead": ACTIONS["dead"]}}, "cases.live: design needs the action"),
        ({"cases": ACTIONS | {"dead": {"action": "permanent", "pattern": True}}}, "always present"),
        (
            {"cases": ACTIONS | {"dead": {"action": "snow", "category": "A"}}},
            "only an imposed load",
        ),
        ({"loads": [], "cases": {}}, "the floor has no load"),
        ({"analysis": {"idealisation": "classical"}}, "analysis.idealisation"),
    ],
)
def test_what_is_missing_or_wrong_is_named(change, message):
    with pytest.raises(grillage.ModelError, match=message):
        designed(to_design() | change)


def test_a_strength_alone_gives_no_modulus_without_a_code():
    with pytest.raises(grillage.ModelError, match=r"needs the modulus E.*\[design\] table"):
        solved(floor() | concrete(fc="30 MPa"))


@pytest.fixture(scope="module")
def bay():
    told = []
    model = grillage.from_dict(to_design(ribs={"bar": "12 mm", "link": "6 mm"}))
    return grillage.design(model, progress=lambda done, total: told.append(done / total)), told


def test_progress_runs_from_nothing_to_all(bay):
    told = bay[1]
    assert told == sorted(told) and (told[0], told[-1]) == (0, 1)


def test_each_kind_has_its_own_depth(bay):
    design = bay[0]
    assert design.beam("A", 3).d == pytest.approx(0.6 - 0.025 - 0.008 - 0.008)
    assert design.rib(3.6, 3).d == pytest.approx(0.38 - 0.025 - 0.006 - 0.006)
    places = [row.at for row in design.forces if (row.name, row.place) == ("A", "d from start")]
    assert places == pytest.approx([0.2 + 0.559])


def test_a_support_is_read_at_its_face(bay):
    design = bay[0]
    assert (
        design.beam("A", "2")
        == design.beam("A", 5.8, side="before")
        == design.beam("A", "2", face=True)
    )
    assert design.rib("A", 3).Vz == pytest.approx(design.rib(0.15, 3).Vz)


def test_the_concrete_is_counted_once(bay):
    (level,) = bay[0].quantities
    beams = 2 * 6 * (0.3 * 0.6 - 0.15 * 0.08)
    # The two edge ribs stand half beyond the slab, and that half runs on past the beams' ends.
    ribs = (11 * 0.12 * 0.3 + 2 * 0.06 * 0.08) * 6.9 + 4 * 0.06 * 0.38 * 0.15
    assert (level.area, level.concrete) == pytest.approx((43.2, 43.2 * 0.08 + beams + ribs))
    masses = [bay[0].members.quantities[kind].total for kind in ("rib", "beam")]
    assert [level.rib_steel, level.beam_steel] == pytest.approx(masses)
    assert level.steel == pytest.approx(sum(masses) + sum(q.mass for q in bay[0].slabs.quantities))


def test_a_simple_rib_has_the_steel_of_a_hand_calculation():
    loads = [load("area", "dead", q=5.0), load("area", "live", q=3.0)]
    design = designed(to_design(on_bearings(loads=loads, panels=[panel(edge_b=0.06)])))
    moment, d = (1.35 * 5 + 1.5 * 3) * 0.6 * 7.2**2 / 8, 0.339
    block = d - (d**2 - 2 * moment / (20e3 * 0.6)) ** 0.5
    section = design.rib(3.6, 3)
    assert (section.sagging, section.hogging) == pytest.approx((moment, 0), rel=0.01, abs=1e-6)
    assert section.bottom == pytest.approx(20e3 * 0.6 * block / (500e3 / 1.15), rel=0.01)
    assert any("self-weight" in warning for warning in design.warnings)


def in_units(data, length, force):
    """The lengths and loads of `floor(loads=GRAVITY)`, written with their units."""

    def written(value, key=""):
        if isinstance(value, dict):
            return {k: written(own, k) for k, own in value.items()}
        if isinstance(value, list):
            return [written(own, key) for own in value]
        unit = {"q": "kPa", "E": "kPa", "unit_weight": "kN/m^3", "nu": ""}.get(key, "m")
        return f"{value} {unit}" if isinstance(value, int | float) and unit else value

    return written(data) | {"units": {"length": length, "force": force}}


@pytest.mark.parametrize(("code", "settings"), [(EN, {}), (ACI, {"edition": "SI"})])
def test_the_same_floor_in_other_units_has_the_same_steel(code, settings):
    data, inch = to_design(code=code, **settings), 0.0254
    metric, other = designed(data), designed(in_units(data, "in", "kip"))
    for ask in (lambda d, u: d.beam("A", 0.9 / u), lambda d, u: d.rib(3.6 / u, 1.2 / u)):
        a, b = ask(metric, 1), ask(other, inch)
        assert (
            a.bottom,
            a.top,
            a.torsion_bars,
            a.links,
            a.torsion_links,
            a.utilisation,
        ) == pytest.approx(
            (
                b.bottom * inch**2,
                b.top * inch**2,
                b.torsion_bars * inch**2,
                b.links * inch,
                b.torsion_links * inch,
                b.utilisation,
            ),
            rel=1e-5,
        )
    assert other.quantities[0][3:] == pytest.approx(metric.quantities[0][3:])
    assert other.quantities[0].concrete * inch**3 == pytest.approx(metric.quantities[0].concrete)


def test_the_run_warns_of_forces_that_it_leaves_out():
    data = floor(
        grid={"x": {"A": 0, "B": 3.6}, "y": {"1": 0, "2": 3}, "storeys": [3.0, 3.0]},
        walls=[{"on": "A", "material": "concrete", "thickness": 0.2, "storeys": [2]}],
        loads=[*GRAVITY, load("temperature", "cold", uniform=-20)],
        combinations={"uls": {"dead": 1.35, "cold": 1.0}},
    )
    data["materials"]["concrete"]["alpha"] = 1e-5
    text = " ".join(
        designed(to_design(data, cases={}, ultimate=["uls"], torsion="elastic")).warnings
    )
    assert "a wall stands on beam A, span 1 on level 1." in text
    assert "change of temperature" in text and "leaves out the load in 'live'" in text
    assert "self-weight" not in text


def test_questions_that_have_no_answer_say_what_to_ask():
    data = floor(
        zones=[{"corners": [[0, 0], [1.2, 6]], "thickness": 0.38}],
        bearings=[between([7.2, 0], [7.2, 6])],
        columns=[{"at": ["A"], "section": "column"}],
        loads=GRAVITY,
    )
    design = designed(to_design(data, torsion="elastic"))
    with pytest.raises(grillage.ModelError, match="ask for the slab"):
        design.rib(0.7, 3)
    with pytest.raises(grillage.ModelError, match="beam B lies on or within a support"):
        design.beam("B", 3)


def test_an_imposed_case_with_a_torque_is_taken_whole_with_a_warning():
    data = floor(loads=[*GRAVITY, load("torque", "live", beam="A", t=2.0)])
    design = designed(to_design(data, torsion="elastic"))
    assert "1.35 dead" in design.combinations
    assert any("'live' is applied as a whole" in warning for warning in design.warnings)


def random_design(seed, code=EN):
    data = plan(seed) | {"combinations": {}}
    cases = ACTIONS | {"live": ACTIONS["live"] | {"pattern": False}, "wind": {"action": "wind"}}
    data["loads"] = [own for own in data["loads"] if own["case"] in cases]
    return designed(to_design(data, code, cases))


def test_a_plan_whose_zones_leave_a_hairline_is_designed():
    design = random_design(50)
    assert 0.5 < design.strength_utilisation < 2 and design.quantities[0].slab_steel > 0


def test_a_rib_beside_a_zones_corner_is_not_twisted_by_that_zone():
    design = random_design(263, ACI)
    place = -1.093, -1.216
    web = design.state.elastic.result["1.2 dead + 1.6 live"].rib(*place).T
    assert design.rib(*place).T_elastic < 2 * abs(web)
    assert design.rib(*place).torsion != "equilibrium"


def test_a_corner_column_that_fails_is_given_no_more_studs_than_help():
    found = random_design(159, ACI).punching([0, 0], 2)
    inside, outside = (check.utilisation for check in found.checks)
    assert inside > outside > 1 and found.links.rows < 8
