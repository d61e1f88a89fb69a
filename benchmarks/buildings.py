"""`grillage solve` and `grillage design` on the tower, as whole processes, without `fast`."""

import json
import os
import subprocess
import sys
from importlib.util import find_spec
from time import perf_counter
from typing import NamedTuple

from benchmarks.runs import table, written
from benchmarks.tower import tower

STOREYS = 20
_FAILED_CHECKS = 4
# What `grillage solve` does once its imports are made, with the two parts timed apart.
_PARTS = """
import json, sys, time
import grillage
from grillage.floor.solve import FloorResult
from grillage.studies import floor_summary
from grillage.studies.summary import summarise_for_print
model = grillage.load(sys.argv[1])
start = time.perf_counter()
result = grillage.solve(model)
solved = time.perf_counter()
summarise_for_print(result, None)
print(json.dumps([solved - start, time.perf_counter() - solved]))
"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def cost(*arguments):
    """Of a new Python, from its start to its end."""
    start, environment = perf_counter(), os.environ | {"GRILLAGE_FAST": "0"}
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, _FAILED_CHECKS):
        raise RuntimeError(f"{' '.join(command)} failed")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(perf_counter() - start, usage.ru_maxrss * unit / 1e9)


def _quickest(folder, models, repeats):
    paths = {name: written(folder, str(k), own) for k, (name, own) in enumerate(models.items())}
    runs = [
        {name: cost("-m", "grillage", "solve", path) for name, path in paths.items()}
        for _ in range(repeats)
    ]
    return paths, {name: min(run[name] for run in runs) for name in models}


def _parts(path, repeats):
    command, environment = [sys.executable, "-c", _PARTS, path], os.environ | {"GRILLAGE_FAST": "0"}
    runs = [json.loads(subprocess.check_output(command, env=environment)) for _ in range(repeats)]
    return [min(times) for times in zip(*runs, strict=True)]


def _print(title, costs, pairs):
    """`pairs` gives the run that each is set beside."""
    rows = []
    for name, own in costs.items():
        other = costs.get(pairs.get(name))
        ratios = [f"{a / b:.3g}" for a, b in zip(own, other, strict=True)] if other else ["", ""]
        rows.append(
            [name, f"{own.seconds:.1f}", f"{own.gigabytes:.2f}", pairs.get(name, ""), *ratios]
        )
    table(
        title,
        ["whole process", "s", "peak GB", "beside", "times as long", "times the memory"],
        rows,
    )


def race(folder, repeats):
    """OpenSeesPy runs once."""
    models = {"plain": tower(STOREYS), "patterned": tower(STOREYS, True)}
    paths, costs = _quickest(folder, models, repeats)
    if find_spec("openseespy"):
        costs["OpenSeesPy, one case"] = cost("-m", "benchmarks.opensees_tower", STOREYS)
    _print("the tower", costs, {"patterned": "plain", "OpenSeesPy, one case": "plain"})
    times = {name: _parts(path, repeats) for name, path in paths.items()}
    rows = [[name, f"{a:.1f}", f"{b:.1f}", f"{b / a:.2f}"] for name, (a, b) in times.items()]
    table("the tower's solve and summary", ["", "solve, s", "summary, s", "ratio"], rows)


def growth(folder, repeats):
    sizes = {
        "2 storeys": tower(2, True),
        "20 storeys": tower(20, True),
        "12 bays": tower(1, True, (4, 3)),
        "120 bays": tower(1, True, (12, 10)),
        "2 storeys that differ": tower(2, True, varied=True),
        "20 storeys that differ": tower(20, True, varied=True),
        "20 storeys that differ, not patterned": tower(20, varied=True),
    }
    names = list(sizes)
    pairs = dict(zip(names[1::2], names[::2], strict=False))
    _print("growth, with patterned load", _quickest(folder, sizes, repeats)[1], pairs)


def design(folder, repeats):
    """The design runs once."""
    costs = _quickest(folder, {"solve": tower(STOREYS, True)}, repeats)[1]
    path = written(folder, "designed", tower(STOREYS, True, designed=True))
    costs["design"] = cost("-m", "grillage", "design", path)
    _print("the patterned tower's design", costs, {"design": "solve"})
