"""`grillage design`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, ModelPath

if TYPE_CHECKING:
    from rich.console import Console

    from grillage.reinforcement.design import Design

FAILED = 4


def run(
    model: ModelPath,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR|FILE.xlsx", help="Write the tables as CSV files, or as a workbook."
        ),
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option(metavar="FILE.html", help="Write the report, with the governing checks."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the tables as JSON, and nothing else.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Design the reinforcement of a floor's ribs, beams and slabs, and check its deflection."""
    with common.importing():
        from grillage.io.results.design import require_book, write_design
        from grillage.studies.design import design_data, design_tables

    if out is not None:
        require_book(out)
    if report is not None:
        from grillage.view.report.design import save_design_report
        from grillage.view.report.embedding import require_html

        require_html(report)
    with common.opened(model, encoding=encoding) as file:
        design = common.designed(file.model)
    tables = design_tables(design) if out or as_json else {}
    if out is not None:
        write_design(design, tables, out, file.inputs)
    if report is not None:
        save_design_report(design, report, file.inputs, file.warnings)
    if as_json:
        common.print_json(design_data(design, tables))
    else:
        _print(common.console(), design)
        for path in filter(None, (out, report)):
            common.tell(f"Wrote {path}.")
    if design.failures:
        raise typer.Exit(FAILED)


def _print(console: "Console", design: "Design") -> None:
    from rich.text import Text

    from grillage.cli.summary_text import rich_table
    from grillage.studies.design import design_sections
    from grillage.studies.design.overview import verdict

    if not console.is_terminal:
        # A file has no edge, so no cell need be folded.
        console.width = 200
    outcome = Text(verdict(design), "bold red" if design.failures else "bold")
    console.print(Text(f"{design.model.title or 'Untitled floor'}, to {design.code}", "bold"))
    console.print(outcome)
    for section in design_sections(design):
        if section.key == "failures" and not design.failures:
            continue
        console.print(Text(f"\n{section.title}", "bold underline"))
        colour = "red" if section.key == "failures" else "yellow"
        for alert in section.alerts:
            console.print(Text(alert, colour), soft_wrap=True)
        for part in section.parts:
            if isinstance(part, str):
                console.print(Text(part), width=min(console.width, 100))
            else:
                console.print(Text(f"\n{part.caption}" if part.caption else "", "bold"))
                console.print(rich_table(part.table))
    # The top of a long schedule has scrolled away.
    console.print()
    console.print(outcome)
