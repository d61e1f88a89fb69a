"""Text that keeps clear of other text."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.studies.summary_tables import figures
from grillage.view.pictures import any_script

Way = tuple[float, float]
"""From a point to its label's centre: 1 is just far enough for the label to clear the point."""

AROUND: tuple[Way, ...] = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_GAP, _LINE, _SAMPLES = 1.5, 1.12, 8
BACKING = {"boxstyle": "round,pad=0.12", "facecolor": "white", "lw": 0, "alpha": 0.85}
"""For text that stands on colours or lines."""


def text_width(text: str, size: float) -> float:
    """In points."""
    return size * sum(map(_advance, text))


@cache
def _advance(sign: str) -> float:
    """As a share of the font's size. Measuring each label whole costs more than drawing it."""
    with any_script():
        font = FontProperties(size=1)
        bare, filled = (
            text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]
            for text in ("||", f"|{sign}|")
        )
    return float(filled - bare)


class Space:
    """Finds room for text, all in points. What comes first has first choice."""

    def __init__(self, room: Floats) -> None:
        self.room = room
        """The lowest and highest corners that text may reach."""
        self._taken, self._shunned = np.empty((0, 2, 2)), np.empty((2, 0))

    def shun(self, line: Floats) -> None:
        """Text keeps off a line through points (k, 2), where it has the choice."""
        between = np.linspace(line[:-1], line[1:], _SAMPLES).reshape(-1, 2)
        self._shunned = np.hstack([self._shunned, between.T])

    def reserve(self, centre: Floats, half: Floats) -> None:
        """Keeps text off a box."""
        self._taken = np.concatenate([self._taken, [[centre - half, centre + half]]])

    def claim(
        self,
        text: str,
        anchor: Floats,
        ways: Iterable[Way],
        *,
        size: float,
        clear: float = 2.0,
        angle: float = 0.0,
        bold: bool = False,
    ) -> Floats | None:
        """The offset to the text's centre in the first of the `ways` that is free, if any is."""
        # Hinting makes text on a screen a little wider than its outline.
        own = np.array([(1.18 if bold else 1.06) * text_width(text, size), _LINE * size]) / 2
        cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        turn = np.array([[cos, sin], [-sin, cos]])
        half = own @ np.abs(turn)
        offsets = (np.array(list(ways)) * (own + clear)) @ turn
        low, high = (anchor + offsets[:, None] + sign * half for sign in (-1, 1))
        apart = (low > self._taken[:, 1] + _GAP) | (high < self._taken[:, 0] - _GAP)
        within = ((low >= self.room[0]) & (high <= self.room[1])).all(axis=(1, 2))
        free = np.flatnonzero(apart.any(axis=2).all(axis=1) & within)
        if not len(free):
            return None
        way = next((k for k in free if not self._crosses(low[k, 0] + 1, high[k, 0] - 1)), free[0])
        self.reserve(anchor + offsets[way], half)
        return np.asarray(offsets[way])

    def _crosses(self, low: Floats, high: Floats) -> bool:
        x, y = self._shunned
        return bool(((x > low[0]) & (x < high[0]) & (y > low[1]) & (y < high[1])).any())


class Labels:
    """Writes on axes whose place and limits are final."""

    def __init__(self, axes: Axes) -> None:
        axes.apply_aspect()
        self.axes, self._points = axes, 72 / axes.figure.dpi
        self.space = Space(axes.bbox.get_points() * self._points)

    def in_points(self, length: float) -> float:
        """Of a length along x."""
        return float(length * self.axes.bbox.width / np.ptp(self.axes.get_xlim()) * self._points)

    def reserve(self, point: ArrayLike, half: Floats) -> None:
        """Keeps text off a box, whose half sizes are in points."""
        self.space.reserve(self._anchor(point), half)

    def write(
        self,
        text: str,
        point: ArrayLike,
        ways: Iterable[Way] = AROUND,
        *,
        size: float = 8.5,
        clear: float = 2.0,
        angle: float = 0.0,
        **style: Any,
    ) -> bool:
        """In the first of the `ways` that is free, `clear` points from the point, or not at all."""
        anchor, bold = self._anchor(point), style.get("weight") == "bold"
        offset = self.space.claim(
            text, anchor, ways, size=size, clear=clear, angle=angle, bold=bold
        )
        if offset is not None:
            annotate(self.axes, text, point, offset, size=size, rotation=angle, **style)
        return offset is not None

    def _anchor(self, point: ArrayLike) -> Floats:
        return np.asarray(self.axes.transData.transform(np.asarray(point)) * self._points)


def annotate(axes: Axes, text: str, point: ArrayLike, offset: Floats, **style: Any) -> None:
    """With its centre at an offset in points."""
    axes.annotate(
        text,
        tuple(np.asarray(point).tolist()),
        tuple(offset.tolist()),
        textcoords="offset points",
        ha="center",
        va="center",
        annotation_clip=False,
        zorder=6,
        **style,
    )


def value_text(value: float, noise: float = 0.0) -> str:
    """As the summary gives it, but with a minus sign that is long enough to be seen."""
    return figures(value, noise).replace("-", "−")
