"""Which thread is this? Asks for the readings, and lists the threads that suit them."""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS
from gaugefw.display.scale import Scale
from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.entry import Entry, plain
from gaugefw.screens.sample import Sample
from gaugefw.screens.widgets import actions, menu, spread
from gaugefw.threads.part import JOBS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.likely import Clues

# The least, none offered, and the greatest.
_WIRE_RANGE_NM = (100_000, 0, 9_000_000)
_READING_RANGE_NM = (500_000, 0, 320_000_000)
_PITCH_RANGE_NM = (200_000, 0, 44_000_000)
_TENTHS_PER_INCH = (10, 0, 999)
_TEN_INCHES_NM = const(254_000_000)


def identify(gauge: "Gauge") -> None:
    if gauge.sensor.zero_nm is None and not gauge.sensor.silent():
        from gaugefw.screens.zeroing import on_closed_jaws

        on_closed_jaws(gauge)
    else:
        _read(gauge, "across the crests", lambda major_nm: _ask_for_more(gauge, major_nm))


def _read(gauge: "Gauge", where: str, done: "Callable[[int], object]") -> None:
    """From the tool, or from the keys if there is none."""
    sensor = gauge.sensor
    if sensor.silent():
        gauge.push(Entry(gauge, "Which thread?", _scale(gauge), _READING_RANGE_NM, done, where))
    else:
        text = "Measure the screw %s." % where
        gauge.push(Sample(gauge, "Which thread?", text, lambda raw_nm: done(raw_nm - (sensor.zero_nm or 0))))


def _scale(gauge: "Gauge") -> "Scale":
    return gauge.scale(gauge.sensor.instrument.inch)


def _ask_for_more(gauge: "Gauge", major_nm: int) -> None:
    """What is added stays, so that the operator can go back from the list and add more."""
    from gaugefw.threads.likely import Clues

    clues = Clues(major_nm)

    def search() -> None:
        gauge.push(Searching(gauge, clues))

    def sized(wire_nm: int) -> None:
        def measured(over_wires_nm: int) -> None:
            clues.wire_nm, clues.over_wires_nm = wire_nm, over_wires_nm
            search()

        _read(gauge, "over the three wires", measured)

    def pitched(pitch_nm: int) -> None:
        clues.pitch_nm = pitch_nm
        search()

    def enter(
        title: str, scale: "Scale", span: "tuple[int, int, int]", done: "Callable[[int], object]"
    ) -> None:
        gauge.push(Entry(gauge, title, scale, span, done))

    def further_on(further_nm: int) -> None:
        clues.further_nm = further_nm
        search()

    def per_inch(tenths: int) -> None:
        pitched(_TEN_INCHES_NM // tenths)

    lines: list[tuple[str, Callable[[], object]]] = [
        ("List likely threads", search),
        ("Add a wire reading", lambda: enter("Wire size", _scale(gauge), _WIRE_RANGE_NM, sized)),
        ("Add the pitch in mm", lambda: enter("Pitch", Scale(False), _PITCH_RANGE_NM, pitched)),
        ("Add threads an inch", lambda: enter("Threads per inch", plain(1), _TENTHS_PER_INCH, per_inch)),
        ("Is it a taper?", lambda: _read(gauge, "5 threads further on", further_on)),
    ]
    actions(gauge, "Which thread?", lines)


class Searching(Screen):
    """Goes through the tables a size at a time, showing how far it has got."""

    def __init__(self, gauge: "Gauge", clues: "Clues") -> None:
        from gaugefw.threads.likely import Search

        super().__init__(gauge)
        self._search = Search(clues, _scale(gauge).inch)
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

        scale, labels = _scale(gauge), []
        for match in found:
            counts = scale.nearest(match.miss_nm)
            miss = (" +" if counts > 0 else " ") + scale.text(counts)
            labels.append(spread(match.label, miss, COLUMNS - 1) if counts else match.label)
        fits = any(not scale.nearest(match.miss_nm) for match in found)
        menu(gauge, "Likeliest first" if fits else "None fits. Nearest:", labels, pick)
