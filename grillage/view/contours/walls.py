"""A wall in elevation, coloured by the forces in its shells, with its resultants."""

from collections.abc import Iterable, Sequence
from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from grillage.arrays import Floats
from grillage.errors import ModelError, unknown
from grillage.floor.mesh.frame import MeshedWall
from grillage.floor.mesh.walls.sections import piers_of
from grillage.floor.plan.places import figure as coordinate
from grillage.floor.planar import centres_of, merged, polygons_of
from grillage.floor.solve import FloorResult
from grillage.frame.facets import SHELL_FORCES
from grillage.results.probe import Probe
from grillage.results.result import EnvelopeCase
from grillage.studies.shell_peaks import shell_bounds, shell_unit
from grillage.view.contours.bands import COLOURS, End, bands_for, ends_of, label_peaks
from grillage.view.labels import Labels, value_text
from grillage.view.pictures import INK, NOTE, inches, plain, tick_text
from grillage.view.shapes import draw_areas

_TITLES = {
    "nx": "Horizontal force nx",
    "ny": "Vertical force ny",
    "nxy": "Shear in plane nxy",
    "mx": "Horizontal bending mx",
    "my": "Vertical bending my",
    "mxy": "Twisting mxy",
    "vx": "Shear out of plane vx",
    "vy": "Shear out of plane vy",
}
USUAL = ("ny", "nxy", "nx", "my")
_NOTE = (
    "Values at the shells' centres: a peak at a joint or a corner grows as the mesh is refined. "
    "Tension is positive, and a positive moment puts it on the far face."
)
_NOISE = 1e-9
_MOST_ROWS = 30
_LEAST_SHRUNK = 0.75
_WIDTH, _LEFT, _KEY, _ABOVE, _BELOW, _LINE = 10.0, 0.6, 0.85, 0.45, 0.5, 0.19
_TALLEST = 9.0
"""In inches."""


def plot_wall(
    result: FloorResult,
    wall: str,
    case: str | Iterable[str] | None = None,
    field: str | None = None,
) -> Figure:
    """Draws a wall's elevation through all its storeys, coloured by its forces.

    They are per unit length, in the model's units. An envelope gets two elevations of each force,
    of the least and of the greatest values.

    Args:
        result: What `grillage.solve` returned.
        wall: The wall's name.
        case: One or several load cases and combinations. By default all the combinations, or all
            the load cases if there are none.
        field: "nx", "ny", "nxy", "mx", "my", "mxy", "vx" or "vy". By default, ny, nxy, nx and my
            are all drawn.

    Example:
        >>> result = grillage.solve(grillage.load("models/house.toml"))
        >>> plot_wall(result, "A", field="nxy").savefig("wall.png")
    """
    if not isinstance(result, FloorResult):
        raise ModelError("walls belong to floors; for a frame's shells, use `grillage view`.")
    names = dict.fromkeys(each.name for each in result.frame.walls)
    if not names:
        raise ModelError("the floor has no wall to draw; add one under [[walls]].")
    if str(wall) not in names:
        raise ModelError(unknown("wall", wall, names))
    if field is not None and field not in _TITLES:
        raise ModelError(unknown("force in a wall", field, _TITLES))
    return elevation(result, result.envelope(case), str(wall), [field] if field else USUAL)


