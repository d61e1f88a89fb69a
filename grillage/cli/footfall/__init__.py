"""`grillage footfall`"""

from pathlib import Path
from typing import Annotated, Any

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, ModelPath
from grillage.cli.shapes.options import AsJson, Report
from grillage.cli.shapes.showing import solved_for_report
from grillage.errors import ModelError, unknown
from grillage.progress import stage

_GUIDES = {"ccip": "CCIP-016", "aisc": "AISC DG11"}


def run(
    model: ModelPath,
    use: Annotated[
        str,
        typer.Option(
            metavar="NAME",
            help="The floor's use: office, quiet_office, home, bedroom, mall, ward or "
            "operating_theatre.",
        ),
    ] = "office",
    damping: Annotated[
        float,
        typer.Option(metavar="SHARE", help="The damping ratio, such as 0.03 for 3 % of critical."),
    ] = 0.03,
    pace: Annotated[
        float | None,
        typer.Option(
            metavar="HZ", help="The highest walking frequency, in place of that for the use."
        ),
    ] = None,
    limit: Annotated[
        float | None,
        typer.Option(
            metavar="R", help="The response factor allowed, in place of that for the use."
        ),
    ] = None,
    modulus_factor: Annotated[
        float,
        typer.Option(metavar="FACTOR", help="The ratio of the dynamic modulus to the model's E."),
    ] = 1.0,
    level: Annotated[int | None, typer.Option(metavar="N", help="Check this level alone.")] = None,
    walker: Annotated[
        tuple[float, float] | None,
        typer.Option(
            metavar="X Y", help="Where the person walks. By default, at each point that is checked."
        ),
    ] = None,
    save: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Draw the worst level's map as .png, .svg or .pdf."),
    ] = None,
    guide: Annotated[
        str, typer.Option(metavar="ccip|aisc", help="The design guide whose map is drawn.")
    ] = "ccip",
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write every point's response, and all the maps, here."),
    ] = None,
    as_json: AsJson = False,
    report: Report = None,
    encoding: Encoding = None,
) -> None:
    """Check a floor's vibration under walking, by CCIP-016 and AISC Design Guide 11."""
    if guide.lower() not in _GUIDES:
        raise ModelError(unknown("guide", guide, _GUIDES))
    with common.importing():
        from grillage.cli.shapes.text import print_footfall
        from grillage.studies.footfall import assess
        from grillage.studies.footfall.settings import settings_of
        from grillage.studies.vibration_tables import footfall_summary
        from grillage.view import pictures
    settings = settings_of(use, damping, pace, limit, modulus_factor)
    if save is not None:
        pictures.picture_format(save)
    if report is not None:
        from grillage.view.report.embedding import require_html

        require_html(report)
    with common.opened(model, encoding=encoding) as file:
        floor: Any = file.model
        levels = len(floor.grid.storeys) if hasattr(floor, "grid") and level is None else 1
        with stage("Finding the modes", max(levels, 1)) as advance:
            found = assess(floor, settings, level, walker, advance)
    maps: dict[Path, tuple[Any, int | None]] = {}
    if save is not None:
        maps[save] = _GUIDES[guide.lower()], None
    if out is not None:
        from grillage.io.results.vibration import write_footfall

        write_footfall(found, out, file.inputs)
        for key, name in _GUIDES.items():
            maps |= {out / f"footfall_{key}_level_{k}.png": (name, k) for k in found.maps}
    for path, (name, number) in maps.items():
        from grillage.view.footfall import plot_footfall

        pictures.save(plot_footfall(found, name, number), path, keep=file.inputs)
    if report is not None:
        from grillage.view.report import save_report

        result = solved_for_report(floor)
        save_report(result, report, None, level or 1, file.inputs, file.warnings, footfall=found)
    if as_json:
        common.print_json(footfall_summary(found))
    else:
        print_footfall(common.console(), found, [path for path in (save, out, report) if path])
