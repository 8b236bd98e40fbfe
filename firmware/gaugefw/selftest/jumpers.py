"""Sends known frames through two jumper wires into the real capture and the real decoders.

If a tool is talking on those lines instead, its signal is described, and nothing is driven against it.
Levels are given as the port gives them: clock | data << 1.
"""

from gaugefw.compat import const, since_ms
from gaugefw.instruments import READING
from gaugefw.instruments.clocked import Clocked
from gaugefw.instruments.frames import FORMATS
from gaugefw.instruments.protocols import PROTOCOLS
from gaugefw.instruments.survey import describe
from gaugefw.selftest import FAILED, NOTED, PASSED, SKIPPED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

    from gaugefw.hal import Board, Probe
    from gaugefw.selftest import Finding, Steps

_CLOCK = const(1)
_DATA = const(2)
_BOTH = const(3)
_LISTEN_MS = const(400)  # longer than the slowest tool's period
_SETTLE_MS = const(5)
_FRAME_MS = const(80)
_LEAD_US = const(5000)  # before a frame: time for a board that polls to start listening
_TRIES = const(6)  # an interrupt may rightly cost the ESP32 a frame

# protocol, its bits with the first lowest, the length that they mean in nm, and a pulse and a rest in us
_FRAMES = (
    ("caliper24", 0x90004E, -990_600, 132, 54),  # -0.0390 in
    ("digimatic", 0x045670120FFFF, 21_076_500, 200, 200),
    ("scale48", 0x1FFAFFFC01D2D, 25_400_000, 7, 6),
    ("bcd7", 0x12009801, 248_958_100, 7, 6),  # 9.8015 in
    ("igaging21", 0x1FF600, -25_400_000, 0, 0),  # the gauge itself is the clock
)


def run(board: "Board") -> "Steps":
    if not hasattr(board, "probe"):
        yield "Jumpers", SKIPPED, "this board cannot send frames to itself"
        return
    probe = board.probe()
    try:
        if (yield from _tool_is_talking(board)):
            yield "Tool's signal", NOTED, "; ".join(describe(probe.trace()))
            yield "Jumpers", SKIPPED, "unplug the tool, then fit %s and %s" % probe.jumpers
            return
        fault = yield from _jumper_fault(board, probe)
        yield "Jumpers", FAILED if fault else PASSED, fault or "%s and %s" % probe.jumpers
        if not fault:
            for frame in _FRAMES:
                yield from _protocol(board, probe, frame)
    finally:
        probe.close()
        board.port.listen(True)


def _pause(board: "Board", ms: int) -> "Steps":
    from_ms = board.ticks_ms()
    while since_ms(board.ticks_ms(), from_ms) < ms:
        yield None


def _tool_is_talking(board: "Board") -> "Generator[Finding | str | None, None, bool]":
    port = board.port
    port.listen(True)
    port.listen(bool(port.levels() & _CLOCK))
    port.request(True)  # a Digimatic tool says nothing until it is asked
    from_ms, pulses = board.ticks_ms(), 0
    while not pulses and since_ms(board.ticks_ms(), from_ms) < _LISTEN_MS:
        pulses = port.read()
        yield None
    port.listen(True)
    return pulses != 0


def _jumper_fault(board: "Board", probe: "Probe") -> "Generator[Finding | str | None, None, str]":
    """What is wrong with the jumpers, or nothing."""
    if board.port.levels() != _BOTH:
        line = "data" if board.port.levels() & _CLOCK else "clock"
        return "the %s line is held low: unplug the tool's cable, or look for a short to GND" % line
    followers = []  # the lines that go low when the clock's jumper does, then the data's
    for low in (_CLOCK, _DATA):
        probe.hold(_BOTH ^ low)
        yield from _pause(board, _SETTLE_MS)
        followers.append(board.port.levels() ^ _BOTH)
    probe.hold(_BOTH)
    if followers == [_CLOCK, _DATA]:
        return ""
    if _BOTH in followers:
        return "clock and data are shorted together"
    with_clock, with_data = followers
    if with_clock == _DATA or with_data == _CLOCK:
        return "swapped: they go from %s and %s" % probe.jumpers
    return "missing: " + " and ".join([probe.jumpers[at] for at in (0, 1) if not followers[at]])


def _protocol(board: "Board", probe: "Probe", frame: "tuple[str, int, int, int, int]") -> "Steps":
    """A frame as it comes from the tool, and as it comes through the inverting input stage."""
    name, bits, nm, pulse_us, rest_us = frame
    label = dict(PROTOCOLS)[name]
    _, pulses, idle_high, _ = FORMATS[name]
    for invert in (False, True) if pulse_us else (False,):
        flip = _BOTH if invert else 0
        idle = (idle_high | _DATA) ^ flip
        fault = ""
        for _ in range(_TRIES):
            probe.hold(idle)
            yield from _pause(board, _SETTLE_MS)
            tool = Clocked(board.port, name, invert, False, False)
            tool.poll(board.ticks_ms())
            if pulse_us:
                sent = probe.send(_rows(bits, pulses, idle, flip, pulse_us, rest_us))
            else:
                sent = probe.answer(bits)
                board.port.request(sent)
            status = _next_status(board, tool) if sent else 0
            if status == READING:
                fault = "" if tool.nm == nm else "%d nm was read as %d" % (nm, tool.nm)
                break
            if sent and status and 0 < rest_us < getattr(probe, "shortest_us", 0):
                continue
            if sent:
                fault = "came as " + tool.raw() if status else "no frame came, though the pins follow"
            else:
                yield from _pause(board, _FRAME_MS)
        else:
            if not fault:
                yield label, SKIPPED, "this board cannot send that frame"
                return
        if fault:
            yield label, FAILED, ("inverted: " if invert else "") + fault
            return
    yield label, PASSED, "read rightly" + (", plain and inverted" if pulse_us else "")


def _rows(
    bits: int, pulses: int, idle: int, flip: int, pulse_us: int, rest_us: int
) -> "list[tuple[int, int]]":
    """(levels, for how many us). The data changes as a pulse begins."""
    rows = [(idle, _LEAD_US)]
    for place in range(pulses):
        levels = idle & _CLOCK | ((bits >> place & 1) * _DATA ^ flip & _DATA)
        rows += [(levels ^ _CLOCK, pulse_us), (levels, rest_us)]
    return rows + [(idle, rest_us)]


def _next_status(board: "Board", tool: Clocked) -> int:
    from_ms, status = board.ticks_ms(), 0
    while not status and since_ms(board.ticks_ms(), from_ms) < _FRAME_MS:
        status = tool.poll(board.ticks_ms())
        board.idle()
    return status
