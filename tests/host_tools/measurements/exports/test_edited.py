"""Exports that went through a spreadsheet: re-saved ones read the same, and altered ones are called so."""

import csv
import html
import io
import itertools
import re
from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from tests.host_tools.measurements.samples import Shift
from tests.rig import Rig
from threadgauge import standards
from threadgauge.cli.log import _follow
from threadgauge.errors import Failure, Refusal
from threadgauge.lengths import convert
from threadgauge.measurements import exports
from threadgauge.measurements.exports.reader import load
from threadgauge.measurements.exports.writer import ALL_COLUMNS
from threadgauge.measurements.model import Audit
from threadgauge.sim.preset import preset
from threadgauge.standards import wires
from threadgauge.workflows import fetch

# M10x1.5-6g over wires of 0.866 mm, from ISO 965-2. The pitch diameter is the reading less 1.2990.
WIRES = {
    "diameter": "pitch",
    "min": "8.8620",
    "max": "8.9940",
    "method": "wires",
    "wire": "0.8660",
    "reading": "10.2300",
    "result": "8.9310",
}
FIRST_ROW = (
    "0123abcd-1,2026-03-24T06:00:47,A,20,M10x1.5-6g,major,9.9000,9.7320,9.9680,mm,go,no,direct,9.9000,,,"
    "0.0000,0.0000,ISO 965-1:1998,tabulated,1,1,1,1,cf2944bb,threadgauge 2,,,10.0000,caliper24"
)
DIRECT = dict.fromkeys(ALL_COLUMNS, "") | dict(zip(ALL_COLUMNS, FIRST_ROW.split(","), strict=False))
# The major diameter of 1/4-20 UNC-2A, from ASME B1.1.
INCH = {
    "thread": "1/4-20 UNC-2A",
    "standard": "ASME B1.1-1989",
    "origin": "computed",
    "unit": "in",
    "min": "0.24080",
    "max": "0.24890",
    "reading": "0.24500",
    "result": "0.24500",
}
ROUND_BY_CHANCE = {"thread": "1/4-20 UNC-3A", "min": "0.24200", "max": "0.25000"}
COATED = {"thread": "M10x1.5-6g PRECOAT", "origin": "computed", "min": "9.7220", "max": "9.9520"}


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def export(*changes, name="week.csv"):
    """An export with one piece for each set of changes."""
    writer = csv.DictWriter(text := io.StringIO(), ALL_COLUMNS)
    writer.writeheader()
    for seq, change in enumerate(changes, 1):
        writer.writerow(DIRECT | {"record": f"0123abcd-{seq}", "piece": seq} | change)
    Path(name).write_text(text.getvalue(), encoding="utf-8", newline="")
    return Path(name)


@pytest.fixture
def report(cli):
    def run(*words):
        assert cli("report", *words, "--out", "report.html")[0] == 0
        page = Path("report.html").read_text(encoding="utf-8")
        return html.unescape(
            " ".join(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.DOTALL).split())
        )

    return run


@pytest.mark.parametrize(
    "row",
    [
        {},
        {"zero": "0.0200", "reading": "9.9200"},
        WIRES,
        INCH,
        COATED,
        {"origin": "own", "max": "9.9500"},
        {"method": "comparator", "master": "9.8500", "zero": "1.0000", "reading": "1.0500"},
        {"method": "comparator", "master": "9.8500", "zero": "1.0000", "reading": "0.9500"},
        {"guard": "0.0700", "verdict": "uncertain"},
        {
            "diameter": "minor",
            "min": "",
            "max": "8.3440",
            "reading": "6.5",
            "result": "6.5",
            "verdict": "uncertain",
        },
    ],
)
def test_an_honest_row_is_not_called_altered(report, row):
    text = report(export(row))
    assert "altered" not in text.lower() and "as the file gives them" not in text


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"result": "9.8500"}, "go, but the reading 9.9000 gives 9.9000"),
        (WIRES | {"reading": "10.3090"}, "the reading 10.3090 gives 9.0100"),
        (WIRES | {"wire": "0.8950"}, "the reading 10.2300 gives 8.8440"),
        ({"method": "comparator", "master": "9.8500", "reading": "0.1500"}, "gives 10.0000"),
        ({"reading": "9.9800", "result": "9.9800"}, "go, but the result is over"),
        ({"reading": "9.7000", "result": "9.7000", "verdict": "uncertain"}, "but the result is under"),
        ({"verdict": "over"}, "over, but the result is in limits"),
        ({"guard": "0.0700"}, "the result is in the guard band"),
        ({"min": "9.73", "max": "9.97"}, "altered in the file : ISO 965-1:1998 gives 9.732 to 9.968 mm"),
        ({"min": ""}, "altered in the file"),
        ({"thread": "M10x1.5-4h"}, "gives 9.850 to 10.000 mm"),
        ({"unit": "in"}, "M10x1.5-6g is measured in mm"),
        ({"origin": "own", "max": "9.9900"}, "altered in the file"),
        (COATED | {"max": "9.9800"}, "altered in the file"),
        (COATED | {"min": "9.6000"}, "altered in the file"),
        (INCH | {"min": "0.241", "max": "0.249"}, "altered in the file"),
    ],
)
def test_a_row_that_no_longer_follows_from_itself(report, row, cause):
    text = report(export(row))
    assert cause in text and "Records that were altered after they left the gauge: 1." in text
    assert "100.0 %" not in text and not (
        "in the file" in cause and re.search("tabulated in|computed to", text)
    )


