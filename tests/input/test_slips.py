"""What a new user writes by mistake, and whether the message leads to the mend."""

import json
import re
import shlex
import tomllib

import pytest

import grillage
from grillage.schema import hints, types
from tests.files.running import cli
from tests.files.samples import FORMAT_1, WITH_SHELLS, refusal, tables, written

FLOOR = (FORMAT_1.with_name("format_1_design") / "floor.toml").read_text("utf-8")
FRAME = (WITH_SHELLS / "frame.toml").read_text("utf-8")
CORNERS, BEAM, RIBS = 'corners = ["A/1", "B/2"]', 'section = "beam"', "b = 0.15, h = 0.35"
WALL = '[[walls]]\non = "A"\nmaterial = "concrete"\nthickness = 0.2\n'
ZONE = "[[zones]]\nthickness = 0.35\n"


def edited(text, old, new):
    """With no `old`, the text is added at the end."""
    assert old in text
    return text.replace(old, new, 1) if old else f"{text}\n{new}\n"


def said(text, old, new):
    with pytest.raises(grillage.ModelError) as refused:
        grillage.solve(grillage.from_dict(tomllib.loads(edited(text, old, new))))
    (problem,) = refused.value.problems
    return str(problem)


@pytest.mark.parametrize(
    ("old", "new", "mend"),
    [
        ("", WALL + "top = 1", "walls[1].top: unknown key 'top'; a wall runs the whole height"),
        ("", '[[bearings]]\non = "A"\ntop = 1', "For an upstand, give a beam its `top`"),
        ("q = 3", "q = 3\ntop = 1", "it is a key of `panels` and `beams`. Here, use one of 'case'"),
        (BEAM, BEAM + "\nupstand = 0.3", "did you mean 'top'?"),
        (BEAM, BEAM + "\nStoreys = [1]", "did you mean 'levels'?"),
        (BEAM, BEAM + '\nsection_end = "beam"', "draw it as several beams"),
        (BEAM, BEAM + "\nfactors = 0.35", "as in { bending = 0.5, torsion = 0.1 }"),
        (BEAM, BEAM + '\nends = "simple"', "did you mean 'pinned'?"),
        ('section = "column"', 'section = "column"\nrotation = 30', "did you mean 'angle'?"),
        ('section = "column"', 'section = "column"\nfixity = "pinned"', "0 for a pinned base"),
        (CORNERS, 'corners = ["A/1", "B/1", "B/2", "A/2"]', "call the list 'outline'"),
        (CORNERS, "corners = [0, 0, 5, 3]", "write each corner as [x, y]"),
        (CORNERS, 'corners = ["A1", "B/2"]', "did you mean 'A/1'?"),
        (CORNERS, 'corners = ["A/1", [5, 3, 3]]', "corners[2]: a location in plan has two"),
        (CORNERS, "outline = [0, 0, 5, 0, 5, 3]", "give each its own brackets"),
        (CORNERS, 'outline = "A/1, B/1, B/2"', "each in its own quotes"),
        (CORNERS, 'outline = ["A/1", "B/2"]', "by two opposite `corners`"),
        (CORNERS, 'outline = ["A/1", { radius = 3 }, "B/2"]', "as in { via = [8, 3] }"),
        (CORNERS, 'outline = ["A/1", { x = 5, y = 0 }, "B/2"]', "coordinates such as [6, 4.5]"),
        (CORNERS, 'polygon = ["A/1", "B/1", "B/2"]', "did you mean 'outline'?"),
        (CORNERS, CORNERS + "\nholes = []", "an [[openings]] entry"),
        (CORNERS, CORNERS + "\ninfill = 1", "it is a key of `panels.ribs`."),
        (CORNERS, CORNERS + "\ncover = 0.03", "[design.ribs]"),
        (RIBS, RIBS + ", through = 1.5", 'a grid intersection such as "A/1"'),
        ('along = "x"', 'along = "xy"', "did you mean 'both'?"),
        ('at = ["A", "B"]', "at = [2, 2]", "give each its own brackets"),
        ('at = ["A", "B"]', 'at = ["A", "B-2"]', "did you mean 'B/2'?"),
        ('at = ["A", "B"]', 'at = ["AB"]', "unknown grid line 'AB'"),
        ("", ZONE + 'at = "B/2"\nsize = [1e-20, 1]', "zones[1].size: it is too small"),
        ("", ZONE + 'at = "A/1"\nsize = 2', "as in [2.4, 2.4]"),
        (
            "",
            '[[panels]]\ncorners = ["A/1", [1, 1]]\nmaterial = "concrete"\nthickness = 0.35',
            "For a solid head, a drop panel or a solid strip within a panel, use [[zones]].",
        ),
        ("", WALL + "openings = { at = 2, width = 1, height = 2 }", "as in [{ at = 2,"),
        ('bar = "16 mm"', 'bar = "T16"', 'a length is needed. Give the diameter, as in "16 mm"'),
        ('link = "8 mm"', 'stirrups = "8 mm"', "did you mean 'link'?"),
        ('link = "8 mm"', "humidity = 50", "it is a key of `design.deflection`."),
        ('link = "8 mm"', "gamma_s = 1.1", "[design.parameters]"),
        ('fc = "40 MPa"', 'fc = "C40/50"', 'grade = "C30/37"'),
        ('fc = "40 MPa"', 'fc = "40 MPa", density = 2500', '"2500 kg/m3"'),
        ('"permanent"', '"dead"', "did you mean 'permanent'?"),
        ('"imposed"', '"Live"', "did you mean 'imposed'?"),
        ('{ action = "permanent" }', '"permanent"', 'as in dead = { action = "permanent" }'),
        ("q = 3", 'q = 3\naction = "imposed"', "under [cases]"),
        ("total_limit = 300", 'total_limit = "L/300"', "Write 250 for a limit of span / 250."),
        ('"60 %"', "0.6", "It is in per cent"),
        ('"2 weeks"', '"2 m"', "an age in days is needed"),
        ("refinement = 0.5", "modes = 12", "run `grillage modes`"),
        ("refinement = 0.5", "p_delta = true", "write order = 2"),
        ("", "mass = { dead = 1 }", "move it above the first heading"),
        ("", "[shells]", "only a frame has this table"),
    ],
)
def test_in_a_floor(old, new, mend):
    assert mend in said(FLOOR, old, new)


