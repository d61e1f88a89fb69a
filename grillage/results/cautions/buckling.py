"""First-order results that are close enough to buckling to be wrong."""

from collections.abc import Callable, Mapping

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.buckling import buckle
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.thrust.forces import AxialForces
from grillage.engine.thrust.geometry import Scope
from grillage.engine.thrust.nearness import Nearness, Suspect
from grillage.errors import GrillageError

# Under this factor, second order adds more than a tenth.
_WARNED = 10.0
# A rough factor under this is worked out, in a model of up to so many nodes.
_SUSPECTED, _MOST_NODES = 20.0, 2000
_RANDOM_TILTS = 2


def near_buckling(
    system: System,
    scope: Scope,
    solution: Solution,
    weights: Mapping[str, Floats],
    axial_forces: Callable[[str], AxialForces],
) -> list[str]:
    """At most one warning, for the worst of some cases and combinations."""
    if not weights or not (len(scope.bars) or len(scope.shells)):
        return []
    names, is_small = list(weights), len(system.structure.coordinates) <= _MOST_NODES
    nearness = Nearness(system, scope, solution, np.array(list(weights.values())))
    found = [*nearness.of_members(), *nearness.of_sway(_RANDOM_TILTS * is_small)]
    if is_small:
        states = {each.state for each in found if each.factor < _SUSPECTED}
        try:
            exact = {state: buckle(axial_forces(names[state]), 1) for state in sorted(states)}
        except GrillageError:
            is_small = False
        else:
            found = [Suspect(e.factors[0], k, e.places[0]) for k, e in exact.items() if e.places]
    factor, state, place = min(found, default=Suspect(np.inf, 0, ""))
    if factor >= _WARNED:
        return []
    times = f"buckles at {factor:.3g}" if is_small else f"may buckle at about {factor:.2g}"
    fault = (
        f"the structure {times} times the loads of {names[state]!r}, and the critical part is "
        f"{place}"
    )
    if factor <= 1:
        return [f"{fault}, so these results mean nothing; stiffen it, and see `grillage buckle`."]
    return [
        f"{fault}. Second-order effects may then add {100 / (factor - 1):.0f} % to the deflections "
        "and moments, and this first-order analysis leaves them out; set order = 2 under "
        "[analysis]."
    ]
