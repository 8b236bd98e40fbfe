"""Asks for a comparator's master, and for which way the tool reads."""

from gaugefw.screens.direction import Direction
from gaugefw.screens.entry import Entry
from gaugefw.screens.widgets import menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.step import Step


def ask_master(
    gauge: "Gauge", step: "Step", prefix: str, before: "Step | None", go_on: "Callable[[], None]"
) -> None:
    def directed(sign: int) -> None:
        step.sign = sign
        go_on()

    def sized(master_nm: int) -> None:
        step.master_nm = master_nm
        choices = ["reads higher", "reads lower"]
        title, at = "A larger diameter", 1 if before and before.sign < 0 else 0
        menu(gauge, title, choices, lambda n: gauge.push(Direction(gauge, 1 - 2 * n, directed)), at)

    if step.master_nm:
        sized(step.master_nm)
    else:
        range_nm = (step.least_near_nm, before.master_nm if before else 0, step.greatest_near_nm)
        scale, hint = gauge.scale(step.inch, True), "As marked on it"
        gauge.push(Entry(gauge, prefix + "Master size", scale, range_nm, sized, hint))
