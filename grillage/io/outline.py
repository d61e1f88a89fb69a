"""Where each entry stands in a TOML or JSON text. The parsers do not tell, so it is scanned."""

import json
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field

from grillage.errors import Path, Problem
from grillage.schema.types import folded

# An unclosed string runs to the end of its line or file, so that no text is scanned twice.
STRING_OR_COMMENT = (
    r'"""(?:[^"\\]++|\\[\s\S]?|"(?!""))*+"{0,5}'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]++|\\.?)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+"
)
_TOKEN = re.compile(rf"{STRING_OR_COMMENT}|[\[\]{{}},=:.\n]|[^\s\[\]{{}},=:.\"'#]+")


@dataclass(slots=True)
class Node:
    line: int
    children: dict[str | int, "Node"] = field(default_factory=dict)
    defined: bool = False


class Outline:
    """The line of every key and list item. Brackets must be within the nesting limit."""

    def __init__(self, text: str, *, is_json: bool) -> None:
        self.root = Node(0)
        self.duplicates: list[Problem] = []
        self._line, self._is_json = 1, is_json
        self._tokens = self._scan(text)
        try:
            if is_json:
                self._value(self._next(), self.root, ())
            else:
                self._document()
        except (StopIteration, RecursionError):
            pass

    def place(self, path: Path) -> str:
        """The line of the entry, or of the nearest one that holds it."""
        node = self.root
        for key in path:
            alike = (child for name, child in node.children.items() if folded(name) == folded(key))
            if (child := node.children.get(key) or next(alike, None)) is None:
                break
            node = child
        return f"line {node.line}" if node.line else ""

    def _scan(self, text: str) -> Iterator[str]:
        for token in _TOKEN.finditer(text):
            if token[0][0] != "#":
                yield token[0]
            self._line += token[0].count("\n")

    def _next(self) -> str:
        while (token := next(self._tokens)) == "\n":
            pass
        return token

    def _document(self) -> None:
        table, path = self.root, Path()
        while True:
            token = self._next()
            if token != "[":
                self._pair(token, table, path)
                continue
            token = self._next()
            is_list = token == "["
            table, path = self._descend(self._next() if is_list else token, self.root, ())
            if is_list:
                self._next()
                index = len(table.children)
                table, path = table.children.setdefault(index, Node(self._line)), (*path, index)
            self._define(table, path)

    def _descend(self, token: str, node: Node, path: Path) -> tuple[Node, Path]:
        """Follows a dotted key, and takes the sign that ends it."""
        while True:
            if (last := len(node.children) - 1) in node.children:
                node, path = node.children[last], (*path, last)
            key = self._unquoted(token)
            node, path = node.children.setdefault(key, Node(self._line)), (*path, key)
            if self._next() != ".":
                return node, path
            token = self._next()

    def _unquoted(self, token: str) -> str:
        if "\\" not in token:
            return token[1:-1] if token[0] in "\"'" else token
        try:
            return str(json.loads(token) if self._is_json else tomllib.loads(f"k={token}")["k"])
        except ValueError:
            return token

    def _define(self, node: Node, path: Path) -> None:
        if node.defined:
            message = f"is given twice, first on line {node.line}; rename or remove one."
            self.duplicates.append(Problem(path, message, f"line {self._line}"))
            node.children = {}
        node.defined = True

    def _pair(self, token: str, table: Node, path: Path) -> str:
        node, path = self._descend(token, table, path)
        self._define(node, path)
        return self._value(self._next(), node, path)

    def _value(self, token: str, node: Node, path: Path) -> str:
        """Takes a value and the comma, bracket or line end after it, which it returns."""
        if token in ("[", "{"):
            is_list, token = token == "[", self._next()
            while token not in ("]", "}"):
                if is_list:
                    index = len(node.children)
                    item = node.children.setdefault(index, Node(self._line))
                    token = self._value(token, item, (*path, index))
                else:
                    token = self._pair(token, node, path)
                while token in (",", "\n"):
                    token = self._next()
            token = next(self._tokens)
        while token not in (",", "]", "}", "\n"):
            token = next(self._tokens)
        return token
