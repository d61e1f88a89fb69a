"""Each skew floor, apart, against the three targets of the floors in `validation/solids`.

`python -m validation.plans.solids.targets` lists every value that is beyond 10 %.
"""

from pathlib import Path

from validation import solids
from validation.solids.report import report
from validation.solids.targets import BEYOND, RMS, SHORTFALL, judge

FOLDER = str(Path(__file__).parent)
SAMPLE = ("parallelogram.toml",)
# Where a floor misses a target, a looser bound stops it from getting worse. The miss stays a miss.
GUARDS = {
    "parallelogram.toml": {RMS: 0.054, BEYOND: 0.085, SHORTFALL: 0.18},
    "skew_ribs.toml": {RMS: 0.089, BEYOND: 0.135, SHORTFALL: 0.41},
    "step.toml": {SHORTFALL: 0.18},
}


def checks(models=None):
    compared = solids.rows(FOLDER, models)
    return [
        check
        for model in dict.fromkeys(row.model for row in compared)
        for check in judge(model, [row for row in compared if row.model == model], GUARDS)
    ]


def quick_checks():
    return checks(SAMPLE)


if __name__ == "__main__":
    print(*report("skew floors", solids.rows(FOLDER)), sep="\n")
