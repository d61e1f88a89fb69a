"""Deflection, creep and crack width: worked examples, another program, and direct integration.

The examples were read in transcriptions, and not in the publications.
"""

from itertools import product

import numpy as np

import grillage
from grillage.codes import chosen_code
from grillage.codes.code import INCH, POUND, PSI
from grillage.codes.elastic import Reinforced, cracked_torsional_rigidity
from grillage.codes.en1992 import cracks, creep
from grillage.codes.en1992.service import basic_span_to_depth
from grillage.codes.flexure import tee
from grillage.codes.model import DeflectionSettings, DesignSettings
from grillage.codes.service import FOR_EVER, ServiceSections, TensionBars, distribution
from grillage.quantities import Units
from validation.design import curvature
from validation.records import Check

EN, ACI = "EN 1992-1-1", "ACI 318-19"
FOOT = 12 * INCH
KIP_PER_FOOT = 1000 * POUND / FOOT
SOURCE = "Deflection and cracks"
CREEP, SHRINKAGE, STAYING = 2.5, 4e-4, 0.3


def rules_of(code, edition=None):
    return chosen_code(DesignSettings(code=code, edition=edition), Units("mm", "N")).rules(
        "service"
    )


def _near(section, quantity, expected, computed, share=0.002):
    return Check(SOURCE, section, quantity, expected, float(computed), share * abs(expected))


def _aci_beam(d, fc, modulus):
    rules = rules_of(ACI, "inch-pound")
    section = Reinforced(tee(12 * INCH, 0.0, 12 * INCH, 20 * INCH), 3 * INCH**2, d * INCH)
    fct = rules.tensile_strength(fc * PSI)
    return rules, ServiceSections(section, fc * PSI, 60000 * PSI, modulus * PSI, fct, 0.0, 0.0)


def _by_midspan(rules, s, span, kips, stage="peak", **settings):
    """In inches, with the stiffness of the middle all along a simple span."""
    moment = kips * KIP_PER_FOOT * (span * FOOT) ** 2 / 8
    law = rules.law(s, DeflectionSettings(loaded_at=28, **settings), stage)
    zeta = distribution(moment, rules.cracking_moment(s), law.beta)
    bent = moment * (law.uncracked + zeta * (law.cracked - law.uncracked))
    return 5 / 48 * bent * (span * FOOT) ** 2 / INCH


def aci_examples():
    """Both sources use Branson's Ie. Their beams were worked again by hand for 318-19."""
    rules, s = _aci_beam(17.56, 4350, 3998.5e3)
    name = "StructurePoint's simply supported beam"
    kip_feet = 1.5 * rules.cracking_moment(s) / (KIP_PER_FOOT * FOOT**2)
    yield _near(name, "Mcr, kip-ft", 32.98, kip_feet)
    yield _near(name, "Icr, in⁴", 3759, s.section.cracked(29e6 / 3998.5e3).inertia / INCH**4)
    for load, kips, worked in (("D", 0.82, 0.44963), ("D + L", 1.82, 1.0509)):
        quantity = f"318-19 deflection under {load}, in (not printed)"
        yield _near(name, quantity, worked, _by_midspan(rules, s, 25, kips))

    rules, s = _aci_beam(17, 3000, 57000 * 3000**0.5)
    name, cracked = "McCormac and Brown, Example 6.1", s.section.cracked(9.0)
    yield _near(name, "x, in", 6.78, cracked.x / INCH)
    yield _near(name, "Icr, in⁴", 4067, cracked.inertia / INCH**4)
    # The book rounds the modular ratio to 9.
    s = s._replace(E=29e6 * PSI / 9)
    scale = s.E / (57000 * 3000**0.5 * PSI)
    dead, stays, whole = (_by_midspan(rules, s, 20, kips) for kips in (1.0, 1.21, 1.7))
    for_ever = _by_midspan(rules, s, 20, 1.0, "final") - dead
    crept = [_by_midspan(rules, s, 20, kips, "final", creep=1.8) for kips in (1.0, 1.21)]
    three_years = crept[1] - crept[0] - (stays - dead)
    later = scale * (whole - dead + for_ever + three_years)
    yield _near(name, "318-19 live and long-term deflection, in (not printed)", 0.84903, later)


