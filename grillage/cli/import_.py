"""`grillage import`"""

import os
from pathlib import Path
from typing import Annotated

import typer

from grillage.cli.common import Encoding, opened, say, tell, warn
from grillage.errors import GrillageError, ModelError


def run(
    plan: Annotated[
        Path, typer.Argument(metavar="PLAN.dxf", help="The plan of one floor.", show_default=False)
    ],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="The file to write. By default, the plan's name with .toml."
        ),
    ] = None,
    units: Annotated[
        str | None,
        typer.Option(
            metavar="mm|cm|m|in|ft",
            help="The drawing's unit of length. By default it is judged from the members' sizes.",
        ),
    ] = None,
    layers: Annotated[
        list[str] | None,
        typer.Option(
            "--layer",
            metavar="NAME=PART",
            help="What a layer contains: slab, openings, zones, ribs, beams, columns, "
            "walls, bearings, grid or ignore. NAME may have * in it. May be "
            "repeated.",
        ),
    ] = None,
    window: Annotated[
        str | None,
        typer.Option(
            metavar="X0,Y0,X1,Y1", help="Read only what lies within two corners of the drawing."
        ),
    ] = None,
    encoding: Encoding = None,
) -> None:
    """Write a floor's model file, with comments, from a plan in DXF. Nothing is overwritten."""
    out = out or Path(f"{plan.stem}.toml")
    if out.suffix.lower() != ".toml":
        raise ModelError(f"cannot write {out}; end the name with .toml, which keeps the comments.")
    if os.path.lexists(out):
        raise ModelError(f"{out} exists already; choose another name with --out.")

    from grillage.io import atomic
    from grillage.io.dxf.importing import import_plan

    imported = import_plan(plan, unit=units, layers=layers or (), window=window, encoding=encoding)
    atomic.create(out, imported.text.encode())
    for line in imported.account:
        tell(line)
    for line in imported.skipped:
        tell(f"Skipped {line}.")
    warn(imported.warnings)
    name = f'"{out}"' if " " in str(out) else out
    advice = "Check it" if _solves(out) else "It does not solve as it stands; correct it"
    tell(f"Wrote {out}. {advice}, then run: grillage solve {name}")


def _solves(path: Path) -> bool:
    """What the floor's own checks find is best heard now, with the drawing to hand."""
    from grillage.solving import solve

    try:
        with opened(path) as file:
            warn(solve(file.model).warnings)
    except GrillageError as error:
        for line in str(error).splitlines()[:10]:
            say("warning", line)
        return False
    return True
