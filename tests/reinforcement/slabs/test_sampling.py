"""Where punching reads the slab's steel, and which bars a topping may have."""

import numpy as np
from pytest import approx

from tests.floor.builders import load, rectangle
from tests.reinforcement.slabs.floors import designed, slab
from tests.reinforcement.slabs.test_columns import mushroom
from tests.reinforcement.slabs.test_ribbed import joists


def test_steel_is_averaged_across_each_band_through_the_columns_centre():
    data = mushroom(
        grid={"x": {"A": 3}, "y": {"1": 2}, "storeys": [3.0]},
        panels=[slab([[1.5, 0.5], [4.5, 3.5]], 0.24)],
        sections={"column": rectangle(0.3, 0.5)},
    )
    (column,), asked = designed(data)._levels[0].columns, []

    def steel(points, way, face):
        asked.append(points)
        return points @ [1.0, 10.0]

    (ring,) = column.rings
    assert column._steel(ring, steel) == approx([23, 23])
    widths = np.array([0.3, 0.5]) + 6 * ring.junction.d / 1e3
    reached = np.array([np.ptp(points, axis=0) for points in asked])
    assert reached == approx(np.diag(widths)[:, ::-1], rel=0.05, abs=1e-9)


def test_a_toppings_bars_are_at_most_a_fifth_of_its_thickness():
    design = designed(joists(0.05, load("area", "dead", q=150.0)))
    assert design.failures and max(row.diameter for row in design.schedule) <= 0.01
