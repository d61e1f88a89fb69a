"""`python -m validation`: runs every check, and fails on any miss that has no explanation."""

import argparse
import pkgutil
import sys
import traceback
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import validation
from validation.page import page
from validation.records import Check

PAGE = Path(__file__).parent.parent / "docs" / "validation" / "README.md"


def module_names() -> list[str]:
    found = pkgutil.walk_packages(validation.__path__, "validation.")
    return sorted(m.name.removeprefix("validation.") for m in found if "._" not in m.name)


def collect(name: str, quick: bool) -> list[Check] | None:
    """A module's checks; None if it is only a helper."""
    module = import_module(f"validation.{name}")
    if not hasattr(module, "checks"):
        return None
    return list(getattr(module, "quick_checks", module.checks)() if quick else module.checks())


def report(name: str, checks: list[Check]) -> bool:
    missed = [check for check in checks if not check.passed]
    explained = sum(check.passed and check.corrected is not None for check in checks)
    counts = f"{len(checks)} checks, {explained} explained differences, {len(missed)} missed"
    print(f"{name}: {counts if checks else 'skipped; it needs an optional package'}", flush=True)
    for check in missed:
        target = check.printed if check.corrected is None else check.corrected
        print(
            f"  MISS {check.source}, {check.section}, {check.quantity}: "
            f"{check.computed:.6g} for {target:.6g} ± {check.tolerance:.2g}"
        )
    return not missed


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m validation", description=__doc__)
    parser.add_argument("modules", nargs="*", help="run only these folders or modules")
    parser.add_argument("--quick", action="store_true", help="use the short form of slow modules")
    parser.add_argument("--write", action="store_true", help="write docs/validation/README.md")
    options = parser.parse_args(arguments)
    if options.write and (options.quick or options.modules):
        parser.error("--write needs the full run")
    if strangers := set(options.modules) - set(module_names()):
        parser.error(f"no such module: {', '.join(sorted(strangers))}")
    wanted = tuple(f"{name}." for name in options.modules) or ""
    names = [name for name in module_names() if f"{name}.".startswith(wanted)]

    passed, skipped, by_source = True, [], defaultdict(list)
    for name in names:
        try:
            checks = collect(name, options.quick)
        except Exception:
            print(f"{name}: failed to run\n{traceback.format_exc()}")
            passed = False
            continue
        if checks is not None:
            passed &= report(name, checks)
            skipped += [] if checks else [name]
            for check in checks:
                by_source[check.source].append(check)
    passed &= bool(by_source)
    if options.write:
        if not passed or skipped:
            print(f"{PAGE.name} is left as it is: every module must run and pass.")
            return 1
        PAGE.write_text(page(by_source), encoding="utf-8")
    print(f"{sum(map(len, by_source.values()))} checks: {'passed' if passed else 'FAILED'}")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
