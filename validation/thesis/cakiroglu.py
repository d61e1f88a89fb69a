"""The thesis's examples of Çakıroğlu's methods, in tonne-force, m and dm⁴, with E = 1.

A row's fourth value is the source's own formula, or the limit of its iteration.
"""

from math import cosh, sinh, sqrt, tanh

import numpy as np

from grillage.hand import FloorStrip, RibLoads, TorsionBar, cakiroglu
from validation.records import Evidence, Worksheet
from validation.thesis.edge_beams import SOURCE

ONE_SPAN = {"EI": 9.6, "GJ": 11.4 * 3 / 7}
BETA_1 = sqrt(7 / 3 * 9.6 / (2 * 11.4) * 3.2**2 / 6.5)
SPANS, JT = np.array([6.0, 4.0]), np.array([46.79, 70.72, 46.79])
COLUMNS = 2 * np.array([2 * 4.5**3, 2.5 * 5**3, 2 * 4**3]) / 12
TIE = 4 * 3.3**3 / 12
THREE_BEAMS = FloorStrip(
    spans=SPANS, bay=4, spacing=0.5, EI=10.92, GJ=JT * 3 / 8, columns=COLUMNS, tie_EI=TIE
)
CANTILEVER = 0.9 * 2**2 / 2 + 0.32 * 1.9
FLOOR_LOADS = RibLoads.uniform(SPANS, 0.9, (0, -CANTILEVER))
WALL_LOADS = RibLoads.uniform(SPANS, [1.0, 0.5], (0, -1.0))
ENDS = ("A", "B left", "B right", "C left")


def vertical(sheet):
    sheet.section = "Çakıroğlu 1, for q = 1"
    found = cakiroglu.edge_beam(**ONE_SPAN, span=6.5, q=1, bay=3.2, columns=14)
    gamma = 2 * 9.6 * 3.2 / (14 * 6.5)
    k = 1 / (gamma + BETA_1 / tanh(BETA_1))
    joint = 3.2 * 6.5**2 / 12 * k
    k1 = np.array([BETA_1 / tanh(BETA_1), BETA_1 / sinh(BETA_1)])
    places, ribs = ("at the column", "mid-bay"), 0.4 * found.bar.rib_moment([0, 1.6])
    simple = 0.4 * 6.5**2 / 8
    sheet.add("γ", "0.68", found.gamma, gamma)
    sheet.add("β₁", "1.24", found.beta, BETA_1)
    sheet.add("k", "0.47", found.k, k)
    sheet.add("Mₛ", "5.30", -found.joint_moment, joint)
    sheet.each("k₁", places, "1.465 0.785", cakiroglu.k1(found.beta, [1, 0]), k1)
    sheet.each("rib end moment", places, "-0.970 -0.520", ribs, -joint / 8 * k1)
    sheet.each("rib span moment", places, "1.14 1.59", simple + ribs, simple - joint / 8 * k1)
    beside = (ribs[0] - found.joint_moment) / 2
    sheet.add("torque", "2.165", beside, joint / 2 - joint / 16 * k1[0])
    sheet.each(
        "excess of a simple span, %",
        places,
        "85 35",
        100 * (simple / (simple + ribs) - 1),
        100 * (simple / (simple - joint / 8 * k1) - 1),
        own_numbers={"mid-bay": Evidence("Its end moment over its span moment", 52 / 1.59, 1)},
    )


def sway(sheet):
    sheet.section = "Çakıroğlu 2"
    found = cakiroglu.fictitious_beam(**ONE_SPAN, spans=[6.5], bay=3.2)
    beta, shares = sqrt(3) * BETA_1, found.share(1.0, spacing=0.4)
    sheet.add("β", "2.16", found.beta, beta)
    sheet.add("fictitious I", "13.80", found.EI[0], 9.6 * 3.2 * tanh(beta) / beta)
    sheet.add("share of the column's rib", "0.276", shares.rib_at_column[0], beta / tanh(beta) / 8)
    sheet.add("share of the middle rib", "0.062", shares.rib_at_middle[0], beta / sinh(beta) / 8)


