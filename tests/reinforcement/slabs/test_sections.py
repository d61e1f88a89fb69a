"""A unit width of slab, and the forces on it in every arrangement of load. All is in N and mm."""

from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from grillage.codes.checks import Step
from grillage.codes.slabs import Part
from grillage.reinforcement.basis import Strengths
from grillage.reinforcement.slabs.demands import demands_of, no_demands
from grillage.reinforcement.slabs.effects import Effects, searching
from grillage.reinforcement.slabs.sections import Section
from tests.codes.test_wood_armer import by_the_book
from tests.reinforcement.members.diagrams import ACI, EN, basis_for

FYD = 500 / 1.15
DEPTHS = np.array([[270.0, 255.0], [265.0, 250.0]])
BOTH = np.ones((1, 2), dtype=bool)


def section(code=EN, fc=30.0):
    return Section(basis_for(code).code.rules("slabs"), Strengths(fc, 500.0, 500.0), 300.0, DEPTHS)


def concrete_shear(d, rho, fc=30):
    """By (6.2a), per width."""
    return 0.12 * (1 + (200 / d) ** 0.5) * (100 * rho * fc) ** (1 / 3) * d


@pytest.mark.parametrize(
    ("code", "stress", "fy", "phi", "deepest"),
    [(EN, 20, FYD, 1, 0.8 * 0.448), (ACI, 25.5, 500, 0.9, (0.85 - 0.1 / 7) * 3 / 8.5)],
)
def test_steel_counts_in_bending_up_to_the_limit_on_the_neutral_axis(
    code, stress, fy, phi, deepest
):
    own = section(code)
    for steel in (1.0, 9.0):
        a = np.minimum(steel * fy / stress, deepest * DEPTHS)
        moment = phi * stress * a * (DEPTHS - a / 2)
        assert own.resistance(steel) == approx(moment)
        assert own.steel(moment * (1 + (steel > 1))) == approx(a * stress / fy)
        check = own.bending_check(Part("", (Step("M", 1e5, "moment per width"),)), 1, 0, steel)
        assert check.utilisation == approx(1e5 / moment[1, 0])
        assert next(step.value for step in check.steps if step.symbol == "a") == approx(a[1, 0])


def test_a_top_gets_its_minimum_both_ways_unless_its_moment_is_round_off():
    own, least = section(), 0.26 * 0.3 * 30 ** (2 / 3) / 500 * DEPTHS
    noise = 1e-4 * 0.294 * 20 * 250**2
    found = own.required(noise * np.array([[[0, 0], [0.95, 0]], [[0, 0], [0, 1.05]]]))
    assert found == approx(np.array([least * [[1], [0]], least]))


def test_skew_shear_takes_the_depths_and_the_bars_of_both_directions():
    steel, heading = np.array([[[2.0, 1.0], [1.5, 3.0]]]), np.array([[0.6, -0.8]])
    d, rho = DEPTHS @ [0.36, 0.64], steel[0] / DEPTHS @ [0.36, 0.64]
    assert section().shear_resistance(heading, steel, BOTH)[0] == approx(concrete_shear(d, rho))
    loading = Part("", (Step("V", 90.0, "force per width"),))
    check = section().shear_check(loading, heading[0], steel[0], 1)
    assert check.utilisation == approx(90 / concrete_shear(d, rho)[1])


@pytest.mark.parametrize(("across", "is_raised"), [(0.1, False), (0.2, True)])
def test_bars_are_raised_just_enough_for_shear_but_not_those_far_across_it(across, is_raised):
    steel, shares = np.full((1, 2, 2), 0.5), np.array([1 - across, across])
    top = np.array([[False, True]])
    found = section().for_shear(np.array([170.0]), shares[None] ** 0.5, steel, top)[0]
    assert concrete_shear(DEPTHS[1] @ shares, found[1] / DEPTHS[1] @ shares) == approx(170)
    assert found[0].tolist() == [0.5, 0.5] and (found[1, 1] > 0.5) == is_raised


@pytest.mark.parametrize(("fc", "most"), [(30.0, 0.8 * 0.448 * 20 / FYD), (50.0, 0.02)])
def test_no_bars_are_added_for_a_shear_that_the_most_would_not_carry(fc, most):
    steel, way = np.full((1, 2, 2), 0.5), np.array([[1.0, 0.0]])
    for share, expected in ((0.99, 0.99**3 * most * 270), (1.01, 0.5)):
        shear = np.array([share * concrete_shear(270, most, fc)])
        assert section(fc=fc).for_shear(shear, way, steel, BOTH)[0, 0, 0] == approx(expected)


