"""Links that lift the reaction of a rib or a beam to the top of the beam that it hangs from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.codes.checks import Check
from grillage.codes.working import Working
from grillage.reinforcement.basis import Basis
from grillage.reinforcement.forces.records import SpanForces
from grillage.reinforcement.members.cage import Stirrups
from grillage.reinforcement.members.groups import take, whole_above, whole_below
from grillage.reinforcement.members.links import CLOSEST
from grillage.reinforcement.members.task import Task

LEGS = 2.0


class Hangers(NamedTuple):
    """In order of span and of place."""

    span: Ints
    """Among the task's."""
    at: Floats
    """In the model's units."""
    force: Floats
    combination: Ints
    width: Floats
    """Of what hangs there."""
    needed: Floats
    size: Ints
    number: Floats
    utilisation: Floats


def hangers_of(
    basis: Basis, forces: SpanForces, rows: Sequence[int], task: Task, stirrups: Stirrups
) -> Hangers:
    """`rows` gives each span's place in the task, or -1.

    The greatest reactions from the two sides of a beam are taken to act together. The links stand
    within half the beam's depth of the faces of what hangs, and are larger if they would not fit.
    """
    sections, shear = forces.sections, np.abs(forces.demands.Vz) * basis.scale.force
    order = np.argsort(sections.span, kind="stable")
    limits = np.searchsorted(sections.span[order], np.arange(len(forces.spans) + 1))
    found: dict[tuple[int, float], tuple[float, float, int, float]] = {}
    for index, span in enumerate(forces.spans):
        for side, end in enumerate(span.ends):
            if end.span < 0 or rows[end.span] < 0:
                continue
            section = order[limits[index + side] - side]
            worst = shear[section].argmax()
            key = rows[end.span], round(end.at * basis.scale.length + 0.123)
            _, force, _, width = found.get(key, (0.0, 0.0, 0, 0.0))
            combination = forces.demands.combination[section, worst]
            width = max(width, span.web.width * basis.scale.length)
            found[key] = end.at, force + shear[section, worst], combination, width
    keys = sorted(found)
    row = np.array([key[0] for key in keys], dtype=np.intp)
    at, force, combinations, width = np.reshape([found[key] for key in keys], (-1, 4)).T
    s, each = take(task.s, row), LEGS * task.links.area
    needed = force / task.rules.hanger_stress(s)
    room = whole_below((width + s.h) / (CLOSEST * task.rules.step)) + 1
    size = np.maximum(np.searchsorted(each, needed / room), stirrups.size[row]).clip(
        max=len(each) - 1
    )
    count = whole_above(needed / each[size]).clip(1, room)
    used = needed / (count * each[size])
    return Hangers(row, at, force, combinations.astype(np.intp), width, needed, size, count, used)


def hanger_check(task: Task, hanger: Hangers) -> Check:
    rules = task.rules
    w = Working(rules.code)
    w.given("force", R=hanger.force)
    w.given(
        "stress",
        "the design strength of the stirrups (links)",
        f_links=rules.hanger_stress(take(task.s, hanger.span)),
    )
    w.given("number", links=hanger.number, legs=LEGS)
    w.given("area", A_leg=task.links.area[hanger.size])
    w.let("A_needed", "area", "R / f_links")
    recalled = "the assumption that the stirrups (links) carry the whole reaction"
    return w.check(
        "hanger steel", rules.clauses["hanger"], "A_needed / (links × legs × A_leg)", recalled
    )
