"""The core against a numerical solution of its equation, and in its two limits."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp

from grillage import ModelError
from grillage.hand import TorsionBar


@pytest.mark.parametrize("seed", range(5))
def test_it_solves_its_equation(seed):
    GJ, k, length, m0, start, end = np.random.default_rng(seed).uniform(0.5, 4, 6)
    bar = TorsionBar(GJ=GJ, k=k, length=length, m0=m0, ends=(start, -end))
    at = np.linspace(0, length, 21)
    twist, slope = solve_bvp(
        lambda _, y: [y[1], (k * y[0] - m0) / GJ],
        lambda a, b: [a[0] - start, b[0] + end],
        at,
        np.zeros((2, 21)),
        tol=1e-8,
        max_nodes=10_000,
    ).sol(at)
    assert bar.twist(at) == pytest.approx(twist, abs=1e-7)
    assert bar.torque(at) == pytest.approx(GJ * slope, abs=1e-7)
    assert bar.rib_moment(at) == pytest.approx(m0 - k * twist, abs=1e-6)


@pytest.mark.parametrize("k", [0.0, 1e-300, 1e-20])
def test_without_a_bed_it_is_a_plain_shaft(k):
    bar = TorsionBar(GJ=5, k=k, length=4, m0=3, ends=(0, 2))
    at = np.linspace(0, 4, 9)
    assert bar.twist(at) == pytest.approx(3 * at * (4 - at) / 10 + at / 2, rel=1e-14)
    assert bar.torque(at) == pytest.approx(3 * (2 - at) + 2.5, rel=1e-14)
    assert (bar.stiffness, bar.carry_over, bar.effective_width) == pytest.approx((1.25, 1, 2))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("k", [1e6, 1e30, 1e300])
def test_on_a_stiff_bed_it_is_a_half_infinite_bar(k):
    bar = TorsionBar(GJ=1, k=k, length=4, m0=3)
    assert bar.stiffness == pytest.approx(k**0.5)
    assert bar.carry_over == 0
    assert bar.torque([0, 2, 4]) * k**0.5 == pytest.approx([3, 0, -3])
    assert bar.rib_moment([0, 2]) == pytest.approx([3, 0])
    assert bar.twist(2) * k == pytest.approx(3)


def test_bad_numbers_are_named():
    with pytest.raises(ModelError) as refusal:
        TorsionBar(GJ=0, k=1, length="4")
    assert [problem.path for problem in refusal.value.problems] == [("GJ",), ("length",)]
    with pytest.raises(ModelError, match="from 0 to 4"):
        TorsionBar(GJ=1, k=1, length=4).twist(4.1)
