"""A structure's equations of equilibrium: assembled, proved stable, and factorised once."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from grillage import limits
from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.balance import Balanced, Equations, as_forces
from grillage.engine.analyses.condensed import CondensedSolution
from grillage.engine.analyses.nodal import nodal_loads, sparse_loads
from grillage.engine.analyses.solution import Solution
from grillage.engine.assembly import all_terms, resistance, stiffness
from grillage.engine.constraints import constrain
from grillage.engine.elements import Elements
from grillage.engine.elements.block import BlockLoads
from grillage.engine.linalg.algebra import Sparse, by_node, freedoms_of
from grillage.engine.linalg.factor import Solver, factorise
from grillage.engine.stability.diagnosis import direction, explain, nearly_loose, turned
from grillage.engine.stability.drilling import drilling_share, judge_drilling
from grillage.engine.stability.kinematics import Kinematics, Mode
from grillage.engine.stability.planes import Plane, fixed_plane, node_stiffness, planes
from grillage.engine.stability.spins import idle_twists
from grillage.engine.stability.unused import Pins, find_pins
from grillage.engine.substructures.condensation import Condensation, Levels, pays
from grillage.engine.substructures.copies import Divided
from grillage.errors import ModelError, Problem, UnstableError
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import FREEDOMS, Structure
from grillage.memory import require_memory
from grillage.progress import stage

# Shares of the largest load or reaction that may be out of balance at a node.
_WARNED, _REFUSED = 1e-9, 1e-3
_WEAK = 1e-8
_BATCH = 2_000_000
# At the peak of assembly.
_BYTES_A_BAR, _BYTES_A_SHELL = 2_500, 12_000
# A condensed solution is kept if its motions are this near to those that were refined.
_AGREED = 1e-7


class Reduced(NamedTuple):
    """A system's equations on its unknowns, for analyses that add a matrix of their own."""

    stiffness: Sparse
    free: Ints
    by_free: Sparse
    """Both as in `Constraints`."""
    solver: Solver
    balance: Callable[[Floats], tuple[Floats, tuple[str, ...]]]
    """From forces (6n, c) to motions that are refined and checked, and warnings."""
    plane: Plane | None
    idle_twists: Bools
    """(m,): the bars whose twist is an unused degree of freedom."""
    pins: Pins


