"""Straight lengths of line in plan, and the chords that stand for an arc."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import atan2, ceil, hypot, pi, radians, sqrt
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.errors import ModelError, Path, Problem
from grillage.floor.planar import XY, Interval, cross, dot, left_of

_ALONG = ((1.0, 0.0), (0.0, 1.0))
# The most that an arc turns over one chord, and over one on a radius too small for that.
_CHORD_TURN, _TIGHT_TURN = radians(5), radians(30)
# Off its arc, a chord has a false torque from its shear. That falls as the square of their number.
_LEAST_CHORDS = 24


@dataclass(frozen=True)
class Segment:
    """A stretch of a straight line, between two places along it.

    On a line along x or y, a place is the plan coordinate. On any other it is the distance from
    where the member starts, measured round an arc if the segment is one of its chords.
    """

    origin: XY
    """The point of the line whose place is 0."""
    direction: XY
    start: float
    end: float
    label: str = ""
    """The grid line that it was drawn `on`."""
    turn: float = 0.0
    """The angle through which its arc turns over it, anticlockwise."""

    @property
    def axis(self) -> int:
        """0 if it runs along x, 1 along y, and otherwise -1."""
        return _ALONG.index(self.direction) if self.direction in _ALONG and not self.turn else -1

    @property
    def at(self) -> float:
        """The other coordinate of a line along x or y."""
        return self.origin[1 - self.axis] if self.axis >= 0 else float("nan")

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def ends(self) -> Floats:
        """(2, 2)"""
        return np.array([self.point(self.start), self.point(self.end)])

    def point(self, place: float) -> XY:
        (x, y), (cos, sin) = self.origin, self.direction
        return x + place * cos, y + place * sin

    def place(self, points: Floats | XY) -> Floats:
        """Abreast of points."""
        return dot(np.subtract(points, self.origin), np.array(self.direction))

    def aside(self, points: Floats | XY) -> Floats:
        """How far points lie to the left."""
        return cross(np.array(self.direction), np.subtract(points, self.origin))

    def shifted(self, leftwards: float) -> "Segment":
        (x, y), (cos, sin) = self.origin, self.direction
        return replace(self, origin=(x - leftwards * sin, y + leftwards * cos))

    def strip(self, sides: Interval) -> Any:
        """What lies between two distances to its left: a polygon, or a line if they are equal."""
        ends, left = self.ends, left_of(np.array(self.direction))
        if sides[0] == sides[1]:
            return shapely.LineString(ends + sides[0] * left)
        return shapely.Polygon([*(ends + sides[0] * left), *(ends[::-1] + sides[1] * left)])


def on_axis(axis: int, at: float, start: float, end: float, label: str = "") -> Segment:
    """Along x or y, at the other coordinate."""
    return Segment((at, 0.0) if axis else (0.0, at), _ALONG[axis], start, end, label)


def straight(first: XY, last: XY) -> Segment:
    """From one point to another, measured from the first."""
    x, y = last[0] - first[0], last[1] - first[1]
    length = hypot(x, y)
    return Segment(first, (x / length + 0.0, y / length + 0.0), 0.0, length)


def chords(first: XY, via: XY, last: XY, tolerance: float, path: Path) -> list[Segment]:
    """Of the arc through three points. Each starts at its true distance round the arc."""
    middle, end = np.subtract(via, first), np.subtract(last, first)
    bulge, span = float(cross(middle, end)), hypot(*end)
    if abs(bulge) <= 1e-6 * span**2:
        if not 0 < dot(middle, end) < span**2:
            message = "no arc runs through this location; move it between the arc's two ends."
            raise ModelError(Problem(path, message))
        return [straight(first, last)]
    centre = left_of(dot(end, end) * middle - dot(middle, middle) * end) / (2 * bulge)
    radius, sense = hypot(*centre), np.sign(bulge)
    sweep = (sense * atan2(cross(-centre, end - centre), dot(-centre, end - centre))) % (2 * pi)
    # A chord strays from its arc by a quarter of the tolerance at most, and is long enough to mesh.
    step = min(_CHORD_TURN, sweep / _LEAST_CHORDS, sqrt(2 * tolerance / radius))
    step = max(step, min(2 * tolerance / radius, _TIGHT_TURN), sweep / 720)
    # An even count puts a corner at the crown.
    count = 2 * ceil(sweep / step / 2 - 0.01) or 2
    angles = np.linspace(0, sense * sweep, count + 1)[1:-1, None]
    inner = first + (centre * (1 - np.cos(angles)) - left_of(centre) * np.sin(angles))
    found = []
    for index, pair in enumerate(pairwise([first, *map(tuple, inner.tolist()), last])):
        own, place = straight(*pair), radius * sweep * index / count
        turn = float(sense * sweep / count)
        found.append(Segment(own.point(-place), own.direction, place, place + own.length, "", turn))
    return found
