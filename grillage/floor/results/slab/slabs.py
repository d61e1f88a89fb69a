"""Moments and shears per width in all the solid slabs of a floor."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from scipy.sparse import csr_array, diags_array, kron, vstack

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import Sparse, narrowed
from grillage.errors import ModelError
from grillage.floor.mesh.frame import FloorFrame, MeshedLevel
from grillage.floor.plan.places import figure
from grillage.floor.planar import points_of
from grillage.floor.results.slab.field import SLAB_FORCES, SlabField, turned_forces
from grillage.frame.structure import Substructure
from grillage.results.bounds.copies import CopiedReadings, LevelReadings, read_alike
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe, probe_of
from grillage.results.state import State

_UNTURNED = np.eye(len(SLAB_FORCES))


class SlabStations(NamedTuple):
    """The places at which the slabs are tabulated and searched."""

    level: Ints
    point: Floats
    clear: Bools
    """Whether it is far enough from supports and edges for shear and twisting to be searched."""
    direction: Floats
    """Of the x of the panel that it is in."""


class Slabs:
    def __init__(self, frame: FloorFrame, elements: Elements) -> None:
        self._frame, self._elements = frame, elements
        self._shell_forces: dict[int, Sparse] = {}
        self._of_stations: dict[bool, LevelReadings] = {}

    @cached_property
    def _fields(self) -> dict[int, SlabField]:
        """By level, of those that have solid slab."""
        decks = {id(meshed.deck): meshed.deck for meshed in self._frame.levels}
        fields = {
            key: SlabField(deck) for key, deck in decks.items() if deck.cells.solid.max() >= 0
        }
        found = {meshed.number: fields.get(id(meshed.deck)) for meshed in self._frame.levels}
        return {number: field for number, field in found.items() if field and len(field.cell)}

    def _in_shells(self, level: int) -> Sparse:
        """What `SlabField.forces` acts on, from the sources."""
        if level not in self._shell_forces:
            own = self._fields[level].cell + self._frame.level(level).first_shell
            shells = self._elements.shells
            moments, centres = shells.corner_moments(own), shells.own_centre_forces(own)
            lever = self._frame.level(level).deck.cells.lever[self._fields[level].cell]
            if lever.any():
                # A zone and its panel share a moment as a couple of forces in their planes too.
                moments += kron(diags_array(lever), np.tile(np.eye(3, 8), (4, 1))) @ centres
                centres += kron(diags_array(lever), np.eye(8, k=-3) * (np.arange(8) < 3)) @ centres
            rows = vstack([moments, centres])
            self._shell_forces[level] = csr_array(rows)
        return self._shell_forces[level]

    def at(self, meshed: MeshedLevel, point: Floats) -> Probe:
        """The `SLAB_FORCES`. Within a beam's width or a column, those at its nearest face."""
        deck, number = meshed.deck, meshed.number
        solid = [polygon for slab, polygon in deck.level.surfaces if slab.ribs is None]
        # A point on a skew or curved edge is worked out and rounded.
        spare = deck.slack if deck.plan.is_square else deck.plan.tolerance / 4
        drawn = shapely.dwithin(solid, points_of(point)[0], spare).any()
        under = deck.cells.tree.query(points_of(point)[0], "dwithin", deck.slack)
        if number not in self._fields or not (drawn or (deck.cells.solid[under] >= 0).any()):
            raise ModelError(
                f"({figure(point[0])}, {figure(point[1])}) on level {number} is in no solid panel; "
                "ask for a rib."
            )
        return self._probe(number, self._fields[number].interpolation(point[None]))

    def _probe(self, level: int, row: Sparse, turn: Floats = _UNTURNED) -> Probe:
        rows = kron(turn, row, "csr") @ self._fields[level].forces
        return probe_of(SLAB_FORCES, csr_array(rows @ self._in_shells(level)))

    @cached_property
    def stations(self) -> SlabStations:
        each = [field.stations for field in self._fields.values()]
        return SlabStations(
            np.repeat(np.array(list(self._fields), dtype=np.intp), [len(own[0]) for own in each]),
            np.vstack([np.empty((0, 2)), *(own[0] for own in each)]),
            np.concatenate([np.empty(0, dtype=bool), *(own[2] for own in each)]),
            np.vstack(
                [
                    np.empty((0, 2)),
                    *(
                        field.directions[field.stations[1].argmax(axis=1)]
                        for field in self._fields.values()
                    ),
                ]
            ),
        )

    def station(self, index: int, own_axes: bool = False) -> Probe:
        """The `SLAB_FORCES` at one of the `stations`, in global axes or in its panel's."""
        turn = turned_forces(self.stations.direction[[index]])[0] if own_axes else _UNTURNED
        level = int(self.stations.level[index])
        own = index - int(np.searchsorted(self.stations.level, level))
        return self._probe(level, self._fields[level].stations[1][[own]], turn)

    def read(self, sources: Floats, own_axes: bool = False) -> Floats:
        """(stations, 5, c), from `Solution.sources`. There must be a station."""
        columns = sources.reshape(len(sources), -1).T
        found = self._readings(own_axes).by_vector(columns.__getitem__)
        return found.reshape(-1, len(SLAB_FORCES), len(sources))

    def on_level(self, solution: Solution, level: int, own_axes: bool = False) -> Floats:
        """As `read`, for the stations of one level that has some, in every vector."""
        own = self._on_family([self._frame.structure.substructures[level - 1]], level, own_axes)
        return own.by_vector(solution.at).reshape(-1, len(SLAB_FORCES), solution.loads.vectors)

    def bounds(self, source: State | Envelope, own_axes: bool = False) -> Floats:
        """(2, stations, 5): the least and the greatest."""
        return self._readings(own_axes).bounds(source).reshape(2, -1, len(SLAB_FORCES))

    def _readings(self, own_axes: bool) -> LevelReadings:
        is_turned = own_axes and bool(self.stations.direction[:, 1].any())
        if is_turned not in self._of_stations:
            families = [
                self._on_family(family, level, is_turned)
                for level, family in self._families.items()
                if level in self._fields
            ]
            self._of_stations[is_turned] = LevelReadings(f"slabs, turned {is_turned}", families)
        return self._of_stations[is_turned]

    @cached_property
    def _families(self) -> dict[int, list[Substructure]]:
        """By the lowest level of each."""
        levels = self._frame.structure.substructures
        return {levels.index(own[0]) + 1: own for own in read_alike(self._elements)}

    def _on_family(self, family: list[Substructure], level: int, is_turned: bool) -> CopiedReadings:
        field, (freedoms, in_shells) = self._fields[level], narrowed(self._in_shells(level))
        turn = turned_forces(self.stations.direction[self.stations.level == level])

        def reader(sources: Floats) -> Floats:
            by_force = np.split(field.forces @ (in_shells @ sources), len(SLAB_FORCES))
            forces = np.stack([field.stations[1] @ own for own in by_force], axis=1)
            return np.reshape(turn @ forces if is_turned else forces, (len(turn) * 5, -1))

        return CopiedReadings(family, freedoms, reader)

    @cached_property
    def between_members(self) -> tuple[Ints, LevelReadings]:
        """The slabs' nodes that are on no rib or beam, and their uz."""
        structure = self._frame.structure
        loose = np.zeros(len(structure.coordinates), dtype=bool)
        for meshed in self._frame.levels:
            loose[structure.shells.nodes[meshed.shells]] = True
        loose[structure.connectivity] = False
        alike: dict[tuple[int, bytes], tuple[Ints, list[Substructure]]] = {}
        for level, family in self._families.items():
            for member in family:
                # A column may stand on one copy and not on another.
                own = np.flatnonzero(loose[member.nodes.start : member.nodes.stop])
                alike.setdefault((level, own.tobytes()), (own, []))[1].append(member)
        families = [
            CopiedReadings(family, 6 * (family[0].nodes.start + own) + 2, np.asarray)
            for own, family in alike.values()
        ]
        return np.flatnonzero(loose), LevelReadings("slab nodes", families)
