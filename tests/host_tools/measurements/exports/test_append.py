"""A pull into a file that its user has made their own. openpyxl plays the user, and checks the result."""

import csv
import random
import re
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.table import Table

from tests.fuzz import FUZZ
from tests.host_tools.damage import damaged_archive, with_replaced
from tests.host_tools.measurements.samples import LABELS, Shift
from tests.places import STORED
from threadgauge.errors import Refusal
from threadgauge.measurements.exports import Export
from threadgauge.measurements.exports.reader import load
from threadgauge.measurements.exports.writer import ALL_COLUMNS
from threadgauge.measurements.reports import process

RELEASED = STORED / "v1"
OLD = load(RELEASED / "log").records
SHEET = "xl/worksheets/sheet1.xml"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shift(tmp_path):
    return Shift(tmp_path).use(**LABELS).record(9_900_000, 9_910_000)


@pytest.fixture
def pull(cli, shift):
    """Pulls the shift, and checks that the file then ends with its records."""

    def run(name="out.xlsx"):
        status, out, err = cli("log", "--from", shift.folder, "--out", name)
        assert (status, err) == (0, "")
        new = load(shift.folder).records
        assert [each for each in load(Path(name)).records if each.log_id == shift.log.log_id] == new
        return out

    return run


@pytest.fixture
def book():
    """The release's workbook: three records under 26 headings, A to Z."""
    return openpyxl.load_workbook(RELEASED / "measurements.xlsx")


def values(cells):
    return [cell.value for cell in cells]


def parts(name="out.xlsx"):
    with zipfile.ZipFile(name) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


@pytest.mark.parametrize("name", ["measurements.csv", "measurements.xlsx"])
def test_new_records_follow_released_ones(pull, shift, name):
    shutil.copy(RELEASED / name, name)
    assert "2 new, 5 in all" in pull(name)
    shift.withdraw().use(unit="in").record(9_920_000)
    assert "1 new, 6 in all" in pull(name)
    assert load(Path(name)).records[:3] == OLD and not list(Path().glob("*earlier*"))


def test_columns_sheets_formulas_and_charts_survive_every_pull(book, pull, shift):
    sheet = book.active
    sheet["AA1"], sheet["AA3"] = "Note", "new insert"
    for row in range(2, 20):
        sheet[f"AB{row}"] = f"=G{row}-H{row}"
    sheet["G2"].font = Font(color="FF0000")
    summary = book.create_sheet("Summary", 0)
    summary["A1"] = "=AVERAGE(Measurements!G:G)"
    chart = LineChart()
    chart.add_data(Reference(sheet, 7, 1, 7, 100))
    summary.add_chart(chart)
    book.save("out.xlsx")
    before = parts()

    pull()
    shift.withdraw().record(9_920_000)
    pull()
    after = parts()
    changed = {SHEET, "xl/worksheets/sheet2.xml", "xl/styles.xml", "xl/workbook.xml"}
    assert {part for part in before if after[part] != before[part]} == changed
    assert any("chart" in part for part in after) and b'fullCalcOnLoad="1"' in after["xl/workbook.xml"]
    summary, sheet = openpyxl.load_workbook("out.xlsx").worksheets
    assert summary["A1"].value == "=AVERAGE(Measurements!G:G)"
    assert values(sheet[1][26:32]) == ["Note", None, "lot", "operator", "nominal", "instrument"]
    assert values(sheet[3][26:32]) == ["new insert", "=G3-H3", None, None, None, None]
    assert values(sheet[6][26:32]) == [None, "=G6-H6", "0042", "Jürgen", 10, "digimatic"]
    assert values(sheet["L"][1:7]) == ["no", "yes", "no", "no", "yes", "no"]
    assert sheet["G2"].font.color.rgb == "00FF0000" and sheet["AC1"].font.bold
    assert (sheet["B5"].value, sheet["G5"].number_format) == (datetime(2026, 3, 4, 6, 0, 47), "0.0000")
    assert sheet.auto_filter.ref == f"A1:{get_column_letter(len(ALL_COLUMNS) + 2)}7"
    assert [path.name for path in Path().glob("*earlier*")] == ["out.earlier-1.xlsx"]


