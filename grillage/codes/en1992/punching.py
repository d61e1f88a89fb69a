"""6.4 and 9.4.3: punching, with vertical links and no axial force."""

from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.codes.checks import Check, Step
from grillage.codes.code import Code
from grillage.codes.en1992 import materials, shear
from grillage.codes.perimeters import Perimeter
from grillage.codes.slabs import Band, Junction, Links, Punched, Search, legs_for

_THINNEST_WITH_LINKS = 200.0 * (1 - 1e-9)
_MOST_ROWS = 24
# An eccentricity under this share of the other one is none.
_ONE_AXIS = 1e-3
_RECALLED = "k of Table 6.1, and the width over which rho is averaged"


def control_perimeter(junction: Junction, distance: float) -> Perimeter:
    """6.4.2, with the openings of Figure 6.14."""
    return junction.surroundings.perimeter(distance, "round", 6 * junction.d, widened=True)


def moment_share(ratio: float) -> float:
    """Table 6.1: k."""
    return float(np.interp(ratio, [0.5, 1.0, 2.0, 3.0], [0.45, 0.6, 0.7, 0.8]))


def _near_edges(junction: Junction, perimeter: Perimeter) -> Floats:
    """The directions of the free edges that lie within d of the column, as in 6.4.2(5)."""
    faces = [junction.surroundings.reach(way)[1] for way in perimeter.edges]
    overhangs = (perimeter.intact.ends.reshape(-1, 2) @ perimeter.edges.T).max(axis=0) - faces
    return np.asarray(perimeter.edges[overhangs < junction.d])


