"""The exported tables of an envelope."""

import pytest

from grillage.io.results.envelopes import envelope_tables
from grillage.io.results.floors import FloorTables
from grillage.io.results.frames import FrameTables
from tests.floor.builders import load, solved
from tests.frames.build import exactly
from tests.patterns.models import PATTERNED, eight_bays, two_spans


def rows_of(tables):
    return {
        table.name: [
            dict(zip(["case", *table.columns], row, strict=True)) for row in table.rows("")
        ]
        for table in envelope_tables(tables, "live")
    }


def column(rows, key, **where):
    return [row[key] for row in rows if all(row[k] == value for k, value in where.items())]


def test_two_spans():
    found = rows_of(FrameTables(solved(two_spans())))
    assert column(found["member_envelope"], "My", member="AB", at=3) == exactly([-11.25, 33.75])
    assert column(found["reaction_envelope"], "fz", node="A") == exactly([-3.75, 26.25])
    assert column(found["envelope_extremes"], "high", quantity="My") == exactly([34.453125] * 2)


def test_a_floor_s_tables_agree_with_its_questions():
    result = solved(eight_bays([load("area", "live", q=4)], cases=PATTERNED))
    found, live = rows_of(FloorTables(result)), result["live"]
    ends = column(found["column_envelope"], "My", column="B/2", end="top")
    assert ends == exactly(live.column("B/2").My[:2])
    assert column(found["reaction_envelope"], "fz", support="A/1") == exactly(
        live.reaction("A/1").fz[:2]
    )
    low, high = found["rib_envelope"][100:102]
    x, y = low["x"], low["y"]
    assert (low["My"], high["My"]) == exactly(live.rib(x, y, side=low["side"] or None).My[:2])
    assert (low["deflection"], high["deflection"]) == pytest.approx(
        live.deflection(x, y)[:2], rel=0.02
    )
