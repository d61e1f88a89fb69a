"""A floor resolved into coordinates, level by level. `resolve.py` makes it."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.errors import Path
from grillage.floor.model import Cracking, End, Floor, Ribs
from grillage.floor.plan.outlines import Edges
from grillage.floor.plan.places import XY, GridLines, Interval, Rectangle
from grillage.floor.plan.segments import Segment
from grillage.floor.planar import axes_along, extent_of, heading, rectangles
from grillage.sections.model import Material, Section
from grillage.sections.properties import Properties

HAIR = 1e-4
"""As a share of the tolerance: far above round-off, and far below anything that is drawn."""


ROUND = ("circle", "tube", None)
"""The shapes of column that face no way. One with no shape has no size."""


def stiffness_of(end: End) -> float:
    return {"fixed": inf, "pinned": 0.0}[end] if isinstance(end, str) else end


@dataclass(frozen=True)
class Area:
    """A polygon as drawn, and as meshed: an edge within a beam's width moves to its line."""

    path: Path
    drawn: Any
    meshed: Any
    edges: Edges
    """As meshed."""

    @cached_property
    def extent(self) -> Rectangle:
        """Of the meshed polygon."""
        return extent_of(self.meshed)

    @property
    def is_rectangle(self) -> bool:
        """With its sides along x and y."""
        return bool(self.meshed.area >= self.meshed.envelope.area * (1 - 1e-9))


@dataclass(frozen=True)
class Slab(Area):
    """A panel, or as much of a zone as lies on one panel."""

    material: Material
    thickness: float
    ribs: Ribs | None
    """Along the slab's own x, its own y, or both."""
    direction: XY
    """Of its own x."""
    top: float
    factors: Cracking
    rib_lines: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    """The own y of each rib along its own x, cross ribs included; and the other way round."""
    panel: int = -1
    """Which of its level's panels a zone lies on."""

    def has_ribs_along(self, axis: int) -> bool:
        return self.ribs is not None and self.ribs.along in ("xy"[axis], "both")

    def spacing(self, axis: int) -> float:
        """Of the ribs along one of its axes."""
        assert self.ribs is not None
        given = self.ribs.spacing
        return given[1 - axis] if isinstance(given, tuple) else given

    def rib_segments(self, axis: int) -> list[Segment]:
        """The line of each rib along one of its axes, over the whole length of the panel."""
        axes, extent = axes_along(self.direction) + 0.0, extent_of(self.meshed, self.direction)
        way = float(axes[axis, 0]), float(axes[axis, 1])
        origins = np.outer(self.rib_lines[axis], axes[1 - axis]).tolist()
        return [Segment((x, y), way, *extent[axis]) for x, y in origins]

    @property
    def stoutness(self) -> tuple[float, ...]:
        """Of two panels that meet along a rib, the stouter one's rib stays."""
        return (self.ribs.h, self.ribs.b, self.thickness) if self.ribs else ()

    @property
    def one_way_axis(self) -> int:
        """Its own axis along one-way ribs; -1 for a waffle or a solid slab."""
        return next((axis for axis in (0, 1) if self.ribs and self.ribs.along == "xy"[axis]), -1)


@dataclass(frozen=True)
class Run:
    """One straight, unbroken length of a beam, a wall or a bearing. An arc is several."""

    path: Path
    name: str
    segment: Segment
    width: float
    offset: float
    """As the model gives it."""

    @property
    def aside(self) -> float:
        """How far its axis lies to the left of its line."""
        return -self.offset if self.segment.axis == 1 else self.offset

    @property
    def sides(self) -> Interval:
        """How far its two faces lie to the left of its line, widened if need be to take that in."""
        return min(self.aside - self.width / 2, 0), max(self.aside + self.width / 2, 0)

    @property
    def faces(self) -> Interval:
        """The same as coordinates, for one along x or y."""
        at, axis = self.segment.at, self.segment.at + self.offset
        return min(at, axis - self.width / 2), max(at, axis + self.width / 2)

    @cached_property
    def footprint(self) -> Any:
        return self.segment.strip((self.aside - self.width / 2, self.aside + self.width / 2))

    @property
    def extent(self) -> Rectangle:
        return extent_of(self.footprint)


