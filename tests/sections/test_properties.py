import subprocess
import sys
from math import inf, pi

import numpy as np
import pytest
from pytest import approx

from grillage.sections import warping
from grillage.sections.model import Factors, Material, Section
from grillage.sections.properties import section_problems, section_properties, shear_modulus
from grillage.sections.shapes import _plated, outline, rectangle_torsion_constant
from validation.frames import sections as peer

PLATED = ["T", "L", "I", "box"]
CONCRETE = {"c": Material(E=30e6, nu=0.2)}


def properties(shape=None, **keys):
    return section_properties(Section(material="c", shape=shape, **keys))


def random_sizes(rng):
    b, h = 10 ** rng.uniform(-0.7, 0.3, 2)
    tw, tf = np.array([b, h]) * 10 ** rng.uniform(-2, -0.31, 2)
    return {"b": b, "h": h, "tw": tw, "tf": tf}


def test_rectangle_J_is_saint_venants_series_not_the_polar_moment():
    assert approx(3.705e-3, abs=5e-7) == properties("rectangle", b=0.3, h=0.6).J
    n = np.arange(1.0, 20001, 2)
    for a in (1, 1.5, 4, 30, 1000):
        series = a / 3 * (1 - 192 / pi**5 / a * (np.tanh(n * pi * a / 2) / n**5).sum())
        assert rectangle_torsion_constant(a, 1.0) == approx(series, rel=1e-13)
        assert rectangle_torsion_constant(1.0, a) == approx(series, rel=1e-13)


@pytest.mark.filterwarnings("error")
def test_rectangle_J_takes_arrays_and_zero_sizes():
    J = rectangle_torsion_constant(np.array([0.0, 0.0, 1.0]), np.array([0.0, 2.0, 1.0]))
    assert J.tolist() == approx([0, 0, 0.140577], abs=1e-6)


def test_circle_and_tube():
    circle = properties("circle", d=2.0)
    assert (circle.A, circle.Iy, circle.J, circle.Az) == approx((pi, pi / 4, pi / 2, pi * 6 / 7))
    assert properties("tube", d=2.0, t=1.0) == circle
    thin = properties("tube", d=2.0001, t=1e-4)
    assert (thin.J, thin.Ay) == approx((2 * pi * 1e-4, pi * 1e-4), rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "tw", "tf"),
    [
        ("T", 0.3, 0.1),
        ("T", 0.1, 0.6),
        ("L", 0.3, 0.2),
        ("L", 0.3 - 1e-15, 0.6 - 1e-7),
        ("I", 0.1, 0.3),
        ("box", 0.15, 0.1),
        ("box", 0.15, 0.3),
    ],
)
def test_a_shape_that_fills_its_outline_is_a_rectangle(shape, tw, tf):
    found = properties(shape, b=0.3, h=0.6, tw=tw, tf=tf)
    assert (found.J, found.Ay, found.Az) == approx((3.7046432e-3, 0.15, 0.15), rel=3e-4)
    assert found.shear_centre == approx((0, 0), abs=1e-6)


@pytest.mark.parametrize("t", [1e-3, 1e-4])
def test_thin_shapes_reach_the_thin_wall_formulas(t):
    T, L, I, box = (properties(shape, b=0.5, h=1.0, tw=t, tf=t) for shape in PLATED)
    near = {"rel": 8 * t, "abs": 0}
    assert approx([t**3 / 2, t**3 / 2, 2 * t**3 / 3], **near) == [T.J, L.J, I.J]
    assert approx(4 * 0.5**2 * t / 3, **near) == box.J  # Bredt
    assert T.shear_centre == approx((0, 1 / 3), **near)
    assert L.shear_centre == approx((-1 / 12, 1 / 3), **near)
    assert I.Ay == approx(5 / 6 * t, **near)


@pytest.mark.parametrize("shape", PLATED)
def test_a_finer_grid_changes_little(shape, monkeypatch):
    rng = np.random.default_rng(PLATED.index(shape))
    samples = [random_sizes(rng) for _ in range(2)]
    usual = [_plated(shape, **sizes) for sizes in samples]
    monkeypatch.setattr(warping, "_FIRST_CELL", 0.001)
    monkeypatch.setattr(warping, "_GROWTH", 2.0)
    for sizes, found in zip(samples, usual, strict=True):
        fine = _plated(shape, **sizes)
        assert found != fine
        assert (found.J, found.Ay, found.Az) == approx((fine.J, fine.Ay, fine.Az), rel=3e-4, abs=0)


@pytest.mark.parametrize("shape", PLATED)
def test_units_do_not_matter(shape):
    sizes = random_sizes(np.random.default_rng(7))
    metres = properties(shape, **sizes)
    millimetres = properties(shape, **{key: 1000 * size for key, size in sizes.items()})
    assert (millimetres.J, millimetres.Az) == approx((metres.J * 1e12, metres.Az * 1e6), rel=1e-7)


