"""Floors that could give a wrong number in silence: each is either right, or gets a warning."""

import pytest

import grillage
from tests.floor.builders import (
    between,
    floor,
    load,
    on_bearings,
    panel,
    rectangle,
    shipped,
    solved,
)

GRID = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 6}, "storeys": [3.0]}
LONGER = GRID | {"y": {"1": 0, "2": 6, "3": 9}}
BEAMS = [{"on": ["A", "B"], "section": "beam"}]
COLUMNS = [{"at": ["A", "B"], "section": "column"}]
PUSH = load("lateral", level=1, fx=10)
WALL = {"material": "concrete", "thickness": 0.2}
SECTIONS = floor()["sections"]
SOLID = panel(thickness=0.2, along=None)


def two_blocks(*loads):
    return floor(
        grid=GRID | {"x": {"A": 0, "B": 7.2, "C": 9, "D": 16.2}},
        panels=[panel(), panel(["C/1", "D/2"])],
        beams=[{"on": list("ABCD"), "section": "beam"}],
        columns=[{"at": list("ABCD"), "section": "column"}],
        loads=list(loads),
    )


CAUTIONS = {
    "take part of the lateral load": floor(grid=GRID | {"above": 3}, loads=[PUSH]),
    "2 unconnected blocks": two_blocks(PUSH),
    "outside the plan": floor(loads=[PUSH | {"at": [3.6, 30]}]),
    "a length of 3 on line 'A'": floor(
        grid=LONGER, loads=[load("line", w=1, on=["A"], between=["1", "3"])]
    ),
    "3 of its length on line 'A'": floor(grid=LONGER, beams=[BEAMS[0] | {"between": ["1", "3"]}]),
    "are 0.06 apart": floor(panels=[panel([[0, 0], [7.2, 3]]), panel([[0, 3.06], [7.2, 6]])]),
    "stops 0.1 short of beam B": floor(beams=[*BEAMS, between([0, 3], [6.95, 3], section="beam")]),
    "columns A/1 and (0, 0.3) overlap": floor(
        columns=[*COLUMNS, {"at": [[0, 0.3]], "section": "column"}]
    ),
    "beam A and beam x=0.2 overlap": floor(
        beams=[*BEAMS, between([0.2, 0], [0.2, 6], section="beam")]
    ),
    "wall x=0.1 and beam A overlap": floor(walls=[between([0.1, 1], [0.1, 5], **WALL)]),
    "check the panel's `along`": floor(panels=[panel(along="y")]),
    "beam A, B has a flanged section": floor(
        sections=SECTIONS | {"beam": rectangle(1.0, 0.6) | {"shape": "T", "tw": 0.3, "tf": 0.1}}
    ),
    "column (3.6, 3.3) stands between the ribs": floor(
        sections=SECTIONS | {"post": rectangle(0.15, 0.15)},
        columns=[*COLUMNS, {"at": [[3.6, 3.3]], "section": "post"}],
    ),
    "beam y=3 stops in the slab at (3, 3)": floor(
        panels=[SOLID], beams=[*BEAMS, between([0, 3], [3, 3], section="beam")]
    ),
    "the topping bends with beam A, B": floor(
        sections=SECTIONS | {"beam": rectangle(0.8, 0.3)}, panels=[panel(thickness=0.1, h=0.3)]
    ),
    "band beam A, B is hardly deeper": floor(
        sections=SECTIONS | {"beam": rectangle(0.8, 0.3)}, panels=[SOLID]
    ),
    "check punching there": floor(panels=[SOLID], loads=[load("point", P=-40, at=[3, 3])]),
}


@pytest.mark.parametrize("words", CAUTIONS)
def test_a_likely_slip_gets_a_warning(words):
    assert any(words in warning for warning in solved(CAUTIONS[words]).warnings)


