"""A model solved over a grid of its values."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import asdict, dataclass
from functools import partial
from itertools import combinations, product
from math import isfinite, prod
from typing import Any

import numpy as np

from grillage import limits
from grillage.arrays import Floats
from grillage.errors import GrillageError, ModelError, Path, unknown
from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.schema import checked
from grillage.studies.compare import chosen_case
from grillage.studies.sweep import workers
from grillage.studies.sweep.designs import MASSES
from grillage.studies.sweep.paths import changed, located
from grillage.studies.sweep.readings import Reader, Reading, parsed

__all__ = ["Point", "Sweep", "sweep"]

_DIED = "the process that was solving it stopped, perhaps for lack of memory."


@dataclass(frozen=True)
class Point:
    """`results` holds what could be read. `error` says why anything is missing."""

    values: dict[str, Any]
    results: dict[str, float]
    error: str = ""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Sweep:
    """The results of a parametric study, as `grillage.sweep` returns them.

    `swept[name]` is an array of one result, with an axis for each varied key, and NaN where a
    variant failed.

    Attributes:
        points: Each variant's `values`, `results`, `error` and `warnings`. The last varied key
            changes fastest.

    Example:
        >>> frame = grillage.load("models/corner_grid.toml")
        >>> vary = {"sections.beam.J": [2e-5, 8e-5]}
        >>> grillage.sweep(frame, vary, ["T"], jobs=1)["T"].shape
        (2,)
    """

    title: str
    case: str
    units: dict[str, str]
    vary: dict[str, list[Any]]
    collect: tuple[str, ...]
    points: tuple[Point, ...]

    def __getitem__(self, name: str) -> Floats:
        """One result over the grid, with an axis for each varied value; NaN where it is missing."""
        if name not in self.collect:
            raise ModelError(unknown("result", name, self.collect))
        values = [point.results.get(name, np.nan) for point in self.points]
        return np.reshape(values, [len(values) for values in self.vary.values()])

    def table(self) -> tuple[list[str], list[list[Any]]]:
        """The headers, and a row a point."""
        rows = [
            [*p.values.values(), *map(p.results.get, self.collect), p.error, " ".join(p.warnings)]
            for p in self.points
        ]
        return [*self.vary, *self.collect, "error", "warnings"], rows

    def to_dict(self) -> dict[str, Any]:
        """Returns what `grillage sweep --json` prints, as dictionaries and lists.

        Example:
            >>> frame = grillage.load("models/corner_grid.toml")
            >>> vary = {"sections.beam.J": [2e-5, 8e-5]}
            >>> points = grillage.sweep(frame, vary, ["T"], jobs=1).to_dict()["points"]
        """
        return {"format": 1, **asdict(self)}


def sweep(
    model: Frame | Floor,
    vary: Mapping[str, Iterable[Any]],
    collect: Sequence[str] = (),
    *,
    case: str | None = None,
    jobs: int | None = None,
    cluster: Any = None,
    advance: Callable[[], None] = lambda: None,
) -> Sweep:
    """Runs a parametric study: solves the model for every combination of the values in `vary`.

    A variant that fails is recorded with its error, and the others carry on. Values and results are
    in the model's units, and masses of steel in kilograms.

    Args:
        model: A `Floor` or a `Frame`.
        vary: The values to try, by the path of each key, such as "panels[1].ribs.h". Paths that are
            joined by commas take the same value together.
        collect: The results to read, such as "beam_torque" or "beam('A', at=3).T". With
            "utilisation", "steel" and the like, each variant is designed. By default, the governing
            values.
        case: The load case or combination. By default, the combination with the largest factors.
        jobs: The number of processes. By default, one for each processor core.
        cluster: In place of `jobs`, a Dask client or the address of its scheduler.
        advance: A function that is called as each variant finishes.

    Example:
        >>> frame = grillage.load("models/corner_grid.toml")
        >>> vary = {"sections.beam.J": [2e-5, 8e-5]}
        >>> torques = grillage.sweep(frame, vary, ["T"], jobs=1)["T"]
    """
    model = checked(model)
    case = chosen_case(model, case)[0]
    grid = {name: _listed(name, values) for name, values in vary.items()}
    paths = [[located(model, text.strip()) for text in name.split(",")] for name in grid]
    collect = [collect] if isinstance(collect, str) else collect
    readings = [parsed(text, model) for text in dict.fromkeys(collect)]
    _require_sound(grid, paths, jobs, cluster)

    tasks = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    work = partial(_point, model, paths, readings, case)
    if cluster is None:
        finished = workers.on_cores(work, tasks, jobs)
    else:
        finished = workers.on_cluster(work, tasks, cluster)
    done = {}
    with closing(finished):
        for index, point in finished:
            done[index] = point or Point(tasks[index], {}, _DIED)
            advance()
    points = tuple(done[index] for index in range(len(tasks)))
    names = [r.text for r in readings] or [name for point in points for name in point.results]
    units = {"length": model.units.length, "force": model.units.force}
    units |= {"mass": "kg"} if any(reading.name in MASSES for reading in readings) else {}
    if readings and all(reading.of_design for reading in readings):
        case = "design"
    return Sweep(model.title, case, units, grid, tuple(dict.fromkeys(names)), points)


def _listed(name: str, values: Iterable[Any]) -> list[Any]:
    listed = [] if isinstance(values, str) or not isinstance(values, Iterable) else list(values)
    listed = [v.tolist() if isinstance(v, np.generic | np.ndarray) else v for v in listed]
    if not listed:
        raise ModelError(f"{name}: give a list of the values to try.")
    if any(isinstance(value, float) and not isfinite(value) for value in listed):
        raise ModelError(f"{name}: give finite values.")
    return listed


def _require_sound(
    grid: dict[str, list[Any]], paths: list[list[Path]], jobs: int | None, cluster: Any
) -> None:
    if not grid:
        raise ModelError("nothing is varied; name at least one value of the model.")
    limits.require("sweep_points", prod(map(len, grid.values())), mend="try fewer values")
    for first, second in combinations([path for group in paths for path in group], 2):
        if first[: len(second)] == second[: len(first)]:
            raise ModelError("two of the varied paths overlap; vary each value once.")
    if jobs is not None and (cluster is not None or not isinstance(jobs, int) or jobs < 1):
        raise ModelError("give a number of jobs from 1 up, or a cluster, but not both.")


def _point(
    model: Frame | Floor,
    paths: list[list[Path]],
    readings: list[Reading],
    case: str,
    values: dict[str, Any],
) -> Point:
    results, faults = {}, []
    try:
        for group, value in zip(paths, values.values(), strict=True):
            for path in group:
                model = changed(model, path, value)
        reader = Reader(checked(model), case)
        if not readings:
            results = reader.governing
        for reading in readings:
            reader.prepare(reading)
            try:
                results[reading.text] = reader.read(reading)
            except ModelError as error:
                faults.append(f"{reading.text}: {error}")
    except Exception as error:
        # Even a fault of ours at one point must not cost the user the other points.
        message = str(error) if isinstance(error, GrillageError) else repr(error)
        return Point(values, results, message.replace("\n", " "))
    return Point(values, results, " ".join(faults), tuple(reader.warnings))
