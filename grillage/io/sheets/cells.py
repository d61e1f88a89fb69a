"""What the content of one cell means, and the cell that means a given value."""

import json
import re
import unicodedata
from collections.abc import Container, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from msgspec import inspect

from grillage.errors import ModelError
from grillage.io.sheets.layout import Options, takes_several_names
from grillage.io.sheets.sources import Fault
from grillage.io.syntax import parse_json
from grillage.schema import types
from grillage.schema.types import SEQUENCES, keyword, pick
from grillage.units import Dimension, UnitError
from grillage.units.convert import scale, sentence
from grillage.units.numbers import decimal_mark, plain, split_quantity

_SIMPLE_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.(?:[0-9]{1,2}|[0-9]{4,20}))?")
_PLAIN_TEXT = re.compile(r"\w(?:[ -\[\]-~\w]*[!-~\w])?")
_PLAIN_ITEM = re.compile(r"\w[\w/.]*")
_BARE_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d., ]*(?:[eE][-+]?\d+)?")
_BETWEEN_NAMES = re.compile("[;,]")
# The last parts two words or labels, and leaves a number its unit.
_BETWEEN_NUMBERS = (r";", r",\s", r"\s+(?=[-+−\d])", r"(?<=[^\W\d])[ ,](?=[^\W\d])")


class CellError(ValueError):
    """A cell that cannot be read. The message is a sentence that says why."""


class HeadingError(CellError):
    """The fault lies in the unit at the head of the cell's column."""


