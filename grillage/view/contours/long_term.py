"""Filled contours in plan of a designed floor's cracked, long-term deflection."""

from dataclasses import fields
from textwrap import fill

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from grillage.errors import ModelError, unknown
from grillage.reinforcement.deflection.records import Deflection
from grillage.reinforcement.design import Design
from grillage.results.envelope import Envelope, Option
from grillage.studies.design.measures import measures_of
from grillage.view.contours.bands import COLOURS, bands_for, label_peaks
from grillage.view.contours.surfaces import deflection_surface
from grillage.view.pictures import NOTE
from grillage.view.plans.framing import draw_framing
from grillage.view.plans.sheet import plan_sheet

LONG_TERM = {
    "total": "Total deflection",
    "immediate": "Immediate deflection",
    "after_partitions": "Deflection after partitions",
    "imposed": "Deflection under imposed load",
}
_NOTE = (
    "The floor is cracked, and deflection is positive downwards from its unloaded level. Each "
    "point has its own worst load arrangement."
)
_PEAKS_APART = 0.075


def plot_deflection(design: Design, which: str = "total", level: int = 1) -> Figure:
    """Draws a contour plan of a designed floor's deflection, with cracking, creep and shrinkage.

    It is positive downwards, in the model's unit of length.

    Args:
        design: What `grillage.design` returned.
        which: "total", "immediate", "after_partitions" or "imposed".
        level: The level to draw, from 1 at the lowest.

    Example:
        >>> design = grillage.design(grillage.load("models/office_design.toml"))
        >>> plot_deflection(design, "after_partitions").savefig("sag.png")
    """
    if not isinstance(design, Design):
        raise ModelError("long-term deflection needs a design; give it grillage.design(model).")
    if which not in LONG_TERM:
        raise ModelError(unknown("deflection", which, LONG_TERM))
    deflections = design.deflections
    result, names = deflections.result, [own.name for own in fields(Deflection)]
    frame, solution = result.frame, deflections.solution
    each = np.eye(solution.loads.vectors).reshape(len(names), -1, solution.loads.vectors)
    options = [Option(which, own, 0 * own, ()) for own in each[names.index(which)]]
    surface = deflection_surface(Envelope(solution, result.loading, options), frame.level(level))
    unit = measures_of(design)["deflection"]
    bands = bands_for(values := surface.bounds[1] * unit.factor)
    title = f"{LONG_TERM[which]} to {design.code}" + f", level {level}" * (len(frame.levels) > 1)
    sheet = plan_sheet(frame, [level], title, key=True, foot=0.5, part=surface.points)
    (axes,), (x, y) = sheet.plans, surface.points.T
    shown = values.clip(bands.levels[0], bands.levels[-1])
    axes.tricontourf(
        Triangulation(x, y, surface.triangles), shown, bands.levels, **bands.style
    ).set_gid(COLOURS)
    radius = _PEAKS_APART * np.ptp(surface.points, axis=0).max()
    label_peaks(draw_framing(axes, frame, level), surface.points, values, (1,), radius)
    bands.draw_key(sheet.key, unit.label)
    sheet.figure.text(0.02, 0.008, fill(_NOTE, 135), size=8.5, color=NOTE, va="bottom")
    return sheet.figure
