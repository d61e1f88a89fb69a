"""Which one-way parts are open: slack, or lifted off.

Each part has a force that may not be negative and a gap that may not be, and one of them is zero.
A gap is a free strain or a settlement of the whole, linear structure, so one factorisation gives
every part's force under every gap. The gaps are then the least of a convex quadratic. They are
opened one at a time, as in Goldfarb and Idnani's method, and never so as to leave a mechanism.
"""

from collections.abc import Iterable

import numpy as np
from scipy.linalg import cholesky, solve_triangular

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.balance import as_forces
from grillage.engine.analyses.nodal import nodal_loads
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.elements.bar.axial import mean_axial, stretching_stiffness
from grillage.engine.stability.diagnosis import listed
from grillage.engine.stability.planes import node_stiffness
from grillage.errors import UnstableError
from grillage.frame.loadset import LoadSet, NodeRows, StrainRows

# Shares: of the largest load or reaction, and of a part's own stiffness, that are round-off.
_NOISE, _LOOSE = 1e-9, 1e-11
_BATCH = 32


def no_stable_state(name: str, parts: Iterable[str], reason: str) -> UnstableError:
    names = list(dict.fromkeys(parts))
    return UnstableError(
        f"the structure has no stable state in {name!r}: {listed(names, len(names))} would go "
        f"slack or lift off, {reason}"
    )


class Contact:
    """The k one-way parts of a system: its bars, and then its supports."""

    def __init__(self, system: System) -> None:
        assert system.structure.one_way is not None
        self.system, self.parts = system, system.structure.one_way
        structure, nodes = system.structure, self.parts.nodes
        self._ways = structure.to_support_axes(nodes)[:, 2]
        springs = structure.supports[nodes, 2]
        self._springs = np.where(np.isfinite(springs), springs, 0.0)
        held = node_stiffness(system.stiffness())[nodes, 0] if len(nodes) else springs
        stretching = stretching_stiffness(system.elements.bars, self.parts.bars)
        self._stiffness = np.r_[stretching, np.minimum(springs, held)]
        self._under_gap: dict[int, Floats] = {}

    def _forces(self, solution: Solution) -> Floats:
        """(c, k), positive in the sense that each part can take."""
        parts, strains = self.parts, solution.loads.strains
        axial = mean_axial(self.system.elements.bars, parts.bars, solution.displacements, strains)
        reactions = (solution.reactions[:, parts.nodes] * self._ways).sum(axis=2)
        return np.asarray(np.hstack([axial, reactions]) * parts.signs)

    def _learn(self, some: Ints) -> None:
        """Solves for a unit gap in each of these parts."""
        parts, count = self.parts, len(self.parts.bars)
        vector, signs = np.arange(len(some)), parts.signs[some]
        is_bar, node = some < count, some[some >= count] - count
        bar, springs = parts.bars[some[is_bar]], self._springs[node, None]
        strains = np.outer(-signs[is_bar] / self.system.structure.lengths[bar], [1, 0, 0])
        rows, rises = (vector[~is_bar], parts.nodes[node]), signs[~is_bar, None]
        loads = LoadSet(
            len(some),
            nodal=NodeRows(*rows, rises * springs * self._ways[node]),
            settlements=NodeRows(*rows, rises * (springs == 0) * np.eye(6)[2]),
            strains=StrainRows(vector[is_bar], bar, strains),
        )
        forces = self._forces(self.system.solve(loads))
        forces[vector[~is_bar], some[~is_bar]] += springs[:, 0]
        self._under_gap.update(zip(some.tolist(), forces, strict=True))

    def opened(self, solution: Solution, name: str) -> Bools:
        """(k,), from one vector with all parts closed. Raises `UnstableError` if nothing holds."""
        forces, noise = self._forces(solution)[0], _noise(solution)
        search = _Search(forces, self._stiffness)
        for _ in range(20 * len(forces) + 1):
            wrong = np.argsort(search.forces)[: (search.forces < -noise).sum()]
            if not len(wrong):
                return np.isin(np.arange(len(forces)), search.open)
            if (worst := int(wrong[0])) not in self._under_gap:
                self._learn(np.array([k for k in wrong if k not in self._under_gap][:_BATCH]))
            if len(free := search.add(worst, self._under_gap[worst])):
                mend = "add weight, a tie or a support that acts in the other direction."
                reason = f"and nothing else would restrain it; {mend}"
                raise no_stable_state(name, (self.parts.names[k] for k in free), reason)
        raise no_stable_state(
            name,
            (self.parts.names[k] for k in wrong),
            "and then act again, so the analysis does not converge.",
        )

    def agrees(self, solution: Solution, loads: LoadSet, opened: Bools) -> bool:
        """Whether a structure that lacks the `opened` parts closes no gap and reverses no force."""
        forces, parts, rows = self._forces(solution)[0], self.parts, loads.settlements
        settled = np.bincount(rows.node, rows.values[:, 2], len(self.system.structure.supports))
        sunk = settled[parts.nodes] - (solution.displacements[0, parts.nodes] * self._ways).sum(1)
        closing = np.r_[0 * parts.bars, sunk] * parts.signs * self._stiffness
        wrong = np.where(opened, forces + closing, -forces)
        return bool(wrong.max() <= _noise(solution))


def _noise(solution: Solution) -> float:
    loads = nodal_loads(solution.structure, solution.loads, solution.on_elements)
    sizes = np.abs([loads, solution.reactions]) * as_forces(solution.elements)
    return float(_NOISE * sizes.max())


class _Search:
    """The parts that are `open` so far have no force, and their stiffness is positive definite."""

    def __init__(self, forces: Floats, stiffness: Floats) -> None:
        self.forces, self._stiffness = forces.copy(), stiffness
        self.open: Ints = np.empty(0, dtype=np.intp)
        self._gaps, self._root = np.empty(0), np.empty((0, 0))
        self._under_gaps = np.empty((0, len(forces)))

    def add(self, part: int, under_gap: Floats) -> Ints:
        """Opens a part until its force is zero. If nothing stops it, gives all that open too."""
        gap = 0.0
        while True:
            half = solve_triangular(self._root, under_gap[self.open], lower=True)
            rates = -solve_triangular(self._root.T, half)
            left = under_gap[part] - half @ half
            least = _LOOSE * (self._stiffness[part] + self._stiffness[self.open] @ rates**2)
            full = -self.forces[part] / left if left > least else np.inf
            slight = 1e-7 * max(np.abs(rates).max(initial=0), 1)
            closes = np.where(rates < -slight, self._gaps / np.maximum(-rates, slight), np.inf)
            if np.isinf(step := min(full, closes.min(initial=np.inf))):
                return np.sort(np.r_[self.open[rates > slight], part])
            self.forces += step * (under_gap + rates @ self._under_gaps)
            self._gaps, gap = self._gaps + step * rates, gap + step
            if step == full:
                break
            kept = np.arange(len(closes)) != closes.argmin()
            self.open, self._gaps = self.open[kept], self._gaps[kept]
            self._under_gaps, rows = self._under_gaps[kept], self._root[kept]
            self._root = cholesky(rows @ rows.T, lower=True)
        self.open, self._gaps = np.r_[self.open, part], np.r_[self._gaps, gap]
        self._under_gaps = np.vstack([self._under_gaps, under_gap])
        self._root = np.block([[self._root, 0 * half[:, None]], [half, np.sqrt(left)]])
        self.forces[self.open] = 0.0
        return np.empty(0, dtype=np.intp)
