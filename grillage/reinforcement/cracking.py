"""Torsion after cracking: which spans may shed their torque, and the floor once they have.

A span whose torque is over its limit is made softer in torsion, and the floor is solved again. If
the torque falls to the limit it was there for compatibility. If it stays over the limit with next
to no stiffness left, equilibrium needs it, and the span is made whole again. Every state on the way
is in equilibrium, so steel that is designed for any one of them is safe.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.linalg.algebra import distinct_rows
from grillage.floor.plan.webs import BEAM
from grillage.frame.structure import SectionTable, Structure
from grillage.reinforcement.forces.members import MemberForces
from grillage.reinforcement.forces.records import Span
from grillage.reinforcement.forces.spans import FloorSpans

Torsion = Literal["uncracked", "compatibility", "equilibrium", "partial", "neglected", "elastic"]
REASONS: dict[Torsion, str] = {
    "uncracked": "its torque is under the cracking torque",
    "compatibility": "it cracks, and its torque is redistributed to the members that it supports",
    "equilibrium": "it cracks, but there is no other load path for its torque",
    "partial": "it cracks and some torque is redistributed, but a band beam also carries torque by "
    "bending across its width",
    "neglected": "the torsional stiffness of the ribs in its panel is neglected, so they need no "
    "closed stirrups (links)",
    "elastic": "it cracks, and is designed for its elastic torque",
}

LEAST_STIFFNESS = 0.005
"""As a share of the uncracked. A cracked beam keeps several times as much."""
MOST_ROUNDS = 30
# A band beam's two edges carry torque by bending, so it gains nothing by being softer than this.
_LEAST_OF_BANDS = 0.1
# A span whose torque keeps this share has shed none to speak of.
_KEPT = 0.9
# A softened span has settled when its torque is within this share under its limit.
_SETTLED = 0.03
_WATCHED = 0.6


@dataclass(frozen=True)
class Cracked:
    """The forces to design for. The arrays are by span, and torques are each span's largest."""

    forces: MemberForces
    elastic: MemberForces
    limit: Floats
    elastic_torque: Floats
    torque: Floats
    stiffness: Floats
    """In torsion, as a share of the uncracked."""
    torsion: tuple[Torsion, ...]
    rounds: int
    converged: bool


def cracked(
    elastic: MemberForces,
    limit: Floats,
    negligible: Floats,
    redistribute: bool,
    tell: Callable[[int], None],
) -> Cracked:
    """`limit` is each span's cracking torque, and it needs no steel for a `negligible` one.

    `tell` is told of each round. If they do not settle, the elastic forces stand.
    """
    count, spans = len(limit), elastic.handing.spans
    first = torque = elastic.torques
    forces, stiffness, needed = elastic, np.ones(count), np.zeros(count, dtype=bool)
    panel = _panels(spans.spans)
    is_band = np.array([getattr(span.web.run, "is_band", False) for span in spans.spans], bool)
    least = np.where(is_band, _LEAST_OF_BANDS, LEAST_STIFFNESS)
    search, rounds = _Search(limit, least), 0
    level = np.array([span.level for span in spans.spans], dtype=np.intp)
    is_fresh = True
    while redistribute and rounds <= MOST_ROUNDS:
        spent = (torque > limit) & (stiffness <= least)
        partial = spent & is_band & (torque < _KEPT * first)
        # Ribs have no closed stirrups, so where one would need them none in its panel is relied on.
        allowed = np.where((panel >= 0) & (stiffness == 1), negligible, limit)
        over = (torque > allowed) & ~needed
        slack = (stiffness < 1) & (torque < (1 - _SETTLED) * limit) & (panel < 0)
        if not (unsettled := over & ~partial | slack).any():
            if is_fresh:
                break
            torque, is_fresh = forces.torques, True
            continue
        needed |= spent & ~partial
        of_ribs = np.where(np.isin(panel, panel[over | (stiffness < 1)]), least, 1.0)
        wanted = np.where(panel < 0, search.next(stiffness, torque), of_ribs)
        # A level that has settled is left as it is, and so need not be factorised again.
        stiffness = np.where(np.isin(level, level[unsettled]), wanted, stiffness)
        stiffness[needed] = 1.0
        tell(rounds := rounds + 1)
        # The last round's solution is let go before the next is made.
        forces = elastic
        if (stiffness < 1).any():
            forces = elastic.with_structure(softened(spans, stiffness))
        # Ribs that are far from their limit are read again only when all else has settled.
        found = forces.torques_of((panel < 0) | ((torque > _WATCHED * allowed) & (stiffness == 1)))
        unread = np.isnan(found)
        torque, is_fresh = np.where(unread, torque * (stiffness == 1), found), not unread.any()
    converged = rounds <= MOST_ROUNDS
    if not converged:
        forces, torque, stiffness, needed = elastic, first, np.ones(count), needed & False
    over, soft = torque > limit, stiffness < 1
    states: dict[Torsion, Bools] = {
        "neglected": soft & (panel >= 0),
        "partial": soft & over,
        "compatibility": soft,
        "equilibrium": over & needed,
        "elastic": over,
        "uncracked": ~over,
    }
    kinds = tuple(list(states)[k] for k in np.argmax(list(states.values()), axis=0))
    return Cracked(forces, elastic, limit, first, torque, stiffness, kinds, rounds, converged)


