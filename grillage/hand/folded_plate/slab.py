"""The dimensions of a ribbed slab, and their checks."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import isfinite
from numbers import Integral, Real

import numpy as np

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem

# Round-off in a strip's stiffness grows as the fourth power of span over clear width.
_NARROWEST_STRIP = 1 / 2000
_MOST_RIBS = 1000


def is_count(value: object, least: int) -> bool:
    """Whether `value` is a whole number, `least` or more."""
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= least


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool) and isfinite(value)


@dataclass(frozen=True, kw_only=True)
class RibbedSlab:
    """Rectangular ribs along x, joined by a slab, over one span or two equal ones.

    The first rib's axis is y = 0, and the slab ends at the outer faces of the edge ribs. All sizes
    are lengths in one unit.

    Args:
        span: The length of each span.
        spacing: The distance between the ribs' centres.
        thickness: The slab's thickness.
        b, h: A rib's width and its overall depth.
        E: The elastic modulus, in force / length².
        nu: Poisson's ratio.
        ribs: The number of ribs, from 1 to 1,000.
        spans: 1 or 2.
        edge_b: The width of both edge ribs. By default it is `b`.
        edge_spacing: The distance from an edge rib's centre to the next. By default it is
            `spacing`.

    Example:
        >>> slab = RibbedSlab(
        ...     span=480, spacing=25, thickness=3, b=6.3, h=17.7, E=3.6e6, nu=0.15, ribs=17
        ... )
        >>> slab.y[-1].item()
        400.0
    """

    span: float
    spacing: float
    thickness: float
    b: float
    h: float
    E: float
    nu: float
    ribs: int
    spans: int = 1
    edge_b: float | None = None
    edge_spacing: float | None = None

    def __post_init__(self) -> None:
        if problems := list(self._value_problems()) or list(self._shape_problems()):
            raise ModelError(problems)

    @property
    def length(self) -> float:
        """The distance between the end supports."""
        return self.span * self.spans

    @property
    def G(self) -> float:
        return self.E / (2 * (1 + self.nu))

    @property
    def y(self) -> Floats:
        """The position of each rib's axis."""
        steps = np.full(self.ribs - 1, self.spacing, float)
        steps[:1] = steps[-1:] = self.edge_spacing or self.spacing
        return np.concatenate([[0.0], np.cumsum(steps)])

    @property
    def widths(self) -> Floats:
        """The width of each rib."""
        widths = np.full(self.ribs, self.b, float)
        widths[[0, -1]] = self.edge_b or self.b
        return widths

    @property
    def clear(self) -> Floats:
        """The width of slab between the faces of each rib and the next."""
        return np.diff(self.y) - (self.widths[:-1] + self.widths[1:]) / 2

    def _value_problems(self) -> Iterator[Problem]:
        for name in ("span", "spacing", "thickness", "b", "h", "E", "edge_b", "edge_spacing"):
            value = getattr(self, name)
            if value is None and name.startswith("edge_"):
                continue
            if not (_is_number(value) and value > 0):
                yield Problem((name,), f"{value!r} is not a positive number; give one.")
        if not (_is_number(self.nu) and -1 < self.nu <= 0.5):
            yield Problem(("nu",), f"{self.nu!r} is no Poisson's ratio; give one in (-1, 0.5].")
        if not (is_count(self.ribs, 1) and self.ribs <= _MOST_RIBS):
            yield Problem(("ribs",), f"{self.ribs!r} is no count of ribs; give 1 to {_MOST_RIBS}.")
        if not (is_count(self.spans, 1) and self.spans <= 2):
            yield Problem(("spans",), f"the method cannot take {self.spans!r} spans; give 1 or 2.")

    def _shape_problems(self) -> Iterator[Problem]:
        if self.h < self.thickness:
            yield Problem(("h",), f"is the overall depth; give at least {self.thickness:g}.")
        least = _NARROWEST_STRIP * self.length
        if (self.clear < least).any():
            yield Problem(
                ("spacing",),
                f"leaves {self.clear.min():g} of slab between two ribs, and the method needs "
                f"{least:g}; space the ribs further apart or make them narrower.",
            )
