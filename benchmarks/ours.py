"""The benchmark job in this program, and a clock on each of its phases."""

from collections import defaultdict
from contextlib import suppress
from importlib import import_module
from time import perf_counter

MODES = 20

# Where each phase is called from. Time in a phase inside another counts for the inner one alone.
_PHASES = [
    ("read", "grillage", "load"),
    ("check", "grillage.solving", "checked"),
    ("compile", "grillage.results.frame", "compile_frame"),
    ("stability", "grillage.engine.analyses.static", "System._stable_readings"),
    ("stability", "grillage.engine.analyses.static", "Kinematics"),
    ("assemble", "grillage.engine.analyses.static", "System.__init__"),
    ("assemble", "grillage.engine.analyses.static", "System._equations"),
    ("order", "grillage.engine.linalg.factor", "groups_of"),
    ("order", "grillage.engine.linalg.factor", "plan_fronts"),
    ("factorise", "grillage.engine.analyses.static", "factorise"),
    ("balance", "grillage.engine.analyses.static", "System.solve"),
]


class Clock:
    """Wraps the program's phases, and adds up their seconds as it runs."""

    def __init__(self):
        self.seconds, self._running = defaultdict(float), [None]
        for phase, module, path in _PHASES:
            owner = import_module(module)
            *classes, name = path.split(".")
            for part in classes:
                owner = getattr(owner, part)
            setattr(owner, name, self.timed(phase, getattr(owner, name)))

    def timed(self, phase, function):
        def call(*arguments, **keys):
            self._running.append(phase)
            start = perf_counter()
            try:
                value = function(*arguments, **keys)
            finally:
                spent = perf_counter() - start
                self.seconds[self._running.pop()] += spent
                if self._running[-1]:
                    self.seconds[self._running[-1]] -= spent
            return self.timed("substitute", value) if phase == "factorise" else value

        return call


def imported():
    """Imports all that the program would import when first needed, and starts the clock."""
    import_module("scipy.spatial")
    import_module("psutil")
    with suppress(ImportError):
        import_module("grillage.engine.linalg.cholmod")
    return Clock()


def job(clock):
    """The same job as those in `peers`."""
    import grillage

    def run(path):
        result = grillage.solve(grillage.load(path))
        forces = clock.timed("forces", lambda: [result[case].end_forces for case in result])()
        return forces, lambda: result[list(result)[-1]].displacements[:, 2]

    return run


def modes_job(clock):
    """The same job as `peers.opensees_modes`."""
    import grillage
    import grillage.results.modes.frame

    def run(path):
        return {"frequencies": grillage.modes(grillage.load(path), MODES).frequencies.tolist()}

    return run
