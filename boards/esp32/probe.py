"""The ESP32's gaugefw.hal.Probe. Two RMT channels play the tool while the processor polls.

MicroPython cannot start two channels together. So the second is given a shorter lead-in, by the time
that starting it took before, and a frame counts as sent only if it took as long again.
"""

from time import ticks_diff, ticks_us

from machine import Pin

from boards.esp32 import pins
from boards.esp32.port import REGISTERS
from esp32 import RMT
from gaugefw.compat import const

_MICROSECOND_DIVIDER = const(80)
_SKEW_US = const(3)  # half of the shortest level of any protocol
_DONE_MS = const(100)
_OUTPUTS = (pins.TEST_CLOCK, pins.TEST_DATA)


class RmtProbe:
    jumpers = (
        "GPIO %d to %d" % (pins.TEST_CLOCK, pins.CLOCK),
        "GPIO %d to %d" % (pins.TEST_DATA, pins.DATA),
    )

    shortest_us = 30  # refilling the RMT interrupts the capture, at the same bit of every try

    def __init__(self) -> None:
        self._channels: list[RMT] = []
        self._start_us = 0

    def hold(self, levels: int) -> None:
        self._stop()
        for line in (0, 1):
            level = bool(levels >> line & 1)
            channel = RMT(line, pin=Pin(_OUTPUTS[line]), clock_div=_MICROSECOND_DIVIDER, idle_level=level)
            channel.write_pulses([10], level)  # since 1.27 the idle level follows a transmission
            self._channels.append(channel)

    def send(self, rows: "list[tuple[int, int]]") -> bool:
        clock, data = self._channels
        clock_us, data_us = _durations(rows, 0), _durations(rows, 1)
        first, first_us = rows[0]
        data_us[0] -= self._start_us
        clock.write_pulses(clock_us, bool(first & 1))
        from_us = ticks_us()
        data.write_pulses(data_us, bool(first & 2))
        took_us = ticks_diff(ticks_us(), from_us)
        in_step = abs(took_us - self._start_us) <= _SKEW_US
        self._start_us = min(took_us, first_us - 1)
        return in_step

    def answer(self, bits: int) -> bool:
        return False  # the processor is busy making the pulses, and the RMT cannot follow a clock

    def trace(self) -> "list[tuple[int, int, int]]":
        from boards.common.trace import record

        levels, _, latch, timer, strobe, shift = REGISTERS
        request = Pin(pins.REQUEST)
        request(0)
        try:
            return record((levels, latch, timer, strobe, shift), pins.CLOCK, pins.DATA)
        finally:
            request(1)

    def close(self) -> None:
        if self._channels:
            self._stop()
            for pin in _OUTPUTS:
                Pin(pin, Pin.IN)

    def _stop(self) -> None:
        for channel in self._channels:
            channel.wait_done(timeout=_DONE_MS)
            channel.deinit()
        self._channels = []


def _durations(rows: "list[tuple[int, int]]", line: int) -> "list[int]":
    """For how long one line stands at each level in turn."""
    durations_us, level = [0], rows[0][0] >> line & 1
    for levels, us in rows:
        if levels >> line & 1 != level:
            level ^= 1
            durations_us.append(0)
        durations_us[-1] += us
    return durations_us
