import random
from datetime import datetime

import pytest

from tests.fuzz import FUZZ
from tests.host_tools.measurements.samples import Shift
from tests.host_tools.standards.designations.typing_errors import mistyped
from threadgauge.errors import Refusal
from threadgauge.measurements.gauge_log import parse
from threadgauge.measurements.selection import Filter


@pytest.fixture
def week(tmp_path):
    """Two records on each of 2, 3 and 4 March, at 23:58:47 and 23:59:34, and one without a time."""
    shift = Shift(tmp_path)
    for day, part, lot, run in ((2, "A", "L7", 1), (3, "A", "0042", 3), (4, "B", "L7", 5)):
        shift.clock = datetime(2026, 3, day, 23, 58)
        shift.use(part=part, lot=lot, run=run, operator=f"No. {day}").record(9_900_000, 9_900_000)
    shift.clock = None
    return shift.use(lot="", run=7).record(9_900_000)


@pytest.mark.parametrize(
    ("texts", "numbers"),
    [
        ({}, [1, 2, 3, 4, 5, 6, 7]),
        ({"since": "2026-03-03"}, [3, 4, 5, 6]),
        ({"until": "3 Mar 2026"}, [1, 2, 3, 4]),
        ({"since": "3.3.2026", "until": "2026-03-03"}, [3, 4]),
        ({"until": "2026-03-03 23:58"}, [1, 2, 3]),
        ({"until": "2026-03-03T23:58:46"}, [1, 2]),
        ({"since": "4/3/2026", "dates": "dmy"}, [5, 6]),
        ({"until": "9999-12-31T23:59:59.999"}, [1, 2, 3, 4, 5, 6]),
        ({"lot": " l7"}, [1, 2, 5, 6]),
        ({"lot": "L7", "part": "b"}, [5, 6]),
        ({"lot": ""}, [7]),
        ({"operator": "no. 2"}, [1, 2]),
        ({"run": "3"}, [3, 4]),
        ({"run": "last"}, [7]),
        ({"run": "Last", "part": "A"}, [3, 4]),
    ],
)
def test_choosing(week, texts, numbers):
    assert [each.seq for each in Filter.typed(**texts).apply(parse(week.files()).records)] == numbers


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        (["--since", "4/3/2026"], "could be day or month first"),
        (["--since", "46000"], "is not a date"),
        (["--until", "2026-02-30"], "is not a date"),
        (["--since", "2026-03-04", "--until", "2026-03-02"], "ends before it begins"),
        (["--since", "2026-04-01"], "they are from 2026-03-02 23:58 to 2026-03-04 23:59"),
        (["--lot", "42"], "it has L7, 0042"),
        (["--run", "2"], "there is no run '2'"),
    ],
)
def test_a_choice_of_nothing_says_what_there_is(week, cli, tmp_path, option, cause):
    status, _, err = cli("report", week.folder, "--out", tmp_path / "report.html", *option)
    assert status == 2 and cause in err and not (tmp_path / "report.html").exists()


def test_records_without_a_time_are_not_left_out_in_silence(week, cli, tmp_path):
    _, out, err = cli("report", week.folder, "--out", tmp_path / "report.html", "--since", "2026-03-04")
    assert "records: 2" in out and "left out of the period: 1" in err


def test_the_same_run_number_on_two_gauges_is_two_runs(week, tmp_path):
    other = parse(Shift(tmp_path).record(9_900_000).files()).records
    both = parse(week.files()).records + other
    with pytest.raises(Refusal, match="more than one gauge has a run 1"):
        Filter(run="1").apply(both)
    assert Filter(run=f"{other[0].log_id}-1").apply(both) == other


def test_fuzzed_filters_choose_some_records_or_are_refused(week):
    rng, records, chose = random.Random(8601), parse(week.files()).records, 0
    days = [
        "2026-03-03",
        "2026-03-03T23:58:46.5+01:00",
        "3.3.26 11:58 pm",
        "Tue, March 3rd, 2026",
        "4/3/2026",
    ]
    days += ["3 févr. 2026 23h58", "46084,5", "9999-12-31T23:59:59.999", "0001-01-01T00:00:00+14:00"]
    seeds = {"since": days, "until": days, "lot": ["L7"], "run": ["3", "last"], "part": ["A"]}
    seeds["operator"] = ["No. 2"]
    for case in range(5000 * FUZZ):
        texts = {name: rng.choice(seeds[name]) for name in rng.sample(list(seeds), rng.randint(1, 2))}
        slipped = rng.choice(list(texts))
        [texts[slipped]] = mistyped([texts[slipped]], 1, case)
        try:
            found = Filter.typed(**texts, dates=rng.choice((None, "dmy", "mdy"))).apply(records)
        except Refusal as refusal:
            assert ": " in str(refusal) or "; " in str(refusal), ascii(texts)
        else:
            assert found and all(record in records for record in found), ascii(texts)
            chose += 1
    assert chose > 100
