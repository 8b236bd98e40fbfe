import functools
import os
from pathlib import Path

import pytest

from threadgauge import sources
from threadgauge.cli import main
from threadgauge.device import firmware
from threadgauge.standards import SERIES
from threadgauge.tables import series

_build_firmware = firmware.build
_firmware_of = functools.cache(lambda target, _folder: _build_firmware(target))
_pack_series = functools.cache(series.pack_series)


@pytest.fixture(scope="session")
def shared():
    """The folder of standards, published figures and recordings that lies beside the checkout."""
    folder = Path(os.environ.get("THREADGAUGE_SHARED") or Path(__file__).parents[2] / "shared")
    if not (folder / "reference").is_dir():
        missing = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        missing("needs the reference material in ../shared or $THREADGAUGE_SHARED")
    return folder


@pytest.fixture
def cli(capsys):
    """Run a command line; returns (exit status, stdout, stderr)."""

    def run(*argv):
        status = main([str(word) for word in argv])
        out, err = capsys.readouterr()
        assert "a fault of its own" not in err, err
        return status, out, err

    return run


@pytest.fixture
def built_once(monkeypatch):
    """For tests that would spend most of their time building the firmware and the series."""
    monkeypatch.setattr(firmware, "build", lambda target: _firmware_of(target, sources.FIRMWARE))
    monkeypatch.setattr(series, "pack_series", _pack_series)


@pytest.fixture(scope="session")
def catalogue_tables():
    return {name: _pack_series(name, None) for name in SERIES}


@pytest.fixture(scope="session")
def stock():
    """The official MicroPython image for the Pico."""
    path = Path(os.environ.get("THREADGAUGE_UF2", ""))
    if not path.is_file():
        pytest.fail("name the stock Pico image: make test-pico UF2=RPI_PICO-....uf2", pytrace=False)
    return path
