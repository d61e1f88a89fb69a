"""What the entries of a floor share: locations, outlines, end conditions and stiffness factors."""

from typing import Annotated, Literal

from msgspec import Meta, field

from grillage.quantities import (
    Entry,
    Factor,
    FactorOrZero,
    Ordinal,
    Point,
    RotationalStiffness,
)

Place = str | Point
"""A crossing of grid lines such as "A/1", or [x, y]."""
Corners = tuple[Place, Place]
Levels = Annotated[tuple[Ordinal, ...], Meta(min_length=1)] | None
End = Literal["fixed", "pinned"] | RotationalStiffness
"""How the end of a rib or a beam takes bending from what carries it."""
# msgspec 0.23 crashes on the union of a bounded number and a tuple of fixed length.
PAIR = Meta(min_length=2, max_length=2)


class Arc(Entry, kw_only=True):
    """In an outline, it stands between two locations and makes that side a circular arc.

    Args:
        via: A third location on the arc: a grid intersection such as "A/1", or [x, y] (length).

    Example:
        >>> bowed = ("A/1", "B/1", Arc(via=(8.5, 3)), "B/2", "A/2")
    """

    via: Place


Outline = Annotated[tuple[str | Point | Arc, ...], Meta(min_length=3)]


class Cracking(Entry, kw_only=True):
    """Multipliers on stiffness that allow for cracking. They leave the weight as it is.

    Args:
        bending: The multiplier on the bending stiffness.
        torsion: The multiplier on the torsional stiffness, which may be 0.

    Example:
        >>> cracked = Cracking(bending=0.5, torsion=0.1)
    """

    bending: Factor = 1.0
    torsion: FactorOrZero = 1.0


class Line(Entry, kw_only=True):
    """A place `on` grid lines, optionally `between` two others, or `from` a place `to` another."""

    on: tuple[str, ...] = ()
    between: tuple[str, str] | None = None
    from_: Place | None = field(default=None, name="from")
    to: Place | None = None
