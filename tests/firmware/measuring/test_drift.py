"""Runs with a scatter of a tenth of the tolerance. Sizes are fractions of it, counted from mid-band."""

import pytest

from gaugefw.measuring.drift import Drift
from tests.benchmarks.drift import false_warnings, warned_runs


@pytest.mark.parametrize("start", [0, -0.25], ids=["from the middle", "from the far side"])
@pytest.mark.parametrize("parts", [(30, 30), (30, 200), (200, 200)], ids=str)
def test_a_drift_is_warned_of_before_the_first_bad_part(start, parts):
    assert len(warned_runs(start, parts, runs=400)) >= 0.95 * 400


@pytest.mark.parametrize("mean", [0, 0.1, -0.1])
def test_a_steady_run_has_at_most_one_warning_in_200_parts(mean):
    assert false_warnings(mean, runs=100) <= 1


def test_the_forecast_is_about_right():
    warnings = warned_runs(0, (30, 200), runs=400)
    assert sum(abs(each.offset_error) <= 0.15 for each in warnings) >= 0.9 * len(warnings)
    assert sum(each.said_left <= 2 * each.were_left + 3 for each in warnings) >= 0.9 * len(warnings)
    assert sum(4 * each.said_left >= each.were_left for each in warnings) >= 0.7 * len(warnings)


def warnings_for(sizes_um):
    """After each major diameter of M10-6g, which is 9.732 to 9.968: the offset in um, or None."""
    drift, offsets = Drift(9_850_000, 236_000), []
    for size_um in sizes_um:
        drift.add(size_um * 1000)
        offsets.append(drift.offset_nm // 1000 if drift.warning else None)
    return offsets


@pytest.mark.parametrize(
    "sizes_um",
    [[10_080, 10_050, 9990, 9850, 9852], [9850] * 10 + [9990] + [9850] * 3, [9850] * 10 + [9740, 9851]],
    ids=["setting cuts", "one part over", "one part low"],
)
def test_what_is_no_wear_gives_no_warning(sizes_um):
    assert set(warnings_for(sizes_um)) == {None}


def test_the_warning_ends_with_the_first_part_that_is_back_in_the_middle():
    wearing = list(range(9850, 9930, 8))
    offsets = warnings_for([*wearing, 9851, 9848, 9853, 9868])
    assert 9850 - wearing[-1] <= offsets[len(wearing) - 1] <= -50
    assert offsets[len(wearing) :] == [None] * 4
