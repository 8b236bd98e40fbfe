"""A Pico's sleep on its cell. Loaded only then."""

import time

from machine import RTC, freq, lightsleep

from boards.common.board import NAP_MS
from gaugefw.compat import since_ms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable


def sleep_until(woken: "Callable[[], object]", feed: "Callable[[], None]") -> None:
    hz = freq()
    began_s = time.time()
    then_ms = time.ticks_ms()
    slept_ms = 0
    while not woken():
        feed()
        lightsleep(NAP_MS)
        now_ms = time.ticks_ms()
        slept_ms += since_ms(now_ms, then_ms)
        then_ms = now_ms
    freq(hz)  # waking leaves the UART on another clock
    if slept_ms:
        # Some releases stop the calendar in lightsleep; none stops the tick counter. The extra
        # second is half for what time() dropped and half for rounding.
        year, month, day, hour, minute, second, weekday, _ = time.localtime(began_s + slept_ms // 1000 + 1)
        RTC().datetime((year, month, day, weekday, hour, minute, second, 0))
