"""A solved model in 3D."""

import warnings
from collections.abc import Iterable
from html import escape
from io import BytesIO
from math import isfinite
from typing import TYPE_CHECKING, Any

from grillage import progress
from grillage.errors import ModelError
from grillage.io import atomic
from grillage.reinforcement.design import Design
from grillage.results.modes.shapes import Shapes
from grillage.solving import Solved
from grillage.studies.compare import chosen_case
from grillage.view.pictures import picture_format
from grillage.view.scene import opengl
from grillage.view.scene.design_stage import DesignStage
from grillage.view.scene.mode_stage import ModeStage
from grillage.view.scene.shot import Choice
from grillage.view.scene.stage import Stage

if TYPE_CHECKING:
    import pyvista
    from PIL.Image import Image

SCENE_FORMATS = ("png", "gif", "html")


class Scene:
    """A model in 3D: members as solid sections on their deflected curves, and shells.

    Values are in the model's units, and twist is in radians.

    Args:
        result: What `grillage.solve` returned. The modes or buckling of a model are shown swinging,
            and a design is shown at rest, coloured by utilisation.
        case: A load case or combination, or a shape's number from 1. By default, the combination
            with the largest factors. One that is patterned, or holds a moving vehicle, is loaded so
            as to make the field largest.
        field: What the colours show, such as "moment", "deflection" or "mx". By default the twist,
            or in a frame with shells the displacement.
        level: The one level to show. By default, all of them.
        scale: The factor by which the movement is exaggerated. By default, one that suits.
        below: Whether to look up at the soffit.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> Scene(result, "ultimate", field="moment").save("moment.html")
    """

    def __init__(
        self,
        result: Solved | Shapes[Any] | Design,
        case: str | int | None = None,
        *,
        field: str | None = None,
        level: int | None = None,
        scale: float | None = None,
        below: bool = False,
    ) -> None:
        if scale is not None and not (isfinite(scale) and 0 <= scale <= 1e15):
            raise ModelError(f"the scale is {scale}; give a number from 0 up, such as 200.")
        self._stage, chosen = _staged(result, case)
        self._choice = Choice(chosen, self._stage.checked_field(field), level, scale, bool(below))
        if level is not None and level not in range(1, self._stage.levels + 1):
            mend = f"use 1 to {self._stage.levels}" if self._stage.levels else "a frame has none"
            raise ModelError(f"there is no level {level!r}; {mend}.")

    def __repr__(self) -> str:
        return f"<Scene of {self._choice.field} in {self._choice.case!r}>"

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 640px; border: 0"
        return f'<iframe style="{style}" srcdoc="{escape(self._page())}"></iframe>'

    def mesh(self) -> "pyvista.PolyData":
        """The displaced surfaces, with every field as point data. It needs no OpenGL."""
        from grillage.view.scene.rendering import surfaces

        mesh: pyvista.PolyData = surfaces(self._stage, self._choice)
        return mesh

    def plotter(self, *, off_screen: bool = False) -> "pyvista.Plotter":
        """A pyvista plotter that holds the scene, for you to add to and show."""
        from grillage.view.scene.rendering import Rendering

        opengl.require()
        rendering = Rendering(self._stage, self._choice, off_screen=off_screen)
        plotter: pyvista.Plotter = rendering.plotter
        return plotter

    def show(self) -> None:
        """Opens the window, and returns when it is closed."""
        opengl.require(window=True)
        from grillage.view.scene.window import Window

        Window(self._stage, self._choice).show()

    def save(self, path: atomic.StrPath) -> None:
        """Writes the scene to a file.

        Args:
            path: Its name ends in .png for a picture, .gif for an animation, or .html for an
                interactive page.
        """
        for note in self._save(path):
            warnings.warn(note, stacklevel=2)

    def _save(self, path: atomic.StrPath, keep: Iterable[atomic.StrPath] = ()) -> list[str]:
        kind = picture_format(path, SCENE_FORMATS)
        if kind == "html":
            content = self._page().encode(errors="replace")
        elif kind == "png":
            picture(self._stage, self._choice).save(file := BytesIO(), "png")
            content = file.getvalue()
        elif not self._stage.moves:
            raise ModelError(f"cannot draw {path}; a design does not move, so use .png or .html.")
        else:
            opengl.require()
            from grillage.view.scene.rendering import animation

            content = animation(self._stage, self._choice)
        atomic.write_bytes(path, content, keep=keep)
        sketched = kind == "png" and not opengl.available()
        return [f"there is no OpenGL here, so this is a plainer sketch; {opengl.MEND}"] * sketched

    def _page(self) -> str:
        from grillage.view.scene.page import page

        return page(self._stage, self._choice)


def _staged(
    result: Solved | Shapes[Any] | Design, case: str | int | None
) -> tuple[Stage, str | None]:
    if isinstance(result, Design):
        if case is not None:
            raise ModelError("utilisation covers all the design's combinations; name no case.")
        return DesignStage(result), None
    if isinstance(result, Shapes):
        stage = ModeStage(result)
        return stage, stage.case_of(case)
    if not isinstance(result, Solved):
        raise ModelError("a scene shows a solved model; give it grillage.solve(model).")
    if case is not None:
        result.factors(str(case))
    if case is None and len(result):
        case = chosen_case(result.model, None)[0]
    return Stage(result), None if case is None else str(case)


@progress.stage("Drawing in 3D")
def picture(stage: Stage, choice: Choice) -> "Image":
    """On any machine."""
    if opengl.available():
        from grillage.view.scene.rendering import still

        return still(stage, choice)
    from grillage.view.scene.sketch import sketch

    return sketch(stage, choice)
