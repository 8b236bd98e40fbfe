"""Draws the measuring screen, one piece to a turn of the loop and without allocating.

On the part it shows the verdict; anywhere else, the band to aim for and why there is no verdict.

    M10x1.5-6g                  M10x1.5-6g
    PITCH   ### ###             PITCH DIA 8.862-8.994
    DIA     9.021               3 wires 0.8660 mm
    wires   ### ### mm          Aim 10.161-10.292
    To mid: dia -0.093
      0.027  OVER   [ ^ ]          NOT ON THE PART
      CUT           [   ]       Reads 0.000
    Last: 8.931 ok              Last: 8.931 ok

The verdicts differ in where the light is, so that they can be told apart at arm's length. Only a
GO for the whole part lights the band from end to end. A step's GO lights its middle, OVER its right
end and UNDER its left.
"""

from gaugefw.compat import const, since_ms
from gaugefw.display.canvas import COLUMNS, INVERT, RULE, SPACE
from gaugefw.display.font import ARROW_COLUMNS
from gaugefw.measuring.verdict import AWAY, GO, OVER, SPREAD, UNCERTAIN, UNDER, WAIT, spread_nm
from gaugefw.screens import wording
from gaugefw.screens.positions import ADVICE_ROW, BAND_ROW, FIGURE_ROW, FOOT_ROW, LABEL_COLUMNS, UNIT_COLUMN
from gaugefw.screens.wording import NOT_ON_PART, Wording

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.canvas import Canvas
    from gaugefw.measuring.gate import Result
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part

# The pieces, most urgent first.
_WORD = const(1)
_FIGURE = const(2)
_DETAIL = const(4)
_ADVICE = const(8)
_FOOT = const(16)
_LABELS = const(32)
_TITLE = const(64)
_ALL = const(127)

_DETAIL_COLUMNS = const(7)  # of small text, beside the verdict
_DETAIL_START = const(14)

_REMARK_MS = const(2500)
_PAGE_SHIFT = const(11)  # what does not fit one row takes turns, 2**11 ms each
# Tiles of the band graphic.
_LOW = const(5)
_LINE = const(6)
_MIDDLE = const(7)
_HIGH = const(8)
_DOT = const(9)
_WORDS = {WAIT: b"WAIT", UNCERTAIN: b"UNSURE", SPREAD: b"SPREAD"}


