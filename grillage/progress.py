"""Lets any code say what it is doing, without printing, and put off Ctrl-C where it would do harm.

    with stage("Solving the levels", total=len(levels)) as advance:
        for level in levels:
            ...
            advance()

A stage only keeps its count. Whoever listens reads the open stages at its own pace.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass(eq=False)
class Stage:
    """Call it as each step ends."""

    name: str
    total: int | None = None
    done: int = 0

    def __call__(self, steps: int = 1) -> None:
        self.done += steps

    def reach(self, done: int, total: int) -> None:
        """For work that keeps its own count, or learns its total late."""
        self.done, self.total = done, total


_listener: ContextVar[list[Stage] | None] = ContextVar("listener", default=None)


@contextmanager
def stage(name: str, total: int | None = None) -> Iterator[Stage]:
    """Names the work inside, which takes `total` steps if that is known. Stages may nest."""
    own, stages = Stage(name, total), _listener.get()
    if stages is None:
        yield own
        return
    stages.append(own)
    try:
        yield own
    finally:
        stages.remove(own)


@contextmanager
def listening() -> Iterator[list[Stage]]:
    """Yields a list that holds, at each moment, the stages that are open, the outermost first."""
    stages: list[Stage] = []
    token = _listener.set(stages)
    try:
        yield stages
    finally:
        _listener.reset(token)


@contextmanager
def uninterrupted() -> Iterator[list[int]]:
    """Ctrl-C takes effect only when this ends. The list that it yields gains each press."""
    pressed: list[int] = []
    usual = signal.getsignal(signal.SIGINT)
    if not callable(usual) or threading.current_thread() is not threading.main_thread():
        yield pressed
        return
    signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, usual)
        if pressed:
            usual(signal.SIGINT, None)