def relaxation(sheet):
    sheet.section = "Çakıroğlu 3"
    excess = np.array([2.5, 2.0, 2.5]) * 27 / 12
    found = cakiroglu.relax(
        **ONE_SPAN, span=6.5, q=0.55, bays=[3.2, 3.2], columns=14, tie_EI=excess, tie_load=0.5
    )
    bar, joints, ties = found.bars[0], ("edge", "middle"), 2 * excess[:2] / 6.5
    Rt, mu = 11.4 * 3 / 7 / 3.2 * 2 * BETA_1 / tanh(2 * BETA_1), 1 / cosh(2 * BETA_1)
    total = 14 + ties + [Rt, 2 * Rt]
    held, wall = 1.6 * tanh(BETA_1) / BETA_1 * 0.55 * 6.5**2 / 12, 0.5 * 6.5**2 / 12
    turn = np.linalg.solve(
        [[total[0], -mu * Rt], [-2 * mu * Rt, total[1]]], [held + wall, 2 * held + wall]
    )
    sheet.each("tie beam's stiffness", joints, "1.73 1.39", found.tie_stiffness[:2], ties)
    sheet.add("Rt", "3.84", bar.stiffness, Rt)
    sheet.add("carry-over", "0.166", bar.carry_over, mu)
    terms = {"middle": Evidence("Adding its own terms", 3.84 + 3.84 + 14.00 + 1.39, 0.03)}
    sheet.each("Σ R", joints, "19.57 21.07", found.joint_stiffness[:2], total, own_numbers=terms)
    sheet.add("fixed torque", "2.11", -bar.m0 * bar.effective_width, held)
    unit = TorsionBar(GJ=bar.GJ, k=bar.k, length=3.2).turned(0, -1 / bar.stiffness)
    exact = [2 * BETA_1 * sinh(2 * BETA_1 * s) * mu / 3.2 for s in (1, 0.5)]
    sheet.each(
        "equation 10", ("s = l", "s = l/2"), "0.760 0.204", unit.rib_moment([3.2, 1.6]), exact
    )
    one_column = -found.column_moments[:2] / 2
    sheet.each("one column", joints, "1.443 1.890", one_column, 7 * turn)

    # Each column line holds the tie beam and half a rib from each bay beside it.
    on_line = ties * turn - wall + [0.2, 0.4] * (2 * 9.6 / 6.5 * turn - 0.55 * 6.5**2 / 12)
    computed = found.tie_moments[:2] + [0.2, 0.4] * bar.rib_moment([0, 3.2])
    added = -2 * 2.11 / 8 * 1.465 + 1.045 * 0.760 * 0.20 * 2 - 1.384
    terms = {"middle": Evidence("Adding its own terms", added, 0.01)}
    sheet.each("tie beam's end moment", joints, "-1.66 -3.84", computed, on_line, own_numbers=terms)
    middle = 0.4 * (9.6 / 6.5 * turn.sum() - 0.55 * 6.5**2 / 12) / cosh(BETA_1)
    sheet.add("middle rib's end moment", "-0.264", 0.4 * bar.rib_moment(1.6), middle)
    torques = (computed - found.column_moments[:2]) / [1, 2]
    sheet.each("torque", joints, "1.226 0.970", torques, (on_line + 14 * turn) / [1, 2])


def converged(spans, I, Jt, columns, tie, bay, fixed, on_ribs, k=None):
    """Part II's table in the limit. `fixed` is (supports, 2): left and right of each."""
    inverse = np.column_stack([np.r_[0, 1 / spans], np.r_[1 / spans, 0]])
    R = columns + 4 * tie * inverse.sum(axis=1)
    gamma = 4 * I * bay * inverse.sum(axis=1) / R
    beta = np.sqrt(8 / 3 * I / Jt * bay**2 * inverse.sum(axis=1))
    if k is None:
        acting = np.tanh(beta) / beta
        k = (acting if on_ribs else 1) / (1 + gamma * acting)
    to_ribs = ((1 - k) / inverse.sum(axis=1))[:, None] * inverse
    to_ties = (k / R)[:, None] * 4 * tie * inverse
    carried = (to_ribs + to_ties) / 2
    matrix = np.eye(len(R)) + np.diag(carried[1:, 0], 1) + np.diag(carried[:-1, 1], -1)
    released = np.linalg.solve(matrix, fixed.sum(axis=1))

    def moments(shares, start):
        own = -shares * released[:, None]
        return start + own + np.column_stack([np.r_[0, own[:-1, 1]], np.r_[own[1:, 0], 0]]) / 2

    ribs, ties = moments(to_ribs, fixed * on_ribs), moments(to_ties, fixed * (not on_ribs))
    table = np.column_stack(
        [ribs[:, 0], ties[:, 0], -k * columns / R * released, ties[:, 1], ribs[:, 1]]
    )
    return {"R": R, "gamma": gamma, "beta": beta, "k": k, "table": table}


