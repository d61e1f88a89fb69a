"""Draws the manual's axes, signs, sections, members and shells. Run it from the repository."""

import numpy as np
from sketching import AXIS, CHAIN, CONCRETE, DARK, FORCE, GREY, INK, SLAB, Sketch, save

from grillage.sections.model import Section
from grillage.sections.properties import section_properties
from grillage.sections.shapes import outline

VIEW = np.array([[1.0, 0.0], [0.55, 0.42], [0.0, 1.0]])  # X right, Y away, Z up


def triad(s, origin, axes, labels, colour=AXIS, size=0.8):
    for axis, label in zip(axes, labels, strict=True):
        s.vector(np.dot(origin, VIEW), size * np.dot(axis, VIEW), label, colour)


def member_axes(s):
    s.title((0, 2.1), "Global and local axes")
    triad(s, (-2.9, 0, -1.5), np.eye(3), "XYZ", INK)
    corners = np.array([(-1, 0, -1.5), (-1, 0, 0.7), (2.4, 0, 0.7)]) @ VIEW
    s.line(*corners, colour=DARK, width=5)
    s.dots(*corners, colour=INK)
    triad(s, (0.4, 0, 0.7), np.eye(3), ("", "y", "z"))
    triad(s, (-1, 0, -0.6), [(0, 0, 1), (0, 1, 0), (-1, 0, 0)], ("", "y", "z"))
    s.text((1.2, 0.45), "x", AXIS)
    s.text((-0.75, 0.2), "x", AXIS)
    s.text((-1, 1.0), "first node")
    s.text((2.4, 1.0), "last node")
    s.text((0.9, -1.3), "a column, entered upwards")


def section_axes(s):
    s.title((0, 2.1), "A section, with x towards you")
    s.box(-0.6, -1.1, 0.6, 1.1)
    s.vector((0, 0), (1.7, 0), "y")
    s.vector((0, 0), (0, 1.5), "z")
    s.dots((0, 0))
    s.arrow((1.4, 0.3), (0.8, 1.2), FORCE, bend=0.25)
    s.text((2.15, 1.0), "roll, twist, T", FORCE)
    s.text((0, -1.35), "b")
    s.text((-0.85, 0), "h")


def bending(s, up, shear, moment):
    s.title((0, 1.7), f"Positive {shear} and {moment}")
    s.box(-1.3, -0.4, 1.3, 0.4)
    triad(s, (-2.9, 0, -1.6), [(1, 0, 0), (0, 0, 1)], ("x", up), size=0.55)
    for side in (-1, 1):
        s.vector((1.5 * side, 0.55 * side), (0, -1.1 * side), shear, FORCE)
        s.arrow((1.95 * side, -0.5), (1.95 * side, 0.5), FORCE, bend=0.55 * side)
        s.text((2.55 * side, 0), moment, FORCE)
    s.text((0, -1.1), f"tension on the −{up} face")
    s.text((0, 1.1), f"{shear} = d{moment}/dx")


def along_the_axis(s):
    s.title((0, 1.8), "Positive N and T")
    for height, label in ((0.8, "N"), (-0.4, "T")):
        s.box(-1.3, height - 0.3, 1.3, height + 0.3)
        for side in (-1, 1):
            s.vector((1.4 * side, height), (0.9 * side, 0), label, FORCE)
    for side in (-1, 1):
        s.arrow((1.4 * side, -0.4), (2.13 * side, -0.4), FORCE)
    s.text((0, -1.2), "double arrow: the right-hand rule")


