"""Ctrl-C at awkward moments, sent as a terminal sends it: to a new process and its children."""

import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")

ROOT = Path(__file__).parents[2]
PROGRAM = """
import os, signal, threading
import grillage.cli.app

def press():
    os.killpg(os.getpid(), signal.SIGINT)

def work():
    for _ in range(3000):
        threading.Event().wait(0.01)
    print("not stopped")

def run(arguments):
{}
    return 0

signal.signal(signal.SIGINT, signal.default_int_handler)
grillage.cli.app.run = run
grillage.cli.main()
"""
TWICE = """
    try:
        press()
        work()
    finally:
        try:
            os.rmdir("")
        except OSError:
            press()
            threading.Event().wait(0.05)
        print("tidied")
"""
IN_A_FINALISER = """
    class Doomed:
        def __del__(self):
            press()
            work()
    Doomed()
    work()
"""
DISGUISED = """
    try:
        press()
        work()
    except KeyboardInterrupt:
        pass
    raise ImportError
"""
AS_WORKERS_START = """
    from grillage.studies.sweep import workers
    import loky

    submit = loky.ProcessPoolExecutor.submit
    def slowly(*arguments):
        future = submit(*arguments)
        for _ in range(20):
            press()
            threading.Event().wait(0.02)
        return future
    loky.ProcessPoolExecutor.submit = slowly
    list(workers.on_cores(lambda _: work(), range(2), 2))
"""


@pytest.mark.parametrize(
    ("body", "printed"),
    [(TWICE, "tidied\n"), (IN_A_FINALISER, ""), (DISGUISED, ""), (AS_WORKERS_START, "")],
    ids=["twice", "in a finaliser", "disguised", "as workers start"],
)
def test_it_stops_with_one_line(body, printed):
    # The pipes close only when every worker has gone.
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(body)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        start_new_session=True,
        timeout=120,
    )
    assert (done.returncode, done.stdout) == (130, printed)
    assert done.stderr == "interrupted; no file was left half written.\n"
