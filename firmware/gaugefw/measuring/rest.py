"""Tells a tool at rest from one that is moving, creeping or only wandering.

A still tool is at rest on its second reading. It stays so while it flickers by one step, or while a
trembling hand moves it by a few steps that are a small part of the tolerance. A slow hand is harder:
at a tenth of a millimetre a second, a caliper sends the same reading several times between two
steps. So after single steps in one direction, the tool must stay still for longer than those steps took.
"""

from gaugefw.compat import TICKS_MASK, const

SETTLED_MS = const(560)  # a rest that will be this old by the next frame is taken for contact
FEW_STEPS = const(3)  # what the feel of a hand adds to closed jaws, or takes from them
TREMOR_NM = const(3000)  # a leap to zero from further than this, and than one step, is the ZERO button

_LEAST_FLICKER_NM = const(1000)  # the finest scales wander by several counts while they are still
_MAX_WANDER_STEPS = const(8)
_MAX_WANDER_NM = const(25_400)
_CREEP_CHANGES = const(4)  # so many one way, with none back, are no tremor
_LONGEST_CREEP_MS = const(600)  # leaves time to record within a second of the last step
_SLOWEST_NM_A_MS = const(10)  # single steps at less than this pace are drift, not a hand
_SLOW_FRAME_MS = const(250)
_ASTRIDE = const(3)  # crossings of a limit; arriving and leaving make two
_GO_AFTER_MS = (0, 180, SETTLED_MS, 3000)  # by the number of crossings


