"""The moments with which the ribs meet a beam."""

import numpy as np
from matplotlib.figure import Figure

from grillage.errors import ModelError
from grillage.floor.solve import FloorResult
from grillage.studies.compare import chosen_case
from grillage.studies.rib_ends import rib_ends
from grillage.view.diagrams.curves import subjects
from grillage.view.diagrams.figures import draw_marks
from grillage.view.diagrams.panels import HEADROOM, Panel
from grillage.view.diagrams.supports import coordinate_name, supports_of
from grillage.view.pictures import BLUE, INK, RED, inches, plain


def plot_rib_moments(
    result: FloorResult, beam: str, case: str | None = None, level: int = 1
) -> Figure:
    """Draws the moments with which the ribs meet a beam.

    They are per unit width, in the model's units. At an edge beam, the hyperbolic curve of the hand
    methods is drawn beside them.

    Args:
        result: What `grillage.solve` returned.
        beam: The beam's name, such as "A".
        case: A load case or combination, which is taken fully loaded. By default, the combination
            with the largest factors.
        level: The level to draw, from 1 at the lowest.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> plot_rib_moments(result, "A").savefig("ribs.png")
    """
    if not isinstance(result, FloorResult):
        raise ModelError("rib moments are for floors; give a model with [[panels]].")
    case, units = chosen_case(result.model, case)[0], result.model.units
    found = rib_ends(result, str(beam), case, level)
    subject = next(each for each in subjects(result) if each[:3] == ("beam", str(beam), level))
    figure = Figure(figsize=(10, 4))
    where = f", level {level}" * (len(result.frame.levels) > 1)
    loaded = ", fully loaded" * result.varies(case)
    figure.suptitle(f"Rib moments at beam {plain(beam, 25)}{where}: {plain(case, 30)}{loaded}")
    axes = figure.add_axes(inches(figure, 0.8, 0.8, 9.0, 2.3))
    if found.refusal:
        refusal = plain(f"No hyperbolic curve: {found.refusal}.", 110)
        axes.set_title(refusal, loc="left", fontsize=10, pad=HEADROOM)
    else:
        axes.plot(
            found.at, found.turned, color=INK, label="Hyperbolic, ends rotate with the columns"
        )
        axes.plot(found.at, found.fixed, "--", color="#8a9099", label="Hyperbolic, ends fixed")
    for (side, points), colour in zip(found.sides.items(), (RED, BLUE), strict=False):
        label = f"Ribs on the {'−' if side == 'before' else '+'}{'yx'[found.axis]} side"
        if found.axis < 0:
            label = f"Ribs on its {'right' if side == 'before' else 'left'}"
        marker = "o" if colour == RED else "x"
        axes.plot(*points, marker, color=colour, markersize=4.5, label=label)
    axes.axhline(0, color="black", lw=0.7)
    axes.invert_yaxis()
    along = f"{coordinate_name(result, subject)}, {units.length}"
    axes.set_xlabel(plain(along), fontsize=9)
    unit = plain(f"{units.force}·{units.length}/{units.length}")
    axes.set_ylabel(f"My per width, {unit}, sagging down", fontsize=9)
    supports = supports_of(result, subject)
    axes.update_datalim([(support.at, 0) for support in supports])
    axes.autoscale_view()
    box = axes.bbox.get_points().T * 72 / figure.dpi
    panel = Panel(box, np.array([axes.get_xlim(), axes.get_ylim()]))
    panel.mark_supports(supports, result.frame.plan.grid, found.axis)
    draw_marks(axes, panel)
    figure.legend(loc="lower center", ncols=4, frameon=False, fontsize=9)
    return figure
