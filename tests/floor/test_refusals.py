"""Bad floors and bad questions get a message that names the entry and the mend."""

import re

import pytest

import grillage
from tests.floor.builders import between, floor, load, on_bearings, panel, solved

TWO_STOREYS = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 6}, "storeys": [3.0, 3.0]}
HOLE = [{"corners": [[2, 2], [4, 4]]}]

BAD = [
    ({"beams": [{"on": ["A"], "section": "baem"}]}, r"beams\[1\].section.*did you mean 'beam'"),
    ({"beams": [{"on": ["Q"], "section": "beam"}]}, r"beams\[1\].on.*unknown grid line"),
    ({"beams": [{"on": ["A"], "section": "beam"}] * 2}, r"beams\[2\].*beams\[1\] runs along A"),
    ({"beams": [between("A/1", [0.02, 0.01], section="beam")]}, "too short"),
    ({"beams": [{"section": "beam"}]}, "either `on`"),
    ({"beams": [{"on": ["A"], "between": ["A", "B"], "section": "beam"}]}, "cross line 'A'"),
    ({"beams": [{"on": ["A"], "offset": 3, "section": "beam"}]}, "clear of its line"),
    ({"panels": [panel(), panel([[1, 1], [2, 2]])]}, r"panels\[2\].*overlaps panels\[1\]"),
    ({"panels": [panel(["A/1", "A/2"])]}, "no area"),
    ({"panels": [panel(["A/B", "A/2"])]}, "not a grid intersection"),
    ({"panels": [panel(h=0.05)]}, "overall depth"),
    ({"panels": [panel(spacing=0.0006)]}, "would overlap"),
    ({"panels": [panel(spacing=0.00006, b=0.00001)]}, "limit"),
    ({"analysis": {"refinement": 1e9}}, "limit"),
    ({"panels": []}, "no panel"),
    ({"openings": [{"corners": [[20, 20], [21, 21]]}]}, "cuts no panel"),
    ({"openings": [{"corners": ["A/1", "B/2"]}]}, "no slab left"),
    ({"grid": {"x": {"A": 0, "B": 7}, "y": {"1": 0, "2": 6}}}, "need a height"),
    ({"grid": TWO_STOREYS | {"y": {"A": 0, "2": 6}}}, "this label too"),
    ({"columns": [{"at": ["A", "B", [20, 20]], "section": "column"}]}, "touches no floor"),
    ({"columns": [{"at": ["A", "B"], "section": "column"}] * 2}, "A/1 too"),
    ({"columns": [{"at": ["A", "B", [0, 0.01]], "section": "column"}]}, "overlap"),
    ({"loads": [load("point", P=1, at=[9, 3])]}, r"loads\[1\].at.*off the floor"),
    ({"loads": [load("area", q=1, corners=[[5, 1], [9, 3]])]}, "off the floor"),
    ({"loads": [load("area", q=1, corners=[[15, 1], [19, 3]])]}, "off the floor"),
    ({"loads": [load("line", w=1, **between([1, 1], [8, 5]))]}, "off the floor"),
    ({"openings": HOLE, "loads": [load("line", w=1, **between([1, 3], [6, 3]))]}, "an opening"),
    ({"openings": HOLE, "loads": [load("area", q=1, **HOLE[0])]}, "off the floor"),
    ({"loads": [load("area", q=1, levels=[2])]}, "no level 2"),
    ({"loads": [load("self_weight")] * 2}, "self-weight already"),
    ({"materials": {"concrete": {"E": 3e7, "nu": 0}}, "loads": [load("self_weight")]}, "unit_we"),
    ({"combinations": {"all": {"laod": 1}}}, "did you mean 'load'"),
    ({"analysis": {"idealisation": "classical"}, "panels": [panel(along=None)]}, "no solid"),
]


@pytest.mark.parametrize(("tables", "message"), BAD)
def test_a_bad_floor_is_refused(tables, message):
    with pytest.raises(grillage.ModelError, match=message):
        solved(floor(**tables))


@pytest.mark.parametrize("idealisation", ["grillage", "classical"])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        (floor(columns=[]), "nothing supports level 1"),
        (on_bearings(["A"]), "level 1"),
        (on_bearings(loads=[load("lateral", level=1, fx=1)]), "no horizontal force"),
    ],
)
def test_an_unsupported_floor_is_unstable(data, message, idealisation):
    with pytest.raises(grillage.UnstableError, match=message):
        solved(data | {"analysis": {"idealisation": idealisation}})


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda case: case.rib(3, 0.9), "nearest is at y = "),
        (lambda case: case.rib(9, 0.6), "no rib passes"),
        (lambda case: case.rib(3, 0.6, level=2), "no level 2"),
        (lambda case: case.rib(3, 0.6, side="left"), "unknown side"),
        (lambda case: case.rib(3, 0.6, face=True), "no support at x = 3"),
        (lambda case: case.rib(float("nan"), 0.6), "finite"),
        (lambda case: case.beam("1", 3), "use one of 'A', 'B'"),
        (lambda case: case.beam("A", 7), "between 0 and 6"),
        (lambda case: case.beam("A", "B"), "line of grid.y"),
        (lambda case: case.column("A/1", storey=2), "no storey 2"),
        (lambda case: case.column("A/1", end="foot"), "unknown end"),
        (lambda case: case.deflection(-1, 3), "off the floor"),
        (lambda case: case.slab(3, 3), "no solid panel"),
        (lambda case: case.cut(x=9), "crosses nothing"),
        (lambda case: case.cut(x=1, y=1), "either x or y"),
    ],
)
def test_a_question_with_no_answer_is_refused(ask, message):
    with pytest.raises(grillage.ModelError, match=message):
        ask(solved(floor())["load"])


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"materials": {"concrete": {"E": 30, "nu": 0.2}}}, "E"),
        ({"loads": [load("area", q=5e3)]}, "tenth of"),
        (
            {
                "columns": [{"at": ["A", "B", [3.6, 2.7]], "section": "column"}],
                "panels": [panel(spacing=1.2)],
            },
            "only the topping",
        ),
        (
            {
                "panels": [panel(["A/1", [3, 6]]), panel([[3, 0], [7.2, 3]])],
                "loads": [load("area", q=1, corners=["A/1", "B/2"])],
            },
            "area of 12.6 .* not applied",
        ),
    ],
)
def test_a_doubtful_floor_gets_a_warning(tables, message):
    assert any(re.search(message, warning) for warning in solved(floor(**tables)).warnings)
