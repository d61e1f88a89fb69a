"""What a wall stands on: a wall, a beam, ribs or slab, or for a part of its length nothing."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, Problem
from grillage.floor.mesh.deck import Deck
from grillage.floor.mesh.tiling import side_keys
from grillage.floor.plan.places import figure, overlap
from grillage.floor.plan.records import Level, Plan, WallRun
from grillage.floor.plan.segments import Segment
from grillage.floor.plan.webs import WALL
from grillage.floor.planar import matches, near, points_of


class Foot(NamedTuple):
    """The nodes of the floor below that a wall stands on, in order along it."""

    wall: WallRun
    nodes: Ints
    places: Floats
    carried: Floats
    """(k, 2): the stretches between them that have floor under them."""
    rises: Floats
    """How far that floor stands above its level, as an upstand beam does."""
    firm: Bools
    """Whether each has more than a topping under it."""

    def under(self, stretches: Floats) -> Floats:
        """(n, k): the length that each of some stretches shares with each that is carried."""
        ends = np.minimum(stretches[:, 1:], self.carried[:, 1])
        return np.asarray((ends - np.maximum(stretches[:, :1], self.carried[:, 0])).clip(0))

    def in_the_air(self, places: Floats, tolerance: float) -> Bools:
        """Whether each of some places is clear of the floor."""
        stretches = np.vstack([self.carried, self.places[:, None] * [1, 1]])
        gaps = np.maximum(stretches[:, 0] - places[:, None], places[:, None] - stretches[:, 1])
        return np.asarray((gaps > tolerance).all(axis=1))


def footing_line(plan: Plan, below: Level, wall: WallRun) -> Segment:
    """A wall that stands within the width of a beam or a wall is joined to that one's line."""
    segment, offsets = wall.segment, []
    for run in (*below.walls, *(beam for beam in below.beams if not beam.is_band)):
        line, (right, left) = run.segment, run.sides
        aside, places = line.aside(segment.ends), np.sort(line.place(segment.ends))
        shared = overlap((line.start, line.end), (places[0], places[1]))
        within = right - plan.hair <= aside[0] <= left + plan.hair
        if within and np.ptp(aside) <= plan.hair and shared > 2 * plan.tolerance:
            offsets.append(float(segment.aside(line.ends[0])))
    offset = min(offsets, key=abs, default=0.0)
    return segment.shifted(offset) if abs(offset) > plan.hair else segment


def foot_of(wall: WallRun, deck: Deck) -> Foot:
    pieces, cells, tolerance = deck.pieces, deck.cells, deck.plan.tolerance
    segment = footing_line(deck.plan, deck.level, wall)
    # A deck that levels share may have been drawn for one whose walls do not go on up.
    edges = np.vstack([deck.wall_feet, pieces.nodes[pieces.kind == WALL]])
    places, aside = segment.place(deck.points[edges]), segment.aside(deck.points[edges])
    along = np.abs(np.diff(aside)[:, 0]) < np.abs(np.diff(places)[:, 0]) / 2
    along &= (np.abs(aside) <= tolerance).all(axis=1)
    along &= (places.mean(axis=1) > segment.start) & (places.mean(axis=1) < segment.end)
    along &= (np.abs(places - places.clip(segment.start, segment.end)) <= tolerance).all(axis=1)
    edges, places = edges[along], places[along]
    nodes, first = np.unique(edges, return_index=True)
    order = np.argsort(places.ravel()[first])
    nodes, at = nodes[order], places.ravel()[first][order]
    real = np.isin(nodes, cells.nodes) | np.isin(nodes, pieces.nodes)
    nodes, at = nodes[real], at[real]
    rises = _rises(deck, np.column_stack([nodes[:-1], nodes[1:]]), wall.width)
    carried = np.column_stack([at[:-1], at[1:]])[~np.isnan(rises)]
    firm = [pieces.nodes.ravel(), cells.nodes[~cells.ribbed].ravel(), *deck.bearing_nodes]
    firm += [tie.others for tie in deck.means]
    return Foot(
        wall, nodes, at, carried, rises[~np.isnan(rises)], np.isin(nodes, np.concatenate(firm))
    )


def _rises(deck: Deck, edges: Ints, width: float) -> Floats:
    """How far the floor's concrete stands above the level under a wall; NaN where there is none."""
    pieces, keys = deck.pieces, side_keys(edges)[:, 0]
    # By place, since a topping's cells pass by the nodes partway along a web.
    middles = points_of(deck.points[edges].mean(axis=1))
    edge, cell = near(deck.cells.tree, middles, deck.plan.hair)
    own, side = matches(keys, side_keys(deck.cells.nodes).ravel())
    edge, cell = np.unique([np.r_[edge, own], np.r_[cell, side // 4]], axis=1)
    with np.errstate(invalid="ignore"):
        tops = np.bincount(edge, deck.cells.top[cell], len(keys))
        slab = tops / np.bincount(edge, minlength=len(keys))
    edge, piece = matches(keys, side_keys(pieces.nodes)[:, 0])
    share, found = np.minimum(pieces.of("width")[piece] / width, 1), slab.copy()
    np.fmax.at(
        found, edge, share * pieces.of("top")[piece] + (1 - share) * np.nan_to_num(slab[edge])
    )
    return np.asarray(found)


def require_standing(feet: Sequence[Foot], storey: int) -> None:
    """For walls that are joined to one another."""
    if not any(len(foot.nodes) for foot in feet):
        wall = feet[0].wall
        message = (
            f"wall {wall.name} of storey {storey} stands on nothing; add storey {storey - 1} to "
            f"its `storeys`, or put a beam or a panel under it on level {storey - 1}."
        )
        raise ModelError(Problem(wall.path, message))


def foot_cautions(
    foot: Foot, piers: Floats, joints: Floats, storey: int, tolerance: float
) -> Iterator[str]:
    """`piers` (k, 2) are its stretches between doors, and other walls meet it at `joints`."""
    name = f"wall {foot.wall.name} of storey {storey}"
    if (free := np.diff(piers).sum() - foot.under(piers).sum()) > 2 * tolerance:
        yield (
            f"{name} has no floor under {figure(round(free, 3))} of its length, and spans or "
            "cantilevers there as a deep beam; if that is not meant, check its location and "
            "`storeys`."
        )
    # It spans between firm points, but cannot balance on those to one side of its middle.
    firm, middle = np.r_[foot.places[foot.firm], joints], (piers.min() + piers.max()) / 2
    held = (firm < middle - tolerance).any() and (firm > middle + tolerance).any()
    if not held and not foot.firm.all():
        yield (
            f"{name} stands between the ribs, on the topping alone; put it on a rib, or add a beam "
            "or a solid zone under it."
        )