def floor(s):
    s.title((0, 1.8), "Floors: loads and deflection act downwards")
    s = s.moved(-2.2, -0.3)
    corners = np.array([(0, 0, 0), (3.4, 0, 0), (3.4, 2.4, 0), (0, 2.4, 0)]) @ VIEW
    for x, y in corners[:3]:
        s.box(x - 0.05, y - 1, x + 0.05, y, DARK, "none")
    s.shape(corners)
    s.arrow((0, 0), 1.5 * VIEW[0])
    s.arrow((0, 0), 1.5 * VIEW[1])
    s.text((1.2, -0.25), "x along +X", AXIS)
    s.text((-0.3, 0.6), "x along +Y", AXIS)
    s.arrow((2.4, 1.6), (2.4, 0.5), FORCE)
    s.text((3.0, 1.45), "q, w, P", FORCE)
    s.vector((2.4, -0.05), (0, -0.7), "deflection", FORCE)


def conventions():
    s = Sketch((-3.3, 10.0), (-10.0, 2.4))
    member_axes(s)
    section_axes(s.moved(6.6))
    bending(s.moved(0, -4.1), "z", "Vz", "My")
    bending(s.moved(6.6, -4.1), "y", "Vy", "Mz")
    along_the_axis(s.moved(0, -8.3))
    floor(s.moved(6.6, -8.3))
    return s


def sections():
    plated = {"b": 1.6, "h": 2.0, "tw": 0.36, "tf": 0.36}
    shapes = {"rectangle": {"b": 1.2, "h": 2.0}} | dict.fromkeys(("T", "L", "I", "box"), plated)
    shapes |= {"circle": {"d": 1.8}, "tube": {"d": 1.8, "t": 0.3}}
    s = Sketch((-2.7, 16.2), (-2.1, 1.7), inches=9)
    triad(s, (-2.4, 0, -1), [(1, 0, 0), (0, 0, 1)], "yz")
    for k, (shape, sizes) in enumerate(shapes.items()):
        section, own = Section(material="", shape=shape, **sizes), s.moved(2.5 * k)
        rings = outline(section)
        centroid = -(rings[0].min(axis=0) + rings[0].max(axis=0)) / 2
        for ring, colour in zip(rings, (CONCRETE, "white"), strict=False):
            own.shape(ring + centroid, colour)
        own.dots(centroid, marker="+", size=10)
        own.dots(centroid + section_properties(section).shear_centre, colour=FORCE, size=3)
        own.text((0, -1.55), f"{shape}\n{', '.join(sizes)}")
    tee = s.moved(2.5)
    tee.dimension((-0.8, 1.2), (0.8, 1.2), "b", (0, 0.22))
    tee.dimension((-1.0, -1), (-1.0, 1), "h", (-0.1, 0))
    tee.text((1.05, 0.82), "tf", AXIS)
    tee.text((0.5, -0.7), "tw", AXIS)
    return s


def member():
    s = Sketch((-1.6, 9.6), (-2.1, 1.3))
    s.box(0.6, -0.85, 7.4, -0.15, SLAB, GREY)
    s.line((0.6, -0.5), (7.4, -0.5), width=2)
    for node, end, words in ((0, 0.6, "start"), (8, 7.4, "end")):
        s.line((node, 0.3), (end, -0.5), colour=FORCE, width=3)
        s.dots((node, 0.3), size=7)
        s.text((node, 0.65), "first node" if words == "start" else "last node", AXIS)
        side = np.sign(node - 4)
        s.text((node + 0.55 * side, -0.3), f"offset_{words}", FORCE)
        s.dots((end - 0.1 * side, -0.5), colour=INK, marker="D")
        s.note(f"release_{words}", (node + 0.5 * side, -1.1), (end - 0.1 * side, -0.5))
    s.arrow((3.2, 0.8), (3.2, -0.5), FORCE)
    s.line((0.6, -1.75), (0.6, 0.3), colour=GREY, width=0.5)
    s.line((7.4, -1.75), (7.4, -0.85), colour=GREY, width=0.5)
    s.dimension((0.6, 0.2), (3.2, 0.2), "at", (0, 0.2))
    s.dimension((0.6, -1.6), (7.4, -1.6), "flexible length", (0, -0.22))
    s.note("centroidal axis", (5.5, 0.35), (5.0, -0.5))
    return s


