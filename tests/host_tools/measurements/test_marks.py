"""A job's revision, characteristic number and coat, from the job list to every export and report."""

import pytest
from openpyxl import load_workbook

from tests.rig import Rig
from threadgauge import tables
from threadgauge.measurements.exports import reader
from threadgauge.sim.gauge import install


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_they_reach_the_records_and_the_reports(tmp_path, monkeypatch, cli, name):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "jobs.csv").write_text(
        "Part,Rev,Balloon,Thread,Diameter,Coating\nA,02,7.1,M10-6g,major,5-8um\n"
    )
    install(tmp_path, tables.build([], jobs=tmp_path / "jobs.csv"))
    rig = Rig(tmp_path)
    rig.press("ok ok")
    rig.record(985)
    assert cli("log", "--from", "log", "--out", name, "--out", "out.dfq")[0] == 0
    (record,) = reader.load(tmp_path / name).records
    assert (record.setup.revision, record.setup.char_no, record.setup.coating) == ("02", "7.1", "5-8um")
    assert {"K1004/1 02", "K2001/1 7.1"} <= set((tmp_path / "out.dfq").read_text().splitlines())
    assert cli("report", name)[0] == cli("report", name, "--first-article")[0] == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "A rev 02" in page and "No. 7.1: M10" in page and "before a coat of 5-8um" in page
    sheet = load_workbook(tmp_path / "first-article.xlsx").active
    assert (sheet["A2"].value, sheet["A7"].value) == ("Part revision: 02", "7.1")
