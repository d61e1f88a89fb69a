"""Draws docs/images/error-map.png, and prints the tables of docs/theory/hand-methods.md."""

from itertools import product
from pathlib import Path

import loky
import numpy as np
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, PercentFormatter
from PIL import Image

import grillage
from grillage.floor.plan.resolve import resolve
from grillage.studies.compare import compare
from grillage.studies.compare.layout import Layout
from grillage.studies.compare.records import TITLES

IMAGE = Path(__file__).parent.parent / "images" / "error-map.png"
METHODS = ("hyperbolic", "halbritter", "cakiroglu", "slope_deflection")
# With equal bays and one storey, Schmid's values are Halbritter's.
NAMES = TITLES | {"halbritter": "Halbritter, Schmid"}
ROWS = {
    "Torque, inner": "torque.A",
    "Torque, largest": "torque.A.largest",
    "Column moment": "column.A",
    "Mid-bay rib, span": "rib_span.A-B.middle",
    "Mid-bay rib, at edge": "rib_end.A-B.middle",
    "Column rib, span": "rib_span.A-B.column",
    "Column rib, at edge": "rib_end.A-B.column",
}


def floor(count, span, bay, beam, column):
    """Four bays between storeys of 3.2 m, with ribs at 0.5 m and a twentieth of the span deep."""
    depth = span / 20
    b, h = (bay / 6, depth) if beam == "flat" else (bay / beam / 2, max(bay / beam, depth + 0.1))
    letters = {letter: span * index for index, letter in enumerate("ABCD"[: count + 1])}
    shape = {"material": "concrete", "shape": "rectangle"}
    ribs = {"along": "x", "spacing": 0.5, "b": 0.12, "h": depth}
    return grillage.from_dict(
        {
            "units": {"length": "m", "force": "kN"},
            "materials": {"concrete": {"E": 3e7, "nu": 0.2}},
            "sections": {
                "beam": shape | {"b": b, "h": h},
                "column": shape | {"b": column, "h": column},
            },
            "grid": {
                "x": letters,
                "y": {str(n + 1): bay * n for n in range(5)},
                "storeys": [3.2],
                "above": 3.2,
            },
            "panels": [
                {
                    "corners": ["A/1", [count * span, 4 * bay]],
                    "material": "concrete",
                    "thickness": 0.07,
                    "ribs": ribs,
                }
            ],
            "beams": [{"on": list(letters), "section": "beam"}],
            "columns": [{"at": list(letters), "section": "column"}],
            "loads": [{"case": "q", "kind": "area", "q": 10}],
        }
    )


def measure(sizes):
    """The edge beam's β₁ and γ, as in Çakıroğlu's Part II, and every error."""
    model = floor(*sizes)
    layout = Layout(resolve(model), 1, {"q": 1.0})
    edge, bed = layout.supports[0], 4 * layout.EI / layout.spans[0]
    found = {
        "beta": layout.bay / 2 * (bed / layout.GJ(edge, 0)) ** 0.5,
        "gamma": bed * layout.bay / layout.columns(edge, layout.line),
    }
    for row in compare(model).rows:
        for method, estimate in row.estimates.items():
            found[method, row.key] = estimate.difference
            found[method, row.key, "own"] = estimate.from_classical
    return found


def values(results, *key):
    return np.array([result.get(key if key[1:] else key[0]) for result in results], dtype=float)


def spread(errors):
    return f"{np.nanmin(errors) * 100:+z.0f} to {np.nanmax(errors) * 100:+z.0f}"


def print_table(title, results, *own):
    print(f"\n{title}: {len(results)} floors\n\n| Method | {' | '.join(ROWS)} |")
    print("| --- " * (len(ROWS) + 1) + "|")
    for method in METHODS:
        cells = [spread(values(results, method, key, *own)) for key in ROWS.values()]
        print(f"| {NAMES[method]} | {' | '.join(cells)} |")
    print("Sway, Çakıroğlu:", spread(values(results, "cakiroglu", "sway", *own)))
    print(
        "Mid-bay span, simple spans:",
        spread(values(results, "simple", "rib_span.A-B.middle", *own)),
    )


def draw(results, flat):
    figure = Figure(figsize=(12.5, 7.4), layout="constrained")
    grid = figure.subplots(len(METHODS), len(ROWS), sharex=True, sharey=True)
    steps = [-0.5, -0.3, -0.2, -0.1, -0.05, 0.05, 0.1, 0.2, 0.3, 0.5]
    style = {"cmap": "RdBu", "norm": BoundaryNorm(steps, 256, extend="both"), "s": 20}
    beta, gamma = values(results, "beta"), values(results, "gamma")
    for (method, (title, key)), axes in zip(product(METHODS, ROWS.items()), grid.flat, strict=True):
        errors = values(results, method, key)
        unsafe_last = np.argsort(-errors)
        for marker, kind in (("o", ~flat), ("s", flat)):
            chosen = unsafe_last[kind[unsafe_last]]
            dots = axes.scatter(
                beta[chosen],
                gamma[chosen],
                c=errors[chosen],
                marker=marker,
                edgecolors="0.4",
                linewidths=0.3,
                **style,
            )
        axes.set(xscale="log", yscale="log")
        axes.set_xticks([1, 2, 4], ["1", "2", "4"])
        axes.set_yticks([0.1, 0.3, 1, 3], ["0.1", "0.3", "1", "3"])
        axes.xaxis.set_minor_formatter(NullFormatter())
        if method == METHODS[0]:
            axes.set_title(title, fontsize=10)
        if key == "torque.A":
            axes.set_ylabel(NAMES[method])
    figure.supxlabel(
        "β₁: larger for a beam that twists more easily. Circles: downstand beams; squares: flat.",
        fontsize=10,
    )
    figure.supylabel("γ: larger for more slender columns", fontsize=10)
    bar = figure.colorbar(dots, ax=grid, format=PercentFormatter(1), ticks=steps, aspect=40)
    bar.set_label("Difference from the 3D grillage; red is unsafe")
    figure.savefig(IMAGE, dpi=85)
    Image.open(IMAGE).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE).save(IMAGE)


def main():
    sizes = [
        (count, span, bay, beam, column)
        for count, span, bay, beam, column in product(
            (1, 3), (5, 7, 9), (4, 6, 8), (8, 10, 12, "flat"), (0.3, 0.45, 0.6)
        )
        if beam != "flat" or span / 20 >= bay / 18
    ]
    results = np.array(list(loky.get_reusable_executor().map(measure, sizes)))
    flat = np.array([size[3] == "flat" for size in sizes])
    stiff = values(results, "beta") <= 2
    print_table("β₁ up to 2", results[stiff])
    print_table("β₁ above 2", results[~stiff])
    print_table("Against the classical solution", results, "own")
    draw(results, flat)


if __name__ == "__main__":
    main()
