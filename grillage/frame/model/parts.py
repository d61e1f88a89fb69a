"""The parts of a frame: its supports, members, shells and links."""

from typing import Annotated, Literal

from msgspec import Meta

from grillage.quantities import (
    Degrees,
    Entry,
    Factor,
    RotationalStiffness,
    RotationalStiffnessPerLength,
    Size,
    Stiffness,
    StiffnessPerLength,
    Vector,
)

Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Sense = Literal["tension", "compression"]
NodeNames = Annotated[tuple[str, ...], Meta(min_length=2)]


class Springs(Entry, kw_only=True):
    """A support or an end release, given as a stiffness or "fixed" for each degree of freedom.

    A degree of freedom that is left out is free at a support, and rigidly joined at the end of a
    member.

    Args:
        ux: The stiffness along x (force per length), or "fixed".
        uy: The stiffness along y (force per length), or "fixed".
        uz: The stiffness along z (force per length), or "fixed".
        rx: The stiffness about x (moment per radian), or "fixed".
        ry: The stiffness about y (moment per radian), or "fixed".
        rz: The stiffness about z (moment per radian), or "fixed".
        angles: Turns the axes of a skew support about global X, then Y, then Z (degrees).
        only: With "compression", a support lifts off in uz and does not pull. With "tension", it
            does not push.

    Example:
        >>> footing = Springs(ux="fixed", uy="fixed", uz=5e4, only="compression")
    """

    ux: Stiffness | Literal["fixed"] | None = None
    uy: Stiffness | Literal["fixed"] | None = None
    uz: Stiffness | Literal["fixed"] | None = None
    rx: RotationalStiffness | Literal["fixed"] | None = None
    ry: RotationalStiffness | Literal["fixed"] | None = None
    rz: RotationalStiffness | Literal["fixed"] | None = None
    angles: tuple[Degrees, Degrees, Degrees] | None = None
    only: Sense | None = None


Support = Literal["fixed", "pinned"] | tuple[Freedom, ...] | Springs
Release = tuple[Freedom, ...] | Springs


class Foundation(Entry, kw_only=True):
    """An elastic (Winkler) foundation under a member, by local degree of freedom.

    Args:
        ux: The stiffness along local x, per length of member (force per length²).
        uy: The stiffness along local y, per length of member (force per length²).
        uz: The stiffness along local z, per length of member (force per length²).
        rx: The stiffness about local x (moment per length per radian).
        ry: The stiffness about local y (moment per length per radian).
        rz: The stiffness about local z (moment per length per radian).

    Example:
        >>> soil = Foundation(uz=20e3 * 1.2)  # the modulus of subgrade reaction times the width
    """

    ux: StiffnessPerLength = 0.0
    uy: StiffnessPerLength = 0.0
    uz: StiffnessPerLength = 0.0
    rx: RotationalStiffnessPerLength = 0.0
    ry: RotationalStiffnessPerLength = 0.0
    rz: RotationalStiffnessPerLength = 0.0


class Member(Entry, kw_only=True, gc=False):
    """A straight member of a frame.

    Args:
        nodes: The names of its first node, of any nodes along it, and of its last node.
        section: The name of its section.
        roll: Turns the section about the axis of the member (degrees).
        release_start: The local degrees of freedom that are released at its start, or springs in
            their place.
        release_end: Likewise at its end.
        offset_start: A rigid offset from its first node, in global axes (length).
        offset_end: Likewise from its last node.
        section_end: The name of the section at its end, if it tapers.
        foundation: An elastic foundation under it.
        only: "tension" or "compression", for a member that goes slack under the other.

    Example:
        >>> rafter = Member(nodes=("A", "B"), section="deep", section_end="shallow")
    """

    nodes: NodeNames
    section: str
    roll: Degrees = 0.0
    release_start: Release = ()
    release_end: Release = ()
    offset_start: Vector | None = None
    offset_end: Vector | None = None
    section_end: str | None = None
    foundation: Foundation | None = None
    only: Sense | None = None


class ShellFactors(Entry, kw_only=True):
    """Multipliers on a shell's stiffness, as for cracking. They leave the weight as it is.

    Args:
        membrane: The multiplier on the stiffness in its own plane.
        bending: The multiplier on its bending stiffness.
        twisting: The multiplier on its twisting stiffness.

    Example:
        >>> cracked = ShellFactors(bending=0.25, twisting=0.25)
    """

    membrane: Factor = 1.0
    bending: Factor = 1.0
    twisting: Factor = 1.0


class Shell(Entry, kw_only=True, gc=False):
    """A flat shell element.

    Args:
        nodes: The names of three or four nodes, in order round its edge. Local z follows them by
            the right-hand rule, and local x lies along the first side.
        material: The name of its material.
        thickness: Its thickness (length).
        angle: Turns local x about local z (degrees).
        offsets: For each node, a rigid offset to that corner of the mid-plane (length).
        factors: Multipliers on its stiffness.

    Example:
        >>> slab = Shell(nodes=("A", "B", "C", "D"), material="concrete", thickness=0.2)
    """

    nodes: Annotated[tuple[str, ...], Meta(min_length=3, max_length=4)]
    material: str
    thickness: Size
    angle: Degrees = 0.0
    offsets: tuple[Vector, ...] = ()
    factors: ShellFactors | None = None


class Link(Entry, kw_only=True):
    """Nodes whose movements are tied together.

    Args:
        nodes: The names of the nodes.
        kind: With "rigid", they move with the first node as one body. With "diaphragm", they do so
            only in plan. With "mean", the first node takes the mean movement of the others.
        weights: For a "mean", the weight of each node after the first. By default these are equal.

    Example:
        >>> floor = Link(nodes=("A", "B", "C"), kind="diaphragm")
    """

    nodes: NodeNames
    kind: Literal["rigid", "diaphragm", "mean"] = "rigid"
    weights: tuple[Factor, ...] = ()
