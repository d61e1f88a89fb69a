"""Parts a patterned load into the bays between a level's supports."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import Patches, joined
from grillage.floor.planar import lines_of, near, points_of, sides_of


@dataclass(frozen=True)
class Bay:
    """The part of a level between neighbouring supports. An outer one reaches beyond the floor."""

    level: int
    polygon: Any


def by_bay(
    bays: dict[str, Any], meshed: MeshedLevel, patches: Patches
) -> tuple[Patches, dict[str, Bay]]:
    """The patches with their bay's number as their vector, and the loaded bays by name.

    A load on a support line is shared by the bays of floor beside it.
    """
    names, polygons, slack = list(bays), np.array(list(bays.values())), meshed.deck.slack
    areas, of_area = patches[patches.dimensions == 2].clipped(polygons)
    sides = sides_of(list(polygons)).ends
    thin = patches[patches.dimensions < 2].broken_at(sides, shapely.STRtree(lines_of(sides)), slack)
    owner, bay = near(shapely.STRtree(polygons), points_of(thin.centres), slack)
    met, floored = np.union1d(of_area, bay), np.zeros(len(names), dtype=bool)
    floors = shapely.area(shapely.intersection(polygons[met], meshed.level.surface))
    floored[met] = floors > meshed.deck.plan.tolerance**2
    if floored.any() and (stray := ~floored[of_area]).any():
        # Round-off leaves a hairline of floor beyond a support on a turned plan's edge.
        nearest = shapely.STRtree(polygons[floored]).nearest(points_of(areas.centres[stray]))
        of_area[stray] = np.flatnonzero(floored)[nearest]
    counts = floored[bay] | (np.bincount(owner, floored[bay]) == 0)[owner]
    owner, bay = owner[counts], bay[counts]
    thin = thin[owner].times(1 / np.bincount(owner)[owner])
    loaded, which = np.unique(np.r_[of_area, bay], return_inverse=True)
    found = {names[k]: Bay(meshed.number, polygons[k]) for k in loaded.tolist()}
    return replace(joined([areas, thin]), vector=which), found
