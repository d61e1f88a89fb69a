"""Plans: a level's framing with its grid, or a frame with its names."""

from matplotlib.figure import Figure

from grillage.errors import ModelError
from grillage.floor.solve import FloorResult
from grillage.solving import Solved
from grillage.view.frames import draw_frame, name_frame
from grillage.view.pictures import plain
from grillage.view.plans.key import KeyedPlan
from grillage.view.plans.sheet import plan_sheet

_MOST_KEYS = 24


def plot_plan(result: Solved, level: int = 1) -> Figure:
    """Draws a level's framing plan with its grid, or a frame's members and shells.

    Dimensions are in the model's unit of length.

    Args:
        result: What `grillage.solve` returned.
        level: The level to draw, from 1 at the lowest.

    Example:
        >>> result = grillage.solve(grillage.load("models/office.toml"))
        >>> plot_plan(result).savefig("plan.pdf")
    """
    title = plain(result.model.title or "Untitled")
    if not isinstance(result, FloorResult):
        if level != 1:
            raise ModelError(f"there is no level {level!r}; a frame has none.")
        drawing = Figure(figsize=(9, 6), layout="constrained")
        axes = drawing.subplots()
        name_frame(axes, result.structure, draw_frame(axes, result.structure))
        drawing.suptitle(title)
        return drawing
    frame, plan = result.frame, KeyedPlan(result.frame, level)
    key = list(plan.key.items())
    title += f": level {level}" if len(frame.levels) > 1 else ""
    rows = -(-min(len(key), _MOST_KEYS) // 2)
    drawing, (axes,), _ = plan_sheet(frame, [level], title, foot=0.35 + 0.19 * rows)
    plan.draw(axes)
    more = f", with {len(key) - _MOST_KEYS} left out" * (len(key) > _MOST_KEYS)
    drawing.legend(
        [handle for _, handle in key[:_MOST_KEYS]],
        [plain(words, 64) for words, _ in key[:_MOST_KEYS]],
        loc="lower center",
        ncols=2,
        frameon=False,
        fontsize=8.5,
        title=f"Sizes ({plain(result.model.units.length)}){more}",
        title_fontsize=8.5,
    )
    return drawing
