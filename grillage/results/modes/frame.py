"""A frame's modes and ways to buckle, by the names of its nodes and members."""

from typing import Any

from grillage.frame.mass.inertia import Mass
from grillage.frame.mass.of_frame import frame_mass
from grillage.results.frame import FrameResult
from grillage.results.frame_locator import FrameLocator
from grillage.results.modes.buckling import Buckle, Buckling
from grillage.results.modes.found import Mode, Modes
from grillage.results.modes.shapes import Shape
from grillage.results.values import Displacement


class FrameShape(Shape[Any]):
    """A mode shape or a buckled shape of a frame, scaled to a largest displacement of 1.

    Example:
        >>> shape = grillage.modes(grillage.load("models/carport.toml"), count=1)[0]
        >>> frequency, sway = shape.frequency, shape.displacement("A8").ux
    """

    _locator: FrameLocator

    def displacement(self, node: str) -> Displacement:
        """Returns the displacements `ux uy uz` and rotations `rx ry rz` of a node.

        Args:
            node: The name of the node.

        Example:
            >>> shape = grillage.modes(grillage.load("models/carport.toml"), count=1)[0]
            >>> sway = shape.displacement("A8").ux
        """
        return Displacement(*self._read(self._locator.displacement(node)))

    def deflection(self, member: str, at: float) -> Displacement:
        """Returns the displacements and rotations of a section, in global axes.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> shape = grillage.modes(grillage.load("models/carport.toml"), count=1)[0]
            >>> sway = shape.deflection("left", at=1).ux
        """
        return Displacement(*self._read(self._locator.deflection(member, at)))

    def twist(self, member: str, at: float) -> float:
        """Returns the rotation of a section about the axis of its member.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> shape = grillage.modes(grillage.load("models/carport.toml"), count=1)[0]
            >>> rotation = shape.twist("left", at=1)
        """
        return self._read(self._locator.twist(member, at))[0]


class FrameMode(Mode, FrameShape):
    """A natural mode of a frame."""


class FrameBuckle(Buckle, FrameShape):
    """A way for a frame to buckle."""


class FrameBuckling(Buckling[FrameBuckle]):
    result: FrameResult
    not_covered = (
        "Lateral-torsional, torsional and flexural-torsional buckling of members are not covered. "
        "Neither are local buckling of webs and flanges, and snap-through."
    )

    def _shape(self, index: int) -> FrameBuckle:
        return FrameBuckle(self._buckles, index, self.result.locator)


class FrameModes(Modes[FrameMode]):
    result: FrameResult

    def _mass(self) -> tuple[Mass, tuple[str, ...]]:
        return frame_mass(self.result.model, self.result.locator.compiled)

    def _shape(self, index: int) -> FrameMode:
        return FrameMode(self.vibration, index, self.result.locator)