@pytest.mark.parametrize(
    ("old", "new", "mend"),
    [
        ('section = "deep"', 'section_start = "deep"', "did you mean 'section'?"),
        ('section = "deep"', 'section = ["deep", "shallow"]', "`section_end`"),
        ('section_end = "shallow"', "tension_only = true", "did you mean 'only'?"),
        ("{ uz = 20000.0, rx = 500.0 }", "20000", 'as in { uz = "24 MN/m2" }'),
        ("uz = 20000.0", 'uz = "20 MN/m3"', "times the width in contact"),
        ('"E", "D"], material', '"E", "D", "A"], material', "needs 3 or 4 nodes, not 5"),
        ("thickness = 0.15", "t = 0.15", "did you mean 'thickness'?"),
        ("fz = -3.0", "q = 3", "fz, which is negative downwards"),
        ('F = "pinned"', 'F = "roller"', 'as in ["uz"]'),
        ("[1.0, -30.0, 0.0]", "30", "as in [0, -30, 0]"),
        ("", "[design]", "only a floor can be designed"),
    ],
)
def test_in_a_frame(old, new, mend):
    assert mend in said(FRAME, old, new)


def test_a_column_of_a_spreadsheet_gets_the_same_advice(tmp_path):
    members = "name,start,end,section,taper\nAB,A,B,beam,beam\n"
    assert "did you mean 'section_end'?" in refusal(tables(tmp_path, members=members))[0]


def test_hints_speak_of_entries_and_values_that_exist():
    fields = [pair for cls in (grillage.Floor, grillage.Frame) for pair in types.keys_of(cls)]
    entries = {entry for entry, _ in fields}
    last = {entry.rpartition(".")[2] for entry in entries}
    assert set(hints.SYNONYMS) <= last
    assert {key.rpartition(".")[0] for key in hints.KEYS} <= {"", *entries}
    assert {*hints.VALUES, *hints.WORDS} <= entries | {f".{key}" for key in last}
    for key, meanings in hints.WORDS.items():
        words = [types.words(field.options) for entry, field in fields if entry.endswith(key)]
        assert all(set(meanings) <= set(own) for own in words)


@pytest.mark.parametrize(
    ("thickness", "warning"), [(0.05, "is a recess"), (350, "check the unit"), (0.07, None)]
)
def test_a_zone_of_a_doubtful_thickness(thickness, warning):
    zone = f'[[zones]]\nat = "A/1"\nsize = [2, 2]\nthickness = {thickness}'
    result = grillage.solve(grillage.from_dict(tomllib.loads(edited(FLOOR, "", zone))))
    found = [text for text in result.warnings if text.startswith("zones[1]")]
    assert [warning in text for text in found] == [True] * bool(warning)


def test_the_command_that_a_warning_advises_gives_the_total_of_statics(tmp_path):
    text = """
        units = { length = "m", force = "kN" }
        materials.c = { E = 3e7, nu = 0.2 }
        bearings = [{ from = [0, 0], to = [0, 2] }, { from = [6, 0], to = [6, 2] }]
        loads = [{ case = "q", kind = "area", q = 10 }]
        panels = [
            { corners = [[0, 0], [6, 1]], material = "c", thickness = 0.3 },
            { corners = [[0, 1], [6, 2]], material = "c", thickness = 0.3, top = 0.1 },
        ]
    """
    path = written(tmp_path, text)
    command = re.search(r"`grillage (.*?)`", cli("check", path).err)[1]
    run = cli(*(path if word == "MODEL" else word for word in shlex.split(command)), "--json")
    (moment,) = (row for row in json.loads(run.out)["collected"] if row["result"].endswith(".My"))
    assert moment["value"] == pytest.approx(10 * 2 * 6**2 / 8)
