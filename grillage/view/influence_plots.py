"""Pictures of influence lines and surfaces, and of arrangements of load. They need no display."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from grillage.arrays import Floats
from grillage.floor.generated import FloorFrame
from grillage.floor.influence import InfluenceSurface, SurfaceGrid
from grillage.floor.patches import slab_patches
from grillage.floor.solve import FloorResult
from grillage.floor.webs import RIB, SLAB
from grillage.frame.structure import Structure
from grillage.results.arrangements import Arrangement
from grillage.results.frame import FrameResult
from grillage.results.frame_answers import InfluenceLine, MemberLine
from grillage.view.comparison_plots import _plain as plain

_LOADED, _WHEEL, _POSITIVE, _NEGATIVE = "#f2b25c", "#7a1f1f", "#c8453c", "#3a78b5"
_MOST_LEVELS = 12


def plot_influence(
    influence: InfluenceSurface | InfluenceLine,
    values: SurfaceGrid | list[MemberLine] | None = None,
    title: str = "",
) -> Figure:
    """A surface in plan, or a line along the members. `values` is its `grid()` or `lines()`."""
    figure = Figure(figsize=(9, 6), layout="compressed")
    axes = figure.subplots()
    axes.set_title(plain(title or f"Influence on {influence.name}", 100))
    if isinstance(influence, InfluenceSurface):
        _surface(axes, influence, values if isinstance(values, SurfaceGrid) else influence.grid())
    else:
        _lines(axes, influence, values if isinstance(values, list) else influence.lines())
    return figure


def plot_arrangement(
    result: FloorResult | FrameResult, arrangement: Arrangement, title: str = ""
) -> Figure:
    """The loaded bays and the wheels of each level in plan, or a frame's loaded members."""
    figure = Figure(figsize=(9, 6), layout="constrained")
    figure.suptitle(plain(title or f"Loading in {arrangement.case or 'the search'}", 100))
    pieces = {piece for loaded in arrangement.pieces.values() for piece in loaded}
    if isinstance(result, FrameResult):
        axes, structure = figure.subplots(), result.structure
        view = _frame(axes, structure)
        loaded = np.isin(structure.parts.names, list(pieces))[structure.parts.of_element]
        axes.add_collection(
            LineCollection(list(structure.ends[loaded] @ view), color=_LOADED, lw=7)
        )
        nodes = np.isin([f"node {name}" for name in structure.node_names], list(pieces))
        axes.plot(*(structure.coordinates[nodes] @ view).T, "o", color=_WHEEL)
        return figure
    drawn = result.drawn(arrangement)
    bays = [bay for name, bay in result.loads.bays.items() if name in pieces]
    wheels = {k: p.low[(p.low == p.high).all(1) & (p.force != 0)] for k, p in enumerate(drawn, 1)}
    used = {bay.level for bay in bays} | {k for k, points in wheels.items() if len(points)}
    levels = sorted(used)[:_MOST_LEVELS] or [1]
    if len(used) > len(levels):
        figure.supxlabel(f"and {len(used) - len(levels)} more levels")
    across = int(np.ceil(np.sqrt(len(levels))))
    for index, level in enumerate(levels, start=1):
        axes = figure.add_subplot(-(-len(levels) // across), across, index)
        slabs = slab_patches(result.frame.storey(level).level).cut(
            result.frame.plan.grid.coordinates
        )
        shaded = np.zeros(len(slabs.force), dtype=bool)
        for low, high in (np.transpose(bay.area) for bay in bays if bay.level == level):
            shaded |= ((slabs.centres > low) & (slabs.centres < high)).all(axis=1)
        corners = np.stack([slabs.low, slabs.high], axis=1)[
            :, [[0, 0], [1, 0], [1, 1], [0, 1]], [0, 1]
        ]
        colours = np.where(shaded, _LOADED, "#f0f0f0").tolist()
        axes.add_collection(PolyCollection(list(corners), facecolors=colours, edgecolors="none"))
        _plan(axes, result.frame, level)
        axes.plot(*wheels[level].T, "o", color=_WHEEL, markersize=5)
        if len(drawn) > 1:
            axes.set_title(f"Level {level}", fontsize="medium")
    return figure


def _surface(axes: Axes, surface: InfluenceSurface, grid: SurfaceGrid) -> None:
    reach = float(np.nanmax(np.abs(grid.values))) or 1.0
    levels = MaxNLocator(20, symmetric=True).tick_values(-reach, reach)
    filled = axes.contourf(grid.x, grid.y, grid.values.T, levels=levels, cmap="RdBu_r")
    axes.figure.colorbar(filled, ax=axes, shrink=0.8, label="per unit downward load")
    _plan(axes, surface.frame, grid.level)
    _mark(axes, surface.sections[:, :2].mean(axis=0))


def _mark(axes: Axes, point: Floats) -> None:
    axes.plot(*point, "o", markerfacecolor="#ffe14d", markeredgecolor="black", zorder=5)


def _plan(axes: Axes, frame: FloorFrame, level: int) -> None:
    storey, grid = frame.storey(level), frame.plan.grid
    mesh = storey.deck.mesh
    webs = mesh.kind != SLAB
    widths = np.where(mesh.kind[webs] == RIB, 0.4, 1.6).tolist()
    pieces = list(mesh.points[mesh.pieces.nodes[webs]])
    axes.add_collection(LineCollection(pieces, color="#404040", linewidths=widths))
    posts = np.reshape(
        [u.point for u in frame.uprights if (u.kind, u.storey) == ("column", level)], (-1, 2)
    )
    axes.plot(*posts.T, "s", color="black", markersize=5)
    margin = 0.03 * float(np.ptp(mesh.points, axis=0).max())
    low, high = mesh.points.min(axis=0) - margin, mesh.points.max(axis=0) + margin
    unit = plain(frame.plan.floor.units.length)
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set(xlabel=f"x, {unit}", ylabel=f"y, {unit}")
    beside: tuple[Any, Any] = axes.secondary_xaxis("top"), axes.secondary_yaxis("right")
    for side, lines, labels in zip(beside, grid.coordinates, grid.labels, strict=True):
        side.set_ticks(lines, [plain(label, 8) for label in labels])


def _frame(axes: Axes, structure: Structure) -> Floats:
    """Draws the members, and gives the (3, 2) projection: an elevation if they are in one."""
    x, y, _ = np.ptp(structure.coordinates, axis=0) > 1e-9 * structure.size
    view = np.array([[0.87, -0.3], [0.6, 0.45], [0, 1]] if x and y else [[1, 0], [1, 0], [0, 1.0]])
    axes.add_collection(
        LineCollection(list(structure.ends @ view), color="black", lw=1.2, zorder=3)
    )
    held = structure.supports.any(axis=1)
    axes.plot(*(structure.coordinates[held] @ view).T, "^", color="black", markersize=8)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale()
    axes.set_axis_off()
    return view


def _lines(axes: Axes, influence: InfluenceLine, lines: list[MemberLine]) -> None:
    view = _frame(axes, influence.structure)
    reach = max(float(np.abs(line.values).max()) for line in lines) or 1.0
    scale, shapes, tips = 0.15 * influence.structure.size / reach, [], []
    for line in lines:
        base = line.points @ view
        # Ordinates stand upright, or to the side of a member that is drawn steep.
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
    _mark(axes, influence.sections[0] @ view)
    axes.autoscale()
