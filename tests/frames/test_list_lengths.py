"""A list of the wrong length is told the lengths that it may have."""

import pytest

import grillage


@pytest.mark.parametrize(
    ("nodes", "message"),
    [("abcde", "needs 3 or 4 nodes, not 5"), ("ab", "needs at least 3 values, not 2")],
)
def test_a_shell_with_too_many_or_too_few_nodes(nodes, message):
    tables = {
        "units": {"length": "m", "force": "kN"},
        "nodes": {name: [k, k * k, 0] for k, name in enumerate(nodes)},
        "shells": {"s": {"nodes": list(nodes), "material": "c", "thickness": 0.2}},
    }
    with pytest.raises(grillage.ModelError, match=message):
        grillage.from_dict(tables)
