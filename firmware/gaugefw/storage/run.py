"""Count, mean, range, Cpk and Ppk of the current run, worked out from the log itself.

Nothing extra is stored, so the figures survive a power cut and always agree with what the PC gets.
A long run takes a while to read, so it is read a line at a time, and only what is new.
"""

from gaugefw.storage import field_names, records

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import BinaryIO

    from gaugefw.storage.log import Log
    from gaugefw.threads.step import Step


class Tally:
    """The results of one step."""

    def __init__(self) -> None:
        self.count = 0
        self.sum_nm = self.min_nm = self.max_nm = 0
        self._last_nm = self._moves_nm = self._squares = 0

    def add(self, value_nm: int) -> None:
        if self.count:
            self._moves_nm += abs(value_nm - self._last_nm)
            self.min_nm, self.max_nm = min(self.min_nm, value_nm), max(self.max_nm, value_nm)
        else:
            self.min_nm = self.max_nm = value_nm
        self._last_nm = value_nm
        self.sum_nm += value_nm
        self._squares += value_nm * value_nm
        self.count += 1

    def cpk_hundredths(self, min_nm: "int | None", max_nm: "int | None") -> "int | None":
        """Rounded down; sigma is the mean moving range / 1.128 (ISO 7870-2). None with no spread."""
        if not self._moves_nm:
            return None
        return self._margin(min_nm, max_nm) * (self.count - 1) * 1128 // (30 * self.count * self._moves_nm)

    def ppk_hundredths(self, min_nm: "int | None", max_nm: "int | None") -> "int | None":
        """Sigma is the standard deviation of the whole run, so a drift lowers this and not Cpk."""
        if not self._moves_nm:
            return None
        count = self.count
        count_sigmas = _square_root((count * self._squares - self.sum_nm**2) * count // (count - 1))
        return self._margin(min_nm, max_nm) * 100 // (3 * max(count_sigmas, 1))

    def _margin(self, min_nm: "int | None", max_nm: "int | None") -> int:
        """From the mean to the nearer limit, times the count."""
        margins = [] if min_nm is None else [self.sum_nm - min_nm * self.count]
        if max_nm is not None:
            margins.append(max_nm * self.count - self.sum_nm)
        return min(margins)


def _square_root(square: int) -> int:
    """Rounded down, by Newton's method."""
    root, better = square, (square + 1) // 2
    while better < root:
        root, better = better, (better + square // better) // 2
    return root


class Run:
    def __init__(self, log: "Log", number: int, steps: "list[Step]") -> None:
        """A run's number is the sequence number that was next when it began."""
        self._log = log
        self.number = number
        self._tallies: dict[str, Tally] = {}
        self._steps = steps
        self._parts = self._good_parts = 0
        self._ours: dict[str, bool] = {}  # by step: whether its setup is of this run
        self._places: dict[str, str] = {}  # by step: how many it has
        self._is_last_place = True  # of the latest record
        self._latest: list[str] | None = None  # counted apart, as it may yet be withdrawn
        self._file: BinaryIO | None = None
        self._first_seq = max([0] + [first for first in log.files() if first <= number])
        self._offset = 0

    def read_on(self) -> bool:
        """Take one more line. False at the end of the log."""
        if self._file is None:
            try:
                self._file = open(self._log.folder + records.file_name(self._first_seq), "rb")
                self._file.seek(self._offset)
            except OSError:
                pass  # the log was empty, or has been cleared
        line = self._file.readline() if self._file else b""
        if line:
            self._offset += len(line)
            self._take(records.unseal(line) or [""])
            return True
        self.pause()
        for first in self._log.files():
            if first > self._first_seq:
                self._first_seq, self._offset = first, 0
                return True
        return False

    def pause(self) -> None:
        """Close the file, which must not be open while the log is written."""
        if self._file:
            self._file.close()
            self._file = None

    def _take(self, fields: "list[str]") -> None:
        kind, latest = fields[records.KIND], self._latest
        if kind == records.SETUP and len(fields) > records.SETUP_RUN:
            step, setup = fields[records.SETUP_STEP], dict(zip(field_names.SETUP_FIELDS, fields[1:]))
            self._ours[step] = setup["run"] == str(self.number)
            self._places[step] = setup.get("places", "")
        elif kind == records.WITHDRAWAL and latest and fields[records.SEQ :] == [latest[records.SEQ]]:
            self._latest = None
        elif records.is_record(fields) and self._ours.get(fields[records.RECORD_STEP]):
            if latest:
                self._count_in(self._tallies.setdefault(latest[records.RECORD_STEP], Tally()), latest)
                self._parts, self._good_parts = self.parts()
            self._latest, place = fields, "".join(fields[records.RECORD_PLACE :][:1])
            self._is_last_place = not place or place == self._places[fields[records.RECORD_STEP]]

    def tally(self, step: int) -> Tally:
        """Of the step with that number, counted from 1."""
        tally, latest = Tally(), self._latest
        for name, value in self._tallies.get(str(step), tally).__dict__.items():
            setattr(tally, name, value)
        if latest and latest[records.RECORD_STEP] == str(step):
            self._count_in(tally, latest)
        return tally

    def parts(self) -> "tuple[int, int]":
        """How many were begun, and how many of those are GO in every step and place."""
        latest = self._latest
        if not latest:
            return self._parts, self._good_parts
        is_last = latest[records.RECORD_STEP] == str(len(self._steps)) and self._is_last_place
        begun, good = latest[records.SEQ] == latest[records.RECORD_PIECE], is_last and _is_go(latest)
        return self._parts + begun, self._good_parts + good

    def _count_in(self, tally: Tally, record: "list[str]") -> None:
        """A part counts once, with its worst place."""
        if not _is_go(record) or self._is_last_place:
            values = [value for value in record[records.RECORD_SMALLEST :] if value]
            step = self._steps[int(record[records.RECORD_STEP]) - 1]
            tally.add(_worst(step, [int(value) for value in values or [record[records.RECORD_RESULT]]]))


def _is_go(record: "list[str]") -> bool:
    return record[records.RECORD_VERDICT] == "go"


def _worst(step: "Step", values_nm: "list[int]") -> int:
    """The one nearest to a limit, or furthest past it."""
    smallest_nm, largest_nm = min(values_nm), max(values_nm)
    if step.min_nm is None or step.max_nm is None:
        return largest_nm if step.min_nm is None else smallest_nm
    return smallest_nm if smallest_nm - step.min_nm < step.max_nm - largest_nm else largest_nm


def describe_last(log: "Log") -> "dict[str, str] | None":
    """The fields of the record that can be withdrawn, by name, with its setup's where those are whole."""
    if log.last is None:
        return None
    found, setup = dict(zip(field_names.RECORD_FIELDS, log.last)), None
    start = ("%s\t%s\t" % (records.SETUP, found["step"])).encode()
    with open(log.last_file(), "rb") as file:
        for line in file:
            if line.startswith(start):
                setup = records.unseal(line)
    found.update(zip(field_names.SETUP_FIELDS, setup[1:] if setup else ()))
    return found
