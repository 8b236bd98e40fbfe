"""The current run's figures, and taking a record back."""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS
from gaugefw.keys import DOWN, OK, UP
from gaugefw.screens.base import Message, Screen, sheet
from gaugefw.screens.widgets import actions, spread
from gaugefw.storage.run import Run, describe_last
from gaugefw.threads.step import DIAMETERS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part

_LINES_A_TURN = const(10)
_MIN_READINGS = const(5)  # for any Cpk
_ENOUGH_READINGS = const(30)  # for one to rely on, as in the PC's report


class Figures(Screen):
    def __init__(self, gauge: "Gauge", part: "Part", station: "Station") -> None:
        super().__init__(gauge)
        self._part, self._station = part, station
        self._index = station.state.step
        self._run = gauge.run = gauge.run or Run(gauge.log, gauge.settings["run"], part.steps)
        self._lines = 0  # read since entering; -1 at the end of the log
        self._log_used = ""

    def enter(self) -> None:
        self._lines = 0

    def leave(self) -> None:
        self._run.pause()

    def on_key(self, key: int, now_ms: int) -> None:
        if key == UP or key == DOWN:
            self._index = (self._index + (1 if key == DOWN else -1)) % len(self._part.steps)
            self.stale = True
        elif key == OK:
            lines: list[tuple[str, Callable[[], object]]] = [
                ("Withdraw last record", self._ask_to_withdraw),
                ("Start the next part", self._new_part),
                ("Start a new run", self._new_run),
                ("Lot", self._lot),
                ("Operator", self._operator),
                ("Type a reading", self._type),
            ]
            actions(self.gauge, "Run", lines)
        else:
            super().on_key(key, now_ms)

    def draw(self, canvas: "Canvas") -> bool:
        if self._lines < 0:
            if self.stale or self._log_used:
                return super().draw(canvas)
            self._log_used = "%d%% full" % self.gauge.log.percent_used()  # last, since it may take a while
            self.stale = True
            return True
        self.stale = True
        for _ in range(_LINES_A_TURN):
            if not self._run.read_on():
                self._lines = -1
                return True
        self._lines += _LINES_A_TURN
        if self._lines % 100 == _LINES_A_TURN:
            sheet(canvas, "This run", "Reading the log: %d lines" % self._lines, "")
        return True

    def paint(self, canvas: "Canvas") -> None:
        steps = self._part.steps
        step, tally = steps[self._index], self._run.tally(self._index + 1)
        scale = self.gauge.scale(step.inch, True)
        rows = [("Count", "%d (%d GO)" % self._run.parts())]
        if tally.count:
            rows.append(("Mean", scale.length(tally.sum_nm // tally.count)))
            rows.append(("Range", scale.length(tally.max_nm - tally.min_nm)))
            rows.append(("Cpk", _index(tally.cpk_hundredths(step.min_nm, step.max_nm), tally.count)))
            rows.append(("Ppk", _index(tally.ppk_hundredths(step.min_nm, step.max_nm), tally.count)))
        rows.append(("Log", self._log_used))
        title = "This run: " + DIAMETERS[step.diameter]
        keys = "OK: more" + ("  \x01\x02: step %d" % (self._index + 1) if len(steps) > 1 else "")
        sheet(canvas, title, "\n".join([spread(*row) for row in rows]), keys)

    def _ask_to_withdraw(self) -> None:
        gauge, last = self.gauge, describe_last(self.gauge.log)
        if last is None:
            gauge.tell("Withdraw", "There is no record that can be withdrawn.")
            return
        seq = int(last["seq"])

        def withdraw() -> None:
            if self._station.outlet.withdraw(seq):
                self._station.take_back(seq)
                gauge.go_home()
                gauge.tell("Withdrawn", "Record %d stays in the log, marked as withdrawn." % seq)

        value = gauge.scale(last.get("unit") == "in").length(int(last["result_nm"]))
        thread = last.get("thread", "Thread not known")[: 2 * COLUMNS]
        diameter, verdict = last.get("diameter", ""), last["verdict"].upper()
        text = "Record %d\n%s\n%s %s\n%s" % (seq, thread, diameter, value, verdict)
        gauge.push(Message(gauge, "Withdraw this?", text, withdraw, "OK: yes  \x04: no"))

    def _new_part(self) -> None:
        self._station.start_next_part()
        self.gauge.go_home()

    def _new_run(self, **changes: str) -> None:
        self._station.begin_again()
        self._station.start_run()
        self.gauge.run = None
        self._go_on_with(run=self.gauge.log.next_seq, **changes)

    def _go_on_with(self, **changes: object) -> None:
        self.gauge.go_home()
        self.gauge.change(**changes)

    def _lot(self) -> None:
        """Another lot is another run."""
        from gaugefw.screens.roster import choose

        now = self.gauge.settings["lot"]
        choose(self.gauge, "lot", lambda lot: self._go_on_with() if lot == now else self._new_run(lot=lot))

    def _operator(self) -> None:
        from gaugefw.screens.roster import choose

        choose(self.gauge, "operator", lambda operator: self._go_on_with(operator=operator))

    def _type(self) -> None:
        from gaugefw.screens.typed import type_reading

        self.gauge.go_home()
        type_reading(self.gauge, self._part, self._station)


def _index(hundredths: "int | None", count: int) -> str:
    if count < _MIN_READINGS or hundredths is None:
        return "too few" if count < _MIN_READINGS else "no spread"
    hundredths = max(min(hundredths, 9999), -9999)
    figure = ("-" if hundredths < 0 else "") + "%d.%02d" % divmod(abs(hundredths), 100)
    return figure + (" (few)" if count < _ENOUGH_READINGS else "")
