"""The lowest modes of the benchmark building, beside OpenSeesPy's `eigen`.

Run `python -m benchmarks modes`. Times are of the processor, from the file to the frequencies.
"""

from importlib.util import find_spec

from benchmarks.building import building
from benchmarks.ours import MODES
from benchmarks.runs import best, measure, table, written

# The peer divides no member, and takes the torsional inertia of a section from its J.
AGREEMENT = 3e-3


def race(folder, repeats):
    """The peer is slow, so it runs once. Returns whether the frequencies agree."""
    model = building(6, 6, 10) | {"loads": []}
    model["materials"]["concrete"]["unit_weight"] = 25.0
    path = written(folder, "modes", model)
    ours = best(["modes"], path, repeats)["modes"]
    header = ["program", "processor s", "peak MB", "times as fast", "difference"]
    title = f"modes: the lowest {MODES} of {6 * len(model['nodes']):,} degrees of freedom"
    if not find_spec("openseespy"):
        absent = ["opensees", "not installed", *[""] * 3]
        table(title, header, [["default", *_costs(ours), "", ""], absent])
        return True
    peer = measure("opensees modes", path)
    pairs = zip(peer["frequencies"], ours["frequencies"], strict=True)
    apart = max(abs(theirs / own - 1) for theirs, own in pairs)
    ratio = peer["processor"] / ours["processor"]
    rows = [
        ["default", *_costs(ours), f"{ratio:.1f}", ""],
        ["opensees", *_costs(peer), "", f"{apart:.0e}"],
    ]
    table(title, header, rows)
    return apart <= AGREEMENT


def _costs(run):
    return f"{run['processor']:.3g}", f"{run['peak']:,.0f}"
