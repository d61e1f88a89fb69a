"""24.2 and 24.3: deflection and cracks. `codes.service.ServiceRules` says what each part gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from grillage.arrays import Floats
from grillage.codes.aci318 import ACI318, materials
from grillage.codes.actions import Action, Actions
from grillage.codes.checks import Check
from grillage.codes.flexure import Values
from grillage.codes.model import DeflectionSettings
from grillage.codes.service import (
    Cracks,
    Law,
    ServiceLoads,
    ServiceSections,
    Slender,
    Stage,
    TensionBars,
    days_loaded,
)
from grillage.codes.working import Working

_MONTH = 365.25 / 12
_FINAL = 2.0
# The code leaves these shares of live load to the engineer.
_SUSTAINED = {"E": 0.8, "H": 0.0}
_USUALLY_SUSTAINED = 0.3


@dataclass(frozen=True)
class Rules:
    code: ACI318

    defaults: ClassVar = DeflectionSettings(loaded_at=28, partitions_limit=480, imposed_limit=360)
    unused: ClassVar[tuple[str, ...]] = ("humidity", "cement", "shrinkage", "crack_width")
    immediate: ClassVar[Mapping[Stage, float]] = {"peak": 1.0}
    total: ClassVar[Mapping[Stage, float]] = {"peak": 1.0, "final": 1.0, "sustained": -1.0}
    crack_stage: ClassVar[Stage] = "peak"
    crack_measure: ClassVar[Literal["bar spacing"]] = "bar spacing"
    creep_name = "long-term deflection multiplier λΔ"
    exempt_slab: ClassVar = 0.0
    limit_clause: ClassVar = "Table 24.2.2"

    @property
    def steel_modulus(self) -> float:
        return materials.steel_modulus(self.code)

    def loads(self, actions: Actions, settings: DeflectionSettings) -> ServiceLoads:
        """Live load and snow act in full together. No snow is sustained."""
        (dead,) = actions.dead(1.0)

        def staying(action: Action) -> float:
            usual = _SUSTAINED.get(action.category or "", _USUALLY_SUSTAINED)
            return usual if settings.sustained is None else settings.sustained

        sustained = {case: staying(own) for own in actions.of("imposed") for case in own.forms[0]}
        whole = {case: 1.0 for own in actions.of("imposed", "snow") for case in own.forms[0]}
        return ServiceLoads(dead, dead | sustained, [dead | whole])

    def tensile_strength(self, fc: Values) -> Floats:
        return materials.rupture_modulus(self.code, fc)

    def cracking_moment(self, s: ServiceSections) -> Floats:
        """Two thirds of (24.2.3.5), as Table 24.2.3.5 has it."""
        own = s.section.gross()
        return np.asarray(2 / 3 * s.fct * own.inertia / (s.section.h - own.x))

    def law(self, s: ServiceSections, settings: DeflectionSettings, stage: Stage) -> Law:
        """(24.2.4.1.1), whose multiplier takes in shrinkage."""
        xi = time_factor(days_loaded(settings, stage) / _MONTH)
        xi *= 1.0 if settings.creep is None else settings.creep / _FINAL
        gross = s.section.gross().inertia
        cracked = np.minimum(s.section.cracked(self.steel_modulus / s.E).inertia, gross)
        gain = xi / (1 + 50 * s.compression_ratio) + 0 * gross
        none = np.zeros(gross.shape)
        return Law((1 + gain) / (s.E * gross), (1 + gain) / (s.E * cracked), none, none, gain, 1.0)

    def cracks(
        self, s: ServiceSections, bars: TensionBars, moment: Values, settings: DeflectionSettings
    ) -> Cracks:
        """Table 24.3.2, with the lesser of the two stresses that 24.3.2.1 allows."""
        stress, code = s.section.steel_stress(moment, self.steel_modulus / s.E), self.code
        ease = code.stress(40000, 280) / np.clip(stress, 1e-9, 2 / 3 * s.fy)
        limit = np.minimum(
            code.length(15, 380) * ease - 2.5 * bars.cover, code.length(12, 300) * ease
        )
        return Cracks(stress, bars.spacing + 0 * stress, np.maximum(limit, bars.diameter))

    def crack_check(
        self, s: ServiceSections, bars: TensionBars, moment: float, settings: DeflectionSettings
    ) -> Check:
        own, w, n = s.section, Working(self.code), self.steel_modulus / s.E
        cracked = own.cracked(n)
        w.given("moment", Ma=moment)
        w.given("length", d=own.d, cc=bars.cover, bar=bars.diameter, s=bars.spacing, x=cracked.x)
        w.given("stress", fy=s.fy)
        w.given("number", n=n)
        w.given("inertia", Icr=cracked.inertia)
        w.let("fs", "stress", "min(n × Ma × (d - x) / Icr, 2 / 3 × fy)", "24.3.2.1")
        wide, near, usual = (15, 12, 40000) if self.code.inch_pound else (380, 300, 280)
        formula = f"max(min({wide} × {usual} / fs - 2.5 × cc, {near} × {usual} / fs), bar)"
        w.let("s_max", "length", formula, "Table 24.3.2")
        return w.check("bar spacing", "24.3.2", "s / s_max")

    def span_to_depth(self, spans: Slender) -> Floats:
        """Table 9.3.1.1, which holds only where there are no fragile partitions."""
        allowed = np.where(spans.cantilever, 8.0, np.array([16.0, 18.5, 21.0])[spans.held_ends])
        by_grade = 0.4 + spans.sections.fy / self.code.stress(100000, 700)
        return np.asarray(spans.length / spans.sections.section.h * by_grade / allowed)


def time_factor(months: float) -> float:
    """Xi of Table 24.2.4.1.3, taken as linear between its entries and from nothing at first."""
    return float(np.interp(months, (0, 3, 6, 12, 60), (0.0, 1.0, 1.2, 1.4, _FINAL)))
