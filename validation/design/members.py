"""Worked examples of ribs and beams, through each code's rules.

Most were read in a transcription, and not in the publication. A value that is not printed was
worked apart from this project. Where we miss the print, its formula is written out as the evidence.
"""

from math import hypot, sqrt

import numpy as np

from grillage.codes import chosen_code
from grillage.codes.aci318 import flexure as aci_flexure
from grillage.codes.aci318 import shear as aci_shear
from grillage.codes.aci318 import torsion as aci_torsion
from grillage.codes.code import INCH, POUND, PSI
from grillage.codes.en1992 import shear as en_shear
from grillage.codes.en1992 import torsion as en_torsion
from grillage.codes.flexure import required_steel, resistance
from grillage.codes.members import CrossSections, WebForces
from grillage.codes.model import DesignSettings
from grillage.quantities import Units
from validation.records import Check, Evidence, rounding

KIP, FOOT = 1000 * POUND, 12 * INCH
KIP_FT, KIP_IN, SQUARE_INCH = KIP * FOOT, KIP * INCH, INCH**2


def rules_of(code, edition=None, **parameters):
    settings = DesignSettings(code=code, edition=edition, parameters=parameters)
    return chosen_code(settings, Units("mm", "N")).rules("members")


def section(b, h, fc, fy, **more):
    """One section, in N and mm; by default a rectangular beam."""
    given = dict.fromkeys(CrossSections._fields, 0.0)
    given |= dict.fromkeys(("isolated", "cantilever", "joist", "compatible"), False)
    given |= {"b_top": b, "b_soffit": b, "h": h, "fc": fc, "fy": fy, "fyt": fy}
    given |= {"cover": 25.0, "link": 8.0, "bar": 16.0, "length": 6000.0, "clear_span": 6000.0}
    return CrossSections(**{key: np.array([value]) for key, value in (given | more).items()})


def web_steel(rules, s, d, V=0.0, T=0.0, tension=1.0):
    return rules.web_steel(s, WebForces(*np.array([[V], [V], [T], [d], [tension]], dtype=float)))


def _inches(b, h, fc, **lengths):
    scaled = {key: value * INCH for key, value in lengths.items()}
    return section(b * INCH, h * INCH, fc * PSI, 60000 * PSI, **scaled)


def _needs(rules, s, moment, d):
    return required_steel(rules.block(s), s.outline(False), moment, d, s.to_bars)


def _resists(rules, s, area, d, *more, **keys):
    return resistance(rules.block(s), s.outline(False), area, d, *more, **keys)


class _Sheet:
    def __init__(self, source):
        self.source, self.section, self.checks = source, "", []

    def add(self, quantity, text, computed, **evidence):
        printed = float(text)
        row = self.source, self.section, quantity, printed, float(np.ravel(computed)[0])
        tolerance = max(rounding(text), 1e-4 * printed)
        self.checks.append(Check(*row, tolerance, to_rounding=True, **evidence))


def _web_block(moment, b, d, stress):
    """The depth of a rectangular stress block that resists `moment`."""
    return d - sqrt(d**2 - 2 * moment / (stress * b))


def _phi_of_2014(strain):
    return 0.65 + (strain - 0.002) * 250 / 3


