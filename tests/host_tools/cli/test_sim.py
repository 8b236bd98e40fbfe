import csv
import json
import os
import select
import subprocess
import sys
from decimal import Decimal

import pytest
from PIL import Image

from threadgauge.errors import Refusal
from threadgauge.sim.gauge import SimulatedGauge, install
from threadgauge.sim.preset import preset
from threadgauge.sim.replay import read_capture, replay
from threadgauge.sim.signals import signal


@pytest.fixture
def built(catalogue_tables, tmp_path):
    install(tmp_path / "tables", catalogue_tables)
    return tmp_path / "tables"


def recording(path, protocol, readings, invert=False):
    rows = [
        f"{100_000 * index + time_us},{clock ^ invert},{data ^ invert}\n"
        for index, reading in enumerate(readings)
        for time_us, clock, data in signal(protocol, Decimal(reading), "mm")
    ]
    path.write_text("time_us,clock,data\n" + "".join(rows))
    return path


def frames(cli, capture, thread, *more):
    status, out, _ = cli("sim", "--thread", thread, "--capture", capture, "--json", *more)
    assert status == 0
    return [json.loads(line) for line in out.splitlines()]


def test_every_recording_through_the_firmware(shared, tmp_path):
    folder = shared / "instruments/captures"
    preset(tmp_path, "M10x1.5-6g", "major", None)
    with SimulatedGauge(tmp_path) as gauge:
        for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
            gauge.frames.clear()
            found = [
                (frame["reading"], frame["unit"])
                for frame in replay(gauge, read_capture(folder / row["file"]))
            ]
            assert found == [(row["expected_value"], row["unit"])] * int(row["expected_readings"]), row[
                "file"
            ]


@pytest.mark.parametrize(
    ("thread", "verdicts"), [("M10x1.5-6g", ["over"] * 14), ("M10x1.5-6h", ["wait"] + ["go"] * 13)]
)
def test_a_real_ten_millimetres(cli, shared, thread, verdicts):
    found = frames(cli, shared / "instruments/captures/sigrok_10mm.csv", thread, "--measure", "major")
    assert found == [{"reading": "10.00", "unit": "mm", "verdict": verdict} for verdict in verdicts]


def test_an_inverted_digimatic_recording_over_wires(cli, tmp_path):
    path = recording(
        tmp_path / "edges.csv", "digimatic", ["10.32", "10.23", "10.23", "10.14", "0"], invert=True
    )
    found = frames(
        cli, path, "M10-6g", "--measure", "wires", "--wire", "0.866", "--instrument", "digimatic", "--invert"
    )
    assert [frame["verdict"] for frame in found] == ["over", "wait", "go", "under", "under"]
    assert found[0]["reading"] == "10.320" and found[-1]["on_part"] is False


@pytest.mark.parametrize(
    ("rows", "more", "cause"),
    [
        ("time_us,clock,data\n0,1,2\n", "--measure major", "line 2"),
        ("time_us,clock,data\n5,1,1\n4,0,1\n", "--measure major", "backwards"),
        ("0,1,1\n", "--measure major", "header"),
        ("time_us,clock,data\n0,1,1\n", "--measure wires --wire 0.2", "below the crests"),
        ("time_us,clock,data\n0,1,1\n", "--measure major --wire 0.866", "no part"),
        ("time_us,clock,data\n0,1,1\n", "--measure major --instrument opto_rs", "does not apply"),
        ("time_us,clock,data\n0,1,1\n", "", "together"),
    ],
)
def test_bad_input_is_refused_in_one_line(cli, tmp_path, rows, more, cause):
    (tmp_path / "edges.csv").write_text(rows)
    status, out, err = cli("sim", "--thread", "M10-6g", "--capture", tmp_path / "edges.csv", *more.split())
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_a_recording_that_has_been_through_a_spreadsheet(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("# bench 2\nTIME_US;Clock;Data\n0;1.0;1\n1.32E+02;0;1\n", encoding="utf-16")
    assert read_capture(path) == [(0, 1, 1), (132, 0, 1)]
    path.write_text("time_us,clock,data\n#N/A,1,1\n", encoding="utf-8")
    with pytest.raises(Refusal, match="line 2"):
        read_capture(path)


def test_the_demonstration(cli, built):
    status, out, _ = cli("sim", "--demo", "--tables", built)
    places = [
        out.index(words) for words in ("Aim 10.161-10.292", "OVER", "GREEN", "UNDER", "NO SIGNAL", "by hand")
    ]
    assert status == 0 and places == sorted(places)


@pytest.mark.parametrize(
    ("last", "status", "cause"),
    [("lamp green", 0, ""), ("expect NO-GO", 1, "line 4"), ("wait soon", 2, "line 4")],
)
@pytest.mark.slow
def test_a_script(cli, built, tmp_path, last, status, cause):
    (tmp_path / "script.txt").write_text(
        f"thread M10-6g major\ntool 9.85\nwait 0.5s\n{last}\n", encoding="utf-16"
    )
    result = cli(
        "sim", "--tables", built, "--script", tmp_path / "script.txt", "--screenshot", tmp_path / "end.png"
    )
    assert result[0] == status and cause in result[2]
    if status < 2:
        with Image.open(tmp_path / "end.png") as picture:
            assert picture.getbbox()


@pytest.mark.slow
def test_by_hand_in_a_terminal(built):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    words = ["sim", "--tables", built, "--thread", "M10-6g", "--measure", "major"]
    with subprocess.Popen(
        [sys.executable, "-m", "threadgauge", *words], stdin=theirs, stdout=theirs
    ) as program:
        try:
            for keys, expected in (("", "q: quit"), ("=9.968\n", "GREEN"), (".", "RED"), ("c", "lamp: off")):
                os.write(ours, keys.encode())
                shown = b""
                while expected.encode() not in shown:
                    assert select.select([ours], [], [], 60)[0], f"no {expected!r} after {keys!r}"
                    shown += os.read(ours, 65536)
        finally:
            os.write(ours, b"q")
            while program.poll() is None:
                if select.select([ours], [], [], 0.1)[0]:
                    os.read(ours, 65536)
    assert program.returncode == 0
