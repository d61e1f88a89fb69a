"""Draws how a floor is idealised and designed. Run it from the repository's root."""

import numpy as np
import shapely
from sketching import AXIS, CHAIN, DARK, DASHED, FORCE, GREY, INK, SLAB, TINT, Sketch, save

from grillage.codes.perimeters import Surroundings, rectangular

# The centre, width and depth of an edge beam and of two ribs.
WEBS = (0, 1.2, 2.4), (3.6, 0.6, 1.6), (7.2, 0.6, 1.6)
TOPPING = 0.4


def ribbed_section(s):
    s.box(0, -TOPPING, 9.6, 0, SLAB, GREY)
    for x, width, depth in WEBS:
        s.box(x - width / 2, -depth, x + width / 2, 0, edge=GREY)


def bars_and_shells():
    s, plane = Sketch((-2.6, 12.0), (-3.0, 1.4)), -TOPPING / 2
    ribbed_section(s)
    for (x, width, depth), end in zip(WEBS, (3.3, 6.9, 9.6), strict=True):
        s.line((x + width / 2, plane), (end, plane), colour=AXIS, width=2)
        s.line((x - width / 2 * (x > 0), plane), (x + width / 2, plane), colour=FORCE, width=3)
        s.line((x, plane), (x, -depth / 2), colour=FORCE, width=3)
        s.dots((x, plane), colour=INK)
        s.dots((x, -depth / 2), colour=INK, marker="s", size=6)
    s.note("node, in the mid-plane\nof the topping", (0.2, 0.85), (0, plane))
    s.note("shell element, from web face to web face", (6.4, 0.85), (5.4, plane), AXIS)
    s.note("rigid offset", (-1.7, -0.7), (0, -0.7), FORCE)
    s.note("bar element at the centroid of the web", (6.4, -2.4), (3.6, -0.8))
    s.text((0, -2.7), "beam")
    s.text((7.9, -1.3), "rib")
    return s


def joints():
    s = Sketch((-1.4, 17.9), (-4.4, 2.7))
    s.title((1.2, 2.3), "Rib into beam")
    s.box(0.8, -1.3, 3.4, 0, edge=GREY)
    s.box(-0.8, -2.2, 0.8, 0, DARK, GREY)
    s.line((0, -2.5), (0, 0.5), colour=GREY, width=0.6, style=CHAIN)
    s.line((0.4, -0.65), (3.4, -0.65), width=1.4)
    s.line((0, -0.65), (0.4, -0.65), colour=FORCE, width=4)
    s.text((1.2, -3.8), "rigid for half the distance\nfrom the axis to the face", FORCE)
    for x, depth, share, title in ((6.6, 2.0, 0.6, "Beam"), (13.6, 1.0, 0.75, "Flat slab")):
        own, is_slab = s.moved(x), depth < 2
        own.title((0.5 * (not is_slab), 2.3), f"{title} on a column")
        own.box(-2.6 if is_slab else -0.7, -depth, 2.6, 0, edge=GREY)
        own.box(-0.7, -3.1, 0.7, 1.6, "none", GREY)
        own.line((0, -3.1), (0, 1.6), width=1.4)
        middle, half = -depth / 2, share * depth / 2
        own.line((0, middle - half), (0, middle + half), colour=FORCE, width=4)
        if is_slab:
            own.line((-2.6, middle), (2.6, middle), colour=AXIS, width=2)
            own.dots(*((at, middle) for at in (-0.7, 0, 0.7)))
            own.note("the column follows\nthe mean of these", (2.45, 0.9), (0.7, middle), AXIS)
        else:
            own.line((0.7, middle), (2.6, middle), width=1.4)
            own.line((0, middle), (0.7, middle), colour=FORCE, width=4)
            own.note("rigid to\nthe face", (1.9, 0.9), (0.45, middle), FORCE)
        words = f"column rigid over the middle\n{share:.0%} of the joint's depth"
        own.text((0.5 * (not is_slab), -3.8), words.replace("%", " %"), FORCE)
    return s


def reported_forces():
    s = Sketch((-3.2, 12.6), (-3.2, 1.3))
    ribbed_section(s)
    rib = [(1.95, 0), (5.4, 0), (5.4, -0.4), (3.9, -0.4), (3.9, -1.6), (3.3, -1.6), (3.3, -0.4)]
    s.shape([*rib, (1.95, -0.4)], TINT, AXIS)
    s.line((-1.2, -0.2), (10.0, -0.2), colour=FORCE, width=0.8, style=CHAIN)
    s.text((10.1, -0.2), "My is taken\nabout this plane", FORCE, "left")
    s.dimension((1.95, 0.35), (5.4, 0.35), "N, Vz and My: the web and half of each slab", (0, 0.4))
    s.dimension((3.3, -1.9), (3.9, -1.9), "T: the web alone", (0, -0.35))
    s.text((0, -2.8), "beam")
    return s


def flanges():
    s = Sketch((-1.6, 10.4), (-2.9, 1.5), inches=7)
    ribbed_section(s)
    s.box(2.3, -0.4, 5.0, 0, TINT, AXIS)
    s.box(3.3, -1.6, 3.9, -0.4, TINT, AXIS)
    s.dimension((2.3, 0.35), (5.0, 0.35), "effective flange width", (0, 0.3))
    s.line((5.4, 0.2), (5.4, -1.4), colour=GREY, width=0.6, style=CHAIN)
    s.dimension((3.9, -1.15), (5.4, -1.15), "", (0, 0))
    s.note("available overhang: half the\nclear distance to the next web", (7.2, -2.3), (4.8, -1.2))
    s.dimension((2.3, -0.65), (3.3, -0.65), "", (0, 0))
    s.note("effective\noverhang", (2.0, -1.5), (2.8, -0.65), AXIS)
    return s


