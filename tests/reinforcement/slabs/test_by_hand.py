"""Slabs, toppings and columns whose forces are known by statics, in metres and in feet."""

import re
from functools import cache
from math import log, pi, sqrt

import numpy as np
import pytest
import shapely
from pytest import approx

import grillage
from grillage.reinforcement.slabs.local_loads import LocalLoads
from tests.floor.builders import between, load, rectangle
from tests.reinforcement.slabs.floors import ACI, EN, designed, flat, one_way, slab
from tests.reinforcement.slabs.test_columns import D, mushroom
from tests.reinforcement.slabs.test_ribbed import joists

FYD = 500e3 / 1.15
FOOT, KIP = 0.3048, 4.4482216152605


def in_feet(data):
    def written(value, key=""):
        if isinstance(value, dict):
            return {k: written(own, k) for k, own in value.items()}
        if isinstance(value, list):
            return [written(own, key) for own in value]
        unit = {"q": "kPa", "w": "kN/m", "P": "kN"}.get(key, "m")
        return f"{value} {unit}" if isinstance(value, int | float) else value

    tables = {key: written(data[key]) for key in ("sections", "grid", "panels", "columns", "loads")}
    return data | tables | {"units": {"length": "ft", "force": "kip"}}


def level_of(design):
    return design._levels[0]


def seat_of(design, name="A/1"):
    return next(own for own in level_of(design).seating.seats if own.column.name == name)


def steps_of(check):
    return {step.symbol: step.value for step in check.steps}


def thickness_in(failure):
    return int(re.search(r"(\d+) mm", failure.remedy)[1])


def steel_for(moment, d):
    return 20e3 * (d - sqrt(d * d - 2 * moment / 20e3)) / FYD


@cache
def simple():
    return designed(one_way(q=30.0, analysis={}))


@cache
def punched(feet=False):
    data = mushroom(live=44.0, sections={"column": rectangle(0.3, 0.5)})
    return designed(in_feet(data) if feet else data)


def test_every_number_of_a_slab_and_its_column_is_in_the_models_units():
    def numbers(design, length, force):
        own, at = design.punching("A/1"), design.slab(1.3 / length, 0.1 / length)
        links, stations = own.links, design.stations
        bars = design.provided(np.array([[0.3, 0.1]]) / length)
        lengths = [own.d, own.perimeter, *own.steel, links.first, links.spacing, *own.outline[0, 0]]
        lengths += [at.top_x, *at.depths, *at.provided, *bars.areas.flat, *bars.depths.flat]
        lengths += [stations.required.max(), stations.provided.max()]
        for row in design.schedule:
            lengths += [row.diameter, row.spacing, row.area, row.length, row.width, *row.centre]
        shears = at.shear, at.shear_resistance, stations.shear.max()
        return np.r_[
            np.array(lengths) * length,
            np.array([links.required, links.provided]) * length**2,
            np.array([own.shear, at.moments.top_x, stations.moments.max()]) * force,
            np.array([own.Mx, own.My]) * force * length,
            np.array([*shears, stations.shear_resistance.max()]) * force / length,
            np.array([own.stress, own.concrete, own.resistance]) * force / length**2,
            [row.count for row in design.schedule],
            design.quantities[0].mass,
        ]

    assert numbers(punched(True), FOOT, KIP) == approx(numbers(punched(), 1, 1), rel=1e-5)


def test_the_links_and_the_stations_agree_with_the_records_round_them():
    design = punched()
    own, stations, (steel,) = design.punching("A/1"), design.stations, design.quantities
    assert own.links.provided == approx(
        own.links.legs * pi / 4 * (int(own.links.bar[:-3]) / 1e3) ** 2
    )
    assert steel.mass == approx(sum(row.mass for row in design.schedule) + own.links.mass)
    assert own.rho == approx(sqrt(np.prod(own.steel) / np.prod(design.slab(0, 0).depths[2:])))
    assert own.utilisation == max(check.utilisation for check in own.checks)
    used = [finding.check.utilisation for finding in design.findings]
    assert used == sorted(used, reverse=True)
    k = int((stations.shear * stations.shear_is_checked).argmax())
    at = design.slab(*stations.point[k])
    assert (stations.shear[k], stations.shear_resistance[k]) == approx(
        (at.shear, at.shear_resistance)
    )
    assert stations.utilisation[k] == approx(at.utilisation)
    assert at.utilisation >= at.shear / at.shear_resistance * (1 - 1e-9)


