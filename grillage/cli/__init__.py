"""The command line. Each subcommand is a module here with a function `run`.

Those modules import the library inside `run`, so that `--help` starts quickly.
"""

import sys
from collections.abc import Sequence
from typing import NoReturn


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exits with 0 on success, 2 for bad input, 3 for an unstable model and 130 on Ctrl-C."""
    try:
        from grillage.cli.app import run

        status = run(sys.argv[1:] if arguments is None else list(arguments))
    except KeyboardInterrupt:
        status = 130
    if status == 130:
        print("interrupted; no file was left half written.", file=sys.stderr)
    sys.exit(status)
