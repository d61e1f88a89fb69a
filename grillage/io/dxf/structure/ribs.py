"""The ribs of an area, from their centre lines or their faces, and from a label."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.io.dxf.drawing.labels import Labels, is_about_ribs
from grillage.io.dxf.drawing.records import Text
from grillage.io.dxf.structure.records import Notes, Ribs
from grillage.io.dxf.structure.sides import SAME, Side, centroid, points_of

_FURTHER = ("b_top", "edge_b", "cross_b", "cross_h")


class RibLines:
    def __init__(self, sides: Sequence[Side]) -> None:
        self.sides = [side for side in sides if not side.sweep and side.length > 0.2]
        self.tree = shapely.STRtree([side.line for side in self.sides])

    def within(self, area: shapely.Polygon) -> list[Side]:
        inner = area.buffer(-5 * SAME)
        return [
            self.sides[k]
            for k in sorted(self.tree.query(inner, "intersects").tolist())
            if self.sides[k].line.intersection(inner).length > min(self.sides[k].length / 2, 0.6)
        ]


def rib_label(texts: Sequence[Text], labels: Labels) -> Text | None:
    about = (text for text in texts if text.part == "ribs" or is_about_ribs(text.words))
    return next((t for t in about if labels.spacing(t.words) or labels.section(t.words)), None)


def read_ribs(
    area: shapely.Polygon, lines: RibLines, label: Text | None, labels: Labels, notes: Notes
) -> Ribs | None:
    sides, words = lines.within(area), label.words if label else ""
    spacing = labels.spacing(words)
    if label and spacing and (len(spacing) > 1 or "waffle" in words.lower()):
        spacing = (spacing[-1], spacing[0])
    elif not sides and not spacing:
        return None
    direction = _direction(sides) if sides else _forwards(label.direction if label else 1)
    if (
        label
        and spacing
        and abs((label.direction / direction).real) < 0.01
        and _says_direction(words, spacing)
    ):
        direction = _forwards(label.direction)
    rows = [_row(_offsets(sides, way)) for way in (direction, direction * -1j)]
    if spacing:
        ribs = Ribs(direction, spacing, rows[0][1] if rows[0] else None)
        rows = rows[: len(spacing)]
    elif rows[0]:
        # Lines across at a far wider spacing are the ends of troughs, or cross ribs.
        if not rows[1] or rows[1][0] > 2.2 * rows[0][0]:
            if rows[1] and len(rows[1][2]) > 2:
                notes.skip(
                    "lines across one-way ribs (add `cross`, if they are ribs)", centroid(area)
                )
            rows = rows[:1]
        ribs = Ribs(
            direction, tuple(row[0] for row in rows if row), rows[0][1] if rows[0] else None
        )
    else:
        notes.skip("lines of ribs with no even spacing", sides[0].middle)
        return None
    if "by bay" not in words:
        ribs = replace(
            ribs, through=_through(ribs, [row[2] if row else None for row in rows], area)
        )
    if sides and ribs.through is None and "by bay" not in words:
        notes.doubt(
            "ribs that are unevenly spaced were set out again at an even spacing", centroid(area)
        )
    drawn = shapely.MultiLineString([side.line for side in sides]).convex_hull
    if (
        sides
        and not spacing
        and drawn.buffer(ribs.spacing[0]).intersection(area).area < 0.7 * area.area
    ):
        notes.doubt("ribs drawn in part of a bay were taken to fill it", centroid(drawn))
    if size := labels.section(words, ribs.b) or labels.section(words):
        ribs = replace(ribs, b=size[0], h=size[1])
    if label:
        notes.labels[words] = None
    further = [(key, value) for key in _FURTHER if (value := labels.setting(words, key))]
    return replace(ribs, further=(*further, *labels.counts(words, "cross")))


def is_same_layout(one: Ribs, other: Ribs) -> bool:
    """Whether the ribs of one bay, carried on, would be those of another."""
    if (one.h, one.further, len(one.spacing)) != (other.h, other.further, len(other.spacing)):
        return False
    sizes = np.subtract([one.b or 0, *one.spacing], [other.b or 0, *other.spacing])
    if abs(one.direction - other.direction) > 0.005 or abs(sizes).max() > SAME / 5:
        return False
    if one.through is None or other.through is None:
        return one.through == other.through
    shift = (other.through - one.through) / one.direction
    return all(
        _is_whole(np.array([gap]), step)
        for gap, step in zip((shift.imag, shift.real), one.spacing, strict=False)
    )


def _says_direction(words: str, spacing: tuple[float, ...]) -> bool:
    """With lines both ways, a label that tells them apart reads along the main ribs."""
    return len(spacing) > 1 or "cross" in words


def _forwards(direction: complex) -> complex:
    return Side(0j, direction).forwards().direction(0)


def _direction(sides: list[Side]) -> complex:
    """Of the greatest length of line; for a waffle, the way nearer to +x."""
    turns = np.array([side.direction(0) ** 2 for side in sides])
    lengths = np.array([side.length for side in sides])
    options = turns[np.unique(turns.round(2), return_index=True)[1]]
    totals = (abs(options[:, None] - turns) < 0.02) @ lengths
    best = options[np.argmax(totals * (1 + 0.3 * (options.real > -1e-6)))]
    alike = abs(turns - best) < 0.02
    return _forwards(complex((turns * lengths)[alike].sum()) ** 0.5)


def _offsets(sides: list[Side], direction: complex) -> Floats:
    """How far left of the origin each line of this direction lies."""
    along = [side for side in sides if abs((side.direction(0) / direction).imag) < 0.01]
    offsets = np.sort([(side.middle / direction).imag for side in along])
    return np.asarray(offsets[np.diff(offsets, prepend=-np.inf) > SAME])


def _row(offsets: Floats) -> tuple[float, float | None, Floats] | None:
    """The spacing, the width if the lines are faces, and the offsets of the ribs' axes."""
    gaps = np.diff(offsets)
    if not len(gaps):
        return None
    width = _commonest(gaps[gaps < 0.36]) if (gaps < 0.36).any() else 0.0
    is_web = abs(gaps - width) < SAME / 2
    if width > 0.05 and 3 * is_web.sum() >= len(gaps) and not (is_web[1:] & is_web[:-1]).any():
        axes = offsets[:-1][is_web] + width / 2
        spacing = _commonest(np.diff(axes)) if len(axes) > 1 else width + float(gaps.max())
        return (spacing, width, axes) if spacing > width + 0.1 and len(gaps) > 1 else None
    spacing = _commonest(gaps)
    return (spacing, None, offsets) if spacing > 0.2 else None


