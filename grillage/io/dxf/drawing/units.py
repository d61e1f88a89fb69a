"""The unit of a drawing, judged by its sizes, since headers are often wrong."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from grillage.errors import ModelError
from grillage.io.dxf.drawing.records import Drawing, Stroke
from grillage.units import UnitError, standard_name

METRES = {"mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "in": 0.0254, "ft": 0.3048}
HEADER_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 14: "dm"}
"""The values of $INSUNITS."""
IMPERIAL = ("in", "ft")
OWN_UNIT = "grillage unit"
"""The custom property in which an exported drawing confirms its header."""
_NAMES = {
    **{"mm": "millimetres", "cm": "centimetres", "dm": "decimetres", "m": "metres"},
    **{"in": "inches", "ft": "feet"},
}
# Misfits are in squared standard deviations. The header is worth this much, and no more.
_HEADER, _CONFIRMED_HEADER, _NOT_ROUND, _DOUBT = 5.0, 40.0, 1.5, 2.5


@dataclass(frozen=True)
class _Measure:
    """A size in the drawing, and what is usual: pairs of a median in metres and a log spread."""

    phrase: str
    size: float
    usual: tuple[tuple[float, float], ...]
    modules: tuple[float, float] | None = None
    """It is mostly a multiple of the first in metric work, and of the second in imperial."""

    def misfit(self, unit: str) -> float:
        metres = self.size * METRES[unit]
        misfit = min((math.log(metres / median) / spread) ** 2 for median, spread in self.usual)
        if self.modules:
            count = metres / self.modules[unit in IMPERIAL]
            misfit += _NOT_ROUND * (abs(count - round(count)) > 0.02)
        return misfit


def named_unit(name: str) -> str:
    try:
        unit = standard_name(name.strip(), "length")
    except UnitError:
        unit = name.strip().lower()
    if unit not in METRES:
        raise ModelError(f"--units {name!r} is not known; use one of {', '.join(METRES)}.")
    return unit


def choose_unit(
    drawing: Drawing, header: str | None, confirmed: bool, given: str | None
) -> tuple[str, str, list[str]]:
    """The unit, a sentence that says why, and warnings."""
    measures = [measure for measure in _measures(drawing) if measure.size > 0]
    misfits = {
        unit: sum(measure.misfit(unit) for measure in measures)
        - (unit == header) * (_CONFIRMED_HEADER if confirmed else _HEADER)
        for unit in METRES
        if unit != "dm" or unit in (header, given)
    }
    best, second = sorted(misfits, key=misfits.__getitem__)[:2]
    unit, warnings = given or best, []
    shown, per_metre = ("ft", 1 / METRES["ft"]) if unit in IMPERIAL else ("m", 1.0)
    sizes = ", ".join(
        measure.phrase.format(f"{measure.size * METRES[unit] * per_metre:.3g} {shown}")
        for measure in measures
    )
    if given:
        why = "as --units says"
        if misfits[given] > misfits[best] + _HEADER:
            warnings.append(
                f"the sizes suggest {_NAMES[best]}, not {_NAMES[given]}; check --units."
            )
    elif unit == header:
        why = "as the header says and the sizes confirm"
    else:
        why = f"judged by the sizes (the header says {_NAMES.get(header or '', 'nothing of use')})"
    if not given and misfits[second] - misfits[best] < _DOUBT:
        warnings.append(
            f"the unit could also be {_NAMES[second]}; if it is, give --units {second}."
        )
    return unit, f"{_NAMES[unit]}, {why}: {sizes}.", warnings


def _measures(drawing: Drawing) -> Iterator[_Measure]:
    yield _Measure("the plan is {} across", _extent(drawing), ((22.0, 0.85),))
    columns = drawing.of("columns")
    if sizes := [size for stroke in columns if (size := _size(stroke))]:
        size = float(np.quantile(sizes, 0.6, method="nearest"))
        yield _Measure("columns are {} wide", size, ((0.42, 0.42),), (0.025, 0.0508))
    if columns:
        spacing = _spacing(columns, size if sizes else 0.0)
        yield _Measure("columns stand {} apart", spacing, ((5.5, 0.45),), (0.05, 0.1524))
    gap = _gap(drawing.of("beams", "walls"))
    usual = ((0.28, 0.5), (4.5, 0.6))
    yield _Measure("lines of beams or walls are {} apart", gap, usual, (0.01, 0.0254))


def _extent(drawing: Drawing) -> float:
    """Of most of the structure, so that a stray line or a legend far away does not count."""
    outlines = [stroke.points for stroke in drawing.of("slab") if stroke.is_closed]
    points = np.concatenate(
        [stroke.points[:: 1 + len(stroke.points) // 8] for stroke in drawing.structural()]
    )
    low, high = np.quantile([points.real, points.imag], [0.04, 0.96], axis=1, method="nearest")
    spans = [max(np.ptp(outline.real), np.ptp(outline.imag)) for outline in outlines]
    return float(max([(high - low).max(), *spans]))


def _size(stroke: Stroke) -> float:
    points = stroke.points
    if len(points) > 16:
        return float(abs(points - points[0]).max())
    return float(abs(np.diff(points)).max(initial=0))


def _spacing(columns: list[Stroke], size: float) -> float:
    corners = [
        (s.points.real.min(), s.points.imag.min(), s.points.real.max(), s.points.imag.max())
        for s in columns
    ]
    if size:
        boxes = shapely.box(*(np.array(corners) + np.array([-1, -1, 1, 1]) * size / 4).T)
        centres = shapely.get_coordinates(
            shapely.centroid(shapely.get_parts(shapely.union_all(boxes)))
        )
    else:
        centres = np.unique(np.array(corners)[:, :2], axis=0)
    if len(centres) < 2:
        return 0.0
    distances = np.asarray(KDTree(centres).query(centres, k=2)[0])
    return float(np.quantile(distances[:, 1], 0.5, method="higher"))


def _gap(strokes: list[Stroke]) -> float:
    """The usual distance from a long line to the nearest one that runs beside it."""
    if not strokes:
        return 0.0
    starts = np.concatenate([stroke.points[:-1] for stroke in strokes])
    steps = np.concatenate([np.diff(stroke.points) for stroke in strokes])
    longest = np.argsort(-abs(steps))[:1000]
    longest = longest[abs(steps[longest]) > abs(steps).max(initial=0) / 10]
    starts, steps, gaps = starts[longest], steps[longest], []
    for start, step in zip(starts[:100], steps[:100], strict=True):
        middle = (start + step / 2 - starts) / steps
        beside = (abs(middle.real - 0.5) < 0.5) & (abs(middle.imag) > 1e-3)
        beside &= abs((step / steps).imag) < 0.01 * abs(step / steps)
        if beside.any():
            gaps.append((abs(middle.imag) * abs(steps))[beside].min())
    return float(np.quantile(gaps, 0.5, method="lower")) if gaps else 0.0
