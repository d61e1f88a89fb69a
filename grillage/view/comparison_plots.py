"""Plots of a comparison and of a sweep. They need no display."""

from itertools import cycle, pairwise, product
from math import ceil
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.ticker import PercentFormatter
from matplotlib.transforms import Affine2D

from grillage.view.labels import text_width
from grillage.view.pictures import inches, plain

if TYPE_CHECKING:
    from grillage.studies.compare import Comparison
    from grillage.studies.sweep import Sweep

_MARKERS = "sxP^vD<o>*h"
_REACH = 0.6
"""Larger differences are drawn at the plot's edge."""
_MOST_LEGEND_ENTRIES, _LEGEND_ACROSS = 12, 5
_ARROW = Path([(-1, 0), (1, 0), (0.3, 0.6), (1, 0), (0.3, -0.6), (1, 0)])


def plot_comparison(comparison: "Comparison") -> Figure:
    """Draws each method's difference from the 3D grillage, in per cent.

    The unsafe side is shaded.

    Args:
        comparison: What `grillage.compare` returned.

    Example:
        >>> comparison = grillage.compare(grillage.load("models/office.toml"))
        >>> plot_comparison(comparison).savefig("methods.pdf")
    """
    rows = [
        r for r in comparison.rows if any(e.difference is not None for e in r.estimates.values())
    ]
    methods = [method for method in comparison.methods if method.answered]
    labels = [plain(f"{row.group.partition(',')[0]}, {row.quantity}", 60) for row in rows]
    texts = [plain(f"{float(f'{row.grillage:.4g}'):.9g} {row.unit}") for row in rows]
    left, right = (max((text_width(t, 8) for t in own), default=0) / 68 for own in (labels, texts))
    foot, tall = 0.7 + 0.2 * ceil(len(methods) / _LEGEND_ACROSS), 0.3 + 0.3 * max(len(rows), 3)
    figure = Figure(figsize=(10, foot + tall + 0.45))
    axes = figure.add_axes(inches(figure, left + 0.2, foot, 9.35 - left - right, tall))
    heading = f"{comparison.title or 'Floor'}: {comparison.case}, level {comparison.level}"
    figure.suptitle(plain(heading, 100), y=1 - 0.1 / figure.get_figheight())
    if not rows:
        axes.text(0.5, 0.5, "No method gives a number for this floor.", ha="center")
        axes.set_axis_off()
        return figure

    for index, (method, marker) in enumerate(zip(methods, cycle(_MARKERS))):
        found = [row.estimates.get(method.name) for row in rows]
        off = np.array(
            [np.nan if e is None or e.difference is None else e.difference for e in found]
        )
        places = np.arange(len(rows)) + 0.6 * ((index + 0.5) / len(methods) - 0.5)
        style: dict[str, Any] = {"color": f"C{index}", "linestyle": ""}
        within = np.abs(off) <= _REACH
        axes.plot(
            off[within], places[within], marker=marker, markersize=5, label=method.title, **style
        )
        for sign, arrow in ((-1, _ARROW.transformed(Affine2D().scale(-1))), (1, _ARROW)):
            beyond = places[sign * off > _REACH]
            edge = np.full(len(beyond), sign * (_REACH + 0.025))
            axes.plot(edge, beyond, marker=arrow, markersize=8, **style)
    sides = [(1 if row.is_stiffness else -1) * (_REACH + 0.05) for row in rows]
    axes.barh(range(len(rows)), sides, height=1, color="#fbe9e7", zorder=0)
    greys = ["0.9" if row.group == last.group else "0.6" for last, row in pairwise(rows)]
    axes.hlines(np.arange(len(greys)) + 0.5, -1, 1, greys, linewidth=0.6, zorder=1)
    axes.set_yticks(range(len(rows)), labels, fontsize=8)
    values = axes.secondary_yaxis("right")
    values.set_yticks(range(len(rows)), texts, fontsize=8)
    values.set_ylabel("3D grillage")
    axes.axvline(0, color="black", linewidth=0.8)
    axes.set(xlim=(-_REACH - 0.05, _REACH + 0.05), ylim=(len(rows) - 0.5, -0.5))
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    axes.set_xlabel("Difference from the 3D grillage; the shaded side is unsafe")
    figure.legend(loc="lower center", ncols=_LEGEND_ACROSS, frameon=False, fontsize=9)
    return figure


def plot_sweep(swept: "Sweep") -> Figure:
    """Plots each result of a sweep against the first input that was varied.

    There is a curve for each combination of the other inputs. Values are in the model's units.

    Args:
        swept: What `grillage.sweep` returned.

    Example:
        >>> model = grillage.load("models/office.toml")
        >>> swept = grillage.sweep(model, {"sections.edge.h": [0.5, 0.6]}, ["beam_torque"], jobs=1)
        >>> plot_sweep(swept).savefig("torque.png")
    """
    (name, values), *others = swept.vary.items()
    numeric = all(isinstance(v, int | float) and not isinstance(v, bool) for v in values)
    x = np.array(values if numeric else range(len(values)), dtype=float)
    order = np.argsort(x)
    mixes = [", ".join(map(str, mix)) for mix in product(*(each for _, each in others))]
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(mixes)))
    across = min(max(len(swept.collect), 1), 3)
    down = max(ceil(len(swept.collect) / across), 1)
    figure = Figure(figsize=(1.5 + 3.6 * across, 1 + 2.7 * down), layout="constrained")
    figure.suptitle(
        plain(f"{swept.title or 'Sweep'}: {swept.case}, in {', '.join(swept.units.values())}")
    )
    for index, result in enumerate(swept.collect):
        axes = figure.add_subplot(down, across, index + 1)
        curves = swept[result].reshape(len(values), -1)
        for curve, colour in zip(curves.T, colours, strict=True):
            axes.plot(x[order], curve[order], marker="o", markersize=3, color=colour)
        if not numeric:
            axes.set_xticks(x, [plain(v, 16) for v in values], rotation=30, ha="right")
        if result.lstrip().startswith("error"):
            axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.set_title(plain(result, 44), fontsize=10)
        axes.set_xlabel(plain(name, 44))
        axes.grid(color="0.9")
    if others and swept.collect:
        shown = np.unique(np.linspace(0, len(mixes) - 1, _MOST_LEGEND_ENTRIES).round().astype(int))
        figure.legend(
            [figure.axes[0].lines[index] for index in shown],
            [plain(mixes[index], 30) for index in shown],
            title=plain(", ".join(key for key, _ in others)),
            loc="outside lower center",
            ncols=2 * across,
            frameon=False,
        )
    return figure
