"""The answers of an envelope: ranges, and the arrangements of load that cause their ends."""

from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

AnswerT = TypeVar("AnswerT")


class Placement(NamedTuple):
    """Where a moving or searched vehicle stands."""

    load: int | None
    """Its index in the model's `loads`; None in a search that is not in the model."""
    vehicle: str
    at: tuple[float, float]
    heading: float
    level: int
    member: str | None = None
    """In a frame: the member of its path that its origin is on, or nearest to."""
    distance: float | None = None
    """In a frame: that of its origin along the path. `at` and `heading` follow from it."""

    def __str__(self) -> str:
        if self.distance is not None:
            return f"{self.vehicle} at {self.distance:.4g} along its path, at member {self.member}"
        x, y = self.at
        return f"{self.vehicle} at ({x:.4g}, {y:.4g}), heading {self.heading:g}, level {self.level}"

    def to_dict(self) -> dict[str, Any]:
        names = self._fields[: 5 if self.distance is None else None]
        return {name: getattr(self, name) for name in names} | {"at": list(self.at)}


@dataclass(frozen=True)
class Arrangement:
    """One way to load a case or combination. `result.arranged` makes it an ordinary case."""

    case: str
    """The case or combination."""
    pieces: dict[str, tuple[str, ...]]
    """For each patterned case in it, the members, shells, bays or stalls that are loaded."""
    vehicles: tuple[Placement, ...] = ()
    """The moving and searched vehicles that are present."""

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "Arrangement":
        """From the form that the summary gives."""
        pieces = {case: tuple(loaded) for case, loaded in data["pieces"].items()}
        vehicles = (Placement(**v | {"at": tuple(v["at"])}) for v in data["vehicles"])
        return cls(data["case"], pieces, tuple(vehicles))

    def to_dict(self) -> dict[str, Any]:
        return {
            "case": self.case,
            "pieces": {case: list(pieces) for case, pieces in self.pieces.items()},
            "vehicles": [place.to_dict() for place in self.vehicles],
        }


class Extreme(NamedTuple):
    """One end of a range."""

    value: float
    together: dict[str, float]
    """All the values of the same answer in this arrangement, such as the six section forces."""
    arrangement: Arrangement


class Range(NamedTuple):
    """The least and the greatest of one value in an envelope, in the model's units.

    Attributes:
        min: The least value.
        max: The greatest value.
        at_min: The least value, with its coexisting forces and its load arrangement.
        at_max: Likewise for the greatest value.

    Example:
        >>> result = grillage.solve(grillage.load("models/waffle_floor.toml"))
        >>> deflection = result["ultimate"].deflection(3.6, 3.6)
        >>> deflection.min < deflection.max
        True
    """

    min: float
    max: float
    at_min: Extreme
    at_max: Extreme

    @property
    def worst(self) -> Extreme:
        """The end that is farther from zero."""
        return self.at_max if self.max >= -self.min else self.at_min

    def __repr__(self) -> str:
        return f"Range(min={self.min:.6g}, max={self.max:.6g})"


class ForcesOf(NamedTuple, Generic[AnswerT]):
    """A range or an influence for each section force."""

    N: AnswerT
    Vy: AnswerT
    Vz: AnswerT
    T: AnswerT
    My: AnswerT
    Mz: AnswerT


class DisplacementOf(NamedTuple, Generic[AnswerT]):
    ux: AnswerT
    uy: AnswerT
    uz: AnswerT
    rx: AnswerT
    ry: AnswerT
    rz: AnswerT


class ReactionOf(NamedTuple, Generic[AnswerT]):
    fx: AnswerT
    fy: AnswerT
    fz: AnswerT
    mx: AnswerT
    my: AnswerT
    mz: AnswerT


class ShellForcesOf(NamedTuple, Generic[AnswerT]):
    nx: AnswerT
    ny: AnswerT
    nxy: AnswerT
    mx: AnswerT
    my: AnswerT
    mxy: AnswerT
    vx: AnswerT
    vy: AnswerT
