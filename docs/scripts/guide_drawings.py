"""Draws the sketches in docs/images/guides. Run it from the repository's root."""

from itertools import product

import numpy as np
from sketching import AXIS, DARK, DASHED, FORCE, GREY, INK, TINT, Sketch, save

BLUSH = "#f4d6d0"
ALONG = np.linspace(0, 1, 25)
OVER, RIGHT = (0, -10), (7, 0)


def sheet(width, height):
    """Lengths are about a pixel each, and y runs downwards."""
    return Sketch((0, width), (height, 0), inches=width / 96)


def support(s, x, y):
    s.shape([(x, y), (x - 8, y + 13), (x + 8, y + 13)], "white")


def schedule():
    s = sheet(735, 225)
    for left in (40, 630):
        s.box(left, 35, left + 50, 185)
    s.box(40, 65, 680, 145)
    for x in (*range(100, 200, 16), *range(225, 500, 29), *range(524, 625, 16)):
        s.line((x, 72), (x, 138), colour=GREY)
    for start, end, y, width in ((50, 250, 74, 3), (250, 440, 74, 1), (440, 670, 74, 3)):
        s.line((start, y), (end, y), colour=FORCE, width=width)
    s.line((50, 105), (670, 105), colour=AXIS, width=1.2)
    s.line((50, 136), (670, 136), colour=FORCE, width=2.2)
    for x, words in ((170, "Top at start"), (345, "Top between"), (535, "Top at end")):
        s.text((x, 53), words, FORCE)
    for start, end in ((90, 250), (440, 630)):
        s.dimension((start, 25), (end, 25), "length from the face", OVER)
    s.text((686, 105), "Sides", AXIS, "left")
    s.text((345, 158), "Bottom", FORCE)
    s.arrow((90, 210), (630, 210), INK, width=0.8)
    s.text((360, 198), "Stirrups are listed from the start of the span to its end")
    return s


def effective_depth():
    s = sheet(380, 230)
    s.box(110, 15, 240, 215)
    s.line((128, 33), (222, 33), (222, 197), (128, 197), (128, 31), colour=AXIS, width=3)
    s.dots(*product((138, 175, 212), [187]), (138, 43), (212, 43), colour=FORCE, size=11)
    for y, right in ((15, 285), (187, 285), (15, 340), (215, 340), (215, 105), (199, 105)):
        s.line((right - 30, y), (right, y), colour=GREY)
    s.dimension((275, 15), (275, 187), "d", RIGHT)
    s.dimension((330, 15), (330, 215), "h", RIGHT)
    s.dimension((95, 199), (95, 215), "cover", (-28, 0))
    s.note("link", (55, 100), (126, 100), AXIS)
    s.note("bar", (55, 160), (133, 184), AXIS)
    return s


def torsion():
    s = sheet(720, 220)
    s.title((190, 18), "Compatibility torsion")
    s.title((555, 18), "Equilibrium torsion")
    s.box(75, 75, 310, 110)
    s.box(310, 75, 345, 140)
    s.shape([(490, 75), (690, 75), (690, 88), (490, 102)])
    for left, loaded in ((40, range(95, 310, 30)), (455, range(505, 690, 30))):
        s.box(left, 75, left + 35, 140, BLUSH)
        s.arrow((left - 18, 110), (left + 30, 58), FORCE, bend=-0.5)
        s.text((left + 17, 153), "edge beam", FORCE)
        for x in loaded:
            s.arrow((x, 48), (x, 73), width=0.8)
    s.text((190, 93), "ribs")
    s.text((600, 112), "canopy")
    s.text((190, 192), "If the beam cracks and twists, the ribs\nstill span. Their moment rises.")
    s.text((555, 192), "Only the beam's torque holds the canopy\nup, so it cannot be reduced.")
    return s


