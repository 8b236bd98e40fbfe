"""One table update on the emulated Pico: stock MicroPython, the real firmware, and a pty for its USB."""

from datetime import date

import pytest

from tests.boards.gauge import Gauge
from tests.host_tools.device import emulated
from threadgauge import tables
from threadgauge.device.image import pico_image
from threadgauge.device.manifest import read_manifest

pytestmark = pytest.mark.pico


def test_a_series_is_added_and_the_gauge_runs_on_with_its_clock_set(stock, cli):
    pico = Gauge(pico_image(stock.read_bytes(), tables.build(["taps"]))).boot()
    before = pico.files

    status, out, err = emulated.command(pico, cli, "flash", "--tables", "unj")
    assert (status, err) == (0, "")
    assert "with RP2040" in out and "taps: kept" in out and "unj: installed" in out

    after = pico.files
    manifest = read_manifest(after.pop("/main.py"))
    del before["/main.py"]
    assert after == {**before, manifest.tables["unj"]: tables.build(["unj"])["unj"]}

    pico.shows("UNJ aerospace", 1200)
    pico.press("ok")
    pico.settle()
    assert "0.2500" in pico.text and pico.resets == 0
    pico.interrupt()
    assert pico.execute("import time; print(time.localtime()[0])") == f"{date.today().year}\n"