def as_tabulated(factors, fixed, order):
    """A table worked as the source does: with its printed factors, and entries to two places.

    Both are (supports, 5), as in `converged`. The last release is not carried over.
    """
    table = np.pad(np.array(fixed, float), [(1, 1), (0, 0)])
    for count, support in enumerate(order, 1):
        step = np.round(np.multiply(factors[support], table[support + 1].sum()), 2)
        table[support + 1] -= step
        if count < len(order):
            table[support, [4, 3]] -= step[:2] / 2
            table[support + 2, [1, 0]] -= step[3:] / 2
    return table[1:-1]


def _repeated(value):
    return Evidence("Repeating its table, with factors to two places and few cycles,", value, 0.011)


def rib_by_cross(applied, q, cantilever):
    """Tables 2 and 4: one rib on two spans, with known moments on its three supports."""
    at_A, at_C = applied[0], applied[2] - cantilever
    left, right = -q * 6**2 / 8 + at_A / 2, q * 4**2 / 8 + at_C / 2
    unbalanced = left + right - applied[1]
    return np.array([at_A, left - 0.4 * unbalanced, right - 0.6 * unbalanced, at_C])


PRINTED = {
    "ribs": {
        "k": "0.44 0.36 0.33",
        "factors": [
            (0, 0, 0.35, 0.09, 0.56),
            (0.26, 0.04, 0.26, 0.06, 0.38),
            (0.67, 0.12, 0.21, 0, 0),
        ],
        "ribs": "5.34 -10.93 7.22 -7.49",
        "ties": "-0.88 -0.04 0.32 -0.54",
        "columns": "-4.46 3.43 -1.60",
        "middle rib": "0.51 -1.34 1.04 -1.02",
        "column rib": "1.00 -1.46 0.63 -0.74",
        "torque": "2.17 -1.44 0.84",
    },
    "ties": {
        "k": "0.67 0.64 0.57",
        "factors": [
            (0, 0, 0.53, 0.14, 0.33),
            (0.14, 0.07, 0.46, 0.11, 0.22),
            (0.43, 0.21, 0.36, 0, 0),
        ],
        "ribs": "-0.88 -0.09 0.56 -0.02",
        "ties": "2.64 -2.99 0.95 -0.67",
        "columns": "-1.76 1.57 -0.31",
        "middle rib": "-0.08 -0.01 0.05 0.00",
        "column rib": "-0.16 -0.01 0.11 0.00",
        "torque": "-0.36 0.18 -0.01",
    },
}


def one_table(sheet, on):
    on_ribs, printed = on == "ribs", PRINTED[on]
    sheet.section = "Çakıroğlu II 4.1" if on_ribs else "Çakıroğlu II 4.2"
    found = cakiroglu.distribute(THREE_BEAMS, FLOOR_LOADS if on_ribs else WALL_LOADS, on)
    fixed = [[0, 10.8], [-10.8, 4.8], [-4.8, 4 * CANTILEVER]]
    fixed = np.array(fixed if on_ribs else [[0, 3], [-3, 2 / 3], [-2 / 3, 1]])
    exact = converged(SPANS, 10.92, JT, COLUMNS, TIE, 4, fixed, on_ribs)
    table, beta = exact["table"], exact["beta"]
    start = np.zeros((3, 5))
    start[:, [0, 4] if on_ribs else [1, 3]] = fixed
    by_hand = as_tabulated(printed["factors"], start, [0, 2, 1] * (3 if on_ribs else 2))
    # The other entries of the tables differ only slightly from the limit.
    slips = {"ribs": {}, "ties": {}, "columns": {}}
    if on_ribs:
        slips["ties"] = {"A": _repeated(by_hand[0, 3]), "B left": _repeated(by_hand[1, 1])}
        slips["columns"] = {"C": _repeated(by_hand[2, 2])}
        terms = Evidence("Adding its own terms", 0.9 * 2**2 / 2 * 4 + 0.32 * 1.9 * 4, 0.005)
        sheet.add("cantilever moment", "3.63", found.fixed[2, 4], own_numbers=terms)
        sheet.each("R", "ABC", "38.37 72.05 33.32", found.R, exact["R"])
        sheet.each("γ", "ABC", "0.76 1.01 1.31", found.gamma, exact["gamma"])
        sheet.each("β₁", "ABC", "1.29 1.66 1.58", found.beta, beta)
    sheet.each("k", "ABC", printed["k"], found.k, exact["k"])
    for name, (left, right) in (("ribs", (0, 4)), ("ties", (1, 3))):
        cells = [0, 1, 1, 2], [right, left, right, left]
        sheet.each(name, ENDS, printed[name], found.final[cells], table[cells], slip=slips[name])
    pairs = printed["columns"], found.column_moments, table[:, 2]
    sheet.each("column pair", "ABC", *pairs, slip=slips["columns"])
    mean = (table[:, 0] + table[:, 4]) / 8
    at_column = mean * beta / np.tanh(beta)
    for name, at, applied in (
        ("middle rib", 2, mean * beta / np.sinh(beta)),
        ("column rib", 0, at_column),
    ):
        rib = rib_by_cross(applied, 0.45 * on_ribs, CANTILEVER / 2 * on_ribs)
        sheet.each(name, ENDS, printed[name], (found.rib_moments(at) * [-1, 1]).ravel(), rib)
    torques = (8 * mean - at_column) / 2
    sheet.each("torque", "ABC", printed["torque"], found.torques, torques)
    return found, np.abs(table[:, 2]) / 2, torques, np.abs(by_hand[:, 2]) / 2


