"""The steel of one solid panel or zone. Forces are in newtons and millimetres."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.checks import Check
from grillage.codes.members import BarSize
from grillage.errors import ModelError, Problem
from grillage.floor.planar import rectangles
from grillage.reinforcement.crack_control import Watched, slab_layer
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.slabs.demands import Demands, tension_faces
from grillage.reinforcement.slabs.job import Job, Region
from grillage.reinforcement.slabs.layout import Laid, Squares, Stock, laid_out, spread
from grillage.reinforcement.slabs.sections import FACES, Section

PASSES = 1 + 1e-9
"""The greatest utilisation that is no failure."""
# Bars within this cosine of a band's direction give its steel.
_ALIGNED = 0.38
# A remedy keeps to this share of the greatest moment, and this ratio of steel for shear.
_WITH_ROOM, _FOR_SHEAR = 0.85, 0.01


class Wanted(NamedTuple):
    """Steel that punching needs over a rectangle in plan."""

    corners: Floats
    way: Floats
    face: int
    area: float


class Places(NamedTuple):
    """A region's stations, in the model's units."""

    points: Floats
    demands: Demands
    cells: Floats
    """(c, 4, 2)"""
    corners: Ints
    """(c, 4): the station at each."""
    site: Ints
    """Each station's among the level's sites, or -1."""


class Judged(NamedTuple):
    provided: Floats
    bending: Floats
    """(k, 2, 2): utilisations."""
    shear_resistance: Floats
    """(k, 2): with each face in tension."""
    shear: Floats
    """(k,): its utilisation, or 0 where it is not checked."""

    @property
    def utilisation(self) -> Floats:
        return np.asarray(np.maximum(self.bending.max(axis=(1, 2)), self.shear))


class Solid:
    def __init__(self, job: Job, region: Region, places: Places, outer: int) -> None:
        """`outer` is the direction of the bars that lie nearer each face."""
        self.job, self.region, self.places, self.outer = job, region, places, outer
        self.largest: list[BarSize] = [job.bar, job.bar]
        """In each face."""
        self.wanted: Sequence[Wanted] = ()
        self.section = self.section_of(region.h)
        if self.section.depths.min() < region.h / 4:
            message = (
                f"the cover and two layers of bars leave no depth in {region.name}, which is "
                f"{job.written(region.h)} thick; give design.slabs a smaller cover or bar."
            )
            raise ModelError(Problem(("design",), message))

    def section_of(self, h: float) -> Section:
        sizes = np.array([[bar.diameter] for bar in self.largest])
        depths = h - self.job.cover - sizes * np.where(np.arange(2) == self.outer, 0.5, 1.5)
        return Section(self.job.rules, self.region.strengths, h, depths)

    def _stock(self, face: int) -> Stock:
        job, bars = self.job, self.job.bars_up_to(self.largest[face])
        widest = job.rules.greatest_spacing(
            self.region.strengths.fy, self.region.h, job.cover, False
        )
        return Stock(bars, job.rules.module, widest)

    def _faces(self, demands: Demands) -> Bools:
        return tension_faces(self.section.in_tension(demands.bent))

    def _for_forces(self, demands: Demands, checked: Bools) -> Floats:
        bending = self.section.required(demands.moment)
        shear = demands.shear * checked
        return self.section.for_shear(shear, demands.heading, bending, self._faces(demands))

    def _areas(self, wanted: Wanted) -> Floats:
        found = np.zeros((2, 2))
        found[wanted.face] = wanted.area * (np.abs(self.region.axes @ wanted.way) > _ALIGNED)
        return np.minimum(found, self.section.greatest_steel)

    def required(self, points: Floats, demands: Demands, checked: Bools) -> Floats:
        """(k, 2, 2). One-way shear counts where it is `checked`."""
        found = self._for_forces(demands, checked)
        slack = 1e-6 * self.region.slab.thickness
        for wanted in self.wanted:
            polygon = shapely.Polygon(wanted.corners).buffer(slack, join_style="mitre")
            inside = shapely.contains_xy(polygon, *points.T)
            found[inside] = np.maximum(found[inside], self._areas(wanted))
        return found

    def enlarged(self, checked: Bools) -> bool:
        """Takes the next size of bar in a face where the steel does not fit. Whether it did."""
        peaks = self._for_forces(self.places.demands, checked).max(axis=0, initial=0.0)
        peaks = np.max([peaks, self.section.minimum, *map(self._areas, self.wanted)], axis=0)
        before = list(self.largest)
        for face, bar in enumerate(before):
            room = (self.region.h / 2 - self.job.cover) / 1.5
            larger = [own for own in self.job.bars if bar.diameter < own.diameter <= room]
            if larger and peaks[face].max() > self._stock(face).most:
                self.largest[face] = larger[0]
        self.section = self.section_of(self.region.h)
        return self.largest != before

    def lay(self, checked: Bools, cracks: Watched | None) -> None:
        """Chooses the bars. The places of any `cracks` are (sites, 2, 2)."""
        region, places, job = self.region, self.places, self.job
        drawn = np.vstack([shapely.get_coordinates(region.polygon), places.points])
        self._squares = Squares(drawn, region.axes, 4 * job.rules.module, job.scale.length)
        required = self._painted(self._for_forces(places.demands, checked))
        self._inside = self._squares.within(region.polygon, required[0, 0] >= 0)
        required = spread(required, self._inside)
        bands = np.reshape([wanted.corners for wanted in self.wanted], (-1, 4, 2))
        areas = np.reshape([*map(self._areas, self.wanted)], (-1, 2, 2))
        of_bands = self._squares.painted(bands, areas)
        self.laid: dict[tuple[int, int], list[Laid]] = {}
        self._provided = np.empty(required.shape)
        for face, axis in np.ndindex(2, 2):
            own, stock = self._run_on(required[face, axis], face, axis), self._stock(face)
            own = np.maximum(own, of_bands[face, axis] * self._inside)
            mat = stock.mat(own[self._inside], float(self.section.minimum[face, axis]))
            if cracks:
                mat, own = self._with_cracks(cracks, mat, own, face, axis)
            found = laid_out(self._squares, own, stock, mat)
            self.laid[face, axis], self._provided[face, axis] = found

    def _painted(self, needed: Floats) -> Floats:
        """From the stations to the squares. Each cell gets what the worst of its corners needs."""
        places, half = self.places, np.full((1, 2), self.region.slab.thickness / 2)
        loose = np.setdiff1d(np.arange(len(needed)), places.corners)
        around = places.points[loose, None] + rectangles(-half, half) @ self.region.axes
        return self._squares.painted(
            np.vstack([places.cells, around]),
            np.vstack([needed[places.corners].max(axis=1), needed[loose]]),
        )

    def _run_on(self, required: Floats, face: int, axis: int) -> Floats:
        length = max(float(self.section.depths[face, axis]), 12 * self.largest[face].diameter)
        return np.asarray(self._squares.run_on(required, axis, length) * self._inside)

    def _with_cracks(
        self, cracks: Watched, mat: Laid, required: Floats, face: int, axis: int
    ) -> tuple[Laid, Floats]:
        """Other mats are tried while they are cheaper, or until one can mend every crack."""
        stock, least = self._stock(face), float(self.section.minimum[face, axis])

        def tried(mat: Laid) -> tuple[float, Laid, Floats]:
            needed, own = self._for_cracks(cracks, mat, face, axis), required
            if (finite := np.nan_to_num(needed, posinf=0.0)).any():
                drawn = spread(self._painted(finite[:, None, None]), self._inside)[0, 0]
                own = np.maximum(required, self._run_on(drawn, face, axis))
            cost = np.inf if np.isinf(needed).any() else stock.cost(mat, np.sort(own[self._inside]))
            return cost, mat, own

        best = tried(mat)
        for other in stock.others(mat, least, required.max()):
            if (found := tried(other))[0] < best[0]:
                best = found
            elif best[0] < np.inf:
                break
        return best[1:]

    def _for_cracks(self, cracks: Watched, mat: Laid, face: int, axis: int) -> Floats:
        """The area at each station: 0 where the mat is enough, and infinite where none is."""
        site, depth = self.places.site, float(self.section.depths[face, axis])
        place, found = np.where(site >= 0, cracks.place[site, face, axis], -1), np.zeros(len(site))
        left = np.flatnonzero(place >= 0)
        for bars in self._stock(face).fillings(mat):
            area = sum(bar.area for bar in bars) / mat.spacing
            is_mat = len(bars) == 1
            if not len(left) or (area > self.section.greatest_steel[face, axis] and not is_mat):
                break
            sizes = np.array([[bar.diameter] for bar in bars])
            layer = slab_layer(self.job.basis, sizes, mat.spacing, self.region.h - depth)
            found[left] = 0.0 if is_mat else area / PASSES
            left = left[cracks.too_cracked(place[left], area, depth, layer)]
        found[left] = np.inf
        return found

    def provided(self, points: Floats) -> Floats:
        return self._squares.least(self._provided, points)

    def judged(self, points: Floats, demands: Demands, checked: Bools) -> Judged:
        provided, section = self.provided(points), self.section
        shear = section.shear_resistance(demands.heading, provided, self._faces(demands))
        ratio = demands.shear * checked / shear.min(axis=1)
        return Judged(provided, demands.moment / section.resistance(provided), shear, ratio)

    def findings(self, judged: Judged) -> list[tuple[Finding, Failure | None]]:
        """Where bending governs in each face, and where shear does."""
        if not len(judged.shear):
            return []
        found = [self._bending(judged, face) for face in (0, 1) if judged.bending[:, face].any()]
        return [*found, self._shear(judged)] if judged.shear.any() else found

    def _finding(self, place: int, check: Check, option: int) -> Finding:
        (x, y), names = self.places.points[place].tolist(), self.job.combinations.names
        return Finding(self.region.name, self.region.level, (x, y), check, names[option])

    def _bending(self, judged: Judged, face: int) -> tuple[Finding, Failure | None]:
        demands, region = self.places.demands, self.region
        place, axis = divmod(int(judged.bending[:, face].argmax()), 2)
        area, loading = judged.provided[place, face, axis], demands.bending(place, face, axis)
        check = self.section.bending_check(loading, face, axis, float(area))
        finding = self._finding(place, check, demands.option[place, face, axis])
        if check.utilisation <= PASSES:
            return finding, None
        size = self._thickness_for(demands.moment.max(axis=0))
        cause = (
            f"the {('sagging', 'hogging')[face]} moment is {check.utilisation:.2f} times what a "
            f"slab {self.job.written(region.h)} thick can resist with {FACES[face]} bars"
        )
        return finding, Failure(finding, cause, f"make it {size} thick")

    def _thickness_for(self, moments: Floats) -> str:
        def passes(h: float, factor: float) -> bool:
            return bool((factor * moments <= _WITH_ROOM * self.section_of(h).greatest_moment).all())

        return self.job.thickness_for(self.region.level, self.region.h, passes)

    def _shear(self, judged: Judged) -> tuple[Finding, Failure | None]:
        demands, region, place = self.places.demands, self.region, int(judged.shear.argmax())
        face, heading = int(judged.shear_resistance[place].argmin()), demands.heading[place]
        check = self.section.shear_check(
            demands.shearing(place), heading, judged.provided[place], face
        )
        finding = self._finding(place, check, demands.shear_option[place])
        if check.utilisation <= PASSES:
            return finding, None
        shear = demands.shear[judged.shear > 0].max()

        def passes(h: float, factor: float) -> bool:
            d = float(self.section_of(h).depths.min())
            return bool(
                factor * shear
                <= self.job.rules.shear_stress(region.strengths.fc, d, _FOR_SHEAR) * d
            )

        cause = (
            f"the shear is {check.utilisation:.2f} times what a slab {self.job.written(region.h)} "
            "thick resists without shear reinforcement, and more bars would not be enough"
        )
        size = self.job.thickness_for(region.level, region.h, passes)
        return finding, Failure(finding, cause, f"make it {size} thick")