def crack_example():
    # The source counts the top bars as n As', and not as (n - 1) As'.
    section = Reinforced(tee(400, 0, 400, 600), 2712.0, 548.0, 452 * 15 / 14, 46.0)
    s = ServiceSections(section, 30.0, 500.0, 200000 / 15, 2.9, 0.0, 0.0)
    name, bars = "Eurocode 2 Worked Examples, 7.3", TensionBars(24.0, 60.0, 40.0, 400.0)
    yield _near(name, "x, mm", 237.8, section.cracked(15.0).x)
    yield _near(name, "steel stress, MPa", 234, section.steel_stress(300e6, 15.0))
    yield _near(name, "wk, mm", 0.184, cracks.crack_width(s, bars, 300e6, 15.0, kt=0.6), 0.005)


def creep_example():
    name, h0 = "JRC, Bridge Design to Eurocodes", 2 * 3.9e6 / 11.6e3
    for age, printed in ((1, 2.68), (22, 1.51), (50, 1.29), (88, 1.15)):
        found = creep.creep_coefficient(35.0, h0, 80, "N", age, FOR_EVER)
        yield _near(name, f"creep coefficient, loaded at {age} days", printed, found, 0.005)
    yield _near(name, "autogenous shrinkage × 1e6", 51.7, 1e6 * creep.autogenous_shrinkage(35, 77))
    drying = float(1e6 * creep.drying_shrinkage(35.0, h0, 80, "N", 76))
    final = 0.7 * 0.85 * 660 * np.exp(-0.12 * 43 / 10) * 1.55 * (1 - 0.8**3)
    reached = 76 / (76 + 0.04 * h0**1.5)
    row = SOURCE, name, "drying shrinkage × 1e6", 18, drying, 0.5
    yield Check(*row, to_rounding=True, reworked=final * reached)
    ratio = basic_span_to_depth(25.0, 0.0044, 0.0, 1.3)
    yield _near("JRC, EUR 26566 EN", "basic span over depth", 26.4, ratio)
    rigidity = cracked_torsional_rigidity(2e5, 434125, 2660, 0.045 * 434125, 0.015 * 434125 / 2660)
    yield _near("Bruun, Kuan and Bentz (2020)", "cracked GK, kN·m²", 104100, rigidity / 1e9)


def rib_example():
    """Worked by hand, with the inertias from concreteproperties 0.7.0."""
    rules, section = rules_of(EN), Reinforced(tee(600, 60, 150, 350), 402.0, 305.0)
    modulus, name, moment = rules.code.modulus(25), "A rib of 6 m", 5 * 6000**2 / 8
    s = ServiceSections(section, 25.0, 500.0, modulus, rules.tensile_strength(25.0), 100.0, 0.0)
    given = {"loaded_at": 28, "humidity": 50, "cement": "N", "creep": 2.5, "shrinkage": 4e-4}
    law, n = rules.law(s, DeflectionSettings(**given), "final"), 200000 / modulus * 3.5
    zeta = distribution(moment, rules.cracking_moment(s), law.beta)
    load = moment * (law.uncracked + zeta * (law.cracked - law.uncracked))
    shrunk = law.uncracked_shrinkage + zeta * (law.cracked_shrinkage - law.uncracked_shrinkage)
    yield _near(name, "uncracked I, 1e6 mm⁴", 1166.9, section.uncracked(n).inertia / 1e6)
    yield _near(name, "cracked I, 1e6 mm⁴", 553.4, section.cracked(n).inertia / 1e6)
    yield _near(name, "Mcr, kN·m", 11.524, rules.cracking_moment(s) / 1e6)
    yield _near(name, "zeta", 0.86884, zeta)
    yield _near(name, "shrinkage curvature, 1e-6 / mm", 1.3078, 1e6 * shrunk)
    yield _near(name, "deflection, mm", 21.678, 6000**2 * (5 / 48 * load + shrunk / 8))


