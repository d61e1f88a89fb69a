"""What a floor is used for, and the other choices of a footfall analysis."""

from dataclasses import dataclass
from numbers import Real
from typing import NamedTuple

from grillage.errors import ModelError, unknown
from grillage.studies.footfall.ccip import FASTEST_PACE, SLOWEST_PACE


class Use(NamedTuple):
    response_factor: float
    """The limit, with CCIP-016."""
    acceleration: float | None
    """The limit of Design Guide 11 from 4 to 8 Hz, in %g. It has none for hospitals' comfort."""
    pace: float
    """Of the fastest walk that is to be expected, in steps a second."""


USES = {
    "office": Use(8.0, 0.5, 2.0),
    "quiet_office": Use(4.0, 0.5, 2.0),
    "home": Use(2.0, 0.5, 1.8),
    "bedroom": Use(1.4, 0.5, 1.8),
    "mall": Use(4.0, 1.5, 2.5),
    "ward": Use(2.0, None, 1.8),
    "operating_theatre": Use(1.0, None, 1.8),
}


@dataclass(frozen=True)
class Settings:
    use: str
    damping: float
    pace: float
    response_factor: float
    acceleration: float | None
    modulus_factor: float


def settings_of(
    use: str, damping: float, pace: float | None, limit: float | None, modulus_factor: float
) -> Settings:
    """Refuses any that is out of range."""
    key = str(use).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in USES:
        raise ModelError(unknown("use", use, USES))
    own = USES[key]
    pace, limit = (
        own.pace if pace is None else pace,
        own.response_factor if limit is None else limit,
    )
    for name, value, low, high, kind in (
        ("damping", damping, 0.001, 0.2, "a fraction of critical damping (0.03 for 3 %)"),
        ("pace", pace, SLOWEST_PACE, FASTEST_PACE, "the fastest walking pace in steps a second"),
        ("limit", limit, 0.01, 1000, "a response factor"),
        ("the modulus factor", modulus_factor, 0.5, 2, "a factor on E"),
    ):
        if (
            isinstance(value, bool)
            or not isinstance(value, Real)
            or not low <= float(value) <= high
        ):
            raise ModelError(f"{name} is {value!r}; give {kind}, from {low:g} to {high:g}.")
    numbers = float(damping), float(pace), float(limit)
    return Settings(key, *numbers, own.acceleration, float(modulus_factor))
