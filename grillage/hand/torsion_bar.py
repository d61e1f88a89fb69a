"""A torsion bar on a rotational elastic bed: the equation behind every method of the thesis.

R. Almas, Torsional Analysis of the Frames, Robert College, Istanbul, 1965. The hyperbolic functions
appear only as ratios of decaying exponentials, so nothing overflows and k = 0 is exact.
"""

from dataclasses import dataclass, replace
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require


def _mean_decay(x: ArrayLike) -> Floats:
    """(1 - exp(-x)) / x."""
    x = np.maximum(x, np.finfo(float).tiny)
    return np.asarray(-np.expm1(-x) / x)


def tanh_ratio(beta: float) -> float:
    """tanh β / β."""
    return float(2 * _mean_decay(2 * beta) / (1 + np.exp(-2 * beta)))


def cosh_ratio(beta: float, xi: ArrayLike) -> Floats:
    """cosh βξ / cosh β, for ξ from -1 to 1."""
    x = beta * np.abs(xi)
    return np.asarray(np.exp(x - beta) * (1 + np.exp(-2 * x)) / (1 + np.exp(-2 * beta)))[()]


def sinh_ratio(beta: float, xi: ArrayLike) -> Floats:
    """sinh βξ / sinh β, for ξ from -1 to 1."""
    x = beta * np.abs(xi)
    return np.asarray(
        np.multiply(xi, np.exp(x - beta) * _mean_decay(2 * x) / _mean_decay(2 * beta))
    )


@dataclass(frozen=True, kw_only=True)
class TorsionBar:
    """One bay of a beam that is twisted by very closely spaced ribs: GJ φ'' - k φ = -m₀.

    Each method takes `at`, the distance from the first column, which may be an array.

    Args:
        GJ: The beam's torsional stiffness, in force × length².
        k: The ribs' rotational stiffness per width, in force per radian.
        length: The beam's length between columns.
        m0: The ribs' fixed-end moment per width, in force × length / length.
        ends: The rotations at the two columns, in radians.

    Example:
        >>> shaft = TorsionBar(GJ=5000, k=0, length=4, m0=3)
        >>> print(f"{shaft.torque(0):.1f} {shaft.twist(2):.4f}")
        6.0 0.0012
    """

    GJ: float
    k: float
    length: float
    m0: float = 0.0
    ends: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        require.positive(GJ=self.GJ, length=self.length)
        require.not_negative(k=self.k)
        require.finite(m0=self.m0, ends=self.ends)

    @property
    def decay(self) -> float:
        """√(k/GJ), per length: the thesis's ε, Halbritter's k and Çakıroğlu's α."""
        return sqrt(self.k) / sqrt(self.GJ)

    @property
    def beta(self) -> float:
        """The decay times half the length: Çakıroğlu's β, and half of Schmid's λ."""
        return self.decay * self.length / 2

    @property
    def effective_width(self) -> float:
        """The width of ribs that acts as if fixed to each column when both turn alike."""
        return self.length / 2 * tanh_ratio(self.beta)

    @property
    def stiffness(self) -> float:
        """The torque that turns one end by a radian while the other is held."""
        return self.GJ / self.length / tanh_ratio(2 * self.beta)

    @property
    def carry_over(self) -> float:
        """The share of that torque that reaches the held end."""
        return float(cosh_ratio(2 * self.beta, 0.0))

    def turned(self, start: float, end: float) -> "TorsionBar":
        """The same bar with these rotations, in radians, at its two columns."""
        return replace(self, ends=(float(start), float(end)))

    def twist(self, at: ArrayLike) -> Floats:
        """The beam's rotation φ about its own axis, in radians."""
        t, beta = self._fraction(at), self.beta
        shape = t * _mean_decay(2 * beta * t) * (1 - t) * _mean_decay(2 * beta * (1 - t))
        held = self.m0 * self.length**2 / self.GJ * shape / (1 + np.exp(-2 * beta))
        return np.asarray(held + self._twist_from_ends(t))[()]

    def rib_moment(self, at: ArrayLike) -> Floats:
        """The moment per width that the ribs put on the beam, m₀ - k φ."""
        t = self._fraction(at)
        return self.m0 * cosh_ratio(self.beta, 2 * t - 1) - self.k * self._twist_from_ends(t)

    def torque(self, at: ArrayLike) -> Floats:
        """The torque GJ φ'. At the first column it has the sign of the rib moments."""
        t, (start, end) = self._fraction(at), self.ends
        held = self.m0 * self.effective_width * sinh_ratio(self.beta, 1 - 2 * t)
        turned = end * cosh_ratio(2 * self.beta, t) - start * cosh_ratio(2 * self.beta, 1 - t)
        return held + self.stiffness * turned

    def _twist_from_ends(self, t: Floats) -> Floats:
        start, end = self.ends
        return start * sinh_ratio(2 * self.beta, 1 - t) + end * sinh_ratio(2 * self.beta, t)

    def _fraction(self, at: ArrayLike) -> Floats:
        require.finite(at=at)
        t = np.asarray(at, dtype=float) / self.length
        if (np.abs(t - 0.5) > 0.5 + 1e-9).any():
            raise ModelError(Problem(("at",), f"give a distance from 0 to {self.length:g}."))
        return np.asarray(t.clip(0, 1))


def fixed_edge_beam(
    *,
    EI: float,
    span: float,
    q: float,
    GJ: float,
    bay: float,
    support_moment: float = 0.0,
    carry_over: float = 0.0,
) -> TorsionBar:
    """An edge beam whose ends cannot rotate, beside a uniformly loaded span (Almas, Theory).

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        span: The ribs' span beside the edge beam, a length.
        q: The downward load on that span, in force / length².
        GJ: The beam's torsional stiffness, in force × length².
        bay: The beam's length between columns.
        support_moment: The ribs' moment per width at the next support, with all supports free to
            rotate. Hogging is negative.
        carry_over: The share of a moment at the edge beam that reaches the next support: 0 for a
            hinge there, 0.268 for many equal spans, 0.5 for a fixed end, and -1 for one symmetrical
            span.

    Returns:
        One bay of the beam. The thesis's φ₁ is 1/`k`, and its φ₀ is -`m0`/`k`.

    Example:
        >>> bar = fixed_edge_beam(
        ...     EI=534, span=6, q=0.9, GJ=1938, bay=4, support_moment=-4.05, carry_over=0.5
        ... )
        >>> print(f"{bar.rib_moment(0):.2f} {bar.rib_moment(2):.2f} {bar.torque(0):.2f}")
        -2.70 -1.94 -4.38
    """
    require.positive(EI=EI, span=span, GJ=GJ, bay=bay)
    require.finite(q=q, support_moment=support_moment)
    require.carried(carry_over=carry_over)
    return TorsionBar(
        GJ=GJ,
        k=6 * EI / ((2 - carry_over) * span),
        length=bay,
        m0=-(q * span**2 / 4 + support_moment) / (2 - carry_over),
    )