@dataclass(frozen=True)
class BeamRun(Run):
    section: Section
    properties: Properties
    material: Material
    factors: Cracking
    top: float
    springs: tuple[float, float]
    """The stiffness in bending of the joints at its start and its end."""

    @property
    def is_wide(self) -> bool:
        """Whether it is so wide that it bends across its width too, as a thick slab does."""
        own = self.properties
        return self.section.shape == "rectangle" and own.width >= 2 * own.depth * (1 - 1e-9)

    @property
    def is_band(self) -> bool:
        """Whether it is meshed as that slab."""
        return self.is_wide and not self.segment.turn


@dataclass(frozen=True)
class WallRun(Run):
    material: Material


@dataclass(frozen=True)
class BearingRun(Run):
    clamped: bool
    spring: float
    """Per length; infinite if it is rigid."""
    lifts: bool


@dataclass(frozen=True)
class ColumnRun:
    """A column in one storey."""

    path: Path
    name: str
    point: XY
    section: Section
    properties: Properties
    material: Material
    fixity: float
    angle: float
    """In degrees."""
    facing: XY
    """Along its footprint's first side. A round column's square follows the plan."""
    spring: float
    rotation_spring: float | None

    @property
    def direction(self) -> XY:
        """Along its section's depth."""
        return heading(self.angle)

    def corners(self, least: float = 0.0) -> Floats:
        """(4, 2): anticlockwise round its footprint, with no side shorter than `least`."""
        half = np.maximum([[self.properties.depth, self.properties.width]], least) / 2
        return np.asarray(self.point + rectangles(-half, half)[0] @ axes_along(self.facing))

    @cached_property
    def footprint(self) -> Any:
        """A point, if its section has no shape."""
        sized = self.properties.depth > 0
        return shapely.Polygon(self.corners()) if sized else shapely.Point(self.point)

    @cached_property
    def extent(self) -> Rectangle:
        return extent_of(self.footprint)


@dataclass(frozen=True)
class Level:
    """A floor, with the walls and columns of the storey beneath it."""

    number: int
    elevation: float
    height: float
    slabs: tuple[Slab, ...]
    """The panels, whole."""
    zones: tuple[Slab, ...]
    """The thickest is last, and lies over the others."""
    openings: tuple[Area, ...]
    surfaces: tuple[tuple[Slab, Any], ...]
    """Each panel and zone, with the polygon that it alone covers on the drawing."""
    surface: Any
    """All of those together."""
    beams: tuple[BeamRun, ...]
    walls: tuple[WallRun, ...]
    bearings: tuple[BearingRun, ...]
    columns: tuple[ColumnRun, ...]
    joints: dict[str, tuple[XY, ...]]
    """Where the columns below and above hold this floor, by column name."""
    seated: dict[str, ColumnRun]
    """Those columns: the one below, if there is one."""

    @property
    def runs(self) -> tuple[Run, ...]:
        return (*self.walls, *self.beams, *self.bearings)

    @property
    def footprints(self) -> list[Any]:
        """Of its runs, and then of the columns that meet it."""
        return [run.footprint for run in self.runs] + [c.footprint for c in self.seated.values()]

    @property
    def is_ribbed_frame(self) -> bool:
        """Whether it has ribs, beams and columns, and so a torque up to a beam's first rib."""
        return bool(self.beams and self.columns and any(slab.ribs for slab in self.slabs))

    @property
    def node_depth(self) -> float:
        """How far the nodes lie below the level: half the thickness of the thinnest panel."""
        return min(slab.thickness for slab in self.slabs) / 2


@dataclass(frozen=True)
class Plan:
    """`levels[0]` is level 1. Lines closer than `tolerance` are meshed as one."""

    floor: Floor
    grid: GridLines
    tolerance: float
    directions: tuple[XY, ...]
    """That it is set out in, each with its quarter turns. The main one is first."""
    levels: tuple[Level, ...]
    above: tuple[ColumnRun, ...]
    """The columns over the top floor."""
    warnings: tuple[str, ...] = ()
    """About what the design code supplied to `floor`."""

    @property
    def classical(self) -> bool:
        return self.floor.analysis.idealisation == "classical"

    @property
    def hair(self) -> float:
        return HAIR * self.tolerance

    @cached_property
    def is_curved(self) -> bool:
        """Whether any edge or member is an arc."""
        areas = (a for level in self.levels for a in (*level.slabs, *level.zones, *level.openings))
        runs = (run for level in self.levels for run in level.runs)
        return any(edge.turn for a in areas for edge in a.edges) or any(
            run.segment.turn for run in runs
        )

    @property
    def is_square(self) -> bool:
        """Whether all its edges, ribs, members and columns lie along x and y."""
        return self.directions == ((1.0, 0.0),) and not self.is_curved
