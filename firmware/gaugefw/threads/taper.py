"""A taper thread, whose size follows from how far a ring or a plug stands off. Loaded only for one.

A stand-off is positive where the gauge stops short of its basic place. The step's limits and results are
pitch diameters at the gauge plane, like any other's, and its master is the size at which the tool reads zero.
"""

from gaugefw.compat import const
from gaugefw.threads.step import PITCH, STAND_OFF, Step

_NEAR_TURNS = const(6)  # beyond the limits


class TaperStep(Step):
    def set_taper(self, ratio: int, caution: str, basic_nm: int) -> None:
        """The diameter grows by 1 in `ratio`. Call it before `set_limits`."""
        self.taper = ratio if self.external else -ratio  # the stand-off for a unit more of diameter
        self.caution = caution
        self.basic_nm = basic_nm
        self.marks = ("", "", "", self.taper, basic_nm)

    def set_limits(self, max_nm: "int | None", min_nm: "int | None") -> None:
        super().set_limits(max_nm, min_nm)
        reach_nm = self.tolerance_nm // 2 + _NEAR_TURNS * self.pitch_nm // abs(self.taper)
        self.least_near_nm, self.greatest_near_nm = self.mid_nm - reach_nm, self.mid_nm + reach_nm

    def usable(self) -> bool:
        is_set = self.least_near_nm // 2 < self.master_nm and self.inward in (1, -1)
        return self.method == STAND_OFF and self.diameter == PITCH and is_set and super().usable()

    def diameter_nm(self, reading_nm: int) -> int:
        return self.master_nm + self.sign * reading_nm // abs(self.taper)

    def stand_off_nm(self, diameter_nm: int) -> int:
        return (diameter_nm - self.basic_nm) * self.taper

    def rising(self) -> int:
        """The sign of the reading's change as the stand-off grows."""
        return self.sign if self.external else -self.sign
