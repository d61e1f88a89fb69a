"""The calculation report: one HTML file that also prints."""

from collections.abc import Iterable
from contextlib import suppress
from importlib.metadata import version
from itertools import groupby, permutations
from typing import TYPE_CHECKING, Any

import numpy as np

from grillage import progress
from grillage.errors import GrillageError, ModelError
from grillage.floor.planar import axes_along
from grillage.floor.solve import FloorResult
from grillage.frame.structure import NODAL_FORCES
from grillage.io import atomic
from grillage.results.arrangements import Arrangement
from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.result import EnvelopeCase
from grillage.solving import Solved
from grillage.solving import buckling as find_buckling
from grillage.solving import modes as find_modes
from grillage.studies.compare import Comparison, chosen_case, compare_solved
from grillage.studies.design.forces import SolvedForces
from grillage.studies.design.listing import Section
from grillage.studies.summary import summarise
from grillage.studies.summary_tables import (
    SHELLS,
    Summary,
    SummaryTables,
    TextTable,
    figures,
    size_in_words,
)
from grillage.view.comparison_plots import plot_comparison
from grillage.view.contours import CONTOURS, Contours
from grillage.view.contours.walls import elevation
from grillage.view.diagrams import diagrams
from grillage.view.diagrams.curves import Subject, extremes_within, subjects
from grillage.view.diagrams.rib_moments import plot_rib_moments
from grillage.view.diagrams.svg import as_svg
from grillage.view.influence_plots import plot_arrangement
from grillage.view.plans import plot_plan
from grillage.view.report.embedding import Picture, drawn, require_html, still, vector
from grillage.view.report.input import assumptions, input_tables
from grillage.view.report.shells import shell_table
from grillage.view.report.vibration import buckling_section, footfall_section, modes_section
from grillage.view.scene import picture
from grillage.view.scene.page import scene_data, templates
from grillage.view.scene.shot import Choice
from grillage.view.scene.stage import Stage

if TYPE_CHECKING:
    from grillage.studies.footfall import Footfall

_MOST_DIAGRAMS = 60
_MOST_WALLS = 12
_MOST_NUMBERS = 3_000_000
_MOST_PIECES = 24
_PATTERNS_DRAWN = (
    *("beam_torque", "rib_sagging", "rib_hogging", "slab_sagging", "slab_hogging"),
    *("T", "My", "shell_mx", "shell_my"),
)


def write_report(
    result: Solved,
    path: atomic.StrPath,
    case: str | None = None,
    level: int = 1,
    *,
    modes: Modes[Any] | None = None,
    footfall: "Footfall | None" = None,
    buckling: Buckling[Any] | None = None,
) -> None:
    """Writes the calculation report of a solved model, as one HTML file that also prints.

    It covers every combination, or every load case if there are none, in the model's units.

    Args:
        result: What `grillage.solve` returned.
        path: The file to write. Its name ends in .html.
        case: The load case or combination that is shown in 3D and compared with the hand methods.
            By default, the combination with the largest factors.
        level: The level that is compared with the hand methods, from 1 at the lowest.
        modes: What `grillage.modes` returned for the same model. A model with a `mass` table gets
            its lowest modes in any case.
        footfall: What `grillage.footfall` returned for the same model.
        buckling: What `grillage.buckling` returned for the same model. A second-order analysis gets
            its buckling factors in any case.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> write_report(result, "office.html")
    """
    save_report(result, path, case, level, modes=modes, footfall=footfall, buckling=buckling)


