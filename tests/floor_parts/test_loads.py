"""How loads and self-weight reach bars and nodes, against statics and the fixed-end formulas."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.floor.loads.fragments import nearest_webs, on_floor, over_floor, webs_under
from grillage.floor.loads.handing import handed
from grillage.floor.loads.loader import floor_loads
from grillage.floor.loads.weight import _as_parcels
from grillage.floor.plan.patches import forces_at, lines_between, pressure_on
from tests.floor.builders import WEIGHT, between, load, panel
from tests.floor_parts.bays import (
    ALL_ROUND,
    CLASSICAL,
    KITE,
    RIBS,
    SOLID,
    as_forces,
    bay,
    frame_of,
    kite,
    resting,
    ring,
    sized,
    weight_and_centre,
)
from tests.plans.builders import outlined, round_edge

OFFSET = [{"on": ALL_ROUND, "section": "beam", "offset": 0.05}]
FLOORS = {
    "ribs": bay(),
    "offset": bay(beams=OFFSET),
    "waffle": bay(panels=[panel(along="both", spacing=[1.0, 0.6])]),
    "solid": bay(panels=[SOLID]),
    "classical": bay(analysis=CLASSICAL),
    "kite": kite(0.05),
    "solid kite": kite(-0.05, ribs=None),
}


@cache
def frame(name):
    return frame_of(FLOORS[name])


def hand(name, patches):
    return handed(frame(name).levels[0].deck, patches, 1)


def point_at(name, at, force=10.0):
    """The places in plan that a force reaches, and the downward force, mx and my at each."""
    places, values = as_forces(frame(name).structure, hand(name, forces_at(np.array([at]), force)))
    kept = np.flatnonzero(np.abs(values).max(axis=1) > 1e-9)
    kept = kept[np.lexsort(places[kept, :2].round(6).T)]
    return places[kept, :2], values[kept, 2:5] * [-1, 1, 1]


def clamped(a, b):
    """The force and the moment at the near end of a clamped strip, for a unit load a from it."""
    return b**2 * (3 * a + b) / (a + b) ** 3, a * b**2 / (a + b) ** 2


@pytest.mark.parametrize("name", FLOORS)
def test_any_load_keeps_its_force_and_its_centre(name):
    rng, deck = np.random.default_rng(1), frame(name).levels[0].deck
    points = rng.uniform([1.8, 0.3], [7.3, 4.4], (60, 2))
    points = points[on_floor(deck, points)]
    triangle = shapely.Polygon([(1.8, 0.7), (7.4, 2.1), (3.1, 4.2)]) & deck.level.surface
    for patches in (
        forces_at(points, rng.uniform(1, 2, len(points))),
        lines_between(points[:8].reshape(4, 2, 2)),
        lines_between(np.array([deck.level.beams[0].segment.shifted(-0.08).ends])),
        pressure_on(triangle).times(3),
    ):
        exact = patches.force.sum(), *np.average(patches.centres, 0, patches.force)
        assert weight_and_centre(frame(name).structure, hand(name, patches)) == approx(exact)


@pytest.mark.parametrize(
    ("name", "y", "axes", "faces"),
    [
        ("ribs", 2.4, (2.2, 2.8), (2.26, 2.74)),
        ("offset", 1.45, (1.05, 1.6), (1.2, 1.54)),
        ("offset", 3.6, (3.4, 4.05), (3.46, 3.9)),
    ],
)
def test_a_load_between_webs_reaches_them_as_from_a_clamped_strip(name, y, axes, faces):
    places, values = point_at(name, [4.1, y])
    a, b = y - faces[0], faces[1] - y
    (near, near_moment), (far, far_moment) = clamped(a, b), clamped(b, a)
    levers = np.abs(np.subtract(faces, axes))
    assert places == approx(np.column_stack([[4.1, 4.1], axes]))
    assert values[:, 0] / 10 == approx([near, far])
    assert values[:, 1] / 10 == approx(
        [-near_moment - near * levers[0], far_moment + far * levers[1]]
    )


def test_a_load_within_a_rib_s_width_twists_that_rib_alone():
    places, values = point_at("ribs", [4.1, 2.24])
    assert (*places[0], *values[0]) == approx((4.1, 2.2, 10, -0.4, 0))
    assert len(places) == 1


def test_a_waffle_shares_a_load_inversely_as_the_distances_to_its_nearest_faces():
    places, values = point_at("waffle", [4.36, 2.36])
    # It is 0.1 from a rib along x, and 0.3 from one along y.
    shares = np.r_[0.75 * clamped(0.1, 0.38)[0], 0.25 * clamped(0.3, 0.58)[0]]
    assert places == approx(np.array([[4.36, 2.2], [4, 2.36], [5, 2.36], [4.36, 2.8]]))
    assert values[:, 0] / 10 == approx([*shares, 0.25 - shares[1], 0.75 - shares[0]])


@pytest.mark.parametrize("name", ["ribs", "classical"])
def test_a_pressure_loads_the_ribs_evenly_from_its_start_to_its_end(name):
    spans = hand(name, pressure_on(shapely.box(3.1, 2.2, 5.3, 2.8)).times(5)).spans
    ends = frame(name).structure.ends[spans.element, 0, :1] + spans.extent
    lengths = np.diff(ends)[:, 0]
    assert (ends.min(), ends.max()) == approx((3.1, 5.3))
    for at in (3.11, 4.03, 5.29):
        covering = (ends[:, 0] < at) & (ends[:, 1] > at)
        assert spans.values[covering, :, 2].sum(axis=0) == approx([-3, -3])
    assert spans.values[:, 0, 2] @ lengths == approx(-3 * 2.2)


def test_a_load_on_a_rigid_end_goes_to_the_support_with_its_moment():
    structure = frame("ribs").structure
    loads = hand("ribs", lines_between(np.array([[[2.02, 2.2], [6.99, 2.2]]])))
    places, values = structure.coordinates[loads.nodal.node], loads.nodal.values
    # The rib is rigid up to 0.075 from each beam's axis.
    for x, force, lever in ((2, 0.055, 0.0475), (7, 0.065, -0.0425)):
        found = values[np.isclose(places[:, 0], x)].sum(axis=0)
        assert found == approx([0, 0, -force, 0, force * lever, 0])


def test_a_load_midway_along_a_free_side_has_its_fixed_end_moments():
    cells = frame("solid").levels[0].deck.cells
    corners = cells.outline[cells.holding(np.array([[4.4, 2.4]]), 0)[0]]
    (x0, y0), (x1, _) = corners.min(axis=0), corners.max(axis=0)
    places, values = point_at("solid", [(x0 + x1) / 2, y0])
    moment = 10 * (x1 - x0) / 8
    assert places == approx(np.array([[x0, y0], [x1, y0]]))
    assert values == approx(np.array([[5, 0, moment], [5, 0, -moment]]))


def test_a_solid_slab_hands_a_beam_its_share_abreast_of_the_load():
    # The cell there spans from the beam's face at 2.15 to 2.4, a thickness past the columns.
    places, values = point_at("solid", [2.2, 2.43])
    on_beam = np.isclose(places[:, 0], 2) & (values[:, 0] > 0)
    assert (*places[on_beam][0], values[on_beam, 0].sum()) == approx((2, 2.43, 8))


@pytest.mark.parametrize("name", ["ribs", "kite"])
def test_the_fragments_of_a_pressure_have_its_second_moments(name):
    corners = np.array([(3.1, 1.3), (5.9, 2.1), (3.7, 3.4)])
    patch = pressure_on(shapely.Polygon(corners))
    fragments, _ = over_floor(frame(name).levels[0].deck, patch)
    points, forces = fragments.points.reshape(-1, 2), fragments.forces.ravel()
    # The rule of the sides' middles is exact for a quadratic over a triangle.
    middles = (corners + np.roll(corners, 1, axis=0)) / 2
    assert points.T * forces @ points == approx(middles.T @ middles * patch.force[0] / 3, 1e-9)


def test_a_load_is_on_a_beam_within_its_width_and_on_a_rib_along_its_line():
    deck = frame("offset").levels[0].deck
    points = np.array([[2.19, 2.5], [2.21, 2.5], [1.91, 2.5], [4.1, 2.2], [4.1, 2.21], [2.1, 2.2]])
    names = [*deck.pieces.names, None]
    found = [names[k] for k in webs_under(deck, forces_at(points, 1.0))]
    assert found == ["A", None, "A", "y=2.2", None, "A"]
    lines = np.array([[[2.1, 2.3], [2.1 + slope / 10, 2.4]] for slope in (0.08, 0.12)])
    assert [names[k] for k in webs_under(deck, lines_between(lines))] == ["A", None]


def test_a_point_off_the_slab_finds_the_nearest_face_of_a_beam():
    deck = frame("offset").levels[0].deck
    piece, gap = nearest_webs(deck, np.array([[1.6, 2.5], [7.6, 2.5], [4.4, 0.8], [7.5, 4.35]]))
    assert [deck.pieces.names[k] for k in piece[:3]] == ["A", "B", "1"]
    assert gap == approx([0.3, 0.4, 0.1, 0.3])
    beyond = np.array([[7.19, 2.5], [7.21, 2.5], [7.79, 2.5], [7.81, 2.5]])
    assert on_floor(deck, beyond).tolist() == [True, False, False, False]
    assert on_floor(deck, beyond, overhang=True).tolist() == [True, True, True, False]


def test_a_tile_of_web_becomes_loads_with_its_centre_and_its_spread():
    deck = frame("ribs").levels[0].deck
    corners = np.array([(3.1, 2.15), (4.9, 2.18), (3.7, 2.26)])
    tile = pressure_on(shapely.Polygon(corners))
    parcels = _as_parcels(deck, tile, np.array([deck.pieces.names.index("y=2.2")]))
    (start, end), shares = parcels.extent.T, parcels.force / tile.force[0]
    middles = (corners + np.roll(corners, 1, axis=0))[:, 0] / 2
    assert shares @ (start + end) / 2 == approx(3.9)
    assert shares @ (start**2 + start * end + end**2) / 3 == approx((middles**2).mean(), 1e-9)
    assert parcels.lean.sum() / tile.force[0] == approx(corners[:, 1].mean() - 2.2)


def concrete(*prisms):
    """The weight and the centre of the union of prisms, each a polygon, its bottom and its top."""
    heights, total = np.unique([prism[1:] for prism in prisms]), np.zeros(3)
    for low, high in pairwise(heights):
        layer = shapely.union_all([own for own, a, b in prisms if a < (low + high) / 2 < b])
        if layer.area:
            total += layer.area * (high - low) * WEIGHT * np.r_[1, layer.centroid.coords[0]]
    return total[0], *total[1:] / total[0]


def own_weight(data):
    found = frame_of(data | {"loads": [load("self_weight")]})
    return weight_and_centre(found.structure, floor_loads(found).loading.loads)


@pytest.mark.parametrize(("offset", "top"), [(0.05, 0.0), (-0.04, 0.15), (0.0, -0.03)])
def test_a_skew_ribbed_floor_weighs_what_its_concrete_does_and_where_it_does(offset, top):
    data = kite(columns=[], bearings=round_edge(KITE))
    data["beams"] = round_edge(KITE, section="beam", offset=offset, top=top)
    data["panels"] = [outlined(KITE, 0.08, ribs=RIBS | {"spacing": 1.5, "through": [4, 1.6]})]
    slab = shapely.Polygon(KITE)
    ribs = shapely.union_all([shapely.box(0, y - 0.06, 9, y + 0.06) for y in (1.6, 3.1)]) & slab
    beams = ring(KITE, 0.15 - offset, 0.15 + offset)
    exact = concrete((slab, -0.08, 0), (ribs, -0.38, 0), (beams, top - 0.6, top))
    assert own_weight(data) == approx(exact, rel=2e-4)


def test_beams_at_a_slight_bend_weigh_up_to_their_mitre():
    line = [[2, 2], [4.5, 2.3], [7, 2.1]]
    beams = [between(*line[k : k + 2], section="beam") for k in (0, 1)]
    data = resting(panels=[SOLID], beams=beams, analysis={"refinement": 0.5})
    web = shapely.LineString(line).buffer(0.15, cap_style="flat", join_style="mitre")
    exact = concrete((shapely.box(2, 1, 7, 4), -0.2, 0), (web, -0.6, 0))
    assert own_weight(data) == approx(exact, rel=5e-5)


def test_tapered_ribs_infill_and_eccentric_columns_weigh_where_they_are():
    ribs = panel(spacing=1.5, b_top=0.24, infill=0.7, through=[0, 1])
    data = resting(panels=[ribs | {"corners": [[2, 1], [7, 3.2]]}], sections=sized())
    data["columns"] = [{"at": [[4, 2.6]], "section": "column"}]
    solids = [(shapely.box(2, 1, 7, 3.2), -0.08, 0), (shapely.box(3.8, 2.4, 4.2, 2.8), -3, 0)]
    for k in range(30):
        half = 0.12 - 0.06 * (k + 0.5) / 30
        for y in (1, 2.5):
            solids.append((shapely.box(2, y - half, 7, y + half), -0.09 - k / 100, -0.08 - k / 100))
    solids.append((shapely.box(2, 0.88, 7, 1), -0.08, 0))
    weight, *centre = concrete(*solids)
    total = weight + 0.7 * 11
    exact = total, *(weight * np.array(centre) + 0.7 * 11 * np.array([4.5, 2.1])) / total
    assert own_weight(data) == approx(exact, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "total", "middle"),
    [({"T": 6, "at": 1.7}, 6, 1.7), ({"t": 4, "between": [1, 3]}, 8, 2)],
)
def test_a_torque_acts_about_a_skew_beam_at_its_distance_from_the_start(keys, total, middle):
    data = kite(loads=[load("torque", beam="side", **keys)])
    data["beams"][1]["name"] = "side"
    found = frame_of(data)
    places, values = as_forces(found.structure, floor_loads(found).loading.loads)
    way = np.subtract(KITE[2], KITE[1]) / np.hypot(1.2, 3.9)
    assert values.sum(axis=0) == approx([0, 0, 0, *total * way, 0], abs=1e-9)
    assert np.average((places[:, :2] - KITE[1]) @ way, 0, values[:, 3:5] @ way) == approx(middle)


@pytest.mark.parametrize("analysis", [{}, CLASSICAL])
def test_a_lateral_load_keeps_its_line_of_action(analysis):
    found = frame_of(
        bay(loads=[load("lateral", level=1, fx=3, fy=7, at=[6, 1.5])], analysis=analysis)
    )
    places, values = as_forces(found.structure, floor_loads(found).loading.loads)
    turning = (np.cross(places, values[:, :3]) + values[:, 3:])[:, 2].sum()
    assert (*values[:, :2].sum(axis=0), turning) == approx((3, 7, 6 * 7 - 1.5 * 3))
