"""A storey's stiffness against sway along the ribs."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from grillage import hand
from grillage.arrays import Floats
from grillage.floor.model import FloorLoad, LateralLoad
from grillage.floor.plan.places import AXES
from grillage.floor.results.case import FloorCase
from grillage.studies.compare.layout import Layout
from grillage.studies.compare.study import Broken, Question, Study, assume, stubs

SWAY = "sway"


def sway(
    study: Study, layout: Layout, factors: dict[str, float], levels: Callable[[], list[Layout]]
) -> None:
    """Under the case's own lateral loads along the ribs, or else a force on the top floor."""
    plan, axis, level = study.plan, layout.axis, study.level
    if not all(each.columns or each.walls for each in plan.levels):
        return
    key, forces, loads = f"f{AXES[axis]}", np.zeros(len(plan.levels)), list[FloorLoad]()
    for load in plan.floor.loads:
        if isinstance(load, LateralLoad) and factors.get(load.case):
            size = factors[load.case] * getattr(load, key)
            forces[load.level - 1] += size
            loads.append(replace(load, case=SWAY, **{"fx": 0.0, "fy": 0.0, key: size}))
    under = "the case's lateral loads along the ribs"
    above = plan.floor.grid.above
    if not forces[level - 1 :].sum():
        # Small enough to raise no warning about large movement.
        forces[:], under = 0, "a force on the top floor"
        forces[-1] = 1e-6 * layout.rib_EI / layout.spans[0] ** 2
        size = float(forces[-1])
        loads = [LateralLoad(case=SWAY, level=len(forces), fx=size * (1 - axis), fy=size * axis)]
        if above is not None:
            study.unpropped, loads, above = loads, [], None
            under += ", without the columns above it"
    study.loads += loads
    if loads:
        # A case in no combination would get a warning.
        study.combinations[f"{SWAY} alone"] = {SWAY: 1.0}
    study.notes.append(
        f"Sway stiffness is the storey shear divided by the storey drift, under {under}."
    )
    shear = float(forces[level - 1 :].sum())

    def stiffness(case: FloorCase) -> float:
        return shear / case.storey(level).drift[axis]

    group = f"Sway stiffness along {AXES[axis]}"
    study.questions.append(
        Question(SWAY, group, f"storey {level}", study.line_unit, stiffness, SWAY, is_demand=False)
    )
    methods = dict.fromkeys(("simple", "continuous")[: len(layout.spans)], _ties_alone)
    for method, beams in (methods | {"cakiroglu": _fictitious}).items():
        with study.attempt(method, SWAY) as found:
            drifts = np.diff(np.linalg.solve(_frames(levels(), beams, above), forces), prepend=0)
            found[SWAY] = shear / drifts[level - 1]


def _ties_alone(layout: Layout, line: int) -> Floats:
    tied = np.array([tie is not None for tie in layout.ties(line)])
    return np.repeat(layout.line_EI(line) * tied, 2).reshape(-1, 2)


def _fictitious(layout: Layout, line: int) -> Floats:
    """(spans, 2). Each bay beside the column line gives half of its fictitious beam."""
    ribs = np.zeros(len(layout.supports))
    for bay in range(max(line - 1, 0), min(line + 1, len(layout.bays))):
        for index, support in enumerate(layout.supports):
            beam = hand.cakiroglu.fictitious_beam(
                EI=layout.EI,
                spans=layout.spans[max(index - 1, 0) : index + 1],
                GJ=layout.GJ(support, bay),
                bay=layout.clear_bay(bay),
            )
            ribs[index] += beam.ribs_EI / 2
    return np.asarray(np.column_stack([ribs[:-1], ribs[1:]]) + layout.excess_EI(line)[:, None])


def _frames(
    levels: list[Layout], beams: Callable[[Layout, int], Floats], height_above: float | None
) -> Floats:
    """The lateral stiffness of all the column lines, tied by rigid floors that do not turn."""
    first, plan = levels[0], levels[0].plan

    def names(layout: Layout) -> list[list[str]]:
        return [[column.name for column in support.columns] for support in layout.supports]

    for layout in levels:
        layout.require_frame()
        assume(all(s.is_beam for s in layout.supports), "some ribs rest on a bearing")
        same = names(layout) == names(first) and layout.axis == first.axis
        assume(same, "the stiffnesses or the ribs' direction change from level to level")
    total = np.zeros((len(levels), len(levels)))
    scale = 0.0
    for line in range(len(first.lines)):
        columns = [support.columns[line] for support in first.supports]
        pairs = [[stubs(plan, each.number, p.name, first.axis) for p in columns] for each in levels]
        stiffnesses = [[below.EI for below, _ in row if below] for row in pairs]
        above = [stub for _, stub in pairs[-1] if stub and height_above]
        total += hand.sway_stiffness(
            heights=plan.floor.grid.storeys,
            spans=first.spans,
            columns=stiffnesses + ([[stub.EI for stub in above]] if above else []),
            beams=[beams(layout, line) for layout in levels],
            fixity=[below.fixity or 0.0 for below, _ in pairs[0] if below],
            above=height_above,
            top_fixity=[stub.fixity or 0.0 for stub in above] or 1.0,
        )
        scale = max(scale, np.max(stiffnesses) / min(plan.floor.grid.storeys) ** 3)
    if np.linalg.eigvalsh(total)[0] <= 1e-11 * scale:
        raise Broken("on pinned columns, the frame is a mechanism without the ribs' help")
    return total
