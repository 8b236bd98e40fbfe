"""Keying in a drawing's own limits, for a special or a size before plating.

The nearest thread lends its pitch and its wires, and its limits as a starting point.
"""

from gaugefw.screens.entry import Entry
from gaugefw.screens.equip import equip
from gaugefw.threads.step import DIAMETERS, WIRES
from gaugefw.threads.wires import NO_LEAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step


def ask_limits(gauge: "Gauge", fresh: "Callable[[], Part]") -> None:
    """Asks for each limit that the thread has, the minimum first, and then for wires and masters.

    `fresh` makes the part anew, since the operator may go back and change a limit.
    """
    part = fresh()
    limits_nm = [[step.min_nm, step.max_nm] for step in part.steps]
    places = [(index, end) for index, ends in enumerate(limits_nm) for end in (0, 1) if ends[end] is not None]

    def ask(n: int) -> None:
        if n == len(places):
            keyed = fresh()
            keyed.key_in(limits_nm)
            equip(gauge, keyed)
            return
        index, is_max = places[n]
        step, scale = part.steps[index], gauge.scale(part.steps[index].inch)
        least_nm, greatest_nm = _reach_nm(step)
        offered_nm = (step.max_nm if is_max else step.min_nm) or 0
        own_min_nm, _ = limits_nm[index]
        if is_max and own_min_nm:  # the band moves with its minimum
            least_nm, offered_nm = own_min_nm + scale.count_nm, own_min_nm + step.tolerance_nm
            greatest_nm = max(min(greatest_nm, own_min_nm + step.pitch_nm), offered_nm)
        offered_nm = (scale.down(offered_nm) if is_max else scale.up(offered_nm)) * scale.count_nm

        def entered(limit_nm: int) -> None:
            limits_nm[index][is_max] = limit_nm
            ask(n + 1)

        title = "Own %s dia %s" % (DIAMETERS[step.diameter], "max" if is_max else "min")
        hint = "NOT over the wires" if step.method == WIRES else "As on the drawing"
        gauge.push(Entry(gauge, title, scale, (least_nm, offered_nm, greatest_nm), entered, hint))

    ask(0)


def _reach_nm(step: "Step") -> "tuple[int, int]":
    """A correction for the lead holds only near the diameter for which it was worked out."""
    has_lead = step.method == WIRES and step.wires is not None and step.wires.lead != NO_LEAD
    reach_nm = step.tolerance_nm + (step.pitch_nm // 10 if has_lead else step.mid_nm // 4)
    return step.mid_nm - reach_nm, step.mid_nm + reach_nm
