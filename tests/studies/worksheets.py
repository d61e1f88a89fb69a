"""The hand methods' side of a comparison, without the solutions that take the time.

The floors lie away from the origin, and their loads have factors, so that no slip cancels.
"""

import grillage
from grillage.floor.plan.resolve import resolve
from grillage.studies.compare import _prepare
from grillage.studies.compare.gravity import is_vertical
from grillage.studies.compare.study import GRAVITY, Study
from tests.studies.floors import rectangle

E, G = 3e7, 1.25e7
FACTORS = {"dead": 1.2, "live": 1.6}
RIBS = {"along": "x", "spacing": 0.5, "b": 0.1, "h": 0.3}
WEIGHT = {"case": "dead", "kind": "self_weight"}


def load(kind, case="live", **keys):
    return {"case": case, "kind": kind, **keys}


def line(w, start, end, case="live"):
    return load("line", case, w=w, **{"from": start, "to": end})


def drawn(x, y, slab, **changes):
    """Lines A, B... at `x` and 1, 2... at `y`. A column is 0.4 along x, and 0.3 along y."""
    letters = dict(zip("ABCDEFGH", x, strict=False))
    numbers = {str(number): at for number, at in enumerate(y, 1)}
    data = {
        "units": {"length": "m", "force": "kN"},
        "materials": {"c": {"E": E, "nu": 0.2, "unit_weight": 25}},
        "sections": {"beam": rectangle(0.3, 0.5), "column": rectangle(0.3, 0.4)},
        "grid": {"x": letters, "y": numbers, "storeys": [3]},
        "panels": [{"corners": [[x[0], y[0]], [x[-1], y[-1]]], "material": "c"} | slab],
        "beams": [{"on": list(letters), "section": "beam"}],
        "columns": [{"at": list(letters), "section": "column"}],
        "loads": [load("area", q=5)],
    }
    for key, value in changes.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    cases = {each["case"] for each in data["loads"]}
    data["combinations"] = {"all": {case: FACTORS[case] for case in sorted(cases)}}
    return data


def ribbed(x=(10, 16), y=(20, 24, 28), ribs=None, slab=None, **changes):
    slab = {"thickness": 0.06, "ribs": RIBS | (ribs or {})} | (slab or {})
    return drawn(x, y, slab, **changes)


def worked(data, level=1):
    floor = grillage.from_dict(data)
    study, factors = Study(resolve(floor), level), floor.combinations["all"]
    _prepare(study, factors, {e.case: factors[e.case] for e in floor.loads if is_vertical(e)})
    return study


def answers(data, method, level=1):
    return worked(data, level).answers[method].values


def classical(study, data):
    """The study's questions under vertical load, as the classical solution answers them."""
    analysis = data.get("analysis", {}) | {"idealisation": "classical"}
    case = grillage.solve(grillage.from_dict(data | {"analysis": analysis}))["all"]
    return {each.key: each.ask(case) for each in study.questions if each.case == GRAVITY}


def some(found, expected):
    return {key: found.get(key) for key in expected}
