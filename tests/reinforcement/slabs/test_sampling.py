"""Where the forces and the steel of a slab are read, and which bars are added to it."""

import numpy as np
from pytest import approx

from grillage.reinforcement.crack_control import Watched
from tests.floor.builders import load, rectangle
from tests.reinforcement.slabs.floors import designed, one_way, slab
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


def test_each_level_is_designed_for_its_own_load():
    data = mushroom(
        loads=[load("area", "dead", q=q, levels=[k]) for k, q in ((1, 5.0), (2, 10.0), (3, 2.0))]
    )
    data["grid"]["storeys"] = [3.0, 3.0, 3.0]
    design = designed(data)
    lower, upper = (design.slab(0.8, 0.3, level) for level in (1, 2))
    assert upper.moments.top_x == approx(2 * lower.moments.top_x, rel=0.01)
    assert upper.shear == approx(2 * lower.shear, rel=0.01) and lower.shear > 1


def test_bars_over_a_band_beam_only_make_up_what_is_missing():
    ribs = {"along": "y", "spacing": 0.6, "b": 0.12, "h": 0.3}
    data = mushroom(
        panels=[slab([[-1.2, -2], [1.8, 2]], 0.08, ribs=ribs)],
        sections={"column": rectangle(0.4, 0.4), "band": rectangle(1.2, 0.3)},
        beams=[{"on": ["1"], "section": "band"}],
        live=55.0,
    )
    (column,) = designed(data)._levels[0].columns
    (ring,) = column.rings
    found = column._steel(ring, lambda points, *_: np.full(len(points), ring.areas[1] / 3))
    assert 1 <= found[1] / ring.areas[1] < 1.25


def test_a_slab_gets_the_thinnest_extra_bars_that_mend_its_cracks():
    design = designed(one_way(q=1.0))
    sites = design.sites(1)
    place = np.full((len(sites.points), 2, 2), -1)
    place[np.abs(sites.points - [2, 1]).sum(axis=1).argmin(), 0, 0] = 0

    def too_cracked(place, area, depth, layer):
        return np.full(len(place), area < 0.5)

    rows = design.laid_again({1: Watched(place, too_cracked)}).schedule
    own, extra = (row for row in rows if (row.face, row.along) == ("bottom", "x"))
    thinner = extra.area * (1 - 0.002 / extra.diameter) ** 2
    assert 1e3 * (own.area + extra.area) >= 0.5
    assert extra.diameter == 0.008 or 1e3 * (own.area + thinner) < 0.5
