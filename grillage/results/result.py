"""A solved model: its load cases and combinations by name."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from grillage.arrays import Floats
from grillage.engine.system import System
from grillage.errors import ModelError, unknown
from grillage.frame.common import Model
from grillage.frame.loadset import Loading
from grillage.results.state import State

ModelT = TypeVar("ModelT", bound=Model)
CaseT = TypeVar("CaseT")

_CASES_KEPT = 8


class UnknownCase(ModelError, KeyError):
    """Also a `KeyError`, as a mapping's must be."""


class Result(Mapping[str, CaseT], Generic[ModelT, CaseT]):
    """The load cases and then the combinations. A patterned case has all its pieces present."""

    def __init__(
        self,
        model: ModelT,
        system: System,
        loading: Loading,
        make_case: Callable[[str, State], CaseT],
        warnings: Iterable[str] = (),
    ) -> None:
        """Solves every column of `loading`."""
        self.model, self.system, self.loading = model, system, loading
        self.structure = system.structure
        self.solution = system.solve(loading.loads)
        self.cases = tuple(dict.fromkeys(loading.case))
        self.combinations = tuple(loading.combinations)
        self._factors = {case: {case: 1.0} for case in self.cases} | loading.combinations
        self._make_case, self._given = make_case, tuple(warnings)
        self._recent: dict[str, CaseT] = {}

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What is allowed but probably not meant, and any loss of accuracy."""
        return (*self._given, *self.system.warnings, *self.solution.warnings)

    def weights(self, name: str) -> Floats:
        """(c,): the factor on each column of the solution in a case or combination."""
        if name not in self._factors:
            raise UnknownCase(unknown("load case or combination", name, self._factors))
        factors = self._factors[name]
        return np.array([factors.get(case, 0.0) for case in self.loading.case], dtype=float)

    def __getitem__(self, name: str) -> CaseT:
        # Only the latest are kept, as each holds arrays as large as the model.
        if name not in self._recent:
            case = self._make_case(name, State(self.solution, self.weights(name)))
            self._recent = dict([*self._recent.items(), (name, case)][-_CASES_KEPT:])
        return self._recent[name]

    def __contains__(self, name: object) -> bool:
        return name in self._factors

    def __iter__(self) -> Iterator[str]:
        return iter(self._factors)

    def __len__(self) -> int:
        return len(self._factors)

    def __repr__(self) -> str:
        return f"<Result of {', '.join(map(repr, self)) or 'no loads'}>"
