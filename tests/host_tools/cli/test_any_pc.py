"""What a PC may lack: a console, a compiler's packages, or a reader at the end of a pipe."""

import errno
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.host_tools.measurements.samples import Shift
from tests.places import STORED
from threadgauge import errors
from threadgauge.cli import check, main
from threadgauge.device import firmware
from threadgauge.sim import terminal
from threadgauge.sim.panel import Panel
from threadgauge.spreadsheets import xlsx

WORKBOOK = STORED / "v1" / "measurements.xlsx"


def test_a_fault_of_our_own_is_not_taken_for_no_go(monkeypatch, capsys):
    monkeypatch.setattr(check, "run", lambda args: None + 1)
    assert main(["check", "M10", "--major", "9.9"]) == 3
    assert "Traceback" in capsys.readouterr().err


def test_a_fault_of_our_own_is_not_blamed_on_a_workbook(monkeypatch, capsys, tmp_path):
    monkeypatch.setattr(xlsx, "progress", lambda rows, action: None.isatty())
    assert main(["report", str(WORKBOOK), "--out", str(tmp_path / "a.html")]) == 3
    assert "damaged" not in capsys.readouterr().err


def test_a_workbook_is_read_with_no_console(monkeypatch, tmp_path):
    for name in ("stdin", "stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert main(["report", str(WORKBOOK), "--out", str(tmp_path / "a.html")]) == 0


@pytest.mark.parametrize(("platform", "is_closed"), [("win32", True), ("linux", False)])
def test_windows_word_for_a_closed_pipe(monkeypatch, platform, is_closed):
    monkeypatch.setattr(errors, "sys", SimpleNamespace(platform=platform))
    assert errors.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument")) == is_closed
    assert not errors.is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.csv"))


@pytest.mark.parametrize(
    ("name", "is_forbidden"), [("con.csv", True), ("what?.xlsx.7.tmp", True), ("cone.csv", False)]
)
def test_a_name_that_windows_forbids_is_called_so(monkeypatch, name, is_forbidden):
    monkeypatch.setattr(errors, "sys", SimpleNamespace(platform="win32"))
    message = errors.explanation(OSError(errno.EINVAL, "Invalid argument", f"C:\\shop\\{name}"))
    assert ("Windows allows no file of that name" in message) == is_forbidden


@pytest.mark.slow
def test_every_command_loads_without_mpy_cross_and_littlefs(tmp_path):
    code = """
import sys
sys.modules.update(mpy_cross=None, littlefs=None)
from threadgauge.cli import COMMANDS, main
sys.exit(max(main([name, "--help"]) for name in COMMANDS) or main(["report", sys.argv[1]]))
"""
    log = Shift(tmp_path).record(9_900_000).folder
    subprocess.run([sys.executable, "-c", code, log], cwd=tmp_path, check=True, capture_output=True)


def test_the_compiler_is_found_in_a_folder_with_brackets(monkeypatch, tmp_path):
    package, folder = Path(find_spec("mpy_cross").origin).parent, tmp_path / "Tools [shop]"
    shutil.copytree(package, folder / "mpy_cross", ignore=shutil.ignore_patterns("archive"))
    monkeypatch.delitem(sys.modules, "mpy_cross", raising=False)
    monkeypatch.syspath_prepend(folder)
    assert firmware._compiler().is_relative_to(folder)
    assert firmware._compile(b"x = 1", "/x.py", firmware.PICO, tmp_path).startswith(b"M\x06")


def test_the_simulator_draws_no_braille_in_windows_console(monkeypatch):
    monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.delenv("WT_SESSION", raising=False)
    monkeypatch.setenv("COLUMNS", "120")
    lines = terminal.picture(SimpleNamespace(panel=Panel(), green=True, red=False))
    assert len(lines) == 11 and "".join(lines[:-1]).encode("cp437")
