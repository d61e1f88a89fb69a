"""The basis of a design: the code, the strengths, the covers and the sizes of bar.

Design works in newtons and millimetres, whatever the model's units.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from grillage.codes import chosen_code
from grillage.codes.code import Code
from grillage.codes.materials import completed
from grillage.errors import ModelError, Problem
from grillage.floor.model import Floor
from grillage.floor.plan.webs import RIB, Web
from grillage.quantities import Units
from grillage.sections.model import Material
from grillage.units import in_si

Kind = Literal["rib", "beam", "slab"]

_EXAMPLE = 'code = "EN 1992-1-1" or "ACI 318-19", and cover = "30 mm"'
# In millimetres. A size outside these is in the wrong unit.
_PLAUSIBLE = {"cover": (5.0, 150.0), "bar": (4.0, 60.0), "link": (4.0, 26.0)}


class Scale(NamedTuple):
    """Millimetres in the model's unit of length, and newtons in its unit of force."""

    length: float
    force: float

    @classmethod
    def of(cls, units: Units) -> "Scale":
        metres, newtons = in_si(units)
        return cls(1000 * metres, newtons)

    @property
    def moment(self) -> float:
        return self.force * self.length

    @property
    def stress(self) -> float:
        return self.force / self.length**2


class Sizes(NamedTuple):
    """In millimetres."""

    cover: float
    bar: float
    link: float

    @property
    def to_bars(self) -> float:
        """From a face of a rib or a beam to the centre of its outer bars."""
        return self.cover + self.link + self.bar / 2


class Strengths(NamedTuple):
    """Characteristic or specified, in megapascals."""

    fc: float
    fy: float
    fyt: float


@dataclass(frozen=True)
class Basis:
    code: Code
    scale: Scale
    sizes: dict[Kind, Sizes]

    def depth(self, web: Web) -> float:
        """The effective depth of a rib or a beam, in the model's units."""
        sizes = self.sizes["rib" if web.kind == RIB else "beam"]
        return max(web.depth - sizes.to_bars / self.scale.length, 0.0)

    def strengths(self, material: Material) -> Strengths:
        """Of a material that `check_strengths` has passed."""
        assert material.fc is not None and material.fy is not None
        given = material.fc, material.fy, material.fyt or material.fy
        return Strengths(*(value * self.scale.stress for value in given))


def basis_of(floor: Floor) -> Basis:
    if (settings := floor.design) is None:
        message = f"the floor names no design code; add a [design] table with {_EXAMPLE}."
        raise ModelError(Problem(("design",), message))
    code, scale, problems = chosen_code(settings, floor.units), Scale.of(floor.units), []
    usual = dict(zip(("bar", "link"), code.usual_sizes, strict=True))
    sizes: dict[Kind, Sizes] = {}
    kind: Kind
    for kind in ("rib", "beam", "slab"):
        table, found = getattr(settings, f"{kind}s"), []
        for key, (least, greatest) in _PLAUSIBLE.items():
            own = getattr(table, key, None)
            given = own or getattr(settings, key)
            size = given * scale.length if given else usual.get(key, 0.0)
            path = ("design", f"{kind}s", key) if own else ("design", key)
            if not size:
                problems.append(
                    Problem(path, 'add the cover to the stirrups (links), as in cover = "30 mm".')
                )
            elif not least <= size <= greatest:
                mend = f'check it, and write its unit, as in {key} = "{usual.get(key, 30):.0f} mm"'
                problems.append(Problem(path, f"this is {size:.4g} mm; {mend}."))
            found.append(size)
        sizes[kind] = Sizes(*found)
    if problems:
        raise ModelError(dict.fromkeys(problems))
    return Basis(code, scale, sizes)


def check_strengths(basis: Basis, floor: Floor) -> None:
    """Refuses a slab or a beam whose material lacks a strength, or has one beyond the code."""
    materials, problems = completed(floor.materials, floor.units, basis.code), []
    used = [panel.material for panel in floor.panels]
    used += [floor.sections[b.section].material for b in floor.beams if b.section in floor.sections]
    mends = {"fc": 'fc = "30 MPa" or grade = "C30/37"', "fy": 'fy = "500 MPa"'}
    for name in filter(materials.__contains__, dict.fromkeys(used)):
        for key in ("fc", "fy", "fyt"):
            value, path = getattr(materials[name], key), ("materials", name)
            least, greatest = basis.code.strengths[key[:2]]
            if value is None and key in mends:
                message = f"design needs the strength {key}; add it, as in {mends[key]}."
                problems.append(Problem(path, message))
            elif value and not least * 0.99 <= value * basis.scale.stress <= greatest * 1.01:
                message = (
                    f"this is {value * basis.scale.stress:.4g} MPa, and {basis.code.name} covers "
                    f"{least:.3g} to {greatest:.3g}; check it, and write its unit, as in "
                    f"{mends[key[:2]].split(' or ')[0]}."
                )
                problems.append(Problem((*path, key), message))
    if problems:
        raise ModelError(problems)
