"""What an analysis of deflection assumed, and warnings where it leaves something out."""

from collections.abc import Iterator, Sequence

import numpy as np

from grillage.codes.actions import named
from grillage.errors import counted
from grillage.floor.model import FloorTemperatureLoad
from grillage.frame.model import SelfWeight
from grillage.reinforcement.deflection.job import PATH, given_settings
from grillage.reinforcement.deflection.stages import Stages

_MOST_NAMED = 3
# Aggregates move the modulus by this much from the code's value, as EN 1992-1-1 3.1.3(2) has it.
_LEAST_MODULUS = 0.69
_FEWEST_BARS = 4


def cautions_of(stages: Stages, yielding: Sequence[str]) -> Iterator[str]:
    job, pieces = stages.faces.layout.job, stages.faces.layout.pieces
    floor, code, cases = job.result.model, job.basis.code, job.result.loading.case
    acting = {cases[vector] for vector in np.flatnonzero(stages.loads.whole.any(axis=1))}
    if not stages.converged:
        yield (
            "the cracked analysis did not converge, so the deflections are those of a floor that "
            "is fully cracked everywhere. That is on the safe side, and they may be twice the true "
            "values."
        )
    if unused := [key for key in given_settings(floor) if key in job.rules.unused]:
        yield (f"{code.name} does not use {', '.join(unused)} in {'.'.join(PATH)}; remove that.")
    permanent = (load for load in floor.loads if load.case in job.actions.permanent)
    # A floor with no self-weight at all is warned of in its design for strength.
    has_weight = any(isinstance(load, SelfWeight) for load in floor.loads)
    if has_weight and not any(isinstance(load, SelfWeight) for load in permanent):
        yield (
            "no permanent load case includes the self-weight, which causes most of the deflection; "
            'give its case action = "permanent".'
        )
    if any(isinstance(load, FloorTemperatureLoad) and load.case in acting for load in floor.loads):
        yield (
            "deflections leave out changes of temperature; put them in a case of their own, with "
            'action = "temperature", and add their effect yourself.'
        )
    if any(cases[vector] in acting for vector in job.result.loads.routes):
        yield (
            "deflections are calculated with a moving vehicle only in the middle of its route; to "
            "check another span, place the vehicle there with `at`."
        )
    usual = [code.modulus(fc) for fc in np.unique(pieces.sections.fc).tolist()]
    moduli = np.interp(pieces.sections.fc, np.unique(pieces.sections.fc), usual)
    if (share := float(np.min(pieces.sections.E / moduli))) < _LEAST_MODULUS:
        yield (
            f"E is only {share:.2f} of the code's value for this strength of concrete. Creep and "
            "cracking are allowed for separately, so give the short-term modulus, or leave E out."
        )
    spans = job.spans.spans
    if whole := [spans[k].label for k in np.flatnonzero(~job.members.designed)]:
        yield (
            f"deflections are calculated with {_listed(whole)} as uncracked, because no "
            "reinforcement is designed there."
        )
    counts = np.bincount(pieces.webs.span, minlength=len(spans))
    cracked = np.unique(pieces.webs.span.repeat(2)[stages.cracked[:, pieces.in_webs].any(axis=0)])
    if coarse := [
        spans[k].label
        for k in cracked.tolist()
        if counts[k] < _FEWEST_BARS and spans[k].length > 2 * _FEWEST_BARS * spans[k].web.depth
    ]:
        yield (
            f"the mesh has too few nodes along {_listed(coarse)} to represent the cracking there; "
            "check that deflection by hand."
        )
    if yielding:
        yield (
            f"the bars yield under service load in {_listed(yielding)}, so the deflections there "
            "are underestimated; add reinforcement, or increase the depth."
        )


def assumptions_of(stages: Stages) -> Iterator[str]:
    job, settings = stages.faces.layout.job, stages.faces.layout.job.settings
    loads = job.rules.loads(job.actions, settings)

    def formulas(*combinations: dict[str, float]) -> str:
        return " or ".join(named({c: f for c, f in own.items() if f} for own in combinations))

    yield (f"The extent of cracking is calculated for {formulas(*loads.whole) or 'no load'}.")
    yield (f"The sustained load is {formulas(loads.sustained) or 'none'}.")
    if len(stages.loads.patterns) > 1:
        yield (
            f"The imposed load is applied in {len(stages.loads.patterns)} load arrangements, and "
            "the worst is reported."
        )
    later = max(settings.partitions_at or 0.0, settings.loaded_at or 0.0)
    yield (
        f"The floor is first loaded at {settings.loaded_at:g} days, and the partitions are built "
        f"at {later:g} days."
    )
    climate = (f", at a relative humidity of {settings.humidity:g} %") if settings.humidity else ""
    climate *= settings.creep is None
    yield (f"The {job.rules.creep_name} averages {stages.creep:.2f} over the floor{climate}.")
    if twisted := int((stages.torsion < 1).sum()):
        spans = counted(twisted, "span")
        yield (
            f"The torsional stiffness of {spans} is reduced to that of the cracked section, which "
            "depends on the reinforcement."
        )
    if job.result is not job.state.elastic.result:
        yield ("The calculated cracking replaces the model's stiffness factors for bending.")


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMED
    return "; ".join(names[:_MOST_NAMED]) + (f"; and {more} more" if more > 0 else "")