class Readout:
    def __init__(self, gauge: "Gauge", part: "Part", station: "Station") -> None:
        self._gauge = gauge
        self._part = part
        self._station = station
        self._words = Wording(gauge, part, station, 0)
        self._status: tuple[bytes, bytes] | None = NOT_ON_PART  # shown in place of a verdict
        self._verdict = WAIT
        self._value_nm = 0
        self._saved = False
        self._no_advice: bytes | None = b""  # shown in place of advice to cut
        self._last: Result | None = None
        self._last_text = self._remark = b""
        self._remark_ms = self._page = self._first_page = 0
        self._titles = self._words.titles
        self._drift_changes = 0
        self._todo = _ALL

    def reword(self) -> None:
        """The step, the tool or a setting has changed."""
        gauge, station = self._gauge, self._station
        self._words = Wording(gauge, self._part, station, gauge.sensor.step_nm)
        self._word_last()
        self._word_titles()
        self.update(gauge.board.ticks_ms())
        self._todo = _ALL

    def _word_last(self) -> None:
        self._last = last = self._station.state.last
        self._last_text = wording.last_result(self._gauge, self._part, last) if last else b""
        self._todo |= _FOOT | _DETAIL

    def _word_titles(self) -> None:
        """A drift takes turns with the thread's name, so that a pedal never has a message to clear."""
        station = self._station
        self._drift_changes = station.drift_changes
        self._titles = self._words.titles
        for step, drift in zip(station.steps, station.drifts):
            if drift.warning:
                self._titles = wording.drift_warning(self._gauge, step, drift) + self._titles
                self._first_page = self._page
        self._todo |= _TITLE

    def update(self, now_ms: int) -> None:
        """Note which pieces the station's state has outdated."""
        station, sensor = self._station, self._gauge.sensor
        words = self._words
        is_due = station.step is words.step and station.place == words.place
        if not is_due or station.state.setting != words.setting or sensor.step_nm != words.tool_step_nm:
            self.reword()
            return
        if station.state.last is not self._last:
            self._word_last()
        if station.drift_changes != self._drift_changes:
            self._word_titles()
        if station.notice:
            self._take_notice(now_ms)
        verdict, value_nm, status = station.judge.verdict, station.judge.value_nm, self._why_not()
        saved = station.holds_saved()
        no_advice = None if station.advises() else wording.NO_ADVICE.get(station.state.jaws, b"")
        if status is not self._status:
            self._todo |= _WORD | _DETAIL if status and self._status else _ALL
        if verdict != self._verdict or saved != self._saved:
            self._todo |= _WORD | _DETAIL
        if value_nm != self._value_nm:
            self._todo |= _DETAIL if status else _FIGURE | _DETAIL | _ADVICE
        if no_advice != self._no_advice and not status:
            self._todo |= _DETAIL | _ADVICE
        if words.setting and self._todo & _DETAIL:
            self._todo |= _FOOT
        self._status, self._verdict, self._value_nm = status, verdict, value_nm
        self._no_advice, self._saved = no_advice, saved

    def take_typed(
        self, verdict: int, value_nm: int, status: "tuple[bytes, bytes] | None", foot: bytes
    ) -> None:
        """In place of `update`."""
        self._verdict, self._value_nm, self._status, self._remark = verdict, value_nm, status, foot
        self._no_advice = None
        if not self._words.labels[0].isupper():  # A warning such as OWN matters more.
            self._words.labels = [b"typed"]

    def _why_not(self) -> "tuple[bytes, bytes] | None":
        station, sensor = self._station, self._gauge.sensor
        if not sensor.live():
            return sensor.trouble()
        if station.obstacle:
            return wording.OBSTACLES[station.obstacle]
        if station.rocking and station.rocking.advice:
            return station.rocking.advice
        if station.mistake:
            return wording.MISTAKES[station.mistake]
        return NOT_ON_PART if station.judge.verdict == AWAY or not station.judge.judged else None

    def _take_notice(self, now_ms: int) -> None:
        self._remark, self._remark_ms = wording.REMARKS.get(self._station.notice, b""), now_ms
        self._station.notice = 0
        self._todo |= _FOOT

    def tick(self, now_ms: int) -> None:
        if self._station.notice:
            self._take_notice(now_ms)
        elif self._remark and since_ms(now_ms, self._remark_ms) > _REMARK_MS:
            self._remark = b""
            self._todo |= _FOOT
        if now_ms >> _PAGE_SHIFT != self._page:
            self._page = now_ms >> _PAGE_SHIFT
            self._todo |= _TITLE | _LABELS

    def draw(self, canvas: "Canvas") -> bool:
        piece = self._todo & -self._todo  # the lowest bit
        if not piece:
            return False
        self._todo ^= piece
        if piece == _TITLE:
            low = self._gauge.low_battery and self._page & 1
            style = INVERT if self._words.setting else 0
            canvas.line(0, b"! LOW BATTERY" if low else self._in_turn(self._titles), style)
        elif piece == _FOOT and self._words.setting and not self._remark:
            self._draw_held(canvas)
        elif piece == _FOOT:
            canvas.line(FOOT_ROW, self._remark or self._last_text or b"\x01Job  \x02Run  \x04Menu")
        elif self._status:
            self._draw_target(canvas, piece, self._status)
        elif piece == _FIGURE:
            canvas.figure(FIGURE_ROW, LABEL_COLUMNS, UNIT_COLUMN, self._figure(), self._words.scale.places)
        elif piece == _WORD:
            self._draw_word(canvas)
        elif piece == _DETAIL:
            self._draw_detail(canvas)
        elif piece == _ADVICE:
            self._draw_advice(canvas)
        else:
            self._draw_labels(canvas)
        return True

    def _figure(self) -> int:
        return self._words.scale.shown(self._words.step, self._value_nm)

    def draw_whole(self, canvas: "Canvas") -> None:
        self._todo = _ALL
        while self.draw(canvas):
            pass

    def _in_turn(self, texts: "list[bytes]") -> bytes:
        pages = self._page - self._first_page
        if self._gauge.low_battery:  # That warning has every second page.
            pages //= 2
        return texts[pages % len(texts)]

    def _draw_target(self, canvas: "Canvas", piece: int, status: "tuple[bytes, bytes]") -> None:
        words = self._words
        why, advice = status
        if piece == _WORD:
            canvas.centred(BAND_ROW, why)
            canvas.line(BAND_ROW + 1, advice)
        elif piece == _FIGURE:
            for row in range(3):
                canvas.line(FIGURE_ROW + row, words.target[row])
        elif piece == _DETAIL and not advice and self._station.judge.judged:
            column = canvas.text(BAND_ROW + 1, 0, b"Reads ")
            counts = words.scale.nearest(self._station.reading_nm)
            canvas.number(BAND_ROW + 1, column, counts, words.scale.places)
        elif piece == _LABELS or piece == _ADVICE:
            canvas.line(ADVICE_ROW, self._in_turn(words.notes), RULE)

    def _draw_labels(self, canvas: "Canvas") -> None:
        words = self._words
        for row in range(3):
            label = words.name if row == 0 else b"DIA" if row == 1 else self._in_turn(words.labels)
            at = FIGURE_ROW + row
            canvas.fill(at, canvas.text(at, 0, label), LABEL_COLUMNS)
            canvas.fill(at, canvas.text(at, UNIT_COLUMN, words.unit if row == 2 else b""))

    def _part_is_go(self) -> bool:
        return not self._words.stage or self._station.part_is_go()

    def _draw_word(self, canvas: "Canvas") -> None:
        """All of the band but its small text."""
        verdict = self._verdict
        if verdict == OVER:
            canvas.word(BAND_ROW, _DETAIL_COLUMNS, COLUMNS - ARROW_COLUMNS, b"OVER", 0)
            canvas.arrow(BAND_ROW, COLUMNS - ARROW_COLUMNS, True)
        elif verdict == UNDER:
            canvas.arrow(BAND_ROW, 0, False)
            canvas.word(BAND_ROW, ARROW_COLUMNS, _DETAIL_START, b"UNDER", 0)
        elif verdict != GO:
            canvas.word(BAND_ROW, 0, _DETAIL_START, _WORDS[verdict], 0)
        elif self._part_is_go():
            canvas.word(BAND_ROW, 0, _DETAIL_START, b"PART GO" if self._words.stage else b"GO", INVERT)
        else:
            for row in range(2):
                column = canvas.text(BAND_ROW + row, 0, self._words.stage[row])
                canvas.fill(BAND_ROW + row, column, _DETAIL_COLUMNS)
            canvas.word(BAND_ROW, _DETAIL_COLUMNS, _DETAIL_START, b"GO", INVERT)

    def _draw_detail(self, canvas: "Canvas") -> None:
        """Beside the verdict: by how much it is out and what to do, or where it lies in the band."""
        verdict = self._verdict
        start = 0 if verdict == OVER else _DETAIL_START
        end = start + _DETAIL_COLUMNS
        style = INVERT if verdict == GO and self._part_is_go() else 0
        lower = b"SAVED" if self._saved else b""
        canvas.fill(BAND_ROW, start, end, SPACE | style)
        if verdict == OVER or verdict == UNDER:
            lower = self._draw_excess(canvas, start, end) or lower
        elif verdict == UNCERTAIN:
            canvas.text(BAND_ROW, start, b"at edge")
        elif verdict == SPREAD:
            scale, earlier = self._words.scale, self._station.state.earlier or (0, 0)
            canvas.number(BAND_ROW, start, scale.up(spread_nm(earlier, self._value_nm)), scale.places)
        elif verdict == GO and self._words.step.tolerance_nm:
            self._draw_bar(canvas, style)
        style &= ~RULE  # keeps a lit band clear of the text below it
        canvas.fill(BAND_ROW + 1, start, end, SPACE | style)
        canvas.text(BAND_ROW + 1, start + (start > 0), lower, style)

    def _draw_excess(self, canvas: "Canvas", start: int, end: int) -> bytes:
        """Returns what can be done about it."""
        words, over = self._words, self._verdict == OVER
        step, scale = words.step, words.scale
        limit_nm = (step.max_nm if over else step.min_nm) or 0
        limit = scale.down(limit_nm) if over else scale.up(limit_nm)
        excess = abs(scale.shown(step, self._value_nm) - limit)
        margin = start > 0 and scale.places < 5
        canvas.number(BAND_ROW, start + margin, excess, scale.places, False, end)
        if self._no_advice is not None:
            return b""
        if over == step.external:  # cutting makes a screw smaller and a nut larger
            return b"CUT"
        # The tool rounds, so within half of its step the part itself may be in limits.
        return b"SCRAP" if 2 * abs(self._value_nm - limit_nm) > words.tool_step_nm else b"CHECK"

    def _draw_bar(self, canvas: "Canvas", style: int) -> None:
        step, row = self._words.step, canvas.rows[BAND_ROW]
        low, high = _DETAIL_START, COLUMNS - 1
        canvas.fill(BAND_ROW, low, high, _LINE | style)
        row[low], row[high] = _LOW | style, _HIGH | style
        row[(low + high) // 2] = _MIDDLE | style
        above_nm = self._value_nm - (step.min_nm or 0)
        row[low + (above_nm * (high - low) + step.tolerance_nm // 2) // step.tolerance_nm] = _DOT | style

    def _draw_advice(self, canvas: "Canvas") -> None:
        step, scale = self._words.step, self._words.scale
        if step.tolerance_nm and self._no_advice is not None:
            canvas.line(ADVICE_ROW, self._no_advice)
            return
        if step.tolerance_nm:
            self._draw_correction(canvas, ADVICE_ROW, b"To mid: ", self._value_nm)
        else:
            column = canvas.text(ADVICE_ROW, 0, b"Limit: min " if step.min_nm else b"Limit: max ")
            counts = scale.up(step.mid_nm) if step.min_nm else scale.down(step.mid_nm)
            canvas.number(ADVICE_ROW, column, counts, scale.places)

    def _draw_correction(self, canvas: "Canvas", row: int, label: bytes, value_nm: int) -> None:
        words = self._words
        step, scale = words.step, words.scale
        counts = wording.correction(scale.nearest(step.mid_nm) - scale.shown(step, value_nm), words.on_radius)
        column = canvas.text(row, canvas.text(row, 0, label), words.axis)
        canvas.number(row, column, counts, scale.places, True)

    def _draw_held(self, canvas: "Canvas") -> None:
        """The foot while setting. It keeps the last contact's correction once the jaws are open."""
        held_nm, step, scale = self._station.held_nm, self._words.step, self._words.scale
        if held_nm is None:
            canvas.line(FOOT_ROW, b"\x01: end setting")
        elif self._verdict == GO and self._no_advice is None:
            canvas.line(FOOT_ROW, b"OK: start the run")
        elif step.tolerance_nm:
            self._draw_correction(canvas, FOOT_ROW, b"Last: ", held_nm)
        else:
            column = canvas.text(FOOT_ROW, 0, b"Last: ")
            canvas.number(FOOT_ROW, column, scale.shown(step, held_nm), scale.places)