@pytest.mark.parametrize("shape", PLATED)
def test_outline_has_the_sections_area_centroid_and_inertias(shape):
    section = Section(material="c", shape=shape, **random_sizes(np.random.default_rng(3)))
    rings = outline(section)
    (y, z), (Y, Z) = (np.vstack([ring[cut] for ring in rings]).T for cut in np.s_[:-1, 1:])
    cross = y * Z - Y * z
    found = section_properties(section)
    assert (cross @ (y + Y), cross @ (z + Z)) == approx((0, 0), abs=1e-14)
    assert (found.A, found.Iy, found.Iz, found.Iyz, found.top) == approx(
        (
            cross.sum() / 2,
            cross @ (z * z + z * Z + Z * Z) / 12,
            cross @ (y * y + y * Y + Y * Y) / 12,
            cross @ (y * Z + 2 * y * z + 2 * Y * Z + Y * z) / 24,
            z.max(),
        )
    )


@pytest.mark.parametrize(("Iz", "sides"), [(0.00135, [0.3, 0.6]), (1.0, [1.2, 0.15])])
def test_outline_without_a_shape_has_equal_area_and_is_no_sliver(Iz, sides):
    (ring,) = outline(Section(material="c", A=0.18, Iy=0.0054, Iz=Iz, J=1.0))
    assert np.ptp(ring, axis=0) == approx(sides)


@pytest.mark.parametrize("shape", ["T", "L"])
def test_against_sectionproperties(shape):
    pytest.importorskip("sectionproperties")
    rows = peer.compare(shape, peer.SAMPLES[shape][0])
    assert [row for row in rows if not row.passed] == []


def test_overrides_come_before_factors_and_factors_leave_the_weight():
    found = properties("rectangle", b=0.3, h=0.6, Iy=0.01, factors=Factors(A=0.5, Iy=0.4, J=0.0))
    assert (found.A, found.gross_area, found.Iy, found.Iz, found.J) == approx(
        (0.09, 0.18, 0.004, 0.00135, 0)
    )
    assert properties("rectangle", b=0.3, h=0.6, J=0.0).J == 0
    assert properties(A=1.0, Iy=1.0, Iz=1.0, J=1.0, Az=0.5).Ay == inf


def test_factors_keep_an_L_positive_definite():
    sizes = {"b": 1.0, "h": 1.0, "tw": 0.1, "tf": 0.1}
    found = properties("L", **sizes, factors=Factors(Iy=0.01))
    assert 0 < found.Iyz**2 < found.Iy * found.Iz
    assert properties("L", **sizes, Iyz=0.0).Iyz == 0


def test_shear_modulus():
    assert shear_modulus(Material(E=30.0, nu=0.25)) == 12
    assert shear_modulus(Material(E=30.0, G=7.0)) == 7


@pytest.mark.parametrize(
    ("keys", "entry", "words"),
    [
        ({"material": "C", "shape": "circle", "d": 1}, ("material",), "did you mean 'c'"),
        ({"A": 1, "Iy": 1}, (), "lacks Iz, J"),
        ({"b": 1, "h": 1}, (), "no shape"),
        ({"shape": "T", "b": 1, "h": 1, "tw": 0.1}, (), "add tf"),
        ({"shape": "circle", "d": 1, "t": 0.1}, ("t",), "remove t"),
        ({"shape": "T", "b": 1, "h": 1, "tw": 1.1, "tf": 0.1}, ("tw",), "at most b"),
        ({"shape": "I", "b": 1, "h": 1, "tw": 0.1, "tf": 0.6}, ("tf",), "half of h"),
        ({"shape": "box", "b": 1, "h": 1, "tw": 0.6, "tf": 0.1}, ("tw",), "half of b"),
        ({"shape": "tube", "d": 1, "t": 0.6}, ("t",), "half of d"),
        ({"shape": "L", "b": 1, "h": 1, "tw": 1e-9, "tf": 0.1}, ("tw",), "units"),
        ({"shape": "rectangle", "b": 1e-200, "h": 1}, ("b",), "too small"),
        ({"A": 1, "Iy": 1, "Iz": 4, "J": 1, "Iyz": -2}, ("Iyz",), "less than Iy times Iz"),
        ({"shape": "L", "b": 1, "h": 1, "tw": 0.1, "tf": 0.1, "Iy": 1e-5}, (), "Iyz"),
    ],
)
def test_a_bad_section_is_named_with_its_mend(keys, entry, words):
    (problem,) = section_problems(CONCRETE, {"s": Section(**{"material": "c"} | keys)})
    assert problem.path == ("sections", "s", *entry)
    assert words in problem.message


