from pathlib import Path

import openpyxl
import pytest

from tests.host_tools.measurements.samples import LABELS, Shift

# The fields of AS9102 revision C, Form 3, in the order of their numbers.
FORM_3 = (
    "Part Number|Part Name|Serial Number|FAIR Identifier|Char. No.|Reference Location|"
    "Characteristic Designator|Requirement|Results|Designed / Qualified Tooling|Nonconformance Number|"
    "Additional Data / Comments"
)
MAJOR = {"step": 1, "diameter": "major", "method": "direct", "min_nm": 9_732_000, "max_nm": 9_968_000}
PITCH = {"step": 2, "diameter": "pitch", "method": "wires", "min_nm": 8_862_000, "max_nm": 8_994_000}


@pytest.fixture
def shift(tmp_path, monkeypatch):
    """A piece with its pitch diameter over, a good one, and one that was left half done."""
    monkeypatch.chdir(tmp_path)
    shift = Shift(tmp_path).use(**LABELS, part="=SHAFT/1", operation="20", steps=2, wire_nm=866_000)
    shift.use(**MAJOR).record(9_850_000).use(**PITCH).record(8_900_000).withdraw().record(9_001_000)
    shift.use(**MAJOR).record(9_860_000).use(**PITCH, instrument="typed").record(8_930_000)
    return shift.use(**MAJOR, lot="43").record(9_870_000)


@pytest.fixture
def sheets(cli, shift):
    def run(*options):
        status, out, err = cli("report", shift.folder, "--first-article", *options)
        assert (status, err) == (0, "")
        return out, *openpyxl.load_workbook("first-article.xlsx").worksheets

    return run


def test_the_first_piece_is_reported_as_it_was_measured(shift, sheets):
    out, sheet = sheets()
    headings = [cell.value for cell in (*sheet[3], *sheet[6]) if cell.value]
    assert headings[:-1] == [f"{number}. {name}" for number, name in enumerate(FORM_3.split("|"), 1)]
    assert (sheet["A4"].value, sheet["A4"].data_type, sheet.title) == ("=SHAFT/1", "s", "=SHAFT_1")
    major, pitch = ([cell.value for cell in row] for row in sheet[7:8])
    assert (
        major[3] == "M10x1.5-6g, major diameter\n9.7320 to 9.9680 mm\nLimits as tabulated in ISO 965-1:1998"
    )
    assert (major[0], major[4], major[6], sheet["E7"].number_format) == (1, 9.85, "N/A", "0.0000")
    assert major[7].startswith("Conforms\nOperation 20, lot 0042, operator Jürgen\n")
    assert (pitch[4], pitch[6]) == (9.001, None) and pitch[7].startswith("DOES NOT CONFORM: over")
    assert pitch[8] == f"Digimatic\nThree wires of 0.8660 mm\nthreadgauge {shift.log.log_id}"
    assert f"piece {shift.log.log_id}-1 is NO-GO" in out


def test_another_piece_is_named_by_any_of_its_records(sheets):
    out, sheet = sheets("--record", "5")
    assert [sheet["E7"].value, sheet["E8"].value] == [9.86, 8.93] and "-4 is GO" in out
    assert sheet["I8"].value.startswith("Reading typed in")


def test_a_step_that_was_left_out_has_its_row(sheets):
    out, sheet = sheets("--lot", "43")
    assert "is unfinished" in out and sheet["H8"].value.startswith("NOT MEASURED: step 2 of 2")


def test_each_part_has_a_sheet_with_all_its_operations(shift, sheets):
    shift.use(steps=1, operation="30").record(9_880_000)
    for hand in ("LEFT", "RIGHT"):
        shift.use(part=f"{'7' * 32}-{hand}", origin="provisional").record(9_890_000)
    _, shaft, left, right = sheets()
    assert (shaft["A9"].value, shaft["E9"].value) == (3, 9.88) and "provisional" in left["D7"].value
    assert right["A4"].value.endswith("RIGHT") and len(right.title) <= 31


def test_no_file_is_written_over_and_no_altered_record_is_vouched_for(shift, cli):
    assert cli("log", "--from", shift.folder, "--out", "log.csv", "--out", "log.xlsx")[0] == 0
    before = Path("log.xlsx").read_bytes()
    for options, cause in (
        (["log.xlsx", "--out", "log.xlsx"], "exists"),
        ([shift.folder, "--out", "a.html"], "with .xlsx"),
        ([shift.folder, "--record", "2"], "not withdrawn"),
    ):
        status, _, err = cli("report", "--first-article", *options)
        assert status == 2 and cause in err and Path("log.xlsx").read_bytes() == before
    Path("log.csv").write_bytes(Path("log.csv").read_bytes().replace(b"major,9.8500", b"major,9.8400"))
    status, _, err = cli("report", "log.csv", "--first-article")
    assert status == 2 and "was altered" in err and not Path("first-article.xlsx").exists()
