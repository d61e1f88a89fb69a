"""`grillage compare`"""

from itertools import groupby
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Case, Encoding, ModelPath

if TYPE_CHECKING:
    from rich.console import Console
    from rich.table import Table

    from grillage.studies.compare import Comparison, Row

_LABEL_WIDTH, _CELL_WIDTH = 21, 19


def run(
    model: ModelPath,
    case: Case = None,
    level: Annotated[int, typer.Option(metavar="N", help="The level to compare.")] = 1,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the comparison as JSON, and nothing else.")
    ] = False,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the differences as PNG, SVG or PDF.")
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Compare the hand methods with the classical and the 3D grillage solutions of a floor."""
    from grillage.studies.compare import compare

    if plot is not None:
        from grillage.view import comparison_plots, pictures

        pictures.picture_format(plot)
    with common.opened(model, encoding=encoding) as file:
        comparison = compare(file.model, case, level)  # type: ignore[arg-type]
    if plot is not None:
        pictures.save(comparison_plots.plot_comparison(comparison), plot, keep=file.inputs)
    if as_json:
        common.print_json(comparison.to_dict())
    else:
        _print(common.console(), comparison)
        common.warn(comparison.warnings)


def _print(console: "Console", comparison: "Comparison") -> None:
    heading = f"{comparison.title or 'Floor'}: {comparison.case}, level {comparison.level}"
    console.print(heading, style="bold")
    if comparison.rows:
        console.print("Percentages are differences from the 3D grillage; ! marks the unsafe side.")
    across = max((console.width - _LABEL_WIDTH) // _CELL_WIDTH, 1)
    for _, grouped in groupby(comparison.rows, key=lambda row: row.group):
        rows = list(grouped)
        for start in range(0, len(rows), across):
            console.print(f"\n{rows[0].group}, {rows[0].unit}", style="bold")
            console.print(_table(comparison, rows[start : start + across]))
    if comparison.methods:
        console.print("\nVerdicts", style="bold")
    for method in comparison.methods:
        lines = [f"not applicable: {reason}" for reason in method.refusals]
        if method.worst_row is not None:
            row = comparison[method.worst_row]
            place = f"{row.group[0].lower()}{row.group[1:]}, {row.quantity}"
            off = row.estimates[method.name].difference
            count = f"unsafe in {method.unsafe} of {method.answered} values"
            lines.insert(0, f"{count}; {off:+.0%} in {place}")
        elif method.answered:
            lines.insert(0, f"unsafe in 0 of {method.answered} values")
        console.print(_beside(method.title, lines))
    if comparison.notes:
        console.print()
    for note in comparison.notes:
        console.print(note)


def _beside(label: str, lines: list[str]) -> "Table":
    from rich.table import Table

    table = Table.grid()
    table.add_column(width=_LABEL_WIDTH)
    table.add_column(overflow="fold")
    table.add_row(label, "\n".join(lines))
    return table


def _table(comparison: "Comparison", rows: list["Row"]) -> "Table":
    from math import floor, log10

    from rich.table import Table
    from rich.text import Text

    # Round-off beside the largest value in the same unit shows as zero.
    largest = max(abs(row.grillage) for row in comparison.rows if row.unit == rows[0].unit)
    own = max(*(abs(row.grillage) for row in rows), largest / 1000)
    decimals = max(3 - floor(log10(own)), 0) if own else 0

    def number(value: float) -> str:
        return f"{value:.3e}" if own >= 1e8 or decimals > 6 else f"{value:z.{decimals}f}"

    table = Table(box=None, padding=0, header_style="")
    table.add_column("", min_width=_LABEL_WIDTH - 1, overflow="fold")
    for row in rows:
        table.add_column(row.quantity, justify="right", min_width=_CELL_WIDTH - 7, overflow="fold")
        table.add_column("", justify="right", min_width=6, overflow="fold")
        table.add_column("", width=1)
    exact = (cell for row in rows for cell in (number(row.grillage), "", ""))
    table.add_row("3D grillage", *exact, style="bold")
    for method in comparison.methods:
        cells = []
        for estimate in (row.estimates.get(method.name) for row in rows):
            texts = ["", "", ""]
            if estimate is not None:
                off = "" if estimate.difference is None else f" {estimate.difference:+z.0%}"
                texts = [number(estimate.value), off, "!" * estimate.unsafe]
            cells += [Text(text, style="red" if texts[2] else "") for text in texts]
        if any(cells):
            table.add_row(method.title, *cells)
    return table
