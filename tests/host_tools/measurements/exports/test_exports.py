import csv
import io
import re
from datetime import datetime
from pathlib import Path

import aqdefreader
import openpyxl
import pytest

from tests.host_tools.measurements.samples import LABELS, Shift
from tests.places import ROOT
from threadgauge.errors import Refusal
from threadgauge.measurements.exports import writer
from threadgauge.measurements.exports.reader import load

# Format 1 as first released: this must always be read.
FORMAT_1 = (
    "record,time,part,operation,thread,diameter,result,min,max,unit,verdict,withdrawn,method,reading,wire,"
    "master,zero,guard,standard,origin,run,piece,step,steps,table,format\r\n"
    "0123abcd-1,2026-03-24T06:00:47,Düse,20,M10x1.5-6g,major,9.9000,9.7320,9.9680,mm,go,no,direct,9.9000,,"
    ",0.0000,0.0000,ISO 965-1:1998,tabulated,1,1,1,1,cf2944bb,threadgauge 1\r\n"
)
HOSTILE = [
    "=1+1",
    "+A1",
    "-2",
    "@SUM(A1)",
    "'quoted",
    "#N/A",
    "00123",
    "10-32",
    "1e5",
    "3.10",
    "TRUE",
    "MAR-1",
    "(100)",
    "$5",
    "12 €",
    "5 PM",
    "7:30 am",
    "1 1/2",
    "1 Mar 2026",
    "3. Okt",
    "WAHR",
]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def shift(tmp_path):
    return Shift(tmp_path).use(part="Düse", operation="20").record(9_900_000, 9_970_000)


@pytest.fixture
def export(cli):
    def run(shift, name):
        status, out, err = cli("log", "--from", shift.folder, "--out", name)
        assert (status, err) == (0, "")
        return out

    return run


def test_the_csv_is_format_3(tmp_path, export):
    shift = Shift(tmp_path).use(part="Düse", operation="20", table_crc="cf2944bb", **LABELS)
    shift.clock = datetime(2026, 3, 24, 6)
    export(shift.record(9_900_000), "out.csv")
    expected = FORMAT_1.replace("0123abcd", shift.log.log_id)
    added = "lot,operator,nominal,instrument,place,places,smallest,largest,spread,max_spread"
    added += ",revision,char_no,coating,simulated,stand_off,taper,basic"
    expected = expected.replace("format", f"format,{added}")
    expected = expected.replace("threadgauge 1", "threadgauge 3,'0042,Jürgen,10.0000,digimatic" + "," * 13)
    assert Path("out.csv").read_bytes() == expected.encode("utf-8-sig")


@pytest.mark.parametrize("name", ["out.csv", "OUT.XLSX"])
def test_a_file_gathers_records_and_later_withdrawals_from_several_gauges(shift, export, tmp_path, name):
    export(shift, name)
    assert "1 new, 3 in all" in export(shift.withdraw().record(9_800_000), name)
    other = Shift(tmp_path).use(unit="in", min_nm="", origin="provisional", method="wires", wire_nm=866_000)
    other.clock = None
    assert "1 new, 4 in all" in export(other.record(9_500_001), name)
    before = Path(name).stat().st_ino
    assert "0 new, 4 in all" in export(shift, name)
    assert load(Path(name)).records == load(shift.folder).records + load(other.folder).records
    assert Path(name).stat().st_ino == before and not list(tmp_path.glob("*earlier*"))


def test_text_stays_text(shift, export):
    for part in [*HOSTILE, 'a,"b";c', "4711", "12345-001"]:
        shift.use(part=part, lot=part, operator=part).record(9_900_000)
    export(shift, "out.csv")
    export(shift, "out.xlsx")
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        parts = [row["part"] for row in csv.DictReader(file)][2:]
    assert parts == ["'" + part for part in HOSTILE] + ['a,"b";c', "4711", "12345-001"]
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet["C"][3:-3]] == [(part, "s") for part in HOSTILE]
    assert [sheet[at].value for at in ("B2", "G2")] == [datetime(2026, 3, 4, 6, 0, 47), 9.9]
    assert load(Path("out.csv")).records == load(Path("out.xlsx")).records == load(shift.folder).records


def semicolons(text):
    return re.sub(r"(?<=;)(\d+)\.(\d+?)0*(?=;)", r"\1,\2", text.replace(",", ";"))


def reordered(text):
    rows = [[*reversed(row), "Note"] for row in csv.reader(io.StringIO(text))]
    return "\n".join(",".join(row) for row in rows)