def distribution(sheet):
    (floor, *by_floor), (walls, *by_walls) = (one_table(sheet, on) for on in ("ribs", "ties"))
    sheet.section = "Çakıroğlu II 4.3, both loads"
    columns = np.abs(floor.column_moments + walls.column_moments) / 2
    exact, slip = by_floor[0] + by_walls[0], {"C": _repeated((by_floor[2] + by_walls[2])[2])}
    sheet.each("one column", "ABC", "3.11 2.50 0.95", columns, exact, slip=slip)
    torques = floor.torques + walls.torques
    sheet.each("torque", "ABC", "1.81 -1.26 0.83", torques, by_floor[1] + by_walls[1])


def storey_under_sway(sheet):
    sheet.section = "Çakıroğlu II 4.4"
    joints = {
        "A": ([6], [-2.59], "1.58 0.58 37.31 -0.69", "-0.83 -1.76 -0.15 -0.38"),
        "B": ([6, 4], [-2.38, -2.89], "2.03 0.48 32.95 -1.23", "-0.87 -1.51 -0.10 -0.40"),
        "C": ([4], [-2.53], "1.93 0.50 33.82 -0.61", "-0.90 -1.63 -0.12 -0.41"),
    }
    for Jt, (name, (spans, moments, of_joint, of_span)) in zip(JT, joints.items(), strict=True):
        found = cakiroglu.fictitious_beam(EI=10.92, spans=spans, GJ=Jt * 3 / 8, bay=4, tie_EI=TIE)
        shares = found.share(moments, spacing=0.5)
        beta = sqrt(sum(1.5 * 8 / 3 * 10.92 / Jt * 16 / span for span in spans))
        acting = 10.92 * 4 * tanh(beta) / beta
        ribs = np.array(moments) * acting / (acting + TIE)
        if name == "A":
            upper = -(shares.tie + shares.ribs).sum() - 1.72
            balance = Evidence("The balance of its own joint", 0.83 + 1.76 - 1.72, 0.01)
            sheet.add("upper column A", "0.07", upper, own_numbers=balance)
        sheet.each(
            f"beam {name}",
            ("β", "tanh β / β", "fictitious I", "torque"),
            of_joint,
            (found.beta, found.width_ratio, found.EI[0], shares.torque),
            (beta, tanh(beta) / beta, acting + TIE, ribs.sum() * (1 - beta / tanh(beta) / 8) / 2),
        )
        sheet.each(
            f"first span at beam {name}",
            ("tie beam", "all ribs", "middle rib", "column rib"),
            of_span,
            (shares.tie[0], shares.ribs[0], shares.rib_at_middle[0], shares.rib_at_column[0]),
            (
                moments[0] - ribs[0],
                *ribs[0] * np.array([8, beta / sinh(beta), beta / tanh(beta)]) / 8,
            ),
        )


def checks():
    sheet = Worksheet(SOURCE)
    for example in (vertical, sway, relaxation, distribution, storey_under_sway):
        example(sheet)
    return sheet.checks
