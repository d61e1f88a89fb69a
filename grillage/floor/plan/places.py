"""Grid lines, and the places that a floor file names with them."""

from math import isfinite

import numpy as np

from grillage.arrays import Floats
from grillage.errors import ModelError, Path, Problem, unknown
from grillage.floor.model import Corners, Grid, Line, LineLoad, Place
from grillage.floor.plan.segments import Segment, chords, on_axis, straight
from grillage.floor.planar import XY, Interval

__all__ = ["AXES", "XY", "GridLines", "Interval", "Rectangle", "figure", "overlap"]

AXES = "xy"
Rectangle = tuple[Interval, Interval]
"""Its extents along x and along y."""


def overlap(first: Interval, second: Interval) -> float:
    """The length that two intervals share; negative for the gap between them."""
    return min(first[1], second[1]) - max(first[0], second[0])


def figure(value: float) -> str:
    """A coordinate as it stands in a name."""
    if abs(value) >= 99_999.5:
        # Map coordinates need their decimals.
        return f"{round(value, 3):.12g}"
    return f"{round(value, 9) + 0.0:.6g}"


class GridLines:
    """The labelled lines of a floor. `coordinates[0]` holds the x of each line across x."""

    def __init__(self, grid: Grid) -> None:
        problems = list(_grid_problems(grid))
        if problems:
            raise ModelError(problems)
        tables = (grid.x, grid.y)
        self.lines = {
            label: (axis, value) for axis in (0, 1) for label, value in tables[axis].items()
        }
        self.labels = tuple(sorted(table, key=table.__getitem__) for table in tables)
        self.coordinates: tuple[Floats, ...] = tuple(
            np.sort(np.array(list(table.values()), dtype=float)) for table in tables
        )

    def line(self, label: str, path: Path) -> tuple[int, float]:
        """The axis that a grid line crosses, and where."""
        if label not in self.lines:
            raise ModelError(Problem(path, unknown("grid line", label, self.lines)))
        return self.lines[label]

    def coordinate(self, axis: int, value: float | str) -> float:
        """A number, or the label of a line across an axis."""
        if not isinstance(value, str):
            if not isfinite(value):
                raise ModelError(f"{value} is not a coordinate; give a finite number.")
            return float(value)
        if value not in self.labels[axis]:
            raise ModelError(unknown(f"line of grid.{AXES[axis]}", value, self.labels[axis]))
        return self.lines[value][1]

    def point(self, place: Place, path: Path) -> XY:
        if not isinstance(place, str):
            return place
        self.refuse_missing_slash(place, path)
        found = dict(self.line(label.strip(), path) for label in place.split("/"))
        if len(found) != 2 or place.count("/") != 1:
            message = (
                f"{place!r} is not a grid intersection; name one line of grid.x and one of grid.y, "
                'as in "A/1", or give the coordinates [x, y].'
            )
            raise ModelError(Problem(path, message))
        return found[0], found[1]

    def refuse_missing_slash(self, text: str, path: Path) -> None:
        """Drawings write an intersection as "A1" or "A-1", which could be one line's label."""
        if "/" in text or text in self.lines:
            return
        for cut in range(1, len(text[:40])):
            a, b = text[:cut].strip(" -,:"), text[cut:].strip()
            if a in self.lines and b in self.lines and self.lines[a][0] != self.lines[b][0]:
                message = f"a grid intersection is written with a slash; did you mean '{a}/{b}'?"
                raise ModelError(Problem(path, message))

    def rectangle(self, corners: Corners, path: Path) -> Rectangle:
        (x0, y0), (x1, y1) = (self.point(corner, path) for corner in corners)
        if x0 == x1 or y0 == y1:
            raise ModelError(Problem(path, "these corners enclose no area; give opposite ones."))
        return (min(x0, x1), max(x0, x1)), (min(y0, y1), max(y0, y1))

    def ends(self, entry: Line | LineLoad, path: Path) -> tuple[XY, XY] | None:
        """The two ends of an entry given by `from` and `to`; None for one `on` grid lines."""
        if entry.on and entry.from_ is None and entry.to is None:
            return None
        if entry.on or entry.between or entry.from_ is None or entry.to is None:
            message = "give either `on` (with `between` if you wish), or both `from` and `to`."
            raise ModelError(Problem(path, message))
        first, last = self.point(entry.from_, (*path, "from")), self.point(entry.to, (*path, "to"))
        if first == last:
            raise ModelError(Problem(path, "`from` and `to` are the same location; move one."))
        return first, last

    def course(self, entry: Line | LineLoad, path: Path, tolerance: float) -> list[Segment]:
        """The straight, or the chords of the arc, between an entry's ends; or else its lines."""
        ends, via = self.ends(entry, path), getattr(entry, "via", None)
        if ends is None and via is not None:
            message = "an arc needs `from` and `to`; give those in place of `on`."
            raise ModelError(Problem((*path, "via"), message))
        if ends is None:
            return self.segments(entry, path)
        if via is None:
            return [straight(*ends)]
        return chords(ends[0], self.point(via, (*path, "via")), ends[1], tolerance, (*path, "via"))

    def segments(self, entry: Line | LineLoad, path: Path) -> list[Segment]:
        """The grid lines that an entry is `on`, endless unless it is `between` two others."""
        if len(set(entry.on)) < len(entry.on):
            raise ModelError(Problem((*path, "on"), "a grid line is listed twice; remove one."))
        segments = []
        for label in entry.on:
            across, at = self.line(label, (*path, "on"))
            start, end = -np.inf, np.inf
            if entry.between:
                limits = [self.line(other, (*path, "between")) for other in entry.between]
                start, end = sorted(value for _, value in limits)
                if start == end or any(axis == across for axis, _ in limits):
                    message = f"name two different lines that cross line {label!r}."
                    raise ModelError(Problem((*path, "between"), message))
            segments.append(on_axis(1 - across, at, start, end, label))
        return segments

    def label(self, axis: int, value: float) -> str | None:
        """The grid line at a coordinate, if there is one."""
        lines = self.coordinates[axis]
        if not len(lines):
            return None
        nearest = int(np.abs(lines - value).argmin())
        close = abs(lines[nearest] - value) <= 1e-9 * max(np.ptp(lines), abs(value))
        return self.labels[axis][nearest] if close else None

    def describe_line(self, across: int, value: float) -> str:
        return self.label(across, value) or f"{AXES[across]}={figure(value)}"

    def describe(self, point: XY) -> str:
        """A point as a crossing such as "A/1" if it is one, or else by its coordinates."""
        x, y = self.label(0, point[0]), self.label(1, point[1])
        return f"{x}/{y}" if x and y else f"({figure(point[0])}, {figure(point[1])})"

    def describe_near(self, point: Floats | XY, tolerance: float) -> str:
        """As `describe`, for a computed point, to no more digits than matter."""
        x, y = np.round(point, 2 - int(np.floor(np.log10(tolerance)) + 1)).tolist()
        return self.describe((x, y))


def _grid_problems(grid: Grid) -> list[Problem]:
    problems = []
    for key, table in (("x", grid.x), ("y", grid.y)):
        seen: dict[float, str] = {}
        for label, value in table.items():
            path = ("grid", key, label)
            if "/" in label or label != label.strip() or not label:
                message = 'a label cannot be blank, contain "/" or end in a space; rename it.'
                problems.append(Problem(path, message))
            if key == "y" and label in grid.x:
                problems.append(Problem(path, "grid.x has this label too; rename one of them."))
            if seen.setdefault(value, label) != label:
                message = f"line {seen[value]!r} has the same coordinate; move or remove one."
                problems.append(Problem(path, message))
    if grid.above is not None and not grid.storeys:
        problems.append(Problem(("grid", "above"), "`above` needs `storeys`; add their heights."))
    return problems
