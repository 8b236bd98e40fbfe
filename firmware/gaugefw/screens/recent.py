"""Starting on a part, carrying on after power-on, and the menu of recent threads."""

from gaugefw.compat import const
from gaugefw.threads.choices import are_alike, choice_of, remembered, ways
from gaugefw.threads.part import JOBS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part

_RECENT = const(4)  # the current thread and three more, each within three presses


def start(gauge: "Gauge", part: "Part") -> None:
    """Measure this part from now on, as a new run."""
    gauge.set_part(part)
    choice = choice_of(part)
    others = [old for old in remembered(gauge.settings) if not are_alike(choice, old)]
    gauge.run = None
    gauge.change(recent=([choice] + others)[:_RECENT], run=gauge.log.next_seq)
    if part.notice:
        gauge.tell("Limits changed", part.notice)


def carry_on(gauge: "Gauge") -> None:
    """With the last thread, and with its run unless the limits or the log have changed."""
    choice = gauge.settings["recent"][0]
    part = _recall(gauge, choice)
    if part.stamp == choice.get("stamp") and 0 < gauge.settings["run"] <= gauge.log.next_seq:
        gauge.set_part(part)
    else:
        start(gauge, part)


def _recall(gauge: "Gauge", choice: "dict[str, Any]") -> "Part":
    from gaugefw.threads.recall import recall

    return recall(gauge.library, choice)


def recent(gauge: "Gauge") -> None:
    from gaugefw.screens.widgets import menu

    choices = remembered(gauge.settings)[1:]
    if choices:
        labels = [_label(choice) for choice in choices]
        menu(gauge, "Recent", labels, lambda at: start(gauge, _recall(gauge, choices[at])))
    else:
        gauge.tell("Recent", "No other thread has been chosen yet.")


def _label(choice: "dict[str, Any]") -> str:
    """A thread may be there more than once, so each says how it is measured."""
    name = "".join([str(name) for name in choice["names"]])
    if choice.get("table") == JOBS:
        return name
    steps = [
        diameter if method == "direct" else method if method == "wires" else diameter + " comparator"
        for diameter, method in ways(choice)
    ]
    return name + (" OWN " if choice.get("keyed") else " ") + "+".join(steps)
