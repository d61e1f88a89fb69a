"""The thesis's examples of the hyperbolic solution, Halbritter's method and Schmid's.

Units are tonne-force, m and dm⁴, with E = 1. A row's fourth value is the source's own formula.
"""

from math import cosh, sinh, sqrt, tanh

import numpy as np

from grillage.hand import RibLoads, continuous_beam, fixed_edge_beam, halbritter, schmid
from grillage.sections.shapes import rectangle_torsion_constant
from validation.records import Evidence, Worksheet

SOURCE = "Almas, Torsional Analysis of the Frames, 1965"
G_OVER_E = 3 / 7
MANY_SPANS = 2 - sqrt(3)


def theory(sheet):
    sheet.section = "Theory"
    ratio = 0.23 / 0.6
    Jt = 0.6 * 0.23**3 / 3 * (1 - 0.63 * ratio + 0.052 * ratio**5)
    EI, GJ = 2.1e6 * 2.543e-4, 1.05e6 * Jt
    bar = fixed_edge_beam(
        EI=EI, span=6, q=0.9, GJ=GJ, bay=4, support_moment=-0.9 * 36 / 8, carry_over=0.5
    )
    sheet.add("Jt, m⁴", "0.00185", rectangle_torsion_constant(0.23, 0.6))
    sheet.add("φ₀", "0.00758", -bar.m0 / bar.k)
    sheet.add("φ₁", "0.00281", 1 / bar.k)
    sheet.add("ε", "0.427", bar.decay, sqrt(EI / (1.5 * GJ)))
    places, moments = ("w = 0", "w = 1", "w = 2"), -bar.rib_moment([2, 3, 4])
    epsilon = sqrt(EI / (1.5 * GJ))
    exact = [2.7 * cosh(epsilon * w) / cosh(epsilon * 2) for w in (0, 1, 2)]
    sheet.each("rib moment", places, "1.949 2.130 2.700", moments, exact)
    sheet.add("end torque (not printed)", "4.377", -bar.torque(0))


def halbritter_by_formula(J, Jt, span, s, q, m1, Ju, h, E_over_G=7 / 3):
    """His equations 1 to 8, for equal columns above and below with fixed far ends."""
    k = sqrt(6 * E_over_G / ((2 - 0.267) * span) * J / Jt)
    v = J / Ju * h / span
    m = -(q * span**2 / 4 + m1) / (12 * v / 8 * tanh(k * s) / k + 2 - 0.267)
    return k, m, m / cosh(k * s), m * tanh(k * s) / k


def halbritter_slab(sheet):
    sheet.section = "Halbritter 4a"
    hinged = -(0.1071 * 0.4 + 0.0536 * 0.5) * 4.5**2
    loads = RibLoads.uniform([4.5] * 4, [0.9, 0.4, 0.9, 0.4])
    sheet.add("m̄₁", "-1.41", continuous_beam([4.5] * 4, loads)[0, 1])
    unit = continuous_beam([4.5] * 12, RibLoads(cantilevers=(-1, 0)))
    sheet.add("γ₁", "0.267", unit[0, 1], MANY_SPANS)
    given = {"EI": 2.3, "span": 4.5, "q": 0.9, "GJ": 14.9 * G_OVER_E, "support_moment": hinged}
    found = halbritter.slab(**given, bay=6, columns=8 * 4.4 / 3.2, carry_over=0.267)
    k, end, middle, torque = halbritter_by_formula(2.3, 14.9, 4.5, 3, 0.9, hinged, 4.4, 3.2)
    sheet.add("k", "0.52", found.k, k)
    sheet.add("m₀ₛ", "-1.16", found.moment_at_column, end)
    sheet.add("m₀₀", "-0.46", found.moment_at_middle, middle)
    sheet.add("m₁ₛ", "-1.10", found.next_at_column, hinged - 0.267 * end)
    sheet.add("m₁₀", "-1.29", found.next_at_middle, hinged - 0.267 * middle)
    sheet.add("Dₛ", "2.05", -found.torque, -torque)
    at_face = -end / k * sinh(2.75 * k) / cosh(3 * k)
    sheet.add("D at the column's face", "1.76", -found.bar.torque(0.25), at_face)
    sheet.add("Mₛ", "4.10", -found.column_moment, -2 * torque)


def halbritter_beams(sheet):
    sheet.section = "Halbritter 4b"
    found = halbritter.t_beams(
        EI=6.2,
        span=4.5,
        q=1.5,
        GJ=12.2 * G_OVER_E,
        bay=6,
        columns=8 * 4.4 / 3.2,
        count=3,
        support_moment=-2.11,
        carry_over=0.267,
    )
    v, u, d = 6 / 8 * 6.2 / 4.4 * 3.2 / 4.5, 7 * 6.2 / 12.2 * 1.5 / 4.5, 2 - 0.267
    matrix = np.array(
        [[d + v, 2 * v, v], [v, d + 2 * v + 2 * u, v + u], [v, 2 * v + 2 * u, d + v + 2 * u]]
    )
    a, b, c = exact = np.linalg.solve(matrix, np.full(3, 2.11 - 1.5 * 4.5**2 / 4))
    sheet.add("v", "0.75", found.v, v)
    sheet.add("u", "1.18", found.u, u)
    sheet.add("right side", "-5.48", found.right_side[0])
    sheet.each(
        "equation 17",
        [row + column for row in "abc" for column in "abc"],
        "2.48 1.50 0.75 0.75 5.59 1.93 0.75 3.86 1.84",
        found.matrix.ravel(),
        matrix.ravel(),
        own_numbers={"cc": Evidence("Its own 2 − γ₁ + v + 2u", 2 - 0.267 + 0.75 + 2 * 1.18, 0.02)},
    )
    sheet.each("M₀", "abc", "-1.72 -0.62 -0.37", found.moments[:3], exact)
    sheet.each("M₁", "abc", "-1.65 -1.94 -2.01", found.next_moments[:3], -2.11 - 0.267 * exact)
    sheet.add("D", "0.80", -found.torques[0], -b - c / 2)
    sheet.add("Mₛ", "-3.33", found.column_moment, a + 2 * b + c)