@progress.stage("Writing the report")
def save_report(
    result: Solved,
    path: atomic.StrPath,
    case: str | None,
    level: int,
    inputs: Iterable[atomic.StrPath] = (),
    notes: Iterable[str] = (),
    *,
    modes: Modes[Any] | None = None,
    footfall: "Footfall | None" = None,
    buckling: Buckling[Any] | None = None,
) -> None:
    """As `write_report`, for a model read from `inputs` with the warnings `notes`."""
    if not isinstance(result, Solved):
        raise ModelError("a report is of a solved model; give it grillage.solve(model).")
    require_html(path)
    model, case = result.model, chosen_case(result.model, case)[0]
    floor = result if isinstance(result, FloorResult) else None
    if floor is not None:
        floor.frame.level(level)
    notes = list(notes)
    if modes is None and model.mass:
        try:
            modes = find_modes(result)
        except GrillageError as error:
            notes.append(f"the modes are left out: {error}")
    if buckling is None and result.order == 2:
        try:
            buckling = find_buckling(result)
        except GrillageError as error:
            notes.append(f"the buckling factors are left out: {error}")
    for found in (modes, footfall, buckling):
        notes += [] if found is None else [w for w in found.warnings if w not in result.warnings]
    summary, stage = summarise(result), Stage(result)
    choice = Choice(case, stage.checked_field(None))
    tables = SummaryTables(summary)
    enveloped = result.envelope()
    members, left_out = _diagrams(result, enveloped, tables)
    walls, walls_left_out = ([], 0) if floor is None else _walls(floor, enveloped, tables)
    text = (
        templates()
        .get_template("report.html")
        .render(
            title=model.title or f"Untitled {summary['model']}",
            version=version("grillage"),
            summary=summary,
            size=size_in_words(summary),
            case=case,
            field=stage.fields[choice.field].title,
            warnings=[*dict.fromkeys(notes), *summary["warnings"]],
            assumptions=assumptions(result),
            input=input_tables(model),
            plans=_plans(result),
            scene=scene_data(stage, choice, _MOST_NUMBERS),
            still=still(picture(stage, choice), "").source,
            tables=tables,
            loadings=_loadings(tables),
            patterns=_patterns(result, tables),
            forces=None if floor is None else _design_forces(floor, tables),
            is_designed=floor is not None and floor.model.design is not None,
            shells=_shells(result, stage, tables),
            soffit=_soffit(stage, choice, level)
            if floor is not None and floor.model.zones
            else None,
            contours=[] if floor is None else _contours(floor, enveloped, tables, level),
            walls=walls,
            walls_left_out=walls_left_out,
            diagrams=members,
            left_out=left_out,
            rib_moments=[] if floor is None else _rib_moments(floor, case, level),
            hand=None if floor is None else _hand_methods(floor, case, level),
            buckling=None if buckling is None else buckling_section(buckling),
            modes=None if modes is None else modes_section(modes),
            footfall=None if footfall is None else footfall_section(footfall),
            equilibrium=_equilibrium(summary, result.structure.size),
        )
    )
    atomic.write_text(path, text, keep=inputs)


@progress.stage("Drawing the plans")
def _plans(result: Solved) -> list[Picture]:
    if not isinstance(result, FloorResult):
        return [drawn(plot_plan(result), "The frame")]
    alike: dict[int, list[int]] = {}
    for meshed in result.frame.levels:
        alike.setdefault(id(meshed.deck), []).append(meshed.level.number)
    return [
        drawn(plot_plan(result, levels[0]), f"Plan of level {', '.join(map(str, levels))}")
        for levels in alike.values()
    ]


def _arrangements(tables: SummaryTables) -> dict[str, Arrangement]:
    peaks = {key: peak for key, (_, peak) in tables.peaks().items() if "arrangement" in peak}
    return {key: Arrangement.from_dict(peak["arrangement"]) for key, peak in peaks.items()}


def _loadings(tables: SummaryTables) -> TextTable:
    rows = []
    for key, arrangement in _arrangements(tables).items():
        words = []
        for case, pieces in arrangement.pieces.items():
            more = f" and {len(pieces) - _MOST_PIECES} more" if pieces[_MOST_PIECES:] else ""
            words.append(f"{case}: {', '.join(pieces[:_MOST_PIECES]) or 'absent'}{more}")
        words += map(str, arrangement.vehicles)
        rows.append([key.replace("_", " "), arrangement.case, "; ".join(words) or "no vehicle"])
    return TextTable(["Largest", "Case", "Loaded"], (), rows)


