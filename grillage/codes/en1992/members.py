"""Ribs and beams to EN 1992-1-1. `codes.members.MemberRules` says what each method gives."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.codes.checks import Check
from grillage.codes.code import Code
from grillage.codes.en1992 import detailing, flexure, member_checks, ribs, shear, torsion
from grillage.codes.en1992.materials import fyd
from grillage.codes.flexure import Block, Values
from grillage.codes.members import (
    METRIC_BARS,
    METRIC_LINKS,
    CrossSections,
    Limit,
    Links,
    RibLayout,
    Topic,
    WebForces,
    WebSteel,
)
from grillage.codes.working import Working

# The code has no threshold. Without one, a trace of torque would call for closed links.
_NEGLIGIBLE = 0.01


@dataclass(frozen=True)
class Rules:
    code: Code

    bar_sizes: ClassVar = METRIC_BARS
    link_sizes: ClassVar = METRIC_LINKS
    step: ClassVar = 25.0
    clauses: ClassVar[Mapping[Topic, str]] = {
        "bending": "6.1",
        "ductility": "5.5(4)",
        "minimum": "9.2.1.1(1)",
        "maximum": "9.2.1.1(3)",
        "fit": "8.2",
        "hanger": "9.2.5",
        "deep": "5.3.1(3)",
    }

    @property
    def end_fixity(self) -> float:
        return self.code.parameters["beta_1"]

    def block(self, s: CrossSections) -> Block:
        return flexure.block(self.code, s.fc, s.fy)

    def strength_factor(self, s: CrossSections, x: Floats, d: Floats) -> Floats:
        return np.ones_like(x)

    def overhangs(self, s: CrossSections, hogging: bool) -> tuple[Floats, Floats]:
        """Figure 5.2, with the next span taken to be as long as this one."""
        share = np.where(s.cantilever, 1.0, 0.3 if hogging else 1 - 0.15 * s.held_ends)
        l0 = share * s.length
        return flexure.flange_overhang(s.right, l0), flexure.flange_overhang(s.left, l0)

    def minimum_steel(self, s: CrossSections, hogging: Values, d: Floats) -> Floats:
        """bt is the web's width, or the mean width of a tension zone that holds the flange."""
        outline = s.outline(hogging)
        area, first, _ = outline.within(s.h)
        centroid = first / area
        mean = (area - outline.within(centroid)[0]) / (s.h - centroid)
        bt = np.where(s.flange_in_tension(hogging), mean, s.mean_width)
        return flexure.minimum_ratio(self.code, s.fc, s.fy) * bt * d

    def maximum_steel(self, s: CrossSections) -> Floats:
        overhang = np.minimum(s.sagging_overhang, s.hogging_overhang)
        area = s.b_top * (s.h - s.stem) + s.mean_width * s.stem + overhang * s.hf
        return self.code.parameters["As_max_over_Ac"] * area

    def shift(self, s: CrossSections) -> Floats:
        """The greater of (9.2) at the flattest strut, and 6.2.2(5) for no links."""
        return max(shear.LEVER * self.code.parameters["cot_theta_max"] / 2, 1.0) * s.d

    def show_block(self, working: Working, s: CrossSections) -> None:
        member_checks.show_block(self.code, working, s)

    def show_strength_factor(self, working: Working) -> str:
        return ""

    def cracking_torque(self, s: CrossSections) -> Floats:
        return torsion.cracking_torque(self.code, s.fc, torsion.tube(s))

    def neglected_torque(self, s: CrossSections) -> Floats:
        """6.3.1(2), for as long as the section is uncracked."""
        return self.cracking_torque(s) * np.where(s.compatible, 1.0, _NEGLIGIBLE)

    def web_steel(self, s: CrossSections, forces: WebForces) -> WebSteel:
        code, d, bw, tube = self.code, forces.d, s.bw, torsion.tube(s)
        cracking, neglected = self.cracking_torque(s), self.neglected_torque(s)
        torque = np.where(forces.torque > neglected, forces.torque, 0.0)
        concrete = shear.concrete_stress(code, s.fc, d, forces.tension / (bw * d)) * (bw * d)
        unlinked = torque / cracking + forces.shear / concrete
        z, steepest = shear.LEVER * d, shear.steepest_strut(code)
        used = forces.strut_shear / shear.strut_resistance(code, s.fc, bw, z, 1.0)
        used = used + torque / torsion.strut_resistance(code, s.fc, tube, 1.0)
        cot = shear.flattest_strut(code, used.max(axis=-1, keepdims=True))
        cracked, fywd, steel_tube = unlinked > 1, fyd(code, s.fyt), torsion.steel_tube(s)
        for_shear = shear.links(cracked * forces.shear, z, fywd, cot)
        needed, carried = cracked | ~s.joist, cracked * torque
        return WebSteel(
            for_shear,
            np.maximum(for_shear, needed * self.minimum_links(s)),
            torsion.leg(carried, steel_tube, fywd, cot),
            torsion.bars(carried, steel_tube, fyd(code, s.fy), cot),
            torque,
            needed,
            used * ((steepest + 1 / steepest) / 2),
            unlinked,
            cot,
            *detailing.link_spacings(code, d),
        )

    def link_utilisation(
        self, s: CrossSections, forces: WebForces, steel: WebSteel, links: Links
    ) -> Floats:
        fywd = fyd(self.code, s.fyt)
        leg = torsion.leg(steel.torque, torsion.steel_tube(s), fywd, steel.cot)
        for_shear = shear.links(forces.shear, shear.LEVER * forces.d, fywd, steel.cot)
        return (leg + for_shear / links.legs) * (links.spacing / links.area)

    def link_check(
        self, s: CrossSections, forces: WebForces, steel: WebSteel, links: Links | None
    ) -> Check:
        if links is None:
            return member_checks.concrete_check(self.code, s, forces, steel)
        return member_checks.link_check(self.code, s, forces, steel, links)

    def strut_check(self, s: CrossSections, forces: WebForces, steel: WebSteel) -> Check:
        return member_checks.strut_check(self.code, s, forces, steel)

    def doubtful_torsion(self, s: CrossSections) -> tuple[Bools, str]:
        return torsion.is_narrow(s), (
            "too narrow for the thin-walled section of 6.3.2(1), whose walls would overlap. They "
            "are designed for torsion with a wall thickness of half the web width; widen them to "
            "comply with that clause"
        )

    def flange_share(self, s: CrossSections, shear_force: Floats, /) -> Floats:
        stress = shear.flange_stress(shear_force, 1.0, shear.LEVER * s.d, np.maximum(s.hf, 1e-9))
        return shear.flange_strength(self.code, s.fc) / np.maximum(stress, 1e-9)

    def flange_steel(self, s: CrossSections, shear_force: Floats, share: Floats, /) -> Floats:
        stress = shear.flange_stress(shear_force, share, shear.LEVER * s.d, np.maximum(s.hf, 1e-9))
        return shear.flange_steel(self.code, s.fc, s.fy, stress, s.hf)

    def flange_check(self, s: CrossSections, shear_force: Floats, share: Floats, /) -> Check | None:
        return member_checks.flange_check(self.code, s, shear_force, share)

    def hanger_stress(self, s: CrossSections) -> Floats:
        return fyd(self.code, s.fyt)

    def minimum_links(self, s: CrossSections) -> Floats:
        return shear.minimum_links(self.code, s.fc, s.fyt, s.mean_width)

    def torsion_spacing(self, s: CrossSections, thinnest: Floats) -> Floats:
        return detailing.torsion_spacing(s)

    def tie_spacing(self, s: CrossSections, diameter: Floats) -> Floats:
        return detailing.tie_spacing(diameter)

    def clear_gap(self, diameter: Floats) -> Floats:
        return detailing.clear_gap(self.code, diameter)

    def bar_spacing(self, s: CrossSections, twisted: Bools) -> Floats:
        return np.full(np.shape(s.h), detailing.BAR_SPACING)

    def side_bars(self, s: CrossSections, twisted: Bools) -> tuple[Floats, Floats]:
        return detailing.side_bars(s, twisted)

    def cut_off(self, s: CrossSections, needed: Floats, diameter: Floats) -> Floats:
        """9.2.1.3(3)."""
        return needed + detailing.top_anchorage(self.code, s, diameter)

    def rib_limits(self, s: CrossSections, layout: RibLayout) -> tuple[Limit, ...]:
        return ribs.limits(s, layout)

    def is_deep(self, s: CrossSections) -> Bools:
        return s.length < 3 * s.h
