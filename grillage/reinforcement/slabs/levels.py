"""The slabs of one level, designed together: punching asks for bars, and then counts on them."""

from copy import copy

import numpy as np
import shapely

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import surface_at
from grillage.floor.planar import centres_of, points_of
from grillage.reinforcement.crack_control import Watched
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.slabs.columns import Seating
from grillage.reinforcement.slabs.demands import Demands, no_demands
from grillage.reinforcement.slabs.field import Field, SitedField
from grillage.reinforcement.slabs.job import Job, Region
from grillage.reinforcement.slabs.local_loads import LocalLoads, UnderLoad
from grillage.reinforcement.slabs.punching import Column
from grillage.reinforcement.slabs.records import Punching
from grillage.reinforcement.slabs.solid import PASSES, Judged, Places, Solid
from grillage.reinforcement.slabs.topping import Topping

# As a share of the bay. There the shear round a column has fallen to that across a whole bay.
_COLUMN_REACH = 0.25


class LevelDesign:
    def __init__(self, job: Job, meshed: MeshedLevel, sites: SitedField) -> None:
        self.job, self.meshed, self.regions = job, meshed, job.regions(meshed)
        solid = [region for region in self.regions if region.slab.ribs is None]
        self.field = Field(job, meshed, sites, solid) if solid and len(sites.cell) else None
        places, self._clear = self._places(solid)
        outer = _outer_layers(solid, places)
        self.solids = {own: Solid(job, own, places[own], outer[own]) for own in solid}
        self.toppings = self._toppings()
        self.seating = Seating(job, meshed, self.regions)
        self.columns = self._seated()
        self._before_links = self._settled()
        self._reinforce(None)

    def laid_again(self, cracks: Watched) -> "LevelDesign":
        """With bars for cracks too. The depths stay, and so do the areas that are required."""
        found = copy(self)
        found.solids = {region: copy(own) for region, own in self.solids.items()}
        found.columns = list(map(copy, self.columns))
        found._reinforce(cracks)
        return found

    def _reinforce(self, cracks: Watched | None) -> None:
        self.punchings: list[Punching] = []
        self.findings: list[tuple[Finding, Failure | None]] = []
        self.warnings: list[str] = []
        for region, own in self.solids.items():
            own.lay(self._before_links[region], cracks)
        for column in self.columns:
            punching, findings = column.checked(self._steel)
            self.punchings.append(punching)
            self.findings += findings
        self._take_in_links()
        self.checked = self._beyond_columns_in_each()
        self.judged: dict[Region, Judged] = {}
        for region, own in self.solids.items():
            self.judged[region] = own.judged(*own.places[:2], self.checked[region])
            self.findings += own.findings(self.judged[region]) + self._under_loads(own)
            self._warn(own)
        for topping in self.toppings.values():
            self.findings += topping.findings()

    def _places(self, solid: list[Region]) -> tuple[dict[Region, Places], dict[Region, Bools]]:
        """Each region's stations, and which of them are clear of supports and edges."""
        none = np.empty((0, 4), dtype=np.intp)
        empty = Places(np.empty((0, 2)), no_demands(0), np.empty((0, 4, 2)), none, none[:, 0])
        places, clear = dict.fromkeys(solid, empty), dict.fromkeys(solid, np.empty(0, dtype=bool))
        if (field := self.field) is None:
            return places, clear
        points, rows, is_clear = field.stations
        demands, owner = field.demands(rows), field.region_of(rows)
        for index, region in enumerate(solid):
            cells = field.cell_region == index
            corners = field.sites.corner_sites[cells]
            own = np.union1d(corners, np.flatnonzero(owner == index))
            chosen = Demands._make(each[own] for each in demands)
            site = np.where(own < len(field.sites.points), own, -1)
            places[region] = Places(
                points[own], chosen, field.corners[cells], np.searchsorted(own, corners), site
            )
            clear[region] = is_clear[own]
        return places, clear

    def _toppings(self) -> dict[Region, Topping]:
        ribbed, cells = [own for own in self.regions if own.slab.ribs], self.meshed.deck.cells
        if not ribbed:
            return {}
        corners = cells.clear[cells.ribbed]
        tree = shapely.STRtree([region.polygon for region in ribbed])
        owner = tree.nearest(points_of(centres_of(corners)))
        return {
            region: Topping(self.job, region, corners[owner == index])
            for index, region in enumerate(ribbed)
        }

    def _seated(self) -> list[Column]:
        if not (seats := self.seating.seats):
            return []
        forces, arms = self.seating.forces()
        first = np.cumsum([0, *(len(seat.arms) for seat in seats)])
        return [
            Column(seat, forces[k : k + 1], arms[first[k] : first[k + 1]])
            for k, seat in enumerate(seats)
        ]

    def _settled(self) -> dict[Region, Bools]:
        """Finds sizes of bar that fit. Gives the stations at which one-way shear is checked."""
        while True:
            for column in self.columns:
                column.settle(self.solids)
            self._covered = [column.covered for column in self.columns]
            wanted = [own for column in self.columns for own in column.wanted()]
            tree = shapely.STRtree([shapely.Polygon(own.corners) for own in wanted])
            for region, own in self.solids.items():
                own.wanted = [wanted[k] for k in np.sort(tree.query(region.polygon, "intersects"))]
            checked = self._beyond_columns_in_each()
            if not sum(own.enlarged(checked[region]) for region, own in self.solids.items()):
                return checked

    def _beyond_columns_in_each(self) -> dict[Region, Bools]:
        return {
            region: self.beyond_columns(own.places.points, self._clear[region])
            for region, own in self.solids.items()
        }

    def _take_in_links(self) -> None:
        self._covered = [column.covered for column in self.columns]
        for index, (column, punching) in enumerate(zip(self.columns, self.punchings, strict=True)):
            if (links := punching.links) is not None:
                reach = links.first + (links.rows - 1) * links.spacing + punching.d
                self._covered[index] |= column.seat.footprint.buffer(reach)

    def beyond_columns(self, points: Floats, among: Bools) -> Bools:
        """Which of some points lie outside the slab that punching is the check for."""
        found = among.copy()
        if not self.columns or not among.any() or self.field is None:
            return found
        chosen = np.flatnonzero(among)
        tree = shapely.STRtree(points_of(points[chosen]))
        found[chosen[tree.query(self._covered, "intersects")[1]]] = False
        seats = [column.seat for column in self.columns]
        centres = points_of(np.array([seat.column.point for seat in seats]))
        reach = np.array([_COLUMN_REACH * seat.bay * (1 + 1e-6) for seat in seats])
        seat, point = tree.query(centres, "dwithin", reach)
        footprints = np.array([own.footprint for own in seats])
        gaps = shapely.distance(footprints[seat], tree.geometries[point])
        nearer = gaps < self.field.support_gaps(points[chosen[point]]) * (1 - 1e-6)
        found[chosen[point[nearer]]] = False
        return found

    def region_at(self, points: Floats) -> Ints:
        """Indices into `regions`, or -1 off the slab."""
        deck, level = self.meshed.deck, self.meshed.level
        found = surface_at(level, points, deck.slack)
        if (off := found < 0).any():
            found[off] = surface_at(level, points[off], deck.plan.tolerance / 4)
        return found

    def _steel(self, points: Floats, way: Floats, face: int) -> Floats:
        found, owner = np.full(len(points), np.nan), self.region_at(points)
        for index in np.unique(owner[owner >= 0]):
            if (own := self.solids.get(self.regions[index])) is not None:
                areas = own.provided(points[owner == index])[:, face]
                found[owner == index] = areas @ (own.region.axes @ way) ** 2
        return found

    def _under_loads(self, solid: Solid) -> list[tuple[Finding, Failure | None]]:
        """Punching under the heaviest point load or wheel, with the bottom mat alone."""
        job, region = self.job, solid.region
        drawn = job.result.loads.drawn[region.level - 1]
        if not len(solid.places.cells) or not (job.combinations.movers or 0 in drawn.dimensions):
            return []
        worst = LocalLoads(job, region, solid.places.cells, region.slab.thickness).heaviest
        if not (load := float(worst.loads[2])):
            return []
        areas = np.array([solid.laid[0, axis][0].area for axis in (0, 1)])
        if not job.combinations.movers:
            areas = solid.provided(np.array([worst.point]))[0, 0]
        area = float(np.sqrt(areas.prod()))

        def under(h: float, factor: float) -> UnderLoad:
            section = solid.section_of(h)
            return UnderLoad(section, float(section.depths[0].mean()), factor * load)

        check = under(region.h, 1.0).check(area)
        finding = Finding(region.name, region.level, worst.point, check, worst.combination)
        if check.utilisation <= PASSES:
            return [(finding, None)]
        size = job.thickness_for(
            region.level, region.h, lambda h, f: under(h, f).check(0.0).utilisation <= PASSES
        )
        cause = f"{check.name} is {check.utilisation:.2f} times the resistance of the slab"
        remedy = f"make it {size} thick, or draw the load as an area of its true size"
        return [(finding, Failure(finding, cause, remedy))]

    def _warn(self, solid: Solid) -> None:
        job, region = self.job, solid.region
        name = f"{region.name} on level {region.level}"
        if (largest := max(solid.largest, key=lambda bar: bar.diameter)) != job.bar:
            self.warnings.append(
                f"bars of {job.bar.name} would be too close together in {name}, so some bars of "
                f"{largest.name} are used, and the effective depths allow for them."
            )
        judged = self.judged[region]
        is_heavy = (judged.provided > solid.section.greatest_steel).any()
        if is_heavy and judged.bending.max() <= PASSES:
            self.warnings.append(
                f"the bars of {name} exceed the maximum area for a ductile section, although the "
                "required area does not; reduce them to the required area, or thicken the slab."
            )


def _outer_layers(solid: list[Region], places: dict[Region, Places]) -> dict[Region, int]:
    """The direction with the greater moments, over all the slabs that share their axes."""
    totals = np.zeros((len(solid), 2))
    for total, region in zip(totals, solid, strict=True):
        own = places[region]
        sizes = shapely.area(shapely.polygons(own.cells))
        total += sizes @ own.demands.moment[own.corners].sum(axis=(1, 2))
    axes = np.reshape([region.axes for region in solid], (-1, 2, 2))
    found = {}
    for region in solid:
        aligned = np.abs(axes @ region.axes.T) > 1 - 1e-6
        x, y = np.einsum("ra,rab->b", totals, aligned)
        found[region] = int(y > x * (1 + 1e-4))
    return found
