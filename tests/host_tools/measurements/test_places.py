"""Several places on a part, from the job list through the gauge to every export and report."""

import re

import pytest
from openpyxl import load_workbook

from tests.host_tools.measurements.samples import Shift
from tests.rig import Rig
from threadgauge import tables
from threadgauge.errors import Refusal
from threadgauge.measurements.exports import reader
from threadgauge.measurements.grouping import by_part
from threadgauge.shop import read_jobs
from threadgauge.sim.gauge import install

HEADINGS = "Part,Designation,Diameter,Places,Max spread\n"
# M10x1.5-6g's major diameter is 9.732 to 9.968. Good; too wide a spread; over in its second place; good.
SIZES = (985, 987, 986, 980, 981, 986, 990, 998, 976, 975, 977)


@pytest.fixture
def measured(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(HEADINGS + "A,M10-6g,major,3,0.05\n")
    install(tmp_path, tables.build([], jobs=tmp_path / "jobs.csv"))
    rig = Rig(tmp_path)
    rig.press("ok ok")
    for counts in SIZES:
        rig.record(counts)
    return rig


def test_the_gauge_counts_each_part_once_by_its_worst_place(measured):
    measured.press("down")
    measured.wait(300)
    assert "Count 4 (2 GO) Mean 9.8500 mm Range 0.2300 mm" in measured.text()  # 9.87, 9.80, 9.98 and 9.75


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_export_has_each_reading_with_the_smallest_largest_and_spread(measured, cli, tmp_path, name):
    assert cli("log", "--from", "log", "--out", name)[::2] == (0, "")
    records = reader.load(tmp_path / name).records
    assert records == reader.load(tmp_path / "log").records and not any(each.altered for each in records)
    assert [
        (each.place, f"{each.smallest} {each.largest} {each.spread}", each.verdict) for each in records[3:6]
    ] == [
        (1, "9.8000 9.8000 0.0000", "go"),
        (2, "9.8000 9.8100 0.0100", "go"),
        (3, "9.8000 9.8600 0.0600", "spread"),
    ]
    [part] = by_part(records)
    assert part.pieces() == {"go": 2, "no-go": 2}
    assert [str(each.result) for each in part.characteristics[0].by_piece.valid] == [
        "9.8700",
        "9.8000",
        "9.9800",
        "9.7500",
    ]


def test_a_spread_that_is_edited_into_a_go_is_noticed(measured, cli, tmp_path):
    cli("log", "--from", "log", "--out", "out.csv")
    path = tmp_path / "out.csv"
    path.write_bytes(path.read_bytes().replace(b",spread,no,", b",go,no,"))
    assert [each.seq for each in reader.load(path).records if each.altered] == [6]


def test_the_report_the_dfq_and_the_first_article(measured, cli, tmp_path):
    assert cli("report", "log")[0] == cli("report", "log", "--first-article")[0] == 0
    page = " ".join(re.sub("<[^>]+>", " ", (tmp_path / "report.html").read_text()).split())
    assert "9.8000, 9.8100, 9.8600 9.8000 9.8600 0.0600 spread" in page
    assert (
        "Spread too wide Yield Lowest Mean Highest Cp Cpk Pp Ppk 4 2 1 0 0 1 50.0 % 9.7500 9.8500 9.9800"
        in page
    )
    cli("log", "--from", "log", "--out", "out.dfq")
    dfq = (tmp_path / "out.dfq").read_text()
    assert re.findall(r"K0001/1 (.+)", dfq) == ["9.8700", "9.8000", "9.9800", "9.7500"]
    assert (
        "places 9.8500 9.8700 9.8600; smallest 9.8500, largest 9.8700, spread 0.0200 (at most 0.0500)" in dfq
    )
    rows = list(load_workbook(tmp_path / "first-article.xlsx").active.iter_rows(7, 9, values_only=True))
    assert [row[4] for row in rows] == [9.85, 9.87, 9.86] and "Place 3 of 3" in rows[2][7]


def test_a_piece_that_lacks_a_place_is_unfinished(cli, tmp_path):
    shift = Shift(tmp_path).use(places=2).record(9_850_000)
    [part] = by_part(reader.load(shift.folder).records)
    assert part.pieces() == {"unfinished": 1}
    assert cli("report", shift.folder, "--out", tmp_path / "a.html")[0] == 0


@pytest.mark.parametrize(
    ("cells", "cause"),
    [("9,", "1 to 8"), ("two,", "1 to 8"), (",0.02", "two places or more"), ("3,20", "no spread")],
)
def test_a_job_list_is_refused(tmp_path, cells, cause):
    (tmp_path / "jobs.csv").write_text(f"{HEADINGS}A,M10-6g,major,{cells}\n")
    with pytest.raises(Refusal, match=cause):
        read_jobs(tmp_path / "jobs.csv")


def test_a_users_own_column_called_place_stays_theirs(cli, tmp_path):
    path = tmp_path / "out.csv"
    cli("log", "--from", Shift(tmp_path).record(9_850_000).folder, "--out", path)
    headings, row = path.read_text("utf-8-sig").splitlines()
    cells = dict(zip(headings.split(","), row.split(","), strict=True)) | {"place": "Bin 4"}
    path.write_text(f"{headings}\n{','.join(cells.values())}\n")
    assert [each.place for each in reader.load(path).records] == [1]
