"""Results that are named in text, such as `cut(x=3).My`, read from a solved model."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from grillage.errors import ModelError, unknown
from grillage.floor.model import Floor
from grillage.floor.results.case import FloorCase
from grillage.frame.model import Frame
from grillage.quantities import Units
from grillage.results.arrangements import Range
from grillage.results.frame import FrameCase
from grillage.studies.peaks import unit_of
from grillage.studies.shell_peaks import shell_unit
from grillage.studies.summary_tables import NOISE, TextTable, figures
from grillage.studies.sweep.readings import Reading, fields_of, parsed

Fields = tuple[str, ...]

_OF_A_FLOOR = 'rib(3.6, 3).My, beam("A", at=3).T or deflection(3.6, 3)'
_OF_A_FRAME = 'forces("B1", at=2).My, reaction("A").fz, shell("S1").mx or displacement("B").uz'
_LIKE = dict.fromkeys(("deflection", "drift", "largest_drift"), "uz") | dict.fromkeys(
    ("rx", "ry", "rz"), "twist"
)


def examples_for(model: Frame | Floor) -> str:
    return _OF_A_FLOOR if isinstance(model, Floor) else _OF_A_FRAME


def question_in(text: str, model: Frame | Floor, asked: object = None) -> Reading:
    """One that `asked` can answer. By default that is a load case of the model."""
    asked = asked or (FloorCase if isinstance(model, Floor) else FrameCase)
    with suppress(ModelError):
        reading = parsed(text, model)
        if reading.arguments is not None and hasattr(asked, reading.name):
            return reading
    examples = examples_for(model)
    raise ModelError(f"{text!r} names no result of this model; write it like {examples}.")


@contextmanager
def naming(text: str) -> Iterator[None]:
    """An error says which of several results it is about."""
    try:
        yield
    except ModelError as error:
        raise ModelError(f"{text}: {error}") from None


def unit_of_answer(question: str, field: str, units: Units) -> str:
    if question in ("slab", "shell", "foundation"):
        return shell_unit(field, units)
    return unit_of(_LIKE.get(field, field), units)


def collected(result: Any, readings: Sequence[Reading], cases: list[str] | None) -> dict[str, Any]:
    """Every number of each answer, by default in the combinations, or else in the load cases."""
    if not (names := cases or result.combinations or result.cases):
        raise ModelError("the model has no loads, so there is nothing to collect; add one.")
    answers, units, rows = {name: result[name] for name in names}, result.model.units, []
    for reading in readings:
        for case, asked in answers.items():
            with naming(reading.text):
                numbers = _chosen(dict(_numbers(reading.put_to(asked))), reading.fields)
            for fields, value in numbers.items():
                name = ".".join([reading.text.strip(), *fields[len(reading.fields) :]])
                unit = unit_of_answer(reading.name, (*fields, reading.name)[0], units)
                rows.append({"result": name, "case": case, "unit": unit, **_ends(value)})
    return {"format": 1, "warnings": list(result.warnings), "collected": rows}


def _numbers(answer: Any, fields: Fields = ()) -> Iterator[tuple[Fields, float | Range]]:
    if isinstance(answer, float | Range):
        yield fields, answer
        return
    parts = (
        answer if isinstance(answer, dict) else {f: getattr(answer, f) for f in fields_of(answer)}
    )
    for name, part in parts.items():
        yield from _numbers(part, (*fields, name))


def _chosen(numbers: dict[Fields, Any], wanted: Fields) -> dict[Fields, Any]:
    for depth, name in enumerate(wanted):
        known = list(dict.fromkeys(fields[depth] for fields in numbers if fields[depth:]))
        if not known:
            raise ModelError(f"this is one number without .{name}; remove that.")
        if name not in known:
            raise ModelError(unknown("field", name, known))
        numbers = {fields: value for fields, value in numbers.items() if fields[depth] == name}
    return numbers


def _ends(value: float | Range) -> dict[str, float]:
    return {"min": value.min, "max": value.max} if isinstance(value, Range) else {"value": value}


def collected_table(rows: Sequence[dict[str, Any]]) -> TextTable:
    """If any case is an envelope, every row has a least and a greatest value."""
    keys = ("min", "max") if any("min" in row for row in rows) else ("value",)
    values = [[row[key if key in row else "value"] for key in keys] for row in rows]
    noise: dict[str, float] = {}
    for row, own in zip(rows, values, strict=True):
        noise[row["unit"]] = max(noise.get(row["unit"], 0.0), *(NOISE * abs(v) for v in own))
    lines = [
        (row["result"], row["case"], *(figures(v, noise[row["unit"]]) for v in own), row["unit"])
        for row, own in zip(rows, values, strict=True)
    ]
    headers = ("Least", "Greatest") if len(keys) > 1 else ("Value",)
    return TextTable(("Result", "Case", *headers, ""), range(2, 2 + len(keys)), lines)
