"""A diagram laid out in points: its panels, with their labels, supports and grid lines.

`figures` draws it with matplotlib, and `svg` for the report, which may hold sixty of them.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.floor.plan.places import GridLines
from grillage.view.diagrams.peaks import Label
from grillage.view.diagrams.supports import Support
from grillage.view.labels import Space, value_text
from grillage.view.pictures import BLUE, INK, NOTE, RED, shortened, tick_text

HEADROOM = 25.0
"""In points: for two rows of names over a panel."""
SOLID = "#ece9e2"
_MARGINS = np.array([[0.03], [0.28]])
_NAME_WAYS = [(aside, up) for up in (1, 2.9) for aside in (0, 0.4, -0.4, 0.8, -0.8)]


class Text(NamedTuple):
    text: str
    point: tuple[float, float]
    offset: Floats
    """To its centre, in points."""
    size: float
    colour: str


@dataclass
class Panel:
    """Axes whose place and limits are final."""

    box: Floats
    """Left and right, then bottom and top, in points from the drawing's bottom left corner."""
    limits: Floats
    """The values at those edges."""
    supports: list[float] = field(default_factory=list)
    lines: list[tuple[float, str]] = field(default_factory=list)
    """Upright ones, each with its colour."""
    names: list[Text] = field(default_factory=list)
    values: list[Text] = field(default_factory=list)

    def in_points(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """(..., 2)"""
        scale = np.diff(self.box)[:, 0] / np.diff(self.limits)[:, 0]
        points = np.stack(np.broadcast_arrays(x, y), axis=-1)
        return np.asarray(self.box[:, 0] + (points - self.limits[:, 0]) * scale)

    def ticks(self, axis: int) -> dict[float, str]:
        low, high = sorted(self.limits[axis].tolist())
        places = MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)
        return {
            at: f"{at + 0.0:.6g}".replace("-", "−") if axis else tick_text(at)
            for at in map(float, places)
            if low <= at <= high
        }

    def mark_supports(self, supports: Sequence[Support], grid: GridLines | None, axis: int) -> None:
        """A line and a name at each support, and at each other grid line across the `axis`."""
        self.supports = [support.at for support in supports]
        (start, end), (_, top) = self.limits.tolist()
        lines = []
        if grid is not None and axis >= 0:
            for at, label in zip(grid.coordinates[axis].tolist(), grid.labels[axis], strict=True):
                nearest = np.abs(np.subtract(self.supports, at)).min(initial=np.inf)
                if start <= at <= end and nearest >= 0.015 * (end - start):
                    lines.append(Support(at, label))
        space = Space(self.box.T + np.array([[-22, 0], [10, HEADROOM]]))
        for marks, colour, ink in ((supports, "#9aa0a8", INK), (lines, "#d5d8dd", NOTE)):
            for at, name in marks:
                self.lines.append((at, colour))
                shown = shortened(name.removeprefix("column "), 26)
                offset = space.claim(shown, self.in_points(at, top), _NAME_WAYS, size=8)
                if offset is not None:
                    self.names.append(Text(shown, (at, top), offset, 8, ink))


class Shade(NamedTuple):
    one: Floats
    other: Floats
    colour: str
    opacity: float


@dataclass(kw_only=True)
class CurvePanel(Panel):
    """One quantity along a member. NaN parts the stretches of a curve."""

    title: str
    caption: str
    """Under it."""
    at: Floats
    bounds: Floats
    """(2, k): the least and the greatest."""
    zones: Floats

    @property
    def shades(self) -> list[Shade]:
        low, high = self.bounds
        return [
            Shade(0 * high, high.clip(0), RED, 0.13),
            Shade(0 * low, low.clip(None, 0), BLUE, 0.13),
            Shade(low, high, "#6b7280", 0.3),
        ]

    def ticks(self, axis: int) -> dict[float, str]:
        return {0.0: "0"} if axis and not np.nan_to_num(self.bounds).any() else super().ticks(axis)

    def write_values(self, values: Sequence[Label]) -> None:
        """Each on the outside of its curve."""
        space, upwards = Space(self.box.T), self.limits[1, 1] > self.limits[1, 0]
        for own in self.bounds:
            space.shun(self.in_points(self.at, own))
        for at, value, side in values:
            out = 1 if (value > 0) == upwards else -1
            asides = (0.95 * side, 0.0, -0.95 * side) if side else (0.0, 0.9, -0.9)
            ways = [(aside, out * rows) for rows in (1, 1.7, 2.7) for aside in asides]
            ways += [(side or 1, -out), (side or -1, -out)]
            text = value_text(value)
            if (offset := space.claim(text, self.in_points(at, value), ways, size=8.5)) is not None:
                self.values.append(Text(text, (at, value), offset, 8.5, RED if value > 0 else BLUE))


def limits_around(places: Floats, values: Floats, *, upside_down: bool) -> Floats:
    """As `Panel.limits`, with the line of zero and with room for labels."""
    ends = np.array([(np.nanmin(own), np.nanmax(own)) for own in (places, np.append(values, 0))])
    ends += (np.diff(ends) == 0) * np.array([-0.05, 0.05])
    ends += _MARGINS * np.diff(ends) * [-1, 1]
    return np.array([ends[0], ends[1, ::-1] if upside_down else ends[1]])


class Diagram(NamedTuple):
    width: float
    height: float
    heading: str
    panels: list[CurvePanel]
    footnote: str
