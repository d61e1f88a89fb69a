"""Materials and sections as a model describes them."""

from typing import Literal

from grillage.quantities import (
    Area,
    Entry,
    Expansion,
    Factor,
    FactorOrZero,
    Inertia,
    InertiaOrZero,
    Modulus,
    Point,
    PoissonRatio,
    ProductOfInertia,
    Size,
    UnitWeight,
)

Shape = Literal["rectangle", "T", "L", "I", "box", "circle", "tube"]


class Material(Entry, kw_only=True):
    """A linear elastic material. Give `E`, and one of `nu` and `G`.

    In a floor that names a design code, a concrete needs only `fc` or `grade`. It then has the
    code's `E`, `nu` and `unit_weight` by default.

    Args:
        E: The modulus of elasticity (force per area).
        nu: Poisson's ratio.
        G: The shear modulus (force per area).
        unit_weight: The weight per volume, for self-weight (force per length³).
        alpha: The coefficient of thermal expansion (per kelvin).
        fc: The characteristic or specified cylinder strength of a concrete (force per area).
        grade: In place of `fc`, a strength class such as "C30/37".
        fy: The yield strength of its reinforcing bars (force per area).
        fyt: The yield strength of its stirrups (links), if that differs from `fy` (force per area).

    Example:
        >>> concrete = Material(E=30e6, nu=0.2, unit_weight=25)  # in kN and m
        >>> designed = Material(grade="C30/37", fy="500 MPa")
    """

    E: Modulus | None = None
    nu: PoissonRatio | None = None
    G: Modulus | None = None
    unit_weight: UnitWeight | None = None
    alpha: Expansion | None = None
    fc: Modulus | None = None
    grade: str | None = None
    fy: Modulus | None = None
    fyt: Modulus | None = None

    @property
    def modulus(self) -> float:
        """`E`, of a material that has no problems."""
        assert self.E is not None
        return self.E


class Factors(Entry, kw_only=True):
    """Multipliers on a section's stiffness, as for cracking. They leave the weight as it is.

    Args:
        A: The multiplier on the axial stiffness.
        Iy: The multiplier on the bending stiffness about local y.
        Iz: The multiplier on the bending stiffness about local z.
        J: The multiplier on the torsional stiffness, which may be 0.
        Ay: The multiplier on the shear stiffness along local y.
        Az: The multiplier on the shear stiffness along local z.

    Example:
        >>> cracked = Factors(Iy=0.35, J=0.1)
    """

    A: Factor = 1.0
    Iy: Factor = 1.0
    Iz: Factor = 1.0
    J: FactorOrZero = 1.0
    Ay: Factor = 1.0
    Az: Factor = 1.0


class Section(Entry, kw_only=True):
    """A cross-section. Give a `shape` with its sizes, or else `A`, `Iy`, `Iz` and `J`.

    A constant that is given beside a shape replaces the computed one.

    Args:
        material: The name of its material.
        shape: "rectangle" takes `b` and `h`. "T", "L", "I" and "box" take `tw` and `tf` as well.
            "circle" takes `d`, and "tube" takes `d` and `t`.
        b: The overall width, along local y (length).
        h: The overall depth, along local z (length).
        tw: The thickness of a web (length).
        tf: The thickness of a flange (length).
        d: The outer diameter (length).
        t: The thickness of a tube's wall (length).
        A: The area (length²).
        Iy: The second moment of area about local y (length⁴).
        Iz: The second moment of area about local z (length⁴).
        Iyz: The product moment of area (length⁴).
        J: Saint-Venant's torsion constant (length⁴).
        Ay: The shear area along local y (length²).
        Az: The shear area along local z (length²).
        shear_centre: The local y and z of the shear centre, from the centroid (length).
        factors: Multipliers on its stiffness.

    Example:
        >>> beam = Section(material="concrete", shape="rectangle", b=0.3, h=0.6)
    """

    material: str
    shape: Shape | None = None
    b: Size | None = None
    h: Size | None = None
    tw: Size | None = None
    tf: Size | None = None
    d: Size | None = None
    t: Size | None = None
    A: Area | None = None
    Iy: Inertia | None = None
    Iz: Inertia | None = None
    Iyz: ProductOfInertia | None = None
    J: InertiaOrZero | None = None
    Ay: Area | None = None
    Az: Area | None = None
    shear_centre: Point | None = None
    factors: Factors | None = None
