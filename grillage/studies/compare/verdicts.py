"""Differences from the 3D grillage, and which of them are unsafe."""

from collections import defaultdict

from grillage.studies.compare.records import MARGIN, TITLES, Estimate, Method, Row
from grillage.studies.compare.study import Answers, Question

# Below these shares of the largest value of its kind, and in its unit, a value counts as zero.
_ZERO_OF_KIND, _ZERO_OF_UNIT = 0.01, 1e-4
_CHIEF = 0.15


def judged(
    questions: list[Question], grillage: dict[str, float], answers: dict[str, Answers]
) -> tuple[tuple[Method, ...], tuple[Row, ...]]:
    questions = [question for question in questions if question.key in grillage]
    zero: dict[str, float] = defaultdict(float)
    for question in questions:
        size, kind = abs(grillage[question.key]), question.key.partition(".")[0]
        zero[kind] = max(zero[kind], _ZERO_OF_KIND * size)
        zero[question.unit] = max(zero[question.unit], _ZERO_OF_UNIT * size)
    rows = []
    for question in questions:
        key = question.key
        least = max(zero[key.partition(".")[0]], zero[question.unit] * question.is_demand)
        estimates = {}
        for name in TITLES:
            if name in answers and key in answers[name].values:
                value = answers[name].values[key] + 0.0
                off = _difference(value, grillage[key], least)
                unsafe = off is not None and (-off if question.is_demand else off) > MARGIN
                classical = _difference(value, answers["classical"].values.get(key, 0.0), least)
                estimates[name] = Estimate(value, off, classical, unsafe)
        rows.append(
            Row(
                key,
                question.group,
                question.quantity,
                question.unit,
                grillage[key],
                estimates,
                not question.is_demand,
            )
        )
    methods = (_method(name, answers[name], rows) for name in TITLES if name in answers)
    return tuple(methods), tuple(rows)


def _difference(value: float, reference: float, least: float) -> float | None:
    return value / reference - 1 if abs(reference) > least else None


def _method(name: str, answers: Answers, rows: list[Row]) -> Method:
    largest: dict[str, float] = defaultdict(float)
    for row in rows:
        largest[row.group] = max(largest[row.group], abs(row.grillage))
    answered = [(row, row.estimates[name]) for row in rows if name in row.estimates]
    unsafe = [(row, estimate.difference or 0.0) for row, estimate in answered if estimate.unsafe]
    # A small moment beside large ones can be off by hundreds of per cent and matter little.
    chief = [(row, off) for row, off in unsafe if abs(row.grillage) >= _CHIEF * largest[row.group]]
    worst = max(chief or unsafe, key=lambda pair: round(abs(pair[1]), 9), default=None)
    whole = set(answers.refusals)
    # A reason given for the whole floor need not be repeated for one part of it.
    refusals = [r for r in dict.fromkeys(answers.refusals) if r.partition(": ")[2] not in whole]
    return Method(
        name,
        TITLES[name],
        tuple(refusals),
        len(answered),
        len(unsafe),
        worst[0].key if worst else None,
    )
