"""A floor up the ladder: the hand methods, the classical solution and the 3D grillage."""

from contextlib import suppress
from functools import cache

from msgspec.structs import replace

from grillage.errors import GrillageError, ModelError, Problem, UnstableError, unknown
from grillage.floor.loads.lateral import SWAY_TORQUE
from grillage.floor.model import Floor, FloorLoad, Idealisation, LateralLoad
from grillage.floor.plan.entries import level_numbers
from grillage.floor.plan.resolve import resolve
from grillage.floor.solve import FloorResult
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.compile import case_problems
from grillage.frame.model import Frame
from grillage.schema import checked
from grillage.studies.compare import one_way, zones
from grillage.studies.compare.edge_methods import edge_methods
from grillage.studies.compare.gravity import is_vertical
from grillage.studies.compare.layout import Layout
from grillage.studies.compare.records import Comparison, Estimate, Method, Row
from grillage.studies.compare.scope import require_square
from grillage.studies.compare.shortcuts import shortcuts
from grillage.studies.compare.study import GRAVITY, Answers, Broken, Study, assume, uniform_extent
from grillage.studies.compare.sway import sway
from grillage.studies.compare.turning import squared
from grillage.studies.compare.two_way import two_way
from grillage.studies.compare.verdicts import judged

__all__ = ["Comparison", "Estimate", "Method", "Row", "compare"]


def compare(floor: Floor, case: str | None = None, level: int = 1) -> Comparison:
    """Compares the hand methods with the classical and the 3D grillage analyses of one level.

    Both idealisations are analysed, whichever one the floor asks for. Values are in the model's
    units.

    Args:
        floor: The floor to analyse.
        case: The load case or combination. By default, the combination with the largest factors on
            vertical load, or else the first load case.
        level: The level, counted from 1 for the lowest floor.

    Example:
        >>> comparison = grillage.compare(grillage.load("models/office.toml"))
        >>> is_unsafe = comparison["torque.A"].estimates["schmid"].unsafe
    """
    if not isinstance(floor, Floor):
        raise ModelError("the hand methods are for floors; give a model with [[panels]].")
    return _compared(checked(floor), case, level, None)


def compare_solved(result: FloorResult, case: str, level: int) -> Comparison:
    """As `compare`, on the result's own mesh and stiffness where they will serve."""
    serves = result.order == 1 and not result.frame.plan.classical
    return _compared(result.model, case, level, result if serves else None)


def _compared(floor: Floor, case: str | None, level: int, like: FloorResult | None) -> Comparison:
    if isinstance(level, bool) or not isinstance(level, int) or level < 1:
        raise ModelError(f"there is no level {level!r}; the lowest is 1.")
    level_numbers((level,), floor, ())
    case, factors = chosen_case(floor, case)
    vertical = {
        load.case: factors[load.case]
        for load in floor.loads
        if factors.get(load.case) and is_vertical(load)
    }
    plan, turning = squared(resolve(floor), level, {name for name in factors if factors[name]})
    study = Study(plan, level, notes=[turning.note] if turning else [])
    try:
        _prepare(study, factors, vertical)
        exact, warnings = _solved(study, vertical, "grillage", None if turning else like)
    except ModelError:
        # The file's own loads give the fault its right place and name.
        FloorResult(
            replace(floor, analysis=replace(floor.analysis, idealisation="grillage")), linear=True
        )
        raise
    classical = Answers()
    try:
        classical.values = _solved(study, vertical, "classical")[0]
    except GrillageError as error:
        faults = [p.message for p in error.problems] if isinstance(error, ModelError) else [error]
        classical.refusals = [str(fault).partition(";")[0] for fault in faults]
    methods, rows = judged(study.questions, exact, {"classical": classical, **study.answers})
    if rows:
        study.notes.append(_beyond_the_hand_methods(floor))
    if plan.levels[level - 1].zones and any(each.values for each in study.answers.values()):
        study.notes.append(zones.NOTE)
    if any(floor.cases[name].pattern for name in vertical if name in floor.cases):
        study.notes.append("Pattern loads are applied to all the bays at once.")
    if any(_moves(load) and load.case in vertical for load in floor.loads):
        study.notes.append("A moving vehicle is taken in its middle position, not at its worst.")
    if any(not is_vertical(load) and factors.get(load.case) for load in floor.loads):
        study.notes.append(
            "The moments and the column loads are for the vertical loads of this case only."
        )
    units = {"length": floor.units.length, "force": floor.units.force}
    return Comparison(floor.title, case, level, units, methods, rows, tuple(study.notes), warnings)


