"""`grillage report`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, Idealisation, ModelPath


def run(
    model: ModelPath,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The file to write. By default, the model's name with .html."
        ),
    ] = None,
    case: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="The load case shown in 3D and compared with the hand methods. By default, the "
            "combination with the largest factors.",
        ),
    ] = None,
    level: Annotated[
        int, typer.Option(metavar="N", help="The level that is compared with the hand methods.")
    ] = 1,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Write a calculation report, as one HTML file that also prints."""
    with common.importing():
        from grillage.solving import solve
        from grillage.view.report import save_report
        from grillage.view.report.embedding import require_html

    out = out or Path(f"{model.resolve().stem}.html")
    require_html(out)
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        result = solve(file.model)
    with common.searching(result):
        save_report(result, out, case, level, file.inputs, file.warnings)
    common.warn(result.warnings)
    common.tell(f"Wrote {out}.")
    if getattr(file.model, "design", None):
        common.tell(f"To design the reinforcement, run: grillage design {model} --report FILE.html")
