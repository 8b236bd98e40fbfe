"""Asks for what a part's steps need before measuring starts: wires, masters, and which way a tool reads.

Each of these decides verdicts, so none has a default but the one that is in use on the same thread.
"""

from gaugefw.display.scale import Scale, marked_wire
from gaugefw.errors import Unusable
from gaugefw.screens.entry import Entry
from gaugefw.screens.widgets import menu
from gaugefw.threads.part import JOBS
from gaugefw.threads.step import COMPARATOR, DIAMETERS, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step


def equip(gauge: "Gauge", part: "Part", index: int = 0) -> None:
    """Ask for what step `index` and those after it need, then start."""
    if index == len(part.steps):
        from gaugefw.screens.recent import start

        start(gauge, part)
        if part.steps[0].method >= COMPARATOR and not (part.steps[0].taper and gauge.sensor.silent()):
            from gaugefw.screens.zeroing import zero

            zero(gauge)
        return
    step = part.steps[index]
    prefix, before = step_prefix(part, index), _in_use(gauge, part, step)
    step.places = max(step.places, before.places if before else 0)

    def go_on() -> None:
        if not step.usable():
            raise Unusable("That cannot measure the %s diameter of this thread." % DIAMETERS[step.diameter])
        equip(gauge, part, index + 1)

    if step.method == WIRES:
        ask_wire(gauge, step, prefix, before.wire_nm if before else 0, go_on)
    elif step.taper:
        from gaugefw.screens.taper_setup import set_up

        set_up(gauge, step, prefix, before, go_on)
    elif step.method >= COMPARATOR:
        from gaugefw.screens.master_setup import ask_master

        ask_master(gauge, step, prefix, before, go_on)
    else:
        go_on()


def step_prefix(part: "Part", index: int) -> str:
    return "Step %d: " % (index + 1) if len(part.steps) > 1 else ""


def _in_use(gauge: "Gauge", part: "Part", step: "Step") -> "Step | None":
    """The step that measures the same diameter of the same thread in the same way now."""
    now = gauge.part
    for each in now.steps if now and now.names == part.names else ():
        is_same_thread = each.label == step.label or part.table != JOBS  # Own limits change the label.
        if is_same_thread and (each.diameter, each.method) == (step.diameter, step.method):
            return each
    return None


def ask_wire(gauge: "Gauge", step: "Step", prefix: str, in_use_nm: int, go_on: "Callable[[], None]") -> None:
    if step.wires is None:
        go_on()  # which refuses it
        return
    smallest, best, largest = step.wires.smallest_nm, step.wires.best_nm, step.wires.largest_nm
    inch = gauge.scale(step.inch).inch
    owned = gauge.library.wires_nm()
    if step.wire_nm not in (0, in_use_nm) or smallest == largest:  # A very steep lead holds for one wire.
        wires, note = [step.wire_nm or smallest], "  job's"
    else:
        wires, note = [wire for wire in owned or () if smallest <= wire <= largest], "  best"
        wires.sort(key=lambda wire: abs(wire - best))
    notes = {wires[0] if wires else 0: note, in_use_nm: "  in use"}
    wires += [in_use_nm] if in_use_nm and in_use_nm not in wires else []
    labels = [marked_wire(wire, inch) + notes.get(wire, "") for wire in wires]
    if smallest < largest:
        labels += ["Enter true size", "Enter it in " + ("mm" if inch else "inches")]

    def use(wire_nm: int) -> None:
        step.use_wire(wire_nm)
        go_on()

    def pick(n: int) -> None:
        if n < len(wires):
            use(wires[n])
            return
        scale = Scale(inch == (n == len(wires)), True)
        counts = min(max(scale.nearest(best), scale.up(smallest)), scale.down(largest))
        hint = "Best is " + scale.length(counts * scale.count_nm)
        gauge.push(Entry(gauge, "Size on your wires", scale, (smallest, 0, largest), use, hint))

    at = wires.index(in_use_nm) if in_use_nm and step.wire_nm in (0, in_use_nm) else 0
    menu(gauge, prefix + ("Wires" if wires or owned is None else "None in set"), labels, pick, at)
