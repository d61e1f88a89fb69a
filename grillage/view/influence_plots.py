"""Pictures of influence lines and surfaces, and of arrangements of load. They need no display."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize, to_rgba
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.tri import Triangulation

from grillage.arrays import Floats
from grillage.floor.results.influence import InfluenceSurface, SurfaceGrid
from grillage.floor.solve import FloorResult
from grillage.frame.model import FrameVehicleLoad
from grillage.frame.vehicle_loads import Track
from grillage.results.arrangements import Arrangement
from grillage.results.frame import FrameResult
from grillage.results.frame_answers import InfluenceLine, MemberLine, ShellSurface
from grillage.studies.influence import influence_values
from grillage.view.contours.surfaces import floor_lattice
from grillage.view.frames import FACE, draw_frame
from grillage.view.pictures import plain
from grillage.view.plans.framing import draw_framing
from grillage.view.plans.sheet import plan_sheet
from grillage.view.pressures import loaded_shells
from grillage.view.shapes import draw_areas

_LOADED, _WHEEL, _POSITIVE, _NEGATIVE = "#f2b25c", "#7a1f1f", "#c8453c", "#3a78b5"
_MOST_LEVELS = 12


def plot_influence(
    influence: InfluenceSurface | InfluenceLine,
    values: SurfaceGrid | Sequence[MemberLine | ShellSurface] | None = None,
    title: str = "",
) -> Figure:
    """Draws an influence surface in plan, or an influence line along a frame.

    Its values are in the model's units, for a load of one unit of force.

    Args:
        influence: What `result.influence` returned for one value.
        values: Its `grid()`, or its `lines()` and `on_shells()`. By default they are worked out.
        title: The heading, in place of the usual one.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> plot_influence(result.influence.rib(3.6, 3).My).savefig("influence.png")
    """
    title = plain(title or f"Influence on {influence.name}", 100)
    if isinstance(influence, InfluenceSurface):
        return _surface(influence, values if isinstance(values, SurfaceGrid) else None, title)
    figure = Figure(figsize=(9, 6), layout="compressed")
    axes = figure.subplots()
    axes.set_title(title)
    _on_frame(axes, influence, values if isinstance(values, list) else influence_values(influence))
    return figure


def plot_arrangement(
    result: FloorResult | FrameResult, arrangement: Arrangement, title: str = ""
) -> Figure:
    """Draws which bays are loaded and where the wheels stand, or which members of a frame are.

    Args:
        result: What `grillage.solve` returned.
        arrangement: The loading that causes one value of an envelope.
        title: The heading, in place of the usual one.

    Example:
        >>> result = grillage.solve(grillage.load("models/parking_deck.toml"))
        >>> worst = result["live"].deflection(3, 3).worst
        >>> plot_arrangement(result, worst.arrangement).savefig("loading.png")
    """
    title = plain(title or f"Loading in {arrangement.case or 'the search'}", 100)
    pieces = {piece for loaded in arrangement.pieces.values() for piece in loaded}
    if isinstance(result, FrameResult):
        figure = Figure(figsize=(9, 6), layout="constrained")
        figure.suptitle(title)
        axes, structure = figure.subplots(), result.structure
        faces = np.where(loaded_shells(result, pieces)[:, None], to_rgba(_LOADED, 0.85), FACE)
        view = draw_frame(axes, structure, faces)
        loaded = np.isin(structure.parts.names, list(pieces))[structure.parts.of_element]
        axes.add_collection(
            LineCollection(list(structure.ends[loaded] @ view), color=_LOADED, lw=7)
        )
        nodes = np.isin([f"node {name}" for name in structure.node_names], list(pieces))
        axes.plot(*(structure.coordinates[nodes] @ view).T, "o", color=_WHEEL)
        if arrangement.vehicles:
            wheels_at = _wheels(result, arrangement)
            axes.plot(*(wheels_at @ view).T, "v", color=_WHEEL, markersize=9, zorder=4)
        return figure
    drawn = result.drawn(arrangement)
    bays = [bay for name, bay in result.loads.bays.items() if name in pieces]
    wheels = {k: p[(p.dimensions == 0) & (p.force != 0)].centres for k, p in enumerate(drawn, 1)}
    loading = zip(result.loading.case, result.loading.piece, strict=True)
    present = np.array([piece in arrangement.pieces.get(case, ()) for case, piece in loading], bool)
    used = {bay.level for bay in bays} | {k for k, points in wheels.items() if len(points)}
    levels = sorted(used)[:_MOST_LEVELS] or [1]
    left_out = len(used) > len(levels)
    figure, plans, _ = plan_sheet(result.frame, levels, title, foot=0.3 * left_out)
    if left_out:
        figure.supxlabel(f"and {len(used) - len(levels)} more levels")
    for axes, level in zip(plans, levels, strict=True):
        own, surface = result.loads.drawn[level - 1], result.frame.level(level).level.surface
        own = own[present[own.vector]]
        areas = own[own.dimensions == 2].shapes
        draw_areas(axes, areas, color=[_LOADED] * len(areas), lw=0.3, gid="loaded")
        draw_areas(axes, [surface], facecolor="#f0f0f0", lw=0, zorder=0)
        # A load may cover only a part of its bay.
        loaded_bays = (bay.polygon & surface for bay in bays if bay.level == level)
        draw_areas(axes, loaded_bays, facecolor="#fbe6c8", lw=0, zorder=0)
        lines = list(own[own.dimensions == 1].ends)
        axes.add_collection(LineCollection(lines, color="#d9730d", lw=3, zorder=3.5))
        draw_framing(axes, result.frame, level)
        axes.plot(*wheels[level].T, "o", color=_WHEEL, markersize=5)
        if len(drawn) > 1:
            axes.set_title(f"Level {level}", fontsize="medium")
    return figure


def _wheels(result: FrameResult, arrangement: Arrangement) -> Floats:
    """(k, 3): where the vehicles of an arrangement stand on a frame."""
    structure, found = result.structure, [np.empty((0, 3))]
    for place in arrangement.vehicles:
        load = result.model.loads[place.load or 0]
        assert isinstance(load, FrameVehicleLoad)
        route = Track(result.model, structure, result.locator.compiled.members, load, ())
        wheels = route.loads(np.array([place.distance]), np.zeros(1, dtype=np.intp), 1.0)
        element, at = wheels.points.element, wheels.points.at
        found.append(structure.ends[element, 0] + at[:, None] * structure.axes[element, 0])
        found.append(structure.coordinates[wheels.nodal.node])
    return np.concatenate(found)


def _surface(surface: InfluenceSurface, grid: SurfaceGrid | None, title: str) -> Figure:
    level, plan = surface.level if grid is None else grid.level, surface.frame.plan
    figure, (axes,), key = plan_sheet(surface.frame, [level], title, key=True)
    filled: ContourSet
    if plan.is_square:
        x, y, values, _ = grid or surface.grid()
        filled = axes.contourf(x, y, values.T, **_even_bands(values))
    else:
        # A grid along x and y would leave steps along a skew or curved edge.
        points, triangles = floor_lattice(surface.frame.level(level).deck)
        x, y = points.T
        values = surface.at(x, y, level)
        mesh = Triangulation(x, y, triangles, np.isnan(values)[triangles].any(axis=1))
        filled = axes.tricontourf(mesh, values, **_even_bands(values))
    figure.colorbar(filled, cax=key, label="per unit downward load")
    key.tick_params(labelsize=8)
    draw_framing(axes, surface.frame, level)
    _mark(axes, surface.sections[:, :2].mean(axis=0))
    return figure


def _even_bands(values: Floats) -> dict[str, Any]:
    reach = float(np.nanmax(np.abs(values))) or 1.0
    return {"levels": MaxNLocator(20, symmetric=True).tick_values(-reach, reach), "cmap": "RdBu_r"}


def _mark(axes: Axes, point: Floats) -> None:
    axes.plot(*point, "o", markerfacecolor="#ffe14d", markeredgecolor="black", zorder=5)


def _on_frame(
    axes: Axes, influence: InfluenceLine, values: list[MemberLine | ShellSurface]
) -> None:
    structure = influence.structure
    faces = np.tile(FACE, (len(structure.shells), 1))
    if means := {
        each.shell: each.values.mean() for each in values if isinstance(each, ShellSurface)
    }:
        reach = max(map(abs, means.values())) or 1.0
        scale = ScalarMappable(Normalize(-reach, reach), "RdBu_r")
        numbers = {name: k for k, name in enumerate(structure.shells.names)}
        faces[[numbers[name] for name in means]] = scale.to_rgba(np.array([*means.values()]))
        axes.figure.colorbar(scale, ax=axes, shrink=0.8, label="per unit load at a shell's centre")
    view = draw_frame(axes, structure, faces)
    if lines := [each for each in values if isinstance(each, MemberLine)]:
        _lines(axes, influence, lines, view)
    _mark(axes, influence.sections[0] @ view)
    axes.autoscale()


def _lines(axes: Axes, influence: InfluenceLine, lines: list[MemberLine], view: Floats) -> None:
    reach = max(float(np.abs(line.values).max()) for line in lines) or 1.0
    scale, shapes, tips = 0.15 * influence.structure.size / reach, [], []
    for line in lines:
        base = line.points @ view
        # Ordinates are drawn upwards, or to the side of a member that is drawn steep.
        run, rise = np.abs(base[-1] - base[0])
        ordinate = scale * np.array([1.0, 0.0] if rise > 2 * run else [0.0, 1.0])
        for part in (line.values.clip(0), line.values.clip(None, 0)):
            shapes.append(np.vstack([base + np.outer(part, ordinate), base[::-1]]))
        tips.append(base + np.outer(line.values, ordinate))
    colours = [_POSITIVE, _NEGATIVE]
    axes.add_collection(PolyCollection(shapes, facecolors=colours, edgecolors="none", alpha=0.6))
    values, places = np.concatenate([line.values for line in lines]), np.concatenate(tips)
    for k, side in ((values.argmin(), "top"), (values.argmax(), "bottom")):
        if abs(values[k]) > 1e-9 * reach:
            axes.text(places[k, 0], places[k, 1], f"{values[k]:.4g}", ha="center", va=side)
