"""The tables that frames and floors share."""

from typing import Literal

from grillage.quantities import Entry, FactorOrZero, Number, Units
from grillage.sections.model import Material, Section


class Case(Entry, kw_only=True):
    """The options of a load case.

    Args:
        pattern: Whether the load may be present or absent bay by bay, or member by member. A design
            patterns imposed load unless this is false.
        action: "permanent", "imposed", "snow", "wind" or "temperature". A design forms its
            combinations from these.
        category: The category of use of an imposed load, "A" to "H" as in EN 1991-1-1. "H" is a
            roof.

    Example:
        >>> offices = Case(action="imposed", category="B")
    """

    pattern: bool | None = None
    action: Literal["permanent", "imposed", "snow", "wind", "temperature"] | None = None
    category: Literal["A", "B", "C", "D", "E", "F", "G", "H"] | None = None


class Load(Entry, kw_only=True, tag_field="kind"):
    """Base of every load. A case exists by being named."""

    case: str


class Model(Entry, kw_only=True):
    """Base of `Frame` and `Floor`.

    `mass` gives the factor on each load case whose downward loads are the mass. Without it, the
    mass is the self-weight.
    """

    format: Literal[1] = 1
    title: str = ""
    units: Units
    materials: dict[str, Material] = {}
    sections: dict[str, Section] = {}
    cases: dict[str, Case] = {}
    combinations: dict[str, dict[str, Number]] = {}
    mass: dict[str, FactorOrZero] = {}
