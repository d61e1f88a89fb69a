"""One published or closed-form value beside the value that we compute."""

from dataclasses import dataclass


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
