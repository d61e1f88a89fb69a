"""A row of the validation: a reference value beside ours, and the state that follows from them."""

from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

# Rounded steps, a slide rule or a chart leave a gap within this share, or these last digits.
_SLIGHT_SHARE, _SLIGHT_DIGITS = 0.025, 2


class State(Enum):
    AGREES = "agree"
    SOURCE_WRONG = "source wrong"
    UNEXPLAINED = "unexplained"
    OUR_MISS = "our misses"


class Evidence(NamedTuple):
    """A `value` worked without the code under test, good to `within`, and `words` that say how."""

    words: str
    value: float
    within: float


@dataclass(frozen=True)
class Check:
    """One comparison. Its state follows from its numbers alone, and never from its `note`."""

    source: str
    section: str
    quantity: str
    printed: float
    """The reference value; zero where `computed` is itself an error."""
    computed: float
    tolerance: float
    to_rounding: bool = False
    """Whether the tolerance is the rounding of a print. Otherwise it is a target of ours."""
    reworked: float | None = None
    """The source's stated formulas on its stated data, unrounded, without the code under test."""
    own_numbers: Evidence | None = None
    """What the source's other printed numbers give. It must be our value, and not the print."""
    slip: Evidence | None = None
    """The working with the source's mistake repeated. It must give the print."""
    known_gap: float = 0.0
    """The gap on record. The run passes within it, but the row stays unexplained or a miss."""
    unsafe: bool = False
    """Whether `computed` is the share by which a force falls short."""
    note: str = ""

    @property
    def gap(self) -> float:
        return abs(self.computed - self.printed)

    @property
    def is_slight(self) -> bool:
        digits = _SLIGHT_DIGITS * 2 * self.tolerance
        return self.gap <= max(_SLIGHT_SHARE * abs(self.printed), digits)

    @property
    def state(self) -> State:
        if self.reworked is not None or self.own_numbers or self.slip:
            return State.SOURCE_WRONG if self._is_shown_wrong() else State.UNEXPLAINED
        if self.gap <= self.tolerance:
            return State.AGREES
        return State.UNEXPLAINED if self.to_rounding else State.OUR_MISS

    @property
    def passed(self) -> bool:
        """Whether the row is no worse than is on record. This does not say that it agrees."""
        is_known = self.tolerance < self.gap <= self.known_gap
        return is_known or self.state in (State.AGREES, State.SOURCE_WRONG)

    def _is_shown_wrong(self) -> bool:
        """All the evidence must hold, and each piece must be sharp enough to tell the two apart.

        Reworking alone could share our misreading of the source, so it settles only a slight gap.
        """
        own, slip = self.own_numbers, self.slip
        claims = [self.gap > self.tolerance]
        if self.reworked is not None:
            claims.append(abs(self.reworked - self.computed) <= self.tolerance / 50)
        if own:
            claims.append(abs(own.value - self.computed) <= own.within <= self.gap / 2)
            claims.append(abs(own.value - self.printed) > self.tolerance)
        else:
            claims.append(self.reworked is not None and (slip is not None or self.is_slight))
        if slip:
            claims.append(abs(slip.value - self.printed) <= slip.within <= self.gap / 2)
        return all(claims)


def rounding(printed: str) -> float:
    """Half a unit in the last digit."""
    return 0.5 * 10.0 ** Decimal(printed).as_tuple().exponent * (1 + 1e-9)


class Worksheet:
    """Collects one source's checks. A printed value is text, so that its rounding is known."""

    def __init__(self, source: str) -> None:
        self.source, self.section = source, ""
        self.checks: list[Check] = []

    def add(self, quantity, printed, computed, reworked=None, **more):
        """`reworked` counts only if it misses the print. `more` are further fields of `Check`."""
        value, tolerance = float(printed), rounding(printed)
        if reworked is not None and not abs(reworked - value) <= tolerance:
            more["reworked"] = float(reworked)
        row = self.source, self.section, quantity, value, float(computed), tolerance
        self.checks.append(Check(*row, to_rounding=True, **more))

    def each(self, quantity, labels, printed, computed, reworked=None, **more):
        """One check a label. `printed` is separated by spaces, and each of `more` goes by label."""
        reworked = [None] * len(labels) if reworked is None else reworked
        for label, *row in zip(labels, printed.split(), computed, reworked, strict=True):
            own = {field: values[label] for field, values in more.items() if label in values}
            self.add(f"{quantity}, {label}", *row, **own)
