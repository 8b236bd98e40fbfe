"""Which thread is this? Asks for the readings, and lists the threads that suit them."""

from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.entry import Entry, Sample
from gaugefw.screens.widgets import menu
from gaugefw.threads.part import JOBS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge

_WIRE_RANGE_NM = (100_000, 0, 9_000_000)  # the least, none offered, and the greatest


def identify(gauge: "Gauge") -> None:
    sensor = gauge.sensor
    if sensor.zero_nm is None:
        from gaugefw.screens.zeroing import on_closed_jaws

        on_closed_jaws(gauge)
        return

    def measured(raw_nm: int) -> None:
        major_nm = raw_nm - (sensor.zero_nm or 0)

        def sized(wire_nm: int) -> None:
            def over_wires(raw_nm: int) -> None:
                gauge.push(Searching(gauge, major_nm, wire_nm, raw_nm - (sensor.zero_nm or 0)))

            gauge.push(Sample(gauge, "Which thread?", "Measure over the three wires.", over_wires))

        def pick(n: int) -> None:
            if n:
                scale = gauge.scale(sensor.instrument.inch)
                gauge.push(Entry(gauge, "Wire size", scale, _WIRE_RANGE_NM, sized))
            else:
                gauge.push(Searching(gauge, major_nm, 0, 0))

        menu(gauge, "Which thread?", ["List likely threads", "Add a wire reading"], pick)

    gauge.push(Sample(gauge, "Which thread?", "Measure across the crests of the screw.", measured))


class Searching(Screen):
    """Goes through the tables a size at a time, showing how far it has got."""

    def __init__(self, gauge: "Gauge", major_nm: int, wire_nm: int, over_nm: int) -> None:
        from gaugefw.threads.likely import Search

        super().__init__(gauge)
        self._search = Search(major_nm, wire_nm, over_nm, gauge.scale(gauge.sensor.instrument.inch).inch)
        self._text = ""
        self._work = self._steps()

    def _steps(self) -> "Iterator[None]":
        library = self.gauge.library
        series = [(name, title) for name, title in self.gauge.titles if name != JOBS]
        for done, (name, title) in enumerate(series):
            self._text = "Looking in %d of %d:\n%s" % (done + 1, len(series), title)
            self.stale = True
            yield
            yield from self._search.through(name, library.table(name))

    def draw(self, canvas: "Canvas") -> bool:
        if not super().draw(canvas):
            try:
                next(self._work)
            except StopIteration:
                self._show_matches()
        return True

    def paint(self, canvas: "Canvas") -> None:
        sheet(canvas, "Which thread?", self._text, "\x04: give up")

    def _show_matches(self) -> None:
        gauge, found = self.gauge, self._search.likeliest()
        gauge.pop()
        if not found:
            gauge.tell("Which thread?", "No thread in the tables is near that.")
            return

        def pick(n: int) -> None:
            from gaugefw.screens.choose import classes
            from gaugefw.threads.series import Size

            match = found[n]
            classes(
                gauge, match.table, Size(gauge.library.table(match.table), match.entry).pitches()[match.place]
            )

        menu(gauge, "Likeliest first", [match.label for match in found], pick)
