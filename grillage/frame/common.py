"""The tables that frames and floors share."""

from typing import Literal

from grillage.quantities import Entry, Number, Units
from grillage.sections.model import Material, Section


class Case(Entry, kw_only=True):
    """Options of a load case. A patterned case may be present or absent piece by piece."""

    pattern: bool = False


class Load(Entry, kw_only=True, tag_field="kind"):
    """Base of every load. A case exists by being named."""

    case: str


class Model(Entry, kw_only=True):
    """Base of `Frame` and `Floor`."""

    format: Literal[1] = 1
    title: str = ""
    units: Units
    materials: dict[str, Material] = {}
    sections: dict[str, Section] = {}
    cases: dict[str, Case] = {}
    combinations: dict[str, dict[str, Number]] = {}