def test_a_lot_column_that_the_user_kept_by_hand_is_carried_on(book, pull):
    sheet = book.active
    sheet["AA1"], sheet["AA2"], sheet["AB1"], sheet["AB2"] = "Lot", "L-1", "Nominal", "see drawing"
    book.save("out.xlsx")
    pull()
    assert [each.setup.lot for each in load(Path("out.xlsx")).records] == ["L-1", "", "", "0042", "0042"]
    assert openpyxl.load_workbook("out.xlsx").active["AB2"].value == "see drawing"


def test_what_the_user_fills_in_stays_and_what_they_change_is_kept_in_a_copy(pull, shift, cli):
    shift.use(operator="").record(9_920_000)
    pull("out.csv")
    path = Path("out.csv")
    path.write_bytes(path.read_bytes().replace(b"'0042,,", b"'0042,Anna,"))
    words = ["log", "--from", shift.record(9_930_000).folder, "--out", path]
    assert "earlier" not in cli(*words)[1]
    assert [each.setup.operator for each in load(path).records] == ["Jürgen", "Jürgen", "Anna", ""]
    path.write_bytes(edited := path.read_bytes().replace(b"'0042", b"43"))
    said = cli(*words)[1]
    assert "lot: put back as the gauge has it, in 4 of the records" in said
    assert "out.earlier-1.csv" in said and Path("out.earlier-1.csv").read_bytes() == edited
    assert {each.setup.lot for each in load(path).records} == {"0042"}


def test_a_range_formatted_as_a_table_takes_in_the_new_rows_and_columns(book, pull):
    book.active.auto_filter.ref = None
    book.active.add_table(Table(displayName="Readings", ref="A1:Z4"))
    book.active["AA1"], book.active["AB2"] = "Note", "beside it"
    book.save("out.xlsx")
    pull()
    sheet = openpyxl.load_workbook("out.xlsx").active
    table = sheet.tables["Readings"]
    assert (table.ref, table.autoFilter.ref) == (f"A1:{get_column_letter(len(ALL_COLUMNS) + 2)}6",) * 2
    assert (
        table.column_names == values(sheet[1])
        and len({each.id for each in table.tableColumns}) == len(ALL_COLUMNS) + 2
    )


def test_moved_columns_a_title_totals_and_the_calendar_of_1904(book, pull):
    book.epoch = CALENDAR_MAC_1904
    sheet = book.active
    sheet.insert_cols(3)
    sheet.insert_rows(1, 2)
    sheet["A1"], sheet["C3"], sheet["C4"], sheet["A8"], sheet["H8"] = "Week 9", "Machine", "L2", "Mean", "=1"
    book.save("out.xlsx")
    pull()
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert values(sheet["H"][3:]) == [9.85, 9.021, 8.931, None, "=1", 9.9, 9.91] and sheet["C4"].value == "L2"
    assert sheet["B9"].value == datetime(2026, 3, 4, 6, 0, 47)


def test_records_that_were_moved_to_another_sheet_are_not_added_again(pull, shift, cli):
    pull()
    book = openpyxl.load_workbook("out.xlsx")
    book.copy_worksheet(book.active).title = "March"
    book.active.delete_rows(2, 2)
    book.save("out.xlsx")
    assert cli("log", "--from", shift.withdraw().record(9_920_000).folder, "--out", "out.xlsx")[0] == 0
    book = openpyxl.load_workbook("out.xlsx")
    assert values(book["Measurements"]["G"]) == ["result", 9.92]
    assert values(book["March"]["L"]) == ["withdrawn", "no", "yes"]


def test_a_formula_is_never_written_over(book, cli, shift):
    book.active["AA1"], book.active["AA5"] = "Lot", "=1"
    book.save("out.xlsx")
    before = parts()
    sheet = before[SHEET].replace(b'<c r="AA5">', b'<c r="AA5" t="str">')  # Its result is an empty text.
    repack(before | {SHEET: sheet})
    status, _, err = cli("log", "--from", shift.folder, "--out", "out.xlsx")
    assert status == 2 and "formula in AA5" in err and parts()[SHEET] == sheet


