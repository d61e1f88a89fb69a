"""Envelopes against closed forms, and against every arrangement solved as an ordinary case."""

import json
from itertools import product

import numpy as np
import pytest

import grillage
from grillage.results.arrangements import Arrangement
from grillage.results.state import QUANTITIES, State
from grillage.studies.summary import summarise
from tests.files.running import cli
from tests.floor.builders import load, solved
from tests.frames import build
from tests.frames.build import exactly
from tests.patterns.models import PATTERNED, XS, YS, answers, eight_bays, two_spans

DEAD = [load("self_weight", "dead"), load("point", "dead", P=30, at=[3.3, 2.1])]


def test_two_spans():
    live = solved(two_spans())["live"]
    over = live.forces("AB", 6).My
    assert (over.min, over.max) == exactly((-45, 0))
    assert over.at_min.arrangement.pieces == {"live": ("AB", "BC")}
    assert over.at_max.arrangement.pieces == {"live": ()}
    assert live.extremes("AB", "My") == exactly((-45, 6, 34.453125, 2.625))
    sagging = live.forces("AB", 2.625).My.at_max
    assert sagging.arrangement.pieces == {"live": ("AB",)}
    assert (sagging.together["My"], sagging.together["Vz"]) == exactly((34.453125, 0))
    assert live.reaction("A").fz[:2] == exactly((-3.75, 26.25))


def test_negative_factors_and_sets_of_combinations():
    dead = [build.load("distributed", name, fz=-2, case="dead") for name in ("AB", "BC")]
    combinations = {"up": {"dead": 1, "live": -2}, "still": {"dead": 20}}
    result = solved(two_spans(*dead, combinations=combinations))
    assert result["up"].forces("AB", 6).My[:2] == exactly((-9, 81))
    assert result["still"].forces("AB", 6).My == exactly(-180)
    assert result.loaded("up").forces("AB", 6).My == exactly(81)
    both = result.envelope().forces("AB", 6).My
    assert both[:2] == exactly((-180, 81))
    assert (both.at_min.arrangement.case, both.at_max.arrangement.case) == ("still", "up")
    assert result.envelope(["dead", "live"]).extremes("AB", "My")[2:] == exactly((34.453125, 2.625))


@pytest.fixture(scope="module")
def patterned():
    loads = [*DEAD, load("area", "live", q=4)]
    return solved(
        eight_bays(loads, cases=PATTERNED, combinations={"all": {"dead": 1.3, "live": 1.5}})
    )


def test_eight_bays_equal_all_256_arrangements(patterned):
    bays = [[[XS[i], YS[j]], [XS[i + 1], YS[j + 1]]] for i, j in product(range(4), range(2))]
    loads = [load("area", f"bay {k}", q=4, corners=corners) for k, corners in enumerate(bays)]
    combinations = {
        str(on): {"dead": 1.3} | {f"bay {k}": 1.5 for k in range(8) if on[k]}
        for on in product((0, 1), repeat=8)
    }
    plain = solved(eight_bays([*DEAD, *loads], combinations=combinations))
    each = np.array([answers(plain[name]) for name in plain.cases])
    values = (
        np.array([[f.get(name, 0) for name in plain.cases] for f in combinations.values()]) @ each
    )
    ranges = answers(patterned["all"])
    for found, expected in zip(ranges, values.T, strict=True):
        bounds = expected.min(), expected.max()
        assert found[:2] == pytest.approx(bounds, rel=1e-9, abs=1e-13 * np.abs(values).max())

    envelope, states = patterned["all"].envelope, [plain[name].state for name in combinations]
    for quantity in ("My", "T", "Vz"):
        low, _, high, _ = np.array([s.extremes(quantity) for s in states]).transpose(1, 0, 2)
        assert envelope.extremes(quantity).low == exactly(low.min(axis=0))
        assert envelope.extremes(quantity).high == exactly(high.max(axis=0))


def test_an_arrangement_is_an_ordinary_case(patterned):
    torque = patterned["all"].beam("B", 0.3).T
    for extreme in (torque.at_min, torque.at_max):
        case = patterned.arranged(extreme.arrangement)
        assert case.beam("B", 0.3) == exactly(tuple(extreme.together.values()))
        assert len({"A-B/1-2", "B-C/1-2"} & set(extreme.arrangement.pieces["live"])) == 1


