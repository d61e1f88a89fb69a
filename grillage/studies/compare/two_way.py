"""Solid and waffle slabs: the direct design method, and the preliminary design's loads."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise, product

import numpy as np

from grillage.floor.model import AreaLoad
from grillage.floor.plan.places import AXES, Interval
from grillage.floor.results.case import FloorCase
from grillage.floor.results.locator import Side
from grillage.hand import aci, preliminary
from grillage.studies.compare.panels import Panels
from grillage.studies.compare.scope import require_monolithic
from grillage.studies.compare.study import (
    GRAVITY,
    Question,
    Study,
    assume,
    beam_EI,
    column_pair,
    from_the_floor,
    plan_area,
    point_at,
    stubs,
)

_LIVE_WORDS = ("live", "imposed")


def two_way(study: Study, factors: dict[str, float]) -> None:
    panels = Panels(study.plan, study.level, factors)
    floor = study.plan.floor
    live = {
        case: factor
        for case, factor in factors.items()
        if any(word in case.casefold() for word in _LIVE_WORDS)
        or (case in floor.cases and floor.cases[case].pattern)
    }
    dead = {case: factor for case, factor in factors.items() if case not in live}
    for axis in (0, 1):
        with study.attempt("aci") as found:
            assume(len(panels.lines[1 - axis]) > 2, "there are fewer than three spans each way")
            _ask_strips(study, panels, axis)
            _require_direct_design(panels, dead, live)
            found |= _strips(panels, axis) | _column_moments(study, panels, axis, dead, live)
    if study.answers["aci"].values:
        named = ", ".join(map(repr, live)) or "no case"
        study.notes.append(
            f"The direct design method takes {named} as live load. Its inner column moment is "
            "compared with an analysis that has half of the live load, on the longer span only."
        )
    for axis in (0, 1):
        _beams(study, panels, axis)
    _column_loads(study, panels)


def _sections(panels: Panels, axis: int) -> list[tuple[int, aci.Location, str, float]]:
    """The span, kind, name and coordinate of each section of the end span and the next."""
    sections: list[tuple[int, aci.Location, str, float]] = []
    for span in range(min(len(panels.lines[axis]) - 1, 2)):
        (start, end), (first, last) = panels.faces(axis, span), panels.names(axis, span)
        sections += [
            (span, "interior" if span else "exterior", f"{first}-{last}.end", start),
            (span, "positive", f"{first}-{last}.span", (start + end) / 2),
            (span, "interior", f"{last}-{first}.end", end),
        ]
    return sections


def _ask_strips(study: Study, panels: Panels, axis: int) -> None:
    level, line = study.level, panels.frame_line(axis)
    name, unit = panels.name(1 - axis, line), study.moment_unit

    def cut(at: float, between: Interval, case: FloorCase) -> float:
        x, y = (None, at) if axis else (at, None)
        return case.cut(x=x, y=y, between=between, level=level).My

    def middle_strip(at: float, span: int, case: FloorCase) -> float:
        return cut(at, panels.frame_width(axis), case) - cut(
            at, panels.column_strip(axis, span), case
        )

    def beam(label: str, at: float, case: FloorCase) -> float:
        return case.beam(label, at, level).My

    for part in ("column_strip", "middle_strip", "strip_beam"):
        for span, _, place, at in _sections(panels, axis):
            run = panels.beam(axis, line, span)
            readings: dict[str, Callable[[FloorCase], float]] = {
                "column_strip": partial(cut, at, panels.column_strip(axis, span)),
                "middle_strip": partial(middle_strip, at, span),
                **({"strip_beam": partial(beam, run.name, at)} if run else {}),
            }
            if part in readings:
                title = "Beam" if part == "strip_beam" else part.replace("_", " ").capitalize()
                group = f"{title} {'-'.join(panels.names(axis, span))} on line {name}, moment"
                first, last = panels.names(axis, span)
                face = first if place == f"{first}-{last}.end" else last
                quantity = "midspan" if place.endswith(".span") else f"face of {face}"
                study.questions.append(
                    Question(f"{part}.{place}", group, quantity, unit, readings[part])
                )


def _require_direct_design(panels: Panels, dead: dict[str, float], live: dict[str, float]) -> None:
    """ACI 318-11, 13.6.1."""
    spans = [np.diff(lines) for lines in panels.lines]
    assume(min(map(len, spans)) >= 3, "there are fewer than three spans each way")
    panels.require_regular()
    level = panels.level
    require_monolithic(panels.plan, level)
    panels.require_heads_alike()
    assume(not level.openings, "an opening cuts the slab")
    assume(not (level.walls or level.bearings), "the slab rests on walls or bearings")
    assume(not panels.overhangs, "the slab overhangs its columns")
    panels.require_two_way()
    for each in spans:
        longer = np.maximum(each[:-1], each[1:])
        even = (np.abs(np.diff(each)) <= longer / 3 * (1 + 1e-9)).all()
        assume(even, "neighbouring spans differ by more than a third")
    bare = [panels.pressure(dict.fromkeys(cases, 1.0)) for cases in (dead, live)]
    assume(not bare[0] or bare[1] <= 2 * bare[0], "the live load is more than twice the dead")
    if panels.end_span_kind() == "beams":
        for i, j in product(*map(range, map(len, spans))):
            along_x = sum(panels.alpha(0, line, i) for line in (j, j + 1)) * spans[1][j] ** 2
            along_y = sum(panels.alpha(1, line, j) for line in (i, i + 1)) * spans[0][i] ** 2
            assume(0.2 <= along_x / along_y <= 5, "the beams differ too much between directions")


def _span_moments(panels: Panels, axis: int, span: int, q: float) -> aci.SpanMoments:
    start, end = panels.faces(axis, span)
    l1 = float(np.diff(panels.lines[axis])[span])
    return aci.span_moments(
        q=q,
        l2=float(np.ptp(panels.frame_width(axis))),
        clear_span=max(end - start, 0.65 * l1),
        kind="inner" if span else panels.end_span_kind(),
    )


def _strips(panels: Panels, axis: int) -> dict[str, float]:
    """A beam takes the loads on it, and its own stem's weight, besides its share (13.6.5.4)."""
    found, line = {}, panels.frame_line(axis)
    l2 = float(np.ptp(panels.frame_width(axis)))
    for span, location, place, _ in _sections(panels, axis):
        from_slab, direct = (
            getattr(_span_moments(panels, axis, span, q), location)
            for q in (panels.q, panels.line_load(axis, line, span) / l2)
        )
        shares = aci.strip_moments(
            from_slab,
            location,
            l1=float(np.diff(panels.lines[axis])[span]),
            l2=l2,
            alpha=panels.alpha(axis, line, span),
            beta_t=panels.beta_t(axis),
        )
        found[f"column_strip.{place}"] = shares.column_strip + direct
        found[f"middle_strip.{place}"] = shares.middle_strip
        found[f"strip_beam.{place}"] = shares.beam + direct
    return found


