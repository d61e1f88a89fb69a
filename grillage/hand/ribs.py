"""Continuous ribs: their loads, their supports, and their moments by slope-deflection.

Inside the package a *joint moment* is what a member puts on its support, clockwise positive as in
Hardy Cross's method: a hogging moment is positive at a span's start and negative at its end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require

TO_JOINT = np.array([-1.0, 1.0])
"""Turns a span's two end moments into joint moments, and back."""
_END_STIFFNESS = np.array([[4.0, 2.0], [2.0, 4.0]])


@dataclass(frozen=True)
class RibLoads:
    """The loads on a continuous rib, given by their moments. Hogging is negative.

    Args:
        fixed_end: The fixed-end moments, as a pair for each span, in force × length or per width.
        cantilevers: The moments of the overhangs at the first and the last support.

    Example:
        >>> central_point_load = RibLoads(fixed_end=[(-10 * 8 / 8, -10 * 8 / 8)])
        >>> propped = continuous_beam([8], central_point_load, springs=[0, float("inf")])
        >>> print(f"{propped[0, 1]:.1f}")
        -15.0
    """

    fixed_end: ArrayLike = 0.0
    cantilevers: tuple[float, float] = (0.0, 0.0)

    def __post_init__(self) -> None:
        require.finite(fixed_end=self.fixed_end, cantilevers=self.cantilevers)

    @classmethod
    def uniform(
        cls, spans: Sequence[float], q: ArrayLike, cantilevers: tuple[float, float] = (0.0, 0.0)
    ) -> "RibLoads":
        """The loads of uniformly loaded spans.

        Args:
            spans: The length of each span.
            q: One downward load for all spans, or one for each, per length or per area.
            cantilevers: The moments of the overhangs at the first and the last support.

        Example:
            >>> RibLoads.uniform([6], 2).fixed_end.tolist()
            [[-6.0, -6.0]]
        """
        require.positive(spans=spans)
        moments = -require.each("q", q, len(spans)) * np.square(spans) / 12
        return cls(np.column_stack([moments, moments]), cantilevers)

    def on_joints(self, spans: int) -> tuple[Floats, Floats]:
        """Joint moments: (spans, 2) of the spans, and (spans + 1,) of the overhangs."""
        overhangs = np.zeros(spans + 1)
        overhangs[[0, -1]] = -TO_JOINT * require.each("cantilevers", self.cantilevers, 2)
        return require.each("fixed_end", self.fixed_end, spans, 2) * TO_JOINT, overhangs


@dataclass(frozen=True, kw_only=True)
class FloorStrip:
    """One bay of an endless floor, whose ribs are continuous over several torsion beams.

    Args:
        spans: The length of each span of the ribs.
        bay: The beams' length between columns.
        spacing: The distance between the ribs' centres.
        EI: The ribs' bending stiffness per width, in force × length.
        GJ: The torsional stiffness of the beam at each support, in force × length². It is 0 for a
            bearing.
        columns: The rotational stiffness of the columns above and below each support, in force ×
            length per radian. It is 0 for a bearing and inf for a fixed support.
        tie_EI: The bending stiffness that a beam on the column line has beyond that of one rib, in
            force × length². Give one value, or one for each span.

    Example:
        >>> edge_beam_and_wall = FloorStrip(
        ...     spans=[6], bay=4, spacing=0.5, EI=2200, GJ=[3500, 0], columns=[6000, 0]
        ... )
    """

    spans: Sequence[float]
    bay: float
    spacing: float
    EI: float
    GJ: Sequence[float]
    columns: Sequence[float]
    tie_EI: ArrayLike = 0.0

    def __post_init__(self) -> None:
        require.positive(spans=self.spans, bay=self.bay, spacing=self.spacing, EI=self.EI)
        require.not_negative(GJ=self.GJ, tie_EI=self.tie_EI)
        require.stiffness(columns=self.columns)
        require.each("tie_EI", self.tie_EI, len(self.spans))
        for name, values in (("GJ", self.GJ), ("columns", self.columns)):
            if np.shape(values) != (len(self.spans) + 1,):
                raise ModelError(Problem((name,), "give one for each support."))


def at_supports(ends: Floats) -> Floats:
    """Sums (spans, 2) values at each support."""
    return np.asarray(np.r_[ends[:, 0], 0.0] + np.r_[0.0, ends[:, 1]])


def line_stiffness(EI_over_span: Floats) -> Floats:
    """The joint moments of a continuous beam for a unit rotation at each support."""
    coupling = np.diag(2 * EI_over_span, 1)
    direct = at_supports(4 * np.column_stack([EI_over_span, EI_over_span]))
    return np.diag(direct) + coupling + coupling.T


def end_moments(EI_over_span: Floats, fixed: Floats, rotations: Floats) -> Floats:
    """(spans, 2) bending moments, from the fixed joint moments and the supports' rotations."""
    turned = np.column_stack([rotations[:-1], rotations[1:]]) @ _END_STIFFNESS
    return np.asarray((fixed - EI_over_span[:, None] * turned) * TO_JOINT)


def rotations_on(stiffness: Floats, springs: Floats, moments: Floats) -> Floats:
    """Solves for rotations; an infinite spring holds its own."""
    free = np.isfinite(springs)
    rotations = np.zeros(len(springs))
    matrix = stiffness[np.ix_(free, free)] + np.diag(springs[free])
    rotations[free] = np.linalg.solve(matrix, moments[free])
    return rotations


def continuous_beam(
    spans: Sequence[float],
    loads: RibLoads,
    *,
    EI: ArrayLike = 1.0,
    springs: ArrayLike = 0.0,
    resisted: ArrayLike = 0.0,
) -> Floats:
    """The support moments of a continuous beam whose supports do not settle.

    Args:
        spans: The length of each span.
        loads: The loads on the spans and the overhangs.
        EI: One bending stiffness for all spans, or one for each, in force × length².
        springs: The supports' rotational stiffnesses, in force × length per radian; inf if fixed.
        resisted: Known moments that the beam also puts on its supports, clockwise positive.

    Returns:
        The moments at both ends of each span, with the shape (spans, 2). Sagging is positive.

    Example:
        >>> moments = continuous_beam([6, 6], RibLoads.uniform([6, 6], 10))
        >>> print(f"{moments[0, 1]:.1f}")
        -45.0
    """
    require.positive(spans=spans, EI=EI)
    require.stiffness(springs=springs)
    require.finite(resisted=resisted)
    count = len(spans)
    stiffness = require.each("EI", EI, count) / np.asarray(spans)
    fixed, overhangs = loads.on_joints(count)
    unbalanced = at_supports(fixed) + overhangs - require.each("resisted", resisted, count + 1)
    held = require.each("springs", springs, count + 1)
    return end_moments(stiffness, fixed, rotations_on(line_stiffness(stiffness), held, unbalanced))


def rib_places(bay: float, count: int, spacing: float | None = None) -> Floats:
    """The rib on the column line, and `count` more that are centred in the bay."""
    require.positive(bay=bay, spacing=bay if spacing is None else spacing)
    require.whole(count=count)
    step = bay / (count + 1) if spacing is None else spacing
    inner = bay / 2 + step * (np.arange(count) - (count - 1) / 2)
    if count and inner[0] <= 0:
        raise ModelError(Problem(("count",), "so many ribs do not fit the bay at this spacing."))
    return np.asarray(np.r_[0.0, inner])


def tributary_widths(places: Floats, bay: float) -> Floats:
    gaps = np.diff(places, append=bay)
    return np.asarray((gaps + np.roll(gaps, 1)) / 2)