def slab_shares():
    s = sheet(730, 180)
    s.box(20, 60, 570, 85)
    for fill, *boxes in (
        (BLUSH, (20, 250, 85), (180, 225, 150), (620, 710, 72), (665, 683, 120)),
        (TINT, (500, 570, 85), (570, 620, 72), (525, 570, 150)),
    ):
        for left, right, bottom in boxes:
            s.box(left, 60, right, bottom, fill)
    s.text((100, 32), "A cantilever goes\nwholly to its beam.")
    s.text((375, 32), "Solid slab is designed\nfor its own forces.")
    s.text((625, 32), "Topping is divided half\nway between the webs.")
    s.text((375, 130), "The shear within about one slab\nthickness of a web goes to the beam.")
    for start, tip in (((290, 110), (240, 87)), ((460, 110), (510, 87))):
        s.arrow(start, tip, width=0.8)
    for x, y, words in ((202, 165, "beam"), (547, 165, "beam"), (674, 135, "rib")):
        s.text((x, y), words)
    return s


def deflection_in_time():
    s = sheet(640, 260)
    s.vector((50, 40), (420, 0), "age", INK, gap=18)
    s.vector((50, 40), (0, 195), "deflection", INK, gap=10)
    x = np.r_[np.linspace(100, 190, 15), np.linspace(190, 440, 20)]
    y = 85 + 100 * (1 - np.exp(-(x - 100) / 130)) + 35 * (np.arange(len(x)) >= 15)
    s.line((100, 40), *zip(x, y, strict=True), colour=FORCE, width=1.6)
    s.text((100, 26), "loaded_at")
    s.text((190, 26), "partitions_at")
    s.line((190, 40), (190, y[14]), (510, y[14]), colour=GREY, style=DASHED)
    s.line((440, y[-1]), (510, y[-1]), colour=GREY, style=DASHED)
    s.dimension((440, 40), (440, y[-1]), "total", (7, -40))
    s.dimension((500, y[14]), (500, y[-1]), "after_partitions", RIGHT)
    s.note("permanent load", (112, 165), (99, 70))
    s.text((290, 228), "imposed load, creep and shrinkage")
    return s


def deflection_spans():
    s = sheet(720, 275)
    s.title((190, 18), "Elevation")
    s.title((565, 18), "Plan")
    s.line((30, 50), (330, 50), colour=GREY, style=DASHED)
    s.line((40, 58), (320, 78), colour=GREY)
    sag = 58 + 20 * ALONG + 40 * np.sin(np.pi * ALONG)
    s.line(*zip(40 + 280 * ALONG, sag, strict=True), width=2)
    s.dimension((180, 68), (180, 108), "deflection", RIGHT)
    s.dimension((40, 138), (320, 138), "span of a rib or a beam", OVER)
    s.line((40, 185), (330, 185), colour=GREY)
    cantilever = zip(140 + 180 * ALONG, 185 + 15 * ALONG + 25 * ALONG**2, strict=True)
    s.line((70, 183), (100, 182), *cantilever, width=2)
    for x, y in ((40, 58), (320, 78), (140, 185)):
        support(s, x, y)
    s.dimension((320, 185), (320, 225), "deflection", RIGHT)
    s.dimension((140, 258), (320, 258), "span of a cantilever", OVER)
    s.box(440, 45, 690, 255)
    for x, y in product((465, 665), (70, 230)):
        s.square(x, y, 16)
    s.dimension((475, 222), (655, 78), "span of a bay", (8, 16))
    s.dimension((475, 70), (655, 70), "span of a line", (0, 16))
    s.dots((565, 150), (565, 70), colour=FORCE)
    return s


