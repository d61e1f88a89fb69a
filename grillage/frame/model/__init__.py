"""A space frame as a model describes it."""

from typing import Literal

from msgspec import field

from grillage.frame.common import Model
from grillage.frame.model.loads import (
    Axes,
    DistributedLoad,
    ForceIntensity,
    FrameLoad,
    FrameVehicleLoad,
    Gradients,
    MomentIntensity,
    NodeLoad,
    PointLoad,
    PressureLoad,
    SelfWeight,
    Settlement,
    TemperatureLoad,
    Temperatures,
)
from grillage.frame.model.parts import (
    Foundation,
    Freedom,
    Link,
    Member,
    NodeNames,
    Release,
    Sense,
    Shell,
    ShellFactors,
    Springs,
    Support,
)
from grillage.frame.vehicles import Vehicle
from grillage.quantities import (
    Entry,
    Vector,
)

__all__ = [
    "Axes",
    "DistributedLoad",
    "ForceIntensity",
    "Foundation",
    "Frame",
    "FrameAnalysis",
    "FrameLoad",
    "FrameVehicleLoad",
    "Freedom",
    "Gradients",
    "Link",
    "Member",
    "MomentIntensity",
    "NodeLoad",
    "NodeNames",
    "PointLoad",
    "PressureLoad",
    "Release",
    "SelfWeight",
    "Sense",
    "Settlement",
    "Shell",
    "ShellFactors",
    "Springs",
    "Support",
    "TemperatureLoad",
    "Temperatures",
]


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
