"""TOML and JSON text to plain data, with errors that give the line and the likely slip."""

import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from itertools import accumulate
from typing import Any

import msgspec

from grillage import limits
from grillage.errors import ModelError, Problem
from grillage.io.outline import STRING_OR_COMMENT, Outline

_QUOTED = re.compile(STRING_OR_COMMENT)
_SLIP = re.compile(rf"{STRING_OR_COMMENT}|[“„][^\n“”\"\\]{{0,200}}[”“]|[\w−–-]++|[^\x00-\x7f]")
_HINTS = {
    r"=\s*-?\d+,\d": 'write a decimal point, or put the number in quotes as in "0,30 m"',
    r"[=:\[,]\s*-?[\d.]+(?:e[+-]?\d+)?(?![\d.]|e[\d+-])\s*[^\W\d]": (
        'put a number with its unit in quotes, as in "30 GPa"'
    ),
    r"[=:\[,]\s*-?(?:\.\d|\d+\.(?!\d))": "write a digit on both sides of a decimal point",
    r"\d'[ -]*\d": 'write feet and inches as "24\'-6\\"" or "24 ft 6 in"',
    r"=\s*\[?\s*(?!true|false)[^\W\d]": "put text in quotes",
    r"^\s*\[*[\w.]+ +\w[^=\"]*[=\]]": "put a name with spaces in quotes",
    r"\{[^}]*$": "in TOML, keep a table in braces on one line",
}


def parse_toml(text: str) -> tuple[Any, str]:
    """The data, and the text that it was read from."""
    check_nesting(text)
    try:
        try:
            return tomllib.loads(text), text
        except tomllib.TOMLDecodeError:
            text = _retyped(text)
            check_nesting(text)
            return tomllib.loads(text), text
    except (ValueError, RecursionError) as error:
        found = re.fullmatch(r"(.*) \(at (?:line (\d+).*|end of document)\)", str(error), re.S)
        cause = found[1] if found else "a number or a list in it is too long"
        line = int(found[2] or text.rstrip().count("\n") + 1) if found else 0
    if re.match("Cannot|Duplicate", cause) and (twice := Outline(text, is_json=False).duplicates):
        raise ModelError(twice)
    raise _syntax_error("TOML", cause, text, line)


def parse_json(text: str, *, mending: bool = True) -> tuple[Any, str]:
    """The data, and the text that it was read from. A key that stands twice is refused."""
    try:
        data = msgspec.json.decode(text)
        # The last of two equal keys wins, and so a colon goes missing.
        if msgspec.json.encode(data).count(b":") == text.count(":") and "\\u003" not in text:
            return data, text
    except (msgspec.MsgspecError, RecursionError):
        check_nesting(text)
        text = _retyped(text) if mending else text
        try:
            # This parser knows the line. It also takes NaN, which the schema refuses by name.
            data = json.loads(text)
            msgspec.json.encode(data)
        except json.JSONDecodeError as error:
            raise _syntax_error("JSON", error.msg, text, error.lineno) from None
        except (ValueError, OverflowError, RecursionError):
            raise _syntax_error("JSON", "a number or a character is out of range", "", 0) from None
    if twice := Outline(text, is_json=True).duplicates:
        raise ModelError(twice)
    return data, text


def parse_clean_json(text: str, annotations: Mapping[str, Any]) -> dict[str, Any] | None:
    """Decodes the annotated tables straight to their types, where they are right as they stand.

    None if the text needs `parse_json`, which is three times slower. The types must add no key
    when they are encoded, or it could hide the loss of one that stands twice.
    """
    try:
        tables = msgspec.json.decode(text, type=dict[str, msgspec.Raw])
        data, colons = {}, len(tables)
        for key, raw in tables.items():
            count = bytes(raw).count(b":")
            for annotation in (annotations.get(key, Any), Any):
                with suppress(msgspec.ValidationError):
                    data[key] = msgspec.json.decode(raw, type=annotation)
                    if msgspec.json.encode(data[key]).count(b":") == count:
                        colons += count
                        break
            else:
                return None
    except (msgspec.MsgspecError, RecursionError):
        return None
    return data if colons == text.count(":") and "\\u003" not in text else None


def check_nesting(text: str) -> None:
    """Deep brackets overflow a parser's stack, and long dotted keys take quadratic time."""
    if len(text) > 100_000:
        # Most such files show it early, and need not be scanned whole.
        check_nesting(text[: len(text) // 10])
    bare = _QUOTED.sub("", text)
    brackets = re.sub(r"[^\[\]{}]+", "", bare)
    limit = limits.current().nesting
    depths = accumulate(1 if sign in "[{" else -1 for sign in brackets)
    depth = next((depth for depth in depths if depth > limit), 0)
    dots = re.search(rf"\.{{{limit},}}", re.sub(r"[^.,=\n]+", "", bare))
    limits.require("nesting", max(depth, len(dots[0]) + 1 if dots else 0), mend="flatten the file")


def _retyped(text: str) -> str:
    """Mends what a word processor or another language's habits do, outside strings."""

    def mended(found: re.Match[str]) -> str:
        token = found[0]
        if token[0] in "\"'#":
            return token
        if token[0] in "“„" and len(token) > 1:
            return f'"{token[1:-1]}"'
        if token.isspace() or token in "\u200b\ufeff":
            return " "
        if token.lower() in ("true", "false") and not _IS_KEY.match(text, found.end()):
            return token.lower()
        if re.fullmatch(r"[−–-]?\d*(?:[eE][−–-]?\d+)?", token):
            return re.sub("[−–]", "-", token)
        return token if token.isascii() else f'"{token}"'

    return _SLIP.sub(mended, text)


_IS_KEY = re.compile(r"[ \t]*[=.]")


def _syntax_error(language: str, cause: str, text: str, line: int) -> ModelError:
    message = f"not valid {language}: {cause[:1].lower()}{cause[1:200]}"
    if not line:
        return ModelError(f"{message}.")
    content = text.split("\n", line)[line - 1].strip()[:200]
    bare = _QUOTED.sub(lambda found: found[0] if found[0][0] == "'" else '""', content)
    hints = (hint for slip, hint in _HINTS.items() if re.search(slip, bare))
    hint = next((f"; {hint}" for hint in hints if language == "TOML" or "TOML" not in hint), "")
    quoted = f" in `{content[:100]}`" if content else ""
    return ModelError(Problem((), f"{message}{quoted}{hint}.", f"line {line}"))