def random_effects(seed, forces, movers):
    """With every arrangement (options, arrangements, places, forces) of five pieces of load."""
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(6, forces, 6))
    swept = np.sort(rng.normal(size=(6, forces, 2, movers)), axis=2)
    fixed, patterned = np.outer([1.35, 1.0], np.eye(6)[0]), np.outer([1.5, -0.7], 1 - np.eye(6)[0])
    moving = np.array([[1.5], [-0.6]])[:, :movers]
    factors = SimpleNamespace(names=("a", "b"), fixed=fixed, patterned=patterned, moving=moving)
    ends = product((0, 1), repeat=forces * movers)
    under = [swept[:, range(forces), list(own), 0] if movers else 0 for own in ends]
    every = [
        [
            values @ (f + p * [0, *on]) + m.sum() * u
            for on in product((0, 1), repeat=5)
            for u in under
        ]
        for f, p, m in zip(fixed, patterned, moving, strict=True)
    ]
    return Effects(factors, values, swept), np.array(every)


def test_a_mixture_is_bounded_by_every_arrangement_with_a_vehicle_and_negative_factors():
    effects, every = random_effects(0, 3, 1)
    weights = np.random.default_rng(1).normal(size=(6, 3))
    mixed = (every * weights).sum(axis=3)
    assert effects.bounds(weights) == approx(np.array([mixed.min(1).T, mixed.max(1).T]))
    for option in (0, 1):
        worst = every[option, mixed[option].argmax(axis=0), range(6)]
        assert effects.together(weights, np.full(6, option)) == approx(worst)


@pytest.mark.parametrize("size", [0.002, 500.0])
def test_the_search_finds_the_worst_of_a_convex_measure_round_any_size_of_column(size):
    effects, every = random_effects(2, 3, 0)
    scale = np.array([1, size, size])
    effects = Effects(effects.combinations, effects.values * scale[:, None], effects.swept)
    for place, lever in product(range(6), (0.03, 1.4, 9.0)):

        def measure(forces, lever=lever):
            return np.abs(forces[:, 0]) + lever / size * np.hypot(forces[:, 1], 0.3 * forces[:, 2])

        scores = measure(every[:, :, place].reshape(-1, 3) * scale)
        found = searching(effects[place : place + 1], size)(measure)
        assert measure(found.forces[None])[0] == approx(scores.max())
        assert found.combination == "ab"[scores.argmax() // 32]


@pytest.mark.parametrize("seed", range(4))
def test_the_principal_shear_is_the_greatest_in_any_arrangement_and_has_its_moments(seed):
    effects, every = random_effects(seed, 5, 0)
    found, every = demands_of(effects, np.zeros((6, 2, 2))), every.reshape(-1, 6, 5)
    sizes = np.hypot(every[..., 3], every[..., 4])
    worst = np.abs(sizes - found.shear).argmin(axis=0)
    # The directions that are tried are 11 degrees apart, so a lesser peak can hold the search.
    shares = found.shear / sizes.max(axis=0)
    assert shares.min() >= np.cos(np.pi / 32) and np.sort(shares)[1:] == approx(1)
    shear = every[worst, range(6), 3:]
    assert found.shear[:, None] * found.heading == approx(shear)
    assert (found.shear_option == worst // 32).all()
    tensors = every[..., [[0, 2], [2, 1]]]
    across = np.einsum("ka,nkab,kb->nk", found.heading, tensors, found.heading)
    assert found.bent == approx(np.column_stack([across.max(axis=0), -across.min(axis=0)]))
    assert [step.value for step in found.shearing(2).steps[:2]] == approx(shear[2])


def test_a_force_in_the_plane_is_taken_about_the_worse_of_two_planes_for_each_face():
    rng = np.random.default_rng(3)
    values, levers = rng.normal(size=(20, 8, 1)), np.tile([[0.4, 0.9], [0.4, -0.9]], (20, 1, 1))
    one = SimpleNamespace(
        names=("a",), fixed=np.ones((1, 1)), patterned=np.zeros((1, 1)), moving=np.empty((1, 0))
    )
    found = demands_of(Effects(one, values, np.empty((20, 8, 2, 0))), levers)
    for k, (forces, face) in enumerate(product(values[..., 0], (0, 1))):
        about = [(1 - 2 * face) * (forces[:3] + lever * forces[5:]) for lever in levers[0, face]]
        expected = np.max([by_the_book(*moments) for moments in about], axis=0)
        assert found.moment[k // 2, face] == approx(expected, abs=1e-6)
    assert (found.plain + found.share * found.twist).clip(0) == approx(found.moment, abs=1e-6)
    assert np.hypot(*no_demands(1).heading[0]) == 1
