"""The summary as tables of text, with the worst of the cases on each line."""

from collections.abc import Container, Sequence
from typing import Any, NamedTuple

from grillage.engine.stability.diagnosis import listed
from grillage.errors import counted
from grillage.studies.places import rounded

# Under this share of the largest value of its unit, a value is round-off.
NOISE = 1e-9
CLASSICAL = (
    "Beams across the ribs are fixed vertically, so their bending and the columns' axial force are "
    "left out."
)
SHELLS = (
    "Shell forces are at the shells' centres, in their own axes. Beside a point load, a point "
    "support or a re-entrant corner they grow as the mesh is refined."
)

_SLABS = (
    "Slab forces are averaged over a width of four slab thicknesses. Shear and twisting are taken "
    "clear of supports and edges. At a column in a re-entrant corner, a finer mesh can give 10 % "
    "more shear."
)
_WALLS = "Wall shear and moment are in-plane forces; wall bending is the out-of-plane moment."
_WEB_TORQUE = (
    "These torques are in the web alone, so size stirrups (links) from {}, which add the slab's "
    "share: an uncracked edge beam's design torque is typically 1.2 to 1.5 times as large."
)
FIRST_GAP = (
    "Between a column and the first rib, a beam's torque under vertical load can be 13 % too low, "
    "or 25 % on a skew floor, so leave a margin there."
)

Summary = dict[str, Any]


class TextTable(NamedTuple):
    headers: Sequence[str]
    numeric: Container[int]
    """The columns that hold numbers."""
    rows: Sequence[Sequence[str]]


def figures(value: float, noise: float = 0.0) -> str:
    """Four significant figures, with an exponent only for the very small and very large."""
    if abs(value) <= noise:
        return "0"
    power = int(f"{value:.3e}".partition("e")[2])
    return f"{value:.{max(3 - power, 0)}f}" if -5 <= power < 9 else f"{value:.3e}"


def size_in_words(summary: Summary) -> str:
    size = summary["size"]
    counts = [counted(size["nodes"], "node")]
    if "shells" not in size:
        counts.append(counted(size["elements"], "element"))
    else:
        counts += [counted(size["elements"], "bar element")] * bool(size["elements"])
        counts.append(counted(size["shells"], "shell"))
    return ", ".join(counts)


