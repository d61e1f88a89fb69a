"""What a sweep collects. Each is parsed as a call with plain values, and never run as code."""

import ast
from dataclasses import dataclass, is_dataclass
from functools import cached_property
from typing import Any

from grillage.errors import ModelError, unknown
from grillage.floor.model import Floor
from grillage.floor.results.values import SlabForces
from grillage.frame.model import Frame
from grillage.reinforcement.design import Design, design
from grillage.solving import solve
from grillage.studies.compare import Comparison, compare
from grillage.studies.compare.records import TITLES
from grillage.studies.summary import summarise
from grillage.studies.sweep.designs import QUESTIONS, TOTALS

_OF_A_FRAME = ("displacement", "reaction", "forces", "deflection", "twist", "shell", "foundation")
_OF_A_FLOOR = (
    *("rib", "beam", "twist", "column", "wall", "slab", "deflection", "reaction", "cut", "storey"),
    *("lintel", "error", "estimate", *QUESTIONS),
)
_EXAMPLE = 'write it like rib_sagging, beam("A", at=3).T or error("schmid", "torque.A")'


@dataclass(frozen=True)
class Reading:
    """A governing value or a design's total if `arguments` is None, and else a question."""

    text: str
    name: str
    arguments: tuple[Any, ...] | None
    keywords: dict[str, Any]
    fields: tuple[str, ...]

    @property
    def of_design(self) -> bool:
        return self.name in (TOTALS if self.arguments is None else QUESTIONS)

    def put_to(self, asked: Any) -> Any:
        """The whole answer, before any of its `fields` is taken."""
        ask = getattr(asked, self.name.removeprefix("design."))
        try:
            return ask(*self.arguments or (), **self.keywords)
        except (TypeError, ValueError, OverflowError) as error:
            raise ModelError(f"the arguments do not fit: {error}.") from None


def parsed(text: str, model: Frame | Floor) -> Reading:
    reading = _parsed(text, model)
    if reading.of_design and not (isinstance(model, Floor) and model.design):
        raise ModelError(
            f"{text}: this is a result of design, which needs a floor with a [design] table."
        )
    return reading


def _parsed(text: str, model: Frame | Floor) -> Reading:
    try:
        node, fields = ast.parse(text.strip(), mode="eval").body, list[str]()
        while isinstance(node, ast.Attribute):
            fields.insert(0, node.attr)
            node = node.value
        if isinstance(node, ast.Name) and not fields:
            return Reading(text, node.id, None, {}, ())
        if not isinstance(node, ast.Call):
            raise ValueError
        name = ast.unparse(node.func)
        if not name.removeprefix("design.").isidentifier():
            raise ValueError
        arguments = tuple(map(ast.literal_eval, node.args))
        keywords = {str(word.arg): ast.literal_eval(word.value) for word in node.keywords}
    except (SyntaxError, ValueError, TypeError, RecursionError, MemoryError):
        raise ModelError(f"cannot read {text!r}; {_EXAMPLE}.") from None
    known = _OF_A_FLOOR if isinstance(model, Floor) else _OF_A_FRAME
    if name not in known:
        raise ModelError(f"{text}: {unknown('question', name, known)}")
    if name in ("error", "estimate"):
        texts = len(arguments) == 2 and all(isinstance(value, str) for value in arguments)
        if not texts or fields or set(keywords) - {"level"}:
            raise ModelError(
                f'{text}: give a method and a row, as in {name}("schmid", "torque.A").'
            )
        if arguments[0] not in (methods := [*TITLES, "grillage"]):
            raise ModelError(f"{text}: {unknown('method', arguments[0], methods)}")
    return Reading(text, name, arguments, keywords, tuple(fields))


def fields_of(answer: object) -> tuple[str, ...]:
    """Those that it unpacks into, and a slab's shears, which it has besides."""
    if is_dataclass(answer):
        computed = [
            name for name in ("utilisation", "utilisation_without_links") if hasattr(answer, name)
        ]
        return tuple(dict.fromkeys([*answer.__dataclass_fields__, *computed]))
    besides = vars(answer) if isinstance(answer, SlabForces) else ()
    return (*getattr(answer, "_fields", ()), *besides)


class Reader:
    """Solves one model when first asked, and only in the ways that are asked for."""

    def __init__(self, model: Frame | Floor, case: str) -> None:
        self.model, self.case = model, case
        self._comparisons: dict[int, Comparison] = {}
        self.warnings: dict[str, None] = {}

    @cached_property
    def result(self) -> Any:
        result = solve(self.model)
        self.warnings |= dict.fromkeys(result.warnings)
        return result

    @cached_property
    def design(self) -> Design:
        assert isinstance(self.model, Floor)
        found = design(self.model)
        self.warnings |= dict.fromkeys(found.warnings)
        if failures := found.failures:
            self.warnings[f"the design fails; the worst of {len(failures)} is {failures[0]}"] = None
        return found

    @cached_property
    def governing(self) -> dict[str, float]:
        peaks = summarise(self.result, [self.case])["cases"][self.case]["governing"]
        return {name: float(peak["value"]) for name, peak in peaks.items()}

    def prepare(self, reading: Reading) -> None:
        """Solves, so that a fault of the model is not mistaken for one of the reading."""
        level = reading.keywords.get("level", 1)
        if reading.of_design:
            _ = self.design
        elif reading.name not in ("error", "estimate"):
            _ = self.result
        elif level not in self._comparisons:
            assert isinstance(self.model, Floor)
            self._comparisons[level] = compare(self.model, self.case, level)
            self.warnings |= dict.fromkeys(self._comparisons[level].warnings)

    def read(self, reading: Reading) -> float:
        if reading.arguments is None:
            if reading.of_design:
                return float(TOTALS[reading.name](self.design))
            if reading.name not in self.governing:
                totals = TOTALS if isinstance(self.model, Floor) and self.model.design else {}
                raise ModelError(unknown("result", reading.name, [*self.governing, *totals]))
            return self.governing[reading.name]
        if reading.name in ("error", "estimate"):
            return self._compared(reading.name, *reading.arguments, **reading.keywords)
        value = reading.put_to(self.design if reading.of_design else self.result[self.case])
        for name in reading.fields:
            if name not in (known := fields_of(value)):
                raise ModelError(unknown("field", name, known))
            value = getattr(value, name)
        if not isinstance(value, int | float):
            names = ", ".join(f".{name}" for name in fields_of(value))
            raise ModelError(f"this is more than one number; add one of {names or 'its fields'}.")
        return float(value)

    def _compared(self, kind: str, method: str, key: str, level: int = 1) -> float:
        comparison = self._comparisons[level]
        row = comparison[key]
        if method == "grillage":
            return row.grillage if kind == "estimate" else 0.0
        if method not in row.estimates:
            reasons = [r for m in comparison.methods if m.name == method for r in m.refusals]
            raise ModelError(
                f"no number: {'; '.join(reasons) or 'the method does not give this result'}."
            )
        estimate = row.estimates[method]
        if kind == "estimate":
            return estimate.value
        if estimate.difference is None:
            raise ModelError("the grillage's value is about zero, so an error has no meaning.")
        return estimate.difference
