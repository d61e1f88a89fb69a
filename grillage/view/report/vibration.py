"""The report's sections on modes, buckling and footfall."""

from typing import TYPE_CHECKING, Any

from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.modes.shapes import Shapes
from grillage.studies import vibration_tables as tables
from grillage.studies.buckling_tables import buckling_line, buckling_table
from grillage.view.report.embedding import Picture, drawn, still
from grillage.view.scene import picture
from grillage.view.scene.mode_stage import ModeStage
from grillage.view.scene.shot import Choice

if TYPE_CHECKING:
    from grillage.studies.footfall import Footfall

_MOST_SHAPES = 6


def _pictures(shapes: Shapes[Any]) -> list[Picture]:
    if not len(shapes):
        return []
    stage = ModeStage(shapes)
    return [
        still(picture(stage, Choice(case, stage.checked_field(None))), f"M{case[1:]}")
        for case in stage.cases[:_MOST_SHAPES]
    ]


def buckling_section(found: Buckling[Any]) -> dict[str, Any]:
    return {
        "line": f"{buckling_line(found)} {found.not_covered}",
        "table": buckling_table(found),
        "pictures": _pictures(found),
    }


def modes_section(modes: Modes[Any]) -> dict[str, Any]:
    return {
        "line": tables.modes_line(modes),
        "table": tables.modes_table(modes),
        "pictures": _pictures(modes),
    }


def footfall_section(found: "Footfall") -> dict[str, Any]:
    """With each guide's map of its worst level."""
    from grillage.view.footfall import plot_footfall

    return {
        "lines": tables.footfall_lines(found),
        "table": tables.footfall_table(found),
        "verdicts": tables.verdict_lines(found),
        "pictures": [
            drawn(plot_footfall(found, guide), f"Footfall by {guide}")
            for guide in found.verdicts
            if found.worst(guide).value
        ],
    }
