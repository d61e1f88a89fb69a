"""Turns a question in the drawing's terms into a probe of the floor's frame."""

from dataclasses import replace
from math import isfinite
from typing import Literal, TypeVar

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, unknown
from grillage.floor import cuts
from grillage.floor.distribute import on_floor, patch_loads, slab_cells, slack_of
from grillage.floor.faces import face_coordinates
from grillage.floor.generated import FloorFrame, Storey, Upright
from grillage.floor.layout import oriented
from grillage.floor.loads import FloorLoads
from grillage.floor.model import Place
from grillage.floor.patches import patches_of
from grillage.floor.places import AXES, figure
from grillage.floor.plates import BENDING, TORQUE, PlateStations, deck_stations, solid_strips
from grillage.floor.webs import BEAM, RIB
from grillage.frame.structure import SECTION_FORCES
from grillage.results.probe import Probe

Side = Literal["before", "after"] | None
End = Literal["top", "bottom"]
Coordinate = float | str
"""A number, or the label of a grid line."""
T = TypeVar("T")


def _chosen(name: str, value: object, options: dict[str | None, T]) -> T:
    if not isinstance(value, str | None) or value not in options:
        raise ModelError(unknown(name, value, filter(None, options)))
    return options[value]


def _after(side: Side) -> bool | None:
    return _chosen("side", side, {None: None, "before": False, "after": True})


