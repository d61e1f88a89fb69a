"""The loads on a frame."""

from typing import Annotated, Literal

from msgspec import Meta, field

from grillage.frame.common import Load
from grillage.quantities import (
    Distance,
    Force,
    ForcePerLength,
    Length,
    Moment,
    MomentPerLength,
    Pressure,
    Radians,
    Size,
    Temperature,
    TemperatureGradient,
)

Axes = Literal["global", "local"]

# Not tuple[X, X]: msgspec crashes on a union of a bounded float and a fixed-length tuple.
_PAIR = Meta(min_length=2, max_length=2)
ForceIntensity = ForcePerLength | Annotated[tuple[ForcePerLength, ...], _PAIR]
MomentIntensity = MomentPerLength | Annotated[tuple[MomentPerLength, ...], _PAIR]
Temperatures = Temperature | Annotated[tuple[Temperature, ...], _PAIR]
Gradients = TemperatureGradient | Annotated[tuple[TemperatureGradient, ...], _PAIR]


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
