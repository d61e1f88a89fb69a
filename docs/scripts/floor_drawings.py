"""Draws the geometry of a floor's keys and results. Run it from the repository's root."""

import numpy as np
from sketching import AXIS, CHAIN, DARK, DASHED, FORCE, GREY, SLAB, TINT, Sketch, save

import grillage
from grillage.floor.plan.resolve import resolve


def grid():
    s = Sketch((-1.8, 25.5), (-2.2, 9.2))
    s.title((5.5, 8.6), "Plan")
    s.box(0, 0, 12, 6, SLAB)
    s.grid({"A": 0, "B": 6, "C": 12}, {"1": 0, "2": 6}, 1.2)
    s.dots((6, 6), (9, 2), colour=FORCE)
    s.note('"B/2"', (7.8, 4.8), (6, 6), FORCE)
    s.note("[9, 2]", (10.3, 3.2), (9, 2), FORCE)
    s.vector((0, 0), (2.4, 0), "", AXIS)
    s.vector((0, 0), (0, 2.4), "", AXIS)
    s.text((2.4, 0.55), "x", AXIS)
    s.text((0.55, 2.4), "y", AXIS)
    s.text((6, -1.3), "x = { A = 0, B = 6, C = 12 }\ny = { 1 = 0, 2 = 6 }")
    side = s.moved(17.2)
    side.title((2.5, 8.6), "Elevation")
    for x in (0, 5):
        side.box(x - 0.15, 0, x + 0.15, 5.4, DARK)
        side.box(x - 0.15, 5.4, x + 0.15, 7.6, "white", GREY)
    side.line((-0.7, 0), (5.7, 0), width=2)
    side.text((6.0, 0), "base", align="left")
    for number, (low, high) in enumerate([(0, 3), (3, 5.4)], start=1):
        side.box(-0.15, high - 0.15, 5.15, high + 0.15)
        side.text((6.0, high), f"level {number}", align="left")
        side.dimension((-0.7, low), (-0.7, high), f"storey {number}", (-0.2, 0))
    side.dimension((-0.7, 5.4), (-0.7, 7.6), "above", (-0.2, 0))
    side.text((2.5, -1.3), "storeys = [4.0, 3.2]\nabove = 3.0")
    return s


def outlines():
    s = Sketch((-1.0, 27.5), (-2.3, 7.6))
    s.title((3, 7.1), "corners")
    s.box(0, 0, 6, 6, SLAB)
    s.dots((0, 0), (6, 6), colour=FORCE)
    s.text((3, -1.3), "two opposite corners")
    five, corners = s.moved(8.5), [(0, 0), (6.5, 0), (6.5, 3), (3.5, 6), (0, 6)]
    five.title((3, 7.1), "outline")
    five.shape(corners, SLAB)
    five.dots(*corners, colour=FORCE)
    five.text((3, -1.3), "each corner in turn")
    bow = s.moved(17.5)
    bow.title((4, 7.1), "outline with via")
    radius = (3**2 + 2.5**2) / (2 * 2.5)
    turns = np.linspace(-1, 1, 25) * np.arcsin(3 / radius)
    arc = np.column_stack([np.cos(turns), np.sin(turns)]) * radius + (8.5 - radius, 3)
    bow.shape([(0, 0), *arc, (0, 6)], SLAB)
    round_ = np.linspace(0, 2 * np.pi, 32, endpoint=False)
    bow.shape(np.column_stack([2.5 + np.cos(round_), 3 + np.sin(round_)]), "white")
    bow.dots((0, 0), (6, 0), (6, 6), (0, 6), (1.5, 3), (3.5, 3), colour=FORCE)
    bow.dots((8.5, 3), (2.5, 4), (2.5, 2), marker="D")
    for at in ((7.6, 3), (2.5, 4.6), (2.5, 1.4)):
        bow.text(at, "via", AXIS)
    bow.text((4, -1.3), "a curved edge, and a round opening")
    return s


