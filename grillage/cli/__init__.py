"""The command line. Each subcommand is a module here with a function `run`.

Those modules import the library inside `run`, so that `--help` starts quickly.
"""

import signal
import sys
import threading
from _thread import interrupt_main
from collections.abc import Sequence
from typing import NoReturn


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Exits with 0 on success, 2 for bad input, 3 for an unstable model and 130 on Ctrl-C."""
    ctrl_c = _CtrlC()
    try:
        if arguments is None:
            ctrl_c.take_over()
        from grillage.cli.app import run

        status = run(sys.argv[1:] if arguments is None else list(arguments))
        ctrl_c.too_late = True
    except BaseException as error:
        ctrl_c.too_late = True
        # A library that is interrupted while it loads may raise an error of its own instead.
        if not (ctrl_c.pressed or isinstance(error, KeyboardInterrupt)):
            raise
        status = 130
    if status == 130:
        print("interrupted; no file was left half written.", file=sys.stderr)
    sys.exit(status)


class _CtrlC:
    """Raises `KeyboardInterrupt`, but never into the tidying that an earlier one began."""

    pressed = too_late = False

    def take_over(self) -> None:
        """Of the whole process, unless that was told to ignore Ctrl-C."""
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._press)
            sys.unraisablehook = self._press_again

    def _press(self, *_: object) -> None:
        self.pressed = True
        handled = sys.exception()
        while handled is not None and not isinstance(handled, KeyboardInterrupt):
            handled = handled.__context__
        if handled is None and not self.too_late:
            raise KeyboardInterrupt

    def _press_again(self, lost: "sys.UnraisableHookArgs") -> None:
        """Python would print an exception that is raised in a finaliser, and carry on."""
        if isinstance(lost.exc_value, KeyboardInterrupt):
            threading.Timer(0.05, interrupt_main).start()
        else:
            sys.__unraisablehook__(lost)
