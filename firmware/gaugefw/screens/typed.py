"""Keying in a reading from a tool that has no cable. The lamps stay dark, as they speak only of the jaws."""

from gaugefw import tones
from gaugefw.display.canvas import COLUMNS, INVERT
from gaugefw.keys import OK, PEDAL
from gaugefw.measuring.mistakes import mistake
from gaugefw.measuring.verdict import AWAY, GO, ODD, OVER, UNDER, classify
from gaugefw.screens.base import Screen
from gaugefw.screens.entry import Entry
from gaugefw.screens.positions import BAND_ROW, FIGURE_ROW, FOOT_ROW, LABEL_COLUMNS, UNIT_COLUMN
from gaugefw.screens.wording import MISTAKES
from gaugefw.threads.step import COMPARATOR, DIAMETERS, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.canvas import Canvas
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge


def type_reading(gauge: "Gauge", station: "Station") -> None:
    station.finish_step()
    step = station.step
    if step.method == COMPARATOR:
        gauge.tell(
            "Type a reading", "A comparator must be on the cable. Choose a direct method or wires to type."
        )
        return
    least_nm, greatest_nm = step.least_near_nm, step.greatest_near_nm
    if step.method == WIRES:
        least_nm, greatest_nm = step.over_wires_nm(least_nm), step.over_wires_nm(greatest_nm)
    title = "Type: " + ("over wires" if step.method == WIRES else DIAMETERS[step.diameter] + " dia")

    def entered(reading_nm: int) -> None:
        gauge.push(Typed(gauge, station, reading_nm))

    gauge.push(
        Entry(gauge, title, gauge.scale(step.inch), (least_nm, 0, greatest_nm), entered, "As the tool reads")
    )


class Typed(Screen):
    """The verdict on a typed reading, which OK or the pedal records."""

    def __init__(self, gauge: "Gauge", station: "Station", reading_nm: int) -> None:
        super().__init__(gauge)
        self._station, self._step, self._reading_nm = station, station.step, reading_nm
        self._value_nm = self._step.diameter_nm(reading_nm)
        self._verdict = classify(self._step, self._value_nm, gauge.settings["guard_nm"])
        self._mistake = mistake(station.steps, self._step, reading_nm, self._verdict)
        if self._mistake or self._verdict == AWAY:
            self._verdict = ODD
        gauge.signals.beep(tones.GOOD if self._verdict == GO else tones.BAD)

    def on_key(self, key: int, now_ms: int) -> None:
        if key == PEDAL and self._verdict == ODD:  # A foot cannot read the question.
            self.gauge.signals.beep(tones.REFUSED)
        elif key != OK and key != PEDAL:
            super().on_key(key, now_ms)
        elif self._station.save_typed(self._reading_nm, self._verdict):
            self.gauge.go_home()

    def paint(self, canvas: "Canvas") -> None:
        step, verdict, scale = self._step, self._verdict, self.gauge.scale(self._step.inch)
        canvas.page(
            [
                step.label[:COLUMNS],
                DIAMETERS[step.diameter].upper(),
                "DIA",
                "typed",
                scale.band(step.min_nm, step.max_nm),
            ]
        )
        canvas.figure(
            FIGURE_ROW, LABEL_COLUMNS, UNIT_COLUMN, max(scale.shown(step, self._value_nm), 0), scale.places
        )
        canvas.text(FIGURE_ROW + 2, UNIT_COLUMN, scale.unit.encode())
        if verdict == ODD:
            why, _ = MISTAKES.get(self._mistake, (b"NOT ON THE PART", b""))
            canvas.centred(BAND_ROW, why)
        elif verdict == GO:  # only a whole part lights the whole band
            start = 0 if len(self._station.steps) == 1 else COLUMNS // 3
            canvas.word(BAND_ROW, start, COLUMNS - start, b"GO", INVERT)
        else:
            word = b"OVER" if verdict == OVER else b"UNDER" if verdict == UNDER else b"UNSURE"
            canvas.word(BAND_ROW, 0, COLUMNS, word, 0)
        canvas.line(FOOT_ROW, b"OK: reject  \x04: back" if verdict == ODD else b"OK: save  \x04: back")
