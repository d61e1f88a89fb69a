"""A designed floor as a scene shows it: at rest, and coloured by its utilisation."""

from dataclasses import replace

import numpy as np
import shapely

from grillage.arrays import Floats, Ints, ranges
from grillage.errors import ModelError, counted
from grillage.floor.planar import least_of_each, points_of, polygons_of
from grillage.reinforcement.design import Design
from grillage.studies.design.measures import utilisation_text
from grillage.view.pictures import shortened
from grillage.view.scene.fields import UTILISATION, Field
from grillage.view.scene.shot import Choice, Pose, Shot
from grillage.view.scene.stage import Stage
from grillage.view.solids.mesh import MEMBER, WALL
from grillage.view.utilisation.colours import REACH, on_scale
from grillage.view.utilisation.values import along_spans, punching_outlines

_NOTES = (
    "Red fails in strength, and grey is not designed. Around a column, the slab's colour includes "
    "punching."
)


class DesignStage(Stage):
    """It has no cases, and one field."""

    moves = False

    def __init__(self, design: Design) -> None:
        super().__init__(design.result)
        self.design, self.cases, self.preferred = design, [], []
        self.fields = {"utilisation": UTILISATION}
        solids, values = self.solids, np.zeros(len(self.centroids))
        on_members = self._on_members()
        values[: len(on_members)] = on_members
        # Columns, and all else that is not designed, are as grey as walls are.
        grey = (solids.role == MEMBER) & np.isnan(values[solids.station])
        self.solids = replace(solids, role=np.where(grey, WALL, solids.role))
        values = np.nan_to_num(values)
        for level in range(1, self.levels + 1):
            self._paint_slabs(level, values)
        nothing = np.empty((0, 2, 3)), solids.role[:0]
        self._at_rest = Pose(
            "", None, np.zeros((len(values), 6)), {"utilisation": values}, *nothing
        )

    def checked_field(self, name: str | None) -> str:
        if name is not None and str(name).strip().lower() != "utilisation":
            raise ModelError(f"a design is coloured by utilisation; for {name}, show its `result`.")
        return "utilisation"

    def unit(self, field: Field) -> str:
        return ""

    def heading(self, choice: Choice) -> str:
        return super().heading(choice._replace(case=self.design.code))

    def colouring(self, pose: Pose, name: str) -> Floats:
        return on_scale(self.painting(pose, name))

    def shot(self, choice: Choice) -> Shot:
        values = self._at_rest.values["utilisation"] * self.shown(choice.level)
        vertex = int(values[self.solids.station].round(9).argmax())
        peak = f"Largest: {utilisation_text(values.max())}, {shortened(self._place(vertex))}"
        count = sum(choice.level in (None, own.finding.level) for own in self.design.failures)
        peak = f"{counted(count, 'failure')}. " * bool(count) + peak
        return Shot(self._at_rest, "utilisation", REACH, peak, _NOTES, 0.0)

    def _on_members(self) -> Floats:
        """At the stations on bars; NaN where nothing is designed. No peak falls between two."""
        solids, spans = self.solids, self.design.state.forces.handing.spans
        rows, own = spans.stretches, along_spans(self.design)
        found = np.full(len(solids.element), np.nan)
        order = np.flatnonzero(self.design.members.designed[rows.span])
        order = order[np.argsort(rows.bar[order], kind="stable")]
        limits = (
            np.searchsorted(rows.bar[order], solids.element, side) for side in ("left", "right")
        )
        station, row = ranges(*limits)
        if not len(row):
            return found
        row = order[row]
        at = rows.origin[row] + solids.at[station]
        nearest = least_of_each(station, np.abs(at - at.clip(*rows.extent[row].T)))
        station, span, at = station[nearest], rows.span[row[nearest]], at[nearest]

        def keys(span: Ints, at: Floats) -> Floats:
            start, end = spans.faces[span].T
            return np.asarray(3 * span + ((at - start) / (end - start)).clip(0, 1))

        wanted, known = keys(span, at), keys(own.span, own.at)
        places, place = np.unique(wanted.round(9), return_inverse=True)
        values = np.interp(places, known, own.utilisation)
        np.maximum.at(
            values, np.searchsorted((places[1:] + places[:-1]) / 2, known), own.utilisation
        )
        found[station] = values[place]
        return found

    def _paint_slabs(self, level: int, values: Floats) -> None:
        """Each station takes the greatest of the cells round it."""
        triangles, cells = self.solids.slab, self.design.slabs.cells(level)
        triangles = triangles[self.station_levels[triangles[:, 0]] == level]
        if not len(triangles) or not len(cells.utilisation):
            return
        corners = self.centroids[triangles, :2]
        # A little smaller, so as not to touch the cells beside it.
        shapes = polygons_of(0.9 * corners + 0.1 * corners.mean(axis=1, keepdims=True))
        tree = shapely.STRtree(polygons_of(cells.corners))
        triangle, cell = tree.query_nearest(shapes)
        np.maximum.at(values, triangles[triangle], cells.utilisation[cell, None])
        stations = np.unique(triangles)
        near = shapely.STRtree(points_of(self.centroids[stations, :2]))
        for column, outline, used in punching_outlines(self.design, level):
            within = shapely.MultiPoint([column, *outline.reshape(-1, 2)]).convex_hull
            inside = np.r_[near.query(within, "intersects"), near.nearest(within)]
            np.maximum.at(values, stations[inside], used)