def _aci_bending(sheet, rules):
    sheet.section = "StructurePoint, simply supported beam"
    s, d = _inches(12, 20, 4350), 17.56 * INCH
    needs = _needs(rules, s, 201.875 * KIP_FT, d)
    sheet.add("As, in²", "2.872", needs.tension / SQUARE_INCH)
    sheet.add("c, in", "4.67", needs.x / INCH)
    sheet.add("As,min, in²", "0.702", rules.minimum_steel(s, False, d) / SQUARE_INCH)
    web = web_steel(rules, s, d, 2.584 * (12.5 - 17.56 / 12) * KIP, tension=3 * SQUARE_INCH)
    sheet.add("Av/s for strength, in²/in", "0.0097", web.shear / INCH)
    sheet.add("Av/s with the minimum", "0.0100", web.links / INCH)
    sheet.add("greatest spacing, in", "8.78", web.along / INCH)

    sheet.section = "VCmaster, T beam"
    needs = _needs(
        rules, _inches(10, 22, 4000, hf=2.5, sagging_overhang=20), 400 * KIP_FT, 19 * INCH
    )
    flange = 3.4 * 20 * 2.5
    on_web = 400 * 12 / 0.9 - flange * (19 - 2.5 / 2)
    right, twice = (_web_block(moment, 10, 19, 3.4) for moment in (on_web, on_web / 0.9))
    for quantity, printed, ours, of_block in (
        ("As, in²", "5.39", needs.tension / SQUARE_INCH, lambda a: (flange + 34 * a) / 60),
        ("c, in", "5.32", needs.x / INCH, lambda a: a / 0.85),
    ):
        slip = Evidence("Dividing the web's moment by φ twice", of_block(twice), 0.01)
        sheet.add(quantity, printed, ours, reworked=of_block(right), slip=slip)

    sheet.section = "McCormac and Brown, Example 5.1"
    s, d = _inches(10, 27, 4000, hf=4, right=25, left=25, clear_span=360), 24 * INCH
    s = s._replace(sagging_overhang=sum(rules.overhangs(s, False)))
    moment, x = _resists(rules, s, 6 * SQUARE_INCH, d)
    strain = 0.003 * (24 * 0.85 / (6 * 60 / (3.4 * 60)) - 1)
    sheet.add("bf, in", "60", (s.b_top + s.sagging_overhang) / INCH)
    sheet.add("εt", "0.0318", aci_flexure.net_strain(x, d), reworked=strain)
    sheet.add("φMn, kip·ft", "624.2", rules.strength_factor(s, x, d) * moment / KIP_FT)
    sheet.add("As,min, in²", "0.80", rules.minimum_steel(s, False, d) / SQUARE_INCH)

    sheet.section = "McCormac and Brown, Example 5.7"
    s, pushed = _inches(14, 27, 3000), (2 * SQUARE_INCH, 2.5 * INCH)
    moment, x = _resists(rules, s, 6.25 * SQUARE_INCH, d, *pushed, displaced=False)
    sheet.add("c, in", "8.40", x / INCH)
    sheet.add("εt", "0.00557", aci_flexure.net_strain(x, d))
    sheet.add("φMn, kip·ft", "584.2", rules.strength_factor(s, x, d) * moment / KIP_FT)

    sheet.section = "Wight, a section in the transition zone"
    s, d = _inches(12, 20, 4000), 17.5 * INCH
    moment, x = _resists(rules, s, 4 * SQUARE_INCH, d)
    sheet.add("Mn, kip·ft", "291", moment / KIP_FT)
    sheet.add("εt (not printed)", "0.0045863", aci_flexure.net_strain(x, d))
    sheet.add(
        "φMn, 318-19 (not printed)", "250.35", rules.strength_factor(s, x, d) * moment / KIP_FT
    )
    # The source follows ACI 318-14, so its φ is applied here to our strain and moment.
    ours = _phi_of_2014(aci_flexure.net_strain(x, d)) * moment / KIP_FT
    block = 4 * 60 / (3.4 * 12)
    exact = _phi_of_2014(0.003 * (17.5 * 0.85 / block - 1)) * 4 * 60 * (17.5 - block / 2) / 12
    sheet.add("φMn, with the φ of 318-14", "253", ours, reworked=exact)

    sheet.section = "StructurePoint, one-way slab"
    s, d = _inches(12, 7, 4000), 6 * INCH
    needs = _needs(rules, s, 0.257 * 13.46**2 / 10 * KIP_FT, d)
    sheet.add("As, in²", "0.176", needs.tension / SQUARE_INCH)
    sheet.add("As,min, in²", "0.151", aci_flexure.SLAB_MINIMUM * 12 * 7)
    web = web_steel(rules, s, d, KIP, tension=0.176 * SQUARE_INCH)
    sheet.add("φVc, kip (not printed)", "3.6805", 1 / web.unlinked)


