"""python -m benchmarks [PART ...]: speed and memory beside OpenSeesPy and Pynite.

Prints Markdown tables. Exits with 1 if any two programs' answers differ.
"""

import argparse
import os
import platform
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import buildings, modes, views
from benchmarks.building import building
from benchmarks.runs import best, difference, table, whole_processes, written
from benchmarks.tower import MODELS

AGREEMENT = 1e-8

# The building, and its peers. Our speed is set beside that of the first.
RACES = {
    "small": ((4, 4, 2), ["pynite", "pynite:unchecked", "opensees"]),
    "medium": ((6, 6, 10), ["opensees"]),
    "cases": ((6, 6, 10, 50), ["opensees"]),
    "full-cases": ((6, 6, 10, 50, True), ["opensees"]),
    "large": ((10, 10, 20), ["opensees"]),
    "million": ((12, 12, 29), []),
    "solvers": ((6, 6, 10), ["opensees", "opensees:UmfPack", "opensees:Mumps"]),
}
_MODULES = {"pynite": "Pynite", "opensees": "openseespy", "fast": "cvxopt"}


def race(name, folder, repeats):
    """Returns whether the answers agree."""
    sizes, peers = RACES[name]
    model = building(*sizes)
    title = f"{name}: {6 * len(model['nodes']):,} degrees of freedom, {len(model['loads']):,} loads"
    path = written(folder, name, model)
    del model
    wanted = ["default", "fast", *peers]
    programs = [p for p in wanted if find_spec(_MODULES.get(p.split(":")[0], "grillage"))]
    runs = best(programs, path, repeats)
    peer = peers[0] if peers and peers[0] in runs else None
    differences = {program: difference(program, "default", path) for program in runs}
    rows = []
    for program, run in runs.items():
        ratio = f"{runs[peer]['seconds'] / run['seconds']:.1f}" if peer else ""
        costs = f"{run['seconds']:.3g}", f"{run['peak']:,.0f}"
        rows.append([program, *costs, ratio, f"{differences[program]:.0e}"])
    rows += [[program, "not installed", *[""] * 3] for program in wanted if program not in runs]
    table(title, ["program", "s", "peak MB", "times as fast", "difference"], rows)
    phases = list(runs["default"]["phases"])
    rows = [
        [program, *(f"{run['phases'].get(phase, 0):.3f}" for phase in phases)]
        for program, run in runs.items()
        if run["phases"]
    ]
    table(f"{name}: seconds by phase", ["program", *phases], rows)
    return max(differences.values()) <= AGREEMENT


def start_up(folder, repeats):
    commands = {
        "import scipy.sparse.linalg": ["-c", "import scipy.sparse.linalg"],
        "start pint": ["-c", "import pint; pint.UnitRegistry()"],
        "start Python": ["-c", ""],
        "grillage solve models/office.toml": [
            "-m",
            "grillage",
            "solve",
            str(MODELS / "office.toml"),
        ],
        "grillage --help": ["-m", "grillage", "--help"],
    }
    seconds = whole_processes(commands, 3 * repeats)
    rows = [[name, f"{spent:.2f}"] for name, spent in seconds.items()]
    table("start-up", ["whole process", "s"], rows)


def pictures(folder, repeats):
    header = ["whole process", "s", "times the empty scene"]
    table("views", header, views.rows(folder, repeats))


def main():
    others = {
        "tower": buildings.race,
        "growth": buildings.growth,
        "design": buildings.design,
        "start-up": start_up,
        "views": pictures,
    }
    parts = [*RACES, "modes", *others]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"all, or {', '.join(parts)}")
    parser.add_argument("--repeats", type=int, default=3, help="the quickest run counts")
    options = parser.parse_args()
    chosen = parts if options.parts == ["all"] else options.parts or ["small", "medium", "start-up"]
    if not set(chosen) <= set(parts) or options.repeats < 1:
        parser.error(f"choose from {', '.join(parts)}, with at least one repeat")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    agreed = True
    for name in chosen:
        with TemporaryDirectory() as folder:
            if name in RACES:
                agreed &= race(name, Path(folder), options.repeats)
            elif name == "modes":
                agreed &= modes.race(Path(folder), options.repeats)
            else:
                others[name](Path(folder), options.repeats)
    if not agreed:
        sys.exit("The programs' answers differ.")


if __name__ == "__main__":
    main()
