"""The benchmark building: a plain frame that any program can run, as the tables of a model file.

Bays are 7.5 by 6 m and storeys 3.2 m. Each floor is a full grid of nodes, 4 intervals a bay in x
and 10 in y: ribs along x, beams along y on the column lines, slab strips on the other lines.
Columns stand at every bay corner and are fixed at the base. Every member joins just two nodes.
"""

from itertools import product

E, G = 30e6, 12.5e6
SECTIONS = {
    "rib": {"A": 0.087, "Iy": 1.1e-3, "Iz": 1.3e-3, "J": 2.6e-4},
    "beam": {"A": 0.24, "Iy": 7.2e-3, "Iz": 3.2e-3, "J": 7.5e-3},
    "column": {"A": 0.25, "Iy": 5.2e-3, "Iz": 5.2e-3, "J": 8.8e-3},
    "strip": {"A": 0.13, "Iy": 5.4e-5, "Iz": 3.8e-2, "J": 1.1e-4},
}


def building(bays_x, bays_y, storeys, cases=1, everywhere=False):
    """The first case is 5 kN/m on every rib. Further cases load one storey's ribs, or all."""
    nodes, members, supports, ribs = {}, {}, {}, [[] for _ in range(storeys)]

    def add_member(section, start, end):
        name = f"m{len(members)}"
        members[name] = {
            "nodes": ["n{}_{}_{}".format(*at) for at in (start, end)],
            "section": section,
        }
        return name

    for k, i, j in product(range(storeys + 1), range(4 * bays_x + 1), range(10 * bays_y + 1)):
        on_column = i % 4 == 0 and j % 10 == 0
        if k or on_column:
            nodes[f"n{i}_{j}_{k}"] = [1.875 * i, round(0.6 * j, 9), round(3.2 * k, 9)]
        if not k:
            if on_column:
                supports[f"n{i}_{j}_0"] = "fixed"
            continue
        if on_column:
            add_member("column", (i, j, k - 1), (i, j, k))
        if i:
            ribs[k - 1].append(add_member("rib", (i - 1, j, k), (i, j, k)))
        if j:
            add_member("strip" if i % 4 else "beam", (i, j - 1, k), (i, j, k))

    loads = []
    for case in range(cases):
        floors = ribs if everywhere or not case else [ribs[case % storeys]]
        load = {"case": f"case{case}", "kind": "distributed", "fz": -5.0 - 0.1 * case}
        loads += [load | {"member": rib} for floor in floors for rib in floor]
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN"},
        "materials": {"concrete": {"E": E, "G": G}},
        "sections": {name: {"material": "concrete"} | sizes for name, sizes in SECTIONS.items()},
        "nodes": nodes,
        "members": members,
        "supports": supports,
        "loads": loads,
    }
