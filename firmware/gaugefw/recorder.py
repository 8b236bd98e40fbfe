"""Gives a station its lamps, its buzzer and its log."""

from gaugefw import tones
from gaugefw.measuring.verdict import NAMES
from gaugefw.storage import records
from gaugefw.storage.log import LogFull
from gaugefw.threads.step import COMPARATOR, DIAMETERS, METHODS, ORIGINS, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.measuring.gate import Result
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part


class Recorder:
    """A `measuring.station.Outlet` that tells the operator when storage fails."""

    def __init__(self, gauge: "Gauge", part: "Part") -> None:
        self._gauge = gauge
        self._part = part
        self.show = gauge.signals.show
        self.beep = gauge.signals.beep

    def save(self, result: "Result") -> bool:
        gauge, log = self._gauge, self._gauge.log
        clock = gauge.board.datetime()
        result.piece = result.piece or log.next_seq
        time = "%04d%02d%02dT%02d%02d%02d" % clock if clock else ""
        fields = [str(result.piece), time, str(result.raw_nm), str(result.value_nm), NAMES[result.verdict]]
        several = self._part.steps[result.index].places > 1
        fields += map(str, (result.place + 1,) + result.span) if several else ("", "", "")
        try:
            line = gauge.write(log.record, self._setup(result), fields)
        except (LogFull, OSError) as error:
            self.beep(tones.SAVED_BAD)
            cause = "The log is full" if isinstance(error, LogFull) else "Storage is full or faulty"
            gauge.tell("NOT SAVED", cause + ". On the PC, fetch and clear it with threadgauge log --clear.")
            return False
        result.seq = log.next_seq - 1
        gauge.board.emit(line)
        return True

    def withdraw(self, seq: int) -> bool:
        gauge = self._gauge
        try:
            gauge.board.emit(gauge.write(gauge.log.withdraw, str(seq)))
        except OSError:
            self.beep(tones.SAVED_BAD)
            gauge.tell("NOT WITHDRAWN", "Storage is full or faulty. Record %d still stands in the log." % seq)
            return False
        return True

    def begin_run(self) -> None:
        self._gauge.run = None
        self._gauge.change(run=self._gauge.log.next_seq, setting=0)

    def distrust_zero(self) -> None:
        self._gauge.set_zero(None)

    def _setup(self, result: "Result") -> "list[str]":
        """In the order of field_names.SETUP_FIELDS."""
        part, settings = self._part, self._gauge.settings
        step = part.steps[result.index]
        fields = (
            result.index + 1,
            len(part.steps),
            settings["run"],
            part.number,
            part.operation,
            step.label,
            step.standard,
            ORIGINS[step.origin],
            "in" if step.inch else "mm",
            DIAMETERS[step.diameter],
            METHODS[step.method],
            step.wire_nm if step.method == WIRES else None,
            step.master_nm if step.method >= COMPARATOR else None,
            result.datum_nm,
            step.min_nm,
            step.max_nm,
            result.guard_nm,
            "%08x" % part.table_crc,
            step.nominal_nm or None,
            settings["lot"],
            settings["operator"],
            records.TYPED if result.typed else settings["instrument"]["protocol"],
            step.places,
            step.max_spread_nm or None,
        ) + step.marks
        return ["" if field is None else str(field) for field in fields]
