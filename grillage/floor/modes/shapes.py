"""A floor's modes and ways to buckle, in the drawing's terms."""

from typing import Any, NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import summed
from grillage.errors import ModelError, Problem
from grillage.floor.loads.handing import patch_loads
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.model import Place
from grillage.floor.modes.mass import floor_mass
from grillage.floor.plan.patches import forces_at
from grillage.floor.results.locator import Coordinate, FloorLocator
from grillage.floor.solve import NO_THRUST, PROPPED, FloorResult
from grillage.frame.mass.inertia import Mass
from grillage.results.modes.buckling import Buckle, Buckling
from grillage.results.modes.found import Mode, Modes
from grillage.results.modes.shapes import Shape


class Sway(NamedTuple):
    """The motion of a level in its plane, at the centre of its area."""

    ux: float
    uy: float
    rz: float


class FloorShape(Shape[Any]):
    """A mode shape or a buckled shape of a floor, scaled to a largest displacement of 1.

    Example:
        >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
        >>> frequency, movement = found[2].frequency, found[2].deflection(3.75, 3)
    """

    _locator: FloorLocator

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> float:
        """Returns the vertical movement at a point, positive downwards.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
            >>> movement = found[2].deflection(3.75, 3)
        """
        return self._read(self._locator.deflection(x, y, level))[0]

    def twist(self, line: str, at: Coordinate | Place, level: int = 1) -> float:
        """Returns the rotation of a beam about its own axis.

        Args:
            line: The name of the beam, or the label of its grid line.
            at: The plan coordinate along the beam, or for a skew or curved beam the distance from
                its start (length). It may also be a grid line or a location.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
            >>> rotation = found[2].twist("A", at=3)
        """
        return self._read(self._locator.twist(line, at, level))[0]

    def sway(self, level: int = 1) -> Sway:
        """Returns the movements `ux`, `uy` and `rz` of a level in its plane, at its centroid.

        Args:
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> found = grillage.modes(grillage.load("models/office.toml"), count=3)
            >>> along_x = found[0].sway().ux
        """
        nodes, weights = self._locator.frame.level(level).plane_motion()
        return Sway(*np.tensordot(weights, self.displacements[nodes]).tolist())


class FloorMode(Mode, FloorShape):
    """A natural mode of a floor."""


class FloorBuckle(Buckle, FloorShape):
    """A way for a building to buckle."""


class FloorBuckling(Buckling[FloorBuckle]):
    result: FloorResult
    not_covered = (
        "Only the axial forces in columns and walls are considered. Lateral-torsional and in-plane "
        "buckling of slabs, ribs and beams are not covered, and neither is torsional buckling of a "
        "column."
    )

    def __init__(self, result: FloorResult, case: str | None, count: int) -> None:
        if result.frame.plan.classical:
            raise ModelError(Problem(("analysis", "idealisation"), NO_THRUST))
        super().__init__(result, case, count)
        self.warnings += (PROPPED,) * bool(result.frame.plan.above)

    def _shape(self, index: int) -> FloorBuckle:
        return FloorBuckle(self._buckles, index, self.result.locator)


class FloorModes(Modes[FloorMode]):
    result: FloorResult
    tolerance = 5e-3

    def _mass(self) -> tuple[Mass, tuple[str, ...]]:
        frame = self.result.frame
        mass, warnings = floor_mass(frame, self.result.loads)
        if frame.plan.floor.grid.above and frame.plan.above and not frame.plan.classical:
            warnings += (
                "the columns `above` prop the floor against sway, so its sway modes are not the "
                "building's; model every storey if you need them.",
            )
        return mass, warnings

    def _shape(self, index: int) -> FloorMode:
        return FloorMode(self.vibration, index, self.result.locator)


def deflections(meshed: MeshedLevel, solution: Solution, points: Floats) -> Floats:
    """(k, c): what `deflection` answers at k points of a level, in each vector of a solution."""
    count = len(points)
    units = patch_loads(meshed, forces_at(points, 1.0, np.arange(count)), count)
    nodal, on_bars = units.nodal, units.points
    work = np.einsum("ka,cka->kc", nodal.values, solution.displacements[:, nodal.node])
    found = summed(nodal.vector, work, count)
    if len(on_bars.at):
        moved = solution.interior(on_bars.element).local_motions(on_bars.element, on_bars.at)
        found += summed(on_bars.vector, np.einsum("ka,cka->kc", on_bars.values, moved), count)
    return found