def rib_section():
    s = Sketch((-2.3, 11.2), (-2.6, 1.2))
    soffit = [(-0.45, -1.6), (0.45, -1.6), (0.65, -0.4)]
    for x in (3.6, 7.2):
        soffit += [(x - 0.45, -0.4), (x - 0.25, -1.6), (x + 0.25, -1.6), (x + 0.45, -0.4)]
    s.shape([(-0.65, 0), (-0.65, -0.4), *soffit, (9, -0.4), (9, 0)])
    for x in (3.6, 7.2):
        s.line((x, -1.75), (x, 0.75), colour=GREY, width=0.6, style=CHAIN)
    s.dimension((3.6, 0.55), (7.2, 0.55), "spacing", (0, 0.25))
    s.dimension((-1.1, 0), (-1.1, -1.6), "h", (-0.15, 0))
    s.dimension((9.3, 0), (9.3, -0.4), "thickness", (0.15, 0))
    s.dimension((-0.45, -1.85), (0.45, -1.85), "edge_b", (0, -0.3))
    s.dimension((3.35, -1.85), (3.85, -1.85), "b", (0, -0.3))
    s.dimension((6.75, -0.4), (7.65, -0.4), "", (0, 0))
    s.note("b_top", (8.5, -1.0), (7.5, -0.42), AXIS)
    s.note("topping", (1.8, 0.6), (1.8, -0.2))
    s.text((5.4, -1.05), "infill", GREY)
    return s


def rib_layout():
    """The ribs are placed by the program itself."""
    s, lines = Sketch((-1.3, 13.6), (-1.1, 6.6)), {"1": 0, "2": 2.8, "3": 5.0}
    for view, through in ((s, {}), (s.moved(7.6), {"through": [2.5, 1.3]})):
        ribs = {"along": "x", "spacing": 0.6, "b": 0.12, "h": 0.35, **through}
        panel = {"corners": ["A/1", "B/3"], "material": "c", "thickness": 0.07, "ribs": ribs}
        floor = {
            "units": {"length": "m", "force": "kN"},
            "materials": {"c": {"E": 3e7, "nu": 0.2}},
            "grid": {"x": {"A": 0, "B": 5}, "y": lines},
            "panels": [panel],
        }
        found = resolve(grillage.from_dict(floor)).levels[0].slabs[0].rib_lines[0]
        view.box(0, 0, 5, 5, SLAB)
        for y in found:
            view.box(0, y - 0.06, 5, y + 0.06, DARK, "none")
        view.grid({"A": 0, "B": 5}, lines, 0.7)
        view.dimension((1, found[2]), (1, found[3]), "spacing", (0.12, 0))
        view.title((2.5, 6.25), "through = [2.5, 1.3]" if through else "without through")
    s.text((2.5, -0.7), "a rib on each grid line; the rest centred")
    s.dots((10.1, 1.3), colour=FORCE)
    s.text((10.1, -0.7), "one rib through the point; all spacings equal")
    return s


def zones():
    s = Sketch((-3.6, 12.4), (-3.5, 3.6))
    s.title((0, 3.25), "Plan")
    s.box(-2.7, -2.7, 2.7, 2.7, SLAB, "none")
    for at in np.arange(-2.25, 2.3, 0.9):
        s.box(-2.7, at - 0.07, 2.7, at + 0.07, DARK, "none")
        s.box(at - 0.07, -2.7, at + 0.07, 2.7, DARK, "none")
    s.square(0, 0, 2.7, TINT)
    s.square(0, 0, 0.5)
    s.text((0, 0.8), "zone", AXIS)
    s.dimension((-1.35, -2.9), (1.35, -2.9), "size along x", (0, -0.3))
    s.dimension((2.9, -1.35), (2.9, 1.35), "size\nalong y", (0.15, 0))
    for height, words in (
        (2.0, "Solid head in a waffle slab"),
        (-1.1, "Drop panel in a flat slab"),
    ):
        side, is_waffle = s.moved(8.2, height), height > 0
        side.title((0, 0.7), words)
        side.box(-2.7, -0.15 if is_waffle else -0.3, 2.7, 0)
        for at in (-2.25, 2.25) if is_waffle else ():
            side.box(at - 0.09, -0.55, at + 0.09, -0.15)
        side.box(-1.35, -0.55, 1.35, 0, TINT)
        side.box(-0.25, -1.5, 0.25, -0.55, GREY)
        side.dimension((0.9, 0), (0.9, -0.55), "", (0, 0))
        side.note("thickness", (1.8, -1.1), (0.9, -0.4), AXIS)
    return s