def _aci_shear(sheet, rules):
    sheet.section = "The tests of the mento library"
    s, d, bars = _inches(10, 16, 4000), 13.8125 * INCH, np.pi / 2 * (0.625 * INCH) ** 2
    web = web_steel(rules, s, d, 37.727 * KIP, tension=bars)
    for name, axial, printed in (("", 0, "58.288"), (" with Nu", 125, "67.888")):
        stress = aci_shear.concrete_stress_with_stirrups(rules.code, s.fc, axial * PSI)
        sheet.add(f"φVc{name}, kN", printed, aci_shear.PHI * stress * s.bw * d / 1e3)
    sheet.add("Av/s, cm²/m", "10.0623", web.links * 10)
    sheet.add("φVmax, kN", "291.44", 37.727 * KIP / web.struts / 1e3)
    plain = web_steel(rules, s, 14.1875 * INCH, 1e3, tension=bars)
    sheet.add("λs (not printed)", "0.90933", aci_shear.size_factor(rules.code, 14.1875 * INCH))
    sheet.add("φVc without stirrups, kN", "35.48", 1 / plain.unlinked)

    sheet.section = "PCA, one-way joist"
    s, d = _inches(6, 20, 4000)._replace(joist=np.array([True])), 18.25 * INCH
    web = web_steel(rules, s, d, 10.844 * KIP, tension=0.01 * 6 * INCH * d)
    sheet.add("φVc with 1 % of steel, kip (not printed)", "8.2857", 10.844 / web.unlinked)
    concrete = 30 - aci_shear.PHI * web_steel(rules, s, d, 30 * KIP).shear * s.fy * d / KIP
    sheet.add(
        "bw for Vc = 2 √f'c, in",
        "5.40",
        6 * 10.84 / concrete,
        reworked=10840 / (1.1 * 0.75 * 2 * sqrt(4000) * 18.25),
        slip=Evidence("Rounding 1.1 × 0.095 up to 0.11", 10.84 / (0.11 * 18.25), 0.005),
    )

    sheet.section = "McCormac and Brown, Example 15.1"
    s, d = _inches(16, 26, 4000, cover=1.5, link=0.5), 23.5 * INCH
    web = web_steel(rules, s, d, 60 * KIP, 30 * KIP_FT)
    sheet.add("φTth, kip·in", "97.72", rules.neglected_torque(s) / KIP_IN)
    sheet.add("stress, psi, under a limit of 474.34", "246", 474.34 * web.struts)
    sheet.add("At/s, in²/in", "0.0167", web.leg / INCH)
    sheet.add("Av/s", "0.0230", web.links / INCH)
    for_shear = (60 / 0.75 - 2 * sqrt(4000) * 16 * 23.5 / 1000) / (60 * 23.5)
    exact = for_shear + 30 * 12 / 0.75 / (0.85 * 12.5 * 22.5 * 60)
    sheet.add("(Av + 2 At)/s", "0.0564", (web.links + 2 * web.leg) / INCH, reworked=exact)
    sheet.add("Al, in²", "1.17", web.bars / SQUARE_INCH)
    least = aci_torsion.minimum_bars(rules.code, s, web.leg)
    sheet.add("Al,min, in²", "1.02", least / SQUARE_INCH)
    sheet.add("greatest spacing, in", "8.75", rules.torsion_spacing(s, INCH) / INCH)
    sheet.add("φTcr, kip·ft (not printed)", "32.574", rules.cracking_torque(s) / KIP_FT)

    sheet.section = "Wight and MacGregor, Example 7-2"
    s = _inches(14, 24, 3000, cover=1.5, link=0.5)
    web = web_steel(rules, s, 21.5 * INCH, 57.1 * KIP, 28 * KIP_FT)
    sheet.add("φTth, kip·in", "61", rules.neglected_torque(s) / KIP_IN)
    exact = hypot(57100 / (14 * 21.5), 28 * 12000 * 62 / (1.7 * (10.5 * 20.5) ** 2))
    sheet.add("stress, psi, under a limit of 410.8", "326", 410.8 * web.struts, reworked=exact)
    sheet.add("At/s, in²/in", "0.0204", web.leg / INCH)
    exact = 28 * 12 / 0.75 / (2 * 0.85 * 10.5 * 20.5 * 60) * 2 * (10.5 + 20.5)
    sheet.add("Al, in²", "1.26", web.bars / SQUARE_INCH, reworked=exact)


