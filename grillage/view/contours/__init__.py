"""Filled contours in plan of a slab's moments, shears and deflection."""

from collections.abc import Iterable
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import Triangulation

from grillage.errors import ModelError, unknown
from grillage.floor.plan.records import Level
from grillage.floor.results.slab.field import AVERAGING_WIDTH, SLAB_FORCES
from grillage.floor.solve import FloorResult
from grillage.results.result import EnvelopeCase
from grillage.studies.shell_peaks import shell_unit
from grillage.view.contours.bands import COLOURS, bands_for, ends_of, label_peaks
from grillage.view.contours.surfaces import (
    SEARCHED_CLEAR,
    Surface,
    deflection_surface,
    slab_surface,
)
from grillage.view.labels import BACKING, Labels
from grillage.view.pictures import INK, NOTE, plain
from grillage.view.plans.framing import draw_framing, draw_unvalued
from grillage.view.plans.sheet import plan_sheet

CONTOURS = {
    "mx": "Slab moment mx",
    "my": "Slab moment my",
    "mxy": "Slab twisting moment mxy",
    "vx": "Slab shear vx",
    "vy": "Slab shear vy",
    "deflection": "Deflection",
}
_AVERAGED = f"averaged across {AVERAGING_WIDTH:g} slab thicknesses"
_CLEAR = "The labels give the peaks at least one slab thickness from supports and edges."
_NOTES = {
    "mx": f"mx bends the slab along x. It is positive in sagging, and {_AVERAGED}.",
    "my": f"my bends the slab along y. It is positive in sagging, and {_AVERAGED}.",
    "mxy": _CLEAR,
    "vx": f"vx is {_AVERAGED}. {_CLEAR}",
    "vy": f"vy is {_AVERAGED}. {_CLEAR}",
    "deflection": "Downwards is positive.",
}
_OWN, _GLOBAL = (
    "each panel's own, as drawn in it.",
    ("the global axes, not the rotated panel's own."),
)
_NOISE = 1e-9
_UPLIFT_SHOWN, _LEAST_SHOWN = 0.05, 0.002
_PEAKS_APART = 0.075
"""As a share of the plan's size."""


def plot_contours(
    result: FloorResult,
    field: str,
    case: str | Iterable[str] | None = None,
    level: int = 1,
    *,
    own_axes: bool = False,
) -> Figure:
    """Draws a contour plan of the deflection, or of a force in the solid slab.

    Moments and shears are per unit width, in the model's units. An envelope gets two plans, of the
    least and of the greatest values.

    Args:
        result: What `grillage.solve` returned.
        field: "mx", "my", "mxy", "vx", "vy" or "deflection".
        case: One or several load cases and combinations. By default all the combinations, or all
            the load cases if there are none.
        level: The level to draw, from 1 at the lowest.
        own_axes: Whether x and y are each panel's own axes, as in the summary. By default they are
            the global axes, as in `slab()`.

    Example:
        >>> result = grillage.solve(grillage.load("models/two_way_slab.toml"))
        >>> plot_contours(result, "mx").savefig("mx.png")
    """
    if not isinstance(result, FloorResult):
        raise ModelError("contours are for floors; for a frame's shells, use `grillage view`.")
    result.frame.level(level)
    if field not in CONTOURS:
        raise ModelError(unknown("field", field, CONTOURS))
    contours = Contours(result, result.envelope(case), level, own_axes)
    if field not in contours.fields:
        raise ModelError(
            f"level {level} has no solid slab, and so no {field}; draw its deflection, or a rib."
        )
    return contours.figure(field)


