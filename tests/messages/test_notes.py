"""What the output must say, so that a right number is not put to a wrong use."""

import pytest

import grillage
from grillage.floor.loads.loader import floor_loads
from grillage.studies.design import design_sections
from grillage.studies.summary_tables import FIRST_GAP, SummaryTables, size_in_words
from tests.files.running import cli
from tests.floor.builders import floor, load, on_bearings, panel, solved
from tests.floor_parts.bays import CLASSICAL, GRID, KITE, SOLID, WALL, bay, frame_of
from tests.plans.builders import framed, turned
from tests.reinforcement.floors import ACI, GRAVITY, designed, to_design

LOADS = [load("area", "live", q=3.0)]


def test_the_printed_torques_are_followed_by_a_caution(tmp_path):
    grillage.save(grillage.from_dict(floor(loads=LOADS)), tmp_path / "floor.toml")
    words = " ".join(cli("solve", tmp_path / "floor.toml").out.split())
    assert words.index("Torque") < words.index("in the web alone") < words.index("Equilibrium")


@pytest.mark.parametrize(
    "data", [floor(loads=LOADS, analysis={"idealisation": "classical"}), on_bearings(loads=LOADS)]
)
def test_there_is_no_such_caution_without_a_slab_or_a_beam(data):
    assert SummaryTables(grillage.summarise(solved(data))).note_on_torque() == ""


@pytest.mark.parametrize(
    ("factor", "given", "missing"),
    [
        (0.75, {}, "E and unit_weight"),
        (0.99, {"E": "20 GPa"}, "unit_weight"),
        (0.75, {"unit_weight": 18}, "E"),
        (0.75, {"E": "20 GPa", "unit_weight": 18}, None),
        (1.0, {}, None),
    ],
)
def test_lightweight_concrete_needs_its_own_modulus_and_weight(factor, given, missing):
    data = to_design(on_bearings(loads=GRAVITY), ACI, parameters={"lambda": factor})
    data["materials"] = {"concrete": {"fc": "30 MPa", "fy": "420 MPa"} | given}
    data["materials"]["steel"] = {"E": "200 GPa", "nu": 0.3}
    warnings = [text for text in solved(data).warnings if "lightweight" in text]
    assert len(warnings) == bool(missing)
    assert all(f"concrete has the default {missing} of normal" in text for text in warnings)


def test_a_limit_that_needs_no_action_is_a_note_in_the_schedule():
    design = designed(to_design(on_bearings(loads=GRAVITY)))
    (schedule,) = [section for section in design_sections(design) if section.key == "schedule"]
    assert "5.3.1(6)" in schedule.parts[-1] and "No action is needed" in schedule.parts[-1]
    assert not any("5.3.1(6)" in warning for warning in design.warnings)


def test_one_element_is_singular():
    assert size_in_words({"size": {"nodes": 1200, "elements": 1}}) == "1,200 nodes, 1 element"


@pytest.mark.parametrize(("other", "heading"), [("y", "ribs.along"), (30, "ribs.along [deg]")])
def test_the_direction_of_ribs_has_a_unit_only_if_one_is_an_angle(other, heading, tmp_path):
    panels = [panel([[0, 0], [3, 6]]), panel([[3, 0], [7.2, 6]], along=other)]
    grillage.save(grillage.from_dict(on_bearings(panels=panels)), tmp_path / "floor")
    text = (tmp_path / "floor" / "panels.csv").read_text(encoding="utf-8-sig")
    assert heading in text.splitlines()[0].split(",")
    assert [own.ribs.along for own in grillage.load(tmp_path / "floor").panels] == ["x", other]


@pytest.mark.parametrize(("along", "is_noted"), [("x", True), (None, False)])
def test_the_torque_up_to_the_first_rib_is_said_to_be_low(along, is_noted):
    data = to_design(bay(panels=[panel(thickness=0.12, spacing=1.5, along=along)], loads=GRAVITY))
    design = designed(data)
    summary = SummaryTables(grillage.summarise(design.result))
    assert (FIRST_GAP in summary.note_on_torque()) == is_noted
    assert (FIRST_GAP in design_sections(design)[-1].parts) == is_noted


@pytest.mark.parametrize(
    ("tables", "count"),
    [
        ({}, 1),
        ({"panels": [SOLID]}, 0),
        ({"analysis": CLASSICAL}, 0),
        ({"walls": [WALL | {"on": ["1"]}]}, 0),
        ({"walls": [WALL | {"on": ["1"], "storeys": [1]}]}, 1),
        ({"walls": [WALL | {"on": ["1"], "storeys": [2]}]}, 1),
        ({"loads": LOADS}, 0),
    ],
)
def test_a_ribbed_frame_that_sways_is_warned_of_its_torque(tables, count):
    pushed = {"panels": [panel(spacing=1.5)], "loads": [load("lateral", level=2, fx=1)]}
    frame = frame_of(bay(grid=GRID | {"storeys": [3, 3]}, **pushed | tables))
    assert sum("28 %" in text for text in floor_loads(frame).warnings) == count


@pytest.mark.parametrize(
    ("corners", "refinement", "count"),
    [
        (KITE, 1, 1),
        (KITE, 1.9, 1),
        (KITE, 2, 0),
        ([turned(at, 20) for at in ([2, 1], [5, 1], [5, 3], [2, 3])], 1, 0),
    ],
)
def test_an_irregular_plan_is_warned_of_until_its_mesh_is_refined(corners, refinement, count):
    data = framed(corners, None, analysis={"refinement": refinement})
    data["columns"][0]["angle"] = 20
    assert sum("skew or curved" in text for text in frame_of(data).warnings) == count
