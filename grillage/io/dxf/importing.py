"""From a DXF file to the text of a floor file, with an account of how it was read."""

import cmath
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from grillage.errors import ModelError, counted
from grillage.io.decoding import read_bytes
from grillage.io.dxf.drawing import units
from grillage.io.dxf.drawing.document import PLAN_ALONE, open_document, refusing_damage
from grillage.io.dxf.drawing.entities import read_entities
from grillage.io.dxf.drawing.labels import Labels
from grillage.io.dxf.drawing.layers import PARTS
from grillage.io.dxf.drawing.records import Drawing, Points
from grillage.io.dxf.floor_text import FloorText
from grillage.io.dxf.structure.grid import grid_direction, grid_sides
from grillage.io.dxf.structure.records import Notes, Structure
from grillage.io.dxf.structure.survey import survey

_FAR = 1000.0
_MOST_LAYERS = 12
_SAY = "Say which layer is which, as in --layer NAME=columns"


@dataclass(frozen=True)
class Imported:
    text: str
    """The floor, in TOML."""
    account: list[str]
    """The unit, the layers read, what was found, and what was assumed."""
    skipped: list[str]
    warnings: list[str]


def import_plan(
    path: Path,
    *,
    unit: str | None = None,
    layers: Sequence[str] = (),
    window: str | None = None,
    encoding: str | None = None,
) -> Imported:
    """Reads a structural plan, and gives the text of a floor file with an account of the reading.

    Args:
        path: A DXF file.
        unit: The drawing's unit of length, such as "mm". By default it is found from the drawing.
        layers: The part that a layer shows, as "S-COL=columns", where its name does not say so.
        window: Two corners in the drawing's coordinates, as "0,0,9000,9000", to read only a part.
        encoding: The code page of the drawing's text, where the file does not give it.

    Raises:
        ModelError: If the file cannot be read, or shows no supported slab.

    Example:
        >>> "panels" in import_plan(Path("models/imported_plan.dxf")).text
        True
    """
    given = None if unit is None else units.named_unit(unit)
    corners = None if window is None else _corners(window)
    try:
        return _imported(path, given, layers, corners, encoding)
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None


def _imported(
    path: Path,
    given: str | None,
    layers: Sequence[str],
    corners: Points | None,
    encoding: str | None,
) -> Imported:
    document, warnings = open_document(read_bytes(path, PLAN_ALONE), encoding)
    with refusing_damage(), np.errstate(all="ignore"):
        drawing = read_entities(document, layers)
        # ezdxf makes up a header for a file that has none, and R12 has no unit to give.
        code = document.header.get("$INSUNITS") if document.dxfversion > "AC1009" else None
        header = units.HEADER_CODES.get(code or 0)
        confirmed = document.header.custom_vars.get(units.OWN_UNIT) == header
        on_sheets = any(len(sheet) > 1 for sheet in document.layouts if not sheet.is_modelspace)
    if corners is not None:
        drawing = _windowed(drawing, corners)
    if not any(drawing.structural()):
        raise ModelError(_no_structure(drawing, on_sheets, corners is not None))
    unit, why, doubts = units.choose_unit(drawing, header, confirmed, given)
    notes = _placed(drawing, units.METRES[unit])
    imperial = unit in units.IMPERIAL
    structure = survey(drawing.moved(notes.origin, notes.factor), Labels(imperial), notes)
    _refuse_no_floor(structure, drawing, notes, f"The unit was taken as {why}")
    placing = _placing(notes)
    text = FloorText(structure, imperial)
    doubts += [f"{line}." for line in notes.lines(notes.doubts)]
    remarks = [f"Its unit is {why.split(':')[0]}.", *placing, *(f"Check: {d}" for d in doubts)]
    toml = text.written(path.name, remarks)
    account = [
        f"Unit: {why}",
        *placing,
        f"Layers: {_layers_read(drawing)}.",
        f"Found: {_counted(structure)}.",
    ]
    if notes.labels:
        account.append(f"Sizes were read from: {_listed(notes.labels)}.")
    account.append(f"Assumed, and marked ASSUMED in the file: {'; '.join(text.assumed)}.")
    skipped = [*_passed_over(drawing), *notes.lines(notes.skipped)]
    return Imported(
        toml,
        account,
        skipped,
        [*warnings, *doubts],
    )


def _corners(window: str) -> Points:
    try:
        x0, y0, x1, y1 = map(float, re.split(r"[,;\s]+", window.strip()))
    except ValueError:
        raise ModelError(
            f"--window {window!r} needs two corners, as in --window 0,0,30000,20000."
        ) from None
    return np.array([complex(min(x0, x1), min(y0, y1)), complex(max(x0, x1), max(y0, y1))])


