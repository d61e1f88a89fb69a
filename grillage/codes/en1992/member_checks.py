"""The checks of ribs and beams, set out to be followed by hand."""

from grillage.arrays import Floats
from grillage.codes.checks import Check
from grillage.codes.code import Code
from grillage.codes.en1992 import flexure, materials, shear, torsion
from grillage.codes.members import CrossSections, Links, WebForces, WebSteel
from grillage.codes.working import Working


def show_block(code: Code, w: Working, s: CrossSections) -> None:
    block = flexure.block(code, s.fc, s.fy)
    _strengths(code, w, s)
    w.given("stress", fyk=s.fy, Es=block.modulus)
    w.given("number", "3.1.7", η=block.stress / materials.fcd(code, s.fc), λ=block.ratio)
    w.given("number", "Table 3.1", ε_cu=block.strain)
    w.let("f_block", "stress", "η × fcd", "3.1.7")
    w.let("f_yield", "stress", f"fyk / {code.parameters['gamma_s']:g}", "3.2.7")
    w.let("a", "length", "λ × x", "3.1.7")
    w.given("number", "(5.10)", ξ_max=block.limit)
    w.let("x_max", "length", "ξ_max × d", "(5.10)")


def _strengths(code: Code, w: Working, s: CrossSections) -> None:
    own = code.parameters
    w.given("stress", fck=s.fc)
    w.let("fcd", "stress", f"{own['alpha_cc']:g} × fck / {own['gamma_c']:g}", "(3.15)")


def _tensile_strength(code: Code, w: Working, s: CrossSections) -> None:
    own, high = code.parameters, materials.is_high_strength(s.fc)
    mean = "2.12 × ln(1 + (fck + 8) / 10)" if high else "0.3 × fck^(2/3)"
    w.let("fctm", "stress", mean, "Table 3.1")
    w.let("fctd", "stress", f"{own['alpha_ct']:g} × 0.7 × fctm / {own['gamma_c']:g}", "(3.16)")


def _start(code: Code, s: CrossSections, d: Floats, shear: Floats, torque: Floats) -> Working:
    w = Working(code)
    w.given("force", VEd=shear)
    w.given("length", bw=s.bw, d=d)
    if torque:
        w.given("moment", TEd=torque)
        w.given("length", h=s.h, c_bar=s.to_bars)
        wall = "max(bw × h / (2 × (bw + h)), 2 × c_bar)"
        w.let("tef", "length", "min(bw, h) / 2" if torsion.is_narrow(s) else wall, "6.3.2(1)")
    return w


def _area(w: Working, tube: torsion.Tube, s: CrossSections) -> None:
    if abs(tube.area - (s.bw - torsion.tube(s).wall) * (s.h - torsion.tube(s).wall)) < 1e-6:
        w.let("Ak", "area", "(bw - tef) × (h - tef)", "6.3.2(1)")
    else:
        w.given("area", "within the links", Ak=tube.area)


def concrete_check(code: Code, s: CrossSections, forces: WebForces, steel: WebSteel) -> Check:
    own, w = code.parameters, _start(code, s, forces.d, forces.shear, steel.torque)
    w.given("stress", fck=s.fc)
    w.given("area", Asl=forces.tension)
    w.let("k", "number", "min(1 + sqrt(200 / d), 2)", "6.2.2(1)")
    w.let("ρl", "number", "min(Asl / (bw × d), 0.02)", "6.2.2(1)")
    w.let("vmin", "stress", f"{own['v_min_coefficient']:g} × k^1.5 × sqrt(fck)", "(6.3N)")
    stress = f"{own['C_Rd_c_times_gamma_c']:g} / {own['gamma_c']:g} × k × (100 × ρl × fck)^(1/3)"
    w.let("VRd_c", "force", f"max({stress}, vmin) × bw × d", "(6.2)")
    if not steel.torque:
        return w.check("shear", "6.2.2", "VEd / VRd_c")
    _tensile_strength(code, w, s)
    _area(w, torsion.tube(s), s)
    w.let("TRd_c", "moment", "2 × Ak × tef × fctd", "6.3.2(5)")
    return w.check("shear with torsion", "6.3.2(5)", "TEd / TRd_c + VEd / VRd_c")


