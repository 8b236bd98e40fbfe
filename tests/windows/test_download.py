"""The Windows download under Wine, from a job list to a report. The gauge is MicroPython's unix port."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest
from werkzeug.datastructures import FileStorage
from werkzeug.test import encode_multipart

from tests.host_tools.conftest import unix_boards  # noqa: F401
from tests.host_tools.device import unix_gauge
from tests.host_tools.measurements.samples import Shift
from tests.host_tools.ui import driving
from tests.places import EXAMPLES, ROOT
from tests.windows.wine import Wine, packaged_python
from threadgauge import tables
from threadgauge.device import firmware
from tools import windows

pytestmark = pytest.mark.wine

FOLDER = "Tools [shop] (Müller & Łódź)"
# These start a Linux program or the emulator, or import numpy, in which Wine 8 aborts.
NOT_UNDER_WINE = ("test_package.py", "test_pages.py", "test_profile.py", "test_pico_*.py", "test_exports.py")


@pytest.fixture(scope="module")
def download(tmp_path_factory):
    folder = tmp_path_factory.mktemp("download")
    named = os.environ.get("THREADGAUGE_PYTHON_ZIP")
    return windows.build(Path(named) if named else packaged_python(folder), folder / "dist")


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    if not shutil.which("wine"):
        pytest.fail("needs Wine: apt-get install wine wine64 binutils", pytrace=False)
    wine = Wine(tmp_path_factory.mktemp("wine") / "prefix")
    wine.start()
    yield wine
    wine.stop()


@pytest.fixture(scope="module")
def top(wine, download):
    return wine.unpack(download, FOLDER)


@pytest.fixture
def run(wine, top, tmp_path):
    def run(*words, program="threadgauge.cmd", status=0):
        command = wine.command(top / program, *words)
        done = subprocess.run(command, cwd=tmp_path, input="", capture_output=True, encoding="utf-8")
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout

    return run


@pytest.fixture
def gauge(wine, unix_boards, tmp_path, monkeypatch):  # noqa: F811
    """A board on COM42 with no firmware, and a log with a good part and a bad one."""
    log = Shift(tmp_path).record(9_900_000, 9_990_000).on_gauge()
    board = unix_gauge.Rig(tmp_path / "board", unix_gauge.chip_with(log))
    wine.plug("COM42", board.port)
    monkeypatch.setitem(wine.environment, "THREADGAUGE_UNIX_BOARDS", wine.windows_path(unix_boards))
    yield board
    board.close()


def holds_the_example_jobs(gauge):
    return tables.build([], jobs=EXAMPLES / "jobs.csv")["jobs"] in gauge.files.values()


def test_the_zip_has_nothing_of_wine_or_of_this_machine(download):
    archive = zipfile.ZipFile(download)
    names = {name.partition("/")[2] for name in archive.namelist()}
    assert {"Open threadgauge.cmd", "manual/Using the gauge.html", "examples/jobs.csv"} <= names
    assert (
        "python/_wmi.pyd" in names and not {"python/sitecustomize.py", "python/bcryptprimitives.dll"} & names
    )
    paths = (str(ROOT).encode(), str(download.parents[1]).encode())
    assert [name for name in archive.namelist() if any(path in archive.read(name) for path in paths)] == []


def test_a_verdict_is_the_exit_status(run):
    assert json.loads(run("limits", "M10x1.5-6g", "--json"))["pitch"]["max"] == "8.994"
    assert run("check", "M10x1.5-6g", "--major", "9.9").startswith("GO")
    assert run("check", "M10x1.5-6g", "--major", "10", status=1).startswith("NO-GO")
    run("info", "--port", r"\\.\COM10", status=3)


def test_the_simulator_runs(run):
    assert "lamp: GREEN" in run("sim", "--demo")


def test_the_firmware_is_the_same_as_on_this_system(run):
    code = "import hashlib; from threadgauge.device import firmware as f; "
    found = run(
        "-c", code + "print(hashlib.sha256(f.build(f.PICO)).hexdigest())", program="python/python.exe"
    )
    assert found.strip() == hashlib.sha256(firmware.build(firmware.PICO)).hexdigest()


def test_a_workbook_is_read_with_no_console(run, tmp_path):
    run("jobs", "--template", "jobs.xlsx")
    detached = "import subprocess as s, sys; sys.exit(s.call(sys.argv[1:], creationflags=s.DETACHED_PROCESS))"
    command = ("pythonw.exe", "-m", "threadgauge", "build", "--jobs", "jobs.xlsx", "--out", "tables")
    run("-c", detached, *command, program="python/python.exe")
    assert (tmp_path / "tables" / "jobs.tgt").is_file()


def test_from_a_job_list_to_a_report_by_the_commands(run, gauge, top, tmp_path):
    shutil.copy(top / "examples" / "jobs.csv", tmp_path / "pièces [1].csv")
    run("flash", "--port", "COM42", "--tables", "taps", "--jobs", "pièces [1].csv")
    assert gauge.runs() and holds_the_example_jobs(gauge)
    run("log", "--port", r"\\.\COM42", "--out", "mesures ł.xlsx")
    assert "raport ł.html" in run("report", "mesures ł.xlsx", "--out", "raport ł.html")
    assert "9.990" in (tmp_path / "raport ł.html").read_text(encoding="utf-8")


def post(address, path, **fields):
    """Returns once the work that it starts has ended well."""
    boundary, body = encode_multipart(fields)
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    status, _, text = driving.ask(address, path, method="POST", body=body, headers=headers)
    assert status < 400, text
    while (activity := json.loads(driving.ask(address, "activity")[2]))["running"]:
        time.sleep(0.5)
    assert "failed" not in activity["html"], activity["html"]


def test_from_a_job_list_to_a_report_by_the_window(wine, gauge, top, tmp_path):
    opener = wine.command(top / "Open threadgauge.cmd", "--port", "COM42", "--no-browser", "--folder", ".")
    with driving.started(opener, tmp_path) as address, (top / "examples" / "jobs.csv").open("rb") as file:
        post(address, "jobs/add/jobs", file=FileStorage(file, "pièces.csv"))
        post(address, "jobs/send", which="ticked", series="taps")
        assert gauge.runs() and holds_the_example_jobs(gauge)
        post(address, "measurements/fetch")
        assert "9.990" in driving.ask(address, "measurements/report")[2]
    assert (tmp_path / "measurements.xlsx").is_file()


def test_the_pc_tools_own_tests(wine, download, shared, monkeypatch):
    """In a copy of its own, since they need pytest and the checkout's `boards`."""
    python = wine.unpack(download, "With tests") / "python"
    search_path = next(python.glob("*._pth"))
    windows.install_wheels(python / "more", f"3.{search_path.stem[7:]}", "pytest", "pytest-xdist")
    search_path.write_text(search_path.read_text().replace("lib", f"lib\nmore\n{wine.windows_path(ROOT)}"))
    monkeypatch.setitem(wine.environment, "THREADGAUGE_SHARED", wine.windows_path(shared))
    words = ["-m", "pytest", "-q", "--tb=short", "-n", "2", "-p", "no:cacheprovider", "-m", "not slow"]
    words += ["-W", "error::DeprecationWarning"]  # what a later Python will refuse
    words += [*(f"--ignore-glob=*{name}" for name in NOT_UNDER_WINE), "tests/host_tools", "tests/stored"]
    command = wine.command(python / "python.exe", "-B", *words)
    done = subprocess.run(command, cwd=ROOT, input="", capture_output=True, errors="replace")
    sys.stdout.write(done.stdout + done.stderr)
    assert done.returncode == 0
