"""A space frame as a model describes it."""

from typing import Annotated, Literal

from msgspec import Meta, field

from grillage.frame.common import Load, Model
from grillage.frame.vehicles import Vehicle
from grillage.quantities import (
    Degrees,
    Distance,
    Entry,
    Factor,
    Force,
    ForcePerLength,
    Length,
    Moment,
    MomentPerLength,
    Pressure,
    Radians,
    RotationalStiffness,
    RotationalStiffnessPerLength,
    Size,
    Stiffness,
    StiffnessPerLength,
    Temperature,
    TemperatureGradient,
    Vector,
)

Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Axes = Literal["global", "local"]
Sense = Literal["tension", "compression"]
NodeNames = Annotated[tuple[str, ...], Meta(min_length=2)]

# Not tuple[X, X]: msgspec crashes on a union of a bounded float and a fixed-length tuple.
_PAIR = Meta(min_length=2, max_length=2)
ForceIntensity = ForcePerLength | Annotated[tuple[ForcePerLength, ...], _PAIR]
MomentIntensity = MomentPerLength | Annotated[tuple[MomentPerLength, ...], _PAIR]
Temperatures = Temperature | Annotated[tuple[Temperature, ...], _PAIR]
Gradients = TemperatureGradient | Annotated[tuple[TemperatureGradient, ...], _PAIR]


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


class NodeLoad(Load, kw_only=True, tag="node"):
    """Forces and moments on a node, in global axes.

    Args:
        case: The name of its load case. A case exists by being named.
        node: The name of the node.
        fx: The force along x (force).
        fy: The force along y (force).
        fz: The force along z (force).
        mx: The moment about x (moment).
        my: The moment about y (moment).
        mz: The moment about z (moment).

    Example:
        >>> weight = NodeLoad(case="live", node="B", fz=-12.5)
    """

    node: str
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0


class PointLoad(Load, kw_only=True, tag="point"):
    """Forces and moments at a point along a member.

    Args:
        case: The name of its load case. A case exists by being named.
        member: The name of the member.
        at: The distance from its start, after any rigid offset (length).
        fx: The force along x (force).
        fy: The force along y (force).
        fz: The force along z (force).
        mx: The moment about x (moment).
        my: The moment about y (moment).
        mz: The moment about z (moment).
        axes: Whether x, y and z are the "global" axes or the "local" ones.

    Example:
        >>> hoist = PointLoad(case="live", member="AB", at=2, fz=-20)
    """

    member: str
    at: Distance
    fx: Force = 0.0
    fy: Force = 0.0
    fz: Force = 0.0
    mx: Moment = 0.0
    my: Moment = 0.0
    mz: Moment = 0.0
    axes: Axes = "global"


class DistributedLoad(Load, kw_only=True, tag="distributed"):
    """Forces and moments per length of a member.

    Each is one value, or a pair of the values at `from_` and at `to`.

    Args:
        case: The name of its load case. A case exists by being named.
        member: The name of the member.
        fx: The force along x (force per length).
        fy: The force along y (force per length).
        fz: The force along z (force per length).
        mx: The moment about x (moment per length).
        my: The moment about y (moment per length).
        mz: The moment about z (moment per length).
        from_: The distance along the member where it starts (length). In a file this key is `from`.
        to: The distance where it ends (length). By default that is the end of the member.
        axes: Whether x, y and z are the "global" axes or the "local" ones.
        projected: Whether each force is per length of the member as seen along that force, as snow
            is.

    Example:
        >>> snow = DistributedLoad(case="snow", member="rafter", fz=-1.5, projected=True)
    """

    member: str
    fx: ForceIntensity = 0.0
    fy: ForceIntensity = 0.0
    fz: ForceIntensity = 0.0
    mx: MomentIntensity = 0.0
    my: MomentIntensity = 0.0
    mz: MomentIntensity = 0.0
    from_: Distance = field(default=0.0, name="from")
    to: Distance | None = None
    axes: Axes = "global"
    projected: bool = False


class PressureLoad(Load, kw_only=True, tag="pressure"):
    """A uniform load on shells.

    Args:
        case: The name of its load case. A case exists by being named.
        shell: The name of one shell, or a list of names.
        fx: The load along x (force per area).
        fy: The load along y (force per area).
        fz: The load along z (force per area).
        axes: Whether x, y and z are the "global" axes or the "local" ones.

    Example:
        >>> live = PressureLoad(case="live", shell=("S1", "S2"), fz=-3)
    """

    shell: str | Annotated[tuple[str, ...], Meta(min_length=1)]
    fx: Pressure = 0.0
    fy: Pressure = 0.0
    fz: Pressure = 0.0
    axes: Axes = "global"