class Rest:
    def __init__(self) -> None:
        self.at_rest = False
        self.settled = False
        self.moved = False  # the last reading was a movement, not flicker or tremor
        self.nm = 0  # the last reading
        self.centre_nm = 0  # the reading at which the jaws stopped
        self.sure_nm = 0  # where the jaws are, leaving out a single stray reading
        self.flicker_nm = self.span_nm = _LEAST_FLICKER_NM  # one step; how far apart a rest's readings may be
        self.leap_nm = 0  # how far they came, if they came from another rest within one frame
        self.for_ms = 0  # since they stopped, or last crossed a limit
        self.go_after_ms = 0  # how long that must be for a GO
        self.gap_ms = 0  # between the last two readings
        self._known = self._still = False
        self._stepped = False  # the last change was a single step
        self._before_nm = self._level_nm = self._direction = self._creep_ms = 0
        self._low_nm = self._high_nm = 0  # of this rest's readings
        self._onward = 0  # its changes in one direction; -1 once there has been one back
        self._crossings = self._outside_nm = 0
        self._read_ms = self._stopped_ms = self._changed_ms = 0
        self._near_ms = 0  # when they stopped, if the last change turns out to have been tremor
        self.mark()

    def mark(self) -> None:
        """Judging stops. From here on, `least_nm` and `greatest_nm` show how far the jaws have travelled."""
        self.least_nm = self.greatest_nm = self.centre_nm
        self._inside: bool | None = None
        self._wander_nm = 0  # A zero or a master is taken from a tool that is quite still.

    def forget(self) -> None:
        """The tool has been silent, so what it did before says nothing about the next reading."""
        self._known = self.at_rest = self.settled = False

    def take(self, nm: int, step_nm: int, now_ms: int, follows: bool) -> None:
        """`follows` is false after a bad frame, which interrupts a rest without ending it."""
        if not self._known:
            self._begin(nm, now_ms)
            return
        self.flicker_nm = flicker_nm = step_nm if step_nm > _LEAST_FLICKER_NM else _LEAST_FLICKER_NM
        self.span_nm = self._wander_nm if self._wander_nm > flicker_nm else flicker_nm
        self.moved = False
        if abs(nm - self._level_nm) > flicker_nm >> 1:
            self._change(nm, now_ms)
        elif (now_ms - self._stopped_ms) & TICKS_MASK >= self._creep_ms:
            self._still = True
        self.at_rest = self._still and follows
        self.for_ms = (now_ms - self._stopped_ms) & TICKS_MASK
        self.gap_ms = (now_ms - self._read_ms) & TICKS_MASK
        self._read_ms = now_ms
        self.settled = self.at_rest and self.for_ms + self.gap_ms >= SETTLED_MS
        # The median of the last three readings. A slow tool may see open jaws in one frame only.
        before_nm, last_nm = self._before_nm, self.nm
        if self.gap_ms >= _SLOW_FRAME_MS or (nm < last_nm) != (nm < before_nm):
            self.sure_nm = nm
        else:
            self.sure_nm = last_nm if (last_nm < before_nm) == (nm < last_nm) else before_nm
        self._before_nm, self.nm = last_nm, nm

    def watch_limits(self, tolerance_nm: int, inside: bool) -> None:
        """Call it once the reading is judged. It sets how far the next may wander, and when it may be GO.

        Each time that the reading wanders across a limit, it must stay inside for longer. One that keeps
        crossing is therefore never GO. It counts as settled on the outside.
        """
        self._wander_nm = min(tolerance_nm // 10, _MAX_WANDER_STEPS * self.flicker_nm, _MAX_WANDER_NM)
        reach_nm = max(self.span_nm, _MAX_WANDER_STEPS * _LEAST_FLICKER_NM)
        if abs(self.nm - self._outside_nm) > reach_nm:
            self._crossings = 0
        if self._inside is (not inside) and abs(self.nm - self._before_nm) <= reach_nm:
            self._crossings = min(self._crossings + 1, _ASTRIDE)
            self._outside_nm = self._before_nm if inside else self.nm
            self._stopped_ms = self._near_ms = self._read_ms
            self.for_ms, self.settled = 0, False
        self._inside = inside
        self.go_after_ms = _GO_AFTER_MS[self._crossings]
        if self._crossings == _ASTRIDE:
            self.settled = self.at_rest

    def _begin(self, nm: int, now_ms: int) -> None:
        self._known = True
        self._still = self._stepped = self.moved = False
        self.nm = self.sure_nm = self._before_nm = self._level_nm = nm
        self._read_ms = self._stopped_ms = self._changed_ms = now_ms
        self._direction = self._creep_ms = self.leap_nm = self.for_ms = 0
        self._stop_at(nm)

    def _stop_at(self, nm: int) -> None:
        self.centre_nm = self._low_nm = self._high_nm = nm
        self._onward = 0
        if nm < self.least_nm:
            self.least_nm = nm
        elif nm > self.greatest_nm:
            self.greatest_nm = nm

    def _change(self, nm: int, now_ms: int) -> None:
        flicker_nm, change_nm = self.flicker_nm, abs(nm - self._level_nm)
        direction = 1 if nm > self._level_nm else -1
        one_step = change_nm <= flicker_nm
        if change_nm > self.span_nm:
            stays = False
        elif self._still:
            stays = self._wanders(nm, direction) or (one_step and abs(nm - self.centre_nm) <= flicker_nm)
        else:  # A step onward is more of the same movement. After a step back, the last was an overshoot.
            stays = direction != self._direction
            if stays and self._direction:
                self.centre_nm, self._onward, self._stopped_ms = nm, -1, self._near_ms
        if stays:
            self._low_nm, self._high_nm = min(self._low_nm, nm), max(self._high_nm, nm)
        else:
            self.moved = True
            self.leap_nm = change_nm if self._still else 0
            self._stop_at(nm)
            self._stopped_ms = now_ms
            self._near_ms = self._changed_ms if change_nm <= self.span_nm else now_ms
            step_ms = (now_ms - self._changed_ms) & TICKS_MASK
            creeps = (
                one_step and self._stepped and step_ms <= max(change_nm // _SLOWEST_NM_A_MS, _SLOW_FRAME_MS)
            )
            self._creep_ms = min(step_ms + step_ms // 2, _LONGEST_CREEP_MS) if creeps else 0
        self._still = stays
        self._stepped = one_step
        self._direction = direction
        self._level_nm = nm
        self._changed_ms = now_ms

    def _wanders(self, nm: int, direction: int) -> bool:
        if self._onward >= 0:
            self._onward = -1 if self._onward and direction != self._direction else self._onward + 1
        if nm == 0 and abs(self._level_nm) > max(self.flicker_nm, TREMOR_NM) >= self._high_nm - self._low_nm:
            return False  # a steady tool's ZERO button
        return (
            self._onward < _CREEP_CHANGES and max(self._high_nm, nm) - min(self._low_nm, nm) <= self.span_nm
        )
