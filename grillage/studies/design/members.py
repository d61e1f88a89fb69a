"""The schedule of beams and types of rib, and the steel that each span needs."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from grillage.errors import counted
from grillage.reinforcement.design import Design
from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.members.hangers import LEGS
from grillage.reinforcement.members.records import MemberType, SpanDesign, SupportBars
from grillage.studies.design.listing import Captioned, Listing, Section, captioned, some_of
from grillage.studies.design.measures import Measures, fails, measures_of

_MOST_NAMED = 4
_NOTES = (
    "Top bars at a support replace those between the supports, and extend into the span by the "
    "length given, measured from the face of the support. The side bars are shared equally "
    "between the two sides. A type of rib is listed with the spans of its longest member.",
    "Stirrups (links) are given as their number and spacing, from the span's start to its end. "
    "Closed stirrups are needed for torsion. Hangers are additional two-leg stirrups where the "
    "span supports a rib or a beam.",
)


def _spans(design: Design) -> Iterator[tuple[MemberType, int, SpanDesign]]:
    """A beam's spans keep their numbers. Those of a type of rib count from 1."""
    for own in design.members.schedule:
        for count, span in enumerate(own.spans, 1):
            yield own, span.span.number if own.kind == "beam" else count, span


def _member_names(design: Design, own: MemberType) -> list[str]:
    spans, names = design.state.forces.spans, []
    whole = Counter((span.level, span.name) for span in spans if span.kind == own.kind)
    for member in own.members:
        first, last = spans[member[0]], spans[member[-1]]
        numbers = "-".join(map(str, dict.fromkeys([first.number, last.number])))
        part = len(member) < whole[first.level, first.name]
        names.append(first.name + f" (span{'s' * (len(member) > 1)} {numbers})" * part)
    return names


def member_types(design: Design, most_named: int | None = None) -> Listing:
    spans, rows = design.state.forces.spans, []
    for own in design.members.schedule:
        levels = sorted({spans[member[0]].level for member in own.members})
        web, names = own.spans[0].span.web, some_of(_member_names(design, own), most_named)
        where = levels[0] if len(levels) == 1 else ", ".join(map(str, levels))
        sizes = web.width, web.depth
        rows.append(
            (
                own.mark,
                own.kind,
                where,
                len(own.members),
                *sizes,
                own.utilisation,
                own.mass.total,
                names,
            )
        )
    return Listing.of(
        measures_of(design),
        "mark, kind, level, number: count, b: size, h: size, utilisation: utilisation, "
        "steel: mass, members",
        rows,
    )


def _span_utilisation(design: Design, own: MemberType, span: SpanDesign) -> float:
    """The greatest among the type's members."""
    place = next(k for k, other in enumerate(own.spans) if other is span)
    return float(design.members.utilisation[[member[place] for member in own.members]].max())


def bars(design: Design) -> Listing:
    """A row for each set of bars in each span."""
    rows = []
    for own, number, span in _spans(design):
        start, end = span.supports
        used = _span_utilisation(design, own, span)
        sets = {
            "bottom": (span.bottom, None),
            "top at start": (start.bars if start else None, start),
            "top between": (span.top, None),
            "top at end": (end.bars if end else None, end),
            "sides": (span.sides, None),
        }
        for place, (laid, support) in sets.items():
            if laid is not None:
                ends = (support.cut_off, _yes(support.shared)) if support else (None, None)
                sizes = laid.size, len(laid.layers), laid.area, laid.length
                named = own.mark, number, span.span.length, place
                rows.append((*named, laid.count, *sizes, *ends, used))
    return Listing.of(
        measures_of(design),
        "mark, span: count, span_length: length, place, number: count, bar, layers: count, "
        "area: area, length: length, past_face: length, shared_with_next_span, "
        "span_utilisation: utilisation",
        rows,
    )


def _yes(answer: bool) -> str:
    return "yes" if answer else "no"