def link_check(
    code: Code, s: CrossSections, forces: WebForces, steel: WebSteel, links: Links
) -> Check:
    w = _start(code, s, forces.d, forces.shear, steel.torque)
    w.given("stress", fywk=s.fyt)
    w.given("number", "6.2.3(2)", cot_θ=steel.cot)
    w.given("number", legs=links.legs)
    w.given("area", A_leg=links.area)
    w.given("length", s=links.spacing)
    w.let("fywd", "stress", f"fywk / {code.parameters['gamma_s']:g}", "3.2.7")
    w.let("z", "length", f"{shear.LEVER} × d", "6.2.3(1)")
    w.let("VRd_s", "force", "legs × A_leg / s × z × fywd × cot_θ", "(6.8)")
    if not steel.torque:
        return w.check("shear", "6.2.3", "VEd / VRd_s")
    _area(w, torsion.steel_tube(s), s)
    w.let("TRd_s", "moment", "2 × Ak × A_leg / s × fywd × cot_θ", "(6.26), (6.27)")
    return w.check("shear with torsion", "6.3.2(2)", "TEd / TRd_s + VEd / VRd_s")


def _nu(code: Code, w: Working) -> None:
    w.let("ν", "number", f"{code.parameters['nu_coefficient']:g} × (1 - fck / 250)", "(6.6N)")


def strut_check(code: Code, s: CrossSections, forces: WebForces, steel: WebSteel) -> Check:
    w = _start(code, s, forces.d, forces.strut_shear, steel.torque)
    _strengths(code, w, s)
    w.given(
        "number",
        "6.2.3(2), the angle that gives the greatest resistance",
        cot_θ=shear.steepest_strut(code),
    )
    _nu(code, w)
    w.let("ν1", "number", f"{code.parameters['nu_1'] or 'ν'}", "6.2.3(3)")
    w.let("z", "length", f"{shear.LEVER} × d", "6.2.3(1)")
    w.let("VRd_max", "force", "bw × z × ν1 × fcd / (cot_θ + 1 / cot_θ)", "(6.9)")
    if not steel.torque:
        return w.check("struts", "6.2.3(3)", "VEd / VRd_max")
    _area(w, torsion.tube(s), s)
    w.let("TRd_max", "moment", "2 × ν × fcd × Ak × tef / (cot_θ + 1 / cot_θ)", "(6.30)")
    return w.check("struts with torsion", "6.3.2(4)", "TEd / TRd_max + VEd / VRd_max")


def flange_check(code: Code, s: CrossSections, force: Floats, share: Floats) -> Check:
    own, w = code.parameters, Working(code)
    w.given("force", VEd=force)
    w.given("length", d=s.d, hf=s.hf)
    w.given("number", "the wider overhang over beff", share=share)
    _strengths(code, w, s)
    _tensile_strength(code, w, s)
    _nu(code, w)
    stress = w.let("vEd", "stress", f"VEd × share / ({shear.LEVER} × d × hf)", "(6.20)")
    if stress > w.let("v_plain", "stress", f"{own['k_flange']:g} × fctd", "6.2.4(6)"):
        used = stress / shear.flange_strength(code, s.fc)
        w.given(
            "number", "6.2.4(4)", cot_θ=shear.flattest_strut(code, used, own["cot_theta_f_max"])
        )
        w.given("stress", fyd=materials.fyd(code, s.fy))
        w.let("Asf_sf", "area per length", "vEd × hf / (fyd × cot_θ)", "(6.21)")
    return w.check("shear between web and flange", "6.2.4(4)", "vEd / (ν × fcd / 2)")
