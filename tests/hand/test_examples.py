"""The sources' worked examples come out as their pages say."""

from importlib import import_module

import pytest

from validation import pages, tables

EXAMPLES = [
    *("thesis.edge_beams", "thesis.cakiroglu", "thesis.comparison"),
    *("thesis.slope_deflection", "thesis.convergence"),
    *("hand.direct_design", "hand.house"),
]


@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_comes_out_as_its_page_says(name):
    checks = import_module(f"validation.{name}").checks()
    assert [check for check in checks if not check.passed] == []
    on_pages = {module: counts for _, module, counts in pages.recorded(pages.FOLDER)}
    assert tables.counts(checks) == on_pages[name]
