"""From a frame as its author wrote it to the arrays that the engine solves."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from grillage import limits
from grillage.errors import ModelError, Path, Problem, unknown
from grillage.frame.cautions import modulus_warnings
from grillage.frame.cautions.crossings import crossing_warnings, doubled_warnings
from grillage.frame.cautions.members import lean_warnings, unjoined_warnings
from grillage.frame.cautions.shells import shell_warnings, unjoined_shell_warnings
from grillage.frame.common import Model
from grillage.frame.loads import LoadReader, target_problems
from grillage.frame.loadset import Loading
from grillage.frame.members import build_structure, listed_nodes, reference_problems
from grillage.frame.model import Frame
from grillage.frame.shell_checks import link_problems, shape_problems, shell_problems
from grillage.frame.shells import expansion_under
from grillage.frame.structure import Structure
from grillage.schema.check import collector_paused
from grillage.sections.properties import section_problems


@dataclass(frozen=True)
class CompiledFrame:
    structure: Structure
    loading: Loading
    warnings: tuple[str, ...]
    nodes: dict[str, int]
    members: dict[str, int]
    """Each member's number among the structure's parts."""
    unjoined: tuple[str, ...]
    """Those of the warnings that concern things that touch but are not joined."""


@collector_paused()
def compile_frame(frame: Frame) -> CompiledFrame:
    """The arrays of a `checked` frame, or `ModelError` for bad references, geometry or loads."""
    limits.require("freedoms", 6 * len(frame.nodes), ("nodes",), "use fewer nodes")
    naming = case_problems(frame, dict.fromkeys([load.case for load in frame.loads]))
    nodes = {name: k for k, name in enumerate(frame.nodes)}
    members = {name: k for k, name in enumerate(frame.members)}
    listed = listed_nodes(frame, nodes)
    problems = section_problems(frame.materials, frame.sections) + reference_problems(frame, listed)
    problems += shell_problems(frame) + link_problems(frame)
    try:
        if problems:
            raise ModelError(problems)
        structure = build_structure(frame, nodes, listed)
        if misshapen := shape_problems(structure):
            raise ModelError(misshapen)
        loading = LoadReader(frame, structure, nodes, members).loading()
    except ModelError as error:
        raise ModelError(
            dict.fromkeys([*error.problems, *target_problems(frame), *naming])
        ) from None
    if naming:
        raise ModelError(naming)
    if (expansion := expansion_under(structure, loading.loads)) is not None:
        structure = replace(structure, expansion=expansion)
    unjoined = (
        *unjoined_warnings(structure),
        *unjoined_shell_warnings(structure),
        *crossing_warnings(frame, structure),
    )
    warnings = (
        *modulus_warnings(frame),
        *unjoined,
        *doubled_warnings(structure),
        *shell_warnings(frame, structure),
        *lean_warnings(structure),
        *_shear_warnings(frame, structure),
    )
    return CompiledFrame(structure, loading, warnings, nodes, members, unjoined)


def case_problems(model: Model, case_names: Iterable[str]) -> list[Problem]:
    """Faults in `cases`, `combinations` and `mass`, given the cases that the loads name."""
    cases = dict.fromkeys(case_names)
    problems = [
        Problem(
            ("cases", name), f"this load case has no loads: {unknown('load case', name, cases)}"
        )
        for name in model.cases
        if name not in cases
    ]
    for name, factors in model.combinations.items():
        path = ("combinations", name)
        if name in cases:
            problems.append(Problem(path, "a load case has the same name; rename one of them."))
        if not factors:
            problems.append(Problem(path, "is empty; give it load cases and their factors."))
        problems += _factor_problems(model, path, factors, cases)
    return problems + _factor_problems(model, ("mass",), model.mass, cases)


def _factor_problems(
    model: Model, path: Path, factors: Iterable[str], cases: dict[str, None]
) -> list[Problem]:
    problems = []
    for case in factors:
        if case not in cases:
            nested = f"{case!r} is a combination; list its load cases here, with their factors."
            message = nested if case in model.combinations else unknown("load case", case, cases)
            problems.append(Problem((*path, case), message))
    return problems


def _shear_warnings(frame: Frame, structure: Structure) -> list[str]:
    if not frame.analysis.shear_deformation:
        return []
    table, used = structure.sections, set(structure.section.tolist())
    bare = [
        name
        for k, name in enumerate(frame.sections)
        if k in used and min(table.Ay[k], table.Az[k]) == float("inf")
    ]
    if not bare:
        return []
    more = f" (nor have {len(bare) - 1:,} more)" if bare[1:] else ""
    return [
        f"section {bare[0]} has no shear area{more}, so its shear deformation is left out; give Ay "
        "and Az."
    ]
