"""The structured results that the commands and the page show."""

from decimal import Decimal

import pytest

from threadgauge.errors import Refusal
from threadgauge.workflows.check import check, judge
from threadgauge.workflows.look_up import look_up


def test_an_answer_has_both_units_the_wire_and_the_reading_to_aim_for():
    bolt, nut = look_up("M10", wire="0.866")
    rows = {row.key: row for row in bolt.rows}
    assert [str(end) for end in rows["pitch"].band.ends() + rows["pitch"].converted.ends()] == [
        *("8.862", "8.994", "0.3489", "0.3540")
    ]
    # The middle of the band is 8.928, and 8.928 + 3 x 0.866 - 0.866025 x 1.5 = 10.22696.
    assert (bolt.wired.wire, bolt.wired.aim) == (Decimal("0.866"), Decimal("10.2270"))
    assert ("Reading to aim for", "10.2270 mm") in bolt.details
    assert bolt.working[-1].value == rows["over_wires"].band.max == Decimal("10.2929")
    assert (nut.wired, [row.key for row in nut.rows]) == (None, ["major", "pitch", "minor"])


def test_a_verdict_says_by_how_much():
    verdict = check("M10-6g", "pitch", "9.021")
    assert (verdict.go, verdict.outcome, verdict.by) == (False, "over", Decimal("0.027"))
    assert judge(look_up("M10")[1].limits, "minor", "8.5").go


@pytest.mark.parametrize(
    "call",
    [
        lambda: check("M10-6g", "over_wires", "8.9"),
        lambda: check("M10-6g", "pitch", "10.2", wire="0.866"),
        lambda: check("M10-6g", "pitch", "8.9", lead_correction=True),
        lambda: look_up("M10-6g", wire="0.866", wires_mm=[Decimal("0.895")]),
    ],
)
def test_arguments_that_contradict_each_other_are_refused(call):
    with pytest.raises(Refusal, match="give"):
        call()


def test_a_best_wire_that_cannot_be_used_is_called_so():
    acme, metric = (dict(look_up(text)[0].details)["Best wire"] for text in ("1/2-10 ACME", "M10"))
    assert "does not suit" in acme
    assert "does not suit" not in metric
