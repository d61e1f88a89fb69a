"""What holds for a whole design: its failures, basis, quantities and limits."""

from typing import Any

from grillage.codes.materials import completed
from grillage.errors import counted
from grillage.reinforcement.design import Design
from grillage.studies.design.listing import Listing, Section, capitalised, captioned
from grillage.studies.design.measures import measures_of, utilisation_text
from grillage.studies.places import point_in_words
from grillage.studies.summary_tables import FIRST_GAP

SECOND_HAND = (
    "The formulas were checked against worked examples and other software, but not against the "
    "text of the standards."
)
_TORSION = {
    "redistribute": "Where a span cracks in torsion, compatibility torsion is "
    "redistributed, and equilibrium torsion is designed for in full.",
    "elastic": "Every span is designed for its elastic torque.",
}


def verdict(design: Design) -> str:
    count, used = len(design.failures), utilisation_text(design.strength_utilisation)
    found = counted(count, "failure") if count else "No failures"
    if not design.checks_deflection:
        return f"{found}. The greatest utilisation is {used}. Deflection is not checked."
    own = design.deflections
    sag, cracks = map(utilisation_text, (own.utilisation, own.crack_utilisation))
    each = f"{used} in strength, {sag} in deflection and {cracks} in {own.crack_measure}"
    return f"{found}. The greatest utilisation is {each}."


def failures(design: Design) -> Listing:
    return Listing.of(
        measures_of(design),
        "number: count, level: count, member, x: length, y: length, check, clause, "
        "utilisation: utilisation, combination, cause, remedy",
        (
            (
                *(number, own.level, own.member, *own.point, own.check.name, own.check.clause),
                *(failure.utilisation, own.combination, failure.cause, failure.remedy),
            )
            for number, failure in enumerate(design.failures, 1)
            for own in [failure.finding]
        ),
    )


def failures_section(design: Design) -> Section:
    several, alerts = len(design.result.frame.levels) > 1, []
    for number, failure in enumerate(design.failures, 1):
        own, level = failure.finding, f", level {failure.finding.level}" * several
        alerts.append(
            f"Failure {number}, in {own.member}{level}, at {point_in_words(*own.point)}: "
            f"{failure.cause} ({own.check.name}, {own.check.clause}; utilisation "
            f"{utilisation_text(failure.utilisation)}). Remedy: {failure.remedy}."
        )
    return Section("failures", "Failures", [] if alerts else ["There are none."], alerts)


def combinations(design: Design) -> Listing:
    rows = (
        (name, case, float(factor))
        for name, factors in design.combinations.items()
        for case, factor in factors.items()
    )
    return Listing.of(measures_of(design), "combination, case, factor: number", rows)


def materials(design: Design) -> Listing:
    model, rows = design.model, []
    for name, own in completed(model.materials, model.units, design.basis.code).items():
        if own.fc and own.fy:
            rows.append((name, own.fc, own.fy, own.fyt or own.fy, own.E))
    columns = "material, fc: stress, fy: stress, fyt: stress, E: stress"
    return Listing.of(measures_of(design), columns, rows)


def covers(design: Design) -> Listing:
    basis = design.basis
    rows = (
        (f"{kind}s", *(size / basis.scale.length for size in sizes))
        for kind, sizes in basis.sizes.items()
    )
    return Listing.of(measures_of(design), "members, cover: size, bar: size, link: size", rows)


def basis_section(design: Design) -> Section:
    model, code, measures = design.model, design.basis.code, measures_of(design)
    assert model.design is not None
    words = [f"The floor is designed to {design.code}."]
    if chosen := model.design.parameters:
        own = ", ".join(f"{name} = {value:g}" for name, value in chosen.items())
        words.append(f"The model sets {own}.")
    if len(chosen) < len(code.choices):
        words.append(
            f"{'The other' if chosen else 'Its'} parameters have the code's recommended values."
        )
    words.append(_TORSION[model.design.torsion])
    used = dict.fromkeys(case for factors in design.combinations.values() for case in factors)
    cases = (
        (name, own and own.action, own and own.category, "yes" if own and own.pattern else "no")
        for name in used
        for own in [model.cases.get(name)]
    )
    sums = (
        (name, " + ".join(f"{factor:.4g} {case}" for case, factor in factors.items()))
        for name, factors in design.combinations.items()
    )
    # The code's combinations are named by their factors.
    named = ((name, text if model.design.ultimate else None) for name, text in sums)
    tables = {
        "Materials": materials(design),
        "Cover, and the sizes that give the effective depth": covers(design),
        "Load cases": Listing.of(measures, "case, action, category, patterned", cases),
        "Ultimate combinations": Listing.of(measures, "combination, factors", named),
    }
    return Section("basis", "Basis", [" ".join(words), *captioned(tables)])


def quantities(design: Design) -> Listing:
    """Each level, and then their sum if there are several."""
    rows: list[tuple[Any, ...]] = [
        (str(own.level), *own[1:], own.steel) for own in design.quantities
    ]
    if len(rows) > 1:
        rows.append(("all", *map(sum, list(zip(*rows, strict=True))[1:])))
    return Listing.of(
        measures_of(design),
        "level, area: floor area, concrete: volume, rib_steel: mass, beam_steel: mass, "
        "slab_steel: mass, steel: mass, steel_per_area: mass per area",
        ((*row, row[-1] / row[1] if row[1] else None) for row in rows),
    )


def quantities_section(design: Design) -> Section:
    note = (
        "The quantities are for the slabs, ribs and beams. They exclude laps, anchorage, chairs "
        "and waste."
    )
    return Section("quantities", "Quantities", [*captioned({"": quantities(design)}), note])


def warnings_section(design: Design) -> Section:
    return Section("warnings", "Warnings", [], [capitalised(text) for text in design.warnings])


def not_checked_section(design: Design) -> Section:
    listed = f"This design does not check: {'; '.join(design.not_checked)}."
    has_gaps = any(level.is_ribbed_frame for level in design.result.frame.plan.levels)
    parts: list[Any] = [listed, SECOND_HAND, *[FIRST_GAP] * has_gaps]
    return Section("not-checked", "What is not checked", parts)
