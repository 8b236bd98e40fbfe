"""What users stored with an earlier release opens whole. A folder here never changes: add another."""

import shutil
from decimal import Decimal
from operator import attrgetter
from pathlib import Path

import pytest

from tests.rig import Rig
from threadgauge import shop
from threadgauge.device.manifest import is_ours, read_manifest
from threadgauge.measurements import gauge_log
from threadgauge.measurements.exports import dfq, reader

V1, V2 = (Path(__file__).parent / name for name in ("v1", "v2"))
# In v2, the gauge of v1 has been updated and has carried on, and so have its exports.
RECORDS_OF_V2 = [
    ("9.8500", "go", False, "", "", None, ""),
    ("9.0210", "over", True, "", "", None, ""),
    ("8.9310", "go", False, "", "", None, ""),
    ("9.8600", "go", False, "0042", "Jürgen", 10, "caliper24"),
    ("8.9210", "go", False, "0042", "Jürgen", 10, "caliper24"),
    ("9.9700", "over", False, "0042", "Jürgen", 10, "typed"),
]


def test_a_gauge_carries_on_from_its_tables_settings_and_log(tmp_path):
    rig = Rig(shutil.copytree(V1, tmp_path / "gauge"))
    assert "M10x1.5-6g MAJOR 9.732-9.968" in rig.text()
    rig.press("down")
    assert "Count 1 (1 GO) Mean 9.8500 mm" in rig.text()
    rig.press("back up down down ok")
    assert "M10x1.5-ISO2 MAJOR min 10.056" in rig.text()
    assert rig.gauge.log.next_seq == 4 and 866_000 in rig.gauge.library.wires_nm()


@pytest.mark.parametrize("name", ["log", "measurements.csv", "measurements.xlsx"])
def test_the_pc_reads_the_records(name):
    found = reader.load(V1 / name)
    assert [(each.setup.part, str(each.result), each.verdict, each.withdrawn) for each in found.records] == [
        ("SHAFT-101", "9.8500", "go", False),
        ("SHAFT-101", "9.0210", "over", True),
        ("SHAFT-101", "8.9310", "go", False),
    ]
    assert not found.damage


def test_the_pc_reads_the_job_list_and_the_wire_set():
    wires = shop.read_wires(V1 / "wires.csv")
    assert len(wires) == 14 and Decimal("0.7366") in wires
    assert [len(job.steps) for job in shop.read_jobs(V1 / "jobs.csv", wires=wires)] == [2, 1, 1, 1, 1, 1]


@pytest.mark.parametrize("export", ["measurements.csv", "measurements.xlsx"])
def test_a_released_gauge_carries_on_and_is_pulled_whole_into_its_export(tmp_path, cli, export):
    home = shutil.copytree(V1, tmp_path / "gauge")
    Rig(home).record(987)
    assert (home / "log/00000001.log").read_bytes() == (V1 / "log/00000001.log").read_bytes()
    status, out, err = cli("log", "--from", home / "log", "--out", home / export)
    assert (status, err) == (0, "") and "1 new, 4 in all" in out
    *old, new = reader.load(home / export).records
    assert old == reader.load(V1 / export).records
    assert (new.name, str(new.result), new.setup.instrument) == ("2a5586d9-4", "9.8700", "caliper24")


def test_a_gauge_carries_on_from_version_2(tmp_path):
    rig = Rig(home := shutil.copytree(V2, tmp_path / "gauge"))
    assert "M10x1.5-6g MAJOR 9.732-9.968" in rig.text()
    rig.record(987)
    last = reader.load(home / "log").records[-1]
    assert (last.seq, last.setup.lot, last.setup.operator, last.setup.run) == (7, "0042", "Jürgen", 4)


def test_the_lists_and_the_own_series_of_version_2(tmp_path, cli):
    script = tmp_path / "script.txt"
    script.write_text(
        "tool 0\nwait 400\npress down ok\nchoose Operator\nchoose Anna\n"
        "press back\nchoose Lamp threads\nexpect Z7\n"
    )
    home = shutil.copytree(V2, tmp_path / "gauge")
    assert cli("sim", "--tables", V2, "--storage", home, "--script", script)[::2] == (0, "")
    [series] = shop.read_series([V2 / "series.csv"])
    assert (series.title, len(series.threads)) == ("Lamp threads", 5)
    assert [len(job.steps) for job in shop.read_jobs(V2 / "jobs.csv", own=[series])] == [2, 1]


@pytest.mark.parametrize("name", ["log", "measurements.csv", "measurements.xlsx"])
def test_the_pc_reads_version_2_after_version_1(name):
    found = reader.load(V2 / name)
    fields = attrgetter(
        "verdict", "withdrawn", "setup.lot", "setup.operator", "setup.nominal", "setup.instrument"
    )
    assert [(str(each.result), *fields(each)) for each in found.records] == RECORDS_OF_V2
    assert not (found.damage or found.warnings or any(each.altered for each in found.records))


def test_the_pc_knows_which_records_a_dfq_holds():
    assert dfq.record_names((V2 / "measurements.dfq").read_bytes()) == {
        f"2a5586d9-{n}" for n in (1, 3, 4, 5, 6)
    }


@pytest.mark.parametrize(("folder", "release"), [(V1, "0.1.0"), (V2, "0.2.0")])
def test_the_pc_reads_the_manifest(folder, release):
    loader = (folder / "loader.txt").read_bytes()
    manifest = read_manifest(loader)
    assert (manifest.release, manifest.board, manifest.editions) == (release, "pico", {"jobs": "1989"})
    assert manifest.tables.keys() == {path.stem for path in folder.glob("*.tgt")}
    assert is_ours(loader)


@pytest.mark.parametrize("folder", [V1, V2])
def test_the_pc_reads_the_live_output(folder):
    saved, withdrawn = map(gauge_log.parse_live, (folder / "live.txt").read_bytes().splitlines(True))
    [record] = saved.records
    assert (str(record.result), record.verdict, withdrawn.withdrawals) == ("9.8700", "go", [record.key])
