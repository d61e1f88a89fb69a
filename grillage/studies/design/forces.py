"""Design forces by span and by strip, with or without a code."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from grillage.floor.solve import FloorResult
from grillage.reinforcement.design import Design
from grillage.reinforcement.forces.handing import Handing
from grillage.reinforcement.forces.members import MemberForces, handing_of
from grillage.reinforcement.forces.strips import StripForces, StripSection, strip_forces
from grillage.reinforcement.forces.table import SpanRow, span_rows
from grillage.studies.design.listing import Listing, Section, capitalised, captioned
from grillage.studies.design.measures import Measures, measures_in, measures_of

_BOUNDS = "My_min: moment, My_max: moment, Vz_min: force, Vz_max: force"
_MOMENTS = "My_at_start: moment, My_in_span: moment, My_at_end: moment"
_SHEARS = "Vz_at_start: force, Vz_d_from_start: force, Vz_d_from_end: force, Vz_at_end: force"
_MOST_ROWS = 400
_NOTE = (
    "The start and the end of a span are at the faces of its supports. Sagging is positive, and "
    "the tables give the most negative moment at each face and the most positive in the span. "
    "Shears and torques are those of greatest magnitude. The tables that --out writes list every "
    "span."
)


def span_listing(measures: Measures, rows: Iterable[SpanRow]) -> Listing:
    return Listing.of(
        measures,
        "level: count, kind, name, span: count, place, at: length, x: length, y: length, "
        f"{_BOUNDS}, T_min: moment, T_max: moment",
        rows,
    )


def strip_listing(measures: Measures, rows: Iterable[StripSection]) -> Listing:
    return Listing.of(
        measures,
        "level: count, along, angle: angle, span, kind, strip, from: length, to: length, "
        f"width: length, place, at: length, {_BOUNDS}",
        (
            (
                *(own.level, own.along, own.angle, own.span, own.kind, own.strip, *own.between),
                *(own.width, own.section, own.at, own.My_min, own.My_max, own.Vz_min, own.Vz_max),
            )
            for own in rows
        ),
    )


def design_span_forces(design: Design) -> Listing:
    return span_listing(measures_of(design), design.forces)


def design_strip_forces(design: Design) -> Listing:
    return strip_listing(measures_of(design), design.strips.rows)


def design_forces_section(design: Design) -> Section:
    return _section(measures_of(design), design.forces, design.strips)


class SolvedForces:
    """Of a floor as it was solved. A classical one has none, as it leaves out real forces."""

    def __init__(self, result: FloorResult) -> None:
        self._result, self._measures = result, measures_in(result.model.units)

    @cached_property
    def _handing(self) -> Handing:
        return handing_of(self._result)

    def _of(self, cases: Sequence[str]) -> tuple[list[SpanRow], StripForces]:
        result = self._result
        if result.frame.plan.classical:
            return [], StripForces((), ())
        return span_rows(MemberForces(result, cases, self._handing)), strip_forces(result, cases)

    def tables(self, case: str) -> dict[str, Listing]:
        """Those that have any rows."""
        spans, strips = self._of([case])
        found = {
            "span_forces": span_listing(self._measures, spans),
            "strip_forces": strip_listing(self._measures, strips.rows),
        }
        return {name: own for name, own in found.items() if own.rows}

    def section(self, cases: Sequence[str]) -> Section:
        return _section(self._measures, *self._of(cases))


def _shear(row: SpanRow | StripSection) -> float:
    return max(row.Vz_max, -row.Vz_min)


def _span(places: Sequence[SpanRow]) -> tuple[Any, ...]:
    start, near_start, peak, near_end, end = places
    shears = map(_shear, (start, near_start, near_end, end))
    torque = max(max(row.T_max, -row.T_min) for row in places)
    moments = start.My_min, peak.My_max, end.My_min
    return start.level, start.name, start.span, *moments, *shears, torque


def _governing(ribs: list[tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """On each level: the spans with the most hogging, sagging, shear and torque."""
    found = []
    for _, grouped in groupby(ribs, key=lambda row: row[0]):
        rows = list(grouped)
        sizes = [(-min(row[3], row[5]), row[4], max(row[6:10]), row[10]) for row in rows]
        # Of two that differ by round-off, the first is taken.
        worst = {
            next(k for k, size in enumerate(own) if size >= max(own) - 1e-6 * abs(max(own)))
            for own in zip(*sizes, strict=True)
        }
        found += [rows[k] for k in sorted(worst)]
    return found


def _strip(places: Iterable[StripSection]) -> tuple[Any, ...]:
    at = {row.section: row for row in places}
    first = next(iter(at.values()))
    start, end = (at[k].My_min if k in at else None for k in ("start face", "end face"))
    named = first.level, first.along, first.span, f"{first.kind} {first.strip}"
    peak, width = at["peak"].My_max if "peak" in at else None, max(r.width for r in at.values())
    return *named, width, start, peak, end, max(map(_shear, at.values()))


def _section(measures: Measures, spans: Sequence[SpanRow], strips: StripForces) -> Section:
    of_kind: dict[str, list[tuple[Any, ...]]] = {"beam": [], "rib": []}
    for first in range(0, len(spans), 5):
        of_kind[spans[first].kind].append(_span(spans[first : first + 5]))
    grouped = groupby(strips.rows, key=lambda r: (r.level, r.along, r.span, r.kind, r.strip))
    forces = f"span: count, {_MOMENTS}, {_SHEARS}, T: moment"
    found = {
        "Beams": (f"level: count, beam, {forces}", of_kind["beam"]),
        "The ribs that govern": (f"level: count, rib, {forces}", _governing(of_kind["rib"])),
        "Column strips and middle strips": (
            f"level: count, along, span, strip, width: length, {_MOMENTS}, Vz: force",
            [_strip(places) for _, places in grouped],
        ),
    }
    tables = {
        caption + f": the first {_MOST_ROWS} of {len(rows):,}" * (len(rows) > _MOST_ROWS): (
            Listing.of(measures, columns, rows[:_MOST_ROWS])
        )
        for caption, (columns, rows) in found.items()
    }
    notes = map(capitalised, strips.notes)
    parts = captioned(tables)
    return Section("forces", "Design forces", [*parts, *notes, *[_NOTE] * bool(parts)])