def _windowed(drawing: Drawing, corners: Points) -> Drawing:
    """What lies wholly inside, and the grid lines that reach in. Text stays, for their labels."""
    low, high = corners

    def is_inside(first: complex, last: complex) -> bool:
        return bool(
            low.real <= first.real
            and low.imag <= first.imag
            and last.real <= high.real
            and last.imag <= high.imag
        )

    strokes, passed_over = [], drawing.passed_over.copy()
    for stroke in drawing.strokes:
        x, y = stroke.points.real, stroke.points.imag
        least, most = complex(x.min(), y.min()), complex(x.max(), y.max())
        reaches = stroke.part == "grid" and (
            stroke.is_closed or stroke.endless or is_inside(most, least)
        )
        if reaches or is_inside(least, most) or not stroke.part:
            strokes.append(stroke)
        else:
            passed_over["outside the window", stroke.layer] += 1
    return replace(drawing, strokes=strokes, passed_over=passed_over)


def _placed(drawing: Drawing, metres: float) -> Notes:
    """A plan that is turned, or far away, is put with its grid along x and y from the origin."""
    points = np.concatenate([stroke.points for stroke in drawing.structural()])
    middle = complex(np.median(points.real), np.median(points.imag))
    sides = grid_sides(drawing.moved(middle, metres))
    direction = grid_direction(sides)
    factor = metres / direction
    if direction == 1 and abs(middle) * metres < _FAR:
        return Notes(0j, factor)
    local = (points - middle) * factor
    corner = [
        float(np.quantile(values, 0.02, method="lower")) for values in (local.real, local.imag)
    ]
    if direction == 1:
        # A round number of the drawing's units is easy to add back.
        step = 10.0 ** round(-math.log10(metres))
        corner = [
            (math.floor((at + own / metres) / step + 1e-6) * step - at) * metres
            for at, own in zip((middle.real, middle.imag), corner, strict=True)
        ]
    for axis, way in enumerate((1j, 1)):
        along = [
            s.middle / direction
            for s in sides
            if abs((s.direction(0) / direction / way).imag) < 0.002
        ]
        corner[axis] = min(
            ((at.real, at.imag)[axis] for at in along if abs(at) < _FAR), default=corner[axis]
        )
    return Notes(middle + complex(*corner) / factor, factor)


def _placing(notes: Notes) -> list[str]:
    angle = -math.degrees(cmath.phase(notes.factor))
    turned = f", and its x axis lies at {angle:.6g}° to the drawing's" if angle else ""
    if not notes.origin and not angle:
        return []
    x, y = (round(value, 4) + 0.0 for value in (notes.origin.real, notes.origin.imag))
    return [f"The floor's origin is the drawing's ({x:.14g}, {y:.14g}){turned}."]


def _listed(names: Iterable[str]) -> str:
    shown = [repr(name[:60]) for name in dict.fromkeys(names)]
    rest = f" and {len(shown) - _MOST_LAYERS} more" if shown[_MOST_LAYERS:] else ""
    return ", ".join(shown[:_MOST_LAYERS]) + rest


def _layers_read(drawing: Drawing) -> str:
    parts = {part: _listed(sorted(stroke.layer for stroke in drawing.of(part))) for part in PARTS}
    return "; ".join(f"{part} from {names}" for part, names in parts.items() if names)


def _passed_over(drawing: Drawing) -> list[str]:
    reasons: dict[str, Counter[str]] = defaultdict(Counter)
    for (reason, layer), count in sorted(drawing.passed_over.items()):
        reasons[reason][layer] = count
    return [
        f"{layers.total():,} {'entity' if layers.total() == 1 else 'entities'} {reason}: "
        + _listed(name for name, _ in layers.most_common())
        for reason, layers in reasons.items()
    ]


def _counted(structure: Structure) -> str:
    counts = {
        "panel": len(structure.panels),
        "opening": len(structure.openings),
        "zone": len(structure.zones),
        "beam": len(structure.beams),
        "column": len(structure.columns),
        "wall": len(structure.walls),
        "bearing": len(structure.bearings),
        "grid line": sum(map(len, structure.grid)),
    }
    return ", ".join(counted(count, name) for name, count in counts.items() if count)


def _no_structure(drawing: Drawing, on_sheets: bool, windowed: bool) -> str:
    if skipped := _passed_over(drawing):
        mend = "Check --window, which is in the drawing's coordinates" if windowed else _SAY
        return f"no slab, beam, column or wall was found. Skipped {'; '.join(skipped)}. {mend}."
    if drawing.strokes:
        return f"the drawing has grid lines, but no slab, beam, column or wall. {_SAY}."
    if on_sheets:
        return "the model space has no lines, and paper space is not read; move the plan there."
    return "the drawing has no lines, so there is no structure to read."


def _refuse_no_floor(structure: Structure, drawing: Drawing, notes: Notes, unit: str) -> None:
    supports = structure.supports
    carried = [panel.area for panel in structure.panels] + [
        beam.footprint for beam in structure.beams
    ]
    if not structure.panels:
        cause = "no slab outline was found, nor beams, walls or columns that enclose an area"
    elif not supports:
        cause = "no column, wall or bearing was found to carry the slab"
    elif not any(support.dwithin(carried, 0.04).any() for support in supports):
        cause = "no column, wall or bearing touches the slab"
    else:
        return
    skipped = "; ".join([*_passed_over(drawing), *notes.lines(notes.skipped)])
    skipped = f" Skipped {skipped}." if skipped else ""
    raise ModelError(
        f"{cause}. Read {_layers_read(drawing)}.{skipped} {unit} {_SAY}, or give --units."
    )
