"""A floor's summary, against statics and against the questions at the places that it names."""

import json
from functools import cache

import pytest

import grillage
from grillage import summarise
from grillage.results.arrangements import Arrangement
from grillage.studies.summary_tables import SummaryTables
from tests.files.running import cli
from tests.floor.builders import E, between, load, panel, solved
from tests.patterns.models import PATTERNED, vehicle
from tests.patterns.structures import GRID, STRUCTURES, structure

WALL = {"material": "concrete", "thickness": 0.2}


@cache
def summarised(kind, moving=False):
    live = vehicle("car", path=[[1, 1], [6, 1]], step=1) if moving else load("area", "live", q=4)
    loads = [load("self_weight", "dead"), load("point", "dead", P=30, at=[3.3, 2]), live]
    loads += [load("lateral", "dead", level=1, fx=20, fy=-7)] * (kind != "slab on bearings")
    tables = {"combinations": {"all": {"dead": 1.3, "live": 1.5}}}
    result = solved(structure(kind, loads, cases={} if moving else PATTERNED, **tables))
    return result, json.loads(json.dumps(summarise(result, ["dead", "all"])))


def asked(case, key, peak):
    """The answers on both sides of a peak's place."""
    (x, y, _), level, kind = peak["point"], peak["level"], peak["kind"]
    if key == "deflection":
        return [case.deflection(x, y, level)]
    if kind == "slab":
        return [getattr(case.slab(x, y, level), peak["name"])]
    if key == "beam_twist":
        return [case.twist(peak["name"], peak["at"], level)]
    if kind in ("column", "wall"):
        forces = getattr(case, kind)(peak["name"], level, peak["place"].rpartition(" ")[2])
        name = peak["place"].partition(" ")[0] if kind == "wall" else key.partition("_")[2]
        return [getattr(forces, name.replace("axial", "N"))]
    place = (x, y) if kind == "rib" else (peak["name"], peak["at"])
    name = {"shear": "Vz", "torque": "T"}.get(key.partition("_")[2], "My")
    ask = getattr(case, kind)
    return [getattr(ask(*place, level, side=side), name) for side in ("before", "after")]


@pytest.mark.parametrize(("kind", "moving"), [*((k, False) for k in STRUCTURES), ("walls", True)])
def test_each_peak_is_the_answer_at_its_place_and_in_its_arrangement(kind, moving):
    result, summary = summarised(kind, moving)
    for name, case in summary["cases"].items():
        for key, peak in case["governing"].items():
            loaded = result.loaded(name)
            if case["envelope"]:
                loaded = result.arranged(Arrangement.from_dict(peak["arrangement"]))
            near = pytest.approx(peak["value"], rel=0.01 if key == "deflection" else 1e-6, abs=1e-9)
            # On a bearing's line, the question takes one side of it.
            on_line = kind == "slab on bearings" and key == "slab_hogging"
            assert on_line or any(value == near for value in asked(loaded, key, peak)), (name, key)


def test_no_question_beats_an_envelope_s_peaks():
    result, summary = summarised("walls")
    case, ranges = result["all"], summary["envelopes"]["all"]
    peaks = {key: peak["value"] for key, peak in summary["cases"]["all"]["governing"].items()}
    places = [(x, y, level) for x in (5.6, 7, 8.5) for y in (1, 3.6, 6.5) for level in (1, 2)]
    slabs = [case.slab(*place) for place in places]
    ends = [(storey, end) for storey in (1, 2) for end in ("bottom", "top")]
    east, south = ([case.wall(name, *end) for end in ends] for name in ("east", "south"))
    found = {
        ("slab", "m"): [m for slab in slabs for m in slab[:2]],
        ("slab", "v"): [v for slab in slabs for v in (slab.vx, slab.vy)],
        ("slab", "mxy"): [slab.mxy for slab in slabs],
        ("floor", "deflection"): [case.deflection(x, y, n) for x, y, n in [*places, (2.5, 2, 1)]],
        ("wall", "axial"): [forces.N for forces in east + south],
        ("wall", "shear"): [f.Vy for f in east] + [f.Vz for f in south],
        ("wall", "moment"): [f.Mz for f in east] + [f.My for f in south],
        ("wall", "bending"): [f.My for f in east] + [f.Mz for f in south],
    }
    for (kind, key), answers in found.items():
        low, high = (ranges[kind][key][end]["value"] for end in ("min", "max"))
        least, most = min(each.min for each in answers), max(each.max for each in answers)
        assert low <= least + 1e-9 <= most <= high + 1e-9, key
        if kind == "wall":
            assert (low, high) == pytest.approx((least, most))
            assert peaks[f"wall_{key}"] == pytest.approx(max(low, high, key=abs))
    assert peaks["slab_sagging"] == ranges["slab"]["m"]["max"]["value"]
    assert peaks["slab_hogging"] == ranges["slab"]["m"]["min"]["value"]
    assert peaks["deflection"] == ranges["floor"]["deflection"]["max"]["value"]


