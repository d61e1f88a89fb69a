"""What a design finds: checks at places, and failures that no steel can make good."""

from dataclasses import dataclass

from grillage.codes.checks import Check
from grillage.floor.plan.places import XY


@dataclass(frozen=True)
class Finding:
    """A check, and where it governs."""

    member: str
    """Such as "beam A, span 2", "rib y=0.6, span 1", "panel 1" or "column B/2"."""
    level: int
    point: XY
    """In the model's units."""
    check: Check
    combination: str = ""
    """The one that gives the check its forces, if it has any."""


@dataclass(frozen=True)
class Failure:
    finding: Finding
    cause: str
    remedy: str

    @property
    def member(self) -> str:
        return self.finding.member

    @property
    def utilisation(self) -> float:
        return self.finding.check.utilisation

    def __str__(self) -> str:
        own, (x, y) = self.finding, self.finding.point
        where = f"{own.member}, level {own.level}, at ({x:.4g}, {y:.4g})"
        return f"{where}: {self.cause} [{own.check.clause}]; {self.remedy}."
