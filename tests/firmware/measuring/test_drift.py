"""Runs with a scatter of a tenth of the tolerance. Sizes are fractions of it, counted from mid-band."""

from statistics import median

import pytest

from gaugefw.measuring.drift import DRIFT, OFF_CENTRE, Drift
from tests.benchmarks.drift import false_warnings, jump_ratios, offset_ratios, warned_runs


@pytest.mark.parametrize("start", [0, -0.25], ids=["from the middle", "from the far side"])
@pytest.mark.parametrize("parts", [(30, 30), (30, 200), (200, 200)], ids=str)
def test_a_drift_is_warned_of_before_the_first_bad_part_with_the_right_offset(start, parts):
    warned = warned_runs(start, parts, runs=300)
    assert len(warned) >= 0.95 * 300
    assert median(offset_ratios(warned)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("jump", [0.25, 0.45, -0.45])
def test_the_offset_after_a_jump(jump):
    assert median(jump_ratios(jump, runs=200)) == pytest.approx(1, abs=0.15)


@pytest.mark.parametrize("mean", [0, 0.1, -0.1])
def test_a_steady_run_has_at_most_one_warning_in_200_parts(mean):
    assert sum(false_warnings(mean, runs=100)) <= 1


def warnings_for(sizes_um):
    """After each major diameter of M10-6g, which is 9.732 to 9.968: the warning and its offset in um.

    None among the sizes withdraws the last one.
    """
    drift, warnings = Drift(9_850_000, 236_000), []
    for size_um in sizes_um:
        drift.add(size_um * 1000) if size_um else drift.undo()
        warnings.append((drift.warning, round(drift.offset_nm / 1000)) if drift.warning else None)
    return warnings


@pytest.mark.parametrize(
    "sizes_um",
    [
        [10_080, 10_050, 9990, 9850, 9852],
        [9850] * 10 + [9990] + [9850] * 3,
        [9850] * 10 + [9740, 9851],
        [9850, 9852, 9960, None, 9958, None, 9851],
    ],
    ids=["setting cuts", "one part over", "one part low", "withdrawn"],
)
def test_what_is_no_wear_gives_no_warning(sizes_um):
    assert set(warnings_for(sizes_um)) == {None}


def test_a_run_that_moves_away_from_its_limit_is_off_centre_once_and_not_drifting():
    assert warnings_for(range(9760, 9850, 6)) == [(OFF_CENTRE, 90)] + [None] * 14


@pytest.mark.parametrize("jump_um", [60, 75, 107])
def test_a_jump_is_advised_within_15_per_cent(jump_um):
    _, offset_um = next(filter(None, warnings_for([9850] * 12 + [9850 + jump_um] * 8)))
    assert offset_um == pytest.approx(-jump_um, rel=0.15)


def test_a_correct_adjustment_ends_a_drift():
    wearing = list(range(9850, 9930, 8))
    warnings = warnings_for([*wearing, 9851, 9861, 9853, 9868])
    assert warnings[len(wearing) - 1] == (DRIFT, pytest.approx(9850 - wearing[-1], rel=0.15))
    assert warnings[len(wearing) :] == [None] * 4
