"""`grillage modes`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, Idealisation, ModelPath
from grillage.cli.shapes.options import AsJson, Level, Mode, Report, Save, View
from grillage.cli.shapes.showing import Showing, solved_for_report
from grillage.errors import ModelError


def run(
    model: ModelPath,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="How many modes to find. By default 12.")
    ] = None,
    up_to: Annotated[
        float | None, typer.Option(metavar="HZ", help="Find every mode up to this frequency.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the modes as CSV, JSON and VTU into this folder."),
    ] = None,
    as_json: AsJson = False,
    view: View = False,
    save: Save = None,
    mode: Mode = None,
    level: Level = None,
    report: Report = None,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Find the natural frequencies, participating masses and mode shapes."""
    if count is not None and up_to is not None:
        raise ModelError("--count and --up-to each say how many modes to find; give one.")
    showing = Showing(view, save, mode, level, report)
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        with common.importing():
            from grillage.cli.shapes.text import print_modes
            from grillage.solving import modes
            from grillage.studies.vibration_tables import modes_summary
        wanted = max(12, mode or 0) if count is None else count
        found = modes(file.model, wanted, up_to=up_to)
    written = showing.saved(found, file.inputs)
    if out is not None:
        from grillage.io.results.vibration import write_modes

        write_modes(found, out, file.inputs)
        written.append(out)
    if report is not None:
        from grillage.view.report import save_report

        result = solved_for_report(file.model)
        save_report(result, report, None, level or 1, file.inputs, file.warnings, modes=found)
        written.append(report)
    if as_json:
        common.print_json(modes_summary(found))
    else:
        print_modes(common.console(), found, written)
    showing.show()