def against_structuralcodes():
    try:
        from structuralcodes.codes import ec2_2004 as ec2
    except ImportError:
        return
    name = "structuralcodes 0.7.2"
    for fck, h0, humidity, cement, age, days in (
        (25, 90.0, 50, "S", 7, 30),
        (30, 240.0, 65, "N", 28, 18000),
        (60, 420.0, 85, "R", 14, 400),
    ):
        fcm, case = fck + 8, f"C{fck}, cement {cement}"
        a1, a2, a3 = ec2.alpha_1(fcm), ec2.alpha_2(fcm), ec2.alpha_3(fcm)
        notional = ec2.phi_0(
            ec2.phi_RH(h0, fcm, humidity, a1, a2),
            ec2.beta_fcm(fcm),
            ec2.beta_t0(ec2.t0_adj(age, ec2.alpha_cement(cement))),
        )
        phi = ec2.phi(notional, ec2.beta_c(age, age + days, ec2.beta_H(h0, fcm, humidity, a3)))
        ours = creep.creep_coefficient(fck, h0, humidity, cement, age, days)
        yield _near(name, f"creep coefficient, {case}", float(phi), ours, 1e-6)
        basic = ec2.eps_cd_0(
            ec2.alpha_ds1(cement), ec2.alpha_ds2(cement), fcm, ec2.beta_RH(humidity)
        )
        drying = ec2.eps_cd(ec2.beta_ds(days + 7, 7, h0), ec2.k_h(h0), basic)
        total = drying + ec2.eps_ca(ec2.beta_as(days + 7), ec2.eps_ca_inf(fck))
        ours = creep.drying_shrinkage(fck, h0, humidity, cement, days)
        ours += creep.autogenous_shrinkage(fck, days + 7)
        yield _near(name, f"shrinkage × 1e6, {case}", 1e6 * np.ravel(total)[0], 1e6 * ours, 1e-6)
    for spacing, moment in product((100.0, 300.0), (25e6, 90e6)):
        area, n = 1000 * 113.1 / spacing, 18.0
        k = n * area / (1000 * 219)
        x = 219 * (np.sqrt(k**2 + 2 * k) - k)
        rho = ec2.rho_p_eff(area, 0, 0, 1000 * ec2.hc_eff(250, 219, x))
        strain = ec2.eps_sm_eps_cm(moment / (area * (219 - x / 3)), 2e5 / 33e3, rho, 0.4, 2.9, 2e5)
        apart = ec2.sr_max_far(250, x)
        if spacing <= ec2.w_spacing(25, 12):
            apart = ec2.sr_max_close(25, 12, rho, ec2.k1("bond"), ec2.k2(0))
        s = ServiceSections(
            Reinforced(tee(1000, 0, 1000, 250), area, 219), 30, 500, 33e3, 2.9, 0, 0
        )
        ours = cracks.crack_width(s, TensionBars(12.0, spacing, 25.0, 1000.0), moment, n)
        case = f"wk, bars at {spacing:g} mm, {moment / 1e6:g} kN·m"
        yield _near(name, case, float(ec2.wk(apart, strain)), ours, 1e-6)


def strip(code, spans, ribbed, dead=2.0, live=3.0, refinement=1.0, **deflection):
    """Four ribs, or a solid slab, on knife edges. Like a beam, it has no Poisson's ratio."""
    span, lines = 6.5 if ribbed else 5.5, "ABC"[: spans + 1]
    panel = {"corners": ["A/1", f"{lines[-1]}/2"], "material": "concrete", "thickness": 0.2}
    if ribbed:
        ribs = {"along": "x", "spacing": 0.6, "b": 0.15, "h": 0.32, "through": [0, 0.3]}
        panel |= {"thickness": 0.07, "ribs": ribs}
    return {
        "units": {"length": "m", "force": "kN"},
        "materials": {"concrete": {"fc": "30 MPa", "fy": "500 MPa", "nu": 0, "unit_weight": 25}},
        "grid": {"x": {line: k * span for k, line in enumerate(lines)}, "y": {"1": 0, "2": 2.4}},
        "panels": [panel],
        "bearings": [{"on": list(lines)}],
        "loads": [
            {"case": "dead", "kind": "self_weight"},
            {"case": "dead", "kind": "area", "q": dead},
            {"case": "live", "kind": "area", "q": live},
        ],
        "cases": {"dead": {"action": "permanent"}, "live": {"action": "imposed", "category": "B"}},
        "analysis": {"shear_deformation": False, "refinement": refinement},
        "design": {"code": code, "cover": "25 mm", "bar": "12 mm", "deflection": deflection},
    }


