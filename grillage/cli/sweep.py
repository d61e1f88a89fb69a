"""`grillage sweep`"""

import re
import tomllib
from math import isfinite, prod
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from grillage.cli import common
from grillage.cli.common import Case, Encoding, Idealisation, ModelPath
from grillage.errors import ModelError
from grillage.progress import stage

if TYPE_CHECKING:
    from grillage.studies.sweep import Sweep

_NUMBER = r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_RANGE = re.compile(rf"{_NUMBER}:{_NUMBER}:\s*(\d{{1,9}})\s*(\D.*)?")
_TABLES = (".csv", ".xlsx", ".json")


def run(
    model: ModelPath,
    vary: Annotated[
        list[str],
        typer.Option(
            metavar="PATH=VALUES",
            help="The input to vary and its values, such as sections.edge.h=0.5,0.6 or "
            "grid.x.B=6:9:4 (from, to, count). May be repeated.",
        ),
    ],
    collect: Annotated[
        list[str] | None,
        typer.Option(
            metavar="RESULT",
            help='The result to collect, such as rib_sagging, beam("A", at=3).T or '
            'error("schmid", "torque.A"); or, for a design, '
            "utilisation, failures, concrete, steel or design.rib(3, 3).bottom. "
            "May be repeated. By default, the governing values.",
        ),
    ] = None,
    case: Case = None,
    out: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the table as CSV, XLSX or JSON.")
    ] = None,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Draw the results as PNG, SVG or PDF.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the sweep as JSON, and nothing else.")
    ] = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            metavar="N", help="How many models to solve at once. By default, one for each core."
        ),
    ] = None,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")
    ] = None,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Solve a model for every combination of some input values, and tabulate the results."""
    from grillage.io import atomic
    from grillage.studies.sweep import sweep

    grid = dict(map(_varied, vary))
    if len(grid) < len(vary):
        raise ModelError("a path is varied twice; give all its values in one --vary.")
    if out is not None and out.suffix.lower() not in _TABLES:
        raise ModelError(f"cannot write {out}; end the name with one of {', '.join(_TABLES)}.")
    if plot is not None:
        from grillage.view import comparison_plots, pictures

        pictures.picture_format(plot)
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        for target in filter(None, (out, plot)):
            atomic.refuse_input(target, file.inputs)
        with stage("Solving", prod(map(len, grid.values()))) as advance:
            swept = sweep(
                file.model,
                grid,
                collect or (),
                case=case,
                jobs=jobs,
                cluster=cluster,
                advance=advance,
            )
    if not any(point.results for point in swept.points):
        raise ModelError(f"no variant gave a result. The first error was: {swept.points[0].error}")
    # Printed first, so that a file that cannot be written does not cost the results.
    if as_json:
        common.print_json(swept.to_dict())
    else:
        _print(swept)
    if out is not None:
        _write(swept, out)
    if plot is not None:
        pictures.save(comparison_plots.plot_sweep(swept), plot)


def _varied(text: str) -> tuple[str, list[Any]]:
    from grillage import limits

    path, _, values = text.partition("=")
    if spaced := _RANGE.fullmatch(values):
        start, end, count = float(spaced[1]), float(spaced[2]), int(spaced[3])
        if count < 2 or not isfinite(end - start):
            raise ModelError(f"--vary {text}: write FROM:TO:COUNT, with a count of 2 or more.")
        limits.require("sweep_points", count, mend="try fewer values")
        steps = [float(f"{start + (end - start) * i / (count - 1):.12g}") for i in range(count)]
        numbers = [int(step) if step.is_integer() and abs(step) < 1e9 else step for step in steps]
        return path, [f"{n} {spaced[4].strip()}" for n in numbers] if spaced[4] else numbers
    if not values.strip() or (":" in values and '"' not in values):
        raise ModelError(f"--vary {text}: write PATH=A,B,C, or PATH=FROM:TO:COUNT.")
    return path, _toml(f"[{values}]") or [_value(part.strip()) for part in values.split(",")]


def _toml(text: str) -> Any:
    """A TOML value that JSON can hold too, or None."""
    import json

    try:
        return json.loads(json.dumps(tomllib.loads(f"value = {text}")["value"]))
    except (ValueError, TypeError, RecursionError):
        return None


def _value(text: str) -> Any:
    value = _toml(text)
    if value is None and re.fullmatch(_NUMBER, text):
        return float(text)
    return text if value is None else value


def _write(swept: "Sweep", path: Path) -> None:
    import json

    from grillage.io import atomic, tables

    if path.suffix.lower() == ".json":
        atomic.write_text(path, json.dumps(swept.to_dict(), indent=2) + "\n")
        return
    headers, rows = swept.table()
    plain = [[json.dumps(v) if isinstance(v, list | dict) else v for v in row] for row in rows]
    tables.write_table(path, headers, plain)


def _print(swept: "Sweep") -> None:
    from rich.table import Table

    console, units = common.console(), ", ".join(swept.units.values())
    console.print(f"{swept.title or 'Sweep'}: {swept.case}, in {units}", style="bold")
    labels = [[str(value) for value in point.values.values()] for point in swept.points]
    room = console.width - sum(max(map(len, map(str, [k, *v]))) + 2 for k, v in swept.vary.items())
    pages: list[list[str]] = [[]]
    for name in swept.collect:
        if pages[-1] and sum(max(len(each), 10) + 2 for each in [*pages[-1], name]) > room:
            pages.append([])
        pages[-1].append(name)
    for names in pages:
        table = Table(box=None, pad_edge=False)
        for header in (*swept.vary, *names):
            table.add_column(header, justify="right", overflow="fold")
        for label, point in zip(labels, swept.points, strict=True):
            table.add_row(*label, *(_shown(name, point.results.get(name)) for name in names))
        console.print()
        console.print(table)
    for label, point in zip(labels, swept.points, strict=True):
        common.warn(
            f"at {', '.join(label)}: {text}" for text in (point.error, *point.warnings) if text
        )
    if failed := sum(bool(point.error) for point in swept.points):
        common.tell(
            f"\n{failed} of {len(swept.points)} variants lack some or all of their results."
        )


def _shown(name: str, value: float | None) -> str:
    if value is None:
        return "-"
    return f"{value:+z.1%}" if name.lstrip().startswith("error") else f"{value:z.5g}"
