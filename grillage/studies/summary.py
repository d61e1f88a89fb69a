"""The answers that an engineer wants first. docs/reference/summary.md lists the keys."""

import re
from collections.abc import Iterable, Iterator
from itertools import product
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from grillage.errors import ModelError
from grillage.floor.model import Floor, LateralLoad
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.facets import SHELL_FORCES
from grillage.frame.model import Frame
from grillage.frame.structure import NODAL_FORCES, SECTION_FORCES
from grillage.progress import stage
from grillage.results.bounds.search import Search
from grillage.results.result import EnvelopeCase, Result
from grillage.results.state import QUANTITIES
from grillage.studies.peaks import Peaks, Sense, Wanted
from grillage.studies.shell_peaks import MOVEMENTS, ShellPeaks, farthest_peak

if TYPE_CHECKING:
    from grillage.studies.floor_summary import FloorSummary

_RANGES = {
    "rib": ("Vz", "T", "My"),
    "beam": ("Vz", "T", "My", "twist"),
    "column": ("N", "My", "Mz"),
}
_SERVICE = {"service", "serviceability", "sls", "characteristic", "frequent", "quasi"}
_ULTIMATE = {"ultimate", "uls", "strength", "seismic", "accidental"}
_TOGETHER = 8
_ENDS: dict[str, Sense] = {"min": "low", "max": "high"}


def summarise(result: Result[Any, Any], cases: str | Iterable[str] | None = None) -> dict[str, Any]:
    """Returns the governing values and their locations, as dictionaries and lists.

    This is what `grillage solve --json` prints. Values are in the model's units, and each peak
    states its `unit`.

    Args:
        result: What `grillage.solve` returned.
        cases: One or several load cases and combinations. By default, all of them.

    Example:
        >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
        >>> peak = grillage.summarise(result, "load")["cases"]["load"]["governing"]["T"]
        >>> peak["unit"]
        'kN·m'
    """
    if not isinstance(result, Result):
        raise ModelError("only a solved model has results; give grillage.solve(model).")
    names = [cases] if isinstance(cases, str) else list(result if cases is None else cases)
    return _summary(result, names, set(names), with_ranges=True)


def summarise_for_print(result: Result[Any, Any], cases: list[str] | None) -> dict[str, Any]:
    """Only what the printed summary shows: beside combinations, a load case has its balance."""
    names, model = cases or list(result), cast(Floor | Frame, result.model)
    searched = set(names).intersection(model.combinations) or set(names)
    searched |= {load.case for load in model.loads if isinstance(load, VehicleLoad)}
    return _summary(result, names, searched, with_ranges=False)


def _summary(
    result: Any, names: list[str], searched: set[str], with_ranges: bool
) -> dict[str, Any]:
    model, structure = result.model, result.structure
    summary: dict[str, Any] = {
        "format": 1,
        "title": model.title,
        "model": "floor" if isinstance(model, Floor) else "frame",
        "units": {"length": model.units.length, "force": model.units.force},
        "size": {"nodes": len(structure.coordinates), "elements": len(structure.section)},
        "warnings": list(result.warnings),
        "cases": {},
        "envelopes": {},
    }
    if len(structure.shells):
        summary["size"]["shells"] = len(structure.shells)
    if result.order == 2:
        summary["order"] = 2
    resultants = None
    if isinstance(model, Floor):
        from grillage.floor.results.spanning import Spanning
        from grillage.studies.floor_summary import IN_THE_SUMMARY, FloorSummary
        from grillage.studies.resultants import Resultants

        resultants = Resultants(result, IN_THE_SUMMARY)
        spanning = [Spanning(meshed.deck) for meshed in result.frame.levels]
        summary["idealisation"] = result.frame.plan.floor.analysis.idealisation
        summary["size"]["levels"] = len(result.frame.levels)
    for name, case, search in _prepared(result, names, searched):
        varies = isinstance(case, EnvelopeCase)
        summary["cases"][name] = {
            "combination": name in model.combinations,
            "envelope": varies,
            "load": dict(zip(NODAL_FORCES, case.state.applied.tolist(), strict=True)),
            "reaction": dict(zip(NODAL_FORCES, case.state.reacted.tolist(), strict=True)),
        }
        if structure.one_way is not None:
            summary["cases"][name]["inactive"] = list(result.inactive(name))
        if isinstance(model, Floor):
            summary["cases"][name]["service"] = _is_service(model, name)
        if name not in searched:
            continue
        peaks = Peaks(case.envelope if varies else case.state, model.units, search)
        floor = FloorSummary(resultants, case, peaks) if resultants else None
        summary["cases"][name] |= floor.of_case(spanning) if floor else _frame(peaks)
        if varies and with_ranges:
            summary["envelopes"][name] = _ranges(peaks, floor)
    return summary


