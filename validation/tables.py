"""One module's checks as Markdown: the rows that agree, and then those of each other state."""

from collections import Counter, defaultdict

from validation.records import Check, State

# Beyond this many rows that agree, each section shows only the one nearest to its limit.
_MOST_LISTED = 30
_NO_CAUSE = "We have found no cause."


def counts(checks: list[Check]) -> list[int]:
    """How many rows are in each state, in the order of `State`."""
    found = Counter(check.state for check in checks)
    return [found[state] for state in State]


def in_words(numbers: list[int]) -> str:
    states = ", ".join(f"{state.value} {n}" for state, n in zip(State, numbers, strict=True))
    return f"{sum(numbers)} rows: {states}"


def table(titles: list[str], rows: list[list]) -> str:
    lines = [titles, ["---"] * len(titles), *rows]
    cells = ([str(cell).replace("|", "\\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


def results(checks: list[Check]) -> str:
    has_several = len({check.source for check in checks}) > 1
    by_state = {state: defaultdict(list) for state in State}
    for check in checks:
        case = f"{check.source}: {check.section}" if has_several else check.section
        by_state[check.state][case].append(check)
    writers = _agreeing, _source_wrong, _unexplained, _missed
    parts = [f"*{in_words(counts(checks))}.*"]
    for write, cases in zip(writers, by_state.values(), strict=True):
        parts += write(cases) if cases else []
    return "\n\n".join(parts)


def shortfalls(checks: list[Check]) -> str:
    """Our misses on the unsafe side, the worst first."""
    found = [check for check in checks if check.unsafe and check.state is State.OUR_MISS]
    found.sort(key=lambda check: -check.computed)
    rows = [[f"{100 * check.computed:.0f} %", check.note] for check in found]
    return table(["Too low by", "Value"], rows) if rows else "None misses its target."


def _number(value: float, digits: int = 5) -> str:
    rounded = float(f"{value + 0.0:.{digits}g}")
    return f"{rounded:.7g}".replace("-", "−", int(rounded < 0))


def _values(check: Check) -> list[str]:
    """A value that should be zero is round-off or an error, so a few digits say it all."""
    ours = _number(check.computed, 6 if check.printed else 3 if check.computed > 1e-4 else 2)
    return [check.quantity, _number(check.printed, 6), ours, _number(check.tolerance, 2)]


def _by_case(cases, cells):
    """A line for each check, with its case named on the first."""
    return [
        ["" if index else case, *cells(check)]
        for case, checks in cases.items()
        for index, check in enumerate(checks)
    ]


def _agreeing(cases):
    values = ["Reference", "Ours", "Tolerance"]
    if sum(map(len, cases.values())) <= _MOST_LISTED:
        return [table(["Case", "Quantity", *values], _by_case(cases, _values))]
    rows = [
        [case, len(checks), *_values(max(checks, key=lambda c: c.gap and c.gap / c.tolerance))]
        for case, checks in cases.items()
    ]
    return [table(["Case", "Rows that agree", "The one nearest its limit", *values], rows)]


def _pair(check: Check) -> list[str]:
    return [check.quantity, _number(check.printed, 6), _number(check.computed)]


def _listed(cases, titles, explain):
    """Rows that have something to `explain` stand alone. The others share a line for each case."""
    alone, together = defaultdict(list), defaultdict(list)
    for case, checks in cases.items():
        for check in checks:
            (alone if explain(check) else together)[case].append(check)
    parts = []
    if alone:
        rows = _by_case(alone, lambda check: [*_pair(check), explain(check)])
        parts += [titles[0], table(["Case", "Quantity", "Printed", "Ours", titles[1]], rows)]
    if together:
        rows = [
            [case, "; ".join("{}: {} ({})".format(*_pair(check)) for check in checks)]
            for case, checks in together.items()
        ]
        parts += [titles[2], table(["Case", "Printed (ours)"], rows)]
    return parts


def _source_wrong(cases):
    def evidence(check):
        given = (own for own in (check.own_numbers, check.slip) if own)
        return " ".join(f"{own.words} gives {_number(own.value, 4)}." for own in given)

    slight = (
        "**The source is slightly wrong** in these rows, as rounded steps or a chart would leave "
        "it. Its own formulas, worked apart from the program and without rounding, give our values."
    )
    return _listed(cases, ("**The source is wrong** in these rows.", "Evidence", slight), evidence)


def _unexplained(cases):
    titles = (
        "**These rows are unexplained.** A remark is an observation, and proves nothing.",
        "Remark",
        "**These small differences are unexplained.**",
    )
    return _listed(cases, titles, lambda check: check.note or _NO_CAUSE * (not check.is_slight))


def _missed(cases):
    rows = _by_case(cases, lambda check: [*_values(check), check.note])
    titles = ["Case", "Quantity", "Reference", "Ours", "Target", "Remark"]
    return ["**We miss our target** in these rows.", table(titles, rows)]
