"""The preliminary design of a house, as in a course project (ARCH 332, METU, Ankara, 2014)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require
from grillage.hand.ribs import TO_JOINT, RibLoads, at_supports

__all__ = [
    "BeamDepth",
    "Centre",
    "ColumnLoad",
    "SlabThickness",
    "TwoCycles",
    "WallRatio",
    "beam_depth",
    "beam_load",
    "centre_of_area",
    "centre_of_stiffness",
    "column_load",
    "slab_thickness",
    "two_cycles",
    "wall_ratio",
]


@dataclass(frozen=True)
class WallRatio:
    wall_area: float
    ratio: float
    enough: bool


def wall_ratio(
    *, lengths: Sequence[float], thickness: ArrayLike, floor_area: float, least: float = 0.01
) -> WallRatio:
    """The plan area of the walls that run one way, over the largest floor's."""
    require.positive(lengths=lengths, thickness=thickness, floor_area=floor_area, least=least)
    area = float(require.each("thickness", thickness, len(lengths)) @ lengths)
    return WallRatio(area, area / floor_area, area / floor_area >= least)


@dataclass(frozen=True)
class Centre:
    """One coordinate of a centre."""

    weights: Floats
    total: float
    first_moment: float
    at: float


def centre_of_area(*, areas: ArrayLike, at: Sequence[float]) -> Centre:
    """`at` holds that coordinate of each part's own centre."""
    require.positive(areas=areas)
    require.finite(at=at)
    weights = require.each("areas", areas, len(at))
    total, moment = float(weights.sum()), float(weights @ at)
    return Centre(weights, total, moment, moment / total)


def centre_of_stiffness(
    *, lengths: Sequence[float], thickness: ArrayLike, at: Sequence[float]
) -> Centre:
    """Across the walls that run one way, each weighted by its second moment of area alone."""
    require.positive(lengths=lengths, thickness=thickness)
    inertias = require.each("thickness", thickness, len(lengths)) * np.power(lengths, 3) / 12
    return centre_of_area(areas=inertias, at=at)


@dataclass(frozen=True)
class SlabThickness:
    aspect: float
    continuous_share: float
    by_formula: float
    thickness: float


def slab_thickness(
    *, sides: tuple[float, float], continuous: float, least: float = 0.0
) -> SlabThickness:
    """A two-way slab on beams: t = short (1 - α/4) / (15 + 20/aspect), and at least `least`.

    α is the length of the `continuous` edges over the perimeter. The source's least is 80 mm.
    """
    require.positive(sides=sides)
    require.not_negative(continuous=continuous, least=least)
    short, long = sorted(sides)
    share = continuous / (2 * (short + long))
    if long > 2 * short:
        raise ModelError(Problem(("sides",), "a slab over twice as long as wide spans one way."))
    if share > 1 + 1e-9:
        raise ModelError(Problem(("continuous",), "this is longer than the slab's perimeter."))
    by_formula = short * (1 - share / 4) / (15 + 20 * short / long)
    return SlabThickness(long / short, share, by_formula, max(by_formula, least))


@dataclass(frozen=True)
class ColumnLoad:
    tributary_area: float
    per_floor: float
    load: float

    def least_area(self, strength: float) -> float:
        """N / (0.75 f), with f the concrete's design strength."""
        require.positive(strength=strength)
        return self.load / (0.75 * strength)


def column_load(
    *, q: float, widths: tuple[float, float], floors: int = 1, other: ArrayLike = 0.0
) -> ColumnLoad:
    """The load on a tributary rectangle on each floor, plus `other` loads such as walls."""
    require.positive(widths=widths)
    require.whole(floors=floors)
    require.finite(q=q, other=other)
    area = widths[0] * widths[1]
    return ColumnLoad(area, q * area, floors * q * area + float(np.asarray(other).sum()))


def beam_load(*, q: float, span: float, across: float) -> float:
    """The uniform load with the midspan moment of the 45° triangle or trapezoid from one panel."""
    require.positive(span=span, across=across)
    require.finite(q=q)
    short = min(span, across)
    return q * short / 3 * (1.5 - 0.5 * (short / span) ** 2)


@dataclass(frozen=True)
class TwoCycles:
    """The rows of the table, (spans, 2), clockwise on the joint."""

    factors: Floats
    fixed: Floats
    carried: Floats
    balanced: Floats
    final: Floats
    end_moments: Floats
    """`final`, with sagging positive."""
    midspan: Floats


def two_cycles(
    *, spans: Sequence[float], w: ArrayLike, I: ArrayLike, columns: ArrayLike
) -> TwoCycles:
    """Two-cycle moment distribution: carry over from all joints at once, then balance once.

    `columns` is Σ I/h of the columns or walls at each joint, whose far ends are fixed; inf for a
    joint that cannot turn.
    """
    require.positive(spans=spans, I=I)
    require.stiffness(columns=columns)
    count = len(spans)
    stiffness = np.repeat(require.each("I", I, count) / spans, 2).reshape(count, 2)
    total = at_supports(stiffness) + require.each("columns", columns, count + 1)
    joints = np.column_stack([np.arange(count), np.arange(1, count + 1)])
    factors = stiffness / total[joints]
    fixed = RibLoads.uniform(spans, w).on_joints(count)[0]
    carried = -(factors * at_supports(fixed)[joints])[:, ::-1] / 2
    balanced = -factors * at_supports(fixed + carried)[joints]
    final = fixed + carried + balanced
    moments = final * TO_JOINT
    midspan = 1.5 * fixed[:, 0] + moments.mean(axis=1)
    return TwoCycles(factors, fixed, carried, balanced, final, moments, midspan)


@dataclass(frozen=True)
class BeamDepth:
    effective: float
    by_moment: float
    depth: float


def beam_depth(
    *, moment: float, b: float, K: float, cover: float, slab_thickness: float = 0.0
) -> BeamDepth:
    """From K = b d² / M, and at least three slab thicknesses. The source's K is 0.025 cm²/kgf."""
    require.finite(moment=moment)
    require.positive(b=b, K=K)
    require.not_negative(cover=cover, slab_thickness=slab_thickness)
    effective = sqrt(K * abs(moment) / b)
    return BeamDepth(effective, effective + cover, max(effective + cover, 3 * slab_thickness))
