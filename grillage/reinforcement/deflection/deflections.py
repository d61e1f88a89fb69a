"""The deflections and the cracks of a designed floor, and the questions that they answer."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf
from typing import TypeVar

import numpy as np

from grillage.arrays import Floats
from grillage.codes.code import INCH
from grillage.codes.service import Limits, Slender, Stage
from grillage.codes.working import Working
from grillage.floor.planar import least_of_each
from grillage.floor.results.locator import Coordinate
from grillage.reinforcement.deflection import supports
from grillage.reinforcement.deflection.cautions import assumptions_of, cautions_of
from grillage.reinforcement.deflection.crack_places import Member
from grillage.reinforcement.deflection.cracks import CrackChecks
from grillage.reinforcement.deflection.pieces import chosen
from grillage.reinforcement.deflection.records import CrackRow, Deflection, DeflectionRow
from grillage.reinforcement.deflection.stages import Stages
from grillage.reinforcement.deflection.supports import QUANTITIES, Sag
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.members.verifying import OVER
from grillage.results.stations import read_vectors

_LIMITED = (0, 2, 3)
"""The fields of `Deflection` that `Limits` are for."""
_NAMES = "total deflection", "deflection after partitions", "deflection under imposed load"
_IMPOSED: dict[Stage, float] = {"peak": 1.0, "first": -1.0}
_ALIKE = {"rib": "rib spans in this panel", "bay": "bays", "line": "column lines"}
"""Of these kinds, one failure stands for all those of a panel or a level."""
# A deeper member is given less steel, which is stressed as before, so its deflection falls only as
# its depth grows. Once it is about this much deeper it hardly cracks, and then the cube applies.
_UNCRACKS = 1.7

Row = TypeVar("Row", DeflectionRow, CrackRow)


class Deflections:
    """All is in the model's units, and positive downwards."""

    def __init__(
        self,
        stages: Stages,
        cracks: CrackChecks,
        added: Sequence[Member] = (),
        is_final: bool = True,
    ) -> None:
        """It `is_final` unless more bars might still have mended a crack."""
        self._stages, self._job = stages, stages.faces.layout.job
        self._cracks, self._is_final = cracks, is_final
        self.members, self.slabs = self._job.members, self._job.slabs
        """The steel that they are of."""
        self.governed_by_cracking = tuple((level, name) for level, _, name in added)
        """The spans and slabs whose cracks were over their limit until bars were added."""
        rules = self._job.rules
        self.result = self._job.result
        """The floor before anything cracks."""
        self.limits: Limits = self._job.limits
        self.crack_measure = rules.crack_measure
        self.creep = stages.creep
        """The floor's mean creep coefficient, or its mean long-term multiplier."""
        self.patterns = stages.loads.patterns
        self.torsion: Floats = stages.torsion
        """Each span's stiffness in it, as a share of the uncracked."""
        self.converged = stages.converged
        later: dict[Stage, float] = {**rules.total, "early": -1.0}
        self._summed = stages.summed([rules.total, rules.immediate, later, _IMPOSED])
        self.solution = self._summed.solution
        """Its vectors are the fields of `Deflection` in turn, each for every arrangement of load.
        Only its motions have a meaning."""

    def __repr__(self) -> str:
        return f"<Deflections: utilisation {self.utilisation:.2f}, {len(self.failures)} failures>"

    def at(self, x: Coordinate, y: Coordinate, level: int = 1) -> Deflection:
        found = read_vectors(self.solution, self.result.locator.deflection(x, y, level))
        return Deflection(*self.greatest(found.T)[:, 0].tolist())

    @staticmethod
    def greatest(values: Floats) -> Floats:
        """(4, k): the fields of `Deflection`, from deflections (k, c) in the `solution`."""
        return np.asarray(values.reshape(len(values), QUANTITIES, -1).max(axis=2).T + 0.0)

    def nodal(self, level: int = 1) -> tuple[Floats, Floats]:
        """The nodes (n, 2) of a level's slab, and the fields of `Deflection` (4, n) at them."""
        meshed = self.result.frame.level(level)
        node = np.unique(meshed.deck.cells.nodes)
        sags = -self.solution.displacements[:, meshed.nodes[node], 2]
        return meshed.deck.points[node], self.greatest(sags.T)

    @cached_property
    def _sags(self) -> list[Sag]:
        of_spans = supports.of_spans(self._job, self._summed)
        return [*of_spans, *supports.of_bays(self._job, self.solution)]

    @cached_property
    def _slenderness(self) -> dict[int, float]:
        """By span, with its section at the middle or at the root of a cantilever."""
        pieces, spans = self._stages.faces.layout.pieces, self._job.spans.spans
        used, scale = np.unique(pieces.webs.span).tolist(), self._job.basis.scale
        ends = [[end for _, end in supports.carried_ends(spans, index)] for index in used]
        free = np.reshape([[end.carrier == "free" for end in own] for own in ends], (-1, 2)) > 0
        centres = np.reshape([[end.centre for end in own] for own in ends], (-1, 2))
        wanted = np.where(free[:, 0], centres[:, 1], centres.mean(axis=1))
        wanted = np.where(free[:, 1], centres[:, 0], wanted)
        row = np.searchsorted(used, pieces.webs.span.repeat(2))
        piece = least_of_each(row, np.abs(pieces.webs.at.ravel() - wanted[row]))
        cantilever = free[:, 0] | free[:, 1]
        found = self._job.rules.span_to_depth(
            Slender(
                chosen(pieces.sections, (cantilever.astype(np.intp), piece)),
                np.diff(centres)[:, 0] * scale.length,
                np.array([sum(end.goes_on >= 0 for end in own) for own in ends], dtype=np.intp),
                cantilever,
            )
        )
        return dict(zip(used, found.tolist(), strict=True))

    def _used(self, sag: Sag) -> Floats:
        return np.asarray(np.abs(sag.values[list(_LIMITED)]) * self.limits / sag.length)

    @cached_property
    def rows(self) -> tuple[DeflectionRow, ...]:
        """The spans in the order of the design's, and then the bays."""
        found = []
        for sag in self._sags:
            values = sag.values.tolist()
            ratios = [sag.length / abs(values[k]) if values[k] else inf for k in _LIMITED]
            numbers = (
                *sag.point.tolist(),
                sag.length,
                *values,
                *ratios,
                float(self._used(sag).max()),
            )
            found.append(DeflectionRow._make((*sag[:3], *numbers, self._slenderness.get(sag.span))))
        return tuple(found)

    @property
    def cracks(self) -> tuple[CrackRow, ...]:
        return self._cracks.rows

    def findings(self, row: DeflectionRow | CrackRow) -> tuple[Finding, ...]:
        """A row's checks, with their working."""
        if isinstance(row, CrackRow):
            return (self._cracks.finding(self.cracks.index(row)),)
        unit, found = self._job.basis.scale.length, []
        limited = row.total, row.after_partitions, row.imposed
        for name, value, limit in zip(_NAMES, limited, self.limits, strict=True):
            if limit:
                w, clause = Working(self._job.basis.code), self._job.rules.limit_clause
                w.given("length", span=row.length * unit, delta=abs(value) * unit)
                w.let("limit", "length", f"span / {limit:g}", clause)
                check = w.check(name, clause, "delta / limit")
                found.append(Finding(row.member, row.level, (row.x, row.y), check))
        return tuple(found)

    @property
    def utilisation(self) -> float:
        """The greatest in deflection."""
        return max((row.utilisation for row in self.rows), default=0.0)

    @property
    def crack_utilisation(self) -> float:
        return max((row.utilisation for row in self.cracks if row.is_limited), default=0.0)

    @cached_property
    def failures(self) -> tuple[Failure, ...]:
        """The worst first."""
        found = [*self._too_flexible(), *self._too_cracked()]
        return tuple(sorted(found, key=lambda failure: -round(failure.utilisation, 6)))

    def _worst_of_each(self, rows: list[Row]) -> Iterator[tuple[Row, str]]:
        """Of those that fail, with words for the others that it stands for."""
        spans, groups = self._job.spans.spans, dict[object, list[Row]]()
        panels = {(s.level, s.label): s.web.panel and s.web.panel.path for s in spans}
        for row in (row for row in rows if row.utilisation > OVER):
            panel = panels[row.level, row.member] if row.kind == "rib" else None
            key = (row.level, row.kind, panel) if row.kind in _ALIKE else row
            groups.setdefault(key, []).append(row)
        for own in groups.values():
            others = len({row.member for row in own}) - 1
            more = (
                f"; it is the worst of {others + 1} {_ALIKE[own[0].kind]} that fail"
                if others
                else ""
            )
            yield max(own, key=lambda row: round(row.utilisation, 6)), more

    def _too_flexible(self) -> Iterator[Failure]:
        depths = {(sag.level, sag.member): sag.depth for sag in self._sags}
        for row, more in self._worst_of_each(list(self.rows)):
            finding = max(self.findings(row), key=lambda own: own.check.utilisation)
            span, delta, limit = (step.value for step in finding.check.steps[:3])
            cause = (
                f"its {finding.check.name} is {self._written(delta)}, which is span / "
                f"{span / delta:.0f} against a limit of span / {span / limit:.0f}{more}"
            )
            step = INCH / 2 if self._job.basis.code.inch_pound else 10.0
            depth = depths[row.level, row.member] * self._job.basis.scale.length
            deeper = min(row.utilisation, np.cbrt(_UNCRACKS**2 * row.utilisation))
            depth = step * np.ceil(depth * deeper / step)
            remedy = f"try a depth of {self._written(depth)}"
            remedy += (", or stiffer beams around it") * (
                row.kind == "bay" and self._has_beams(row)
            )
            remedy += ", or a camber" if finding.check.name == _NAMES[0] else ""
            remedy += ", or build the partitions later" if finding.check.name == _NAMES[1] else ""
            yield Failure(finding, cause, remedy)

    def _has_beams(self, row: DeflectionRow) -> bool:
        return bool(self.result.frame.level(row.level).level.beams)

    def _too_cracked(self) -> Iterator[Failure]:
        unit = self._job.basis.scale.length
        for row, more in self._worst_of_each([row for row in self.cracks if row.is_limited]):
            value, limit = (self._written(own * unit) for own in (row.value, row.limit))
            cause = (
                f"its {self.crack_measure} at the {row.face} is {value}, against a limit of "
                f"{limit}{more}"
            )
            mend = "make it deeper or wider, or reduce its cover"
            if row.kind == "slab":
                mend = "make it thicker, reduce its cover, or allow it a larger `bar`"
            remedy = f"no arrangement of bars that fits would control it, so {mend}"
            if not self._is_final:
                remedy = (
                    f"the search for enough bars did not converge, so add more by hand, or {mend}"
                )
            yield Failure(self.findings(row)[0], cause, remedy)

    def _written(self, millimetres: float) -> str:
        if self._job.basis.code.inch_pound:
            return f"{millimetres / INCH:.3g} in"
        return f"{millimetres:.{3 if millimetres < 999 else 5}g} mm"

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        return tuple(cautions_of(self._stages, self._cracks.yielding))

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        """What was taken for the loads, for time and for torsion, in sentences."""
        return tuple(assumptions_of(self._stages))