def _column_moments(
    study: Study, panels: Panels, axis: int, dead: dict[str, float], live: dict[str, float]
) -> dict[str, float]:
    line, l2 = panels.frame_line(axis), float(np.ptp(panels.frame_width(axis)))
    clear = [float(np.ptp(panels.faces(axis, span))) for span in (0, 1)]
    longer, q_live = int(clear[1] > 1.001 * clear[0]), panels.pressure(live)
    start, end = panels.lines[axis][longer : longer + 2].tolist()
    low, high = panels.extent[1 - axis]
    half, pattern = f"half live along {AXES[axis]}", f"pattern along {AXES[axis]}"
    corners = point_at(axis, start, low), point_at(axis, end, high)
    study.loads.append(AreaLoad(case=half, q=q_live / 2, corners=corners, levels=(study.level,)))
    study.combinations[pattern] = {f"case {name}": f for name, f in dead.items()} | {half: 1.0}

    on_frame = panels.q + panels.line_load(axis, line, 0) / l2
    inner = aci.column_moment(
        dead=panels.q - q_live, live=q_live, l2=l2, longer=max(clear), shorter=min(clear)
    )
    values = ((GRAVITY, _span_moments(panels, axis, 0, on_frame).exterior), (pattern, inner))
    found = {}
    for index, (case, value) in enumerate(values):
        column = panels.column(axis, index, line)
        assert column is not None
        key = f"column.{column.name}.{AXES[axis]}"
        group = f"Column moment along {AXES[axis]}, below and above together"
        reading = partial(column_pair, study.plan, study.level, column.name, axis)
        study.questions.append(Question(key, group, column.name, study.moment_unit, reading, case))
        found[key] = abs(value)
    return found


