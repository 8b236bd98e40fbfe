"""Sees a run drifting toward a limit, as a wearing insert makes it, before there is scrap.

DRIFT comes from the slope of a least-squares line through the latest parts, kept as a level and a slope
with shrinking gains (Holt's method, NIST e-Handbook 6.4.3.3). A run that lies to one side makes scrap
before any slope can be proved, so OFF CENTRE comes from its mean, once. A part far from the line is set
aside. If the next one is there too, the size has jumped or been adjusted, and the line starts afresh.
The thresholds are set for a scatter of a tenth of the tolerance; docs/figures.md has the rates.
"""

from gaugefw.compat import const

DRIFT = const(1)
OFF_CENTRE = const(2)

_WHOLE = const(25_600)  # sizes are counted from mid-band, in these parts of the tolerance
_MIN_PARTS = const(4)  # for a slope
_MAX_PARTS = const(20)  # older ones fade
_SIGMA = const(2560)
_SLOPE_BOUND = const(2 * _SIGMA)  # a slope's standard error is sigma / sqrt(n (n**2 - 1) / 12)
_MIN_LEVEL = const(_SIGMA)  # nearer the middle than this, a run is not yet heading for a limit
_JUMP = const(7 * _SIGMA // 2)  # from the line
_MEAN_PARTS = const(8)
_MIN_OFF_CENTRE = const(2 * _SIGMA)
_MEAN_BOUND = const(3 * _SIGMA)  # for the mean times the root of its count


class Drift:
    """For one step with two limits. All is in integers."""

    def __init__(self, mid_nm: int, tolerance_nm: int) -> None:
        self._mid_nm, self._tolerance_nm = mid_nm, tolerance_nm
        self.seq = 0  # of the last part's record
        self._undo = (0, 0, 0, 0, 0, 0, 0, False)
        self.undo()

    def undo(self) -> None:
        """Take the last part out again."""
        self.warning = self.offset_nm = 0  # the offset is on diameter, back to the middle
        self._count, self._level, self._slope, self._mean = self._undo[:4]
        self._stray, self._ahead, self._heading, self._told = self._undo[4:]

    def add(self, value_nm: int) -> bool:
        """Take a part's result. True when that starts a warning."""
        line = self._count, self._level, self._slope, self._mean
        self._undo = line + (self._stray, self._ahead, self._heading, self._told)
        self.warning = 0
        size = (value_nm - self._mid_nm) * _WHOLE // self._tolerance_nm
        if abs(size) > (_WHOLE if self._count else _WHOLE // 2):  # A run begins with its first good part.
            return False
        expected, stray, self._stray = self._level + self._slope, self._stray, 0
        error = size - expected
        adjusted = self._heading * error < 0 and 2 * abs(size) < abs(expected)
        if self._count and (abs(error) > _JUMP or adjusted):
            if stray * error <= 0:
                self._stray = error
                return False
            self._count = self._heading = 0
            self._told = False
            self._fit((expected + stray + size) // 2)
            size, error = self._level, 0
        self._fit(size)
        # The line lags behind a small jump. Two parts in a row that are ahead of it give the offset instead.
        before, self._ahead = self._ahead, size if abs(error) > _SIGMA and error * size > 0 else 0
        return self._warn((before + size) // 2 if before * self._ahead > 0 else 0)

    def _fit(self, size: int) -> None:
        count = self._count = min(self._count + 1, _MAX_PARTS)
        expected = self._level + self._slope
        error, pairs = size - expected, count * (count + 1)
        self._level = expected + (error * (4 * count - 2) + pairs // 2) // pairs
        self._slope = self._slope + (error * 6 + pairs // 2) // pairs if count > 1 else 0
        self._mean += (size - self._mean) // min(count, _MEAN_PARTS)

    def _warn(self, jumped_to: int) -> bool:
        count, slope, mean = self._count, self._slope, self._mean
        sign = 1 if slope > 0 else -1
        was_drifting = self._heading == sign
        is_steep = count >= _MIN_PARTS and slope * slope * count * (count * count - 1) > 12 * _SLOPE_BOUND**2
        self._heading = sign if (is_steep or was_drifting) and sign * self._level > _MIN_LEVEL else 0
        is_off = abs(mean) > _MIN_OFF_CENTRE and mean * mean * min(count, _MEAN_PARTS) > _MEAN_BOUND**2
        if self._heading:
            self.warning, off = DRIFT, self._level - slope  # A slope is first noticed when it is overrated.
        elif is_off and not self._told:
            self.warning, off, self._told = OFF_CENTRE, mean, True
        else:
            return False
        self.offset_nm = -(jumped_to or off) * self._tolerance_nm // _WHOLE
        return not (was_drifting and self._heading)
