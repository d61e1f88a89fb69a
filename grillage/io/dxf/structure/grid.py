"""Grid lines, and the labels in their bubbles."""

import cmath
import re
from collections.abc import Iterator
from itertools import count

import numpy as np

from grillage.io.dxf.drawing.records import Drawing, Text
from grillage.io.dxf.structure.records import Notes
from grillage.io.dxf.structure.sides import SAME, Side, all_sides, merged

_SHORTEST, _SQUARE = 2.0, 0.002
_LABEL = re.compile(r"[^\W\d_]{0,2}[-.]?\d{0,2}(?:[.,/]\d)?[a-z]?['’′\"]{0,2}")


def grid_sides(drawing: Drawing) -> list[Side]:
    """Whole lines, though they are drawn dash by dash."""
    strokes = [stroke for stroke in drawing.of("grid") if not stroke.is_closed]
    sides = all_sides(stroke for stroke in strokes if not stroke.endless)
    points = np.concatenate([stroke.points for stroke in drawing.structural()])
    for stroke in strokes:
        if stroke.endless and stroke.points[0] != stroke.points[1]:
            line = Side(*stroke.points.tolist())
            places = ((points - line.start) / line.direction(0)).real
            sides.append(line.part(places.min() - 1, places.max() + 1))
    return [side for side in merged(sides, gap=1.0) if side.length >= _SHORTEST]


def grid_direction(sides: list[Side]) -> complex:
    """That of the most grid lines, or square to them, within 45° of +x."""
    lines = [side for side in sides if not side.sweep]
    if not lines:
        return 1
    turns, lengths = np.array([(line.direction(0) ** 4, line.length) for line in lines]).T
    alike = abs(turns[:, None] - turns) < 4 * _SQUARE
    # Of two families as long as each other, the one that is square already is kept.
    best = alike[np.argmax((alike @ lengths.real) * (1 + 0.5 * (abs(turns - 1) < 4 * _SQUARE)))]
    angle = cmath.phase((turns * lengths)[best].sum()) / 4
    return cmath.rect(1, angle) if abs(angle) > 2e-5 and best.sum() > 1 else 1


def read_grid(drawing: Drawing, notes: Notes) -> tuple[dict[str, float], dict[str, float]]:
    texts = [text for text in drawing.texts if _could_label(text)]
    bubbles = list(_bubbles(drawing))
    lines: list[tuple[int, float, Side]] = []
    for side in grid_sides(drawing):
        along = side.direction(0)
        if side.sweep or min(abs(along.real), abs(along.imag)) > _SQUARE:
            notes.skip("grid lines that are skew or curved", side.middle)
        elif abs(along.imag) > 0.5:
            lines.append((0, side.middle.real, side))
        else:
            lines.append((1, side.middle.imag, side))
    offers = sorted(
        (misfit, index, text.words, number)
        for index, (_, _, side) in enumerate(lines)
        for number, text in enumerate(texts)
        if (misfit := _misfit(side, text, bubbles)) is not None
    )
    labels: dict[int, str] = {}
    owners: dict[int, int] = {}
    for _, index, words, number in offers:
        if owners.setdefault(number, index) == index:
            labels.setdefault(index, words.replace("/", "-"))
    grid: tuple[dict[str, float], dict[str, float]] = ({}, {})
    for index in sorted(range(len(lines)), key=lambda k: (k not in labels, lines[k][:2])):
        axis, at, side = lines[index]
        if any(abs(at - other) <= SAME for other in grid[axis].values()):
            continue
        label, taken = labels.get(index, ""), grid[0] | grid[1]
        if not label or label in taken:
            cause = "whose label is used twice" if label else "with no label"
            notes.doubt(f"grid lines {cause} were given a new label", side.start)
            stem = f"{label}_" if label else "XY"[axis]
            label = next(f"{stem}{k}" for k in count(1 + bool(label)) if f"{stem}{k}" not in taken)
        grid[axis][label] = at
    x, y = (dict(sorted(table.items(), key=lambda item: item[1])) for table in grid)
    return x, y


def _could_label(text: Text) -> bool:
    if text.part == "grid":
        return len(text.words) <= 24 and not re.fullmatch(r"\d{4,}|\d+[.,]\d\d+", text.words)
    return not text.part and bool(_LABEL.fullmatch(text.words))


def _bubbles(drawing: Drawing) -> Iterator[tuple[complex, float]]:
    for stroke in drawing.of("grid", ""):
        if stroke.is_closed and len(stroke.points) > 6:
            centre = complex(stroke.points[:-1].mean())
            radii = abs(stroke.points - centre)
            if radii.max() < min(1.2 * radii.min(), 2.0):
                yield centre, float(radii.max())


def _misfit(line: Side, text: Text, bubbles: list[tuple[complex, float]]) -> float | None:
    """How badly a text sits as a line's label; None if it cannot be that."""
    local = line.local(text.at)
    if abs(local.imag) > 3:
        return None
    ringed = [(at, radius) for at, radius in bubbles if abs(text.at - at) < radius]
    size = ringed[0][1] if ringed else text.height
    local = line.local(ringed[0][0]) if ringed else local
    beyond = max(-local.real, local.real - line.length)
    # A bubble may be cranked aside, to clear its neighbour.
    aside = size * (2.5 if ringed or text.part == "grid" else 1.5)
    if abs(local.imag) > max(aside, 0.2) or not -max(3 * size, 1) < beyond < max(6 * size, 3):
        return None
    return 3 * abs(local.imag) + abs(beyond) / 3 + 2 * (not ringed) + (text.part != "grid")