@pytest.mark.parametrize(
    "saved",
    [
        semicolons(FORMAT_1).encode("cp1252"),
        FORMAT_1.replace(",", "\t").encode("utf-16"),
        ("Week 13,,\n\n" + FORMAT_1 + ",,,\nMean,,,,,,9.9\n" + FORMAT_1).encode(),
        reordered(FORMAT_1).encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", "3/24/2026 6:00:47 AM").replace("9.9000", "9.9").encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", "24.03.2026 06:00:47").replace("\r\n", "\r").encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", "46105.2505439815").encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", "24 Mar 2026 06:00:47").encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", '"Tuesday, March 24, 2026 6:00:47 a.m."').encode(),
        FORMAT_1.replace("2026-03-24T06:00:47", "24. März 26 06:00:47").replace(",no,", ",nein,").encode(),
        FORMAT_1.replace(",20,", ",20.0,").replace(",1,1,1,1,", ",1.0000,1.000,1.0,1,").encode(),
    ],
    ids=[
        "german",
        "unicode text",
        "titled and pasted twice",
        "columns moved",
        "american",
        "dotted date",
        "days",
        "month by name",
        "long american date",
        "german words",
        "whole numbers with decimals",
    ],
)
def test_a_file_saved_by_a_spreadsheet_reads_the_same(saved):
    Path("clean.csv").write_bytes(FORMAT_1.encode())
    Path("saved.csv").write_bytes(saved)
    assert set(load(Path("saved.csv")).records) == set(load(Path("clean.csv")).records) != set()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("major,9.9000", "major,9.9700", "row 2: the verdict go does not fit"),
        ("major,9.9000", "major,99000", "lost its decimal mark"),
        ("major,9.9000", "major,9,9000", "has a comma split a cell"),
        ("major,9.9000", "major,####", "must be a plain number"),
        ("2026-03-24T06:00:47", "03/04/2026 06:00", "day or month first"),
        ("0123abcd-1", "", "not the name of a record"),
        ("threadgauge 1", "threadgauge 4", "update threadgauge"),
        (",withdrawn,", ",gone,", "one column headed withdrawn"),
        (FORMAT_1, "Part,Designation\n", "not a CSV or xlsx file from 'threadgauge log'"),
        (FORMAT_1, "PK\x03\x04", "is not an xlsx workbook"),
    ],
    ids=lambda text: text[:20].isprintable() and text[:20],
)
def test_a_file_that_cannot_be_trusted_is_refused_and_left_alone(shift, cli, old, new, cause):
    data = FORMAT_1.replace(old, new).encode()
    Path("out.csv").write_bytes(data)
    status, _, err = cli("log", "--from", shift.folder, "--out", "out.csv")
    assert status == 2 and cause in err and Path("out.csv").read_bytes() == data


def test_an_edited_result_is_not_merged_silently(shift, export, cli):
    export(shift, "out.csv")
    Path("out.csv").write_bytes(Path("out.csv").read_bytes().replace(b"major,9.9000", b"major,9.8500"))
    status, _, err = cli("log", "--from", shift.folder, "--out", "out.csv")
    assert status == 2 and "two different records" in err


