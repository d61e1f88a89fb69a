"""One load case or combination of a solved floor."""

from grillage.floor.plan.patches import Patches
from grillage.floor.results.cuts import Cut
from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.questions import FloorQuestions
from grillage.floor.results.storeys import storey_response
from grillage.floor.results.values import SlabForces, StoreyResponse
from grillage.results.probe import Probe
from grillage.results.state import State
from grillage.results.values import Forces, Reaction


class FloorCase(FloorQuestions[Forces, float, SlabForces[float], Reaction]):
    """One load case or combination of a solved floor. Values are in the model's units.

    Example:
        >>> case = grillage.solve(grillage.load("models/office.toml"))["ultimate"]
        >>> moment, deflection = case.rib(3.75, 9).My, case.deflection(3.75, 9)
    """

    def __init__(
        self, name: str, state: State, locator: FloorLocator, drawn: tuple[Patches, ...]
    ) -> None:
        """`drawn` holds the gravity loads on each level's slab, in the state's load vectors."""
        self.name, self.state, self._locator, self._drawn = name, state, locator, drawn

    def __repr__(self) -> str:
        return f"<FloorCase {self.name!r}>"

    def _read(self, probe: Probe) -> list[float]:
        return list(self.state.read(probe).tolist())

    def _forces(self, probe: Probe) -> Forces:
        return Forces(*self._read(probe))

    def _cut(self, cut: Cut) -> Forces:
        drawn, weights = self._drawn[cut.meshed.number - 1], self.state.weights
        carried = weights @ cut.carried(drawn[weights[drawn.vector] != 0], len(weights))
        return Forces(*(self.state.read(cut.probe()) + carried).tolist())

    def _value(self, probe: Probe) -> float:
        return self._read(probe)[0]

    def _slab(self, probe: Probe) -> SlabForces[float]:
        return SlabForces(*self._read(probe))

    def _reaction(self, probe: Probe) -> Reaction:
        return Reaction(*self._read(probe))

    def storey(self, number: int = 1) -> StoreyResponse[float]:
        """Returns a storey's `drift` and `largest_drift` (length), and its `shear` (force).

        The shear is also given for each of the `columns` and `walls`. Every value has an `x` and a
        `y` component.

        Args:
            number: The storey, counted from 1 for the lowest.

        Example:
            >>> case = grillage.solve(grillage.load("models/house.toml"))["seismic"]
            >>> drift = case.storey(1).largest_drift.x
        """
        return storey_response(self._locator, number, self._read, abs)
