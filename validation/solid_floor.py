"""A ribbed floor on torsion beams and columns, against 3D elasticity by scikit-fem.

The floor is one span wide and endless, so the solid model is a quarter of one bay. Our column
moment is the one reported for its top; the solid's is its largest, at the beam's soffit.
"""

from itertools import pairwise

import numpy as np
from scipy.sparse.linalg import splu

import grillage

SPAN, BAY, HEIGHT, MODULUS, POISSON, LOAD = 7.5, 6.0, 3.5, 31e6, 0.2, 5.0
SLAB, SPACING, RIB_B, RIB_H = 0.08, 0.6, 0.125, 0.38
COLUMN = 0.45
BEAMS = ((0.35, 0.6), (0.25, 0.45))


def grillage_values(beam_b: float, beam_h: float, idealisation: str) -> dict[str, float]:
    def rectangle(b: float, h: float) -> dict:
        return {"material": "concrete", "shape": "rectangle", "b": b, "h": h}

    ribs = {"along": "x", "spacing": SPACING, "b": RIB_B, "h": RIB_H}
    floor = {
        "units": {"length": "m", "force": "kN"},
        "analysis": {"idealisation": idealisation},
        "materials": {"concrete": {"E": MODULUS, "nu": POISSON}},
        "sections": {"beam": rectangle(beam_b, beam_h), "column": rectangle(COLUMN, COLUMN)},
        "grid": {
            "x": {"A": 0, "B": SPAN},
            "y": {str(k + 1): BAY * (k - 4) for k in range(9)},
            "storeys": [HEIGHT],
        },
        "panels": [
            {"corners": ["A/1", "B/9"], "material": "concrete", "thickness": SLAB, "ribs": ribs}
        ],
        "beams": [{"on": ["A", "B"], "section": "beam"}],
        "columns": [{"at": ["A", "B"], "section": "column"}],
        "loads": [{"case": "q", "kind": "area", "q": LOAD}],
    }
    case = grillage.solve(grillage.from_dict(floor))["q"]
    head = case.column("A/5")
    return {
        "beam torque, second rib gap": abs(case.beam("A", 1.5 * SPACING).T),
        "beam twist, mid-bay": abs(case.twist("A", BAY / 2)),
        "rib span moment, mid-bay": case.rib(SPAN / 2, BAY / 2).My,
        "rib span moment, column line": case.rib(SPAN / 2, 0).My,
        "column moment under the beam": abs(head.My),
        "column shear": abs(head.Vz),
        "deflection, mid-bay": case.deflection(SPAN / 2, BAY / 2),
    }


def _divided(edges: list[float], size: float) -> np.ndarray:
    edges = sorted(set(np.round(edges, 9).tolist()))
    parts = [np.linspace(a, b, int(np.ceil((b - a) / size)) + 1)[1:] for a, b in pairwise(edges)]
    return np.concatenate([edges[:1], *parts])