@pytest.mark.parametrize("thread", ["M10-6g", "1/4-20 UNC-2A", "M16xPh4.5P1.5-6g", "Tr20x4-7e", "G1/2A"])
def test_what_the_firmware_itself_records_over_wires_is_not_called_altered(cli, tmp_path, thread):
    limits = standards.limits(thread)
    band = wires.over_wires(limits, wires.choose_wire(limits))
    middle = round(convert((band.min + band.max) / 2, limits.unit, "mm") * 100)  # The caliper counts 0.01 mm.
    preset(tmp_path / "gauge", thread, "wires", None)
    rig = Rig(tmp_path / "gauge")
    past = round(convert(band.max - band.min, limits.unit, "mm") * 50) + 3
    for counts in (middle, middle + past, middle - past):
        rig.record(counts)
    assert cli("log", "--from", "gauge/log", "--out", "week.csv")[0] == 0
    found = [(record.verdict, record.audit) for record in load(Path("week.csv")).records]
    assert found == [(verdict, Audit()) for verdict in ("go", "over", "under")]


def test_an_altered_record_is_in_no_yield_and_no_index(report, cli):
    rows = [{"reading": f"9.90{digit}", "result": f"9.90{digit}"} for digit in range(3)]
    text = report(path := export(*rows, {"reading": "9.9900", "result": "9.8000"}))
    assert "Unfinished Altered Yield A, operation 20 4 3 0 0 0 1 75.0 %" in text
    assert "3 3 0 0 0 75.0 % 9.9000 9.9010 9.9020" in text
    assert "altered after their export: 1" in cli("log", "--from", path, "--out", "week.dfq")[2]
    assert "0123abcd-4 go altered" in Path("week.dfq").read_text()


def test_limits_before_coating_are_not_vouched_for_once_others_were_cut_short(report):
    text = report(export({"min": "9.73", "max": "9.97"}, COATED | {"min": "9.72", "max": "9.95"}))
    assert "9.7200 to 9.9500 mm , as the file gives them" in text and "computed to" not in text


def test_rows_are_checked_against_each_other_where_the_standard_cannot_tell():
    own = {"origin": "own", "max": "9.9500"}
    special = WIRES | {"thread": "Z7", "standard": "Works"}
    found = load(export(own, own, own | {"max": "9.9600"}, special, special, special | {"result": "8.9"}))
    assert [record.altered for record in found.records] == [False, False, True] * 2


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (INCH | {"min": "0.24070"}, "not today's figures"),
        # The standard has 0.2419 to 0.2500 in, so these are one step off, and round only by chance.
        (INCH | ROUND_BY_CHANCE, "not today's figures"),
        ({"thread": "Z7"}, "cannot be worked"),
    ],
)
def test_limits_that_cannot_be_confirmed_are_not_quoted_as_the_standard_s(report, row, cause):
    text = report(export(row))
    assert cause in text and not re.search("altered|tabulated in|computed to", text)


@pytest.mark.parametrize(
    ("written", "first_day", "is_a_guess"),
    [
        (["03/04/2026 06:00", "03/13/2026 06:00"], (3, 4), False),
        (["03/04/2026 06:00", "13/04/2026 06:00"], (4, 3), False),
        (["12/03/2026 06:00", "01/04/2026 06:00"], (3, 12), False),
        (["03/12/2026 06:00", "04/01/2026 06:00"], (3, 12), False),
        (["03/04/2026 06:00", "04/04/2026 06:00", "05/04/2026 06:00"], (4, 3), True),
        (["3/4/2026 6:00", "3/4/2026 7:00"], (3, 4), True),
    ],
)
def test_day_and_month_are_told_apart(written, first_day, is_a_guess):
    found = load(export(*({"time": time} for time in written)))
    assert found.records[0].time == datetime(2026, *first_day, 6)
    assert ["give --dates" in line for line in found.warnings] == [True] * is_a_guess


