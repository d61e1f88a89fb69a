"""Turns a question in the drawing's terms into a probe of the floor's frame."""

from functools import cached_property
from math import isfinite
from numbers import Real
from typing import Literal, TypeVar

import numpy as np
import shapely

from grillage.arrays import Floats, Ints
from grillage.engine.elements import Elements
from grillage.errors import ModelError, unknown
from grillage.floor.loads.fragments import on_floor
from grillage.floor.loads.handing import patch_loads
from grillage.floor.mesh.beams import MeshedBeam, at_joint
from grillage.floor.mesh.deck import Deck
from grillage.floor.mesh.faces import support_places
from grillage.floor.mesh.frame import FloorFrame, MeshedColumn, MeshedLevel, MeshedWall
from grillage.floor.model import Place
from grillage.floor.plan.patches import forces_at
from grillage.floor.plan.places import AXES, figure
from grillage.floor.plan.webs import RIB
from grillage.floor.planar import PARALLEL, cross, dot, heading, points_of
from grillage.floor.results import resultants
from grillage.floor.results.cuts import Cut, cut_of
from grillage.floor.results.rib_strips import strip_cut, strips_through
from grillage.floor.results.slab.slabs import Slabs
from grillage.results.probe import Probe
from grillage.results.reported import section_probe, tangents

Side = Literal["before", "after"] | None
End = Literal["top", "bottom"]
Coordinate = float | str
"""A number, or the label of a grid line."""
Along = Literal["x", "y"] | float | None
"""Which of two ribs: the one along x or y, or at an angle in degrees from +x."""
T = TypeVar("T")
Standing = TypeVar("Standing", MeshedColumn, MeshedWall)


def _chosen(name: str, value: object, options: dict[str | None, T]) -> T:
    if not isinstance(value, str | None) or value not in options:
        raise ModelError(unknown(name, value, filter(None, options)))
    return options[value]


def _after(side: Side) -> bool | None:
    return _chosen("side", side, {None: None, "before": False, "after": True})


def _at_top(end: End) -> bool:
    return _chosen("end", end, {"top": True, "bottom": False})


def _alignment(ways: Floats, along: Along) -> Floats:
    """How well each of some directions fits the one asked for; 0 if it is 45° or more from it."""
    if along is None:
        return np.ones(len(ways))
    is_angle = isinstance(along, Real) and isfinite(along)
    degrees = float(along) if is_angle else _chosen("direction", along, {"x": 0.0, "y": 90.0})
    return np.asarray((np.abs(ways @ heading(degrees)) - 0.5**0.5 - PARALLEL).clip(0))


def _heading(way: Floats) -> str:
    """As `along` takes it."""
    if 0 in way:
        return f'"{AXES[np.abs(way).argmax()]}"'
    return figure(round(float(np.degrees(np.arctan2(way[1], way[0]))), 1))


