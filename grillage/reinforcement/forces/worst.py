"""Searches an envelope for the arrangements of load in which forces together are at their worst.

The worst of any weighted sum of forces is exact by superposition. The code's interaction rules are
convex, so their worst lies at the worst of some such sum, and a fan of sums finds it.
"""

from collections.abc import Mapping, Sequence
from itertools import product

import numpy as np

from grillage.arrays import Floats
from grillage.reinforcement.forces.handing import MOMENT, SHEAR, TORQUE
from grillage.reinforcement.forces.records import Demands
from grillage.results.envelope import Option, bounds_of

_FAN = 9
# A piece that adds less than this share of the largest sum is left off, in any units.
_IDLE = 1e-9
_SECTIONS_AT_ONCE = 1000
_IN_CACHE = 60_000


def _mixtures() -> Floats:
    """(a, 4, 3): weights on shear, torque and moment. Each set is the best of its four."""
    signs = np.array(list(product((1.0, -1.0), repeat=2)))
    angles = np.linspace(0, np.pi / 2, _FAN)
    webs = [(np.cos(angle).round(12), np.sin(angle), 0.0) for angle in angles]
    chords = [(v, t, m) for v, t in product((0.0, 1.0), repeat=2) for m in (1.0, -1.0)]
    senses = np.column_stack([signs, np.ones(4)])
    return np.asarray(np.array([*chords, *webs])[:, None] * senses)


_MIXTURES = _mixtures()
_DISTINCT, _WHICH = np.unique(_MIXTURES.reshape(-1, 3) + 0.0, axis=0, return_inverse=True)
SAGGING, HOGGING = 0, 1
"""The sets with the greatest and the least moment."""


def worst_sets(
    values: Floats, options: Sequence[Option], vehicles: Mapping[int, Floats], levers: Floats
) -> Demands:
    """From forces (k, 3, c) by load vector, and each vehicle's least and greatest (2, k, 3).

    Each force over its `levers` (k, 3) is a force in the section's truss. A vehicle's worst forces
    are taken to act together, which is on the safe side.
    """
    blocks = [
        _worst(values[own], options, {k: v[:, own] for k, v in vehicles.items()}, levers[own])
        for start in range(0, max(len(values), 1), _SECTIONS_AT_ONCE)
        for own in [slice(start, start + _SECTIONS_AT_ONCE)]
    ]
    return Demands._make(map(np.concatenate, zip(*blocks, strict=True)))


def least_and_greatest(
    values: Floats, options: Sequence[Option], vehicles: Mapping[int, Floats]
) -> Floats:
    """(k, 3, 2): of each force by itself."""
    rows = values.reshape(-1, values.shape[2])
    found = bounds_of(rows, options, lambda own: vehicles[own.vector].reshape(2, -1))
    return found.T.reshape(-1, 3, 2)


def _chosen(pieces: Floats, idle: Floats) -> Floats:
    """(k, mixtures, 3): the sum of the pieces (k, 3, p) that add to each `_DISTINCT` mixture."""
    found = np.empty((len(pieces), len(_DISTINCT), 3))
    step = max(_IN_CACHE // (len(_DISTINCT) * max(pieces.shape[2], 1)), 1)
    for start in range(0, len(pieces), step):
        own = slice(start, start + step)
        gains = _DISTINCT @ pieces[own]
        found[own] = np.greater(gains, idle[own], out=gains) @ pieces[own].mT
    return found


def _worst(
    values: Floats, options: Sequence[Option], vehicles: Mapping[int, Floats], levers: Floats
) -> Demands:
    values, count, sets = values / levers[..., None], len(values), len(_MIXTURES)
    best, found = np.full((count, sets), -np.inf), np.zeros((count, sets, 3))
    combination = np.zeros((count, sets), dtype=np.intp)
    idle = _IDLE * np.abs(values).sum(axis=(1, 2))[:, None, None]
    patterns: dict[bytes, Floats] = {}
    fixed = values @ np.column_stack([option.fixed for option in options])
    for index, option in enumerate(options):
        if (key := (shares := option.patterned / option.scale).tobytes()) not in patterns:
            used = np.flatnonzero(shares)
            patterns[key] = _chosen(values.take(used, axis=2) * shares[used], idle)
        forces = fixed[:, None, :, index] + option.scale * patterns[key]
        for factor, mover in option.movers:
            low, high = np.sort(factor * vehicles[mover.vector] / levers, axis=0)[:, :, None]
            larger = np.abs(forces + high) >= np.abs(forces + low)
            forces = forces + np.where(np.where(_DISTINCT == 0, larger, _DISTINCT > 0), high, low)
        scores = np.einsum("kda,da->kd", forces, _DISTINCT)[:, _WHICH].reshape(count, sets, 4)
        top = scores.max(axis=2)
        sense = (scores >= top[..., None] - idle).argmax(axis=2)
        section, own = np.nonzero(top > best + idle[..., 0])
        found[section, own] = forces[section, _WHICH.reshape(sets, 4)[own, sense[section, own]]]
        best[section, own], combination[section, own] = top[section, own], index
    found *= levers[:, None]
    return Demands(found[..., MOMENT], found[..., SHEAR], found[..., TORQUE], combination)
