"""Draws docs/images/conventions.svg and sections.svg. Run it from the repository's root."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.patches import FancyArrowPatch, Polygon

from grillage.sections.model import Section
from grillage.sections.properties import section_properties
from grillage.sections.shapes import outline

INK, AXIS, FORCE, CONCRETE = "#222222", "#1f5fa8", "#b3341f", "#dfe2e5"
VIEW = np.array([[1.0, 0.0], [0.55, 0.42], [0.0, 1.0]])  # X right, Y away, Z up


def arrow(ax, start, step, label="", colour=AXIS, bend=0.0, gap=0.2):
    end = np.add(start, step)
    style = {"arrowstyle": "-|>", "mutation_scale": 11, "shrinkA": 0, "shrinkB": 0, "lw": 1.3}
    curve = f"arc3,rad={bend}"
    ax.add_patch(
        FancyArrowPatch(start, end, color=colour, connectionstyle=curve, zorder=5, **style)
    )
    note(ax, end + gap * np.divide(step, np.linalg.norm(step)), label, colour)


def note(ax, at, text, colour=INK):
    ax.text(*at, text, color=colour, ha="center", va="center")


def triad(ax, origin, axes, labels, colour=AXIS, size=0.8):
    for axis, label in zip(axes, labels, strict=True):
        arrow(ax, np.dot(origin, VIEW), size * np.dot(axis, VIEW), label, colour)


def solid(ax, points, colour=CONCRETE):
    ax.add_patch(Polygon(points, facecolor=colour, edgecolor=INK, lw=0.8))


def block(ax, x, y, width, height):
    solid(ax, np.add((x, y), np.multiply([(0, 0), (1, 0), (1, 1), (0, 1)], (width, height))))


def member_axes(ax):
    ax.set_title("Global and local axes")
    triad(ax, (-2.7, 0, -1.5), np.eye(3), "XYZ", INK)
    corners = np.array([(-1, 0, -1.5), (-1, 0, 0.8), (2.4, 0, 0.8)]) @ VIEW
    ax.plot(*corners.T, color="#b5bac0", lw=5, marker="o", mfc="white", mec=INK, ms=7)
    triad(ax, (0.4, 0, 0.8), np.eye(3), "xyz")
    triad(ax, (-1, 0, -0.6), [(0, 0, 1), (0, 1, 0), (-1, 0, 0)], "xyz")
    note(ax, (-1, 1.1), "first node")
    note(ax, (2.4, 1.1), "last node")
    note(ax, (0.7, -1.3), "a column, drawn upwards")


def section_axes(ax):
    ax.set_title("A section, with x towards you")
    block(ax, -0.6, -1.1, 1.2, 2.2)
    arrow(ax, (0, 0), (1.7, 0), "y")
    arrow(ax, (0, 0), (0, 1.5), "z")
    ax.plot(0, 0, "o", color=AXIS)
    arrow(ax, (1.4, 0.3), (-0.6, 0.9), colour=FORCE, bend=0.25)
    note(ax, (2.15, 1.0), "roll, twist, T", FORCE)
    note(ax, (0, -1.35), "b")
    note(ax, (-0.85, 0), "h")


def bending(ax, up, shear, moment):
    ax.set_title(f"Positive {shear} and {moment}")
    block(ax, -1.3, -0.4, 2.6, 0.8)
    triad(ax, (-2.9, 0, -1.6), [(1, 0, 0), (0, 0, 1)], ("x", up), size=0.55)
    for side in (-1, 1):
        arrow(ax, (1.5 * side, 0.55 * side), (0, -1.1 * side), shear, FORCE)
        arrow(ax, (1.95 * side, -0.5), (0, 1.0), colour=FORCE, bend=0.55 * side)
        note(ax, (2.55 * side, 0), moment, FORCE)
    note(ax, (0, -0.65), f"tension on the −{up} face")
    note(ax, (0, 1.2), f"{shear} = d{moment}/dx")


def along_the_axis(ax):
    ax.set_title("Positive N and T")
    for height, label in ((0.8, "N"), (-0.4, "T")):
        block(ax, -1.3, height - 0.3, 2.6, 0.6)
        for side in (-1, 1):
            arrow(ax, (1.4 * side, height), (0.9 * side, 0), label, FORCE)
    for side in (-1, 1):
        arrow(ax, (1.4 * side, -0.4), (0.73 * side, 0), colour=FORCE)
    note(ax, (0, -1.2), "double arrow: the right-hand rule")


def floor(ax):
    ax.set_title("Floors: loads and deflection act down")
    origin = np.array([-2.2, -0.3])
    for corner in ((0, 0), (3.4, 0), (3.4, 2.4)):
        top = origin + np.dot((*corner, 0), VIEW)
        ax.plot([top[0]] * 2, [top[1], top[1] - 1], color="#b5bac0", lw=5, zorder=0)
    solid(ax, origin + np.array([(0, 0, 0), (3.4, 0, 0), (3.4, 2.4, 0), (0, 2.4, 0)]) @ VIEW)
    arrow(ax, origin, 1.5 * VIEW[0])
    arrow(ax, origin, 1.5 * VIEW[1])
    note(ax, (-1.0, -0.55), "x along +X", AXIS)
    note(ax, (-2.4, 0.4), "x along +Y", AXIS)
    arrow(ax, (0.2, 1.3), (0, -1.1), colour=FORCE)
    note(ax, (0.8, 1.15), "q, w, P", FORCE)
    arrow(ax, (0.2, -0.35), (0, -0.7), "deflection", FORCE)


def conventions():
    figure, axes = plt.subplots(3, 2, figsize=(8.6, 8.2), layout="constrained")
    member_axes(axes[0, 0])
    section_axes(axes[0, 1])
    bending(axes[1, 0], "z", "Vz", "My")
    bending(axes[1, 1], "y", "Vy", "Mz")
    along_the_axis(axes[2, 0])
    floor(axes[2, 1])
    for ax in axes.flat:
        ax.set(xlim=(-3.1, 3.1), ylim=(-1.8, 1.9), aspect="equal")
        ax.axis("off")
    return figure


def sections():
    plated = {"b": 1.6, "h": 2.0, "tw": 0.36, "tf": 0.36}
    shapes = {"rectangle": {"b": 1.2, "h": 2.0}} | dict.fromkeys(("T", "L", "I", "box"), plated)
    shapes |= {"circle": {"d": 1.8}, "tube": {"d": 1.8, "t": 0.3}}
    figure, ax = plt.subplots(figsize=(10, 2.1), layout="constrained")
    triad(ax, (-2.4, 0, -1), [(1, 0, 0), (0, 0, 1)], "yz")
    for k, (shape, sizes) in enumerate(shapes.items()):
        section = Section(material="", shape=shape, **sizes)
        rings = outline(section)
        centroid = (2.3 * k, 0) - (rings[0].min(axis=0) + rings[0].max(axis=0)) / 2
        for ring, colour in zip(rings, (CONCRETE, "white"), strict=False):
            solid(ax, ring + centroid, colour)
        ax.plot(*centroid, "+", color=AXIS, ms=11)
        ax.plot(*centroid + section_properties(section).shear_centre, ".", color=FORCE)
        note(ax, (2.3 * k, -1.55), f"{shape}\n{' '.join(sizes)}")
    ax.set(xlim=(-2.7, 15), ylim=(-2.1, 1.2), aspect="equal")
    ax.axis("off")
    return figure


if __name__ == "__main__":
    folder = Path(sys.argv[1] if sys.argv[1:] else "docs/images")
    folder.mkdir(exist_ok=True)
    plt.rcParams.update({"svg.hashsalt": "grillage", "font.size": 10, "axes.titleweight": "bold"})
    for draw in (conventions, sections):
        draw().savefig(folder / f"{draw.__name__}.svg", metadata={"Date": None, "Creator": None})