@progress.stage("Drawing the load arrangements")
def _patterns(result: Any, tables: SummaryTables) -> list[Picture]:
    found = []
    for key, arrangement in _arrangements(tables).items():
        if key in _PATTERNS_DRAWN:
            title = f"Loading for the largest {key.replace('_', ' ')}"
            place = tables.peaks()[key][1]["place"]
            found.append(drawn(plot_arrangement(result, arrangement, title), f"{title}: {place}"))
    return found


@progress.stage("Finding the design forces")
def _design_forces(result: FloorResult, tables: SummaryTables) -> Section | None:
    section = SolvedForces(result).section(list(tables.cases))
    note = (
        f"Each value is the worst of: {', '.join(tables.cases)}. The forces in a member include "
        "the slab's share, so they can exceed those in its web. They are for the uncracked floor."
    )
    return section._replace(parts=[note, *section.parts]) if section.parts else None


def _shells(result: Solved, stage: Stage, tables: SummaryTables) -> dict[str, Any] | None:
    """In a frame, each force's range and, unless it is zero, its picture in the worst case."""
    if isinstance(result, FloorResult) or not len(result.structure.shells):
        return None
    pictures = []
    for key, (case, peak) in tables.peaks().items():
        name = key.removeprefix("shell_")
        if name != key and abs(peak["value"]) > tables.noise[peak["unit"]]:
            caption = f"{stage.fields[name].title} in {case}"
            pictures.append(still(picture(stage, Choice(case, name)), caption))
    envelope = result.envelope(list(tables.cases)).envelope
    return {"note": SHELLS, "table": shell_table(envelope, tables), "pictures": pictures}


def _soffit(stage: Stage, choice: Choice, level: int) -> Picture:
    image = picture(stage, choice._replace(level=level, below=True))
    return still(image, f"Level {level} from below")


@progress.stage("Drawing the contours")
def _contours(
    result: FloorResult, enveloped: EnvelopeCase, tables: SummaryTables, level: int
) -> list[Picture]:
    """All those of one level, and each that holds a governing value on another."""
    wanted = {level: list(CONTOURS)}
    for key, (_, peak) in tables.peaks().items():
        if key.startswith("slab_") or key == "deflection":
            wanted.setdefault(peak["level"], []).append(key if key in CONTOURS else peak["name"])
    found = []
    for number, fields in sorted(wanted.items()):
        own = Contours(result, enveloped, number, own_axes=True)
        for field in filter(fields.__contains__, own.fields):
            found.append(drawn(own.figure(field), f"{CONTOURS[field]}, level {number}"))
    return found


@progress.stage("Drawing the walls")
def _walls(
    result: FloorResult, enveloped: EnvelopeCase, tables: SummaryTables
) -> tuple[list[Picture], int]:
    """Every wall that there is room for, those that govern first, and how many are left out."""
    governing = [peak["name"] for _, peak in tables.peaks().values() if peak["kind"] == "wall"]
    names = list(dict.fromkeys([*governing, *(wall.name for wall in result.frame.walls)]))
    pictures = [
        drawn(elevation(result, enveloped, name, ("ny", "nxy")), f"Wall {name}")
        for name in names[:_MOST_WALLS]
    ]
    return pictures, len(names[_MOST_WALLS:])