class Contours:
    """Of one level. The slab's forces are all read at once."""

    def __init__(
        self, result: FloorResult, enveloped: EnvelopeCase, level: int, own_axes: bool = False
    ) -> None:
        self.result, self.enveloped, self.level = result, enveloped, level
        stations = result.locator.slabs.stations
        solid, turned = (
            level in stations.level,
            stations.direction[stations.level == level, 1].any(),
        )
        self.own_axes = bool(own_axes and turned)
        self._axes = " x and y are " + (_OWN if own_axes else _GLOBAL) if turned else ""
        self.fields = [name for name in CONTOURS if solid or name not in SLAB_FORCES]
        self._slab: Surface | None = None

    def surface(self, field: str) -> Surface:
        """With `bounds` (2, points) of this field alone."""
        envelope = self.enveloped.envelope
        if field not in SLAB_FORCES:
            return deflection_surface(envelope, self.result.frame.level(self.level))
        if self._slab is None:
            self._slab = slab_surface(self.result, envelope, self.level, self.own_axes)
        bounds = self._slab.bounds
        # Round-off would otherwise be painted in full colour.
        bounds = np.where(np.abs(bounds) > _NOISE * np.abs(bounds).max(), bounds, 0.0)
        return self._slab._replace(bounds=bounds[..., SLAB_FORCES.index(field)])

    def _searched(self, field: str, surface: Surface) -> Surface:
        """The places that may be labelled: for a force, those that the summary searches."""
        if field not in SLAB_FORCES or not surface.bounds.any():
            return surface
        slabs = self.result.locator.slabs
        stations = slabs.stations
        own = stations.level == self.level
        if field in SEARCHED_CLEAR and (own & stations.clear).any():
            own &= stations.clear
        bounds = slabs.bounds(self.enveloped.envelope, self.own_axes)
        bounds = bounds[:, own, SLAB_FORCES.index(field)]
        return Surface(stations.point[own], surface.triangles[:0], bounds)

    def figure(self, field: str) -> Figure:
        frame, units, surface = self.result.frame, self.result.model.units, self.surface(field)
        ends, searched = ends_of(surface.bounds), self._searched(field, surface)
        # An end of an envelope that has next to nothing of its sign is left out.
        least = (_UPLIFT_SHOWN if field == "deflection" else _LEAST_SHOWN) * np.abs(
            surface.bounds
        ).max()
        ends = [e for e in ends if (np.outer(e.signs, surface.bounds[e.row]) >= least).any()]
        bands = bands_for(surface.bounds[[end.row for end in ends]])
        where = f", level {self.level}" * (len(frame.levels) > 1)
        title = f"{CONTOURS[field]}{where}: {plain(self.enveloped.name, 55)}"
        sheet = plan_sheet(
            frame, [self.level] * len(ends), title, key=True, foot=0.5, part=surface.points
        )
        x, y = surface.points.T
        mesh, note = Triangulation(x, y, surface.triangles), _NOTES[field]
        radius = _PEAKS_APART * np.ptp(frame.level(self.level).deck.points, axis=0).max()
        for axes, end in zip(sheet.plans, ends, strict=True):
            values = surface.bounds[end.row].clip(bands.levels[0], bands.levels[-1])
            axes.tricontourf(mesh, values, bands.levels, **bands.style).set_gid(COLOURS)
            if values.min() < 0 < values.max():
                axes.tricontour(mesh, values, [0.0], colors=INK, linewidths=0.5, linestyles=":")
            axes.set_title(end.title, loc="left", fontsize=10)
            unvalued = field in SLAB_FORCES and draw_unvalued(axes, frame.level(self.level))
            labels = draw_framing(axes, frame, self.level)
            label_peaks(labels, searched.points, searched.bounds[end.row], end.signs, radius)
            if self.own_axes and field in SLAB_FORCES:
                _draw_own_axes(labels, frame.level(self.level).level)
        note += self._axes * (field in SLAB_FORCES)
        note += " Ribbed slab and band beams are grey: see their diagrams." * unvalued
        unit = shell_unit(field, units) if field in SLAB_FORCES else units.length
        bands.draw_key(sheet.key, plain(unit))
        sheet.figure.text(0.02, 0.008, fill(note, 135), size=8.5, color=NOTE, va="bottom")
        return sheet.figure


def _draw_own_axes(labels: Labels, level: Level) -> None:
    """An arrow along x in each panel that has solid slab."""
    panels: dict[object, Any] = {}
    for slab, polygon in level.surfaces:
        if slab.ribs is None and polygon.area:
            panels.setdefault(
                slab.direction if slab.path[0] == "zones" else slab.path, (slab, polygon)
            )
    for slab, polygon in panels.values():
        middle, angle = (
            polygon.representative_point().coords[0],
            np.degrees(np.arctan2(*slab.direction[::-1])),
        )
        ways = [(0, 0), (0, 2), (0, -2), (2, 0), (-2, 0), (0, 4), (0, -4)]
        labels.write("x →", middle, ways, size=10, angle=angle, color=INK, bbox=BACKING, gid="axes")
