"""Each span's elastic torque beside the one that it is designed for."""

from math import isfinite

from grillage.reinforcement.design import Design, TorsionRow
from grillage.studies.design.listing import Listing, Section, captioned
from grillage.studies.design.measures import measures_of

_TORQUES = "T_elastic: moment, T_design: moment, T_cracking: moment, stiffness: percent, torsion"
_NOTE = (
    "Stiffness is the torsional stiffness, as a percentage of the uncracked value. The torque in "
    "one span can rise when other spans crack."
)


def torsion(design: Design) -> Listing:
    columns = f"level: count, kind, name, span: count, {_TORQUES}, reason"
    rows = (
        (row.level, row.kind, row.name, row.span, *_own(row), row.reason) for row in design.torsion
    )
    return Listing.of(measures_of(design), columns, rows)


def _own(row: TorsionRow) -> tuple[float, float, float, float, str]:
    return row.T_elastic, row.T, row.T_cracking, row.stiffness, row.torsion


def torsion_section(design: Design) -> Section:
    measures, beams = measures_of(design), []
    ribs: dict[tuple[int, str], list[TorsionRow]] = {}
    for row in design.torsion:
        if row.kind == "beam":
            beams.append((row.level, row.name, row.span, *_own(row)))
        else:
            ribs.setdefault((row.level, row.torsion), []).append(row)
    summed = (
        (
            *(level, len(rows), max(row.T_elastic for row in rows), max(row.T for row in rows)),
            min((row.T_cracking for row in rows if isfinite(row.T_cracking)), default=None),
            *(min(row.stiffness for row in rows), kind),
        )
        for (level, kind), rows in ribs.items()
    )
    tables = {
        "Beams": Listing.of(measures, f"level: count, beam, span: count, {_TORQUES}", beams),
        "Ribs: the greatest torques, and the least cracking torque": Listing.of(
            measures, f"level: count, spans: count, {_TORQUES}", summed
        ),
    }
    reasons = {row.torsion: f"{row.torsion.capitalize()}: {row.reason}." for row in design.torsion}
    notes = [*reasons.values(), _NOTE]
    return Section("torsion", "Torsion", [*captioned(tables), *notes] if reasons else [])
