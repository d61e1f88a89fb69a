"""Envelopes and vehicle searches, timed against one ordinary solve of the same floor.

Run `python -m benchmarks.patterns`. Every time is from the model to the answer, so it includes
building the frame and factorising it.
"""

import time
import tracemalloc

import grillage
from grillage.results.state import QUANTITIES
from grillage.studies.summary import summarise

BAYS, WIDTH, DEPTH = 6, 7.2, 6.0
SECTION = (18.0, 15.0)
AREA = {"kind": "area", "q": 3.0}


def floor(load, pattern=False):
    """6 by 6 bays of ribs at 0.6 m, on beams and columns."""
    x = {label: WIDTH * k for k, label in enumerate("ABCDEFG")}
    y = {str(k + 1): DEPTH * k for k in range(BAYS + 1)}
    shape = {"material": "concrete", "shape": "rectangle"}
    ribs = {"along": "x", "spacing": 0.6, "b": 0.12, "h": 0.38}
    panel = {"corners": ["A/1", "G/7"], "material": "concrete", "thickness": 0.08, "ribs": ribs}
    wheels = [{"at": [ahead, left], "P": 5} for ahead in (0, 3) for left in (0, 1.5)]
    return grillage.from_dict(
        {
            "units": {"length": "m", "force": "kN"},
            "materials": {"concrete": {"E": 30e6, "nu": 0.2}},
            "sections": {
                "beam": shape | {"b": 0.3, "h": 0.6},
                "column": shape | {"b": 0.4, "h": 0.4},
            },
            "grid": {"x": x, "y": y, "storeys": [3.0]},
            "panels": [panel],
            "beams": [{"on": list(x), "section": "beam"}],
            "columns": [{"at": list(x), "section": "column"}],
            "vehicles": {"car": {"wheels": wheels}},
            "loads": [{"case": "live", **load}],
            "cases": {"live": {"pattern": pattern}},
        }
    )


def driven(count):
    """A car on a path, in at least so many positions."""
    path = [[0.0, 14.5], [40.0, 14.5]]
    return floor({"kind": "vehicle", "vehicle": "car", "path": path, "step": 40 / count})


def seconds(job, model):
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job(grillage.solve(model))
        times.append(time.perf_counter() - start)
    return min(times)


def one_section(result):
    return result["live"].rib(*SECTION).My


def every_element(result):
    result["live"].envelope.prepare(QUANTITIES[:6])


def megabytes(job, model):
    result = grillage.solve(model)
    tracemalloc.start()
    job(result)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    plain, patterned = floor(AREA), floor(AREA, pattern=True)
    single = seconds(one_section, plain)
    print(f"One case, {len(grillage.solve(plain).structure.section):,} elements: {single:.2f} s")
    for name, job, model in (
        ("Patterned, one section", one_section, patterned),
        ("Patterned, six forces along every element", every_element, patterned),
        ("1,000 vehicle positions, one section", one_section, driven(1000)),
    ):
        print(f"{name}: {seconds(job, model) / single:.1f} solves")
    ratio = seconds(summarise, patterned) / seconds(summarise, plain)
    print(f"Patterned, with the summary: {ratio:.1f} solves with theirs")
    for name, job, counts in (
        ("one section", one_section, (20_000, 200_000)),
        ("every element", every_element, (100, 400)),
    ):
        for count in counts:
            print(f"Memory, {name}, {count:,} positions: {megabytes(job, driven(count)):.0f} MB")


if __name__ == "__main__":
    main()
