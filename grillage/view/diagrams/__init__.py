"""Diagrams along a rib, beam, column or member."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from grillage.errors import ModelError, unknown
from grillage.floor.solve import FloorResult
from grillage.solving import Solved
from grillage.studies.peaks import unit_of
from grillage.view.diagrams.curves import QUANTITIES, Curves, Subject, curves, subjects
from grillage.view.diagrams.figures import as_figure
from grillage.view.diagrams.panels import CurvePanel, Diagram, limits_around
from grillage.view.diagrams.peaks import Label, labelled
from grillage.view.diagrams.supports import coordinate_name, plan_axis, supports_of
from grillage.view.diagrams.zones import through_zones
from grillage.view.pictures import shortened

_TITLES = {
    "My": "Moment My",
    "Vz": "Shear Vz",
    "T": "Torque T",
    "twist": "Twist",
    "N": "Axial force N",
    "Mz": "Moment Mz",
    "Vy": "Shear Vy",
}
_IN_ZONES = "In the shaded zones the rib is a strip of solid slab, as wide as the ribs' spacing."
_ALWAYS = 4
_NOISE = 1e-8
_SPANS_ABREAST = 4
"""With more, each panel takes the whole width."""
_WIDTH, _LEFT, _RIGHT, _PANEL, _ROW = 10.0, 0.8, 0.2, 1.55, 2.4
"""In inches."""


def plot_diagrams(
    result: Solved, member: str, case: str | Iterable[str] | None = None, level: int = 1
) -> Figure:
    """Draws the moment, shear, torque and twist along a member, with envelopes shaded.

    Values are in the model's units, and the twist is in radians.

    Args:
        result: What `grillage.solve` returned.
        member: The name of a frame's member, or a floor's member as the summary names it:
            "beam A", "rib y=9" or "column A/2".
        case: One or several load cases and combinations. By default all the combinations, or all
            the load cases if there are none.
        level: The level of a rib or beam, from 1 at the lowest.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> plot_diagrams(result, "beam A", "ultimate").savefig("beam_A.pdf")
    """
    if isinstance(result, FloorResult):
        result.frame.level(level)
    named = {
        s.name if s.kind == "member" else f"{s.kind} {s.name}": s
        for s in subjects(result)
        if s.level in (0, level)
    }
    if member not in named:
        raise ModelError(unknown("member", member, named))
    enveloped = result.envelope(case)
    return as_figure(next(diagrams(result, enveloped, [named[member]])))


def diagrams(result: Solved, enveloped: Any, wanted: Sequence[Subject]) -> Iterator[Diagram]:
    """`enveloped` is one of the result's envelopes."""
    turn = _largest_turn(result)
    for found in curves(enveloped.envelope, wanted) if wanted else ():
        whole = (
            through_zones(result, enveloped, found) if isinstance(result, FloorResult) else found
        )
        yield _diagram(result, whole, enveloped.name, turn)


def _largest_turn(result: Solved) -> float:
    """The scale of the model's rotations, beside which a twist may be only round-off."""
    levers = np.repeat([result.structure.size, 1.0], 3)
    states = (result.loaded(name).state for name in result.cases or result)
    return max(float(np.abs(state.displacements / levers).max()) for state in states)


def _diagram(result: Solved, found: Curves, case: str, turn: float) -> Diagram:
    subject, units, structure = found.subject, result.model.units, result.structure
    floor = result.frame if isinstance(result, FloorResult) else None
    sizes = {q: max(np.abs(own.values).max() for own in found.searched[q]) for q in QUANTITIES}
    lever = {name: structure.size if name[0] in "TM" else 1.0 for name in QUANTITIES}
    force = max(sizes[name] / lever[name] for name in QUANTITIES if name != "twist")
    noise = {name: _NOISE * force * lever[name] for name in QUANTITIES} | {"twist": _NOISE * turn}
    names = list(QUANTITIES[:_ALWAYS])
    if subject.kind in ("member", "column"):
        names = [name for name in QUANTITIES if sizes[name] > noise[name]] or names
    supports = supports_of(result, subject)
    # A span ends where its last element does, which may be short of the support's centre line.
    breaks = [found.joins[np.abs(found.joins - support.at).argmin()] for support in supports]
    breaks += [found.joins[np.abs(found.joins - edge).argmin()] for edge in found.solid.ravel()]
    spans = np.sort(np.r_[breaks, found.at[np.roll(np.isnan(found.at), -1)]])
    places = np.r_[found.at, found.solid.ravel(), [support.at for support in supports]]
    along = f"{coordinate_name(result, subject)}, {units.length}"
    grid, axis = None if floor is None else floor.plan.grid, plan_axis(structure, subject)

    across = 2 if len(supports) + len(found.solid) - 1 <= _SPANS_ABREAST else 1
    rows, width = -(-len(names) // across), _WIDTH / across
    foot, panels = 0.25 * bool(len(found.solid)), []
    for index, name in enumerate(names):
        row, column = divmod(index, across)
        left, bottom = column * width, foot + 0.45 + (rows - 1 - row) * _ROW
        bounds = np.where(np.abs(found.bounds[name]) <= noise[name], 0.0, found.bounds[name])
        upside_down = name == "My" and subject.kind in ("rib", "beam")
        values = labelled(found.searched[name], spans, noise[name], at_supports=name[0] in "MV")
        panel = CurvePanel(
            72 * np.array([[left + _LEFT, left + width - _RIGHT], [bottom, bottom + _PANEL]]),
            limits_around(places, bounds, upside_down=upside_down),
            title=f"{_TITLES[name]}, {unit_of(name, units)}{', sagging down' * upside_down}",
            caption=shortened(along) * (index >= len(names) - across),
            at=found.at,
            bounds=bounds,
            zones=found.solid,
        )
        panel.mark_supports(supports, grid, axis)
        panel.write_values(_telling(values, found, name))
        panels.append(panel)
    several = floor is not None and len(floor.levels) > 1 and subject.level
    member = f"{subject.kind.title()} {subject.name}" + f", level {subject.level}" * bool(several)
    heading = f"{shortened(member, 45)}: {shortened(case, 55)}"
    height = 0.55 + _ROW * rows + foot
    return Diagram(72 * _WIDTH, 72 * height, heading, panels, _IN_ZONES * bool(foot))


def _telling(values: list[Label], found: Curves, name: str) -> list[Label]:
    """Without the zone's side of its edge, and a twist that only grows into the next span."""
    low, high = found.searched[name]
    near, kept = 0.02 * np.ptp(low.at), []
    for label in values:
        own, sign = (high, 1) if label.value > 0 else (low, -1)
        around = sign * own.values[np.abs(own.at - label.at) < near]
        inside = (label.at - found.solid) * [1, -1]
        at_edge = ((inside > 0).all(axis=1) & (inside < near / 4).any(axis=1)).any()
        lesser = sign * label.value < (sign * own.values).max()
        if not (
            lesser and (at_edge or (name == "twist" and sign * label.value < 0.99 * around.max()))
        ):
            kept.append(label)
    return kept