def _beams(study: Study, panels: Panels, axis: int) -> None:
    """Equivalent uniform loads and two-cycle moments, for the beam on the frame's line."""
    line, level, lines = panels.frame_line(axis), study.level, panels.lines[axis].tolist()
    runs = [panels.beam(axis, line, span) for span in range(len(lines) - 1)]
    name = panels.name(1 - axis, line)

    def moment(label: str, start: float, end: float, part: float, case: FloorCase) -> float:
        side: Side = "before" if part == 1 else "after"
        return case.beam(label, start + part * (end - start), level, side=side).My

    def equivalent(label: str, start: float, end: float, case: FloorCase) -> float:
        first, middle, last = (moment(label, start, end, part, case) for part in (0, 0.5, 1))
        return 8 * (middle - (first + last) / 2) / (end - start) ** 2

    keys, loads = [], []
    for span, run in enumerate(runs[:2]):
        first, last = panels.names(axis, span)
        ends = (f"{first}-{last}.end", f"{first}-{last}.span", f"{last}-{first}.end")
        keys.append([f"beam_load.{first}-{last}", *(f"beam_moment.{end}" for end in ends)])
        if run:
            place = (run.name, lines[span], lines[span + 1])
            group = f"Beam on line {name}, uniform load of equal moment"
            reading = partial(equivalent, *place)
            loads.append(Question(keys[-1][0], group, f"{first}-{last}", study.line_unit, reading))
            group = f"Beam {first}-{last} on line {name}, moment on centre lines"
            names = (f"at {first}", "midspan", f"at {last}")
            for key, quantity, part in zip(keys[-1][1:], names, (0, 0.5, 1), strict=True):
                reading = partial(moment, *place, part)
                study.questions.append(Question(key, group, quantity, study.moment_unit, reading))
    study.questions += loads

    with study.attempt("preliminary", f"beam on line {name}") as found:
        panels.require_regular()
        assume(all(runs), "no beam runs along the whole line")
        require_monolithic(study.plan, panels.level)
        assume(not panels.overhangs, "the slab overhangs its supports")
        panels.require_four_sided()
        panels.require_two_way()
        across = panels.lines[1 - axis][max(line - 1, 0) : line + 2]
        area = [panels.extent[axis], (across[0], across[-1])][:: 1 - 2 * axis]
        assume(panels.is_solid((area[0], area[1])), "an opening lies beside it")
        w = [
            panels.line_load(axis, line, span)
            + sum(preliminary.beam_load(q=panels.q, span=b - a, across=d) for d in np.diff(across))
            for span, (a, b) in enumerate(pairwise(lines))
        ]
        solved = preliminary.two_cycles(
            spans=np.diff(lines).tolist(),
            w=w,
            I=[beam_EI(study.plan, run) for run in runs if run],
            columns=[_restraint(study, panels, axis, index, line) for index in range(len(lines))],
        )
        for span, of_span in enumerate(keys):
            start, end = solved.end_moments[span]
            found |= dict(zip(of_span, (w[span], start, solved.midspan[span], end), strict=True))


def _restraint(study: Study, panels: Panels, axis: int, index: int, line: int) -> float:
    """Σ EI/h of the columns at a crossing, or of the wall there across its thickness."""
    if column := panels.column(axis, index, line):
        pair = stubs(study.plan, study.level, column.name, axis)
        return sum(stub.EI / stub.height for stub in pair if stub)
    total, plan = 0.0, study.plan
    for level in plan.levels[study.level - 1 : study.level + 1]:
        for wall in panels.runs_at(level.walls, axis, index, line):
            is_whole = not plan.floor.walls[int(wall.path[1])].openings
            assume(is_whole, f"wall {wall.name} has openings")
            length = wall.segment.end - wall.segment.start
            sizes = (wall.width, length) if wall.segment.axis == axis else (length, wall.width)
            EI = wall.material.modulus * sizes[0] * sizes[1] ** 3 / 12
            total += EI * plan.floor.analysis.factors.walls.bending / level.height
    return total


def _column_loads(study: Study, panels: Panels) -> None:
    """The corner, edge and inner column with the largest tributary areas."""

    def rank(crossing: tuple[int, ...]) -> tuple[bool, float]:
        area = panels.tributary(*crossing)
        return panels.is_solid(area), float(f"{plan_area(area):.9g}")

    chosen = {}
    for i, j in sorted(product(*(range(len(lines)) for lines in panels.lines)), key=rank):
        if column := panels.column(0, i, j):
            inner = sum(
                0 < k < len(lines) - 1 for k, lines in zip((i, j), panels.lines, strict=True)
            )
            chosen[inner] = (column.name, i, j)

    def load(name: str, case: FloorCase) -> float:
        return -float(from_the_floor(study.plan, study.level, name, case)[0])

    for inner, (name, i, j) in sorted(chosen.items()):
        kind = ("corner", "edge", "inner")[inner]
        key, unit = f"column_load.{kind}", study.plan.floor.units.force
        group = "Column load from this level"
        study.questions.append(Question(key, group, f"{kind} {name}", unit, partial(load, name)))
        with study.attempt("preliminary", f"column {name}") as found:
            panels.require_regular()
            area = panels.tributary(i, j)
            assume(panels.is_solid(area), "an opening lies beside it")
            x, y = np.ptp(area, axis=1).tolist()
            on_lines = panels.along_lines(i, j)
            q = panels.q_over(area)
            found[key] = preliminary.column_load(q=q, widths=(x, y), other=on_lines).load
