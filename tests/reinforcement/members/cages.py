"""Spans with steel that a test lays itself, to EN 1992 and in N and mm."""

import numpy as np
import pytest

from grillage.reinforcement.members.cage import BarSets, Cage, Longitudinal, Stirrups
from tests.reinforcement.members.diagrams import designed

FCD, FYD = 20.0, 500 / 1.15
SIZES = [10, 12, 16, 20, 25, 32]
LINK_SIZES = [6, 8, 10, 12, 16]


def same(expected, rel=1e-6):
    return pytest.approx(np.array(expected, dtype=float), rel=rel, abs=1e-9)


def area(size, count=1):
    return count * np.pi * size**2 / 4


def task_of(members, *arguments, **settings):
    return designed(members, *arguments, **settings)._own.task


def rows_at(task, *places):
    return [int(np.abs(task.forces.x - x).argmin()) for x in places]


def stirrups(size=8, legs=2, spacing=(200, 200, 200), reach=(0, 0), closed=False, spans=1):
    columns = [LINK_SIZES.index(size), float(size), area(size), float(legs)]
    columns += [np.array(spacing, float), np.array(reach, float), True, closed]
    return Stirrups(*(np.array([own] * spans) for own in columns))


def laid(sets, needed=(0, 0), links=None, sides=(0, 10), per_layer=4):
    """One span. The sets are counts and sizes: the bottom, the top, and over each support."""
    links, rows = links or stirrups(), []
    for count, size in sets:
        layers = np.arange(max(count, 1)) // per_layer * (size + max(size, 25))
        edge = 30 + links.diameter[0] + max(size, 16) / 2
        steel = area(size, count), area(size, min(count, per_layer))
        placing = edge, layers.mean(), layers.max()
        bars = SIZES.index(size), float(count), float(per_layer), float(size)
        rows.append((*bars, *steel, *placing, 250.0, 0.0, np.inf, count > 0))
    made = BarSets(*(np.array([own]) for own in zip(*rows, strict=True)))
    side_bars = np.array([SIZES.index(sides[1])]), np.array([float(sides[0])])
    return Cage(Longitudinal(made, np.array([needed], float), np.array([0.3]), *side_bars), links)