@dataclass(frozen=True)
class Eccentricity:
    """6.4.3(3) to (5): beta. It is that of the perimeter before openings cut it.

    Axis 1 is the column's x or, at a free edge, points out to that edge.
    """

    junction: Junction
    perimeter: Perimeter

    @cached_property
    def _axes(self) -> Floats:
        x, y = self.perimeter.edges[0] if len(self.perimeter.edges) else (1.0, 0.0)
        return np.array([[x, y], [-y, x]])

    @cached_property
    def _sides(self) -> list[float]:
        return [self.junction.surroundings.size(way) for way in self._axes]

    @cached_property
    def _shares(self) -> Floats:
        c1, c2 = self._sides
        return np.array([moment_share(c1 / c2), moment_share(c2 / c1)])

    @cached_property
    def _moduli(self) -> Floats:
        """(6.40), which gives (6.41) and (6.45)."""
        return np.array([self.perimeter.intact.modulus(way) for way in self._axes]).clip(1.0)

    @cached_property
    def _sizes(self) -> Floats:
        return np.array([self.perimeter.intact.size(way) for way in self._axes]).clip(1.0)

    @cached_property
    def _reduced(self) -> float:
        """Figure 6.20: u1*. It keeps what lies in an overhang, past the column's outer face."""
        own, edges = self.junction, self.perimeter.edges
        low, high = np.transpose([own.surroundings.reach(way) for way in edges])
        whole, limits = self.perimeter.intact, low + np.minimum(1.5 * own.d, (high - low) / 2)
        beside = whole.length_within(edges, high) - whole.length_within(edges, limits)
        return max(whole.length - beside, 1.0)

    @property
    def _along_edge(self) -> float:
        """k in (6.44)."""
        return moment_share(self._sides[0] / (2 * self._sides[1]))

    def _moments(self, forces: Floats) -> Floats:
        """About the perimeter's centroid. One that is a straight line takes none about itself."""
        shifted = forces[:, 1:] - forces[:, :1] * self.perimeter.intact.centroid
        return np.asarray(np.abs(shifted @ self._axes.T) * (self._sizes > self.junction.d / 2))

    def _rules(self, forces: Floats) -> list[tuple[str, str, Floats, Bools | bool]]:
        """Each clause, its formula for beta, beta VEd by it, and where it applies."""
        V, moments, u = np.abs(forces[:, 0]), self._moments(forces), self.perimeter.intact.length
        added = self._shares * moments * u / self._moduli
        terms = [f"k{n} × M{n} / VEd × u1 / W{n}" for n in (1, 2)]
        if len(edges := self.perimeter.edges):
            outwards = np.sign(forces[:, :1]) * forces[:, 1:] @ edges.T
            leans_out = (outwards > 1e-6 * V[:, None] * self.junction.d).any(axis=1) | (V == 0)
            # (6.44) and (6.46) rest on the little moment that a slab's very edge can transfer.
            leans_out |= len(_near_edges(self.junction, self.perimeter)) < len(edges)
            general = "(6.39)", f"1 + {' + '.join(terms)}", V + added.sum(axis=1), leans_out
            inwards = V * u / self._reduced
            if len(edges) == 2:
                return [("(6.46)", "u1 / u1_reduced", inwards, True), general]
            inwards += self._along_edge * moments[:, 1] * u / self._moduli[1]
            formula = "u1 / u1_reduced + k_par × M2 / VEd × u1 / W2"
            return [("(6.44)", formula, inwards, True), general]
        if self.junction.surroundings.is_round:
            found = V + 0.6 * pi * np.hypot(*moments.T) / self._sizes.min()
            return [("(6.42)", "1 + 0.6 × pi × sqrt(M1^2 + M2^2) / VEd / min(b1, b2)", found, True)]
        both = V + 1.8 * np.hypot(*(moments / self._sizes[::-1]).T)
        two_axes = moments.min(axis=1) > _ONE_AXIS * moments.max(axis=1) + 1e-9 * V * u
        return [
            ("(6.39)", f"1 + max({', '.join(terms)})", V + added.max(axis=1), True),
            ("(6.43)", "1 + 1.8 × sqrt((M1 / b2)^2 + (M2 / b1)^2) / VEd", both, two_axes),
        ]

    def effective(self, forces: Floats) -> Floats:
        """(n,): beta VEd. Members that cross the perimeter take their part of the moment."""
        found = np.max([own * there for *_, own, there in self._rules(forces)], axis=0)
        V = np.abs(forces[:, 0])
        return np.asarray(V + (found - V) * self._clear)

    @property
    def _clear(self) -> float:
        return self.perimeter.clear / self.perimeter.length if self.perimeter.in_members else 1.0

    def steps(self, forces: Floats) -> tuple[Step, ...]:
        """They end with beta, which has a value even under no load."""
        forces = forces if forces.any() else np.array([1e-9, 0.0, 0.0])
        rules, (M1, M2) = self._rules(forces[None]), self._moments(forces[None])[0].tolist()
        clause, formula, _, _ = max(rules, key=lambda rule: float((rule[2] * rule[3])[0]))
        effective = float(self.effective(forces[None])[0])
        V = max(abs(float(forces[0])), 1e-9 * effective, 1e-9)
        inputs = [
            Step("M1", M1, "moment"),
            Step("M2", M2, "moment"),
            Step("u1", self.perimeter.intact.length, "length", clause="6.4.2"),
            Step("k_par", self._along_edge, "number", clause="6.4.3(4)"),
        ]
        for n, k, W, b in zip((1, 2), self._shares, self._moduli, self._sizes, strict=True):
            inputs += [
                Step(f"k{n}", float(k), "number", clause="Table 6.1"),
                Step(f"W{n}", float(W), "area", clause="(6.40)"),
                Step(f"b{n}", float(b), "length", clause="Figure 6.13"),
            ]
        if len(self.perimeter.edges):
            inputs.append(Step("u1_reduced", self._reduced, "length", clause="Figure 6.20"))
        if self.perimeter.in_members:
            inputs.append(Step("in_slab", self._clear, "number"))
            formula = f"1 + ({formula} - 1) × in_slab"
        return (
            Step("VEd", V, "force"),
            *(step for step in inputs if step.symbol in formula),
            Step("beta", max(effective / V, 1.0), "number", formula, clause),
        )


def face_perimeter(junction: Junction, perimeter: Perimeter) -> float:
    """6.4.5(3): u0, less the share that openings and beams take from u1."""
    around, edges = junction.surroundings, _near_edges(junction, perimeter)
    length = around.face
    if len(edges):
        ways = edges[0], edges[0][::-1] * [-1, 1]
        c1, c2 = (around.size(way, True) * (pi / 4 if around.is_round else 1) for way in ways)
        length = (
            min(3 * junction.d, c1 + c2) if len(edges) == 2 else c2 + min(3 * junction.d, 2 * c1)
        )
    return max(length * perimeter.clear / perimeter.intact.length, 1.0)


