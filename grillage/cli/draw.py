"""`grillage draw`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, Idealisation, ModelPath
from grillage.errors import ModelError, unknown
from grillage.progress import stage

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from grillage.io.reading import ModelFile
    from grillage.reinforcement.design import Design

_EXAMPLES = {
    "plan": "",
    "utilisation": "",
    "deflection": "total",
    "contours": "mx",
    "wall": "A",
    "beam": "A",
    "rib": "y=9",
    "column": "A/2",
    "member": "B1",
    "rib-moments": "A",
    "pattern": "beam_torque",
}
_OF_A_DESIGN = ("utilisation", "deflection")


def run(
    model: ModelPath,
    out: Annotated[
        Path,
        typer.Option(
            "--out",
            "--save",
            metavar="FILE",
            help="The file to write: PNG, SVG or PDF, or DXF for the plan.",
        ),
    ],
    drawing: Annotated[
        str,
        typer.Argument(
            metavar="DRAWING",
            help="plan; utilisation or cracked deflection of a designed floor; contours of a slab; "
            "a wall in elevation; the diagrams of a beam, rib, column or member; rib-moments along "
            "a beam; or the pattern of load that causes a governing result.",
        ),
    ] = "plan",
    name: Annotated[
        str,
        typer.Argument(
            metavar="NAME",
            help="The name as the summary gives it: beam A, rib y=9, column A/2 or "
            "pattern beam_torque. "
            "Contours are of mx, my, mxy, vx, vy or deflection. A design's deflection is total, "
            "immediate, after_partitions or imposed.",
            show_default=False,
        ),
    ] = "",
    cases: Annotated[
        list[str] | None,
        typer.Option(
            "--case",
            metavar="NAME",
            help="The load case or combination. Repeat it for an envelope of several. By default, "
            "all the combinations.",
        ),
    ] = None,
    level: Annotated[int, typer.Option(metavar="N", help="The level to draw.")] = 1,
    field: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The force to draw in a wall: nx, ny, nxy, mx, my, mxy, vx or vy. By default, "
            "ny, nxy, nx and my are drawn.",
            show_default=False,
        ),
    ] = None,
    own_axes: Annotated[
        bool,
        typer.Option(
            "--own-axes", help="Draw contours in each panel's own axes, as in the summary."
        ),
    ] = False,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Draw the plan, utilisation, deflection, contours, a wall, diagrams, or a pattern."""
    from grillage.solving import Solved, solve
    from grillage.view import pictures

    kind = pictures.picture_format(out, (*pictures.DRAWING_FORMATS, "dxf"))
    if field is not None and drawing != "wall":
        raise ModelError("--field is for a wall; for a slab, write it as in: contours mx")
    if own_axes and drawing != "contours":
        raise ModelError("--own-axes is for contours; leave it out.")
    if drawing not in _EXAMPLES:
        raise ModelError(unknown("drawing", drawing, _EXAMPLES))
    if drawing == "deflection":
        name = name.replace("-", "_") or _EXAMPLES[drawing]
    if bool(name) != bool(_EXAMPLES[drawing]):
        wanted = f"{drawing} {_EXAMPLES[drawing]}".strip()
        raise ModelError(f"{drawing} takes {'no' if name else 'a'} name; write it as in: {wanted}")
    if kind == "dxf" and drawing != "plan":
        raise ModelError("only the plan is drawn as DXF; end the name with .png, .svg or .pdf.")
    if cases and drawing in _OF_A_DESIGN:
        raise ModelError(f"{drawing} covers all the design's combinations; leave out --case.")
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        if kind == "dxf":
            _save_dxf(file, level, out)
            return
        result = common.designed(file.model) if drawing in _OF_A_DESIGN else solve(file.model)
        if drawing == "deflection":
            # Here, so that a case with no action is named with its file.
            _ = cast("Design", result).deflections
    with stage("Drawing"), common.searching(result):
        figure = _figure(result, drawing, name, cases or None, level, field, own_axes)
    pictures.save(figure, out, keep=file.inputs)
    common.warn(result.warnings)
    if not isinstance(result, Solved):
        common.warn_of_failures(result)
    common.tell(f"Wrote {out}.")


def _save_dxf(file: "ModelFile", level: int, out: Path) -> None:
    from grillage.io import atomic
    from grillage.io.dxf.export import plan_as_dxf

    # A drawing of that name may be the one that the floor came from, and cannot be made again.
    atomic.create(out, plan_as_dxf(file.model, level))
    common.tell(f"Wrote {out}.")


def _figure(
    result: Any,
    drawing: str,
    name: str,
    cases: list[str] | None,
    level: int,
    field: str | None,
    own_axes: bool,
) -> "Figure":
    from grillage import view

    if drawing == "plan":
        return view.plot_plan(result, level)
    if drawing == "utilisation":
        return view.plot_utilisation(result, level)
    if drawing == "deflection":
        return view.plot_deflection(result, name, level)
    if drawing == "contours":
        return view.plot_contours(result, name, cases, level, own_axes=own_axes)
    if drawing == "wall":
        return view.plot_wall(result, name, cases, field)
    if drawing == "pattern":
        return _pattern(result, name, cases)
    if drawing == "rib-moments":
        if cases and cases[1:]:
            raise ModelError("rib moments are drawn for one case; give --case once.")
        return view.plot_rib_moments(result, name, cases[0] if cases else None, level)
    member = name if drawing == "member" else f"{drawing} {name}"
    return view.plot_diagrams(result, member, cases, level)


def _pattern(result: Any, name: str, cases: list[str] | None) -> "Figure":
    from grillage.results.arrangements import Arrangement
    from grillage.studies.summary import summarise
    from grillage.studies.summary_tables import SummaryTables, figures
    from grillage.view import plot_arrangement

    summary = summarise(result, cases)
    if not summary["envelopes"]:
        raise ModelError(
            "no load case has pattern loading or a moving vehicle; set `pattern = true`."
        )
    peaks, key = SummaryTables(summary).peaks(), name.replace(" ", "_")
    if key not in peaks:
        raise ModelError(unknown("governing result", name, peaks))
    case, peak = peaks[key]
    if "arrangement" not in peak:
        raise ModelError(
            f"{case!r} governs, and has no pattern loading; choose another with --case."
        )
    title = f"{case}: {name.replace('_', ' ')} {figures(peak['value'])} {peak['unit']}"
    arrangement = Arrangement.from_dict(peak["arrangement"])
    return plot_arrangement(result, arrangement, f"{title}, {peak['place']}")
