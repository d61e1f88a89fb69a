"""Small rules of the floor model, each of which a whole floor's answers could hide."""

import pytest

import grillage
from tests.floor.builders import WEIGHT, E, between, floor, load, panel, rectangle, solved

WALL = {"material": "concrete", "thickness": 0.2}


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(("gap", "stays"), [(0.2, False), (0.22, True)])
def test_a_beam_takes_the_place_of_a_rib_that_it_overlaps(side, gap, stays):
    y = 3 + side * gap
    beams = [{"on": ["A", "B"], "section": "beam"}, between([0, y], [7.2, y], section="beam")]
    case = solved(floor(beams=beams))["load"]
    if stays:
        assert case.rib(3.6, 3).My > 0
    else:
        with pytest.raises(grillage.ModelError, match="no rib"):
            case.rib(3.6, 3)


def test_a_columns_joint_is_the_same_for_ribs_along_x_and_along_y():
    along_x = floor(sections={"beam": rectangle(0.2, 0.8), "column": rectangle(0.4, 0.4)})
    along_y = along_x | {
        "grid": {"x": {"A": 0, "B": 6}, "y": {"1": 0, "2": 7.2}, "storeys": [3.0]},
        "panels": [panel(along="y")],
        "beams": [{"on": ["1", "2"], "section": "beam"}],
    }
    first, second = (solved(data)["load"].column("A/1") for data in (along_x, along_y))
    assert [abs(first.My), abs(first.Mz)] == pytest.approx([abs(second.Mz), abs(second.My)])


def test_a_wall_shortens_under_its_own_weight_as_a_bar_does():
    """Its top sinks by γ H² / 2E. The slab is all but weightless, and ν is 0."""
    data = floor(
        materials={"concrete": {"E": E, "nu": 0.0, "unit_weight": WEIGHT}},
        panels=[panel(thickness=0.15, along=None) | {"material": "light"}],
        walls=[{"on": ["A", "B"], **WALL}],
        beams=[],
        columns=[],
        loads=[load("self_weight")],
    )
    data["materials"]["light"] = {"E": E, "nu": 0.0, "unit_weight": 1e-9}
    sag = solved(data)["load"].deflection(0, 3)
    assert sag == pytest.approx(WEIGHT * 3.0**2 / (2 * E), rel=0.05)


def test_a_load_on_a_beams_outer_face_twists_it_where_it_stands():
    case = solved(floor(loads=[load("point", P=10.0, at=[-0.14, 4.5])]))["load"]
    before, after = (case.beam("A", 4.5, side=side) for side in ("before", "after"))
    assert (before.Vz - after.Vz, abs(before.T - after.T)) == pytest.approx((10, 1.4))


def test_an_area_load_over_a_beams_outer_half_stays_where_it_is_drawn():
    patch = load("area", q=100.0, corners=[[-0.15, 4], [0, 5]])
    case = solved(floor(panels=[panel([[-0.15, 0], "B/2"])], loads=[patch]))["load"]
    assert case.beam("A", 3.9).Vz - case.beam("A", 5.1).Vz == pytest.approx(15, rel=0.05)


def test_a_load_on_the_outer_corner_of_offset_beams_is_on_the_floor():
    beams = [{"on": ["A", "1"], "section": "beam", "offset": -0.1}, {"on": "B", "section": "beam"}]
    data = floor(beams=beams, loads=[load("point", P=10.0, at=[-0.24, -0.24])])
    assert solved(data)["load"].state.reactions[:, 2].sum() == pytest.approx(10)


def test_a_wall_takes_the_place_of_a_beam_of_its_own_width():
    case = solved(floor(walls=[{"on": ["A"], **WALL, "thickness": 0.3}]))["load"]
    with pytest.raises(grillage.ModelError, match="replaced by a wall"):
        case.beam("A", 3)


@pytest.mark.parametrize("offset", [-0.1, 0.1])
def test_beams_that_meet_at_a_corner_weigh_as_a_closed_ring(offset):
    data = floor(
        panels=[panel(thickness=0.2, along=None)],
        beams=[
            {"on": ["A"], "section": "beam", "offset": offset},
            {"on": ["B", "1", "2"], "section": "beam"},
        ],
        columns=[],
        bearings=[{"on": ["1", "2"]}],
        loads=[load("self_weight")],
    )
    outer, inner = (7.5 - offset) * 6.3, (6.9 - offset) * 5.7
    weight = solved(data)["load"].state.reactions[:, 2].sum()
    assert weight == pytest.approx(WEIGHT * (0.6 * (outer - inner) + 0.2 * inner))


@pytest.mark.parametrize("offset", [-0.08, 0.08])
def test_a_beam_that_ends_in_an_offset_beam_weighs_up_to_its_far_face(offset):
    def weight(lines):
        beams = [
            {"on": ["A"], "section": "deep", "offset": offset},
            {"on": lines, "section": "beam"},
        ]
        data = floor(beams=beams, columns=[], bearings=[{"on": ["1", "2"]}])
        data["sections"]["deep"] = rectangle(0.3, 0.5)
        data |= {"panels": [panel(thickness=0.2, along=None)], "loads": [load("self_weight")]}
        return solved(data)["load"].state.reactions[:, 2].sum()

    # Beam 1 is the deeper, and lies half outside the slab.
    length = 7.5 - offset
    already = 0.15 * (0.3 * 0.5 + 0.3 * 0.6 + (6.9 - offset) * 0.2)
    assert weight(["B", "1"]) - weight(["B"]) == pytest.approx(WEIGHT * (0.18 * length - already))
