"""Both factorisations against dense LAPACK, and against each other on a building."""

import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.sparse import block_diag, csr_array, diags_array, kron, kronsum, random_array
from threadpoolctl import threadpool_info, threadpool_limits

import grillage
from benchmarks.building import building
from grillage import ModelError, UnstableError
from grillage.engine.linalg import cholesky, factor, ordering, threads
from grillage.engine.linalg.cholesky import Cholesky, negative_eigenvalues
from grillage.engine.linalg.ordering import groups_of, plan_fronts
from tests.engine.frames import assert_alike, solved


def own(matrix, freedom):
    return Cholesky(matrix, plan_fronts(groups_of(matrix, freedom)))


def extra(matrix, freedom):
    pytest.importorskip("cvxopt")
    from grillage.engine.linalg.cholmod import cholmod

    return cholmod(matrix, groups_of(matrix, freedom))


def random_matrix(size, seed):
    """Two unconnected parts, with nodes of one row or several."""
    rng = np.random.default_rng(seed)
    halves = [random_array((size, size), density=min(1, 2 / size), random_state=rng) for _ in "ab"]
    matrix = block_diag([half.T @ half for half in halves]).toarray() + 0.1 * np.eye(2 * size)
    return matrix, np.cumsum(rng.integers(1, 7, 2 * size))


@pytest.mark.parametrize("factorise", [own, extra])
@pytest.mark.parametrize("size", [1, 7, 600])
@pytest.mark.parametrize("columns", [1, 2, 5])
def test_solutions_match_a_dense_solve(factorise, size, columns):
    matrix, freedom = random_matrix(size, seed=columns)
    loads = np.random.default_rng(0).normal(size=(len(freedom), columns))
    given = loads.copy()
    assert_alike(
        factorise(csr_array(matrix), freedom)(given), np.linalg.solve(matrix, loads), 1e-11
    )
    assert np.array_equal(given, loads)


@pytest.mark.parametrize("factorise", [own, extra])
def test_a_flat_floor_is_split_into_stretching_and_bending(factorise):
    result = grillage.solve(grillage.from_dict(building(2, 1, 2)))
    free = np.flatnonzero(result.structure.supports.ravel() == 0)
    matrix = result.system.stiffness()[free][:, free]
    assert set(np.diff(groups_of(matrix, free).first)) == {3}
    loads = np.random.default_rng(0).normal(size=(len(free), 3))
    assert_alike(factorise(matrix, free)(loads), np.linalg.solve(matrix.toarray(), loads), 1e-9)


@pytest.mark.parametrize("factorise", [own, extra])
def test_an_indefinite_matrix_is_reported(factorise):
    with pytest.raises(np.linalg.LinAlgError):
        factorise(csr_array([[1.0, 2.0], [2.0, 1.0]]), np.arange(2))


@pytest.fixture(params=["0", "1"], ids=["default", "fast"])
def either_install(request, monkeypatch):
    if request.param == "1":
        pytest.importorskip("cvxopt")
    monkeypatch.setenv("GRILLAGE_FAST", request.param)
    monkeypatch.setattr(factor, "_FAST_ROWS", 0)


def test_the_benchmark_building_sags_as_in_opensees_and_pynite(either_install):
    lowest = solved(building(4, 4, 2))["case0"].displacements[:, 2].min()
    assert lowest == pytest.approx(-0.00371760904252, rel=1e-10)


def test_a_mechanism_is_told_in_the_same_words(either_install):
    tables = building(1, 1, 1)
    tables["supports"] = {name: ["uy", "uz", "rx"] for name in tables["supports"]}
    with pytest.raises(UnstableError, match="can slide along X: fix ux at n0_0_0"):
        solved(tables)


def test_a_long_ring_tied_to_one_hub():
    """As in a diaphragm. Influence dies away along the ring, but fill does not."""
    count = 3000
    ring = np.arange(count)
    ends = np.r_[ring, ring], np.r_[np.roll(ring, 1), np.full(count, count)]
    graph = csr_array((np.repeat([1, 1e-6], count), ends), shape=(count + 1, count + 1))
    graph = graph + graph.T
    matrix = csr_array(diags_array(graph.sum(axis=1) + 1e-6) - graph)
    expected = np.random.default_rng(0).normal(size=(count + 1, 1))
    assert_alike(own(matrix, 6 * np.arange(count + 1))(matrix @ expected), expected)