def test_results_that_new_records_outdate_are_not_left_standing(book, pull):
    book.create_sheet("Mine").append(["=COUNT(Measurements!G:G)", "=A1*2"])
    book.active["AA1"], book.active["AA2"] = "Lot", "=VLOOKUP(A2,AF:AG,2)"
    book.active["AB2"], book.active["AC2"] = "=MAX(G:G)", "=G2-H2"
    book.save("out.xlsx")
    repack({part: re.sub(rb"<v ?/>|<v></v>", b"<v>3</v>", xml) for part, xml in parts().items()})
    pull()
    results = openpyxl.load_workbook("out.xlsx", data_only=True)
    assert values(results["Mine"][1]) == [None, None] and values(results.active[2][26:29]) == [3, None, None]
    assert openpyxl.load_workbook("out.xlsx")["Mine"]["A1"].value == "=COUNT(Measurements!G:G)"


def repack(contents):
    with zipfile.ZipFile("out.xlsx", "w") as archive:
        for part, data in contents.items():
            archive.writestr(part, data)


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r"(<row|</row>|<c )", r"\n  \1", xml),
        lambda xml: re.sub(r'<c (r="\w+")([^>]*?)(/?)>', r"<c\2 \1\3>", xml),
        lambda xml: re.sub(r'<row r="\d+"', "<row", xml).replace('"', "'"),
        lambda xml: re.sub(r' r="[A-M]\d+"', "", xml),
    ],
    ids=["prefixed", "indented", "address last", "rows unnumbered", "cells unnumbered"],
)
def test_xml_as_other_programs_write_it(pull, respell):
    contents = parts(RELEASED / "measurements.xlsx")
    repack(contents | {SHEET: respell(contents[SHEET].decode())})
    assert load(Path("out.xlsx")).records == OLD
    pull()
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert values(sheet["G"][1:]) == [9.85, 9.021, 8.931, 9.9, 9.91] and sheet["AB6"].value == "Jürgen"


@pytest.mark.parametrize("encoding", ["cp1252", "utf-16"])
def test_a_csv_keeps_its_notes_its_separator_and_its_decimal_mark(pull, encoding):
    rows = list(csv.reader((RELEASED / "measurements.csv").read_text("utf-8-sig").splitlines()))
    notes = ["Bemerkung", 'Maß; "neu"\nzweite Zeile', "", "=1+1"]
    with open("out.csv", "w", encoding=encoding, newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerows([["Woche 9"], []])
        for note, row in zip(notes, rows, strict=True):
            writer.writerow([note, *(re.sub(r"^(\d+)\.(\d+)$", r"\1,\2", cell) for cell in row)])
    pull("out.csv")
    with open("out.csv", encoding="utf-16" if encoding == "utf-16" else "utf-8-sig", newline="") as file:
        rows = list(csv.reader(file, delimiter=";"))
    assert rows[:2] == [["Woche 9"], []] and [row[0] for row in rows[2:]] == [*notes, "", ""]
    assert rows[-1][7] == "9,9100" and rows[-1][-len(ALL_COLUMNS[ALL_COLUMNS.index("lot") :]) :][:4] == [
        "'0042",
        "Jürgen",
        "10,0000",
        "digimatic",
    ]


def test_a_file_of_many_blocks(tmp_path, cli):
    shift = Shift(tmp_path).use(**LABELS, part="Ø" * 40).record(*range(9_800_000, 9_805_000))
    for name in ("out.csv", "out.xlsx"):
        assert cli("log", "--from", shift.folder, "--out", name)[0] == 0
        assert load(Path(name)).records == load(shift.folder).records
    assert Path("out.csv").stat().st_size > 1 << 20


def test_a_file_that_is_not_what_its_name_says_is_written_anew_and_kept(pull):
    shutil.copy(RELEASED / "measurements.csv", "out.xlsx")
    assert "out.earlier-1.xlsx" in pull() and openpyxl.load_workbook("out.xlsx").active.max_row == 6


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [
        (SHEET, b'<row r="3"', b'<row r="-3"'),
        (SHEET, b'<row r="3"', b'<row r="1e30"'),
        ("_rels/.rels", b'/officeDocument"', b'/other"'),  # Only adding looks at this part.
    ],
    ids=range(3),
)
def test_a_damaged_workbook_is_refused_and_left_as_it_is(cli, shift, part, old, new):
    damaged = with_replaced((RELEASED / "measurements.xlsx").read_bytes(), part, old, new)
    Path("out.xlsx").write_bytes(damaged)
    status, _, err = cli("log", "--from", shift.folder, "--out", "out.xlsx")
    assert status == 2 and "out.xlsx: it is damaged" in err and Path("out.xlsx").read_bytes() == damaged


