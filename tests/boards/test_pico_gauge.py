"""The image that users drag onto a Pico, booted on the emulated chip: signals in, lamps and pixels out.

The thread is M10x1.5-6g, whose major diameter is 9.732 to 9.968 mm.
"""

from decimal import Decimal

import pytest

from boards.pico import pins
from gaugefw.storage import records
from tests.boards import tools
from tests.boards.gauge import GREEN, OFF, RED, Gauge, choice, image
from tests.firmware.instruments.cable import inverted, nibbles, recording, word
from threadgauge.sim.signals import edges, signal

pytestmark = pytest.mark.pico

GOOD = signal("caliper24", Decimal("9.85"), "mm")


@pytest.fixture
def on_thread(stock, catalogue_tables):
    made = []

    def start(display=0x3C, files=None, **settings):
        uf2 = image(stock.read_bytes(), catalogue_tables, files, recent=[choice("M10 x1.5 -6g")], **settings)
        made.append(Gauge(uf2, display=display))
        return made[-1].boot() if display else made[-1]

    yield start
    for pico in made:
        assert 1 not in [level for _, level in pico.changes[pins.REQUEST]], "the request line was driven high"


def lamps_after(pico, *frames):
    return [pico.play(frame) and pico.lamps for frame in frames]


def test_a_display_at_the_other_address_lights_as_soon(on_thread):
    usual, other = on_thread(), on_thread(display=0x3D)
    assert other.text == usual.text and other.now_us < usual.now_us + 50_000


def test_from_a_blank_pico_to_a_saved_record_with_a_real_caliper(stock, shared, cli, tmp_path):
    board = "pico_w" if "PICO_W" in stock.name else "pico"
    assert cli("image", "--board", board, "--micropython", stock, "--out", tmp_path / "gauge.uf2")[0] == 0
    pico = Gauge((tmp_path / "gauge.uf2").read_bytes()).boot()
    assert "▶ISO metric" in pico.text
    pico.choose("ok", "ok", "ok", *["down"] * 4, "ok", "down", "ok")
    assert "M10x1.5-6h MAJOR 9.764-10.000" in pico.text and "NO SIGNAL" in pico.text
    pico.rest()

    ten = [row for row in recording(shared, "sigrok_10mm.csv") if row[0] < 72_000][1:]
    assert lamps_after(pico, ten, ten) == [OFF, GREEN]
    pico.settle()
    assert {"10.000", "GO"} <= set(pico.text.split())

    pico.press("pedal", ms=20)
    pico.play(ten)
    pico.shows("Last: 10.000 ok")
    pico.run_until(lambda: pico.console.endswith(b"\n"), 200)
    sent = records.unseal(bytes(pico.console))
    saved = pico.files["/log/00000001.log"].splitlines()
    record = ["1", "1", "1", "", "10000000", "10000000", "go", "", "", ""]
    assert sent[3:13] == records.unseal(saved[-1])[1:] == record

    pico.run_until(lambda: pico.lamps == OFF, 600)  # the cable is out
    assert pico.resets == 0


@pytest.mark.parametrize(
    ("protocol", "invert", "good", "over", "shown"),
    [
        ("caliper24", True, word(985), word(0x800000 | 785), "9.970"),  # 0.3925 in
        ("scale48", False, word(7) + word(~7942) + [0], word(7) + word(~8044) + [0], "9.976"),
        ("bcd7", True, [*nibbles("5890004"), 0], [*nibbles("7990004"), 0], "9.970"),
    ],
)
def test_a_tool_that_sends_unasked(on_thread, protocol, invert, good, over, shown):
    pico = on_thread(instrument={"protocol": protocol, "invert": invert})
    good, over = ((inverted if invert else list)(edges(protocol, bits)) for bits in (good, over))
    pico.lines(*good[0][1:])
    pico.run(10)
    assert lamps_after(pico, good, good, good[:-5] + good[-1:], good, good, over) == [
        OFF,
        GREEN,
        OFF,
        OFF,
        GREEN,
        RED,
    ]
    pico.run_until(lambda: {shown, "OVER"} <= set(pico.text.split()), 100)


