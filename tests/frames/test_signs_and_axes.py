import numpy as np
import pytest

from tests.frames.build import (
    CANTILEVER,
    EA,
    EIY,
    EIZ,
    GJ,
    SIMPLE,
    E,
    G,
    beam,
    exactly,
    load,
)


@pytest.mark.parametrize(("force", "shear", "moment"), [("fz", "Vz", "My"), ("fy", "Vy", "Mz")])
def test_both_planes_have_the_same_signs(force, shear, moment):
    case = beam(5, SIMPLE, load("point", "AB", at=2.5, **{force: -2}))
    assert getattr(case.forces("AB", at=2.5), moment) == exactly(2.5)
    assert getattr(case.forces("AB", at=2.5, side="before"), shear) == exactly(1)
    assert getattr(case.forces("AB", at=2.5), shear) == exactly(-1)
    assert getattr(case.reaction("A"), force) == exactly(1)


def test_tension_and_right_handed_torque_are_positive_in_either_direction():
    for way in (1, -1):
        case = beam(4 * way, CANTILEVER, load("node", "B", fx=3 * way, mx=2 * way))
        assert case.forces("AB", at=1) == exactly([3, 0, 0, 2, 0, 0])
        assert case.displacement("B") == exactly([12 * way / EA, 0, 0, 8 * way / GJ, 0, 0])


@pytest.mark.parametrize("height", [3, -3])
@pytest.mark.parametrize("lean", [(0, 0), (3e-12, 0), (0, 3e-12), (-3e-12, -3e-12), (0, 2.9e-6)])
@pytest.mark.parametrize(("roll", "sway"), [(0, 9e-3), (90, 2.25e-3), (180, 9e-3), (-90, 2.25e-3)])
def test_axes_of_a_column(height, lean, roll, sway):
    case = beam((*lean, height), CANTILEVER, load("node", "B", fx=10), member={"roll": roll})
    assert case.displacement("B").ux == exactly(sway)


@pytest.mark.parametrize(
    ("end", "roll", "y", "z"),
    [
        ((1, 0, 0), 0, (0, 1, 0), (0, 0, 1)),
        ((-1, 0, 0), 0, (0, -1, 0), (0, 0, 1)),
        ((0, 1, 0), 0, (-1, 0, 0), (0, 0, 1)),
        ((0, 0, 1), 0, (0, 1, 0), (-1, 0, 0)),
        ((0, 0, -1), 0, (0, 1, 0), (1, 0, 0)),
        ((0, 3, 4), 0, (-1, 0, 0), (0, -0.8, 0.6)),
        ((3, 0, -4), 0, (0, 1, 0), (0.8, 0, 0.6)),
        ((1, 0, 0), 90, (0, 0, 1), (0, -1, 0)),
        ((0, 0, 1), 90, (-1, 0, 0), (0, -1, 0)),
    ],
)
def test_local_axes(end, roll, y, z):
    for key, axis in (("fy", y), ("fz", z)):
        push = load("point", "AB", at=0.5, axes="local", **{key: -1})
        assert beam(end, CANTILEVER, push, member={"roll": roll}).reaction("A")[:3] == exactly(axis)


def test_a_rolled_beam_bends_about_its_principal_axes():
    case = beam(3, CANTILEVER, load("node", "B", fz=-10), member={"roll": 30})
    cos, sin = np.cos(np.pi / 6), 0.5
    v, w = -90 * sin / EIZ, -90 * cos / EIY
    assert case.displacement("B")[1:3] == exactly([v * cos - w * sin, v * sin + w * cos])


def shaped(**section):
    return {"sections": {"bar": {"material": "stuff", **section}}}


def test_a_rectangle_twists_by_saint_venants_J_and_has_h_upright():
    rectangle = shaped(shape="rectangle", b=0.3, h=0.6)
    tip = beam(2, CANTILEVER, load("node", "B", mx=1, fz=-3), **rectangle).displacement("B")
    assert 2 / (G * tip.rx) == pytest.approx(3.705e-3, abs=5e-7)
    assert tip.uz == exactly(-8 / (E * 0.0054))
    column = beam((0, 0, 2), CANTILEVER, load("node", "B", fx=3), **rectangle)
    assert column.displacement("B").ux == exactly(8 / (E * 0.0054))


def test_an_L_bends_sideways_unless_its_product_of_inertia_is_set_to_zero():
    # Three unit squares: Iy = Iz = 11/12 and Iyz = 1/3.
    angle = {"shape": "L", "b": 2, "h": 2, "tw": 1, "tf": 1}
    couple = load("node", "B", my=1)
    free = beam(2, CANTILEVER, couple, **shaped(**angle)).displacement("B")
    determinant = (11 / 12) ** 2 - (1 / 3) ** 2
    assert free[1:4] == exactly(np.array([1 / 3, -11 / 12, 0]) * 2 / (E * determinant))
    held = beam(2, CANTILEVER, couple, **shaped(**angle, Iyz=0)).displacement("B")
    assert held[1:4] == exactly([0, -2 / (E * 11 / 12), 0])


def test_a_load_twists_a_member_about_its_shear_centre():
    section = {"shear_centre": [-0.2, 0.1]}
    case = beam(3, CANTILEVER, load("node", "B", fz=-10), section=section)
    twist = -2 * 3 / GJ
    assert exactly(-2) == case.forces("AB", at=1).T
    assert case.displacement("B")[1:4] == exactly([0.1 * twist, -90 / EIY + 0.2 * twist, twist])
    through = beam(3, CANTILEVER, load("node", "B", fz=-10, mx=2, fx=7), section=section)
    assert through.displacement("B")[:4] == exactly([21 / EA, 0, -90 / EIY, 0])
