"""Warnings where a floor has forces that its design leaves out."""

from collections.abc import Iterator, Sequence

import numpy as np

from grillage.floor.model import FloorTemperatureLoad
from grillage.frame.model import SelfWeight
from grillage.reinforcement.cracking import MOST_ROUNDS, Cracked
from grillage.reinforcement.forces.records import Span

NOT_CHECKED = (
    "columns",
    "walls",
    "foundations",
    "anchorage and laps",
    "vibration",
    "fire",
    "earthquake",
    "forces in the floor's own plane",
)
_MOST_NAMED = 3


def cautions_of(state: Cracked) -> Iterator[str]:
    forces = state.forces
    result, floor = forces.result, forces.result.model
    used = np.any([result.given_weights(name) for name in forces.combinations], axis=0)
    cases = {case for case, acts in zip(result.given.case, used, strict=True) if acts}
    loads = [load for load in floor.loads if load.case in cases]
    if not state.converged:
        yield (
            f"the torques after cracking did not converge in {MOST_ROUNDS} iterations, so every "
            "member is designed for its elastic forces, with its full torque. That is on the safe "
            "side."
        )
    if not any(isinstance(load, SelfWeight) for load in loads):
        yield (
            "no ultimate combination includes the self-weight; add a load of the kind self_weight, "
            "unless your own loads include it."
        )
    if left_out := [case for case in result.cases if case not in cases]:
        yield (
            f"the design leaves out the load in {', '.join(map(repr, left_out))}, which is in no "
            "ultimate combination; add it to one."
        )
    unsaid = (n for n, c in floor.cases.items() if (c.action, c.pattern) == ("imposed", None))
    if whole := [name for name in unsaid if name in cases]:
        yield (
            f"the imposed load in {', '.join(map(repr, whole))} is applied as a whole, without "
            "pattern loading. Pattern loading needs a load case that contains only vertical loads. "
            "If you list your own combinations in design.ultimate, that case also needs pattern = "
            "true."
        )
    if any(isinstance(load, FloorTemperatureLoad) and load.uniform for load in loads):
        yield (
            "a change of temperature causes axial forces in the plane of the floor, and no "
            "reinforcement is designed for them; check them yourself."
        )
    if ties := _under_walls(state):
        yield (
            f"a wall stands on {_named(ties)}. The two act as one deep beam whose tension is in "
            "the floor, and no reinforcement is designed for that; design the tie yourself."
        )


def _under_walls(state: Cracked) -> list[Span]:
    spans = state.forces.handing.spans
    under = np.zeros(len(spans.frame.structure.lengths), dtype=bool)
    for meshed in spans.frame.levels:
        deck = meshed.deck
        nodes = deck.pieces.nodes[deck.bars.piece]
        under[meshed.bars] = np.isin(nodes, deck.wall_feet).all(axis=1)
    return [spans.spans[k] for k in np.unique(spans.stretches.span[under[spans.stretches.bar]])]


def _named(spans: Sequence[Span]) -> str:
    names = [f"{span.label} on level {span.level}" for span in spans[:_MOST_NAMED]]
    more = len(spans) - len(names)
    return "; ".join(names) + (f"; and {more} more" if more else "")
