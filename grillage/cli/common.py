"""What the subcommands share: their model argument, and output that keeps users' text plain."""

import codecs
import gc
import io
import json
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from grillage.errors import ModelError, counted, unknown
from grillage.progress import stage

if TYPE_CHECKING:
    from rich.console import Console

    from grillage.io.reading import ModelFile
    from grillage.reinforcement.design import Design

ModelPath = Annotated[
    Path,
    typer.Argument(
        metavar="MODEL",
        help="A TOML or JSON file, an Excel workbook or a folder of CSV files.",
        show_default=False,
    ),
]
Encoding = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The code page of a file that is not Unicode, such as cp1254."
    ),
]
Case = Annotated[
    str | None,
    typer.Option(
        metavar="NAME",
        help="The load case or combination. By default, the combination with the largest factors.",
    ),
]
Idealisation = Annotated[
    str | None,
    typer.Option(
        metavar="grillage|classical",
        help="The idealisation of a floor, in place of the one in the file.",
    ),
]

# Control characters could move the cursor, and the bidirectional ones reorder a line's numbers.
_HARMLESS = dict.fromkeys(
    [*range(9), *range(11, 32), *range(127, 160), *range(0x202A, 0x202F), *range(0x2066, 0x206A)],
    "?",
)
_KEYBOARD = {"·": "*", "×": "x", "²": "2", "³": "3", "⁴": "4", "−": "-", "–": "-", "…": "."}


@contextmanager
def importing() -> Iterator[None]:
    """Modules live to the end, so searching them for garbage, then and at exit, is time lost."""
    loaded, was_on = len(sys.modules), gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if len(sys.modules) > loaded:
            gc.freeze()
        if was_on:
            gc.enable()


@contextmanager
def opened(
    path: Path, *, idealisation: str | None = None, encoding: str | None = None
) -> Iterator["ModelFile"]:
    """Reads a model. A `ModelError` raised inside gets the file's name and the line or cell."""
    with importing():
        from grillage.io.reading import read

    with stage("Reading the model"):
        file = read(path, encoding=encoding)
    warn(f"{path}: {warning}" for warning in file.warnings)
    if idealisation is not None:
        file = replace(file, model=_idealised(file.model, idealisation))
    with file.locating():
        yield file


def _idealised(model: Any, idealisation: str) -> Any:
    from typing import get_args

    from msgspec import structs

    from grillage.floor import model as floors

    if not isinstance(model, floors.Floor):
        raise ModelError("--idealisation is for floors, and this model is a frame; leave it out.")
    if idealisation.lower() not in (known := get_args(floors.Idealisation)):
        raise ModelError(unknown("idealisation", idealisation, known))
    analysis = structs.replace(model.analysis, idealisation=idealisation.lower())
    return structs.replace(model, analysis=analysis)


def prepare_streams() -> None:
    """Lets a console that is not UTF-8 show something for every character."""

    def substitute(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        lost = error.object[error.start : error.end]
        spelt = "".join(_KEYBOARD.get(sign, sign) for sign in lost)
        return spelt.encode("ascii", "backslashreplace").decode(), error.end

    codecs.register_error("grillage", substitute)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="grillage")


def console(*, stderr: bool = False) -> "Console":
    """A console that reads no markup, emoji code or control character in what it prints."""
    from rich.console import Console
    from rich.segment import Segment

    class Plain(Console):
        def render(self, *args: Any, **kwargs: Any) -> Iterable[Segment]:
            for text, style, control in super().render(*args, **kwargs):
                yield Segment(text if control else text.translate(_HARMLESS), style, control)

    return Plain(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(label: str, message: str) -> None:
    """One unwrapped line on standard error, such as "error: ..."."""
    colour = {"error": "red", "warning": "yellow"}.get(label)
    # On Windows, Typer writes past `sys.stderr`, so it would not wipe the line of progress.
    sys.stderr.write("")
    typer.secho(f"{label}: ", fg=colour, bold=True, nl=False, err=True)
    print(message.translate(_HARMLESS), file=sys.stderr)


def tell(message: str) -> None:
    """One unwrapped line on standard output."""
    print(message.translate(_HARMLESS))


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say("warning", warning)


def print_json(data: Any) -> None:
    """In ASCII, so that it is the same on every console."""
    print(json.dumps(data, indent=2))


def designed(model: Any) -> "Design":
    """With a progress bar."""
    with importing():
        from grillage.reinforcement.design import design

    with stage("Designing") as designing:
        return design(model, progress=designing.reach)


def warn_of_failures(design: "Design") -> None:
    if count := len(design.failures):
        say("warning", f"the design has {counted(count, 'failure')}; see grillage design.")


@contextmanager
def searching(result: Any) -> Iterator[None]:
    """Counts the positions that a vehicle is moved through."""
    with stage("Finding the worst cases") as search:
        result.progress = search.reach
        try:
            yield
        finally:
            result.progress = None
