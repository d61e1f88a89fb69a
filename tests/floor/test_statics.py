"""Floors whose answers follow from statics or a closed form."""

import numpy as np
import pytest

from tests.floor.builders import (
    NU,
    WEIGHT,
    E,
    between,
    floor,
    load,
    on_bearings,
    panel,
    rectangle,
    shipped,
    solved,
)

CLASSICAL = {"idealisation": "classical"}


def total_reaction(case):
    return case.state.reactions[:, 2].sum()


@pytest.mark.parametrize("analysis", [{}, CLASSICAL])
def test_ribs_on_bearings_carry_the_simple_span_moment(analysis):
    case = solved(on_bearings(analysis=analysis))["load"]
    at = 2.5
    ribs = [case.rib(at, y).My for y in np.arange(11) * 0.6]
    assert sum(ribs) == pytest.approx(5 * 6 * at * (7.2 - at) / 2)
    assert case.reaction("A").fz == pytest.approx(5 * 6 * 7.2 / 2)
    assert case.reaction("A").fx == pytest.approx(0, abs=1e-7)


def test_a_classical_rib_is_a_tee_beam():
    case = solved(on_bearings(analysis=CLASSICAL))["load"]
    areas, depths = np.array([0.6 * 0.08, 0.12 * 0.3]), np.array([0.04, 0.23])
    centroid = areas @ depths / areas.sum()
    inertia = areas @ (np.array([0.08, 0.3]) ** 2 / 12 + (depths - centroid) ** 2)
    assert case.deflection(3.6, 3.0) == pytest.approx(5 * 3.0 * 7.2**4 / (384 * E * inertia))
    assert case.rib(1.0, 3.0).T == 0


def test_classical_loads_reach_the_two_nearest_ribs_by_the_lever_rule():
    loads = [load("point", P=12.0, at=[3.6, 1.35])]
    case = solved(on_bearings(analysis=CLASSICAL, loads=loads))["load"]
    moments = [case.rib(3.6, y).My for y in (0.6, 1.2, 1.8, 2.4)]
    assert moments == pytest.approx([0, 9 * 1.8, 3 * 1.8, 0], abs=1e-9)
    assert case.rib(3.6, 1.2, side="before").Vz == pytest.approx(4.5)
    assert case.rib(3.6, 1.2).Vz == pytest.approx(-4.5)


@pytest.mark.parametrize("along", ["x", "y"])
def test_a_cantilever_has_the_moment_of_its_load(along):
    tip, lines = ([9.2, 6], ["A", "B"]) if along == "x" else ([7.2, 8], ["1", "2"])
    data = on_bearings(lines, panels=[panel(["A/1", tip], along=along)])
    case = solved(data)["load"]
    cut = case.cut(x="B") if along == "x" else case.cut(y="2")
    width = 6 if along == "x" else 7.2
    assert cut.Vz == pytest.approx(5 * width * 2)
    assert case.cut(**{along: tip["xy".index(along)] - 1.9}).My == pytest.approx(
        -5 * width * 1.9**2 / 2
    )


@pytest.mark.parametrize("analysis", [{}, CLASSICAL])
def test_self_weight_counts_overlaps_once(analysis):
    case = solved(floor(analysis=analysis, loads=[load("self_weight")]))["load"]
    columns = 4 * 0.4 * 0.4 * 3.0
    beams = 2 * 0.3 * 0.6 * (6 - 0.4)
    inner_ribs = 9 * 0.12 * 0.38 * (7.2 - 0.3)
    edge_ribs = 2 * 0.12 * 0.38 * (7.2 - 0.4)
    slab = 0.08 * (10 * 0.48 * (7.2 - 0.3) - 4 * 0.05 * 0.14)
    assert total_reaction(case) == pytest.approx(
        WEIGHT * (columns + beams + inner_ribs + edge_ribs + slab)
    )


def test_a_waffle_weighs_its_block_less_its_coffers():
    data = on_bearings("AB12", panels=[panel(along="both")], loads=[load("self_weight")])
    volume = 7.32 * 6.12 * 0.38 - 12 * 10 * 0.48**2 * 0.3
    assert total_reaction(solved(data)["load"]) == pytest.approx(WEIGHT * volume)


def test_a_column_carries_its_own_weight_down_its_height():
    case = solved(floor(loads=[load("self_weight")]))["load"]
    top, bottom = (case.column("A/1", end=end).N for end in ("top", "bottom"))
    assert top - bottom == pytest.approx(WEIGHT * 0.16 * 3.0)
    assert case.reaction("A/1").fz == pytest.approx(-bottom)


