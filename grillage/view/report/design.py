"""The design report: one HTML file that also prints."""

from collections.abc import Callable, Iterable
from functools import partial
from importlib.metadata import version
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from grillage import progress
from grillage.errors import ModelError
from grillage.io import atomic
from grillage.reinforcement.design import Design
from grillage.reinforcement.findings import Finding
from grillage.studies.design import design_sections
from grillage.studies.design.checks import StepWriter, Subject, governing_checks
from grillage.studies.design.forces import design_forces_section
from grillage.studies.design.listing import Section, capitalised
from grillage.studies.design.measures import fails, utilisation_text
from grillage.studies.design.overview import SECOND_HAND, verdict
from grillage.studies.places import point_in_words
from grillage.view.contours.long_term import plot_deflection
from grillage.view.report.embedding import Picture, drawn, require_html, still
from grillage.view.report.input import assumptions, input_tables
from grillage.view.scene import picture
from grillage.view.scene.design_stage import DesignStage
from grillage.view.scene.page import scene_data, templates
from grillage.view.scene.shot import Choice
from grillage.view.utilisation.plan import plot_utilisation

# These keep a large building's report to a size that can be mailed.
_MOST_PLANS = 12
_MOST_WORKED = 900
_MOST_STATIONS = 150_000
_FIRST = ("failures", "warnings", "not-checked")


class Worked(NamedTuple):
    """A check as the page shows it. It has no steps if there is no room for them."""

    name: str
    clause: str
    utilisation: str
    fails: bool
    place: str
    recalled: str
    inputs: list[tuple[str, str, str]]
    steps: list[tuple[str, str, str, str, str]]


def write_design_report(design: Design, path: atomic.StrPath) -> None:
    """Writes the report of a designed floor, with each governing check set out step by step.

    Every table and formula states its units.

    Args:
        design: What `grillage.design` returned.
        path: The file to write. Its name ends in .html.

    Example:
        >>> design = grillage.design(grillage.load("models/office_design.toml"))
        >>> write_design_report(design, "design.html")
    """
    save_design_report(design, path)


@progress.stage("Writing the design report")
def save_design_report(
    design: Design,
    path: atomic.StrPath,
    inputs: Iterable[atomic.StrPath] = (),
    notes: Iterable[str] = (),
) -> None:
    """As `write_design_report`, for a model read from `inputs` with the warnings `notes`."""
    if not isinstance(design, Design):
        raise ModelError("a design report is of a design; give it grillage.design(model).")
    require_html(path)
    sections = {section.key: section for section in design_sections(design)}
    warned = sections.get("warnings", Section("warnings", "Warnings", []))
    alerts = [*map(capitalised, notes), *warned.alerts]
    sections["warnings"] = warned._replace(alerts=alerts, parts=["There are none."] * (not alerts))
    stage, choice = DesignStage(design), Choice(None, "utilisation")
    forces = design_forces_section(design)
    text = (
        templates()
        .get_template("design.html")
        .render(
            title=design.model.title or "Untitled floor",
            version=version("grillage"),
            design=design,
            verdict=verdict(design),
            second_hand=SECOND_HAND,
            first=[sections.pop(key) for key in _FIRST],
            sections=[*sections.values(), *[forces] * bool(forces.parts)],
            pictures={key: draw(design) for key, draw in PICTURES.items()},
            scene=scene_data(stage, choice) if len(stage.centroids) <= _MOST_STATIONS else None,
            still=still(picture(stage, choice), "Utilisation in 3D"),
            checks=_checks(design),
            assumptions=assumptions(design.result),
            input=input_tables(design.model),
        )
    )
    atomic.write_text(path, text, keep=inputs)


def _plans(design: Design, plot: Callable[[int], Figure], what: str) -> list[Picture]:
    """Every level that there is room for; else those with failures first."""
    levels = [meshed.number for meshed in design.result.frame.levels]
    wanted = list(dict.fromkeys([*(own.finding.level for own in design.failures), *levels]))
    more = f"; grillage draw shows the {len(levels) - _MOST_PLANS} levels that are left out"
    more *= len(levels) > _MOST_PLANS
    return [
        drawn(plot(level), f"{what} of level {level}{more}")
        for level in sorted(wanted[:_MOST_PLANS])
    ]


def _deflection_plans(design: Design) -> list[Picture]:
    if not design.checks_deflection:
        return []
    return _plans(design, partial(plot_deflection, design, "total"), "Total deflection")


PICTURES: dict[str, Callable[[Design], list[Picture]]] = {
    "utilisation": lambda design: _plans(design, partial(plot_utilisation, design), "Utilisation"),
    "deflection": _deflection_plans,
}
"""By the key of the section that they end."""


def _checks(design: Design) -> dict[str, Any]:
    """With room for the steps of the failures, then of each subject's first check, and so on."""
    topics, writer = governing_checks(design), StepWriter(design)
    every = [
        (finding, -1 if fails(finding.check.utilisation) else rank)
        for subjects in topics.values()
        for subject in subjects
        for rank, finding in enumerate(subject.findings)
    ]
    every.sort(key=lambda pair: (pair[1], -pair[0].check.utilisation))
    worked = {id(finding) for finding, _ in every[:_MOST_WORKED]}

    def shown(subject: Subject) -> tuple[str, list[Worked]]:
        return subject.title, [_worked(f, writer, id(f) in worked) for f in subject.findings]

    return {
        "topics": {title: list(map(shown, subjects)) for title, subjects in topics.items()},
        "units": writer.units,
        "left_out": len(every) - len(worked),
    }


def _worked(finding: Finding, writer: StepWriter, with_steps: bool) -> Worked:
    check, inputs, steps = finding.check, [], []
    for step in check.steps if with_steps else ():
        value, tabled = writer.value(step), writer.as_tabled(step)
        if step.formula:
            steps.append((step.symbol, step.formula, value, tabled, step.clause))
        else:
            inputs.append((step.symbol, value, "; ".join(filter(None, (tabled, step.clause)))))
    place = (
        f"{capitalised(finding.member)}, level {finding.level}, at {point_in_words(*finding.point)}"
    )
    return Worked(
        capitalised(check.name),
        check.clause,
        utilisation_text(check.utilisation),
        fails(check.utilisation),
        place + f", under {finding.combination}" * bool(finding.combination),
        check.recalled,
        inputs,
        steps,
    )
