"""A horizontal force on a level."""

from collections.abc import Iterator

import numpy as np

from grillage.errors import Path, Problem, UnstableError
from grillage.floor.mesh.frame import FloorFrame
from grillage.floor.model import LateralLoad
from grillage.frame.loadset import NodeRows

SWAY_TORQUE = (
    "under lateral load, the torque in a beam between a column and the first rib may be 28 % too "
    "low; allow for that in the stirrups (links)."
)


def lateral_rows(frame: FloorFrame, load: LateralLoad, path: Path) -> NodeRows:
    """Spread as the level's inertia would be, so that no one node is pulled.

    Where joints part a level into blocks, a force with a place acts on the nearest alone.
    """
    meshed = frame.level(load.level)
    if load.level in frame.adrift:
        raise UnstableError(
            f"level {load.level} rests on bearings, which take no horizontal force, so it "
            f"slides under {Problem(path, '')}; add columns or walls."
        )
    if load.at is None:
        at = meshed.centre
        nodes, weights = meshed.plane_motion()
    else:
        at = frame.plan.grid.point(load.at, (*path, "at"))
        deck, blocks = meshed.deck, meshed.deck.blocks
        distance = np.where(deck.node_areas > 0, np.hypot(*(deck.points - at).T), np.inf)
        nodes, weights = meshed.plane_motion(blocks == blocks[distance.argmin()])
    x, y = np.subtract(at, meshed.centre)
    values = np.tensordot([load.fx, load.fy, x * load.fy - y * load.fx], weights, 1)
    return NodeRows(np.zeros_like(nodes), nodes, values)


def lateral_cautions(frame: FloorFrame, load: LateralLoad, path: Path) -> Iterator[str]:
    deck, grid = frame.level(load.level).deck, frame.plan.grid
    if any(footing.kind == "above" for footing in frame.footings):
        yield (
            "the far ends of the columns `above` are fixed horizontally, so they take part of the "
            "lateral load, and the drifts and shears below are too small; for sway, remove `above` "
            "and model every storey."
        )
    unbraced = (level for level in frame.plan.levels[: load.level] if not level.walls)
    if not frame.plan.classical and any(level.is_ribbed_frame for level in unbraced):
        yield SWAY_TORQUE
    if count := len(np.unique(deck.blocks[deck.node_areas > 0])) - 1:
        sharing = (
            "a lateral load is shared among them in proportion to their areas, unless its `at` "
            "gives a location on one of them"
        )
        if frame.plan.classical:
            sharing = "the classical idealisation makes them sway together"
        yield (
            f"level {load.level} is in {count + 1} unconnected blocks: {sharing}, and the drift of "
            "the level is their average. To find the drift of one block, model it separately."
        )
    if load.at is not None:
        at, plan = grid.point(load.at, (*path, "at")), deck.points
        margin = 0.05 * np.ptp(plan, axis=0).max()
        if ((plan.min(axis=0) - margin > at) | (plan.max(axis=0) + margin < at)).any():
            yield f"{Problem(path, '')} acts at {grid.describe(at)}, outside the plan; check `at`."
