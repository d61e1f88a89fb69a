"""Thin plates under a uniform load, with q = D = 1. Places are complex numbers, x + iy.

Each solution is a function of a place, and returns a `Bending`.
"""

from typing import NamedTuple

import numpy as np

_POLES, _DEGREE = 24, 14


class Bending(NamedTuple):
    """The deflection, positive downwards, and its second derivatives."""

    w: float
    xx: float
    yy: float
    xy: float

    def moments(self, nu):
        """mx, my and mxy, with the signs of docs/reference/conventions.md."""
        return -(self.xx + nu * self.yy), -(self.yy + nu * self.xx), -(1 - nu) * self.xy


def principal(mx, my, mxy):
    """The greater and the lesser principal moment."""
    radius = np.hypot((mx - my) / 2, mxy)
    return (mx + my) / 2 + radius, (mx + my) / 2 - radius


def round_plate(outer, inner, nu, clamped):
    """The general solution of a circular plate. With `inner`, it has a hole with a free edge."""

    def terms(r):
        """w, w' and w'' of 1, r², ln r and the load, which no shear crosses at the hole."""
        log, k = np.log(r), -(inner**2) / 8
        return np.array(
            [
                [1, r**2, log, r**4 / 64 + k * r**2 * log],
                [0, 2 * r, 1 / r, r**3 / 16 + k * r * (2 * log + 1)],
                [0, 2, -1 / r**2, 3 * r**2 / 16 + k * (2 * log + 3)],
            ]
        )

    def radial_moment(r):
        return [0, nu / r, 1] @ terms(r)

    rows = np.array(
        [
            terms(outer)[0],
            terms(outer)[1] if clamped else radial_moment(outer),
            radial_moment(inner) if inner else [0, 0, 1, 0],
        ]
    )
    constants = np.r_[np.linalg.solve(rows[:, :3], -rows[:, 3]), 1]

    def at(place):
        r = max(abs(place), 1e-4 * outer)
        (w, slope, radial), angle = terms(r) @ constants, np.angle(place)
        mean, half = (radial + slope / r) / 2, (radial - slope / r) / 2
        along = half * np.cos(2 * angle)
        return Bending(w, mean + along, mean - along, half * np.sin(2 * angle))

    return at


def polygon(corners, clamped):
    """A convex plate round the origin, as |z|⁴/64 + Re(z̄ f + g) with f and g analytic.

    They are fitted to the edges by least squares. Their singularities crowd towards each corner
    from outside, which resolves the unbounded moments at an obtuse one.
    """
    corners = np.asarray(corners, dtype=complex)
    sides, size = np.roll(corners, -1) - corners, np.abs(corners).max()
    outwards = np.roll(sides, 1) / np.abs(np.roll(sides, 1)) - sides / np.abs(sides)
    crowded = np.exp(-3 * (np.sqrt(_POLES) - np.sqrt(np.arange(1, _POLES + 1))))
    away = np.repeat(outwards / np.abs(outwards), _POLES)
    poles = np.repeat(corners, _POLES) + away * np.tile(crowded, len(corners)) * size
    steps = np.r_[np.geomspace(crowded[0] / 4, 0.1, 3 * _POLES), np.linspace(0.11, 0.5, 30)]
    edge = (corners[:, None] + sides[:, None] * np.r_[steps, 1 - steps]).ravel()
    normal = np.repeat(-1j * sides / np.abs(sides), 2 * len(steps))[:, None]

    def basis(z, order):
        """A derivative of each analytic function. The real ones come first, then i times them."""
        gap, n = poles - z[:, None], np.arange(_DEGREE + 1)
        singular = [np.log(gap / away), -1 / gap, -1 / gap**2][order]
        factor = [1, n / size, n * (n - 1) / size**2][order]
        own = np.c_[singular, factor * (z[:, None] / size) ** np.maximum(n - order, 0)]
        return np.c_[own, 1j * own]

    def fit(matrix, wanted):
        scale = np.maximum(np.linalg.norm(matrix, axis=0), 1e-3)
        return np.linalg.lstsq(matrix / scale, wanted, rcond=1e-13)[0] / scale

    value, slope, conjugate = basis(edge, 0), basis(edge, 1), edge.conj()[:, None]
    square = np.abs(edge) ** 2
    if clamped:
        turning = np.c_[normal.conj() * value + conjugate * slope * normal, slope * normal]
        wanted = np.r_[square**2 / 64, square * (edge.conj() * normal[:, 0]).real / 16]
        f, g = np.split(fit(np.r_[np.c_[conjugate * value, value], turning].real, -wanted), 2)
    else:
        # On a straight simple support the Laplacian vanishes too, so the problem splits in two.
        f = fit(4 * slope.real, -square / 4)
        g = fit(value.real, -(square**2) / 64 - (conjugate * value).real @ f)

    def at(place):
        z = np.array([place], dtype=complex)
        value, slope, curve = (basis(z, order)[0] for order in range(3))
        w = abs(place) ** 4 / 64 + (np.conj(place) * value @ f + value @ g).real
        mean = abs(place) ** 2 / 8 + 2 * (slope @ f).real
        rest = np.conj(place) ** 2 / 16 + np.conj(place) * curve @ f + curve @ g
        return Bending(w, mean + rest.real, mean - rest.real, -rest.imag)

    return at


def rhombus(angle, side=1.0):
    """Its corners, anticlockwise round the origin. `angle` is the acute one, in degrees."""
    turned = np.exp(1j * np.radians(angle))
    return side * (np.array([0, 1, 1 + turned, turned]) - (1 + turned) / 2)


def regular(count, radius):
    """The corners of a regular polygon on a circle."""
    return radius * np.exp(2j * np.pi * np.arange(count) / count)
