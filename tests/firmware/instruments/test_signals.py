"""The simulator's signals, and the decoders on a MicroPython that has the chips' small ints."""

import subprocess
from decimal import Decimal

import pytest

from tests.firmware.instruments.cable import Cable
from threadgauge.errors import Refusal
from threadgauge.sim.runtime import command
from threadgauge.sim.signals import PERIOD_US, signal

# What each tool shows for -12.3456 mm and for 0.98768 in.
SHOWN = {
    "caliper24": ("-12.35 mm", "0.9875 in"),
    "scale48": ("-12.345 mm", "0.9877 in"),
    "bcd7": ("-12.35 mm", "0.9875 in"),
    "igaging21": ("-12.343 mm", "0.9875 in"),
}


@pytest.mark.parametrize("protocol", PERIOD_US)
def test_a_signal_reads_back_rounded_to_the_tool(protocol):
    results = []
    for value, unit in (("-12.3456", "mm"), ("0.98768", "in")):
        cable, frame = Cable(protocol, unit=unit), signal(protocol, Decimal(value), unit)
        results += cable.send(frame) if isinstance(frame, bytes) else cable.play(frame)
    assert tuple(results) == SHOWN.get(protocol, ("-12.346 mm", "0.98770 in"))


@pytest.mark.parametrize("protocol", [*PERIOD_US, "modbus"])
def test_what_no_tool_can_send_is_refused(protocol):
    with pytest.raises(Refusal):
        signal(protocol, Decimal("1e6"), "mm")


def test_polling_allocates_nothing_up_to_and_beyond_a_metre(tmp_path):
    values = [("999.99", "mm"), ("-999.99", "mm"), ("-39.37", "in"), ("1001", "mm"), ("45", "in")]
    cases = [(name, unit, signal(name, Decimal(text), unit)) for name in PERIOD_US for text, unit in values]
    (tmp_path / "cases.py").write_text(f"CASES = {cases!r}", encoding="ascii")
    code = """
import micropython
from boards.sim.port import SimPort
from gaugefw.instruments.protocols import open_instrument
from cases import CASES

def poll(port, tool, frame):
    micropython.heap_lock()
    tool.poll(1200)
    if isinstance(frame, bytes):
        port.receive(frame)
    else:
        for time_us, clock, data in frame:
            port.edge(time_us, clock, data)
        port.advance(50000)
    status = tool.poll(1250)
    tool.button()
    micropython.heap_unlock()
    print(round(tool.nm / 10000) if status == 1 else "refused")

for name, unit, frame in CASES:
    port = SimPort()
    poll(port, open_instrument(port, {"protocol": name, "unit": unit}), frame)
"""
    done = subprocess.run(command(code, tmp_path), capture_output=True, text=True)
    assert done.stdout.split() == ["99999", "-99999", "-100000", "refused", "refused"] * len(PERIOD_US), done
