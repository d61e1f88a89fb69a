"""A level's plan coloured by utilisation, with the marks of the schedule and the failures."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from grillage.arrays import Floats
from grillage.errors import ModelError, counted
from grillage.floor.planar import left_of
from grillage.reinforcement.design import Design
from grillage.studies.design.measures import fails, utilisation_text
from grillage.view.contours.bands import COLOURS
from grillage.view.labels import AROUND, BACKING, Labels, Way
from grillage.view.pictures import INK, NOTE, plain
from grillage.view.plans.framing import EDGED, draw_framing, draw_unvalued, members_of
from grillage.view.plans.sheet import plan_sheet
from grillage.view.shapes import draw_areas
from grillage.view.utilisation.colours import FAILED, REACH, colours_at, colours_of
from grillage.view.utilisation.values import along_spans, punching_outlines

# In points, so that a thin rib still shows its colour.
_THINNEST = 2.2
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)
_NOTE = (
    "Colours show strength: demand over resistance, with the chosen bars. Grey is not designed.\n"
    "Marks are those of the schedule. A figure is the greatest in a beam's span, or in punching."
)


def plot_utilisation(design: Design, level: int = 1) -> Figure:
    """Draws a level of a designed floor, coloured by utilisation.

    Utilisation is the design force divided by the resistance. Failures are red, and numbered.

    Args:
        design: What `grillage.design` returned.
        level: The level to draw, from 1 at the lowest.

    Example:
        >>> design = grillage.design(grillage.load("models/office_design.toml"))
        >>> plot_utilisation(design).savefig("utilisation.png")
    """
    if not isinstance(design, Design):
        raise ModelError("utilisation needs a design; give it grillage.design(model).")
    frame = design.result.frame
    meshed, count = frame.level(level), sum(f.finding.level == level for f in design.failures)
    title = f"{plain(design.model.title or 'Untitled', 50)}: utilisation to {design.code}"
    title += f", level {level}" * (len(frame.levels) > 1)
    title += f", with {counted(count, 'failure')}" * bool(count)
    figure, (axes,), key = plan_sheet(frame, [level], title, key=True, foot=0.45)
    draw_unvalued(axes, meshed)
    cells = design.slabs.cells(level)
    painted = colours_of(cells.utilisation)
    axes.add_collection(
        PolyCollection(list(cells.corners), color=painted, lw=0.3, zorder=0.5, gid=COLOURS)
    )
    labels = draw_framing(axes, frame, level)
    beams = (beam.footprint for beam in members_of(meshed.level.beams))
    draw_areas(axes, beams, facecolor="#dcdcdc", zorder=2.75, **EDGED)
    _draw_members(labels, design, level)
    for _, outline, used in punching_outlines(design, level):
        for colour, width in (("white", 5.0), (colours_of(np.array([used]))[0], 2.6)):
            style: dict[str, Any] = {"color": colour, "lw": width, "capstyle": "round"}
            axes.add_collection(LineCollection(list(outline), zorder=3.8, gid="punching", **style))
    _number_failures(labels, design, level)
    for own in design.slabs.punchings:
        if own.level == level:
            _write(labels, utilisation_text(own.utilisation), own.point, own.utilisation, AROUND, 9)
    _mark_members(labels, design, level)
    _draw_key(key)
    figure.text(0.5, 0.08 / figure.get_figheight(), _NOTE, ha="center", size=8.5, color=NOTE)
    return figure


def _draw_members(labels: Labels, design: Design, level: int) -> None:
    """Each length between two sections has the colour of the worse."""
    own, spans = along_spans(design), design.state.forces.spans
    here = np.array([span.level == level for span in spans], dtype=bool)
    lengths = np.linalg.norm(np.diff(own.point, axis=0), axis=1)
    inside = (np.diff(own.span) == 0) & here[own.span[:-1]]
    first = np.flatnonzero(inside & (lengths > design.result.frame.plan.hair))
    ends, span = own.point[np.column_stack([first, first + 1])], own.span[first]
    used = np.maximum(own.utilisation[first], own.utilisation[first + 1])
    widths = np.array([span.web.width for span in spans])[span]
    widths = np.maximum(widths, _THINNEST / labels.in_points(1.0))
    half = (left_of(ends[:, 1] - ends[:, 0]) * (widths / lengths[first] / 2)[:, None])[:, None]
    shapes = np.concatenate([ends - half, (ends + half)[:, ::-1]], axis=1)
    is_beam = np.array([span.kind == "beam" for span in spans], dtype=bool)[span]
    failed = fails(design.members.utilisation)[span]
    for chosen, order in ((~is_beam, 2.7), (is_beam, 2.8)):
        # Edges first, so that the lengths of a span join with no line between them.
        for rows, colour, width in ((chosen, INK, 1.1), (chosen & failed, FAILED, 3.6)):
            edge = PolyCollection(list(shapes[rows]), color=colour, lw=width, zorder=order)
            labels.axes.add_collection(edge).set_rasterized(True)
        painted = colours_of(used[chosen])
        faces = PolyCollection(list(shapes[chosen]), color=painted, lw=0.25, zorder=order)
        labels.axes.add_collection(faces).set(gid="members", rasterized=True)


def _number_failures(labels: Labels, design: Design, level: int) -> None:
    """As the list of failures numbers them."""
    here = [(k, f.finding) for k, f in enumerate(design.failures, 1) if f.finding.level == level]
    ring: dict[str, Any] = {"marker": "o", "ls": "", "mfc": "none", "zorder": 5, "clip_on": False}
    points = np.reshape([finding.point for _, finding in here], (-1, 2))
    labels.axes.plot(*points.T, mec="white", mew=3.6, markersize=11, **ring)
    labels.axes.plot(*points.T, mec=FAILED, mew=1.8, markersize=11, gid="failures", **ring)
    style: dict[str, Any] = {"color": "white", "weight": "bold", "gid": "failure"}
    backing = BACKING | {"facecolor": FAILED, "alpha": 1.0, "boxstyle": "round,pad=0.2"}
    for point in points:
        labels.reserve(point, np.full(2, 4.0))
    for number, finding in here:
        labels.write(
            str(number), finding.point, AROUND[2:] + AROUND[:2], clear=9, bbox=backing, **style
        )


def _write(
    labels: Labels,
    text: str,
    point: Any,
    used: float,
    ways: tuple[Way, ...],
    clear: float,
    **more: Any,
) -> bool:
    colour = FAILED if fails(used) else INK
    style: dict[str, Any] = {"size": 7.5, "color": colour, "bbox": BACKING, "gid": "mark"} | more
    return labels.write(text, point, ways, clear=clear, **style)


def _marked_spans(design: Design, level: int) -> Iterator[tuple[str, int]]:
    """Every span of the beams; then a rib of each type in turn, in case there is little room."""
    spans, ribs = design.state.forces.spans, []
    for own in design.members.schedule:
        members = [member for member in own.members if spans[member[0]].level == level]
        if own.kind == "beam":
            yield from ((own.mark, index) for member in members for index in member)
        else:
            ribs.append(
                [(own.mark, max(m, key=lambda k: round(spans[k].length, 6))) for m in members]
            )
    yield from (pair for turn in zip_longest(*ribs) for pair in turn if pair)


def _mark_members(labels: Labels, design: Design, level: int) -> None:
    forces = design.state.forces
    marked = list(_marked_spans(design, level))
    index = np.array([span for _, span in marked], dtype=np.intp)
    start, end = forces.handing.spans.faces[index].T[..., None, None]
    at = start + (end - start) * np.add.outer(_SHARES, [-0.01, 0.01])
    points: Floats = forces.points(index.repeat(2 * len(_SHARES)), at.ravel())
    for (mark, span), places in zip(marked, points.reshape(*at.shape, 2), strict=True):
        used = float(design.members.utilisation[span])
        is_beam = forces.spans[span].kind == "beam"
        text = f"{mark}  {utilisation_text(used)}" if is_beam else mark
        style = {"weight": "bold"} if is_beam else {"size": 6.5}
        for before, after in places:
            # Upright, whichever way the member runs.
            angle = (np.degrees(np.arctan2(*(after - before)[::-1])) + 89.9) % 180 - 89.9
            if _write(labels, text, (before + after) / 2, used, ((0, 0),), 0, angle=angle, **style):
                break


def _draw_key(axes: Axes) -> None:
    colours = ListedColormap(colours_at(np.arange(0.05, REACH, 0.1)))
    bar = axes.figure.colorbar(ScalarMappable(Normalize(0, REACH), colours), cax=axes)
    ticks = [0, 0.2, 0.4, 0.6, 0.8, 1]
    bar.set_ticks([*ticks, 1.1], labels=[*map(str, ticks), "fails"])
    axes.tick_params(labelsize=8.5)