def test_a_row_of_the_schedule_has_the_size_and_the_count_of_its_outline():
    for row in punched().schedule:
        low, high = np.reshape(row.outline.bounds, (2, 2))
        length, width = (high - low)[:: 1 if row.along == "x" else -1]
        assert (*row.centre, row.length, row.width) == approx((*(low + high) / 2, length, width))
        assert (row.count - 1) * row.spacing < width - 1e-9 <= row.count * row.spacing
        assert row.angle == (0 if row.along == "x" else 90)


def test_one_way_shear_starts_beyond_the_links_and_a_quarter_of_the_bay():
    design = punched()
    links = design.punching("A/1").links
    reach = 0.25 + links.first + (links.rows - 1) * links.spacing + design.punching("A/1").d
    assert reach > sqrt(4 * 3.7) / 4
    assert [design.slab(reach + own, 0).shear_is_checked for own in (-0.01, 0.01)] == [False, True]
    light, reach = designed(mushroom()), sqrt(4 * 3.7) / 4
    assert [light.slab(reach + own, 0).shear_is_checked for own in (-0.01, 0.01)] == [False, True]


def test_punching_has_its_steel_for_three_d_round_the_column():
    (ring,) = level_of(punched()).columns[0].rings
    reach = np.array([250, 150]) + 3 * ring.junction.d
    for axis in (0, 1):
        corners = ring.corners(axis)
        assert np.array([corners.min(axis=0), corners.max(axis=0)]) == approx(
            np.array([-reach, reach])
        )
    x, y = reach / 1e3
    inside, outside = (punched().slab(x + own, y - 0.01) for own in (-0.01, 0.01))
    assert inside.top_x == approx(ring.areas[0] / 1e3) and outside.top_x < inside.top_x


def test_one_way_shear_is_checked_from_d_off_a_support_and_h_off_a_free_edge():
    d = 0.2 - 0.025 - 1.5 * 0.012
    places = [(d - 0.004, 1), (d, 1), (1, 0.195), (1, 0.2)]
    assert [simple().slab(*at).shear_is_checked for at in places] == [False, True, False, True]
    stations = simple().stations
    checked = stations.point[stations.shear_is_checked, 0]
    assert (checked.min(), checked.max()) == approx((d, 4 - d))


def test_a_cell_has_the_greatest_utilisation_in_it():
    cells, stations = simple().cells(), simple().stations
    for corners, used in list(zip(*cells, strict=True))[::9]:
        gaps = shapely.distance(shapely.Polygon(corners), shapely.points(stations.point))
        at_corners = (np.abs(stations.point[:, None] - corners).sum(axis=2) < 1e-9).any(axis=1)
        assert (
            stations.utilisation[at_corners].max()
            <= used
            <= stations.utilisation[gaps < 1e-9].max()
        )


def test_extra_bars_run_on_by_d_or_twelve_diameters():
    solid = level_of(simple()).solids[level_of(simple()).regions[0]]
    required = np.zeros(solid._squares.shape)
    required[20, 10] = 1.0
    assert solid._run_on(required, 0, 0).sum(axis=0).max() == 5
    heavy = designed(one_way(design={"code": EN, "cover": "25 mm", "bar": "20 mm"}))
    (solid,) = level_of(heavy).solids.values()
    assert solid._run_on(required, 0, 0).sum(axis=0).max() == 7


def test_a_slabs_depths_follow_its_outer_layer_and_it_needs_a_quarter_of_its_thickness():
    turned = designed(one_way(bearings=[{"on": ["1", "2"]}]))
    assert turned.slab(2, 1).depths == approx((0.157, 0.169, 0.157, 0.169))
    settings = {"code": EN, "bar": "12 mm"}
    designed(one_way(thickness=0.1, q=1.0, design=settings | {"cover": "56 mm"}))
    with pytest.raises(grillage.ModelError):
        designed(one_way(thickness=0.1, q=1.0, design=settings | {"cover": "58 mm"}))