def bays():
    s = sheet(690, 290)
    spans = ((70, 250, "A-B"), (250, 450, "B-D"), (450, 570, "beyond D"))
    rows = ((145, 245, "1-2"), (45, 145, "2-3"))
    for (i, (left, right, x)), (j, (top, bottom, y)) in product(enumerate(spans), enumerate(rows)):
        s.box(left, top, right, bottom, "white" if (i + j) % 2 else TINT, GREY)
        s.text(((left + right) / 2 - 45 * (i == 1), (top + bottom) / 2), f"{x}/{y}")
    for x, label in zip((70, 250, 360, 450), "ABCD", strict=True):
        s.grid_line(label, (x, 258), (x, 20))
    for y, label in zip((245, 145, 45), "123", strict=True):
        s.grid_line(label, (580, y), (30, y))
    for x in (70, 250, 450):
        s.line((x, 45), (x, 245), width=3)
        s.dots(*product([x], (45, 145, 245)), colour=INK, marker="s", size=10)
    s.text((360, 273), "Grid line C has no support, so it does not divide the bay.")
    for y, fill, words in ((110, TINT, "loaded"), (170, "white", "unloaded")):
        s.square(600, y, 16, fill)
        s.text((614, y), words, align="left")
    return s


def second_order():
    s = sheet(340, 240)
    s.line((20, 225), (100, 225), width=2.2)
    s.line((60, 225), (60, 50), colour=GREY, style=DASHED)
    s.line((60, 225), (180, 60), colour=GREY)
    sway = 120 * (1 - np.cos(np.pi / 2 * ALONG))
    s.line(*zip(60 + sway, 225 - 165 * ALONG, strict=True), width=2.2)
    s.arrow((180, 12), (180, 56), FORCE)
    s.text((192, 25), "P", FORCE)
    s.dimension((60, 50), (175, 50), "sway Δ", OVER)
    s.dimension((99, 137), (124, 137), "bow δ, from the chord", (22, 4))
    return s


def compared_sections():
    s = sheet(640, 290)
    for y in range(50, 261, 15):
        s.line((90, y), (430, y), colour=DARK)
    for x, label in zip((90, 290, 430), "ABC", strict=True):
        s.grid_line(label, (x, 275), (x, 20))
        s.line((x, 50), (x, 260), colour=GREY, width=4)
        s.dots(*product([x], (50, 170, 260)), colour=GREY, marker="s", size=12)
    for y, label in zip((260, 170, 50), "123", strict=True):
        s.grid_line(label, (75, y), (30, y))
    s.text((450, 62), "The points, from left to right:", align="left")
    for y, rib in ((110, "middle"), (170, "column")):
        s.line((90, y), (430, y), colour=AXIS, width=1.5)
        s.dots(*product((90, 190, 290), [y]), size=6)
        keys = f"rib_end.A-B.{rib}\nrib_span.A-B.{rib}\nrib_end.B-A.{rib}"
        s.text((450, y), keys, AXIS, "left")
    s.dots((90, 158), colour=FORCE, size=6)
    s.text((80, 148), "torque.A", FORCE, "right")
    return s


def dxf_reading():
    s = sheet(720, 225)
    model = s.moved(360)
    s.title((180, 18), "In the drawing")
    model.title((180, 18), "In the model")
    for x in (50, 180, 310):
        s.square(x, 70, 28, "white")
        model.square(x, 70, 28, DARK)
        model.dots((x, 70))
    for left, y in product((64, 194), (61, 79)):
        s.line((left, y), (left + 102, y))
    s.text((115, 48), "B1 300x600")
    model.line((50, 70), (310, 70), colour=AXIS, width=2)
    model.text((180, 100), "one beam, continuous through the columns")
    wall = [(90, 205), (90, 130), (270, 130), (270, 144), (104, 144), (104, 205)]
    s.shape(wall, "white")
    model.shape(wall, edge=GREY)
    model.line((97, 205), (97, 137), (270, 137), colour=AXIS, width=2)
    model.text((115, 170), "two walls that meet on their axes", align="left")
    s.arrow((345, 120), (375, 120), INK)
    return s


if __name__ == "__main__":
    save("guides", schedule, effective_depth, torsion, slab_shares, deflection_in_time)
    save("guides", deflection_spans, bays, second_order, compared_sections, dxf_reading)
