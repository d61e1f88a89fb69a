"""A scene without OpenGL: its triangles painted by matplotlib from the back to the front."""

from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize, to_rgba
from matplotlib.figure import Figure
from PIL import Image

from grillage.view.pictures import any_script, plain
from grillage.view.scene.shot import FAINT, GREY, GRID, LOAD, SUPPORT, Choice
from grillage.view.scene.stage import Stage

_LIGHT = np.array([-0.22, 0.65, 0.73])


def sketch(stage: Stage, choice: Choice) -> Image.Image:
    shot, marks = stage.shot(choice), stage.marks(choice.level, choice.below)
    coloured, grey, faint, _ = stage.faces(shot, choice.level)
    points, scale = (
        stage.points(shot),
        ScalarMappable(Normalize(*shot.limits), shot.colours),
    )
    values = stage.colouring(shot.pose, shot.field)[coloured].mean(axis=1)
    groups = (
        (points[coloured], scale.to_rgba(values)),
        (points[grey], to_rgba(GREY)),
        (points[faint], to_rgba(GREY, FAINT)),
        (marks.supports, to_rgba(SUPPORT)),
    )
    seen = np.concatenate([triangles for triangles, _ in groups]) @ choice.view.T
    colours = np.concatenate([np.broadcast_to(colour, (len(t), 4)) for t, colour in groups])
    normals = np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), np.finfo(float).tiny)
    colours[:, :3] *= 0.66 + 0.34 * np.abs(normals @ _LIGHT)[:, None].clip(0, 1)
    order = np.argsort(seen[:, :, 2].mean(axis=1))

    figure = Figure(figsize=(14, 9), dpi=100)
    axes = figure.add_axes((0.03, 0.07, 0.84, 0.82))
    flat = choice.view[:2].T
    axes.add_collection(LineCollection(list(marks.lines @ flat), color=GRID, lw=0.7, zorder=0))
    axes.add_collection(
        PolyCollection(list(seen[order, :, :2]), facecolors=colours[order], lw=0, antialiased=False)
    )
    arrows = shot.pose.arrows_on(choice.level)
    axes.add_collection(LineCollection(list(arrows @ flat), color=LOAD, lw=1))
    for (x, y), label in zip(marks.places @ flat, marks.labels, strict=True):
        axes.text(x, y, plain(label, 12), ha="center", va="center", fontsize=13)
    axes.update_datalim(marks.places @ flat)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.01)
    axes.set_axis_off()
    figure.colorbar(scale, cax=figure.add_axes((0.895, 0.2, 0.02, 0.56)))
    figure.text(0.895, 0.79, plain(stage.legend(shot)).replace(", ", "\n"), fontsize=12)
    figure.text(0.02, 0.95, plain(stage.heading(choice), 100), fontsize=17)
    figure.text(0.02, 0.91, plain(shot.peak, 100), fontsize=12)
    figure.text(0.02, 0.02, shot.footnote, fontsize=11)
    canvas: Any = FigureCanvasAgg(figure)
    with any_script():
        canvas.draw()
    return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