def lattice(side, across=6):
    """A square net of nodes, each of whose rows is tied to every row of its neighbours."""
    line = diags_array([-1.0, 2.01, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    matrix = csr_array(kron(kronsum(line, line), np.eye(across) + 0.1))
    return matrix, (6 * np.arange(side**2)[:, None] + np.arange(across)).ravel()


def test_loads_on_few_rows_each_and_an_empty_column():
    matrix, freedom = lattice(12)
    loads = np.zeros((len(freedom), 7))
    loads[[0, 5, 400, 863, 3, 500], [0, 1, 2, 4, 5, 6]] = [1, -2, 3, -4, 5, 6]
    assert_alike(own(matrix, freedom)(loads), np.linalg.solve(matrix.toarray(), loads), 1e-11)


def test_negative_eigenvalues_are_counted_as_a_dense_solver_counts_them():
    matrix, freedom = lattice(13)
    values, fronts = np.linalg.eigvalsh(matrix.toarray()), plan_fronts(groups_of(matrix, freedom))
    for shift in (0.0, 0.4, 1.7, 2.9, 4.3, 6.1, 20.0):
        shifted = csr_array(matrix - diags_array(np.full(len(freedom), shift)))
        assert negative_eigenvalues(shifted, fronts) == (values < shift).sum()


@pytest.mark.parametrize("columns", [1, 4])
def test_nothing_depends_on_blas_working_in_place(monkeypatch, columns):
    def copying(routine):
        return lambda *given, **keys: routine(
            *given, **{key: value for key, value in keys.items() if "overwrite" not in key}
        )

    for name in ("dgemm", "dgemv", "dsyrk", "dtpsv", "dtrsm", "dpotrf"):
        monkeypatch.setattr(cholesky, name, copying(getattr(cholesky, name)))
    matrix, freedom = lattice(10)
    expected = np.random.default_rng(0).normal(size=(len(freedom), columns))
    assert_alike(own(matrix, freedom)(matrix @ expected), expected, 1e-10)


def test_the_order_fills_in_far_less_than_a_band():
    """SuperLU gives the order as a by-product, so this would notice if it ceased to."""
    side = 60
    matrix, freedom = lattice(side)
    assert cholesky._entries(plan_fronts(groups_of(matrix, freedom))) < 0.6 * 36 * side**3


def test_a_plan_is_reused_for_the_same_pattern_and_no_other(monkeypatch):
    made, planned = [], ordering._planned
    ordering._remembered.cache_clear()
    monkeypatch.setattr(ordering, "_planned", lambda groups: made.append(1) or planned(groups))
    matrix, freedom = lattice(8)
    tie = csr_array(([1.0, -1.0, -1.0, 1.0], ([0, 0, 380, 380], [0, 380, 0, 380])), matrix.shape)
    stiffer = csr_array(matrix + diags_array(np.arange(len(freedom), dtype=float)))
    expected = np.random.default_rng(0).normal(size=(len(freedom), 1))
    for each, plans in ((matrix, 1), (stiffer, 1), (matrix + tie, 2), (matrix, 2)):
        assert_alike(factor.factorise(each, freedom, 1)(each @ expected), expected, 1e-10)
        assert len(made) == plans


@pytest.mark.parametrize("across", [2, 6])
def test_the_memory_foretold_is_the_memory_taken(across):
    matrix, freedom = lattice(50, across)
    fronts = plan_fronts(groups_of(matrix, freedom))
    tracemalloc.start()
    try:
        Cholesky(matrix, fronts)
        taken = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert cholesky.peak_bytes(matrix, fronts) == pytest.approx(taken, rel=0.1)


def test_a_matrix_too_large_for_the_memory_is_refused(either_install, monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_MEMORY_BYTES", "1e6")
    with pytest.raises(ModelError, match="solving this model needs about"):
        factor.factorise(*lattice(40), 1)


def test_blas_is_held_to_one_thread_and_then_let_go(monkeypatch):
    """With a stand-in for Accelerate, in whose threading 0 is many and 1 is single."""
    settings = [0]
    apple = SimpleNamespace(BLASGetThreading=lambda: settings[-1], BLASSetThreading=settings.append)
    monkeypatch.setattr(threads, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(threads, "ctypes", SimpleNamespace(CDLL=lambda path: apple))
    with threadpool_limits(2, "blas"), threads.Blas().one_thread():
        assert settings == [0, 1]
        assert {p["num_threads"] for p in threadpool_info() if p["user_api"] == "blas"} <= {1}
    assert settings == [0, 1, 0]
    del apple.BLASSetThreading
    with threads.Blas().one_thread():
        assert settings == [0, 1, 0]