class FloorLocator:
    """See `FloorQuestions` for what each question means."""

    def __init__(self, frame: FloorFrame, elements: Elements) -> None:
        self.frame, self.elements, self.grid = frame, elements, frame.plan.grid
        self._faces: dict[int, tuple[Floats, Floats]] = {}

    @cached_property
    def slabs(self) -> Slabs:
        return Slabs(self.frame, self.elements)

    def rib(
        self,
        x: Coordinate,
        y: Coordinate,
        level: int = 1,
        *,
        along: Along = None,
        side: Side = None,
        face: bool = False,
    ) -> Probe | Cut:
        """In a zone, the cut across the rib's strip of it."""
        meshed, point = self.frame.level(level), self._point(x, y)
        deck, pieces = meshed.deck, meshed.deck.pieces
        at = dot(pieces.direction, np.array(deck.snapping.point((point[0], point[1]))))
        # A point on a skew rib, or at a skew support, is worked out and rounded.
        strips = strips_through(deck, point)
        spare = deck.slack if self.frame.plan.is_square or strips else self.frame.plan.tolerance / 4
        start, end = deck.reach.T
        fit = _alignment(pieces.direction, along)
        abreast = (pieces.kind == RIB) & (fit > 0) & (at >= start - spare) & (at <= end + spare)
        distance = np.abs(cross(pieces.direction, point) - pieces.across - pieces.offset)
        found = abreast & (distance <= pieces.of("width") / 2 + deck.slack)
        found &= fit >= fit[found].max(initial=0) - PARALLEL**2
        place = f"({figure(point[0])}, {figure(point[1])}) on level {level}"
        fits = _alignment(np.reshape([s.segment.direction for s in strips], (-1, 2)), along)
        strips = [
            s for s, own in zip(strips, fits, strict=True) if 0 < own >= fits.max() - PARALLEL**2
        ]
        if not found.any() and not strips:
            mend = "check the point, or ask for a beam"
            if abreast.any():
                nearest = pieces.names[np.where(abreast, distance, np.inf).argmin()]
                mend = f"the nearest is {'at ' * ('=' in nearest)}{nearest.replace('=', ' = ')}"
            raise ModelError(f"no rib passes through {place}; {mend}.")
        ways = (
            pieces.direction[found]
            if found.any()
            else np.array([s.segment.direction for s in strips])
        )
        if (sines := np.abs(cross(ways[0], ways))).max() > PARALLEL:
            choices = " or ".join(
                f"along={_heading(way)}" for way in (ways[0], ways[sines.argmax()])
            )
            raise ModelError(f"two ribs cross at {place}; choose with {choices}.")
        if not found.any():
            return strip_cut(self.elements, meshed, strips[0], point, _after(side), face)
        first = np.where(found, distance, np.inf).argmin()
        piece = np.flatnonzero((pieces.kind == RIB) & (pieces.line == pieces.line[first]))
        axis, own = pieces.axis[first], float(at[first])
        nodes = deck.reach[piece].ravel()
        node = float(nodes[np.abs(nodes - own).argmin()])
        # Off its end it is at that end, and on a skew rib it is at a node that it is close to.
        is_off = ((deck.reach[piece] - own) * [1, -1]).max(axis=1).min() > 0
        own = node if is_off or (axis < 0 and abs(node - own) <= spare / 4) else own
        by_label = axis >= 0 and isinstance((x, y)[axis], str)
        section = self._section(meshed, piece, own - pieces.datum[first], by_label, side, face)
        return section_probe(self.elements, *section)

    def beam(
        self,
        line: str,
        at: Coordinate | Place,
        level: int = 1,
        *,
        side: Side = None,
        face: bool = False,
    ) -> Probe:
        return section_probe(self.elements, *self._beam_section(line, at, level, side, face))

    def twist(self, line: str, at: Coordinate | Place, level: int = 1) -> Probe:
        bar, distance, after = (
            np.array([v]) for v in self._beam_section(line, at, level, None, False)
        )
        weights = np.zeros((1, 1, 6))
        weights[0, :, 3:] = tangents(self.frame.structure, bar, distance)
        return Probe(("twist",), bar, distance, after, motions=weights)

    def column(
        self, place: Place, storey: int = 1, end: End = "top", *, face: bool = False
    ) -> Probe:
        column = _standing("column", self.frame.columns, self._name(place), storey)
        return resultants.column_forces(self.frame, column, _at_top(end), face)

    def wall(
        self, name: str, storey: int = 1, end: End = "bottom", *, pier: int | None = None
    ) -> Probe:
        wall = _standing("wall", self.frame.walls, str(name), storey)
        return resultants.wall_forces(self.elements, wall, _at_top(end), pier)

    def lintel(self, wall: str, at: Coordinate, storey: int = 1) -> Probe:
        own = _standing("wall", self.frame.walls, str(wall), storey)
        axis = own.drawn.segment.axis
        if axis < 0 and isinstance(at, str):
            raise ModelError(f"wall {own.name} is skew; give `at` as a distance from its start.")
        place = self.grid.coordinate(axis, at)
        return resultants.lintel_forces(self.frame, self.elements, own, place)

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> Probe:
        """The work that a unit load at the point does, so deflections obey reciprocity."""
        meshed, point = self.frame.level(level), self._point(x, y)[None]
        if not on_floor(meshed.deck, point)[0] and not shapely.dwithin(
            meshed.level.surface,
            points_of(point)[0],
            self.frame.plan.tolerance / 4 * (not self.frame.plan.is_square),
        ):
            raise ModelError(f"({x}, {y}) is off the floor of level {level}; check the point.")
        unit = patch_loads(meshed, forces_at(point, 1.0), 1)
        rows = unit.points
        weights = rows.values.reshape(-1, 2, 3) @ self.frame.structure.axes[rows.element]
        return Probe(
            ("deflection",),
            rows.element,
            rows.at,
            np.ones(len(rows.at), dtype=bool),
            motions=weights.reshape(1, -1, 6),
            node=unit.nodal.node,
            displacements=unit.nodal.values[None],
        )

    def slab(self, x: Coordinate, y: Coordinate, level: int = 1) -> Probe:
        return self.slabs.at(self.frame.level(level), self._point(x, y))

    def reaction(self, support: Place, level: int | None = None) -> Probe:
        name = self._name(support)
        footings = [f for f in self.frame.footings if f.kind in ("column", "wall", "bearing")]
        found = [f for f in footings if f.name == name and level in (None, f.level)]
        if not found:
            known = [f.name for f in footings if level in (None, f.level)]
            raise ModelError(unknown("support", name, dict.fromkeys(known)))
        if len({footing.level for footing in found}) > 1:
            raise ModelError(
                f"support {name!r} is on several levels; give `level`, 0 for the base."
            )
        return resultants.reaction(self.frame, self.elements, found)

    def cut(
        self,
        *,
        x: Coordinate | None = None,
        y: Coordinate | None = None,
        between: tuple[Coordinate, Coordinate] | None = None,
        level: int = 1,
        side: Side = None,
    ) -> Cut:
        places = [(axis, value) for axis, value in enumerate((x, y)) if value is not None]
        if len(places) != 1:
            raise ModelError("a section cut lies at one coordinate; give either x or y.")
        meshed, (axis, value) = self.frame.level(level), places[0]
        lines = meshed.deck.snapping
        low, high = -np.inf, np.inf
        if between is not None:
            limits = (self.grid.coordinate(1 - axis, limit) for limit in between)
            low, high = sorted(map(lines[1 - axis].snapped, limits))
        at = lines[axis].snapped(self.grid.coordinate(axis, value))
        return cut_of(self.elements, meshed, axis, at, (low, high), _after(side))

    def _name(self, place: Place) -> str:
        if isinstance(place, tuple | list) and len(place) == 2:
            x, y = point = self._point(*place).tolist()
            # A turned plan's coordinates are worked out and rounded.
            for column in self.frame.columns:
                if (
                    np.hypot(*np.subtract(column.drawn.point, point))
                    < self.frame.plan.tolerance / 4
                ):
                    return column.name
            return self.grid.describe((x, y))
        name = str(place)
        is_crossing = "/" in name and all(name != footing.name for footing in self.frame.footings)
        return self.grid.describe(self.grid.point(name, ())) if is_crossing else name

    def _point(self, x: Coordinate, y: Coordinate) -> Floats:
        return np.array([self.grid.coordinate(0, x), self.grid.coordinate(1, y)])

    def _beam_section(
        self, line: str, at: Coordinate | Place, level: int, side: Side, face: bool
    ) -> tuple[int, float, bool]:
        meshed = self.frame.level(level)
        beam = MeshedBeam(meshed.deck, str(line), level)
        return self._section(
            meshed, beam.pieces, beam.coordinate(at), isinstance(at, str), side, face
        )

    def _section(
        self, meshed: MeshedLevel, piece: Ints, at: float, by_label: bool, side: Side, face: bool
    ) -> tuple[int, float, bool]:
        """The bar, the distance along it and the side of a section, among a member's pieces."""
        deck, datum, axis = meshed.deck, meshed.deck.pieces.datum, meshed.deck.pieces.axis[piece[0]]
        extent, slack = deck.reach[piece] - datum[piece, None], deck.slack
        key = f"{AXES[axis]} =" if axis >= 0 else "a distance of"
        if deck.pieces.curvature[piece[0]]:
            # A chord is a little shorter than its arc.
            joined = deck.pieces.nodes[piece[1:], 0] == deck.pieces.nodes[piece[:-1], 1]
            extent[:-1, 1] = np.where(joined, extent[1:, 0], extent[:-1, 1])
        if side is not None and not deck.plan.is_square:
            at = at_joint(deck, piece, at, deck.plan.tolerance)
        index, after = _stretch_at(extent, at, _after(side) is not False, slack)
        if index >= 0 and face:
            at, after = self._face(deck, piece, at, after, key)
            index, after = _stretch_at(extent, at, after, slack)
        if index < 0:
            raise ModelError(
                f"there is no such member at {key} {figure(at)}; it lies between "
                f"{figure(extent.min())} and {figure(extent.max())}, perhaps with gaps."
            )
        bars = deck.bar_of[piece]
        if not len(bars := bars[bars >= 0]):
            raise ModelError(f"this member lies wholly inside a column, at {key} {figure(at)}.")
        own, at_end = (
            deck.bar_of[piece[index]],
            np.abs(deck.asked[piece[index]] - datum[piece[index]] - at) <= slack,
        )
        if by_label and own >= 0 and at_end.any() and not face:
            # A rib ends on the axis of an offset beam, which the beam's grid line stands for.
            bar, at = own, deck.bars.asked[own, at_end.argmax()] - datum[piece[index]]
        else:
            # Inside a joint it is answered by statics, from the bar on the same side.
            nudged = at + (slack if after else -slack)
            gaps = (
                (deck.bars.reported[bars] - datum[deck.bars.piece[bars], None] - nudged) * [1, -1]
            ).max(axis=1)
            bar = bars[gaps.argmin()] if own < 0 or gaps.min() < 0 else own
        asked = deck.bars.asked[bar]
        start = deck.bars.flexible[bar, 0]
        return (
            meshed.first_bar + int(bar),
            float(np.clip(at + datum[deck.bars.piece[bar]], *asked) - start),
            after,
        )

    def _face(
        self, deck: Deck, piece: Ints, at: float, after: bool, key: str
    ) -> tuple[float, bool]:
        """Of the support whose centre line is at a place: on the wanted side, or the only one."""
        if id(deck) not in self._faces:
            self._faces[id(deck)] = support_places(deck)
        centres, faces = (
            own[piece] - deck.pieces.datum[piece, None] for own in self._faces[id(deck)]
        )
        gaps = np.nan_to_num(np.abs(centres - at), nan=np.inf)
        # Where a skew member meets its support is worked out and rounded.
        reach = deck.slack if deck.plan.is_square else deck.plan.tolerance
        for side in (after, not after):
            if (own := gaps[:, 1 - side]).min() <= reach:
                return float(faces[own.argmin(), 1 - side]), side
        raise ModelError(
            f"there is no support at {key} {figure(at)}; for a face, give the coordinate of the "
            "support's centre line."
        )


def _standing(kind: str, among: tuple[Standing, ...], name: str, storey: int) -> Standing:
    own = {each.storey: each for each in among if each.name == name}
    if storey in own:
        return own[storey]
    if own:
        raise ModelError(f"{kind} {name} has no storey {storey!r}; use {', '.join(map(str, own))}.")
    raise ModelError(unknown(kind, name, dict.fromkeys(each.name for each in among)))


def _stretch_at(extent: Floats, at: float, after: bool, slack: float) -> tuple[int, bool]:
    """The stretch on the wanted side of a coordinate or, at a member's end, on the only side."""
    for side in (after, not after):
        nudged = at + (slack if side else -slack)
        found = np.flatnonzero((extent[:, 0] < nudged) & (nudged < extent[:, 1]))
        if len(found):
            return int(found[0]), side
    return -1, after
