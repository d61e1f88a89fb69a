"""A diagram as SVG: the same drawing as `figures` gives, in a twentieth of the time."""

from collections.abc import Iterator
from html import escape

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.view.diagrams.panels import HEADROOM, SOLID, CurvePanel, Diagram
from grillage.view.pictures import FONTS, INK, NOTE

_TICK = 3.5
_TO_BASELINE = 0.28
"""From the middle of a line of text, as a share of its size."""
_UNSEEN = 0.05
"""In points."""


def as_svg(diagram: Diagram) -> str:
    """Its y runs from minus its height at the top to zero, so that only a sign changes."""
    width, height = diagram.width, diagram.height
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}pt" height="{height:g}pt" '
        f'viewBox="0 {-height:g} {width:g} {height:g}" font-family="{FONTS}" '
        'text-anchor="middle" stroke-linejoin="round">',
        f'<rect y="{-height:g}" width="100%" height="100%" fill="white"/>',
        _text(diagram.heading, width / 2, height - 13, 12),
        _text(diagram.footnote, 0.02 * width, 6.5, 8.5, NOTE, "start"),
    ]
    for panel in diagram.panels:
        parts += ['<g class="panel">', *_curves(panel), *_axes(panel), *_labels(panel), "</g>"]
    return "".join([*parts, "</svg>"])


def _curves(panel: CurvePanel) -> Iterator[str]:
    ends = panel.limits[1]
    for zone in panel.zones:
        yield _path([panel.in_points(zone.repeat(2), ends[[0, 1, 1, 0]])], f'fill="{SOLID}"')
    for at, colour in panel.lines:
        yield _path([panel.in_points(at, ends)], _stroke(colour, 0.6))
    for one, other, colour, opacity in panel.shades:
        sides = zip(_stretches(panel, one), _stretches(panel, other), strict=True)
        outlines = [np.vstack([there, back[::-1]]) for there, back in sides]
        yield _path(outlines, f'fill="{colour}" fill-opacity="{opacity}"')
    for own in panel.bounds:
        yield _path(_stretches(panel, own), f'class="curve" {_stroke(INK, 1)}')
    yield _path(_stretches(panel, 0 * panel.at), _stroke("black", 0.7))
    triangle = 2.9 * np.array([[-1, -1], [1, -1], [0, 1.2]])
    yield _path([panel.in_points(at, 0) + triangle for at in panel.supports], f'fill="{INK}"')


def _axes(panel: CurvePanel) -> Iterator[str]:
    (left, right), (bottom, top) = panel.box.tolist()
    lines = [np.array([[left, top], [left, bottom], [right, bottom]])]
    for at, text in panel.ticks(0).items():
        x = panel.in_points(at, 0)[0]
        lines.append(np.array([[x, bottom], [x, bottom - _TICK]]))
        yield _text(text, x, bottom - 11, 8)
    for value, text in panel.ticks(1).items():
        y = panel.in_points(0, value)[1]
        lines.append(np.array([[left, y], [left - _TICK, y]]))
        yield _text(text, left - 2 * _TICK, y, 8, anchor="end")
    yield _path(lines, _stroke("black", 0.8))
    yield _text(panel.title, left, top + HEADROOM + 6, 10, anchor="start")
    yield _text(panel.caption, (left + right) / 2, bottom - 23.5, 9)


def _labels(panel: CurvePanel) -> Iterator[str]:
    for value in panel.values:
        x, y = panel.in_points(*value.point)
        yield f'<circle cx="{x:.1f}" cy="{-y:.1f}" r="2" fill="{value.colour}"/>'
    for text, point, offset, size, colour in (*panel.names, *panel.values):
        x, y = panel.in_points(*point) + offset
        yield _text(text, x, y, size, colour)


def _stretches(panel: CurvePanel, values: Floats) -> list[Floats]:
    """A curve's unbroken parts, in points."""
    points = panel.in_points(panel.at, values)
    edges = np.flatnonzero(np.diff(np.isfinite(points).all(axis=1), prepend=False, append=False))
    return [own for own in np.split(points, edges)[1::2] if len(own) > 1]


def _path(lines: list[Floats], style: str) -> str:
    """In whole tenths of a point, each from the last, which takes the fewest characters."""
    moves = []
    for line in lines:
        if len(line) > 4:
            line = shapely.get_coordinates(
                shapely.simplify(shapely.linestrings(line), _UNSEEN, preserve_topology=False)
            )
        x, y, *steps = np.diff(np.rint(10 * line).astype(int), axis=0, prepend=0).ravel().tolist()
        moves.append(f"M{x} {y}l{' '.join(map(str, steps))}".replace(" -", "-"))
    return f'<path transform="scale(.1 -.1)" d="{"".join(moves)}" {style}/>'


def _stroke(colour: str, width: float) -> str:
    return f'fill="none" stroke="{colour}" stroke-width="{10 * width:g}"'


def _text(text: str, x: float, y: float, size: float, colour: str = "", anchor: str = "") -> str:
    """`y` is that of its middle."""
    style = f' fill="{colour}"' * bool(colour) + f' text-anchor="{anchor}"' * bool(anchor)
    place = f'x="{x:.1f}" y="{_TO_BASELINE * size - y:.1f}"'
    return f'<text {place} font-size="{size:g}"{style}>{escape(text)}</text>' * bool(text)
