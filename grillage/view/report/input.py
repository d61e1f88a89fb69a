"""A model's input and assumptions, as the report lists them."""

from typing import Any

from grillage.floor.mesh.frame import FloorFrame
from grillage.floor.model import Floor, has_shear_deformation
from grillage.floor.results.slab.field import AVERAGING_WIDTH
from grillage.floor.solve import FloorResult
from grillage.frame.model import Frame
from grillage.io.writing import to_dict
from grillage.solving import Solved
from grillage.studies.summary_tables import CLASSICAL, TextTable

MOST_ROWS = 200

_LINEAR = (
    "The analysis is linear elastic and first-order. Members have Saint-Venant torsion only, with "
    "no warping."
)
_SECOND_ORDER = (
    "The analysis is elastic and second-order: the axial forces in {} act on their sway (P-Δ) and "
    "their bow (P-δ), and each load case and combination is analysed separately. Shears are given "
    "in the undeformed axes. No imperfection is added. Members have Saint-Venant torsion only, "
    "with no warping."
)
_ONE_WAY = (
    " Some members or supports act in tension only or in compression only, so the load cases do "
    "not add up to their combinations."
)
_SIGNS = (
    "Z is up. N is positive in tension and My sagging. T follows the right-hand rule about the "
    "outward normal of a section, and twist follows it about the member's axis."
)
_SHELLS = (
    "Shells are flat, and deform in their plane, in bending and in transverse shear. Their results "
    "depend on the mesh.",
    "A shell's local z follows its nodes by the right-hand rule, and local x is its first side, "
    "rotated by its angle. Its forces are per width: nx is positive in tension, and mx bends it "
    "along x with tension on the -z face.",
)
_FLOOR_SIGNS = (
    "Ribs and beams along x or y run towards +x or +y. Gravity loads and deflections are positive "
    "down."
)
_SKEW = (
    "A skew or curved member runs from its start to its end, as the arrows on the plan show, and "
    "positions on it are distances from its start. An arc is a chain of short chords, and its "
    "forces are given in the axes of its tangent. The forces in a rotated column or panel are in "
    "its own axes."
)
_ZONES = (
    "A zone is solid slab, and the ribs stop at its edge. A rib's diagram continues through it "
    "with the forces of a strip as wide as the ribs' spacing."
)
_GRILLAGE = (
    "The floor is a 3D grillage. The slab is modelled with shell elements, which deform in their "
    "plane, in bending and in transverse shear. Ribs and beams are bar elements that are offset "
    "from it, and it spans between their faces. Columns are bar elements too."
)
_JOINTS = (
    "Joints have their real size: a rib or beam is rigid within a column and over part of the "
    "width of its supporting beam, and a column is rigid over part of the floor's depth. Forces "
    "are given out to the centre lines of the supports, by statics."
)
_WEBS = (
    "Rib and beam moments are about the slab's mid-plane. A rib's forces include those of the slab "
    "halfway to its neighbours, as do those of a beam with ribs beside it; the forces in any other "
    "beam are those in its web. Torques are in the web alone, except in the design forces."
)
_TOPPING = "The topping between the ribs is not checked in the analysis."
_BANDS = (
    "A beam at least twice as wide as it is deep is a band beam, and is modelled with thick shell "
    "elements. Its forces, including the torque, are summed over its width. A rib's diagram and "
    "governing values stop at its face."
)
_SOLID_SLABS = (
    "Forces in solid slabs are per width, and mx bends the slab along x, sagging positive. Bending "
    f"moments and shears are averaged across {AVERAGING_WIDTH:g} slab thicknesses, and so is "
    "twisting beside columns. The governing shear and twisting moment are taken at least one slab "
    "thickness from supports and edges. Punching is not checked in the analysis."
)
_WALLS = (
    "Walls are modelled with shell elements. They are fixed at the base or joined to the floor "
    "that they start on, and those that meet act together. A wall's forces are the resultants over "
    "its length, at the bottom and the top of each storey: its moment acts in its plane, and its "
    "bending is the out-of-plane moment."
)
_CLASSICAL = (
    "The floor is idealised classically: everything lies on centre lines in one plane, ribs carry "
    "no torsion and are not linked by the slab, and columns only bend.",
    CLASSICAL,
)


