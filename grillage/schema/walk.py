"""Reads data as people write it, guided by a model's types, and notes every fault."""

import reprlib
from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from numbers import Real
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, inspect

from grillage.errors import ModelError, Path, Problem, unknown
from grillage.quantities import LARGEST, Units
from grillage.schema import types
from grillage.schema.types import SEQUENCES, Option, keyword, pick
from grillage.units import UnitError, convert
from grillage.units.convert import is_fahrenheit, sentence
from grillage.units.numbers import split_quantity

StructT = TypeVar("StructT", bound=Struct)
Options = tuple[Option, ...]

# Older msgspec raises SystemError on a whole number too large for a float.
STRICT_FAILURES = (
    msgspec.MsgspecError,
    TypeError,
    ValueError,
    OverflowError,
    RecursionError,
    SystemError,
)

_MOST_PROBLEMS = 200
_LARGEST_WHOLE = 10**9
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_NAMED_IN = {
    "material": "materials",
    "section": "sections",
    "section_end": "sections",
    "above": "sections",
    "node": "nodes",
    "nodes": "nodes",
    "member": "members",
    "shell": "shells",
    "vehicle": "vehicles",
}
_EXAMPLES = {"units": 'units = { length = "m", force = "kN" }'}


class Walk:
    """One pass over a model's data. What it returns is of use only if it has no `problems`."""

    def __init__(
        self,
        units: Units,
        *,
        trusted: bool = False,
        tables: Mapping[str, Any] | None = None,
        fahrenheit: bool = False,
    ) -> None:
        """With the model's own `tables`, it visits every value and checks `references` too."""
        self.units, self.trusted, self.fahrenheit = units, trusted, fahrenheit
        self.thorough = tables is not None
        self.names = {
            key: dict.fromkeys(_name(name) or "" for name in table)
            for key, table in (tables or {}).items()
            if isinstance(table, Mapping)
        }
        self.problems: list[Problem] = []
        self.references: list[Problem] = []

    def model(self, data: Mapping[Any, Any], cls: type[StructT]) -> StructT:
        return self._struct(data, cls, ())

    def _refuse(self, path: Path, message: str) -> Any:
        self.problems.append(Problem(path, message))
        if len(self.problems) >= _MOST_PROBLEMS:
            raise ModelError([*self.problems, Problem((), "and perhaps more; mend these first.")])

    def _strictly(self, value: Any, annotation: Any) -> Any:
        """None unless the value is right as it stands."""
        if not self.thorough:
            with suppress(*STRICT_FAILURES):
                if self.trusted:
                    return msgspec.convert(value, annotation)
                return msgspec.msgpack.decode(msgspec.msgpack.encode(value), type=annotation)
        return None

    def _value(self, value: Any, options: Options, path: Path) -> Any:
        value = _plain(value)
        if value is None:
            if pick(options, inspect.NoneType):
                return None
        elif isinstance(value, Mapping | Struct):
            if structs := types.structs_among(options):
                return self._entry(as_table(value), structs, path)
            if option := pick(options, inspect.DictType):
                return self._named(as_table(value), types.item_options(option.type), path)
            if pick(options, inspect.ListType) and len(path) == 1:
                return self._refuse(path, f"must be a list; head each entry [[{path[0]}]].")
        elif isinstance(value, list | tuple | range):
            if option := pick(options, *SEQUENCES):
                return self._sequence(value, option.type, path)
        elif isinstance(value, str | Real | Decimal):
            return self._scalar(value, options, path)
        return self._mismatch(value, options, path)

    def _mismatch(self, value: Any, options: Options, path: Path, mend: str = "") -> Any:
        wanted = dict.fromkeys(filter(None, map(_description, options)))
        return self._refuse(path, f"must be {' or '.join(wanted)}, not {shown(value)}{mend}.")

    def _entry(self, table: Mapping[Any, Any], among: list[inspect.StructType], path: Path) -> Any:
        cls, tag_field = among[0].cls, among[0].tag_field
        if tag_field:
            by_tag = {str(struct.tag): struct.cls for struct in among}
            keys = [key for key in table if types.folded(key) == tag_field]
            if len(keys) != 1:
                choices = ", ".join(map(repr, by_tag))
                return self._refuse(path, f"needs one {tag_field!r}, out of {choices}.")
            word = shown(table[keys[0]]) if not isinstance(table[keys[0]], str) else table[keys[0]]
            if (tag := keyword(word, by_tag)) is None:
                return self._refuse((*path, keys[0]), unknown(tag_field, word[:80], by_tag))
            cls, table = by_tag[tag], {k: v for k, v in table.items() if k != keys[0]}
        return self._strictly(table, cls) or self._struct(table, cls, path)

    def _struct(self, table: Mapping[Any, Any], cls: type[StructT], path: Path) -> StructT:
        fields, values = types.fields_of(cls), {}
        misspelt = ""
        for given, value in table.items():
            if (key := keyword(given, fields)) is None:
                name = _name(given) or shown(given)
                message = unknown("key", name[:80], fields)
                misspelt += message if "did you mean" in message else ""
                self._refuse((*path, name), message)
                continue
            field = fields[key]
            if field.attribute in values:
                self._refuse((*path, given), f"{key!r} is given twice; remove one.")
            elif not path and (whole := self._strictly(value, field.annotation)) is not None:
                values[field.attribute] = whole
            else:
                values[field.attribute] = self._value(value, field.options, (*path, given))
                if path and self.thorough and key in _NAMED_IN:
                    self._check_names(values[field.attribute], key, (*path, given))
        for key, field in fields.items():
            if field.required and field.attribute not in values:
                values[field.attribute] = None
                if f"mean {key!r}" not in misspelt:
                    self._refuse(path, f"{key!r} is missing; add {_EXAMPLES.get(key, 'it')}.")
        return cls(**values)

    def _check_names(self, names: Any, key: str, path: Path) -> None:
        known, kind = self.names.get(_NAMED_IN[key]), _NAMED_IN[key].removesuffix("s")
        for name in names if isinstance(names, tuple) else [names]:
            if known and isinstance(name, str) and name not in known and len(self.references) < 20:
                self.references.append(Problem(path, unknown(kind, name, known)))

    def _named(self, table: Mapping[Any, Any], options: Options, path: Path) -> dict[str, Any]:
        entries = {}
        for key, value in table.items():
            if (name := _name(key)) is None:
                self._refuse(path, f"{shown(key)} cannot be a name; use text or a whole number.")
            elif name in entries:
                self._refuse((*path, name), "this name is given twice; rename or remove one.")
            else:
                entries[name] = self._value(value, options, (*path, name))
        return entries

    def _sequence(self, items: Any, info: inspect.Type, path: Path) -> Any:
        least, most = types.lengths(info)
        if not least <= len(items) <= most:
            count = f"at least {least}" if len(items) < least else f"{least} to {most}"
            count = f"{least}" if least == most else count
            mend = _mend_for_too_many(items, path) if len(items) > most else ""
            return self._refuse(path, f"needs {count} values, not {len(items)}{mend}.")
        values = [
            self._value(item, types.item_options(info, index), (*path, index))
            for index, item in enumerate(items)
        ]
        return values if isinstance(info, inspect.ListType) else tuple(values)

    def _scalar(self, value: Any, options: Options, path: Path) -> Any:
        text = _name(value)
        words = types.words(options)
        if text is not None and (word := keyword(text, words)) is not None:
            return word
        if pick(options, inspect.BoolType) and types.folded(text or shown(value)) in _TRUTH:
            return _TRUTH[types.folded(text or value)]
        if isinstance(value, bool):
            return self._mismatch(value, options, path)
        number = pick(options, inspect.FloatType, inspect.IntType)
        if pick(options, inspect.StrType) and (isinstance(value, str) or not number):
            # Where a point would do as well, [1, 2] must not pass for two names.
            if text is not None and (text is value or not pick(options, *SEQUENCES)):
                return text
            return self._mismatch(value, options, path, "; put a name in quotes")
        if number and not (words and isinstance(value, str) and value.isalpha()):
            return self._number(value, number, path)
        if text is not None and (listed := pick(options, inspect.VarTupleType)):
            items = types.item_options(listed.type)
            if pick(items, inspect.StrType) or keyword(text, types.words(items)):
                return self._sequence([value], listed.type, path)
            words += types.words(items)
        if words and isinstance(value, str):
            message = unknown("value", value[:80], dict.fromkeys(map(str, words)))
            besides = f" It may also be {_description(number)}." if number else ""
            return self._refuse(path, message + besides)
        return self._mismatch(value, options, path)

    def _number(self, given: Any, option: Option, path: Path) -> Any:
        info, dimension = option
        assert isinstance(info, inspect.FloatType | inspect.IntType)
        try:
            is_text = isinstance(given, str)
            number = convert(given, dimension, self.units) if is_text else float(given)
        except UnitError as error:
            return self._refuse(path, f"cannot read {shown(given)}: {sentence(error)}")
        except (OverflowError, ValueError):
            number = float("inf")
        if not abs(number) <= (LARGEST if isinstance(info, inspect.FloatType) else _LARGEST_WHOLE):
            return self._refuse(
                path, f"must be a finite number of a real size, not {shown(given)}."
            )
        if dimension.powers[2]:
            self._check_degrees(given, number, path)
        if isinstance(info, inspect.IntType):
            if number % 1:
                return self._refuse(path, f"must be a whole number, not {shown(given)}.")
            number = int(number)
        if breach := _breach(number, info):
            return self._refuse(path, f"must be {breach}, not {shown(given)}.")
        return number

    def _check_degrees(self, given: Any, number: float, path: Path) -> None:
        """A bare alpha per °F times "50 °F", read as 28 K, would be silently wrong."""
        unit = split_quantity(given)[1] if isinstance(given, str) else ""
        if unit:
            self.fahrenheit |= is_fahrenheit(unit)
        elif self.thorough and self.fahrenheit and number:
            self._refuse(path, "other values are in °F, so write this one's unit too.")


