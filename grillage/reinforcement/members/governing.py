"""A check at one section, set out to be followed by hand."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from grillage.codes.checks import Check
from grillage.codes.members import CrossSections
from grillage.codes.working import Working
from grillage.reinforcement.members.cage import Cage
from grillage.reinforcement.members.groups import Record, take
from grillage.reinforcement.members.task import Task
from grillage.reinforcement.members.verifying import Kind, Verdict, set_of

_FACES = ("bottom", "top")
_FIT = "the clear distance between bars"


@dataclass(frozen=True)
class Place:
    """One of a task's sections, under the forces that govern one kind of check there."""

    task: Task
    cage: Cage
    verdict: Verdict
    row: int
    kind: Kind

    @property
    def span(self) -> int:
        return int(self.task.forces.span[self.row])

    @property
    def where(self) -> int:
        return int(self.verdict.where[self.row, self.kind])

    @property
    def s(self) -> CrossSections:
        return take(self.verdict.webs.s, (self.row, 0))

    def one(self, record: Record) -> Record:
        """Of a record of arrays by section and by set of forces."""
        return type(record)(*(v[self.row, min(self.where, v.shape[1] - 1)] for v in record))

    def bars(self, face: int) -> Any:
        index = self.span, set_of(int(self.verdict.top[self.row]), face)
        return take(self.cage.bars.sets, index)

    def check(self) -> Check:
        return _BUILDERS[self.kind](self)


def _equilibrium(place: Place, face: int) -> Working:
    """The forces in the section at its resistance, down to `C_concrete` and `M_concrete`."""
    rules, s, own, other = place.task.rules, place.s, place.bars(face), place.bars(1 - face)
    capacity = take(place.verdict.capacity, (place.span, place.verdict.top[place.row], face))
    w, x = Working(rules.code), capacity.x
    w.given("area", As=own.area)
    w.given("length", d=own.depth(s.h))
    w.given("length", "from equilibrium of the forces below", x=x)
    rules.show_block(w, s)
    w.let("F_bars", "force", "As × min(Es × ε_cu × (d - x) / x, f_yield)")
    forces, moments = list[str](), list[str]()
    left, above = float(rules.block(s).ratio * x), ""
    for thickness, near, far in zip(*s.outline(face), strict=True):
        if thickness <= 0 or left <= 0:
            continue
        part, n = min(thickness, left), len(forces) + 1
        edge = near + (far - near) * part / thickness
        w.given(
            "length",
            "the mean width of this part of the stress block",
            **{f"b{n}": (near + edge) / 2},
        )
        if left > thickness:
            w.given("length", **{f"t{n}": thickness})
        else:
            w.let(f"t{n}", "length", "a" + above.replace("+", "-"))
        centroid = (near + 2 * edge) / (3 * (near + edge))
        w.let(f"y{n}", "length", f"{centroid:.6g} × t{n}{above}")
        forces.append(f"b{n} × t{n}")
        moments.append(f"b{n} × t{n} × (d - y{n})")
        left, above = left - part, f"{above} + t{n}"
    w.let("F_concrete", "force", f"f_block × ({' + '.join(forces)})")
    moment = f"f_block × ({' + '.join(moments)})"
    if capacity.beyond or (own.excess > 0 and other.outer > 0):
        w.given("area", As2=other.outer)
        w.given("length", d2=other.edge)
        stress = "min(Es × ε_cu × (x - d2) / x, f_yield)"
        stress = stress if capacity.beyond else f"max({stress} - f_block, 0)"
        w.let("F_bars2", "force", f"As2 × {stress}")
        moment = f"({moment} + F_bars2 × (d - d2))"
    w.let("M_resisted", "moment", rules.show_strength_factor(w) + moment, rules.clauses["bending"])
    return w