def _beyond_the_hand_methods(floor: Floor) -> str:
    shear = {
        None: ", and includes shear deformation",
        True: ". Both it and the classical solution include shear deformation",
        False: "",
    }[floor.analysis.shear_deformation]
    return f"Unlike the other methods, the 3D grillage gives joints their true size{shear}."


def _moves(load: FloorLoad) -> bool:
    return isinstance(load, VehicleLoad) and load.at is None


def chosen_case(floor: Frame | Floor, name: str | None) -> tuple[str, dict[str, float]]:
    """A case or combination and its factors; by default the largest on vertical load."""
    cases = list(dict.fromkeys(load.case for load in floor.loads))
    if problems := case_problems(floor, cases):
        raise ModelError(problems)
    if not cases:
        raise ModelError(Problem(("loads",), "the model has no load; add a [[loads]] entry."))
    options = floor.combinations | {case: {case: 1.0} for case in cases}
    if name is None:
        vertical = {load.case for load in floor.loads if is_vertical(load)}
        name = max(options, key=lambda n: sum(abs(options[n].get(case, 0)) for case in vertical))
    if name not in options:
        raise ModelError(unknown("load case or combination", name, options))
    return name, options[name]


def _prepare(study: Study, factors: dict[str, float], vertical: dict[str, float]) -> None:
    """Chooses the rows, and works the hand methods."""
    plan, level = study.plan, study.level
    try:
        require_square(plan.levels[level - 1])
        pushed = any(isinstance(e, LateralLoad) and factors.get(e.case) for e in plan.floor.loads)
        assume(vertical or pushed, "the case has no vertical or lateral load")
        if uniform_extent(plan, level)[0].one_way_axis < 0:
            if vertical:
                two_way(study, vertical)
            else:
                study.notes.append("No hand method here covers a two-way slab under lateral load.")
            return
        layout = Layout(plan, level, vertical)
    except Broken as reason:
        study.notes.append(f"No hand method applies: {reason}.")
        return

    @cache
    def levels() -> list[Layout]:
        numbers = range(1, len(plan.levels) + 1)
        return [layout if number == level else Layout(plan, number, vertical) for number in numbers]

    if vertical:
        one_way.ask(study, layout)
        shortcuts(study, layout)
        edge_methods(study, layout, levels)
        with study.attempt("slope_deflection") as found:
            found |= one_way.by_slope_deflection(layout)
        if not layout.is_uniform:
            study.notes.append("The results are for the largest panel.")
        if len(plan.levels) > 1 and any(study.answers[m].values for m in ("schmid", "cakiroglu")):
            study.notes.append(
                "Schmid's method iterates over all the storeys. Çakıroğlu's takes a column as "
                "half fixed at the next floor, and the others as fixed."
            )
    sway(study, layout, factors, levels)


def _solved(
    study: Study,
    vertical: dict[str, float],
    idealisation: Idealisation,
    like: FloorResult | None = None,
) -> tuple[dict[str, float], tuple[str, ...]]:
    """The answers and the warnings. The user's cases are renamed, to keep clear of the study's."""
    floor = study.plan.floor
    own = [
        replace(load, case=f"case {load.case}")
        for load in floor.loads
        if load.case in vertical and is_vertical(load)
    ]
    gravity = {GRAVITY: {f"case {name}": f for name, f in vertical.items()}} if vertical else {}
    floor = replace(
        floor,
        analysis=replace(floor.analysis, idealisation=idealisation),
        loads=[*own, *study.loads],
        cases={},
        mass={},
        combinations=gravity | study.combinations,
    )
    results = [FloorResult(floor, linear=True) if like is None else like.with_loads(floor)]
    if study.unpropped:
        columns = [replace(column, above=None) for column in floor.columns]
        floor = replace(floor, grid=replace(floor.grid, above=None), columns=columns)
        with suppress(UnstableError):
            results.append(
                FloorResult(replace(floor, loads=study.unpropped, combinations={}), linear=True)
            )
    found = {}
    for result in results:
        cases = {name: result.loaded(name) for name in result}
        for question in (q for q in study.questions if q.case in cases):
            # An opening or a wall may have taken that member's place.
            with suppress(ModelError):
                found[question.key] = question.ask(cases[question.case])
    # Lateral load serves here for the sway stiffness alone.
    warnings = (text for text in results[0].warnings if text != SWAY_TORQUE)
    return found, (*warnings, *results[0].set_aside)
