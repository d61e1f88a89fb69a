"""Releases, end springs, rigid arms, shear deformation and spring supports."""

import pytest

from tests.frames.build import (
    CANTILEVER,
    CLAMPED,
    EA,
    EIY,
    EIZ,
    GAY,
    GAZ,
    GJ,
    SHEAR,
    E,
    G,
    beam,
    case_of,
    exactly,
    load,
)

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
planes = pytest.mark.parametrize(
    ("f", "u", "r", "M"), [("fz", "uz", "ry", "My"), ("fy", "uy", "rz", "Mz")]
)


def round_bar(EI):
    return {"Iy": EI / E, "Iz": EI / E}


@planes
@pytest.mark.parametrize("owners", ["left", "right", "both"])
def test_hinge_with_load(f, u, r, M, owners):
    members = {
        "AC": {"release_end": [r]} if owners != "right" else {},
        "CB": {"release_start": [r]} if owners != "left" else {},
    }
    loads = [load("distributed", name, **{f: -9}) for name in members]
    case = case_of({"A": 0, "C": 5, "B": 10}, members, CLAMPED, loads, round_bar(8000))
    places = [("AC", 0), ("AC", 5), ("CB", 0), ("CB", 5)]
    moments = [getattr(case.forces(name, at=at), M) for name, at in places]
    assert moments == exactly([-112.5, 0, 0, -112.5])
    assert getattr(case.displacement("C"), u) == exactly(-0.087890625)
    slope = 0.0234375 if r == "ry" else -0.0234375
    slopes = [getattr(case.deflection(name, at=at), r) for name, at in places]
    assert slopes == exactly([0, slope, -slope, 0])


@planes
@pytest.mark.parametrize(("name", "end"), [("AB", "release_start"), ("BA", "release_end")])
def test_spring_at_a_members_end(f, u, r, M, name, end):
    members = {name: {end: {r: 2000}}}
    tip = [load("node", "B", **{f: 10})]
    case = case_of({"A": 0, "B": 4}, members, CANTILEVER, tip, round_bar(15000))
    assert getattr(case.displacement("B"), u) == exactly(640 / 45000 + 160 / 2000)


@pytest.mark.parametrize("end", ["release_start", "release_end"])
@pytest.mark.parametrize("k", [1e-3, 500.0, 1e12, 1e25])
@pytest.mark.parametrize("index", range(6))
def test_a_spring_of_any_stiffness_in_any_freedom_acts_in_series(index, k, end):
    own = [4 / EA, 64 / (3 * EIZ), 64 / (3 * EIY), 4 / GJ, 4 / EIY, 4 / EIZ][index]
    push = load("node", "B", **{("fx", "fy", "fz", "mx", "my", "mz")[index]: 1})
    case = beam(4, CANTILEVER, push, member={end: {FREEDOMS[index]: k}})
    assert case.displacement("B")[index] == exactly(own + 1 / k, rel=1e-7)


@planes
def test_a_sliding_end_carries_moment_but_no_shear(f, u, r, M):
    case = beam(6, CLAMPED, load("distributed", "AB", **{f: -10}), member={"release_end": [u]})
    assert [getattr(case.forces("AB", at=at), M) for at in (0, 6)] == exactly([-120, 60])
    assert getattr(case.reaction("B"), f) == exactly(0)


def test_releases_are_in_local_axes():
    member = {"roll": 90, "release_end": ["rz"]}
    case = beam((0, 6, 0), CLAMPED, load("distributed", "AB", fz=-10), member=member)
    assert [case.reaction(node).fz for node in "AB"] == exactly([37.5, 22.5])


@planes
@pytest.mark.parametrize("hinge", ["support", "release"])
def test_shear_deformation_with_releases(f, u, r, M, hinge):
    area = 12 * 1e4 / (0.5 * 36) / G
    case = beam(
        6,
        CLAMPED if hinge == "release" else {"A": "fixed", "B": "pinned"},
        load("distributed", "AB", **{f: -10}),
        member={"release_end": [r] if hinge == "release" else []},
        section=round_bar(1e4) | {"Ay": area, "Az": area},
        analysis=SHEAR,
    )
    assert getattr(case.forces("AB", at=0), M) == exactly(-40)


def test_shear_deformation_with_a_rigid_arm():
    push = load("node", "B", fy=10, fz=10)
    arm = {"offset_start": [1, 0, 0]}
    case = beam(4, CANTILEVER, push, member=arm, analysis=SHEAR)
    assert case.displacement("B")[1:3] == exactly([90 / EIZ + 30 / GAY, 9.3e-3])
    assert (case.forces("AB", at=0).My, case.reaction("A").my) == exactly((30, 40))
    assert beam(4, CANTILEVER, push, member=arm).displacement("B").uz == exactly(9e-3)


def test_shear_deformation_inside_a_span():
    case = beam(6, CLAMPED, load("distributed", "AB", fz=-10), analysis=SHEAR)
    assert case.deflection("AB", at=3).uz == exactly(-12960 / (384 * EIY) - 45 / GAZ)


def test_distances_start_after_the_arm_and_the_hinge_is_at_its_end():
    member = {"offset_start": [1, 0, 0], "release_start": ["ry"], "release_end": ["ry"]}
    case = beam(5, CLAMPED, load("point", "AB", at=1, fz=-8), member=member)
    assert case.reaction("A") == exactly([0, 0, 6, 0, -6, 0])
    assert case.forces("AB", at=1).My == exactly(6)


def test_an_eccentric_member_bends_under_an_axial_force_at_its_nodes():
    below = {"offset_start": [0, 0, -0.5], "offset_end": [0, 0, -0.5]}
    case = beam(4, CANTILEVER, load("node", "B", fx=10), member=below)
    assert case.forces("AB", at=2) == exactly([10, 0, 0, 0, -5, 0])
    assert case.displacement("B").ux == exactly(40 / EA + 0.5 * 20 / EIY)


def test_spring_reactions():
    supports = {
        "A": {"ux": "fixed", "uy": "fixed", "uz": 1000, "rx": "fixed"},
        "B": {"uy": "fixed", "uz": 1000},
    }
    case = beam(6, supports, load("distributed", "AB", fz=-10))
    for node in "AB":
        assert case.reaction(node) == exactly([0, 0, 30, 0, 0, 0])
        assert case.displacement(node).uz == exactly(-0.03)


def test_a_frame_may_stand_on_springs_alone():
    springs = dict(zip(FREEDOMS, (100, 200, 400, 500, 800, 1000), strict=True))
    case = beam(2, {"A": springs}, load("node", "B", fx=1, fy=2, fz=4, mx=5))
    assert case.reaction("A") == exactly([-1, -2, -4, -5, 8, -4])
    assert case.displacement("A") == exactly([0.01, 0.01, 0.01, 0.01, -0.01, 0.004])


@pytest.mark.parametrize("section", [{"J": 0}, {"factors": {"J": 0}}])
def test_a_corner_without_torsion_is_two_cantilevers(section):
    nodes = {"A": 0, "B": 3, "C": (3, 3, 0)}
    supports = {"A": "fixed", "C": "fixed"}
    case = case_of(nodes, ["AB", "CB"], supports, [load("node", "B", fz=-20)], section)
    assert case.displacement("B").uz == exactly(-90 / EIY)
    assert case.forces("AB", at=0) == exactly([0, 0, 10, 0, -30, 0])
