"""Concrete by its strength or its grade, with the code's values for what the model leaves out."""

import re
from collections.abc import Mapping

from msgspec.structs import replace

from grillage.codes.code import Code
from grillage.errors import ModelError, Problem
from grillage.quantities import Units
from grillage.sections.model import Material
from grillage.units import in_si

_GRADE = re.compile(r"C\s?(\d{2})\s?/\s?(\d{2,3})", re.IGNORECASE)
_CUBES = dict(
    zip(
        (12, 16, 20, 25, 28, 30, 32, 35, 40, 45, 50, 55, 60, 70, 80, 90),
        (15, 20, 25, 30, 35, 37, 40, 45, 50, 55, 60, 67, 75, 85, 95, 105),
        strict=True,
    )
)
GRADES = tuple(f"C{cylinder}/{cube}" for cylinder, cube in _CUBES.items())


def completed(materials: Mapping[str, Material], units: Units, code: Code) -> dict[str, Material]:
    """Each concrete with its `fc`, `E`, `nu` and `unit_weight`, in the model's units."""
    metres, newtons = in_si(units)
    megapascal, found, problems = 1e6 * metres**2 / newtons, {}, []
    for name, material in materials.items():
        fc = material.fc
        if material.grade is not None:
            path, of_grade = ("materials", name, "grade"), _cylinder_strength(material.grade)
            if of_grade is None:
                message = (
                    f"{material.grade!r} is not a concrete grade; use one of {', '.join(GRADES)}."
                )
                problems.append(Problem(path, message))
            elif fc is not None and abs(fc / megapascal - of_grade) > 1e-6 * of_grade:
                problems.append(Problem(path, "grade and fc disagree; remove one."))
            else:
                fc = of_grade * megapascal
        found[name] = material
        if fc is not None:
            weight = code.unit_weight * megapascal * 1000 * metres
            found[name] = replace(
                material,
                fc=fc,
                E=material.E or code.modulus(fc / megapascal) * megapascal,
                nu=code.poisson_ratio if material.nu is material.G is None else material.nu,
                unit_weight=weight if material.unit_weight is None else material.unit_weight,
            )
    if problems:
        raise ModelError(problems)
    return found


def lightweight_warnings(materials: Mapping[str, Material], code: Code) -> list[str]:
    """ACI's λ lowers strengths only, and `completed` supplies the values of normal concrete."""
    factor, found = code.parameters.get("lambda", 1.0), []
    for name, own in materials.items() if factor < 1 else ():
        missing = [key for key in ("E", "unit_weight") if getattr(own, key) is None]
        if missing and (own.fc or own.grade):
            found.append(
                f"lambda = {factor:g} is for lightweight concrete, but material {name} has the "
                f"default {' and '.join(missing)} of normal-weight concrete; give "
                f"{'your own values' if missing[1:] else 'your own value'} in the material."
            )
    return found


def _cylinder_strength(grade: str) -> int | None:
    """A lone number is not taken: some countries mean the cube's strength by it."""
    if found := _GRADE.fullmatch(grade.strip()):
        return int(found[1]) if _CUBES.get(int(found[1])) == int(found[2]) else None
    return None