@dataclass
class Cells:
    """Reads the cells of one sheet into what a model file would hold."""

    decimal: str | None
    needs_units: bool = False
    """Whether a bare number is refused, because the model names no units."""
    marks: set[str] = field(default_factory=set)
    """The decimal marks that the numbers so far have proved."""
    doubted: bool = False
    """Whether a number so far depended on `decimal`."""
    units: dict[str, Dimension] = field(default_factory=dict)
    """Each unit met."""
    labels: Container[str] = ()
    """Of the grid lines."""

    def value(self, cell: Any, options: Options, unit: str) -> Any:
        if isinstance(cell, Fault):
            raise CellError(cell.message)
        if not isinstance(cell, str):
            if types.is_label_or_length(options) and not isinstance(cell, bool):
                self._refuse_doubtful_label(f"{cell:.15g}", unit)
            if pick(options, inspect.FloatType, inspect.BoolType) or isinstance(cell, bool):
                return self._typed(cell, options, unit)
            if not pick(options, inspect.StrType, *SEQUENCES):
                return cell
            listed = pick(options, *SEQUENCES)
            if listed and pick(types.item_options(listed.type), inspect.FloatType):
                return self._typed([cell], options, unit)
            cell = f"{cell:.15g}"
        is_nested = pick(options, *SEQUENCES, inspect.StructType, inspect.DictType)
        if cell[0] == '"' or (cell[0] in "[{" and is_nested):
            try:
                # A spreadsheet curls the quotes that are typed, and keeps pasted no-break spaces.
                is_typeset = cell[0] != '"' and not set(cell).isdisjoint("“„\xa0")
                return self._typed(parse_json(cell, mending=is_typeset)[0], options, unit)
            except ModelError:
                if cell.startswith(("{", "[{")):
                    raise CellError(
                        'write a table as in {"uz": 5000}, with each key once and in quotes.'
                    ) from None
                cell = cell[1:-1] if cell[0] + cell[-1] == "[]" else cell
        return self._text(unicodedata.normalize("NFC", cell), options, unit)

    def _text(self, text: str, options: Options, unit: str) -> Any:
        if takes_several_names(options) and _BETWEEN_NAMES.search(text):
            return [name.strip() for name in _BETWEEN_NAMES.split(text) if name.strip()]
        number, listed = pick(options, inspect.FloatType), pick(options, *SEQUENCES)
        if types.is_label_or_length(options) and _BARE_NUMBER.fullmatch(text):
            self._refuse_doubtful_label(text, unit)
        elif pick(options, inspect.StrType) or keyword(text, types.words(options)) is not None:
            return text
        if number and types.words(options) and text.isalpha():
            return text
        if number and not (listed and re.search(r";|,\s|^[^\W\d]+[ ,]", text)):
            return self._number(text, number.dimension, unit)
        if not listed:
            return text
        items = types.item_options(listed.type)
        numeric = pick(items, inspect.FloatType)
        separators = _BETWEEN_NUMBERS if numeric else (r"[;,]", r"\s+")
        separator = next((sign for sign in separators if re.search(sign, text)), ";")
        parts = [part.strip() for part in re.split(separator, text) if part.strip()]
        if len(parts) == 1 and types.words(options):
            return parts[0]
        return [self._text(part, items, unit) for part in parts]

    def _refuse_doubtful_label(self, text: str, unit: str) -> None:
        if text in self.labels and not unit:
            raise CellError(
                f'{text} could be a grid line or a length; write "{text}" with its quotes for the '
                "line, or give the length's unit."
            )

    def _typed(self, value: Any, options: Options, unit: str) -> Any:
        """A value that has its type already takes only the heading's unit."""
        if isinstance(value, list) and (listed := pick(options, *SEQUENCES)):
            return [self._typed(item, types.item_options(listed.type), unit) for item in value]
        if isinstance(value, dict) and unit:
            fields = next((types.fields_of(s.cls) for s in types.structs_among(options)), {})
            if not all(keyword(key, fields) for key in value):
                raise CellError("this table takes no unit from the heading; remove that unit.")
            return {
                key: self._typed(part, fields[keyword(key, fields)].options, unit)
                for key, part in value.items()
            }
        number = pick(options, inspect.FloatType)
        if number and type(value) in (int, float):
            return self._with_unit(value, number.dimension, unit)
        return value

    def _number(self, text: str, dimension: Dimension, unit: str) -> Any:
        if _SIMPLE_NUMBER.fullmatch(text):
            self.marks.update("." * ("." in text))
            return self._with_unit(float(text), dimension, unit)
        try:
            text = plain(text.removeprefix("'"))
            digits = re.search(r"[\d.,]+", text)
            if digits and re.search("[.,]", digits[0]):
                mark = decimal_mark(digits[0])
                self.marks.update(mark or "")
                self.doubted |= mark is None
            number, own = split_quantity(text, self.decimal)
            return self._with_unit(float(number), dimension, own or unit, headed=not own)
        except UnitError as error:
            raise CellError(f"cannot read {text[:60]!r}: {sentence(error)}") from None

    def _with_unit(
        self, number: float, dimension: Dimension, unit: str, headed: bool = True
    ) -> Any:
        if not unit:
            if self.needs_units and number and (dimension.length or dimension.force):
                raise HeadingError(
                    "these numbers have no unit; put one in the heading, as in x [m], or add a "
                    "table named model with the rows length and force."
                )
            return number
        if self.units.get(unit) != dimension and headed:
            try:
                scale(unit, dimension, "m", "kN")
            except UnitError as error:
                raise HeadingError(sentence(error)) from None
        self.units.setdefault(unit, dimension)
        return f"{number!r} {unit}"


def _is_plain_item(item: Any) -> bool:
    return isinstance(item, str) and bool(_PLAIN_ITEM.fullmatch(item)) and cell_for(item) == item


class Quoted(NamedTuple):
    """A value whose plain form would read back as another."""

    value: Any


def names_for(value: str | Sequence[str]) -> Any:
    """One name or a list. In a plain cell only a comma tells them apart."""
    is_plain = not _BETWEEN_NAMES.search(value) if isinstance(value, str) else len(value) > 1
    return value if is_plain else Quoted(value)


def labels_for(value: Any) -> Any:
    """A label that looks like a number would read back as a length."""
    is_plain = isinstance(value, float) or (isinstance(value, str) and value[:1].isalpha())
    return value if is_plain else Quoted(value)


def cell_for(value: Any) -> Any:
    """A number, plain text, or else JSON, which no spreadsheet takes for a formula."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return value
    if isinstance(value, Quoted):
        value = value.value
    elif isinstance(value, str):
        if _PLAIN_TEXT.fullmatch(value) and unicodedata.is_normalized("NFC", value):
            return value
    elif isinstance(value, list | tuple) and value and all(map(_is_plain_item, value)):
        return ", ".join(value)
    text = json.dumps(value, ensure_ascii=False)
    return (
        text if text.isprintable() and unicodedata.is_normalized("NFC", text) else json.dumps(value)
    )
