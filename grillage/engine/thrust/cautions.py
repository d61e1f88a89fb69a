"""Where a geometric stiffness falls short of the structure that it stands for."""

import numpy as np

from grillage.arrays import Ints
from grillage.engine.thrust.forces import AxialForces
from grillage.frame.structure import Structure

# Radians of a buckle in one piece of a bar, in compression and in tension; and in one shell.
_IN_A_PIECE, _IN_A_SHELL = np.array([[1.5], [6.0]]), 1.2


def bar_label(structure: Structure, element: int) -> str:
    parts = structure.parts
    part, label = int(parts.of_element[element]), parts.label(element)
    return f"{label} in storey {parts.levels[part]}" if parts.kinds[part] == "column" else label


def cautions(forces: AxialForces, counts: Ints, factor: float) -> tuple[str, ...]:
    """Under a multiple of the loads, with each bar in `counts` pieces."""
    geometry, structure, found = forces.geometry, forces.structure, []
    bars, shells = geometry.scope.bars, geometry.scope.shells
    for bar in bars[(forces.radians * factor**0.5 > _IN_A_PIECE * counts).any(axis=0)][:1].tolist():
        found.append(
            f"{bar_label(structure, bar)} is so slender for its axial force that its deflected "
            "shape cannot be represented; add some nodes along it."
        )
    slides = np.isfinite(structure.joints[bars, :, 1:3]).any(axis=(1, 2)) & forces.radians.any(0)
    for bar in bars[slides & (not geometry.scope.upright)][:1].tolist():
        found.append(
            f"{bar_label(structure, bar)} can slide across its axis at a release or a spring, and "
            "the moment of its axial force over that slip is left out; if the slip is large, model "
            "that joint as a short member."
        )
    if len(shells):
        nx, ny, nxy = forces.membrane.T
        thrust = (np.hypot((nx - ny) / 2, nxy) - (nx + ny) / 2).clip(0) * factor
        rigidity = geometry.elements.shells.rigidities(shells)[1][:, 0, 0]
        plan = structure.facets.plan[shells]
        # The shell's size along its greatest compression.
        angle = np.arctan2(-2 * nxy, ny - nx)[:, None] / 2
        size = np.ptp(plan[..., 0] * np.cos(angle) + plan[..., 1] * np.sin(angle), axis=1)
        radians = np.sqrt(thrust / rigidity) * size * (geometry.plane is None)
        if radians.max() > _IN_A_SHELL:
            mend = "raise `refinement`" if geometry.scope.upright else "use smaller shells there"
            limit = factor * (_IN_A_SHELL / radians.max()) ** 2
            found.append(
                f"the mesh of {structure.shells.label(int(shells[radians.argmax()]))} is too "
                f"coarse to represent buckling at more than {limit:.3g} times the loads, so it may "
                f"be weaker than it seems; {mend}."
            )
    return tuple(found)
