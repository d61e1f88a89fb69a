"""A section's constants as the analysis uses them, and the checks on sections and materials."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import inf, sqrt

from grillage.errors import Path, Problem, unknown
from grillage.sections.model import Material, Section
from grillage.sections.shapes import SIZES, Properties, shape_properties

__all__ = ["Properties", "section_problems", "section_properties", "shear_modulus"]

_SIZE_KEYS = ("b", "h", "tw", "tf", "d", "t")
_NEEDED_WITHOUT_SHAPE = ("A", "Iy", "Iz", "J")
_NO_SHAPE = Properties(0.0, 0.0, 0.0, 0.0, 0.0, inf, inf, (0.0, 0.0), 0.0, 0.0, 0.0, 0.0)

# Beyond these, round-off spoils the numerical solution, and fourth powers underflow.
_SLENDEREST = 1e4
_SMALLEST = 1e-30


def shear_modulus(material: Material) -> float:
    """`G` as given, or E / 2(1 + nu)."""
    if material.G is not None:
        return material.G
    assert material.nu is not None
    return material.modulus / (2 * (1 + material.nu))


def section_properties(section: Section) -> Properties:
    """The constants of a section that has no problems, with overrides and factors applied."""
    computed = shape_properties(section) if section.shape else _NO_SHAPE
    given = {
        key: value
        for key in (*_NEEDED_WITHOUT_SHAPE, "Iyz", "Ay", "Az", "shear_centre")
        if (value := getattr(section, key)) is not None
    }
    gross = replace(computed, **given, gross_area=given.get("A", computed.A))
    factors = section.factors
    if factors is None:
        return gross
    return replace(
        gross,
        A=gross.A * factors.A,
        Iy=gross.Iy * factors.Iy,
        Iz=gross.Iz * factors.Iz,
        # The geometric mean keeps the bending stiffness positive in every direction.
        Iyz=gross.Iyz * sqrt(factors.Iy * factors.Iz),
        J=gross.J * factors.J,
        Ay=gross.Ay * factors.Ay,
        Az=gross.Az * factors.Az,
    )


def section_problems(
    materials: Mapping[str, Material], sections: Mapping[str, Section]
) -> list[Problem]:
    """Every fault that the type and range of each single entry cannot show."""
    problems = []
    for name, material in materials.items():
        if material.E is None:
            message = 'needs the modulus E, as in E = "30 GPa".'
            if material.fc or material.grade:
                message += " A floor with a [design] table takes it from the code."
            problems.append(Problem(("materials", name), message))
        elif material.nu is None and material.G is None:
            message = "needs Poisson's ratio nu (0.2 for concrete) or the shear modulus G."
            problems.append(Problem(("materials", name), message))
        elif material.nu is not None and material.G is not None:
            message = "nu and G are both given, and each follows from the other; remove one."
            problems.append(Problem(("materials", name, "G"), message))
    for name, section in sections.items():
        faults = (
            list(_key_faults(section))
            or list(_size_faults(section))
            or list(_inertia_faults(section))
        )
        if section.material not in materials:
            faults.insert(0, (("material",), unknown("material", section.material, materials)))
        problems += [Problem(("sections", name, *path), message) for path, message in faults]
    return problems


def _key_faults(section: Section) -> Iterator[tuple[Path, str]]:
    sizes = [key for key in _SIZE_KEYS if getattr(section, key) is not None]
    if section.shape is None:
        missing = [key for key in _NEEDED_WITHOUT_SHAPE if getattr(section, key) is None]
        if sizes:
            shapes = ", ".join(map(repr, SIZES))
            yield (), f"has sizes ({', '.join(sizes)}) but no shape; add shape, one of {shapes}."
        elif missing:
            yield (), f"lacks {', '.join(missing)}; give A, Iy, Iz and J, or a shape and its sizes."
        return
    needed = SIZES[section.shape]
    takes = f"shape {section.shape!r} takes {', '.join(needed)}"
    if missing := [key for key in needed if key not in sizes]:
        yield (), f"{takes}; add {', '.join(missing)}."
    for key in sizes:
        if key not in needed:
            yield (key,), f"{takes}; remove {key}."


def _size_faults(section: Section) -> Iterator[tuple[Path, str]]:
    shape = section.shape
    if shape is None:
        return
    size: dict[str, float] = {key: getattr(section, key) for key in SIZES[shape]}
    walls = {
        "tw": ("b", 2 if shape == "box" else 1),
        "tf": ("h", 2 if shape in ("I", "box") else 1),
        "t": ("d", 2),
    }
    for key, (overall, count) in walls.items():
        if key in size and count * size[key] > size[overall]:
            limit = f"half of {overall}" if count == 2 else overall
            message = (
                f"{key} = {size[key]:g} does not fit in the overall size {overall} = "
                f"{size[overall]:g}; make it at most {limit}."
            )
            yield (key,), message
    least, most = min(size, key=size.__getitem__), max(size, key=size.__getitem__)
    if size[least] < _SMALLEST:
        yield (least,), f"{least} = {size[least]:g} is too small to compute with; check its unit."
    elif "tw" in size and size[most] > _SLENDEREST * size[least]:
        message = (
            f"{least} = {size[least]:g} is less than 1/{_SLENDEREST:,.0f} of {most} = "
            f"{size[most]:g}; check their units, or give A, Iy, Iz and J instead of a shape."
        )
        yield (least,), message


def _inertia_faults(section: Section) -> Iterator[tuple[Path, str]]:
    if section.Iyz is None and section.shape != "L":
        return
    found = section_properties(section)
    if abs(found.Iyz) >= (1 - 1e-9) * sqrt(found.Iy) * sqrt(found.Iz):
        message = (
            f"no section has Iyz = {found.Iyz:g} with Iy = {found.Iy:g} and Iz = {found.Iz:g}; "
            "give an Iyz whose square is less than Iy times Iz (0 if it cannot bend sideways)."
        )
        yield (() if section.Iyz is None else ("Iyz",)), message
