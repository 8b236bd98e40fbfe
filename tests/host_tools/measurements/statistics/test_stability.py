import random
from dataclasses import replace
from decimal import Decimal

import pytest

from tests.host_tools.measurements.samples import FLOW_NM, Shift
from threadgauge.measurements.gauge_log import parse
from threadgauge.measurements.statistics import stability

# Twenty readings in micrometres from the middle, with a mean of 0 and a sigma near 15, that trip no rule.
QUIET = [8, -8, 4, 12, -4, -12, 16, -16, 6, -6] * 2


@pytest.fixture(scope="module")
def assess(tmp_path_factory):
    [model] = parse(Shift(tmp_path_factory.mktemp("gauge")).record(9_850_000).files()).records

    def run(micrometres):
        results = (Decimal("9.85") + Decimal(each).scaleb(-3) for each in micrometres)
        return stability.assess([replace(model, result=each, verdict="uncertain") for each in results])

    return run


def fired(control):
    return {signal.rule: signal.places for signal in control.signals}


def test_the_handbooks_example(tmp_path):
    """NIST/SEMATECH 6.3.2.2 gives the limits as 45.8159 and 55.8041, and finds the process in control."""
    control = stability.assess(parse(Shift(tmp_path).record(*FLOW_NM).files()).records)
    above_base = [1000 * (each - Decimal("9.8")) for each in (control.lower, control.mean, control.upper)]
    assert [f"{each:.4f}" for each in above_base] == ["45.8159", "50.8100", "55.8041"]
    assert f"{1000 * control.mean_range:.4f}" == "1.8778"
    assert float(1000 * control.range_limit) == pytest.approx(3.267 * 1.8778, abs=1e-3)
    assert control.is_stable and not control.signals


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("pattern", "rule", "near_miss"),
    [
        ([20, 48, 20], "beyond the control limits", [20, 38, 20]),
        ([34, 10, 35], "2 of 3 beyond 2 sigma on one side", [34, 10, 9, 35]),
        ([20, 21, 3, 20, 21], "4 of 5 beyond 1 sigma on one side", [20, 21, 3, 4, 20, 21]),
        (
            [-9, 5, 3, 5, 3, 5, 3, 5, 3, -9],
            "8 in a row on one side of the mean",
            [-9, 5, 3, 5, 3, 5, 3, 5, -9],
        ),
        ([9, -7, -5, -3, 3, 5, 7, -9], "6 in a row rising or falling", [9, -7, -5, -3, 3, 5, -9]),
        ([0, -30, 30, 0], "a moving range beyond its limit", [0, -22, 22, 0]),
    ],
)
def test_each_rule_and_what_falls_just_short_of_it(assess, pattern, rule, near_miss, side):
    def among_quiet(readings):
        return fired(assess([*QUIET * 3, *(side * each for each in readings), *QUIET * 3]))

    assert list(among_quiet(pattern)) == [rule] and among_quiet(near_miss) == {}


def test_one_stray_is_enough_in_a_short_run_or_when_it_is_far_out(assess):
    assert not assess([*QUIET, 30, 56, 30]).is_stable
    assert assess([*QUIET * 20, 30, 56, 30]).is_stable
    assert not assess([*QUIET * 20, 90]).is_stable


@pytest.mark.parametrize(("count", "step"), [(60, 1), (60, 10), (500, 1), (500, 10)])
def test_a_steady_process_is_seldom_called_not_stable_and_a_wearing_one_always(assess, count, step):
    def not_stable(drift):
        dice = random.Random(count + step)
        runs = (
            [step * round(dice.gauss(drift * at / count, 10) / step) for at in range(count)]
            for _ in range(40)
        )
        return sum(not assess(run).is_stable for run in runs)

    assert not_stable(drift=0) <= 4 and not_stable(drift=80) == 40


def test_an_instrument_too_coarse_for_the_scatter_raises_no_false_alarm_but_shows_a_drift(assess):
    steady = assess([0] * 15 + [10] + [0] * 20 + [10, 10] + [0] * 10)
    assert steady.is_coarse and steady.is_stable
    assert not assess([10 * (at // 6) for at in range(60)]).is_stable


def test_too_few_or_equal_readings_have_no_limits(assess):
    assert assess([1, 5, 3, 2]) is None and assess([3] * 30) is None


def test_a_rule_fires_at_the_first_reading_that_completes_it():
    two_of_three, four_of_five, _ = stability._ZONE_RULES
    assert stability._matches(two_of_three, "aCCC").places == [2]
    assert stability._matches(four_of_five, "aBBBBB").places == [4]
