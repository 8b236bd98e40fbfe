"""The Pico's port and board on the emulated chip, driven from the REPL with no gauge running."""

import ast
from decimal import Decimal

import pytest

from boards.pico import pins
from tests.boards import tools
from tests.boards.emulator import Pico
from tests.boards.flash_chip import ERASE_MS, WORST_ERASE_MS
from tests.firmware.instruments.cable import inverted, nibbles, recording, word
from threadgauge import sources
from threadgauge.device import firmware, manifest
from threadgauge.device.image import pico_image
from threadgauge.sim.signals import edges, signal

pytestmark = pytest.mark.pico

PROBE = """
vfs.mount(Firmware(%r), "/.fw")
sys.path[:] = ["/.fw", ".frozen"]
import micropython, time
from boards.pico.board import create
from gaugefw.instruments.protocols import open_instrument
board = create()
seen = [0] * 20

def use(protocol, **settings):
    global tool
    tool = open_instrument(board.port, dict(settings, protocol=protocol))
    tool.poll(board.ticks_ms())

def listen(ms, most=20):
    count = 0
    end = board.ticks_ms() + ms
    micropython.heap_lock()
    while board.ticks_ms() < end and count < most:
        status = tool.poll(board.ticks_ms())
        if status:
            seen[count] = tool.nm if status == 1 else None
            count += 1
        else:
            board.idle()
    micropython.heap_unlock()
    print(seen[:count])
"""


