"""Checks on the numbers given to a hand method."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Bools, Floats
from grillage.errors import ModelError, Problem, unknown

T = TypeVar("T")


def _rule(holds: Callable[[Floats], Bools], wanted: str) -> Callable[..., None]:
    def require(**values: ArrayLike) -> None:
        def is_good(value: ArrayLike) -> bool:
            try:
                numbers = np.asarray(value)
            except ValueError:
                return False
            return numbers.dtype.kind in "iuf" and numbers.size > 0 and bool(holds(numbers).all())

        problems = [
            Problem((name,), f"{value!r} will not do; give {wanted}.")
            for name, value in values.items()
            if not is_good(value)
        ]
        if problems:
            raise ModelError(problems)

    return require


finite = _rule(np.isfinite, "a finite number")
positive = _rule(lambda v: np.isfinite(v) & (v > 0), "a finite number above zero")
not_negative = _rule(lambda v: np.isfinite(v) & (v >= 0), "a finite number, zero or more")
stiffness = _rule(lambda v: v >= 0, "zero or more, or inf for a rigid one")
fraction = _rule(lambda v: (v >= 0) & (v <= 1), "a number from 0 to 1")
carried = _rule(lambda v: np.abs(v) <= 1, "a number from -1 to 1")
whole = _rule(lambda v: np.isfinite(v) & (v >= 0) & (v == np.floor(v)), "a whole number")


def each(name: str, value: ArrayLike, *shape: int) -> Floats:
    """One value for all, or one each."""
    try:
        return np.broadcast_to(np.asarray(value, dtype=float), shape).copy()
    except ValueError:
        count = " by ".join(map(str, shape))
        raise ModelError(Problem((name,), f"give one number, or {count} of them.")) from None


def chosen(name: str, value: str, options: Mapping[str, T]) -> T:
    if value not in options:
        raise ModelError(Problem((name,), unknown("choice", value, options)))
    return options[value]
