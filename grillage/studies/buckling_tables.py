"""Buckling factors as plain data, and as a table of text."""

from typing import Any

from grillage.results.modes.buckling import Buckling
from grillage.studies.summary_tables import TextTable, figures


def buckling_summary(found: Buckling[Any]) -> dict[str, Any]:
    return {
        "title": found.model.title,
        "case": found.case,
        "modes": [{"mode": s.number, "factor": s.factor, "place": s.place} for s in found],
        "not_covered": found.not_covered,
        "warnings": list(found.warnings),
    }


def buckling_line(found: Buckling[Any]) -> str:
    return (
        f"Each factor multiplies all the loads of {found.case}, and is for an elastic structure "
        "without imperfections."
    )


def buckling_table(found: Buckling[Any]) -> TextTable:
    rows = [[str(shape.number), figures(shape.factor), shape.place] for shape in found]
    return TextTable(["Mode", "Factor", "Critical part"], range(2), rows)
