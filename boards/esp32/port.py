"""The ESP32's instrument port. It hears a frame only while `read` is listening, so it listens to a plan.

Just after a frame the line will be quiet, and `read` returns at once: that is the display's time.
Later it listens in short slices, and a slice is stretched so that it never ends near the moment
when the next frame is due, going by the last two.
"""

from array import array
from time import sleep_us, ticks_ms, ticks_us

from machine import Pin

from boards.common.port import MachinePort
from boards.esp32 import capture, pins
from gaugefw.compat import TICKS_MASK, const, since_ms
from gaugefw.instruments import BROKEN

_SLICE_MS = const(8)
_GUARD_MS = const(6)  # a frame may come this much early or late
_REST_MS = const(40)
# The clock for an iGaging scale.
_SCALE_PULSES = const(21)
_PULSE_US = const(22)
_BETWEEN_US = const(80)
_LATE_US = const(250)  # a pulse that took this long was interrupted

# GPIO_IN, GPIO_OUT_W1TS, then the update and low registers of the timer behind ticks_us, from ESP-IDF:
# SYSTIMER unit 0 at 16 MHz on the S3, and timer group 0's LACT at 2 MHz on the classic chip.
_S3 = (0x6000403C, 0x60004008, 0x60023004, 0x60023044, 1 << 30, 4)
_CLASSIC = (0x3FF4403C, 0x3FF44008, 0x3FF5F080, 0x3FF5F078, 1, 1)
REGISTERS = _S3 if pins.S3 else _CLASSIC


class PollingPort(MachinePort):
    def __init__(self) -> None:
        super().__init__(pins)
        self._request = Pin(pins.REQUEST, Pin.OPEN_DRAIN, None, value=1)
        self._output = Pin(pins.CLOCK_OUT)
        self._wanted = False
        job = REGISTERS + (1 << pins.CLOCK, 1 << pins.DATA, 1 << pins.REQUEST)
        self._job = array("I", job + (0,) * (capture.JOB_WORDS - len(job)))
        self.listen(True)

    def listen(self, idle_high: bool, drive: bool = False, late: bool = False) -> None:
        self._job[capture.IDLE] = idle_high << pins.CLOCK
        self._job[capture.LATE] = late
        self._output.init(Pin.OUT if drive else Pin.IN, value=idle_high)
        self._pull_data(drive)
        self._idle_high = idle_high
        self._drive = drive
        self._usual = self._period_ms = self._rest_ms = 0
        self._began_ms = ticks_ms()
        self.request(False)

    def read(self) -> int:
        if self._drive:
            return self._clock_out() if self._wanted else 0
        now_ms = ticks_ms()
        if self._wanted:
            # Asked only now, so that a quick answer is heard. The plan runs from the request.
            self._wanted = False
            self._began_ms = now_ms
            self._rest_ms = 0
            self._request(0)
        waited_ms = since_ms(now_ms, self._began_ms)
        if waited_ms < self._rest_ms:
            return 0
        due_ms = self._period_ms - waited_ms
        job = self._job
        job[capture.WAIT_US] = 1000 * (
            max(_SLICE_MS, due_ms + _GUARD_MS) if due_ms < _SLICE_MS + _GUARD_MS else _SLICE_MS
        )
        pulses = capture.capture(job)
        if not pulses:
            return 0
        began_ms = job[capture.BEGAN_US] // 1000
        self._period_ms = waited_ms + began_ms
        self._began_ms = now_ms + began_ms & TICKS_MASK
        # Resting for under half the period lets a plan made from every other frame correct itself.
        self._rest_ms = since_ms(ticks_ms(), self._began_ms) + min(self._period_ms // 3, _REST_MS)
        self.low = job[capture.LOW]
        self.high = job[capture.HIGH]
        joined_late = job[capture.QUIET_US] < capture.GAP_US and pulses < self._usual
        if 0 < pulses < BROKEN:
            self._usual = pulses
        return -1 if joined_late else pulses

    def request(self, on: bool) -> None:
        self._wanted = on
        self._request(1)

    def flush(self) -> None:
        """Nothing is ever waiting: a frame is returned by the call that heard it."""

    def _clock_out(self) -> int:
        self._wanted = False
        self.low = self.high = 0
        pulses = _SCALE_PULSES
        for bit in range(_SCALE_PULSES):
            began_us = ticks_us()
            self._output(not self._idle_high)
            sleep_us(_PULSE_US)
            self._output(self._idle_high)
            self.low |= self._data() << bit
            sleep_us(_BETWEEN_US)
            if (ticks_us() - began_us) & TICKS_MASK > _LATE_US:
                pulses = -1  # the scale may have taken the pause for the start of a new frame
        return pulses