class Probe(Pico):
    def start(self):
        self.run_until(lambda: self.console.endswith(b">>> "), 3000)
        self.interrupt()

    def use(self, protocol, **settings):
        self.execute(f"use({protocol!r}, **{settings})")

    def listen(self, ms, most=20):
        """The polls' results in nanometres, or None for a refusal. The heap is locked meanwhile."""
        return ast.literal_eval(self.execute(f"listen({ms}, {most})"))

    def hear(self, rows):
        end_us = self.schedule(rows, 6000)
        return self.listen(int(end_us - self.now_us) // 1000 + 5)


@pytest.fixture(scope="module")
def booted(stock):
    code = PROBE % manifest.firmware_path(firmware.build(firmware.PICO))
    loader = (sources.BOARDS / "main.py").read_bytes() + code.encode()
    probe = Probe(pico_image(stock.read_bytes(), {}, extra={"/main.py": loader}))
    probe.start()
    return probe


@pytest.fixture
def pico(booted):
    booted.unplug()
    booted.flash.erase_ms = ERASE_MS
    yield booted
    assert 1 not in [level for _, level in booted.changes[pins.REQUEST]], "the request line was driven high"


def test_real_recordings_with_noise_and_distortion(pico, shared):
    for name, until_us, invert, expected in (
        ("sigrok_0mm.csv", 140_000, False, [None, 0, 0]),
        ("sigrok_neg123.45mm.csv", 70_000, True, [None, -123_450_000]),
        ("fyfar_1mm_capture.csv", 50_000, True, [1_080_000]),
        ("fyfar_neg100mm.csv", 4_300_000, False, [None]),
    ):
        rows = [row for row in recording(shared, name) if row[0] < until_us]
        rows = inverted(rows) if invert else rows
        pico.lines(*rows[0][1:])
        pico.use("caliper24", invert=invert)
        assert pico.hear(rows) == expected, name


@pytest.mark.parametrize("invert", [False, True])
def test_each_clocked_protocol(pico, invert):
    for protocol, frame, nm in (
        ("caliper24", edges("caliper24", word(0x90004E)), -990_600),
        ("digimatic", edges("digimatic", nibbles("FFFF021076540")), 21_076_500),
        ("scale48", edges("scale48", word(0xC01D2D) + word(~20480) + [1]), 25_400_000),
        ("bcd7", edges("bcd7", [*nibbles("1089002"), 1]), 248_958_100),
    ):
        rows = inverted(frame) if invert else frame
        pico.lines(*rows[0][1:])
        pico.use(protocol, invert=invert)
        assert pico.hear(rows) == [nm], protocol
        assert pico.execute("print(tool.levels())") == f"{rows[-1][1] | rows[-1][2] << 1}\n"

    tools.igaging(pico, lambda: -2560, invert)
    pico.use("igaging21", invert=invert)
    assert pico.listen(200, 1) == [-25_400_000]
    times = [time_us for time_us, _ in pico.changes[pins.CLOCK_OUT][-42:]]
    assert times[1] - times[0] == pytest.approx(22, abs=1)
    assert times[40] - times[0] == pytest.approx(20 * 111.1, abs=2)
    pico.use("caliper24")
    assert pico.level(pins.CLOCK_OUT) is None


def test_broken_frames_are_refused_and_the_next_is_read(pico):
    good = edges("caliper24", word(1000))
    hung = good[:20] + [(time_us + 8000, clock, data) for time_us, clock, data in good[20:]]
    pico.use("caliper24")
    for rows in (hung, *(edges("caliper24", [0] * count) for count in (23, 25, 28, 24 + 56))):
        assert set(pico.hear(rows)) == {None}
    assert pico.hear(good) == [10_000_000]


def test_frames_that_overflowed_the_fifo_during_a_stall_are_dropped(pico):
    pico.use("caliper24")
    for count in range(6):
        pico.schedule(edges("caliper24", word(1000)), 2000 + count * 10_000)
    pico.execute("end = board.ticks_ms() + 110\nwhile board.ticks_ms() < end: pass")
    assert pico.hear(edges("caliper24", word(2000))) == [20_000_000]


def test_request_is_held_until_clocking_starts(pico):
    tools.digimatic(pico, lambda: signal("digimatic", Decimal("9.021"), "mm"), latency_us=40_000)
    pico.use("digimatic")
    assert pico.listen(300, 1) == [9_021_000]
    (asked_us, low), (released_us, released) = pico.changes[pins.REQUEST][-2:]
    assert (low, released) == (0, None)
    assert released_us - asked_us == pytest.approx(40_200, abs=5)


def test_twenty_protocol_changes(pico):
    for turn in range(1, 22):
        protocol = "caliper24" if turn % 2 else "igaging21"
        pico.unplug()
        if protocol == "caliper24":
            pico.use(protocol)
            assert pico.hear(edges(protocol, word(turn))) == [turn * 10_000]
        else:
            tools.igaging(pico, lambda turn=turn: turn * 256)
            pico.use(protocol)
            assert pico.listen(100, 1) == [turn * 2_540_000]


def test_uart_checks_parity(pico):
    good = tools.even_parity(b"+012.345\r")
    answers = [good[:3] + bytes([good[3] ^ 1]) + good[4:], good]
    tools.serial(pico, b"\x3f\x8d", lambda: answers.pop(0), 4800)
    pico.use("opto_rs")
    assert pico.listen(500, 2) == [None, 12_345_000]
    assert pico.chip.uart[1].word_length == 8


def test_switches_lamps_and_battery_allocate_nothing(pico):
    pico.chip.gpio[pins.KEYS + 1].set_input_value(False)
    pico.chip.gpio[pins.KEYS + 4].set_input_value(False)
    pico.chip.gpio[pins.BUTTON].set_input_value(False)
    pico.run_on_cell(3.7)
    printed = pico.execute("""
def hot():
    micropython.heap_lock()
    board.feed(); board.feed(); board.idle(); board.buzz(2700); board.buzz(0); board.lamps(True, False)
    keys = board.keys(); button = board.port.button(); cell_mv = board.battery_mv()
    micropython.heap_unlock()
    board.release()
    print(keys, button, round(cell_mv / 10))
hot()""")
    assert printed == "18 True 370\n"
    assert pico.lamps == (True, False)


def test_the_watchdog_resets_a_hung_board_but_not_a_released_one(pico):
    pico.execute("board.feed(); board.release()")
    pico.run(9000)
    assert pico.resets == 0
    pico.execute("board.feed(); board.lamps(True, False)")
    pico.run(4050)
    assert (pico.resets, pico.lamps) == (1, (False, False))
    pico.start()


def test_the_clock_counts_only_once_set_and_is_right_after_sleep(pico):
    assert pico.execute("print(board.datetime())") == "None\n"
    pico.execute("import machine; machine.RTC().datetime((2026, 12, 31, 3, 23, 59, 58, 0))")
    pico.run_on_cell(3.7)
    pico.after(2000, pico.usb.suspend)
    pico.after(5_500_000, pico.usb.resume)
    woken = "(2027, 1, 1, 0, 0, 4)\n"
    pico.after(5_500_000, lambda: pico.chip.gpio[pins.KEYS].set_input_value(False))
    assert pico.execute("board.sleep(); board.release(); print(board.datetime())", 6000) == woken


def test_the_capture_has_a_receive_fifo_of_eight_words(pico):
    for protocol in ("caliper24", "digimatic"):
        pico.use(protocol)
        assert pico.chip.pio[0].machines[0].rx_fifo.size == 8


EMIT_SIX_RECORDS = """
def save_six():
    longest_us = 0
    for record in range(6):
        line = b"%d" % record * 99 + b"\\n"
        from_us = time.ticks_us()
        board.emit(line)
        for turn in range(15):
            micropython.heap_lock()
            board.idle()
            micropython.heap_unlock()
            longest_us = max(longest_us, time.ticks_diff(time.ticks_us(), from_us))
            from_us = time.ticks_us()
    return longest_us
time.sleep_ms(20)
longest_us = save_six()
board.lamps(False, True)
time.sleep_ms(20)
board.lamps(False, False)
for turn in range(50):
    board.idle()
"""
SIX_RECORDS = "".join(str(record) * 99 + "\n" for record in range(6))


@pytest.mark.parametrize(
    ("trouble", "received"),
    [("resume", SIX_RECORDS), ("stop_reading", SIX_RECORDS), ("suspend", "")],
    ids=["reading", "not reading", "suspended"],
)
def test_a_pc_that_hangs_sleeps_or_is_unplugged_never_holds_up_the_loop(pico, trouble, received):
    start = len(pico.console)
    pico.type(EMIT_SIX_RECORDS.encode() + b"\x04")
    pico.run_until(lambda: pico.console.endswith(b"OK", start), 100)
    getattr(pico.usb, trouble)()
    pico.run_until(lambda: pico.lamps == (False, True), 2000)
    pico.usb.resume()
    pico.run_until(lambda: pico.console.endswith(b"\x04>"), 800)
    assert pico.console[start:].decode() == f"OK{received}\x04\x04>"
    assert int(pico.execute("print(longest_us)")) < 12_500  # an idle turn rests for 10 ms


def test_a_rest_sleeps_and_ends_at_once_for_a_frame_or_a_switch(pico):
    pico.use("caliper24")
    rests = """
def rest(times):
    for turn in range(times):
        if tool.poll(board.ticks_ms()) or board.keys():
            break
        board.idle()
    board.lamps(True, False)
    board.lamps(False, False)
rest(10)"""
    pico.execute(rests)
    from_us, awake_us = pico.now_us, pico.awake_us
    pico.execute("rest(30)")
    assert pico.now_us - from_us == pytest.approx(300_000, rel=0.1)
    assert pico.awake_us - awake_us < 30_000

    for delay_us in (20_000, 23_300, 26_700):  # one of them falls early in a rest
        end_us = pico.schedule(edges("caliper24", word(1000)), delay_us)
        pico.execute("rest(30)")
        assert pico.changes[pins.GREEN][-2][0] - end_us < 4000  # 3 ms of silence end a frame
        pressed_us = pico.now_us + delay_us
        pico.after(delay_us, lambda: pico.chip.gpio[pins.KEYS].set_input_value(False))
        pico.execute("rest(30)")
        assert pico.changes[pins.GREEN][-2][0] - pressed_us < 700
        pico.unplug()


def test_frames_that_nobody_reads_do_not_keep_the_processor_awake(pico):
    pico.use("caliper24")
    pico.play(edges("caliper24", word(1000)))
    awake_us = pico.awake_us
    from_us = pico.now_us
    pico.execute("for turn in range(30): board.idle()")
    assert pico.awake_us - awake_us < 0.2 * (pico.now_us - from_us)


def test_a_full_fifo_never_joins_two_frames_into_one(pico):
    """The capture stops at pulse 28 of one frame, and is set going 21 pulses before the end of another."""
    first, second = (edges("scale48", word(7) + word(~count) + [0]) for count in (20480, 40960))
    pico.use("scale48")
    pico.lines(*first[0][1:])
    for rows in (edges("scale48", [1] * 5), first, first, first):  # 2 + 3 + 3 words, and no room for more
        pico.play(rows, 4)
    pico.play(second[: 1 + 2 * 28], 0)
    pico.execute("board.port.flush()")
    assert pico.hear(second[2 * 28 :]) == [None]
    assert pico.hear(second) == [50_800_000]


@pytest.mark.parametrize(("erase_ms", "known"), [(ERASE_MS, True), (WORST_ERASE_MS, False)])
def test_a_frame_that_waited_through_a_flash_erase_is_dropped(pico, erase_ms, known):
    pico.flash.erase_ms = erase_ms
    pico.use("caliper24")
    pico.execute("""
import rp2
def erase(known):
    tool.poll(board.ticks_ms())
    board.lamps(True, False)
    rp2.Flash().ioctl(6, 200)
    board.lamps(False, False)
    if known:
        tool.drop_waiting(board.ticks_ms())
    listen(20)""")
    frame = edges("caliper24", word(1000))
    pico.watch(pins.GREEN, lambda level: level and pico.schedule(frame))
    assert pico.execute(f"erase({known})") == "[]\n"
    (lit_us, _), (out_us, _) = pico.changes[pins.GREEN][-2:]
    assert out_us - lit_us == pytest.approx(1000 * erase_ms, abs=2000)
    assert pico.hear(edges("caliper24", word(2000))) == [20_000_000]


WRITE_TO_DISPLAY = """
from_us = time.ticks_us()
try:
    board.i2c.writeto(0x3C, bytes(100))
    print("sent")
except OSError:
    print("refused in", time.ticks_diff(time.ticks_us(), from_us) // 1000, "ms")
"""


@pytest.mark.parametrize("line", [pins.SDA, pins.SCL], ids=["SDA", "SCL"])
def test_a_stuck_bus_is_refused_quickly_and_used_again_when_free(pico, line):
    pico.display_bus.stick(line)
    assert pico.execute(WRITE_TO_DISPLAY) in ("refused in 0 ms\n", "refused in 1 ms\n")
    pico.display_bus.free()
    assert pico.execute(WRITE_TO_DISPLAY) == "sent\n"


def test_a_display_caught_in_mid_byte_is_clocked_free(pico):
    pico.execute("def write():" + WRITE_TO_DISPLAY.replace("\n", "\n "))
    pico.watch(
        pins.GREEN, lambda level: level and pico.after(1000, lambda: pico.display_bus.stick(pins.SDA, 7))
    )
    assert pico.execute("board.lamps(True, False); write(); board.lamps(False, False)") == "refused in 8 ms\n"
    assert pico.execute("write()") == "sent\n"
    assert pico.display_writes[-1][1] == bytes(100)


def test_a_chip_that_is_not_fitted_does_not_spoil_the_next_transfer(pico):
    look = "try:\n board.i2c.readfrom_mem(0x68, 0, 16)\nexcept OSError as error:\n print(error.errno)"
    assert pico.execute(look) == "5\n"
    assert pico.execute(WRITE_TO_DISPLAY) == "sent\n"


def test_the_request_pin_has_its_input_off(pico):
    for protocol in ("digimatic", "igaging21", "opto_rs"):
        pico.use(protocol)
        assert not pico.chip.gpio[pins.REQUEST].input_enable, protocol
