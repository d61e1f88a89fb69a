"""`grillage new`"""

from pathlib import Path
from typing import Annotated

import typer

from grillage.cli.common import tell
from grillage.errors import ModelError


def run(
    path: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]",
            help="A name that ends in .toml, .json or .xlsx; by default floor.toml or frame.toml.",
            show_default=False,
        ),
    ] = None,
    frame: Annotated[bool, typer.Option("--frame", help="A frame instead of a floor.")] = False,
) -> None:
    """Write a commented model file to start from. Nothing is overwritten."""
    import os
    import tomllib
    from importlib.resources import files

    from grillage.io import atomic, from_dict, save

    if path is None or str(path) in ("floor", "frame"):
        frame = frame or str(path) == "frame"
        path = Path("frame.toml" if frame else "floor.toml")
    if not path.suffix and not path.is_dir():
        path = path.with_suffix(".toml")
    if os.path.lexists(path):
        raise ModelError(f"{path} exists already; choose another name.")
    starter = files("grillage.cli") / "starters" / ("frame.toml" if frame else "floor.toml")
    if path.suffix.lower() == ".toml":
        atomic.create(path, starter.read_bytes())
    else:
        save(from_dict(tomllib.loads(starter.read_text("utf-8"))), path)
    name = f'"{path}"' if " " in str(path) else path
    tell(f"Wrote {path}. Edit it, then run: grillage solve {name}")