def solid_values(beam_b: float, beam_h: float, fineness: float = 1.0) -> dict[str, float]:
    """20-node bricks. z is measured from the slab's mid-plane."""
    import skfem
    from skfem.helpers import sym_grad
    from skfem.models.elasticity import lame_parameters, linear_elasticity, linear_stress

    top, face, ribs = SLAB / 2, COLUMN / 2, np.arange(6) * SPACING
    sides = np.r_[ribs - RIB_B / 2, ribs + RIB_B / 2, ribs + SPACING / 2].clip(0, BAY / 2)
    xs = np.r_[
        _divided([-face, -beam_b / 2, 0, beam_b / 2, face, 0.4], 0.12 / fineness)[:-1],
        _divided([0.4, 0.6, SPAN / 2], 0.45 / fineness),
    ]
    ys = _divided([*sides, face], 0.25 / fineness)
    zs = np.r_[
        _divided([-HEIGHT, top - beam_h - 0.15], 0.5 / fineness),
        _divided([top - beam_h, top - RIB_H, -top, top], 0.16 / fineness),
    ]
    block = skfem.MeshHex.init_tensor(xs, ys, zs)
    x, y, z = block.p[:, block.t].mean(axis=1)
    to_rib = np.abs(y[:, None] - ribs).min(axis=1)
    in_beam = (np.abs(x) < beam_b / 2) & (z > top - beam_h)
    in_floor = (x > 0) & ((z > -top) | ((to_rib < RIB_B / 2) & (z > top - RIB_H)))
    mesh = block.restrict(np.flatnonzero(in_beam | in_floor | ((x < face) & (y < face))))
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementHexS2()), intorder=4)
    lame = lame_parameters(MODULUS, POISSON)

    def on(axis: int, value: float):
        return lambda p: np.isclose(p[axis], value)

    loaded = mesh.facets_satisfying(lambda p: on(2, top)(p) & (p[0] > 0), boundaries_only=True)
    pressure = skfem.LinearForm(lambda v, _: -LOAD * v[2])
    forces = pressure.assemble(basis.boundary(loaded, intorder=4))
    base = basis.get_dofs(on(2, -HEIGHT))
    mirrors = [(0, SPAN / 2), (1, 0.0), (1, BAY / 2)]
    held = [basis.get_dofs(on(axis, at)).all(f"u^{axis + 1}") for axis, at in mirrors]
    free = np.setdiff1d(np.arange(basis.N), np.concatenate([base.all(), *held]))
    stiffness = linear_elasticity(*lame).assemble(basis)
    options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0}
    factors = splu(stiffness[free][:, free].tocsc(), **options, options={"SymmetricMode": True})
    u = np.zeros(basis.N)
    u[free] = factors.solve(forces[free])

    stress = linear_stress(*lame)(sym_grad(basis.interpolate(u)))
    x, y, z = np.asarray(basis.global_coordinates())

    def mean_along(values: np.ndarray, where: np.ndarray, length: float) -> float:
        return float((values * where * basis.dx).sum() / length)

    gap = (np.abs(y - 1.5 * SPACING) < (SPACING - RIB_B) / 2) & (np.abs(x) < beam_b / 2)
    centre = top - beam_h / 2
    torque = mean_along(stress[1, 2] * x - stress[0, 1] * (z - centre), gap, SPACING - RIB_B)
    last = xs[-1] - xs[-2]

    def rib_moment(at: float) -> float:
        """The mean over the last brick, raised to the parabola's peak at midspan."""
        where = (x > xs[-2]) & (np.abs(y - at) < SPACING / 2)
        return 2 * mean_along(-stress[0, 0] * z, where, last) + LOAD * SPACING * last**2 / 6

    def moved(axis: int, point: tuple[float, float, float]) -> float:
        node = np.linalg.norm(mesh.p.T - point, axis=1).argmin()
        return float(u[basis.nodal_dofs[axis, node]])

    reactions, places = stiffness @ u, basis.doflocs
    sideways, upwards = base.all("u^1"), base.all("u^3")
    shear = reactions[sideways].sum()
    moment = (HEIGHT + top - beam_h) * shear + reactions[upwards] @ places[0, upwards]
    lean = moved(0, (0, BAY / 2, top)) - moved(0, (0, BAY / 2, top - beam_h))
    return {
        "beam torque, second rib gap": abs(torque),
        "beam twist, mid-bay": abs(lean) / beam_h,
        "rib span moment, mid-bay": rib_moment(BAY / 2),
        "rib span moment, column line": rib_moment(0.0),
        "column moment under the beam": 2 * abs(moment),
        "column shear": 2 * abs(shear),
        "deflection, mid-bay": -moved(2, (SPAN / 2, BAY / 2, top)),
    }


if __name__ == "__main__":
    for b, h in BEAMS:
        solid = solid_values(b, h)
        ours = [grillage_values(b, h, name) for name in ("grillage", "classical")]
        print(f"\nbeam {b} x {h}{'solid':>32}  grillage classical")
        for name, value in solid.items():
            print(
                f"{name:36}{value:10.4g}", *(f"{found[name] / value - 1:+9.1%}" for found in ours)
            )
