"""The docstrings of the hand methods are complete, and their examples are right."""

import doctest
import inspect
import pkgutil
from importlib import import_module

import pytest

from grillage import hand

MODULES = [own.name for own in pkgutil.walk_packages(hand.__path__, "grillage.hand.")]


@pytest.mark.parametrize("name", MODULES)
def test_docstring_examples_print_what_they_show(name):
    assert doctest.testmod(import_module(name)).failed == 0


def test_every_public_function_has_an_example_and_explains_each_argument():
    public = [getattr(hand, name) for name in hand.__all__]
    public += [getattr(m, name) for m in public if inspect.ismodule(m) for name in m.__all__]
    inputs = [hand.TorsionBar, hand.FloorStrip, hand.RibLoads]
    inputs += [hand.folded_plate.RibbedSlab, hand.folded_plate.FoldedPlate]
    for own in [*filter(inspect.isfunction, public), *inputs]:
        lines = [line.strip() for line in own.__doc__.splitlines()]
        explained = {name for line in lines for name in line.partition(":")[0].split(", ")}
        assert set(inspect.signature(own).parameters) <= explained, own
        assert any(line.startswith(">>> ") for line in lines), own
