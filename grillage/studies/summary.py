"""The answers that an engineer wants first, as plain data. docs/summary.md lists the keys."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from grillage.floor.case import FloorCase
from grillage.floor.places import figure
from grillage.floor.plates import plate_stations
from grillage.floor.solve import FloorResult
from grillage.frame.structure import NODAL_FORCES, SECTION_FORCES
from grillage.results.result import Result
from grillage.studies.peaks import Peak, Peaks, Sense, first_largest

_ALONG_A_SPAN: dict[str, tuple[str, Sense]] = {
    "sagging": ("My", "high"),
    "hogging": ("My", "low"),
    "shear": ("Vz", "either"),
    "torque": ("T", "either"),
}


def summarise(result: Result[Any, Any], cases: Sequence[str] | None = None) -> dict[str, Any]:
    """Governing values with their places, for the given cases and combinations or for all."""
    model, structure = result.model, result.structure
    summary: dict[str, Any] = {
        "format": 1,
        "title": model.title,
        "model": "floor" if isinstance(result, FloorResult) else "frame",
        "units": {"length": model.units.length, "force": model.units.force},
        "size": {"nodes": len(structure.coordinates), "elements": len(structure.section)},
        "warnings": list(result.warnings),
        "cases": {},
    }
    if isinstance(result, FloorResult):
        summary["idealisation"] = result.frame.plan.floor.analysis.idealisation
        summary["size"]["levels"] = len(result.frame.storeys)
    for name in result if cases is None else cases:
        case = result[name]
        peaks = Peaks(case.state, model.units)
        summary["cases"][name] = {
            "combination": name in model.combinations,
            "load": dict(zip(NODAL_FORCES, case.state.applied.tolist(), strict=True)),
            "reaction": dict(zip(NODAL_FORCES, case.state.reacted.tolist(), strict=True)),
            **(_floor(result, case, peaks) if isinstance(result, FloorResult) else _frame(peaks)),
        }
    return summary


def _frame(peaks: Peaks) -> dict[str, Any]:
    everything = np.arange(len(peaks.structure.section))
    quantities = (*SECTION_FORCES, "ux", "uy", "uz", "twist") if len(everything) else ()
    return {"governing": {name: peaks.find(name, everything) for name in quantities}}


def _floor(result: FloorResult, case: FloorCase, peaks: Peaks) -> dict[str, Any]:
    parts, frame = peaks.parts, result.frame
    kinds = np.array(parts.kinds)
    governing: dict[str, Peak] = {}
    for kind in ("rib", "beam"):
        if len(elements := peaks.elements_of(kinds == kind)):
            for name, (quantity, sense) in _ALONG_A_SPAN.items():
                governing[f"{kind}_{name}"] = peaks.find(quantity, elements, sense)
    if len(elements := peaks.elements_of(kinds == "beam")):
        governing["beam_twist"] = peaks.find("twist", elements)
    governing |= _slab(result, case)
    if len(elements := peaks.elements_of(kinds == "column")):
        governing["column_My"] = peaks.find("My", elements)
        governing["column_Mz"] = peaks.find("Mz", elements)
        if not frame.plan.classical:
            governing["column_axial"] = peaks.find("N", elements)
    upwards = peaks.find("uz", np.concatenate([storey.elements for storey in frame.storeys]))
    governing["deflection"] = upwards | {"value": -upwards["value"]}

    beams: dict[tuple[int, str], list[int]] = {}
    for part in np.flatnonzero(kinds == "beam").tolist():
        run = range(parts.first[part], parts.first[part + 1])
        beams.setdefault((int(parts.levels[part]), parts.names[part]), []).extend(run)
    return {
        "governing": governing,
        "beams": [
            {
                "name": name,
                "level": level,
                "twist": peaks.find("twist", np.array(run)),
                **{key: peaks.find(q, np.array(run), s) for key, (q, s) in _ALONG_A_SPAN.items()},
            }
            for (level, name), run in beams.items()
        ],
        "storeys": [
            _storey(case, storey.level.number, storey.level.height)
            for storey in frame.storeys
            if frame.uprights
        ],
    }


def _slab(result: FloorResult, case: FloorCase) -> dict[str, Peak]:
    stations, units = plate_stations(result.frame), result.model.units
    if not len(stations.axis):
        return {}
    moments = stations.moments(case.state.end_forces)
    found = {}
    for name, sign in (("slab_sagging", 1), ("slab_hogging", -1)):
        index = first_largest(sign * moments)
        (x, y), moment = stations.point[index].tolist(), ("mx", "my")[stations.axis[index]]
        level = int(stations.level[index])
        found[name] = {
            "value": float(moments[index]),
            "unit": f"{units.force}·{units.length}/{units.length}",
            "place": f"{moment} at ({figure(round(x, 2))}, {figure(round(y, 2))})",
            "kind": "slab",
            "name": moment,
            "level": level,
            "point": [x, y, result.frame.storey(level).level.elevation],
        }
    return found


def _storey(case: FloorCase, number: int, height: float) -> dict[str, Any]:
    response = case.storey(number)
    return {
        "storey": number,
        "height": height,
        "drift": response.drift._asdict(),
        "largest_drift": response.largest_drift._asdict(),
        "shear": response.shear._asdict(),
        "columns": {name: shear._asdict() for name, shear in response.columns.items()},
        "walls": {name: shear._asdict() for name, shear in response.walls.items()},
    }
