"""Modes, buckling and footfall as they are printed."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich.console import Console
from rich.text import Text

from grillage.cli import common
from grillage.cli.summary_text import rich_table
from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.modes.shapes import Shapes
from grillage.studies import vibration_tables as tables
from grillage.studies.buckling_tables import buckling_line, buckling_table
from grillage.studies.summary_tables import TextTable

if TYPE_CHECKING:
    from grillage.studies.footfall import Footfall


def print_modes(console: Console, modes: Modes[Any], written: Sequence[Path]) -> None:
    after = [] if len(modes) else ["There is no mode up to that frequency."]
    _print(console, modes, [tables.modes_line(modes)], tables.modes_table(modes), after, written)


def print_buckling(console: Console, found: Buckling[Any], written: Sequence[Path]) -> None:
    before = [buckling_line(found), found.not_covered]
    _print(console, found, before, buckling_table(found), [], written)


def print_footfall(console: Console, found: "Footfall", written: Sequence[Path]) -> None:
    before, after = tables.footfall_lines(found), tables.verdict_lines(found)
    _print(console, found, before, tables.footfall_table(found), after, written)


def _print(
    console: Console,
    found: "Shapes[Any] | Footfall",
    before: list[str],
    table: TextTable,
    after: list[str],
    written: Sequence[Path],
) -> None:
    untitled = f"Untitled {type(found.model).__name__.lower()}"
    console.print(Text(found.model.title or untitled, style="bold"))
    for line in before:
        console.print(Text(line))
    if table.rows:
        console.print()
        console.print(rich_table(table))
    if after:
        console.print(Text("\n" + "\n".join(after), style="bold"))
    for warning in found.warnings:
        console.print(Text.assemble(("warning: ", "bold yellow"), warning))
    for path in written:
        common.tell(f"Wrote {path}.")
