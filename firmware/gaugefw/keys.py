"""Turns bouncing switches into presses, with repeats while a key is held."""

from gaugefw.compat import const, since_ms

UP = const(1)
DOWN = const(2)
OK = const(4)
BACK = const(8)
PEDAL = const(16)
KEY_COUNT = const(5)
ALL_KEYS = const(31)
HELD = const(32)  # added to a repeat

_SETTLE_MS = const(5)
_FIRST_REPEAT_MS = const(450)
_SLOW_MS = const(150)
_FAST_MS = const(60)
_SLOW_REPEATS = const(8)


class Keys:
    def __init__(self, closed: int) -> None:
        """Switches that are already closed count only once they have been let go."""
        self._seen = self._closed = closed
        self._pressed = 0
        self._repeats = 0
        self._changed_ms = self._sent_ms = 0

    def settling(self) -> bool:
        """A switch has moved. If long work began now, a quick press might be over before the next look."""
        return self._seen != self._closed

    def closing(self, closed: int) -> int:
        """Those of these switches that are not yet taken as pressed."""
        return closed & ~self._closed

    def poll(self, now_ms: int, closed: int) -> int:
        """The key that was pressed just now, or 0. One look never decides, for it may land in a spike."""
        if closed != self._seen:
            self._seen = closed
            self._changed_ms = now_ms
        elif closed != self._closed:
            if since_ms(now_ms, self._changed_ms) >= _SETTLE_MS:
                new = self.closing(closed)
                self._closed = closed
                self._pressed = new if new & (new - 1) == 0 else 0  # a glove on two keys means neither
                self._repeats = 0
                self._sent_ms = now_ms
                return self._pressed
        elif self._pressed & (UP | DOWN | BACK):
            wait_ms = _FAST_MS if self._repeats > _SLOW_REPEATS else _SLOW_MS
            if since_ms(now_ms, self._sent_ms) >= (wait_ms if self._repeats else _FIRST_REPEAT_MS):
                self._repeats += 1
                self._sent_ms = now_ms
                return self._pressed | HELD
        return 0
