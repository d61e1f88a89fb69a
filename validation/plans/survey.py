"""Runs a measure on many floors, and judges the worst of each value."""

import json
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

import grillage
from validation.records import Check

# In kN and m. A change in a smaller force is measured against this, since the force is all but nil.
LEAST_FORCE = 1.0
_NAMED = 6


def solved(data):
    return grillage.solve(grillage.from_dict(data))


def governing(result, case):
    return grillage.summarise(result, [case])["cases"][case]["governing"]


def governing_changes(first, second):
    """How far the size of each value of one summary lies from that of another, as a share."""
    if set(first) != set(second):
        raise ValueError(f"only one of the summaries has {sorted(set(first) ^ set(second))}")
    return {
        key: abs(abs(second[key]["value"]) - abs(peak["value"]))
        / max(abs(peak["value"]), LEAST_FORCE * peak["unit"].startswith("kN"))
        for key, peak in first.items()
    }


def guards_of(module):
    """The known misses of a module's floors, as `survey` takes them."""
    return json.loads(Path(__file__).with_name("guards.json").read_text(encoding="utf-8"))[module]


def survey(source, measure, floors, guards=None):
    """`measure(floor)` gives, by quantity, an error and its target. A refusal is a miss.

    `guards` holds, by quantity and floor, the most that a known miss may be. It stays a miss.
    """
    found, failed = defaultdict(dict), []
    for floor in floors:
        try:
            for quantity, pair in measure(floor).items():
                found[quantity][floor] = pair
        except Exception as error:
            failed.append(floor)
            print(f"floor {floor} fails: {error!r}", file=sys.stderr)
    checks = [Check(source, f"{len(floors)} floors", "floors that fail", 0.0, len(failed), 0.0)]
    for quantity, pairs in found.items():
        errors, targets = np.array(list(pairs.values())).T
        order = np.argsort(-np.nan_to_num(errors / targets, nan=np.inf), kind="stable")
        missed = [list(pairs)[k] for k in order if not errors[k] <= targets[k]]
        known = (guards or {}).get(quantity, {})
        bounds = np.array([known.get(str(floor), target) for floor, (_, target) in pairs.items()])
        worst = next((k for k in order if not errors[k] <= bounds[k]), order[0])
        named = ", ".join(map(str, missed[:_NAMED])) + ", …" * (len(missed) > _NAMED)
        row = f"the worst of {len(pairs)} floors", quantity.replace("_", " "), 0.0, errors[worst]
        note = f"Missed on {len(missed)} ({named})." if missed else ""
        checks.append(Check(source, *row, targets[worst], known_gap=bounds[worst], note=note))
    return checks


def show(checks):
    for check in checks:
        values = f"{check.computed:9.2g} of {check.tolerance:<7.2g}"
        print(f"{check.section:26}{values}{check.quantity}. {check.note}")
