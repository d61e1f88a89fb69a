"""A frame as arrays: all that the engine knows of a structure."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.frame.facets import Expansion, Facets, ShellTable, facets_of
from grillage.sections.taper import Taper

FREEDOMS = ("ux", "uy", "uz", "rx", "ry", "rz")
NODAL_FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
SECTION_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")

VERTICAL_LEAN = 1e-6


@dataclass(frozen=True)
class SectionTable:
    """One row a section, with any stiffness factors already applied."""

    E: Floats
    G: Floats
    A: Floats
    Iy: Floats
    Iz: Floats
    Iyz: Floats
    """The integral of y z over the area."""
    J: Floats
    """May be zero."""
    Ay: Floats
    """Infinite where shear does not deform the section; `Az` too."""
    Az: Floats
    shear_centre: Floats
    """(s, 2): local y and z from the centroid."""


@dataclass(frozen=True)
class Tapers:
    """The bars whose section changes along them. `Structure.section` is their member's first."""

    kinds: tuple[Taper, ...]
    kind: Ints
    """(m,): which of them each bar is a stretch of; -1 for a prismatic bar."""
    extent: Floats
    """(m, 2): the taper's t at both ends of each bar."""

    def constants(self, element: Ints, share: Floats) -> Floats:
        """(k, 10): `Taper.constants` at shares of the lengths of tapered bars."""
        start, end = self.extent[element].T
        t, kind = start + share * (end - start), self.kind[element]
        found = np.empty((len(element), 10))
        for k in np.unique(kind).tolist():
            found[kind == k] = self.kinds[k].constants(t[kind == k])
        return found


@dataclass(frozen=True)
class Parts:
    """The things a user names (members; ribs, beams, columns), each a run of elements."""

    names: Sequence[str]
    kinds: Sequence[str]
    """"member" in a frame; "rib", "beam", "column", "slab" or "wall" in a floor."""
    levels: Ints
    """The level or storey in a floor, 0 in a frame."""
    first: Ints
    """(p + 1,): part k is the elements `first[k]` to `first[k + 1] - 1`, in order along it."""
    position: Floats
    """(m,): where each element's flexible length starts, in its part's own coordinate."""
    moment_axis: Floats
    """(m,): height above the centroid about which My is reported: My + N * moment_axis."""
    rigid_lengths: Floats | None = None
    """(m, 2): how far the part is reported before and beyond each flexible length, by statics."""
    flanges: csr_array | None = None
    """(12m, 24s): what shells add to the forces reported at each bar's start and end, as weights
    on the forces at their corners."""
    swing: Floats | None = None
    """(m, 2): where bars are the chords of a curve, the angle about local z from each bar to the
    curve's tangent, at both ends of its flexible length. Forces are reported in those axes."""

    @cached_property
    def of_element(self) -> Ints:
        """(m,): the part that each element belongs to."""
        return np.repeat(np.arange(len(self.names)), np.diff(self.first))

    def label(self, element: int) -> str:
        """An element's part as a message names it, such as "member B1"."""
        part = int(self.of_element[element])
        kind, name = self.kinds[part], self.names[part]
        return name if name.startswith(f"{kind} ") else f"{kind} {name}"


@dataclass(frozen=True)
class RigidBody:
    """Nodes that move with the first of them; a diaphragm ties only ux, uy and rz."""

    name: str
    nodes: Ints
    diaphragm: bool


@dataclass(frozen=True)
class MeanTie:
    """A node that takes the weighted mean motion of others, and leaves them free to deform."""

    name: str
    node: int
    others: Ints
    weights: Floats


@dataclass(frozen=True)
class OneWay:
    """The bars that can go slack, ascending, and the nodes whose support in uz can lift off."""

    bars: Ints
    nodes: Ints
    signs: Floats
    """Of the bars and then the supports: that of the N, or the reaction, which each can take."""
    names: Sequence[str]
    """As a message has them. All the nodes of a bearing have its name."""


@dataclass(frozen=True)
class Substructure:
    """A run of nodes, with runs of bars and shells that join only those: a level of a building."""

    nodes: range
    bars: range
    shells: range
    drawing: int
    """Equal for those that are copies, moved without turning, in all but their stiffness."""

    @property
    def freedoms(self) -> slice:
        return slice(6 * self.nodes.start, 6 * self.nodes.stop)

    def shift_from(self, other: "Substructure") -> int:
        """What is added to the number of a degree of freedom in a copy to give the same in this."""
        return 6 * (self.nodes.start - other.nodes.start)


