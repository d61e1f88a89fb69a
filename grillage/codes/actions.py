"""Load cases sorted by their action, and the arithmetic of combining them."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

from grillage import limits

Factors = dict[str, float]
"""The factor on each load case."""
Combinations = dict[str, Factors]


class Action(NamedTuple):
    """A variable action."""

    kind: str
    """"imposed", "snow", "wind" or "temperature"."""
    category: str | None
    forms: tuple[Factors, ...]
    """The ways in which it acts, one at a time: each direction of wind, say."""
    patterned: bool
    """Whether it is absent wherever it helps, and so needs no combination without it."""

    def times(self, factor: float, *, optional: bool = True) -> list[Factors]:
        """Each of its forms with a factor; and its absence, if that is `optional`."""
        forms = [{case: factor * own for case, own in form.items()} for form in self.forms]
        return [*forms, {}] if optional and not self.patterned else forms


class Actions(NamedTuple):
    permanent: tuple[str, ...]
    variable: tuple[Action, ...]

    def dead(self, factor: float) -> list[Factors]:
        return [dict.fromkeys(self.permanent, factor)]

    def of(self, *kinds: str) -> list[Action]:
        return [action for action in self.variable if action.kind in kinds]


def sorted_actions(
    cases: Mapping[str, tuple[str, str | None]], patterned: Iterable[str]
) -> Actions:
    """From each case's action and category.

    Imposed cases of one category act together, and so do all cases of snow. Cases of wind act one
    at a time and in either sense. Cases of temperature act one at a time.
    """
    groups: dict[tuple[str, str | None], list[str]] = {}
    for case, key in cases.items():
        groups.setdefault(key, []).append(case)
    permanent, variable, free = groups.pop(("permanent", None), []), [], set(patterned)
    for (kind, category), names in groups.items():
        if kind in ("wind", "temperature"):
            senses = (1.0, -1.0) if kind == "wind" else (1.0,)
            forms = [{name: sense} for name in names for sense in senses]
        else:
            forms = [dict.fromkeys(names, 1.0)]
        variable.append(Action(kind, category, tuple(forms), free.issuperset(names)))
    return Actions(tuple(permanent), tuple(variable))


def combined(*terms: Sequence[Factors]) -> list[Factors]:
    """Every way of taking one alternative from each term."""
    _require_few(prod(map(len, terms)))
    return [
        {case: round(factor, 12) for part in parts for case, factor in part.items() if factor}
        for parts in product(*terms)
    ]


def named(combinations: Iterable[Factors]) -> Combinations:
    """Each under its own formula, such as "1.35 dead + 1.5 live", and each only once."""
    found: dict[frozenset[tuple[str, float]], Factors] = {}
    for factors in filter(None, combinations):
        found.setdefault(frozenset(factors.items()), factors)
    _require_few(len(found))
    return {_formula(factors): factors for factors in found.values()}


def _require_few(count: int) -> None:
    mend = (
        "use fewer cases of wind and temperature and fewer categories of imposed load, or list "
        "your own combinations in design.ultimate"
    )
    limits.require("combinations", count, ("cases",), mend)


def _formula(factors: Factors) -> str:
    terms = (f"{'-' if f < 0 else '+'} {round(abs(f), 4)} {case}" for case, f in factors.items())
    return " ".join(terms).removeprefix("+ ")
