"""The element, the elimination of freedoms and the search for extremes, each against a textbook."""

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.sparse import diags_array

from grillage import ModelError, UnstableError
from grillage.engine.constraints import constrain
from grillage.engine.linalg.algebra import carry, distinct_rows
from grillage.engine.linalg.factor import lu
from grillage.frame.compile import compile_frame
from grillage.io import from_dict
from grillage.results.polynomials import extremes, sample_points
from tests.engine.frames import assert_alike, solved
from tests.frames.build import CANTILEVER, CLAMPED, EIY, GAZ, SHEAR, SIMPLE, beam, load, tables


def test_the_bending_stiffness_is_przemieniecki_s():
    L = 2.0
    system = solved(tables({"A": 0, "B": L}, ["AB"], CANTILEVER, analysis=SHEAR)).system
    phi = 12 * EIY / (GAZ * L**2)
    near, far = (4 + phi) * L**2, (2 - phi) * L**2
    expected = [
        [12, -6 * L, -12, -6 * L],
        [-6 * L, near, 6 * L, far],
        [-12, 6 * L, 12, 6 * L],
        [-6 * L, far, 6 * L, near],
    ]
    found = system.stiffness().toarray()[np.ix_([2, 4, 8, 10], [2, 4, 8, 10])]
    assert_alike(found, np.array(expected) * EIY / (L**3 * (1 + phi)), 1e-13)


@pytest.mark.parametrize("spring", [1e-12, 1e-6, 1e20])
@pytest.mark.parametrize("end", ["start", "end"])
def test_an_extreme_joint_spring_costs_no_digits(spring, end):
    heavy = load("distributed", "AB", fz=-10)
    case = beam(6, CLAMPED, heavy, member={f"release_{end}": {"ry": spring}})
    sprung = 30 / (1 + 4 * EIY / (6 * spring))
    moments = case.end_forces[0, :, 4][:: 1 if end == "start" else -1]
    assert_alike(moments, [-sprung, -45 + sprung / 2], 1e-13)


def test_a_shear_centre_turns_a_load_on_the_centroid_into_torque():
    case = beam(4, CANTILEVER, load("node", "B", fz=-10), section={"shear_centre": [0.2, 0]})
    assert_alike(case.forces("AB", at=1).T, 2.0)
    assert case.reaction("A").mx == pytest.approx(0, abs=1e-12)


def test_a_member_without_torsion_twists_evenly_between_its_nodes():
    case = beam(4, CLAMPED, load("settlement", "B", rx=0.02), section={"J": 0})
    assert [case.twist("AB", at) for at in (0, 1, 4)] == pytest.approx([0, 0.005, 0.02])
    assert not case.end_forces.any()


def test_equal_elements_are_computed_once():
    nodes = {name: float(k) for k, name in enumerate("ABCDE")}
    members = {"AB": {}, "BC": {}, "CD": {"roll": 10}, "DE": {}}
    elements = solved(tables(nodes, members, CANTILEVER)).system.elements.bars
    assert len(elements.length) == 2


def test_distinct_rows_rebuild_the_table():
    table = np.random.default_rng(0).choice([0.0, -0.0, 1.0, -1.0, np.inf], size=(3000, 4))
    sample, which = distinct_rows(table)
    assert np.array_equal(table[sample][which], table)
    assert len(sample) == len(np.unique(table + 0.0, axis=0))


