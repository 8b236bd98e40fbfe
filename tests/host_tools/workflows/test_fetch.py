"""`log` and `report` through real mpremote, against real MicroPython on littlefs."""

import csv
import shutil
from pathlib import Path

import pytest

from gaugefw.storage.log import Log
from tests.host_tools.device.unix_gauge import files_on
from tests.host_tools.measurements.samples import Shift
from tests.places import STORED
from threadgauge.cli.log import _shown
from threadgauge.device.link import Link
from threadgauge.errors import Failure
from threadgauge.measurements import exports
from threadgauge.measurements.exports import writer
from threadgauge.measurements.exports.reader import load

pytestmark = pytest.mark.slow


def rows(name="out.csv"):
    with open(name, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def log_of(files):
    return {path: data for path, data in files.items() if path.startswith("/log/")}


def resumed(files, folder):
    """The firmware's log, as it starts on these files."""
    (folder / "log").mkdir(parents=True)
    for path, data in log_of(files).items():
        (folder / path[1:]).write_bytes(data)
    return Log(f"{folder}/")


@pytest.fixture
def shift(tmp_path):
    """1,201 records in three files, the last one withdrawn."""
    return Shift(tmp_path).record(*[9_900_000] * 1200, 9_970_000).withdraw()


def test_pulling_twice_duplicates_nothing_and_changes_nothing_on_the_gauge(gauge, cli, shift):
    pico = gauge(files=shift.on_gauge())
    status, out, err = cli("log", "--port", pico.port, "--out", "out.csv")
    assert (status, err) == (0, "") and "1201 new, 1201 in all" in out
    assert "0 new, 1201 in all" in cli("log", "--port", pico.port, "--out", "out.csv")[1]
    assert [row["record"] for row in rows()] == [f"{shift.log.log_id}-{seq}" for seq in range(1, 1202)]
    assert [rows()[-1][column] for column in ("result", "verdict", "withdrawn")] == ["9.9700", "over", "yes"]
    assert pico.runs() and len(pico.clock_settings) == 2 and pico.take_journal() == []


def test_a_full_log_is_pulled(gauge, cli, tmp_path):
    shift = Shift(tmp_path).fill()
    assert cli("log", "--port", gauge(files=shift.on_gauge()).port, "--out", "out.csv")[0] == 0
    assert len(rows()) == shift.log.next_seq - 1 > 10_000


def test_after_a_clear_cut_short_anywhere_the_numbers_go_on(gauge, cli, shift, tmp_path):
    pico = gauge(files=shift.on_gauge(), blocks=96)
    chip = pico.chip
    assert cli("log", "--port", pico.port, "--out", "out.csv", "--clear")[0] == 0
    assert len(rows()) == 1201 and list(log_of(pico.files)) == ["/log/00001202.log"] and pico.runs()
    counts = set()
    for number, cut in enumerate(pico.power_cuts(chip)):
        log = resumed(files_on(cut), tmp_path / f"cut-{number}")
        assert (log.log_id, log.next_seq) == (shift.log.log_id, 1202)
        counts.add(len(log.files()))
    assert counts == {1, 2, 3, 4}

    assert cli("log", "--port", pico.port, "--out", "out.csv", "--clear")[0] == 0
    assert len(rows()) == 1201 and list(log_of(pico.files)) == ["/log/00001202.log"]


def test_a_log_of_two_versions_is_pulled_whole_into_a_released_workbook_and_cleared(gauge, cli):
    stored = STORED
    pico = gauge(files={f"/log/{path.name}": path.read_bytes() for path in (stored / "v2/log").iterdir()})
    shutil.copy(stored / "v1/measurements.xlsx", "measurements.xlsx")
    status, out, err = cli("log", "--port", pico.port, "--clear")
    assert (status, err) == (0, "") and "3 new, 6 in all" in out
    assert load(Path("measurements.xlsx")).records == load(stored / "v2/log").records
    assert list(log_of(pico.files)) == ["/log/00000007.log"]


def test_a_gauge_that_never_recorded(gauge, cli):
    pico = gauge()
    status, out, _ = cli("log", "--port", pico.port, "--clear")
    assert status == 0 and "Records from the gauge: 0." in out
    assert not log_of(pico.files) and not Path("measurements.xlsx").exists()


def test_nothing_is_cleared_without_a_verified_copy(gauge, cli, shift, monkeypatch):
    pico = gauge(files=shift.on_gauge())
    status, _, err = cli("log", "--port", pico.port, "--clear", "--out", "out.dfq")
    assert status == 2 and "DFQ does not keep all" in err
    status, _, err = cli("log", "--port", pico.port, "--clear", "--out", "nowhere/out.csv")
    assert status == 3 and "does not exist" in err

    monkeypatch.setitem(exports._WRITERS, ".csv", lambda records: writer.to_csv(records[1:]))
    status, _, err = cli("log", "--port", pico.port, "--clear", "--out", "out.csv")
    assert status == 3 and "nothing was cleared" in err

    pico.to_pc = lambda data: data.replace(b"OTkwMDAwMA", b"OTgwMDAwMA")  # 9900000 in base 64
    status, _, err = cli("log", "--port", pico.port, "--clear", "--out", "out.xlsx")
    assert status == 3 and "garbled" in err
    assert log_of(pico.files) == shift.on_gauge() and pico.runs()


def test_damaged_lines_are_reported_and_kept_when_clearing(gauge, cli, tmp_path):
    files = Shift(tmp_path).record(9_900_000, 9_910_000, 9_920_000).on_gauge()
    damaged = files["/log/00000001.log"].replace(b"9920000", b"9920001")
    pico = gauge(files={"/log/00000001.log": damaged, "/log/notes.txt": b"mine"})
    status, _, err = cli("log", "--port", pico.port, "--out", "out.csv", "--clear")
    assert status == 0 and "00000001.log line 5: it is damaged" in err
    assert [row["result"] for row in rows()] == ["9.9000", "9.9100"]
    assert [path.read_bytes() for path in tmp_path.glob("damaged-*")] == [damaged]
    assert resumed(pico.files, tmp_path / "after").next_seq > 3 and pico.files["/log/notes.txt"] == b"mine"


def test_a_part_to_measure_again_is_named_before_and_after_clearing(gauge, cli, tmp_path):
    shift = Shift(tmp_path).record(9_900_000).record(10_100_000, verdict="go")
    pico, named = gauge(files=shift.on_gauge()), f"MEASURE AGAIN: record {shift.log.log_id}-2, "
    assert "parts to MEASURE AGAIN: 1" in cli("info", "--port", pico.port)[1]
    assert named in cli("report", "--port", pico.port)[2]
    status, _, err = cli("log", "--port", pico.port, "--out", "out.csv", "--clear")
    assert status == 0 and named in err and list(log_of(pico.files)) == ["/log/00000003.log"]
    assert [rows()[1][column] for column in ("result", "verdict")] == ["10.1000", "remeasure (was go)"]
    assert named in cli("report", "out.csv")[2]


def test_following_names_a_part_to_measure_again_until_it_is_withdrawn(gauge, cli, tmp_path, monkeypatch):
    shift = Shift(tmp_path).record(10_100_000, verdict="go").withdraw().record(9_900_000).withdraw()
    monkeypatch.setattr(Link, "listen", lambda link: iter(shift.live))
    status, out, err = cli("log", "--port", gauge().port, "--out", "out.csv", "--out", "out.dfq", "--follow")
    assert status == 0 and "10.1000 mm  MEASURE AGAIN" in out
    named, excused = err.splitlines()
    assert f"record {shift.log.log_id}-1, " in named and "10.1000 mm was logged as go" in named
    assert excused.endswith("-1 is now withdrawn, so it need not be measured again")


def test_following_shows_and_saves_records_as_they_come(gauge, cli, tmp_path, monkeypatch):
    shift = Shift(tmp_path).use(part="=A1").record(9_900_000)
    pico = gauge(files=shift.on_gauge())
    _, second, third, withdrawal, fourth = (
        shift.record(9_969_000, 9_800_000).withdraw().record(9_810_000).live
    )
    listen, save, saved = Link.listen, exports.save, []

    def open_in_excel(*_):
        monkeypatch.setattr(exports, "save", save)
        raise Failure("cannot write out.csv")

    def operator(link):
        assert pico.runs()
        monkeypatch.setattr(exports, "save", open_in_excel)
        pico.say(
            b"boot text\r\n" + second.replace(b"\n", b"\r\n") + second[:30] + third + fourth[:-4] + b"\n"
        )
        for line in listen(link):
            yield line
            if len(rows()) == 3 and not saved:
                saved.append(rows())
                pico.say(withdrawal)
            if line.startswith(b"TGW"):
                raise KeyboardInterrupt

    monkeypatch.setattr(Link, "listen", operator)
    status, out, err = cli("log", "--port", pico.port, "--out", "out.csv", "--follow")
    assert status == 0 and "=A1  M10x1.5-6g major 9.9690 mm  NO-GO over" in out and "3  withdrawn" in out
    assert "garbled" in err and "Still following" in err
    assert [row["withdrawn"] for row in saved[0]] == ["no", "no", "no"]
    assert [row["withdrawn"] for row in rows()] == ["no", "no", "yes"]
    assert pico.runs()


def test_following_may_start_while_the_workbook_is_open(gauge, cli, tmp_path, monkeypatch):
    pico, save = gauge(files=Shift(tmp_path).record(9_900_000).on_gauge()), exports.save

    def open_in_excel(*_):
        raise Failure("cannot write out.csv")

    def close_excel(link):
        yield b""
        monkeypatch.setattr(exports, "save", save)

    monkeypatch.setattr(exports, "save", open_in_excel)
    monkeypatch.setattr(Link, "listen", close_excel)
    status, _, err = cli("log", "--port", pico.port, "--out", "out.csv", "--follow")
    assert status == 0 and "Still following" in err and len(rows()) == 1


def test_a_cable_pulled_while_following_loses_no_record_that_was_shown(gauge, cli, tmp_path, monkeypatch):
    pico, shown = gauge(), _shown
    restart = Link.restart
    live = Shift(tmp_path).record(9_900_000).live[0]
    monkeypatch.setattr(Link, "restart", lambda link: restart(link) or pico.runs() and pico.say(live))
    monkeypatch.setattr("threadgauge.cli.log._shown", lambda record: pico.pull_out() or shown(record))
    status, _, err = cli("log", "--port", pico.port, "--out", "out.csv", "--follow")
    assert status == 3 and "lost the connection" in err and len(rows()) == 1


def test_a_report_straight_from_the_gauge(gauge, cli, shift):
    pico = gauge(files=shift.on_gauge())
    assert cli("report", "--port", pico.port)[0] == 0
    assert "1201 records from the gauge" in Path("report.html").read_text(encoding="utf-8")
    assert pico.runs()