def test_a_storey_s_ranges_hold_their_arrangements(patterned):
    storey = patterned["all"].storey(1)
    for ask in (lambda s: s.drift.x, lambda s: s.columns["A/1"].x, lambda s: s.columns["E/3"].y):
        worst = ask(storey).worst
        assert ask(patterned.arranged(worst.arrangement).storey(1)) == exactly(worst.value)


@pytest.mark.parametrize("seed", range(6))
def test_extremes_along_members_of_random_frames(seed):
    rng = np.random.default_rng(seed)
    nodes = {
        name: (4 * k + rng.uniform(-1, 1), *rng.uniform(-1, 1, 2)) for k, name in enumerate("ABCDE")
    }
    members, loads = ["AB", "BC", "CD", "DE"], []
    for name, case in product(members, ("dead", "live")):
        ends = {"from": rng.uniform(0, 0.8), "to": rng.uniform(1.2, 2)}
        spread = {key: rng.normal(size=2).tolist() for key in ("fy", "fz", "mx")}
        loads.append(build.load("distributed", name, case=case, **spread, **ends))
        loads.append(build.load("point", name, case=case, at=rng.uniform(0, 2), fz=rng.normal()))
        loads.append(build.load("temperature", name, case=case, gradient_z=rng.normal()))
    supports = {"A": "fixed", "C": "pinned", "E": "pinned"}
    factors = {"all": {"dead": 0.3, "live": rng.choice([-1.5, 1.5])}}
    result = solved(
        build.tables(nodes, members, supports, loads, cases=PATTERNED, combinations=factors)
    )
    live = np.array([piece is not None for piece in result.loading.piece])
    states = []
    for on in product((0, 1), repeat=4):
        weights = result.weights("all")
        weights[live] *= on
        states.append(State(result.solution, weights))
    for quantity in QUANTITIES:
        low, _, high, _ = np.array([s.extremes(quantity) for s in states]).transpose(1, 0, 2)
        found = result["all"].envelope.extremes(quantity)
        assert np.r_[found.low, found.high] == exactly(np.r_[low.min(axis=0), high.max(axis=0)])


def test_the_summary_gives_the_worst_and_its_arrangement(patterned):
    summary = json.loads(json.dumps(summarise(patterned)))
    assert list(summary["envelopes"]) == ["live", "all"]
    assert [case["envelope"] for case in summary["cases"].values()] == [False, True, True]
    peak = summary["cases"]["all"]["governing"]["rib_sagging"]
    assert peak == summary["envelopes"]["all"]["rib"]["My"]["max"]
    point = peak["point"][:2]
    assert peak["value"] > 1.01 * patterned.loaded("all").rib(*point).My
    arranged = patterned.arranged(Arrangement.from_dict(peak["arrangement"]))
    assert arranged.rib(*point).My == exactly(peak["value"])
    slab = summary["envelopes"]["all"]["slab"]["m"]["max"]
    found = getattr(patterned["all"].slab(*slab["point"][:2]), slab["name"])
    assert found.max == exactly(slab["value"])


def test_the_printed_summary_marks_envelopes(tmp_path):
    path = tmp_path / "beam.json"
    grillage.save(grillage.from_dict(two_spans()), path)
    status, out, _ = cli("solve", path)
    assert status == 0
    assert "live*" in out
    assert "* Envelope" in out


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda r: r.envelope([]), "at least one"),
        (lambda r: r.envelope(["lvie"]), "did you mean 'live'"),
        (lambda r: r.envelope(["live", "live"]).state, "no one state"),
        (lambda r: r["live"].extremes("AB", "M"), "unknown quantity"),
        (lambda r: r.arranged(Arrangement("live", {"live": ("CD",)})), "unknown piece"),
        (lambda r: r.arranged(Arrangement("live", {"dead": ()})), "unknown patterned case"),
    ],
)
def test_refusals(ask, message):
    with pytest.raises(grillage.ModelError, match=message):
        ask(solved(two_spans()))
