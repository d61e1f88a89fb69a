"""Deflections against their limits, and the check on cracks."""

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from grillage.reinforcement.deflection.records import CrackRow, DeflectionRow
from grillage.reinforcement.design import Design
from grillage.reinforcement.findings import Finding
from grillage.studies.design.listing import Listing, Section, captioned
from grillage.studies.design.measures import fails, measures_of

Row = TypeVar("Row", DeflectionRow, CrackRow)

_LIMITED = "in total", "after partitions", "under imposed load"
_SIZES = "total: deflection, immediate: deflection, after_partitions: deflection"
_MEASURED = (
    "Each deflection is measured relative to the supports of that member or bay, and is positive "
    "downwards. The span of a bay is the distance between its columns, walls or bearings, taken on "
    "the diagonal if it has only columns."
)
# A deflection under the span over this is none to speak of.
_STILL = 99_999


def _rows(design: Design) -> tuple[DeflectionRow, ...]:
    return design.deflections.rows if design.checks_deflection else ()


def _cracks(design: Design) -> tuple[CrackRow, ...]:
    return design.deflections.cracks if design.checks_deflection else ()


def deflections(design: Design) -> Listing:
    return Listing.of(
        measures_of(design),
        f"level: count, kind, member, x: length, y: length, span: length, {_SIZES}, "
        "imposed: deflection, total_ratio: ratio, partitions_ratio: ratio, imposed_ratio: ratio, "
        "utilisation: utilisation, span_to_depth_utilisation: number",
        _rows(design),
    )


def _crack_columns(design: Design) -> str:
    by_width = design.basis.code.rules("service").crack_measure == "crack width"
    limited = "width: crack, limit: crack" if by_width else "spacing: size, limit: size"
    return f"stress: stress, {limited}, utilisation: utilisation"


def _crack_values(row: CrackRow) -> tuple[float | None, ...]:
    limited = (row.limit, row.utilisation) if row.is_limited else (None, None)
    return row.stress, row.value, *limited


def cracks(design: Design) -> Listing:
    rows = (
        (*row[:6], *moments, *_crack_values(row))
        for row in _cracks(design)
        for moments in [(None, row.moment) if row.kind == "slab" else (row.moment, None)]
    )
    columns = "level: count, kind, member, face, x: length, y: length, M: moment"
    columns += f", m: moment per width, {_crack_columns(design)}"
    return Listing.of(measures_of(design), columns, rows)


def _worst(keyed: Iterable[tuple[object, Row]]) -> list[Row]:
    """Of each key. Of equals it is the first, in any units."""
    found: dict[object, Row] = {}
    for key, row in keyed:
        if row.utilisation > found.setdefault(key, row).utilisation + 1e-6:
            found[key] = row
    return list(found.values())


def _marks(design: Design) -> dict[tuple[int, str], str]:
    return {(own.span.level, own.span.label): own.mark for own in design.members.spans if own}


def deflection_section(design: Design) -> Section:
    if not design.checks_deflection:
        return Section("deflection", "Deflection", [])
    own, marks, measures = design.deflections, _marks(design), measures_of(design)
    limits = [f"span / {n:g} {when}" for n, when in zip(own.limits, _LIMITED, strict=True) if n]
    said = f"The limits are {' and '.join(limits)}." if limits else "No limit is set."

    def listed(names: str, rows: Iterable[DeflectionRow]) -> Listing:
        def cells(row: DeflectionRow) -> tuple[Any, ...]:
            ratios = row.total_ratio, row.partitions_ratio, row.imposed_ratio
            shown = (
                r if n and r < _STILL else None for r, n in zip(ratios, own.limits, strict=True)
            )
            sizes = row.total, row.immediate, row.after_partitions
            imposed = row.imposed if own.limits.imposed else None
            named = row.level, marks.get((row.level, row.member)), row.member, row.length
            return *named, *sizes, imposed, *shown, row.utilisation

        columns = f"level: count, mark, {names}, span: length, {_SIZES}, imposed: deflection"
        columns += ", total_ratio: ratio, partitions_ratio: ratio, imposed_ratio: ratio"
        return Listing.of(measures, f"{columns}, utilisation: utilisation", map(cells, rows))

    def worst_of(kind: str) -> list[DeflectionRow]:
        rows = (row for row in own.rows if row.kind == kind)
        return _worst(((r.level, marks.get((r.level, r.member))), r) for r in rows)

    tables = {
        "The worst span of each beam and type of rib": listed(
            "member", worst_of("beam") + worst_of("rib")
        ),
        "Bays": listed("location", (row for row in own.rows if row.kind in ("bay", "slab"))),
        "The worst line between columns": listed("location", worst_of("line")),
    }
    opening = " ".join((said, *own.assumptions))
    return Section("deflection", "Deflection", [opening, *captioned(tables), _MEASURED])


def cracks_section(design: Design) -> Section:
    if not design.checks_deflection:
        return Section("cracks", "Cracks", [])
    own, marks = design.deflections, _marks(design)
    worst = _worst(
        ((r.level, marks.get((r.level, r.member), r.member), r.face), r) for r in own.cracks
    )
    rows = (
        (row.level, marks.get((row.level, row.member)), row.member, row.face, *_crack_values(row))
        for row in worst
    )
    columns = f"level: count, mark, member, face, {_crack_columns(design)}"
    caption = f"The worst {own.crack_measure} of each beam, type of rib and slab"
    table = captioned({caption: Listing.of(measures_of(design), columns, rows)})
    note = (
        "The stress is the tensile stress in the bars. A face that is not listed does not crack in "
        "service."
    )
    if not all(row.is_limited for row in worst):
        note += " The code does not limit the crack width in a thin slab."
    if mended := dict.fromkeys(
        marks.get(key, f"{key[1]} on level {key[0]}") for key in own.governed_by_cracking
    ):
        note += f" Crack control, rather than strength, governs some bars of {', '.join(mended)}."
    return Section("cracks", "Cracks", [*table, note] if table else ["Nothing cracks in service."])


def _governing(design: Design, rows: Iterable[Row]) -> Iterator[tuple[int, str, list[Finding]]]:
    """The worst of each kind on each level, and each that is among the failures."""
    rows = list(rows)
    failed = {own.finding for own in design.deflections.failures} if rows else set()
    kept = _worst(((row.level, row.kind), row) for row in rows)
    over = (row for row in rows if fails(row.utilisation))
    kept += [row for row in over if failed.intersection(design.deflections.findings(row))]
    for row in dict.fromkeys(kept):
        yield row.level, row.member, list(design.deflections.findings(row))


def deflection_checks(design: Design) -> Iterator[tuple[int, str, list[Finding]]]:
    """Each with its level and its member."""
    return _governing(design, _rows(design))


def crack_checks(design: Design) -> Iterator[tuple[int, str, list[Finding]]]:
    return _governing(design, (row for row in _cracks(design) if row.is_limited))
