"""Records whose logged verdict contradicts their value. The limits are 9.732 to 9.968 mm."""

import re
from pathlib import Path

import openpyxl
import pytest

from tests.host_tools.measurements.reports.test_process import words
from tests.host_tools.measurements.samples import Shift
from threadgauge.measurements.gauge_log import parse, parse_live


@pytest.fixture
def shift(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return Shift(tmp_path)


def report():
    return words(Path("report.html").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("setup", "logged", "fitting_nm", "contradicting_nm"),
    [
        ({}, "go", 9_968_000, 9_968_001),
        ({}, "go", 9_732_000, 9_731_999),
        ({"unit": "in"}, "go", 9_968_000, 9_968_001),
        ({"guard_nm": 5000}, "go", 9_963_000, 9_963_001),
        ({"guard_nm": 5000}, "go", 9_737_000, 9_736_999),
        ({"min_nm": ""}, "go", 9_000_000, 9_968_001),
        ({"max_nm": ""}, "go", 10_500_000, 9_731_999),
        ({}, "over", 9_968_001, 9_968_000),
        ({}, "under", 9_731_999, 9_732_000),
        ({}, "under", 9_700_000, 10_100_000),
        ({"guard_nm": 5000}, "over", 9_968_001, 9_967_000),  # as a reject that the operator insists on
    ],
)
def test_a_verdict_is_judged_to_the_nanometre(shift, setup, logged, fitting_nm, contradicting_nm):
    log = parse(shift.use(**setup).record(fitting_nm, contradicting_nm, verdict=logged).files())
    assert [record.verdict for record in log.records] == [logged, f"remeasure (was {logged})"]
    assert [record.contradicted for record in log.records] == ["", logged] and not log.damage
    assert parse_live(shift.live[1]).records == log.records[1:]


def test_an_uncertain_or_a_withdrawn_record_is_not_named(cli, shift):
    shift.record(9_850_000, 10_100_000, verdict="uncertain").record(10_100_000, verdict="go").withdraw()
    assert cli("log", "--from", shift.folder)[::2] == cli("report", shift.folder)[::2] == (0, "")
    assert "measure again" not in report().lower()


@pytest.mark.parametrize("export", ["out.csv", "out.xlsx"])
def test_it_is_named_from_the_log_and_from_its_export(cli, shift, export):
    shift.use(part="A-1", lot="7", guard_nm=5000).record(9_900_000).record(10_100_000, verdict="go")
    named = (
        f"record {shift.log.log_id}-2, A-1, lot 7, M10x1.5-6g major diameter, 2026-03-04 06:01:34:"
        " 10.1000 mm was logged as go, but the limits are 9.7320 to 9.9680 mm with a guard band of 0.0050 mm"
    )
    warned = (0, f"threadgauge: MEASURE AGAIN: {named}\n")
    assert cli("log", "--from", shift.folder, "--out", export)[::2] == warned
    assert cli("log", "--from", export, "--out", "other.csv")[::2] == warned
    for source in (shift.folder, export):
        assert cli("report", source, "--readings")[::2] == warned
        assert named in report() and "Measure again Yield A-1 2 1 0 0 0 1 50.0 %" in report()
        assert "1 1 0 0 0 50.0 % 9.9000 9.9000 9.9000" in report()  # Readings to Highest


def test_every_one_is_named_among_any_amount_of_damage(cli, shift):
    shift.clock = None
    for _ in range(40):
        shift.record(9_911_000, 9_900_000).record(10_100_000, verdict="go")
    file = shift.folder / "00000001.log"
    file.write_bytes(file.read_bytes().replace(b"9911000", b"9911001"))
    _, _, err = cli("report", shift.folder)
    assert "cannot be read, and are left out: 40" in err
    for text in (err, report(), cli("log", "--from", shift.folder)[2]):
        named = re.findall(r"-(\d+), M10x1.5-6g major diameter: 10.1000 mm was logged as go", text)
        assert named == [str(seq) for seq in range(3, 121, 3)]


def test_its_piece_is_not_go_and_stays_the_first_article(cli, shift):
    shift.use(part="A-1", steps=2).record(10_100_000, verdict="go").use(step=2).record(9_900_000)
    shift.use(step=1).record(9_900_000).use(step=2).record(9_900_000)
    assert cli("report", shift.folder)[0] == 0
    assert "A-1 2 1 0 0 0 1 50.0 %" in report()
    status, out, err = cli("report", shift.folder, "--first-article")
    assert status == 0 and f"piece {shift.log.log_id}-1 is to be measured again" in out
    assert "MEASURE AGAIN" in err
    sheet = openpyxl.load_workbook("first-article.xlsx").worksheets[0]
    assert sheet["E7"].value == 10.1 and sheet["E7"].font.bold
    assert sheet["H7"].value.startswith("MEASURE AGAIN: the gauge logged go")


def test_a_report_of_nothing_else_has_no_figures(cli, shift):
    assert cli("report", shift.record(10_100_000, verdict="go").folder)[0] == 0
    assert "No reading can be relied on" in report() and "1 0 0 0 0 1 0.0 %" in report()


def test_it_goes_into_no_dfq_file_and_no_study(cli, shift):
    shift.record(*[9_850_000, 9_851_000] * 15).record(10_100_000, verdict="go")
    assert "out.dfq: 30 values" in cli("log", "--from", shift.folder, "--out", "out.dfq")[1]
    assert Path("out.dfq").read_text().count("K0001") == 30
    status, _, err = cli("report", shift.folder, "--study", "9.85")
    assert status == 2 and "-31 contradicts its value" in err


def test_a_go_in_an_older_export_gives_way_and_the_user_can_retire_it(cli, shift):
    shift.use(guard_nm=5000).record(9_963_001, verdict="go")
    file = Path("out.csv")
    cli("log", "--from", shift.folder, "--out", file)
    file.write_bytes(file.read_bytes().replace(b"remeasure (was go)", b"go"))
    assert cli("report", file)[::2] == (0, "")
    assert "MEASURE AGAIN" in cli("report", shift.folder, file)[2]
    cli("log", "--from", shift.folder, "--out", file)
    assert "MEASURE AGAIN" in cli("report", file)[2]
    file.write_bytes(file.read_bytes().replace(b"(was go),no", b"(was go),yes"))
    assert cli("report", file)[::2] == (0, "")
