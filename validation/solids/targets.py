"""Each set of floors, apart, against the three targets for the floor model."""

from collections.abc import Collection

from validation.records import Check
from validation.solids import SETS, Row, misses, rows, score

SOURCE = "Floors in 3D elasticity"
RMS, BEYOND, SHORTFALL = "RMS error", "share of values beyond 10 %", "largest shortfall"
TARGETS = {RMS: 0.05, BEYOND: 0.05, SHORTFALL: 0.15}
# Where a set misses a target, a looser bound stops it from getting worse. The miss stays a miss.
GUARDS: dict[str, dict[str, float]] = {
    "further": {SHORTFALL: 0.17},
    "unseen": {SHORTFALL: 0.29},
}
SAMPLES = {
    "further": ("shallow_beams.toml", "ribs_on_walls.toml"),
    "unseen": ("office_ribs.toml", "coupled_walls.toml"),
}


def figures(compared: list[Row]) -> dict[str, float]:
    """The three figures of `TARGETS`, as fractions. Less is better in each."""
    total = score(compared)
    beyond = len(misses(compared)) / total.count
    return {RMS: total.rms, BEYOND: beyond, SHORTFALL: max(-total.lowest, 0.0)}


def judge(
    title: str, compared: list[Row], guards: dict[str, dict[str, float]] = GUARDS
) -> list[Check]:
    """One check a figure. The shortfall's note names the lowest value."""
    counted = [row for row in compared if row.counts]
    low, high = (pick(counted, key=lambda row: row.error) for pick in (min, max))
    model = low.model.removesuffix(".toml")
    where = f"The {low.kind} `{low.question}` of the floor `{model}`, in the case `{low.case}`"
    notes = {SHORTFALL: f"{where}, is {low.ours:.3g} where the solid has {low.solid:.3g}."}
    section = f"{title}: {len(counted)} values, none over {100 * high.error:.1f} % high"
    return [
        Check(
            SOURCE,
            section,
            name,
            0.0,
            value,
            TARGETS[name],
            known_gap=guards.get(title, {}).get(name, 0.0),
            unsafe=name == SHORTFALL,
            note=notes.get(name, ""),
        )
        for name, value in figures(compared).items()
    ]


def _run(set_name: str, models: Collection[str] | None = None) -> list[Check]:
    if models is not None:
        for name in GUARDS.get(set_name, {}):
            print(f"The whole of {set_name} misses its target for the {name}; see the full run.")
    return judge(set_name if models is None else f"sample of {set_name}", rows(set_name, models))


def checks() -> list[Check]:
    return [check for set_name in SETS for check in _run(set_name)]


def quick_checks() -> list[Check]:
    """All of `given`, and a sample of each other set."""
    return [check for set_name in SETS for check in _run(set_name, SAMPLES.get(set_name))]