def assumptions(result: Solved) -> list[str]:
    if not isinstance(result, FloorResult):
        sheared = _sheared("members", result.model.analysis.shear_deformation)
        return [
            _theory(result, "members and shells"),
            sheared,
            _SIGNS,
            *_SHELLS * bool(result.model.shells),
        ]
    model = result.model
    found = [
        _theory(result, "columns and walls"),
        *(_CLASSICAL if result.frame.plan.classical else _grillage(result.frame)),
    ]
    found.append(_sheared("ribs, beams and columns", has_shear_deformation(model.analysis)))
    factors = to_dict(model).get("analysis", {}).get("factors")
    cracking = f"Stiffness factors: {_cell(factors)}." if factors else ""
    uncracked = "Members are uncracked, which gives the most torsion and the least span moment."
    entries: tuple[Any, ...] = (*model.sections.values(), *model.panels, *model.beams)
    own_factors = any(entry.factors for entry in entries)
    found.append(
        cracking or ("Stiffness factors are in the tables below." if own_factors else uncracked)
    )
    return [*found, _SIGNS, _FLOOR_SIGNS]


def _theory(result: Solved, thrusted: str) -> str:
    theory = _LINEAR if result.order == 1 else _SECOND_ORDER.format(thrusted)
    return theory + _ONE_WAY * (result.structure.one_way is not None)


def _sheared(what: str, included: bool) -> str:
    return f"Shear deformation of {what} is {'included' if included else 'left out'}."


def _grillage(frame: FloorFrame) -> list[str]:
    """Only of what the floor has."""
    decks = [meshed.deck for meshed in frame.levels]
    there = {
        _GRILLAGE: True,
        _JOINTS: len(frame.structure.lengths) > 0,
        _WEBS: any(len(deck.bars.piece) for deck in decks),
        _TOPPING: any(deck.cells.ribbed.any() for deck in decks),
        _BANDS: any(deck.pieces.band.any() for deck in decks),
        _SOLID_SLABS: any(deck.cells.solid.max() >= 0 for deck in decks),
        _ZONES: any(deck.rib_strips for deck in decks),
        _WALLS: bool(frame.walls),
        _SKEW: not frame.plan.is_square,
    }
    return [text for text, applies in there.items() if applies]


def input_tables(model: Frame | Floor) -> dict[str, TextTable]:
    """Every table of the model, under its keys in the file. Defaults are left out."""
    tables = {}
    for name, value in to_dict(model).items():
        if name == "units" or not isinstance(value, dict | list) or not value:
            continue
        entries = value if isinstance(value, dict) else dict(enumerate(value, start=1))
        if name in ("grid", "analysis") or not all(isinstance(e, dict) for e in entries.values()):
            entries = {key: {"": entry} for key, entry in entries.items()}
        keys = list(dict.fromkeys(key for entry in entries.values() for key in entry))
        rows = [
            [str(label), *(_cell(entry.get(key, "")) for key in keys)]
            for label, entry in list(entries.items())[:MOST_ROWS]
        ]
        if len(entries) > MOST_ROWS:
            rows.append([f"and {len(entries) - MOST_ROWS:,} more", *[""] * len(keys)])
        tables[name] = TextTable(["", *keys], (), rows)
    return tables


def _cell(value: Any) -> str:
    if isinstance(value, dict):
        pairs = (
            f"{key} = ({_cell(v)})" if isinstance(v, dict) else f"{key} = {_cell(v)}"
            for key, v in value.items()
        )
        return ", ".join(pairs)
    if isinstance(value, list | tuple):
        items = [f"({_cell(v)})" if isinstance(v, list | tuple | dict) else _cell(v) for v in value]
        more = f" and {len(items) - MOST_ROWS:,} more" if items[MOST_ROWS:] else ""
        return ", ".join(items[:MOST_ROWS]) + more
    if isinstance(value, bool):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)