def stirrups(design: Design) -> Listing:
    """A row for each zone of stirrups and each group of hangers, placed from the start face."""
    rows: list[tuple[Any, ...]] = []
    for own, number, span in _spans(design):
        face = span.span.faces[0]
        for zone in links.zones if (links := span.links) else ():
            assert links is not None
            kind, where = "closed" if links.closed else "open", (zone.start - face, zone.end - face)
            sizes = links.size, links.legs, zone.spacing, links.length
            rows.append((own.mark, number, kind, *where, zone.count, *sizes))
        for hanger in span.hangers:
            at, hung = hanger.at - face, (hanger.count, hanger.size, LEGS)
            rows.append((own.mark, number, "hanger", at, at, *hung, None, None))
    return Listing.of(
        measures_of(design),
        "mark, span: count, kind, from: length, to: length, number: count, bar, legs: count, "
        "spacing: size, length: length",
        rows,
    )


def required_steel(design: Design) -> Listing:
    """At the five places of every designed span. Where a force jumps, the worse side is taken."""
    places, members = design.forces, design.members
    span = np.arange(len(members.designed)).repeat(5)
    at, place = np.array([row.at for row in places]), np.arange(len(span)) % 5
    sides = [members.at(Sections(span, at, after)) for after in (place == 0, place < 4) if len(at)]
    values = np.max(sides, axis=0).T.tolist() if sides else []
    rows = (
        (row.level, row.kind, row.name, row.span, own.mark, row.place, row.at, *numbers)
        for row, index, numbers in zip(places, span.tolist(), values, strict=True)
        if (own := members.spans[index])
    )
    return Listing.of(
        measures_of(design),
        "level: count, kind, name, span: count, mark, place, at: length, sagging: moment, "
        "hogging: moment, Vz: force, T: moment, d: size, bottom: area, top: area, "
        "links: area per length, torsion_links: area per length, torsion_bars: area, "
        "utilisation: utilisation",
        rows,
    )


def _over_support(measures: Measures, own: SupportBars | None) -> str | None:
    return f"{own.bars}, {measures['length'].text(own.cut_off)}" if own else None


def _stirrups_in_words(measures: Measures, span: SpanDesign) -> tuple[str | None, ...]:
    groups = Counter((own.count, own.size) for own in span.hangers)
    hangers = "; ".join(
        f"{count} × {size} at {counted(places, 'place')}"
        for (count, size), places in groups.items()
    )
    if (links := span.links) is None:
        return "none", None, hangers
    zones, reached, hair = [], span.span.faces[0], 1e-6 * span.span.length
    for zone in links.zones:
        zones += ["none"] * (zone.start > reached + hair)
        zones.append(f"{zone.count} at {measures['size'].text(zone.spacing)}")
        reached = zone.end
    zones += ["none"] * (span.span.faces[1] > reached + hair)
    legs = counted(links.legs, "leg") + ", closed" * links.closed
    return f"{links.size}, {legs}", ", ".join(zones), hangers


def schedule_section(design: Design) -> Section:
    measures, laid, linked = measures_of(design), [], []
    for own, number, span in _spans(design):
        start, end = (_over_support(measures, support) for support in span.supports)
        top, sides = (found and str(found) for found in (span.top, span.sides))
        laid.append((own.mark, number, str(span.bottom), start, top, end, sides))
        used = _span_utilisation(design, own, span)
        linked.append((own.mark, number, *_stirrups_in_words(measures, span), used))
    tables = {
        "Types": member_types(design, _MOST_NAMED),
        "Bars": Listing.of(
            measures,
            "mark, span: count, bottom, top_at_start, top_between, top_at_end, sides",
            laid,
        ),
        "Stirrups": Listing.of(
            measures,
            "mark, span: count, stirrups, spacing, hangers, utilisation: utilisation",
            linked,
        ),
    }
    failed = [own.mark for own in design.members.schedule if fails(own.utilisation)]
    alerts = [f"The steel listed for {some_of(failed, None)} is not enough; see the failures."]
    parts: list[str | Captioned] = [*captioned(tables), *_NOTES] if laid else []
    parts += design.members.notes
    return Section("schedule", "Schedule of beams and ribs", parts, alerts * bool(failed))
