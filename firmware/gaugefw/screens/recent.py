"""Starting on a part, carrying on after power-on, and the list of recent threads."""

from gaugefw.compat import const
from gaugefw.storage import records
from gaugefw.threads.choices import are_alike, choice_of, remembered, ways
from gaugefw.threads.part import JOBS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part

_RECENT = const(4)  # the current thread and three more


def start(gauge: "Gauge", part: "Part") -> None:
    """Measure this part from now on, as a new run."""
    before = gauge.part
    gauge.set_part(part)
    gauge.run = None
    # A lot belongs to one part number or thread, and the operator does not.
    is_other = before is not None and (before.number or before.names) != (part.number or part.names)
    remember(gauge, part, run=gauge.log.next_seq, setting=0, lot="" if is_other else gauge.settings["lot"])
    if part.notice:
        gauge.tell("Limits changed", part.notice)


def remember(gauge: "Gauge", part: "Part", **settings: object) -> None:
    choice = choice_of(part)
    earlier = [old for old in remembered(gauge.settings) if not are_alike(choice, old)]
    gauge.change(recent=([choice] + earlier)[:_RECENT], **settings)


def carry_on(gauge: "Gauge") -> None:
    """With the last thread, and with its run unless the limits or the log have changed."""
    choice = gauge.settings["recent"][0]
    part = _recall(gauge, choice)
    if part.stamp == choice.get("stamp") and 0 < gauge.settings["run"] <= gauge.log.next_seq:
        gauge.set_part(part)
        _say_what_was_left(gauge, part)
    else:
        start(gauge, part)


def _say_what_was_left(gauge: "Gauge", part: "Part") -> None:
    """Setting goes on. A part that was half measured does not, since another may be in hand by now."""
    last, setting = gauge.log.last, gauge.settings["setting"]
    if gauge.station and 0 < setting <= len(part.steps):
        gauge.station.set_up(setting - 1)
    elif last:
        record = [records.RECORD] + last + [""]  # An earlier format has no place.
        place = (record[records.RECORD_STEP], record[records.RECORD_PLACE] or "1")
        is_last = place == (str(len(part.steps)), str(part.steps[-1].places))
        is_of_run = int(record[records.SEQ]) >= gauge.settings["run"]
        if record[records.RECORD_VERDICT] == "go" and is_of_run and not is_last:
            gauge.tell("Part not finished", "The last part was not measured to its end. Begin it again.")


def _recall(gauge: "Gauge", choice: "dict[str, Any]") -> "Part":
    from gaugefw.threads.recall import recall

    return recall(gauge.library, choice)


def others(gauge: "Gauge") -> "list[tuple[str, Callable[[], object]]]":
    """A menu's lines for the recent threads, other than the one in use."""
    choices = remembered(gauge.settings)

    def line(choice: "dict[str, Any]") -> "tuple[str, Callable[[], object]]":
        return _label(gauge, choice, choices), lambda: start(gauge, _recall(gauge, choice))

    return [line(choice) for choice in choices[1:]]


def _label(gauge: "Gauge", choice: "dict[str, Any]", every: "list[dict[str, Any]]") -> str:
    """A thread may be there more than once, so each says how it is measured."""
    name = "".join([str(name) for name in choice["names"]])
    if choice.get("table") == JOBS:
        return name
    steps = [
        diameter if method == "direct" else method if method == "wires" else diameter + " " + method
        for diameter, method in ways(choice)
    ]
    if choice.get("keyed"):
        name = _own_band(gauge, choice, every) + " " + name + " OWN"
    return name + " " + "+".join(steps)


def _own_band(gauge: "Gauge", choice: "dict[str, Any]", every: "list[dict[str, Any]]") -> str:
    """It comes first, where a short line does not cut it off. Of several, it is one that no other set has."""
    try:
        taken = [band for old in every if old is not choice for band in old.get("limits", ())]
        bands = [band for band in choice["limits"] if band not in taken] or choice["limits"]
        return gauge.scale(bool(choice.get("inch"))).band(*bands[0])
    except (KeyError, IndexError, TypeError):  # the file was edited
        return "?"