class Settlement(Load, kw_only=True, tag="settlement"):
    """Movements imposed on a node's fixed degrees of freedom, in the axes of its support.

    Args:
        case: The name of its load case. A case exists by being named.
        node: The name of the node.
        ux: The movement along x (length).
        uy: The movement along y (length).
        uz: The movement along z (length).
        rx: The rotation about x (radians).
        ry: The rotation about y (radians).
        rz: The rotation about z (radians).

    Example:
        >>> sinking = Settlement(case="settlement", node="A", uz=-0.005)
    """

    node: str
    ux: Length = 0.0
    uy: Length = 0.0
    uz: Length = 0.0
    rx: Radians = 0.0
    ry: Radians = 0.0
    rz: Radians = 0.0


class TemperatureLoad(Load, kw_only=True, tag="temperature"):
    """A change of temperature in a member or in shells. The material needs `alpha`.

    For a member, each value may be a pair for its start and its end. Shells take one value each of
    `uniform` and `gradient_z`.

    Args:
        case: The name of its load case. A case exists by being named.
        member: The name of the member.
        shell: In place of `member`, the name of one shell, or a list of names.
        uniform: The change at the centroid or in the mid-plane (kelvins).
        gradient_y: Its rise towards local +y (kelvins per length).
        gradient_z: Its rise towards local +z (kelvins per length).

    Example:
        >>> sun = TemperatureLoad(case="sun", member="AB", uniform=20, gradient_z=10)
    """

    member: str | None = None
    shell: str | Annotated[tuple[str, ...], Meta(min_length=1)] | None = None
    uniform: Temperatures = 0.0
    gradient_y: Gradients = 0.0
    gradient_z: Gradients = 0.0


class SelfWeight(Load, kw_only=True, tag="self_weight"):
    """The weight of the whole structure, from the `unit_weight` of its materials.

    Args:
        case: The name of its load case. A case exists by being named.

    Example:
        >>> weight = SelfWeight(case="dead")
    """


class FrameVehicleLoad(Load, kw_only=True, tag="vehicle"):
    """A vehicle that moves along members of a frame.

    Args:
        case: The name of its load case. A case exists by being named.
        vehicle: The name of the vehicle.
        path: The names of the members, each joined to the next.
        step: The greatest distance between two positions (length).

    Example:
        >>> crane = FrameVehicleLoad(case="crane", vehicle="trolley", path=("AB", "BC"))
    """

    vehicle: str
    path: Annotated[tuple[str, ...], Meta(min_length=1)]
    step: Size | None = None


FrameLoad = (
    NodeLoad
    | PointLoad
    | DistributedLoad
    | PressureLoad
    | Settlement
    | TemperatureLoad
    | SelfWeight
    | FrameVehicleLoad
)


class FrameAnalysis(Entry, kw_only=True):
    """How a frame is analysed.

    Args:
        shear_deformation: Whether its members deform in shear.
        order: 1, or 2 to find equilibrium in the displaced shape.

    Example:
        >>> analysis = FrameAnalysis(order=2)
    """

    shear_deformation: bool = False
    order: Literal[1, 2] = 1


class Frame(Model, kw_only=True):
    """A space frame of members and shells.

    Every length and force in its entries is in its `units`. Any number may instead be text with a
    unit of its own, such as "30 GPa".

    Args:
        format: The version of the file format, which is 1.
        title: A title for the results.
        units: The units of length and force, of the model and of its results.
        materials: The materials by name.
        sections: The sections by name.
        cases: The options of each load case that has any, by its name.
        combinations: For each combination by name, the factor on each load case.
        mass: The factor on each load case whose downward loads vibrate with the frame. By default
            the mass is the self-weight.
        analysis: How it is analysed.
        nodes: The x, y and z of each node by name, with z upwards (length).
        members: The members by name.
        shells: The shell elements by name.
        links: The groups of tied nodes by name.
        supports: By node: "fixed", "pinned", a list of the fixed degrees of freedom, or `Springs`.
        vehicles: The vehicles by name.
        loads: The loads of all the load cases.

    Example:
        >>> import grillage
        >>> from grillage.model import Material, Section, Units
        >>> frame = Frame(
        ...     units=Units("m", "kN"),
        ...     materials={"steel": Material(E="210 GPa", nu=0.3)},
        ...     sections={"bar": Section(material="steel", shape="circle", d=0.2)},
        ...     nodes={"A": (0, 0, 0), "B": (4, 0, 0)},
        ...     members={"AB": Member(nodes=("A", "B"), section="bar")},
        ...     supports={"A": "fixed"},
        ...     loads=[NodeLoad(case="live", node="B", fz=-5)],
        ... )
        >>> round(grillage.solve(frame)["live"].forces("AB", at=0).My, 6)
        -20.0
    """

    analysis: FrameAnalysis = field(default_factory=FrameAnalysis)
    nodes: dict[str, Vector] = {}
    members: dict[str, Member] = {}
    shells: dict[str, Shell] = {}
    links: dict[str, Link] = {}
    supports: dict[str, Support] = {}
    vehicles: dict[str, Vehicle] = {}
    loads: list[FrameLoad] = []
