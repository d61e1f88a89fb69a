"""The keys of a plan of any shape, as people write them in each kind of file."""

import json
import tomllib

import jsonschema
import pytest
from msgspec import inspect

import grillage
from grillage.floor.model import Arc, Floor, Grid, Opening
from grillage.frame.model import Frame
from grillage.io.json_schema import model_schema
from grillage.io.writing import to_dict
from grillage.quantities import Units
from grillage.schema import checked, types
from grillage.studies.sweep.paths import changed, located
from tests.files.samples import OF_ANY_SHAPE, refusal, written

NAMES = ["floor.toml", "floor.json", "floor.xlsx", "floor"]
TEXT = (OF_ANY_SHAPE / "floor.toml").read_text("utf-8")
SETTINGS = "key,value\nlength,m\nforce,kN\ngrid.y.1,0\ngrid.y.2,6\ngrid.y.1',7\n"


def edited(folder, old, new):
    assert old in TEXT
    return written(folder, TEXT.replace(old, new, 1))


def sheets(folder, **tables):
    for name, text in {"model": SETTINGS, **tables}.items():
        written(folder, text, f"{name}.csv")
    return folder


def test_every_number_may_have_its_unit():
    floor = grillage.load(OF_ANY_SHAPE / "floor.toml")
    skew, waffle, balcony = floor.panels
    assert (skew.ribs.along, skew.ribs.infill, skew.outline[3]) == (30, 0.5, (0, 6))
    assert (waffle.ribs.spacing, waffle.ribs.ends) == ((1, 1.2), 9000)
    assert (balcony.outline[2], balcony.top) == (Arc(via=(3, 7.5)), -0.05)
    assert (floor.zones[0].size, floor.beams[1].ends) == ((2.4, 2), ("pinned", 20000))
    column = floor.columns[0]
    assert (column.angle, column.spring, column.rotation_spring) == (20, 9e5, 8e4)
    assert (floor.walls[0].openings[0].height, floor.bearings[0].spring) == (2.1, 5e4)
    by_length, by_label, spread, sun = floor.loads[2:]
    assert (by_length.T, by_length.at, by_label.at) == (5, 2.5, "2")
    assert (spread.t, spread.between, sun.uniform, sun.gradient) == (1.5, ("1", 2), 10, 20)


@pytest.mark.parametrize(("given", "read"), [('"30"', 30), ("-45", -45), ('"Both"', "both")])
def test_ribs_run_along_a_word_or_an_angle(tmp_path, given, read):
    assert grillage.load(edited(tmp_path, '"30 deg"', given)).panels[0].ribs.along == read


@pytest.mark.parametrize(
    ("given", "read"),
    [("2", 2.0), ("2.5", 2.5), ('"2"', "2"), ('"7"', "7"), ('"2\'"', 0.6096), ('"1\'"', "1'")],
)
@pytest.mark.parametrize("torque", ['"5000 Nm"', "5"])
def test_a_torque_is_at_a_label_or_a_length(torque, given, read):
    """A unit elsewhere in the entry sends it another way through the checks."""
    text = TEXT.replace('"250 cm"', given).replace('"5000 Nm"', torque)
    floor = grillage.from_dict(tomllib.loads(text.replace("2 = 6 }", '2 = 6, "1\'" = 1 }')))
    assert floor.loads[2].at == read


