"""The forces in all of a floor's columns, walls, supports and storeys, read together."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.solution import Solution
from grillage.floor.mesh.frame import FloorFrame, MeshedWall
from grillage.floor.mesh.walls.sections import piers_of
from grillage.floor.planar import XY
from grillage.floor.results import resultants
from grillage.floor.results.values import InPlan, StoreyResponse
from grillage.floor.solve import FloorResult
from grillage.frame.structure import SECTION_FORCES
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe
from grillage.results.state import State
from grillage.results.stations import probes_reader

ENDS = ("bottom", "top")
KINDS = ("column", "wall", "pier", "lintel", "reaction", "drift", "shear", "share")


class PierEnd(NamedTuple):
    wall: MeshedWall
    number: int
    end: str
    point: XY
    height: float
    """Above the base."""


class LintelSection(NamedTuple):
    wall: MeshedWall
    at: float


def _pier_ends(frame: FloorFrame) -> list[PierEnd]:
    return [
        PierEnd(wall, number, end, pier.centre, height)
        for wall in frame.walls
        if wall.holes
        for number, pier in enumerate(piers_of(wall), start=1)
        for end, height in zip(ENDS, pier.heights, strict=True)
    ]


def _lintel_sections(frame: FloorFrame) -> list[LintelSection]:
    """At the jambs and the middle of each opening."""
    return [
        LintelSection(wall, at)
        for wall in frame.walls
        for at in sorted({at for h in wall.holes for at in (h.start, (h.start + h.end) / 2, h.end)})
    ]


class Resultants:
    """Each probe is built once, and read once for all the load cases."""

    def __init__(self, result: FloorResult, kinds: Sequence[str] = KINDS) -> None:
        self.result, frame, elements = result, result.frame, result.system.elements
        levels = [each.number for each in frame.levels if frame.columns or frame.walls]
        shears = {number: resultants.storey_shears(frame, elements, number) for number in levels}
        self._sharing = [
            (number, kind, name)
            for number, of_storey in shears.items()
            for kind, own in of_storey.items()
            for name in own
        ]
        tops = [end == "top" for end in ENDS]
        self.piers, self.lintels = _pier_ends(frame), _lintel_sections(frame)
        probes: dict[str, Iterator[Probe]] = {
            "column": (resultants.column_forces(frame, c, t) for c in frame.columns for t in tops),
            "wall": (resultants.wall_forces(elements, w, t) for w in frame.walls for t in tops),
            "pier": (
                resultants.wall_forces(elements, each.wall, each.end == "top", each.number)
                for each in self.piers
            ),
            "lintel": (resultants.lintel_forces(frame, elements, *each) for each in self.lintels),
            "reaction": (resultants.reaction(frame, elements, [f]) for f in frame.footings),
            "drift": (resultants.drifts(frame, n) for n in levels),
            "shear": (
                _padded([p for own in of_storey.values() for p in own.values()])
                for of_storey in shears.values()
            ),
            "share": (_padded([shears[n][kind][name]]) for n, kind, name in self._sharing),
        }
        self.probes = {kind: list(probes[kind]) for kind in kinds}
        self._read = probes_reader(elements.bars, [p for own in self.probes.values() for p in own])

    @cached_property
    def _by_vector(self) -> Floats:
        return self._read(self.result.solution)

    def _in_columns(self, solution: Solution) -> Floats:
        return self._by_vector if solution is self.result.solution else self._read(solution)

    def bounds(self, source: State | Envelope) -> dict[str, Floats]:
        """(2, probes, 6) of each kind: the least and the greatest, which are equal in a state."""
        if isinstance(source, Envelope):
            found = source.bounds(("resultants", *self.probes), self._in_columns)
        else:
            found = np.array([self._by_vector @ source.weights] * 2)
        cuts = np.cumsum([len(own) for own in self.probes.values()])[:-1]
        return dict(zip(self.probes, np.split(found.reshape(2, -1, 6), cuts, axis=1), strict=True))

    def storeys(self, source: State | Envelope) -> list[StoreyResponse[float]]:
        """From the lowest up. In an envelope, each value is the farthest from zero."""
        worst = {
            kind: np.where(high >= -low, high, low)
            for kind, (low, high) in self.bounds(source).items()
        }
        found: list[StoreyResponse[float]] = []
        for drifts, shear in zip(worst["drift"].reshape(-1, 3, 2), worst["shear"], strict=True):
            largest = drifts[np.abs(drifts).argmax(axis=0), [0, 1]]
            found.append(StoreyResponse(_pair(drifts[0]), _pair(largest), _pair(shear), {}, {}))
        for (number, kind, name), shear in zip(self._sharing, worst["share"], strict=True):
            storey = found[number - 1]
            (storey.columns if kind == "column" else storey.walls)[name] = _pair(shear)
        return found


def _padded(probes: list[Probe]) -> Probe:
    """The sum of some probes of x and y, as the first two of six values."""
    return resultants.combined(SECTION_FORCES, [(np.eye(6, 2), probe) for probe in probes])


def _pair(values: Floats) -> InPlan[float]:
    return InPlan(float(values[0]), float(values[1]))
