"""The ESP32's own capture loop, port and board, on a simulated chip."""

import sys
from decimal import Decimal
from types import SimpleNamespace

import pytest

from tests.boards.esp32_chip import SOFT_RESET, WATCHDOG, hear, listen, use
from tests.firmware.instruments.cable import inverted, nibbles, recording, word
from tests.rig import power_on
from threadgauge.device import firmware
from threadgauge.sim.panel import Panel
from threadgauge.sim.preset import preset
from threadgauge.sim.signals import edges, signal

TEN = edges("caliper24", word(1000))


@pytest.mark.parametrize("invert", [False, True])
def test_each_protocol_that_sends_its_own_clock(chip, invert):
    for protocol, bits, nm in (
        ("caliper24", word(0x90004E), -990_600),
        ("digimatic", nibbles("FFFF021076540"), 21_076_500),
        ("scale48", word(0xC01D2D) + word(~20480) + [1], 25_400_000),
        ("bcd7", [*nibbles("1089002"), 1], 248_958_100),
    ):
        rows = inverted(edges(protocol, bits)) if invert else edges(protocol, bits)
        chip.schedule(rows[:1])
        use(chip, protocol, invert=invert)
        assert hear(chip, rows) == [nm], protocol


def test_real_recordings(chip, shared):
    for name, until_us, expected in (
        ("sigrok_neg123.45mm.csv", 95_000, [-123_450_000]),
        ("fyfar_1mm_capture.csv", 50_000, [1_080_000]),
        ("fyfar_neg100mm.csv", 4_300_000, []),
    ):
        use(chip)
        heard = hear(chip, [row for row in recording(shared, name) if row[0] < until_us])
        assert [nm for nm in heard if nm is not None] == expected, name


@pytest.mark.parametrize("stall_us", [300, 10_000])
@pytest.mark.parametrize("into_us", [100, 2500, 5100])
def test_a_stall_in_mid_frame_drops_that_frame_only(chip, stall_us, into_us):
    use(chip)
    chip.stall = (chip.now_us + 50_000 + into_us, stall_us)
    assert not any(hear(chip, TEN))
    assert chip.stall is None and chip.tool.rejects
    assert hear(chip, TEN) == [10_000_000]


def test_the_frame_under_way_when_listening_begins_is_refused_and_the_next_is_read(chip):
    chip.schedule(TEN)
    chip.spend(2500)
    use(chip)
    assert listen(chip, 20) == [None]
    assert hear(chip, TEN) == [10_000_000]


def test_a_short_stall_never_changes_a_fast_frame(chip):
    """Below the length that the loop notices, a stall costs a pulse or nothing."""
    rows, results = edges("scale48", word(0xC01D2D) + word(~20480) + [1]), set()
    chip.schedule(rows[:1])
    for stall_us in (3, 6, 9, 14, 30):
        for into_us in range(500, 513, 3):
            use(chip, "scale48")
            listen(chip, 1)
            chip.schedule(rows, 3500)
            chip.stall = (chip.now_us + 3500 + into_us, stall_us)
            results |= set(listen(chip, 5))
    assert results == {25_400_000, None}


def test_a_frame_across_the_wrap_of_the_timer(chip):
    chip.now_us = 2**32 - 52_000  # the frame starts 50 ms later, and lasts 5
    use(chip)
    assert hear(chip, TEN) == [10_000_000]


def test_stuck_and_endless_clocks_give_no_reading(chip):
    use(chip)
    for rows in (TEN[:20], [(0, 1, 1)], edges("caliper24", [0] * 80)):
        assert not any(hear(chip, rows))
    assert hear(chip, TEN) == [10_000_000]


