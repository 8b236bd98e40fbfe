import os
from pathlib import Path

import pytest

from threadgauge import tables
from threadgauge.cli import main
from threadgauge.standards import SERIES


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


@pytest.fixture(scope="session")
def catalogue_tables():
    return tables.build(SERIES)


@pytest.fixture(scope="session")
def stock():
    """The official MicroPython image for the Pico."""
    path = Path(os.environ.get("THREADGAUGE_UF2", ""))
    if not path.is_file():
        pytest.fail("name the stock Pico image: make test-pico UF2=RPI_PICO-....uf2", pytrace=False)
    return path