def test_a_slab_that_spans_one_way():
    """On two levels. Its shear is taken one thickness from a bearing."""
    data = structure(
        "slab on bearings",
        [load("area", q=8, levels=[2]), load("area", "up", q=-8, levels=[1])],
        grid=GRID | {"storeys": [3, 3.5]},
        panels=[panel(["A/1", "B/3"], 0.2, None)],
        bearings=[{"on": ["A", "B"]}],
        analysis={},
    )
    data["materials"]["concrete"]["nu"] = 0
    cases = summarise(solved(data))["cases"]
    peaks = cases["load"]["governing"]
    assert list(peaks) == [
        *(f"slab_{key}" for key in ("sagging", "hogging", "shear", "twisting")),
        "deflection",
    ]
    sagging, shear, sunk = (peaks[key] for key in ("slab_sagging", "slab_shear", "deflection"))
    assert sagging["value"] == pytest.approx(8 * 5**2 / 8, rel=0.01)
    assert abs(shear["value"]) == pytest.approx(8 * (2.5 - 0.2), rel=0.01)
    assert sunk["value"] == pytest.approx(5 * 8 * 5**4 / (384 * E * 0.2**3 / 12), rel=0.01)
    assert [peak["unit"] for peak in (sagging, shear, sunk)] == ["kN·m/m", "kN/m", "m"]
    assert (sagging["name"], shear["name"]) == ("mx", "vx")
    for peak in (sagging, sunk):
        assert (peak["level"], peak["point"][2]) == (2, pytest.approx(6.5))
        assert peak["point"][0] == pytest.approx(2.5, abs=0.2)
    lifted = cases["up"]["governing"]
    assert (lifted["deflection"]["value"], lifted["deflection"]["level"]) == (
        pytest.approx(-sunk["value"]),
        1,
    )
    assert lifted["slab_hogging"]["value"] == pytest.approx(-sagging["value"])
    assert (cases["load"]["beams"], cases["load"]["storeys"]) == ([], [])


@pytest.mark.parametrize("axis", [0, 1])
def test_a_wall_that_stands_alone(axis):
    """A narrow slab on one wall, pushed at the upper floor along the wall and across it."""

    def place(along, across):
        return [along, across][:: 1 - 2 * axis]

    fx, fy = place(10, 25)
    data = structure(
        "flat slab",
        [load("lateral", level=2, fx=fx, fy=fy), load("area", q=2)],
        grid={"x": {"A": 0}, "y": {"1": 0}, "storeys": [3, 3.5]},
        panels=[panel([place(0, -1), place(4, 1)], 0.2, None)],
        columns=[],
        walls=[WALL | between(place(0, 0), place(4, 0), name="W")],
    )
    case = summarise(solved(data))["cases"]["load"]
    peaks = {
        key: case["governing"][f"wall_{key}"] for key in ("axial", "shear", "moment", "bending")
    }
    values = [abs(peak["value"]) for peak in peaks.values()]
    assert values == pytest.approx([32, 10, 65, 162.5], rel=1e-6)
    assert [peak["unit"] for peak in peaks.values()] == ["kN", "kN", "kN·m", "kN·m"]
    moment = peaks["moment"]
    assert moment["place"] == f"{('My', 'Mz')[axis]} in wall W, storey 1, bottom"
    assert (moment["at"], moment["point"]) == (0, [*place(2, 0), 0])
    assert moment["forces"]["N"] == pytest.approx(-32)
    for storey in case["storeys"]:
        assert storey["shear_in_walls"] == pytest.approx({"x": fx, "y": fy})
        assert storey["shear_in_columns"] == {"x": 0, "y": 0}


def test_a_wall_s_peak_is_placed_along_its_own_storey():
    ranges = summarised("walls")[1]["envelopes"]["all"]["wall"]
    lightest = ranges["axial"]["max"]
    assert lightest["place"].endswith("storey 2, top")
    assert (lightest["at"], lightest["point"][2]) == pytest.approx((3.5, 6.5))


@pytest.mark.parametrize("moving", [False, True])
def test_storeys_hold_the_worst_of_their_questions(moving):
    result, summary = summarised("walls", moving)

    def worst(pair):
        values = (v if isinstance(v, float) else v.worst.value for v in pair)
        return pytest.approx(dict(zip("xy", values, strict=True)), abs=1e-9)

    for name, case in summary["cases"].items():
        assert [storey["height"] for storey in case["storeys"]] == [3, 3.5]
        for storey in case["storeys"]:
            response = result[name].storey(storey["storey"])
            for key in ("drift", "largest_drift", "shear"):
                assert storey[key] == worst(getattr(response, key))
            for key in ("columns", "walls"):
                assert storey[key] == {k: worst(v) for k, v in getattr(response, key).items()}


def test_the_share_in_walls_is_of_one_arrangement():
    """Columns held above the floor make the storey's shear depend on the arrangement."""
    loads = [load("area", "live", q=40), load("lateral", "wind", level=1, fx=100)]
    tables = {"cases": PATTERNED, "combinations": {"all": {"wind": 1, "live": 1}}}
    result = solved(structure("walls", loads, grid=GRID | {"storeys": [3], "above": 3}, **tables))
    summary, loaded = summarise(result, "all"), result.loaded("all").storey()
    (row,) = SummaryTables(summary).storeys().rows
    axis = "xy".index(row[1])
    assert float(row[4]) != pytest.approx(loaded.shear[axis], rel=0.05)
    in_walls = sum(shear[axis] for shear in loaded.walls.values())
    assert row[5] == f"{in_walls / loaded.shear[axis]:.0%}"


@pytest.mark.parametrize("kind", ["walls", "slab on bearings"])
def test_the_printed_summary(kind, tmp_path):
    result, summary = summarised(kind)
    grillage.save(result.model, tmp_path / "floor.toml")
    status, out, _ = cli("solve", tmp_path / "floor.toml", "--case", "all")
    assert status == 0
    for key, peak in summary["cases"]["all"]["governing"].items():
        label = key.replace("_", " ")
        (line,) = (line for line in out.splitlines() if line.startswith(f"{label} "))
        value, unit = line.removeprefix(label).split()[:2]
        assert (float(value), unit) == (pytest.approx(peak["value"], rel=1e-3), peak["unit"])
    assert "Slab forces are averaged" in out
    assert ("in-plane forces" in out) == ("In walls" in out) == (kind == "walls")