def _panels(spans: Sequence[Span]) -> Ints:
    """A number for each rib's panel and level; -1 for a beam. Cross ribs count as one panel."""
    numbers: dict[object, int] = {}
    keys = ((s.level, s.web.panel and s.web.panel.path) if s.kind == "rib" else None for s in spans)
    found = [-1 if key is None else numbers.setdefault(key, len(numbers)) for key in keys]
    return np.array(found, dtype=np.intp)


class _Search:
    """A span twists in series with what holds it, so 1 / torque is linear in 1 / stiffness."""

    def __init__(self, limit: Floats, least: Floats) -> None:
        self.target, self.least = (1 - _SETTLED / 2) * limit, least
        self.last: tuple[Floats, Floats] | None = None
        self.slope = np.full(len(limit), np.nan)

    def next(self, stiffness: Floats, torque: Floats) -> Floats:
        flexibility, ease = 1 / stiffness, 1 / (torque / self.target).clip(1e-9)
        if self.last is not None:
            step = flexibility - self.last[0]
            moved = np.abs(step) > 0.1 * flexibility
            self.slope[moved] = (ease - self.last[1])[moved] / step[moved]
        self.last = flexibility, ease
        steepest = ease / flexibility
        slope = np.where(
            np.isnan(self.slope), steepest / 4, self.slope.clip(steepest / 50, steepest)
        )
        wanted = (flexibility + (1 - ease) / slope).clip(flexibility / 4, 20 * flexibility)
        # One whose torque hardly falls is tried with next to no stiffness at once.
        wanted[(slope < steepest / 5) & (ease < 0.9) & (flexibility > 4)] = np.inf
        return np.asarray((1 / wanted.clip(1)).clip(self.least))


def softened(spans: FloorSpans, stiffness: Floats) -> Structure:
    """With each span softer in all the ways in which it takes torque.

    A web twists about its slab, so it bends sideways too. The topping that is handed to a beam
    would carry the torque in its place, by bending between the ribs. Solid slab is left whole.
    """
    structure, rows = spans.frame.structure, spans.stretches
    of_bars, of_shells = np.ones(len(structure.lengths)), np.ones((len(structure.shells), 3))
    np.minimum.at(of_bars, rows.bar, stiffness[rows.span])
    sideways = np.ones(len(of_bars))
    for meshed, beside in zip(spans.frame.levels, spans.beside, strict=True):
        deck, cells = meshed.deck, meshed.deck.cells
        shell, factor = meshed.shells[beside.cell], of_bars[meshed.bars[beside.bar]]
        of_beam = deck.pieces.kind[deck.bars.piece[beside.bar]] == BEAM
        for own, way in (
            (cells.ribbed[beside.cell] & of_beam, 1),
            (cells.solid[beside.cell] < 0, 2),
        ):
            np.minimum.at(of_shells[:, way], shell[own], factor[own])
        sideways[meshed.bars] = np.where(beside.thickness.any(axis=1), of_bars[meshed.bars], 1.0)
    sample, section = distinct_rows(np.column_stack([structure.section, of_bars, sideways]))
    columns = {key: own[structure.section[sample]] for key, own in vars(structure.sections).items()}
    columns["J"] = columns["J"] * of_bars[sample]
    for key in ("Iz", "Ay"):
        columns[key] = columns[key] * sideways[sample]
    return replace(
        structure,
        section=section,
        sections=SectionTable(**columns),
        shells=replace(structure.shells, factors=structure.shells.factors * of_shells),
    )
