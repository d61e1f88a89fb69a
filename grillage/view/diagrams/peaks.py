"""Which values of a diagram get a label: each span's peaks, and each support's value."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.view.diagrams.curves import Points

# As shares of the diagram's largest value.
_LEAST_PEAK, _LEAST_AT_SUPPORT, _LEAST_LESSER = 0.02, 0.005, 0.1
_STUB, _IN_STUB = 0.03, 0.15
_LEAST_DIP = 0.4
"""A span's lesser peak counts if the curve falls by this share of it before it rises higher."""
_BESIDE = 0.2
"""A peak within this share of the span from a support is that support's value."""
_ALIKE, _RIPPLE = 0.01, 0.1


class Label(NamedTuple):
    at: float
    value: float
    side: int
    """1 at the start of a span and -1 at its end, where the label leans into the span; else 0."""


def labelled(
    bounds: tuple[Points, Points], breaks: Floats, noise: float, *, at_supports: bool
) -> list[Label]:
    """The least and the greatest of all, then the others by size. `breaks` part the spans."""
    largest = max(float(np.abs(points.values).max()) for points in bounds)
    first, others = list[Label](), list[Label]()
    for sign, (at, values) in zip((-1, 1), bounds, strict=True):
        heights = np.where(sign * values > noise, sign * values, 0.0)
        cuts = np.unique(np.r_[0, np.searchsorted(at, breaks), len(at)])
        found: list[Label] = []
        for start, end in pairwise(cuts.tolist()):
            places, other, top = at[start:end], bounds[sign < 0], heights[start:end].max()
            # A stub beyond the last support has no room for small values.
            if np.ptp(places) < _STUB * np.ptp(at) and top < min(_IN_STUB * largest, heights.max()):
                continue
            least = _LEAST_PEAK * largest if top < heights.max() else 0.0
            chosen = _peaks(places, heights[start:end], least, _LEAST_LESSER * largest)
            for tip in (0, end - start - 1) if at_supports else ():
                near = np.abs(places[chosen] - places[tip]) <= _BESIDE * np.ptp(places)
                near |= np.ptp(heights[start:end]) < _ALIKE * heights[start + tip]
                opposite = -sign * np.interp(places[tip], *other)
                worth = heights[start + tip] > max(_LEAST_AT_SUPPORT * largest, opposite)
                chosen += [tip] * bool(worth and not near.any())
            for k in sorted(chosen):
                share = (places[k] - places[0]) / (np.ptp(places) or 1.0)
                side = int(share < 0.02) - int(share > 0.98)
                found.append(Label(float(places[k]), float(values[start + k]), side))
        found = sorted(_joined(found, 0.01 * np.ptp(at)), key=lambda label: -abs(label.value))
        first, others = first + found[:1], others + found[1:]
    return first + sorted(others, key=lambda label: -abs(label.value))


def _peaks(places: Floats, heights: Floats, least: float, least_lesser: float) -> list[int]:
    """Of one span."""
    if not heights.max() > least:
        return []
    # A flat top is one peak, whatever round-off does to it.
    steps = np.r_[0, np.round(heights / heights.max(), 10), 0]
    peaks, prominences = crests(steps)
    main = int(peaks[steps[peaks].argmax()])
    kept = [main]
    for peak in peaks[prominences >= _LEAST_DIP * steps[peaks]].tolist():
        dips = (steps[min(peak, k) : max(peak, k) + 1].min() for k in kept)
        # The teeth of a saw are no peaks.
        around = np.abs(places - places[peak - 1]) <= _RIPPLE * np.ptp(places)
        stands_out = heights[peak - 1] >= max(least_lesser, (1 - 1e-9) * heights[around].max())
        if stands_out and max(dips) <= (1 - _LEAST_DIP) * steps[peak]:
            kept.append(peak)
    return [peak - 1 for peak in kept]


def crests(heights: Floats) -> tuple[Ints, Floats]:
    """The middle of each local top, and how far the curve must fall from it to rise higher.

    `scipy.signal` has this, but takes longer to import than all of a report's diagrams to draw.
    """
    changes = np.flatnonzero(np.diff(heights))
    rises = np.diff(heights)[changes] > 0
    tops = np.flatnonzero(rises[:-1] & ~rises[1:])
    peaks, falls = (changes[tops] + 1 + changes[tops + 1]) // 2, []
    for peak in peaks.tolist():
        sides = heights[peak::-1], heights[peak:]
        dips = (own[np.maximum.accumulate(own) <= own[0]].min() for own in sides)
        falls.append(heights[peak] - max(dips))
    return peaks, np.array(falls)


def _joined(labels: list[Label], near: float) -> list[Label]:
    """One label, the greater, for values that are alike on both sides of a support."""
    found = labels[:1]
    for label in labels[1:]:
        last = found[-1]
        if label.at - last.at < near and abs(label.value / last.value - 1) < _ALIKE:
            found[-1] = max(last, label, key=lambda each: abs(each.value))._replace(side=0)
        else:
            found.append(label)
    return found
