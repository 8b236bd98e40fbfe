"""Operators and lots reach the gauge with the jobs."""

import io

from openpyxl import Workbook

from gaugefw.threads.tables import Table
from threadgauge import shop, tables


def flashed(path):
    table = Table(io.BytesIO(tables.build([], jobs=path)["jobs"]))
    return table.roster("operator"), table.roster("lot")


def test_they_may_have_a_sheet_of_their_own(tmp_path):
    book = Workbook()
    for row in (["Part", "Thread", "Diameter"], ["A", "M10-6g", "major"]):
        book.active.append(row)
    people = book.create_sheet("People")
    for row in (["Prüfer", "Charge"], ["Zoë\tK", "0042"], ["Sam"], ["Sam"]):
        people.append(row)
    book.save(tmp_path / "jobs.xlsx")
    assert flashed(tmp_path / "jobs.xlsx") == ([("Zoe K", "Zoë K"), ("Sam", "Sam")], [("0042", "0042")])
    listing = shop.read_job_list(tmp_path / "jobs.xlsx")
    assert not listing.of_severity("problem", "warning")
    assert "the gauge will offer as the operator: Zoë K, Sam" in [each.message for each in listing.findings]


def test_what_the_gauge_has_no_room_for_is_named(tmp_path):
    rows = "".join(f"P{n},M10-6g,major,L{n}\n" for n in range(103))
    (tmp_path / "jobs.csv").write_text("Part,Thread,Diameter,Lot\n" + rows)
    assert len(flashed(tmp_path / "jobs.csv")[1]) == 100
    (warning,) = shop.read_job_list(tmp_path / "jobs.csv").of_severity("warning")
    assert "3 of the lots are ignored" in warning.message