def crushing_stress(code: Code, fck: float) -> float:
    """6.4.5(3): vRd,max."""
    return float(
        code.parameters["punching_v_max_coefficient"]
        * shear.nu(code, fck)
        * materials.fcd(code, fck)
    )


def link_stress(code: Code, fyk: float, d: float) -> float:
    """6.4.5(1): fywd,ef."""
    return min(250 + 0.25 * d, float(materials.fyd(code, fyk)))


def link_area(stress: float, concrete: float, u1: float, spacing: float, fywd: float) -> float:
    """(6.52): Asw, in one row."""
    return (stress - 0.75 * concrete) * u1 * spacing / (1.5 * fywd)


def concrete_steps(code: Code, fck: float, d: float, rho: float, clause: str) -> tuple[Step, ...]:
    """They follow d and rho, and end with vRd,c."""
    own = code.parameters
    formula = f"{own['C_Rd_c_times_gamma_c']:g} / {own['gamma_c']:g} × k × "
    formula += "(100 × min(rho, 0.02) × fck)^(1/3)"
    least, found = shear.least_stress(code, fck, d), shear.concrete_stress(code, fck, d, rho)
    return (
        Step("fck", fck, "stress"),
        Step("k", float(shear.size_factor(d)), "number", "min(1 + sqrt(200 / d), 2)", clause),
        Step(
            "vmin",
            float(least),
            "stress",
            f"{own['v_min_coefficient']:g} × k^1.5 × sqrt(fck)",
            "(6.3N)",
        ),
        Step("vRd_c", float(found), "stress", f"max({formula}, vmin)", clause),
    )


def _takes_links(junction: Junction) -> bool:
    """9.3.2(1)."""
    return bool(junction.links) and junction.h >= _THINNEST_WITH_LINKS


def band(code: Code, junction: Junction, perimeter: Perimeter, worst: Search) -> Band:
    """The least steel with which the slab passes, by (6.47) and with links if it may have them."""
    effective, d, own = Eccentricity(junction, perimeter).effective, junction.d, code.parameters
    stress = float(effective(worst(effective).forces[None])[0]) / (perimeter.clear * d)
    stress /= own["punching_k_max"] if _takes_links(junction) else 1.0
    factor = own["C_Rd_c_times_gamma_c"] / own["gamma_c"] * float(shear.size_factor(d))
    rho = min((stress / factor) ** 3 / (100 * junction.fc) * (1 + 1e-6), 0.02)
    is_needed = stress > shear.least_stress(code, junction.fc, d)
    return Band(float(rho * d * is_needed), 3 * d, 3 * d)


def punched(
    code: Code, junction: Junction, perimeter: Perimeter, worst: Search, rho: float
) -> Punched:
    """6.4.3(2): the checks on the control perimeter, at the face and outside any links."""
    d, u, beta = junction.d, perimeter.clear, Eccentricity(junction, perimeter)
    transfer = worst(beta.effective)
    effective = float(beta.effective(transfer.forces[None])[0])
    loading = (*beta.steps(transfer.forces), Step("d", d, "length", clause="(6.32)"))
    of_concrete = (
        Step("rho", rho, "number", clause="6.4.4(1)"),
        *concrete_steps(code, junction.fc, d, rho, "(6.47)"),
    )
    stress, concrete = effective / (u * d), of_concrete[-1].value
    steps = [
        *loading,
        Step("u", u, "length", clause="6.4.2"),
        Step("vEd", stress, "stress", "beta × VEd / (u × d)", "(6.38)"),
        *of_concrete,
    ]
    links, others = None, []
    if stress > concrete and _takes_links(junction):
        most = code.parameters["punching_k_max"] * concrete
        needed = effective / (concrete * d)
        links, outer = _links(code, junction, u, min(stress, most), concrete, needed)
        steps += _link_steps(code, junction, links, u, concrete)
        if outer is not None:
            own = (
                *loading,
                *of_concrete,
                Step("u_out", needed, "length", "beta × VEd / (vRd_c × d)", "(6.54)"),
                Step("u", outer, "length", clause="6.4.5(4)"),
                Step("utilisation", needed / outer, "number", "u_out / u"),
            )
            others.append(Check("punching outside the links", "6.4.5(4)", own, needed / outer))
    if not junction.is_outer:
        others.append(_at_face(code, junction, perimeter, loading, effective))
    resistance = steps[-1]
    ratio = stress / resistance.value
    steps.append(Step("utilisation", ratio, "number", f"vEd / {resistance.symbol}"))
    first = Check("punching", "6.4.5(1)" if links else "6.4.4(1)", tuple(steps), ratio, _RECALLED)
    checks = tuple((check, transfer.combination) for check in (first, *others))
    return Punched(transfer, stress, concrete, resistance.value, links, checks)


