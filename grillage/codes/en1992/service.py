"""Deflection and cracks to EN 1992-1-1. `codes.service.ServiceRules` says what each part gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from grillage.arrays import Floats
from grillage.codes.actions import Action, Actions, Factors
from grillage.codes.checks import Check
from grillage.codes.code import Code
from grillage.codes.en1992 import cracks, creep
from grillage.codes.en1992.combinations import psi
from grillage.codes.en1992.materials import STEEL_MODULUS, fctm
from grillage.codes.flexure import Values
from grillage.codes.model import DeflectionSettings
from grillage.codes.service import (
    FOR_EVER,
    Cracks,
    Law,
    ServiceLoads,
    ServiceSections,
    Slender,
    Stage,
    TensionBars,
    days_loaded,
)

_CURED_FOR = 7.0


@dataclass(frozen=True)
class Rules:
    code: Code

    steel_modulus: ClassVar = STEEL_MODULUS
    defaults: ClassVar = DeflectionSettings(
        loaded_at=28,
        partitions_at=60,
        humidity=50,
        cement="N",
        total_limit=250,
        partitions_limit=500,
        crack_width=0.3,
    )
    unused: ClassVar[tuple[str, ...]] = ()
    immediate: ClassVar[Mapping[Stage, float]] = {"sustained": 1.0}
    total: ClassVar[Mapping[Stage, float]] = {"final": 1.0}
    crack_stage: ClassVar[Stage] = "final"
    crack_measure: ClassVar[Literal["crack width"]] = "crack width"
    creep_name = "creep coefficient"
    exempt_slab: ClassVar = 200.0
    """7.3.3(1), which is recalled."""
    limit_clause: ClassVar = "7.4.1"

    def loads(self, actions: Actions, settings: DeflectionSettings) -> ServiceLoads:
        """EN 1990 (6.16b) and (6.14b): quasi-permanent, and characteristic with each leading."""
        (dead,), variable = actions.dead(1.0), actions.of("imposed", "snow")

        def staying(action: Action) -> float:
            given = settings.sustained if action.kind == "imposed" else None
            return psi(action, 2, self.code.parameters) if given is None else given

        def led_by(leading: Action) -> Factors:
            return dead | {
                case: 1.0
                if own is leading
                else max(psi(own, 0, self.code.parameters), staying(own))
                for own in variable
                for case in own.forms[0]
            }

        sustained = dead | {case: staying(own) for own in variable for case in own.forms[0]}
        return ServiceLoads(dead, sustained, list(map(led_by, variable)) or [dead])

    def tensile_strength(self, fc: Values) -> Floats:
        """7.4.3(4)."""
        return fctm(fc)

    def cracking_moment(self, s: ServiceSections) -> Floats:
        own = s.section.uncracked(STEEL_MODULUS / s.E)
        return np.asarray(s.fct * own.inertia / (s.section.h - own.x))

    def law(self, s: ServiceSections, settings: DeflectionSettings, stage: Stage) -> Law:
        """(7.20) and (7.21). Tension stiffening is halved at the final stage alone."""
        phi, shrunk = _creep(s, settings, stage), _shrinkage(s, settings, stage)
        modulus = s.E / (1 + phi)
        n = STEEL_MODULUS / modulus
        whole, cracked = s.section.uncracked(n), s.section.cracked(n)
        at_first = 1 / s.section.gross().inertia - 1 / s.section.uncracked(n / (1 + phi)).inertia
        return Law(
            1 / (modulus * whole.inertia) + at_first / s.E,
            1 / (modulus * cracked.inertia),
            shrunk * n * whole.steel_moment / whole.inertia,
            shrunk * n * cracked.steel_moment / cracked.inertia,
            phi,
            0.5 if stage == "final" else 1.0,
        )

    def cracks(
        self, s: ServiceSections, bars: TensionBars, moment: Values, settings: DeflectionSettings
    ) -> Cracks:
        n = _final_ratio(s, settings)
        width = cracks.crack_width(s, bars, moment, n)
        limit = np.full(width.shape, settings.crack_width)
        return Cracks(s.section.steel_stress(moment, n), width, limit)

    def crack_check(
        self, s: ServiceSections, bars: TensionBars, moment: float, settings: DeflectionSettings
    ) -> Check:
        assert settings.crack_width is not None
        n = float(_final_ratio(s, settings))
        return cracks.crack_check(self.code, s, bars, moment, n, settings.crack_width)

    def span_to_depth(self, spans: Slender) -> Floats:
        """7.4.2, for bars that are no more than those required, and with fragile partitions."""
        own = spans.sections.section
        area, _, web = own.outline.within(own.d)
        system = np.where(spans.cantilever, 0.4, np.array([1.0, 1.3, 1.5])[spans.held_ends])
        allowed = basic_span_to_depth(spans.sections.fc, own.tension / area, 0.0, system)
        allowed *= np.where(own.outline.near[1] > 3 * web, 0.8, 1.0)
        allowed *= 500 / spans.sections.fy * np.minimum(7000 / spans.length, 1.0)
        return np.asarray(spans.length / own.d / allowed)


def basic_span_to_depth(fck: Values, rho: Values, rho2: Values, system: Values) -> Floats:
    """(7.16), where `system` is K."""
    root = np.sqrt(fck)
    rho0 = root / 1000
    light = 1.5 * rho0 / rho + 3.2 * np.maximum(rho0 / rho - 1, 0.0) ** 1.5
    heavy = 1.5 * rho0 / np.maximum(rho - rho2, 1e-9) + np.sqrt(rho2 / rho0) / 12
    return np.asarray(system * (11 + root * np.where(rho <= rho0, light, heavy)))


def _final_ratio(s: ServiceSections, settings: DeflectionSettings) -> Floats:
    return STEEL_MODULUS / s.E * (1 + _creep(s, settings, "final"))


def _creep(s: ServiceSections, own: DeflectionSettings, stage: Stage) -> Floats:
    """A given final value is reached at the pace of Annex B."""
    assert own.humidity and own.cement and own.loaded_at
    now, final = (
        creep.creep_coefficient(s.fc, s.h0, own.humidity, own.cement, own.loaded_at, days)
        for days in (days_loaded(own, stage), FOR_EVER)
    )
    return now if own.creep is None else own.creep * now / final


def _shrinkage(s: ServiceSections, own: DeflectionSettings, stage: Stage) -> Floats:
    """(3.8). It counts from casting, and in no stage that is short-term."""
    assert own.humidity and own.cement and own.loaded_at
    cured = min(_CURED_FOR, own.loaded_at)
    now, final = (
        creep.autogenous_shrinkage(s.fc, age)
        + creep.drying_shrinkage(s.fc, s.h0, own.humidity, own.cement, age - cured)
        for age in (own.loaded_at + days_loaded(own, stage), FOR_EVER)
    )
    found = now if own.shrinkage is None else own.shrinkage * now / final
    return found * (stage in ("early", "final"))
