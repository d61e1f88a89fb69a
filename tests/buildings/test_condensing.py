"""A building that is condensed and screened gives what it gives when all is worked out whole."""

from contextlib import contextmanager
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import grillage
from benchmarks.tower import tower
from grillage.engine.analyses import static
from grillage.engine.analyses.condensed import CondensedSolution
from grillage.engine.substructures import spreading
from grillage.reinforcement.forces import members
from grillage.results.arrangements import Arrangement
from grillage.results.bounds import screen
from tests.buildings.buildings import BUILDINGS


@contextmanager
def method(quick):
    """With so few principal ways, the bound on the remainder matters."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(static, "pays", lambda *_: quick)
        patch.setattr(screen, "_WORTH_SCREENING", 0 if quick else np.inf)
        patch.setattr(spreading, "_WAYS", 3)
        yield


@cache
def solved(name, quick):
    with method(quick):
        result = grillage.solve(grillage.from_dict(BUILDINGS[name]()))
        assert isinstance(result.solution, CondensedSolution) == quick
        return result


def numbers(data, path=()):
    """Values alone: where two places tie, round-off chooses the place and so the sign."""
    if isinstance(data, dict):
        for key in data.keys() - {"forces", "arrangement", "point", "at", "level", "span_ratio"}:
            yield from numbers(data[key], (*path, key))
    elif isinstance(data, list):
        for key, own in enumerate(data):
            yield from numbers(own, (*path, key))
    elif isinstance(data, float):
        yield path, data if path[0] == "envelopes" else abs(data)


def every_bar(result):
    return np.ones(len(result.structure.lengths), dtype=bool)


def assert_close(found, expected):
    assert np.abs(found - expected).max() <= 1e-7 * np.abs(expected).max()


@pytest.mark.parametrize("name", BUILDINGS)
def test_every_vector_moves_and_reacts_alike(name):
    quick, whole = (solved(name, own).solution for own in (True, False))
    assert_close(quick.displacements, whole.displacements)
    assert_close(quick.reactions, whole.reactions)
    some = np.random.default_rng(1).integers(whole.sources[0].size, size=(400, 2))
    assert_close(quick.at(some), whole.at(some))


@pytest.mark.parametrize("name", BUILDINGS)
def test_the_summary_is_the_same(name):
    found = []
    for quick in (True, False):
        with method(quick):
            found.append(grillage.summarise(solved(name, quick)))
    assert dict(numbers(found[0])) == pytest.approx(dict(numbers(found[1])), rel=1e-6, abs=1e-6)
    assert found[0]["warnings"] == found[1]["warnings"]


@pytest.mark.parametrize("name", BUILDINGS)
def test_no_bar_passes_its_bounds(name):
    result, whole = solved(name, True), solved(name, False)
    with method(True):
        screened = screen.Screen(result.solution)
        for quantity in ("N", "Vz", "T", "My", "twist", "uz"):
            for source in (lambda r: r.envelope().envelope, lambda r: r["dead"].state):
                low, high = screened.bounds(source(result), quantity, every_bar(result))
                true = source(whole).extremes(quantity)
                slack = 1e-7 * max(true.high.max(), -true.low.min())
                assert (low <= true.low + slack).all() and (high >= true.high - slack).all()
                in_floors = np.concatenate([level.bars for level in result.frame.levels])
                assert np.isfinite(low[in_floors]).all()


def test_the_bounds_are_close_enough_to_be_of_use():
    result = solved("ribbed", True)
    envelope, beams = result.envelope().envelope, result.frame.levels[1].bars
    high = screen.Screen(result.solution).bounds(envelope, "My", every_bar(result))[1, beams]
    true = envelope.extremes("My").high[beams]
    assert (high - true).max() < 0.15 * true.max()


def test_a_peak_is_what_its_arrangement_gives():
    with method(True):
        result = solved("ribbed", True)
        peak = grillage.summarise(result, "windy")["cases"]["windy"]["governing"]["beam_torque"]
    arrangement = Arrangement.from_dict(peak["arrangement"])
    true = solved("ribbed", False).arranged(arrangement).state.extremes("T")
    assert peak["value"] in (pytest.approx(true.high.max()), pytest.approx(true.low.min()))


def test_the_reactions_balance_the_loads():
    state = solved("ribbed", True).loaded("windy").state
    assert state.reacted[0] == pytest.approx(-1.5 * 5 * 100)
    assert state.reacted == pytest.approx(-state.applied, abs=1e-5)


def test_questions_never_hold_every_vector_at_every_node():
    with method(True):
        result = grillage.solve(grillage.from_dict(BUILDINGS["solid"]()))
        grillage.summarise(result)
    case, whole = result["ultimate"], solved("solid", False)["ultimate"]
    for ask in (
        lambda own: own.beam("B", 1.0, level=2).T,
        lambda own: own.slab(2.0, 1.5, level=3).mx,
        lambda own: own.reaction("B/1").fz,
        lambda own: own.storey(2).drift.x,
    ):
        assert ask(case)[:2] == pytest.approx(ask(whole)[:2], rel=1e-6)
    assert not {"displacements", "reactions", "sources"} & vars(result.solution).keys()


def test_equal_levels_share_one_condensation():
    insides = solved("ribbed", True).solution._unknowns.insides
    by_level = [insides[own] for own in sorted(insides, key=lambda own: own.nodes.start)]
    assert [own.shapes is by_level[0].shapes for own in by_level] == [1, 1, 0, 1, 1]
    assert [own.held is by_level[0].held for own in by_level] == [1, 0, 0, 0, 1]


def test_a_solution_that_round_off_has_spoilt_is_solved_whole(monkeypatch):
    solve = static.Condensation.solve_sparse
    monkeypatch.setattr(static.Condensation, "solve_sparse", lambda s, f: solve(s, f * 1.00001))
    with method(True):
        result = grillage.solve(grillage.from_dict(BUILDINGS["solid"]()))
    assert_close(result.solution.displacements, solved("solid", False).solution.displacements)


@pytest.mark.parametrize(
    ("storeys", "keys", "condensed"),
    [(1, {}, False), (6, {}, True), (3, {"varied": True}, False)],
)
def test_levels_are_condensed_where_that_pays(storeys, keys, condensed):
    result = grillage.solve(grillage.from_dict(tower(storeys, bays=(1, 1), **keys)))
    (equations,) = result.system._factorised.values()
    assert isinstance(equations.solver, static.Condensation) == condensed


def test_many_vectors_make_it_pay_to_condense_levels_that_all_differ():
    result = solved("solid", False)
    elements, constraints = result.system.elements, result.system._constraints
    divided = static.Divided(elements, constraints)
    divided.copies = [
        replace(own, members=(member,), unknowns=unknowns[None])
        for own in divided.copies
        for member, unknowns in zip(own.members, own.unknowns, strict=True)
    ]
    assert static.pays(divided, 200) and not static.pays(divided, 2)


def test_a_cracking_building_keeps_the_levels_that_did_not_change():
    result = solved("ribbed", True)
    softer = result.structure.shells.factors.copy()
    softer[result.frame.levels[3].shells] *= 0.5
    structure = replace(result.structure, shells=replace(result.structure.shells, factors=softer))
    found = []
    for quick in (True, False):
        with method(quick):
            found.append(solved("ribbed", quick).with_structure(structure).solution)
    assert_close(found[0].displacements, found[1].displacements)
    before, after = (own._unknowns.insides for own in (result.solution, found[0]))
    kept = [after[own].shapes is before[own].shapes for own in structure.substructures]
    assert kept == [1, 1, 1, 0, 1]


def test_a_design_that_is_read_in_parts_is_the_same(monkeypatch):
    data = tower(3, True, (1, 1), designed=True)
    data["sections"]["column"] |= {"b": 0.45, "h": 0.45}
    found = []
    for quick in (True, False):
        monkeypatch.setattr(members, "_READ_AT_ONCE", 5000 if quick else 10**9)
        with method(quick):
            found.append(grillage.design(grillage.from_dict(data)))
    quick, whole = found
    assert isinstance(quick.result.solution, CondensedSolution) and quick.state.rounds > 1
    assert quick.state.torsion == whole.state.torsion
    assert_close(quick.state.torque, whole.state.torque)
    assert_close(*(np.array([row[5:] for row in own.forces]) for own in found))
    assert_close(*(np.array(own.quantities) for own in found))
    assert quick.deflection(3.7, 3, 2).total == pytest.approx(whole.deflection(3.7, 3, 2).total)
    assert "displacements" not in vars(quick.result.solution)
