"""The shapes of vibration and of buckling as a scene shows them."""

from dataclasses import replace
from typing import Any

import numpy as np

from grillage.errors import ModelError, unknown
from grillage.results.arrangements import Arrangement
from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.modes.shapes import Shapes
from grillage.solving import Solved
from grillage.studies.summary_tables import figures
from grillage.studies.vibration_tables import mass_unit
from grillage.view.scene.fields import FIELDS, Field
from grillage.view.scene.shot import Choice, Pose, Shot
from grillage.view.scene.stage import Stage, rounded_up

_FIELDS = ("displacement", "deflection", "twist")
_NEAR = 0.05
"""The surface that is drawn may pass a shape's peak, or miss it, by this much."""


class ModeStage(Stage):
    """Its cases are the modes. A shape has no size, so it has no forces and its fields no units."""

    swings = True

    def __init__(self, modes: Shapes[Any]) -> None:
        if isinstance(modes, Buckling) and not len(modes):
            raise ModelError(f"there is no shape to show, as nothing buckles in {modes.case!r}.")
        if not len(modes):
            raise ModelError("there is no mode to show; ask for a higher frequency.")
        assert isinstance(modes.result, Solved)
        super().__init__(modes.result)
        self._modes = modes
        self._shapes = {f"mode {s.number}, {self._value(s)}": s for s in modes}
        self._shrunk: dict[str, float] = {}
        """By case: what the shape was divided by, once it has been posed."""
        self.cases = self.preferred = list(self._shapes)
        self.fields = {name: FIELDS[name] for name in _FIELDS if name in self.fields}

    def _value(self, shape: Any) -> str:
        if isinstance(self._modes, Buckling):
            return f"factor {figures(shape.factor)}"
        return f"{figures(shape.frequency)} Hz"

    def _captions(self, shape: Any, shrunk: float) -> tuple[str, str]:
        modes = self._modes
        if isinstance(modes, Buckling):
            return (f"Buckling under {modes.case}; critical part: {shape.place}"), ""
        assert isinstance(modes, Modes)
        x, y, z = (f"{100 * ratio:.1f} %" for ratio in modes.mass_ratios[shape.number - 1])
        mass = f"{figures(shape.modal_mass / shrunk**2)} {mass_unit(modes.model)}"
        return (
            f"Period {figures(shape.period)} s. Participating mass: {x} in x, {y} in y, {z} in z",
            f"At the size in the key, the modal mass is {mass}.",
        )

    def case_of(self, number: object) -> str:
        """By default the first."""
        for case, shape in self._shapes.items():
            if number is None or number == shape.number:
                return case
        raise ModelError(f"there is no mode {number!r}; use 1 to {len(self.cases)}.")

    def checked_field(self, name: str | None) -> str:
        key = _FIELDS[0] if name is None else str(name).strip().lower()
        if key not in self.fields:
            raise ModelError(unknown("field of a mode shape", name, self.fields))
        return key

    def unit(self, field: Field) -> str:
        return "relative"

    def shot(self, choice: Choice) -> Shot:
        assert choice.case is not None
        shape, pose = self._shapes[choice.case], self._pose(choice.case, None)
        shown = self.shown(choice.level)
        painted = shown & np.isin(self.station_roles, FIELDS[choice.field].roles)
        reach = float(np.abs(pose.values[choice.field] * painted).max())
        scale = self._scale(pose, shown) if choice.scale is None else choice.scale
        top = 1.0 if abs(reach - 1) < _NEAR else rounded_up(reach)
        captions = self._captions(shape, self._shrunk[choice.case])
        return Shot(pose, choice.field, top, *captions, scale)

    def _posed(self, key: str, case: str | None, arrangement: Arrangement | None) -> Pose:
        assert case is not None
        pose = self._unloaded(key, self._shapes[case].state)
        # A shape's largest component is 1, so one that moves diagonally goes farther than that.
        farthest = float(pose.values["displacement"].max())
        shrunk = self._shrunk[case] = farthest if farthest >= 1 + _NEAR else 1.0
        values = {name: own / shrunk for name, own in pose.values.items()}
        return replace(pose, motions=pose.motions / shrunk, values=values)
