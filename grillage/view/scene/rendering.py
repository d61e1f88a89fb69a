"""A scene in pyvista: its actors, its picture and its animation."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pyvista as pv
from PIL import Image
from vtkmodules.vtkCommonCore import vtkObject
from vtkmodules.vtkRenderingCore import vtkTextActor

from grillage import progress
from grillage.arrays import Floats, Ints
from grillage.view.pictures import shortened
from grillage.view.scene.shot import FAINT, GREY, GRID, INK, LOAD, SUPPORT, Choice
from grillage.view.scene.stage import Stage

# VTK's own font lacks most accented letters.
_FONT = str(Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf")
_SIZE = (1400, 900)
_FRAMES = 12
_ROOM = np.array([[0.03, 0.07], [0.87, 0.89]])
"""The part of the picture that the model may fill; the rest is for the text and the legend."""


def surfaces(stage: Stage, choice: Choice) -> Any:
    shot = stage.shot(choice)
    triangles = np.concatenate(stage.faces(shot, choice.level)[:3])
    used, renumbered = np.unique(triangles, return_inverse=True)
    mesh = _mesh(stage.points(shot)[used], renumbered.reshape(-1, 3))
    for name in stage.fields:
        mesh.point_data[name] = stage.painting(shot.pose, name)[used]
    mesh.set_active_scalars(choice.field)
    return mesh


def _mesh(points: Floats, cells: Any) -> Any:
    array = pv.CellArray.from_regular_cells(np.ascontiguousarray(cells))
    return pv.PolyData(points, **{"lines" if cells.shape[1] == 2 else "faces": array})


class Rendering:
    """A plotter, and the scene now in it."""

    def __init__(
        self, stage: Stage, choice: Choice, *, off_screen: bool, size: tuple[int, int] = _SIZE
    ) -> None:
        self.stage, self.choice, self.size = stage, choice, size
        self.plotter: Any
        with quiet():
            self.plotter = pv.Plotter(
                off_screen=off_screen, window_size=list(size), title="grillage", lighting="none"
            )
        self.plotter.set_background("white")
        for position, intensity in (((-0.3, 0.9, 1.0), 0.5), ((0.8, -0.3, 0.6), 0.12)):
            light = pv.Light(position=position, light_type="camera light", intensity=intensity)
            self.plotter.add_light(light)
        self._actors: list[Any] = []
        self._moving: list[Any] = []
        self.draw(choice)
        self.fit()

    def draw(self, choice: Choice) -> None:
        stage, plotter, level = self.stage, self.plotter, choice.level
        self.choice, self.shot = choice, stage.shot(choice)
        for actor in self._actors:
            plotter.renderer.RemoveViewProp(actor)
        for title in list(plotter.scalar_bars.keys()):
            plotter.remove_scalar_bar(title, render=False)
        self._actors.clear()
        self._moving.clear()
        shot, marks, points = self.shot, stage.marks(level, choice.below), stage.points(self.shot)
        coloured, grey, faint, edges = stage.faces(shot, level)
        values = stage.colouring(shot.pose, shot.field)
        painted = {"scalars": values, "cmap": shot.colours, "clim": shot.limits}
        self._add(points, coloured, moves=True, show_scalar_bar=False, n_colors=255, **painted)
        self._legend()
        self._add(points, grey, moves=True, color=GREY)
        self._add(points, faint, moves=True, color=GREY, opacity=FAINT)
        self._add(points, edges, moves=True, color=INK, line_width=1)
        for shapes, style in (
            (marks.supports, {"color": SUPPORT}),
            (marks.lines, {"color": GRID, "line_width": 1}),
            (shot.pose.arrows_on(level), {"color": LOAD, "line_width": 1.6}),
        ):
            cells = np.arange(shapes.size // 3).reshape(shapes.shape[:2])
            self._add(shapes.reshape(-1, 3), cells, **style)
        for place, label in zip(marks.places.tolist(), marks.labels, strict=True):
            self._keep(self._label(shortened(label, 12), place))
        self._keep(self.text(stage.heading(choice), 0.02, 0.975, 24))
        self._keep(self.text(shortened(shot.peak, 100), 0.02, 0.93, 17))
        self._keep(self.text(shot.footnote, 0.02, 0.045, 15))

    def text(self, text: str, x: float, top: float, size: int) -> Any:
        """An actor at a share of the picture's width and height."""
        actor = vtkTextActor()
        actor.SetInput(unparsed(text))
        actor.GetPositionCoordinate().SetCoordinateSystemToNormalizedViewport()
        actor.SetPosition(x, top)
        self._lettered(actor.GetTextProperty(), size).SetVerticalJustificationToTop()
        return actor

    def _label(self, text: str, place: list[float]) -> Any:
        actor = self.text(text, 0, 0, 19)
        actor.GetPositionCoordinate().SetCoordinateSystemToWorld()
        actor.GetPositionCoordinate().SetValue(*place)
        style = actor.GetTextProperty()
        style.SetJustificationToCentered()
        style.SetVerticalJustificationToCentered()
        style.SetBackgroundColor(1, 1, 1)
        style.SetBackgroundOpacity(0.8)
        return actor

    def _lettered(self, style: Any, size: int) -> Any:
        style.SetFontFamily(4)  # VTK_FONT_FILE
        style.SetFontFile(_FONT)
        style.SetFontSize(round(size * self.size[0] / _SIZE[0]))
        style.SetColor(*pv.Color(INK).float_rgb)
        return style

    def _keep(self, actor: Any) -> None:
        actor.SetPickable(False)
        self.plotter.renderer.AddViewProp(actor)
        self._actors.append(actor)

    def _add(self, points: Floats, cells: Ints, moves: bool = False, **style: Any) -> None:
        if not len(cells):
            return
        is_lines = cells.shape[1] == 2
        mesh = _mesh(points, cells)
        if is_lines:
            style["line_width"] *= max(self.size[0] / _SIZE[0], 1)
        lit = {"lighting": False} if is_lines else {"ambient": 0.66, "diffuse": 0.62}
        actor = self.plotter.add_mesh(
            mesh, pickable=moves and not is_lines, reset_camera=False, render=False, **lit, **style
        )
        self._actors.append(actor)
        if moves:
            self._moving.append(mesh)

    def _legend(self) -> None:
        if not self._actors:
            return
        bar = self.plotter.add_scalar_bar(
            mapper=self._actors[0].mapper,
            vertical=True,
            position_x=0.895,
            position_y=0.2,
            width=0.06,
            height=0.56,
            n_labels=self.shot.ticks,
            fmt=" %.4g" if pv.vtk_version_info < (9, 6) else " {0:.4g}",
            unconstrained_font_size=True,
            render=False,
        )
        self._lettered(bar.GetLabelTextProperty(), 16)
        title = self.text(self.stage.legend(self.shot).replace(", ", "\n"), 0.895, 0.84, 17)
        self._keep(title)

    def fit(self) -> None:
        """The first view, with nothing cut off."""
        view = self.choice.view
        seen = self.stage.extent(self.shot, self.choice.level, self.choice.below) @ view.T
        low, high = seen.min(axis=0), seen.max(axis=0)
        shape = np.array([self.size[0] / self.size[1], 1.0])
        height = float(((high - low)[:2] / shape / np.ptp(_ROOM, axis=0)).max())
        middle = (low + high) / 2
        middle[:2] -= (_ROOM.mean(axis=0) - 0.5) * shape * height
        camera = self.plotter.camera
        self.plotter.enable_parallel_projection()
        camera.focal_point, camera.up = middle @ view, (0, 0, 1)
        camera.position = middle @ view + 3 * self.stage.structure.size * view[2]
        camera.parallel_scale = height / 2
        self.plotter.renderer.ResetCameraClippingRange()
        self.plotter.camera_set = True

    def move(self, share: float) -> None:
        """To a share of the load, or of a mode's swing, which keeps its colours."""
        points = self.stage.points(self.shot, share)
        for mesh in self._moving:
            mesh.points = points
        if not self.stage.swings and (name := self._moving[0].active_scalars_name) is not None:
            self._moving[0][name][:] = share * self.stage.painting(self.shot.pose, self.shot.field)
        self.plotter.render()

    def frame(self, share: float = 1.0) -> Image.Image:
        """The picture at a share of the load."""
        if share != 1:
            self.move(share)
        with quiet():
            return Image.fromarray(self.plotter.screenshot(return_img=True))


