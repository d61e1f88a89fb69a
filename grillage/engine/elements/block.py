"""What assembly, the stability checks and solving ask of a kind of element."""

from typing import NamedTuple, Protocol

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.linalg.algebra import Sparse
from grillage.frame.loadset import LoadSet


class Grip(NamedTuple):
    """How elements that have releases hold the rotations of the k nodes that were asked about."""

    firm: Floats
    """(k, 3, 3): singular in the directions in which a node turns without moving an element."""
    spin: Floats
    """(k, 3, 3): the same for turning that only twists a pin-ended element."""
    torsion: Floats
    """(k,): the least torsional stiffness that is joined to each node; infinite for none."""


class BlockLoads(Protocol):
    """What a load set puts on the elements of one block."""

    @property
    def vector(self) -> Ints:
        """(r,): that of each load."""

    @property
    def nodes(self) -> Ints:
        """(r, k): those of the element that each load is on."""

    def add_to(self, forces: Floats, rows: Ints) -> None:
        """Adds the equivalent load on each of the `nodes` to its row (r, k) of `forces`."""

    def sizes(self, as_forces: Floats) -> tuple[Ints, Floats]:
        """The vector and the size of each load, with moments scaled by `as_forces` (6,)."""


class ElementBlock(Protocol):
    """All m elements of one kind, each with k nodes and d deformations.

    The stiffness is `compatibility.T @ basic_stiffness @ compatibility`. Forces found by way of
    the deformations are in balance, whatever the round-off.
    """

    @property
    def nodes(self) -> Ints:
        """(m, k). An element with fewer nodes repeats its last."""

    @property
    def extents(self) -> Floats:
        """(m,): the greatest length of each element."""

    @property
    def whole(self) -> Bools:
        """(m,): the elements that resist every deformation."""

    @property
    def compatibility(self) -> Sparse:
        """(d m, 6n): every deformation from every degree of freedom."""

    @property
    def basic_stiffness(self) -> Sparse:
        """(d m, d m): the forces that go with the deformations."""

    @property
    def least_stiffness(self) -> float:
        """A lower estimate of the force that moves any one node by a unit length."""

    def artificial_work(self, motion: Floats) -> tuple[Ints, Floats]:
        """k nodes, and the work (k, c) there of stiffness that has no physical meaning."""

    def matrices(self, elements: Ints) -> tuple[Sparse, Sparse]:
        """The `compatibility` and the `basic_stiffness` of some elements alone."""

    def resisted(self, elements: Ints) -> Sparse:
        """The rows of `compatibility` that these elements have stiffness in."""

    def grip(self, nodes: Ints) -> Grip:
        """For nodes that no `whole` element touches."""

    def loaded(self, loads: LoadSet) -> BlockLoads | None:
        """None if its loads all stand on nodes. Refuses a load that an element cannot carry."""

    def slack_joints(self, motion: Floats, least: float) -> list[str]:
        """Names the releases that open by more than `least` in a motion (n, 6)."""

    def labels(self, elements: Ints) -> list[str]:
        """What a message calls these elements, each name once."""