def _at_face(
    code: Code, junction: Junction, perimeter: Perimeter, loading: tuple[Step, ...], force: float
) -> Check:
    own, u0 = code.parameters, face_perimeter(junction, perimeter)
    stress, most = force / (u0 * junction.d), crushing_stress(code, junction.fc)
    formula = (
        f"{own['punching_v_max_coefficient']:g} × {own['nu_coefficient']:g} × (1 - fck / 250) × "
        f"{own['alpha_cc']:g} × fck / {own['gamma_c']:g}"
    )
    steps = (
        *loading,
        Step("u0", u0, "length", clause="6.4.5(3)"),
        Step("fck", junction.fc, "stress"),
        Step("vEd", stress, "stress", "beta × VEd / (u0 × d)", "(6.53)"),
        Step("vRd_max", most, "stress", formula, "6.4.5(3)"),
        Step("utilisation", stress / most, "number", "vEd / vRd_max"),
    )
    return Check("punching at the face", "6.4.5(3)", steps, stress / most)


def _links(
    code: Code, junction: Junction, u1: float, stress: float, concrete: float, u_out: float
) -> tuple[Links, float | None]:
    """9.4.3; and the perimeter outside them.

    There is none if they reach the ribs or fill the slab's width: one-way shear governs beyond.
    """
    d, beyond = junction.d, code.parameters["punching_k_out"] * junction.d
    first, spacing = 0.5 * d, 0.75 * d
    outer: float | None = None
    for rows in range(2, _MOST_ROWS):
        last = first + (rows - 1) * spacing
        before, outer = outer or 0.0, control_perimeter(junction, last + beyond).clear
        if outer >= u_out:
            break
        if outer <= before + 1 or control_perimeter(junction, last + spacing).is_confined:
            outer = None
            break
    near, inner, far = (
        control_perimeter(junction, at).clear for at in (first, min(last, 2 * d), last)
    )
    least = 0.08 * sqrt(junction.fc) / junction.fyt * spacing * far / 1.5
    area = max(link_area(stress, concrete, u1, spacing, link_stress(code, junction.fyt, d)), least)
    bar, legs = legs_for(area, max(inner / (1.5 * d), far / (2 * d)), near, junction.links)
    return Links("links", area, bar, legs, first, spacing, rows), outer


def _link_steps(
    code: Code, junction: Junction, links: Links, u: float, concrete: float
) -> list[Step]:
    own, area = code.parameters, links.legs * links.bar.area
    fywd, most = link_stress(code, junction.fyt, junction.d), own["punching_k_max"]
    found = min(0.75 * concrete + 1.5 * area * fywd / (links.spacing * u), most * concrete)
    formula = f"min(0.75 × vRd_c + 1.5 × Asw × fywd_ef / (sr × u), {most:g} × vRd_c)"
    return [
        Step("Asw", area, "area"),
        Step("sr", links.spacing, "length", "0.75 × d", "9.4.3(1)"),
        Step("fywk", junction.fyt, "stress"),
        Step(
            "fywd_ef", fywd, "stress", f"min(250 + 0.25 × d, fywk / {own['gamma_s']:g})", "(6.52)"
        ),
        Step("vRd_cs", found, "stress", formula, "(6.52)"),
    ]
