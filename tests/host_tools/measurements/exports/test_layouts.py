"""A pull changes only the records' own range, or is refused whole. Two pulls at once lose nothing."""

import csv
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table, TableFormula

from tests.host_tools.measurements.samples import LABELS, Shift
from tests.places import STORED
from threadgauge import saving
from threadgauge.measurements.exports.reader import load

SOFFICE = shutil.which("soffice")


@pytest.fixture
def book(tmp_path, monkeypatch):
    """Release 0.1.0's workbook: three records under the headings A to Z."""
    monkeypatch.chdir(tmp_path)
    return openpyxl.load_workbook(STORED / "v1/measurements.xlsx")


@pytest.fixture
def pull(cli, tmp_path, book):
    def run(**labels):
        book.save("out.xlsx")
        before = Path("out.xlsx").read_bytes()
        shift = Shift(tmp_path).use(**labels).record(9_900_000, 9_910_000)
        status, _, err = cli("log", "--from", shift.folder, "--out", "out.xlsx")
        assert (status == 2) == (Path("out.xlsx").read_bytes() == before)
        return err or openpyxl.load_workbook("out.xlsx").active

    return run


def as_table(sheet, ref="A1:Z4", **options):
    sheet.auto_filter.ref = None
    sheet.add_table(table := Table(displayName="Records", ref=ref, **options))
    return table


def side_table(sheet, first="AB", second="AC"):
    sheet[f"{first}1"], sheet[f"{second}1"], sheet[f"{first}2"] = "Batch", "Heat", "L-1"
    sheet.add_table(Table(displayName="Heats", ref=f"{first}1:{second}2"))


def test_what_stands_beside_the_records_stays_outside_their_range(book, pull):
    as_table(book.active)
    side_table(book.active)
    book.active["AE1"], book.active.print_area = "=AVERAGE(G:G)", "A1:L4"
    sheet = pull()
    assert dict(sheet.tables.items()) == {"Records": "A1:Z6", "Heats": "AB1:AC2"}
    assert sheet.print_area.endswith("$A$1:$L$6") and sheet["AE1"].value == "=AVERAGE(G:G)"


def test_new_columns_with_no_room_are_refused_and_the_remedy_works(book, pull):
    book.active["AB2"] = "Mean"
    assert "AB2 is in their way: insert 17 empty columns" in pull(**LABELS)
    book.active.insert_cols(28, 17)
    assert pull(**LABELS)["AA5"].value == "0042"


def test_a_table_that_touches_the_records_is_not_enclosed(book, pull):
    side_table(book.active, "AA", "AB")
    assert "another table at AA1" in pull(**LABELS)


def test_merged_cells_in_the_way_are_named(book, pull):
    book.active.merge_cells("A6:I7")
    assert "merged cells at A6:I7" in pull()


def test_a_row_of_totals_is_named(book, pull):
    as_table(book.active, "A1:Z5", totalsRowCount=1)
    assert "row of totals at A5" in pull()


def test_a_calculated_column_is_named(book, pull):
    book.active["AA1"] = "margin"
    table = as_table(book.active, "A1:AA4")
    table._initialise_columns()
    for column, cell in zip(table.tableColumns, book.active[1], strict=True):
        column.name = cell.value
    table.tableColumns[-1].calculatedColumnFormula = TableFormula(attr_text="G2-H2")
    assert "calculated column at AA1" in pull()


@pytest.mark.slow
@pytest.mark.skipif(not SOFFICE, reason="needs LibreOffice: apt-get install libreoffice-calc")
def test_libreoffice_shows_new_results_of_formulas_at_second_hand(book, cli, tmp_path):
    def convert(kind, name):
        profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
        command = [SOFFICE, profile, "--headless", "--convert-to", kind, "--outdir", "saved", name]
        subprocess.run(command, check=True, capture_output=True)

    book.defined_names["Results"] = DefinedName("Results", attr_text="Measurements!$G:$G")
    book.active["AB1"], book.active["AC1"] = "=COUNT(Results)", "=AB1*2"
    book.save("out.xlsx")
    convert("xlsx", "out.xlsx")
    assert cli("log", "--from", Shift(tmp_path).record(9_900_000).folder, "--out", "saved/out.xlsx")[0] == 0
    convert("csv", "saved/out.xlsx")
    with open("saved/out.csv", encoding="latin-1") as file:
        assert next(csv.reader(file))[-2:] == ["4", "8"]


@pytest.mark.slow
def test_pulls_at_once_lose_nothing(tmp_path):
    shifts = [Shift(tmp_path).record(*[9_900_000] * 300) for _ in range(4)]
    log = [sys.executable, "-m", "threadgauge", "log", "--out", tmp_path / "all.xlsx", "--from"]
    pulls = [subprocess.Popen([*log, shift.folder], stdout=subprocess.DEVNULL) for shift in shifts]
    assert [each.wait() for each in pulls] == [0] * 4 and len(load(tmp_path / "all.xlsx").records) == 1200


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such modes")
def test_saving_keeps_permissions(tmp_path):
    (path := tmp_path / "a.csv").touch(0o640)
    saving.save(path, b"new")
    assert (path.stat().st_mode & 0o777, path.read_bytes()) == (0o640, b"new")


def test_saving_outlasts_a_scanner(tmp_path, monkeypatch):
    refusals, replace = [PermissionError()] * 2, Path.replace

    def scanned(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", scanned)
    saving.save(tmp_path / "a.csv", b"new")
    assert (tmp_path / "a.csv").read_bytes() == b"new"
