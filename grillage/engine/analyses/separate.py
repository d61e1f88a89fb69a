"""Cases and combinations that do not add up, and so are each solved by itself.

Each gets vectors of its own: one for all that is always there, and one for each piece of a pattern
and each moving vehicle. Those are solved with the stiffness of the fully loaded state.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.errors import ModelError, UnstableError
from grillage.frame.loadset import Loading, LoadSet, side_by_side
from grillage.memory import require_memory
from grillage.progress import stage

_MOST_COUPLES = 5_000_000


class Analysis(Protocol):
    """A structure in the state that one vector of loads leaves it in."""

    @property
    def warnings(self) -> tuple[str, ...]: ...

    def solve(self, loads: LoadSet | None = None) -> Solution:
        """Under those loads; or under others, with the same stiffness."""


@dataclass(frozen=True)
class Separate:
    solution: Solution
    loading: Loading
    shares: Floats
    """(given, c): the factor on each of the model's vectors in each of these."""
    weights: dict[str, Floats]
    refused: dict[str, UnstableError]
    """The load cases that cannot stand alone, but are in combinations."""
    moving: dict[int, tuple[int, Analysis]]
    """By a moving vehicle's vector: the model's own vector, and what solves other positions."""


def solve_separately(
    system: System,
    given: Loading,
    factors: Mapping[str, Floats],
    optional: Bools,
    moving: Mapping[int, object],
    analyse: Callable[[LoadSet, str], Analysis],
) -> Separate:
    """`factors` are those on the given vectors by name. The `optional` ones are kept apart, and
    the keys of `moving` are those of vehicles."""
    combined = {case for own in given.combinations.values() for case, f in own.items() if f}
    solutions, shares, warnings = [], [], []
    owners: list[tuple[str, float]] = []
    refused, vehicles, sources = {}, {}, []
    vectors = sum(1 + int((optional & (own != 0)).sum()) for own in factors.values())
    # Displacements and reactions, of each solution and again of them all.
    require_memory(32 * vectors * system.structure.supports.size, "solving each combination")
    for name, weights in factors.items():
        try:
            with stage("Solving each combination by itself"):
                analysis = analyse(given.loads.combined(weights[:, None]), name)
        except UnstableError as refusal:
            if name not in combined:
                raise
            refused[name] = refusal
            warnings.append(f"load case {name!r} has no results by itself: {refusal}")
            continue
        pieces = np.flatnonzero(optional & (weights != 0))
        own = np.column_stack([weights * ~optional, np.eye(len(weights))[:, pieces]])
        solution = analysis.solve()
        if len(pieces):
            _require_room(name, len(solution.loads.couples.vector) * len(pieces))
            solution = analysis.solve(given.loads.combined(own))
        for vector, piece in enumerate(pieces.tolist(), len(owners) + 1):
            if piece in moving:
                vehicles[vector] = piece, analysis
        solutions.append(solution)
        shares.append(own)
        owners += [(name, factor) for factor in (1.0, *weights[pieces])]
        sources += [(name, None), *((given.case[k], given.piece[k]) for k in pieces)]
        warnings += [*analysis.warnings, *solution.warnings]
    solution = replace(_joined(system, solutions), warnings=tuple(dict.fromkeys(warnings)))
    loading = Loading(
        solution.loads,
        tuple(case for case, _ in sources),
        tuple(piece for _, piece in sources),
        given.combinations,
        {k: given.vehicles[own] for k, (own, _) in vehicles.items() if own in given.vehicles},
    )
    by_name = {
        name: np.array([factor * (owner == name) for owner, factor in owners])
        for name in factors
        if name not in refused
    }
    return Separate(solution, loading, np.hstack(shares), by_name, refused, vehicles)


def _require_room(name: str, couples: int) -> None:
    if couples > _MOST_COUPLES:
        raise ModelError(
            f"the pattern loading in {name!r} would take too much memory in a second-order "
            "analysis; pattern fewer members, or use order = 1."
        )


def _joined(system: System, solutions: list[Solution]) -> Solution:
    """With the vectors of one after those of another."""
    displacements, reactions = (
        np.concatenate([getattr(each, key) for each in solutions])
        for key in ("displacements", "reactions")
    )
    rows, thrusts = 4 * len(system.structure.leaning), []
    for each in solutions:
        thrusts.append(
            np.zeros((each.loads.vectors, rows, 6)) if each.thrusts is None else each.thrusts
        )
    loads = side_by_side(each.loads for each in solutions)
    return Solution(system.elements, loads, (), displacements, reactions, (), np.vstack(thrusts))
