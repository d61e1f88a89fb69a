import pytest

from validation.solid_floor import BEAMS, grillage_values, solid_values


def test_a_whole_floor_is_near_3d_elasticity():
    """Centre lines leave out the joints' size, some 6 % of the span, which bounds the match."""
    pytest.importorskip("skfem")
    solid, ours = solid_values(*BEAMS[0], fineness=0.7), grillage_values(*BEAMS[0], "grillage")
    torque = "beam torque, second rib gap"
    assert ours[torque] == pytest.approx(solid[torque], rel=0.06)
    for name in ("rib span moment, mid-bay", "column moment under the beam", "deflection, mid-bay"):
        assert solid[name] < ours[name] < 1.12 * solid[name]
