"""Equilibrium in the displaced shape: the sway of the nodes, and the bowing of each bar.

Axial forces on slopes are turned into loads: couples along bars, and forces on the nodes of shells,
arms and links. Once those are found, the answer is the linear structure's under them and the real
loads together. So it is checked, and read, as any other solution is.
"""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats
from grillage.engine.analyses.balance import as_forces
from grillage.engine.analyses.buckling import buckle
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import summed
from grillage.engine.linalg.factor import Solver, factorise_definite
from grillage.engine.thrust.cautions import cautions
from grillage.engine.thrust.forces import AxialForces
from grillage.engine.thrust.geometry import Geometry
from grillage.engine.thrust.stiffness import Thrust, assembled
from grillage.errors import ModelError, UnstableError
from grillage.frame.loadset import LoadSet, NodeRows, concatenate

# Shares of the largest motion: a step that ends the search, and one that round-off may leave.
_CONVERGED, _STALLED = 1e-8, 1e-5
_SLOW = 0.3
_MOST_STEPS = 100


class Response:
    """The search for what second order adds to c vectors of a first-order solution."""

    def __init__(self, thrust: Thrust, motion: Floats, held: list[Floats]) -> None:
        """`motion` is (6n, c), and `held` the slopes (e, j, c) of each `Bowing` under the loads."""
        self.thrust, self._first, self._held = thrust, motion, held
        self._geometry = geometry = thrust.geometry
        self._unknowns = np.zeros((len(geometry.reduced.free), motion.shape[1]))
        self.further: Floats = np.zeros(motion.shape)
        self._weight = np.resize(as_forces(geometry.elements), len(motion))[:, None]

    @classmethod
    def of(cls, thrust: Thrust, first: Solution) -> "Response":
        held = [each.pieces.held(first.loads).transpose(1, 2, 0) for each in thrust.bowing]
        return cls(thrust, first.displacements.reshape(first.loads.vectors, -1).T, held)

    def _loads(self) -> tuple[list[Floats], Floats, Floats, Floats]:
        """The bars' couples and their loads on nodes; all loads on nodes; shells' corner forces."""
        geometry, thrust = self._geometry, self.thrust
        motion = geometry.used @ (self._first + self.further)
        couples, of_bars = [], np.zeros(motion.shape)
        for each, held in zip(thrust.bowing, self._held, strict=True):
            couples.append(each.couples(each.by_motion @ motion[each.freedoms] + held))
            ends = (each.by_motion.mT @ couples[-1]).reshape(-1, motion.shape[1])
            of_bars += summed(each.freedoms.ravel(), ends, len(motion))
        corners = thrust.corner_forces(geometry.corners @ motion)
        total = of_bars - geometry.corners.T @ corners - thrust.moments(motion)
        return couples, of_bars, geometry.used @ total, corners

    def step(self, solver: Solver) -> float:
        """Moves closer, and gives the step's share of the largest motion."""
        reduced = self._geometry.reduced
        step = solver(reduced.by_free.T @ self._loads()[2] - reduced.stiffness @ self._unknowns)
        self._unknowns += step
        self.further = reduced.by_free @ self._unknowns
        moved = np.abs((self._first + self.further) / self._weight).max(axis=0)
        taken = np.abs(reduced.by_free @ step / self._weight).max(axis=0)
        return float((taken / np.where(moved > 0, moved, 1)).max())

    def added(self) -> tuple[LoadSet, Floats]:
        """The loads that stand for second order, and `Solution.thrusts` if all shells leaned."""
        couples, of_bars, total, corners = self._loads()
        count = total.shape[1]
        on_nodes = (total - of_bars).T.reshape(count, -1, 6)
        vector, node = np.nonzero(on_nodes.any(axis=2))
        sets = [LoadSet(count, turning=NodeRows(vector, node, on_nodes[vector, node]))]
        sets.append(self.thrust.beyond(self._first + self.further))
        for each, terms in zip(self.thrust.bowing, couples, strict=True):
            sets.append(LoadSet(count, couples=each.pieces.couples(terms.transpose(2, 0, 1))))
        return concatenate(sets), corners.T.reshape(count, len(corners) // 6, 6)


class SecondOrder:
    """A structure under the axial forces of one vector of loads, which messages call `name`.

    Raises `UnstableError` if they buckle it.
    """

    def __init__(self, geometry: Geometry, loads: LoadSet, name: str) -> None:
        self.geometry, self.system, self._name = geometry, geometry.system, name
        self.structure, self.elements = geometry.structure, geometry.elements
        self._first = first = self.system.solve(loads)
        self._forces = forces = AxialForces(geometry, first)
        counts = forces.pieces(1.0)
        self.thrust = initial = forces.thrust(counts)
        self.warnings = cautions(forces, counts, 1.0)
        self._response = response = Response.of(initial, first)
        self._solver = geometry.reduced.solver
        if initial.is_idle:
            return
        self._solver, factorised, before = self._factorised(), initial, np.inf
        for _ in range(_MOST_STEPS):
            if _has_settled(error := response.step(self._solver), before):
                break
            response.thrust = self.thrust = forces.moved(initial, response.further[:, 0])
            if error > _SLOW * before:
                self._solver, factorised = self._factorised(), self.thrust
            before = error
        else:
            raise self._buckled()
        if not self.thrust.is_near(factorised) or not all(b.stands() for b in self.thrust.bowing):
            # A buckle that the loads do not drive would pass unseen, but for this.
            self._solver = self._factorised()

    def _factorised(self) -> Solver:
        geometry, thrust = self.geometry, self.thrust
        matrix, reduced = thrust.on_nodes(), geometry.reduced
        used = geometry.used @ reduced.by_free
        try:
            for each in thrust.bowing:
                if not each.stands():
                    raise self._buckled()
                blocks = -each.by_motion.mT @ each.couples(each.by_motion)
                matrix = matrix + assembled(blocks, each.freedoms, matrix.shape[0])
            whole = csr_array(reduced.stiffness + csr_array(used.T) @ (matrix @ used))
            return factorise_definite(whole, reduced.free, 1)
        except np.linalg.LinAlgError:
            raise self._buckled() from None

    def _buckled(self) -> UnstableError | ModelError:
        found = buckle(self._forces, 1)
        if not len(found.factors) or found.factors[0] > 1e3:
            return ModelError(
                f"the second-order analysis of {self._name!r} does not converge, though the "
                "structure is far from buckling: the movements are too large, or stiffnesses "
                "differ too widely. Check the first-order results and their warnings."
            )
        factor, mend = found.factors[0], ("stiffen or brace it there, or reduce the load.")
        if factor < 1:
            return UnstableError(
                f"the structure buckles at {factor:.5g} times the loads of {self._name!r}, and the "
                f"critical part is {found.places[0]}; {mend}"
            )
        return UnstableError(
            f"the structure has no stable state in {self._name!r}, as its axial forces grow with "
            f"its sway. With the first-order axial forces it buckles at {factor:.5g} times the "
            f"loads, and the critical part is {found.places[0]}; {mend}"
        )

    def settled(self, response: Response) -> Response:
        """With the axial forces kept as they are."""
        before = np.inf
        while not _has_settled(error := response.step(self._solver), before):
            if not error < before:
                raise self._buckled()
            before = error
        return response

    def solve(self, loads: LoadSet | None = None) -> Solution:
        """Its own loads; or any others, with the stiffness that its own leave."""
        first = self._first if loads is None else self.system.solve(loads.real)
        if self.thrust.is_idle:
            return first
        response = (
            self._response if loads is None else self.settled(Response.of(self.thrust, first))
        )
        added, corners = response.added()
        solution = self.system.solve(concatenate([first.loads, added]))
        return replace(solution, thrusts=corners if len(solution.structure.leaning) else None)


def _has_settled(error: float, before: float) -> bool:
    return error <= _CONVERGED or _SLOW * before < error <= _STALLED
