"""A solved model: its load cases and combinations by name."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.second_order import SecondOrder
from grillage.engine.analyses.separate import Analysis, Separate, solve_separately
from grillage.engine.analyses.static import System
from grillage.engine.one_way.settling import Settling
from grillage.engine.thrust.forces import AxialForces
from grillage.engine.thrust.geometry import Geometry, Scope
from grillage.errors import ModelError, UnstableError, unknown
from grillage.frame.common import Model
from grillage.frame.loadset import Loading, LoadSet
from grillage.results.arrangements import Arrangement
from grillage.results.bounds.screen import Screen
from grillage.results.cautions.buckling import near_buckling
from grillage.results.envelope import Envelope, Mover, Option
from grillage.results.state import State

CaseT = TypeVar("CaseT")
EnvelopeT = TypeVar("EnvelopeT")

_CASES_KEPT = 8
_FIRST_ORDER = (
    "`order = 2` does not apply here: this analysis uses the first-order stiffness, which axial "
    "forces do not change."
)
_ALL_ACTIVE = (
    "`only` does not apply here: this analysis takes every member and support as acting both ways."
)
_FULLY_LOADED = (
    "in second order, every load arrangement of {name!r} uses the stiffness of the fully loaded "
    "structure, with any moving vehicle in its middle position. That is on the safe side if no "
    "other arrangement gives a member more axial compression."
)


class UnknownCase(ModelError, KeyError):
    """Also a `KeyError`, as a mapping's must be."""


