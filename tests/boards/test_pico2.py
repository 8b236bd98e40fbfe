"""The whole gauge on an emulated RP2350: signals in, lamps and pixels out.

The thread is M10x1.5-6g, whose major diameter is 9.732 to 9.968 mm.
"""

import json
import os
import subprocess
from decimal import Decimal
from pathlib import Path

import pytest

from boards.pico import pins
from tests.boards.gauge import GREEN, OFF, RED, choice, image
from threadgauge import tables
from threadgauge.sim.panel import Panel
from threadgauge.sim.signals import signal

pytestmark = pytest.mark.skipif(not os.environ.get("THREADGAUGE_RP2350"), reason="run by make test-pico2")

READY_US = 1_000_000
PERIOD_US = 50_000
FRAMES_EACH = 4
# What the tool reads in turn, and what the gauge must then show.
PARTS = (
    ("9.85", GREEN, {"9.850", "GO"}),
    ("9.97", RED, {"9.970", "OVER"}),
    ("9.73", RED, {"9.730", "▼UNDER"}),
)
PART_US = FRAMES_EACH * PERIOD_US


def inputs():
    """(time, pin, level): idle lines and open switches, and then a caliper on each part."""
    for pin in (pins.CLOCK, pins.DATA, pins.SDA, pins.SCL, pins.BUTTON, *range(pins.KEYS, pins.KEYS + 5)):
        yield 0, pin, 1
    for count, (reading, _, _) in enumerate(PARTS):
        for frame in range(FRAMES_EACH):
            start_us = READY_US + count * PART_US + frame * PERIOD_US
            for time_us, clock, data in signal("caliper24", Decimal(reading), "mm"):
                yield start_us + time_us, pins.DATA, data
                yield start_us + time_us, pins.CLOCK, clock


def shown(seen, time_us):
    """The lamps, and the words on the display."""
    levels = {pin: level for at_us, pin, level in seen["outputs"] if at_us < time_us}
    panel = Panel()
    for at_us, data in seen["display"]:
        if at_us < time_us:
            panel.write(bytes(data))
    return (levels.get(pins.GREEN), levels.get(pins.RED)), set(panel.text().split())


def test_a_caliper_gets_its_verdicts(stock, catalogue_tables, tmp_path):
    # With its stamp and its run, the thread is taken up without a write: the emulator's flash takes none.
    thread = choice("M10 x1.5 -6g") | {"stamp": tables.describe(catalogue_tables["metric"]).crc}
    uf2 = tmp_path / "gauge.uf2"
    uf2.write_bytes(image(stock.read_bytes(), catalogue_tables, recent=[thread], run=1))
    plan = {
        "uf2": str(uf2),
        "inputs": list(inputs()),
        "outputs": [pins.GREEN, pins.RED],
        "until_us": READY_US + len(PARTS) * PART_US,
    }
    node = ["node", Path(__file__).with_name("rp2350.js")]
    seen = json.loads(
        subprocess.run(node, input=json.dumps(plan), stdout=subprocess.PIPE, text=True, check=True).stdout
    )

    assert seen["console"] == ""
    lamps, words = shown(seen, READY_US)
    assert lamps == OFF and {"M10x1.5-6g", "NO", "SIGNAL"} <= words
    for count, (_, wanted_lamps, wanted_words) in enumerate(PARTS, 1):
        lamps, words = shown(seen, READY_US + count * PART_US)
        assert lamps == wanted_lamps and wanted_words <= words
