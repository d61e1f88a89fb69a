"""A floor as a frame, with what is needed to answer in the drawing's terms."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError
from grillage.floor.deck import Deck
from grillage.floor.places import XY
from grillage.floor.plan import Level, Plan, Post, WallRun
from grillage.frame.structure import NODAL_FORCES, Structure
from grillage.results.probe import Probe


@dataclass(frozen=True)
class Storey:
    """A level's deck, and where its nodes and elements start in the structure."""

    level: Level
    deck: Deck
    first_node: int
    first_element: int
    centre: XY
    """The centre of area of its slab."""
    master: int | None
    """The node that the rigid plane of a classical floor follows."""

    @property
    def nodes(self) -> Ints:
        return self.first_node + np.arange(len(self.deck.mesh.points))

    @property
    def elements(self) -> Ints:
        return self.first_element + np.arange(len(self.deck.mesh.kind))

    def plane_motion(self, among: Bools | bool = True) -> tuple[Ints, Floats]:
        """Nodes, and (3, n, 6) weights on their displacements that give ux, uy and rz at `centre`.

        They fit a rigid plane by least squares over the slab's area `among` some nodes. Read as
        forces, the same weights have the resultants fx = 1, fy = 1 and mz = 1 about `centre`.
        """
        if self.master is not None:
            return np.array([self.master]), np.eye(6)[[0, 1, 5], None]
        mesh = self.deck.mesh
        x, y = (mesh.points - self.centre).T
        modes = np.zeros((3, len(x), 6))
        modes[0, :, 0] = modes[1, :, 1] = 1.0
        modes[2, :, 0], modes[2, :, 1] = -y, x
        weighted = modes * (mesh.node_areas * among)[:, None]
        inverse = np.linalg.inv(np.einsum("anf,bnf->ab", weighted, modes))
        return self.nodes, np.tensordot(inverse, weighted, 1)


@dataclass(frozen=True)
class Upright:
    """A column or a wall in one storey. A wall is several elements side by side."""

    kind: str
    name: str
    storey: int
    point: XY
    height: float
    elements: Ints
    drawn: Post | WallRun


@dataclass(frozen=True)
class Footing:
    """Supported nodes whose reactions are reported as one resultant about `point`."""

    kind: str
    """"column", "wall", "bearing", "above" (a continuing column's far end) or "held"."""
    name: str
    level: int
    nodes: Ints
    point: Floats


@dataclass(frozen=True)
class FloorFrame:
    plan: Plan
    structure: Structure
    storeys: tuple[Storey, ...]
    uprights: tuple[Upright, ...]
    footings: tuple[Footing, ...]
    adrift: frozenset[int]
    """Levels with a part that rests on bearings alone, and so can take no lateral load."""
    warnings: tuple[str, ...]

    def storey(self, level: int) -> Storey:
        if level not in range(1, len(self.storeys) + 1):
            raise ModelError(f"there is no level {level!r}; use 1 to {len(self.storeys)}.")
        return self.storeys[int(level) - 1]

    def reaction(self, footings: Sequence[Footing]) -> Probe:
        """The resultant reaction of some footings, about the mean of their points."""
        nodes = np.concatenate([footing.nodes for footing in footings])
        origin = np.mean([footing.point for footing in footings], axis=0)
        weights = carried(self.structure.coordinates[nodes] - origin)
        weights /= self._footings_at[nodes, None, None]
        return Probe(NODAL_FORCES, node=nodes, reactions=weights.transpose(1, 0, 2))

    @cached_property
    def _footings_at(self) -> Ints:
        """Bearings that meet share the node's reaction equally."""
        return np.bincount(np.concatenate([footing.nodes for footing in self.footings]))


def carried(arms: Floats) -> Floats:
    """(k, 6, 6): takes a force and moment at the end of each arm to the arm's root."""
    matrices = np.tile(np.eye(6), (len(arms), 1, 1))
    matrices[:, 3:, :3] = np.cross(arms[:, None], np.eye(3)).transpose(0, 2, 1)
    return matrices
