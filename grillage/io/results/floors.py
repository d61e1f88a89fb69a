"""The result tables of a floor, in the drawing's terms."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from math import atan2, degrees

import numpy as np

from grillage.arrays import Floats
from grillage.floor.mesh.frame import MeshedColumn, MeshedWall
from grillage.floor.planar import XY
from grillage.floor.results.slab.field import SLAB_FORCES
from grillage.floor.solve import FloorResult
from grillage.frame.structure import NODAL_FORCES, SECTION_FORCES
from grillage.io.results.frames import balance, extremes
from grillage.io.results.table import Columns, Table, named, stations, texts, tidy
from grillage.results.state import State
from grillage.studies.peaks import axes_of
from grillage.studies.resultants import ENDS, Resultants

SLAB_COLUMNS = ("bending", "twisting", "shear")

_INTERVALS = 24
_OF_A_STOREY = ("drift_x", "drift_y", "largest_drift_x", "largest_drift_y", "shear_x", "shear_y")
# The `SLAB_COLUMNS` along x, then along y.
_SLAB_ROWS = [SLAB_FORCES.index(name) for name in ("mx", "mxy", "vx", "my", "mxy", "vy")]


def slab_rows(forces: Floats) -> Floats:
    """The `SLAB_FORCES` (..., k, 5) as the `SLAB_COLUMNS` (..., 2k, 3)."""
    return forces[..., _SLAB_ROWS].reshape(*forces.shape[:-2], -1, len(SLAB_COLUMNS))


def _standing_at(points: list[XY], members: Sequence[MeshedColumn | MeshedWall]) -> Columns:
    """With the angle of each one's axes, if any is turned."""
    angles = np.array([_angle(member) for member in members])
    return named("xy", tidy(points)) | ({"angle": angles} if angles.any() else {})


def _angle(member: MeshedColumn | MeshedWall) -> float:
    if isinstance(member, MeshedColumn):
        return member.drawn.angle
    line = member.drawn.segment
    return round(degrees(atan2(*line.direction[::-1])), 9) if line.axis < 0 else 0.0


