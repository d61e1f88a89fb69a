"""The cracked, long-term deflection of a patterned floor of 6 by 5 bays, timed against solving it.

Run `python -m benchmarks.deflection`. Times are of the processor. That of deflection runs from the
chosen steel to the failures, and so takes in every span, bay and crack.
"""

import grillage
from benchmarks.design import FLOORS, floor, timed
from grillage.reinforcement.deflection import deflections_of


def deflection(design):
    found = deflections_of(design.basis, design.state, design.members, design.slabs)
    return found.failures, found.converged


def main():
    deflection(grillage.design(floor(FLOORS["Ribs on beams"], "EN 1992-1-1")))  # Imports, caches.
    print("| Floor | Code | Solve, s | Deflection, s | Ratio | Settled |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name, tables in FLOORS.items():
        for code in ("EN 1992-1-1", "ACI 318-19"):
            model = floor(tables, code)
            solving = min(timed(grillage.solve, model)[0] for _ in range(2))
            sagging, (_, settled) = timed(deflection, grillage.design(model))
            times = f"{solving:.2f} | {sagging:.1f} | {sagging / solving:.1f}"
            print(f"| {name} | {code} | {times} | {'yes' if settled else 'no'} |", flush=True)


if __name__ == "__main__":
    main()
