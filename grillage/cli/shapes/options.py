"""The options that `modes`, `buckle` and `footfall` share."""

from pathlib import Path
from typing import Annotated

import typer

AsJson = Annotated[
    bool, typer.Option("--json", help="Print the results as JSON, and nothing else.")
]
Report = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Write the calculation report, with these results in it."),
]
View = Annotated[bool, typer.Option("--view", help="Show the shapes, moving, in a window.")]
Save = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Write one shape as a .png picture or a .gif animation, or all as an .html page.",
    ),
]
Mode = Annotated[
    int | None, typer.Option(metavar="N", help="The shape to show or save. By default 1.")
]
Level = Annotated[int | None, typer.Option(metavar="N", help="Show this level alone.")]
