"""Keeps the tables of docs/validation/ in step with the checks, and leaves the prose alone.

A page holds a module's table between `<!-- results MODULE -->` and `<!-- end -->`. The opening
mark also keeps the module's counts, so the overview can be summed without running the others.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np

from validation import tables
from validation.records import Check, State

FOLDER = Path(__file__).parent.parent / "docs" / "validation"
OVERVIEW = "README.md"
_BLOCK = re.compile(
    r"<!-- (?P<kind>results|shortfalls|counts) ?(?P<module>[\w.]*)(?P<counts>[ \d]*) -->\n"
    r".*?<!-- end -->",
    re.DOTALL,
)


def recorded(folder: Path) -> Iterator[tuple[Path, str, list[int]]]:
    """Each table's page, its module, and the counts that it was written with."""
    for page in sorted(folder.glob("*.md")):
        for block in _BLOCK.finditer(page.read_text(encoding="utf-8")):
            if block["kind"] == "results":
                counts = [int(count) for count in block["counts"].split()]
                yield page, block["module"], counts or [0] * len(State)


def totals(folder: Path) -> str:
    """The counts of each page, in the order in which the overview first links to them."""
    sums: dict[Path, np.ndarray] = {}
    for page, _, counts in recorded(folder):
        sums[page] = sums.get(page, 0) + np.array(counts)
    prose = _BLOCK.sub("", (folder / OVERVIEW).read_text(encoding="utf-8"))
    rows = []
    for page in sorted(sums, key=lambda page: prose.find(f"({page.name})")):
        title = page.read_text(encoding="utf-8").partition("\n")[0].removeprefix("# ")
        rows.append([f"[{title}]({page.name})", sums[page].sum(), *sums[page]])
    whole = sum(sums.values())
    rows.append([f"**{cell}**" for cell in ("All", whole.sum(), *whole)])
    return tables.table(["Page", "Rows", *(state.value.capitalize() for state in State)], rows)


def write(folder: Path, by_module: Mapping[str, list[Check]]) -> list[Path]:
    """Rewrites the tables of these modules, and then the overview's counts. Gives what changed."""

    def of_module(block: re.Match) -> str:
        kind, module = block["kind"], block["module"]
        if module not in by_module:
            return block[0]
        checks = by_module[module]
        if kind == "shortfalls":
            return _marked(tables.shortfalls(checks), kind, module)
        return _marked(tables.results(checks), kind, module, *tables.counts(checks))

    def of_all(block: re.Match) -> str:
        return _marked(totals(folder), "counts") if block["kind"] == "counts" else block[0]

    changed = set()
    steps = [(page, of_module) for page in folder.glob("*.md")] + [(folder / OVERVIEW, of_all)]
    for page, replacement in steps:
        before = page.read_text(encoding="utf-8")
        if (after := _BLOCK.sub(replacement, before)) != before:
            page.write_text(after, encoding="utf-8")
            changed.add(page)
    return sorted(changed)


def _marked(text: str, *mark: object) -> str:
    return f"<!-- {' '.join(map(str, mark))} -->\n\n{text}\n\n<!-- end -->"
