"""The service loads of each stage, in the few patterns of imposed load that govern."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.codes.actions import Factors
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements.bar.loads import added_up
from grillage.engine.linalg.algebra import summed
from grillage.floor.loads.bays import spans_of
from grillage.floor.planar import axes_along
from grillage.floor.solve import FloorResult
from grillage.frame.loadset import LoadSet, ShellStrainRows, StrainRows
from grillage.reinforcement.deflection.job import Job
from grillage.results.stations import Stations

# A pattern is kept if it adds this share to the elastic deflection of some place.
_WORTH_KEEPING = 0.01
# Places that move by less than this share of the most are judged as if they moved by that.
_SLIGHT = 0.25


class Loads(NamedTuple):
    """Factors on the solved vectors, with a column for each arrangement of the variable load."""

    vectors: LoadSet
    """With no change of temperature."""
    permanent: Floats
    """(v, 1)"""
    sustained: Floats
    whole: Floats
    patterns: tuple[str, ...]

    def read(self, stations: Stations, solution: Solution, weights: Floats) -> Floats:
        """As `stations.read`, for a solution whose loads are the vectors with `weights` (v, c).

        Each bar bears few of the vectors, so this is far quicker than reading every sum's loads.
        """
        found = stations.read(replace(solution, loads=LoadSet(weights.shape[1])))
        row, vector, values = stations.held(self.vectors)
        held = (weights[vector, :, None] * values[:, None]).reshape(len(row), found[0].size)
        return np.asarray(found + summed(row, held, len(found)).reshape(found.shape))


def loads_of(job: Job) -> Loads:
    result, own = job.result, job.rules.loads(job.actions, job.settings)

    def weights(factors: Factors) -> Floats:
        return np.array([factors.get(case, 0.0) for case in result.loading.case])

    permanent, wholes = weights(own.permanent), np.array(list(map(weights, own.whole)))
    patterns = _governing(result, _patterns(result), wholes.max(axis=0), permanent)
    present = np.array(list(patterns.values())) | (permanent != 0)
    loads = result.loading.loads
    return Loads(
        replace(
            loads,
            spans=added_up(loads.spans),
            strains=StrainRows(),
            shell_strains=ShellStrainRows(),
        ),
        permanent[:, None],
        np.tile(present * weights(own.sustained), (len(wholes), 1)).T,
        np.vstack(wholes[:, None] * present).T,
        tuple(patterns),
    )


def _patterns(result: FloorResult) -> dict[str, Bools]:
    """Which vectors are present in each. Floors above and below take the opposite pattern."""
    plan, pieces = result.frame.plan, result.loading.piece
    axes, places = axes_along(plan.directions[0]), {}
    lines = {
        own.number: [spans_of(plan, own, axis).lines for axis in (0, 1)] for own in plan.levels
    }
    for name, bay in result.loads.bays.items():
        at = axes @ bay.polygon.centroid.coords[0]
        row, column = (int(np.searchsorted(lines[bay.level][k], at[k])) for k in (0, 1))
        places[name] = row + bay.level, column + bay.level, row + column + bay.level
    odd = np.reshape([places.get(piece or "", (0, 0, 0)) for piece in pieces], (-1, 3)) % 2
    always = np.array([piece not in places for piece in pieces])
    found = {"all bays": always | True}
    for k, name in enumerate(("rows across x", "rows across y", "chequered bays")):
        found |= {
            f"{own} {name}": always | (odd[:, k] == n) for n, own in enumerate(("even", "odd"))
        }
    return found


def _governing(
    result: FloorResult, patterns: dict[str, Bools], whole: Floats, permanent: Floats
) -> dict[str, Bools]:
    """All bays, which cracks the supports most; and then each that is worse somewhere."""
    names, present = list(patterns), np.array(list(patterns.values())) | (permanent != 0)
    sag = -result.solution.summed_displacements((present * whole).T)[:, :, 2]
    size = np.maximum(sag.max(axis=0), _SLIGHT * np.abs(sag).max()).clip(1e-300)
    kept = [0]
    while (gains := ((sag - sag[kept].max(axis=0)) / size).max(axis=1)).max() > _WORTH_KEEPING:
        kept.append(int(gains.round(6).argmax()))
    return {names[k]: patterns[names[k]] for k in sorted(kept)}
