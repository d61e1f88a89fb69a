"""Perimeters round a column or another loaded area, in millimetres from its centre."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations
from typing import Any, Literal

import numpy as np
import shapely

from grillage.arrays import Floats

Corners = Literal["round", "mitre", "bevel"]
Position = Literal["inner", "edge", "corner"]

_HAIR = 1e-4
_CHORDS = 32
_MOST_EDGES = 5
_FAR = 1e6
_RIVAL = 1.5


@dataclass(frozen=True)
class Perimeter:
    ends: Floats
    """(k, 2, 2): its straight lengths, anticlockwise."""
    edges: Floats = field(default_factory=lambda: np.empty((0, 2)))
    """The directions in which it is open to free edges: none, one, or two at a corner."""
    is_confined: bool = False
    """Whether it follows the edge of the solid slab, which it would otherwise leave."""
    before_cuts: "Perimeter | None" = None
    in_members: float = 0.0
    """How much of its length lies in beams and ribs. That resists moment, but not the shear."""
    rivals: tuple["Perimeter", ...] = ()
    """Longer ones that are open to fewer edges. With a moment, one of those may be worse."""

    @property
    def intact(self) -> "Perimeter":
        """With nothing taken out for openings."""
        return self.before_cuts or self

    @property
    def position(self) -> Position:
        return ("inner", "edge", "corner")[len(self.edges)]

    @cached_property
    def _lengths(self) -> Floats:
        return np.asarray(np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1))

    @cached_property
    def length(self) -> float:
        return float(self._lengths.sum())

    @property
    def clear(self) -> float:
        """The length that resists the shear."""
        return max(self.length - self.in_members, 1.0)

    @cached_property
    def centroid(self) -> Floats:
        return np.asarray(self._lengths @ self.ends.mean(axis=1) / self.length)

    def size(self, way: Floats) -> float:
        """Overall, along a direction."""
        return float(np.ptp(self.ends @ way))

    def inertia(self, d: float, with_depth: bool = True) -> Floats:
        """(2, 2): the integrals of x x, x y and y y over a section of depth d, about its centroid.

        `with_depth` adds each face's own d^3 term.
        """
        middle, run = self.ends.mean(axis=1) - self.centroid, self.ends[:, 1] - self.ends[:, 0]
        own = (self._lengths + with_depth * d**2 / self._lengths) / 12
        return np.asarray(d * (middle.T * self._lengths @ middle + run.T * own @ run))

    def modulus(self, way: Floats) -> float:
        """The integral of the distance, measured along a direction, from its centroid."""
        a, b = ((self.ends - self.centroid) @ way).T
        crossing = (a**2 + b**2) / np.maximum(np.abs(a - b), _HAIR)
        return float(self._lengths @ np.where(a * b < 0, crossing, np.abs(a + b)) / 2)

    def length_within(self, ways: Floats, limits: Floats) -> float:
        """Of the part that lies no further than a limit along each of some directions."""
        a, b = (self.ends @ ways.T - limits).transpose(1, 0, 2)
        met = np.divide(a, a - b, out=np.zeros(a.shape), where=a * b < 0)
        start, stop = np.where(a > 0, met, 0.0), np.where(b > 0, met, 1.0)
        start[(a > 0) & (b >= 0)] = 1.0
        return float(self._lengths @ (stop.min(axis=1) - start.max(axis=1)).clip(0))


def rectangular(c1: float, c2: float) -> Any:
    """A column with its sides along x and y."""
    return shapely.box(-c1 / 2, -c2 / 2, c1 / 2, c2 / 2)


def hull_of(points: Floats) -> Any:
    return shapely.convex_hull(shapely.multipoints(points))


def circular(diameter: float) -> Any:
    return shapely.Point(0, 0).buffer(diameter / 2, _CHORDS)


@dataclass(frozen=True)
class Surroundings:
    """A convex loaded area, and the slab round it. All are shapely polygons."""

    loaded: Any
    slab: Any = field(default_factory=lambda: rectangular(_FAR, _FAR))
    """To its free edges, with its `openings` filled in."""
    openings: tuple[Any, ...] = ()
    ribbed: Any = field(default_factory=shapely.Polygon)
    """The part of the slab that is not solid."""
    members: Any = field(default_factory=shapely.Polygon)
    """Beams and ribbed slab that bring their own shear to the column."""
    is_round: bool = False

    @cached_property
    def _inside(self) -> Any:
        return self.slab.buffer(-_HAIR, join_style="mitre")

    def reach(self, way: Floats, in_slab: bool = False) -> tuple[float, float]:
        """Of the loaded area, or of its part within the slab, along a direction."""
        along = shapely.get_coordinates(self.loaded & self.slab if in_slab else self.loaded) @ way
        return float(along.min()), float(along.max())

    def size(self, way: Floats, in_slab: bool = False) -> float:
        low, high = self.reach(way, in_slab)
        return high - low

    @property
    def face(self) -> float:
        """The length of the loaded area's own edge that lies within the slab."""
        return float((self.loaded.exterior & self._inside).length)

    def perimeter(
        self, distance: float, corners: Corners, opening_reach: float, widened: bool = False
    ) -> Perimeter:
        """The shortest at a distance: closed, or run out square to one or two free edges.

        An opening within `opening_reach` of the loaded area takes out the part between its tangents
        from the centre. If `widened`, one that points at the centre counts as wide as a square of
        its area.
        """
        outlines = [
            shape.buffer(distance, _CHORDS, join_style=corners, mitre_limit=2.0)
            for shape in self._run_out(self.loaded.length / 2 + 4 * distance)
        ]
        are_confined = (
            shapely.area(shapely.intersection(outlines, self.ribbed)) > 1e-4 * distance**2
        )
        rings = [
            self._in_slab(self._own_part(own - self.ribbed) if is_confined else own)
            for own, is_confined in zip(outlines, are_confined, strict=True)
        ]
        lengths = np.array([ring.length or np.inf for ring in rings])
        best = int(np.argmax(lengths <= lengths.min() + 100 * _HAIR))
        near = [own for own in self.openings if own.distance(self.loaded) < opening_reach - _HAIR]
        lost = shapely.union_all([_shadow(own, widened) for own in near])
        shortest, *others = (
            self._followed(outlines[k], rings[k], bool(are_confined[k]), lost)
            for k in dict.fromkeys(
                (best, *np.flatnonzero(lengths < _RIVAL * lengths.min()).tolist())
            )
        )
        rivals = tuple(own for own in others if len(own.edges) < len(shortest.edges))
        return replace(shortest, rivals=rivals)

    def _followed(self, outline: Any, ring: Any, is_confined: bool, lost: Any) -> Perimeter:
        """Along the part of an outline that is a `ring` in the slab, less what is `lost`."""
        whole = self._in_slab(outline) or outline.exterior
        ring, edges = ring or whole, _open_sides(_segments(whole))
        intact = Perimeter(_segments(ring), edges, is_confined)
        if not lost.intersects(ring):
            return replace(intact, in_members=(ring & self.members).length)
        left = _segments(ring - lost)
        if not len(left):
            # A sliver is kept, so that the check fails by a large number and not an infinite one.
            start, end = intact.ends[0]
            left = np.array([[start, start + (end - start) / np.linalg.norm(end - start)]])
        in_members = ((ring - lost) & self.members).length
        return replace(intact, ends=left, before_cuts=intact, in_members=in_members)

    def _run_out(self, reach: float) -> list[Any]:
        """The loaded area, and the same drawn out past each near edge and each pair of them."""
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(self.slab)))
        ends = _lengths_of(rings)
        gaps = shapely.distance(self.loaded, shapely.linestrings(ends))
        ways: list[Floats] = []
        for start, end in ends[np.argsort(gaps, kind="stable")[: int((gaps < reach).sum())]]:
            along = (end - start) / np.linalg.norm(end - start)
            way, (low, high) = along[::-1] * [1, -1], self.reach(along)
            abreast = start @ along < high and end @ along > low
            is_new = all(way @ other < 1 - 1e-6 for other in ways)
            if abreast and is_new and start @ way > self.reach(way)[0]:
                ways.append(way)
        steps = [2 * reach * way for way in ways[:_MOST_EDGES]]
        pairs = [[a, b, a + b] for a, b in combinations(steps, 2) if a @ b < 0.9 * (a @ a)]
        corners = shapely.get_coordinates(self.loaded)
        return [
            hull_of(np.vstack([corners, *(corners + step for step in own)]))
            for own in ([], *([step] for step in steps), *pairs)
        ]

    def _own_part(self, area: Any) -> Any:
        parts = shapely.get_parts(area)
        if not len(parts):
            return shapely.Polygon()
        return parts[shapely.area(shapely.intersection(parts, self.loaded)).argmax()]

    def _in_slab(self, outline: Any) -> Any:
        """The part of its edge that lies in the slab round the loaded area."""
        if outline.is_empty or self._inside.contains(outline):
            return outline.exterior
        own = self._own_part(outline & self._inside).buffer(_HAIR / 4, join_style="mitre")
        return outline.exterior & own


