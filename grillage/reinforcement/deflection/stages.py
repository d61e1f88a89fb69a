"""The floor at each stage of its life.

Under the whole service load each piece cracks by its own moment, which gives a law with no jump.
Cracks do not heal, so the later stages take their cracking from that one, and cannot oscillate.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.codes.service import Stage
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.frame.loadset import LoadSet, concatenate
from grillage.reinforcement.cracking import softened
from grillage.reinforcement.deflection.bending import Bending, Faces
from grillage.reinforcement.deflection.curving import Curving, Layout
from grillage.reinforcement.deflection.job import Job
from grillage.reinforcement.deflection.loading import Loads, loads_of
from grillage.reinforcement.deflection.pieces import pieces_of
from grillage.reinforcement.deflection.settling import Settled, settle
from grillage.reinforcement.deflection.twisting import (
    cracked_stiffness,
    greatest_torques,
    web_torques,
    with_their_panels,
)
from grillage.results.stations import Stations

MOST_ROUNDS = 6
"""Of cracking in torsion, each of which takes a factorisation."""
# From the second round on, a span this near its cracking torque goes with those that pass theirs.
_NEAR = 0.9


class State(NamedTuple):
    """With a row for each arrangement of load, or one for them all."""

    weights: Floats
    """(c, v): factors on the vectors, with which the uncracked floor would move as this creeps."""
    motions: Floats
    curvatures: Floats
    moments: Floats


@dataclass(frozen=True)
class Stages:
    faces: Faces
    loads: Loads
    system: System
    states: dict[Stage, State]
    cracked: Bools
    """(2, k): whether each face of each piece has cracked."""
    torsion: Floats
    """Each span's stiffness in it, as a share of the uncracked."""
    creep: float
    """The floor's mean, in the end."""
    converged: bool
    """If not, every piece is fully cracked."""

    def summed(self, sums: Sequence[Mapping[Stage, float]]) -> "Summed":
        """With a row for each arrangement of load in each sum of stages."""
        layout, count = self.faces.layout, self.loads.whole.shape[1]

        def summed(read: Callable[[State], Floats]) -> Floats:
            parts = [sum(f * read(self.states[stage]) for stage, f in own.items()) for own in sums]
            return np.concatenate([np.broadcast_to(a, (count, *np.shape(a)[1:])) for a in parts])

        weights, motions = summed(lambda own: own.weights).T, summed(lambda own: own.motions)
        curvatures = summed(lambda own: own.curvatures[:, layout.pieces.in_webs])
        curvatures = curvatures * layout.job.basis.scale.length
        strains = LoadSet(len(motions), strains=layout.bar_strains(curvatures))
        loads = concatenate([self.loads.vectors.combined(weights), strains])
        solution = Solution(self.system.elements, loads, (), motions, np.empty(0))
        return Summed(self, weights, curvatures, solution)


class Summed(NamedTuple):
    stages: Stages
    weights: Floats
    curvatures: Floats
    """Of the webs' pieces, in the model's units."""
    solution: Solution
    """It has no reactions."""

    def read(self, stations: Stations) -> Floats:
        """(s, c): what stations with one reading each would read in the `solution`."""
        layout = self.stages.faces.layout
        found = self.stages.loads.read(stations, self.solution, self.weights)[:, :, 0, 0]
        row, piece, values = stations.held(layout.unit_strains())
        piece = piece + 2 * np.searchsorted(layout.pieces.webs.bar, stations.element[row])
        np.add.at(found, row, values * self.curvatures[:, piece].T)
        return found


class _Uncracked:
    """The floor on one factorisation, before it cracks in bending.

    It has a row for the permanent load, then for each arrangement of the whole, and of the
    sustained. They are solved together, since that picks the solver which suits many at a time.
    """

    def __init__(self, layout: Layout, loads: Loads, system: System) -> None:
        self.layout, self.system, known = layout, system, layout.job.result.solution
        weights = np.hstack([loads.permanent, loads.whole, loads.sustained])
        combined = loads.vectors.combined(weights)
        heated = len(known.loads.strains.vector) or len(known.loads.shell_strains.vector)
        if heated or system is not layout.job.result.system:
            self.solution = system.solve(combined)
        else:
            motions = known.summed_displacements(weights)
            self.solution = Solution(system.elements, combined, (), motions, np.empty(0))
        self.loaded = slice(1 + loads.whole.shape[1])
        self.sustained = slice(self.loaded.stop, None)
        self._stations, self._loads = layout.web_stations(system), loads
        self._in_webs = self._read(self.solution, weights)
        self._torques = web_torques(layout, self.solution, self._in_webs[:, :, 2, 1])[self.loaded]

    def _read(self, solution: Solution, weights: Floats | None) -> Floats:
        if not len(self._stations.element):
            return np.empty((0, solution.loads.vectors, 3, 2))
        if weights is None:
            return self._stations.read(solution)
        return self._loads.read(self._stations, solution, weights)

    @cached_property
    def curving(self) -> Curving:
        return Curving(self.layout, self.system)

    @cached_property
    def moments(self) -> Floats:
        return self.curving.moments(self.solution, self._in_webs[:, :, :2, 0])

    def torques(self, motions: Floats | None) -> Floats:
        """The largest in each span, with any `motions` that cracking adds to the `loaded` rows."""
        found = self._torques
        if motions is not None:
            moved = Solution(self.system.elements, LoadSet(len(motions)), (), motions, np.empty(0))
            found = found + web_torques(self.layout, moved, self._read(moved, None)[:, :, 2, 1])
        return greatest_torques(self.layout, found)


