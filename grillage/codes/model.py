"""The `design` table of a model."""

from typing import Annotated, Literal

from msgspec import Meta

from grillage.quantities import Entry, Fraction, Modulus, Number, Size

_PLAIN: dict[str, object] = {"dimension": (0, 0)}
_Days = Annotated[float, Meta(ge=1, le=36500, extra=_PLAIN | {"measure": "days"})]
_Percent = Annotated[float, Meta(ge=20, le=100, extra=_PLAIN | {"measure": "percent"})]
_Creep = Annotated[float, Meta(ge=0, le=10, extra=_PLAIN)]
_Strain = Annotated[float, Meta(ge=0, le=0.002, extra=_PLAIN)]
_SpanRatio = Annotated[float, Meta(ge=0, le=10000, extra=_PLAIN)]


class CoverAndBars(Entry, kw_only=True):
    """The cover and the bar sizes of one kind of member, where they differ from the rest.

    Args:
        cover: The cover to the stirrups (links), or to a slab's outer bars (length).
        bar: The diameter of the main bars (length).
        link: The diameter of the stirrups (links) (length).

    Example:
        >>> of_ribs = CoverAndBars(cover="25 mm", bar="12 mm", link="6 mm")
    """

    cover: Size | None = None
    bar: Size | None = None
    link: Size | None = None


class DeflectionSettings(Entry, kw_only=True):
    """What long-term deflection and cracking depend on. The code supplies whatever is left out.

    Args:
        loaded_at: The age of the concrete when it is first loaded (days).
        partitions_at: Its age when the partitions are built (days).
        humidity: The relative humidity of the air (per cent).
        cement: The class of the cement: "S", "N" or "R".
        creep: The final creep coefficient.
        shrinkage: The final shrinkage strain, positive for shortening.
        sustained: The share of the imposed load that stays on the floor, from 0 to 1.
        tensile_strength: The stress at which the concrete cracks (force per area).
        total_limit: The limit on the total deflection: 250 stands for span / 250, and 0 for no
            limit.
        partitions_limit: Likewise, the limit on the deflection after the partitions are built.
        imposed_limit: Likewise, the limit on the deflection under imposed load.
        crack_width: The greatest width that a crack may have (length).

    Example:
        >>> settings = DeflectionSettings(loaded_at=14, humidity=50, total_limit=250)
    """

    loaded_at: _Days | None = None
    partitions_at: _Days | None = None
    humidity: _Percent | None = None
    cement: Literal["S", "N", "R"] | None = None
    creep: _Creep | None = None
    shrinkage: _Strain | None = None
    sustained: Fraction | None = None
    tensile_strength: Modulus | None = None
    total_limit: _SpanRatio | None = None
    partitions_limit: _SpanRatio | None = None
    imposed_limit: _SpanRatio | None = None
    crack_width: Size | None = None


class DesignSettings(Entry, kw_only=True):
    """How the reinforcement of a floor is designed.

    Args:
        code: "EN 1992-1-1" or "ACI 318-19".
        cover: The cover to the stirrups (links), or to a slab's outer bars (length).
        bar: The diameter of the main bars (length).
        link: The diameter of the stirrups (links) (length).
        torsion: "redistribute" lets compatibility torsion fall as the members crack. "elastic"
            designs them for the torques of the uncracked floor.
        ultimate: The model's own combinations to design for, in place of those of the code.
        edition: The set of constants of a code that has two: "SI" or "inch-pound". By default it
            follows the model's unit of length.
        ribs: The cover and bar sizes of the ribs, where they differ.
        beams: The cover and bar sizes of the beams, where they differ.
        slabs: The cover and bar sizes of the slabs, where they differ.
        deflection: The settings for long-term deflection and cracking.
        parameters: National values by name, in place of the code's recommended ones.

    Example:
        >>> design = DesignSettings(code="EN 1992-1-1", cover="30 mm", bar="16 mm")
    """

    code: str
    cover: Size | None = None
    bar: Size | None = None
    link: Size | None = None
    torsion: Literal["redistribute", "elastic"] = "redistribute"
    ultimate: tuple[str, ...] = ()
    edition: Literal["SI", "inch-pound"] | None = None
    ribs: CoverAndBars | None = None
    beams: CoverAndBars | None = None
    slabs: CoverAndBars | None = None
    deflection: DeflectionSettings | None = None
    parameters: dict[str, Number] = {}