@pytest.mark.parametrize("latency_us", [1000, 300_000])
def test_the_request_is_held_until_clocking_starts(chip, latency_us):
    changes = []

    def answer(pin, level):
        changes.append(chip.now_us)
        if level == 0:
            chip.schedule(signal("digimatic", Decimal("9.021"), "mm"), latency_us)

    use(chip, "digimatic")
    chip.on_output = answer
    assert listen(chip, 130 + latency_us // 1000) == [9_021_000]
    assert changes[1] - changes[0] == pytest.approx(latency_us + 200, abs=30)


@pytest.mark.parametrize(("stall_us", "expected"), [(0, [-25_400_000]), (300, [])])
def test_an_igaging_scale_is_clocked(chip, stall_us, expected):
    bits = word(-2560, 21)

    def answer(pin, level):
        if level:
            chip.schedule([(0, 1, bits.pop(0))])
            if len(bits) == 10:
                chip.stall = (chip.now_us, stall_us)

    use(chip, "igaging21")
    chip.on_output = answer
    assert listen(chip, 80) == expected and not bits


def test_a_serial_tool(chip):
    use(chip, "starrett_ascii")
    chip.uart_in += b"+  12.345, MM\r"
    assert listen(chip, 2) == [12_345_000]


@pytest.mark.slow
def test_the_gauge_follows_a_moving_caliper_while_it_draws(chip, tmp_path):
    preset(tmp_path, "M10x1.5-6g", "major", None)
    gauge = power_on(tmp_path, chip.board)
    readings = [0] * 4 + [1005, 0, 961, 985, 0, 1005, 961, 990, 985, 985]
    for count, reading in enumerate(readings):
        chip.schedule(edges("caliper24", word(reading)), 300_000 + 72_000 * count)
    end_us = chip.now_us + 300_000 + 72_000 * len(readings)
    while chip.now_us < end_us:
        if chip.now_us < end_us - 72_000 * 10:  # a frame may be missed until the tool's pace is known
            gauge.sensor.instrument.frames = 0
        gauge.turn()
    assert gauge.sensor.instrument.frames == 10
    assert (chip.outputs[chip.pins.GREEN], chip.outputs[chip.pins.RED]) == (1, 0)
    panel = Panel()
    for data in chip.display_writes:
        panel.write(data)
    assert {"9.850", "GO"} <= set(panel.text().split())


def test_switches_battery_clock_and_watchdog(chip):
    board = chip.board
    chip.closed = {chip.pins.KEYS[1], chip.pins.KEYS[4], chip.pins.BUTTON}
    assert (board.keys(), board.port.button(), board.battery_mv(), board.datetime()) == (18, True, 0, None)
    chip.cell_uv, chip.year = 3_700_000, 2026
    assert (board.battery_mv(), board.datetime()) == (3700, (2026, 3, 4, 14, 30, 5))
    board.feed()
    assert chip.watchdog_ms == 4000
    board.release()
    assert chip.watchdog_ms > 24 * 3600_000


@pytest.mark.parametrize(("cell_uv", "year", "nap"), [(3_700_000, 2000, "light"), (3_700_000, 2026, "wait")])
def test_sleep_lasts_until_a_key_and_never_lets_a_set_clock_drift(chip, cell_uv, year, nap):
    chip.cell_uv, chip.year = cell_uv, year
    chip.board.sleep()
    if chip.pins.S3:  # its USB may not survive a light sleep
        nap = "wait"
    assert chip.naps == [(nap, 80_000_000)] * 3 and chip.hz == 240_000_000


def save_six_records(chip, monkeypatch):
    """Returns the lines, and the longest time in ms for which the board kept the loop waiting."""
    stdout = SimpleNamespace(buffer=SimpleNamespace(write=chip.write_stdout))
    monkeypatch.setattr(sys.modules["boards.common.console"], "sys", SimpleNamespace(stdout=stdout))
    lines, longest_us = [b"%d" % record * 99 + b"\n" for record in range(6)], 0
    for line in lines:
        chip.board.emit(line)
        for _ in range(20):
            from_us = chip.now_us
            chip.board.idle()
            longest_us = max(longest_us, chip.now_us - from_us)
    return b"".join(lines), longest_us // 1000


@pytest.mark.parametrize("usb", ["absent", "reading", "not reading", "suspended"])
def test_a_pc_never_holds_up_the_loop(chip, monkeypatch, usb):
    chip.usb = usb if chip.pins.S3 else "absent"
    lines, longest_ms = save_six_records(chip, monkeypatch)
    assert longest_ms == 0
    assert (chip.console == lines) == (chip.usb in ("absent", "reading"))


def test_a_write_that_blocks_all_the_same_costs_one_wait_and_not_one_for_each_byte(chip, monkeypatch):
    chip.usb = "not reading"
    monkeypatch.setattr(chip, "usb_register", lambda address: 0)
    assert save_six_records(chip, monkeypatch)[1] == 500


@pytest.mark.parametrize("line", ["SDA", "SCL"])
def test_a_stuck_display_bus_costs_no_wait(chip, line):
    chip.closed.add(getattr(chip.pins, line))
    from_us = chip.now_us
    with pytest.raises(OSError):
        chip.board.i2c.writeto(0x3C, bytes(21))
    assert chip.now_us - from_us < 1000
    chip.closed.clear()
    chip.board.i2c.writeto(0x3C, b"on")
    assert chip.display_writes == [b"on"]


def test_no_pin_has_two_uses(chip):
    named = {
        name: pin for name, pin in vars(chip.pins).items() if name.isupper() and name not in ("S3", "KEYS")
    }
    if not chip.pins.S3:
        assert named.pop("TEST_DATA") == named["TX"]
    assert len({*named.values(), *chip.pins.KEYS}) == len(named) + 5
    assert max(named[name] for name in ("CLOCK", "DATA", "REQUEST")) < 32


@pytest.mark.slow
def test_the_capture_loop_compiles_to_xtensa_machine_code():
    packed = firmware.build(firmware.TARGETS[1])
    offset, _ = firmware.members(packed)["/boards/esp32/capture.mpy"]
    assert packed[offset : offset + 3] == bytes([ord("M"), 6, 10 << 2 | 3])  # .mpy 6.3 for xtensawin


def test_a_chip_without_adc_calibration_measures_with_no_word_of_its_cell(chip, tmp_path):
    chip.calibrated, chip.cell_uv = False, 3_000_000
    gauge = power_on(tmp_path, type(chip.board)())
    chip.now_us += 4_096_000  # the cell is looked at that often
    for _ in range(20):
        gauge.turn()
    assert not gauge.low_battery


@pytest.mark.parametrize(("cause", "believed"), [(SOFT_RESET, True), (WATCHDOG, False)])
def test_its_time_is_believed_only_after_a_soft_reset(chip, cause, believed):
    chip.reset_cause = cause
    assert chip.board.clock_has_drifted() != believed


def test_the_data_line_is_pulled_down_while_the_gauge_drives_the_clock(chip):
    use(chip, "igaging21")
    assert chip.pulls[chip.pins.DATA] == sys.modules["machine"].Pin.PULL_DOWN
    use(chip)
    assert chip.pulls[chip.pins.DATA] == sys.modules["machine"].Pin.PULL_UP