def test_a_wall_on_a_beams_line_and_a_real_joint_get_none():
    assert solved(floor(walls=[between([0, 1], [0, 5], **WALL)])).warnings == ()
    assert solved(two_blocks(load("area", q=5))).warnings == ()
    deep_bands = floor(sections=SECTIONS | {"beam": rectangle(0.8, 0.32)}, panels=[SOLID])
    assert solved(deep_bands).warnings == ()


@pytest.mark.parametrize(
    ("slab", "force", "at"), [(SOLID, 20, [3, 3]), (SOLID, 90, [0.1, 3]), (panel(), 90, [3, 3.3])]
)
def test_a_light_point_load_or_one_off_solid_slab_gets_none(slab, force, at):
    assert solved(floor(panels=[slab], loads=[load("point", P=force, at=at)])).warnings == ()


def test_a_placed_lateral_load_acts_on_its_own_block():
    pushed = load("lateral", level=1, fy=10, at=[12.6, 3])
    shears = solved(two_blocks(pushed))["load"].storey(1).columns
    assert [shears[f"{line}/1"].y for line in "ABCD"] == pytest.approx([0, 0, 2.5, 2.5], abs=1e-9)


def test_a_line_load_follows_a_beam_beyond_the_panel():
    data = floor(
        grid=LONGER,
        beams=[BEAMS[0] | {"on": ["B"]}, between("A/1", "A/3", section="beam")],
        columns=[{"at": ["1", "2"], "section": "column"}],
        loads=[load("line", w=2, on=["A"], between=["1", "3"])],
    )
    case = solved(data)["load"]
    assert case.state.applied[2] == pytest.approx(-18)
    # The load on the column itself goes straight down it.
    assert case.beam("A", "2", face=True).My == pytest.approx(-2 * 2.8**2 / 2)
    assert case.beam("A", "2").My == pytest.approx(-2 * 2.8 * 1.6)


def test_a_classical_bearing_along_the_ribs_takes_its_whole_rib():
    data = on_bearings(("A", "B", "1"), analysis={"idealisation": "classical"})
    case = solved(data)["load"]
    assert case.reaction("1").fz == pytest.approx(5 * 0.3 * 7.2)
    assert case.reaction("A").fz == pytest.approx(5 * 5.7 * 3.6)


@pytest.mark.parametrize("offset", [0.12, -0.12])
def test_an_offset_beam_acts_as_one_placed_off_the_grid(offset):
    sections = {"beam": rectangle(0.3, 0.6), "column": rectangle(0.4, 0.6)}
    other = BEAMS[0] | {"on": ["B"]}
    moved = between([offset, 0], [offset, 6], section="beam", name="edge")
    by_offset, by_place = (
        solved(floor(sections=sections, beams=[beam, other]))["load"]
        for beam in ({"on": ["A"], "section": "beam", "offset": offset, "name": "edge"}, moved)
    )
    assert by_offset.column("A/1").My == pytest.approx(by_place.column([0, 0]).My, rel=0.015)
    assert pytest.approx(by_place.beam("edge", 0.3).T, rel=0.015) == by_offset.beam("edge", 0.3).T
    assert by_offset.rib(3.6, 3).My == pytest.approx(by_place.rib(3.6, 3).My, rel=0.015)
    assert by_offset.rib("A", 3).My == pytest.approx(by_place.rib(offset, 3).My, abs=0.1)
    assert by_offset.rib(offset, 3) == by_offset.rib("A", 3)


def test_an_exported_frame_says_which_loads_change_their_meaning():
    with pytest.warns(UserWarning) as raised:
        grillage.frame_of(grillage.from_dict(shipped("parking_deck")))
    assert [str(w.message)[:20] for w in raised] == ["a frame has no movin", "in a frame, pattern "]


def test_a_moving_vehicle_can_be_compared():
    comparison = grillage.compare(grillage.from_dict(shipped("parking_deck")), "cars")
    assert any("middle position" in note for note in comparison.notes)