def test_a_zone_takes_its_moment_about_the_plane_of_its_panel():
    """Both ends are held, so the slab's force in its own plane has a moment about any other."""
    zones = [{"corners": [[1.5, 0], [2.5, 2]], "thickness": 0.32}]
    design = designed(one_way(zones=zones, analysis={}))
    assert design.slab(2, 1).moments.bottom_x == approx(12 * 4**2 / 8, rel=0.02)
    field = level_of(design).field
    assert sorted(field._levers[:, 0, 0]) == approx([0, 60])
    head = level_of(designed(joists() | {"zones": [zones[0] | {"thickness": 0.4}]})).field
    assert head._levers[0] == approx(np.array([[160, 200], [160, -200]]))


def test_a_slab_may_have_the_codes_bars_from_8_mm_to_its_own_and_links_up_to_25_mm():
    job = simple()._job
    assert [bar.diameter for bar in job.bars_up_to(job.bar)] == [8, 10, 12]
    assert [bar.diameter for bar in job.bars_up_to(job.bars[0])] == [6]
    assert [bar.diameter for bar in job.links] == [8, 10, 12, 16, 20, 25]
    assert [job._size(own).diameter for own in (12.2, 12.3, 11.9)] == [12, 12.3, 11.9]


def test_a_thicker_slab_is_tried_with_its_added_weight_and_a_tenth_in_hand():
    tried = []
    simple()._job.thickness_for(1, 200.0, lambda *own: tried.append(own))
    sizes, factors = np.transpose(tried)
    assert sizes == approx(np.arange(210, 1600, 10))
    assert factors == approx(1.1 * (30 + 1.4 * 25 * (sizes - 200) / 1e3) / 30)
    tried.clear()
    data = one_way(ACI, q=2.0)
    data["design"]["edition"] = "inch-pound"
    assert (
        designed(data)._job.thickness_for(
            1, 200.0, lambda *own: tried.append(own) or len(tried) > 2
        )[:2]
        == "9 "
    )
    sizes, factors = np.transpose(tried)
    assert sizes / 25.4 == approx([8, 8.5, 9]) and factors == approx(1.1 * sizes / 200)


def least_thickness(q, passes):
    return next(h for h in range(210, 900, 10) if passes(h, 1.1 * (1 + 0.035 * (h - 200) / q)))


def test_the_thickness_that_mends_bending_or_shear_is_the_least_with_room_to_spare():
    bent = designed(one_way(q=70.0, span=7.0))
    failure = next(own for own in bent.failures if "M" in steps_of(own.finding.check))
    M, d = (steps_of(failure.finding.check)[key] for key in ("M", "d"))
    expected = least_thickness(70, lambda h, f: f * M <= 0.85 * 0.2942 * 20 * (d + h - 200) ** 2)
    assert thickness_in(failure) == expected
    sheared = designed(one_way(q=300.0, span=2.0))
    (failure,) = sheared.failures
    stations, inset = sheared.stations, 200 - 1e3 * min(sheared.slab(1, 1).depths)
    V = stations.shear[stations.shear_is_checked].max()

    def holds(h, factor):
        d = h - inset
        return factor * V <= 0.12 * min(1 + sqrt(200 / d), 2) * 30 ** (1 / 3) * d

    assert thickness_in(failure) == least_thickness(300, holds)


def test_a_point_load_punches_against_the_bottom_bars_under_it():
    design = designed(one_way(loads=[load("point", "dead", P=150.0, at=[2, 1])]))
    steps = next(steps_of(own.check) for own in design.findings if "vEd" in steps_of(own.check))
    bars = design.slab(2, 1)
    d = 500 * (bars.depths.bottom_x + bars.depths.bottom_y)
    assert steps["vEd"] == approx(150e3 / ((400 + 4 * pi * d) * d), rel=1e-3)
    assert steps["rho"] == approx(1e3 * sqrt(bars.provided.bottom_x * bars.provided.bottom_y) / d)


LOCAL = [
    load("line", "dead", w=10.0, **between([0, 1.2], [4, 1.2])),
    load("point", "dead", P=6.0, at=[2, 1.2]),
]