def top():
    s = Sketch((-2.4, 13.4), (-2.7, 2.1))
    s.box(0.6, -0.4, 5.2, 0)
    s.box(6.0, -0.95, 11, -0.55)
    s.box(0, -0.6, 0.6, 1.2, DARK)
    s.box(5.2, -1.6, 6.0, 0, DARK)
    s.line((-1.0, 0), (12.0, 0), colour=FORCE, style=DASHED)
    s.text((12.2, 0), "level", FORCE, "left")
    s.dimension((-0.4, 0), (-0.4, 1.2), "top = 0.45", (-0.15, 0))
    s.dimension((9.0, 0), (9.0, -0.55), "top = −0.15", (0.15, 0))
    s.text((0.3, 1.6), "upstand beam")
    s.text((2.9, -0.8), "panel with top = 0")
    s.text((9.0, -1.35), "stepped panel")
    s.text((5.6, -2.2), "a beam with no top is flush\nwith the highest slab beside it")
    return s


def beam_offset():
    s = Sketch((-2.4, 12.6), (-1.2, 5.3))
    s.title((1.2, 4.95), "A beam along y")
    s.box(0, 0, 3.4, 3.6, SLAB, "none")
    s.box(-0.6, 0, 0.0, 3.6)
    for y in (0, 3.6):
        s.box(-0.6, y - 0.35, 0.6, y + 0.35, GREY)
    s.grid_line("A", (0, -0.6), (0, 4.4))
    s.line((-0.3, 0.35), (-0.3, 3.25), colour=FORCE, width=1.4)
    s.note("beam axis", (-1.5, 2.6), (-0.3, 2.3), FORCE)
    s.arrow((0.7, 1.5), (0, 1.5), width=0.7)
    s.arrow((-1.0, 1.5), (-0.3, 1.5), width=0.7)
    s.text((0.8, 1.5), "offset = −0.1", AXIS, "left")
    s.vector((1.6, -0.7), (1.2, 0), "+x")
    skew = s.moved(6.0, 0.2)
    skew.title((2.8, 4.75), "A skew beam")
    end, left = np.array([5.6, 2.8]), np.array([-1, 2]) / 5**0.5
    skew.shape([0.2 * left, end + 0.2 * left, end + 0.9 * left, 0.9 * left])
    skew.line((0, 0), end, colour=GREY, width=0.6, style=CHAIN)
    skew.line(0.55 * left, end + 0.55 * left, colour=FORCE, width=1.4)
    skew.dots((0, 0), end)
    skew.text((0.1, -0.35), "from", AXIS)
    skew.text(end + np.array([0.2, -0.35]), "to", AXIS)
    skew.arrow(end / 2, end / 2 + 0.55 * left)
    skew.text(
        (2.4, 0.4), "a positive offset is to the left,\nseen from the beam's start", AXIS, "left"
    )
    return s


def faces():
    s = Sketch((-1.6, 13.4), (-3.3, 2.4))
    s.box(-0.45, -0.9, 12.6, 0)
    for label, x in (("1", 0), ("2", 8)):
        s.box(x - 0.45, -1.9, x + 0.45, -0.9, DARK)
        s.grid_line(label, (x, -3.0), (x, 1.9))
    for x in (7.55, 8.45):
        s.line((x, -1.0), (x, 0.1), colour=FORCE, width=1.8)
    s.line((8, -1.0), (8, 0.1), colour=AXIS, width=1.8)
    s.note('at="2", side="before",\nface=True', (5.4, 0.9), (7.55, 0.1), FORCE)
    s.note('at="2", side="after",\nface=True', (10.7, 0.9), (8.45, 0.1), FORCE)
    s.note('at="2": the centre line', (10.8, -1.5), (8, -0.7), AXIS)
    s.dimension((0.45, -1.6), (7.55, -1.6), "clear span, between faces", (0, -0.28))
    s.dimension((0, -2.7), (8, -2.7), "span, between centre lines", (0, -0.28))
    s.line((1.25, -0.9), (1.25, 0.45), style=DASHED)
    s.line((0.45, -0.9), (0.45, 0.45), style=DASHED)
    s.dimension((0.45, 0.3), (1.25, 0.3), "d", (0, 0.28))
    s.vector((2.4, -0.45), (1.5, 0), "local x", gap=0.6)
    return s


