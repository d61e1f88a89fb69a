"""`grillage convert`"""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from grillage.cli.common import Encoding, Idealisation, ModelPath, opened, tell, warn
from grillage.errors import ModelError


def run(
    model: ModelPath,
    target: Annotated[
        Path,
        typer.Argument(
            metavar="TARGET",
            help="A .toml, .json or .xlsx file; with no suffix, a folder of CSV files.",
        ),
    ],
    frame: Annotated[
        bool,
        typer.Option(
            "--frame", help="Write the nodes, members and shells by which a floor is analysed."
        ),
    ] = False,
    idealisation: Idealisation = None,
    encoding: Encoding = None,
) -> None:
    """Save a model in another format, or a floor as its frame."""
    import grillage
    from grillage.io import atomic

    with opened(model, idealisation=idealisation, encoding=encoding) as file:
        wanted = file.model
        if frame:
            if not isinstance(wanted, grillage.Floor):
                raise ModelError("--frame is for floors, and this is a frame; leave it out.")
            with warnings.catch_warnings(record=True, action="always") as raised:
                wanted = grillage.frame_of(wanted)
            warn(str(warning.message) for warning in raised)
    atomic.refuse_input(target, file.inputs)
    grillage.save(wanted, target)
    tell(f"Wrote {target}.")
