"""The design of all a floor's ribs and beams."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.checks import Check
from grillage.codes.flexure import required_steel
from grillage.codes.members import MemberRules
from grillage.errors import GrillageError
from grillage.reinforcement.basis import Basis
from grillage.reinforcement.crack_control import Watched
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.forces.records import Demands, Sections, SpanForces
from grillage.reinforcement.members import failures, shapes
from grillage.reinforcement.members.cage import top_sets, webs
from grillage.reinforcement.members.governing import Place
from grillage.reinforcement.members.groups import round_up, take
from grillage.reinforcement.members.hangers import hanger_check, hangers_of
from grillage.reinforcement.members.records import (
    Mass,
    MemberType,
    Provided,
    SectionDesign,
    SpanDesign,
)
from grillage.reinforcement.members.schedule import Schedule, true_depths
from grillage.reinforcement.members.sizing import chosen_steel
from grillage.reinforcement.members.task import (
    Forces,
    Stock,
    Task,
    envelope,
    with_flanges,
    worst_rows,
)
from grillage.reinforcement.members.verifying import OVER, Kind, Verdict, pairs, verify

_SHAPES = "only rectangular, T and L sections can be designed"


class MemberDesigns:
    """Spans are known by their indices in `forces.spans`, and all is in the model's units.

    A span that is not `designed` has its forces, and zeros for the rest.
    """

    def __init__(self, basis: Basis, forces: SpanForces, cracks: Watched | None) -> None:
        self.basis, self.forces = basis, forces
        self.designed: Bools = np.array(list(map(shapes.is_designed, forces.spans)), dtype=bool)
        self._own = _Designed(basis, forces, self.designed, cracks) if self.designed.any() else None

    def section(self, span: int, at: float, after: bool = True) -> SectionDesign[float]:
        if not self.designed[span]:
            label = self.forces.spans[span].label
            raise GrillageError(f"{label} is not designed, since {_SHAPES}; give it such a shape.")
        found = self.at(Sections(np.array([span]), np.array([at], float), np.array([after])))
        return SectionDesign(*(float(values[0]) for values in found))

    def at(self, sections: Sections) -> SectionDesign[Floats]:
        return self._table(sections, self.forces.at(sections), own=False)

    @cached_property
    def sections(self) -> SectionDesign[Floats]:
        """At `forces.sections`."""
        return self._table(self.forces.sections, self.forces.demands, own=True)

    def _table(self, sections: Sections, demands: Demands, own: bool) -> SectionDesign[Floats]:
        table = np.zeros((len(SectionDesign._fields), len(sections.span)))
        for row, values in enumerate((demands.My, -demands.My, abs(demands.Vz), abs(demands.T))):
            table[row] = values.max(axis=1, initial=0.0) + 0.0
        if self._own is not None:
            rows = self._own.order if own else np.flatnonzero(self.designed[sections.span])
            asked = None if own else self._own.read(take(sections, rows), take(demands, rows))
            table[4:, rows] = self._own.steel(asked)
        return SectionDesign(*table)

    def provided(self, sections: Sections) -> Provided:
        """Bars count only as far as they are fully anchored."""
        table = np.zeros((len(Provided._fields), len(sections.span)))
        if self._own is not None:
            rows = self.designed[sections.span]
            table[:, rows] = self._own.provided(take(sections, rows))
        return Provided(*table)

    @cached_property
    def utilisation(self) -> Floats:
        """Of each span: the greatest among its findings."""
        found = np.zeros(len(self.designed))
        if self._own is not None:
            found[self.designed] = self._own.utilisation
        return found

    @cached_property
    def spans(self) -> tuple[SpanDesign | None, ...]:
        made = iter(self._own.designs if self._own else ())
        return tuple(next(made) if designed else None for designed in self.designed)

    def findings(self, span: int) -> tuple[Finding, ...]:
        """One for each kind of check that the span has, at the place where that governs."""
        if self._own is None or not self.designed[span]:
            return ()
        return tuple(self._own.findings(self._own.rows[span]))

    @cached_property
    def failures(self) -> tuple[Failure, ...]:
        """The worst first."""
        found = self._own.failures() if self._own else ()
        return tuple(sorted(found, key=lambda failure: -round(failure.utilisation, 6)))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if left := [self.forces.spans[index] for index in np.flatnonzero(~self.designed)]:
            found.append(f"Some beams are not designed, since {_SHAPES} ({failures.named(left)}).")
        if (own := self._own) is not None:
            found += failures.warnings_of(own.task, own.layout, own.cage, own.spans)
        return tuple(found)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What a checker may ask about, but which needs no action."""
        if (own := self._own) is None:
            return ()
        found = failures.limits_exceeded(own.task, own.layout, own.spans, changing_design=False)
        return tuple(found)

    @cached_property
    def schedule(self) -> tuple[MemberType, ...]:
        """The beams, then the types of rib."""
        own = self._own
        return own.schedule.types(own.designs, np.flatnonzero(self.designed)) if own else ()

    @cached_property
    def quantities(self) -> dict[str, Mass]:
        """Of the steel in "rib" and in "beam", with no laps and no anchorage at members' ends."""
        masses, ribs = np.zeros((0, 2)), np.zeros(0, dtype=bool)
        if self._own is not None:
            masses, ribs = self._own.schedule.masses, self._own.task.seats.rib
        return {
            kind: Mass(*masses[rows].sum(axis=0).tolist())
            for kind, rows in (("rib", ribs), ("beam", ~ribs))
        }


