"""Shows the shapes of vibration and of buckling, and solves a model for their report."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grillage.cli import common
from grillage.errors import ModelError

if TYPE_CHECKING:
    from grillage.floor.model import Floor
    from grillage.frame.model import Frame
    from grillage.results.modes.shapes import Shapes
    from grillage.solving import Solved


class Showing:
    """It refuses bad options at once, before anything is solved."""

    def __init__(
        self,
        view: bool,
        save: Path | None,
        mode: int | None,
        level: int | None,
        report: Path | None,
    ) -> None:
        self._view, self._save, self._mode, self._level = view, save, mode, level
        if not view and save is None and (mode is not None or level is not None):
            raise ModelError("--mode and --level choose what is shown; add --view or --save FILE.")
        if save is not None:
            from grillage.view.pictures import picture_format
            from grillage.view.scene import SCENE_FORMATS

            picture_format(save, SCENE_FORMATS)
        if report is not None:
            from grillage.view.report.embedding import require_html

            require_html(report)

    def saved(self, shapes: "Shapes[Any]", inputs: Iterable[Path]) -> list[Path]:
        """Sets the scene, and gives the file that it is saved to, if any."""
        if self._view or self._save is not None:
            from grillage.view.scene import Scene

            self._scene = Scene(shapes, self._mode, level=self._level)
        if self._save is None:
            return []
        common.warn(self._scene._save(self._save, keep=inputs))
        return [self._save]

    def show(self) -> None:
        if self._view:
            self._scene.show()


def solved_for_report(model: "Frame | Floor") -> "Solved":
    """A model with no load is reported under its self-weight, which is then its mass."""
    from msgspec import structs

    from grillage.frame.model import SelfWeight
    from grillage.solving import solve

    return solve(structs.replace(model, loads=model.loads or [SelfWeight(case="self-weight")]))
