"""Maps of a floor's response to walking."""

from textwrap import fill

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from grillage.errors import ModelError
from grillage.studies.footfall import Footfall
from grillage.studies.footfall.search import KINDS, Guide
from grillage.studies.vibration_tables import verdict_lines
from grillage.view.contours.bands import COLOURS, bands_for, label_peaks
from grillage.view.pictures import INK, NOTE
from grillage.view.plans.framing import draw_framing
from grillage.view.plans.sheet import plan_sheet

_TITLES = {"CCIP-016": "Response factor", "AISC DG11": "Peak acceleration"}
_PEAKS_APART = 0.1


def plot_footfall(found: Footfall, guide: Guide = "CCIP-016", level: int | None = None) -> Figure:
    """Draws plans of a floor's resonant and impulsive response to walking.

    CCIP-016 gives a response factor, and Design Guide 11 an acceleration in per cent of g. The
    floor is hatched where it is over the limit.

    Args:
        found: What `grillage.footfall` returned.
        guide: "CCIP-016" or "AISC DG11".
        level: The level to draw. By default, the one with the largest response.

    Example:
        >>> found = grillage.footfall(grillage.load("models/office.toml"))
        >>> plot_footfall(found).savefig("footfall.png")
    """
    if not isinstance(found, Footfall):
        raise ModelError("a footfall map needs a footfall check; give it grillage.footfall(model).")
    worst = found.worst(guide)
    level = worst.level if level is None else level
    own, frame, settings = found.map_of(level), found.result.frame, found.settings
    limit = settings.response_factor if guide == "CCIP-016" else settings.acceleration
    kinds = [kind for kind in KINDS if own.responses[guide, kind].value.any()] or KINDS[1:]
    values = np.array([own.responses[guide, kind].value for kind in kinds])
    bands, where = bands_for(values), f", level {level}" * (len(frame.levels) > 1)
    title = f"{_TITLES[guide]} under walking, by {guide}{where}"
    sheet = plan_sheet(frame, [level] * len(kinds), title, key=True, foot=0.5)
    x, y = own.points.T
    mesh = Triangulation(x, y, own.triangles)
    radius, hatched = _PEAKS_APART * np.ptp(own.points, axis=0).max(), False
    for axes, kind, shown in zip(sheet.plans, kinds, values, strict=True):
        axes.tricontourf(mesh, shown, bands.levels, **bands.style).set_gid(COLOURS)
        felt = own.felt(guide, kind)
        if limit is not None and felt.max() > limit:
            hatched = True
            axes.tricontourf(mesh, felt, [limit, 2 * felt.max()], colors="none", hatches=["//"])
            axes.tricontour(mesh, felt, [limit], colors=INK, linewidths=1.4).set_gid("limit")
        axes.set_title(kind.capitalize() * (len(kinds) > 1), loc="left", fontsize=10)
        label_peaks(draw_framing(axes, frame, level), own.points, shown, (1,), radius)
        if found.walker is not None:
            axes.plot(*found.walker, "*", ms=13, mfc="white", mec=INK, zorder=7)
    bands.draw_key(sheet.key, "R" if guide == "CCIP-016" else "%g")
    notes = [line for line in verdict_lines(found) if line.startswith(guide)]
    notes += [f"This is the {kinds[0]} response; there is no other."] * (len(kinds) == 1)
    notes += ["Floor that is over the limit is hatched."] * hatched
    notes.append(f"The walker is {'beside each point' if found.walker is None else 'at the star'}.")
    sheet.figure.text(0.02, 0.008, fill(" ".join(notes), 135), size=8.5, color=NOTE, va="bottom")
    return sheet.figure
