"""How far the governing values move when the mesh is halved, on seeded random buildings."""

import grillage
from validation.floors.random_buildings import building
from validation.records import Check

SOURCE = "The same buildings, with the mesh halved"
BUILDINGS = 24
TARGET = 0.03
# The most that a known miss may be. Only one building may miss, and it stays a miss.
GUARDS = {"rib_torque": 0.08}
# In kN and m. A change in a smaller force is measured against this, since the force is all but nil.
_LEAST_FORCE = 1.0


def changes(seed: int) -> dict[str, float]:
    """How far the size of each value in the summary lies above that on the finer mesh."""
    found = []
    for refinement in (1, 2):
        data = building(seed) | {"analysis": {"refinement": refinement}}
        summary = grillage.summarise(grillage.solve(grillage.from_dict(data)), ["all"])
        found.append(summary["cases"]["all"]["governing"])
    coarse, fine = found
    return {
        key: (abs(coarse[key]["value"]) - abs(peak["value"]))
        / max(abs(peak["value"]), _LEAST_FORCE * peak["unit"].startswith("kN"))
        for key, peak in fine.items()
    }


def by_value(seeds) -> dict[str, list[float]]:
    found = [changes(seed) for seed in seeds]
    keys = dict.fromkeys(key for own in found for key in own)
    return {key: [own[key] for own in found if key in own] for key in keys}


def checks(seeds=range(BUILDINGS)) -> list[Check]:
    found = []
    for key, values in by_value(seeds).items():
        over = sum(not abs(value) <= TARGET for value in values)
        row = f"largest change in {len(values)} buildings", key.replace("_", " ")
        known = GUARDS.get(key, 0.0) if over == 1 else 0.0
        note = f"Missed on {over}." if over else ""
        largest = max(values, key=abs)
        found.append(Check(SOURCE, *row, 0.0, largest, TARGET, known_gap=known, note=note))
    return found


def quick_checks() -> list[Check]:
    return checks(range(2))