def test_the_option_settles_what_the_file_does_not(report, cli, tmp_path):
    with pytest.raises(Refusal, match="give --dates dmy or --dates mdy"):
        load(path := export({"time": "03/04/2026 06:00"}))
    assert "taken 2026-04-03 06:00" in report(path, "--dates", "dmy")
    assert "3/4/2026 6:00 is 4 March 2026" in report(path := export({"time": "3/4/2026 6:00"}))
    # A file that is written again would keep a wrong guess for ever.
    words = ["log", "--from", Shift(tmp_path).record(9_900_000).folder, "--out", path]
    assert cli(*words)[0] == 2 and cli(*words, "--dates", "mdy")[0] == 0


def test_a_day_without_its_time():
    found = load(export({"time": "1 Mar 2026"}))
    assert found.records[0].time == datetime(2026, 3, 1) and "times of day are gone" in found.warnings[0]


def test_a_workbook_made_from_the_csv_with_an_extract_and_rows_out_of_sight():
    path = export(*[{"part": "'0042", "operation": "'010"}] * 3)
    book = openpyxl.Workbook()
    extract = book.create_sheet("For the customer")
    for row in csv.reader(path.read_text(encoding="utf-8").splitlines()):
        book.active.append([float(cell) if re.fullmatch(r"\d\.\d+", cell) else cell or None for cell in row])
        extract.append(row[:15])
    book.active["H2"].number_format = '0.00" mm"'
    book.active.row_dimensions[3].hidden = True
    book.active["A4"].font = book.active["G4"].font = Font(strike=True)
    book.save("week.xlsx")
    found = load(Path("week.xlsx"))
    assert found.records == load(path).records and found.records[0].setup.part == "0042"
    assert not any(record.altered for record in found.records)
    for words in (
        "'For the customer': the sheet is ignored",
        "row 3: it is hidden",
        "row 4: it is struck",
    ):
        assert words in "".join(found.warnings)


def test_wildcards_take_several_exports_but_not_excel_s_lock(report):
    export({}, name="week1.csv")
    export({"record": "0123abcd-2"}, name="week2.csv")
    Path("~$week2.csv").write_text("locked")
    assert "2 records from week1.csv, week2.csv" in report("*week?.csv")


class Line:
    """Stands for the cable: it plays each line, or does what each function does."""

    def __init__(self, *events):
        self.events = events

    def listen(self):
        for event in self.events:
            yield event if isinstance(event, bytes) else event() or b""
        raise KeyboardInterrupt


def test_following_outlasts_a_workbook_that_is_open_or_half_saved(tmp_path, monkeypatch, capsys):
    first, second, third = Shift(tmp_path).record(9_900_000, 9_910_000, 9_920_000).live
    path, save, seconds = Path("week.xlsx"), exports.save, itertools.count()
    monkeypatch.setattr(fetch.time, "monotonic", lambda: 100 ** (next(seconds) // 2))
    whole = []

    def half_save():
        whole.append(path.read_bytes())
        path.write_bytes(whole[0][:100])

    def locked(target, data):
        if target == path:
            raise Failure("cannot write week.xlsx")
        save(target, data)

    events = [first, b"", second, half_save, lambda: path.write_bytes(whole[0]) and None, third]
    _follow(Line(*events, lambda: monkeypatch.setattr(exports, "save", locked)), [exports.Export(path)])
    out, err = capsys.readouterr()
    assert "damaged" in err and "up to date again" in out and len(load(path).records) == 2
    assert "--from week.unsaved-1.xlsx --out week.xlsx" in err
    assert len(load(Path("week.unsaved-1.xlsx")).records) == 3


def test_the_log_is_not_cleared_into_a_workbook_that_is_open(cli):
    Path("~$week.xlsx").write_text("locked")
    status, _, err = cli("log", "--clear", "--out", "week.xlsx", "--port", "no-such-port")
    assert status == 3 and "week.xlsx is open in a spreadsheet" in err


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        ("apostrophe_week_resaved.xlsx", "0042, operation 010", "'0042"),
        ("two_places.csv", "8.8600 to 8.9900 mm , altered in the file", "as tabulated"),
        ("typed_over.csv", "gives 9.0100", "60 60 0 0 0 0 100.0 %"),
        ("us_dates.csv", "taken 2026-03-02 07:00", "altered"),
        ("extract_sheet.xlsx", "140 records", "altered"),
    ],
)
def test_cases(shared, report, name, present, absent):
    text = report(shared / "cases/exports" / name)
    assert present in text and absent not in text