ODD_CELLS = [
    *(
        "",
        "0",
        "-1",
        "1e99",
        "1e-99",
        "9" * 12,
        "9,85",
        "0.00001",
        "#REF!",
        "=A1",
        "'",
        "²",
        "yes",
        "go",
        "under",
    ),
    *(
        "in",
        "wires",
        "comparator",
        "pitch",
        "minor",
        "typed",
        "threadgauge 3",
        "M3-6H",
        "Tr20x4-7e",
        "record",
    ),
    *("3/2/2026", "13/2/2026 7:00", "46082.6", "9999-12-31T23:59:59.999", "0001-01-01T00:00:00"),
]


def edited_csv(rng):
    rows = list(csv.reader((RELEASED.parent / "v2/measurements.csv").read_text("utf-8-sig").splitlines()))
    for _ in range(rng.randint(1, 3)):
        row = rng.choice(rows)
        at = rng.randrange(len(row))
        cell = rng.choice((rng.choice(ODD_CELLS), rng.choice(ODD_CELLS), rng.choice(rng.choice(rows))))
        row[at : at + (rng.random() < 0.95)] = [cell]
    with Path("out.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=rng.choice(",;")).writerows(rows)
    return Path("out.csv")


def damaged_xlsx(rng):
    whole = (RELEASED.parent / rng.choice(("v1", "v2")) / "measurements.xlsx").read_bytes()
    Path("out.xlsx").write_bytes(damaged_archive(rng, whole, SHEET))
    return Path("out.xlsx")


@pytest.mark.parametrize(("spoilt", "cases"), [(edited_csv, 120), (damaged_xlsx, 40)])
@pytest.mark.slow
def test_fuzzed_exports_are_reported_on_and_added_to_or_refused(shift, spoilt, cases):
    rng, new, outcomes = random.Random(9102), load(shift.folder).records, set()
    for _ in range(cases * FUZZ):
        path = spoilt(rng)
        before = path.read_bytes()
        try:
            if old := load(path, keep_unfit=True).records:
                assert process.render(old, source="", damage=[], missing=[], readings=True)
            export = Export(path)
            export.add(new, [])
            export.save()
        except Refusal as refusal:
            assert str(refusal).startswith(f"{path}: ") and path.read_bytes() == before
            outcomes.add("refused")
        else:
            assert [each.key for each in load(path).records] == [each.key for each in (*old, *new)]
            outcomes.add("added to")
    assert outcomes == {"added to", "refused"}


def test_every_file_after_from_is_taken(cli, tmp_path):
    weeks = [Shift(tmp_path).record(*[9_900_000] * count).folder for count in (2, 3)]
    out = tmp_path / "both.csv"
    assert cli("log", "--from", weeks[0], "--from", weeks[1].parent, "--out", out)[0] == 0
    assert len(load(out).records) == 5
    assert "--from a.csv --from b.csv" in cli("log", "--from", "a.csv", "b.csv")[2]


def test_an_option_that_takes_one_value_says_when_it_was_given_two(cli, tmp_path):
    log = Shift(tmp_path).record(9_900_000).folder
    status, _, err = cli("report", log, "--out", tmp_path / "a.html", "--out", tmp_path / "b.html")
    assert status == 0 and "--out takes one value, so only" in err and not (tmp_path / "a.html").exists()
