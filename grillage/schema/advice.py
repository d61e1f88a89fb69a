"""Rewords a fault in a model's data where the slip behind it can be told from what was written."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cache
from numbers import Real
from typing import Any, NamedTuple

from msgspec import Struct, inspect

from grillage.errors import Path, Problem
from grillage.schema import hints, types
from grillage.schema.types import SEQUENCES, Option, folded, keyword, pick
from grillage.schema.walk import as_table, shown

# Below the first, 'modes' would be taken for 'order'. The second is a slip of one letter.
_ALIKE, _MISSPELT = 0.65, 0.85
_LOCATION = 'a grid intersection such as "A/1", or coordinates such as [6, 4.5]'


class _Step(NamedTuple):
    """A value on the way from the top of a model down to a fault."""

    path: Path
    entry: str
    """As in `hints`."""
    value: Any
    options: tuple[Option, ...]


def advised(problems: Iterable[Problem], data: Any, model: type[Struct]) -> list[Problem]:
    """Faults with one cause, such as each number of a list that should be of pairs, become one."""
    found = dict.fromkeys(_advised(problem, data, model) for problem in problems)
    meant = {(own.path[:-1], own.message.partition("did you mean ")[2][:-1]) for own in found}
    return [
        own for own in found if (own.path, own.message.partition(" is missing")[0]) not in meant
    ]


def for_key(word: str, entry: str, known: Iterable[str], model: type[Struct]) -> str:
    """What to do about a `word` that is not among the `known` keys of an `entry` of a model."""
    known, word = list(known), folded(word)[:80]
    spelt = {folded(key): key for key in known}
    synonyms = [key for key in known if word in hints.SYNONYMS.get(key, "").split()]
    homes = _homes(model).get(word, [])
    if word in hints.PRESSURES and {"shell", "fz"} <= set(known):
        return "give the pressure as fz, which is negative downwards, as in fz = -2."
    if hint := hints.KEYS.get(f"{entry}.{word}".lstrip(".")):
        return hint[0].lower() + hint[1:]
    if near := synonyms or get_close_matches(word, spelt, 1, _MISSPELT if homes else _ALIKE):
        return f"did you mean {spelt[folded(near[0])]!r}?"
    if homes == [""]:
        return "it belongs at the top level of the model, so move it above the first heading."
    if inner := [home for home in homes if home.startswith(entry) and home != entry]:
        homes = inner
    listed = f"use one of {', '.join(map(repr, known))}."
    if homes and entry not in homes:
        tables = " and ".join(f"`{home or 'the top level'}`" for home in homes[:3])
        return f"it is a key of {tables}. Here, {listed}"
    return listed


@cache
def _homes(model: type[Struct]) -> dict[str, list[str]]:
    """By key: the entries that have it."""
    homes: dict[str, list[str]] = {}
    for entry, _ in types.keys_of(model):
        home, _, key = entry.rpartition(".")
        if home not in homes.setdefault(folded(key), []):
            homes[folded(key)].append(home)
    return homes


def _advised(problem: Problem, data: Any, model: type[Struct]) -> Problem:
    steps = list(_steps(problem.path, data, model))
    for step in steps:
        if message := _about_locations(step):
            return Problem(step.path, message)
    last, table = steps[-1], as_table(steps[-1].value)
    if last.path == problem.path:
        return replace(problem, message=_about_value(last, problem.message))
    if len(last.path) + 1 == len(problem.path) and (cls := _class_of(last)):
        word, known = str(problem.path[-1]), types.fields_of(cls)
        if keyword(word, known) is None and word in table and folded(word) != "kind":
            mend = for_key(word, last.entry, known, model)
            return replace(problem, message=f"unknown key {word[:80]!r}; {mend}")
    return problem


def _steps(path: Path, data: Any, model: type[Struct]) -> Iterator[_Step]:
    """As far along a path as both the data and the model's types go."""
    step = _Step((), "", data, types.options(inspect.type_info(model)))
    for key in path:
        yield step
        entry, whole = step.entry, as_table(step.value)
        if isinstance(whole, Mapping) and key in whole:
            if cls := _class_of(step):
                if (name := keyword(key, fields := types.fields_of(cls))) is None:
                    return
                entry, options = f"{entry}.{name}".lstrip("."), fields[name].options
            elif named := pick(step.options, inspect.DictType):
                options = types.item_options(named.type)
            else:
                return
        elif isinstance(whole, list | tuple) and (listed := pick(step.options, *SEQUENCES)):
            options = types.item_options(listed.type, int(key))
        else:
            return
        step = _Step((*step.path, key), entry, whole[key], options)
    yield step


def _class_of(step: _Step) -> type[Struct] | None:
    """Of a table, if it is known."""
    table = as_table(step.value)
    if not isinstance(table, Mapping):
        return None
    tags = {folded(tag) for key, tag in table.items() if folded(key) == "kind" and type(tag) is str}
    among = types.structs_among(step.options)
    return next((struct.cls for struct in among if not struct.tag or struct.tag in tags), None)


def _is_location(options: tuple[Option, ...]) -> bool:
    pair = pick(options, inspect.TupleType)
    return bool(pair and pick(options, inspect.StrType))


def _about_locations(step: _Step) -> str:
    """Where a location, or a list of them, is written in some other way."""
    value, listed = step.value, pick(step.options, *SEQUENCES)
    is_list = isinstance(value, list | tuple)
    if _is_location(step.options):
        if is_list and len(value) == 3:
            return "a location in plan has two coordinates, x and y; leave out z."
        if isinstance(value, Mapping) and "radius" in value and types.structs_among(step.options):
            return "an arc is given by a location that it passes through, as in { via = [8, 3] }."
        if isinstance(value, Real) or (isinstance(value, Mapping) and "x" in value):
            return f"must be {_LOCATION}, not {shown(value)}."
    elif listed and _is_location(types.item_options(listed.type)):
        least, most = types.lengths(listed.type)
        if is_list and value and all(isinstance(item, Real) for item in value):
            if least == most:
                return "needs two opposite corners; write each corner as [x, y]."
            return (
                "needs a list of locations; give each its own brackets, as in [[6, 4.5]], and put "
                'a name in quotes, as in "1".'
            )
        if least > 2 and isinstance(value, str):
            return 'needs a list of locations, each in its own quotes, as in ["A/1", "B/1", "B/2"].'
        if least > 2 and is_list and len(value) < least:
            return (
                f"needs at least {least} values, not {len(value)}; list every corner round the "
                "edge, or give a rectangle by two opposite `corners`."
            )
    return ""


def _about_value(step: _Step, message: str) -> str:
    keys = step.entry, f".{step.entry.rpartition('.')[2]}"
    value = step.value
    if isinstance(value, str):
        for meant, words in (pair for key in keys for pair in hints.WORDS.get(key, {}).items()):
            if folded(value) in words.split():
                return f"unknown value {value!r}; did you mean {meant!r}?"
    if step.entry == "shells.nodes" and isinstance(value, list | tuple) and len(value) > 4:
        return (
            f"needs 3 or 4 nodes, not {len(value)}; list each corner once, and divide a larger "
            "polygon into triangles and quadrilaterals."
        )
    # A table of the right kind, or a name that is unknown, has its own mend in the message.
    is_name = isinstance(value, str) and pick(step.options, inspect.StrType)
    if _class_of(step) or is_name or "did you mean" in message:
        return message
    if hint := next((hints.VALUES[key] for key in keys if key in hints.VALUES), ""):
        # The hint has a better example than the general one.
        return f"{message.partition('; write a finite number')[0].rstrip('.')}. {hint}"
    return message
