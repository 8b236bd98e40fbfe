"""Finds the size of a bore from a gauge that is rocked through it.

Tilted, a bore gauge reads large, so no rest says anything. The size is the turning point of a stroke. This
module stands between the sensor and the station: while two strokes agree, its `rest` lies still on their
turning point, which the station treats as any other contact. It is loaded only for such a step.

Depths grow as the diameter shrinks. The frames on either side of a turning point say how far the true one
can have been missed: by an eighth of their second difference.
"""

from gaugefw.compat import const, since_ms
from gaugefw.measuring.rest import Rest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.measuring.sensor import Sensor

_MIN_SWING_NM = const(20_000)  # more than a tilted gauge trembles
_MIN_SWING_STEPS = const(3)
_MAX_BEND_STEPS = const(8)  # the second difference for a miss of one step
_AGREE_STEPS = const(2)
_CLEAR_NM = const(400_000)  # this much larger, it is out of the bore
_HOLD_MS = const(2500)  # from the last reading near the turning point
_MAX_GAP_MS = const(140)  # between frames

# What the operator is asked for, in place of a verdict.
_ROCK = (b"ROCK THROUGH SQUARE", b"")
_SLOWER = (b"ROCK MORE SLOWLY", b"")
_TOO_SLOW = (b"THIS TOOL IS TOO SLOW", b"Needs 8 readings a s")


class Rocking:
    def __init__(self, sign: int) -> None:
        """`sign` is that of the reading's change as the diameter grows."""
        self.rest = Rest()
        self.advice: tuple[bytes, bytes] | None = _ROCK  # None while two strokes agree
        self._inward = -sign
        self._last = self._near_ms = self._read_ms = 0
        self._was_slow = False
        self._restart(0)

    def _restart(self, depth: int) -> None:
        self._deepest: int | None = None  # of this bore's turning points
        self._size: int | None = None  # the deepest that two strokes have reached, once they have agreed
        self._going_in = False
        self._turn = self._before = self._after = depth  # the furthest of this stroke, and its neighbours
        self._after_is_due = self._is_whole = False
        self.advice = _ROCK

    def take(self, sensor: "Sensor", now_ms: int) -> None:
        """For each fresh reading."""
        depth, sure = self._inward * sensor.raw_nm, self._inward * sensor.rest.sure_nm
        step_nm, gap_ms = sensor.rest.flicker_nm, since_ms(now_ms, self._read_ms)
        swing_nm, is_slow = max(_MIN_SWING_NM, _MIN_SWING_STEPS * step_nm), gap_ms > _MAX_GAP_MS
        if self._deepest is not None:
            if self._deepest - sure > _CLEAR_NM or since_ms(now_ms, self._near_ms) > _HOLD_MS:
                self._restart(depth)
            elif self._size is not None and sure - self._size > _AGREE_STEPS * step_nm:
                self._deepest = self._size = sure  # The bore is smaller than those strokes had it.
                self.advice = _SLOWER
        if self._deepest is not None and self._deepest - sure <= swing_nm:
            self._near_ms = now_ms
        if self._turns(depth, swing_nm, sensor.follows and not is_slow):
            self._end_stroke(step_nm, now_ms)
        if is_slow and self._was_slow:
            self._restart(depth)
            self.advice = _TOO_SLOW
        elif self.advice is _TOO_SLOW:
            self.advice = _ROCK
        self._last, self._read_ms, self._was_slow = depth, now_ms, is_slow
        shown = depth if self._size is None else self._size
        self.rest.take(self._inward * shown, sensor.step_nm, now_ms, sensor.follows)

    def _turns(self, depth: int, swing_nm: int, follows: bool) -> bool:
        """True once the gauge has gone in by a swing, and come out again by one."""
        if self._after_is_due:
            self._after, self._after_is_due, self._is_whole = depth, False, self._is_whole and follows
        gone_nm = depth - self._turn
        if self._going_in and gone_nm <= -swing_nm:
            self._going_in = False
            return True
        if gone_nm > 0 if self._going_in else gone_nm >= swing_nm:
            self._going_in = self._after_is_due = True
            self._turn, self._before, self._is_whole = depth, self._last, follows
        elif gone_nm < 0 and not self._going_in:
            self._turn = depth
        return False

    def _end_stroke(self, step_nm: int, now_ms: int) -> None:
        turn, deepest = self._turn, self._deepest
        if deepest is not None and deepest - turn > _MAX_BEND_STEPS * step_nm:
            self.advice = self.advice or _ROCK  # It missed the square, or has moved along to a wider place.
        if not self._is_whole or 2 * turn - self._before - self._after > _MAX_BEND_STEPS * step_nm:
            self.advice = self.advice and _SLOWER
        elif deepest is None or turn - deepest > _AGREE_STEPS * step_nm:
            self._deepest, self._near_ms = turn, now_ms
            self.advice = self.advice or _ROCK
        elif deepest - turn <= _AGREE_STEPS * step_nm:
            both = min(turn, deepest)  # so that no single frame decides
            self._size = both if self._size is None else max(both, self._size)
            self._deepest, self._near_ms, self.advice = max(turn, deepest), now_ms, None
