"""python -m benchmarks.outputs [STOREYS ...]: result files, the report and views, beside the solve.

Each is a whole process on the default install, for the tower with patterned live load. Times are
processor seconds, those of any child process included.
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.runs import table, written
from benchmarks.tower import tower

# The command, and the option and name of what it writes.
COMMANDS = [
    ("solve",),
    ("solve", "--out", "results"),
    ("solve", "--out", "results.zip"),
    ("solve", "--format", "csv", "--out", "csv.zip"),
    ("report", "--out", "report.html"),
    ("view", "--save", "view.png"),
    ("view", "--save", "view.html"),
]


def rows(folder, storeys, repeats):
    """The commands take turns, so that all meet the same disturbances. The quickest run counts."""
    model = written(folder, "tower", tower(storeys, patterned=True))
    runs = [[_seconds(model, *command) for command in COMMANDS] for _ in range(repeats)]
    seconds = [min(own) for own in zip(*runs, strict=True)]
    return [
        [f"`{' '.join(command)}`", f"{spent:.1f}", f"{spent / seconds[0]:.1f}", size]
        for command, spent in zip(COMMANDS, seconds, strict=True)
        for size in [_megabytes(folder / command[-1]) if command[1:] else ""]
    ]


def _seconds(model, command, *options):
    before = os.times()
    subprocess.run(
        [sys.executable, "-m", "grillage", command, model, *options],
        cwd=model.parent,
        env=os.environ | {"GRILLAGE_FAST": "0"},
        check=True,
        capture_output=True,
    )
    after = os.times()
    return sum(after[2:4]) - sum(before[2:4])


def _megabytes(path):
    files = path.iterdir() if path.is_dir() else [path]
    return f"{sum(file.stat().st_size for file in files) / 1e6:.1f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("storeys", type=int, nargs="*", default=[1, 4])
    parser.add_argument("--repeats", type=int, default=1)
    options = parser.parse_args()
    for storeys in options.storeys:
        with TemporaryDirectory() as folder:
            found = rows(Path(folder), storeys, options.repeats)
        header = ["command", "processor s", "times the solve", "MB"]
        table(f"Outputs of the patterned tower, storeys: {storeys}", header, found)


if __name__ == "__main__":
    main()
