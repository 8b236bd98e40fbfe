"""`threadgauge selftest` on the emulated Pico: the whole command once, then each fault of the wires."""

import ast
import re
import shutil
from decimal import Decimal

import pytest

from boards.pico import pins
from tests.boards.gauge import Gauge
from tests.host_tools.device import emulated
from threadgauge import sources, tables
from threadgauge.device import firmware, manifest, selftest
from threadgauge.device.image import pico_image
from threadgauge.sim.replay import read_capture
from threadgauge.sim.signals import signal

pytestmark = pytest.mark.pico

PROTOCOLS = ("24-bit caliper", "Digimatic", "2x24-bit scale", "BCD-7 caliper", "iGaging 21-bit")
AT_THE_REPL = """
vfs.mount(Firmware(%r), "/.fw")
sys.path[:] = ["/.fw", ".frozen"]
from boards.pico.board import create
from gaugefw.selftest import jumpers
board = create()
def check():
    print({step[0]: step[1:] for step in jumpers.run(board) if step or board.idle()})
"""


def at_the_repl(stock):
    code = AT_THE_REPL % manifest.firmware_path(firmware.build(firmware.PICO))
    loader = (sources.BOARDS / "main.py").read_bytes() + code.encode()
    pico = Gauge(pico_image(stock.read_bytes(), {}, extra={"/main.py": loader}))
    pico.run_until(lambda: pico.console.endswith(b">>> "), 3000)
    pico.interrupt()
    return pico


@pytest.fixture(scope="module")
def booted(stock):
    return at_the_repl(stock)


def fit(pico, clock_to=pins.CLOCK, data_to=pins.DATA):
    pico.unplug()
    for spare, to in ((pins.TEST_CLOCK, clock_to), (pins.TEST_DATA, data_to)):
        if to:
            pico.jumper(spare, to)


def check(pico):
    return ast.literal_eval(pico.execute("check()", 10_000))


def test_a_sound_gauge_passes_with_an_operator_at_its_keys(stock, cli, monkeypatch):
    pico = Gauge(pico_image(stock.read_bytes(), tables.build(["taps"]))).boot()
    fit(pico)
    presses, seen = [0, 1, 2, 3, 4, 2, 2, 2, 2], []

    def watch_for_requests():
        if len(asked) > len(seen):
            seen.append((pico.text, pico.lamps))
            key = pico.chip.gpio[pins.KEYS + presses.pop(0)]
            key.set_input_value(False)
            let_go_once_noticed(key, len(pico.console))
        pico.after(5000, watch_for_requests)

    def let_go_once_noticed(key, printed):
        """The chip's time runs on until a busy PC has sent its next command. Ctrl-D acknowledges that."""
        if b"\x04" in pico.console[printed:]:
            pico.after(150_000, lambda: key.set_input_value(True))
        else:
            pico.after(5000, lambda: let_go_once_noticed(key, printed))

    asked, run = [], selftest.run  # the PC's thread only leaves word, and never touches the emulator
    monkeypatch.setattr(selftest, "run", lambda link, hands, ask: run(link, hands=hands, ask=asked.append))
    watch_for_requests()
    status, out, err = emulated.command(pico, cli, "selftest")
    print(out)
    assert (status, err) == (0, "") and "Passed." in out
    for name in ("Heap", "Flash write", "Display", "Jumpers", *PROTOCOLS, "Keys", "Green lamp", "Buzzer"):
        assert re.search(rf"^{name} +ok ", out, re.MULTILINE), name
    assert int(re.search(r"4 KB in (\d+) ms", out)[1]) > pico.flash.erase_ms
    assert seen[0] == ("Self-test Press UP", (False, False))
    assert "green lamp lit?" in seen[5][0] and [lamps for _, lamps in seen[5:7]] == [
        (True, False),
        (False, True),
    ]
    assert pico.level(pins.TEST_CLOCK) is None and pico.resets == 0


@pytest.mark.parametrize(
    ("clock_to", "data_to", "fault"),
    [
        (pins.CLOCK, None, "missing: GP1 to GP3"),
        (None, pins.DATA, "missing: GP0 to GP2"),
        (pins.DATA, pins.CLOCK, "swapped: they go from GP0 to GP2 and GP1 to GP3"),
    ],
)
def test_a_missing_jumper_and_swapped_lines_are_caught(booted, clock_to, data_to, fault):
    fit(booted, clock_to, data_to)
    assert check(booted) == {"Jumpers": ("FAILED", fault)}


def test_a_capture_without_a_fifo_is_caught(stock, tmp_path, monkeypatch):
    boards = shutil.copytree(sources.BOARDS, tmp_path / "boards")
    port = (boards / "pico" / "port.py").read_text()
    (boards / "pico" / "port.py").write_text(port.replace("_THRESHOLD_32 = const(0)", "_THRESHOLD_32 = 32"))
    monkeypatch.setattr(sources, "BOARDS", boards)
    pico = at_the_repl(stock)
    fit(pico)
    failed = {name: text for name, (state, text) in check(pico).items() if state != "ok"}
    assert failed == dict.fromkeys(PROTOCOLS[1:4], "no frame came, though the pins follow")


def test_an_unknown_tool_is_traced_to_a_file_that_the_simulator_replays(booted, tmp_path):
    fit(booted, None, None)
    frame = signal("bcd7", Decimal("9.85"), "mm")
    booted.lines(*frame[0][1:])
    booted.execute("import boards.common.trace; probe = board.probe()")
    for count in range(3):
        booted.schedule(frame, 15_000 + 20_000 * count)
    trace = selftest.PinTrace(ast.literal_eval(booted.execute("print(probe.trace()); probe.close()")))
    pulses, groups, _, period, _, ends = trace.lines()
    assert (pulses, groups, ends) == ("29 pulses, idle low", "Groups 4+4+4+4+4+4+4+1", "Ends 4000985")
    assert period.endswith(" in 20 ms")
    (tmp_path / "tool.csv").write_bytes(trace.csv())
    assert len(read_capture(tmp_path / "tool.csv")) == len(trace.rows)


def test_a_digimatic_tool_is_asked_and_nothing_is_driven_against_it(booted):
    fit(booted, None, None)
    frame = signal("digimatic", Decimal("9.021"), "mm")
    answers = [1, 3]  # the further frames end the trace early, which spares the emulator a second

    def answer(level):
        for count in range(answers.pop(0) if level == 0 else 0):
            booted.schedule(frame, 20_000 + 40_000 * count)

    booted.execute("import boards.common.trace")
    booted.watch(pins.REQUEST, answer)
    found = check(booted)
    assert found["Tool's signal"][1].startswith("52 pulses, idle high")
    assert found["Jumpers"][0] == "not tested"