def test_an_opening_carries_no_load():
    data = floor(openings=[{"corners": [[2.05, 1.9], [3.3, 3.1]]}])
    result = solved(data)
    assert total_reaction(result["load"]) == pytest.approx(5 * (7.2 * 6 - 1.25 * 1.2))
    assert any("no beam to carry them" in warning for warning in result.warnings)


@pytest.mark.parametrize("corner", [[3.1, 3.15], [2.7, 3.9]])
def test_an_opening_in_a_waffle_stays_tied_to_the_ribs(corner):
    openings = [{"corners": [corner, [3.45, 3.5]]}]
    case = solved(on_bearings("AB12", panels=[panel(along="both")], openings=openings))["load"]
    hole = abs((corner[0] - 3.45) * (corner[1] - 3.5))
    assert total_reaction(case) == pytest.approx(5 * (7.2 * 6 - hole))


def test_a_load_on_a_beams_outer_face_twists_it():
    loads = [load("line", w=10.0, **between([-0.15, 0], [-0.15, 6]))]
    case = solved(floor(loads=loads))["load"]
    reactions = {name: case.reaction(name) for name in ("A/1", "A/2", "B/1", "B/2")}
    moment = sum(r.my - 7.2 * r.fz * name.startswith("B") for name, r in reactions.items())
    assert moment == pytest.approx(60 * 0.15)


@pytest.mark.parametrize("drawn_as", ["offset", "place"])
def test_an_eccentric_beam_bends_its_columns(drawn_as):
    """With a limp floor the beam's load times its eccentricity is all that the columns feel."""
    axis = between([-0.05, 0], [-0.05, 6])
    beam = {"on": ["A"], "offset": -0.05} if drawn_as == "offset" else axis
    beams = [beam | {"section": "beam"}, {"on": ["B"], "section": "beam"}]
    loads = [load("line", w=10.0, **axis)]
    limp = {"bending": 1e-6, "torsion": 0}
    analysis = {"factors": {"ribs": limp, "slabs": limp}}
    case = solved(floor(beams=beams, loads=loads, analysis=analysis))["load"]
    assert abs(case.column("A/1").My) == pytest.approx(30 * 0.05, rel=1e-3)


@pytest.mark.parametrize("miss", [1e-9, 1e-4, -0.003, 0.02, 0.15, -0.15])
def test_nearly_coincident_lines_join(miss):
    def with_edge(at):
        halves = [panel([[at, 0], [3.6, 6]]), panel([[3.6 + np.clip(at, -0.02, 0.02), 0], "B/2"])]
        return solved(floor(panels=halves, loads=[load("point", P=10.0, at=[2, 3])]))

    exact, near = with_edge(0.0), with_edge(miss)
    assert near.structure.lengths.min() > 0.1
    assert near["load"].rib(2, 3).My == pytest.approx(exact["load"].rib(2, 3).My, rel=2e-3)


def test_a_column_holds_every_beam_that_it_touches():
    beams = [
        between([-0.1, 0], [-0.1, 3], section="beam"),
        between([0.1, 3], [0.1, 6], section="beam"),
        {"on": ["B"], "section": "beam"},
    ]
    columns = [{"at": ["A", "B", [0, 3]], "section": "column"}]
    case = solved(floor(beams=beams, columns=columns))["load"]
    assert case.beam("x=-0.1", 3.0).Vz == pytest.approx(-case.beam("x=0.1", 3.0).Vz, rel=0.15)
    assert case.beam("x=0.1", 3.0).Vz > 15


def test_faces_lie_half_a_support_from_its_centre_line():
    case = solved(floor())["load"]
    assert case.rib("A", 3.0, face=True) == pytest.approx(case.rib(0.15, 3.0))
    assert case.rib("B", 0.0, face=True) == pytest.approx(case.rib(7.0, 0.0))
    assert case.beam("A", "2", face=True) == pytest.approx(case.beam("A", 5.8))
    assert case.rib(0.15, 3.0).My > case.rib(0.0, 3.0).My