class _Designed:
    """The spans that are designed, by their rows in the task."""

    def __init__(
        self, basis: Basis, forces: SpanForces, designed: Bools, cracks: Watched | None
    ) -> None:
        self.basis, self.forces, self.index = basis, forces, np.flatnonzero(designed)
        self.rows: list[int] = np.where(designed, np.cumsum(designed) - 1, -1).tolist()
        self.spans = [forces.spans[index] for index in self.index]
        self._first_faces = np.array([span.faces[0] for span in self.spans])
        rules: MemberRules = basis.code.rules("members")
        s, self.layout = (
            shapes.cross_sections(basis, self.spans),
            shapes.rib_layout(basis, self.spans),
        )
        self._s = s = s._replace(joist=shapes.are_joists(rules, s, self.layout))
        order = np.argsort(forces.sections.span, kind="stable")
        self.order = order[designed[forces.sections.span[order]]]
        task = Task(
            rules,
            Stock.of(basis, rules.bar_sizes, s.bar),
            Stock.of(basis, rules.link_sizes, s.link),
            s,
            shapes.seats_of(basis, forces.spans, self.index, forces.loaded_near()),
            self.read(take(forces.sections, self.order), take(forces.demands, self.order)),
        )
        self.task, self.flanges = with_flanges(task)
        cracks = cracks and cracks._replace(place=cracks.place[self.index])
        self.cage = chosen_steel(replace(self.task, cracks=cracks))
        self.verdict: Verdict = verify(self.task, self.cage)
        self.hangers = hangers_of(basis, forces, self.rows, self.task, self.cage.stirrups)
        self.schedule = Schedule(basis.scale, self.task, self.cage, self.hangers, self.flanges)

    def read(self, sections: Sections, demands: Demands) -> Forces:
        row = np.searchsorted(self.index, sections.span)
        return Forces.of(self.basis, self._s, row, sections.at - self._first_faces[row], demands)

    def steel(self, asked: Forces | None) -> Floats:
        """The fields of `SectionDesign` from `d` on."""
        task, unit, forces = self.task, self.basis.scale.length, asked or self.task.forces
        verdict = verify(task, self.cage, asked, self.verdict.capacity) if asked else self.verdict
        s, _, web = webs(task, self.cage, forces, nominal=True)
        moment, hogging = envelope(forces), np.array([False, True])
        needed = required_steel(task.rules.block(s), s.outline(hogging), moment, s.d, s.to_bars)
        tension = np.maximum(needed.tension, task.rules.minimum_steel(s, hogging, s.d))
        # No area of bars would do in a section that is too shallow, and it fails for that.
        faces = np.maximum(tension * (moment > 0), needed.compression[:, ::-1])
        faces = np.minimum(faces, s.b_top * s.h) / unit**2
        links, leg, bars = (values.max(axis=1) / unit for values in (web.links, web.leg, web.bars))
        return np.vstack([s.d.T / unit, faces.T, links, leg, bars / unit, verdict.utilisation])

    def provided(self, sections: Sections) -> Floats:
        none, unit = np.zeros((len(sections.span), 1)), self.basis.scale.length
        forces = self.read(sections, Demands(none, none, none, none.astype(np.intp)))
        at = forces.span, top_sets(self.task, self.cage.bars, forces)
        area, depth = pairs(self.cage.bars.sets.area), pairs(true_depths(self.task, self.cage))
        return np.vstack([area[at].T / unit**2, depth[at].T / unit])

    @cached_property
    def _used(self) -> Floats:
        return np.asarray(self.task.greatest(self.verdict.used))

    @cached_property
    def _worst(self) -> Ints:
        """(n, kinds): the sections that govern."""
        return worst_rows(self.task, self.verdict.used)

    @cached_property
    def utilisation(self) -> Floats:
        task, flanges = self.task, self.flanges
        flange = flanges.share / task.rules.flange_share(task.s, flanges.shear)
        found = np.maximum(self._used.max(axis=1), flange)
        np.maximum.at(found, self.hangers.span, self.hangers.utilisation)
        return np.asarray(np.where(found > OVER, found, np.minimum(found, 1.0)))

    @cached_property
    def designs(self) -> list[SpanDesign]:
        rows = enumerate(zip(self.spans, self.utilisation.tolist(), strict=True))
        return [self.schedule.span(row, span, used) for row, (span, used) in rows]

    def _finding(self, row: int, at: float, check: Check, combination: int | None) -> Finding:
        x, y = self.forces.points(self.index[[row]], np.array([at]))[0].tolist()
        name = "" if combination is None else self.forces.combinations[combination]
        return Finding(self.spans[row].label, self.spans[row].level, (x, y), check, name)

    def _at_section(self, row: int, section: int, check: Check, acting: int | None) -> Finding:
        own = self.order[section]
        combination = None if acting is None else self.forces.demands.combination[own, acting]
        return self._finding(row, self.forces.sections.at[own], check, combination)

    def _governing(self, row: int, kind: Kind) -> Finding:
        place = Place(self.task, self.cage, self.verdict, int(self._worst[row, kind]), kind)
        acting = place.where if kind <= Kind.STRUTS else None
        return self._at_section(row, place.row, place.check(), acting)

    def _hanger(self, index: int) -> Finding:
        own = take(self.hangers, index)
        check = hanger_check(self.task, own)
        return self._finding(int(own.span), float(own.at), check, int(own.combination))

    def findings(self, row: int) -> Iterator[Finding]:
        yield from (self._governing(row, kind) for kind in Kind if self._used[row, kind] > 0)
        shear, share, section = take(self.flanges, row)
        if shear * share and (
            check := self.task.rules.flange_check(take(self.task.s, row), shear, share)
        ):
            acting = np.abs(self.task.forces.V[section] - shear).argmin()
            yield self._at_section(row, int(section), check, int(acting))
        if len(hung := np.flatnonzero(self.hangers.span == row)):
            yield self._hanger(hung[self.hangers.utilisation[hung].round(9).argmax()])

    def failures(self) -> Iterator[Failure]:
        task, hangers = self.task, self.hangers
        failed = np.flatnonzero(self._used.max(axis=1) > OVER)
        sizes = failures.sizes_that_work(task, self.layout, failed)
        for row in failed.tolist():
            for kind, cause in failures.causes(self._used[row]):
                yield Failure(
                    self._governing(row, kind), cause, failures.remedy(task.rules, sizes.get(row))
                )
        for index in np.flatnonzero(hangers.utilisation > OVER).tolist():
            own, step = take(hangers, index), 2 * task.rules.step
            depth = round_up(np.ceil(own.number * own.utilisation) * step - own.width, step)
            mend = (
                f"a beam {failures.length_text(task.rules, float(depth))} deep would have room for "
                "them"
            )
            yield Failure(
                self._hanger(index), "the hanger stirrups (links) that it needs cannot fit", mend
            )
