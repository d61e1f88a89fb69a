"""A report and a large view, beside the cost of importing pyvista and drawing nothing."""

from benchmarks.building import building
from benchmarks.runs import whole_processes, written
from benchmarks.tower import MODELS

OFFICE = MODELS / "office.toml"
_EMPTY = "import pyvista, sys; p = pyvista.Plotter(off_screen=True); p.screenshot(sys.argv[1])"


def rows(folder, repeats):
    model = building(6, 6, 10)
    large, picture = written(folder, "building", model), folder / "view.png"
    view = f"view of {len(model['members']):,} members"
    commands = {
        "pyvista, an empty scene": ["-c", _EMPTY, picture],
        "report of the office floor": [
            "-m",
            "grillage",
            "report",
            OFFICE,
            "--out",
            folder / "r.html",
        ],
        f"{view}, PNG": ["-m", "grillage", "view", large, "--save", picture],
        f"{view}, HTML": ["-m", "grillage", "view", large, "--save", folder / "view.html"],
    }
    seconds = whole_processes(commands, repeats)
    empty = next(iter(seconds.values()))
    return [[name, f"{spent:.2f}", f"{spent / empty:.1f}"] for name, spent in seconds.items()]