class FloorLocator:
    """See `FloorCase` for what each question means."""

    def __init__(self, frame: FloorFrame, loads: FloorLoads) -> None:
        self.frame, self.loads, self.grid = frame, loads, frame.plan.grid
        self._uprights = {(u.kind, u.name, u.storey): u for u in frame.uprights}
        self._stations: dict[int, PlateStations] = {}

    def rib(
        self,
        x: Coordinate,
        y: Coordinate,
        level: int = 1,
        *,
        along: Literal["x", "y"] | None = None,
        side: Side = None,
        face: bool = False,
    ) -> Probe:
        storey, point = self.frame.storey(level), self._point(x, y)
        mesh, pieces, slack = storey.deck.mesh, storey.deck.mesh.pieces, slack_of(storey.deck)
        axes = _chosen("direction", along, {None: (0, 1), "x": (0,), "y": (1,)})
        lengthwise = np.array([self._on_mesh(storey, axis, point[axis]) for axis in (0, 1)])
        beyond = np.abs(pieces.extent - lengthwise[pieces.axis, None]).sum(axis=1)
        abreast = (mesh.kind == RIB) & np.isin(pieces.axis, axes)
        abreast &= beyond <= np.diff(pieces.extent)[:, 0] + slack
        line = pieces.at + mesh.of_pieces("offset")
        distance = np.abs(point[1 - pieces.axis] - line)
        found = abreast & (distance <= mesh.of_pieces("width") / 2 + slack)
        place = f"({figure(point[0])}, {figure(point[1])}) on level {level}"
        if not found.any():
            mend = "check the point, or ask for a beam"
            if abreast.any():
                nearest = np.where(abreast, distance, np.inf).argmin()
                mend = f"the nearest is at {AXES[1 - pieces.axis[nearest]]} = {line[nearest]:.6g}"
            raise ModelError(f"no rib passes through {place}; {mend}.")
        if len(set(pieces.axis[found])) > 1:
            raise ModelError(f'two ribs cross at {place}; choose with along="x" or along="y".')
        first = found.argmax()
        on_line = (mesh.kind == RIB) & (pieces.axis == pieces.axis[first])
        on_line &= pieces.line == pieces.line[first]
        return self._forces(*self._section(storey, on_line, point[pieces.axis[first]], side, face))

    def beam(
        self, line: str, at: Coordinate, level: int = 1, *, side: Side = None, face: bool = False
    ) -> Probe:
        return self._forces(*self._beam_section(line, at, level, side, face))

    def twist(self, line: str, at: Coordinate, level: int = 1) -> Probe:
        element, distance, after = self._beam_section(line, at, level, None, False)
        weights = np.zeros((1, 1, 6))
        weights[0, 0, 3:] = self.frame.structure.axes[element, 0]
        return replace(_at(element, distance, after), names=("twist",), motions=weights)

    def column(self, place: Place, storey: int = 1, end: End = "top") -> Probe:
        return self.upright(self._upright("column", self._name(place), storey), end)

    def wall(self, name: str, storey: int = 1, end: End = "bottom") -> Probe:
        return self.upright(self._upright("wall", str(name), storey), end)

    def upright(self, upright: Upright, end: End) -> Probe:
        structure, elements = self.frame.structure, upright.elements
        at_top = _chosen("end", end, {"top": True, "bottom": False})
        origin = np.r_[upright.point, structure.ends[elements[0], int(at_top), 2]]
        at = structure.lengths[elements] * at_top
        return cuts.resultant(structure, elements, at, not at_top, np.ones(len(at)), origin)

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> Probe:
        """The work that a unit load at the point does, so deflections obey reciprocity."""
        storey, point = self.frame.storey(level), self._point(x, y)[None]
        if not on_floor(storey.deck, point)[0]:
            raise ModelError(f"({x}, {y}) is off the floor of level {level}; check the point.")
        unit = patch_loads(storey, patches_of(point, point, 1.0), 1)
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
        storey, point = self.frame.storey(level), self._point(x, y)
        deck, mesh = storey.deck, storey.deck.mesh
        solid = np.array([slab.ribs is None for slab in deck.level.slabs] + [False])
        i, j = slab_cells(deck, point[None], solid[mesh.layout.slab])[0]
        if i < 0:
            raise ModelError(f"({x}, {y}) on level {level} is in no solid panel; ask for a rib.")
        if id(deck) not in self._stations:
            self._stations[id(deck)] = deck_stations(deck)[0]
        stations, shares = self._stations[id(deck)], np.zeros((2, len(mesh.kind), 2))
        for axis in (0, 1):
            lines = np.array([oriented(bound, axis)[i, j] for bound in mesh.bounds[axis]])
            piece = mesh.piece[axis][(i, j)[axis], lines]
            is_strip = solid_strips(deck)[piece]
            if not is_strip.any():
                raise ModelError(f"the mesh is too coarse at ({x}, {y}); raise the refinement.")
            across = _lever(mesh.coordinates[1 - axis][lines], point[1 - axis])
            for strip, share in zip(piece, across if is_strip.all() else is_strip, strict=True):
                shares[axis, strip] = share * _lever(mesh.flexible[strip], point[axis])
        by_end = shares.reshape(2, -1)
        rows = np.asarray(by_end @ stations.bending)
        rows = np.vstack([rows, stations.twisting.T @ by_end.mean(axis=0)])
        used = np.flatnonzero(rows.any(axis=0))
        weights = np.zeros((3, len(used), 6))
        weights[:2, :, BENDING], weights[2, :, TORQUE] = rows[:2, used], rows[2, used]
        element, end = storey.first_element + used // 2, used % 2
        at = self.frame.structure.lengths[element] * end
        return Probe(("mx", "my", "mxy"), element, at, end == 0, weights)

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
        return self.frame.reaction(found)

    def sway(self, level: int = 1) -> Probe:
        nodes, weights = self.frame.storey(level).plane_motion()
        return Probe(("ux", "uy", "rz"), node=nodes, displacements=weights)

    def cut(
        self,
        *,
        x: Coordinate | None = None,
        y: Coordinate | None = None,
        between: tuple[Coordinate, Coordinate] | None = None,
        level: int = 1,
        side: Side = None,
    ) -> tuple[Probe, Floats]:
        """The probe, and what each load column adds to it: (columns, 6)."""
        places = [(axis, value) for axis, value in enumerate((x, y)) if value is not None]
        if len(places) != 1:
            raise ModelError("a cut lies at one coordinate; give either x or y.")
        storey, (axis, value) = self.frame.storey(level), places[0]
        at = self._on_mesh(storey, axis, self._coordinate(axis, value))
        low, high = -np.inf, np.inf
        if between is not None:
            limits = (self._coordinate(1 - axis, limit) for limit in between)
            low, high = sorted(self._on_mesh(storey, 1 - axis, limit) for limit in limits)
        drawn, columns = self.loads.drawn[level - 1], self.loads.loading.loads.columns
        return cuts.cut(self.frame, storey, drawn, columns, (axis, at, (low, high)), _after(side))

    def _name(self, place: Place) -> str:
        if isinstance(place, tuple | list) and len(place) == 2:
            x, y = self._point(*place).tolist()
            return self.grid.describe((x, y))
        name = str(place)
        return self.grid.describe(self.grid.point(name, ())) if "/" in name else name

    def _coordinate(self, axis: int, value: Coordinate) -> float:
        if not isinstance(value, str):
            if not isfinite(value):
                raise ModelError(f"{value} is not a coordinate; give a finite number.")
            return float(value)
        if value not in self.grid.labels[axis]:
            raise ModelError(unknown(f"line of grid.{AXES[axis]}", value, self.grid.labels[axis]))
        return self.grid.lines[value][1]

    def _point(self, x: Coordinate, y: Coordinate) -> Floats:
        return np.array([self._coordinate(0, x), self._coordinate(1, y)])

    def _on_mesh(self, storey: Storey, axis: int, value: float) -> float:
        """A coordinate from the drawing, moved with its line if that was merged into another."""
        lines = storey.deck.mesh.layout.lines[axis]
        nearest = float(lines.drawn[np.abs(lines.drawn - value).argmin()])
        if abs(nearest - value) > slack_of(storey.deck):
            return value
        return float(lines.coordinates[lines.index(nearest)])

    def _upright(self, kind: str, name: str, storey: int) -> Upright:
        if (kind, name, storey) in self._uprights:
            return self._uprights[kind, name, storey]
        of_kind = [u for u in self.frame.uprights if u.kind == kind]
        if storeys := [str(u.storey) for u in of_kind if u.name == name]:
            raise ModelError(f"{kind} {name} has no storey {storey!r}; use {', '.join(storeys)}.")
        raise ModelError(unknown(kind, name, dict.fromkeys(u.name for u in of_kind)))

    def _beam_section(
        self, line: str, at: Coordinate, level: int, side: Side, face: bool
    ) -> tuple[int, float, bool]:
        storey, name = self.frame.storey(level), str(line)
        mesh, beams = storey.deck.mesh, storey.level.beams
        named = {
            (beam.segment.axis, mesh.layout.lines[1 - beam.segment.axis].index(beam.segment.at))
            for beam in beams
            if name in (beam.name, self.grid.label(1 - beam.segment.axis, beam.segment.at))
        }
        if not named:
            known = dict.fromkeys(beam.name for beam in beams)
            raise ModelError(unknown(f"beam on level {level}:", name, known))
        if len(named) > 1:
            raise ModelError(f"beams on different lines are named {name!r}; rename one.")
        axis, index = named.pop()
        on_line = (mesh.kind == BEAM) & (mesh.pieces.axis == axis) & (mesh.pieces.line == index)
        return self._section(storey, on_line, self._coordinate(axis, at), side, face)

    def _section(
        self, storey: Storey, on_line: Bools, at: float, side: Side, face: bool
    ) -> tuple[int, float, bool]:
        """The element, distance and side of a section among the pieces on one line."""
        deck, piece = storey.deck, np.flatnonzero(on_line)
        if not len(piece):
            raise ModelError("a wall takes this beam's place; ask for the wall.")
        axis, extent = deck.mesh.pieces.axis[piece[0]], deck.mesh.pieces.extent[piece]
        at, slack = self._on_mesh(storey, axis, at), slack_of(deck)
        index, after = _piece_at(extent, at, _after(side) is not False, slack)
        if index >= 0 and face:
            end = 0 if after else 1
            moved = float(face_coordinates(deck)[piece[index], end])
            if abs(extent[index, end] - at) > slack or np.isnan(moved):
                raise ModelError(
                    f"there is no support at {AXES[axis]} = {figure(at)}; for a face, give the "
                    "coordinate of the support's centre line."
                )
            at = moved
            index, after = _piece_at(extent, at, after, slack)
        if index < 0:
            raise ModelError(
                f"there is no such member at {AXES[axis]} = {figure(at)}; it lies between "
                f"{figure(extent.min())} and {figure(extent.max())}, perhaps with gaps."
            )
        start, stop = deck.mesh.flexible[piece[index]]
        # A rib ends on the axis of an offset beam, which the beam's line stands for.
        at_end = np.abs(extent[index] - at) <= slack
        at = start if at_end[0] else stop if at_end[1] else min(max(at, start), stop)
        return storey.first_element + int(piece[index]), at - start, after

    def _forces(self, element: int, distance: float, after: bool) -> Probe:
        parts, weights = self.frame.structure.parts, np.eye(6)
        weights[TORQUE, TORQUE] = parts.torque_share[element]
        weights[BENDING, 0] = parts.moment_axis[element]
        return replace(_at(element, distance, after), forces=weights[:, None])


def _at(element: int, distance: float, after: bool) -> Probe:
    elements: Ints = np.array([element])
    return Probe(SECTION_FORCES, elements, np.array([distance]), np.array([after]))


def _piece_at(extent: Floats, at: float, after: bool, slack: float) -> tuple[int, bool]:
    """The piece on the wanted side of a coordinate or, at a member's end, on the only side."""
    for side in (after, not after):
        nudged = at + (slack if side else -slack)
        found = np.flatnonzero((extent[:, 0] < nudged) & (nudged < extent[:, 1]))
        if len(found):
            return int(found[0]), side
    return -1, after


def _lever(ends: Floats, at: float) -> Floats:
    far = min(max((at - ends[0]) / (ends[1] - ends[0]), 0.0), 1.0)
    return np.array([1 - far, far])