class Analysis:
    """When its bars are changed, it goes on from the cracks and the curvatures that it has."""

    def __init__(self, job: Job, tell: Callable[[], None]) -> None:
        """`tell` is told of each stage, and of each round of cracking in torsion."""
        self.layout, self._loads, self._tell = Layout(job, pieces_of(job)), loads_of(job), tell
        self._torsion = np.ones(len(job.spans.spans))
        self._twisted = np.zeros(len(self._torsion), dtype=bool)
        self._floor = _Uncracked(self.layout, self._loads, job.result.system)
        self._starts: dict[Stage, Floats] = {}
        self._twist(1.0, None)

    def reinforce(self, job: Job) -> None:
        """Takes the bars of another `job` on the same floor."""
        self.layout = self.layout.with_steel(job, pieces_of(job))
        self._soften()

    def stages(self) -> Stages:
        faces = Faces(self.layout)
        if (found := self._stages(faces, fully_cracked=False)).converged:
            return found
        self._starts = {}
        found, self._starts = self._stages(faces, fully_cracked=True), {}
        return replace(found, converged=False)

    def _twist(self, share: float, motions: Floats | None) -> bool:
        """Softens the spans whose torque cracks them. Whether there were any."""
        job, torque = self.layout.job, self._floor.torques(motions)
        if not ((torque > job.state.limit) & ~self._twisted).any():
            return False
        self._twisted |= with_their_panels(job, torque >= share * job.state.limit)
        return self._soften()

    def _soften(self) -> bool:
        """Gives the spans that have cracked the stiffness of their steel. Whether any changed."""
        job, torsion = self.layout.job, np.ones(len(self._torsion))
        twisted = np.flatnonzero(self._twisted)
        torsion[twisted] = [cracked_stiffness(job, k) for k in twisted.tolist()]
        if changed := bool((torsion != self._torsion).any()):
            self._torsion, system = torsion, System(softened(job.spans, torsion))
            self._floor = _Uncracked(self.layout, self._loads, system)
        return changed

    def _first_loading(self, faces: Faces, fully_cracked: bool) -> Settled:
        """Under the permanent load, and then each arrangement of the whole."""
        law = Bending.of(faces, "peak")
        steepest = law.flexibility(np.ones(law.gain.shape))

        def wanted(moments: Floats) -> Floats:
            if fully_cracked:
                return law.added(moments, steepest)
            return law.added(moments, law.flexibility(law.zeta(faces.opening(moments))))

        for round_ in range(MOST_ROUNDS + 1):
            floor, start = self._floor, self._starts.get("peak")
            elastic = floor.moments[floor.loaded]
            slope = np.where(elastic[1] > 0, steepest[0, 0], steepest[1, 0])
            # In the last round every span is given up.
            twist = partial(self._twist, _NEAR if round_ < MOST_ROUNDS - 1 else 0.0)
            found = settle(floor.curving, law, elastic, wanted, 1.5 * slope, start, twist)
            self._starts["peak"] = found.curvatures
            self._tell()
            if floor is self._floor and not twist(found.motions):
                break
        return found

    def _stages(self, faces: Faces, fully_cracked: bool) -> Stages:
        loaded, loads = self._first_loading(faces, fully_cracked), self._loads
        floor, opening = self._floor, faces.opening(loaded.moments)
        motions = floor.solution.displacements[floor.loaded] + loaded.motions
        states: dict[Stage, State] = {
            "first": State(
                loads.permanent.T, motions[:1], loaded.curvatures[:1], loaded.moments[:1]
            ),
            "peak": State(loads.whole.T, motions[1:], loaded.curvatures[1:], loaded.moments[1:]),
        }
        ever, converged = opening.max(axis=1, keepdims=True), loaded.converged
        stage: Stage
        for stage in ("sustained", "early", "final"):
            law, early = Bending.of(faces, stage), stage == "early"
            rows, worst = (slice(1), opening[:, :1]) if early else (floor.sustained, ever)
            zeta = np.ones(worst.shape) if fully_cracked else law.zeta(worst, faces.spread(worst))
            start = self._starts.get(stage)
            found = _with_cracks(floor.curving, law, floor.moments[rows], zeta, start)
            weights = (1 + law.creep) * (loads.permanent if early else loads.sustained).T
            moved = (1 + law.creep) * floor.solution.displacements[rows] + found.motions
            states[stage] = State(weights, moved, found.curvatures, found.moments)
            self._starts[stage] = found.curvatures
            converged &= found.converged
            self._tell()
        webs = self.layout.pieces.in_webs
        ever[..., webs] += faces.spread(ever)[..., webs] / 2
        cracked = (ever > law.cracking)[:, 0] | fully_cracked
        return Stages(
            faces, loads, floor.system, states, cracked, self._torsion, law.creep, converged
        )


def _with_cracks(
    curving: Curving, law: Bending, elastic: Floats, zeta: Floats, start: Floats | None
) -> Settled:
    flexibility, shrunk = law.flexibility(zeta), law.shrunk(zeta)
    slope = flexibility.max(axis=0)[0]
    return settle(
        curving, law, elastic, lambda own: law.added(own, flexibility) + shrunk, slope, start
    )
