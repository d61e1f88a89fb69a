"""The sets of forces that act together, against every arrangement of load."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from grillage.reinforcement.forces import worst
from grillage.results.envelope import Option


@pytest.mark.parametrize("moving", [False, True])
def test_every_mixture_of_the_forces_has_its_worst_among_the_sets(moving, monkeypatch):
    monkeypatch.setattr(worst, "_SECTIONS_AT_ONCE", 4)
    monkeypatch.setattr(worst, "_IN_CACHE", 600)
    rng = np.random.default_rng(0)
    values, levers = rng.normal(size=(9, 3, 6)), rng.uniform(0.1, 3, (9, 3))
    vehicle, mover = np.sort(rng.normal(size=(2, 9, 3)), axis=0), SimpleNamespace(vector=5)
    dead, pieces = np.eye(6)[0], np.array([0, 1, 1, 0.5, 0.5, 0])
    factors = {"heavy": (1.35, 1.5, 0.7), "light": (0.8, 2.0, 1.6), "lifted": (1.0, -1.2, -0.9)}
    options, every = [], []
    for name, (g, q, v) in factors.items():
        options.append(Option(name, g * dead, q * pieces, ((v, mover),) * moving))
        for on, ends in product(product((0, 1), repeat=4), product((0, 1), repeat=3)):
            under = vehicle[list(ends), :, range(3)].T
            every.append(values @ (g * dead + q * pieces * [0, *on, 0]) + moving * v * under)
    every, vehicles = np.array(every), {5: vehicle} if moving else {}

    sets = worst.worst_sets(values, options, vehicles, levers)
    found = np.stack([sets.Vz, sets.T, sets.My]).T
    gaps = np.abs(found[:, None] - every).max(axis=3).reshape(len(found), 3, -1, 9).min(axis=2)
    assert np.take_along_axis(gaps, sets.combination.T[:, None], axis=1).max() < 1e-9
    webs = [(np.cos(angle), np.sin(angle), 0) for angle in np.radians(np.arange(9) * 11.25)]
    for V, T, M in (*webs, *product((0, 1), (0, 1), (1, -1))):

        def measure(forces, V=V, T=T, M=M):
            own = forces / levers
            return (V * abs(own[..., 0]) + T * abs(own[..., 1]) + M * own[..., 2]).max(axis=0)

        assert measure(found) == approx(measure(every))
    bounds = np.stack([every.min(axis=0), every.max(axis=0)], axis=2)
    assert worst.least_and_greatest(values, options, vehicles) == approx(bounds)
    sagging = found[worst.SAGGING]
    assert sagging[:, 2] == approx(bounds[:, 2, 1])
    ties = np.abs(every[..., 2] - sagging[:, 2]) < 1e-9
    assert np.abs(sagging[:, 0]) == approx((np.abs(every[..., 0]) * ties).max(axis=0))
