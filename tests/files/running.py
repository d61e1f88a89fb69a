"""Runs the command line in this process."""

from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from typing import NamedTuple

import pytest

from grillage.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


def cli(*arguments):
    out, err = StringIO(), StringIO()
    with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as leaving:
        main([str(argument) for argument in arguments])
    return Run(leaving.value.code, out.getvalue(), err.getvalue())
