"""The way from a choice that the settings remember to a part's steps."""

from gaugefw.errors import TableError, Unusable
from gaugefw.threads import tables
from gaugefw.threads.choices import choice_of, ways
from gaugefw.threads.library import job
from gaugefw.threads.part import Part
from gaugefw.threads.series import Size, Thread
from gaugefw.threads.step import DIAMETERS, MAX_PLACES, METHODS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.threads.library import Library


def recall(library: "Library", choice: "dict[str, Any]") -> Part:
    try:
        return _recall(library, choice)
    except (KeyError, IndexError, TypeError, ValueError, TableError):
        raise Unusable("That thread or job has changed or is gone. Choose it again.")


def _recall(library: "Library", choice: "dict[str, Any]") -> Part:
    name, names, entries = choice["table"], choice["names"], choice["steps"]
    library.verify(name)
    table = library.table(name)
    entry = table.find(str(names[0]))
    if entry < 0 or not entries:
        raise KeyError
    if table.kind == tables.JOBS:
        part = job(table, entry)
        # The wires and masters that were entered belong to the steps as they were then.
        if part.stamp != choice["stamp"] or len(entries) != len(part.steps):
            raise ValueError
    else:
        _, pitch_name, class_name = names
        (pitch,) = [each for each in Size(table, entry).pitches() if each.name == pitch_name]
        threads = [Thread(pitch, row) for row in pitch.rows()]
        (thread,) = [each for each in threads if each.name == class_name]
        steps = [
            thread.step(DIAMETERS.index(diameter), METHODS.index(method)) for diameter, method in ways(choice)
        ]
        part = Part(name, table.crc, names, steps)
        if choice.get("keyed"):
            part.key_in(_keyed_limits(choice))
        else:
            part.notice = _notice_of_new_limits(part, choice)
    for step, inward in zip(part.steps, choice.get("inward", ())):
        step.inward = int(inward)
    for step, (_, _, wire_nm, master_nm, sign) in zip(part.steps, entries):
        step.master_nm, step.sign = int(master_nm), int(sign)
        step.use_wire(int(wire_nm))
        if not step.usable():
            raise ValueError
    for step, places in zip(part.steps, choice.get("places", ())):
        step.places = min(max(int(places), step.min_places), MAX_PLACES)
    return part


def _keyed_limits(choice: "dict[str, Any]") -> "list[list[int | None]]":
    """Raises ValueError if an edit of the settings has spoiled them."""
    limits: list[list[int | None]] = choice["limits"]
    for min_nm, max_nm in limits:
        ends = [end for end in (min_nm, max_nm) if end is not None]
        if not all(isinstance(end, int) and end > 0 for end in ends) or ends != sorted(ends):
            raise ValueError
    if len(limits) != len(choice["steps"]):
        raise ValueError
    return limits


def _notice_of_new_limits(part: Part, choice: "dict[str, Any]") -> str:
    """Empty unless a flash has changed a remembered thread's limits, or may have."""
    limits = choice.get("limits")  # the first release did not keep them
    if choice.get("stamp", part.stamp) == part.stamp or limits == choice_of(part)["limits"]:
        return ""
    changed = "has other limits now" if limits else "may have other limits now"
    return "With the new tables, %s %s. Check them." % ("".join(part.names), changed)
