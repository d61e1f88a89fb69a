"""The summary as it is printed: one screen."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from grillage.errors import counted
from grillage.studies.summary_tables import (
    CLASSICAL,
    Summary,
    SummaryTables,
    TextTable,
    size_in_words,
)

_MOST_ROWS = 6
_ENVELOPE = (
    "* Envelope: each value has its own worst load arrangement. Equilibrium is shown with all "
    "loads applied."
)


def print_summary(console: Console, summary: Summary) -> None:
    console.print(Text(summary["title"] or f"Untitled {summary['model']}", style="bold"))
    method = f"{summary['idealisation']} idealisation, " if "idealisation" in summary else ""
    method += "second order, " * (summary.get("order") == 2)
    console.print(Text(method + size_in_words(summary), "dim"))
    if summary.get("idealisation") == "classical":
        console.print(Text(CLASSICAL, "dim"))
    if not summary["cases"]:
        console.print(Text("The model is stable, but has no loads."))
    else:
        tables = SummaryTables(summary)
        for table, note in (
            (rich_table(tables.governing()), ""),
            (_shortened(tables.beams(), "beam"), tables.note_on_torque()),
            (_shortened(tables.storeys(), "storey"), ""),
            (_shortened(tables.balance(), "case"), ""),
        ):
            if table.row_count:
                console.print()
                console.print(table)
                if note:
                    console.print(Text(note))
        for line in tables.equivalent_loads()[:_MOST_ROWS]:
            console.print(Text(line))
        for note in tables.notes():
            console.print(Text(note))
        if any(case["envelope"] for case in summary["cases"].values()):
            console.print(Text(_ENVELOPE))
    _print_warnings(console, summary["warnings"])


def print_collected(console: Console, found: Summary) -> None:
    from grillage.studies.collecting import collected_table

    console.print(rich_table(collected_table(found["collected"])))
    _print_warnings(console, found["warnings"])


def _print_warnings(console: Console, warnings: list[str]) -> None:
    for warning in warnings:
        console.print(Text.assemble(("warning: ", "bold yellow"), warning))


def rich_table(text: TextTable) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(text.headers):
        table.add_column(
            Text(header), justify="right" if index in text.numeric else "left", overflow="fold"
        )
    for row in text.rows:
        table.add_row(*map(Text, row))
    return table


def _shortened(text: TextTable, what: str) -> Table:
    table = rich_table(text._replace(rows=text.rows[:_MOST_ROWS]))
    if rest := text.rows[_MOST_ROWS:]:
        more = counted(len(rest), f"more {what}")
        table.caption = Text(f"and {more}: see --json or --out", "dim")
        table.caption_justify = "left"
    return table
