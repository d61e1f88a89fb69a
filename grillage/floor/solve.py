"""A floor from its description to its results."""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from grillage.engine.system import System
from grillage.floor.build import build_frame
from grillage.floor.case import FloorCase
from grillage.floor.loads import floor_loads
from grillage.floor.locator import FloorLocator
from grillage.floor.model import Floor
from grillage.floor.resolve import resolve
from grillage.floor.ribs import bay_edges
from grillage.floor.sway import with_sway
from grillage.frame.cautions import modulus_warnings
from grillage.results.result import Result


class FloorResult(Result[Floor, FloorCase]):
    """A solved floor."""

    def __init__(self, floor: Floor) -> None:
        """`floor` has been through `schema.checked`."""
        self.frame = build_frame(resolve(floor))
        self.loads = floor_loads(self.frame)
        self.locator = FloorLocator(self.frame, self.loads)
        system, loading = System(self.frame.structure), self.loads.loading
        loading = replace(loading, loads=with_sway(self.frame, system, loading.loads))
        warnings = (*modulus_warnings(floor), *self.frame.warnings, *self.loads.warnings)
        super().__init__(floor, system, loading, partial(FloorCase, locator=self.locator), warnings)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What is allowed but probably not meant, and any loss of accuracy."""
        return (*super().warnings, *self._large_deflection())

    def _large_deflection(self) -> list[str]:
        plan = self.frame.plan
        span = max(
            float(np.diff(bay_edges(slab.meshed[axis], plan.grid, axis, plan.tolerance)).max())
            for level in plan.levels
            for slab in level.slabs
            for axis in (0, 1)
        )
        for name in self:
            moved = np.abs(self[name].state.displacements[:, :3]).max()
            if plan.classical:
                # Its ribs have no nodes within their spans.
                extremes = self[name].state.extremes("uz")
                moved = max(moved, extremes.high.max(), -extremes.low.min())
            if moved > span / 10:
                return [
                    f"the floor moves by {moved:.3g} in {name!r}, more than a tenth of the span, "
                    "where a linear analysis does not hold; check E, the sizes, the loads and "
                    "their units."
                ]
        return []
