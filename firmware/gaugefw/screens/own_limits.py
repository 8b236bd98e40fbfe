"""Keying in a drawing's own limits, for a special or a size before plating.

The nearest thread lends its pitch and its wires, and its limits as a starting point.
"""

from gaugefw.measuring.mistakes import miss_nm
from gaugefw.screens.entry import Entry
from gaugefw.screens.equip import equip
from gaugefw.screens.widgets import menu
from gaugefw.threads.step import DIAMETERS, MAJOR, PITCH, WIRES
from gaugefw.threads.wires import NO_LEAD

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step


def ask_limits(gauge: "Gauge", fresh: "Callable[[], Part]", major: "Step") -> None:
    """Asks for each limit that the thread has, the minimum first, and then for wires and masters.

    `fresh` makes the part anew, since the operator may go back and change a limit.
    """
    part = fresh()
    limits_nm = [[step.min_nm, step.max_nm] for step in part.steps]
    places = [(index, end) for index, ends in enumerate(limits_nm) for end in (0, 1) if ends[end] is not None]

    for each in gauge.part.steps if gauge.part and gauge.part.names == part.names else ():
        for step, ends in zip(part.steps, limits_nm):
            if each.diameter == step.diameter:  # The limits in use are the starting point.
                ends[:] = each.min_nm, each.max_nm

    def go_on() -> None:
        keyed = fresh()
        keyed.key_in(limits_nm)
        equip(gauge, keyed)

    def ask(n: int) -> None:
        if n == len(places):
            _confirm(gauge, part, limits_nm, go_on)
            return
        index, is_max = places[n]
        step, scale = part.steps[index], gauge.scale(part.steps[index].inch)
        least_nm, greatest_nm = _reach_nm(step)
        offered_nm, own_min_nm = limits_nm[index][is_max] or 0, limits_nm[index][0]
        if is_max and own_min_nm:
            least_nm, greatest_nm = own_min_nm + scale.count_nm, min(greatest_nm, own_min_nm + step.pitch_nm)
        if (
            step.diameter == PITCH and major.mid_nm and not step.taper
        ):  # A figure above that is a reading over wires.
            own_major_nm = [ends[1] for each, ends in zip(part.steps, limits_nm) if each.diameter == MAJOR]
            crest_nm = (own_major_nm + [major.max_nm])[0] or major.mid_nm
            greatest_nm = min(greatest_nm, crest_nm - (1 if is_max else 2) * scale.count_nm)
        offered_nm = (scale.down(offered_nm) if is_max else scale.up(offered_nm)) * scale.count_nm

        def entered(limit_nm: int) -> None:
            limits_nm[index][is_max] = limit_nm
            ask(n + 1)

        title = "Own %s dia %s" % (DIAMETERS[step.diameter], "max" if is_max else "min")
        hint = "NOT over the wires" if step.method == WIRES else "As on the drawing"
        gauge.push(Entry(gauge, title, scale, (least_nm, offered_nm, greatest_nm), entered, hint))

    ask(0)


def _confirm(
    gauge: "Gauge", part: "Part", limits_nm: "list[list[int | None]]", go_on: "Callable[[], None]"
) -> None:
    """Asks first if the limits pass a part that the class does not."""
    for step, (min_nm, max_nm) in zip(part.steps, limits_nm):
        if any(miss_nm(step, end_nm) for end_nm in (min_nm, max_nm) if end_nm):
            scale = gauge.scale(step.inch)
            bands = scale.band(min_nm, max_nm), scale.band(step.min_nm, step.max_nm)
            lines = ["No: they are %s, and the class has %s" % bands, "Yes, use them"]
            menu(gauge, "Leave the class?", lines, lambda n: go_on() if n else gauge.pop())
            return
    go_on()


def _reach_nm(step: "Step") -> "tuple[int, int]":
    """A correction for the lead holds only near the diameter for which it was worked out."""
    has_lead = step.method == WIRES and step.wires is not None and step.wires.lead != NO_LEAD
    reach_nm = step.tolerance_nm + (step.pitch_nm // 10 if has_lead else step.mid_nm // 4)
    return step.mid_nm - reach_nm, step.mid_nm + reach_nm
