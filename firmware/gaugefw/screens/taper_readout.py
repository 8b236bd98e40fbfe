"""The measuring screen of a part that has a taper thread. Its other steps are drawn as ever.

1/2-14 NPT EXT
GAUGE   ### ####
SHORT   0.1429          or PAST its basic place
ring    ### #### in
+2.00 tn dia -0.0089    the stand-off in turns, and the way to the middle
 0.0715 OVER   [ ^ ]
 CUT           [   ]
"""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS, wrap
from gaugefw.measuring import events
from gaugefw.measuring.station import NO_MASTER
from gaugefw.screens.positions import ADVICE_ROW, BAND_ROW, FIGURE_ROW, LABEL_COLUMNS
from gaugefw.screens.readout import Readout
from gaugefw.screens.wording import NOT_ON_PART, correction
from gaugefw.threads.step import Step

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.display.canvas import Canvas
    from gaugefw.display.scale import Scale
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part

_MIN_STEPS = const(10)  # of the tool, across the tolerance
_NO_ZERO = (b"NEEDS ZEROING", b"OK: zero the tool")
_ON_ZERO = (b"ON ITS ZERO", b"Take the rod clear")


def along_the_axis(step: "Any") -> Step:
    """The step's limits as stand-offs, for rounding."""
    limits = Step("", "", step.inch, True, step.pitch_nm)
    limits.min_nm, limits.max_nm = sorted((step.stand_off_nm(step.min_nm), step.stand_off_nm(step.max_nm)))
    return limits


def _signed(scale: "Scale", counts: int) -> str:
    return ("+" if counts > 0 else "") + scale.text(counts)


class TaperReadout(Readout):
    def __init__(self, gauge: "Gauge", part: "Part", station: "Station") -> None:
        super().__init__(gauge, part, station)
        self._step: Any = station.step
        self._adapt()

    def reword(self) -> None:
        super().reword()
        self._adapt()
        self._word_titles()

    def _adapt(self) -> None:
        words = self._words
        step: Any = words.step
        self._step, scale = step, words.scale
        if not step.taper:
            return
        self._limits = limits = along_the_axis(step)
        low, high = scale.up(limits.min_nm or 0), scale.down(limits.max_nm or 0)
        zero = _signed(scale, scale.nearest(step.stand_off_nm(step.master_nm)))
        lines = [
            "STAND-OFF, " + scale.unit,
            _signed(scale, low) + " to " + _signed(scale, high),
            "Zero is at " + zero,
        ]
        words.target = [line.encode() for line in lines]
        words.name = b"GAUGE"
        if step.tolerance_nm * abs(step.taper) >= _MIN_STEPS * words.tool_step_nm:
            words.notes = [note for note in words.notes if b"COARSE" not in note] or [b""]
            words.labels = [label for label in words.labels if label != b"COARSE"]
        words.labels = [label for label in words.labels if label != b"master"]
        if step.caution:
            words.titles += [line.encode() for line in wrap(step.caution, COLUMNS)]
            words.labels.insert(0, step.caution.split()[0].encode())
        words.labels = words.labels or [b"ring" if step.external else b"plug"]

    def _word_last(self) -> None:
        super()._word_last()
        step: Any = self._last and self._part.steps[self._last.index]
        if self._last and step.taper:
            scale = self._gauge.scale(step.inch)
            counts = scale.shown(along_the_axis(step), step.stand_off_nm(self._last.value_nm))
            _, _, outcome = self._last_text.decode().split(" ", 2)
            self._last_text = ("Last: %s %s" % (_signed(scale, counts), outcome)).encode()[:COLUMNS]

    def _why_not(self) -> "tuple[bytes, bytes] | None":
        status, station = super()._why_not(), self._station
        if not station.step.taper or not self._gauge.sensor.live():
            return status
        if station.obstacle:
            return _NO_ZERO if station.obstacle == NO_MASTER else status
        if station.state.jaws == events.ON_REFERENCE:
            return _ON_ZERO
        return NOT_ON_PART if station.state.jaws == events.IN_AIR else status

    def _take_notice(self, now_ms: int) -> None:
        is_on_zero = self._station.notice == events.IS_REFERENCE and self._station.step.taper
        super()._take_notice(now_ms)
        if is_on_zero:
            self._remark = b"! Still on its zero"

    def _stand_off(self) -> int:
        return self._words.scale.shown(self._limits, self._step.stand_off_nm(self._value_nm))

    def _figure(self) -> int:
        return abs(self._stand_off()) if self._step.taper else super()._figure()

    def _draw_labels(self, canvas: "Canvas") -> None:
        super()._draw_labels(canvas)
        if self._step.taper:
            self._draw_way(canvas)

    def _draw_way(self, canvas: "Canvas") -> None:
        counts, row = self._stand_off(), FIGURE_ROW + 1
        word = b"SHORT" if counts > 0 else b"PAST" if counts else b"LEVEL"
        canvas.fill(row, canvas.text(row, 0, word), LABEL_COLUMNS)

    def _draw_excess(self, canvas: "Canvas", start: int, end: int) -> bytes:
        remedy, scale = super()._draw_excess(canvas, start, end), self._words.scale
        if self._step.taper:
            counts, limits = self._stand_off(), self._limits
            excess = max(counts - scale.down(limits.max_nm or 0), scale.up(limits.min_nm or 0) - counts)
            canvas.number(
                BAND_ROW, start + (start > 0 and scale.places < 5), excess, scale.places, False, end
            )
        return remedy

    def _draw_advice(self, canvas: "Canvas") -> None:
        step = self._step
        if step.taper:
            self._draw_way(canvas)
        if not step.taper or self._no_advice is not None:
            super()._draw_advice(canvas)
            return
        hundredth_nm = step.pitch_nm // 100
        turns = (step.stand_off_nm(self._value_nm) + hundredth_nm // 2) // hundredth_nm
        canvas.number(ADVICE_ROW, 0, turns, 2, True)
        self._correct(canvas, ADVICE_ROW, canvas.text(ADVICE_ROW, len("+0.00"), b" tn "), self._value_nm)

    def _draw_correction(self, canvas: "Canvas", row: int, label: bytes, value_nm: int) -> None:
        if self._step.taper:
            self._correct(canvas, row, canvas.text(row, 0, label), value_nm)
        else:
            super()._draw_correction(canvas, row, label, value_nm)

    def _correct(self, canvas: "Canvas", row: int, column: int, value_nm: int) -> None:
        """The diameter is not shown, so it need not be rounded first."""
        words = self._words
        counts = correction(words.scale.nearest(self._step.mid_nm - value_nm), words.on_radius)
        canvas.number(row, canvas.text(row, column, words.axis), counts, words.scale.places, True)