def test_cracked_beams_shed_torque_to_the_span():
    def with_torsion(factor):
        case = solved(floor(analysis={"factors": {"beams": {"torsion": factor}}}))["load"]
        return abs(case.beam("A", 0.0).T), case.rib(3.6, 3.0).My

    torques, moments = np.transpose([with_torsion(factor) for factor in (1, 0.3, 0.1, 0)])
    assert (np.diff(torques) < 0).all()
    assert (np.diff(moments) > 0).all()
    assert torques[-1] == 0


@pytest.mark.parametrize("fixity", [0.0, 0.4, 1.0])
def test_fixity_gives_a_columns_near_end_its_stiffness(fixity):
    columns = [{"at": ["A", "B"], "section": "column", "fixity": fixity}]
    grid = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 6}, "storeys": [3.0], "above": 4.0}
    case = solved(floor(analysis=CLASSICAL, columns=columns, grid=grid))["load"]
    EI, rotation = E * 0.4**4 / 12, abs(case.twist("A", "1"))
    assert abs(case.column("A/1").My) == pytest.approx((3 + fixity) * EI / 3 * rotation)
    assert abs(case.column("A/1", 2, "bottom").My) == pytest.approx(
        (3 + fixity) * EI / 4 * rotation
    )


def test_a_classical_floor_sways_under_lateral_load_alone():
    """With rigid ribs and beams the columns are fixed at both ends."""
    sections = {"beam": rectangle(0.3, 0.6) | {"J": 1e3}, "column": rectangle(0.4, 0.4)}
    loads = [load("lateral", level=1, fx=40.0), load("point", P=50.0, at=[1, 3])]
    data = floor(analysis=CLASSICAL, sections=sections, panels=[panel(Iy=1e3)], loads=loads)
    storey = solved(data)["load"].storey(1)
    assert storey.drift.x == pytest.approx(10 * 27 / (12 * E * 0.4**4 / 12), rel=1e-4)
    assert storey.shear.x == pytest.approx(40, rel=1e-4)
    data |= {"loads": loads[1:], "panels": [panel()]}
    assert solved(data)["load"].storey(1).drift.x == 0


@pytest.mark.parametrize("storeys", [1, 4])
def test_walls_sway_as_cantilevers(storeys):
    grid = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 3}, "storeys": [3.0] * storeys}
    walls = [{"on": ["A", "B"], "material": "concrete", "thickness": 0.2}]
    loads = [load("lateral", level=storeys, fy=100.0)]
    case = solved(floor(grid=grid, walls=walls, beams=[], columns=[], loads=loads))["load"]
    height, G = 3.0 * storeys, E / (2 + 2 * NU)
    expected = 50 * (height**3 / (3 * E * 0.2 * 27 / 12) + height / (G * 0.5))
    assert case.state.displacements[:, 1].max() >= expected * 0.99
    foot = case.wall("A")
    assert (foot.Vy, abs(foot.Mz)) == pytest.approx((-50, 50 * height), rel=0.01)
    assert case.storey(1).walls["B"].y == pytest.approx(50)


def test_storey_shears_add_up_the_wind_above():
    data = shipped("five_storeys")
    data["loads"] = [entry for entry in data["loads"] if entry["case"] == "wind"]
    case = solved(data | {"combinations": {}})["wind"]
    forces = [entry["fx"] for entry in data["loads"]]
    for number in range(1, 6):
        assert case.storey(number).shear == pytest.approx((sum(forces[number - 1 :]), 0), abs=1e-5)


def test_ribs_keep_their_spacing_centred_in_the_bay():
    grid = {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 2.0, "3": 3.2}}
    parts = solved(on_bearings(grid=grid, panels=[panel(["A/1", "B/3"])])).structure.parts
    ribs = [name for name, kind in zip(parts.names, parts.kinds, strict=True) if kind == "rib"]
    assert ribs == ["y=0", "y=0.4", "y=1", "y=1.6", "y=2", "y=2.6", "y=3.2"]


def test_a_tapered_rib_has_the_section_of_its_trapezoid():
    data = on_bearings(analysis=CLASSICAL, panels=[panel(b=0.1, b_top=0.2)])
    depth = (np.arange(3800) + 0.5) * 1e-4
    width = np.where(depth < 0.08, 0.6, np.interp(depth, [0.08, 0.38], [0.2, 0.1]))
    inertia = 1e-4 * width @ (depth - np.average(depth, weights=width)) ** 2
    expected = 5 * 3.0 * 7.2**4 / (384 * E * inertia)
    assert solved(data)["load"].deflection(3.6, 3.0) == pytest.approx(expected, rel=1e-5)
