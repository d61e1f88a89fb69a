"""Modes and footfall as plain data, and as tables of text."""

from typing import TYPE_CHECKING, Any

from grillage.results.modes.found import Modes
from grillage.studies.summary_tables import TextTable, figures

if TYPE_CHECKING:
    from grillage.frame.common import Model
    from grillage.studies.footfall import Footfall, Response

_UNITS = {"CCIP-016": "", "AISC DG11": " %g"}


def mass_unit(model: "Model") -> str:
    """In keyboard characters."""
    length, force = model.units.length, model.units.force
    return {("m", "kN"): "t", ("m", "N"): "kg", ("mm", "N"): "t"}.get(
        (length, force), f"{force}*s2/{length}"
    )


def mass_in_words(model: "Model") -> str:
    terms = [f"{factor:g} × {case}" for case, factor in model.mass.items()]
    return " + ".join(terms) or "the self-weight alone"


def _heading(model: "Model") -> dict[str, Any]:
    units = {"length": model.units.length, "force": model.units.force, "mass": mass_unit(model)}
    return {"title": model.title, "units": units, "mass": dict(model.mass)}


def modes_summary(modes: Modes[Any]) -> dict[str, Any]:
    rows = [
        {
            "mode": shape.number,
            "frequency": shape.frequency,
            "period": shape.period,
            "modal_mass": shape.modal_mass,
            "mass_ratios": dict(zip("xyz", ratios, strict=True)),
        }
        for shape, ratios in zip(modes, modes.mass_ratios.tolist(), strict=True)
    ]
    found = {"total_mass": modes.total_mass, "modes": rows, "warnings": list(modes.warnings)}
    return _heading(modes.model) | found


def modes_line(modes: Modes[Any]) -> str:
    model = modes.model
    return f"The mass is {figures(modes.total_mass)} {mass_unit(model)}: {mass_in_words(model)}."


def modes_table(modes: Modes[Any]) -> TextTable:
    def percent(ratios: Any) -> list[str]:
        return [f"{100 * ratio:.1f}" for ratio in ratios]

    rows = [
        [str(s.number), *map(figures, (s.frequency, s.period, s.modal_mass)), *percent(ratios)]
        for s, ratios in zip(modes, modes.mass_ratios, strict=True)
    ]
    rows += [["Sum", "", "", "", *percent(modes.mass_ratios.sum(axis=0))]] * bool(rows)
    headers = ["Mode", "Frequency\nHz", "Period\ns", f"Modal mass\n{mass_unit(modes.model)}"]
    return TextTable([*headers, *(f"Mass in {axis}\n%" for axis in "xyz")], range(7), rows)


def footfall_summary(found: "Footfall") -> dict[str, Any]:
    return _heading(found.model) | {
        "settings": vars(found.settings) | {"walker": found.walker},
        "passes": found.passes,
        "verdicts": found.verdicts,
        "response_factor": found.response_factor,
        "frequencies": {str(k): own.frequencies.tolist() for k, own in found.maps.items()},
        "peaks": [peak._asdict() | {"utilisation": peak.utilisation} for peak in found.peaks],
        "warnings": list(found.warnings),
    }


def footfall_lines(found: "Footfall") -> list[str]:
    """What was assumed."""
    settings = found.settings
    walker = (
        ("at each point that is checked") if found.walker is None else f"at {_place(*found.walker)}"
    )
    modulus = f"{settings.modulus_factor:g} times the model's value"
    if settings.modulus_factor == 1:
        modulus = "the model's value, with no increase for dynamic loading"
    return [
        f"Use: {_use(found)}. Damping: {100 * settings.damping:g} % of critical. The response is "
        f"to one person walking {walker}. For CCIP-016, the pace is up to {settings.pace:g} steps "
        "a second.",
        f"The mass is {mass_in_words(found.model)}. E is {modulus}.",
        f"The floor's lowest mode is at {figures(found.fundamental_frequency)} Hz.",
    ]


def footfall_table(found: "Footfall") -> TextTable:
    several, rows = len(found.result.frame.levels) > 1, []
    for peak in found.peaks:
        start = [str(peak.level)] * several + [peak.guide, peak.kind]
        if not peak.pace:
            rows.append([*start, "", "", "", "", "no mode in range"])
            continue
        limit = "" if peak.limit is None else _value(peak, peak.limit)
        motion = f"{peak.pace:.2f}", f"{peak.frequency:.2f}"
        rows.append([*start, _value(peak, peak.value), limit, *motion, _place(peak.x, peak.y)])
    headers = ["Level"] * several + ["Guide", "Response", "Largest", "Limit"]
    return TextTable(
        [*headers, "Pace\nHz", "Vibration\nHz", "Where"], range(2 + several, 6 + several), rows
    )


def verdict_lines(found: "Footfall") -> list[str]:
    lines = []
    for guide, passes in found.verdicts.items():
        worst = found.worst(guide)
        name = "a response factor" if guide == "CCIP-016" else "a peak acceleration"
        if worst.limit is None:
            lines.append(f"{guide} has no limit for this use.")
        elif guide == "AISC DG11" and not worst.pace:
            lines.append(f"{guide}: passes, as the floor has no mode under 20 Hz.")
        else:
            where = f" on level {worst.level}" * (len(found.result.frame.levels) > 1)
            lines.append(
                f"{guide}: {'passes' if passes else 'FAILS'} for {_use(found)} use, with {name} of "
                f"{_value(worst, worst.value)} against {_value(worst, worst.limit)}{where}."
            )
    return lines


def _use(found: "Footfall") -> str:
    return found.settings.use.replace("_", " ")


def _value(peak: "Response", value: float) -> str:
    return f"{value:.{2 if peak.guide == 'CCIP-016' else 3}f}{_UNITS[peak.guide]}"


def _place(x: float, y: float) -> str:
    return f"({round(x, 2) + 0.0:.10g}, {round(y, 2) + 0.0:.10g})"
