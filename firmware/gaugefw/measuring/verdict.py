"""The verdict, and the rule that guards it: never a false GO.

Most instruments send no checksum, so one frame proves little. GO takes two readings in a row
inside the limits, from a tool at rest; anything else ends it at once. A limit itself passes.
"""

from gaugefw.compat import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.step import Step

    Span = tuple[int, int]

WAIT = const(0)
GO = const(1)
OVER = const(2)
UNDER = const(3)
UNCERTAIN = const(4)
AWAY = const(5)  # not on the part
ODD = const(6)  # more likely a mistake than a size
EMPTY = const(7)  # the jaws are closed
SPREAD = const(8)  # in limits, but too far from another place on the same part
NAMES = ("wait", "go", "over", "under", "uncertain", "away", "odd", "empty", "spread")


def classify(step: "Step", value_nm: int, guard_nm: int, earlier: "Span | None" = None) -> int:
    """Where one value lies. Closer to a limit than the guard band, on either side, is uncertain.

    `earlier` is the smallest and the largest value of this step's earlier places on the part.
    """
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
    if earlier and 0 < step.max_spread_nm < spread_nm(earlier, value_nm):
        return SPREAD
    return result


def spread_nm(earlier: "Span", value_nm: int) -> int:
    smallest_nm, largest_nm = earlier
    return max(largest_nm, value_nm) - min(smallest_nm, value_nm)


class Judge:
    def __init__(self) -> None:
        self.verdict = WAIT
        self.value_nm = 0
        self.judged = False  # whether `value_nm` is of the reading that the tool gives now
        self.inside = False  # the last reading was in limits, with no bad frame since

    def take(
        self, step: "Step", value_nm: int, guard_nm: int, at_rest: bool = True, earlier: "Span | None" = None
    ) -> None:
        """Judge the reading that directly follows the last one."""
        found = classify(step, value_nm, guard_nm, earlier)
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
