"""The preliminary design of a house in a 2014 course project. Tonne-force and m, unless said."""

import numpy as np

from grillage.hand import preliminary
from validation.records import Evidence, Worksheet

SOURCE = "ARCH 332 house project, METU, 2014"
BEAM, COLUMN, Q = 0.3 * 0.48**3 / 12, 0.3**4 / 12, 0.95
WALLS_BY_Y = {
    0: (2.1, 2.8, 2.8),
    4.5: (2.1, 4.8),
    8: (3.8, 4.8),
    11.5: (3.8, 2.1),
    15: (2.1, 2.8, 3.2),
}


def walls(sheet):
    sheet.section = "Walls"
    at, lengths = np.array([(y, length) for y, row in WALLS_BY_Y.items() for length in row]).T
    for axis, sizes, printed in (("x", lengths, "11.16 6.2"), ("y", [3.2, 3.2], "1.92 1.1")):
        found = preliminary.wall_ratio(lengths=sizes, thickness=0.3, floor_area=180)
        sheet.each(
            f"along {axis}", ("area", "ratio, %"), printed, (found.wall_area, 100 * found.ratio)
        )
    areas = [45, 35, 35, 35]
    centre = [
        preliminary.centre_of_area(areas=areas, at=p).at
        for p in ([5] * 4, [2.25, 6.25, 9.75, 13.25])
    ]
    sheet.each("centre of area", "xy", "5.00 7.50", centre)
    along_y = preliminary.centre_of_stiffness(lengths=[3.2, 3.2], thickness=0.3, at=[0, 10])
    along_x = preliminary.centre_of_stiffness(lengths=lengths, thickness=0.3, at=at)
    sheet.add("Σ I of the walls along x", "11.61", along_x.total, (lengths**3).sum() / 40)
    exact = (5, np.average(at, weights=lengths**3))
    sheet.each("centre of stiffness", "xy", "5.00 7.63", (along_y.at, along_x.at), exact)


def slabs_and_column(sheet):
    sheet.section = "Slab thickness"
    for name, (short, long), edges, share, printed in (
        ("S101", (3.5, 6), 15.5, "0.81", "10.40"),
        ("S108", (4, 4.5), 13, "0.76", "9.72"),
    ):
        found = preliminary.slab_thickness(sides=(short, long), continuous=edges, least=0.08)
        alpha = edges / (2 * short + 2 * long)
        sheet.add(f"{name}, α", share, found.continuous_share, alpha)
        exact = 100 * short / (15 + 20 / (long / short)) * (1 - alpha / 4)
        sheet.add(f"{name}, t in cm", printed, 100 * found.thickness, exact)
    sheet.section = "Column 2B"
    found = preliminary.column_load(q=Q, widths=(5, 3.5), floors=3, other=[12.404, 11.018])
    load = 3 * Q * 17.5 + 12.404 + 11.018
    sheet.add("load from one slab", "16.6", found.per_floor)
    sheet.add("load", "73.2", found.load, load)
    sheet.add("least area, cm²", "751", found.least_area(0.130), load / (0.75 * 0.130))


def beam_loads(sheet):
    sheet.section = "Equivalent loads on beams"
    panels = {
        "1.10": (3.5, 6),
        "1.39": (4.5, 4),
        "1.06": (4.5, 2.5),
        "1.47": (6, 3.5),
        "1.23": (4, 3.5),
    }
    for printed, (span, across) in panels.items():
        # The midspan moment of a trapezoid that rises over half the short side.
        rise = min(span, across) / 2
        exact = 8 * Q * rise * (3 * span**2 - 4 * rise**2) / 24 / span**2
        found = preliminary.beam_load(q=Q, span=span, across=across)
        sheet.add(f"span {span}, panel {across} across", printed, found, exact)


def two_cycles_by_hand(factors, fixed):
    """The source's table, end by end. Ends 2j - 1 and 2j meet at joint j."""

    def unbalanced(row, end):
        joint = (end + 1) // 2
        return sum(row[max(2 * joint - 1, 0) : 2 * joint + 1])

    ends = range(len(fixed))
    first = [fixed[e] - factors[e ^ 1] * unbalanced(fixed, e ^ 1) / 2 for e in ends]
    return [first[e] - factors[e] * unbalanced(first, e) for e in ends]


def table(sheet, labels, spans, w, columns, printed, misprinted=None):
    """`misprinted` holds, by label, what the source's own terms give for a factor."""
    found = preliminary.two_cycles(spans=spans, w=w, I=BEAM, columns=columns)
    beams = [0, *(BEAM / span for span in spans), 0]
    joints = [(end + 1) // 2 for end in range(len(labels))]
    factors = [
        beams[e // 2 + 1] / (beams[j] + beams[j + 1] + columns[j]) for e, j in enumerate(joints)
    ]
    fixed = [
        sign * load * span**2 / 12 for load, span in zip(w, spans, strict=True) for sign in (1, -1)
    ]
    misprinted = misprinted or {}
    sheet.each("factor", labels, printed[0], found.factors.ravel(), factors, own_numbers=misprinted)
    sheet.each("fixed-end moment", labels, printed[1], found.fixed.ravel(), fixed)
    exact = two_cycles_by_hand(factors, fixed)
    carried = two_cycles_by_hand([float(text) for text in printed[0].split()], fixed)
    slips = {
        label: Evidence("Working the table with the printed factors", value, 0.01)
        for label, value in zip(labels, carried, strict=True)
        if label in misprinted
    }
    sheet.each("moment", labels, printed[2], found.final.ravel(), exact, slip=slips)


def moments_and_depth(sheet):
    sheet.section = "Two-cycle table I"
    at_B = 2.76 / 3.5 / (2 * 2.76 / 3.5 + 2 * 0.675 / 3.2)
    table(
        sheet,
        ("ED", "DE", "DC", "CD", "CB", "BC", "BA", "AB"),
        [4.5, 3.5, 3.5, 3.5],
        [4.64, 4.39, 4.39, 4.39],
        [2 * I / 3.2 for I in (6.3e-3, 0.0108, 0.0108, COLUMN, 6.3e-3)],
        (
            "0.13 0.075 0.096 0.094 0.094 0.094 0.094 0.16",
            "7.83 -7.83 4.48 -4.48 4.48 -4.48 4.48 -4.48",
            "6.92 -8.05 4.84 -4.33 4.47 -4.51 4.80 -3.77",
        ),
        dict.fromkeys(("BC", "BA"), Evidence("Its own fraction of stiffnesses", at_B, 0.001)),
    )
    sheet.section = "Two-cycle table II"
    table(
        sheet,
        ("12", "21", "23", "32"),
        [2.2, 1.9],
        [5.13, 4.65],
        [np.inf, 2 * COLUMN / 3.2, np.inf],
        ("0.00 0.40 0.46 0.00", "2.06 -2.06 1.39 -1.39", "2.19 -1.80 1.69 -1.24"),
    )
    sheet.section = "Beam depth, cm"
    for moment, printed in ((805000, "25.90 30.90 33"), (219000, "13.50 18.50 33")):
        found = preliminary.beam_depth(moment=moment, b=30, K=0.025, cover=5, slab_thickness=11)
        d = (0.025 * moment / 30) ** 0.5
        labels = ("d", "h", "h, at least three slab thicknesses")
        computed = (found.effective, found.by_moment, found.depth)
        sheet.each(f"{moment / 1e5} tf·m", labels, printed, computed, (d, d + 5, 33))


def checks():
    sheet = Worksheet(SOURCE)
    for example in (walls, slabs_and_column, beam_loads, moments_and_depth):
        example(sheet)
    return sheet.checks
