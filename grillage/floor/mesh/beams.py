"""Finds a beam among a deck's pieces, and a place along it as a user gives one."""

from math import isfinite

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError, unknown
from grillage.floor.mesh.deck import Deck
from grillage.floor.model import Place
from grillage.floor.plan.places import figure
from grillage.floor.plan.records import BeamRun
from grillage.floor.plan.webs import BEAM, RIB
from grillage.floor.planar import cross, dot, norm


def at_joint(deck: Deck, piece: Ints, at: float, reach: float) -> float:
    """A place on a member, moved to a column, bearing, wall or beam that lies within reach."""
    pieces, others = deck.pieces, deck.pieces.kind != RIB
    others[piece] = False
    under = (joint.under for joint in deck.joints.values())
    nodes = np.concatenate([[], pieces.nodes[others].ravel(), *deck.bearing_nodes, *under])
    places = (pieces.extent - pieces.datum[:, None])[piece][np.isin(pieces.nodes[piece], nodes)]
    gaps = np.abs(places - at)
    return float(places[gaps.argmin()]) if gaps.min(initial=np.inf) <= reach else at


class MeshedBeam:
    """The beam of a name, or all the beams on a grid line."""

    def __init__(self, deck: Deck, name: str, level: int) -> None:
        self.deck, self.name, pieces, grid = deck, name, deck.pieces, deck.plan.grid

        def is_named(run: object) -> bool:
            if not isinstance(run, BeamRun):
                return False
            axis = run.segment.axis
            return name == run.name or (axis >= 0 and name == grid.label(1 - axis, run.segment.at))

        named = np.array([is_named(web.run) for web in pieces.webs], dtype=bool)[pieces.web]
        if not named.any():
            if any(map(is_named, deck.level.beams)):
                raise ModelError(
                    "this beam is replaced by a wall; ask for the results of the wall."
                )
            known = dict.fromkeys(beam.name for beam in deck.level.beams)
            raise ModelError(unknown(f"beam on level {level}:", name, known))
        self.axis = int(pieces.axis[named].min())
        """As `Pieces.axis`."""
        paths = {beam.path for beam in deck.level.beams if is_named(beam)}
        if len(paths) > 1 if self.axis < 0 else np.ptp(pieces.line[named]):
            raise ModelError(f"different beams are named {name!r}; rename one.")
        if self.axis >= 0:
            named = (pieces.kind == BEAM) & (pieces.line == pieces.line[named][0])
        self.pieces: Ints = np.flatnonzero(named)
        self.extent: Floats = (pieces.extent - pieces.datum[:, None])[named]
        """Of each piece, in the measure that the beam is asked by."""

    def coordinate(self, at: float | Place) -> float:
        """Of a number, of the grid line that crosses the beam, or of a place beside it."""
        deck, grid = self.deck, self.deck.plan.grid
        if isinstance(at, str) and "/" not in at:
            found = grid.coordinate(self.axis, at) if self.axis >= 0 else self._crossed(at)
        elif isinstance(at, str | tuple | list | np.ndarray):
            found = self._abreast(np.array(grid.point(at, ()), dtype=float))
        else:
            found = float(at)
        if not isfinite(found):
            raise ModelError(f"{at} is not a coordinate; give a finite number.")
        if self.axis >= 0:
            return deck.snapping[self.axis].snapped(found)
        # A distance is worked out and rounded, so one that is close to an end or a joint is there.
        low, high, tolerance = self.extent.min(), self.extent.max(), deck.plan.tolerance
        found = (
            float(np.clip(found, low, high))
            if low - tolerance <= found <= high + tolerance
            else found
        )
        return at_joint(deck, self.pieces, found, tolerance / 10)

    def _abreast(self, point: Floats) -> float:
        pieces, own = self.deck.pieces, self.pieces
        places = dot(pieces.direction[own], point)
        nearest = places.clip(*pieces.extent[own].T)
        gaps = np.hypot(places - nearest, cross(pieces.direction[own], point) - pieces.across[own])
        piece = gaps.argmin()
        if gaps[piece] > 2 * pieces.of("width")[own[piece]] + 4 * self.deck.plan.tolerance:
            place = f"({figure(point[0])}, {figure(point[1])})"
            raise ModelError(f"beam {self.name} does not pass through {place}; check the location.")
        return float((places if self.axis >= 0 else nearest)[piece] - pieces.datum[own[piece]])

    def _crossed(self, label: str) -> float:
        axis, at = self.deck.plan.grid.line(label, ())
        ends = self.deck.points[self.deck.pieces.nodes[self.pieces]]
        gaps = ends[..., axis] - self.deck.snapping[axis].snapped(at)
        gaps[np.abs(gaps) <= self.deck.plan.tolerance / 2] = 0.0
        met = (gaps.prod(axis=1) <= 0) & gaps.any(axis=1)
        share = gaps[met, 0] / (gaps[met, 0] - gaps[met, 1])
        found = self.extent[met, 0] + share * norm(ends[met, 1] - ends[met, 0])
        if not len(found) or np.ptp(found) > self.deck.plan.tolerance:
            raise ModelError(
                f"line {label!r} does not cross beam {self.name} just once; give the distance "
                "from the beam's start."
            )
        return float(found[0])
