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
    """It answers as a `FrameCase` does, about displacements alone."""

    _locator: FrameLocator

    def displacement(self, node: str) -> Displacement:
        """A node's displacement and rotation."""
        return Displacement(*self._read(self._locator.displacement(node)))

    def deflection(self, member: str, at: float) -> Displacement:
        """The displacement of a section's centroid and its rotation, in global axes."""
        return Displacement(*self._read(self._locator.deflection(member, at)))

    def twist(self, member: str, at: float) -> float:
        """A section's rotation about the member's own axis."""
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
