"""Whole floors against 3D elasticity. docs/validation/solids.md says how the solids were solved.

`rows` sets our answers beside the solids', and `score` sums up their errors.
"""

import json
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

import grillage

FOLDER = Path(__file__).parent
SETS = ("given", "further", "unseen")
TOLERANCE = 0.10
QUESTIONS = ("rib", "beam", "twist", "column", "wall", "slab", "deflection", "cut", "storey")


@dataclass(frozen=True)
class Row:
    """One question on one load case. `error` is ours / solid - 1, so negative is unsafe."""

    model: str
    case: str
    label: str
    kind: str
    question: str
    solid: float
    ours: float
    error: float
    counts: bool


@dataclass(frozen=True)
class Score:
    """The errors of the values that count, as fractions; `within` is the share within 10 %."""

    count: int
    rms: float
    within: float
    lowest: float
    highest: float


def references(set_name: str) -> list[dict[str, Any]]:
    """The lines of a set's reference.jsonl."""
    text = (FOLDER / set_name / "reference.jsonl").read_text(encoding="utf-8")
    return [json.loads(line) for line in text.splitlines()]


def answer(case: object, question: str) -> float:
    """The value of a question such as `beam('A', at=0.4).T`, which is a Python expression."""
    methods = {name: getattr(case, name) for name in QUESTIONS}
    return float(eval(question, {"__builtins__": {"abs": abs}}, methods))


def rows(set_name: str, models: Collection[str] | None = None) -> list[Row]:
    """Solve the floors of a set, or only `models` such as "ribbed.toml", and ask each question."""
    lines = references(set_name)
    known = dict.fromkeys(line["model"] for line in lines)
    found = []
    for model in known if models is None else models:
        result = grillage.solve(grillage.load(FOLDER / set_name / model))
        found += [_row(line, result[line["case"]]) for line in lines if line["model"] == model]
    return found


def _row(line: dict[str, Any], case: object) -> Row:
    try:
        ours = answer(case, line["question"])
    except grillage.GrillageError as error:
        error.add_note(f"{line['model']}, case {line['case']}: {line['question']}")
        raise
    fields = {key: value for key, value in line.items() if key != "coarser"}
    return Row(**fields, ours=ours, error=ours / line["solid"] - 1)


def score(compared: Iterable[Row]) -> Score:
    """Sum up the rows that count. There must be at least one."""
    errors = np.array([row.error for row in compared if row.counts])
    return Score(
        count=len(errors),
        rms=float(np.sqrt(np.mean(errors**2))),
        within=float(np.mean(np.abs(errors) <= TOLERANCE)),
        lowest=float(errors.min()),
        highest=float(errors.max()),
    )


def misses(compared: Iterable[Row]) -> list[Row]:
    """The rows that count and are not within 10 %, the most unsafe first."""
    missed = (row for row in compared if row.counts and not abs(row.error) <= TOLERANCE)
    return sorted(missed, key=lambda row: row.error)
