"""Why a span fails and what size would work; and the warnings about ribs and beams."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.code import INCH
from grillage.codes.members import MemberRules, RibLayout
from grillage.reinforcement.forces.records import Span
from grillage.reinforcement.members.cage import Cage
from grillage.reinforcement.members.groups import round_up, take
from grillage.reinforcement.members.shapes import are_joists, missed_limits
from grillage.reinforcement.members.sizing import reinforce
from grillage.reinforcement.members.task import Task, with_flanges
from grillage.reinforcement.members.verifying import OVER, Kind, verify

# Factors on the width and on the depth, tried in turn.
_LARGER = (
    (1, 1.1),
    (1.2, 1),
    (1, 1.3),
    (1.5, 1),
    (1.35, 1.35),
    (2, 1.2),
    (1.7, 1.7),
    (2.5, 2.5),
    (5, 5),
)
_NO_ROOM = "the bars that it needs cannot fit"
_NAMED = 3


def causes(used: Floats) -> Iterator[tuple[Kind, str]]:
    """From a span's utilisation of each kind: at most one for its web, and one for its bars."""
    over = used > OVER
    if over[Kind.STRUTS]:
        yield (
            Kind.STRUTS,
            ("the concrete struts would crush, so more stirrups (links) would not help"),
        )
    elif over[Kind.LINKS]:
        yield Kind.LINKS, ("the stirrups (links) that it needs cannot fit")
    over[[Kind.LINKS, Kind.STRUTS]] = False
    if over[Kind.WIDTH] or over[Kind.DEPTH]:
        yield (Kind.WIDTH if over[Kind.WIDTH] else Kind.DEPTH), _NO_ROOM
    elif over.any():
        too_much = over[Kind.DUCTILITY] or over[Kind.MAXIMUM]
        cause = "it needs more steel than the code allows" if too_much else _NO_ROOM
        yield Kind(int((used * over).argmax())), cause


def sizes_that_work(task: Task, layout: RibLayout, failed: Ints) -> dict[int, tuple[float, float]]:
    """For the same forces: the width at the soffit, and the depth. Each is designed to prove it."""
    found: dict[int, tuple[float, float]] = {}
    step = 2 * task.rules.step
    for wider, deeper in _LARGER:
        if not len(failed):
            break
        part = task.only(failed)
        s = part.s
        b, h = (
            size if factor == 1 else round_up(size * factor, step)
            for size, factor in ((s.b_soffit, wider), (s.h, deeper))
        )
        lost = (b - s.b_soffit) / 2
        s = s._replace(b_soffit=b, b_top=s.b_top + 2 * lost, h=h)
        s = s._replace(right=(s.right - lost).clip(0), left=(s.left - lost).clip(0))
        s = s._replace(joist=are_joists(task.rules, s, take(layout, failed)))
        part = with_flanges(replace(part, s=s))[0]
        fails = verify(part, reinforce(part)).failed(part)
        found |= {int(failed[k]): (float(b[k]), float(h[k])) for k in np.flatnonzero(~fails)}
        failed = failed[fails]
    return found


def length_text(rules: MemberRules, *lengths: float) -> str:
    unit, name, decimals = (INCH, "in", 2) if rules.code.inch_pound else (1.0, "mm", 0)
    return " × ".join(f"{round(length / unit, decimals):g}" for length in lengths) + f" {name}"


def remedy(rules: MemberRules, size: tuple[float, float] | None) -> str:
    if size is None:
        return (
            "even a section five times as wide and deep would not be enough, so check its loads "
            "and its supports"
        )
    return f"a web of {length_text(rules, *size)} (width × overall depth) would carry these forces"


def named(spans: Sequence[Span]) -> str:
    labels = [span.label + f", level {span.level}" * (span.level > 1) for span in spans[:_NAMED]]
    more = f"; and {len(spans) - _NAMED} more" if len(spans) > _NAMED else ""
    return "; ".join(labels) + more


def _among(spans: Sequence[Span], mask: Bools) -> str:
    return named([spans[row] for row in np.flatnonzero(mask).tolist()])


def limits_exceeded(
    task: Task, layout: RibLayout, spans: Sequence[Span], *, changing_design: bool
) -> Iterator[str]:
    """The limits on ribs that change their design, or else those that need no action."""
    rules = task.rules
    for limit, missed in missed_limits(rules, task.s, layout):
        if missed.any() and limit.makes_joist == changing_design:
            value, bound = (
                np.broadcast_to(v, missed.shape)[missed] for v in (limit.value, limit.bound)
            )
            worst = np.abs(value / bound - 1).round(6).argmax()
            which = f" ({_among(spans, missed)})" * changing_design
            yield (
                f"For some ribs, the {limit.name} is {length_text(rules, value[worst])}, and "
                f"{limit.clause} gives a {'maximum' if limit.is_upper else 'minimum'} of "
                f"{length_text(rules, bound[worst])}. {limit.consequence}{which}."
            )


def warnings_of(task: Task, layout: RibLayout, cage: Cage, spans: Sequence[Span]) -> Iterator[str]:
    """`spans` are the task's."""
    rules, s = task.rules, task.s
    yield from limits_exceeded(task, layout, spans, changing_design=True)
    doubtful, what = rules.doubtful_torsion(s)
    if (doubtful := doubtful & cage.stirrups.closed).any():
        yield f"Some webs are {what} ({_among(spans, doubtful)})."
    loose = [any(end.carrier in ("free", "continuous") for end in span.ends) for span in spans]
    if (deep := rules.is_deep(s) & ~(task.seats.rib | np.array(loose))).any():
        yield (
            f"Some beams are deep beams as defined in {rules.clauses['deep']}, but are designed "
            f"here as slender beams; check them with a strut-and-tie model ({_among(spans, deep)})."
        )