def shell_axes():
    s = Sketch((-0.7, 14.2), (-1.6, 3.3))
    s.title((2.2, 3.0), "Local axes")
    corners = np.array([(0, 0, 0), (3, 0, 0), (3, 3, 0), (0, 3, 0)]) @ VIEW
    s.shape(corners)
    s.dots(*corners, colour=INK)
    for corner, label, up in zip(corners, "ABCD", (-1, -1, 1, 1), strict=True):
        s.text(np.add(corner, (0, 0.3 * up)), label)
    triad(s, (1.3, 1.2, 0), np.diag([1, 1.1, 1.3]), "xyz", size=1.0)
    s.text((2.2, -1.1), 'nodes = ["A", "B", "C", "D"]')
    plan = s.moved(7.3, 0.8)
    plan.title((0, 2.2), "In-plane forces")
    plan.square(0, 0, 1.6, CONCRETE)
    for side in (-1, 1):
        plan.vector((1.0 * side, 0), (0.55 * side, 0), "nx", FORCE, 0.28)
        plan.vector((0, 1.0 * side), (0, 0.55 * side), "ny", FORCE)
        plan.arrow((0.92 * side, -0.6 * side), (0.92 * side, 0.6 * side), FORCE)
        plan.arrow((-0.6 * side, 0.92 * side), (0.6 * side, 0.92 * side), FORCE)
    plan.text((1.25, 0.95), "nxy", FORCE)
    triad(plan, (-0.35, 0, -0.35), [(1, 0, 0), (0, 0, 1)], "xy", size=0.6)
    edge = s.moved(11.9, 0.8)
    edge.title((0, 2.2), "Moment and shear")
    edge.box(-0.9, -0.2, 0.9, 0.2)
    for side in (-1, 1):
        edge.vector((1.05 * side, 0.45 * side), (0, -0.9 * side), "vx", FORCE)
        edge.arrow((1.35 * side, -0.4), (1.35 * side, 0.4), FORCE, bend=0.55 * side)
        edge.text((1.92 * side, 0), "mx", FORCE)
    triad(edge, (-0.2, 0, 0.6), [(1, 0, 0), (0, 0, 1)], "xz", size=0.6)
    edge.text((0, -1.2), "tension on the −z face")
    return s


def beam_under_shells():
    s = Sketch((-3.2, 8.4), (-2.2, 1.0), inches=7)
    s.box(-0.4, -1.6, 0.4, -0.15)
    for left in (-2.6, 0):
        s.box(left, -0.15, left + 2.6, 0.15, SLAB)
        s.dimension((left, 0.45), (left + 2.6, 0.45), "b", (0, 0.22))
    s.line((-2.9, 0), (7.0, 0), colour=GREY, width=0.6, style=CHAIN)
    s.line((0, 0), (0, -0.9), colour=FORCE, width=3)
    s.dots((-2.6, 0), (0, 0), (2.6, 0))
    s.dots((0, -0.9), colour=INK, marker="s")
    s.dimension((0.8, 0), (0.8, -0.9), "e", (0.12, -0.05))
    s.box(3.8, -1.6, 5.2, -0.15)
    s.box(3.8, -0.15, 5.2, 0.15, SLAB)
    s.vector((5.3, -0.9), (1.0, 0), "N", FORCE)
    s.arrow((6.3, 0), (5.3, 0), FORCE)
    s.text((6.6, 0.35), "compression in the shells", FORCE)
    s.arrow((6.9, -1.3), (6.9, -0.5), FORCE, bend=0.55)
    s.text((7.5, -0.9), "My", FORCE)
    s.text((0, -1.95), "cross-section")
    s.text((4.5, -1.95), "elevation")
    return s


if __name__ == "__main__":
    save("reference", conventions, sections, member, shell_axes, beam_under_shells)
