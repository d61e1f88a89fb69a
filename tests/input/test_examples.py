"""The docstrings of the model's classes and of the functions that read and write it."""

import doctest
import importlib
import inspect
import re

import pytest

import grillage
from grillage.schema.walk import Walk, as_table
from tests.files.samples import MODELS

CLASSES = [grillage.Floor, grillage.Frame]
CLASSES += [getattr(grillage.model, name) for name in grillage.model.__all__]
FUNCTIONS = [
    getattr(importlib.import_module(f"grillage.{module}"), name)
    for module, names in {
        "io": "load from_dict save",
        "io.mesh": "import_mesh",
        "io.dxf.importing": "import_plan",
        "io.json_schema": "model_schema",
        "schema": "built checked",
        "units": "convert in_si standard_name unit_label",
        "limits": "current require",
    }.items()
    for name in names.split()
]


@pytest.mark.parametrize("subject", CLASSES + FUNCTIONS, ids=lambda each: each.__name__)
def test_it_explains_each_argument_and_its_example_runs(subject, monkeypatch):
    text = inspect.cleandoc(subject.__doc__)
    arguments = list(inspect.signature(subject).parameters)
    if subject in CLASSES or len(arguments) > 2:
        assert sorted(
            re.findall(r"^    ([A-Za-z_]+): ", text.split("\nRaises")[0], re.M)
        ) == sorted(arguments)
    monkeypatch.chdir(MODELS.parent)
    names = dict(vars(inspect.getmodule(subject)))
    example = doctest.DocTestParser().get_doctest(text, names, subject.__name__, None, 0)
    failed, tried = doctest.DocTestRunner().run(example, clear_globs=False)
    assert (failed, bool(tried)) == (0, True)
    if subject in CLASSES:
        # A class takes anything, so its example is checked as a part of a model would be.
        made = [own for own in example.globs.values() if isinstance(own, subject)]
        for own in made:
            walk = Walk(grillage.model.Units("m", "kN"))
            walk.model(as_table(own), subject)
            assert [str(problem) for problem in walk.problems if problem.path != ("kind",)] == []
