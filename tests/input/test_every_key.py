"""Every key of a model is in a saved sample, and so is read and written in every kind of file.

The samples are frozen. For a new key, add a folder of new ones.
"""

import json
import tomllib

import jsonschema
import msgspec
import pytest
from msgspec import Struct, inspect, structs
from pytest import approx

import grillage
from grillage.io.json_schema import model_schema
from grillage.schema import types
from tests.files.samples import FORMAT_1, SAVED

FORMS = [".toml", ".json", ".xlsx", ""]
OPTIONS = FORMAT_1.with_name("format_1_options")
each_sample = pytest.mark.parametrize("path", SAVED, ids=lambda p: f"{p.parent.name}/{p.stem}")


def keys_in(info):
    """The class and the key of every field that a type can reach."""
    if isinstance(info, inspect.StructType):
        yield from ((info.cls.__name__, field.encode_name) for field in info.fields)
    parts = [field.type for field in getattr(info, "fields", ())]
    parts += [*getattr(info, "types", ()), *getattr(info, "item_types", ())]
    parts += [getattr(info, name, None) for name in ("type", "item_type", "value_type")]
    for part in filter(None, parts):
        yield from keys_in(part)


def keys_set(value):
    """Likewise, of the fields that do not have their default. Only those are saved."""
    if isinstance(value, Struct):
        for field in structs.fields(value):
            own, make = getattr(value, field.name), field.default_factory
            if own != (field.default if make is msgspec.NODEFAULT else make()):
                yield type(value).__name__, field.encode_name
                yield from keys_set(own)
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from keys_set(item)


KEYS = {key for cls in (grillage.Floor, grillage.Frame) for key in keys_in(inspect.type_info(cls))}


def test_no_key_lacks_a_sample():
    used = {key for path in SAVED for key in keys_set(grillage.load(path))}
    assert {("Arc", "via"), ("Wheel", "P"), ("Springs", "only"), ("CoverAndBars", "bar")} < KEYS
    # The format has only one value.
    assert KEYS - used == {("Floor", "format"), ("Frame", "format")}


def test_the_schema_has_exactly_these_keys():
    definitions = model_schema()["definitions"]
    listed = {(name, key) for name, own in definitions.items() for key in own["properties"]}
    assert listed >= KEYS
    assert {key for _, key in listed - KEYS} == {"$schema", "kind"}


def test_advice_knows_of_every_key():
    found = [key for cls in (grillage.Floor, grillage.Frame) for key, _ in types.keys_of(cls)]
    assert {key.rpartition(".")[2] for key in found} == {key for _, key in KEYS}


@each_sample
@pytest.mark.filterwarnings("error")
def test_a_saved_sample_opens_whole_in_every_form(path):
    """msgspec alone reads the JSON, so no reader of ours can lose a key in all the forms alike."""
    cls = grillage.Frame if path.stem == "frame" else grillage.Floor
    whole = msgspec.json.decode(path.with_suffix(".json").read_bytes(), type=cls)
    assert [grillage.load(path.with_suffix(form)) for form in FORMS] == [whole] * 4


@each_sample
def test_it_is_saved_whole_in_every_form_and_fits_the_schema(tmp_path, path):
    model, saved = grillage.load(path), tmp_path / "model"
    for form in FORMS:
        grillage.save(model, saved.with_suffix(form))
        assert grillage.load(saved.with_suffix(form)) == model, form
    schema = jsonschema.Draft7Validator(model_schema())
    schema.validate(tomllib.loads(path.read_text("utf-8")))
    schema.validate(json.loads(saved.with_suffix(".json").read_bytes()))


def test_the_designed_sample_still_means_the_same():
    floor = grillage.load(FORMAT_1.with_name("format_1_design") / "floor.xlsx")
    settings = floor.design.deflection
    assert (settings.loaded_at, settings.humidity, settings.shrinkage) == (14, 60, 0.0004)
    design = grillage.design(floor)
    # d = h - cover - link - bar / 2, with the ribs' own sizes and the beams' own bar.
    assert design.rib(2.5, 1.5).d == approx(0.35 - 0.025 - 0.006 - 0.006)
    assert design.beam("A", at=1.5).d == approx(0.6 - 0.03 - 0.008 - 0.01)
    weight = grillage.solve(floor).loaded("dead").state.reacted[2]
    assert grillage.modes(floor, count=1).total_mass == approx((weight + 0.1 * 3 * 15) / 9.80665)


def test_the_other_samples_still_carry_their_loads():
    floor, parking, frame = (
        grillage.solve(grillage.load(OPTIONS / name)) for name in ("floor", "vehicles", "frame")
    )
    # 3 on 2 x 3, 2 along 3, and 10.
    assert floor.loaded("live").state.reacted[:3] == approx((0, -7, 34), abs=1e-6)
    assert parking.loaded("parked").state.reacted[2] == approx(2 * 3 * (5 + 3))
    # A node, a point, 4 m of member and 2 m2 of shell, along x and along y.
    along = (1 + 3 + 0.5 * 4 + 0.5 * 2, 2 + 4 + 0.75 * 4 + 0.25 * 2, -40)
    assert -frame.loaded("live").state.reacted[:3] == approx(along)