def _commonest(values: Floats) -> float:
    alike = abs(values[:, None] - values) < SAME / 2
    return float(values[alike[alike.sum(axis=1).argmax()]].mean())


def _is_whole(gaps: Floats, step: float) -> bool:
    return bool((abs(gaps - step * np.round(gaps / step)) < SAME).all())


def _through(ribs: Ribs, rows: list[Floats | None], area: shapely.Polygon) -> complex | None:
    """A point on a rib each way, if all that are drawn lie whole spacings from it."""
    middle = centroid(area) / ribs.direction
    place = [middle.imag, middle.real]
    for way, (axes, spacing) in enumerate(zip(rows, ribs.spacing, strict=True)):
        if axes is None:
            return None
        # Ribs along an edge lie where the edge does.
        ways = ribs.direction * (1, -1j)[way]
        inner = [at for at in axes.tolist() if _is_inside(area, ways, at, spacing)] or axes.tolist()
        if not _is_whole(np.array(inner) - inner[0], spacing):
            return None
        place[way] = min(inner, key=lambda at: abs(at - place[way]))
    return complex(place[1], place[0]) * ribs.direction


def _is_inside(area: shapely.Polygon, direction: complex, offset: float, spacing: float) -> bool:
    corners = (points_of(area) / direction).imag
    return bool(abs(corners - offset).min() > spacing / 4)
