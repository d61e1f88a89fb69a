"""A structure's equations of equilibrium: assembled, proved stable and factorised once."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array

from grillage.arrays import Floats
from grillage.engine.algebra import Sparse, by_node
from grillage.engine.constraints import constrain
from grillage.engine.diagnosis import direction, explain
from grillage.engine.elements import Elements
from grillage.engine.factor import Solver, factorise, lu
from grillage.engine.kinematics import Kinematics
from grillage.engine.member_loads import end_loads, nodal_forces
from grillage.engine.solution import Solution
from grillage.engine.unused import Plane, find_pins, node_stiffness, planes
from grillage.errors import ModelError, Problem, UnstableError
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import FREEDOMS, Structure

# Shares of the largest load or reaction that may be out of balance at a node.
_CONVERGED, _WARNED, _REFUSED = 1e-11, 1e-9, 1e-3
_MOST_STEPS = 40
_WEAK = 1e-8
_BATCH = 4_000_000


class System:
    """Solves any number of load sets. Raises `UnstableError` for a mechanism."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.warnings: tuple[str, ...] = ()
        self.elements = Elements(structure)
        self._constraints = constrain(structure)
        self._springs = np.where(np.isinf(structure.supports), 0.0, structure.supports).ravel()
        self._pins = find_pins(self.elements)
        self._kinematics = Kinematics(self.elements, self._pins)
        self._readings = self._stable_readings()
        self._solvers: dict[int, tuple[Solver, Sparse]] = {}
        self._solver(0)

    @cached_property
    def stiffness(self) -> Sparse:
        """(6n, 6n): the stiffness of the elements and spring supports, before any constraint."""
        strains = self.elements.compatibility
        matrix = csr_array(strains.T) @ (self.elements.basic_stiffness @ strains)
        return csr_array(matrix + diags_array(self._springs)) if self._springs.any() else matrix

    def _stable_readings(self) -> list[Plane | None]:
        """[None] for a structure that is stable in space; else the plane models that are stable."""
        motion = self._kinematics.mechanism()
        if motion is None:
            return [None]
        tried = [(p, self._kinematics.mechanism(p)) for p in planes(self.structure, self.stiffness)]
        if stable := [plane for plane, found in tried if found is None]:
            return [*stable]
        plane, found = tried[0] if tried else (None, motion)
        assert found is not None
        raise UnstableError(explain(self._kinematics, plane, found))

    def _solver(self, reading: int) -> tuple[Solver, Sparse]:
        """The factors, and the props in them: springs on unused freedoms, which must stay idle."""
        if reading not in self._solvers:
            props, weak = self._props(self._readings[reading])
            matrix = self.stiffness + props + weak if props.nnz or weak.nnz else self.stiffness
            free, by_free = self._constraints.free, self._constraints.by_free
            if self.structure.bodies:
                matrix = csr_array(by_free.T) @ (matrix @ by_free)
            else:
                matrix = matrix[free][:, free]
            try:
                solver = factorise(matrix, free // 6) if len(free) else np.copy
            except np.linalg.LinAlgError:
                # Sound, but singular to round-off. Refinement may still reach the answer.
                solver = lu(csr_array(matrix + diags_array(1e-15 * matrix.diagonal())))
            self._solvers[reading] = solver, props
        return self._solvers[reading]

    def _props(self, plane: Plane | None) -> tuple[Sparse, Sparse]:
        """Springs on what nothing stiffens, and weak ones on what only bars' torsion may."""
        pins, elements, count = self._pins, self.elements, len(self.structure.coordinates)
        if plane is None and not len(pins.node):
            nothing = csr_array((6 * count, 6 * count))
            return nothing, nothing
        scale = node_stiffness(self.stiffness)
        props, weak = np.zeros((2, count, 6, 6))
        if plane is not None:
            props += scale[:, :, None] * (plane.unused.T @ plane.unused)
        props[pins.node, 3:, 3:] += scale[pins.node, 3:, None] * pins.idle
        torsion = np.where(elements.active[:, 3], elements.stiffness[:, 3, 3], np.inf)
        softest = scale[:, 3].copy()
        np.minimum.at(softest, self.structure.connectivity, torsion[elements.type, None])
        softest = np.maximum(_WEAK * softest, 1e-14 * scale[:, 3])
        weak[pins.node, 3:, 3:] = softest[pins.node, None, None] * (pins.loose - pins.idle)
        return by_node(props), by_node(weak)

    def solve(self, loads: LoadSet) -> Solution:
        """Displacements and reactions for every column, with equilibrium checked at every node."""
        forces = nodal_forces(self.elements, loads, end_loads(self.elements, loads))
        imposed = self._imposed(loads)
        plane = self._readings[0]
        if plane is not None and plane.needs_load and not (forces.any() or imposed.any()):
            raise UnstableError(self._in_space())
        refusals = []
        for reading in range(len(self._readings)):
            try:
                return self._solution(reading, loads, forces, imposed)
            except UnstableError as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def _imposed(self, loads: LoadSet) -> Floats:
        """(c, held): the settlements."""
        rows, held = loads.settlements, self._constraints.held
        row, freedom = np.nonzero(rows.values)
        for k in np.flatnonzero(np.isfinite(self.structure.supports[rows.node[row], freedom])):
            name, key = self.structure.node_names[rows.node[row[k]]], FREEDOMS[freedom[k]]
            raise ModelError(Problem(("loads",), f"{key} at {name} is not held, so cannot settle."))
        imposed = np.zeros((loads.columns, len(held)))
        place = rows.column[row], np.searchsorted(held, 6 * rows.node[row] + freedom)
        np.add.at(imposed, place, rows.values[row, freedom])
        return imposed

    def _solution(self, reading: int, loads: LoadSet, forces: Floats, imposed: Floats) -> Solution:
        flat = forces.reshape(loads.columns, len(self._springs))
        displacements, reactions = np.empty_like(flat), np.empty_like(flat)
        worst = (0.0, 0)
        step = max(16, _BATCH // flat.shape[1])
        for start in range(0, loads.columns, step):
            batch = slice(start, start + step)
            moved, reacted, error = self._balance(reading, flat[batch].T.copy(), imposed[batch].T)
            displacements[batch], reactions[batch], worst = moved.T, reacted.T, max(worst, error)
        shape = forces.shape
        warnings = self._judge(*worst)
        return Solution(
            self.elements, loads, displacements.reshape(shape), reactions.reshape(shape), warnings
        )

    def _resisted(self, motion: Floats) -> Floats:
        """Nodal forces by way of deformations, so that round-off in them is itself in balance."""
        strains = self.elements.compatibility
        forces = strains.T @ (self.elements.basic_stiffness @ (strains @ motion))
        if self._springs.any():
            forces += self._springs[:, None] * motion
        return np.asarray(forces)

    def _balance(
        self, reading: int, forces: Floats, imposed: Floats
    ) -> tuple[Floats, Floats, tuple[float, int]]:
        """Motions and reactions (6n, c), refined; the largest imbalance, and its freedom."""
        solver, props = self._solver(reading)
        constraints = self._constraints
        weight = np.tile([1, 1, 1, *[1 / self.structure.size] * 3], len(forces) // 6)[:, None]
        free_weight, held_weight = weight[constraints.free], weight[constraints.held]
        motion, excess = constraints.by_held @ imposed, forces
        applied = _largest(forces * weight)
        if imposed.any():
            straining = self._resisted(motion)
            excess = forces - straining - props @ motion
            # A settlement may strain nothing in the end; round-off is then judged against this.
            applied = np.maximum(applied, 1e-4 * _largest(straining * weight))

        residual, errors = constraints.by_free.T @ excess, [np.inf]
        for _ in range(_MOST_STEPS):
            motion += constraints.by_free @ solver(residual)
            excess = forces - self._resisted(motion)
            if props.nnz:
                excess -= props @ motion
            residual, held = constraints.by_free.T @ excess, constraints.by_held.T @ excess
            scale = np.maximum(applied, _largest(held * held_weight))
            scale[scale == 0] = 1.0
            errors.append(float((_largest(residual * free_weight) / scale).max()))
            if not _CONVERGED < errors[-1] < 0.8 * errors[-2]:
                break

        if props.nnz:
            propping = np.abs(props @ motion) * weight / scale
            if propping.max() > max(_WARNED, min(100 * errors[-1], _REFUSED)):
                raise UnstableError(self._unheld(reading, int(propping.max(axis=1).argmax())))
        freedom = 0
        if not errors[-1] <= _WARNED:
            where = (np.abs(residual) * free_weight / scale).max(axis=1).argmax()
            freedom = int(constraints.free[where])
            if freedom % 6 >= 3 and self._turns_loosely(freedom // 6, excess):
                raise UnstableError(self._unheld(reading, freedom))
        reactions = -self._springs[:, None] * motion
        reactions[constraints.held] = -held
        return motion, reactions, (errors[-1] if np.isfinite(errors[-1]) else np.inf, freedom)

    def _turns_loosely(self, node: int, excess: Floats) -> bool:
        """Whether the moment left over at a node is about an axis that it turns freely on."""
        moment = excess[6 * node + 3 : 6 * node + 6]
        loose = self._pins.loose[self._pins.node == node].sum(axis=0)
        return bool(np.linalg.norm(loose @ moment) > 0.99 * np.linalg.norm(moment))

    def _in_space(self) -> str:
        motion = self._kinematics.mechanism()
        assert motion is not None
        return explain(self._kinematics, None, motion)

    def _unheld(self, reading: int, freedom: int) -> str:
        """The message for a load on an unused freedom."""
        node, key = freedom // 6, FREEDOMS[freedom % 6]
        name, plane = self.structure.node_names[node], self._readings[reading]
        axis = freedom % 6 - 3
        pinned = axis >= 0 and self._pins.loose[self._pins.node == node, axis, axis].sum() > 0.1
        if plane is None or pinned:
            return (
                f"a moment turns node {name} in {key}, and nothing resists it, as the members "
                f"there are released or have no torsion about that axis: hold {key} at {name}, "
                "keep a member's end joined, or put the moment on a member."
            )
        model, way = ("grid", "in") if plane.is_grid else ("frame", "out of")
        return (
            f"{self._in_space()} It would stand as a plane {model} square to "
            f"{direction(plane.normal)}, but a load acts {way} that plane."
        )

    def _judge(self, error: float, freedom: int) -> tuple[str, ...]:
        if error <= _WARNED:
            return ()
        where = f"{FREEDOMS[freedom % 6]} at {self.structure.node_names[freedom // 6]}"
        mend = (
            "stiffnesses differ too widely there; replace a very stiff or very short member by "
            "a rigid link or arm, use fewer elements, or stiffen what is nearly loose."
        )
        if error > _REFUSED:
            raise ModelError(f"round-off leaves no reliable digits in the forces ({where}): {mend}")
        digits = int(-np.log10(error))
        return (f"round-off leaves about {digits} reliable digits in the forces ({where}): {mend}",)


def _largest(values: Floats) -> Floats:
    return np.asarray(np.abs(values).max(axis=0, initial=0))