def analysed(data):
    design = grillage.design(grillage.from_dict(data))
    return design, design.deflections


def member_of(design, spans, ribbed):
    """One rib or a metre of slab, with the bars of the schedule, and its own weight per length."""
    span = 6.5 if ribbed else 5.5
    x = (np.arange(spans * curvature.STEPS) + 0.5) * span / curvature.STEPS
    concrete = (4700 * 30**0.5, 0.62 * 30**0.5)
    if design.code == EN:
        concrete = 22000 * 3.8**0.3, 0.3 * 30 ** (2 / 3)
    if not ribbed:
        steel = design.slabs.provided(np.column_stack([x, 0 * x + 1.2]))
        (bottom, top), (d, d_top) = 1e6 * steel.areas[..., 0].T, 1e3 * steel.depths[..., 0].T
        sizes = 1e3 * span, spans, 1000, 0, 1000, 200
        return curvature.Member(*sizes, *concrete, bottom, d, top, 200 - d_top), 5.0
    steel = np.zeros((4, len(x)))
    for own in (own for own in design.members.spans if own.span.name == "y=0.9"):
        start, end = own.span.faces
        reaches = [(own.top, start, end)]
        for bars, face in zip(own.supports, (start, end), strict=True):
            reaches += [(bars.bars, face - bars.cut_off, face + bars.cut_off)] if bars else []
        within = (start < x) & (x < end)
        steel[:2, within] = [[1e6 * own.bottom.area], [1e3 * own.bottom.depth]]
        for bars, low, high in (each for each in reaches if each[0]):
            steel[2:, within & (low < x) & (x < high)] = [
                [1e6 * bars.area],
                [320 - 1e3 * bars.depth],
            ]
    weight = 25 * (0.6 * 0.07 + 0.15 * 0.25)
    return curvature.Member(1e3 * span, spans, 600, 70, 150, 320, *concrete, *steel), weight


def integrated(code, spans, ribbed, dead=2.0, live=3.0, refinement=1.0):
    """Ours and the integration's: the largest immediate and total deflections, in millimetres."""
    given = {"creep": CREEP, "shrinkage": SHRINKAGE} if code == EN else {}
    design, found = analysed(strip(code, spans, ribbed, dead, live, refinement, **given))
    (member, weight), width = member_of(design, spans, ribbed), 0.6 if ribbed else 1.0
    loads = weight + dead * width, live * width, STAYING
    if code == EN:
        expected = curvature.eurocode(member, *loads, CREEP, SHRINKAGE)
    else:
        middle = curvature.STEPS // 2
        ratio = member.top[middle] / (member.bf * member.bottom_depth[middle]) * ribbed
        expected = curvature.aci(member, *loads, 2 / (1 + 50 * ratio))
    row = next(row for row in found.rows if row.member == "rib y=0.9, span 1" or row.kind == "bay")
    return [1e3 * row.immediate, 1e3 * row.total], expected


def against_integration():
    for code, ribbed, spans in product((EN, ACI), (True, False), (1, 2)):
        name = f"{('One span', 'Two spans')[spans - 1]} of {('solid slab', 'ribs')[ribbed]}"
        for quantity, ours, expected in zip(
            ("immediate", "total"), *integrated(code, spans, ribbed), strict=True
        ):
            section = f"Direct integration of curvature, {code}"
            yield _near(section, f"{name}, {quantity}, mm", round(float(expected), 3), ours, 0.03)


def examples():
    return [*aci_examples(), *crack_example(), *creep_example(), *rib_example()]


def checks():
    return [*examples(), *against_integration()]
