"""Refuses a plan with more things in it than any building has, before work is spent on them."""

from grillage import limits
from grillage.floor.model import Floor, Grid, Place

# A column has about ten nodes, with those of the floor round its head.
_FREEDOMS_OF_A_COLUMN = 60
_FREEDOMS_OF_A_STOREY = 600


def require_sane_counts(floor: Floor) -> None:
    grid = floor.grid
    storeys = _FREEDOMS_OF_A_STOREY * len(grid.storeys)
    limits.require("freedoms", storeys, ("grid", "storeys"), "use fewer storeys")
    columns = _FREEDOMS_OF_A_COLUMN * sum(_locations(own.at, grid) for own in floor.columns)
    limits.require("freedoms", columns, ("columns",), "name fewer grid lines in `at`")
    limits.require("plan_areas", len(floor.panels), ("panels",), "let one panel cover many bays")
    mend = "leave out small holes, or join those that lie close together"
    limits.require("plan_areas", len(floor.openings), ("openings",), mend)
    zones = sum(_locations(zone.at, grid) or 1 for zone in floor.zones)
    mend = "name fewer grid lines in `at`, or join zones that lie close together"
    limits.require("plan_areas", zones, ("zones",), mend)
    for index, wall in enumerate(floor.walls):
        mend = "leave out small openings, or draw the wall as several shorter ones"
        limits.require("wall_openings", len(wall.openings), ("walls", index, "openings"), mend)


def _locations(at: tuple[Place, ...], grid: Grid) -> int:
    """A grid line stands for all its intersections."""
    x, y = (len(lines.keys() & set(at)) for lines in (grid.x, grid.y))
    single = sum(not isinstance(place, str) or "/" in place for place in at)
    return x * len(grid.y) + y * len(grid.x) - x * y + single
