"""Vehicles on a frame's members, against moving-load results from statics."""

import json

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.results.arrangements import Arrangement
from grillage.studies.shell_peaks import shell_bounds
from tests.shells.build import SQUARE, solve, tables
from validation.frames import moving_loads

PIN, ROLLER = ["ux", "uy", "uz", "rx"], ["uy", "uz"]
SPAN = {"A": (0, 0, 0), "B": (10, 0, 0)}
SPANS = SPAN | {"C": (18, 0, 0)}
CART = [(0, 0, 30), (-2, 0, 60)]


def driven(
    nodes, members, supports, wheels=CART, path=None, loads=(), shells=(), step=None, **more
):
    load = {"kind": "vehicle", "vehicle": "cart", "path": path or list(members), "step": step}
    cart = {"wheels": [{"at": [ahead, left], "P": P} for ahead, left, P in wheels]}
    more = {"vehicles": {"cart": cart}} | more
    return solve(tables(nodes, shells, supports, [load, *loads], members, **more))


def test_known_answers():
    found = moving_loads.checks()
    assert found
    assert [check for check in found if not check.passed] == []


@pytest.mark.parametrize("members", [["AM", "MB"], ["MA", "MB"], ["MA", "BM"], ["AMB"]])
def test_the_path_sets_the_direction_whichever_way_its_members_run(members):
    nodes = SPAN | {"M": (3, 0, 0)}
    envelope = driven(nodes, members, {"A": PIN, "B": ROLLER})["q"]
    first, last = envelope.reaction("A").fz, envelope.reaction("B").fz
    assert (first.min, first.max, last.max) == approx((0, 60 + 30 * 0.8, 30 + 60 * 0.8))
    (place,) = first.at_max.arrangement.vehicles
    assert (place.load, place.vehicle, place.member) == (0, "cart", members[0])
    assert (place.distance, *place.at, place.heading) == approx((2, 2, 0, 0), abs=1e-6)
    assert str(place) == f"cart at 2 along its path, at member {members[0]}"
    assert first.at_min.arrangement.vehicles == ()


def test_the_path_in_reverse():
    result = driven(SPAN | {"M": (3, 0, 0)}, ["MB", "AM"], {"A": PIN, "B": ROLLER})
    found = result["q"].reaction("B").fz.at_max
    (place,) = found.arrangement.vehicles
    assert (found.value, *place.at, abs(place.heading)) == approx((84, 8, 0, 180), abs=1e-5)


def test_a_wheel_to_the_left_twists_the_member():
    """Heading along +y, the left is towards -x."""
    result = driven({"A": (0, 0, 0), "B": (0, 4, 3)}, ["AB"], {"A": "fixed"}, [(0, 0.5, 10)])
    reaction = result["q"].reaction("A")
    assert (reaction.my.min, reaction.my.max) == approx((0, 5))
    assert (reaction.mx.max, reaction.fz.max) == approx((40, 10))


@pytest.mark.parametrize("linked", [False, True])
def test_wheels_keep_their_spacing_over_rigid_zones_and_load_them(linked):
    nodes, members = SPAN | {"M": (4, 0, 0)}, {"AM": {}, "BM": {"offset_end": [1, 0, 0]}}
    more = {}
    if linked:
        nodes, members = nodes | {"N": (5, 0, 0)}, {"AM": {}, "NB": {}}
        more = {"links": {"L": {"nodes": ["M", "N"]}}}
    members["AM"] = {"offset_start": [1.5, 0, 0], "offset_end": [-0.5, 0, 0]}
    result = driven(nodes, members, {"A": PIN, "B": ROLLER}, **more)
    worst = result["q"].reaction("A").fz.at_max
    assert worst.value == approx(84)
    for distance in (2.2, 3.7, 4.6, 6.5):
        place = worst.arrangement.vehicles[0]._replace(distance=distance)
        case = result.arranged(Arrangement("q", {}, (place,)))
        assert case.reaction("B").fz == approx((30 * distance + 60 * (distance - 2)) / 10)


@pytest.fixture(scope="module")
def bridge():
    loads = [{"kind": "distributed", "member": m, "fz": -4, "case": "crowd"} for m in ("AB", "CB")]
    return driven(
        SPANS,
        ["AB", "CB"],
        {"A": PIN, "B": ROLLER, "C": ROLLER},
        loads=[*loads, {"kind": "self_weight", "case": "dead"}],
        cases={"crowd": {"pattern": True}},
        combinations={"all": {"dead": 1.35, "q": 1.5, "crowd": 1.2}, "lifted": {"q": -2}},
    )


def test_every_extreme_can_be_arranged_as_an_ordinary_case(bridge):
    for name in ("all", "lifted"):
        forces = bridge[name].forces("CB", 3.3)
        for extreme in (forces.My.at_min, forces.My.at_max, forces.Vz.at_min, forces.Vz.at_max):
            saved = json.loads(json.dumps(extreme.arrangement.to_dict()))
            case = bridge.arranged(Arrangement.from_dict(saved))
            assert case.forces("CB", 3.3)._asdict() == approx(extreme.together, abs=1e-9)


def test_no_position_is_worse_than_the_envelope(bridge):
    found = bridge["q"].deflection("AB", 3.7).uz
    place = found.at_min.arrangement.vehicles[0]
    tried = [
        bridge.arranged(Arrangement("q", {}, (place._replace(distance=x),)))
        .deflection("AB", 3.7)
        .uz
        for x in np.linspace(-1, 21, 89)
    ]
    assert found.min <= min(tried) < 0.998 * found.min
    assert found.max >= max(tried) > 0.998 * found.max