def _lengths_of(lines: Any) -> Floats:
    points, line = shapely.get_coordinates(lines, return_index=True)
    ends = np.stack([points[:-1], points[1:]], axis=1)[np.diff(line) == 0]
    return np.asarray(ends[np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) > 100 * _HAIR])


def _segments(lines: Any) -> Floats:
    ends = _lengths_of(shapely.get_parts(lines))
    return np.where((np.linalg.det(ends) < 0)[:, None, None], ends[:, ::-1], ends)


def _open_sides(ends: Floats) -> Floats:
    """From the widest range of directions in which no part of a perimeter faces."""
    run = ends[:, 1] - ends[:, 0]
    facing = np.sort(np.arctan2(-run[:, 0], run[:, 1]))
    gaps = np.diff(facing, append=facing[0] + 2 * np.pi)
    start, gap = facing[gaps.argmax()], gaps.max()
    turns: list[float] = []
    if gap > 1.26 * np.pi:
        turns = [np.pi / 2, gap - np.pi / 2]
    elif gap > 0.76 * np.pi:
        turns = [gap / 2]
    angles = start + np.array(turns)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _shadow(opening: Any, widened: bool) -> Any:
    """What lies between its tangents from the centre."""
    corners = shapely.get_coordinates(opening)
    if widened:
        centre = shapely.get_coordinates(opening.centroid)[0]
        way = centre / max(float(np.linalg.norm(centre)), _HAIR)
        axes = np.array([way, way[::-1] * [-1, 1]])
        local = corners @ axes.T
        l1, l2 = np.ptp(local, axis=0)
        if l1 > l2 * (1 + 1e-6) and (near := local[:, 0].min()) > 0:
            half = np.sqrt(l1 * l2) / 2
            corners = np.vstack([corners, np.array([[near, -half], [near, half]]) @ axes])
    far = corners * _FAR / np.linalg.norm(corners, axis=1, keepdims=True).clip(_HAIR)
    return hull_of(np.vstack([[0, 0], far, corners])) | opening
