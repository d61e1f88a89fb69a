"""The slope-deflection method, with every rib a member of its own (Almas, 1965, II 4.3)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.hand import _inputs as require
from grillage.hand.ribs import (
    FloorStrip,
    RibLoads,
    at_supports,
    end_moments,
    line_stiffness,
    rib_places,
    rotations_on,
    tributary_widths,
)

NO_LOAD = RibLoads()


@dataclass(frozen=True)
class SlopeDeflection:
    """Rib 0 lies on the column line and includes the tie beam. Joint moments are clockwise."""

    places: Floats
    rotations: Floats
    """(ribs, supports)."""
    rib_moments: Floats
    """(ribs, spans, 2), sagging positive."""
    torques: Floats
    """(ribs, supports): in each beam from one rib to the next."""
    column_moments: Floats
    """(supports,): above and below together."""


def slope_deflection(
    strip: FloorStrip, loads: RibLoads, tie_loads: RibLoads = NO_LOAD, count: int | None = None
) -> SlopeDeflection:
    """Solves an endless floor exactly, if its beams only twist and its ribs only bend.

    Args:
        strip: One bay of the floor.
        loads: The loads per width. They reach the ribs by the lever rule.
        tie_loads: The loads on the beam on each column line.
        count: The number of ribs centred between the column lines. By default they fill the bay.

    Returns:
        The rotations in radians, and the moments and torques in force × length.

    Example:
        >>> strip = FloorStrip(spans=[6], bay=4, spacing=0.5, EI=1, GJ=[1e9, 0], columns=[1e9, 0])
        >>> found = slope_deflection(strip, RibLoads.uniform([6], 2))
        >>> print(f"{found.column_moments[0]:.1f}")  # q L²/8 over a bay of 4
        36.0
    """
    count = max(round(strip.bay / strip.spacing) - 1, 0) if count is None else count
    places = rib_places(strip.bay, count, strip.spacing)
    spans, ribs = np.asarray(strip.spans, dtype=float), len(places)
    bending = np.full((ribs, len(spans)), strip.EI * strip.spacing)
    bending[0] += require.each("tie_EI", strip.tie_EI, len(spans))
    bending /= spans
    widths = tributary_widths(places, strip.bay)
    fixed, overhangs = (np.multiply.outer(widths, part) for part in loads.on_joints(len(spans)))
    on_tie = tie_loads.on_joints(len(spans))
    fixed[0] += on_tie[0]
    overhangs[0] += on_tie[1]

    gaps = np.diff(places, append=strip.bay)
    step = np.roll(np.eye(ribs), 1, axis=1) - np.eye(ribs)
    stiffness = np.kron(step.T @ (step / gaps[:, None]), np.diag(strip.GJ)).astype(float)
    blocks = stiffness.reshape(ribs, len(spans) + 1, ribs, -1)
    for rib in range(ribs):
        blocks[rib, :, rib] += line_stiffness(bending[rib])
    springs = np.zeros_like(overhangs)
    springs[0] = strip.columns
    springs[:, np.isinf(strip.columns) & np.equal(strip.GJ, 0)] = np.inf
    unbalanced = (np.array([at_supports(ends) for ends in fixed]) + overhangs).ravel()
    solved = rotations_on(stiffness, springs.ravel(), unbalanced)
    rotations = solved.reshape(ribs, -1)
    return SlopeDeflection(
        places,
        rotations,
        np.array([end_moments(*rib) for rib in zip(bending, fixed, rotations, strict=True)]),
        step @ rotations / gaps[:, None] * strip.GJ,
        (unbalanced - stiffness @ solved).reshape(ribs, -1).sum(axis=0),
    )


def sway_stiffness(
    *,
    heights: Sequence[float],
    spans: Sequence[float],
    columns: ArrayLike,
    beams: ArrayLike,
    fixity: ArrayLike = 1.0,
    above: float | None = None,
    top_fixity: ArrayLike = 1.0,
) -> Floats:
    """The lateral stiffness of a plane frame whose members only bend.

    Args:
        heights: The height of each storey, from the lowest.
        spans: The length of each span.
        columns: EI by storey and column, in force × length², with one more row if `above` is given.
        beams: EI by level, span and end. A fictitious beam may differ at its two ends, which are
            then coupled by the geometric mean.
        fixity: From 0 for a pinned foot to 1 for a fixed one. It leaves the column a rotational
            stiffness of (3 + fixity) EI/h.
        above: The height of columns that continue over the top level to an end that cannot sway.
        top_fixity: The fixity of that end.

    Returns:
        The force at each level for a unit sway of each, in force / length.

    Example:
        >>> portal = sway_stiffness(heights=[3], spans=[5], columns=900, beams=1e12)
        >>> print(f"{portal[0, 0]:.1f}")  # 12 EI/h³ for each column
        800.0
    """
    storeys = [*heights, *([] if above is None else [above])]
    require.positive(heights=storeys, spans=spans)
    require.not_negative(columns=columns, beams=beams)
    require.fraction(fixity=fixity, top_fixity=top_fixity)
    levels, width = len(heights), len(spans) + 1
    column_EI = require.each("columns", columns, len(storeys), width)
    root = np.sqrt(require.each("beams", beams, levels, width - 1, 2))
    far = np.ones((len(storeys), width, 2))
    far[0, :, 0] = require.each("fixity", fixity, width)
    if above is not None:
        far[-1, :, 1] = require.each("top_fixity", top_fixity, width)

    # Each row holds a level's sway and rotations. The first and last rows are the far ends.
    number = np.arange((levels + 2) * (width + 1)).reshape(levels + 2, -1)
    matrix = np.zeros((number.size, number.size))
    unit = np.array([[4.0, 2.0], [2.0, 4.0]])
    for level, span in np.ndindex(levels, width - 1):
        ends = number[level + 1, span + 1 : span + 3]
        scale = np.outer(root[level, span], root[level, span]) / spans[span]
        matrix[np.ix_(ends, ends)] += unit * scale
    for storey, column in np.ndindex(len(storeys), width):
        h, (bottom, top) = storeys[storey], far[storey, column]
        coupling = 2 * bottom * top
        near = np.array([[bottom * (3 + top), coupling], [coupling, top * (3 + bottom)]])
        chord = np.array([[1 / h, 1, -1 / h, 0], [1 / h, 0, -1 / h, 1]])
        ends = number[storey : storey + 2, [0, column + 1]].ravel()
        matrix[np.ix_(ends, ends)] += column_EI[storey, column] / h * chord.T @ near @ chord
    sways, turns = number[1:-1, 0], number[1:-1, 1:].ravel()
    turns = turns[matrix[turns, turns] > 0]
    coupled = matrix[np.ix_(turns, sways)]
    relaxed = coupled.T @ np.linalg.solve(matrix[np.ix_(turns, turns)], coupled)
    return np.asarray(matrix[np.ix_(sways, sways)] - relaxed)
