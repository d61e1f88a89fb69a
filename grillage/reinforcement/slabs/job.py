"""What all the parts of a design of slabs share, and the panels and zones that they work on."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import Any

import numpy as np

from grillage.arrays import Floats
from grillage.codes.code import INCH
from grillage.codes.members import BarSize, metric_bars
from grillage.codes.slabs import SlabRules
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.records import Slab
from grillage.floor.planar import axes_along
from grillage.floor.solve import FloorResult
from grillage.reinforcement.basis import Basis, Strengths
from grillage.reinforcement.slabs.effects import Combinations

# A stiffer slab draws more force, so a remedy has this in hand.
_MARGIN = 1.1
_ON_DEAD_LOAD = 1.4
_THICKEST = 8
_NAMED = 6


@dataclass(frozen=True, eq=False)
class Region:
    """A panel or a zone on one level."""

    name: str
    level: int
    slab: Slab
    polygon: Any
    """What it alone covers, in the model's units."""
    strengths: Strengths
    h: float
    """In millimetres. Of a ribbed panel, that of its topping."""

    @cached_property
    def axes(self) -> Floats:
        """(2, 2): the directions of its bars."""
        return axes_along(self.slab.direction)


class Job:
    def __init__(self, basis: Basis, result: FloorResult, combinations: Sequence[str]) -> None:
        self.basis, self.result, self.scale = basis, result, basis.scale
        self.rules: SlabRules = basis.code.rules("slabs")
        self.combinations = Combinations(result.envelope(combinations).envelope)
        self.cover, bar, link = basis.sizes["slab"]
        self.bar, own_link = self._size(bar), self._size(link)
        self.bars = sorted({*self.rules.bars, self.bar}, key=lambda own: own.diameter)
        larger = (own for own in self.rules.bars if own_link.diameter < own.diameter < 26)
        self.links = (own_link, *larger)
        self.warnings: list[str] = []
        self.column_warnings: dict[str, list[str]] = {}
        """The columns of which each is true."""

    def _size(self, diameter: float) -> BarSize:
        """The code's own bar if there is one of about that size, and no larger."""
        known = (bar for bar in self.rules.bars if 0.98 < bar.diameter / diameter < 1 + 1e-6)
        return next(known, metric_bars(round(diameter, 6))[0])

    def bars_up_to(self, largest: BarSize) -> list[BarSize]:
        """For a solid slab."""
        least = min(self.rules.least_bar, largest.diameter)
        return [bar for bar in self.bars if least <= bar.diameter <= largest.diameter]

    def regions(self, meshed: MeshedLevel) -> list[Region]:
        """One for each of the level's `surfaces`."""
        plan, found = self.result.frame.plan, []
        count = Counter(slab.path[:2] for slab, _ in meshed.level.surfaces)
        for slab, polygon in meshed.level.surfaces:
            table, index = slab.path[:2]
            name = f"{str(table).removesuffix('s')} {int(index) + 1}"
            if count[slab.path[:2]] > 1:
                held = (
                    n for n, c in meshed.level.seated.items() if polygon.intersects(c.footprint)
                )
                near = plan.grid.describe_near(polygon.centroid.coords[0], 10 * plan.tolerance)
                name += f" at {next(held, near)}"
            strengths, h = self.basis.strengths(slab.material), slab.thickness * self.scale.length
            found.append(Region(name, meshed.number, slab, polygon, strengths, round(h, 6)))
        return found

    def warn_at(self, column: str, level: int, message: str) -> None:
        """`message` has {} where the columns are to be named."""
        self.column_warnings.setdefault(message.format(f"{{}} on level {level}"), []).append(column)

    @property
    def all_warnings(self) -> tuple[str, ...]:
        found = list(self.warnings)
        for message, columns in self.column_warnings.items():
            names = list(dict.fromkeys(columns))
            more = f" and {len(names) - _NAMED} more" * (len(names) > _NAMED)
            found.append(
                message.format(f"column{'s' * (len(names) > 1)} {', '.join(names[:_NAMED])}{more}")
            )
        return tuple(dict.fromkeys(found))

    def written(self, size: float) -> str:
        """Millimetres, as the code's edition measures."""
        return f"{size / INCH:.3g} in" if self.basis.code.inch_pound else f"{size:.0f} mm"

    def thickness_for(self, level: int, h: float, passes: Callable[[float, float], bool]) -> str:
        """The least that `passes` with its forces times a factor, which allows for its weight."""
        step = INCH / 2 if self.basis.code.inch_pound else 10.0
        drawn, own = self.result.loads.drawn[level - 1], self.combinations
        total = ((own.fixed + own.patterned)[:, drawn.vector] @ drawn.force).max()
        pressure = total / self.result.frame.level(level).level.surface.area * self.scale.stress
        growth = _ON_DEAD_LOAD * self.basis.code.unit_weight / max(pressure, 1e-12)
        sizes = step * np.arange(ceil(h / step + 1e-6), ceil(_THICKEST * h / step))
        for size in sizes.tolist():
            if passes(size, _MARGIN * min(1 + growth * (size - h), size / h)):
                return self.written(size)
        return f"more than {self.written(sizes[-1])}"
