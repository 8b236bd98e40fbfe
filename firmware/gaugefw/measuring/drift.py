"""Sees a run drifting toward a limit, as a wearing insert makes it, before there is scrap.

Two moving averages follow the results: a quick one for a fast drift, and a slow one for a gentle
drift. Each is compared with the mean of the run so far. A run is taken to begin at the middle of
the band, and that guess fades as parts come, so a steady run that is off centre is warned of once.
Setting cuts and a single stray part are no drift, and no advice is given against the latest part.
The thresholds are set for a scatter of a tenth of the tolerance; docs/figures.md has the rates.
"""

from gaugefw.compat import const

_WHOLE = const(10_000)  # sizes are counted from mid-band, in these parts of the tolerance
_LAST_SAFE = const(3300)  # with the mean past here, one part in twenty is out
_QUICK_PARTS = const(5)  # an EWMA with alpha = 2/5
_SLOW_PARTS = const(14)  # and one with alpha = 2/14
_QUICK_RISE = const(1450)
_SLOW_RISE = const(950)
_MAX_LEAP = const(3300)  # from the quick average, so that no one part starts a warning by itself
_NEAR_MIDDLE = const(300)
_PUT_RIGHT_PARTS = const(3)  # so many in a row near the middle end a drift
_GUESS_PARTS = const(10)  # the weight of the guess that the run began at the middle
_MAX_PARTS = const(150)
_MAX_LEFT = const(99)


class Drift:
    """For one step with two limits. All is in integers."""

    def __init__(self, mid_nm: int, tolerance_nm: int) -> None:
        self._mid_nm = mid_nm
        self._part_nm = max(tolerance_nm // 100, 1)
        self.parts_left = 0  # these two hold while `warning`
        self.offset_nm = 0  # on diameter, back to the middle
        self.warning = 0  # the sign of the drift
        self._begin()

    def _begin(self) -> None:
        self._quick = self._slow = self._mean = self._count = self._centred = 0
        self._heading = 0  # the sign of the drift, also while a part near the middle hides its warning

    def add(self, value_nm: int) -> bool:
        """Take a part's result. True when that starts a warning."""
        latest = (value_nm - self._mid_nm) // self._part_nm * (_WHOLE // 100)
        if not self._count and 2 * abs(latest) > _WHOLE:  # a run begins with its first good part
            return False
        size = max(min(latest, self._quick + _MAX_LEAP), self._quick - _MAX_LEAP)
        self._count = min(self._count + 1, _MAX_PARTS)
        self._quick += 2 * (size - self._quick) // _QUICK_PARTS
        self._slow += 2 * (size - self._slow) // _SLOW_PARTS
        self._mean += (size - self._mean) // (self._count + _GUESS_PARTS)
        sign = self._heading or (1 if self._quick > 0 else -1)
        off_centre = sign * latest > _NEAR_MIDDLE
        self._centred = 0 if off_centre else self._centred + 1
        if self._heading and self._centred == _PUT_RIGHT_PARTS:
            self._begin()
        starts = not self._heading and off_centre and self._has_risen(sign)
        if starts:
            self._heading = sign
        self.warning = self._heading if off_centre else 0
        if self.warning:
            self._forecast(sign, latest)
        return starts

    def _has_risen(self, sign: int) -> bool:
        return (
            min(sign * self._quick, sign * (self._quick - self._mean)) > _QUICK_RISE
            or min(sign * self._slow, sign * (self._slow - self._mean)) > _SLOW_RISE
        )

    def _forecast(self, sign: int, latest: int) -> None:
        """The pace is the quicker of two estimates, since too many parts left is the worse error."""
        count = self._count
        mean_age = max(count - count * count // (2 * (count + _GUESS_PARTS)), 1)
        level = (self._quick + self._slow) // 2
        since_start = sign * (level - self._mean) // mean_age
        lately = sign * (self._quick - self._slow) // (_SLOW_PARTS - _QUICK_PARTS)
        pace = max(since_start, lately, 1)
        self.parts_left = min(max(_LAST_SAFE - sign * self._quick, 0) // pace, _MAX_LEFT)
        excess = min(max(sign * self._quick, _NEAR_MIDDLE), sign * latest)
        self.offset_nm = -sign * (excess * 100 // _WHOLE) * self._part_nm