class Result(Mapping[str, CaseT | EnvelopeT], Generic[CaseT, EnvelopeT]):
    """The load cases and then the combinations.

    One that holds a patterned case or a moving vehicle is an envelope, and answers in ranges.
    """

    movers: Sequence[Mover] = ()

    def __init__(
        self,
        model: Model,
        system: System,
        loading: Loading,
        warnings: Iterable[str],
        order: int,
        moving: Mapping[int, object],
        linear: bool,
    ) -> None:
        """Solves every vector of `loading`. The keys of `moving` are those of moving vehicles.

        If `linear`, the model's `order` and its one-way parts are set aside.
        """
        self.model, self.system, self.order = model, system, 1 if linear else order
        has_one_way = system.structure.one_way is not None
        self._is_one_way = has_one_way and not linear
        self.set_aside = ((_FIRST_ORDER,) * (order == 2) + (_ALL_ACTIVE,) * has_one_way) * linear
        """Warnings for an analysis that rests on this result, if it is linear and its model not."""
        self.structure = system.structure
        self.loading = self.given = loading
        """`loading` tells of the vectors of the solution, and `given` of the model's own."""
        self._factors = {case: {case: 1.0} for case in loading.case} | loading.combinations
        self._separate: Separate | None = None
        pieces = enumerate(loading.piece)
        self._optional = np.array([piece is not None or k in moving for k, piece in pieces], bool)
        self._inactive: dict[str, tuple[str, ...]] = {}
        if not self.unadded or not self._factors:
            self.solution = system.solve_compactly(loading.loads)
        else:
            self._separate = found = self._solve_separately(moving)
            self.solution, self.loading = found.solution, found.loading
            self._factors = {name: self._factors[name] for name in found.weights}
        self.combinations = tuple(loading.combinations)
        self.cases = tuple(name for name in self._factors if name not in loading.combinations)
        self.cautions = (*warnings, *system.warnings)
        """Those of the `warnings` that are about the model, and not about its static solution."""
        self._recent: dict[str, CaseT | EnvelopeT] = {}

    def _solve_separately(self, moving: Mapping[int, object]) -> Separate:
        factors = {name: self.given_weights(name) for name in self._factors}
        optional = self._optional & (not self._is_one_way)
        return solve_separately(self.system, self.given, factors, optional, moving, self._analysed)

    def _analysed(self, loads: LoadSet, name: str) -> Analysis:
        if not self._is_one_way:
            return SecondOrder(self._geometry, loads, name)
        settled = self._settling.settled(loads, name, self.order)
        self._inactive[name] = settled.inactive
        return settled

    @cached_property
    def screen(self) -> Screen:
        """One for every search of the members' peaks, since they share most of its work."""
        return Screen(self.solution)

    def inactive(self, name: str) -> tuple[str, ...]:
        """Returns the names of the members that are slack and the supports that lift off.

        Args:
            name: The name of a load case or combination.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> result.inactive("load")
            ()
        """
        self.factors(name)
        return self._inactive.get(name, ())

    @property
    def scope(self) -> Scope:
        """The elements whose axial forces count, in second order and in buckling."""
        return Scope.whole(self.structure)

    @property
    def unadded(self) -> str | None:
        """If the effects of loads do not add up, the reason as a phrase."""
        if self._is_one_way:
            return "with members or supports that act only one way"
        return None if self.order == 1 else "in second order"

    @cached_property
    def _settling(self) -> Settling:
        return Settling(self.system, self.scope)

    @cached_property
    def _geometry(self) -> Geometry:
        return Geometry(self.system, self.scope, self.given.loads)

    def axial_forces(self, name: str) -> AxialForces:
        """Of first order, in a case or combination with every piece present and no slack part."""
        loads = self.given.loads.combined(self.given_weights(name)[:, None])
        if self.structure.one_way is not None:
            settled = self._settling.settled(loads, name, 1)
            return AxialForces(settled.geometry, settled.first)
        return AxialForces(self._geometry, self.system.solve(loads))

    def _solver_for(self, vector: int) -> System | SecondOrder:
        """What solves the other positions of a moving vehicle."""
        found = self.system if self._separate is None else self._separate.moving[vector][1]
        assert isinstance(found, System | SecondOrder)
        return found

    def _require_superposition(self) -> None:
        if self.unadded:
            raise ModelError(
                f"{self.unadded} superposition does not apply, so there is no influence line or "
                "surface; put the load in a combination, or use a linear model."
            )

    def _require_patterns(self, name: str) -> None:
        if self._is_one_way and self.varies(name):
            raise ModelError(
                f"{self.unadded} superposition does not apply, so the worst pattern or vehicle "
                f"position in {name!r} cannot be found; remove `pattern` from its load cases, and "
                "write each arrangement that matters as a combination."
            )

    @abstractmethod
    def _case(self, name: str, state: State) -> CaseT: ...

    @abstractmethod
    def _enveloped(self, name: str, envelope: Envelope) -> EnvelopeT: ...

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences about input that was probably not meant, and about any loss of accuracy."""
        found = [*self.cautions, *self.solution.warnings]
        if self.order == 2:
            varied = [name for name in (*self.combinations, *self.cases) if self.varies(name)]
            found += [_FULLY_LOADED.format(name=n) for n in varied[:1] if not self._is_one_way]
        elif not self.set_aside:
            combined = {case for name in self.combinations for case in self.factors(name)}
            weights = {name: self.weights(name) for name in self if name not in combined}
            found += near_buckling(
                self.system, self.scope, self.solution, weights, self.axial_forces
            )
        return tuple(found)

    def factors(self, name: str) -> dict[str, float]:
        """The factor on each load case in a case or combination."""
        if self._separate is not None and name in self._separate.refused:
            raise UnstableError(*self._separate.refused[name].args)
        if name not in self:
            raise UnknownCase(unknown("load case or combination", name, self._factors))
        return self._factors[name]

    def given_weights(self, name: str) -> Floats:
        """The factor on each of the `given` vectors."""
        factors = self.factors(name)
        return np.array([factors.get(case, 0.0) for case in self.given.case], dtype=float)

    def weights(self, name: str) -> Floats:
        """(c,): the factor on each vector of the solution in a case or combination."""
        given = self.given_weights(name)
        return given if self._separate is None else self._separate.weights[name].copy()

    def _option(self, name: str) -> Option:
        self._require_patterns(name)
        weights = self.weights(name)
        movers = tuple((float(weights[m.vector]), m) for m in self.movers if weights[m.vector])
        weights[[mover.vector for mover in self.movers]] = 0.0
        optional = np.array([piece is not None for piece in self.loading.piece], dtype=bool)
        return Option(name, weights * ~optional, weights * optional, movers)

    def varies(self, name: str) -> bool:
        """Tells whether `result[name]` is an envelope, with pattern loading or a moving vehicle.

        Args:
            name: The name of a load case or combination.

        Example:
            >>> result = grillage.solve(grillage.load("models/waffle_floor.toml"))
            >>> result.varies("dead"), result.varies("ultimate")
            (False, True)
        """
        return bool(self.given_weights(name)[self._optional].any())

    def loaded(self, name: str) -> CaseT:
        """Returns an ordinary load case with all pattern loads present.

        Each moving vehicle is in its middle position. This arrangement is seldom the worst.

        Args:
            name: The name of a load case or combination.

        Example:
            >>> result = grillage.solve(grillage.load("models/waffle_floor.toml"))
            >>> fully_loaded = result.loaded("ultimate").deflection(3.6, 3.6)
        """
        return self._case(name, State(self.solution, self.weights(name)))

    def envelope(self, names: str | Iterable[str] | None = None) -> EnvelopeT:
        """Returns the envelope of load cases and combinations, in which each value is a range.

        Args:
            names: One name or several. By default all the combinations, or all the load cases if
                there are none.

        Example:
            >>> result = grillage.solve(grillage.load("models/office.toml"))
            >>> greatest = result.envelope(["dead", "ultimate"]).rib(3.75, 9).My.max
        """
        if names is None:
            names = self.combinations or self.cases
        chosen = [names] if isinstance(names, str) else list(names)
        if not chosen:
            raise ModelError("an envelope needs a load case or combination; name at least one.")
        options = [self._option(name) for name in chosen]
        return self._enveloped(", ".join(chosen), Envelope(self.solution, self.loading, options))

    def arranged(self, arrangement: Arrangement) -> CaseT:
        """Returns one load arrangement, with no moving vehicle, as an ordinary load case."""
        return self._case(arrangement.case, State(self.solution, self._arranged(arrangement)))

    def _arranged(self, arrangement: Arrangement) -> Floats:
        """The factor on each vector, with no moving vehicle."""
        option, loading = self._option(arrangement.case), self.loading
        weights = option.fixed
        vectors: dict[str, dict[str, int]] = {}
        for vector in np.flatnonzero(option.patterned).tolist():
            vectors.setdefault(loading.case[vector], {})[str(loading.piece[vector])] = vector
        for case, pieces in arrangement.pieces.items():
            if case not in vectors:
                raise ModelError(unknown(f"patterned case in {option.name!r}:", case, vectors))
            for piece in pieces:
                if piece not in vectors[case]:
                    raise ModelError(unknown(f"piece of {case!r}:", piece, vectors[case]))
                weights[vectors[case][piece]] = option.patterned[vectors[case][piece]]
        return weights

    def __getitem__(self, name: str) -> CaseT | EnvelopeT:
        # Only the latest are kept, as each holds arrays as large as the model.
        if name not in self._recent:
            case = self.envelope(name) if self.varies(name) else self.loaded(name)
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


class EnvelopeCase:
    """What the envelopes of frames and of floors share."""

    def __init__(self, name: str, envelope: Envelope) -> None:
        self.name, self.envelope = name, envelope

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.name!r}>"

    @cached_property
    def state(self) -> State:
        """The one arrangement that `Result.loaded` gives, which need not be the worst."""
        option, *others = self.envelope.options
        if others:
            raise ModelError("an envelope of several cases has no one state; ask for one of them.")
        weights = option.fixed + option.patterned
        for factor, mover in option.movers:
            weights[mover.vector] = factor
        return State(self.envelope.solution, weights)
