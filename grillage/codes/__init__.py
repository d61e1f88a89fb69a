"""Design codes: one folder a code, with formulas on arrays. They know nothing of the engine."""

import re
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from grillage.codes.code import Code
from grillage.codes.model import DesignSettings
from grillage.errors import ModelError, Problem, unknown
from grillage.quantities import Units
from grillage.units import in_si

_INCH = 0.0254


@cache
def known_codes() -> dict[str, type[Code]]:
    folders = (found.name for found in iter_modules(__path__) if found.ispkg)
    codes = (import_module(f"{__name__}.{folder}").CODE for folder in folders)
    return {code.name: code for code in codes}


def chosen_code(settings: DesignSettings, units: Units) -> Code:
    """The code that a model names, with its edition and its national parameters."""
    spelt = {_plain(name): code for name, code in known_codes().items()}
    code = spelt.get(_plain(settings.code))
    if code is None:
        raise ModelError(Problem(("design", "code"), unknown("code", settings.code, known_codes())))
    problems = []
    for name, value in settings.parameters.items():
        path = ("design", "parameters", name)
        if (choice := code.choices.get(name)) is None:
            problems.append(Problem(path, _unknown_parameter(name, code)))
        elif not choice.least <= value <= choice.greatest:
            mend = f"use {choice.least:g} to {choice.greatest:g}, or remove it"
            problems.append(Problem(path, f"{value:g} is out of range; {mend}."))
    if settings.edition == "inch-pound" and not code.has_inch_pound:
        problems.append(Problem(("design", "edition"), f"{code.name} is in SI only; remove it."))
    if problems:
        raise ModelError(problems)
    inches = in_si(units)[0] / _INCH
    imperial = inches >= 0.5 and abs(inches - round(inches)) < 1e-9
    inch_pound = imperial if settings.edition is None else settings.edition == "inch-pound"
    defaults = {name: choice.default for name, choice in code.choices.items()}
    return code(defaults | settings.parameters, inch_pound and code.has_inch_pound)


def _unknown_parameter(name: str, code: type[Code]) -> str:
    """Where a code's symbol is entered through a coefficient, the nearest spelling is another's."""
    kind = f"parameter of {code.name}"
    if longer := [key for key in code.choices if key.startswith(f"{name}_")]:
        keys = (f"{key!r} ({code.choices[key].default:g} by default)" for key in longer)
        return f"unknown {kind} {name!r}; did you mean {' or '.join(keys)}?"
    return unknown(kind, name, code.choices)


def _plain(name: str) -> str:
    """Without spaces, case, or the year of the edition."""
    return re.sub(r"\s|:\d{4}$", "", name).casefold()
