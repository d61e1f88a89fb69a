"""Runs the checks and counts them by state. It fails if any row is worse than is on record."""

import argparse
import pkgutil
import sys
import traceback
from importlib import import_module

import validation
from validation import pages
from validation.records import Check, State
from validation.tables import counts, in_words


def module_names() -> list[str]:
    found = pkgutil.walk_packages(validation.__path__, "validation.")
    return sorted(m.name.removeprefix("validation.") for m in found if "._" not in m.name)


def collect(name: str, quick: bool) -> list[Check] | None:
    """A module's checks; None if it is only a helper."""
    module = import_module(f"validation.{name}")
    if not hasattr(module, "checks"):
        return None
    return list(getattr(module, "quick_checks", module.checks)() if quick else module.checks())


def report(name: str, checks: list[Check], every_row: bool) -> None:
    """The counts, and each row that fails or that misses a target of ours."""
    summary = in_words(counts(checks)) if checks else "skipped; it needs an optional package"
    print(f"{name}: {summary}", flush=True)
    for check in checks:
        if every_row or not check.passed or check.state is State.OUR_MISS:
            verdict = "" if check.passed else "FAILS, being new or worse: "
            values = f"{check.computed:.6g} for {check.printed:.6g} ± {check.tolerance:.2g}"
            row = f"{check.section}, {check.quantity}: {values}. {check.note}"
            print(f"  {verdict}[{check.state.value}] {row}".rstrip())


def write(by_module: dict[str, list[Check]]) -> bool:
    placed = {module for _, module, _ in pages.recorded(pages.FOLDER)}
    problems = [f"{name} was skipped" for name, checks in by_module.items() if not checks]
    problems += [
        f"no page has the lines <!-- results {name} --> and <!-- end -->"
        for name in by_module
        if name not in placed
    ]
    if problems:
        print(f"No page is written: {'; '.join(problems)}.")
        return False
    changed = pages.write(pages.FOLDER, by_module)
    print(f"Pages changed: {', '.join(page.name for page in changed) or 'none'}.")
    return True


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("modules", nargs="*", help="run only these folders or modules")
    parser.add_argument("--quick", action="store_true", help="use the short form of slow modules")
    parser.add_argument("--rows", action="store_true", help="print every row with its state")
    parser.add_argument(
        "--write", action="store_true", help="rewrite these modules' tables in docs/validation"
    )
    options = parser.parse_args(arguments)
    if options.write and options.quick:
        parser.error("--write needs the whole of each module; leave out --quick")
    if strangers := set(options.modules) - set(module_names()):
        parser.error(f"no such module: {', '.join(sorted(strangers))}")
    return options


def main(arguments: list[str] | None = None) -> int:
    options = parse(arguments)
    wanted = tuple(f"{name}." for name in options.modules) or ""
    by_module, crashed = {}, False
    for name in (name for name in module_names() if f"{name}.".startswith(wanted)):
        try:
            checks = collect(name, options.quick)
        except Exception:
            print(f"{name}: failed to run\n{traceback.format_exc()}")
            crashed = True
            continue
        if checks is not None:
            report(name, checks, options.rows)
            by_module[name] = checks
    every = [check for checks in by_module.values() for check in checks]
    passed = bool(every) and not crashed and all(check.passed for check in every)
    verdict = "None is worse than is on record." if passed else "FAILED."
    print(f"In all, {in_words(counts(every))}. {verdict}")
    if options.write and passed:
        passed = write(by_module)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
