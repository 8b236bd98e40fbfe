"""Lengths as they are shown: whole counts of the last decimal place, in mm or inches.

Limits round inward and failing values outward, so that the figures on the screen always agree with
the verdict: a failing value never looks equal to its limit, nor a passing one beyond it.
"""

from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.step import Step

_MICRON_NM = const(1000)
_TENTH_NM = const(2540)  # 0.0001 in


class Scale:
    def __init__(self, inch: bool, fine: bool = False) -> None:
        """0.001 mm or 0.0001 in; one more place when `fine`."""
        self.inch = inch
        self.unit = "in" if inch else "mm"
        self.places = 3 + inch + fine
        self.count_nm = (_TENTH_NM if inch else _MICRON_NM) // (10 if fine else 1)

    def down(self, nm: int) -> int:
        return nm // self.count_nm

    def up(self, nm: int) -> int:
        return -(-nm // self.count_nm)

    def nearest(self, nm: int) -> int:
        return (nm + self.count_nm // 2) // self.count_nm

    def shown(self, step: "Step", nm: int) -> int:
        """A measured diameter, on the same side of each shown limit as it is of the true one."""
        counts = self.nearest(nm)
        if step.max_nm is not None:
            limit = self.down(step.max_nm)
            counts = max(counts, limit + 1) if nm > step.max_nm else min(counts, limit)
        if step.min_nm is not None:
            limit = self.up(step.min_nm)
            counts = min(counts, limit - 1) if nm < step.min_nm else max(counts, limit)
        return counts

    def text(self, counts: int) -> str:
        if not self.places:
            return str(counts)
        digits = str(abs(counts))
        digits = "0" * (self.places + 1 - len(digits)) + digits
        return ("-" if counts < 0 else "") + digits[: -self.places] + "." + digits[-self.places :]

    def length(self, nm: int) -> str:
        return self.text(self.nearest(nm)) + " " + self.unit

    def band(self, min_nm: "int | None", max_nm: "int | None") -> str:
        low = "" if min_nm is None else self.text(self.up(min_nm))
        high = "" if max_nm is None else self.text(self.down(max_nm))
        if low and high:
            return low + "-" + high
        return "min " + low if low else "max " + high


def marked_wire(wire_nm: int, inch: bool) -> str:
    """A wire's size as its maker marks it. No usual metric wire is a whole 0.00001 in, so those are inch.

    A size that is round in neither unit is shown in inches if `inch`.
    """
    round_in_inches, round_in_mm = wire_nm % (_TENTH_NM // 10) == 0, wire_nm % (_MICRON_NM // 10) == 0
    return Scale(round_in_inches or (inch and not round_in_mm), True).length(wire_nm)
