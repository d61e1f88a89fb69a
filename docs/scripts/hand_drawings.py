"""Draws docs/images/hand/: the geometry of the hand methods and of the folded plate."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from PIL import Image

from grillage.hand import TorsionBar

FOLDER = Path(__file__).parent.parent / "images" / "hand"
CONCRETE, DARK, MARKED = "0.85", "0.35", "tab:red"


def box(axes, x, y, width, height, colour=CONCRETE, edge="0.2"):
    axes.add_patch(Rectangle((x, y), width, height, facecolor=colour, edgecolor=edge, lw=0.8))


def dimension(axes, start, end, label, offset):
    arrow = {"arrowstyle": "<->", "shrinkA": 0, "shrinkB": 0, "lw": 0.8, "mutation_scale": 7}
    axes.annotate("", start, end, arrowprops=arrow)
    axes.text(*np.mean([start, end], axis=0) + offset, label, ha="center", va="center")


def pointer(axes, label, at, to):
    axes.annotate(label, to, at, va="center", arrowprops={"arrowstyle": "-", "lw": 0.6})


def bare(axes, title, x, y):
    axes.set(xlim=x, ylim=y, aspect="equal")
    axes.set_title(title, fontsize=11)
    axes.axis("off")


def torsion_beam():
    figure = Figure(figsize=(10, 4.4), layout="constrained")
    axes = figure.subplot_mosaic([["plan", "moment"], ["plan", "torque"]], width_ratios=(1.7, 1))
    plan = axes["plan"]
    for x in np.arange(-1, 5.1, 0.5):
        box(plan, x - 0.05, 0, 0.1, 5, MARKED if x in (0, 2, 4) else CONCRETE, "0.5")
    for y in (0, 5):
        box(plan, -1.3, y - 0.15, 6.6, 0.3)
        for x in (0, 4):
            box(plan, x - 0.22, y - 0.22, 0.44, 0.44, DARK)
    dimension(plan, (0, -0.6), (4, -0.6), "bay, l", (0, -0.25))
    dimension(plan, (-1.6, 0), (-1.6, 5), "span, L", (-0.6, 0))
    pointer(plan, "next support", (5.8, 5), (5.3, 5))
    pointer(plan, "column rib, and\nany tie beam", (5.8, 3.7), (4, 3.7))
    pointer(plan, "mid-bay rib", (5.8, 2.5), (2, 2.5))
    pointer(plan, "ribs, EI per width", (5.8, 1.4), (5, 1.4))
    pointer(plan, "edge beam, GJ", (5.8, 0), (5.3, 0))
    pointer(plan, "columns, R", (5.8, -0.7), (4.2, -0.2))
    bare(plan, "Plan", (-2.8, 8.4), (-1.2, 5.4))

    bar, at = TorsionBar(GJ=1, k=0.6, length=4, m0=1), np.linspace(0, 4, 81)
    for name, title, values in (
        ("moment", "The ribs' moment on the edge beam", bar.rib_moment(at)),
        ("torque", "The torque in the edge beam", bar.torque(at)),
    ):
        axes[name].fill_between(at, values, facecolor=CONCRETE, edgecolor="0.2")
        axes[name].set_title(title, fontsize=11)
        axes[name].set_xticks([0, 2, 4], ["column", "mid-bay", "column"])
        axes[name].set_yticks([0])
        axes[name].spines[["top", "right"]].set_visible(False)
    return figure


def ribbed_slab():
    figure = Figure(figsize=(10, 3.4), layout="constrained")
    section, plan = figure.subplots(1, 2, width_ratios=(1.25, 1))
    box(section, 0, -0.4, 10, 0.4, "0.95")
    for rib, (y, width) in enumerate([(0, 1.2), (3.6, 0.7), (6.8, 0.7), (10.4, 1.2)]):
        box(section, y - width / 2, -2.2, width, 2.2)
        section.text(y, 0.35, f"rib {rib}", ha="center")
    dimension(section, (0, 1.1), (3.6, 1.1), "edge_spacing", (0, 0.35))
    dimension(section, (3.6, 1.1), (6.8, 1.1), "spacing", (0, 0.35))
    dimension(section, (-0.6, -2.5), (0.6, -2.5), "edge_b", (0, -0.45))
    dimension(section, (3.25, -2.5), (3.95, -2.5), "b", (0, -0.45))
    dimension(section, (-1, 0), (-1, -2.2), "h", (-0.35, 0))
    pointer(section, "thickness", (7.6, -1.2), (8.5, -0.4))
    bare(section, "Cross-section", (-1.8, 11.3), (-3.6, 2))

    box(plan, 0, 0, 12, 5.2, "0.95")
    for y in (0, 1.8, 3.4, 5.2):
        box(plan, 0, y - 0.18, 12, 0.36)
    for x in (0, 6, 12):
        plan.plot([x, x], [-0.4, 5.6], color=DARK, lw=3)
    dimension(plan, (0, 6), (6, 6), "span", (0, 0.45))
    dimension(plan, (6, 6), (12, 6), "span, if spans = 2", (0, 0.45))
    for label, tip in (("x", (2, 0)), ("y", (0, 1.4))):
        plan.annotate("", tip, (0, 0), arrowprops={"arrowstyle": "->", "color": MARKED, "lw": 1.5})
        plan.text(*np.subtract(tip, (0.7, 0.75)), label, color=MARKED)
    plan.plot(3.5, 2.6, "o", color=MARKED)
    plan.text(3.2, 2.6, "(x, y, P)", color=MARKED, ha="right", va="center")
    pointer(plan, "supports", (7, -1), (6, -0.4))
    bare(plan, "Plan", (-1, 12.4), (-1.4, 7))
    return figure


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    for name, figure in (("torsion-beam", torsion_beam()), ("ribbed-slab", ribbed_slab())):
        path = FOLDER / f"{name}.png"
        figure.savefig(path, dpi=100)
        Image.open(path).convert("RGB").quantize(64).save(path, optimize=True)
