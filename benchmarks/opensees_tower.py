"""python -m benchmarks.opensees_tower STOREYS: one load case of the tower, in OpenSeesPy.

The mesh is like ours, but a fifth coarser: a shell between each two ribs, and 13 along a bay. Ribs
and beams lie in the slab's plane, which spares it their rigid offsets.
"""

import sys
from itertools import pairwise, product

import openseespy.opensees as ops

E, NU, PRESSURE = 31e6, 0.2, 3.0
BAYS, PARTS, SPAN, HEIGHT = (6, 5), (13, 10), (7.5, 6.0), 3.5
RIB, EDGE, SPINE, COLUMN = (0.125, 0.38), (0.35, 0.6), (0.5, 0.6), (0.8, 0.8)


def constants(b, h):
    short, long = sorted((b, h))
    J = long * short**3 * (1 / 3 - 0.21 * short / long)
    return b * h, E, E / (2 * (1 + NU)), J, b * h**3 / 12, h * b**3 / 12


def solve(storeys):
    """Every element's forces; and the vertical reaction as a share of the load."""
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.section("ElasticMembranePlateSection", 1, E, NU, 0.08, 0.0)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    ops.geomTransf("Linear", 2, -1, 0, 0)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    nx, ny = (bays * parts for bays, parts in zip(BAYS, PARTS, strict=True))
    dx, dy = (span / parts for span, parts in zip(SPAN, PARTS, strict=True))
    columns = list(product(range(0, nx + 1, PARTS[0]), range(0, ny + 1, PARTS[1])))
    elements = []

    def tag(level, i, j):
        return 1 + (level * (nx + 1) + i) * (ny + 1) + j

    def add(kind, *arguments):
        elements.append(len(elements) + 1)
        ops.element(kind, elements[-1], *arguments)

    def run(nodes, section, transformation=1):
        for ends in pairwise(nodes):
            add("elasticBeamColumn", *ends, *section, transformation)

    for i, j in columns:
        ops.node(tag(0, i, j), i * dx, j * dy, 0.0)
        ops.fix(tag(0, i, j), 1, 1, 1, 1, 1, 1)
    for level in range(1, storeys + 1):
        for i, j in product(range(nx + 1), range(ny + 1)):
            ops.node(tag(level, i, j), i * dx, j * dy, level * HEIGHT)
            share = (0.5 if i in (0, nx) else 1) * (0.5 if j in (0, ny) else 1)
            ops.load(tag(level, i, j), 0, 0, -PRESSURE * dx * dy * share, 0, 0, 0)
        for i, j in product(range(nx), range(ny)):
            corners = ((i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1))
            add("ShellDKGQ", *(tag(level, *corner) for corner in corners), 1)
        for j in range(ny + 1):
            section = constants(*(EDGE if j in (0, ny) else RIB))
            run([tag(level, i, j) for i in range(nx + 1)], section)
        for i in range(0, nx + 1, PARTS[0]):
            section = constants(*(EDGE if i in (0, nx) else SPINE))
            run([tag(level, i, j) for j in range(ny + 1)], section)
    for place in columns:
        run([tag(level, *place) for level in range(storeys + 1)], constants(*COLUMN), 2)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("SparseSYM")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1):
        sys.exit("OpenSees could not solve the tower.")
    forces = [ops.eleForce(element) for element in elements]
    load = PRESSURE * nx * dx * ny * dy * storeys
    at_bases = forces[-len(columns) * storeys :: storeys]
    return forces, sum(own[2] for own in at_bases) / load


if __name__ == "__main__":
    if abs(solve(int(sys.argv[1]))[1] - 1) > 1e-6:
        sys.exit("The reactions that OpenSees gives do not balance the load.")