def _aci_si(sheet, rules):
    sheet.section = "A course on torsion to ACI 318M-19"
    s = section(400, 600, 25, 400, cover=45, link=10)
    web = web_steel(rules, s, 540, 245e3, 50e6)
    sheet.add("φTth, kN·m", "8.96", rules.neglected_torque(s) / 1e6)
    sheet.add("φTcr, kN·m", "35.6", rules.cracking_torque(s) / 1e6)
    sheet.add("stress, MPa, under a limit of 3.1125", "2.38", 3.1125 * web.struts)
    sheet.add("At/s, mm²/mm", "0.654", web.leg)
    sheet.add("Av/s", "0.662", web.links)
    sheet.add("(Av + 2 At)/s", "1.970", web.links + 2 * web.leg)
    sheet.add("Al, mm² (not printed)", "1045.8", web.bars)


def _en_bending_and_shear(sheet):
    rules = rules_of("EN 1992-1-1")
    sheet.section = "JRC EUR 26566, 3.2.1.3"
    s = section(250, 400, 25, 500, hf=180, sagging_overhang=2361.2)
    hogging = {"reworked": _web_block(132.9e6, 250, 372, 25 / 1.5) * 250 * 25 / 1.5 / (500 / 1.15)}
    for name, outline, moment, area, lever, evidence in (
        ("span", s.outline(False), 89.3e6, "556", "0.9925", {}),
        ("support", s.outline(True), 132.9e6, "947", "0.867", hogging),
    ):
        needs = required_steel(rules.block(s), outline, moment, 372.0, 28.0)
        sheet.add(f"{name}: As, mm²", area, needs.tension, **evidence)
        sheet.add(f"{name}: z / d", lever, 1 - 0.4 * needs.x / 372)

    sheet.section = "JRC EUR 26566, 3.2.1.4"
    web = web_steel(rules, s, 372, 115.52e3, tension=565)
    sheet.add("VRd,c, kN", "47.90", 115.52 / web.unlinked)
    struts = en_shear.strut_resistance(rules.code, s.fc, s.bw, 0.9 * 372, web.cot)
    sheet.add("VRd,max, kN", "259.8", struts / 1e3)
    sheet.add("Asw/s, mm²/m", "317", web.links * 1e3)

    sheet.section = "A rib in the concreteproperties library"
    s = section(150, 350, 25, 500, hf=60, sagging_overhang=450)
    moment, x = _resists(rules, s, np.array([402.0, 2200.0]), 305.0)
    sheet.add("MRd with 402 mm², kN·m", "51.781", moment[0] / 1e6)
    sheet.add("MRd with 2200 mm²", "212.880", moment[1] / 1e6)
    sheet.add("x / d with 2200 mm² (not printed)", "0.64596", x[1] / 305)

    sheet.section = "structuralguide.com, minimum steel"
    least = rules.minimum_steel(section(225, 450, 20, 500), False, 405.0)
    sheet.add("As,min, mm²", "118.5", least)

    sheet.section = "SOFiSTiK DCE-EN6"
    german = rules_of("EN 1992-1-1", alpha_cc=0.85, nu_1=0.75)
    web = web_steel(german, section(300, 500, 30, 500), 384 / 0.9, 1e3)
    sheet.add("VRd,max, kN", "734.4", 1 / web.struts)

    sheet.section = "SOFiSTiK benchmark 10"
    stress = en_shear.flange_stress(155e3 * 4.5, 0.675 / 1.75, 0.967 * 680, 150.0)
    force = (155 * 5 * 1 - 155 / 2) / (0.967 * 0.68) * (1.75 - 0.40) / 2 / 1.75
    sheet.add("force in one overhang, kN", "409.36", stress * 150, reworked=force)
    sheet.add("vEd, MPa", "2.72", stress, reworked=force / 150)


