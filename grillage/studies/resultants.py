"""The forces in all of a floor's columns, walls, supports and storeys, read together."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements.bar.bars import Bars
from grillage.floor.mesh.frame import FloorFrame, MeshedWall
from grillage.floor.mesh.walls.sections import piers_of
from grillage.floor.planar import XY
from grillage.floor.results import resultants
from grillage.floor.results.resultants import Term
from grillage.floor.results.values import InPlan, StoreyResponse
from grillage.floor.solve import FloorResult
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe
from grillage.results.state import State
from grillage.results.stations import probes_reader

ENDS = ("bottom", "top")
KINDS = ("column", "wall", "pier", "lintel", "reaction")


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
        }
        self.probes = {kind: list(probes[kind]) for kind in kinds}
        listed = [probe for own in self.probes.values() for probe in own]
        shears = {n: resultants.shear_terms(frame, elements, n) for n in levels}
        self._sharing = [(number, *key) for number, own in shears.items() for key in own]
        sways = {number: resultants.sway(frame, number) for number in levels}
        drifts = [resultants.drift_matrices(frame, number).items() for number in levels]
        sums: dict[str, list[list[Term]]] = {
            "drift": [[(matrix, sways[number]) for number, matrix in own] for own in drifts],
            "shear": [list(own.values()) for own in shears.values()],
            "share": [[term] for own in shears.values() for term in own.values()],
        }
        self._counts = {kind: len(own) for kind, own in (self.probes | sums).items()}
        every = [[(np.eye(6), probe)] for probe in listed]
        self._read = _sums_reader(
            elements.bars, every + [own for each in sums.values() for own in each]
        )

    @cached_property
    def _by_vector(self) -> Floats:
        return self._read(self.result.solution)

    def _in_columns(self, solution: Solution) -> Floats:
        return self._by_vector if solution is self.result.solution else self._read(solution)

    def bounds(self, source: State | Envelope) -> dict[str, Floats]:
        """(2, probes, 6) of each kind: the least and the greatest, which are equal in a state.

        Those of the storeys are always there: "drift", "shear" and each member's "share" of it.
        """
        if isinstance(source, Envelope):
            found = source.bounds(("resultants", *self.probes), self._in_columns)
        else:
            found = np.array([self._by_vector @ source.weights] * 2)
        cuts = np.cumsum(list(self._counts.values()))[:-1]
        return dict(zip(self._counts, np.split(found.reshape(2, -1, 6), cuts, axis=1), strict=True))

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


def _sums_reader(bars: Bars, sums: list[list[Term]]) -> Callable[[Solution], Floats]:
    """Gives (6 sums, c), padded with zeros. A probe that several sums share is read once."""
    probes = {id(probe): probe for terms in sums for _, probe in terms}
    number = {key: k for k, key in enumerate(probes)}
    pairs = [(k, number[id(probe)]) for k, terms in enumerate(sums) for _, probe in terms]
    blocks = np.zeros((len(pairs), 6, 6))
    for block, (matrix, _) in zip(blocks, (term for terms in sums for term in terms), strict=True):
        block[: len(matrix), : matrix.shape[1]] = matrix
    term, row, column = np.nonzero(blocks)
    owner, probe = np.array(pairs, dtype=np.intp).reshape(-1, 2)[term].T
    entries = blocks[term, row, column], (6 * owner + row, 6 * probe + column)
    mixing = csr_array(entries, shape=(6 * len(sums), 6 * len(probes)))
    read = probes_reader(bars, list(probes.values()))
    return lambda solution: np.asarray(mixing @ read(solution))


def _pair(values: Floats) -> InPlan[float]:
    return InPlan(float(values[0]), float(values[1]))
