"""True extremes of a fixed polynomial plus any choice among others, on many segments at once."""

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.results.polynomials import (
    Extremes,
    crossings,
    evaluated,
    extremes,
    fitted,
    to_bernstein,
)

_ROUND_OFF = 1e-13


def chosen_extremes(fixed: Floats, pieces: Floats, owner: Ints, extent: Floats) -> Extremes:
    """As `polynomials.extremes`, with samples `fixed` (d, s) and optional `pieces` (d, s, p).

    A polynomial lies within its Bernstein coefficients, so most segments are seen at once to have
    their extremes at their ends.
    """
    to_hull = to_bernstein(len(fixed) - 1)
    # Many small products, as one large one would wait on BLAS threads when the cores are busy.
    hull, ones = to_hull @ pieces.transpose(1, 0, 2), np.ones(pieces.shape[2])
    middle = to_hull @ fixed + (hull @ ones).T / 2
    half = (np.abs(hull, out=hull) @ ones).T / 2
    noise = _ROUND_OFF * (np.abs(middle) + half).max(axis=0)
    found, inner = [], np.zeros(len(owner), dtype=bool)
    for sign in (-1, 1):
        reach = sign * middle + half
        at_ends = np.maximum(reach[0], reach[-1])
        inner |= reach.max(axis=0) > at_ends + noise
        found += [sign * at_ends, np.where(reach[-1] > reach[0], extent[:, 1], extent[:, 0])]
    table = np.array(found)
    if inner.any():
        table[:, inner] = _within(fixed[:, inner], pieces[:, inner], extent[inner])
    return gathered(Extremes(*table), owner)


def gathered(found: Extremes, owner: Ints) -> Extremes:
    """The extremes of each owner's rows; `owner` ascends."""
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    least, most = (np.lexsort((values, owner))[first] for values in (found.low, -found.high))
    return Extremes(found.low[least], found.low_at[least], found.high[most], found.high_at[most])


def _within(fixed: Floats, pieces: Floats, extent: Floats) -> Extremes:
    """By segment.

    The worst choice at a point holds the pieces that are positive there, or all the others. It
    changes only where a piece changes sign, so those choices are all that need be looked at.
    """
    size, count, options = pieces.shape
    curves = fitted(pieces.reshape(size, -1))
    reach = np.abs(curves[1:]).sum(axis=0)
    noise = _ROUND_OFF * np.abs(pieces).max(axis=(0, 2), initial=0).repeat(options)
    turning = np.flatnonzero((np.abs(curves[0]) < reach) & (reach > noise))
    edges = np.vstack([np.zeros(len(turning)), crossings(curves[:, turning])])
    middles = (edges + np.vstack([edges[1:], np.ones(len(turning))])) / 2
    positive = evaluated(curves[:, turning], middles) > 0
    at_start = curves[0] + curves[1:].sum(axis=0) / 2 > 0
    at_start[turning] = positive[0]
    start = np.einsum("dsp,sp->ds", pieces, at_start.reshape(count, options).astype(float))

    step, which = np.nonzero(positive[1:] != positive[:-1])
    changes = pieces.reshape(size, -1)[:, turning[which]] * (2.0 * positive[step + 1, which] - 1)
    segment = np.r_[np.arange(count), turning[which] // max(options, 1)]
    order = np.lexsort((np.r_[np.full(count, -1.0), edges[step + 1, which]], segment))
    segment = segment[order]
    changed = np.hstack([np.zeros((size, count)), changes])[:, order].cumsum(axis=1)
    adding = start[:, segment] + changed - changed[:, np.searchsorted(segment, segment)]

    places = segment, extent[segment]
    highest = extremes(fixed[:, segment] + adding, *places)
    lowest = extremes((fixed + pieces.sum(axis=2))[:, segment] - adding, *places)
    return Extremes(lowest.low, lowest.low_at, highest.high, highest.high_at)


def widest(several: list[Extremes]) -> Extremes:
    """The extremes of several sets of extremes over the same elements."""
    low, low_at, high, high_at = np.array(several).transpose(1, 0, 2)
    least, most, each = low.argmin(axis=0), high.argmax(axis=0), np.arange(low.shape[1])
    return Extremes(low[least, each], low_at[least, each], high[most, each], high_at[most, each])