def _is_service(floor: Floor, name: str) -> bool:
    """By its name, or else if it is a combination of unfactored gravity load."""
    if name not in floor.combinations or (floor.design and name in floor.design.ultimate):
        return False
    words = set(re.findall("[a-z]+", name.lower()))
    if words & (_SERVICE | _ULTIMATE):
        return not words & _ULTIMATE
    factors = {case: factor for case, factor in floor.combinations[name].items() if factor}
    sways = any(isinstance(load, LateralLoad) and load.case in factors for load in floor.loads)
    return not sways and max(factors.values(), default=0) == 1 and min(factors.values()) > 0


def _prepared(
    result: Result[Any, Any], names: list[str], searched: set[str]
) -> Iterator[tuple[str, Any, Search]]:
    """The cases. A few envelopes at a time share one search of the members."""
    screen = result.screen
    with stage("Finding the governing values", len(names)) as advance:
        for start in range(0, len(names), _TOGETHER):
            cases: dict[str, Any] = {n: result[n] for n in names[start : start + _TOGETHER]}
            varied = [
                n for n, own in cases.items() if n in searched and isinstance(own, EnvelopeCase)
            ]
            shared = Search([cases[name].envelope for name in varied], screen)
            for name, case in cases.items():
                yield name, case, shared if name in varied else Search([case.state], screen)
                advance()


def _ranges(peaks: Peaks, floor: "FloorSummary | None") -> dict[str, Any]:
    """Both ends of the range of each quantity, by kind of member."""
    kinds, wanted = np.array(peaks.parts.kinds, dtype=object), {}
    for kind, quantities in {"member": QUANTITIES, **_RANGES}.items():
        if len(elements := peaks.elements_of(kinds == kind)):
            for quantity, (end, sense) in product(quantities, _ENDS.items()):
                wanted[kind, quantity, end] = Wanted(quantity, elements, sense)
    found: dict[str, Any] = {}
    for (kind, quantity, end), peak in peaks.find_all(wanted).items():
        found.setdefault(kind, {}).setdefault(quantity, {})[end] = peak
    if floor:
        found |= floor.ranges()
    elif len(shells := np.arange(len(peaks.structure.shells))):
        in_shells = ShellPeaks(peaks.state, peaks.units)
        found["shell"] = {
            quantity: {
                "min": in_shells.find(quantity, shells, "low"),
                "max": in_shells.find(quantity, shells, "high"),
            }
            for quantity in (*SHELL_FORCES, *MOVEMENTS)
        }
    return found


def _frame(peaks: Peaks) -> dict[str, Any]:
    everything = np.arange(len(peaks.structure.section))
    quantities = (*SECTION_FORCES, "ux", "uy", "uz", "twist") if len(everything) else ()
    governing = peaks.find_all({name: Wanted(name, everything) for name in quantities})
    if len(shells := np.arange(len(peaks.structure.shells))):
        in_shells = ShellPeaks(peaks.state, peaks.units)
        for name in MOVEMENTS:
            of_members = [governing[name]] if name in governing else []
            governing[name] = farthest_peak([*of_members, in_shells.find(name, shells)])
        governing |= {f"shell_{name}": in_shells.find(name, shells) for name in SHELL_FORCES}
    return {"governing": governing}