def test_a_length_set_in_code_is_converted():
    floor = grillage.load(OF_ANY_SHAPE / "floor.toml")
    floor.loads[4].between = ("50 cm", "2")
    assert checked(floor).loads[4].between == (0.5, "2")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('["B/1", "C/2"]', '["B/1", "C/1", "C/2", "B/2"]', "or call the list 'outline'."),
        ('["B/1", "C/2"]', "[6, 0, 12, 6]", "write each corner as [x, y]."),
        ('"30 deg"', '"skew"', "'both', 'x', 'y'. It may also be an angle."),
        ('"30 deg"', '"30 m"', "an angle is needed"),
        ('ends = "pinned"', 'ends = "pined"', "did you mean 'pinned'?"),
        ('[1, "1200 mm"]', "[1, 1, 1]", "needs 2 values, not 3"),
        ('[1, "1200 mm"]', "[1, 0]", "spacing[2]: must be more than 0"),
        ("{ via = [3,", "{ vai = [3,", "outline[3].vai: unknown key 'vai'; did you mean 'via'?"),
        ("[[8, 2], [10, 2], [9, 4]]", "[[8, 2], [9, 4]]", "needs at least 3 values, not 2"),
        ('above = "slender"', 'above = "slendr"\nfixty = 1', "unknown section 'slendr'"),
        ("[grid]", "[nodes]\n[grd]", "a floor with panels or a frame with nodes, not both"),
    ],
)
def test_slips_are_named(tmp_path, old, new, said):
    assert said in refusal(edited(tmp_path, old, new))[-1]


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("grid", [Grid(), Grid(storeys=(3.0,))])
@pytest.mark.parametrize("kept", ["panels", "zones", "loads"])
def test_a_floor_with_no_grid_lines_stays_a_floor(tmp_path, name, grid, kept):
    whole = grillage.load(OF_ANY_SHAPE / "floor.toml")
    floor = Floor(units=whole.units, grid=grid, **{kept: getattr(whole, kept)})
    grillage.save(floor, tmp_path / name)
    assert grillage.load(tmp_path / name) == floor


def test_an_outline_too_long_for_one_cell(tmp_path):
    corners = [(k / 7, k / 9) if k % 2 else Arc(via=(k / 7, k / 9)) for k in range(1, 1000)]
    floor = Floor(units=Units("m", "kN"), openings=[Opening(outline=(*corners, "A/1"))])
    grillage.save(floor, tmp_path / "floor")
    assert grillage.load(tmp_path / "floor") == floor


def test_an_empty_entry_is_not_lost_as_an_empty_row(tmp_path):
    with pytest.raises(grillage.ModelError, match=r"openings\[1\]: is empty"):
        grillage.save(Floor(units=Units("m", "kN"), openings=[Opening()]), tmp_path / "floor")


def test_cells_as_they_are_typed(tmp_path):
    floor = grillage.load(
        sheets(
            tmp_path,
            panels="outline [mm]|material|thickness|ribs.along|ribs.spacing|ribs.b|ribs.h\n"
            '[[0, 0], "A/2", {"via": [500, 1500]}]|c|0.1|30°|0.6; 90 cm|0.1|0.3\n'
            "[A/1, B/1, B/2]|c|0.1|Y|0.6|0.1|0.3\n",
            zones="at|size.x [cm]|size.y [cm]|thickness\nA/1, B/2|240|200|0.3\n",
            beams="on|section|ends\nA|s|pinned fixed\nB|s|pinned; 2 MNm/rad\nC|s|2 MNm\n",
            loads="case|kind|beam|T [Nm]|t|at [cm]|between\n"
            "q|torque|A|500||2|\nq|torque|A|500||1'|\n"
            'q|torque|A||3||["1", "2"]\nq|torque|A||3||0.5; 2 m\nq|torque|A||3||A B\n',
        )
    )
    first, second = floor.panels
    assert first.outline == ((0, 0), "A/2", Arc(via=(0.5, 1.5)))
    assert (first.ribs.along, first.ribs.spacing) == (30, (0.6, 0.9))
    assert (second.outline, second.ribs.along) == (("A/1", "B/1", "B/2"), "y")
    assert (floor.zones[0].at, floor.zones[0].size) == (("A/1", "B/2"), (2.4, 2))
    assert [beam.ends for beam in floor.beams] == [("pinned", "fixed"), ("pinned", 2000), 2000]
    assert [(load.T, load.t, load.at, load.between) for load in floor.loads] == [
        (0.5, None, 0.02, None),
        (0.5, None, "1'", None),
        (None, 3, None, ("1", "2")),
        (None, 3, None, (0.5, 2)),
        (None, 3, None, ("A", "B")),
    ]


@pytest.mark.parametrize("place", ["at\nq|torque|A|5|2", "between\nq|torque|A|5|0.5, 2"])
def test_a_cell_that_could_be_a_grid_line_or_a_length_is_refused(tmp_path, place):
    problems = refusal(sheets(tmp_path, loads=f"case|kind|beam|T|{place}\n"))
    assert "2 could be a grid line or a length" in problems[0]


