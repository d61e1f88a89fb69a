"""The influence line or surface of a result that is named in text, as a table."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from grillage.errors import ModelError, unknown
from grillage.floor.plan.places import figure
from grillage.floor.results.influence import InfluenceSurface, SurfaceGrid
from grillage.floor.solve import FloorResult
from grillage.results.arrangements import Range
from grillage.results.frame import FrameResult
from grillage.results.frame_answers import InfluenceLine, MemberLine, ShellSurface
from grillage.studies.collecting import examples_for, naming, question_in, unit_of_answer
from grillage.studies.floor_summary import FloorSummary
from grillage.studies.peaks import Peak, Peaks
from grillage.studies.places import rounded
from grillage.studies.resultants import Resultants
from grillage.studies.shell_peaks import ShellPeaks, farthest_peak
from grillage.studies.sweep.readings import fields_of


@dataclass(frozen=True)
class InfluenceTable:
    result: str
    unit: str
    """The result's own; the table's values are per unit of force."""
    title: str
    influence: InfluenceSurface | InfluenceLine
    values: SurfaceGrid | list[MemberLine | ShellSurface]
    headers: tuple[str, ...]
    rows: list[tuple[Any, ...]]
    search: Range | None = None

    @property
    def extremes(self) -> tuple[tuple[Any, ...], tuple[Any, ...]]:
        """The rows of the least and the greatest value."""
        return min(self.rows, key=lambda row: row[-1]), max(self.rows, key=lambda row: row[-1])

    def to_dict(self) -> dict[str, Any]:
        low, high = (dict(zip(self.headers, row, strict=True)) for row in self.extremes)
        found = {"result": self.result, "unit": self.unit, "min": low, "max": high}
        if self.search is not None:
            found["vehicle"] = {
                key: {"value": end.value, "arrangement": end.arrangement.to_dict()}
                for key, end in (("min", self.search.at_min), ("max", self.search.at_max))
            }
        return {"format": 1, **found, "columns": self.headers, "rows": self.rows}


def tabulate(
    result: FloorResult | FrameResult,
    text: str | None = None,
    *,
    step: float | None = None,
    level: int | None = None,
    vehicle: str | None = None,
    members: Sequence[str] | None = None,
    shells: Sequence[str] | None = None,
    direction: str | None = None,
) -> InfluenceTable:
    """`level` and `vehicle` are for floors, `members`, `shells` and `direction` for frames."""
    text = _governing(result) if text is None else text.strip()
    influence, unit = _asked(result, text)
    title = f"{text}: {unit} per {result.model.units.force}"
    if isinstance(influence, InfluenceLine):
        if level is not None or vehicle is not None:
            raise ModelError("a level and a vehicle are for floors; leave them out for a frame.")
        direction = direction or "-z"
        values = influence_values(influence, members, shells, direction, step)
        title += f" along {direction}"
        return InfluenceTable(text, unit, title, influence, values, *_listed(values))
    if members or shells or direction:
        raise ModelError(
            "members, shells and a direction are for frames; leave them out for a floor."
        )
    grid = influence.grid(level, step)
    i, j = np.nonzero(~np.isnan(grid.values))
    table = np.column_stack([grid.x[i], grid.y[j], grid.values[i, j]])
    rows = [(grid.level, *row) for row in table.tolist()]
    search = None if vehicle is None else influence.search(vehicle, level=grid.level, step=step)
    title += f" down on level {grid.level}"
    names = ("level", "x", "y", "value")
    return InfluenceTable(text, unit, title, influence, grid, names, rows, search)


def influence_values(
    influence: InfluenceLine,
    members: Sequence[str] | None = None,
    shells: Sequence[str] | None = None,
    direction: str = "-z",
    step: float | None = None,
) -> list[MemberLine | ShellSurface]:
    """On the members and shells that are named, or on all if none is."""
    structure, everything = influence.structure, not members and not shells
    found: list[MemberLine | ShellSurface] = []
    if members or (everything and (len(structure.lengths) or not len(structure.shells))):
        found += influence.lines(members or None, direction, step)
    if shells or (everything and len(structure.shells)):
        found += influence.on_shells(shells or None, direction)
    return found


def _listed(
    values: list[MemberLine | ShellSurface],
) -> tuple[tuple[str, ...], list[tuple[Any, ...]]]:
    """The headers and the rows. There is a column for shells only if some are loaded."""
    has_shells = any(isinstance(each, ShellSurface) for each in values)
    rows: list[tuple[Any, ...]] = []
    for each in values:
        numbers = np.column_stack([each.points, each.values]).tolist()
        if isinstance(each, ShellSurface):
            rows += [(None, None, each.shell, *row) for row in numbers]
        else:
            pairs = zip(each.at.tolist(), numbers, strict=True)
            rows += [(each.member, at, *[None] * has_shells, *row) for at, row in pairs]
    return ("member", "at", *["shell"] * has_shells, "x", "y", "z", "value"), rows


def _asked(
    result: FloorResult | FrameResult, text: str
) -> tuple[InfluenceSurface | InfluenceLine, str]:
    """The influence, and the unit of its result."""
    reading = question_in(text, result.model, result.influence)
    with naming(text):
        found = reading.put_to(result.influence)
    for name in reading.fields:
        if not isinstance(found, tuple):
            raise ModelError(f"{text}: this is one number without .{name}; remove that.")
        if name not in (known := fields_of(found)):
            raise ModelError(f"{text}: {unknown('field', name, known)}")
        found = getattr(found, name)
    if not isinstance(found, InfluenceSurface | InfluenceLine):
        fields = ", ".join(f".{name}" for name in fields_of(found))
        raise ModelError(f"{text} is more than one number; add one of {fields}.")
    return found, unit_of_answer(reading.name, found.name, result.model.units)


def _of_shells(result: FrameResult) -> str:
    """Names the largest bending moment."""
    shells = np.arange(len(result.structure.shells))
    each = (ShellPeaks(result.loaded(name).state, result.model.units) for name in result.cases)
    found = [(moment, peaks.find(moment, shells)) for peaks in each for moment in ("mx", "my")]
    moment, peak = max(found, key=lambda pair: abs(pair[1]["value"]))
    return f"shell({peak['name']!r}).{moment}"


def _of_slabs(result: FloorResult) -> str:
    """Names the largest deflection."""
    resultants, found = Resultants(result), []
    for case in map(result.loaded, result.cases):
        peaks = Peaks(case.state, result.model.units)
        found.append(FloorSummary(resultants, case, peaks).deflection())
    peak = farthest_peak(found)
    return f"deflection({_coordinates(peak)}, level={peak['level']})"


def _coordinates(peak: Peak) -> str:
    return ", ".join(figure(at) for at in peak["point"][:2])


def _governing(result: FloorResult | FrameResult) -> str:
    """Names the largest sagging moment of a member or rib, if there is one."""
    structure, is_floor = result.structure, isinstance(result, FloorResult)
    bending = np.isin(structure.parts.kinds, ("member", "rib"))
    if not len(result) or not (bending.any() or len(structure.shells) or is_floor):
        raise ModelError(f"name a result, such as {examples_for(result.model)}.")
    if not bending.any():
        return _of_slabs(result) if isinstance(result, FloorResult) else _of_shells(result)
    each = (Peaks(result.loaded(name).state, result.model.units) for name in result.cases)
    peak = farthest_peak([peaks.find("My", peaks.elements_of(bending), "high") for peaks in each])
    if not is_floor:
        return f"forces({peak['name']!r}, at={peak['at']:.10g}).My"
    part = next(k for k, name in enumerate(structure.parts.names) if name == peak["name"])
    x, y, _ = structure.axes[structure.parts.first[part], 0]
    degrees = rounded(float(np.degrees(np.arctan2(y, x))), 1)
    along = {"0": "'x'", "90": "'y'"}.get(degrees, degrees)
    return f"rib({_coordinates(peak)}, level={peak['level']}, along={along}).My"
