"""One member at a time: known answers, and the mistakes of other programs."""

import numpy as np
import pytest

import grillage
from tests.frames.build import exactly
from validation.second_order import plates, struts
from validation.second_order.struts import (
    CANTILEVER,
    CLAMPED,
    EI,
    EULER,
    LENGTH,
    PINNED,
    aisc,
    lowest,
    portal,
    solved,
    strut,
)
from validation.shells.meshes import meshed, node

SPREAD = {"kind": "distributed", "member": "AB", "fz": -3.0}


@pytest.mark.parametrize("checks", [struts.checks, plates.quick_checks])
def test_closed_forms(checks):
    assert [check for check in checks() if not check.passed] == []


def test_forces_inside_a_member_include_the_thrust():
    case, q, k = solved(aisc(450)), 0.2 / 12, np.sqrt(450 / (29000 * 484))
    for at in (20.0, 101.0, 250.0):
        exact = q / k**2 * (np.cos(k * (at - 168)) / np.cos(k * 168) - 1)
        assert case.forces("AB", at).My == pytest.approx(exact, rel=2e-4)
        assert case.forces("AB", at).Vz == pytest.approx(q * (168 - at))
    peak = case.extremes("AB", "My")
    assert (peak.high, peak.high_at) == pytest.approx((375.41, 168), rel=1e-3)
    assert case.extremes("AB", "uz").low == pytest.approx(-0.3116, rel=1e-3)


def test_the_greatest_moment_may_lie_between_the_ends_with_no_load_there():
    ends = [{"kind": "node", "node": node, "my": my} for node, my in (("A", 10), ("B", -10))]
    case = solved(strut(PINNED, 0.7 * EULER, *ends))
    exact = 10 / np.cos(np.pi / 2 * 0.7**0.5)
    assert case.extremes("AB", "My").high == pytest.approx(exact, rel=2e-4)
    assert case.end_forces[0, :, 4] == exactly([10, 10])


def test_reactions_balance_the_loads_in_the_displaced_shape():
    P, tip = 0.15 * EULER, {"kind": "node", "node": "B", "fy": 4.0, "fz": 7.0}
    case = solved(strut(CANTILEVER, P, tip))
    moved = case.displacement("B")
    moments = [0, 7 * LENGTH + P * moved.uz, -4 * LENGTH - P * moved.uy]
    assert case.reaction("A") == exactly([P, -4, -7, *moments], 1e-7)
    assert case.state.reacted == exactly(-case.state.applied)


def test_a_settlement_acts_with_the_thrust():
    P, tilt = 0.1 * EULER, 0.002
    case = solved(strut(CANTILEVER, P, {"kind": "settlement", "node": "A", "rz": 0, "ry": -tilt}))
    k = np.sqrt(P / EI)
    assert case.displacement("B").uz == pytest.approx(tilt * np.tan(k * LENGTH) / k, rel=1e-4)


def test_a_restrained_expansion_is_a_thrust():
    held = PINNED | {"B": ["ux", "uy", "uz"]}
    heat = {"kind": "temperature", "member": "AB", "uniform": EULER / 2 / (1e6 * 1e-5)}
    assert lowest(strut(held, 0, heat)) == pytest.approx([2], rel=1e-4)
    bowed = [solved(strut(*own, SPREAD)) for own in ((held, 0, heat), (PINNED, EULER / 2))]
    assert bowed[0].forces("AB", 2).My == pytest.approx(bowed[1].forces("AB", 2).My)


@pytest.mark.parametrize("shear", [False, True])
def test_a_strut_on_a_foundation_follows_its_series(shear):
    P, bed, GA = 1.5 * EULER, 4000.0, struts.GA if shear else np.inf
    case = solved(strut(PINNED, P, SPREAD, member={"foundation": {"uz": bed}}, shear=shear))
    n = np.arange(1, 20000, 2)
    wave = n * np.pi / LENGTH
    bending = EI * wave**4 / (1 + EI * wave**2 / GA)
    terms = 12 / (n * np.pi) / (bending + bed - P * wave**2) * np.sin(wave * 1.3)
    assert -case.deflection("AB", 1.3).uz == pytest.approx(terms.sum(), rel=3e-4)
    assert case.forces("AB", 1.3).My == pytest.approx(terms @ (bending / wave**2), rel=1e-3)
    assert case.state.reacted == exactly(-case.state.applied, 1e-6)


def test_a_factor_under_one_is_found_and_second_order_is_refused_with_it():
    tables = strut(CANTILEVER, 980665.0) | {
        "units": {"length": "mm", "force": "N"},
        "materials": {"stuff": {"E": 210000, "nu": 0.3}},
        "sections": {"bar": {"material": "stuff", "shape": "rectangle", "b": 100, "h": 100}},
        "nodes": {"A": [0, 0, 0], "B": [3000, 0, 0]},
    }
    found = grillage.buckling(grillage.from_dict(tables))
    assert found.factors == pytest.approx(0.48923 * np.array([1, 1, 9]), rel=1e-4)
    assert "buckles before it carries the full load of 'load'" in found.warnings[-1]
    with pytest.raises(grillage.UnstableError, match=r"0\.48923 times .* 'load'.* member AB"):
        solved(tables)


