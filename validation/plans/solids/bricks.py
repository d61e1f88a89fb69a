"""Upright prisms in linear elasticity: Gmsh meshes the plan, and scikit-fem's bricks fill it."""

from itertools import pairwise

import numpy as np
import shapely
from scipy import sparse

_SNAP = 1e-6
# scikit-fem's order of a brick's corners, as a corner of the quadrilateral and a layer.
_CORNERS, _UPPER = [2, 2, 1, 3, 1, 3, 0, 0], [1, 0, 1, 1, 0, 0, 1, 0]
_CHUNK = 4000


def quadrilaterals(faces, size):
    """Points and cells that fill polygons, which must share the vertices where they meet."""
    import gmsh

    gmsh.initialize()
    options = {"MeshSizeMax": 2 * size, "MeshSizeExtendFromBoundary": 0, "MeshSizeFromPoints": 0}
    for key, value in (options | {"RecombineAll": 1, "SubdivisionAlgorithm": 1}).items():
        gmsh.option.setNumber(f"Mesh.{key}", value)
    gmsh.option.setNumber("Mesh.RecombinationAlgorithm", 0)
    gmsh.option.setNumber("General.Verbosity", 1)
    geo, points, lines = gmsh.model.geo, {}, {}

    def line(*ends):
        for end in ends:
            points[end] = points.get(end) or geo.addPoint(*end, 0)
        if ends not in lines:
            lines[ends] = geo.addLine(*(points[end] for end in ends))
            lines[ends[::-1]] = -lines[ends]
        return lines[ends]

    for face in shapely.orient_polygons(faces):
        rings = [face.exterior, *face.interiors]
        geo.addPlaneSurface(
            [geo.addCurveLoop([line(*ends) for ends in pairwise(ring.coords)]) for ring in rings]
        )
    geo.synchronize()
    gmsh.model.mesh.generate(2)
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    cells = gmsh.model.mesh.getElementsByType(3)[1].reshape(-1, 4)
    gmsh.finalize()
    plan = np.zeros((int(tags.max()) + 1, 2))
    plan[tags] = coordinates.reshape(-1, 3)[:, :2]
    return plan, cells.astype(int)


def _faces(prisms, marks):
    """The parts of the plan over which the concrete has one top and one bottom, cut by `marks`."""
    steps = []
    for heights, sign in (([p.top for p in prisms], 1), ([p.bottom for p in prisms], -1)):
        for height in set(heights):
            beyond = [
                p.plan
                for p, own in zip(prisms, heights, strict=True)
                if sign * own >= sign * height
            ]
            steps.append(shapely.union_all(beyond, grid_size=_SNAP).simplify(10 * _SNAP))
    edges = shapely.union_all(shapely.boundary([*steps, *marks]), grid_size=100 * _SNAP)
    whole = shapely.union_all(steps)
    faces = shapely.get_parts(shapely.polygonize([edges]))
    return faces[shapely.contains(whole, shapely.point_on_surface(faces))]


def _heights(prisms, gauges, size):
    """Layers about `size` deep in the floor, and deeper in the columns the lower they lie."""
    parts = [*prisms, *(gauge.section for gauge in gauges)]
    stops = np.unique(np.round([z for part in parts for z in (part.bottom, part.top)], 6))
    found, soffit = [stops[0]], sorted({prism.bottom for prism in prisms})[1]
    for low, high in pairwise(stops):
        fine = np.linspace(low, high, 101)
        layers = np.cumsum(1 / (size + 0.5 * np.clip(soffit - fine, 0, 1))) * (fine[1] - low)
        count = int(np.ceil(layers[-1] - layers[0] - 0.01))
        found += list(np.interp(np.linspace(layers[0], layers[-1], count + 1), layers, fine)[1:])
    return np.array(found)


def _inside(prism, centres):
    x, y, z = centres
    return shapely.contains_xy(prism.plan, x, y) & (z > prism.bottom) & (z < prism.top)