@pytest.mark.parametrize("seed", range(30))
def test_elimination_leaves_exactly_the_motions_that_the_ties_allow(seed):
    rng, names = np.random.default_rng(seed), list("ABCDEFGHIJ")
    points = np.column_stack([rng.uniform(-5, 5, (10, 2)), np.arange(10) // 5 * 3.0])
    links, rows = {}, []
    for k in range(5):
        diaphragm = k % 2 == 0
        pool = np.arange(5) + 5 * rng.integers(2) if diaphragm else 10
        first, *others = rng.choice(pool, 3 if diaphragm else 2, replace=False)
        nodes = [names[node] for node in (first, *others)]
        links[f"L{k}"] = {"nodes": nodes, "kind": "diaphragm" if diaphragm else "rigid"}
        for other in others:
            tie = np.zeros((6, 10, 6))
            tie[:, first], tie[:, other] = carry(points[other] - points[first]), -np.eye(6)
            rows += list(tie.reshape(6, 60)[[0, 1, 5] if diaphragm else slice(None)])
    supports = {names[k]: [str(rng.choice(["ux", "uy", "uz", "rz"]))] for k in rng.choice(10, 4)}
    frame = from_dict(tables(dict(zip(names, points, strict=True)), ["AB"], supports, links=links))
    structure = compile_frame(frame).structure
    allowed, held = null_space(np.array(rows)), np.flatnonzero(structure.supports)
    if np.linalg.matrix_rank(allowed[held], tol=1e-9) < len(held):
        with pytest.raises(ModelError, match="tied rigidly"):
            constrain(structure)
        return
    found = constrain(structure)
    basis = np.hstack([found.by_free.toarray(), found.by_held.toarray()])
    assert np.abs(np.array(rows) @ basis).max() < 1e-9
    assert np.linalg.matrix_rank(basis) == basis.shape[1] == allowed.shape[1]
    assert_alike(basis[held], np.eye(basis.shape[1])[-len(held) :])


@pytest.mark.parametrize("degree", [3, 5])
def test_extremes_of_polynomials_match_their_roots(degree):
    rng = np.random.default_rng(degree)
    curves = [np.polynomial.Polynomial.fromroots(rng.random(k % degree + 1)) for k in range(200)]
    samples = np.array([curve(sample_points(degree)) for curve in curves]).T
    found = extremes(samples, np.arange(200), np.tile([0.0, 1.0], (200, 1)))
    values = [curve(np.r_[0, 1, curve.deriv().roots().real]) for curve in curves]
    assert_alike(found.low, [each.min() for each in values], 1e-12)
    assert_alike(found.high, [each.max() for each in values], 1e-12)


def test_a_straight_beam_on_a_pin_and_a_roller_is_a_plane_frame():
    supports = {"A": "pinned", "B": ["uz"]}
    assert beam(4, supports, load("point", "AB", at=2, fz=-2)).forces("AB", 2).My == pytest.approx(
        2
    )
    for outside in ({"fy": 1e-3}, {"mx": 1e-3}):
        with pytest.raises(UnstableError):
            beam(4, supports, load("point", "AB", at=2, fz=-2, **outside))


def test_a_mechanism_s_message_names_the_release():
    with pytest.raises(UnstableError, match="release of ry at the start of member AB"):
        beam(4, CANTILEVER, member={"release_start": ["ry"]})


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"materials": {"stuff": {"E": 30, "nu": 0.2}}}, "material stuff has E = 30 kN/m"),
        ({"loads": [load("distributed", "AB", fz=-400)]}, "more than a tenth of the span"),
        ({"nodes": {"A": [0, 0, 0], "B": [0, 1e-4, 3]}, "supports": CANTILEVER}, "leans by"),
    ],
)
def test_what_is_probably_a_slip_gets_a_warning(changes, warning):
    sound = tables({"A": 0, "B": 6}, ["AB"], SIMPLE)
    assert not solved(sound | {"loads": [load("distributed", "AB", fz=-300)]}).warnings
    (found,) = solved(sound | changes).warnings
    assert warning in found


def test_the_limit_on_freedoms_is_kept(monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_FREEDOMS", "11")
    with pytest.raises(ModelError, match="12 degrees of freedom"):
        beam(4, CANTILEVER)


def test_small_imbalances_that_add_up_are_not_taken_for_an_answer(monkeypatch):
    def too_stiff(matrix, node, columns):
        """As round-off does to a chain of 30,000 elements: each node is nearly in balance."""
        return lu(matrix + diags_array(1e-9 * matrix.diagonal()))

    monkeypatch.setattr("grillage.engine.analyses.static.factorise", too_stiff)
    nodes = {f"n{k}": k / 300 for k in range(3001)}
    members = {f"m{k}": {"nodes": [f"n{k}", f"n{k + 1}"]} for k in range(3000)}
    with pytest.raises(ModelError, match="no reliable digits"):
        solved(tables(nodes, members, {"n0": "fixed"}, [load("node", "n3000", fz=-1)]))