def cut():
    s = Sketch((-1.5, 13.8), (-0.9, 7.3), inches=7)
    s.box(0, 0, 7.5, 6, SLAB)
    for y in np.arange(0, 6.1, 0.5):
        s.box(0, y - 0.05, 7.5, y + 0.05, DARK, "none")
    for x in (0, 7.5):
        s.box(x - 0.18, 0, x + 0.18, 6)
        for y in (0, 3, 6):
            s.square(x, y, 0.45)
    s.grid({"A": 0, "B": 7.5}, {"1": 0, "2": 3, "3": 6})
    s.line((3.75, 0), (3.75, 3), colour=FORCE, width=2.5)
    s.dots((3.75, 1.5), colour=FORCE, size=6)
    s.dimension((0, -0.5), (3.75, -0.5), "x = 3.75", (0, -0.22))
    s.dimension((8.2, 0), (8.2, 3), 'between = ("1", "2")', (0.15, -0.6))
    s.note("moments are taken about\nthe middle of the cut", (11.0, 2.3), (3.75, 1.5), FORCE)
    s.note("a rib at the end of a cut\nis shared with the next cut", (11.0, 4.3), (3.75, 3.0))
    return s


def wall_openings():
    s = Sketch((-1.0, 12.6), (-1.4, 5.0))
    s.box(0, 0, 10, 3.8)
    for number, (x0, x1, low, high) in enumerate(
        [(0, 1.8, 0, 2.7), (3.3, 6, 1.2, 2.7), (8.2, 10, 1.2, 3.0)], start=1
    ):
        s.box(x0, low, x1, high, TINT, "none")
        s.text(((x0 + x1) / 2, 2.3), f"pier {number}", AXIS)
    for x0, x1, low, high in ((1.8, 3.3, 0, 2.7), (6, 8.2, 1.2, 3.0)):
        s.box(x0, high, x1, 3.8, "#f3d9d3", "none")
        s.text(((x0 + x1) / 2, 3.4), "lintel", FORCE)
        s.box(x0, low, x1, high, "white")
    s.box(0, 0, 10, 3.8, "none")
    s.box(-0.5, 3.8, 10.5, 4.1, DARK)
    s.line((-0.5, 0), (11.0, 0), width=2)
    s.text((5, 4.5), "slab above")
    s.text((2.55, 1.3), "door")
    s.dimension((6, 1.55), (8.2, 1.55), "width", (0, 0.22))
    for y in (1.2, 3.0):
        s.line((8.2, y), (11.0, y), colour=GREY, width=0.5)
    s.dimension((10.8, 0), (10.8, 1.2), "sill", (0.15, 0))
    s.dimension((10.8, 1.2), (10.8, 3.0), "height", (0.15, 0))
    s.line((7.1, -0.6), (7.1, 1.2), colour=GREY, width=0.6, style=CHAIN)
    s.text((7.1, -0.95), "at: the position of its centre", AXIS)
    s.vector((0, -0.6), (1.5, 0), "")
    s.text((1.7, -0.6), "the wall's direction", AXIS, "left")
    return s


def vehicle():
    s = Sketch((-2.6, 9.0), (-1.2, 4.6), inches=5.6)
    turn = np.radians(25)
    axes = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    s.shape(np.array([(-0.7, -0.3), (4.7, -0.3), (4.7, 2.3), (-0.7, 2.3)]) @ axes, SLAB, GREY)
    wheels = np.array([(0, 0), (4, 0), (4, 2), (0, 2)]) @ axes
    s.dots(*wheels, colour=FORCE, marker="s", size=7)
    s.vector((0, 0), 6.0 * axes[0], "ahead", gap=0.7)
    s.vector((0, 0), 3.2 * axes[1], "to the left", gap=0.35)
    s.line((0, 0), (6.5, 0), colour=GREY, style=DASHED)
    s.text((6.7, 0), "+x", GREY, "left")
    s.arrow((5.5, 0), 5.5 * axes[0], bend=0.12, width=0.7)
    s.text((5.6, 1.1), "heading", AXIS, "left")
    s.note("origin: at = [0, 0]", (0.6, -0.85), (0, 0))
    s.note("a wheel: at = [3, 1.6]", (5.9, 4.1), wheels[2], FORCE)
    return s


if __name__ == "__main__":
    save("reference", grid, outlines, rib_section, rib_layout, zones, top, beam_offset)
    save("reference", faces, cut, wall_openings, vehicle)
