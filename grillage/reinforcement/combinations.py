"""The ultimate combinations of a floor: the code's, from the cases' actions, or the model's own."""

from msgspec.structs import replace

from grillage.codes.actions import sorted_actions
from grillage.codes.code import Code
from grillage.errors import ModelError, Problem, unknown
from grillage.floor.model import AreaLoad, Floor, FloorPointLoad, LineLoad
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.common import Case

_BY_BAY = (AreaLoad, LineLoad, FloorPointLoad, VehicleLoad)
"""The loads that can be patterned."""


def with_combinations(floor: Floor, code: Code) -> tuple[Floor, tuple[str, ...]]:
    """The floor as it is designed, and the names of its ultimate combinations.

    The model's own combinations are taken as they stand. For the code's, imposed load is patterned.
    """
    assert floor.design is not None
    used = list(dict.fromkeys(load.case for load in floor.loads))
    if not used:
        raise ModelError(Problem(("loads",), "the floor has no load; add a [[loads]] entry."))
    if own := floor.design.ultimate:
        known = [*floor.combinations, *used]
        if problems := [
            Problem(("design", "ultimate", index), unknown("combination", name, known))
            for index, name in enumerate(own)
            if name not in known
        ]:
            raise ModelError(problems)
        return floor, tuple(dict.fromkeys(own))
    cases = {name: floor.cases.get(name, Case()) for name in used}
    if problems := [p for name, case in cases.items() if (p := _problem(name, case))]:
        raise ModelError(problems)
    whole = {load.case for load in floor.loads if not isinstance(load, _BY_BAY)}
    for name, case in cases.items():
        if case.action == "imposed" and case.pattern is None and name not in whole:
            cases[name] = replace(case, pattern=True)
    actions = sorted_actions(
        {name: (str(case.action), case.category) for name, case in cases.items()},
        (name for name, case in cases.items() if case.pattern),
    )
    generated = code.combinations(actions)
    combined = replace(
        floor, cases=floor.cases | cases, combinations=floor.combinations | generated
    )
    return combined, tuple(generated)


def _problem(name: str, case: Case) -> Problem | None:
    if case.action is None:
        message = (
            'design needs the action of this case; add action = "permanent", "imposed", "snow", '
            '"wind" or "temperature" under [cases], or list your own combinations in '
            "design.ultimate."
        )
        return Problem(("cases", name), message)
    if case.category is not None and case.action != "imposed":
        return Problem(
            ("cases", name, "category"), "only an imposed load has a category; remove it."
        )
    if case.pattern and case.action == "permanent":
        return Problem(
            ("cases", name, "pattern"),
            "a permanent load is always present, so it cannot have pattern loading; remove this.",
        )
    return None