class SummaryTables:
    """Over the combinations, or over the cases if there are none. There must be one."""

    def __init__(self, summary: Summary) -> None:
        cases = summary["cases"]
        cases = {name: case for name, case in cases.items() if case["combination"]} or cases
        self.summary, self.cases = summary, cases
        self.length, self.force = summary["units"]["length"], summary["units"]["force"]
        self.moment = f"{self.force}·{self.length}"
        self.noise: dict[str, float] = {}
        for case in cases.values():
            for peak in case["governing"].values():
                least = self.noise.get(peak["unit"], 0.0)
                self.noise[peak["unit"]] = max(least, NOISE * abs(peak["value"]))
        # A flat slab has no membrane force, and a wall loaded in its plane has no moment.
        per_width = [f"{unit}/{self.length}" for unit in (self.force, self.moment)]
        if "shells" in summary["size"]:
            least = max(self.noise.get(unit, 0.0) for unit in per_width)
            self.noise |= dict.fromkeys(per_width, least)

    def _value(self, value: float, unit: str) -> str:
        return figures(value, self.noise.get(unit, 0.0))

    def _name(self, case: str) -> str:
        return f"{case}*" if self.summary["cases"][case]["envelope"] else case

    def equivalent_loads(self) -> list[str]:
        return [
            f"{name}{self._level(load | {'kind': 'rib'})}: equivalent uniform load "
            f"{figures(load['moment'])} for moment, {figures(load['shear'])} for shear "
            f"({self.force}/{self.length}²)"
            for name, case in self.summary["cases"].items()
            for load in case.get("equivalent_loads", ())
        ]

    def _level(self, peak: Summary) -> str:
        several = self.summary["size"].get("levels", 1) > 1 and peak["kind"] not in (
            "column",
            "wall",
        )
        return f", level {peak['level']}" if several else ""

    def _worst(self, key: str, peaks: dict[str, Summary]) -> tuple[str, Summary]:
        sign = 1 if key.endswith("sagging") else -1 if key.endswith("hogging") else 0
        return max(peaks.items(), key=lambda item: sign * item[1]["value"] or abs(item[1]["value"]))

    def peaks(self) -> dict[str, tuple[str, Summary]]:
        """Each governing value's case and peak. Deflection prefers the service combinations."""
        service = {name: case for name, case in self.cases.items() if case.get("service")}
        found = {}
        for key in next(iter(self.cases.values()))["governing"]:
            among = service if key == "deflection" and service else self.cases
            found[key] = self._worst(key, {name: c["governing"][key] for name, c in among.items()})
        return found

    def notes(self) -> list[str]:
        """How to read the governing values."""
        notes = {"shell_mx": SHELLS, "slab_shear": _SLABS, "wall_moment": _WALLS}
        return [
            *self.inactive(),
            *self._on_deflection(),
            *(text for key, text in notes.items() if key in self.peaks()),
        ]

    def inactive(self) -> list[str]:
        """The one-way members and supports that do not act."""
        return [
            f"Members that are slack and supports that lift off in {name}: "
            f"{listed(names, len(names))}."
            for name, case in self.cases.items()
            if (names := case.get("inactive"))
        ]

    def _on_deflection(self) -> list[str]:
        name, peak = self.peaks().get("deflection", ("", {}))
        if not peak.get("span_ratio") or self._value(peak["value"], peak["unit"]) == "0":
            return []
        case = self.cases[name]
        factored = (" under factored load") * (case["combination"] and not case["service"])
        return [
            f"The deflection is 1/{peak['span_ratio']:.0f} of its span of {peak['span']:.4g} "
            f"{self.length}. It is an uncracked, short-term value{factored}. `grillage design` "
            "allows for cracking and creep."
        ]

    def governing(self) -> TextTable:
        rows = []
        for key, (name, peak) in self.peaks().items():
            value = self._value(peak["value"], peak["unit"])
            where = (
                (peak["place"] + self._level(peak), self._name(name)) if value != "0" else ("", "")
            )
            rows.append((key.replace("_", " "), value, peak["unit"], *where))
        return TextTable(("Largest", "", "", "Where", "Case"), [1], rows)

    def beams(self) -> TextTable:
        found = []
        for beams in zip(*(case.get("beams", ()) for case in self.cases.values()), strict=True):
            by_case = dict(zip(self.cases, beams, strict=True))
            name, torque = self._worst("", {name: b["torque"] for name, b in by_case.items()})
            _, twist = self._worst("", {name: b["twist"] for name, b in by_case.items()})
            found.append((name, torque, twist))
        found.sort(key=lambda row: -float(f"{abs(row[1]['value']):.6g}"))
        rows = [self._beam(*row) for row in found]
        at = f"at\n{self.length}"
        beside = (f"with Vz\n{self.force}", f"and My\n{self.moment}")
        headers = ("Beam", f"Torque\n{self.moment}", at, *beside, "Case", "Twist\nrad", at)
        return TextTable(headers, [1, 2, 3, 4, 6, 7], rows)

    def note_on_torque(self, source: str = "the design forces (`design` or `--out`)") -> str:
        """For under `beams`. The classical idealisation has no slab to take a share."""
        torques = (b["torque"] for case in self.cases.values() for b in case.get("beams", ()))
        is_twisted = any(self._value(own["value"], self.moment) != "0" for own in torques)
        has_share = is_twisted and self.summary["idealisation"] == "grillage"
        if not has_share:
            return ""
        return _WEB_TORQUE.format(source) + f" {FIRST_GAP}" * ("rib_torque" in self.peaks())

    def _beam(self, case: str, torque: Summary, twist: Summary) -> list[str]:
        turn = self._value(twist["value"], "rad")
        twisted = [turn, rounded(twist["at"]) if turn != "0" else ""]
        beside = [
            rounded(torque["at"]),
            self._value(torque["forces"]["Vz"], self.force),
            self._value(torque["forces"]["My"], self.moment),
            self._name(case),
        ]
        value = self._value(torque["value"], self.moment)
        name = torque["name"] + self._level(torque)
        return [name, value, *(beside if value != "0" else [""] * len(beside)), *twisted]

    def storeys(self) -> TextTable:
        """Only for cases with lateral load."""
        rows = []
        pushed = {
            name: case["storeys"]
            for name, case in self.cases.items()
            if "storeys" in case and (case["load"]["fx"] or case["load"]["fy"])
        }
        for storeys in zip(*pushed.values(), strict=True):
            name, storey, axis = max(
                ((n, s, axis) for n, s in zip(pushed, storeys, strict=True) for axis in "xy"),
                key=lambda item: abs(item[1]["largest_drift"][item[2]]),
            )
            drift, shear = storey["largest_drift"][axis], storey["shear"][axis]
            in_walls = storey["shear_in_walls"][axis]
            in_all = in_walls + storey["shear_in_columns"][axis]
            sheared = self._value(in_all, self.force) != "0"
            rows.append(
                (
                    str(storey["storey"]),
                    axis,
                    figures(drift),
                    f"h/{storey['height'] / abs(drift):.0f}" if drift else "",
                    self._value(shear, self.force),
                    f"{in_walls / in_all:z.0%}" if sheared else "",
                    self._name(name),
                )
            )
        headers = ("Storey", "", f"Drift, {self.length}", "", f"Shear, {self.force}", "In walls")
        return TextTable((*headers, "Case"), [2, 3, 4, 5], rows)

    def balance(self) -> TextTable:
        cases = self.summary["cases"]
        noise = NOISE * max(
            abs(c["load"][key]) for c in cases.values() for key in ("fx", "fy", "fz")
        )
        noise = max(noise, self.noise.get(self.force, 0.0)) * 100
        keys = [k for k in ("fx", "fy") if any(abs(c["load"][k]) > noise for c in cases.values())]
        keys.append("fz")
        rows = [
            (
                self._name(name),
                *(figures(case[side][key], noise) for key in keys for side in ("load", "reaction")),
            )
            for name, case in cases.items()
        ]
        headers = [f"{side} {key}" for key in keys for side in ("Load", "Reaction")]
        return TextTable((f"Equilibrium, {self.force}", *headers), range(1, 7), rows)
