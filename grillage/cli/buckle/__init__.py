"""`grillage buckle`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, ModelPath
from grillage.cli.shapes.options import AsJson, Level, Mode, Report, Save, View
from grillage.cli.shapes.showing import Showing
from grillage.errors import UnstableError


def run(
    model: ModelPath,
    case: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The load case or combination. By default, the combination that buckles first.",
        ),
    ] = None,
    count: Annotated[
        int | None, typer.Option(metavar="N", help="How many factors to find. By default 3.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Write the results as CSV, JSON and VTU into this folder."
        ),
    ] = None,
    as_json: AsJson = False,
    view: View = False,
    save: Save = None,
    mode: Mode = None,
    level: Level = None,
    report: Report = None,
    encoding: Encoding = None,
) -> None:
    """Find the factors on the loads at which a structure buckles, and its shapes."""
    showing = Showing(view, save, mode, level, report)
    with common.opened(model, encoding=encoding) as file:
        with common.importing():
            from grillage.cli.shapes.text import print_buckling
            from grillage.solving import buckling, result_type, solve
            from grillage.studies.buckling_tables import buckling_summary
        found = buckling(file.model, case, max(3, mode or 0) if count is None else count)
    written = showing.saved(found, file.inputs)
    if out is not None:
        from grillage.io.results.vibration import write_buckling

        write_buckling(found, out, file.inputs)
        written.append(out)
    if report is not None:
        from grillage.view.report import save_report

        notes = list(file.warnings)
        try:
            result = solve(file.model)
        except UnstableError as error:
            result = result_type(type(file.model))(file.model, linear=True)
            notes.append(f"the results here are from a first-order analysis, because {error}")
        save_report(result, report, found.case, level or 1, file.inputs, notes, buckling=found)
        written.append(report)
    if as_json:
        common.print_json(buckling_summary(found))
    else:
        print_buckling(common.console(), found, written)
    showing.show()
