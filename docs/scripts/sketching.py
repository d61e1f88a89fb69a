"""Pen, colours and saving for the manual's line drawings."""

import sys
from copy import copy
from pathlib import Path

import numpy as np
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Polygon

INK, AXIS, FORCE, GREY = "#222222", "#1f5fa8", "#b3341f", "#7d858d"
SLAB, CONCRETE, DARK, TINT = "#f1f3f5", "#dfe2e5", "#b5bac0", "#cfe0f3"
CHAIN, DASHED = (0, (9, 2, 1.5, 2)), (0, (4, 2.5))

rcParams.update({"svg.hashsalt": "grillage", "svg.fonttype": "none", "font.size": 9})
rcParams["font.sans-serif"] = ["DejaVu Sans", "Verdana", "Arial"]


class Sketch:
    """A white sheet that shows `x` and `y`, each from its first value to its second."""

    def __init__(self, x, y, inches=8.0):
        self.figure = Figure(figsize=(inches, inches * np.ptp(y) / np.ptp(x)), facecolor="white")
        self.ax = self.figure.add_axes((0, 0, 1, 1), xlim=x, ylim=y)
        self.ax.axis("off")
        self.origin = np.zeros(2)

    def moved(self, x, y=0.0):
        """The same sheet with its origin elsewhere, for another view beside the first."""
        other = copy(self)
        other.origin = np.add(self.origin, (x, y))
        return other

    def line(self, *points, colour=INK, width=0.8, style="-"):
        own = {"color": colour, "lw": width, "ls": style, "solid_capstyle": "butt"}
        self.ax.plot(*np.add(points, self.origin).T, **own, clip_on=False)

    def shape(self, points, fill=CONCRETE, edge=INK):
        corners = np.add(points, self.origin)
        self.ax.add_patch(Polygon(corners, fc=fill, ec=edge, lw=0.8, clip_on=False))

    def box(self, x0, y0, x1, y1, fill=CONCRETE, edge=INK):
        self.shape([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], fill, edge)

    def square(self, x, y, side, fill=GREY):
        self.box(x - side / 2, y - side / 2, x + side / 2, y + side / 2, fill)

    def dots(self, *points, colour=AXIS, marker="o", size=4.5):
        own = {"color": colour, "marker": marker, "ms": size, "ls": "", "zorder": 6}
        self.ax.plot(*np.add(points, self.origin).T, **own, clip_on=False)

    def text(self, at, words, colour=INK, align="center", **style):
        x, y = np.add(at, self.origin)
        self.ax.text(x, y, words, color=colour, ha=align, va="center", zorder=7, **style)

    def title(self, at, words):
        self.text(at, words, weight="bold")

    def arrow(self, start, end, colour=AXIS, bend=0.0, heads="-|>", width=1.2):
        style = {"arrowstyle": heads, "mutation_scale": 9, "shrinkA": 0, "shrinkB": 0, "lw": width}
        ends, curve = np.add([start, end], self.origin), f"arc3,rad={bend}"
        self.ax.add_patch(
            FancyArrowPatch(*ends, color=colour, connectionstyle=curve, zorder=5, **style)
        )

    def vector(self, start, step, label="", colour=AXIS, gap=0.2):
        end = np.add(start, step)
        self.arrow(start, end, colour)
        self.text(end + gap * np.divide(step, np.linalg.norm(step)), label, colour)

    def dimension(self, start, end, label, shift):
        """The label stands at `shift` from the middle of the line."""
        self.arrow(start, end, heads="<|-|>", width=0.7)
        align = "center" if not shift[0] else "left" if shift[0] > 0 else "right"
        self.text(np.mean([start, end], axis=0) + shift, label, AXIS, align)

    def note(self, words, at, point, colour=INK):
        """Words with a leader to a point."""
        leader = {"arrowstyle": "-", "color": colour, "lw": 0.6, "shrinkA": 1, "shrinkB": 0}
        own = {"color": colour, "ha": "center", "va": "center", "zorder": 7}
        self.ax.annotate(words, *np.add([point, at], self.origin), arrowprops=leader, **own)

    def grid_line(self, label, start, end):
        """With its label in a bubble at the end."""
        self.line(start, end, colour=GREY, width=0.6, style=CHAIN)
        bubble = {"boxstyle": "circle,pad=0.25", "fc": "white", "ec": GREY, "lw": 0.7}
        self.text(end, label, bbox=bubble)

    def grid(self, x, y, beyond=0.9):
        """`x` and `y` map labels to coordinates, as in a model file."""
        (left, *_, right), (low, *_, high) = x.values(), y.values()
        for label, at in x.items():
            self.grid_line(label, (at, low - beyond / 3), (at, high + beyond))
        for label, at in y.items():
            self.grid_line(label, (right + beyond / 3, at), (left - beyond, at))


def save(folder, *drawings):
    """Each under its function's name. A script may be given another folder and format."""
    root, suffix = sys.argv[1:] or ("docs/images", "svg")
    for draw in drawings:
        path = Path(root, folder, f"{draw.__name__.replace('_', '-')}.{suffix}")
        path.parent.mkdir(parents=True, exist_ok=True)
        draw().figure.savefig(path, metadata={"Date": None, "Creator": None})
