"""A comparison as plain data."""

from dataclasses import asdict, dataclass
from typing import Any

from grillage.errors import ModelError, unknown

TITLES = {
    "classical": "Classical",
    "simple": "Simple spans",
    "continuous": "Continuous spans",
    "hyperbolic": "Fixed-ended beam",
    "halbritter": "Halbritter",
    "halbritter_beams": "Halbritter, T-beams",
    "schmid": "Schmid",
    "cakiroglu": "Çakıroğlu",
    "slope_deflection": "Slope-deflection",
    "folded_plate": "Folded plate",
    "aci": "ACI direct design",
    "preliminary": "Preliminary design",
}
MARGIN = 0.01
"""A method is called unsafe once it errs that way by more than this."""


@dataclass(frozen=True)
class Estimate:
    """One method's value for one quantity."""

    value: float
    difference: float | None
    """The value over the grillage's, less one. None where the grillage's is about zero."""
    from_classical: float | None
    """The same against the classical solution: the part of the error that is the method's own."""
    unsafe: bool


@dataclass(frozen=True)
class Row:
    """One quantity at one place. `estimates` is by method, the classical solution included."""

    key: str
    group: str
    quantity: str
    unit: str
    grillage: float
    estimates: dict[str, Estimate]
    is_stiffness: bool = False
    """Too much of a stiffness is unsafe, and too little of anything else."""


@dataclass(frozen=True)
class Method:
    """`refusals` name the assumptions that the floor breaks, where the method gives no number."""

    name: str
    title: str
    refusals: tuple[str, ...]
    answered: int
    unsafe: int
    """How many of the rows that it answers are on the unsafe side."""
    worst_row: str | None
    """The key of the most unsafe of them, passing over values that are small in their group."""


@dataclass(frozen=True)
class Comparison:
    """One level under one load case, by every method that applies, from `grillage.compare`.

    `comparison[key]` is one result, with its value in the 3D `grillage`, its `unit`, and the
    `estimates` of each method.

    Attributes:
        methods: The verdict on each method, and the assumptions of it that the floor does not meet.
        rows: All the results.

    Example:
        >>> comparison = grillage.compare(grillage.load("models/office.toml"))
        >>> row = comparison["torque.A"]
        >>> exact, error = row.grillage, row.estimates["schmid"].difference
    """

    title: str
    case: str
    level: int
    units: dict[str, str]
    methods: tuple[Method, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def __getitem__(self, key: str) -> Row:
        """The row of a key, such as "torque.A"."""
        rows = {row.key: row for row in self.rows}
        if key not in rows:
            raise ModelError(unknown("row", key, rows))
        return rows[key]

    def to_dict(self) -> dict[str, Any]:
        """Returns what `grillage compare --json` prints, as dictionaries and lists.

        Example:
            >>> comparison = grillage.compare(grillage.load("models/office.toml"))
            >>> rows = comparison.to_dict()["rows"]
        """
        return {"format": 1, **asdict(self)}
