"""From loose data to a clean model: msgspec alone if it can, and else the forgiving walk."""

import gc
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

import msgspec

from grillage import limits
from grillage.errors import ModelError, Problem
from grillage.quantities import Entry, Units
from grillage.schema.labels import with_lengths_read
from grillage.schema.types import folded
from grillage.schema.walk import STRICT_FAILURES, Walk, as_table, shown
from grillage.units import UnitError, standard_name
from grillage.units.convert import sentence

FORMAT = 1

EntryT = TypeVar("EntryT", bound=Entry)


def checked(model: EntryT) -> EntryT:
    """A copy of a model built in code, with the right types and in the model's own units.

    Args:
        model: A `Floor` or a `Frame`. Its entries may be plain dicts and lists, NumPy numbers, and
            text that gives a number with its unit.

    Raises:
        ModelError: With every problem that was found.

    Example:
        >>> from grillage import Frame
        >>> checked(Frame(units=Units("m", "kN"), nodes={"A": [0, 0, "350 cm"]})).nodes
        {'A': (0.0, 0.0, 3.5)}
    """
    if not isinstance(model, Entry) or not hasattr(model, "units"):
        raise ModelError(
            f"a Frame or a Floor is needed, not {shown(model)}; make one with grillage.load(path) "
            "or grillage.from_dict(data)."
        )
    _require_few_elements(as_table(model))
    # A Struct does not check its own fields, and msgspec.convert takes it on trust.
    with collector_paused(), suppress(*STRICT_FAILURES):
        packed = msgspec.msgpack.encode(model, enc_hook=_builtin)
        clean = msgspec.msgpack.decode(packed, type=type(model))
        if units := _units(as_table(clean)["units"], []):
            return with_lengths_read(msgspec.structs.replace(clean, units=units))
    return built(as_table(model), type(model), trusted=False)


def built(data: Mapping[Any, Any], cls: type[EntryT], *, trusted: bool = True) -> EntryT:
    """A model from the tables of a file, in the model's own units.

    Args:
        data: The tables, as dicts and lists.
        cls: `Floor` or `Frame`.
        trusted: Whether the data came from a parser, and so has no Struct and no set in it.

    Raises:
        ModelError: With every problem that was found.

    Example:
        >>> from grillage import Frame
        >>> built({"units": {"length": "Metres", "force": "kN"}}, Frame).units
        Units(length='m', force='kN')
    """
    with collector_paused(), _advising(data, cls):
        top = {folded(key): value for key, value in data.items()}
        _check_format(top.get("format", FORMAT))
        _require_few_elements(top)
        problems: list[Problem] = []
        units = _units(top.get("units"), problems)
        data = {key: value for key, value in data.items() if key != "$schema"}
        walk = Walk(units or Units("m", "kN"), trusted=trusted)
        model = walk.model(data, cls)
        if problems or walk.problems or walk.fahrenheit:
            walk = Walk(walk.units, tables=top, fahrenheit=walk.fahrenheit)
            walk.model(data, cls)
            problems += walk.problems
            if problems:
                raise ModelError(problems + walk.references)
        return with_lengths_read(msgspec.structs.replace(model, units=units))


@contextmanager
def collector_paused() -> Iterator[None]:
    """Building many small containers sets off collections that take longer than the work."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@contextmanager
def _advising(data: Mapping[Any, Any], cls: type[Entry]) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        from grillage.schema.advice import advised

        raise ModelError(advised(error.problems, data, cls)) from None


def _require_few_elements(tables: Mapping[str, Any]) -> None:
    for key in ("members", "shells"):
        if isinstance(table := tables.get(key), Mapping):
            limits.require("elements", len(table), (key,), "use a coarser mesh")


def _builtin(value: Any) -> Any:
    if type(value).__module__ == "numpy":
        return value.tolist()
    raise TypeError


def _check_format(version: object) -> None:
    with suppress(ValueError, TypeError, OverflowError):
        if float(version) > FORMAT:  # type: ignore[arg-type]
            message = (
                f"the file is in format {shown(version)}, and this version of grillage reads "
                f"format {FORMAT}; upgrade grillage."
            )
            raise ModelError(Problem(("format",), message))


def _units(given: object, problems: list[Problem]) -> Units | None:
    """In their usual spelling. The walk reports a table that is missing or malformed."""
    table = as_table(given) if isinstance(given, Mapping | Units) else {}
    texts = {folded(key): text for key, text in table.items() if isinstance(text, str)}
    names: dict[str, str] = {}
    for kind in ("length", "force"):
        try:
            if kind in texts:
                names[kind] = standard_name(texts[kind], kind, names.get("length", "m"))
        except UnitError as error:
            problems.append(Problem(("units", kind), sentence(error)))
    return Units(**names) if len(names) == 2 else None
