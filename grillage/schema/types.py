"""What the model classes say about their fields, in the form that readers and writers need."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from msgspec import Struct, inspect, structs

from grillage.units import Dimension

SEQUENCES = (inspect.ListType, inspect.VarTupleType, inspect.TupleType)


class Option(NamedTuple):
    """One of the types that a value may have."""

    type: inspect.Type
    dimension: Dimension


class Field(NamedTuple):
    key: str
    attribute: str
    annotation: Any
    options: tuple[Option, ...]
    required: bool


def options(info: inspect.Type, dimension: Dimension | None = None) -> tuple[Option, ...]:
    """The members of a union, or else the type alone."""
    if isinstance(info, inspect.UnionType):
        return tuple(option for member in info.types for option in options(member, dimension))
    if isinstance(info, inspect.Metadata):
        extra = info.extra or {}
        if "dimension" in extra:
            dimension = Dimension(*extra["dimension"][:2], measure=extra.get("measure"))  # type: ignore[misc]
        return options(info.type, dimension)
    return (Option(info, dimension or Dimension(0, 0)),)


def pick(choices: tuple[Option, ...], *kinds: type) -> Option | None:
    return next((option for option in choices if isinstance(option.type, kinds)), None)


def structs_among(choices: tuple[Option, ...]) -> list[inspect.StructType]:
    return [option.type for option in choices if isinstance(option.type, inspect.StructType)]


def item_options(info: inspect.Type, index: int = 0) -> tuple[Option, ...]:
    """Of the values in a list, a tuple or a table of names."""
    if isinstance(info, inspect.TupleType):
        return options(info.item_types[index])
    if isinstance(info, inspect.DictType):
        return options(info.value_type)
    assert isinstance(info, inspect.ListType | inspect.VarTupleType)
    return options(info.item_type)


def is_label_or_length(choices: tuple[Option, ...]) -> bool:
    return bool(pick(choices, inspect.StrType) and pick(choices, inspect.FloatType))


def holds_labels_or_lengths(choices: tuple[Option, ...]) -> bool:
    """Whether a value is a label or a length, or a list of such."""
    listed = pick(choices, *SEQUENCES)
    return is_label_or_length(item_options(listed.type) if listed else choices)


def lengths(info: Any) -> tuple[int, float]:
    """The least and the most items in a list or tuple."""
    if isinstance(info, inspect.TupleType):
        return len(info.item_types), len(info.item_types)
    return info.min_length or 0, info.max_length or float("inf")


def words(choices: tuple[Option, ...]) -> list[Any]:
    literals = (option.type for option in choices if isinstance(option.type, inspect.LiteralType))
    return [word for literal in literals for word in literal.values]


@cache
def fields_of(cls: type[Struct]) -> dict[str, Field]:
    """By key in the model file."""
    info = inspect.type_info(cls)
    assert isinstance(info, inspect.StructType)
    return {
        field.encode_name: Field(
            field.encode_name, field.name, declared.type, options(field.type), field.required
        )
        for field, declared in zip(info.fields, structs.fields(cls), strict=True)
    }


def keys_of(cls: type[Struct], above: str = "") -> Iterator[tuple[str, Field]]:
    """Every key at every depth, as "panels.ribs.h". One that several kinds have comes for each."""
    for key, field in fields_of(cls).items():
        yield above + key, field
        for inner in _structs_within(field.options):
            yield from keys_of(inner, f"{above}{key}.")


def _structs_within(choices: tuple[Option, ...]) -> Iterator[type[Struct]]:
    yield from (struct.cls for struct in structs_among(choices))
    for option in choices:
        if isinstance(option.type, (*SEQUENCES, inspect.DictType)):
            yield from _structs_within(item_options(option.type))


def folded(word: object) -> str:
    """A keyword without its letter case and its choice of space, hyphen or underscore."""
    if isinstance(word, int) and word.bit_length() > 64:
        return ""  # Python refuses to print the largest.
    text = unicodedata.normalize("NFKC", str(word)).casefold()
    return re.sub(r"[\s_-]+", "_", text).strip("_")


def keyword(word: object, known: Any) -> Any:
    """The one of `known` that `word` spells, or None. Case counts only between two that match."""
    if isinstance(word, str) and word in known:
        return word
    matches = [option for option in known if folded(option) == folded(word)]
    return matches[0] if len(matches) == 1 else None