def schmid_by_formula(J, Jt, span, bays, q, hinged, nu=1 / 6):
    """His K, each bay's λ and b, and the fixed-end moment."""
    K = 1.5 * J / (1.732 * span)
    lambdas = np.array(bays) * sqrt(8 * (1 + nu) * K / Jt)
    return K, lambdas, bays * np.tanh(lambdas / 2) / lambdas, -(q * span**2 / 4 + hinged) / 1.732


def schmid_one_storey(sheet):
    sheet.section = "Schmid 1"
    beam = schmid.edge_beam(
        EI=2.3,
        span=4.5,
        q=0.9,
        GJ=14.9 * G_OVER_E,
        bays=(6, 6),
        support_moment=-1.41,
        carry_over=0.268,
    )
    joint = beam.on_columns(8 * 4.4 / 3.2)
    K, (lam, _), (b, _), fixed = schmid_by_formula(2.3, 14.9, 4.5, (6, 6), 0.9, -1.41)
    end = fixed * 4.4 / 3.2 / (4.4 / 3.2 + b * K)
    sheet.add("K", "0.444", beam.EK, K)
    sheet.add("λ", "3.16", beam.lambdas[0], lam)
    sheet.add("b", "1.77", beam.widths[0], b)
    sheet.add("Σ K_R", "1.58", beam.stiffness / 4, 2 * b * K)
    sheet.add("m̄ₛ", "-1.81", beam.fixed_end_moment, fixed)
    sheet.add("ε", "0.64", joint.moment_at_column / beam.fixed_end_moment, end / fixed)
    sheet.add("mₛ", "-1.16", joint.moment_at_column, end)
    sheet.add("m₀", "-0.46", joint.moment_at_middle[0], end / cosh(lam / 2))
    sheet.add("Dₛ", "-2.05", joint.torques[0], b * end)
    sheet.add("one column", "-2.05", joint.column_moment / 2, b * end)


def schmid_two_storeys(sheet):
    given = {"EI": 7.1, "span": 8, "GJ": 73.8 * G_OVER_E, "bays": (3, 6), "carry_over": 0.268}
    K, lambdas, widths, fixed = schmid_by_formula(7.1, 73.8, 8, (3, 6), 0.75, -3.88)
    bays, column, ribs = ("3 m bay", "6 m bay"), 2.67 / 3, K * widths.sum()
    joints = np.array([[ribs + 1.75 * column, column / 2], [column / 2, ribs + column]])

    def moments(beam, printed, held, unbalanced):
        found = schmid.kani([beam, beam], column, fixity=0)
        exact = held - K * np.linalg.solve(joints, [unbalanced] * 2)
        for level, name in ((1, "roof"), (0, "first floor")):
            joint = found.joints[level]
            sheet.each(
                f"rib moment, {name}",
                ("at the column", *(f"middle of the {bay}" for bay in bays)),
                printed[name],
                (joint.moment_at_column, *joint.moment_at_middle),
                exact[level] / np.cosh([0, *lambdas / 2]),
            )
        return found

    sheet.section = "Schmid 2"
    beam = schmid.edge_beam(**given, q=0.75, support_moment=-3.88)
    sheet.add("K", "0.769", beam.EK, K)
    sheet.add("m̄ₛ", "-4.69", beam.fixed_end_moment, fixed)
    sheet.each("λ", bays, "0.934 1.868", beam.lambdas, lambdas)
    sheet.each("b", bays, "1.43 2.35", beam.widths, widths)
    sheet.each("fixed torque", bays, "-6.71 -11.03", beam.fixed_torques, widths * fixed)
    printed = {"roof": "-1.43 -1.29 -0.97", "first floor": "-1.97 -1.77 -1.34"}
    found = moments(beam, printed, fixed, fixed * widths.sum())
    sheet.each(
        "rotation factor",
        ("roof, ribs", "roof, column", "floor, ribs", "floor, below", "floor, above"),
        "-0.383 -0.117 -0.325 -0.075 -0.100",
        (*found.factors[1, :2], *found.factors[0]),
        -np.array([ribs, column, ribs, 0.75 * column, column])
        / (2 * joints.diagonal()[[1, 1, 0, 0, 0]]),
    )

    sheet.section = "Schmid 3"
    beam = schmid.edge_beam(**given, q=0, reaction=16, eccentricity=0.15)
    sheet.add("Mₛ", "-2.40", beam.eccentric_moment)
    moments(beam, {"roof": "0.44 0.40 0.30", "first floor": "0.36 0.32 0.25"}, 0, -2.4)


def checks():
    sheet = Worksheet(SOURCE)
    for example in (
        theory,
        halbritter_slab,
        halbritter_beams,
        schmid_one_storey,
        schmid_two_storeys,
    ):
        example(sheet)
    return sheet.checks