def _bending(place: Place) -> Check:
    task, row, rules, face = place.task, place.row, place.task.rules, int(place.kind)
    w, s, acting = _equilibrium(place, face), place.s, (row, place.where)
    w.given(
        "area",
        rules.clauses["minimum"],
        As_min=rules.minimum_steel(s, face, place.bars(face).depth(s.h)),
    )
    w.given(
        "moment", f"with tension at the {_FACES[face]}", M=task.forces.M[acting] * (1 - 2 * face)
    )
    shift, formula = rules.shift(take(task.s, place.span)), "max(M, 0)"
    if shift > 0:
        w.given("force", V=task.forces.V[acting])
        w.given("length", "the shift of the moment diagram", a_l=shift)
        w.given("moment", M_peak=task.caps(take(task.forces, [row]))[0, face])
        formula = "max(min(M + V × a_l, M_peak), 0)"
    w.let("M_bars", "moment", formula)
    name, torsion = ("sagging", "hogging")[face], place.verdict.webs.steel.bars[acting]
    if not torsion:
        return w.check(name, rules.clauses["bending"], "M_bars / M_resisted")
    w.given("moment", T=task.forces.T[acting])
    w.given("area", "all the longitudinal steel that T needs", A_torsion=torsion)
    w.given(
        "number", "this face's part of the perimeter", share=place.cage.bars.face_share[place.span]
    )
    formula = "M_bars / M_resisted + share × A_torsion / As"
    return w.check(f"{name} with torsion", rules.clauses["bending"], formula)


def _links(place: Place) -> Check:
    webs, verdict = place.verdict.webs, place.verdict
    links = place.one(verdict.links) if verdict.by_links[place.row, place.where] else None
    return place.task.rules.link_check(
        place.s, place.one(webs.forces), place.one(webs.steel), links
    )


def _struts(place: Place) -> Check:
    webs = place.verdict.webs
    return place.task.rules.strut_check(place.s, place.one(webs.forces), place.one(webs.steel))


def _ductility(place: Place) -> Check:
    w, own, formula = _equilibrium(place, place.where), place.bars(place.where), "x / x_max"
    if own.inner > 0:
        w.given("length", d_inner=own.depth(place.s.h) + own.inward - own.inner)
        w.let("x_yield", "length", "d_inner × ε_cu / (ε_cu + f_yield / Es)")
        formula = "x / min(x_max, x_yield)"
    return w.check("depth of the neutral axis", place.task.rules.clauses["ductility"], formula)


def _maximum(place: Place) -> Check:
    rules = place.task.rules
    w = Working(rules.code)
    w.given("area", As=place.bars(place.where).area, As_max=rules.maximum_steel(_nominal(place)))
    return w.check("maximum steel", rules.clauses["maximum"], "As / As_max")


def _minimum(place: Place) -> Check:
    rules, s, own = place.task.rules, _nominal(place), place.bars(place.where)
    w = Working(rules.code)
    w.given("area", As=own.area, As_min=rules.minimum_steel(s, place.where, own.depth(s.h)))
    return w.check("minimum steel", rules.clauses["minimum"], "As_min / As")


def _nominal(place: Place) -> CrossSections:
    return place.s._replace(bar=place.task.s.bar[place.span])


def _width(place: Place) -> Check:
    rules, s, own = place.task.rules, _nominal(place), place.bars(place.where)
    w, link = Working(rules.code), s.link * place.cage.stirrups.linked[place.span]
    w.given(
        "length", b=s.b_top if place.where else s.bw, cover=s.cover, link=link, bar=own.diameter
    )
    w.given("length", rules.clauses["fit"], gap=rules.clear_gap(own.diameter))
    w.given("number", bars=np.minimum(own.number, own.per_layer))
    w.let("b_needed", "length", "2 × (cover + link) + bars × bar + (bars - 1) × gap")
    return w.check(
        f"room for the {_FACES[place.where]} bars", rules.clauses["fit"], "b_needed / b", _FIT
    )


def _depth(place: Place) -> Check:
    rules, s = place.task.rules, place.s
    w, sets = Working(rules.code), [own for own in map(place.bars, (0, 1)) if own.number]
    w.given("length", h=s.h, cover=s.cover, link=s.link)
    w.given(
        "length", "of the layers at both faces", bars=sum(own.diameter + own.inner for own in sets)
    )
    gap = sum(rules.clear_gap(own.diameter) for own in sets) / 2 * (len(sets) - 1)
    w.given("length", rules.clauses["fit"], gap=gap)
    w.let("h_needed", "length", "2 × (cover + link) + bars + gap")
    return w.check("room for the layers of bars", rules.clauses["fit"], "h_needed / h", _FIT)


_BUILDERS: dict[Kind, Callable[[Place], Check]] = dict(
    zip(
        Kind,
        (_bending, _bending, _links, _struts, _ductility, _maximum, _minimum, _width, _depth),
        strict=True,
    )
)
