"""One line on a terminal that says what a long command is doing, and is gone when it ends."""

import os
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from itertools import cycle
from time import monotonic
from typing import Any, TextIO

from grillage.progress import Stage, listening

# Seconds: of silence before the line appears, and between two drawings of it.
_PATIENCE, _TICK = 2.0, 0.2
_BAR = 20


@contextmanager
def showing_progress() -> Iterator[None]:
    """Does nothing unless standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    with listening() as stages:
        line = _Line(sys.stderr, stages)
        out: Any = _Sharing(sys.stdout, line)
        err: Any = _Sharing(sys.stderr, line)
        try:
            threading.Thread(target=line.keep_drawing, daemon=True).start()
            with redirect_stdout(out), redirect_stderr(err):
                yield
        finally:
            line.close()


def described(stages: Sequence[Stage], seconds: float) -> str:
    """Such as "7 s  Solving the levels [#####---------------] 5/20 > Factorising"."""
    names = [stage.name for stage in stages] or ["Working"]
    # The outermost count tells most about the time that is left.
    for k, stage in enumerate(stages):
        if total := stage.total:
            done = min(stage.done, total)
            names[k] += f" [{'#' * (_BAR * done // total):-<{_BAR}}] {done:,}/{total:,}"
            break
    return f"{seconds:.0f} s  {' > '.join(names)}"


class _Line:
    """Drawn with carriage returns and spaces alone, which every terminal understands."""

    def __init__(self, terminal: TextIO, stages: list[Stage]) -> None:
        self._terminal, self._stages = terminal, stages
        self._started = self._last_output = monotonic()
        self._drawn, self._mid_line = 0, False
        self._lock, self._closed = threading.RLock(), threading.Event()

    def keep_drawing(self) -> None:
        for sign in cycle("|/-\\"):
            self._closed.wait(_TICK)
            with self._lock:
                if self._closed.is_set():
                    return
                now = monotonic()
                if now - self._last_output >= _PATIENCE and not self._mid_line:
                    self._draw(f"{sign} {described(self._stages.copy(), now - self._started)}")

    def write(self, stream: TextIO, text: str) -> int:
        """Writes other output in the line's place."""
        with self._lock:
            self._draw("")
            written = stream.write(text)
            self._last_output = monotonic()
            if text:
                self._mid_line = not text.endswith("\n")
            return written

    def close(self) -> None:
        with self._lock:
            self._closed.set()
            self._draw("")

    def _draw(self, text: str) -> None:
        if not (text or self._drawn):
            return
        # A terminal that has gone must not cost the results.
        with suppress(OSError):
            room = (os.get_terminal_size(self._terminal.fileno()).columns or 80) - 1
            text = "".join(filter(str.isprintable, text))[:room]
            self._terminal.write(f"\r{text:<{min(self._drawn, room)}}\r")
            self._terminal.flush()
        self._drawn = len(text)


class _Sharing:
    """A stream that wipes the line before it writes."""

    def __init__(self, stream: TextIO, line: _Line) -> None:
        self._stream, self._line = stream, line

    def write(self, text: str) -> int:
        return self._line.write(self._stream, text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)
