"""The envelope of a floor, by rib, beam, column and wall."""

from grillage.floor.plan.patches import Patches
from grillage.floor.results.answers import FloorAnswers
from grillage.floor.results.cuts import Cut
from grillage.floor.results.locator import FloorLocator
from grillage.floor.results.storeys import storey_response
from grillage.floor.results.values import StoreyResponse
from grillage.results.arrangements import Range
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe
from grillage.results.result import EnvelopeCase


class FloorEnvelope(EnvelopeCase, FloorAnswers[Range]):
    """An envelope of a floor. It is read like a load case, but each number becomes a `Range`.

    Example:
        >>> result = grillage.solve(grillage.load("models/waffle_floor.toml"))
        >>> torque = result["ultimate"].beam("A", at=1).T
        >>> least, shear_with_it = torque.min, torque.at_min.together["Vz"]
    """

    def __init__(
        self, name: str, envelope: Envelope, locator: FloorLocator, drawn: tuple[Patches, ...]
    ) -> None:
        super().__init__(name, envelope)
        self._locator, self._drawn = locator, drawn

    def _answers(self, probe: Probe, cut: Cut | None = None) -> list[Range]:
        if cut is None:
            return self.envelope.ranges(probe)
        drawn, vectors = self._drawn[cut.meshed.number - 1], self.envelope.solution.loads.vectors
        return self.envelope.ranges(probe, cut.carried(drawn, vectors), cut.beside)

    def storey(self, number: int = 1) -> StoreyResponse[Range]:
        """Returns a storey's `drift` and `largest_drift` (length), and its `shear` (force).

        The shear is also given for each of the `columns` and `walls`. Every value has an `x` and a
        `y` component.

        Args:
            number: The storey, counted from 1 for the lowest.

        Example:
            >>> result = grillage.solve(grillage.load("models/house.toml"))
            >>> drift = result.envelope("seismic").storey(1).largest_drift.x.max
        """
        return storey_response(self._locator, number, self._answers, lambda r: abs(r.worst.value))
