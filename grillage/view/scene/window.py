"""The window's controls: keys and buttons that switch the scene, and picking."""

from collections.abc import Sequence
from time import monotonic
from typing import Any, TypeVar

import numpy as np
from vtkmodules.vtkRenderingCore import vtkCellPicker

from grillage import progress
from grillage.view.pictures import shortened
from grillage.view.scene.rendering import Rendering, quiet, unparsed
from grillage.view.scene.shot import Choice
from grillage.view.scene.stage import Stage

T = TypeVar("T")

_SIZE = (1200, 780)
_BUTTONS = {
    "c": "c  case",
    "f": "f  field",
    "l": "l  level",
    "+": "+  larger",
    "-": "−  smaller",
    "r": "r  reset",
    "q": "q  close",
}
_MODE_BUTTONS = {"c": "c  mode", "p": "p  pause"}
_NAMED_KEYS = {"plus": "+", "equal": "+", "KP_Add": "+", "minus": "-", "KP_Subtract": "-"}
_FIRST_BUTTON, _BUTTON_WIDTH, _BUTTON_TOP, _BUTTON_HEIGHT = 0.02, 0.085, 0.082, 0.035
_ZOOM = 1.5
# Seconds: of one swing, whatever the mode's period, and between two frames.
_SWING, _TICK = 2.0, 0.04


class Window:
    """A capital letter steps backwards. A click on a member or shell reads its values."""

    def __init__(self, stage: Stage, choice: Choice) -> None:
        self.stage = stage
        self.rendering = Rendering(stage, choice, off_screen=False, size=_SIZE)
        self.plotter, self.picked = self.rendering.plotter, -1
        self.reading = self.rendering.text("", 0.02, 0.885, 16)
        self.reading.GetTextProperty().SetLineSpacing(1.2)
        actors = [self.reading]
        self.buttons = _BUTTONS | (_MODE_BUTTONS if stage.swings else {})
        self.playing, self._resume = stage.swings, 0.0
        for index, label in enumerate(self.buttons.values()):
            x = _FIRST_BUTTON + index * _BUTTON_WIDTH
            actors.append(self.rendering.text(f" {label} ", x, _BUTTON_TOP, 17))
        for actor in actors:
            actor.GetTextProperty().SetBackgroundColor(0.92, 0.93, 0.95)
            actor.GetTextProperty().SetBackgroundOpacity(0.9)
            self.plotter.renderer.AddViewProp(actor)
        self.plotter.enable_terrain_style(mouse_wheel_zooms=True)
        self.plotter.iren.clear_key_event_callbacks()
        self.interactor = self.plotter.iren.interactor
        # VTK has meanings of its own for these keys.
        self.interactor.RemoveObservers("CharEvent")
        self.interactor.AddObserver("KeyPressEvent", self._pressed)
        self.interactor.AddObserver("LeftButtonPressEvent", self._clicked)

    def show(self) -> None:
        with quiet(), progress.stage("The window is open"), progress.uninterrupted() as pressed:
            # Python notices Ctrl-C only when VTK calls it, so the timer always runs.
            self.plotter.iren.initialize()
            self.interactor.AddObserver("TimerEvent", self._swing)
            self.interactor.AddObserver(
                "TimerEvent", lambda *_: self.interactor.TerminateApp() if pressed else None
            )
            self.interactor.CreateRepeatingTimer(round(1000 * _TICK))
            self.plotter.show(title=self._title())

    def _swing(self, *_: Any) -> None:
        """It rests for as long as a frame takes, so that a large model leaves time for the keys."""
        if self.playing and (now := monotonic()) >= self._resume:
            self.rendering.move(float(np.cos(2 * np.pi * now / _SWING)))
            self._resume = 2 * monotonic() - now

    def _title(self) -> str:
        choice, shot = self.rendering.choice, self.rendering.shot
        title = f"{self.stage.heading(choice)} - {choice.field} x {shot.scale:g}"
        if self.picked >= 0:
            title += f" - {shortened(self.stage.reading(shot.pose, self.picked)[0])}"
        return f"{title} - grillage"

    def _pressed(self, *_: Any) -> None:
        key = self.interactor.GetKeySym() or ""
        self._act(_NAMED_KEYS.get(key, key))

    def _act(self, key: str) -> None:
        choice, step = self.rendering.choice, -1 if key.isupper() else 1
        scale, levels = self.rendering.shot.scale, range(1, self.stage.levels + 1)
        match key.lower():
            case "c" if choice.case is not None:
                choice = choice._replace(case=_next(self.stage.cases, choice.case, step))
            case "f":
                choice = choice._replace(field=_next(list(self.stage.fields), choice.field, step))
            case "l":
                choice = choice._replace(level=_next([None, *levels], choice.level, step))
                self.picked = -1
            case "+":
                choice = choice._replace(scale=float(f"{scale * _ZOOM:.2g}") or 1.0)
            case "-":
                choice = choice._replace(scale=float(f"{scale / _ZOOM:.2g}"))
            case "r":
                choice, self.picked = choice._replace(scale=None), -1
            case "p":
                self.playing = self.stage.swings and not self.playing
            case "q" | "escape":
                self.interactor.ExitCallback()
                return
            case _:
                return
        self.rendering.draw(choice)
        if key.lower() in "lr":
            self.rendering.fit()
        self._refresh()

    def _clicked(self, *_: Any) -> None:
        x, y = self.interactor.GetEventPosition()
        across, up = np.divide((x, y), self.plotter.render_window.GetSize())
        button = int((across - _FIRST_BUTTON) // _BUTTON_WIDTH)
        if 0 <= _BUTTON_TOP - up <= _BUTTON_HEIGHT and button in range(len(self.buttons)):
            self._act(list(self.buttons)[button])
            return
        picker = vtkCellPicker()
        picker.SetTolerance(0.001)
        if picker.Pick(x, y, 0, self.plotter.renderer) and picker.GetPointId() >= 0:
            self.picked = picker.GetPointId()
            self._refresh()

    def _refresh(self) -> None:
        pose = self.rendering.shot.pose
        lines = self.stage.reading(pose, self.picked) if self.picked >= 0 else []
        self.reading.SetInput(unparsed("\n".join(map(shortened, lines))))
        self.plotter.renderer.ResetCameraClippingRange()
        self.plotter.render()
        self.plotter.render_window.SetWindowName(self._title())


def _next(options: Sequence[T], current: T, step: int) -> T:
    return options[(options.index(current) + step) % len(options)]
