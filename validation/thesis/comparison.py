"""The thesis's last example: all four methods on one floor. Tonne-force, m and dm⁴, with E = 1."""

from math import cosh, sinh, sqrt, tanh

import numpy as np

from grillage import hand
from grillage.sections.shapes import rectangle_torsion_constant
from validation.records import Evidence, Worksheet
from validation.thesis.cakiroglu import converged
from validation.thesis.edge_beams import SOURCE, halbritter_by_formula, schmid_by_formula

RIBS = {"EI": 4.95, "span": 8, "q": 0.8}
GJ, COLUMNS = 72.99 * 3 / 8, 8 * 21.35 / 3


def hyperbolic(sheet):
    sheet.section = "Comparison, hyperbolic solution"
    series = sum(tanh(n * np.pi / 0.6) / n**5 for n in range(1, 99, 2))
    exact = 10 * 3**3 / 3 * (1 - 192 * 0.3 / np.pi**5 * series)
    sheet.add("Jt of a 100 × 30 beam", "72.99", rectangle_torsion_constant(10.0, 3.0), exact)
    bar = hand.fixed_edge_beam(**RIBS, GJ=GJ, bay=6, support_moment=-34.73 / 6, carry_over=0.08)
    phi_0, phi_1 = 6.4 * 8 / 3 - 34.73 / 6 * 8 / 6, 8 / 3 - 0.08 * 8 / 6
    epsilon = sqrt(4.95 / (GJ * phi_1))
    sheet.add("φ₀/φ₁", "3.68", -bar.m0, phi_0 / phi_1)
    tabulated = Evidence("Its own table, where εw is 0.79 at w = 3,", 0.79 / 3, 0.005)
    sheet.add("ε", "0.069", bar.decay, epsilon, own_numbers=tabulated)
    sheet.add("mid-bay moment", "2.76", -bar.rib_moment(3), phi_0 / phi_1 / cosh(3 * epsilon))
    pair = 2 * phi_0 / phi_1 * tanh(3 * epsilon) / epsilon
    sheet.add("column pair", "18.38", -2 * bar.torque(0), pair)


def halbritter(sheet):
    sheet.section = "Comparison, Halbritter"
    hinged = -(0.1071 + 0.0536) * 0.4 * 64
    given = RIBS | {"bay": 6, "columns": COLUMNS, "support_moment": hinged, "carry_over": 0.267}
    found = hand.halbritter.slab(**given, GJ=72.99 * 3 / 7)
    k, end, middle, torque = halbritter_by_formula(4.95, 72.99, 8, 3, 0.8, hinged, 21.35, 3)
    sheet.add("k", "0.262", found.k, k)
    sheet.add("m₀ₛ", "-4.18", found.moment_at_column, end)
    sheet.add("m₀₀", "-3.15", found.moment_at_middle, middle)
    sheet.add("m₁ₛ", "-2.99", found.next_at_column, hinged - 0.267 * end)
    sheet.add("m₁₀", "-3.27", found.next_at_middle, hinged - 0.267 * middle)
    at_face = -end / k * sinh(2.8 * k) / cosh(3 * k)
    sheet.add("D at the column's face", "9.60", -found.bar.torque(0.2), at_face)
    sheet.add("column pair", "20.76", -found.column_moment, -2 * torque)
    stated = hand.halbritter.slab(**given, GJ=GJ)
    sheet.add("column pair with E/G = 8/3 (not printed)", "20.74", -stated.column_moment)


def schmid(sheet):
    sheet.section = "Comparison, Schmid"
    beam = hand.schmid.edge_beam(**RIBS, GJ=GJ, bays=(6, 6), support_moment=-4.11, carry_over=0.268)
    joint = beam.on_columns(COLUMNS)
    K, (lam, _), (b, _), fixed = schmid_by_formula(4.95, 72.99, 8, (6, 6), 0.8, -4.11, nu=1 / 3)
    end = fixed * 21.35 / 3 / (21.35 / 3 + b * K)
    sheet.add("K", "0.535", beam.EK, K)
    sheet.add("λ", "1.68", beam.lambdas[0], lam)
    sheet.add("b", "2.45", beam.widths[0], b)
    sheet.add("m̄ₛ", "-5.02", beam.fixed_end_moment, fixed)
    sheet.add("mₛ", "-4.24", joint.moment_at_column, end)
    sheet.add("m₀", "-3.09", joint.moment_at_middle[0], end / cosh(lam / 2))
    sheet.add("column pair", "20.80", -joint.column_moment, -2 * b * end)


def cakiroglu(sheet):
    sheet.section = "Comparison, Çakıroğlu"
    spans, columns = np.full(5, 8.0), np.full(6, 7 * 21.35 / 3)
    q = np.array([0.8, 0.4, 0.8, 0.4, 0.8])
    strip = hand.FloorStrip(spans=spans, bay=6, spacing=1, EI=4.95, GJ=[GJ] * 6, columns=columns)
    found = hand.cakiroglu.distribute(strip, hand.RibLoads.uniform(spans, q))
    fixed = np.column_stack([np.r_[0, -q], np.r_[q, 0]]) * 6 * 64 / 12
    exact = converged(spans, 4.95, 72.99, columns, 0, 6, fixed, True)
    axes = ("edge", "inner")
    sheet.each("γ", axes, "0.30 0.60", found.gamma[:2], exact["gamma"][:2])
    square = 2.00 / 0.75 * 4.95e-4 / 0.0073 * 6**2 / 8
    terms = {
        axis: Evidence("Multiplying its own terms", sides * square, 0.001)
        for sides, axis in enumerate(axes, 1)
    }
    squares = found.beta[:2] ** 2, exact["beta"][:2] ** 2
    sheet.each("β₁²", axes, "0.793 1.586", *squares, own_numbers=terms)
    sheet.each("k", axes, "0.645 0.480", found.k[:2], exact["k"][:2])

    as_printed = np.array([0.645, 0.6, 0.6, 0.6, 0.6, 0.645])
    slipped = converged(spans, 4.95, 72.99, columns, 0, 6, fixed, True, as_printed)["table"]
    words = "Its table gives the inner columns 0.60, where its own k is 0.48. Repeating that"
    slips = {axis: Evidence(words, -slipped[at, 2], 0.1) for at, axis in enumerate(axes)}
    pairs = -found.column_moments[:2], -exact["table"][:2, 2]
    sheet.each("column pair", axes, "17.74 -11.55", *pairs, slip=slips)

    places = ("mid-bay", "at the column")
    for at, (its_beta, printed) in enumerate([(0.89, "0.990 1.420"), (1.26, "0.62 1.17")]):
        beta = exact["beta"][at]
        slipped = 1 / sinh(its_beta), 1 / tanh(its_beta)
        sheet.each(
            f"k₁ at the {axes[at]} beam",
            places,
            printed,
            hand.cakiroglu.k1(found.beta[at], [0, 1]),
            (beta / sinh(beta), beta / tanh(beta)),
            slip={
                place: Evidence("Leaving the factor β₁ out of its formula", value, 0.015)
                for place, value in zip(places, slipped, strict=True)
            },
        )


def checks():
    sheet = Worksheet(SOURCE)
    for example in (hyperbolic, halbritter, schmid, cakiroglu):
        example(sheet)
    return sheet.checks