def elevation(
    result: FloorResult, enveloped: EnvelopeCase, name: str, fields: Sequence[str]
) -> Figure:
    structure, units = result.structure, result.model.units
    storeys = [wall for wall in result.frame.walls if wall.name == name]
    shells = np.concatenate([wall.shells for wall in storeys])
    cells, along = np.concatenate([wall.corners for wall in storeys]), _along(storeys[0])
    whole = merged(list(polygons_of(cells)), result.frame.plan.hair)
    bounds = shell_bounds(enveloped.envelope)
    levers = np.where([force[0] == "m" for force in SHELL_FORCES], structure.size, 1.0)
    noise = _NOISE * np.abs(bounds / levers).max() * levers
    bounds = np.where(np.abs(bounds) > noise, bounds, 0.0)[:, shells]
    ends, table = ends_of(bounds), _resultants(result, enveloped, storeys)

    wide, tall = np.ptp(cells.reshape(-1, 2), axis=0)

    def scale(across: int) -> float:
        width = (_WIDTH / across - _KEY) / len(ends) - _LEFT
        return float(min(width / wide, _TALLEST / -(-len(fields) // across) / tall))

    across = 2 if len(fields) > 1 and scale(2) > _LEAST_SHRUNK * scale(1) else 1
    rows, width, height = -(-len(fields) // across), wide * scale(across), tall * scale(across)
    height = max(height, 1.0)
    block = len(ends) * (_LEFT + max(width, 1.0)) + _KEY
    width, indent = max(width, 1.0), (_WIDTH - across * block) / 2
    foot = 0.55 + _LINE * len(table)
    figure = Figure(figsize=(_WIDTH, 0.45 + rows * (_ABOVE + height + _BELOW) + foot))
    top = figure.get_figheight()
    figure.suptitle(f"Wall {plain(name, 40)}: {plain(enveloped.name, 55)}", y=1 - 0.1 / top)
    for index, field in enumerate(fields):
        row, column = divmod(index, across)
        bottom = foot + (rows - 1 - row) * (_ABOVE + height + _BELOW) + _BELOW
        values = bounds[..., SHELL_FORCES.index(field)]
        bands = bands_for(values)
        for k, end in enumerate(ends):
            left = indent + column * block + k * (_LEFT + width) + _LEFT
            axes = figure.add_axes(inches(figure, left, bottom, width, height))
            shapes = PolyCollection(list(cells), array=values[end.row], **bands.style)
            shapes.set(edgecolor="face", linewidth=0.3, gid=COLOURS)
            axes.add_collection(shapes)
            title = ",\n".join(filter(None, [_TITLES[field], end.title.lower()]))
            axes.set_title(title, fontsize=9.5)
            axes.set_xlabel(plain(f"{along}, {units.length}"), fontsize=8.5, labelpad=1)
            axes.set_ylabel(plain(f"z, {units.length}"), fontsize=8.5, labelpad=1)
            draw_areas(axes, [whole], facecolor="none", edgecolor=INK, lw=0.8, clip_on=False)
            _finish(axes, cells, storeys, values[end.row], end)
        left = indent + column * block + len(ends) * (_LEFT + width) + 0.15
        key = figure.add_axes(inches(figure, left, bottom, 0.13, min(height, 3) - 0.05))
        bands.draw_key(key, plain(shell_unit(field, units)))
    for row, line in enumerate(table):
        for x, text in zip((0.04, 0.54, 0.75, 0.96), line, strict=True):
            style = {"ha": "right" if x > 0.1 else "left", "weight": "normal" if row else "bold"}
            figure.text(x, (foot - _LINE * (row + 0.8)) / top, text, style, size=8.5, color=INK)
    figure.text(0.02, 0.06 / top, fill(_NOTE, 160), size=8.5, color=NOTE, va="bottom")
    return figure


def _along(wall: MeshedWall) -> str:
    """The name of the coordinate along it."""
    segment = wall.drawn.segment
    x, y = (coordinate(round(at, 2)) for at in segment.origin)
    return "xy"[segment.axis] if segment.axis >= 0 else f"From ({x}, {y})"


def _finish(axes: Axes, cells: Floats, storeys: list[MeshedWall], values: Floats, end: End) -> None:
    """The floors, the scales and the peaks."""
    points = cells.reshape(-1, 2)
    low, high, size = points.min(axis=0), points.max(axis=0), np.ptp(points, axis=0).max()
    floors = np.unique([wall.heights for wall in storeys])
    axes.hlines(floors, low[0], high[0], color=INK, lw=0.5, linestyles="--")
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_yticks(floors[:: -(-len(floors) // 12)])
    axes.locator_params(axis="x", nbins=3)
    axes.tick_params(labelsize=8)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(tick_text)
    axes.spines[:].set_visible(False)
    radius = max(0.6 * np.diff(floors).min(), 0.15 * size)
    label_peaks(Labels(axes), centres_of(cells), values, end.signs, radius)


def _resultants(
    result: FloorResult, enveloped: EnvelopeCase, storeys: list[MeshedWall]
) -> list[list[str]]:
    """A heading, then what `wall()` and `lintel()` answer in the wall's plane, from the top down.

    Piers and lintels are left out if they are many.
    """
    units, locator = result.model.units, result.locator
    in_plane = ("N", "Vy", "Mz") if storeys[0].drawn.segment.axis == 1 else ("N", "Vz", "My")

    def row(words: str, probe: Probe, names: tuple[str, ...] = in_plane) -> list[str]:
        found = dict(zip(probe.names, enveloped.envelope.ranges(probe), strict=True))
        noise = 1e-7 * max(max(abs(own.min), abs(own.max)) for own in found.values())
        ends = (
            [value_text(found[name].min, noise), value_text(found[name].max, noise)]
            for name in names
        )
        return [words, *(" to ".join(dict.fromkeys(own)) for own in ends)]

    force, couple = plain(units.force), plain(f"{units.force}·{units.length}")
    rows = [["", f"Axial force, {force}", f"Shear, {force}", f"Moment in plane, {couple}"]]
    detailed = sum(2 + 3 * len(wall.holes) for wall in storeys) <= _MOST_ROWS
    for wall in reversed(storeys):
        for hole in wall.holes if detailed else ():
            for at in (hole.start, hole.end):
                words = f"storey {wall.storey}, lintel at {coordinate(round(at, 2))}"
                rows.append(
                    row(words, locator.lintel(wall.name, at, wall.storey), ("N", "Vz", "My"))
                )
        for number, pier in enumerate(piers_of(wall) if detailed and wall.holes else (), start=1):
            start, end = (coordinate(round(at, 2)) for at in pier.places)
            words = f"storey {wall.storey}, bottom of pier {number} ({start} to {end})"
            rows.append(row(words, locator.wall(wall.name, wall.storey, pier=number)))
        rows.append(row(f"storey {wall.storey}, bottom", locator.wall(wall.name, wall.storey)))
    return rows
