"""A diagram as a matplotlib figure."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from grillage.view.diagrams.panels import HEADROOM, SOLID, Diagram, Panel
from grillage.view.labels import annotate
from grillage.view.pictures import INK, NOTE, inches, plain


def as_figure(diagram: Diagram) -> Figure:
    figure = Figure(figsize=(diagram.width / 72, diagram.height / 72))
    figure.suptitle(plain(diagram.heading, 200), y=1 - 7 / diagram.height)
    if diagram.footnote:
        figure.text(0.02, 4 / diagram.height, diagram.footnote, size=8.5, color=NOTE)
    for panel in diagram.panels:
        (left, right), (bottom, top) = (panel.box / 72).tolist()
        axes = figure.add_axes(inches(figure, left, bottom, right - left, top - bottom))
        for one, other, colour, opacity in panel.shades:
            axes.fill_between(panel.at, one, other, color=colour, alpha=opacity, lw=0)
        axes.plot(panel.at, panel.bounds.T, color=INK, lw=1)
        axes.plot(panel.at, 0 * panel.at, color="black", lw=0.7)
        for start, end in panel.zones.tolist():
            axes.axvspan(start, end, color=SOLID, lw=0, zorder=-1, gid="zone")
        axes.set_title(plain(panel.title), loc="left", fontsize=10, y=1, pad=HEADROOM + 3)
        axes.set_xlabel(plain(panel.caption), fontsize=9)
        draw_marks(axes, panel)
    return figure


def draw_marks(axes: Axes, panel: Panel) -> None:
    """All but the curves. It sets the limits of the axes."""
    axes.plot(panel.supports, [0] * len(panel.supports), "^", color=INK, markersize=5, zorder=3)
    for at, colour in panel.lines:
        axes.axvline(at, color=colour, lw=0.6, zorder=0)
    for role, texts in (("name", panel.names), ("value", panel.values)):
        for text, point, offset, size, colour in texts:
            annotate(axes, plain(text), point, offset, size=size, color=colour, gid=role)
    for value in panel.values:
        axes.plot(*value.point, "o", color=value.colour, markersize=3, zorder=4)
    for axis, ticks in ((axes.xaxis, panel.ticks(0)), (axes.yaxis, panel.ticks(1))):
        axis.set_ticks(list(ticks), labels=list(ticks.values()))
    axes.set(xlim=panel.limits[0], ylim=panel.limits[1])
    axes.tick_params(labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
