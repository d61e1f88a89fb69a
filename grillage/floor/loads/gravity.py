"""Area, line and point loads as patches on a level, with the checks that they lie on it."""

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.errors import ModelError, Path, Problem
from grillage.floor.loads.fragments import on_floor, webs_under
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.model import AreaLoad, FloorPointLoad, LineLoad
from grillage.floor.plan.joints import along_panels
from grillage.floor.plan.outlines import outline_of
from grillage.floor.plan.patches import Patches, forces_at, joined, lines_between, pressure_on
from grillage.floor.plan.places import figure
from grillage.floor.plan.records import Level, Plan
from grillage.floor.plan.segments import Segment
from grillage.floor.planar import PARALLEL, cross, extent_of, sides_of, united

_SKEW_STEPS = 32
# As a share of the modulus: about 0.1 MPa, a fifth of what plain concrete resists.
_SLIGHT_SHEAR = 3e-6


def require_on_floor(
    points: Floats, meshed: MeshedLevel, path: Path, overhang: bool = False
) -> None:
    for x, y in points[~on_floor(meshed.deck, points, overhang)][:1].tolist():
        message = (
            f"the load is off the floor of level {meshed.number}, or over an opening, "
            f"at ({figure(x)}, {figure(y)}); move it, or give the `levels` that it is on."
        )
        raise ModelError(Problem(path, message))


def _carried(line: Segment, level: Level, tolerance: float) -> list[Segment]:
    """The stretches of a line that have a panel, or a beam or wall along them."""
    way = np.array(line.direction)
    runs = [
        r
        for r in (*level.beams, *level.walls)
        if abs(cross(way, np.array(r.segment.direction))) < PARALLEL
    ]
    areas = [slab.meshed for slab in level.slabs] + [run.footprint for run in runs]
    return along_panels(line, sides_of(areas), tolerance)


class Gravity:
    """It adds to `warnings` whatever of a load is not applied."""

    def __init__(self, plan: Plan, warnings: list[str]) -> None:
        self.plan, self.grid, self.warnings = plan, plan.grid, warnings

    def patches(
        self, load: AreaLoad | LineLoad | FloorPointLoad, meshed: MeshedLevel, path: Path
    ) -> Patches:
        if isinstance(load, AreaLoad):
            return self._area(load, meshed.level, path).times(load.q)
        if isinstance(load, FloorPointLoad):
            point = np.array([self.grid.point(load.at, (*path, "at"))], dtype=float)
            require_on_floor(point, meshed, (*path, "at"))
            patch = forces_at(point, load.P)
            self._check_punching(meshed, patch, path)
            return patch
        return self._line(load, meshed, path).times(load.w)

    def _check_punching(self, meshed: MeshedLevel, point: Patches, path: Path) -> None:
        """A heavy point load on solid slab, whose local shear no mesh of plates can give."""
        deck = meshed.deck
        cell = deck.cells.holding(point.centres, deck.slack)[0]
        if cell < 0 or deck.cells.solid[cell] < 0 or webs_under(deck, point)[0] >= 0:
            return
        if (
            abs(point.force[0]) / (8 * deck.cells.thickness[cell] ** 2)
            >= _SLIGHT_SHEAR * deck.shells.E[cell]
        ):
            self.warnings.append(
                f"{Problem(path, '')}: the slab's shear under this point load depends on the "
                "loaded area, and the results give only an average; check punching there."
            )

    def _area(self, load: AreaLoad, level: Level, path: Path) -> Patches:
        if load.corners is None and load.outline is None:
            return pressure_on(level.surface)
        plan = self.plan
        area, _ = outline_of(self.grid, load, path, plan.tolerance)
        panels = united([slab.drawn for slab in level.slabs], plan.hair)
        # Two arcs that are drawn alike may be divided into chords differently.
        curved = any(edge.turn for slab in level.slabs for edge in slab.edges)
        if (off := (area - panels).area) > area.length * (
            plan.tolerance / 4 if curved else plan.hair
        ):
            slabs = [
                s for each in plan.levels for slab in each.slabs for s in (slab.drawn, slab.meshed)
            ]
            limits, own = (np.array(extent_of(each, plan.directions[0])) for each in (slabs, area))
            # On a site of any other shape, a rectangle is the short way to load one end of it.
            if plan.is_square and ((own - limits) * [-1, 1] > plan.tolerance).any():
                message = "this load reaches off the floor; move its corners onto the panels."
                raise ModelError(
                    Problem((*path, "corners" if load.corners else "outline"), message)
                )
            self.warnings.append(
                f"{Problem(path, '')}: an area of {figure(off)} of this load lies on no panel of "
                f"level {level.number}, and is not applied."
            )
        patches = pressure_on(area & level.surface)
        return patches[patches.force > area.length * 1e-3 * plan.hair]

    def _line(self, load: LineLoad, meshed: MeshedLevel, path: Path) -> Patches:
        """A unit load per length."""
        deck, segments = meshed.deck, self.grid.course(load, path, self.plan.tolerance)
        if load.on:
            segments = [
                part for line in segments for part in self._stretches(line, load, meshed, path)
            ]
        ends = np.reshape([segment.ends for segment in segments], (-1, 2, 2))
        # An arc is longer than its chords.
        patches = lines_between(ends).times(1 / np.sinc([s.turn / (2 * np.pi) for s in segments]))
        if not len(patches):
            return patches
        points = np.vstack(
            [ends.reshape(-1, 2), patches.broken_at(*deck.margins.dividers, deck.slack).centres]
        )
        # A line along a curved or skew edge follows it only as closely as both are given.
        if not self.plan.is_square:
            points = points[
                ~shapely.dwithin(
                    meshed.level.surface, shapely.points(points), self.plan.tolerance / 2
                )
            ]
        require_on_floor(points, meshed, path, overhang=True)
        if not self.plan.classical:
            return patches
        is_skew = (ends[:, 0] != ends[:, 1]).all(axis=1)
        skew = [
            self._in_steps(patches[k], meshed, 1 + (_SKEW_STEPS - 1) // len(ends))
            for k in np.argwhere(is_skew)
        ]
        return joined([patches[~is_skew], *skew])

    def _in_steps(self, line: Patches, meshed: MeshedLevel, count: int) -> Patches:
        """In the classical idealisation a skew line acts at two points of each of many pieces."""
        start, end = line.ends[0]
        axis = int(np.abs(end - start).argmax())
        for way, places in zip(np.eye(2), meshed.deck.coordinates, strict=True):
            line = line.cut(way, places)
        steps = np.sort(np.linspace(start[axis], end[axis], count + 1))
        return line.cut(np.eye(2)[axis], steps).as_points()

    def _stretches(
        self, line: Segment, load: LineLoad, meshed: MeshedLevel, path: Path
    ) -> list[Segment]:
        plan = self.plan
        stretches = _carried(line, meshed.level, plan.tolerance)
        if not stretches and not any(_carried(line, lv, plan.tolerance) for lv in plan.levels):
            message = f"the load is off the floor: no panel touches line {line.label!r} here."
            raise ModelError(Problem((*path, "on"), message))
        missing = line.length - sum(stretch.length for stretch in stretches)
        if load.between and missing > 2 * plan.tolerance:
            self.warnings.append(
                f"{Problem(path, '')}: a length of {figure(missing)} on line {line.label!r} "
                f"lies on no panel or beam of level {meshed.number}, and is not applied."
            )
        return stretches
