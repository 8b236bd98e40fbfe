"""From the integers in a table to what one wire adds to a reading, for any flank angle and any lead.

`threadgauge.standards.wire_recipe` works the integers out, and says how. Factors are in units of
2**-24. Every value here stays below 2**30, so nothing is allocated.
"""

from gaugefw.compat import const

_HALF = const(12)
_HALF_MASK = const(0xFFF)

NO_LEAD = (0, 0, 0, 0, 0)


def scaled(length_nm: int, factor: int) -> int:
    """`length_nm * factor >> 24`, in halves so that no product is large."""
    high, low = length_nm >> _HALF, length_nm & _HALF_MASK
    factor_high, factor_low = factor >> _HALF, factor & _HALF_MASK
    return high * factor_high + (high * factor_low + low * factor_high + (low * factor_low >> _HALF) >> _HALF)


class Wires:
    """The wires that suit one thread."""

    def __init__(self, smallest_nm: int, best_nm: int, largest_nm: int, gain: int, flank_nm: int) -> None:
        self.smallest_nm = smallest_nm
        self.best_nm = best_nm
        self.largest_nm = largest_nm
        self.gain = gain  # how many times a wire's size counts in the reading
        self.flank_nm = flank_nm
        self.upper_flank_nm = flank_nm  # differs only in a multi-start job of table format 1
        self.middle_nm = 0  # the pitch diameter about which the lead was worked out
        self.crest_nm = 0  # the greatest major diameter: a reading no larger may be of the crests
        self.lead: tuple[int, ...] = NO_LEAD

    def fit(self, wire_nm: int) -> "tuple[int, int, int]":
        """The excess of a reading over the diameter, below and above mid-band, and the tilt of that."""
        offset_nm, slope, bend, tilt, twist = self.lead
        above_nm = wire_nm - self.smallest_nm
        over_nm = scaled(wire_nm, self.gain) + offset_nm + scaled(above_nm, slope + scaled(above_nm, bend))
        return over_nm - self.flank_nm, over_nm - self.upper_flank_nm, tilt + scaled(above_nm, twist)