def _diagrams(
    result: Solved, enveloped: EnvelopeCase, tables: SummaryTables
) -> tuple[list[Picture], int]:
    """Every beam or member that there is room for, and the rib and column that govern."""
    every = subjects(result)
    beams = [subject for subject in every if subject.kind in ("beam", "member")]
    left_out = max(len(beams) - _MOST_DIAGRAMS, 0)
    if left_out:
        name = "T" if isinstance(result, FloorResult) else "My"
        bars = np.sort(np.concatenate([beam.elements for beam in beams]))
        low, _, high, _ = extremes_within(enveloped.envelope, bars, [name])[name]
        sizes = np.maximum(high, -low)
        beams = sorted(beams, key=lambda beam: -sizes[beam.elements].max())[:_MOST_DIAGRAMS]
    governing = {
        (peak["kind"], peak["name"], 0 if peak["kind"] == "column" else peak["level"])
        for key, (_, peak) in tables.peaks().items()
        if key in ("rib_sagging", "rib_hogging", "column_My", "column_Mz")
    }
    wanted: list[Subject] = [*beams, *(subject for subject in every if subject[:3] in governing)]
    pictures = []
    with progress.stage("Drawing the diagrams", len(wanted)) as advance:
        for diagram, each in zip(diagrams(result, enveloped, wanted), wanted, strict=True):
            pictures.append(vector(as_svg(diagram), f"{each.kind} {each.name}"))
            advance()
    return pictures, left_out


def _rib_moments(result: FloorResult, case: str, level: int) -> list[Picture]:
    """Along the first and the last beam that ribs frame into, each way."""
    found = []
    beams = result.frame.level(level).level.beams
    for way, across in permutations(axes_along(result.frame.plan.directions[0])):
        own = [beam for beam in beams if abs(way @ beam.segment.direction) > 0.5**0.5]
        names = [b.name for b in sorted(own, key=lambda b: b.segment.ends.mean(axis=0) @ across)]
        for name in dict.fromkeys(names[:1] + names[-1:]):
            with suppress(ModelError):
                figure = plot_rib_moments(result, name, case, level)
                found.append(drawn(figure, f"Rib moments at beam {name}"))
    return found


@progress.stage("Comparing with the hand methods")
def _hand_methods(result: FloorResult, case: str, level: int) -> dict[str, Any]:
    try:
        comparison = compare_solved(result, case, level)
    except GrillageError as error:
        return {"refusal": str(error)}
    return {
        "refusal": "",
        "comparison": comparison,
        "picture": drawn(plot_comparison(comparison), "Differences from the 3D grillage"),
        "tables": _comparison_tables(comparison),
    }


def _comparison_tables(comparison: Comparison) -> dict[str, TextTable]:
    tables = {}
    for group, grouped in groupby(comparison.rows, key=lambda row: row.group):
        rows = list(grouped)
        noise = 1e-6 * max(abs(r.grillage) for r in comparison.rows if r.unit == rows[0].unit)
        cells = [["3D grillage", *(figures(row.grillage, noise) for row in rows)]]
        for method in comparison.methods:
            texts = []
            for found in (row.estimates.get(method.name) for row in rows):
                text = "" if found is None else figures(found.value, noise)
                if found is not None and found.difference is not None:
                    text += f" ({found.difference:+z.0%}{', unsafe' * found.unsafe})"
                texts.append(text)
            if any(texts):
                cells.append([method.title, *texts])
        headers = ["", *(row.quantity for row in rows)]
        tables[f"{group}, {rows[0].unit}"] = TextTable(headers, range(1, len(headers)), cells)
    return tables


def _equilibrium(summary: Summary, size: float) -> TextTable:
    rows, levers = [], np.repeat([1.0, size], 3)
    for name, case in summary["cases"].items():
        load, reaction = (
            np.array([case[k][f] for f in NODAL_FORCES]) for k in ("load", "reaction")
        )
        largest = float(np.abs(np.r_[load, reaction] / np.tile(levers, 2)).max())
        left = f"{np.abs((load + reaction) / levers).max() / largest:.0e}" if load.any() else ""
        for label, values in (("loads", load), ("reactions", reaction)):
            shown = map(figures, values.tolist(), (1e-7 * largest * levers).tolist())
            first = label == "loads"
            rows.append([name * first, label, *shown, left * (not first)])
    return TextTable(["Case", "", *NODAL_FORCES, "Out of balance"], range(2, 9), rows)