@dataclass(frozen=True)
class Structure:
    """n nodes, m straight bars and s shells. A bar's axis is the line of its centroids."""

    node_names: Sequence[str]
    coordinates: Floats
    """(n, 3)"""
    supports: Floats
    """(n, 6): stiffness to the ground, in each support's axes; 0 is free and infinity is held."""
    connectivity: Ints
    """(m, 2)"""
    section: Ints
    """(m,): rows of `sections`."""
    sections: SectionTable
    roll: Floats
    """(m,), in radians."""
    arms: Floats
    """(m, 2, 3): from each node to that end of the flexible length, in global axes."""
    joints: Floats
    """(m, 2, 6): stiffness between arm and element in local axes; infinity is a rigid joint."""
    parts: Parts
    bodies: tuple[RigidBody, ...] = ()
    shells: ShellTable = field(default_factory=ShellTable)
    means: tuple[MeanTie, ...] = ()
    tapers: Tapers | None = None
    foundations: Floats | None = None
    """(m, 6): the stiffness per length of the ground under each bar, in local axes."""
    support_axes: Floats | None = None
    """(n, 3, 3): rows are each support's x, y and z in global axes. None if none is skew."""
    expansion: Expansion | None = None
    """None if no load strains a shell."""
    leaning: Ints = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    """In second order: the shells, ascending, whose thrust is read with their corner forces."""
    one_way: OneWay | None = None
    substructures: tuple[Substructure, ...] = ()

    @property
    def source_count(self) -> int:
        """How many rows of six numbers the forces in shells follow from: see `Solution.sources`."""
        strained = 0 if self.expansion is None else len(self.shells)
        return len(self.coordinates) + strained + 4 * len(self.leaning)

    def to_support_axes(self, node: Ints) -> Floats:
        """(k, 6, 6): from motions or forces in global axes to those in these nodes' supports'."""
        turn = np.zeros((len(node), 6, 6))
        axes = np.eye(3) if self.support_axes is None else self.support_axes[node]
        turn[:, :3, :3] = turn[:, 3:, 3:] = axes
        return turn

    def sections_at(self, element: Ints, at: Floats) -> SectionTable:
        """One row for each of k sections of bars, tapered or not."""
        rows = {key: column[self.section[element]] for key, column in vars(self.sections).items()}
        if (tapers := self.tapers) is not None:
            own = np.flatnonzero(tapers.kind[element] >= 0)
            found = tapers.constants(element[own], at[own] / self.lengths[element[own]])
            for k, key in enumerate(("A", "Iy", "Iz", "Iyz", "J", "Ay", "Az")):
                # A shear area stays infinite where shear deformation is left out.
                rows[key][own] = np.where(np.isinf(rows[key][own]), np.inf, found[:, k])
            rows["shear_centre"][own] = found[:, 7:9]
        return SectionTable(**rows)

    def knots(self, element: int) -> Floats:
        """The distances of a bar's ends, and of its taper's knots between them."""
        inner = np.empty(0)
        if (tapers := self.tapers) is not None and tapers.kind[element] >= 0:
            start, end = tapers.extent[element]
            inner = (tapers.kinds[tapers.kind[element]].knots - start) / (end - start)
        return np.asarray(
            self.lengths[element] * np.r_[0.0, inner[np.abs(inner - 0.5) < 0.5 - 1e-6], 1.0]
        )

    @cached_property
    def facets(self) -> Facets:
        return facets_of(self.shells, self.coordinates, self.shell_originals)

    @cached_property
    def shell_originals(self) -> tuple[Ints, Ints]:
        """The shells that are no copy of an earlier one; and which of those each shell is."""
        original = np.arange(len(self.shells))
        first: dict[int, range] = {}
        for own in self.substructures:
            start = first.setdefault(own.drawing, own.shells).start
            original[own.shells.start : own.shells.stop] += start - own.shells.start
        is_own = original == np.arange(len(original))
        return np.flatnonzero(is_own), (is_own.cumsum() - 1)[original]

    @cached_property
    def size(self) -> float:
        """The diagonal of the box round the nodes and elements; 1 for a single point."""
        points = np.concatenate([self.coordinates, self.ends.reshape(-1, 3)]).T.copy()
        return float(np.linalg.norm(np.ptp(points, axis=1))) or 1.0

    @cached_property
    def ends(self) -> Floats:
        """(m, 2, 3): the ends of each flexible length."""
        return self.coordinates[self.connectivity] + self.arms

    @cached_property
    def lengths(self) -> Floats:
        """(m,): flexible lengths."""
        return np.asarray(np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1))

    @cached_property
    def extents(self) -> Floats:
        """(m, 2): the distances along each bar between which its part is reported."""
        extents: Floats = self.lengths[:, None] * [0.0, 1.0]
        rigid = self.parts.rigid_lengths
        return extents if rigid is None else extents + rigid * [-1, 1]

    @cached_property
    def axes(self) -> Floats:
        """(m, 3, 3): rows are local x, y and z in global axes."""
        x = (self.ends[:, 1] - self.ends[:, 0]) / self.lengths[:, None]
        y = np.cross([0.0, 0.0, 1.0], x)
        vertical = np.hypot(x[:, 0], x[:, 1]) < VERTICAL_LEAN
        y[vertical] = [0.0, 1.0, 0.0] - x[vertical] * x[vertical, 1:2]
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        z = np.cross(x, y)
        cos, sin = np.cos(self.roll)[:, None], np.sin(self.roll)[:, None]
        return np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1)