def test_digimatic_and_its_data_button(on_thread):
    pico, frame = on_thread(instrument={"protocol": "digimatic"}), ["FFFF000985030"]
    tools.digimatic(pico, lambda: edges("digimatic", nibbles(frame[0])))
    pico.run_until(lambda: pico.lamps == GREEN, 400)
    pico.hold(pins.BUTTON, 15)
    pico.shows("GO SAVED Last: 9.850 ok", 1000)
    frame[0] = "FFFF000973130"
    pico.run_until(lambda: pico.lamps == RED, 200)
    pico.shows("0.001 ▼UNDER")
    pico.shows("Jaws moved: resaved", 1500)
    assert [line[:1] for line in pico.files["/log/00000001.log"].splitlines()] == [
        b"H",
        b"S",
        b"R",
        b"W",
        b"R",
    ]


def test_igaging_needs_its_zero(on_thread):
    pico, count = on_thread(instrument={"protocol": "igaging21"}), [5000]
    tools.igaging(pico, lambda: count[0])
    pico.shows("NEEDS ZEROING")
    pico.choose("ok")
    pico.shows("OK: take it")
    pico.choose("ok")
    count[0] += 993  # of 2560 to the inch
    pico.run_until(lambda: pico.lamps == GREEN, 300)
    pico.shows("9.852")


def test_a_serial_tool(on_thread):
    pico = on_thread(instrument={"protocol": "starrett_ascii"})
    answers = [b"+ 0.38780, IN\r"] * 2 + [b"911\r"] * 5
    tools.serial(pico, b"R\r", lambda: answers.pop(0), 9600)
    pico.run_until(lambda: pico.lamps == GREEN, 3000)  # a request went unanswered before it was plugged in
    pico.shows("9.850")
    pico.run_until(lambda: pico.lamps == OFF, 200)


def test_another_protocol_is_found_confirmed_and_remembered(on_thread):
    pico, frame = on_thread(), edges("bcd7", [*nibbles("5890004"), 0])
    pico.choose("back", "up", "ok", "up", "ok", "ok")
    for _ in range(20):
        pico.play(frame, 40)
        if "Reads 9.850 mm" in pico.text:
            break
    assert "Found BCD-7 caliper Reads 9.850 mm" in pico.text
    pico.choose("ok")
    pico.shows("NO SIGNAL")
    pico.rest()
    assert lamps_after(pico, frame, frame, GOOD) == [OFF, GREEN, OFF]
    assert b'"bcd7"' in pico.files["/settings.json"]


def test_the_lamps_work_with_no_display(on_thread):
    pico = on_thread(display=None)
    pico.run(1100)
    assert lamps_after(pico, GOOD, GOOD, signal("caliper24", Decimal("9.73"), "mm")) == [OFF, GREEN, RED]


def test_ctrl_c_ends_go_and_the_watchdog_leaves_the_board_to_the_pc(on_thread):
    pico = on_thread()
    assert lamps_after(pico, GOOD, GOOD) == [OFF, GREEN]
    pico.interrupt()
    assert pico.lamps == OFF and "STOPPED" in pico.text and "GO" not in pico.text
    pico.run(9000)
    assert pico.resets == 0


def test_a_crash_ends_go_is_saved_and_restarts(on_thread):
    fault = b"import machine\nmachine.Pin(22, machine.Pin.IN).irq(lambda _: trip())\n"
    fault += b"def trip():\n from gaugefw import signals\n signals.Signals.tick = None\n"
    pico = on_thread(files={"/boot.py": fault})
    assert lamps_after(pico, GOOD, GOOD) == [OFF, GREEN]
    pico.chip.gpio[22].set_input_value(True)
    pico.run_until(lambda: pico.lamps == OFF, 30)
    pico.shows("FAULT")
    pico.run_until(lambda: pico.resets, 2500)
    pico.shows("Restarted", 1000)
    assert b"TypeError" in pico.files["/crash.txt"]
