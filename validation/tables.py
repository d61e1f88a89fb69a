"""The checks as a Markdown page."""

from collections.abc import Mapping

from validation.records import Check

INTRODUCTION = """\
# Validation

`python -m validation --write` writes this page. `python -m validation` runs the same checks and
fails on any miss; `--quick` shortens the slow ones, and the name of a folder or module, such as
`floors` or `floors.plates`, runs it alone. The full run needs the extras `test` and `peers`.

*Printed* is the source's value. Where that is a misprint or was rounded on the way, *Corrected*
holds the right value, found without the code under test, and the note says why. *Computed* must lie
within the tolerance of the corrected value if there is one, and of the printed value otherwise.

To add checks, put a module under `validation/` with a function `checks()` that returns a list of
`validation.records.Check`, and `quick_checks()` too if it is slow.
"""


def page(by_source: Mapping[str, list[Check]]) -> str:
    lines = [INTRODUCTION, *_head("Source", "Checks", "Explained differences")]
    for source, checks in by_source.items():
        lines.append(_row(source, len(checks), sum(c.corrected is not None for c in checks)))
    for source, checks in by_source.items():
        notes = list(dict.fromkeys(check.reason for check in checks if check.reason))
        lines += ["", f"## {source}", ""]
        lines += _head(
            "Section", "Quantity", "Printed", "Corrected", "Computed", "Tolerance", "Note"
        )
        lines += [
            _row(
                check.section,
                check.quantity,
                f"{check.printed:.6g}",
                "" if check.corrected is None else f"{check.corrected:.6g}",
                _computed(check),
                f"{check.tolerance:.2g}",
                notes.index(check.reason) + 1 if check.reason else "",
            )
            for check in checks
        ]
        if notes:
            lines += ["", *(f"{number}. {note}" for number, note in enumerate(notes, 1))]
    return "\n".join(lines) + "\n"


def _computed(check: Check) -> str:
    """A value that should be zero is round-off or an error norm, so two digits say it all."""
    return f"{check.computed + 0.0:.{6 if check.printed or check.corrected else 2}g}"


def _head(*titles: str) -> list[str]:
    return [_row(*titles), _row(*["---"] * len(titles))]


def _row(*cells: object) -> str:
    return "| " + " | ".join(str(cell).replace("|", "\\|") for cell in cells) + " |"
