"""`grillage solve`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, Idealisation, ModelPath
from grillage.errors import ModelError


def run(
    model: ModelPath,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR",
            help="Write the result files into this folder. End the name with .zip to get one "
            "compressed file that can be mailed.",
        ),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="csv|xlsx|json|vtu",
            help="Write only this kind of result file. May be repeated.",
        ),
    ] = None,
    digits: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            min=3,
            max=17,
            help="Round the result files to this many significant figures. By default they have "
            "all 17, or 6 if the tables are large.",
        ),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the summary as JSON, and nothing else.")
    ] = False,
    cases: Annotated[
        list[str] | None,
        typer.Option(
            "--case",
            metavar="NAME",
            help="Report only this load case or combination. May be repeated.",
        ),
    ] = None,
    collect: Annotated[
        list[str] | None,
        typer.Option(
            metavar="RESULT",
            help="Print this result in place of the summary, such as 'rib(3.6, 3).My' or the "
            "section cut 'cut(x=3, between=(0, 2))'. May be repeated.",
        ),
    ] = None,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Solve a model and print the governing results."""
    if formats and out is None:
        raise ModelError("--format chooses among result files; add --out DIR.")
    if digits and out is None:
        raise ModelError("--digits rounds the result files; add --out DIR.")
    cases = list(dict.fromkeys(cases)) if cases else None
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        # Only now, so that a bad file is refused without waiting for SciPy.
        with common.importing():
            from grillage.cli.summary_text import print_collected, print_summary
            from grillage.solving import result_type, solve
            from grillage.studies.summary import summarise, summarise_for_print

            result_type(type(file.model))
            if collect:
                from grillage.studies.collecting import collected, question_in
        readings = [question_in(text, file.model) for text in dict.fromkeys(collect or ())]
        result = solve(file.model)
        with common.searching(result):
            found = collected(result, readings, cases) if readings else {}
            summary = {}
            if out or not found:
                summary = (summarise if as_json or out else summarise_for_print)(result, cases)
    notes, closing = list[str](), ""
    if out is not None:
        with common.importing():
            from grillage.io.results import replace_results
            from grillage.io.results.table import ALL_DIGITS

        digits, notes = replace_results(
            result,
            out,
            cases=cases,
            formats=formats,
            digits=digits,
            summary=summary,
            keep=file.inputs,
        )
        rounding = f", to {digits} significant figures" * (digits < ALL_DIGITS)
        closing = f"\nWrote the results to {out}{rounding}."
    if as_json:
        common.print_json(found or summary)
    else:
        (print_collected if found else print_summary)(common.console(), found or summary)
        if closing:
            common.tell(closing)
    common.warn(notes)
