"""Stands in for the lamps and the log, and holds the station to the eight rules.

It takes nothing from the recording machine's state. A world tells it what the hand really did.
"""

from gaugefw.measuring import events
from gaugefw.measuring.verdict import GO, NAMES
from gaugefw.threads.step import STAND_OFF
from tests.search.explore import Broken


class Witness:
    def __init__(self, job, by_itself):
        self.job, self.by_itself, self.station = job, by_itself, None
        self.storage = "sound"  # or "full", or "faulty", when withdrawing fails too
        self.writes = []  # one for each attempt
        self.green = False
        self.judged = False  # the measuring screen has had a reading
        self.last = None  # the last record, while it stands
        self.shown_step = (0, 0)
        self.piece, self.passed = 0, ()  # the latest part, and the size of each place with a standing GO
        self.setting = None  # the step that the operator has picked
        self.inside = 0  # readings in a row, up to two
        self.rests = frozenset()  # the steps and sizes that may still be recorded
        self.closing = self.seating = False  # whether `last` was made in this one
        self.reject_stands = self.told_so = False
        self.pressed = False  # and not yet answered
        self.unsaved_go_um = None

    def _size_um(self, record):
        return (record.raw_nm - self.job.raw_nm(0)) // 1000

    def last_um(self):
        return self._size_um(self.last)

    # What the station does.

    def show(self, verdict):
        self.green = verdict == GO

    def beep(self, tone):
        pass

    def begin_run(self):
        self.setting = None
        self.writes.append("the settings")
        if self.storage != "sound":
            self._fail()

    def distrust_zero(self):
        raise AssertionError("no reading of the searches is below zero")

    def save(self, record):
        size_um, verdict = self._size_um(record), NAMES[record.verdict]
        earlier = self.passed if record.piece == self.piece and record.piece else ()
        if self.setting is not None:
            raise Broken(3, "a reading is logged while setting")
        if (
            verdict != self.job.side(record.index, size_um, earlier[record.index * self.job.places :])
            or record.value_nm != size_um * 1000
        ):
            raise Broken(1, f"{size_um / 1000:.3f} is logged as {verdict} in step {record.index + 1}")
        if not record.typed and (record.index, size_um) not in self.rests:
            raise Broken(3, f"{size_um / 1000:.3f} is logged, and was not seen at rest in that step")
        if self.closing:
            raise Broken(5, "the jaws have a standing record already")
        self.writes.append(record)
        if self.storage != "sound":
            return self._fail()
        record.seq = min({1, 2, 3, 4} - {record.piece, self.piece, self.last and self.last.seq})
        record.piece = record.piece or record.seq
        if len(earlier) != record.index * self.job.places + record.place:
            raise Broken(6, f"step {record.index + 1} is logged for a part with {len(earlier)} GOs")
        self.piece, self.passed = record.piece, earlier + (size_um,) * (verdict == "go")
        self.last, self.closing, self.seating = record, not record.typed, not record.typed
        self.reject_stands = self.told_so = False
        self._answered()
        return True

    def withdraw(self, seq):
        if not self.last or seq != self.last.seq or self.reject_stands or not self.seating:
            raise Broken(4, "the gauge withdraws a record that the jaws have left")
        self.writes.append(seq)
        if self.storage == "faulty":
            self.closing = self.seating = False
            return self._fail()
        self.withdrawn()
        return True

    def _fail(self):
        """The recorder puts a message on the screen, and so pauses the station in the middle of its work."""
        self._answered()
        self.station.pause()
        self.station.resume(self.station._sensor)
        self.green = False
        return False

    def _answered(self):
        self.pressed, self.unsaved_go_um = False, None

    # What the hand does.

    def withdrawn(self):
        self.passed = self.passed[: self.last.index * self.job.places + self.last.place]
        self.last = None
        self.closing = self.seating = self.reject_stands = False

    def step(self):
        return self.station.steps.index(self.station.step)

    def read(self, size_um):
        """A reading reaches the measuring screen."""
        self.inside = min(self.inside + 1, 2) if self.job.side(self.step(), size_um) == "go" else 0
        self.judged = True

    def has_places_to_come(self):
        return self.seating and self.last.verdict == GO and self.last.place + 1 < self.job.places

    def backed_off(self):
        self.reject_stands = self.seating and self.last.verdict != GO

    def let_go(self):
        self.closing = self.seating = self.reject_stands = self.told_so = False

    def lost(self):
        self.backed_off()
        self.inside, self.judged, self.rests = 0, False, frozenset()

    # After each event.

    def check(self, size_um, on_part, is_reference=False):
        """`on_part` is whether the jaws rest on a part, as far as anyone could tell from the readings."""
        station = self.station
        if station.notice:
            self._answered()
            self.told_so = self.told_so or station.notice == events.REJECT_STANDS
            station.notice = 0
        if (self.step(), station.place) != self.shown_step:
            self.shown_step, self.inside = (self.step(), station.place), 0
        if self.green and self.inside < 2:
            raise Broken(2, "green is lit without two readings in a row inside the limits")
        may_be_dark = self.job.method == STAND_OFF  # Its lamp follows a frame after the rod has touched.
        all_passed = len(self.passed) == len(station.steps) * self.job.places
        if station.part_is_go() and not (all_passed and (self.green or may_be_dark)):
            raise Broken(6, f"the part is shown GO with {len(self.passed)} standing GOs")
        if station.advises() and not on_part:
            raise Broken(8, "advice is given for jaws that do not rest on the part")
        if self.setting not in (None, self.step()):
            raise Broken(8, "setting has left the step that was picked")
        saved = self.seating and self.last.verdict == GO
        if (
            size_um
            and self.green
            and self.by_itself
            and self.setting is None
            and not (saved or self.told_so or is_reference)
        ):
            self.unsaved_go_um = size_um

    def check_answered(self):
        if self.pressed:
            raise Broken(7, "a press is never answered")

    def check_go_accounted_for(self):
        if self.unsaved_go_um is not None:
            raise Broken(7, f"{self.unsaved_go_um / 1000:.3f} was shown GO and has gone, without a word")
