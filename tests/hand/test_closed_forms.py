"""The options that no worked example reaches, against code tables, statics and closed forms."""

import numpy as np
import pytest

from grillage import ModelError, hand
from grillage.hand import aci, cakiroglu, halbritter, preliminary, schmid

RIGID = 1e12


@pytest.mark.parametrize(
    ("kind", "percent"),
    [
        ("inner", (-65, 35, -65)),
        ("unrestrained", (0, 63, -75)),
        ("beams", (-16, 57, -70)),
        ("flat", (-26, 52, -70)),
        ("edge beam", (-30, 50, -70)),
        ("restrained", (-65, 35, -65)),
    ],
)
def test_the_static_moment_is_shared_as_in_aci_13_6_3(kind, percent):
    found = aci.span_moments(q=4, l2=8, clear_span=5, kind=kind)
    assert (found.static, found.exterior, found.positive, found.interior) == pytest.approx(
        (100, *percent)
    )


def test_a_stiffer_concrete_in_the_beam_raises_both_ratios():
    plain = aci.beam_section(b=20, h=20, t=20, flanges=2)
    assert plain.alpha(20**4 / 12, modular_ratio=1.2) == pytest.approx(1.2)
    assert plain.beta_t(20**4 / 12, modular_ratio=1.2) == pytest.approx(1.2 * 0.37 * 2)


def test_a_slab_may_be_continuous_all_round_and_no_more():
    found = preliminary.slab_thickness(sides=(8, 4), continuous=24)
    assert (found.aspect, found.thickness) == pytest.approx((2, 4 * 0.75 / 25))
    assert preliminary.slab_thickness(sides=(2, 2), continuous=8, least=0.08).thickness == 0.08
    with pytest.raises(ModelError, match="perimeter"):
        preliminary.slab_thickness(sides=(8, 4), continuous=24.1)


@pytest.mark.parametrize(("length", "enough"), [(3.9, False), (4.1, True)])
def test_walls_must_cover_one_per_cent(length, enough):
    assert preliminary.wall_ratio(lengths=[length], thickness=0.25, floor_area=100).enough is enough


def test_two_cycles_give_the_span_moments_of_statics():
    found = preliminary.two_cycles(spans=[6, 6], w=[4, 2], I=1, columns=[np.inf, 0, np.inf])
    assert found.midspan == pytest.approx([18 - (13.5 + 9) / 2, 9 - (9 + 4.5) / 2])


def test_an_overhang_relieves_a_rigid_edge_beam_by_its_own_moment():
    """A propped cantilever has -q L²/8, and the far hinge has no moment to carry."""
    given = {"EI": 1, "span": 4, "q": 3, "GJ": RIGID}
    by_schmid = schmid.edge_beam(**given, bays=[5], overhang=-2)
    held = {"columns": RIGID, "far_end": "pinned", "cantilever": -2}
    assert by_schmid.on_columns(np.inf).column_moment == pytest.approx(2.5 * (-6 + 2))
    assert cakiroglu.edge_beam(**given, bay=5, **held).column_moment == pytest.approx(5 * -4)
    assert cakiroglu.relax(**given, bays=[5], **held).column_moments == pytest.approx([-10, -10])


def test_a_continuous_far_end_has_the_thesis_s_stiffness_and_moment():
    """Section Ib: γ = 3.5 EI l / (R L), and q L²/10."""
    given = {"EI": 2, "span": 5, "q": 3, "GJ": RIGID, "bay": 4, "columns": 7}
    found = cakiroglu.edge_beam(**given, far_end="continuous")
    assert (found.gamma, found.fixed_end_moment) == pytest.approx((0.8, -7.5))


def test_a_loaded_tie_beam_and_its_columns_make_a_portal():
    """The beam has 2 EI/L = 2 against the columns' 6, so it keeps three quarters of w L²/12."""
    given = {"EI": 1e-12, "span": 6, "q": 0, "GJ": 1, "bay": 4, "columns": 6}
    found = cakiroglu.edge_beam(**given, tie_EI=6, tie_load=4)
    assert (found.tie_moment, found.column_moment) == pytest.approx((-9, -9))


def test_t_beams_may_stand_at_a_spacing_of_their_own():
    """Each inner beam is propped on a shaft 2 long: M = -(q L²/8) / (1 + 3 EI 2 / (L GJ))."""
    given = {"EI": 2, "span": 4, "q": [1, 3], "GJ": 3, "bay": 5, "columns": RIGID}
    found = halbritter.t_beams(**given, count=2, spacing=1)
    assert found.places == pytest.approx([0, 2, 3])
    assert found.moments == pytest.approx([-2, -3, -3])
    assert found.torques == pytest.approx([-3, 0, 3])


def test_a_column_over_the_top_level_takes_its_share_by_stiffness():
    beam = schmid.edge_beam(EI=1e-12, span=4, q=0, GJ=1, bays=[5], reaction=10, eccentricity=1)
    found = schmid.kani([beam], 1, fixity=1, above=6)
    assert found.column_moments[0] == pytest.approx([-4, -6])


@pytest.mark.parametrize(("fixity", "upper"), [(1, 12), (0, 3)])
def test_columns_above_prop_a_level_with_rigid_beams(fixity, upper):
    frame = {"heights": [3], "spans": [5], "columns": [[2], [7]], "beams": RIGID}
    found = hand.sway_stiffness(**frame, above=2, top_fixity=fixity)
    assert found[0, 0] == pytest.approx(2 * (12 * 2 / 27 + upper * 7 / 8))


def test_two_storeys_with_rigid_beams_are_a_shear_building():
    found = hand.sway_stiffness(heights=[3, 2], spans=[5, 4], columns=[[9], [2]], beams=RIGID)
    assert found == pytest.approx(np.array([[12 + 9, -9], [-9, 9]]))


def test_a_heavy_moment_sets_the_depth_of_a_beam():
    found = preliminary.beam_depth(moment=-3e6, b=30, K=0.025, cover=5, slab_thickness=11)
    assert (found.effective, found.depth) == pytest.approx((50, 55))


@pytest.mark.parametrize("EI", [1e-9, 1, 1e14])
def test_kani_converges_in_any_units(EI):
    """Two storeys on a fixed foot: [[8, 2], [2, 4]] θ = [14, 14] gives θ = [1, 3]."""
    beam = schmid.edge_beam(
        EI=1e-15 * EI, span=4, q=0, GJ=EI, bays=[5], reaction=14, eccentricity=1
    )
    found = schmid.kani([beam, beam], EI)
    assert found.column_moments == pytest.approx(-np.array([[4, 10], [14, 0]]))
