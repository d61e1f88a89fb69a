"""What `help` shows for the analyses and their results. The model's classes have their own test."""

import doctest
import inspect
import re
import shutil
from functools import cached_property
from types import FunctionType

import pytest

import grillage
from grillage.floor.modes.shapes import FloorShape
from grillage.floor.results.case import FloorCase
from grillage.floor.results.envelope import FloorEnvelope
from grillage.floor.results.influence import FloorInfluence, InfluenceSurface
from grillage.floor.solve import FloorResult
from grillage.reinforcement.design import Design
from grillage.results.arrangements import Range
from grillage.results.frame import FrameCase, FrameResult
from grillage.results.frame_answers import FrameEnvelope, FrameInfluence, InfluenceLine
from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.modes.frame import FrameShape
from grillage.studies.compare import Comparison
from grillage.studies.footfall import Footfall
from grillage.studies.sweep import Sweep
from tests.files.samples import MODELS

ROOT = MODELS.parent
MANUAL = "".join(
    page.read_text(encoding="utf-8")
    for folder in ("reference", "how-to")
    for page in (ROOT / "docs" / folder).glob("*.md")
)
RETURNED = [
    *(FloorResult, FloorCase, FloorEnvelope, FloorInfluence, InfluenceSurface, FloorShape),
    *(FrameResult, FrameCase, FrameEnvelope, FrameInfluence, InfluenceLine, FrameShape),
    *(Range, Modes, Buckling, Design, Footfall, Comparison, Sweep),
]
ELSEWHERE = {"Floor", "Frame", "load", "save", "from_dict", "import_mesh"}
"""tests/input/test_examples.py runs their examples."""


def members(kinds, after):
    """Those of the returned classes that the manual names."""
    found = (
        own
        for cls in RETURNED
        for name, own in inspect.getmembers_static(cls)
        if isinstance(own, kinds)
        and not name.startswith("_")
        and re.search(rf"[`.]{name}{after}", MANUAL)
    )
    return list(dict.fromkeys(found))


EXPORTED = [getattr(grillage, name) for name in grillage.__all__ if name not in ELSEWHERE]
METHODS = members(FunctionType, r"\(")


def remembering(function):
    """Many examples begin with the same analysis of the same model."""
    known = {}

    def once(*arguments, **keywords):
        key = repr((arguments, keywords))
        if key not in known:
            known[key] = function(*arguments, **keywords)
        return known[key]

    return once


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Looks like the checkout to an example, and takes what it writes."""
    folder = tmp_path_factory.mktemp("examples")
    shutil.copytree(MODELS, folder / "models")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name in ("solve", "design", "modes", "buckling", "footfall", "compare"):
            patch.setattr(grillage, name, remembering(getattr(grillage, name)))
        yield


@pytest.mark.parametrize("subject", EXPORTED + RETURNED + METHODS, ids=lambda own: own.__qualname__)
def test_it_explains_each_argument_and_its_example_runs(subject, folder):
    text = inspect.cleandoc(subject.__doc__ or "")
    if inspect.isfunction(subject):
        listed = re.search(r"^Args:\n(.*?)\n\n", text, re.DOTALL | re.MULTILINE)
        explained = re.findall(r"^    (\w+): ", listed[1] if listed else "", re.MULTILINE)
        assert explained == [p for p in inspect.signature(subject).parameters if p != "self"]
    example = doctest.DocTestParser().get_doctest(text, {"grillage": grillage}, "", None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert (failed, bool(tried)) == (0, True)


def test_every_property_that_the_manual_names_is_explained():
    properties = members((property, cached_property), r"\b")
    assert len(properties) > 20 and [own for own in properties if not own.__doc__] == []
