"""The eigen-solver and the Sturm count, on matrices whose eigenvalues are known."""

import numpy as np
import pytest
from scipy.linalg import eigh
from scipy.sparse import block_diag, csr_array, diags_array, eye_array, kronsum

from grillage.engine.linalg.eigen import Pencil
from grillage.engine.linalg.factor import factorise
from grillage.errors import ModelError


def chain(size):
    return diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(size, size))


def of_chain(size):
    return 4 * np.sin(np.pi * np.arange(1, size + 1) / (2 * size + 2)) ** 2


def pencil(stiffness, weighting):
    stiffness, freedom = csr_array(stiffness), np.arange(stiffness.shape[0])
    return Pencil(stiffness, csr_array(weighting), factorise(stiffness, freedom, 1), freedom)


def test_the_sturm_count_is_right_across_the_whole_spectrum():
    grid = pencil(kronsum(chain(40), chain(31)), eye_array(40 * 31))
    exact = np.add.outer(of_chain(40), of_chain(31)).ravel()
    for shift in (0.01, 0.0333, 0.51, 2.13, 4.1, 7.7, 9.0):
        assert grid.count_below(shift) == (exact < shift).sum()


@pytest.mark.parametrize("count", [5, 30, 33])
def test_every_copy_of_a_repeated_eigenvalue_is_found(count):
    copies = pencil(block_diag([chain(25)] * 30), eye_array(750))
    values, vectors = copies.lowest(count)
    assert values == pytest.approx(of_chain(25).repeat(30)[:count], rel=1e-9)
    assert vectors.T @ (copies.stiffness @ vectors) == pytest.approx(np.eye(count), abs=1e-9)


def test_a_mode_that_the_first_search_passes_over_is_found_by_the_second(monkeypatch):
    search, calls = Pencil._lanczos, []

    def forgetful(self, count, *rest):
        calls.append(count)
        if calls[1:]:
            return search(self, count, *rest)
        return np.delete(search(self, count + 1, *rest), 3, axis=1)

    monkeypatch.setattr(Pencil, "_lanczos", forgetful)
    assert pencil(chain(400), eye_array(400)).lowest(6)[0] == pytest.approx(of_chain(400)[:6])
    assert calls == [6, 1]


def test_a_known_count_is_met_without_counting_again(monkeypatch):
    search, calls = Pencil._lanczos, []

    def forgetful(self, count, *rest):
        calls.append(count)
        return (
            search(self, count + 1, *rest)[:, :-1]
            if len(calls) == 2
            else search(self, count, *rest)
        )

    own, exact = pencil(chain(400), eye_array(400)), of_chain(400)
    monkeypatch.setattr(Pencil, "_lanczos", forgetful)
    with monkeypatch.context() as patch:
        patch.delattr(Pencil, "count_below")
        assert own.lowest(6, exact[5:7].mean())[0] == pytest.approx(exact[:6])
    assert own.lowest(6, exact[5:7].mean())[0] == pytest.approx(exact[:6])
    assert calls == [6, 6, 1]


def test_a_count_that_no_search_can_meet_is_refused(monkeypatch):
    monkeypatch.setattr(Pencil, "count_below", lambda self, shift: 9)
    with pytest.raises(ModelError, match="may have caused a mode to be missed"):
        pencil(chain(400), eye_array(400)).lowest(6)


@pytest.mark.parametrize("size", [50, 400])
def test_a_singular_or_indefinite_weighting_gives_only_its_positive_eigenvalues(size):
    few = np.zeros(size)
    few[[3, 17, 30, 41]] = 1.0, 2.0, -3.0, 0.5
    for weights, there in ((few, 3), (np.cos(np.arange(size) / 7), 5)):
        inverses = eigh(np.diag(weights), chain(size).toarray())[0][::-1]
        own = pencil(chain(size), diags_array(weights))
        assert own.lowest(5)[0] == pytest.approx(1 / inverses[:there], rel=1e-8)
        assert own.bound(3) >= (1 - 1e-9) / inverses[2]