def test_so_is_such_a_number_in_a_workbook(tmp_path):
    import openpyxl

    grillage.save(grillage.load(OF_ANY_SHAPE / "floor.toml"), path := tmp_path / "floor.xlsx")
    book = openpyxl.load_workbook(path)
    heading = next(cell for cell in book["loads"][1] if cell.value == "at [m]")
    heading.value, heading.offset(3).value = "at", 1
    book.save(path)
    assert "1 could be a grid line or a length" in refusal(path)[0]


def test_the_schema_knows_the_keys():
    valid = jsonschema.Draft7Validator(json.loads(json.dumps(model_schema()))).is_valid
    data = tomllib.loads(TEXT)
    assert valid(data)
    assert valid(json.loads(json.dumps(to_dict(grillage.from_dict(data)))))
    assert valid({key: value for key, value in data.items() if key != "grid"})
    for old, new in [
        ('"30 deg"', '"skew"'),
        ('[1, "1200 mm"]', "[1, 1, 1]"),
        ("{ via", "{ vai"),
        ("[[8, 2], [10, 2], [9, 4]]", '"A/1"'),
        ('ends = "pinned"', 'ends = "hinged"'),
        ("width = 1, ", ""),
    ]:
        assert not valid(tomllib.loads(TEXT.replace(old, new))), new


@pytest.mark.parametrize(
    ("path", "value", "read"),
    [
        ("panels[1].ribs.along", "x", "x"),
        ("panels[1].ribs.along", "45°", 45),
        ("panels[1].ribs.spacing", [1, "2 m"], (1, 2)),
        ("panels[2].ribs.spacing[2]", "90 cm", 0.9),
        ("panels[3].outline[3].via[2]", 8, 8),
        ("zones[1].size[1]", "3 m", 3),
        ("beams[1].factors.torsion", 0.1, 0.1),
        ("beams[2].ends[1]", "1 MNm/rad", 1000),
        ("walls[1].openings[2].sill", "50 cm", 0.5),
        ("loads[3].T", 7, 7),
        ("loads[3].at", 1, 1.0),
        ("loads[3].at", "150 cm", 1.5),
    ],
)
def test_a_sweep_reaches_the_keys(path, value, read):
    floor = grillage.load(OF_ANY_SHAPE / "floor.toml")
    steps = located(floor, path)
    found = to_dict(checked(changed(floor, steps, value)))
    for step in steps:
        found = found[step]
    assert found == read


def unions(options, seen):
    yield options
    for info, _ in options:
        if isinstance(info, inspect.StructType) and info.cls not in seen:
            seen.add(info.cls)
            for field in types.fields_of(info.cls).values():
                yield from unions(field.options, seen)
        elif isinstance(info, (*types.SEQUENCES, inspect.DictType)):
            for index in range(len(getattr(info, "item_types", [0]))):
                yield from unions(types.item_options(info, index), seen)


@pytest.mark.parametrize("cls", [Floor, Frame])
def test_no_bounded_number_shares_a_union_with_a_tuple_of_fixed_length(cls):
    """msgspec 0.23 crashes on one. Bound the length of a `tuple[X, ...]` instead."""
    found = list(unions(types.options(inspect.type_info(cls)), set()))
    of_numbers = [each for each in found if types.pick(each, inspect.FloatType, inspect.IntType)]
    assert any(types.pick(each, inspect.VarTupleType) for each in of_numbers)
    assert [each for each in of_numbers if types.pick(each, inspect.TupleType)] == []


def test_json_in_a_cell_may_have_curled_quotes_and_no_break_spaces(tmp_path):
    walls = "on|material|thickness|openings\nA|c|0.2|[{“at”:\xa02, “width”: 1, “height”: 2.1}]\n"
    (door,) = grillage.load(sheets(tmp_path, walls=walls)).walls[0].openings
    assert (door.at, door.width, door.height) == (2, 1, 2.1)
    (problem,) = refusal(sheets(tmp_path, walls=walls.replace("“at”", "at")))
    assert "each key once and in quotes" in problem