def as_table(value: Any) -> Mapping[Any, Any]:
    """A Struct's fields by their keys in a file, one level deep."""
    if not isinstance(value, Struct):
        return value  # type: ignore[no-any-return]
    config = value.__struct_config__
    tag = {config.tag_field: config.tag} if config.tag_field else {}
    keys = value.__struct_encode_fields__
    return tag | dict(zip(keys, msgspec.structs.astuple(value), strict=True))


def shown(value: Any) -> str:
    """A value as a message quotes it: briefly."""
    if isinstance(value, Mapping):
        return "a table"
    if value is None or isinstance(value, bool):
        return {None: "empty", True: "true", False: "false"}[value]
    if isinstance(value, int) and abs(value) > LARGEST:
        return "a huge number"
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 60
    brief.maxlevel = 2
    try:
        return brief.repr(value)
    except ValueError:
        return "a list of huge numbers"


def _mend_for_too_many(items: Any, path: Path) -> str:
    if types.folded(path[-1]) != "corners":
        return "; mind that a comma separates values"
    if all(isinstance(item, Real) for item in items):
        return "; write each corner as [x, y]"
    return "; give two opposite corners of a rectangle, or call the list 'outline'"


def _plain(value: Any) -> Any:
    package = type(value).__module__.partition(".")[0]
    if package == "numpy" and hasattr(value, "tolist"):
        return value.tolist()
    if package == "pint" and hasattr(value, "magnitude"):
        return f"{value.magnitude} {value.units:D}"
    return value


