"""The thesis's "exact solution" (II 4.3), by a slope-deflection solver that shares no code with us.

It has one rotation where each of the 65 ribs of models/thesis_floor.toml crosses each beam.
"""

from dataclasses import replace
from itertools import pairwise, product
from pathlib import Path

import numpy as np

import grillage
from grillage import hand
from validation.records import Check, Worksheet
from validation.thesis.cakiroglu import FLOOR_LOADS, THREE_BEAMS, WALL_LOADS
from validation.thesis.edge_beams import SOURCE

MODEL = Path(__file__).parents[2] / "models" / "thesis_floor.toml"
E, G = 2.0e6, 0.75e6
BEAMS = {"A": 46.79e-4, "B": 70.72e-4, "C": 46.79e-4}
COLUMNS = {"A": 0.20 * 0.45**3 / 12, "B": 0.25 * 0.50**3 / 12, "C": 0.20 * 0.40**3 / 12}
SPANS = {("A", "B"): (6.0, 1.0), ("B", "C"): (4.0, 0.5)}
"""The span, and the wall on its tie beams."""


def solve(per_bay=8, bays=8):
    """Magnitudes of column moments and torques, and hogging moments of ribs, for `total`."""
    spacing, last = 4 / per_bay, per_bay * bays
    number = {key: index for index, key in enumerate(product(range(last + 1), BEAMS))}
    K, M = np.zeros((len(number), len(number))), np.zeros(len(number))
    members = {}
    for rib in range(last + 1):
        tied = rib % per_bay == 0
        width = spacing / 2 if rib in (0, last) else spacing
        I = 10.92e-4 * spacing + 11.98e-4 * tied
        for (left, right), (span, wall) in SPANS.items():
            ends = [number[rib, left], number[rib, right]]
            stiffness = E * I / span * np.array([[4, 2], [2, 4]])
            fixed = (0.9 * width + wall * tied) * span**2 / 12 * np.array([1, -1])
            K[np.ix_(ends, ends)] += stiffness
            M[ends] += fixed
            members[rib, left, right] = ends, stiffness, fixed
        M[number[rib, "C"]] += (0.9 * width + 0.5 * tied) * 2**2 / 2 + 0.32 * width * 1.9
        for beam, J in BEAMS.items():
            # Two columns, each (3 + 1/2) EI over a height of 3.5.
            K[number[rib, beam], number[rib, beam]] += 2 * E * COLUMNS[beam] * tied
            if rib < last:
                ends = [number[rib, beam], number[rib + 1, beam]]
                K[np.ix_(ends, ends)] += G * J / spacing * np.array([[1, -1], [-1, 1]])
    turn = np.linalg.solve(K, M)
    columns = {
        (beam, line + 1): abs(E * COLUMNS[beam] * turn[number[line * per_bay, beam]])
        for beam, line in product(BEAMS, range(bays + 1))
    }
    torques = {
        (beam, (first + 0.5) * spacing): abs(
            G * J / spacing * (turn[number[second, beam]] - turn[number[first, beam]])
        )
        for (beam, J), (first, second) in product(BEAMS.items(), pairwise(range(last + 1)))
    }
    hogging = {}
    for (rib, left, right), (ends, stiffness, fixed) in members.items():
        moments = (fixed - stiffness @ turn[ends]) * [1, -1]
        hogging[left, rib * spacing, "after"], hogging[right, rib * spacing, "before"] = moments
    return columns, torques, hogging


def _by_engine(case, columns, torques, hogging):
    def rib(x, y, side):
        if y % 4:
            return case.rib(x, y, side=side)
        return case.beam(str(int(y // 4) + 1), x, side=side)

    return (
        {(beam, line): abs(case.column(f"{beam}/{line}").My) for beam, line in columns},
        {(beam, at): abs(case.beam(beam, at).T) for beam, at in torques},
        {place: -rib(*place).My for place in hogging},
    )


def _six(columns, torques):
    return [columns[beam, 5] for beam in BEAMS] + [torques[beam, 16.25] for beam in BEAMS]


def checks():
    own = solve()
    engine = _by_engine(grillage.solve(grillage.load(MODEL))["total"], *own)
    sheet = Worksheet(SOURCE)
    sheet.section = "II 4.3, the engine on thesis_floor.toml"
    labels = [f"{what} {beam}" for what in ("column", "torque") for beam in BEAMS]
    six = _six(*engine[:2])
    # The thesis gives neither its equations nor its figure, so our solver cannot prove it wrong.
    sheet.each(
        "its exact solution",
        labels,
        "3.12 2.50 0.90 1.86 1.36 0.89",
        six,
        known_gap={"column C": 0.077, "torque A": 0.0068, "torque B": 0.0054},
        note={"column C": "The scan may have misread 0.98. Its hand method has 0.95."},
    )
    found = sheet.checks

    def near(section, quantities, expected, computed, tolerance):
        for row in zip(quantities, expected, computed, strict=True):
            found.append(Check(SOURCE, section, row[0], row[1], float(row[2]), tolerance))

    recomputed = (3.125, 2.499, 0.977, 1.867, 1.355, 0.888)
    near("II 4.3, recomputed; the engine", labels, recomputed, six, 0.002)
    ends = [("A", "after"), ("B", "before"), ("B", "after"), ("C", "before")]
    near(
        "II 4.3, recomputed; the engine",
        [f"mid-bay rib, {side} {beam}" for beam, side in ends],
        (0.459, 1.380, 1.031, 0.984),
        [engine[2][beam, 18.0, side] for beam, side in ends],
        0.002,
    )
    endless = hand.slope_deflection(THREE_BEAMS, FLOOR_LOADS, WALL_LOADS)
    by_hand = np.abs(np.r_[endless.column_moments / 2, endless.torques[0]])
    near("II 4.3, recomputed; hand.slope_deflection", labels, recomputed, by_hand, 0.002)
    close = hand.slope_deflection(replace(THREE_BEAMS, spacing=4 / 256), FLOOR_LOADS, WALL_LOADS)
    limit = [abs(close.column_moments[0]) / 2]
    near("II 4.3, recomputed; 256 ribs a bay", ["column A"], [3.114], limit, 0.001)
    near(
        "II 4.3, the engine against an independent solver",
        [f"largest relative difference in {name}" for name in ("columns", "torques", "ribs")],
        [0.0] * 3,
        [
            max(abs(theirs[key] - ours[key]) for key in ours) / max(ours.values())
            for ours, theirs in zip(own, engine, strict=True)
        ],
        1e-9,
    )
    return found
