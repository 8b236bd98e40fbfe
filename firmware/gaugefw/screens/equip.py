"""Asks for what a part's steps need before measuring starts: wires, masters, and which way a tool reads.

Each of these decides verdicts, so none has a default that a press of OK would take unseen.
"""

from gaugefw.compat import const
from gaugefw.display.scale import Scale, marked_wire
from gaugefw.errors import Unusable
from gaugefw.keys import OK
from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.entry import Entry, reading
from gaugefw.screens.widgets import menu
from gaugefw.threads.step import COMPARATOR, DIAMETERS, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step

_CLEAR_MOVE_NM = const(50_000)


def equip(gauge: "Gauge", part: "Part", index: int = 0) -> None:
    """Ask for what step `index` and those after it need, then start."""
    if index == len(part.steps):
        from gaugefw.screens.recent import start

        start(gauge, part)
        if part.steps[0].method == COMPARATOR:
            from gaugefw.screens.zeroing import zero

            zero(gauge)
        return
    step = part.steps[index]
    prefix = "Step %d: " % (index + 1) if len(part.steps) > 1 else ""

    def go_on() -> None:
        if not step.usable():
            raise Unusable("That cannot measure the %s diameter of this thread." % DIAMETERS[step.diameter])
        equip(gauge, part, index + 1)

    if step.method == WIRES:
        _wire(gauge, step, prefix, go_on)
    elif step.method == COMPARATOR:
        _master(gauge, step, prefix, go_on)
    else:
        go_on()


def _wire(gauge: "Gauge", step: "Step", prefix: str, go_on: "Callable[[], None]") -> None:
    if step.wires is None:
        go_on()  # which refuses it
        return
    smallest, best, largest = step.wires.smallest_nm, step.wires.best_nm, step.wires.largest_nm
    inch = gauge.scale(step.inch).inch
    owned = gauge.library.wires_nm()
    if step.wire_nm or smallest == largest:  # a very steep lead is worked out for one wire alone
        wires, note = [step.wire_nm or smallest], "job's"
    else:
        wires, note = [wire for wire in owned or () if smallest <= wire <= largest], "best"
        wires.sort(key=lambda wire: abs(wire - best))
    labels = [marked_wire(wire, inch) + ("" if n else "  " + note) for n, wire in enumerate(wires)]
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
        hint = "Best is " + scale.length(best)
        gauge.push(Entry(gauge, "Size on your wires", scale, (smallest, 0, largest), use, hint))

    menu(gauge, prefix + ("Wires" if wires or owned is None else "None in set"), labels, pick)


def _master(gauge: "Gauge", step: "Step", prefix: str, go_on: "Callable[[], None]") -> None:
    def directed(sign: int) -> None:
        step.sign = sign
        go_on()

    def sized(master_nm: int) -> None:
        step.master_nm = master_nm
        choices = ["reads higher", "reads lower"]
        menu(gauge, "A larger diameter", choices, lambda n: gauge.push(Direction(gauge, 1 - 2 * n, directed)))

    if step.master_nm:
        sized(step.master_nm)
    else:
        range_nm = (step.least_near_nm, 0, step.greatest_near_nm)
        scale, hint = gauge.scale(step.inch, True), "As marked on it"
        gauge.push(Entry(gauge, prefix + "Master size", scale, range_nm, sized, hint))


class Direction(Screen):
    """Has the operator try the tool, since the wrong direction mirrors every part about the master."""

    def __init__(self, gauge: "Gauge", sign: int, done: "Callable[[int], object]") -> None:
        super().__init__(gauge)
        self._sign = sign
        self._done = done
        self._from_nm: int | None = None
        self._seen = False

    def on_sensor(self, now_ms: int) -> None:
        rest = self.gauge.sensor.rest
        if self._from_nm is None:
            self._from_nm = rest.nm if rest.at_rest else None
        elif not self._seen and abs(rest.sure_nm - self._from_nm) >= _CLEAR_MOVE_NM:
            self._sign = 1 if rest.sure_nm > self._from_nm else -1
            self._seen = True
        self.stale = True

    def on_key(self, key: int, now_ms: int) -> None:
        if key == OK:
            self._done(self._sign)
        else:
            super().on_key(key, now_ms)

    def paint(self, canvas: "Canvas") -> None:
        if self._seen:
            text = "The reading %s.\nWas that the way a LARGER diameter moves the tool?"
        else:
            text = "Move the tool as a LARGER diameter would. Does the reading %s?"
        words = ("rose", "fell") if self._seen else ("rise", "fall")
        text = text % words[self._sign < 0] + "\n" + reading(self.gauge)
        sheet(canvas, "Check the direction", text, "OK: yes  \x04: no")