@pytest.mark.parametrize("share", [1.001, 2.2, 4.5, 30])
def test_buckling_between_fixed_nodes_is_refused_however_far_it_is_passed(share):
    with pytest.raises(grillage.UnstableError, match=f"{1 / share:.3g}"[:4]):
        solved(strut(CLAMPED, 4 * EULER * share))


def test_a_perfect_strut_just_under_its_buckling_load_stays_straight():
    assert solved(strut(CLAMPED, 3.99 * EULER)).extremes("AB", "uz").high == 0


@pytest.mark.parametrize("load", [1e-6, 1.0, 1e6])
def test_the_buckling_load_does_not_depend_on_the_reference_load(load):
    assert lowest(portal(load)) * load == pytest.approx([280.19], rel=1e-4)


def test_a_plane_frame_buckles_in_its_plane_and_says_so():
    found = grillage.buckling(grillage.from_dict(portal()), count=2)
    assert "plane frame perpendicular to Y, so only buckling in that plane" in found.warnings[0]
    assert (found[0].displacement("B").ux, found[0].place) == (pytest.approx(1), "member AB")
    assert found[1].displacement("B").ux == pytest.approx(0, abs=1e-4)


def test_higher_factors_and_their_shapes():
    found = grillage.buckling(grillage.from_dict(strut(PINNED, EULER)), count=8)
    assert found.factors == pytest.approx([1, 4, 9, 16, 25, 36, 49, 50], rel=2e-4)
    for shape, waves in zip(found, (1, 2, 3), strict=False):
        exact = abs(np.sin(waves * np.pi * 0.7 / LENGTH))
        assert abs(shape.deflection("AB", 0.7).uz) == pytest.approx(exact, rel=1e-3)
    assert found[7].deflection("AB", LENGTH / 2).uy == pytest.approx(1)


@pytest.mark.parametrize("tables", [strut(PINNED, -5.0), strut(PINNED, 0, SPREAD)])
def test_nothing_buckles_without_compression(tables):
    found = grillage.buckling(grillage.from_dict(tables))
    assert (len(found), found.factors.size) == (0, 0)
    assert "nothing is in compression" in found.warnings[-1]


def test_a_slender_tie_does_not_hide_the_strut_beside_it():
    tables = strut(PINNED, 100.0)
    tables["sections"]["wire"] = {"material": "stuff", "shape": "circle", "d": 0.01}
    for k in range(3):
        tables["nodes"] |= {f"C{k}": [0, k + 1, 0], f"D{k}": [LENGTH, k + 1, 0]}
        tables["members"][f"wire {k}"] = {"nodes": [f"C{k}", f"D{k}"], "section": "wire"}
        tables["supports"] = tables["supports"] | {f"C{k}": PINNED["A"], f"D{k}": PINNED["B"]}
        tables["loads"].append({"case": "load", "kind": "node", "node": f"D{k}", "fx": 1.0 + k})
    assert lowest(tables, 2) == pytest.approx([EULER / 100, EULER / 25], rel=1e-4)


def test_what_cannot_be_followed_is_warned_of():
    def warnings(tables):
        return " ".join(grillage.solve(grillage.from_dict(tables)).warnings)

    assert warnings(strut(PINNED, 100.0, SPREAD)) == ""
    sliding = strut(CANTILEVER, 10.0, SPREAD, member={"release_start": {"uz": 1e4}})
    assert "member AB can slide across its axis" in warnings(sliding)
    wire = strut(PINNED, -100.0, SPREAD)
    wire["sections"]["bar"]["Iy"] = 1e-11
    assert "member AB is so slender" in warnings(wire)
    coarse = grillage.from_dict(plates.plate(2, "rectangles", nx=-plates.UNIT))
    assert "too coarse to represent buckling" in grillage.buckling(coarse, count=1).warnings[0]
    fine = grillage.from_dict(plates.plate(6, "rectangles", nx=-plates.UNIT))
    assert grillage.buckling(fine, count=1).warnings == ()


@pytest.mark.parametrize("count", [0, 101, 2.5, True, "3"])
def test_a_bad_count_is_refused(count):
    with pytest.raises(grillage.ModelError, match="whole number from 1 to 100"):
        grillage.buckling(grillage.from_dict(portal()), count=count)


@pytest.mark.parametrize(("angle", "along"), [(0, 12), (90, 12), (30, 12), (30, 3)])
def test_a_mesh_need_only_be_fine_along_the_thrust(angle, along):
    tables = meshed(lambda u, v: (4 * u, 3 * v, 0), (along, 1), "rectangles", 0.02, nu=0)
    for shell in tables["shells"].values():
        shell["angle"] = angle
    for j in (0, 1):
        tables["supports"] |= {node(0, j): "pinned", node(along, j): ["uz"]}
        tables["loads"].append({"case": "load", "kind": "node", "node": node(along, j), "fx": -1})
    found = grillage.buckling(grillage.from_dict(tables), count=2)
    assert found.factors[0] == pytest.approx(np.pi**2 * 3e7 * 3 * 0.02**3 / 12 / 16 / 2, rel=0.03)
    assert any("too coarse" in warning for warning in found.warnings) == (along == 3)