class System:
    """Solves any number of load sets. Raises `UnstableError` for a mechanism."""

    def __init__(self, structure: Structure, like: "System | None" = None) -> None:
        """It may be `like` one that differs only in stiffness, and then uses its levels again."""
        self._levels: Levels = like._levels if like else {}
        limits.require("freedoms", structure.supports.size, mend="use fewer nodes")
        self.structure = structure
        self.elements = Elements(structure)
        self._constraints = constrain(structure)
        self._pins = find_pins(self.elements)
        self._kinematics = Kinematics(self.elements, self._pins)
        self._readings, softest = self._stable_readings()
        self.warnings = (nearly_loose(self._kinematics, softest),) if softest.is_slight else ()
        self._factorised: dict[int, Equations] = {}
        self._last = 0

    def stiffness(self) -> Sparse:
        """(6n, 6n): the stiffness of the elements, springs and foundations, unconstrained."""
        return stiffness(all_terms(self.elements), self.elements.supports.stiffness)

    def _stable_readings(self) -> tuple[list[Plane | None], Mode]:
        """[None] for a structure that is stable in space, else the plane models that are stable."""
        mode = self._kinematics.softest()
        if mode.is_mechanism and self._kinematics.prop_spins():
            mode = self._kinematics.softest()
        if not mode.is_mechanism:
            return [None], mode
        options = planes(self.elements.supports, self.stiffness(), self._pins)
        tried = [(plane, self._kinematics.softest(plane)) for plane in options]
        if stable := [(plane, mode) for plane, mode in tried if not mode.is_mechanism]:
            return [plane for plane, _ in stable], stable[0][1]
        if not tried:
            raise UnstableError(explain(self._kinematics, None, mode))
        # Tell of what moves in the likeliest plane model, not of what that model never uses.
        likeliest = [entry for entry in tried if entry[0].normal is tried[0][0].normal]
        alike = [entry for entry in likeliest if entry[0].is_grid == tried[0][0].is_grid]
        raise UnstableError(explain(self._kinematics, *alike[-1]))

    def _equations(self, reading: int, vectors: int) -> Equations:
        """Factorised at the first solve, whose number of vectors decides the method."""
        if reading not in self._factorised:
            with stage("Factorising the stiffness matrix"):
                self._factorised[reading] = self._factorise(self._readings[reading], vectors)
        return self._factorised[reading]

    def _factorise(self, plane: Plane | None, vectors: int) -> Equations:
        elements, constraints, structure = self.elements, self._constraints, self.structure
        if len(structure.substructures) > 1 and not self._needs_props(plane):
            divided = Divided(elements, constraints)
            if pays(divided, vectors):
                props = csr_array((structure.supports.size,) * 2)
                solver = Condensation(divided, self._levels)
                return Equations(elements, constraints, props, solver, divided.resistance)
        size = _BYTES_A_BAR * len(structure.section) + _BYTES_A_SHELL * len(structure.shells)
        require_memory(size + 16 * vectors * structure.supports.size, "solving this model")
        matrix, props = self._matrices(plane)
        whole = factorise(matrix, constraints.free, vectors)
        return Equations(
            elements, constraints, props, whole, partial(resistance, all_terms(elements))
        )

    def _needs_props(self, plane: Plane | None) -> bool:
        return bool(plane is not None or len(self._pins.node) or len(self._kinematics.spins.node))

    def _matrices(self, plane: Plane | None) -> tuple[Sparse, Sparse]:
        """The stiffness of the unknowns; and (6n, 6n) that of the props in it."""
        matrix = self.stiffness()
        props = csr_array(matrix.shape)
        if self._needs_props(plane):
            props, weak = self._props(plane, node_stiffness(matrix))
            matrix = matrix + props + weak
        free, by_free, structure = self._constraints.free, self._constraints.by_free, self.structure
        if structure.bodies or structure.means or structure.support_axes is not None:
            return csr_array(by_free.T) @ (matrix @ by_free), props
        return matrix[free][:, free], props

    def reduced(self, loads: LoadSet) -> Reduced:
        """The equations of the unknowns, in the plane that these loads use if there is one."""
        planes, usable = self._readings, [0]
        if planes[0] is not None:
            if planes[0].needs_load and not loads.vectors:
                raise UnstableError(explain(self._kinematics, None, self._kinematics.softest()))
            usable = [
                k for k, p in enumerate(planes) if p and not p.is_misused(self.structure, loads)
            ]
            if not usable:
                raise self._off_plane(planes[0], None)
        plane, equations = planes[usable[0]], self._equations(usable[0], 1)
        constraints, weight = (
            self._constraints,
            np.tile(as_forces(self.elements), len(self.structure.supports)),
        )

        def balance(forces: Floats) -> tuple[Floats, tuple[str, ...]]:
            still = np.zeros((len(constraints.held), forces.shape[1]))
            found = equations.balance(forces, still, np.abs(forces.T * weight).max(axis=1))
            self._require_carried(plane, found)
            return found.motion, self._judge(found.error, found.error_at)

        return Reduced(
            self._matrices(plane)[0],
            constraints.free,
            constraints.by_free,
            equations.solver,
            balance,
            plane,
            idle_twists(self.elements.bars, self._pins.node, self._kinematics.spins),
            self._pins,
        )

    def _props(self, plane: Plane | None, scale: Floats) -> tuple[Sparse, Sparse]:
        """Springs on unused freedoms, and weak ones where only the torsion of bars may act."""
        pins = self._pins
        props, weak = np.zeros((2, len(scale), 6, 6))
        if plane is not None and plane.propped is None:
            props += plane.unused.T @ plane.unused
        elif plane is not None and plane.propped is not None:
            props[plane.propped // 6, plane.propped % 6, plane.propped % 6] += 1
        props[pins.node] += pins.idle
        spins = self._kinematics.spins
        np.add.at(props[:, 3:, 3:], spins.node, spins.axis[:, :, None] * spins.axis[:, None, :])
        turning = scale[pins.node, 3]
        softest = np.maximum(_WEAK * np.minimum(turning, pins.torsion), 1e-14 * turning)
        weak[pins.node] = softest[:, None, None] * (pins.loose - pins.idle)
        return by_node(scale[:, :, None] * props), by_node(weak)

    def solve(self, loads: LoadSet) -> Solution:
        """Displacements and reactions for every vector, with equilibrium checked at every node."""
        on_elements = [own for block in self.elements.blocks if (own := block.loaded(loads))]
        imposed, applied = self._imposed(loads), self._applied(loads, on_elements)
        plane = self._readings[0]
        if plane is not None and plane.needs_load and not applied.any():
            raise UnstableError(explain(self._kinematics, None, self._kinematics.softest()))
        refusals = []
        for reading, plane in enumerate(self._readings):
            try:
                if plane is not None and plane.is_misused(self.structure, loads):
                    raise self._off_plane(plane, None)
                self._last = reading
                return self._solution(reading, loads, on_elements, imposed, applied)
            except UnstableError as refusal:
                refusals.append(refusal)
        raise refusals[0]

    def solve_compactly(self, loads: LoadSet) -> Solution:
        """As `solve`. A building with more vectors than levels may give a `CondensedSolution`."""
        levels, further = len(self.structure.substructures), len(self.structure.leaning)
        if 1 < levels < loads.vectors and self._readings == [None]:
            solver = self._equations(0, loads.vectors).solver
            if isinstance(solver, Condensation) and not (further or len(loads.settlements.node)):
                return self._condensed(solver, loads) or self.solve(loads)
        return self.solve(loads)

    def _condensed(self, solver: Condensation, loads: LoadSet) -> Solution | None:
        """It is not refined. So it is set against a few sums of its vectors that are."""
        elements, constraints, count = self.elements, self._constraints, loads.vectors
        on_elements = [own for block in elements.blocks if (own := block.loaded(loads))]
        forces = sparse_loads(self.structure, loads, on_elements)
        unknowns = solver.solve_sparse(csr_array(constraints.by_free.T @ forces))
        sizes = self._applied(loads, on_elements)
        # Each vector counts alike, however small, and none cancels another.
        sums = np.column_stack([np.ones(count), np.random.default_rng(0).normal(size=count)])
        sums /= np.where(sizes > 0, sizes, 1.0)[:, None]
        acting = (forces @ sums).T.reshape(2, -1, 6).copy()
        still = np.zeros((len(constraints.held), 2))
        refined, _, warnings = self._balanced(0, acting, still, np.ones(2))
        found = CondensedSolution(
            elements, loads, tuple(on_elements), constraints, forces, unknowns, warnings
        )
        gaps = (found.summed_displacements(sums) - refined) / as_forces(elements)
        largest = np.abs(refined / as_forces(elements)).max(axis=(1, 2))
        return found if (np.abs(gaps).max(axis=(1, 2)) <= _AGREED * largest).all() else None

    def displace(self, forces: Floats, imposed: Floats | None = None) -> Floats:
        """Motions under nodal forces and movements of held freedoms, all (c, n, 6).

        The movements are in their supports' axes.
        For adjoint loads: unlike `solve`, it lets the props on unused freedoms carry load.
        """
        flat = forces.reshape(len(forces), -1).T
        moved = np.zeros(flat.shape) if imposed is None else imposed.reshape(len(forces), -1).T
        applied = np.abs(forces * as_forces(self.elements)).max(axis=(1, 2))
        found = self._equations(0, len(forces)).balance(
            flat, moved[self._constraints.held], applied
        )
        return found.motion.T.reshape(forces.shape)

    @property
    def plane(self) -> Plane | None:
        """That of a plane model, as it was last solved."""
        return self._readings[self._last] or fixed_plane(self.structure)

    @property
    def factorised(self) -> tuple[Solver, Sparse]:
        """What solves for the unknowns in the plane of the last solve; and their motions."""
        return self._equations(self._last, 1).solver, self._constraints.by_free

    def roughly(self, forces: Floats) -> Floats:
        """As `displace`, in the plane of the last solve, and neither refined nor checked."""
        solver, by_free = self.factorised
        flat = by_free @ solver(by_free.T @ forces.reshape(len(forces), -1).T)
        return np.asarray(flat.T.reshape(forces.shape))

    def _imposed(self, loads: LoadSet) -> Floats:
        """(held, c): the settlements."""
        rows, held = loads.settlements, self._constraints.held
        row, freedom = np.nonzero(rows.values)
        for k in np.flatnonzero(np.isfinite(self.structure.supports[rows.node[row], freedom])):
            name, key = self.structure.node_names[rows.node[row[k]]], FREEDOMS[freedom[k]]
            raise ModelError(
                Problem(("loads",), f"{key} at {name} is not fixed, so it cannot settle.")
            )
        imposed = np.zeros((len(held), loads.vectors))
        place = np.searchsorted(held, 6 * rows.node[row] + freedom), rows.vector[row]
        np.add.at(imposed, place, rows.values[row, freedom])
        return imposed

    def _applied(self, loads: LoadSet, on_elements: list[BlockLoads]) -> Floats:
        """(c,): the size of each vector's loads, against which round-off is judged.

        The force that would restrain a settlement can be far above any that arises, so it counts
        as a small part of what it would cause in the softest element.
        """
        weight, settlements = as_forces(self.elements), loads.settlements
        soft = 0.01 * min((block.least_stiffness for block in self.elements.blocks), default=0.0)
        applied = np.zeros(loads.vectors)
        for vector, sizes in (
            *(each.sizes(weight) for each in on_elements),
            (loads.nodal.vector, np.abs(loads.nodal.values * weight).max(axis=1)),
            (settlements.vector, soft * np.abs(settlements.values / weight).max(axis=1)),
        ):
            np.maximum.at(applied, vector, sizes)
        return applied

    def _solution(
        self,
        reading: int,
        loads: LoadSet,
        on_elements: list[BlockLoads],
        imposed: Floats,
        applied: Floats,
    ) -> Solution:
        require_memory(16 * loads.vectors * self.structure.supports.size, "solving this model")
        forces = nodal_loads(self.structure, loads, on_elements)
        found = self._balanced(reading, forces, imposed, applied)
        return Solution(self.elements, loads, tuple(on_elements), *found)

    def _balanced(
        self, reading: int, forces: Floats, imposed: Floats, applied: Floats
    ) -> tuple[Floats, Floats, tuple[str, ...]]:
        """Displacements, which take the place of the `forces` (c, n, 6); reactions; warnings."""
        displacements, reactions = forces, np.zeros(forces.shape)
        supported = np.flatnonzero(self.structure.supports.any(axis=1))
        size, worst, drilled = self.structure.supports.size, (0.0, 0), (0.0, 0)
        step = max(16, _BATCH // size)
        with stage("Solving the load cases", len(forces)) as advance:
            for start in range(0, len(forces), step):
                batch = slice(start, start + step)
                acting = forces[batch].reshape(-1, size).T.copy()
                found = self._equations(reading, len(forces)).balance(
                    acting, imposed[:, batch], applied[batch]
                )
                self._require_carried(self._readings[reading], found)
                drilled = max(
                    drilled, drilling_share(self.elements, found.motion, acting, found.reactions)
                )
                displacements[batch] = found.motion.T.reshape(-1, *forces.shape[1:])
                on_supports = found.reactions[freedoms_of(supported)]
                reactions[batch, supported] = np.moveaxis(on_supports, 2, 0)
                worst = max(worst, (found.error, found.error_at))
                advance(acting.shape[1])
        warnings = (*judge_drilling(self.structure, *drilled), *self._judge(*worst))
        return displacements, reactions, warnings

    def _require_carried(self, plane: Plane | None, found: Balanced) -> None:
        """Refuses a load on an unused freedom."""
        propped = found.propping > max(_WARNED, min(100 * found.error, _REFUSED))
        if not propped and found.error <= _WARNED:
            return
        freedom = found.propping_at if propped else found.error_at
        node, axis = divmod(freedom, 6)
        name, key = self.structure.node_names[node], FREEDOMS[axis]
        loose = self._pins.loose[self._pins.node == node].sum(axis=0)
        if not propped:
            # Weak springs are no part of the balance, so what they carry is left over.
            left = found.excess[6 * node + 3 : 6 * node + 6]
            if axis < 3 or np.linalg.norm(loose[3:, 3:] @ left) <= 0.99 * np.linalg.norm(left):
                return
        spins = self._kinematics.spins
        for run in np.flatnonzero((spins.node == node) & (axis >= 3) & propped).tolist():
            turn = found.motion[6 * node + 3 : 6 * node + 6]
            # Another prop at this node may be the one that is loaded.
            if np.abs(spins.axis[run] @ turn).max() > 1e-6 * np.abs(turn[axis - 3]).max():
                raise UnstableError(turned(self._kinematics, spins.motion(run)))
        if plane is None or loose[axis, axis] > 0.1:
            raise UnstableError(
                f"a load acts on node {name} in {key}, and nothing resists it, because no member "
                f"has stiffness in that degree of freedom: fix {key} at {name}, remove a release, "
                "or put the load on a member."
            )
        if plane.propped is None:
            raise self._off_plane(plane, None)
        raise self._off_plane(
            plane, replace(plane, propped=plane.propped[plane.propped != freedom])
        )

    def _off_plane(self, plane: Plane, driven: Plane | None) -> UnstableError:
        """For loads that a plane model cannot take. `driven` leaves free the motion they drive."""
        message = explain(self._kinematics, driven, self._kinematics.softest(driven))
        if plane.is_grid and plane.normal[:2].any():
            return UnstableError(message)
        model, way = ("grid", "in") if plane.is_grid else ("frame", "out of")
        return UnstableError(
            f"{message} It would be stable as a plane {model} perpendicular to "
            f"{direction(plane.normal)}, but a load acts {way} that plane."
        )

    def _judge(self, error: float, freedom: int) -> tuple[str, ...]:
        if error <= _WARNED:
            return ()
        where = f"{FREEDOMS[freedom % 6]} at {self.structure.node_names[freedom // 6]}"
        mend = (
            "stiffnesses differ too widely there; replace a very stiff or very short member by a "
            "rigid link or offset, use fewer elements, or stiffen the part that is nearly a "
            "mechanism."
        )
        if error > _REFUSED:
            raise ModelError(f"round-off leaves no reliable digits in the forces ({where}): {mend}")
        digits = int(-np.log10(error))
        return (f"round-off leaves about {digits} reliable digits in the forces ({where}): {mend}",)