def test_a_sweep_is_exact_at_its_sections_and_tells_its_progress(bridge):
    told, envelope = [], bridge.envelope("all")
    bridge.progress = lambda done, total: told.append((done, total))
    at = np.array([0.8, 4.0, 5.6])
    swept = envelope.envelope.along(np.ones(3, dtype=int), at, at > 0, ["Vz", "My"])
    asked = [envelope.forces("CB", x) for x in at.tolist()]
    expected = np.array([[f.Vz[:2], f.My[:2]] for f in asked]).transpose(2, 0, 1)
    assert swept == approx(expected, rel=2e-3)
    assert told[-1][0] == told[-1][1] > 40


def test_the_summary_of_a_moving_vehicle(bridge):
    assert '"distance"' in json.dumps(grillage.summarise(bridge))


def test_loaded_stands_the_vehicle_in_the_middle():
    result = driven(SPAN, {"AB": {"offset_start": [4.5, 0, 0]}}, {"A": PIN, "B": ROLLER})
    assert result.varies("q")
    assert result.loaded("q").reaction("B").fz == approx(30 * 0.6 + 60 * 0.4)


def test_a_member_off_the_path_has_its_true_extremes():
    nodes, held = SPAN | {"P": (0, 3, 0), "Q": (0.4, 3, 0)}, {"P": "fixed", "Q": ROLLER}
    loads = [{"kind": "distributed", "member": "PQ", "fz": -100}]
    result = driven(nodes, ["AB", "PQ"], {"A": "fixed"} | held, path=["AB"], loads=loads)
    found = result["q"].extremes("PQ", "My")
    assert found == approx((-2, 0, 9 / 128 * 16, 0.25), abs=1e-5)


def test_a_vehicle_on_a_slabs_edge_beam_envelopes_the_shell():
    supports = dict.fromkeys("AD", "fixed")
    result = driven(SQUARE, ["ABCD"[k : k + 2] for k in range(2)], supports, shells=["ABCD"])
    found = result["q"].shell("ABCD").mx
    assert result.arranged(found.at_min.arrangement).shell("ABCD").mx == approx(found.min)
    assert shell_bounds(result["q"].envelope)[0, 0, 3] == approx(found.min, rel=1e-3)
    assert found.min < -10


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"path": ["AB", "BX"]}, r"loads\[1\].path: unknown member 'BX'"),
        ({"path": ["AB", "AB"]}, "lists a member twice"),
        ({"path": ["AB", "CD"]}, "member CD does not continue from the end of AB"),
        ({"path": ["AB", "BC", "BE"]}, "member BE does not continue from the end of BC"),
        ({"path": ["AB", "BF"]}, "member BF is vertical"),
        ({"wheels": []}, "vehicles.cart: this has no wheels"),
        ({"vehicles": {}}, r"loads\[1\].vehicle: unknown vehicle 'cart'"),
        ({"step": 1e-9}, r"loads\[1\].step: .* over the limit"),
    ],
)
def test_a_faulty_vehicle_load(keys, message):
    nodes = SPANS | {"D": (20, 0, 0), "E": (10, 5, 0), "F": (10, 0, -3)}
    with pytest.raises(grillage.ModelError, match=message):
        driven(nodes, ["AB", "BC", "CD", "BE", "BF"], {"F": "fixed"}, **{"path": ["AB"]} | keys)


def test_a_foreign_placement_is_refused(bridge):
    place = bridge["q"].reaction("A").fz.at_max.arrangement.vehicles[0]
    for case, change, message in (
        ("q", {"load": 1}, "not a moving vehicle"),
        ("dead", {}, "not a moving vehicle in 'dead'"),
        ("q", {"distance": None}, "needs its `distance`"),
    ):
        with pytest.raises(grillage.ModelError, match=message):
            bridge.arranged(Arrangement(case, {}, (place._replace(**change),)))


def test_the_greatest_moment_of_a_member_with_inner_nodes():
    """Under the heavy wheel, with the span's middle halfway from it to the resultant."""
    nodes = SPAN | {"M": (3, 0, 0), "N": (8, 0, 0)}
    result = driven(nodes, ["AMNB"], {"A": PIN, "B": ROLLER}, step=1)
    found = result["q"].extremes("AMNB", "My")
    assert found.high == approx(90 * (5 - 1 / 3) ** 2 / 10)
    assert found.high_at == approx(5 - 1 / 3, abs=1e-3)
    (line,) = result.influence.reaction("B").fz.lines()
    assert line.values == approx(line.at / 10)
    assert line.points[:, 0] == approx(line.at)


def test_a_wheel_on_an_elastic_foundation():
    """Hetényi's long beam: a load P at its free end sinks by 2 P β / k."""
    bedded = {"AB": {"foundation": {"ux": 1e4, "uy": 1e4, "uz": 1e5, "rx": 1e4}}}
    envelope = driven({"A": (0, 0, 0), "B": (20, 0, 0)}, bedded, {}, [(0, 0, 50)])["q"]
    beta = (1e5 / 4 / 32000) ** 0.25
    assert envelope.foundation("AB", 0).fz.max == approx(2 * 50 * beta, rel=1e-5)
    assert envelope.forces("AB", 10).My.max == approx(50 / 4 / beta, rel=1e-5)
