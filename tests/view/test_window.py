"""The window, driven by real keys and clicks on a virtual screen."""

import os
import re
import subprocess
import sys
import time
from contextlib import contextmanager

from tests.view.subjects import program, saved, small_floor

PATIENCE = 60


@contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def test_keys_buttons_and_picking(tmp_path):
    xvfb, xdotool = program("Xvfb"), program("xdotool")
    screen = (xvfb, "-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp")
    command = (sys.executable, "-m", "grillage", "view", saved(small_floor(2), tmp_path))
    with running(*screen, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        display = os.environ | {"DISPLAY": f":{server.stdout.readline().strip()}"}

        def send(*words):
            done = subprocess.run([xdotool, *map(str, words)], env=display, capture_output=True)
            return done.stdout.decode()

        def titled(pattern):
            deadline = time.monotonic() + PATIENCE
            while time.monotonic() < deadline:
                title = send("search", "--name", "grillage", "getwindowname")
                if found := re.search(pattern, title):
                    return found
                time.sleep(0.1)
            raise AssertionError(f"the title is {title!r}, not {pattern!r}")

        def click(x, y):
            send("search", "--name", "grillage", "mousemove", "--window", "%1", x, y, "click", 1)

        with running(*command, env=display, stderr=subprocess.PIPE, text=True) as viewer:
            titled("ultimate - twist x")
            click(1150, 740)
            send("key", "f")
            titled("ultimate - twist_rate")
            send("key", "F", "C")
            titled("service - twist x")
            send("key", "l")
            scale = float(titled(r"service, level 1 - twist x (\S+)")[1])
            send("key", "plus")
            titled(f"x {1.5 * scale:g} ")
            click(160, 728)
            titled("twist_rate")
            click(560, 330)
            titled(r"- (slab|rib y=\S+|beam \w) at \(")
            send("key", "q")
            assert viewer.wait(PATIENCE) == 0
            assert viewer.stderr.read() == ""
