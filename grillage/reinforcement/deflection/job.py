"""What all the parts of an analysis of deflection share: the floor, its steel and its settings."""

from dataclasses import dataclass
from math import inf
from typing import Any

from msgspec.structs import asdict, replace

from grillage.codes.actions import Actions, sorted_actions
from grillage.codes.model import DeflectionSettings
from grillage.codes.service import Limits, ServiceRules
from grillage.errors import ModelError, Problem
from grillage.floor.model import Floor
from grillage.floor.solve import FloorResult
from grillage.reinforcement.basis import Basis
from grillage.reinforcement.cracking import Cracked
from grillage.reinforcement.forces.spans import FloorSpans, spans_in
from grillage.reinforcement.members import MemberDesigns
from grillage.reinforcement.slabs import SlabDesigns

PATH = ("design", "deflection")
# In millimetres and megapascals. A value outside these is in the wrong unit.
_PLAUSIBLE = {"crack_width": (0.04, 1.0, "0.3 mm"), "tensile_strength": (0.1, 12.0, "2.9 MPa")}
_LEAST_LIMIT = 50


@dataclass(frozen=True)
class Job:
    basis: Basis
    rules: ServiceRules
    settings: DeflectionSettings
    """With the code's defaults, and in newtons and millimetres."""
    actions: Actions
    result: FloorResult
    """Of the floor with nothing cracked."""
    spans: FloorSpans
    state: Cracked
    members: MemberDesigns
    slabs: SlabDesigns

    @property
    def limits(self) -> Limits:
        own = self.settings
        return Limits(own.total_limit or 0.0, own.partitions_limit or 0.0, own.imposed_limit or 0.0)


def job_of(basis: Basis, state: Cracked, members: MemberDesigns, slabs: SlabDesigns) -> Job:
    rules: ServiceRules = basis.code.rules("service")
    result, spans = state.elastic.result, state.elastic.handing.spans
    settings, actions = settings_of(basis, result.model), _actions(result)
    if (whole := _without_bending_factors(result.model)) != result.model or result.unadded:
        result = FloorResult(whole, linear=True)
        spans = spans_in(result.frame, basis.depth)
    return Job(basis, rules, settings, actions, result, spans, state, members, slabs)


def given_settings(floor: Floor) -> dict[str, Any]:
    own = floor.design.deflection if floor.design else None
    return {key: value for key, value in asdict(own).items() if value is not None} if own else {}


def settings_of(basis: Basis, floor: Floor) -> DeflectionSettings:
    given, problems = given_settings(floor), []
    units = {"crack_width": basis.scale.length, "tensile_strength": basis.scale.stress}
    for key in (key for key in _PLAUSIBLE if key in given):
        (least, greatest, usual), given[key] = _PLAUSIBLE[key], given[key] * units[key]
        if not least <= given[key] <= greatest:
            mend = f'check it, and write its unit, as in {key} = "{usual}"'
            message = f"this is {given[key]:.4g} {usual.split()[1]}; {mend}."
            problems.append(Problem((*PATH, key), message))
    for key in (k for k in given if k.endswith("_limit") and 0 < given[k] < _LEAST_LIMIT):
        message = (
            "a limit is the span over the deflection; write 250 for span / 250, or 0 for none."
        )
        problems.append(Problem((*PATH, key), message))
    found: DeflectionSettings = replace(basis.code.rules("service").defaults, **given)
    if given.get("partitions_at", inf) < (found.loaded_at or 0.0):
        message = (
            f"the floor is first loaded at {found.loaded_at:g} days, which is later; "
            "raise this, or lower loaded_at."
        )
        problems.append(Problem((*PATH, "partitions_at"), message))
    if problems:
        raise ModelError(problems)
    return found


def without_action(result: FloorResult) -> list[str]:
    cases = result.model.cases
    return [name for name in result.cases if name not in cases or not cases[name].action]


def lacking_actions(result: FloorResult) -> ModelError:
    message = (
        "the deflection check needs to know how much of this load case is sustained; add action = "
        '"permanent", "imposed", "snow", "wind" or "temperature" under [cases].'
    )
    return ModelError([Problem(("cases", name), message) for name in without_action(result)])


def _actions(result: FloorResult) -> Actions:
    unsorted = {
        name: (str(own.action), own.category if own.action == "imposed" else None)
        for name in result.cases
        for own in [result.model.cases[name]]
    }
    return sorted_actions(unsorted, ())


def _without_bending_factors(floor: Floor) -> Floor:
    """They stand for the cracking that is now to be found. Those of columns and walls stay."""

    def whole(entry: Any) -> Any:
        return entry.factors and replace(entry.factors, bending=1.0)

    panels = [
        replace(panel, factors=whole(panel), ribs=panel.ribs and replace(panel.ribs, Iy=None))
        for panel in floor.panels
    ]
    sections, beams = dict(floor.sections), []
    for beam in floor.beams:
        name, section = beam.section, floor.sections[beam.section]
        if section.shape and (section.Iy or (section.factors and section.factors.Iy != 1)):
            name += ", uncracked"
            factors = section.factors and replace(section.factors, Iy=1.0)
            sections[name] = replace(section, Iy=None, factors=factors)
        beams.append(replace(beam, section=name, factors=whole(beam)))
    by_kind = floor.analysis.factors
    kinds = {key: replace(getattr(by_kind, key), bending=1.0) for key in ("ribs", "beams", "slabs")}
    return replace(
        floor,
        sections=sections,
        panels=type(floor.panels)(panels),
        beams=type(floor.beams)(beams),
        analysis=replace(floor.analysis, factors=replace(by_kind, **kinds)),
    )