def bars():
    s = Sketch((-0.9, 12.9), (-3.0, 1.4))
    s.box(-0.4, -1.4, 12.4, 0, SLAB)
    for x in (0, 12):
        s.box(x - 0.4, -2.3, x + 0.4, -1.4, DARK)
    zones = np.arange(0.55, 3.1, 0.25), np.arange(3.5, 8.6, 0.5), np.arange(8.95, 11.5, 0.25)
    for x in np.concatenate(zones):
        s.line((x, -1.25), (x, -0.12), colour=GREY, width=0.6)
    s.line((0, -1.2), (12, -1.2), colour=AXIS, width=2.2)
    for ends in ((0, 3.6), (8.4, 12)):
        s.line(*((x, -0.2) for x in ends), colour=FORCE, width=2.6)
    s.line((3.6, -0.2), (8.4, -0.2), width=1.2)
    s.line((0, -0.7), (12, -0.7), style=DASHED)
    s.dimension((0.4, 0.3), (3.6, 0.3), "length past the face", (0, 0.25))
    s.note("top bars between", (6, 0.8), (6, -0.2))
    s.note("top bars over the support", (10.4, 0.8), (10.2, -0.2), FORCE)
    s.note("bottom bars", (4.8, -1.9), (4.8, -1.2), AXIS)
    s.note("side bars", (7.3, -1.9), (7.25, -0.7))
    for start, end in ((0.4, 3.25), (3.25, 8.75), (8.75, 11.6)):
        s.dimension((start, -2.45), (end, -2.45), "stirrup zone", (0, -0.25))
    return s


def strips():
    s, rows = Sketch((-1.6, 19.2), (-1.0, 14.6), inches=6.4), {"1": 0, "2": 6, "3": 13}
    s.box(0, 0, 12, 13, SLAB)
    # Each side has a quarter of the shorter of the span along the strip (6) and that across it.
    for low, high in ((0, 1.5), (4.5, 7.5), (11.5, 13)):
        s.box(0, low, 12, high, TINT, "none")
        s.dimension((12.6, low), (12.6, high), "column strip", (0.3, 0))
    for low, high in ((1.5, 4.5), (7.5, 11.5)):
        s.dimension((12.6, low), (12.6, high), "middle strip", (0.3, 0))
    s.grid({"A": 0, "B": 6, "C": 12}, rows, 1.0)
    for x in (0, 6, 12):
        for y in rows.values():
            s.square(x, y, 0.5)
    s.dimension((9, 6), (9, 7.5), "", (0, 0))
    s.note("a quarter of the\nshorter span", (9, 9.4), (9, 7.2), AXIS)
    for x in (0.25, 0.7, 2.6, 5.3, 5.75):
        s.line((x, 4.5), (x, 7.5), colour=FORCE, width=1.2)
    s.note("sections reported", (3.0, 9.4), (2.6, 7.5), FORCE)
    s.arrow((1.5, 3), (4.5, 3), INK, heads="<|-|>", width=0.8)
    s.text((3, 2.4), "span direction")
    return s


def punching():
    """The perimeters are found by the program itself."""
    s, d, far = Sketch((-1100, 8300), (-1750, 1500)), 220, 1e5
    column, hole = rectangular(500, 400), shapely.box(850, -180, 1200, 180)
    views = {
        "Inner column": (0, (-far, -far), ()),
        "Edge column": (1750, (-250, -far), ()),
        "Corner column": (3600, (-250, -200), ()),
        "Near an opening": (6100, (-far, -far), (hole,)),
    }
    for title, (x, low, openings) in views.items():
        own, (left, bottom) = s.moved(x), np.maximum(low, -950)
        right = 1350 if openings else 950
        own.title(((left + right) / 2, 1250), title)
        own.box(left, bottom, right, 950, SLAB, "none")
        if low[0] > -far:
            own.line((left, 950), (left, bottom), width=1.4)
        if low[1] > -far:
            own.line((left, bottom), (right, bottom), width=1.4)
        own.shape(shapely.get_coordinates(column), GREY)
        for opening in openings:
            own.shape(shapely.get_coordinates(opening), "white")
            own.line((850, -180), (0, 0), (850, 180), width=0.6, style=DASHED)
        around = Surroundings(column, shapely.box(*low, far, far), openings)
        for distance, corners, colour in ((2 * d, "round", AXIS), (d / 2, "mitre", FORCE)):
            ends = around.perimeter(distance, corners, 4 * d).ends
            merged = shapely.line_merge(shapely.multilinestrings(ends.round(3)))
            for part in shapely.get_parts(merged.simplify(2)):
                own.line(*shapely.get_coordinates(part), colour=colour, width=1.6)
    s.text((1900, -1400), "EN 1992-1-1: at 2 d from the face", AXIS)
    s.text((5500, -1400), "ACI 318-19: at d / 2 from the face", FORCE)
    return s


if __name__ == "__main__":
    save("theory", bars_and_shells, joints, reported_forces, flanges, bars, strips, punching)
