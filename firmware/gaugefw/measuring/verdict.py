"""The verdict, and the rule that guards it: never a false GO.

Most instruments send no checksum, so one frame proves little. GO takes two readings in a row
inside the limits, from a tool at rest; anything else ends it at once. A limit itself passes.
"""

from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.step import Step

WAIT = const(0)
GO = const(1)
OVER = const(2)
UNDER = const(3)
UNCERTAIN = const(4)
AWAY = const(5)  # not on the part
ODD = const(6)  # more likely a mistake than a size
EMPTY = const(7)  # the jaws are closed
NAMES = ("wait", "go", "over", "under", "uncertain", "away", "odd", "empty")


def classify(step: "Step", value_nm: int, guard_nm: int) -> int:
    """Where one value lies. Closer to a limit than the guard band, on either side, is uncertain."""
    if not step.least_near_nm <= value_nm <= step.greatest_near_nm:
        return AWAY
    result = GO
    if step.max_nm is not None:
        excess_nm = value_nm - step.max_nm
        if excess_nm > 0 and excess_nm >= guard_nm:
            return OVER
        if excess_nm > -guard_nm:
            result = UNCERTAIN
    if step.min_nm is not None:
        excess_nm = step.min_nm - value_nm
        if excess_nm > 0 and excess_nm >= guard_nm:
            return UNDER
        if excess_nm > -guard_nm:
            result = UNCERTAIN
    return result


class Judge:
    def __init__(self) -> None:
        self.verdict = WAIT
        self.value_nm = 0
        self.judged = False  # whether `value_nm` is of the reading that the tool gives now
        self.inside = False  # the last reading was in limits, with no bad frame since

    def take(self, step: "Step", value_nm: int, guard_nm: int, at_rest: bool = True) -> None:
        """Judge the reading that directly follows the last one."""
        found = classify(step, value_nm, guard_nm)
        self.verdict = WAIT if found == GO and not (self.inside and at_rest) else found
        self.inside = found == GO
        self.value_nm = value_nm
        self.judged = True

    def clear(self) -> None:
        """There is nothing to judge."""
        self.inside = self.judged = False
        self.verdict = WAIT

    def doubt(self) -> None:
        """The run of good readings is broken: GO has to be earned again."""
        self.inside = False
        if self.verdict == GO:
            self.verdict = WAIT
