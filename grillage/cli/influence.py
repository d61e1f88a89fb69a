"""`grillage influence`"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from grillage.cli import common
from grillage.cli.common import Encoding, Idealisation, ModelPath
from grillage.errors import ModelError

if TYPE_CHECKING:
    from grillage.studies.influence import InfluenceTable

_MOST_ROWS, _MOST_COLUMNS = 11, 7


def run(
    model: ModelPath,
    of: Annotated[
        str | None,
        typer.Argument(
            metavar="RESULT",
            help="The result, such as 'rib(3.6, 3).My', 'beam(\"A\", at=3).T' or "
            "'deflection(3.6, 3)' or, in a "
            "frame, 'forces(\"B1\", at=2).Vz', 'reaction(\"A\").fz' and 'shell(\"S1\").mx'. By "
            "default, the sagging moment where the model's own loads make it largest; on "
            "a floor with no ribs, the deflection.",
            show_default=False,
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the whole table as CSV or XLSX.")
    ] = None,
    plot: Annotated[
        Path | None,
        typer.Option("--plot", "--save", metavar="FILE", help="Draw it as PNG, SVG or PDF."),
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the whole table as JSON, and nothing else.")
    ] = False,
    step: Annotated[
        float | None,
        typer.Option(metavar="LENGTH", help="The largest spacing between positions of the load."),
    ] = None,
    level: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="The level of a floor that is loaded. By default, the result's own."
        ),
    ] = None,
    vehicle: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="On a floor, also find this vehicle's worst positions."),
    ] = None,
    members: Annotated[
        list[str] | None,
        typer.Option(
            "--member", metavar="NAME", help="In a frame, load only this member. May be repeated."
        ),
    ] = None,
    shells: Annotated[
        list[str] | None,
        typer.Option(
            "--shell", metavar="NAME", help="In a frame, load only this shell. May be repeated."
        ),
    ] = None,
    direction: Annotated[
        str | None,
        typer.Option(
            metavar="AXIS", help="In a frame, the load's direction, such as x. By default it is -z."
        ),
    ] = None,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Show how one result changes as a unit load moves over a floor or along a frame."""
    from grillage.io import atomic
    from grillage.solving import solve
    from grillage.studies.influence import tabulate

    if out is not None and out.suffix.lower() not in (".csv", ".xlsx"):
        raise ModelError(f"cannot write {out}; end the name with .csv or .xlsx.")
    if plot is not None:
        from grillage.view import influence_plots, pictures

        pictures.picture_format(plot)
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        for target in filter(None, (out, plot)):
            atomic.refuse_input(target, file.inputs)
        result = solve(file.model)
    with common.searching(result):
        table = tabulate(
            result,
            of,
            step=step,
            level=level,
            vehicle=vehicle,
            members=members,
            shells=shells,
            direction=direction,
        )
    if as_json:
        common.print_json(table.to_dict())
    else:
        _print(table)
    common.warn(result.warnings)
    if out is not None:
        from grillage.io.tables import write_table

        write_table(out, table.headers, table.rows)
    if plot is not None:
        figure = influence_plots.plot_influence(table.influence, table.values, table.title)
        pictures.save(figure, plot)


def _place(at: float) -> str:
    """Four figures, or two decimals of a map coordinate."""
    return f"{at:.4g}" if abs(at) < 100 else f"{round(at, 2):.12g}"


def _largest(found: list[Any]) -> list[Any]:
    """As many members or shells as a screen holds, in their order."""
    order = sorted(range(len(found)), key=lambda k: -abs(found[k].values).max())
    return [found[k] for k in sorted(order[:_MOST_ROWS])]


def _print(table: "InfluenceTable") -> None:
    import numpy as np
    from rich import box
    from rich.table import Table
    from rich.text import Text

    from grillage.floor.results.influence import SurfaceGrid
    from grillage.results.frame_answers import MemberLine

    def spread(count: int, most: int) -> list[int]:
        return sorted(set(np.linspace(0, count - 1, most).round().astype(int).tolist()))

    reach = max(abs(row[-1]) for row in table.rows)
    decimals = int(np.clip(3 - np.floor(np.log10(reach or 1)), 0, 12))

    def shown(value: float) -> str:
        return "" if np.isnan(value) else f"{value:z.{decimals}f}"

    values, console = table.values, common.console()
    if isinstance(values, SurfaceGrid):
        widest = max(len(_place(at)) for at in (*values.x, *values.y))
        across = spread(
            len(values.x), min(_MOST_COLUMNS, max(console.width // (widest + 2) - 1, 2))
        )
        headers = ["y \\ x", *(_place(x) for x in values.x[across])]
        rows = [
            [_place(values.y[j]), *map(shown, values.values[across, j])]
            for j in reversed(spread(len(values.y), _MOST_ROWS))
        ]
        tables = [(headers, rows)]
    else:
        shares = np.linspace(0, 1, 5)
        lines, surfaces = [], []
        for each in _largest([each for each in values if isinstance(each, MemberLine)]):
            along = np.interp(shares * each.at[-1], each.at, each.values)
            lines.append([each.member, *map(shown, along)])
        for shell in _largest([each for each in values if not isinstance(each, MemberLine)]):
            surfaces.append([shell.shell, *map(shown, shell.values)])
        tables = [
            (["Member", *(f"{share:g} L" for share in shares)], lines),
            (["Shell", *(f"Corner {k}" for k in range(1, 5))], surfaces),
        ]
    console.print(Text(table.title, style="bold"))
    for headers, rows in tables:
        printed = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for header in headers:
            printed.add_column(Text(header), justify="right", overflow="fold")
        for row in rows:
            printed.add_row(*map(Text, row))
        if rows:
            console.print(printed, "", sep="\n")
    for label, point in zip(("Least", "Greatest"), table.extremes, strict=True):
        if isinstance(values, SurfaceGrid):
            place = f"({_place(point[1])}, {_place(point[2])})"
        elif point[0] is None:
            place = f"({', '.join(map(_place, point[3:6]))}) on shell {point[2]}"
        else:
            place = f"{_place(point[1])} on member {point[0]}"
        common.tell(f"{label}: {shown(point[-1])}, for the load at {place}")
    for label, end in zip(("Least", "Greatest"), (table.search or ())[2:], strict=False):
        for at in end.arrangement.vehicles:
            where = f"at ({', '.join(map(_place, at.at))}), heading {at.heading:g}"
            common.tell(f"{label} under {at.vehicle}: {end.value:.4g} {table.unit}, {where}")
    console.print(Text(f"--out or --json gives all {len(table.rows):,} points.", "dim"))
