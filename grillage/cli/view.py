"""`grillage view`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli import common
from grillage.cli.common import Case, Encoding, Idealisation, ModelPath


def run(
    model: ModelPath,
    save: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Open no window, but write a .png picture, a .gif animation or an interactive "
            ".html page.",
        ),
    ] = None,
    case: Case = None,
    field: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="What the colours show: twist, twist_rate, torque, moment, shear, deflection, "
            "axial, side_moment, side_shear or displacement; for shells nx, ny, nxy, mx, my, mxy, "
            "vx or vy; or utilisation, which designs the floor. By default they show the twist, or "
            "in a frame with shells the displacement.",
            show_default=False,
        ),
    ] = None,
    level: Annotated[int | None, typer.Option(metavar="N", help="Show this level alone.")] = None,
    scale: Annotated[
        float | None,
        typer.Option(
            metavar="FACTOR", help="The factor by which the displacements are exaggerated."
        ),
    ] = None,
    below: Annotated[
        bool, typer.Option("--below", help="Look up at the soffit, with its ribs and solid heads.")
    ] = False,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Show a model in 3D, coloured by its twist, movement, forces or utilisation."""
    with common.importing():
        from grillage.solving import Solved, solve
        from grillage.view.pictures import picture_format
        from grillage.view.scene import SCENE_FORMATS, Scene

    if save is not None:
        picture_format(save, SCENE_FORMATS)
    with common.opened(model, idealisation=idealisation, encoding=encoding) as file:
        is_design = (field or "").strip().lower() == "utilisation"
        result = common.designed(file.model) if is_design else solve(file.model)
    scene = Scene(result, case, field=field, level=level, scale=scale, below=below)
    common.warn(result.warnings)
    if not isinstance(result, Solved):
        common.warn_of_failures(result)
    with common.searching(result):
        if save is None:
            scene.show()
        else:
            common.warn(scene._save(save, keep=file.inputs))
            common.tell(f"Wrote {save}.")
