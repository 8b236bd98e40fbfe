import itertools
import shutil

import pytest

from tests.host_tools.device import unix_gauge
from tests.host_tools.shop.lists import as_bytes
from threadgauge import sources, tables
from threadgauge.cli import flash
from threadgauge.device import firmware, manifest
from threadgauge.shop import read_job_list

UNIX = firmware.Target("unix", "x64", r"linux|darwin")


@pytest.fixture(scope="session")
def unix_boards(tmp_path_factory):
    folder = tmp_path_factory.mktemp("boards")
    (folder / "unix").mkdir()
    shutil.copy(unix_gauge.BOARD / "board.py", folder / "unix")
    shutil.copy(sources.BOARDS / "main.py", folder)
    return folder


@pytest.fixture
def board(monkeypatch, tmp_path, unix_boards, built_once):
    """Makes a board that holds the given files, and teaches the PC tools to build for it."""
    if not unix_gauge.MICROPYTHON:
        pytest.skip("needs MicroPython's unix port, which has no wheel for this machine")
    monkeypatch.setattr(sources, "BOARDS", unix_boards)
    monkeypatch.setattr(firmware, "TARGETS", (UNIX,))
    monkeypatch.setattr(flash, "WATCH_S", 0)
    monkeypatch.chdir(tmp_path)
    made, numbers = [], itertools.count()

    def make(files=None, blocks=unix_gauge.PICO_BLOCKS):
        made.append(
            unix_gauge.Rig(tmp_path / f"board-{next(numbers)}", unix_gauge.chip_with(files or {}, blocks))
        )
        return made[-1]

    yield make
    for each in made:
        each.close()


@pytest.fixture
def gauge(board):
    """Makes a running gauge with some series, and any further files."""

    def make(series=("taps",), files=None, **size):
        installed = manifest.arrange("unix", firmware.build(UNIX), tables.build(series), {}, {})
        made = board({**installed, "/settings.json": unix_gauge.SETTINGS, **(files or {})}, **size)
        assert made.runs(), made.heard
        return made

    return make


@pytest.fixture
def next_release(monkeypatch, tmp_path):
    """Call it, and the PC has firmware that differs in one module."""

    def release():
        folder = shutil.copytree(sources.FIRMWARE, tmp_path / "next" / "gaugefw")
        with (folder / "keys.py").open("a", encoding="utf-8") as file:
            file.write("print('next release')\n")
        monkeypatch.setattr(sources, "FIRMWARE", folder)

    return release


@pytest.fixture
def saved(tmp_path):
    """Saves text, bytes or a workbook, and gives its path."""

    def save(content):
        (tmp_path / "list").write_bytes(as_bytes(content))
        return tmp_path / "list"

    return save


@pytest.fixture
def listed(saved):
    return lambda content: read_job_list(saved(content))
