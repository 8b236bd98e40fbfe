"""Keying in a reading from a tool that has no cable. The lamps stay dark, as they speak only of the jaws."""

from gaugefw import tones
from gaugefw.keys import OK, PEDAL
from gaugefw.measuring.verdict import AWAY, GO, ODD, classify
from gaugefw.screens.base import Screen
from gaugefw.screens.entry import Entry
from gaugefw.screens.readout import Readout
from gaugefw.screens.wording import MISTAKES, NOT_ON_PART
from gaugefw.threads.step import COMPARATOR, DIAMETERS, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.canvas import Canvas
    from gaugefw.display.scale import Scale
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part
    from gaugefw.threads.step import Step


def type_reading(gauge: "Gauge", part: "Part", station: "Station") -> None:
    station.finish_step()
    step = station.step

    def entered(reading_nm: int) -> None:
        gauge.push(Typed(gauge, part, station, reading_nm))

    if step.taper:
        from gaugefw.screens.taper_setup import type_stand_off

        type_stand_off(gauge, step, entered)
        return
    if step.method >= COMPARATOR:
        gauge.tell(
            "Type a reading", "A comparator must be on the cable. Choose a direct method or wires to type."
        )
        return
    least_nm, greatest_nm = step.least_near_nm, step.greatest_near_nm
    if step.method == WIRES:
        least_nm, greatest_nm = step.over_wires_nm(least_nm), step.over_wires_nm(greatest_nm)
    title = "Type: " + ("over wires" if step.method == WIRES else DIAMETERS[step.diameter] + " dia")
    scale = gauge.scale(step.inch)
    offered_nm, first_place = _shared_digits(step, scale)
    range_nm = (least_nm, offered_nm, greatest_nm)
    gauge.push(Entry(gauge, title, scale, range_nm, entered, "As the tool reads", first_place))


def _shared_digits(step: "Step", scale: "Scale") -> "tuple[int, int]":
    """The first digits of every likely reading, with zeros after them, and the place of the next digit.

    Likely is in limits, or out by a tenth of the tolerance. Fewer digits are taken if those would pass.
    """
    margin_nm = step.tolerance_nm // 10 or step.pitch_nm // 10
    ends_nm = (step.min_nm or step.mid_nm) - margin_nm, (step.max_nm or step.mid_nm) + margin_nm
    low, high = [scale.nearest(step.over_wires_nm(end) if step.method == WIRES else end) for end in ends_nm]
    place = 0
    while True:
        unit = 10 ** (place + 1)
        offered_nm = max(low, 0) // unit * unit * scale.count_nm
        is_shared = max(low, 0) // unit == high // unit
        if is_shared and not (offered_nm and classify(step, step.diameter_nm(offered_nm), 0) == GO):
            return offered_nm, place
        place += 1


class Typed(Screen):
    """The verdict on a typed reading, which OK or the pedal records."""

    def __init__(self, gauge: "Gauge", part: "Part", station: "Station", reading_nm: int) -> None:
        super().__init__(gauge)
        self._station, self._reading_nm = station, reading_nm
        value_nm = station.step.diameter_nm(reading_nm)
        verdict = classify(station.step, value_nm, gauge.settings["guard_nm"], station.state.earlier)
        mistake = station.mistake_in(reading_nm, verdict)
        self._verdict = ODD if mistake or verdict == AWAY else verdict
        status, action = None, b"save"
        if self._verdict == ODD:
            why, _ = MISTAKES.get(mistake, NOT_ON_PART)
            typed = "Typed " + gauge.scale(station.step.inch).length(reading_nm)
            status, action = (why, typed.encode()), b"reject"
        if station.state.setting:
            action = b"run" if self._verdict == GO else b"go on"
        self._view = Readout(gauge, part, station)  # so that it gets the same advice as one by cable
        if station.step.taper:
            from gaugefw.screens.taper_readout import TaperReadout

            self._view = TaperReadout(gauge, part, station)
        self._view.take_typed(self._verdict, value_nm, status, b"OK: " + action + b"  \x04: back")
        gauge.signals.beep(tones.GOOD if self._verdict == GO else tones.BAD)

    def on_key(self, key: int, now_ms: int) -> None:
        if key == PEDAL and self._verdict == ODD:  # A foot cannot read the question.
            self.gauge.signals.beep(tones.REFUSED)
        elif key != OK and key != PEDAL:
            super().on_key(key, now_ms)
        elif self._station.save_typed(self._reading_nm, self._verdict):
            self.gauge.go_home()

    def paint(self, canvas: "Canvas") -> None:
        self._view.draw_whole(canvas)
