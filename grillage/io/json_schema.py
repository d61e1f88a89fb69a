"""The JSON Schema of model files, for editors, from the same types that check them."""

from inspect import getdoc
from typing import Any

from msgspec import Struct, inspect

from grillage.floor.model import Floor
from grillage.frame.model import Frame
from grillage.quantities import LARGEST
from grillage.schema import types
from grillage.schema.types import Option

Schema = dict[str, Any]

_BOUNDS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


def model_schema() -> Schema:
    """The JSON Schema (draft 7) of floors and frames. Keywords have their usual spelling only.

    Example:
        >>> model_schema()["definitions"]["Zone"]["required"]
        ['thickness']
    """
    definitions: Schema = {}
    floor, frame = (_struct(cls, definitions) for cls in (Floor, Frame))
    for name in ("Floor", "Frame"):
        definitions[name]["properties"]["$schema"] = {"type": "string"}
    only_of_floors = [key for key in types.fields_of(Floor) if key not in types.fields_of(Frame)]
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "grillage model",
        "if": {"anyOf": [{"required": [key]} for key in only_of_floors]},
        "then": floor,
        "else": frame,
        "definitions": definitions,
    }


def _struct(cls: type[Struct], definitions: Schema) -> Schema:
    if cls.__name__ not in definitions:
        fields, config = types.fields_of(cls), cls.__struct_config__
        tag = {config.tag_field: {"const": config.tag}} if config.tag_field else {}
        definitions[cls.__name__] = {
            "description": (getdoc(cls) or "").partition("\n\nExample:")[0],
            "type": "object",
            "properties": tag | {key: _any_of(f.options, definitions) for key, f in fields.items()},
            "required": [*tag, *(key for key, field in fields.items() if field.required)],
            "additionalProperties": False,
        }
    return {"$ref": f"#/definitions/{cls.__name__}"}


def _any_of(options: tuple[Option, ...], definitions: Schema) -> Schema:
    schemas = [_one(option, definitions) for option in options]
    if types.pick(options, inspect.StrType) and len(options) == 1:
        return {"type": ["string", "integer"]}
    listed = types.pick(options, inspect.VarTupleType)
    if listed and types.lengths(listed.type)[0] <= 1:
        items = types.item_options(listed.type)
        if types.pick(items, inspect.StrType):
            schemas.append({"type": "string"})
        elif words := types.pick(items, inspect.LiteralType):
            schemas.append(_one(words, definitions))
    return schemas[0] if len(schemas) == 1 else {"anyOf": schemas}


def _one(option: Option, definitions: Schema) -> Schema:
    info = option.type
    if isinstance(info, inspect.FloatType | inspect.IntType):
        bounds = {word: getattr(info, key) for key, word in _BOUNDS.items()}
        bounds = {word: n for word, n in bounds.items() if n is not None and abs(n) < LARGEST}
        if isinstance(info, inspect.IntType):
            return {"type": "integer", **bounds}
        text = f"{option.dimension.description.capitalize()}, bare or as a string with its unit."
        return {"type": ["number", "string"], "pattern": r"\d", "description": text, **bounds}
    if isinstance(info, inspect.LiteralType):
        return {"enum": list(info.values)}
    if isinstance(info, inspect.StructType):
        return _struct(info.cls, definitions)
    if isinstance(info, inspect.DictType):
        values = _any_of(types.item_options(info), definitions)
        return {"type": "object", "additionalProperties": values}
    if isinstance(info, types.SEQUENCES):
        least, most = types.lengths(info)
        schema = {"type": "array", "items": _any_of(types.item_options(info), definitions)}
        return schema | {"minItems": least} | ({"maxItems": most} if most < LARGEST else {})
    plain = {inspect.StrType: "string", inspect.BoolType: "boolean", inspect.NoneType: "null"}
    return {"type": plain[type(info)]}
