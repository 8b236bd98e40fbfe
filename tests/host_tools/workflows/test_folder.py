"""A shop's folder loses nothing: not to a second program, a kill, or trouble with its workbook."""

import json
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from datetime import date

import openpyxl
import pytest

from tests.host_tools.measurements.samples import LABELS, Shift
from tests.places import STORED
from threadgauge.measurements.archive import Archive
from threadgauge.measurements.details import Calibration, NamedGauge
from threadgauge.measurements.exports import Export
from threadgauge.measurements.exports.reader import load
from threadgauge.measurements.gauge_log import GaugeLog
from threadgauge.measurements.selection import Filter
from threadgauge.workflows import remembered
from threadgauge.workflows.folder import ShopFolder
from threadgauge.workflows.report import gather_files


@pytest.fixture
def shop(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return ShopFolder(tmp_path / "shop")


@pytest.fixture
def shift(tmp_path):
    return Shift(tmp_path).use(**LABELS, part="A-1").record(9_900_000, 9_990_000, 9_800_000)


@pytest.fixture
def pull(cli, shop):
    def run(source):
        status, out, err = cli("log", "--from", source, "--folder", shop.path)
        assert status == 0, err
        return out + err

    return run


def test_each_record_is_held_once_with_its_withdrawal_and_copied(shop, shift, pull):
    assert "3 new, 3 in all" in pull(shift.folder)
    assert "2 new, 5 in all" in pull(shift.withdraw().use(places=2).record(9_810_000, 9_820_000).folder)
    assert shop.archive.records() == load(shift.folder).records == load(shop.workbook).records


@pytest.mark.parametrize("release", ["v1", "v2"])
def test_a_released_workbook_is_taken_in_whole(shop, release, pull):
    shop.path.mkdir()
    shutil.copy(STORED / release / "measurements.xlsx", shop.workbook)
    assert gather_files([shop.path]).records == load(shop.workbook).records == shop.archive.records()
    assert (
        "0 new" in pull(STORED / release / "log")
        and shop.archive.records() == load(STORED / release / "log").records
    )


@pytest.mark.parametrize("spoilt", [b"", b"PK\x03\x04 damaged", b"a,list\nof,things"])
def test_trouble_with_the_workbook_never_stops_a_fetch(shop, shift, pull, spoilt):
    pull(shift.folder)
    shop.workbook.write_bytes(spoilt)
    said = pull(shift.record(9_850_000).folder)
    assert "1 new, 4 in all" in said
    assert not spoilt or ("safe in the archive" in said and shop.workbook.read_bytes() == spoilt)
    shop.make_copy_afresh(print, pytest.fail)
    assert load(shop.workbook).records == shop.archive.records()


@pytest.mark.parametrize(
    ("cells", "what"),
    [({"G3": 9.95, "N3": 9.95, "K3": "go"}, "result"), ({"L3": "yes"}, "withdrawn"), ({"AA3": "7"}, "lot")],
)
def test_an_edit_that_keeps_its_row_consistent_is_noticed(shop, shift, pull, cells, what):
    pull(shift.folder)
    book = openpyxl.load_workbook(shop.workbook)
    for cell, value in cells.items():
        book.active[cell] = value
    book.save(shop.workbook)
    assert [what in each.audit.figures for each in gather_files([shop.workbook]).records] == [
        False,
        True,
        False,
    ]
    for paths in ([shop.path], [shop.workbook, shop.path]):
        found = gather_files(paths)
        assert found.records == load(shift.folder).records and "edited" in found.warnings[0]


def test_the_copy_that_synchronising_leaves_is_taken_in(shop, shift, pull, tmp_path):
    pull(shift.folder)
    other = Shift(tmp_path).record(9_900_000).withdraw()
    Archive(shop.path / "archive (conflicted copy).sqlite").add(load(other.folder).records, as_logged=True)
    assert sorted(each.withdrawn for each in gather_files([shop.path]).records) == [False] * 3 + [True]


def test_a_gauge_is_cleared_only_against_the_archive(shop, shift, gauge, cli):
    pico = gauge(files=shift.on_gauge())
    shop.path.mkdir()
    shop.archive.path.write_bytes(b"no database" * 100)
    before, clear = pico.files, ("log", "--port", pico.port, "--folder", shop.path, "--clear")
    assert cli(*clear)[0] == 3 and pico.files == before
    shop.archive.path.unlink()
    shop.workbook.write_bytes(b"no workbook")
    assert "log is cleared" in cli(*clear)[1] and shop.archive.records() == load(shift.folder).records


def test_a_later_format_is_left_alone(shop, shift, pull, cli):
    pull(shift.folder)
    with closing(sqlite3.connect(shop.archive.path)) as db:
        db.execute("PRAGMA user_version = 2")
    assert "update threadgauge" in cli("log", "--from", shift.folder, "--folder", shop.path)[2]


def test_the_archive_chooses_as_a_report_does(shop, shift, pull):
    shift.use(part="", lot="L 2", run=4).record(9_850_000).use(thread="M10x1.5-6G", run=5).record(9_860_000)
    pull(shift.folder)
    every = shop.archive.records()
    for typed in (
        *({"part": name} for name in ("a-1", "M10x1.5-6g", "M10x1.5-6G")),
        *({"run": run} for run in ("last", "4", f"{shift.log.log_id}-1")),
        {"lot": "l  2", "operator": "JÜRGEN"},
        {"part": "A-1", "run": "last"},
        {"since": "2026-03-04 06:01", "until": "2026-03-04 06:02"},
    ):
        assert shop.archive.records(chosen := Filter.typed(**typed)) == chosen.apply(every), typed


def log_command(shop, shift):
    command = [sys.executable, "-m", "threadgauge", "log", "--folder", shop.path, "--from", shift.folder]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


@pytest.mark.slow
def test_programs_at_once_lose_nothing(shop, tmp_path):
    shifts = [Shift(tmp_path).record(*[9_900_000] * 300) for _ in range(3)]
    assert [each.wait() for each in [log_command(shop, shift) for shift in [*shifts, shifts[0]]]] == [0] * 4
    assert shop.archive.count() == len(load(shop.workbook).records) == 900


@pytest.mark.slow
def test_a_kill_in_the_middle_of_a_fetch_leaves_all_of_it_or_none(shop, shift, pull, tmp_path):
    pull(shift.folder)
    long, journal = Shift(tmp_path).record(*[9_900_000] * 5000), shop.path / "archive.sqlite-journal"
    dice, torn = random.Random(23), 0
    for _ in range(3):
        with log_command(shop, long) as process:
            while not journal.exists() and process.poll() is None:
                time.sleep(0.001)
            time.sleep(dice.uniform(0, 0.03))
            process.kill()
        torn += journal.exists()
        assert shop.archive.count() in (3, 5003)
        shop.archive.set_stamp("a write", "clears the journal")
    pull(long.folder)
    assert torn and shop.archive.count() == len(load(shop.workbook).records) == 5003


def test_a_new_calibration_does_not_cover_the_lapse_before_it():
    calibrations = (Calibration(date(2026, 3, 1)), Calibration(date(2027, 3, 9), date(2026, 3, 10)))
    days = (date(2026, 3, 1), date(2026, 3, 2), date(2026, 3, 10), date(2027, 3, 10))
    lapsed = [NamedGauge(calibrations=calibrations).lapsed_on(day) for day in days]
    assert lapsed == [None, date(2026, 3, 1), None, date(2027, 3, 9)]


def test_the_reports_have_what_an_auditor_asks_for(shop, shift, pull, cli, tmp_path):
    pull(shift.folder)
    named = {"name": "G1", "tool": "Micrometer", "tool_serial": "77", "calibrations": [{"due": "2026-03-03"}]}
    stored = {"version": 1, "company": "=Nord", "gauges": {shift.log.log_id: named}}
    (shop.path / "shop.json").write_text(json.dumps(stored))
    assert "was due on 2026-03-03: 3" in cli("report", shop.path)[2]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(text in page for text in ("=Nord", "G1 with Micrometer (serial 77)", "Signature"))
    cli("report", shop.path, "--first-article")
    sheet = openpyxl.load_workbook(tmp_path / "first-article.xlsx").active
    assert (sheet["D2"].value, sheet["D2"].data_type) == ("=Nord", "s") and "WAS DUE" in sheet["I7"].value


def test_the_log_corrects_an_edited_export_aloud_and_leaves_a_lot_that_was_filled_in(shop, pull, tmp_path):
    shift = Shift(tmp_path).record(9_900_000, 9_910_000)
    first, second = load(shift.folder).records
    edited = [replace(first, setup=replace(first.setup, lot="L9")), replace(second, result=first.result)]
    shop.add(GaugeLog(edited), print, as_logged=False)
    shop.keep_copy(print, pytest.fail)
    assert f"are now as logged: {second.name}\n" in pull(shift.folder)
    assert shop.archive.records() == load(shop.workbook).records == [edited[0], second]
    shop.verify([first, second])


def test_practice_records_join_no_real_export_or_report(shift, cli, shop, tmp_path):
    practice = Export(tmp_path / "practice.csv")
    practice.add([replace(each, log_id="000000a1") for each in load(shift.folder).records], ())
    practice.save()
    assert "would be mixed" in cli("log", "--from", shift.folder, "--out", practice.path)[2]
    assert "would be mixed" in cli("report", shift.folder, practice.path)[2]


def test_a_company_of_null_is_no_company(tmp_path):
    (tmp_path / "shop.json").write_text('{"version": 1, "company": null}')
    assert remembered.details(tmp_path).company == ""


@pytest.mark.parametrize(
    "option", [("--since", "2031-01-01"), ("--part", "none"), ("--lot", "none"), ("--run", "999")]
)
def test_a_choice_of_nothing_is_told_what_there_is_as_for_a_log(shop, shift, pull, cli, option):
    pull(shift.folder)
    of_log, of_shop = (cli("report", source, *option) for source in (shift.folder, shop.path))
    assert of_shop[0] == 2 and of_shop[2].partition(";")[2] == of_log[2].partition(";")[2] != ""
