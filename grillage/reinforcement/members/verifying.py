"""The utilisation of chosen steel, worked afresh from the steel itself."""

from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.flexure import resistance
from grillage.codes.members import Links
from grillage.reinforcement.members.bars import room_across
from grillage.reinforcement.members.cage import (
    BOTTOM,
    ON_TOP,
    Cage,
    Webs,
    links_at,
    top_sets,
    webs,
)
from grillage.reinforcement.members.groups import take
from grillage.reinforcement.members.task import Forces, Task

OVER = 1 + 1e-8
"""A utilisation above this is a failure."""


class Kind(IntEnum):
    """The kinds of check. The last five are limits, which count only where they are passed."""

    SAGGING = 0
    HOGGING = 1
    LINKS = 2
    STRUTS = 3
    DUCTILITY = 4
    MAXIMUM = 5
    MINIMUM = 6
    WIDTH = 7
    DEPTH = 8


class Capacity(NamedTuple):
    """(n, 4, 2): by the set at the top (the first is not used), then sagging and hogging."""

    moment: Floats
    x: Floats
    beyond: Bools
    """Whether bars in compression lie beyond the stress block, and so displace none of it."""
    limits: Floats
    """With a last axis for the limits among `Kind`."""


def pairs(values: NDArray[Any]) -> NDArray[Any]:
    """(n, 4) as (n, 4, 2): the bottom set's beside each set's own."""
    return np.stack(np.broadcast_arrays(values[:, :1], values), axis=2)


def capacity_of(task: Task, cage: Cage) -> Capacity:
    rules, sets, stirrups = task.rules, cage.bars.sets, cage.stirrups
    s = take(task.s._replace(link=stirrups.diameter), np.s_[:, None, None])
    hogging, block = np.array([False, True]), rules.block(s)
    area, d, there = pairs(sets.area), pairs(sets.depth(s.h[:, 0])), pairs(sets.number) > 0
    outer, edge = pairs(sets.outer)[:, :, ::-1], pairs(sets.edge)[:, :, ::-1]
    # The other face helps only where the concrete alone would not do.
    outline = s.outline(hogging)
    moment, x = resistance(block, outline, area, d, outer * (pairs(sets.excess) > 0), edge)
    # But it always counts where it harms, by lying between the block and the neutral axis.
    other, axis = resistance(block, outline, area, d, outer * (x > edge), edge, displaced=False)
    beyond = (x > edge) & (outer > 0) & (block.ratio * axis < edge) & (other < moment)
    moment, x = np.where(beyond, other, moment), np.where(beyond, axis, x)
    moment = np.maximum(moment * rules.strength_factor(s, x, d), 1.0)
    diameter, tensile = pairs(sets.diameter), pairs(sets.tensile)
    gap = rules.clear_gap(diameter)
    layer = np.minimum(pairs(sets.number), pairs(sets.per_layer)) * (diameter + gap) - gap
    # The two faces share one gap between them, and a face alone needs none.
    stack = np.where(there, diameter + pairs(sets.inner) + gap / 2, -gap[:, :, ::-1] / 2)
    inside = s.cover + s.link
    room = room_across(s, stirrups.linked[:, None, None], hogging)
    width = np.where(hogging, s.b_top, s.bw)
    limits = (
        tensile * x / pairs(sets.axis),
        area / rules.maximum_steel(s),
        tensile * rules.minimum_steel(s, hogging, d) / np.maximum(area, 1.0),
        there * (layer + width - room) / width,
        (2 * inside + stack.sum(axis=2, keepdims=True)) / s.h,
    )
    return Capacity(moment, x, beyond, np.stack(np.broadcast_arrays(*limits), axis=3))


class Verdict(NamedTuple):
    """At k sections."""

    used: Floats
    """(k, kinds)"""
    where: Ints
    """(k, kinds): the set of forces that governs; for a limit, 1 at the top and 0 at the bottom."""
    top: Ints
    webs: Webs
    links: Links
    by_links: Bools
    """(k, a): whether the links do better than the concrete alone."""
    capacity: Capacity

    @property
    def utilisation(self) -> Floats:
        return np.asarray(self.used.max(axis=1))

    def failed(self, task: Task) -> Bools:
        return np.asarray(task.greatest(self.utilisation) > OVER)


def verify(
    task: Task, cage: Cage, forces: Forces | None = None, capacity: Capacity | None = None
) -> Verdict:
    """At the task's own sections, or at those of other `forces`."""
    chords = task.own_chords if forces is None else task.chords(forces)
    forces, capacity = forces or task.forces, capacity or capacity_of(task, cage)
    span, top, found = forces.span, top_sets(task, cage.bars, forces), webs(task, cage, forces)
    area = pairs(cage.bars.sets.area)[span, top].T[:, :, None]
    # Where there are no bars, there is no shifted moment for them to carry.
    chords = np.where(area > 0, chords, np.maximum(-forces.M, 0.0))
    bending = chords / capacity.moment[span, top].T[:, :, None]
    bending += cage.bars.face_share[span, None] * found.steel.bars / np.maximum(area, 1.0)
    links = links_at(task, cage.stirrups, forces)
    there = np.isfinite(links.spacing)
    laid = links._replace(spacing=np.where(there, links.spacing, 1.0))
    linked = task.rules.link_utilisation(found.s, found.forces, found.steel, laid)
    by_links = there & ((linked < found.steel.unlinked) | (found.steel.leg > 0))
    strengths = (*bending, np.where(by_links, linked, found.steel.unlinked), found.steel.struts)
    limits = capacity.limits[span, top]
    limits[:, :, 0] *= chords.any(axis=2).T
    limits *= limits > OVER
    used = np.column_stack([*(own.max(axis=1) for own in strengths), limits.max(axis=1)])
    where = np.column_stack([*(own.argmax(axis=1) for own in strengths), limits.argmax(axis=1)])
    used = np.where(used > OVER, used, np.minimum(used, 1.0))
    return Verdict(used, where, top, found, links, by_links, capacity)


def set_of(top: int, face: int) -> int:
    """The set of bars at the top if `face` is 1, and otherwise at the bottom."""
    return top if ON_TOP[face] else BOTTOM