def _en_torsion(sheet):
    rules = rules_of("EN 1992-1-1", alpha_cc=0.85)
    sheet.section = "xc, after Eurocode 2 Worked Examples 6.7"
    s = section(300, 500, 30, 500)
    tube, cot = en_torsion.tube(s), 1 / np.tan(np.radians(26.56))
    sheet.add("tef, mm", "93.75", tube.wall)
    sheet.add("Ak, mm²", "83789", tube.area)
    sheet.add("uk, mm", "1225", tube.perimeter)
    struts = en_torsion.strut_resistance(rules.code, s.fc, tube, cot)
    sheet.add("TRd,max, kN·m", "56.40", struts / 1e6)

    sheet.section = "Structville, a beam in torsion"
    s = section(400, 600, 28, 500)
    tube, acting = en_torsion.tube(s), (450, 225e3, 55e6, 0.011048 * 400 * 450)
    sheet.add("tef, mm", "120", tube.wall)
    sheet.add("TRd,c, kN·m", "41.640", rules.cracking_torque(s) / 1e6)
    struts = en_torsion.strut_resistance(rules.code, s.fc, tube, 2.5)
    sheet.add("TRd,max, kN·m", "94.02", struts / 1e6)
    web, crushing = web_steel(rules, s, *acting), 0.6 * (1 - 28 / 250) * 28 / 1.5 / (2.5 + 0.4)
    by_torque, by_shear = 55e6 / (2 * 280 * 480 * 120), 225e3 / (400 * 0.9 * 450)
    mixed = (by_torque / 0.85 + by_shear) / crushing
    sheet.add(
        "(6.29) at cot θ = 2.5",
        "0.99",
        web.struts * (2.5 + 1 / 2.5) / 2,
        reworked=(by_torque + by_shear) / (0.85 * crushing),
        slip=Evidence("Taking αcc as 0.85 for the torque, but as 1.0 for the shear,", mixed, 0.005),
    )
    cracking = 0.7 * 0.3 * 28 ** (2 / 3) / 1.5
    shearing = 0.12 * (1 + sqrt(200 / 450)) * (1.1048 * 28) ** (1 / 3)
    exact = by_torque / cracking + 0.9 * by_shear / shearing
    sheet.add("(6.31)", "3.32", web.unlinked, reworked=exact)
    web = web_steel(rules_of("EN 1992-1-1"), s, *acting)
    sheet.add("ΣAsl, mm²", "1788", web.bars)
    sheet.add("links in one leg, mm²/m", "188", web.leg * 1e3)
    sheet.add("greatest spacing, mm (not printed)", "250", rules.torsion_spacing(s, 16.0))


def checks():
    aci, en = _Sheet("ACI 318"), _Sheet("EN 1992-1-1")
    inch_pound = rules_of("ACI 318-19", "inch-pound")
    _aci_bending(aci, inch_pound)
    _aci_shear(aci, inch_pound)
    _aci_si(aci, rules_of("ACI 318-19", "SI"))
    _en_bending_and_shear(en)
    _en_torsion(en)
    return aci.checks + en.checks