class FloorTables:
    def __init__(self, result: FloorResult) -> None:
        self.result, self.frame, structure = result, result.frame, result.structure
        self.names, self.kinds = texts(structure.parts.names), texts(structure.parts.kinds)
        kind_of = self.kinds[structure.parts.of_element]
        self.spanning = np.flatnonzero((kind_of == "rib") | (kind_of == "beam"))
        self.stations = {
            kind: stations(structure, result.solution.loads, elements, _INTERVALS)
            for kind in ("rib", "beam")
            if len(elements := np.flatnonzero(kind_of == kind))
        }
        self.slabs = result.locator.slabs
        self.resultants = Resultants(result)
        standing: dict[str, Sequence[MeshedColumn | MeshedWall]] = {
            "column": self.frame.columns,
            "wall": self.frame.walls,
        }
        self.standing = {kind: members for kind, members in standing.items() if members}
        self.sections = {kind: self._ends(kind) for kind in self.standing}
        """The places in columns and walls, by the kind of their `resultants`."""
        if self.resultants.piers:
            self.sections["pier"] = self._piers()
        if self.resultants.lintels:
            self.sections["lintel"] = self._lintels()

    def of(self, name: str) -> Iterator[Table]:
        state = self.result.loaded(name).state
        for kind, where in self.stations.items():
            forces = named(SECTION_FORCES, state.reported(where.element, where.at, where.after))
            moved = {
                "deflection": -state.motions(where.element, where.at)[:, 2],
                "twist": state.twist(where.element, where.at),
            }
            yield Table(f"{kind}_forces", self.places(kind) | forces | moved)
        resultants = {kind: own[0] for kind, own in self.resultants.bounds(state).items()}
        for kind, places in self.sections.items():
            yield Table(f"{kind}_forces", places | named(SECTION_FORCES, resultants[kind]))
        if len(self.slabs.stations.level):
            rows = slab_rows(self.slabs.read(state.sources[None])[..., 0])
            yield Table("slab_moments", self.slab_places | named(SLAB_COLUMNS, rows))
        if len(self.spanning):
            yield self._extremes(state)
        yield self._deflections(state)
        yield Table("reactions", self.supports() | named(NODAL_FORCES, resultants["reaction"]))
        if self.standing:
            yield self._storeys(state)
        yield balance(state)

    def places(self, kind: str) -> Columns:
        """Of the stations along ribs or beams."""
        where, structure = self.stations[kind], self.result.structure
        part = structure.parts.of_element[where.element]
        at = tidy(structure.parts.position[where.element] + where.at)
        return (
            {"level": structure.parts.levels[part], kind: self.names[part]}
            | named("xy", where.points(structure)[:, :2])
            | ({"at": at} if (axes_of(structure)[where.element] < 0).any() else {})
            | {"side": where.side}
        )

    def _ends(self, kind: str) -> Columns:
        """Two rows for each column or wall in each storey."""
        members = self.standing[kind]
        twice = [member for member in members for _ in ENDS]
        return {
            "storey": [member.storey for member in twice],
            kind: [member.name for member in twice],
            "end": ENDS * len(members),
        } | _standing_at([member.point for member in twice], twice)

    def _piers(self) -> Columns:
        piers = self.resultants.piers
        return {
            "storey": [each.wall.storey for each in piers],
            "wall": [each.wall.name for each in piers],
            "pier": [each.number for each in piers],
            "end": [each.end for each in piers],
        } | _standing_at([each.point for each in piers], [each.wall for each in piers])

    def _lintels(self) -> Columns:
        walls, at = zip(*self.resultants.lintels, strict=True)
        points = [wall.drawn.segment.point(place) for wall, place in self.resultants.lintels]
        named_by = {
            "storey": [wall.storey for wall in walls],
            "wall": [wall.name for wall in walls],
        }
        return named_by | named("xy", tidy(points)) | {"at": tidy(at)}

    def supports(self) -> Columns:
        footings = self.frame.footings
        return {
            "kind": [footing.kind for footing in footings],
            "support": [footing.name for footing in footings],
            "level": [footing.level for footing in footings],
        } | named("xyz", [footing.point for footing in footings])

    @cached_property
    def slab_places(self) -> Columns:
        """Two rows for each station: along x, then along y."""
        where = self.slabs.stations
        return (
            {"level": where.level.repeat(2)}
            | named("xy", tidy(where.point).repeat(2, axis=0))
            | {"along": np.tile(texts(["x", "y"]), len(where.level))}
        )

    def _extremes(self, state: State) -> Table:
        quantities = ("Vz", "T", "My", "deflection", "twist")
        part, found = extremes(self.result, state, self.spanning, quantities)
        level = state.structure.parts.levels[part]
        place = {"level": level, "kind": self.kinds[part], "name": self.names[part]}
        return Table("extremes", place | found)

    def _deflections(self, state: State) -> Table:
        levels = self.frame.levels
        nodes = np.concatenate([each.nodes for each in levels])
        level = np.concatenate([np.full(len(each.nodes), each.number) for each in levels])
        place = {"level": level} | named("xy", tidy(state.structure.coordinates[nodes, :2]))
        moved = state.displacements[nodes]
        turned = named(("rx", "ry"), moved[:, 3:5])
        return Table("deflections", place | {"deflection": -moved[:, 2]} | turned)

    def _storeys(self, state: State) -> Table:
        levels = [each.level for each in self.frame.levels]
        responses = self.resultants.storeys(state)
        values = [(*each.drift, *each.largest_drift, *each.shear) for each in responses]
        place = {"storey": [l.number for l in levels], "height": [l.height for l in levels]}
        return Table("storeys", place | named(_OF_A_STOREY, values))
