"""Runs one job in a fresh process, so that no run inherits another's memory or caches."""

import json
import os
import resource
import subprocess
import sys
from pathlib import Path
from time import perf_counter, process_time

import numpy as np


def measure(program, model):
    """Seconds, peak megabytes and phases. The answers are left in `answers(program, model)`."""
    environment = os.environ | {"GRILLAGE_FAST": "1" if program == "fast" else "0"}
    command = [sys.executable, "-m", __name__, program, str(model)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{program} failed on {model.name}:\n{done.stderr}")
    return json.loads(model.with_suffix(".timing").read_text())


def best(programs, model, repeats):
    """Each program's quickest run. They take turns, so that all meet the same disturbances."""
    runs = [{program: measure(program, model) for program in programs} for _ in range(repeats)]
    return {name: min((run[name] for run in runs), key=lambda r: r["seconds"]) for name in programs}


def whole_processes(commands, repeats):
    """The quickest of each, in seconds. A command is the arguments of a new Python."""
    seconds = dict.fromkeys(commands, float("inf"))
    for _ in range(repeats):
        for name, arguments in commands.items():
            start = perf_counter()
            subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
            seconds[name] = min(seconds[name], perf_counter() - start)
    return seconds


def written(folder, name, model):
    path = folder / f"{name}.json"
    path.write_text(json.dumps(model))
    return path


def answers(program, model):
    return model.with_suffix(f".{program.replace(':', '-')}.npz")


def difference(program, other, model):
    """The largest difference in end forces and in uz, as a share of the largest value."""
    with np.load(answers(program, model)) as one, np.load(answers(other, model)) as two:
        return max(np.abs(one[key] - two[key]).max() / np.abs(two[key]).max() for key in one)


def table(title, header, rows):
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|", flush=True)


def _peak_megabytes():
    status = Path("/proc/self/status")
    if status.exists():
        # Linux carries getrusage's figure over from the parent process.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024**2


def _run(program, model):
    from benchmarks import ours, peers

    phases = {}
    if program == "opensees modes":
        job = peers.opensees_modes(ours.MODES, "Mumps")
    elif program.startswith("pynite"):
        job = peers.pynite(*program.split(":")[1:])
    elif program.startswith("opensees"):
        job = peers.opensees(*program.split(":")[1:])
    else:
        clock = ours.imported()
        phases = clock.seconds
        job = (ours.modes_job if program == "modes" else ours.job)(clock)
    start, spent = perf_counter(), process_time()
    found = job(model)
    timing = {"seconds": perf_counter() - start, "peak": _peak_megabytes(), "phases": phases}
    timing["processor"] = process_time() - spent
    if isinstance(found, dict):
        timing |= found
    else:
        np.savez(answers(program, model), forces=found[0], uz=found[1]())
    model.with_suffix(".timing").write_text(json.dumps(timing))


if __name__ == "__main__":
    _run(sys.argv[1], Path(sys.argv[2]))
