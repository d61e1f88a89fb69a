"""The places at which a level's solid slab is designed, and the forces there."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import csr_array, eye_array, kron, vstack

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.linalg.algebra import Sparse
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.planar import centres_of, collected, grown, points_of, polygons_of
from grillage.floor.results.slab.field import SlabField, turned_forces
from grillage.reinforcement.slabs.demands import Demands, demands_of
from grillage.reinforcement.slabs.effects import Effects
from grillage.reinforcement.slabs.job import Job, Region

_CANDIDATES = 64


class SitedField(SlabField):
    @property
    def corner_sites(self) -> Ints:
        """(c, 4)"""
        return self._sites


class Field:
    """Places are in the model's units, and forces in newtons and millimetres."""

    def __init__(
        self, job: Job, meshed: MeshedLevel, sites: SitedField, regions: Sequence[Region]
    ) -> None:
        """`regions` are the solid ones."""
        self.job, self.meshed, self.sites, self.regions = job, meshed, sites, regions
        self.corners: Floats = meshed.deck.cells.clear[sites.cell]
        tree = shapely.STRtree([region.polygon for region in regions])
        self.cell_region: Ints = tree.nearest(points_of(centres_of(self.corners)))
        self._site_region = np.zeros(len(sites.points), dtype=np.intp)
        self._site_region[sites.corner_sites] = self.cell_region[:, None]
        self._levers = np.array([self._levers_of(region) for region in regions])
        shells, own = job.result.system.elements.shells, sites.cell + meshed.first_shell
        centres = shells.own_centre_forces(own)
        self._in_shells = [csr_array(vstack([shells.corner_moments(own), centres]))]
        if self._levers.any():
            # Forces in the plane are averaged just as the moments are.
            each, twisting = eye_array(len(own)), np.eye(8, k=-3) * (np.arange(8) < 3)
            in_plane = vstack([kron(each, np.tile(np.eye(3, 8), (4, 1))), kron(each, twisting)])
            self._in_shells.append(csr_array(in_plane @ centres))
        self._count = 8 if self._levers.any() else 5

    def _levers_of(self, region: Region) -> Floats:
        """A zone's moments are taken about its panel's mid-plane, as those round it are.

        Between ribs nothing else resists a tension in its plane, so they are also taken about its
        own compressed face.
        """
        if region.slab.panel < 0:
            return np.zeros((2, 2))
        panel = self.meshed.level.slabs[region.slab.panel]
        lever = (region.h - panel.thickness * self.job.scale.length) / 2
        if panel.ribs is None:
            return np.full((2, 2), lever)
        return np.array([[lever, region.h / 2], [lever, -region.h / 2]])

    def _read(self, solution: Solution, sites: Ints) -> Floats:
        """(sites, q, c): in each site's own axes."""
        scale, count = self.job.scale, len(self.sites.points)
        forces, turn = self.sites.forces, turned_forces(self.sites.directions[sites])
        if is_few := len(sites) < count:
            forces = forces[(count * np.arange(5)[:, None] + sites).ravel()]
        found = [
            turn
            @ (solution.read(forces @ own) if is_few else forces @ solution.read(own))
            .reshape(5, len(sites), -1)
            .swapaxes(0, 1)
            for own in self._in_shells
        ]
        units = scale.force / np.where(np.arange(self._count) < 3, 1.0, scale.length)
        return np.asarray(np.hstack(found)[:, : self._count] * units[:, None])

    @cached_property
    def _swept(self) -> Floats:
        every = np.arange(len(self.sites.points))
        found = self.job.combinations.swept(
            ("slabs to design", self.meshed.number),
            lambda solution: self._read(solution, every).reshape(-1, solution.loads.vectors),
            len(every) * self._count,
        )
        return found.reshape(len(every), self._count, *found.shape[1:])

    def demands(self, rows: Sparse) -> Demands:
        """At places, given their (k, sites) interpolation."""
        sites = np.unique(rows.indices).astype(np.intp)
        own, combinations = rows[:, sites], self.job.combinations
        values, swept = (
            (own @ each.reshape(len(sites), each[0].size)).reshape(rows.shape[0], *each.shape[1:])
            for each in (self._read(combinations.solution, sites), self._swept[sites])
        )
        return demands_of(Effects(combinations, values, swept), self._levers[self.region_of(rows)])

    def _nearest(self, point: Floats, region: int) -> Floats:
        """(4, 2): the corners of a region's cell that is nearest to a point."""
        cells = self.corners[self.cell_region == region]
        gaps = np.linalg.norm(centres_of(cells) - point, axis=1)
        near = cells[np.argsort(gaps, kind="stable")[:_CANDIDATES]]
        return np.asarray(near[shapely.distance(polygons_of(near), points_of(point)).argmin()])

    def placed(self, point: Floats, region: int) -> tuple[Floats, Sparse]:
        """(1, 2): the nearest place in a region's cells to a point; and its interpolation."""
        corners = self._nearest(point, region)[None]
        line = shapely.shortest_line(polygons_of(corners), points_of(point))
        found = shapely.get_coordinates(line)[:1]
        return found, self.sites.interpolation(found, 1e-6 * (centres_of(corners) - found))

    def region_of(self, rows: Sparse) -> Ints:
        return np.asarray(self._site_region[rows.argmax(axis=1)])

    @cached_property
    def supports(self) -> shapely.STRtree:
        """Beams, walls and bearings."""
        return shapely.STRtree([run.footprint for run in self.meshed.level.runs])

    def support_gaps(self, points: Floats) -> Floats:
        found = np.full(len(points), np.inf)
        (point, _), gaps = self.supports.query_nearest(
            points_of(points), return_distance=True, all_matches=False
        )
        found[point] = gaps
        return found

    def least_depth(self, region: Ints) -> Floats:
        """To the inner layer of the model's own size of bar."""
        h = np.array([own.h for own in self.regions])[region]
        return np.asarray(
            (h - self.job.cover - 1.5 * self.job.bar.diameter) / self.job.scale.length
        )

    @cached_property
    def stations(self) -> tuple[Floats, Sparse, Bools]:
        """As `SlabField.stations`, and with more at d from the supports. The sites are first."""
        points, rows, clear = self.sites.stations
        region, gaps = self.region_of(rows), self.support_gaps(points)
        h = np.array([own.slab.thickness for own in self.regions])[region]
        rim = np.flatnonzero(clear & (np.abs(gaps / h - 1) < 0.1))
        if not len(rim):
            return points, rows, clear
        places = points_of(points[rim])
        lines = shapely.shortest_line(
            self.supports.geometries[self.supports.nearest(places)], places
        )
        feet = shapely.get_coordinates(lines)[::2]
        nearer = feet + (points[rim] - feet) * (self.least_depth(region[rim]) / gaps[rim])[:, None]
        return (
            np.vstack([points, nearer]),
            csr_array(vstack([rows, self.sites.interpolation(nearer)])),
            np.r_[clear, np.ones(len(rim), dtype=bool)],
        )

    def is_clear(self, point: Floats, region: int) -> bool:
        """Whether one-way shear has a meaning at a point, as at the `stations` that are clear."""
        deck, place, own = self.meshed.deck, points_of(point)[0], self.regions[region]
        if self.support_gaps(point[None])[0] < 0.99 * self.least_depth(np.array([region]))[0]:
            return False
        ribbed = [polygon for slab, polygon in deck.level.surfaces if slab.ribs]
        edges = deck.region.boundary - grown(
            collected(list(self.supports.geometries)), deck.plan.tolerance / 4
        )
        others = [edges, *ribbed, *(j.footprint for j in deck.joints.values())]
        return not shapely.dwithin(others, place, 0.99 * own.slab.thickness).any()
