"""Limits that refuse a slip of the finger before it takes all the time or memory there is."""

import os
from dataclasses import dataclass, fields

from grillage.errors import ModelError, Path, Problem


@dataclass(frozen=True)
class Limits:
    """Each is set by the environment variable GRILLAGE_MAX_ and its name in capitals."""

    file_bytes: int = 200_000_000
    nesting: int = 32
    table_cells: int = 20_000_000
    drawing_entities: int = 500_000
    drawing_points: int = 5_000_000
    outline_vertices: int = 5_000
    plan_areas: int = 5_000
    wall_openings: int = 500
    elements: int = 1_000_000
    combinations: int = 5_000
    freedoms: int = 3_000_000
    sweep_points: int = 10_000
    vehicle_positions: int = 5_000_000


_COUNTED = {
    "file_bytes": "bytes",
    "nesting": "levels of nesting",
    "table_cells": "cells",
    "drawing_entities": "entities",
    "drawing_points": "points",
    "outline_vertices": "vertices",
    "plan_areas": "areas",
    "freedoms": "degrees of freedom",
}


def current() -> Limits:
    """The limits in force, with those that the environment sets.

    Example:
        >>> current().nesting
        32
    """
    return Limits(**{field.name: _limit(field.name) for field in fields(Limits)})


def require(name: str, value: float, path: Path = (), mend: str = "") -> None:
    """Refuses a count that is over a limit.

    Args:
        name: The field of `Limits`.
        value: The count.
        path: The entry of the model that is to blame.
        mend: How the user can make the count smaller.

    Example:
        >>> require("wall_openings", 3, ("walls", 0, "openings"), "draw several shorter walls")
    """
    limit = _limit(name)
    if not value <= limit:
        count = f"{value:,.0f}" if value < 1e15 else "countless"
        counted = _COUNTED.get(name, name.replace("_", " "))
        mend = f"{mend.rstrip('.')}, or raise" if mend else "raise"
        message = f"{count} {counted} are over the limit of {limit:,}; {mend} {_variable(name)}."
        raise ModelError(Problem(path, message))


def _variable(name: str) -> str:
    return f"GRILLAGE_MAX_{name.upper()}"


def _limit(name: str) -> int:
    text = os.environ.get(_variable(name), "").strip()
    if not text:
        return int(getattr(Limits, name))
    try:
        if (limit := int(float(text))) > 0:
            return limit
    except (ValueError, OverflowError):
        pass
    raise ModelError(f"{_variable(name)} is {text!r}; set it to a positive number, such as 5e6.")