def test_a_material_needs_one_of_nu_and_G():
    materials = CONCRETE | {"none": Material(E=1.0), "both": Material(E=1.0, nu=0.0, G=1.0)}
    assert [problem.path[1] for problem in section_problems(materials, {})] == ["none", "both"]


def test_a_rectangle_needs_no_scipy():
    code = (
        "import sys; from grillage.sections.properties import Section, section_properties as f;"
        "f(Section(material='c', shape='rectangle', b=1, h=2)); sys.exit('scipy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_rectangle_by_hand():
    found = properties("rectangle", b=0.3, h=0.6)
    assert (found.A, found.Iy, found.Iz, found.Iyz) == approx((0.18, 0.0054, 0.00135, 0))
    assert (found.Ay, found.Az, found.width, found.depth, found.top) == approx(
        (0.15, 0.15, 0.3, 0.6, 0.3)
    )


def test_a_thick_tube_by_hand():
    """The shear coefficient is Cowper's for radii in the ratio 0.6, with Poisson's ratio zero."""
    found = properties("tube", d=0.5, t=0.1)
    A, I = pi / 4 * (0.5**2 - 0.3**2), pi / 64 * (0.5**4 - 0.3**4)
    k = 6 * 1.36**2 / (7 * 1.36**2 + 20 * 0.36)
    assert (found.A, found.Iy, found.Iz, found.J, found.top) == approx((A, I, I, 2 * I, 0.25))
    assert (found.Ay, found.Az) == approx((k * A, k * A))


@pytest.mark.parametrize(
    ("shape", "A", "top", "Iy", "Iz"),
    [
        # A flange of 8 x 2 on a web of 2 x 6, by the parallel axis theorem.
        ("T", 28, 19 / 7, 3172 / 21, 268 / 3),
        ("L", 28, 19 / 7, 3172 / 21, 3172 / 21),
        # The whole square, less what is cut out of it.
        ("I", 40, 4, (8**4 - 6 * 4**3) / 12, (4 * 8**3 + 4 * 2**3) / 12),
        ("box", 48, 4, (8**4 - 4**4) / 12, (8**4 - 4**4) / 12),
    ],
)
def test_plated_shapes_by_hand(shape, A, top, Iy, Iz):
    found = properties(shape, b=8.0, h=8.0, tw=2.0, tf=2.0)
    assert (found.A, found.top, found.Iy, found.Iz) == approx((A, top, Iy, Iz))


@pytest.mark.parametrize("key", ["A", "Iy", "Iz", "J", "Ay", "Az"])
def test_a_factor_scales_its_own_constant_alone(key):
    given = {"A": 2.0, "Iy": 3.0, "Iz": 5.0, "J": 7.0, "Ay": 1.1, "Az": 1.3}
    found = properties(**given, Iyz=2.0, factors=Factors(**{key: 0.25}))
    assert {name: getattr(found, name) for name in given} == given | {key: given[key] / 4}
    assert found.Iyz == (1 if key in ("Iy", "Iz") else 2)


@pytest.mark.parametrize(
    ("sizes", "radii"), [({"shape": "circle"}, [0.3]), ({"shape": "tube", "t": 0.1}, [0.3, -0.2])]
)
def test_outline_of_a_round_section(sizes, radii):
    """A hole runs clockwise, and is given a negative radius here."""
    for ring, radius in zip(outline(Section(material="c", d=0.6, **sizes)), radii, strict=True):
        assert np.hypot(*ring.T) == approx(abs(radius))
        area = (ring[:-1, 0] @ ring[1:, 1] - ring[1:, 0] @ ring[:-1, 1]) / 2
        assert area == approx(pi * radius * abs(radius), rel=0.02)


def test_a_tube_that_is_solid_has_no_hole_and_a_deep_section_is_no_sliver():
    assert len(outline(Section(material="c", shape="tube", d=0.6, t=0.3))) == 1
    (ring,) = outline(Section(material="c", A=0.18, Iy=1.0, Iz=1e-4, J=1.0))
    assert np.ptp(ring, axis=0) == approx([0.15, 1.2])


@pytest.mark.parametrize(
    ("keys", "is_sound"),
    [
        ({"shape": "I", "b": 1, "h": 1, "tw": 1, "tf": 0.5}, True),
        ({"shape": "T", "b": 2, "h": 2, "tw": 2.1e-4, "tf": 0.1}, True),
        ({"shape": "T", "b": 2, "h": 2, "tw": 1.9e-4, "tf": 0.1}, False),
        ({"A": 1, "Iy": 4, "Iz": 9, "J": 1, "Iyz": 5.99}, True),
        ({"A": 1, "Iy": 4, "Iz": 9, "J": 1, "Iyz": 6}, False),
    ],
)
def test_sections_on_the_edge_of_the_possible(keys, is_sound):
    assert (section_problems(CONCRETE, {"s": Section(material="c", **keys)}) == []) == is_sound
