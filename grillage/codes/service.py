"""What a code must say about deflection and cracks. Its `service.Rules` fulfils `ServiceRules`."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, Protocol

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.actions import Actions, Factors
from grillage.codes.checks import Check
from grillage.codes.elastic import Reinforced
from grillage.codes.flexure import Values
from grillage.codes.model import DeflectionSettings

Stage = Literal["first", "peak", "sustained", "early", "final"]
"""The permanent load when it first acts; the whole service load; the sustained load after that,
with no creep; the permanent load when the partitions are built; the sustained load in the end."""

FOR_EVER = 1e9
"""In days."""


class ServiceLoads(NamedTuple):
    permanent: Factors
    sustained: Factors
    whole: list[Factors]
    """One for each way in which the greatest service load can be made up."""


class Limits(NamedTuple):
    """The least that the span may be over each deflection; 0 for no limit."""

    total: float
    after_partitions: float
    imposed: float


class ServiceSections(NamedTuple):
    """The arrays broadcast together."""

    section: Reinforced
    fc: Values
    fy: Values
    E: Values
    fct: Values
    """The stress at which the concrete cracks in bending."""
    h0: Values
    """The notional size: twice the area over the perimeter that dries."""
    compression_ratio: Values
    """Of the bars in compression at the middle of the span, or at the root of a cantilever."""


class Law(NamedTuple):
    """How sections bend at one time. Curvatures are positive where they stretch the `tension` bars.

    A partly cracked section lies between the two states, by `distribution`.
    """

    uncracked: Floats
    """Curvature per moment. With no creep it is that of the gross concrete, as in the analysis."""
    cracked: Floats
    uncracked_shrinkage: Floats
    cracked_shrinkage: Floats
    creep: Floats
    """What plain concrete's strain has gained, as a share."""
    beta: float


class TensionBars(NamedTuple):
    """The layer nearest the face, which is `width` wide."""

    diameter: Values
    spacing: Values
    cover: Values
    width: Values


class Cracks(NamedTuple):
    stress: Floats
    """In the bars."""
    value: Floats
    """The width of the cracks, or the spacing of the bars: whichever the code limits."""
    limit: Floats


class Slender(NamedTuple):
    """Spans, with their sections at the middle or at the root of a cantilever."""

    sections: ServiceSections
    length: Floats
    held_ends: Ints
    cantilever: Bools


class ServiceRules(Protocol):
    """Settings are the model's, in newtons and millimetres, laid over the `defaults`."""

    @property
    def steel_modulus(self) -> float: ...

    @property
    def defaults(self) -> DeflectionSettings:
        """For every setting that the code cannot do without."""

    @property
    def unused(self) -> tuple[str, ...]:
        """The settings that the code has no use for."""

    @property
    def immediate(self) -> Mapping[Stage, float]:
        """That deflection as a sum of stages."""

    @property
    def total(self) -> Mapping[Stage, float]: ...

    @property
    def crack_stage(self) -> Stage:
        """That at which cracks are checked."""

    @property
    def crack_measure(self) -> Literal["crack width", "bar spacing"]: ...

    @property
    def creep_name(self) -> str:
        """What the code calls `Law.creep`."""

    @property
    def exempt_slab(self) -> float:
        """The thickness up to which a slab's cracks need no check."""

    @property
    def limit_clause(self) -> str: ...

    def loads(self, actions: Actions, settings: DeflectionSettings) -> ServiceLoads:
        """Of gravity: wind and temperature are left out."""

    def tensile_strength(self, fc: Values) -> Floats: ...

    def cracking_moment(self, s: ServiceSections) -> Floats:
        """That above which a section starts to lose stiffness."""

    def law(self, s: ServiceSections, settings: DeflectionSettings, stage: Stage) -> Law: ...

    def cracks(
        self, s: ServiceSections, bars: TensionBars, moment: Values, settings: DeflectionSettings
    ) -> Cracks:
        """Of sections that have cracked."""

    def crack_check(
        self, s: ServiceSections, bars: TensionBars, moment: float, settings: DeflectionSettings
    ) -> Check:
        """The same for one section, with its working."""

    def span_to_depth(self, spans: Slender) -> Floats:
        """Each span's slenderness over that up to which the code asks for no calculation."""


def distribution(moment: Values, cracking: Values, beta: float, spread: Values = 0.0) -> Floats:
    """Zeta of EN 1992-1-1 (7.19): how far a section has gone from uncracked to cracked.

    With a beta of 1 it is also ACI 318's Table 24.2.3.5, solved for 1 / Ie. With a `spread` it is
    the mean over a length in which the moment changes by that much, and so it has no jump.
    """
    half = np.maximum(spread / 2, 1e-9 * cracking)
    low, high = np.maximum(moment - half, cracking), np.maximum(moment + half, cracking)
    share = np.clip((moment + half - cracking) / (2 * half), 0.0, 1.0)
    return np.asarray(share * (1 - beta * cracking**2 / (low * high)))


def days_loaded(settings: DeflectionSettings, stage: Stage) -> float:
    assert settings.loaded_at is not None
    if stage == "early":
        return max((settings.partitions_at or 0.0) - settings.loaded_at, 0.0)
    return FOR_EVER if stage == "final" else 0.0
