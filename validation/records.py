"""One published or closed-form value beside the value that we compute."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True)
class Check:
    """Passes when `computed` is within `tolerance` of the target.

    The target is `printed`. Where the print is wrong or rounded on the way, `corrected` holds the
    right value, from outside the code under test, and `reason` says why they differ.
    """

    source: str
    section: str
    quantity: str
    printed: float
    computed: float
    tolerance: float
    corrected: float | None = None
    reason: str = ""

    @property
    def passed(self) -> bool:
        if self.corrected is None:
            return abs(self.computed - self.printed) <= self.tolerance
        return bool(self.reason) and abs(self.computed - self.corrected) <= self.tolerance


ROUNDED = "The source rounds its steps, or reads a chart. Corrected: its formulas, unrounded."
# A larger gap than both of these is not put down to rounding.
_ROUNDING_SHARE, _ROUNDING_DIGITS = 0.025, 2


class Worksheet:
    """Collects one source's checks. A printed value is text, so that its rounding is known."""

    def __init__(self, source: str) -> None:
        self.source, self.section = source, ""
        self.checks: list[Check] = []

    def add(self, quantity, printed, computed, exact=None, reason=""):
        """`exact` is worked without the code under test, and counts only if it misses the print.

        A small miss is rounding. A larger one fails unless there is a `reason`.
        """
        digit, value = 10.0 ** Decimal(printed).as_tuple().exponent, float(printed)
        tolerance, corrected = digit / 2 * (1 + 1e-9), None
        if exact is not None and abs(exact - value) > tolerance:
            corrected, tolerance = float(exact), digit / 100
            if abs(exact - value) <= max(_ROUNDING_SHARE * abs(value), _ROUNDING_DIGITS * digit):
                reason = reason or ROUNDED
        reason = "" if corrected is None else reason
        self.checks.append(
            Check(
                self.source,
                self.section,
                quantity,
                value,
                float(computed),
                tolerance,
                corrected,
                reason,
            )
        )

    def each(self, quantity, labels, printed, computed, exact=None, reasons=None):
        """One check a label. `printed` is separated by spaces; `reasons` go by label."""
        exact = [None] * len(labels) if exact is None else exact
        for label, *row in zip(labels, printed.split(), computed, exact, strict=True):
            self.add(f"{quantity}, {label}", *row, (reasons or {}).get(label, ""))
