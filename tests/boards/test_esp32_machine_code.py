"""The ESP32's capture loop as mpy-cross compiles it, run by QEMU under the real port and decoders."""

import os
import shutil
import sys
from decimal import Decimal

import pytest

from tests.boards import test_esp32
from tests.boards.esp32_chip import listen, use
from tests.boards.xtensa import mpy, qemu
from tests.boards.xtensa.machine_code import MachineCode
from tests.firmware.instruments.cable import recording, rows
from threadgauge.device import firmware
from threadgauge.sim.signals import signal

pytestmark = pytest.mark.skipif(not os.environ.get("THREADGAUGE_XTENSA"), reason="run by make test-xtensa")


@pytest.fixture(scope="module")
def machine_code():
    assert shutil.which(qemu.PROGRAM), f"needs {qemu.PROGRAM}, from Debian's package qemu-system-misc"
    packed = firmware.build(firmware.TARGETS[1])
    offset, size = firmware.members(packed)["/boards/esp32/capture.mpy"]
    (code,) = mpy.viper_functions(packed[offset : offset + size])
    running = MachineCode(code)
    yield running
    running.close()


@pytest.fixture
def chip(chip, machine_code, monkeypatch):
    """A turn of the loop is about 80 instructions and three register accesses: under 1 us at 240 MHz."""
    chip.turn_us = 1
    port = sys.modules["boards.esp32.port"]
    monkeypatch.setattr(port.capture, "capture", lambda job: machine_code.capture(chip, job, chip.turn_us))
    return chip


@pytest.mark.parametrize("turn_us", [1, 4])
@pytest.mark.parametrize("invert", [False, True])
def test_each_protocol_that_sends_its_own_clock(chip, invert, turn_us):
    chip.turn_us = turn_us
    test_esp32.test_each_protocol_that_sends_its_own_clock(chip, invert)


def test_every_real_recording(chip, shared):
    """Until it knows a tool's pace the port can miss a frame, so each is played at two phases of its plan."""
    heard, sent = 0, 0
    for case in rows(shared / "instruments" / "captures" / "expected.csv"):
        frames = with_short_silences(recording(shared, case["file"]))
        nm = Decimal(case["expected_value"] or 0) * (25_400_000 if case["unit"] == "in" else 10**6)
        expected, counts = int(case["expected_readings"]), []
        for delay_us in (50_000, 53_000):
            chip.schedule(frames[:1], 10_000)
            chip.spend(20_000)
            use(chip)
            chip.schedule(frames, delay_us)
            readings = [each for each in listen(chip, 70 + frames[-1][0] // 1000) if each is not None]
            assert readings == [nm] * len(readings), case["file"]
            counts.append(len(readings))
        assert min(expected, 1) <= max(counts) <= expected, case["file"]
        heard, sent = heard + sum(counts), sent + 2 * expected
    print(f"{heard} of {sent} frames were read")
    assert heard >= 0.98 * sent


def with_short_silences(frames, most_us=200_000):
    """Some recordings rest for seconds, in which the loop would only spin."""
    shortened, now_us = [], 0
    for (then_us, _, _), (time_us, clock, data) in zip([frames[0], *frames], frames, strict=False):
        now_us += min(time_us - then_us, most_us)
        shortened.append((now_us, clock, data))
    return shortened


def test_the_request_is_let_go_by_the_loop(chip):
    def answer(pin, level):
        if level == 0:
            chip.schedule(signal("digimatic", Decimal("9.021"), "mm"), 1000)

    use(chip, "digimatic")
    chip.on_output = answer
    chip.board.port.request(True)
    assert chip.board.port.read() == 52 and chip.outputs[chip.pins.REQUEST] == 1


# These are the Python source's own tests, which here meet the `chip` above.
test_a_stall_in_mid_frame = test_esp32.test_a_stall_in_mid_frame_drops_that_frame_only
test_a_short_stall = test_esp32.test_a_short_stall_never_changes_a_fast_frame
test_the_wrap_of_the_timer = test_esp32.test_a_frame_across_the_wrap_of_the_timer
test_stuck_and_endless_clocks = test_esp32.test_stuck_and_endless_clocks_give_no_reading