class Solid:
    """Solves for `pressures` on the top faces. The lowest faces are fixed."""

    def __init__(self, prisms, pressures, gauges, E, nu, size):
        import skfem

        self.lame, self.shear = E * nu / (1 + nu) / (1 - 2 * nu), E / 2 / (1 + nu)
        marks = [area for area, _ in pressures.values()] + [g.section.plan for g in gauges]
        plan, cells = quadrilaterals(_faces(prisms, marks), size)
        heights = _heights(prisms, gauges, size)
        x, y = plan[cells].mean(axis=1).T[..., None]
        centres = np.broadcast_arrays(x, y, (heights[1:] + heights[:-1]) / 2)
        cell, layer = np.nonzero(np.any([_inside(prism, centres) for prism in prisms], axis=0))
        corners = cells[cell][:, _CORNERS] * len(heights) + layer[:, None] + _UPPER
        used, corners = np.unique(corners, return_inverse=True)
        points = np.c_[plan[used // len(heights)], heights[used % len(heights)]]
        self.mesh = skfem.MeshHex(points.T.copy(), corners.reshape(-1, 8).T.copy())
        self.centres = self.mesh.p[:, self.mesh.t].mean(axis=1)
        self.dofs = skfem.assembly.Dofs(self.mesh, skfem.ElementHexS2())
        self.nodes = np.c_[self.mesh.p, self.mesh.p[:, self.mesh.edges].mean(axis=1)]
        is_top = np.r_[cell[1:] != cell[:-1], True]
        self.loads = {case: self._pressed(is_top, *load) for case, load in pressures.items()}
        self._solve()

    def _basis(self, elements, **keys):
        import skfem

        keys = keys or {"intorder": 5}
        element = skfem.ElementHexS2()
        return skfem.Basis(
            self.mesh, element, elements=elements, dofs=self.dofs, disable_doflocs=True, **keys
        )

    def _pressed(self, is_top, area, q):
        """Nodal forces, integrated over the upper faces of the top bricks."""
        import skfem

        bricks = np.flatnonzero(is_top & shapely.contains_xy(area, *self.centres[:2]))
        places, weights = skfem.quadrature.get_quadrature(skfem.refdom.RefQuad, 5)
        basis = self._basis(bricks, quadrature=(np.r_[places, np.ones_like(places[:1])], weights))
        depth = np.ptp(self.mesh.p[2, self.mesh.t[:, bricks]], axis=0)[:, None]
        forces = np.zeros((self.dofs.N, 3))
        forces[:, 2] = skfem.LinearForm(lambda v, _: -q * v / depth).assemble(basis)
        return forces.ravel()

    def _stiffness(self):
        """From the nine products of gradients, which is far quicker than one vector form."""
        import skfem

        total, count = 0, self.mesh.nelements
        for bricks in np.array_split(np.arange(count), count // _CHUNK + 1):
            basis, part = self._basis(bricks), 0
            for i, j in np.ndindex(3, 3):
                form = skfem.BilinearForm(lambda u, v, _, i=i, j=j: v.grad[i] * u.grad[j])
                pair = np.outer(np.eye(3)[i], np.eye(3)[j])
                block = self.lame * pair + self.shear * (pair.T + (i == j) * np.eye(3))
                part += sparse.kron(form.assemble(basis), sparse.coo_array(block), format="csr")
            total += part
        return total

    def _solve(self):
        from cvxopt import cholmod, matrix, spmatrix

        stiffness, loads = self._stiffness(), np.array(list(self.loads.values())).T
        self.free = np.repeat(self.nodes[2] > self.nodes[2].min() + _SNAP, 3)
        at_base, lower = stiffness[~self.free], sparse.tril(stiffness[self.free][:, self.free])
        del stiffness
        places = (matrix(index.astype(np.int64)) for index in (lower.row, lower.col))
        lower = spmatrix(matrix(lower.data), *places, lower.shape)
        solution, moved = matrix(np.asfortranarray(loads[self.free])), np.zeros_like(loads)
        cholmod.linsolve(lower, solution)
        moved[self.free] = solution
        self.displacements = dict(
            zip(self.loads, moved.T.reshape(len(self.loads), -1, 3), strict=True)
        )
        self.reactions = {
            case: (at_base @ own.ravel()).reshape(-1, 3) for case, own in self.displacements.items()
        }

    def unbalanced(self, case, area, q):
        """The reactions less the load as drawn, in force and moment, as a share of that load."""
        forces, at = self.reactions[case], self.nodes.T[~self.free[::3]]
        total = np.r_[forces.sum(axis=0), np.cross(at, forces).sum(axis=0)]
        load = np.array([0, 0, q * area.area])
        load = np.r_[load, np.cross([*area.centroid.coords[0], 0], load)]
        return float(np.abs(total - load).max() / np.abs(load).max())

    def _fields(self, case, prism, gauge):
        """At integration points, in the gauge's axes: place, volume, movement and traction."""
        basis = self._basis(np.flatnonzero(_inside(prism, self.centres)))
        fields = [basis.interpolate(own) for own in self.displacements[case].T]
        gradient = np.array([field.grad for field in fields]).reshape(3, 3, -1)
        stress = self.shear * (gradient + gradient.transpose(1, 0, 2))
        stress += self.lame * np.eye(3)[..., None] * np.trace(gradient)
        place = np.reshape(basis.global_coordinates(), (3, -1)) - gauge.origin[:, None]
        moved, traction = np.reshape(fields, (3, -1)), np.einsum("ijp,j->ip", stress, gauge.axes[0])
        return gauge.axes @ place, basis.dx.ravel(), gauge.axes @ moved, gauge.axes @ traction

    def read(self, case, gauge):
        """Section forces and movements, with the signs of docs/reference/conventions.md."""
        (_, y, z), volume, _, (normal, across, up) = self._fields(case, gauge.section, gauge)
        N, Vy, Vz, My, Mz = (
            np.array([normal, -across, -up, -z * normal, -y * normal]) @ volume / gauge.length
        )
        (_, y, z), volume, moved, (_, across, up) = self._fields(case, gauge.web, gauge)
        z = z - np.average(z, weights=volume)
        return {
            "N": N,
            "Vz": Vz,
            "My": My + gauge.carried * Vz,
            "Mz": Mz + gauge.carried * Vy,
            "T": (y * up - z * across) @ volume / gauge.length,
            "deflection": -np.average(moved[2], weights=volume),
            "twist": (y * moved[2]) @ volume / (y**2 @ volume),
        }
