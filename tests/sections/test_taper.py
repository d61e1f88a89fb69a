"""The sections along a taper, against the closed forms of the sizes there."""

import numpy as np
import pytest
from pytest import approx

from grillage.sections.model import Factors, Section
from grillage.sections.taper import Taper

T = np.linspace(0, 1, 41)
GIVEN = {"A": 1.0, "Iy": 1.0, "Iz": 1.0, "J": 1.0}


def taper(start, end):
    return Taper(*(Section(**{"material": "c"} | keys) for keys in (start, end)))


def rectangle(b, h, **keys):
    return {"shape": "rectangle", "b": b, "h": h, **keys}


@pytest.mark.parametrize(("first", "last"), [(0.9, 0.6), (0.05, 3.0), (3.0, 0.05)])
def test_a_rectangle_whose_sizes_are_linear(first, last):
    b, h = 0.3 + 0.2 * T, first + (last - first) * T
    A, Iy, Iz, Iyz, J, Ay, Az, *_, gross = (
        taper(rectangle(0.3, first), rectangle(0.5, last)).constants(T).T
    )
    expected = [b * h, b * h**3 / 12, h * b**3 / 12, 0 * T, b * h / 1.2, b * h / 1.2, b * h]
    assert np.array([A, Iy, Iz, Iyz, Ay, Az, gross]) == approx(np.array(expected), rel=1e-9)
    long, short, n = np.maximum(b, h), np.minimum(b, h), np.arange(1.0, 400, 2)[:, None]
    series = (np.tanh(n * np.pi * long / short / 2) / n**5).sum(axis=0)
    saint_venant = long * short**3 / 3 * (1 - 192 / np.pi**5 * short / long * series)
    assert saint_venant == approx(J, rel=1e-6)


def test_stated_constants_and_factors_are_linear():
    start = GIVEN | {"Iyz": -0.2, "shear_centre": (0.1, -0.3)}
    end = GIVEN | {"A": 3.0, "Iy": 5.0, "factors": Factors(A=0.5)}
    found = taper(start, end).constants(np.array([0.25]))[0]
    assert found == approx([1.5 * 0.875, 2, 1, -0.15, 1, np.inf, np.inf, 0.075, -0.225, 1.5])


def test_a_constant_stated_at_one_end_runs_to_the_shape_s_own_at_the_other():
    found = taper(rectangle(0.3, 0.6, Iy=0.01), rectangle(0.3, 0.2)).constants(np.array([0.5]))
    assert found[0, :2] == approx([0.12, (0.01 + 0.3 * 0.2**3 / 12) / 2])


@pytest.mark.parametrize(
    ("first", "last", "sizes"),
    [
        (1, 10, [1, 2, 4, 8, 10]),
        (10, 1, [10, 5, 2.5, 1.25, 1]),
        (1, 2, [1, 2]),
        (2, 4.5, [2, 4, 4.5]),
    ],
)
def test_no_size_more_than_doubles_between_two_knots(first, last, sizes):
    knots = taper(rectangle(1.0, first), rectangle(1.1, last)).knots
    assert first + (last - first) * knots == approx(sizes)


@pytest.mark.parametrize(
    ("start", "end", "fault"),
    [
        (GIVEN, GIVEN, None),
        (GIVEN, GIVEN | {"material": "steel"}, "one material"),
        (GIVEN, rectangle(1.0, 1.0), "one shape"),
        (GIVEN, GIVEN | {"Az": 1.0}, "only one of the two sections has Az"),
        (GIVEN | {"J": 2.0}, GIVEN | {"J": 1.9e4}, None),
        (GIVEN | {"J": 2.0}, GIVEN | {"J": 2.1e4}, "J goes from 2 to 21000"),
        # 1 - Iyz² / (Iy Iz) goes from 1 to 0.28, and to 0.23.
        (GIVEN, GIVEN | {"Iy": 2.0, "Iz": 8.0, "Iyz": 3.4}, None),
        (GIVEN, GIVEN | {"Iy": 2.0, "Iz": 8.0, "Iyz": 3.5}, "Iyz changes too much"),
    ],
)
def test_what_cannot_taper(start, end, fault):
    assert [fault in text for text in taper(start, end).faults()] == [True] * bool(fault)
