"""One load case or combination of a solved floor."""

from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.floor.locator import FloorLocator
from grillage.floor.questions import FloorQuestions
from grillage.results.probe import Probe
from grillage.results.state import State
from grillage.results.values import Forces, Reaction


class SlabMoments(NamedTuple):
    """Per width. `mx` bends the slab along x, and is positive sagging."""

    mx: float
    my: float
    mxy: float


class Shear(NamedTuple):
    """The horizontal force that comes down from above, in global axes."""

    x: float
    y: float


class Drift(NamedTuple):
    """How far a floor moves on the one below it."""

    x: float
    y: float


class StoreyResponse(NamedTuple):
    drift: Drift
    """At the floor's centre of area."""
    largest_drift: Drift
    """At whichever edge of the floor moves most as it turns."""
    shear: Shear
    columns: dict[str, Shear]
    walls: dict[str, Shear]


class FloorCase(FloorQuestions[Forces, float, SlabMoments, Reaction]):
    """Results by rib, beam, column and wall."""

    def __init__(self, name: str, state: State, locator: FloorLocator) -> None:
        self.name, self._state, self._locator = name, state, locator

    def __repr__(self) -> str:
        return f"<FloorCase {self.name!r}>"

    @property
    def state(self) -> State:
        return self._state

    def _forces(self, probe: Probe, by_column: Floats | None = None) -> Forces:
        added = 0.0 if by_column is None else self._state.weights @ by_column
        return Forces(*(self._state.read(probe) + added).tolist())

    def _value(self, probe: Probe) -> float:
        return float(self._state.read(probe)[0])

    def _slab(self, probe: Probe) -> SlabMoments:
        return SlabMoments(*self._state.read(probe).tolist())

    def _reaction(self, probe: Probe) -> Reaction:
        return Reaction(*self._state.read(probe).tolist())

    def storey(self, number: int = 1) -> StoreyResponse:
        """A storey's drift, its shear, and the part of that in each column and wall."""
        frame = self._locator.frame
        storey = frame.storey(number)
        plan = storey.deck.mesh.points
        points = np.array([storey.centre, plan.min(axis=0), plan.max(axis=0)])
        drifts = self._sway_at(number, points) - self._sway_at(number - 1, points)
        largest = drifts[np.abs(drifts).argmax(axis=0), [0, 1]]
        shears: dict[str, dict[str, Shear]] = {"column": {}, "wall": {}}
        for upright in frame.uprights:
            if upright.storey == number:
                # An upright's local y is +Y and its local z is -X.
                _, Vy, Vz = self._state.end_forces[upright.elements, 1, :3].sum(axis=0).tolist()
                shears[upright.kind][upright.name] = Shear(Vz, -Vy)
        each = np.reshape([*shears["column"].values(), *shears["wall"].values()], (-1, 2))
        return StoreyResponse(
            Drift(*drifts[0].tolist()),
            Drift(*largest.tolist()),
            Shear(*each.sum(axis=0).tolist()),
            shears["column"],
            shears["wall"],
        )

    def _sway_at(self, level: int, points: Floats) -> Floats:
        if level == 0:
            return np.zeros_like(points)
        ux, uy, rz = self._state.read(self._locator.sway(level))
        x, y = (points - self._locator.frame.storey(level).centre).T
        return np.column_stack([ux - rz * y, uy + rz * x])
