"""Design forces at sections of spans, for each load vector of a solution.

A main rib's shear and moment are those that it reports, which take in its flange. All else is the
web's own force with that of the cells that are handed to it. Those are summed at each bar's middle
from the forces at their corners, so neighbouring members add up to statics.
"""

import numpy as np
from scipy.sparse import csr_array, vstack

from grillage.arrays import Bools
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.engine.linalg.algebra import Sparse, carry
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.planar import dot, left_of
from grillage.floor.results.resultants import turning
from grillage.frame.structure import SECTION_FORCES
from grillage.reinforcement.forces.beside import Beside, middles_of
from grillage.reinforcement.forces.spans import FloorSpans

FORCES = ("Vz", "T", "My")
SHEAR, TORQUE, MOMENT = range(3)
_ROWS = [SECTION_FORCES.index(name) for name in FORCES]


class Handing:
    """What does not depend on stiffness, and so serves a floor both whole and cracked."""

    def __init__(self, spans: FloorSpans) -> None:
        self.spans, frame = spans, spans.frame
        count = len(frame.structure.lengths)
        self.is_main_rib, self.has_slab = np.zeros((2, count), dtype=bool)
        self.runs_on, self.cantilever = np.zeros((2, count), dtype=bool)
        """Whether a bar shares the load on the node at its end with the next bar."""
        blocks = []
        for meshed, beside in zip(frame.levels, spans.beside, strict=True):
            deck, bars = meshed.deck, meshed.bars
            self.is_main_rib[bars] = deck.pieces.of("spacing")[deck.bars.piece] > 0
            self.has_slab[bars] = beside.thickness.any(axis=1)
            self.cantilever[bars] = beside.cantilever.any(axis=1)
            self.runs_on[bars] = _runs_on(meshed, beside)
            blocks.append(_corner_weights(meshed, beside, frame.structure.shells.nodes.size * 6))
        self.row = np.full(count, -1)
        """Of each bar in `weights`, in threes."""
        in_decks = np.concatenate([meshed.bars for meshed in frame.levels])
        self.row[in_decks] = np.arange(len(in_decks))
        self.weights = csr_array(vstack(blocks))


def _runs_on(meshed: MeshedLevel, beside: Beside) -> Bools:
    """Not at a web across, a support or a change of slab, each of which acts at a point."""
    deck = meshed.deck
    nodes = deck.pieces.nodes[deck.bars.piece]
    plain = np.bincount(deck.pieces.nodes.ravel(), minlength=len(deck.points)) == 2
    plain &= np.bincount(deck.anchors, minlength=len(plain)) == 1
    for held in (*deck.bearing_nodes, *(np.r_[tie.node, tie.others] for tie in deck.means)):
        plain[held] = False
    found = (nodes[:-1, 1] == nodes[1:, 0]) & plain[nodes[:-1, 1]]
    found &= np.diff(deck.pieces.member[deck.bars.piece]) == 0
    for kind in (beside.cantilever, beside.thickness):
        found &= (kind[1:] == kind[:-1]).all(axis=1)
    return np.append(found, False)[: len(nodes)]


def _corner_weights(meshed: MeshedLevel, beside: Beside, columns: int) -> Sparse:
    """(3b, 24s): the `FORCES` at the middle of each bar, from the forces at all shells' corners."""
    deck, bar = meshed.deck, beside.bar
    way = deck.pieces.direction[deck.bars.piece[bar]]
    middle = middles_of(deck)[bar]
    nodes = deck.cells.nodes[beside.cell]
    ahead = dot(deck.cells.outline[beside.cell] - middle[:, None], way[:, None]) > deck.plan.hair
    rise = np.tile((deck.bars.plane[bar] - deck.level.node_depth)[:, None], 4)
    arms = np.dstack([deck.points[nodes] - middle[:, None], rise])
    axes = np.tile(np.eye(3), (len(bar), 1, 1))
    axes[:, 0, :2], axes[:, 1, :2] = way, left_of(way)
    to_section = (SECTION_SIGNS[:, None] * turning(axes))[:, None, _ROWS]
    weights = to_section @ carry(arms).mT
    # Topping passes its shear on to the next rib, so that does not twist the beam. Its twisting
    # moments are half its torque, and the shears at its edges are the other half.
    weights[beside.spanning, :, TORQUE] = 2 * to_section[beside.spanning, :, TORQUE]
    weights *= ((ahead - 0.5) * beside.corners)[..., None, None]
    weights[~beside.whole, :, TORQUE:] = 0.0
    pair, corner, force, freedom = np.nonzero(weights)
    column = 24 * (beside.cell[pair] + meshed.first_shell) + 6 * corner + freedom
    entries = weights[pair, corner, force, freedom], (3 * bar[pair] + force, column)
    return csr_array(entries, shape=(3 * len(deck.bars.piece), columns))
