"""Stages, and the line that shows them on a terminal."""

import io
import signal
import sys
import threading

import pytest

from grillage.cli import status
from grillage.progress import Stage, listening, stage, uninterrupted


class Terminal(io.StringIO):
    """Keeps what a screen would show, and tells when a line of progress is drawn."""

    def __init__(self, is_one=True):
        super().__init__()
        self.is_one, self.drawn = is_one, threading.Event()

    def isatty(self):
        return self.is_one

    def fileno(self):
        return 2

    def flush(self):
        self.drawn.set()

    def wait_for(self, text):
        while text not in self.screen()[-1]:
            assert self.drawn.wait(20)
            self.drawn.clear()

    def screen(self):
        rows = []
        for row in self.getvalue().split("\n"):
            shown = ""
            for part in row.split("\r"):
                shown = part + shown[len(part) :]
            rows.append(shown.rstrip())
        return rows


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(status, "_PATIENCE", 0.0)
    monkeypatch.setattr(status, "_TICK", 0.002)
    monkeypatch.setattr(status.os, "get_terminal_size", lambda _: status.os.terminal_size((60, 9)))


def attached(monkeypatch, terminal):
    monkeypatch.setattr(sys, "stderr", terminal)
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    return terminal, sys.stdout


def test_a_listener_sees_the_open_stages_and_their_counts():
    with stage("Before") as unheard, listening() as stages:
        unheard()
        with stage("Outer", total=4) as advance:
            advance()
            advance(2)
            with pytest.raises(ZeroDivisionError), stage("Inner") as inner:
                inner.reach(5, 9)
                seen = [(each.name, each.done, each.total) for each in stages]
                advance(1 // 0)
            assert stages == [advance]
    with stage("After"):
        assert stages == []
    assert seen == [("Outer", 3, 4), ("Inner", 5, 9)]


@pytest.mark.parametrize(
    ("stages", "text"),
    [
        ([], "7 s  Working"),
        ([Stage("A", 0)], "7 s  A"),
        ([Stage("A", 4, 1), Stage("B", 2)], "7 s  A [#####---------------] 1/4 > B"),
        ([Stage("A"), Stage("B", 2, 3)], "7 s  A > B [####################] 2/2"),
    ],
)
def test_the_line_names_every_stage_and_counts_the_outermost(stages, text):
    assert status.described(stages, 7.2) == text


def test_the_line_gives_way_to_other_output_and_leaves_no_trace(impatient, monkeypatch):
    terminal, out = attached(monkeypatch, Terminal())
    with status.showing_progress():
        with stage("Solving \x1b[2J" + "at length " * 9):
            terminal.wait_for("Solving [2Jat length")
            assert len(terminal.screen()[-1]) < 60
        print("warning: x", file=sys.stderr)
        print("{}")
        terminal.wait_for("Working")
    assert (terminal.screen(), out.getvalue()) == (["warning: x", ""], "{}\n")


def test_the_line_waits_for_the_end_of_a_line_of_output(impatient, monkeypatch):
    terminal, _ = attached(monkeypatch, Terminal())
    with status.showing_progress():
        print("warning: ", end="", file=sys.stderr)
        terminal.drawn.clear()
        assert not terminal.drawn.wait(0.05)


@pytest.mark.parametrize(("is_terminal", "patience"), [(False, 0.0), (True, 600.0)])
def test_a_pipe_and_a_quick_command_get_nothing(impatient, monkeypatch, is_terminal, patience):
    monkeypatch.setattr(status, "_PATIENCE", patience)
    terminal, _ = attached(monkeypatch, Terminal(is_terminal))
    with status.showing_progress(), stage("Solving", 3):
        terminal.drawn.wait(0.05)
    assert terminal.getvalue() == ""


def test_ctrl_c_can_be_put_off():
    usual, finished = signal.signal(signal.SIGINT, signal.default_int_handler), []
    try:
        with uninterrupted() as pressed:
            assert not pressed
        with pytest.raises(KeyboardInterrupt), uninterrupted() as pressed:
            signal.raise_signal(signal.SIGINT)
            finished.append(bool(pressed))
        assert finished == [True]
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, usual)
