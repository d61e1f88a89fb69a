"""True extremes of many polynomials at once, each on 0 <= t <= 1."""

from math import comb
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints

_BISECTIONS = 44


class Extremes(NamedTuple):
    """The least and greatest value in each element, and their distances along it."""

    low: Floats
    low_at: Floats
    high: Floats
    high_at: Floats


def sample_points(degree: int) -> Floats:
    """Where to sample a polynomial so that its coefficients follow accurately; ends included."""
    return np.asarray((1 - np.cos(np.linspace(0, np.pi, degree + 1))) / 2)


def to_bernstein(degree: int) -> Floats:
    """From values at the `sample_points` to coefficients, between which the polynomial lies."""
    t, k = sample_points(degree)[:, None], np.arange(degree + 1)
    matrix = np.linalg.inv(np.array([comb(degree, i) for i in k]) * t**k * (1 - t) ** (degree - k))
    matrix[[0, -1]] = np.eye(degree + 1)[[0, -1]]
    return np.asarray(matrix)


def fitted(samples: Floats) -> Floats:
    """Coefficients (degree + 1, s), lowest first, from values at the `sample_points`."""
    basis = np.vander(sample_points(len(samples) - 1), increasing=True)
    coefficients = np.linalg.inv(basis) @ (samples - samples[0])
    coefficients[0] = samples[0]
    return np.asarray(coefficients)


def evaluated(coefficients: Floats, t: Floats) -> Floats:
    """Values at t, which is (s,) or (k, s)."""
    value = np.zeros_like(t)
    for coefficient in coefficients[::-1]:
        value = value * t + coefficient
    return value


def derivative(coefficients: Floats) -> Floats:
    return coefficients[1:] * np.arange(1, len(coefficients))[:, None]


def crossings(coefficients: Floats) -> Floats:
    """(degree, s), ascending: every point where the sign changes, padded with other points.

    A polynomial is monotonic between the crossings of its derivative, so bisection misses none.
    """
    degree, count = len(coefficients) - 1, coefficients.shape[1]
    points = np.zeros((degree, count))
    some = np.flatnonzero(np.abs(coefficients[0]) < np.abs(coefficients[1:]).sum(axis=0))
    if not len(some):
        return points
    coefficients = coefficients[:, some]
    edges = np.vstack(
        [np.zeros(len(some)), crossings(derivative(coefficients)), np.ones(len(some))]
    )
    positive = evaluated(coefficients, edges) > 0
    interval, which = np.nonzero(positive[:-1] != positive[1:])
    low, width = edges[interval, which], np.diff(edges, axis=0)[interval, which]
    own, starts_positive = coefficients[:, which], positive[interval, which]
    for _ in range(_BISECTIONS):
        width /= 2
        low += width * ((evaluated(own, low + width) > 0) == starts_positive)
    edges[interval, which] = low
    points[:, some] = edges[:-1]
    return points


def extremes(samples: Floats, owner: Ints, extent: Floats) -> Extremes:
    """By owner, over s segments (s, 2) sampled at the `sample_points`.

    `owner` ascends and leaves no number out. Of equal values the first is taken.
    """
    coefficients = fitted(samples)
    inner = crossings(derivative(coefficients))
    t = np.vstack([np.zeros(len(owner)), inner, np.ones(len(owner))])
    values = np.vstack([samples[0], evaluated(coefficients, inner), samples[-1]]).T.ravel()
    places = (extent[:, 0] * (1 - t) + extent[:, 1] * t).T.ravel()
    owners = owner.repeat(len(t))
    first = np.flatnonzero(np.diff(owners, prepend=-1))
    found = []
    for best in (np.minimum, np.maximum):
        value = best.reduceat(values, first)
        hits = np.flatnonzero(values == value[owners])
        found += [value, places[hits[np.searchsorted(hits, first)]]]
    return Extremes(*found)