@pytest.mark.parametrize("feet", [False, True])
def test_a_topping_under_a_pressure_a_wall_and_a_point_load(feet):
    data, (length, force) = joists(0.08, *LOCAL), (FOOT, KIP) if feet else (1, 1)
    design = designed(in_feet(data) if feet else data)
    found = design.slab(2 / length, 1 / length)
    # Westergaard's, for a load on 100 mm square that spreads to the middle of the topping.
    under = (1.2 * log(2 * 0.65 / (sqrt(pi) * 0.18)) + 1) / (4 * pi)
    moment = 8 * 0.65**2 / 10 + 10 * 0.65 / 5 + 6 * under
    assert (found.moments.top_y * force, found.shear * force / length) == approx(
        (moment, 12.6), 1e-3
    )
    (mesh, _) = design.schedule
    d = 0.04 - mesh.diameter * length / 2
    assert found.depths.top_y * length == approx(d)
    assert found.top_y * length == approx(steel_for(moment, d), rel=2e-3)
    each = pi / 4 * mesh.diameter**2
    assert each / (mesh.spacing + 0.025 / length) < found.top_y <= found.provided.top_y
    assert found.provided.top_y == approx(each / mesh.spacing)
    steps = next(steps_of(own.check) for own in design.findings if "vEd" in steps_of(own.check))
    assert steps["vEd"] == approx(6e3 / ((400 + 4 * pi * 40) * 40), rel=1e-3)
    assert found.utilisation == design.utilisation == approx(design.cells().utilisation.max())
    assert not design.warnings


def test_a_narrow_topping_takes_a_fifth_of_a_point_load_and_warns_of_its_cover():
    data = joists(0.06, load("point", "dead", P=3.0, at=[2, 1.0]))
    data["panels"][0]["ribs"] |= {"along": "both", "spacing": [0.4, 0.8], "b": 0.1, "b_top": 0.15}
    data["loads"][1]["at"] = [2.2, 1.0]
    design = designed(data)
    assert design.slab(2, 1).moments.top_y == approx(8 * 0.25**2 / 10 + 3 / 5)
    assert re.findall(r"(\d+) mm", design.warnings[0]) == ["24", "25"]


@pytest.mark.parametrize(("side", "expected"), [(0.5, (8e-3, 0, 5e3)), (0.7, (28e-3, 0, 0))])
def test_a_patch_of_load_that_is_narrower_than_the_topping_counts_as_a_point_load(side, expected):
    corners = [[2 + sign * side / 2, 1.2 + sign * side / 2] for sign in (-1, 1)]
    design = designed(joists(0.08, load("area", "dead", q=20.0, corners=corners)))
    (topping,) = level_of(design).toppings.values()
    loads = LocalLoads(design._job, topping.region, topping.cells, 0.325)
    assert loads.worst(np.array([1.0, 1.0, 1.0])).loads == approx(expected)


def test_wheels_that_are_close_act_as_one_and_an_upward_load_counts_too():
    wheels = [{"at": [x, 0], "P": P} for x, P in ((0, 5), (0.2, 4), (1.0, 7))]
    data = joists(0.08, load("vehicle", "cart", vehicle="cart", path=[[1, 1.2], [2, 1.2]], step=1))
    data["vehicles"] = {"cart": {"wheels": wheels}}
    for factor in (1.5, -1.5):
        data["combinations"] = {"ultimate": {"dead": 1.0, "cart": factor}}
        (topping,) = level_of(designed(data)).toppings.values()
        assert topping._worst[2].loads == approx([0, 0, factor * 9e3])


def test_the_load_on_an_eccentric_head_does_not_cross_the_perimeter_round_it():
    zones = [{"corners": [[-0.6, -0.7], [1.0, 0.9]], "thickness": 0.36}]
    inner = designed(mushroom(zones=zones)).punching("A/1")
    (outer,), on_head = inner.outer, 10 * 1.6**2
    expected = 148 - on_head, -22.2 + 0.1 * on_head, 44.4 - 0.2 * on_head
    assert (outer.shear, outer.Mx, outer.My) == approx(expected)
    assert (inner.d, outer.d) == approx((D + 0.12, D))
    assert inner.utilisation == max(c.utilisation for c in (*inner.checks, *outer.checks))
    assert outer.utilisation == max(check.utilisation for check in outer.checks)


@pytest.mark.parametrize(("side", "heads"), [(3.2, 1), (3.3, 0)])
def test_a_zone_is_a_head_while_it_reaches_less_than_six_tenths_of_the_bay(side, heads):
    zones = [{"at": ["A/1"], "size": [side, side], "thickness": 0.3}]
    assert len(seat_of(designed(mushroom(zones=zones))).heads) == heads