def test_a_users_notes_are_never_overwritten(shift, export):
    export(shift, "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    book.active["AZ2"], book.active["L2"] = "new insert", "yes"
    book.create_sheet("Chart", 0)["A1"] = "mine"
    book.save("out.xlsx")
    edited = Path("out.xlsx").read_bytes()
    export(shift, "out.xlsx")
    assert Path("out.xlsx").read_bytes() == edited
    assert "kept as it was in out.earlier-1.xlsx" in export(shift.record(9_800_000), "out.xlsx")
    assert Path("out.earlier-1.xlsx").read_bytes() == edited
    assert [record.withdrawn for record in load(Path("out.xlsx")).records] == [True, False, False]


def test_a_file_that_is_open_in_excel(shift, export, cli, monkeypatch, tmp_path):
    export(shift, "out.csv")
    before = Path("out.csv").read_bytes()

    def locked(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", locked)
    status, _, err = cli("log", "--from", shift.record(9_800_000).folder, "--out", "out.csv")
    assert status == 3 and "close it if it is open in Excel" in err
    assert Path("out.csv").read_bytes() == before and not list(tmp_path.glob("*.tmp"))


def test_an_independent_reader_agrees_with_the_dfq(shift, export):
    shift.clock = datetime(2026, 3, 24, 6)  # that reader takes the month first where it can
    shift.record(9_850_000).withdraw().use(diameter="minor", min_nm="", max_nm=8_344_000).record(8_200_000)
    shift.clock = None
    shift.use(
        part="", operation="", thread="1/4-20 UNC-2A", diameter="pitch", unit="in", origin="provisional"
    )
    export(shift.use(min_nm=5_402_580, max_nm=5_496_560).record(5_461_000), "out.dfq")

    nozzle, stud = aqdefreader.read_dfq_file("out.dfq").get_parts()
    assert [nozzle.get_data("K1001"), nozzle.get_data("K1086")] == ["Düse", 20]
    assert stud.get_data("K1001") == "1/4-20 UNC-2A"
    assert [
        [each.get_data(key) for key in ("K2002", "K2110", "K2111", "K2142")]
        + [float(value.value) for value in each.get_measurements()]
        for each in nozzle.get_characteristics() + stud.get_characteristics()
    ] == [
        ["M10x1.5-6g major diameter", "9.7320", "9.9680", "mm", 9.9, 9.97],
        ["M10x1.5-6g minor diameter", None, "8.3440", "mm", 8.2],
        ["1/4-20 UNC-2A pitch diameter (provisional limits)", "0.21270", "0.21640", "in", 0.215],
    ]
    assert nozzle.get_characteristics()[1].get_last_measurement().datetime == datetime(2026, 3, 24, 6, 1, 34)
    assert stud.get_characteristics()[0].get_last_measurement().datetime is None
    assert Path("out.dfq").read_text(encoding="utf-8-sig").startswith("K0100 3\n")


def test_the_dfq_has_lot_operator_nominal_and_gauge(tmp_path, export):
    shift = Shift(tmp_path).use(**LABELS).record(9_900_000)
    shift.use(lot="HEAT-2026-03-0001-A", operator="7", instrument="typed").record(9_910_000)
    export(shift.use(lot="HEAT-2026-03-0001-B", operator="Jürgen").record(9_920_000), "out.dfq")
    [characteristic] = aqdefreader.read_dfq_file("out.dfq").get_part(0).get_characteristics()
    assert characteristic.get_data("K2101") == "10.0000" and len(characteristic.get_measurements()) == 3
    text = Path("out.dfq").read_text(encoding="utf-8-sig")

    def field(key):
        return re.findall(rf"^{key}/\d+ (.*)", text, re.MULTILINE)

    # Q-DAS gives K0006 14 characters, and takes whole numbers of its catalogues in K0008 and K0012.
    assert field("K0006")[0] == "0042" and len({lot[:14] for lot in field("K0006")}) == 3
    assert (field("K0008"), field("K4093")) == (["1", "2", "1"], ["Jürgen", "7"])
    assert (field("K0012"), field("K4072")) == (["1", "2", "2"], [shift.log.log_id] * 2)
    assert field("K0009")[1].endswith("go typed; lot HEAT-2026-03-0001-A; operator 7")


def test_a_dfq_with_other_records_is_kept(shift, export, tmp_path):
    export(shift, "out.dfq")
    assert "earlier" not in export(shift.withdraw().record(9_800_000), "out.dfq")
    first = Path("out.dfq").read_bytes()
    assert first.count(b"K0001") == 2
    assert "held other records" in export(Shift(tmp_path).record(9_810_000), "out.dfq")
    assert Path("out.earlier-1.dfq").read_bytes() == first


def test_long_part_numbers_stay_apart_in_a_dfq(tmp_path, export):
    shift = Shift(tmp_path)
    for hand in ("LEFT", "RIGHT"):
        shift.use(part=f"{'7' * 32}-{hand}").record(9_900_000)
    export(shift, "out.dfq")
    numbers = re.findall(r"K1001/\d (.*)", Path("out.dfq").read_text())
    assert len(set(numbers)) == 2 and {len(number) for number in numbers} == {30}


def test_the_manual_names_the_columns_that_later_formats_add():
    page = (ROOT / "docs/formats.md").read_text(encoding="utf-8")
    added = writer.ALL_COLUMNS[len(writer.COLUMNS) :]
    assert added and [name for name in added if f"`{name}`" not in page] == []


def test_what_is_not_a_log(tmp_path, cli, shift):
    with pytest.raises(Refusal, match="holds no log files"):
        load(tmp_path)
    assert "end its name with .xlsx, .csv or .dfq" in cli("log", "--from", shift.folder, "--out", "a.txt")[2]
    assert cli("log", "--from", shift.folder, "--clear")[0] == 2
