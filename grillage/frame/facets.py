"""A structure's shells as arrays, and the flat facets that their corners make."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from grillage.arrays import Floats, Ints, ranges

SHELL_FORCES = ("nx", "ny", "nxy", "mx", "my", "mxy", "vx", "vy")


@dataclass(frozen=True)
class ShellTable:
    """One row a shell. A triangle repeats its third node and arm as its fourth."""

    names: Sequence[str] = ()
    nodes: Ints = field(default_factory=lambda: np.empty((0, 4), dtype=np.intp))
    arms: Floats = field(default_factory=lambda: np.empty((0, 4, 3)))
    """From each node to that corner of the mid-plane, in global axes."""
    E: Floats = field(default_factory=lambda: np.empty(0))
    G: Floats = field(default_factory=lambda: np.empty(0))
    thickness: Floats = field(default_factory=lambda: np.empty(0))
    factors: Floats = field(default_factory=lambda: np.empty((0, 3)))
    """On the stiffness in its plane, in bending and in twisting."""
    angle: Floats = field(default_factory=lambda: np.empty(0))
    """Of local x from the first side, in radians about local z."""
    kind: str = "shell"
    """What a message puts before a name; nothing where the names say it themselves."""

    def __len__(self) -> int:
        return len(self.nodes)

    @cached_property
    def corner_counts(self) -> Ints:
        return np.where(self.nodes[:, 3] == self.nodes[:, 2], 3, 4)

    @cached_property
    def sides(self) -> Ints:
        """(s, 4, 2): the nodes at each side's start and end. A triangle's third has no length."""
        return np.stack([self.nodes, np.roll(self.nodes, -1, axis=1)], axis=2)

    @cached_property
    def shared_sides(self) -> Ints:
        """(k, 2): every two sides that join the same nodes. Side j of shell e is 4e + j."""
        low, high = np.sort(self.sides).reshape(-1, 2).T
        key = low * (high.max(initial=0) + 1) + high
        order = np.argsort(key, kind="stable")
        order = order[low[order] < high[order]]
        stop = np.searchsorted(key[order], key[order], side="right")
        return np.asarray(order[np.column_stack(ranges(np.arange(len(order)) + 1, stop))])

    def label(self, shell: int) -> str:
        return f"{self.kind} {self.names[shell]}".lstrip()


@dataclass(frozen=True)
class Expansion:
    """How shells take a free strain."""

    anchors: Floats
    """(s, 4, 3): the point that each corner follows rigidly as the material expands. It is the
    corner itself, unless the shell is to make up for rigid arms that cannot expand."""
    warming: Floats
    """(s,): equal for shells whose strain has the same slope in every load."""


@dataclass(frozen=True)
class Facets:
    """The mean plane of each shell."""

    corners: Floats
    """(s, 4, 3): the ends of the arms."""
    centres: Floats
    axes: Floats
    """(s, 3, 3): rows are local x, y and z in global axes."""
    plan: Floats
    """(s, 4, 2): the corners in local axes, from the centre."""
    extents: Floats
    """The greatest distance between two corners."""
    warps: Floats
    """The angle through which a quadrilateral twists from side to side, in radians."""
    corner_areas: Floats
    """(s, 4): each corner's share of an even pressure; none for a triangle's repeated corner."""


def facets_of(
    shells: ShellTable, coordinates: Floats, originals: tuple[Ints, Ints] | None = None
) -> Facets:
    """`originals` are as `Structure.shell_originals`."""
    own, which = originals or (np.arange(len(shells)),) * 2
    corners = coordinates[shells.nodes] + shells.arms
    counts, angle = shells.corner_counts[own], shells.angle[own, None]
    triangle, relative = counts == 3, corners[own] - corners[own, :1]
    middle = relative[:, :3].sum(axis=1) + relative[:, 3] * ~triangle[:, None]
    middle /= counts[:, None]
    normal = np.cross(relative[:, 2], relative[:, 3] - relative[:, 1])
    area = np.linalg.norm(normal, axis=1) / 2
    z = normal / (2 * area[:, None])
    y = np.cross(z, relative[:, 1])
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    x, cos, sin = np.cross(y, z), np.cos(angle), np.sin(angle)
    axes = np.stack([cos * x + sin * y, cos * y - sin * x, z], axis=1)
    local = (relative - middle[:, None]) @ axes.mT
    plan = local[..., :2]
    ahead, behind = np.roll(plan, -1, axis=1) - plan, np.roll(plan, 1, axis=1) - plan
    at_corner = (ahead[..., 0] * behind[..., 1] - ahead[..., 1] * behind[..., 0]) / 2
    shares = np.where(triangle[:, None], np.outer(area, [2, 2, 2, 0]), area[:, None] + at_corner)
    return Facets(
        corners,
        corners[:, 0] + middle[which],
        axes[which],
        plan[which],
        np.linalg.norm(plan[:, :, None] - plan[:, None], axis=3).max(axis=(1, 2))[which],
        (4 * np.abs(local[:, 0, 2]) / np.sqrt(area))[which],
        shares[which] / 6,
    )
