"""Finds the subcommand, runs it, and turns a refusal into a message and an exit status."""

import json
import os
import sys
from contextlib import suppress
from importlib import import_module
from keyword import iskeyword
from typing import Annotated

import typer

from grillage.cli.common import prepare_streams, say
from grillage.cli.status import showing_progress
from grillage.errors import GrillageError, ModelError, UnstableError

COMMANDS = (
    *("new", "import", "check", "solve", "design", "buckle", "modes", "footfall"),
    *("compare", "view", "draw", "report", "influence", "sweep", "convert"),
)

_MOST_PROBLEMS = 30


def run(arguments: list[str]) -> int:
    prepare_streams()
    try:
        try:
            with showing_progress():
                _application(arguments)(arguments or ["--help"], prog_name="grillage")
        finally:
            sys.stdout.flush()
    except SystemExit as leaving:
        return leaving.code if isinstance(leaving.code, int) else int(bool(leaving.code))
    except GrillageError as error:
        _report(error)
        return 3 if isinstance(error, UnstableError) else 2
    except MemoryError:
        say("error", "out of memory; use a smaller model, fewer cases or a coarser mesh.")
        return 2
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            say("error", f"{error.filename or 'cannot write the output'}: {error.strerror}.")
        # Python would try to flush again as it leaves, and print a traceback.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    return 0


def _application(arguments: list[str]) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_options)
    for name in set(arguments[:1]).intersection(COMMANDS) or COMMANDS:
        module = f"{name}_" if iskeyword(name) else name
        app.command(name)(import_module(f"grillage.cli.{module}").run)
    return app


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"grillage {version('grillage')}")
        raise typer.Exit


def _print_schema(wanted: bool) -> None:
    if wanted:
        from grillage.io.json_schema import model_schema

        print(json.dumps(model_schema(), indent=2))
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
    schema: Annotated[
        bool,
        typer.Option(
            "--schema",
            callback=_print_schema,
            is_eager=True,
            help="Print the JSON Schema of model files, for editors.",
        ),
    ] = False,
) -> None:
    """Concrete ribbed floors as 3D grillages, and space frames.

    Exit status: 0 on success, 2 for bad input, 3 for an unstable model, 4 for a failed design.
    """


def _report(error: GrillageError) -> None:
    if not isinstance(error, ModelError):
        say("error", str(error))
        return
    for problem in error.problems[:_MOST_PROBLEMS]:
        say("error", str(ModelError(problem, error.source)))
    if rest := error.problems[_MOST_PROBLEMS:]:
        say("error", f"and {len(rest)} more; correct these first, then run the command again.")