def _name(value: Any) -> str | None:
    """Text, or a whole number as text. 1.10 is no name, as it has become 1.1 by now."""
    value = _plain(value)
    if isinstance(value, str):
        try:
            value.encode()
        except UnicodeError:
            return None
        return value if type(value) is str else str.__str__(value)
    if isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e15:
        return None if value % 1 else str(int(value))
    return None


def _breach(number: float, info: inspect.FloatType | inspect.IntType) -> str | None:
    if info.gt is not None and number <= info.gt:
        return f"more than {info.gt:g}"
    if info.ge is not None and number < info.ge:
        return f"at least {info.ge:g}"
    if info.lt is not None and number >= info.lt:
        return f"less than {info.lt:g}"
    if info.le is not None and number > info.le:
        return f"at most {info.le:g}"
    return None


def _description(option: Option) -> str:
    info = option.type
    if isinstance(info, inspect.LiteralType):
        return " or ".join(map(repr, info.values))
    if isinstance(info, inspect.FloatType):
        return option.dimension.description
    if isinstance(info, SEQUENCES):
        least, most = types.lengths(info)
        return f"a list of {least} values" if least == most else "a list"
    plain: dict[type, str] = {
        inspect.StrType: "text",
        inspect.IntType: "a whole number",
        inspect.BoolType: "true or false",
        inspect.NoneType: "",
    }
    return plain.get(type(info), "a table")
