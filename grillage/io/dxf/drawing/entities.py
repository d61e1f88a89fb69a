"""Walks the model space and its blocks, and keeps the lines and text that could be structure."""

import cmath
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_mif_to_unicode

from grillage import limits
from grillage.errors import ModelError
from grillage.io.dxf.drawing import curves
from grillage.io.dxf.drawing.document import PLAN_ALONE
from grillage.io.dxf.drawing.layers import IGNORE, PARTS, SHEET, Layers, guessed
from grillage.io.dxf.drawing.records import Drawing, Points, Stroke, Text

UNNAMED, HIDDEN = (
    ("on layers whose names match no structural part"),
    "on layers that are off or frozen",
)
_TEXTS = ("TEXT", "MTEXT", "ATTRIB", "ATTDEF")
_ANNOTATION = ("DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "WIPEOUT")
_FARTHEST = 1e13
# A letter is about this many times as wide as it is high.
_LETTER = 0.8


@dataclass(frozen=True)
class _Placing:
    """Where the blocks round an entity put it, and what it takes from them."""

    origin: complex = 0j
    x: complex = 1 + 0j
    y: complex = 1j
    layer: str = "0"
    part: str = ""

    def vector(self, own: Any) -> Any:
        return own.real * self.x + own.imag * self.y

    @property
    def scale(self) -> float:
        return math.sqrt(abs((self.x.conjugate() * self.y).imag))


def read_entities(document: Document, choices: Sequence[str]) -> Drawing:
    used: dict[str, None] = {}
    count, _ = _count(document.modelspace(), (), {}, used)
    limits.require("drawing_entities", count, mend=PLAN_ALONE)
    reader = _Reader(document, Layers(used, choices))
    reader.read(document.modelspace(), _Placing())
    return reader.drawing


def _spelt(text: str) -> str:
    """With the escapes of older files undone, and bytes that were no text replaced."""
    if "\\" in text:
        text = re.sub(r"\\U\+([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), text)
        text = decode_mif_to_unicode(text)
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.encode(errors="replace").decode())


def _layer(entity: Any) -> str:
    return _spelt(entity.dxf.layer).strip() if entity.dxf.is_supported("layer") else "0"


def _copies(insert: Any) -> tuple[int, int]:
    dxf = insert.dxf
    columns = max(dxf.column_count, 1) if dxf.column_spacing else 1
    return columns, max(dxf.row_count, 1) if dxf.row_spacing else 1


def _count(
    entities: Iterable[Any],
    within: tuple[str, ...],
    known: dict[str, tuple[int, int]],
    used: dict[str, None],
) -> tuple[int, int]:
    """The entities that there would be with every block exploded, and the depth of the blocks.

    Their layers go into `used`.
    """
    _require_shallow(len(within))
    total = depth = 0
    for entity in entities:
        used[_layer(entity)] = None
        if entity.dxftype() != "INSERT" or (block := entity.block()) is None:
            total += 1
            continue
        if block.name in within:
            name = _spelt(block.name)
            raise ModelError(
                f"block {name!r} contains itself; repair it with AUDIT in the CAD program."
            )
        if block.name not in known:
            known[block.name] = _count(block, (*within, block.name), known, used)
        used.update(dict.fromkeys(map(_layer, entity.attribs)))
        inside, below = known[block.name]
        total += math.prod(_copies(entity)) * (1 + len(entity.attribs) + inside)
        depth = max(depth, below + 1)
    # A block that was counted before may now lie deeper.
    _require_shallow(len(within) + depth)
    return total, depth


def _require_shallow(depth: int) -> None:
    limits.require("nesting", depth, mend="explode the blocks that lie within other blocks")


class _Reader:
    def __init__(self, document: Document, layers: Layers) -> None:
        self.layers, self.drawing = layers, Drawing()
        self.chains: dict[int, list[Points]] = {}
        self.points = 0
        table = {_spelt(layer.dxf.name).casefold(): layer for layer in document.layers}
        unchosen = {name: layer for name, layer in table.items() if not layers.chosen(name)}
        self.frozen = {name for name, layer in unchosen.items() if layer.is_frozen()}
        self.hidden = self.frozen | {name for name, layer in unchosen.items() if layer.is_off()}

    def read(self, entities: Iterable[Any], placing: _Placing) -> None:
        for entity in entities:
            kind, own = entity.dxftype(), _layer(entity)
            layer = placing.layer if own == "0" else own
            part = placing.part if own == "0" and placing.part else self.layers.part(layer)
            # A block on a layer that is only off still shows what it holds on other layers.
            if layer.casefold() in (self.frozen if kind == "INSERT" else self.hidden):
                self._pass_over(HIDDEN, layer)
            elif entity.dxf.is_supported("invisible") and entity.dxf.invisible:
                continue
            elif kind == "INSERT":
                self._insert(entity, placing, layer, part or placing.part)
            elif kind in _TEXTS:
                self._text(entity, placing, layer)
            else:
                self._lines(entity, placing, layer, part or placing.part)

    def _pass_over(self, reason: str, layer: str) -> None:
        self.drawing.passed_over[reason, layer] += 1

    def _insert(self, insert: Any, placing: _Placing, layer: str, part: str) -> None:
        block, name = insert.block(), _spelt(insert.dxf.get("name", ""))
        if block is None or (block.block.is_xref and not len(block)):
            self._pass_over(
                f"as block {name!r} is not in this file (bind it, if it is an xref)", layer
            )
            return
        named = "" if self.layers.chosen(layer) else guessed(name)
        if SHEET in (part, named):
            self._pass_over("as non-structural", layer)
            return
        # A whole plan is often one block, called FLOOR or the like.
        if not part and named != "slab" and (named in PARTS or named == IGNORE):
            part = named if len({_layer(entity) for entity in block}) <= 2 else ""
        matrix, (columns, rows) = insert.matrix44(), _copies(insert)
        origin, x, y = (complex(*matrix.get_row(row)[:2]) for row in (3, 0, 1))
        plane, dxf = insert.ocs(), insert.dxf
        for column, row in np.ndindex(columns, rows):
            step = complex(column * dxf.column_spacing, row * dxf.row_spacing)
            step *= cmath.rect(1, math.radians(dxf.rotation))
            shift = plane.to_wcs((step.real, step.imag, 0))
            start = placing.origin + placing.vector(complex(shift.x, shift.y))
            # Attributes are placed as the reference is, and not within its block.
            self.read(insert.attribs, _Placing(start, placing.x, placing.y, layer, part))
            axes = placing.vector(x), placing.vector(y)
            self.read(block, _Placing(start + placing.vector(origin), *axes, layer, part))

    def _lines(self, entity: Any, placing: _Placing, layer: str, part: str) -> None:
        kind = entity.dxftype()
        if kind in _ANNOTATION or (part and part not in PARTS):
            self._pass_over("as non-structural", layer)
            return
        if not part:
            self._pass_over(UNNAMED, layer)
            # These may still be a crossed opening, or the bubble of a grid line.
            if kind not in (*curves.STRAIGHT, "CIRCLE"):
                return
        elif kind not in curves.READ or (kind == "XLINE" and part != "grid"):
            self._pass_over(f"of type {_spelt(kind)[:40]!r}, which is not read (explode it)", layer)
            return
        if id(entity) not in self.chains:
            self.chains[id(entity)] = list(curves.chains(entity))
        width = curves.pen_width(entity) * placing.scale
        self.points += sum(map(len, self.chains[id(entity)]))
        curves.require_few(self.points)
        for own in self.chains[id(entity)]:
            points = placing.origin + placing.vector(own)
            if not (np.abs(points) < _FARTHEST).all() or not abs(width) < _FARTHEST:
                raise ModelError(
                    f"the file is damaged: a {kind} on layer {layer!r} has an impossible "
                    "coordinate; remove it, or repair it with AUDIT in the CAD program."
                )
            if len(points):
                stroke = Stroke(points, layer, part, width, kind == "XLINE", kind == "HATCH")
                self.drawing.strokes.append(stroke)

    def _text(self, entity: Any, placing: _Placing, layer: str) -> None:
        kind, subject = entity.dxftype(), self.layers.subject(layer)
        if subject == SHEET or (kind == "ATTDEF" and not entity.is_const):
            return
        for words, at, direction, height in _lettering(entity):
            at, direction = placing.origin + placing.vector(at), placing.vector(direction)
            height *= placing.scale
            if words and abs(at) < _FARTHEST and 0 < abs(direction) < _FARTHEST > abs(height):
                part = subject or (placing.part if placing.part in PARTS else "")
                self.drawing.texts.append(Text(words, at, direction / abs(direction), height, part))


def _lettering(entity: Any) -> Iterator[tuple[str, complex, complex, float]]:
    """The words, their middle as near as can be told without the font, direction and height."""
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        entity.text = _spelt(entity.text)
        lines = entity.plain_text(split=True, fast=False) or [""]
        height, anchor, direction = dxf.char_height, dxf.insert, entity.get_text_direction()
        row, column = divmod(dxf.attachment_point - 1, 3)
        across, up = (1 - column) / 2, (row - 1) / 2 * len(lines)
    else:
        dxf.text = _spelt(dxf.text)
        lines, height, plane = [entity.plain_text()], dxf.height, entity.ocs()
        anchor = dxf.insert
        across = {0: 0.5, 2: -0.5}.get(dxf.halign, 0.0)
        up = 0.0 if dxf.halign == 4 else {2: 0.0, 3: -0.5}.get(dxf.valign, 0.5)
        if (dxf.halign or dxf.valign) and dxf.hasattr("align_point"):
            # Aligned and fitted text runs from one point to the other.
            anchor = anchor.lerp(dxf.align_point) if dxf.halign in (3, 5) else dxf.align_point
        angle = math.radians(dxf.rotation)
        anchor, direction = (
            plane.to_wcs(anchor),
            plane.to_wcs((math.cos(angle), math.sin(angle), 0)),
        )
    if along := complex(direction.x, direction.y):
        along /= abs(along)
        shift = complex(across * _LETTER * max(map(len, lines)), up) * height * along
        words = " ".join(" ".join(lines).split())[:200]
        yield words, complex(anchor.x, anchor.y) + shift, along, height