def still(stage: Stage, choice: Choice) -> Image.Image:
    # Twice the size, then halved: not every software OpenGL smooths edges itself.
    rendering = Rendering(stage, choice, off_screen=True, size=(2 * _SIZE[0], 2 * _SIZE[1]))
    try:
        rendering.plotter.render_window.SetMultiSamples(0)
        return rendering.frame().reduce(2)
    finally:
        rendering.plotter.close()


@progress.stage("Drawing the animation")
def animation(stage: Stage, choice: Choice) -> bytes:
    """The load comes off and goes on again, or a mode swings to and fro."""
    rendering = Rendering(stage, choice, off_screen=True, size=(1960, 1260))
    try:
        shares = np.cos(np.linspace(0, np.pi, _FRAMES + 1))
        shares = shares if stage.swings else (1 + shares) / 2
        frames = [rendering.frame(share).reduce(2) for share in shares.tolist()]
    finally:
        rendering.plotter.close()
    file = BytesIO()
    first, *rest = (frame.quantize(256) for frame in frames)
    first.save(file, "gif", save_all=True, append_images=rest + rest[-2::-1], duration=80, loop=0)
    return file.getvalue()


@contextmanager
def quiet() -> Iterator[None]:
    """VTK warns of each kind of window that it tries before one works."""
    shown = vtkObject.GetGlobalWarningDisplay()
    vtkObject.GlobalWarningDisplayOff()
    try:
        yield
    finally:
        vtkObject.SetGlobalWarningDisplay(shown)


def unparsed(text: str) -> str:
    """VTK reads $ as mathematics and | as a table."""
    return text.replace("$", r"\$").replace("|", "¦")