def test_a_perimeter_that_crosses_a_thicker_slab_has_the_mean_depth():
    zones = [{"corners": [[0.1, -1.7], [2.3, 2.0]], "thickness": 0.3}]
    found = designed(mushroom(ACI, zones=zones)).punching("A/1")
    side = 0.4 + found.d
    thick = (side + 2 * (side / 2 - 0.1)) / (4 * side)
    assert found.d == approx(D + 0.06 * thick, abs=1e-3)


def test_a_column_of_another_shape_punches_as_a_rectangle_of_its_area():
    tee = {"material": "concrete", "shape": "T", "b": 0.4, "h": 0.6, "tw": 0.2, "tf": 0.2}
    found = designed(mushroom(ACI, sections={"column": tee})).punching("A/1")
    assert found.perimeter == approx(2 * sqrt(0.16 / 0.24) + 4 * D)


@pytest.mark.parametrize(
    ("gap", "width", "position"), [(0.2, 1.5, "edge"), (0.3, 1.5, "inner"), (0.2, 1.4, "inner")]
)
def test_an_opening_six_thicknesses_wide_and_within_one_of_a_column_is_an_edge(
    gap, width, position
):
    openings = [{"corners": [[0.2 + gap, -0.8], [0.2 + gap + width, 0.8]]}]
    assert designed(mushroom(openings=openings)).punching("A/1").position == position


@pytest.mark.parametrize(
    ("angles", "depth", "is_checked"),
    [
        ((0, 120, 240), 0.48, False),
        ((0, 120, 240), 0.46, True),
        ((0, 140, 250), 0.48, True),
    ],
)
def test_deep_beams_at_most_135_degrees_apart_carry_the_slab_to_a_column(angles, depth, is_checked):
    ends = [[1.5 * np.cos(own).item(), 1.5 * np.sin(own).item()] for own in np.radians(angles)]
    beams = [between([0, 0], end, section="beam") for end in ends]
    sections = {"column": rectangle(0.4, 0.4), "beam": rectangle(0.2, depth)}
    assert bool(designed(mushroom(beams=beams, sections=sections)).punchings) == is_checked


def test_a_beam_beside_a_columns_centre_brings_it_its_own_shear_torque_and_moment():
    beams = [between([0, 0.1], [2.3, 0.1], section="beam", name="arm")]
    sections = {"column": rectangle(0.4, 0.4), "beam": rectangle(0.2, 0.6)}
    design = designed(mushroom(ACI, beams=beams, sections=sections))
    found, end = (
        design.punching("A/1"),
        design._job.result["ultimate"].beam("arm", 0.2, side="after"),
    )
    expected = 148 - end.Vz, -22.2 + 0.1 * end.Vz - end.T, 44.4 + end.My - 0.2 * end.Vz
    assert (found.shear, found.Mx, found.My) == approx(expected)


def test_a_bay_is_the_mean_distance_to_the_three_nearest_columns():
    design = designed(flat(cases={}))
    assert seat_of(design, "A/1").bay == approx((4 + 5 + sqrt(41)) / 3)
    assert seat_of(design, "B/2").bay == approx((4 + 4 + 5) / 3)


def test_a_band_beams_own_steel_counts_for_punching_and_bars_are_added_across_it():
    ribs = {"along": "y", "spacing": 0.6, "b": 0.12, "h": 0.3}
    design = designed(
        mushroom(
            panels=[slab([[-1.2, -2], [1.8, 2]], 0.08, ribs=ribs)],
            sections={"column": rectangle(0.4, 0.4), "band": rectangle(1.2, 0.3)},
            beams=[{"on": ["1"], "section": "band"}],
            live=55.0,
        )
    )
    (column,), d = level_of(design).columns, 0.3 - 0.025 - 0.008 - 0.012
    (ring,), width = column.rings, 0.4 + 6 * d
    moment = -design._job.result["ultimate"].beam("1", 0.2, side="after").My.real
    assert design.punching("A/1").d == approx(d)
    assert column._in_bands(ring) / 1e3 == approx([steel_for(moment / width, d), 0], rel=1e-3)
    across = next(row for row in design.schedule if row.kind == "extra" and row.along == "y")
    assert 1 <= 1e3 * across.area / ring.areas[1] < 1.25
