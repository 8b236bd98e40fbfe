"""Measures one kind of part: judges each reading, and records the part's steps in turn.

The station is given the readings and the presses. It acts through an `Outlet`, which has the lamps
and the log, and leaves its state in public attributes for a screen to draw.
"""

from gaugefw import tones
from gaugefw.compat import const
from gaugefw.measuring import events, mistakes
from gaugefw.measuring.drift import Drift
from gaugefw.measuring.gate import Result
from gaugefw.measuring.motion import Motion
from gaugefw.measuring.press import Press
from gaugefw.measuring.recording import Recording
from gaugefw.measuring.verdict import AWAY, GO, ODD, WAIT, Judge
from gaugefw.measuring.zero import master_is_doubtful, zero_is_doubtful
from gaugefw.threads.step import COMPARATOR, ROCK, STAND_OFF

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Protocol

    from gaugefw.measuring.rest import Rest
    from gaugefw.measuring.rocking import Rocking
    from gaugefw.measuring.sensor import Sensor
    from gaugefw.threads.step import Step

    class Outlet(Protocol):
        def show(self, verdict: int) -> None: ...

        def beep(self, tone: tuple[int, ...]) -> None: ...

        def save(self, result: Result) -> bool:
            """Fills in the result's `seq`, and its `piece` if that is 0."""

        def withdraw(self, seq: int) -> bool: ...

        def begin_run(self) -> None: ...

        def distrust_zero(self) -> None: ...


# What the operator must see to before anything can be judged.
READY = const(0)
CHECK_FAILED = const(1)
NO_ZERO = const(2)
NO_MASTER = const(3)
NO_BAND = const(4)

_SHUT_NM = const(300_000)  # jaws nearer than this hold no thread


def _rocking(step: "Step") -> "Rocking | None":
    if step.method != ROCK:
        return None
    from gaugefw.measuring.rocking import Rocking

    step.inward = -step.sign
    return Rocking(step.sign)


class Station:
    def __init__(
        self, steps: "list[Step]", sensor: "Sensor", settings: "dict[str, Any]", outlet: "Outlet"
    ) -> None:
        self.steps = steps
        self.step, self.place = steps[0], 0
        self._rockings = [_rocking(step) for step in steps]
        self.rocking = self._rockings[0]  # of the step that is due, if it is rocked
        self.judge = Judge()
        self.reading_nm = 0  # from closed jaws or the master
        self.held_nm: int | None = None  # while setting: the diameter at the last contact
        self.notice = 0  # one of `events`, for the operator; the screen clears it
        self.drift_changes = 0  # counts up whenever there is something new to say of a drift
        self._recording = Recording(len(steps), self)
        self.state = self._recording.state
        self._motion = Motion(self.step)
        self._press = Press()
        self._sensor = sensor
        self._settings = settings
        self.outlet = outlet
        self._outages = sensor.outages
        self._judged_datum_nm = 0  # the zero or the master by which the last reading was judged
        self._sounded = WAIT  # AWAY once a saved part has been let go
        self.start_run()
        self._judge_afresh()

    def start_run(self) -> None:
        self.drifts = [Drift(step.mid_nm, step.tolerance_nm) for step in self.steps]
        self.drift_changes += 1

    def resume(self, sensor: "Sensor") -> None:
        """Judge again after another screen, where the tool or the settings may have been changed."""
        if sensor is not self._sensor:
            self._sensor, self._outages = sensor, -1
        self._check_outages()
        self._judge_afresh()

    def pause(self) -> None:
        self._lose(silent=False)

    def on_sensor(self, now_ms: int) -> None:
        """The sensor has a reading, or has lost it. The lamps come first, since all else can wait."""
        sensor, judge = self._sensor, self.judge
        if not sensor.follows:
            judge.doubt()
            self._check_outages()
        if not sensor.fresh:
            if not sensor.live():
                judge.clear()
            self.outlet.show(WAIT if self.rocking else judge.verdict)
            self._recording.follow(events.MOVING, WAIT, False)
            if not sensor.live():
                self._travelled(events.BACKED_OFF)  # They may have, unseen.
            return
        rest, is_tilted = sensor.rest, False
        if self.rocking:
            self.rocking.take(sensor, now_ms)
            rest, is_tilted = self.rocking.rest, self.rocking.advice is not None
        if self.obstacle:
            self._find_obstacle()
        elif sensor.rest.at_rest:
            self._check_datum()
        at_rest = rest.at_rest and judge.judged and not is_tilted  # and this screen saw both of its readings
        if self.obstacle:
            judge.clear()
        else:
            self._judged_datum_nm = self._datum_nm() or 0
            self._judge(rest, rest.at_rest and rest.for_ms >= rest.go_after_ms and not is_tilted)
        # A rod that is drawn back from the part, or rests on its zero, is still within a taper's wide limits.
        is_off = self.step.method == STAND_OFF and self.state.jaws < events.TOUCHING
        self.outlet.show(WAIT if is_tilted or is_off else judge.verdict)
        self._follow(rest, at_rest, now_ms)

    def _judge(self, rest: "Rest", steady: bool) -> None:
        step, judge = self.step, self.judge
        self.reading_nm = reading_nm = rest.nm - self._judged_datum_nm
        judge.take(step, step.diameter_nm(reading_nm), self._settings["guard_nm"], steady, self.state.earlier)
        self.mistake = mistakes.NONE
        if rest.at_rest and judge.verdict != WAIT and (reading_nm > _SHUT_NM or step.method >= COMPARATOR):
            self.mistake = self.mistake_in(reading_nm, judge.verdict)
            if self.mistake:
                judge.verdict = ODD

    def mistake_in(self, reading_nm: int, verdict: int) -> int:
        """While setting, the operator has said which step it is."""
        return mistakes.mistake(() if self.state.setting else self.steps, self.step, reading_nm, verdict)

    def _follow(self, rest: "Rest", at_rest: bool, now_ms: int) -> None:
        motion, state = self._motion, self.state
        rest.watch_limits(self.step.tolerance_nm or self.step.pitch_nm // 10, self.judge.inside)
        if rest.moved:
            self._press.jaws_moved(now_ms)
        shut = self.step.method < COMPARATOR and rest.sure_nm - self._judged_datum_nm < _SHUT_NM
        travel = motion.travel(rest, shut, state.saved)
        self._travelled(travel)
        if travel == events.BACKED_OFF and state.saved and not state.saved.ends_step:
            self._travelled(events.LET_GO)  # Between two places, the wires stay in.
        verdict = ODD if self.obstacle or self.judge.verdict == AWAY else self.judge.verdict
        at_rest = at_rest and self.judge.judged and not shut
        press = self._press if state.asked else None
        event = motion.place(rest, verdict if at_rest else WAIT, state.saved, press)
        is_off = self.step.method == STAND_OFF and events.ON_REFERENCE <= event < events.TOUCHING
        self._recording.follow(event, WAIT if is_off else verdict, self._settings["auto_record"])
        if state.setting and self.advises():
            self.held_nm = self.judge.value_nm
        self._sound(event, ODD if is_off else verdict)
        self._take_up_step()

    def _sound(self, event: int, verdict: int) -> None:
        """Once for each verdict at rest, but not for jaws that have only been opened off a saved part."""
        between_parts = event == events.IN_AIR and self._sounded == AWAY
        if verdict == ODD:
            self._sounded = WAIT
        elif event >= events.ON_REFERENCE and verdict != self._sounded and not between_parts:
            self._sounded = verdict
            if not self.notice:  # which has its own tone
                self.outlet.beep(tones.GOOD if verdict == GO else tones.BAD)

    def _travelled(self, event: int) -> None:
        if event == events.LET_GO and self.rocking:  # A press is for the size that is shown, in this bore.
            self._recording.refuse(events.NO_PART)
        if event:
            self._recording.travelled(event)
            self._take_up_step()

    def press(self, now_ms: int) -> None:
        """OK, the pedal or the data button."""
        if not self._press.make(now_ms):
            return
        self._recording.press()
        jaws = self.state.jaws
        if jaws == events.ON_REFERENCE or (jaws == events.IN_AIR and self.state.confirmed):
            self._motion.insist(self._rest(), self.judge.verdict)
        if self.obstacle:
            self._recording.refuse(events.NO_PART)

    def tick(self, now_ms: int) -> None:
        notice = self.state.asked and self._press.overdue(now_ms, self._sensor.rest.gap_ms)
        if notice:
            self._recording.refuse(notice)

    def holds_saved(self) -> bool:
        """Whether what is in the jaws is the last record."""
        return self.state.jaws == events.ON_SAVED

    def part_is_go(self) -> bool:
        """Whether the jaws hold the last place of a part whose places all have a standing GO."""
        is_last = self.step is self.steps[-1] and self.state.place + 1 >= self.step.places
        return self.holds_saved() and self.judge.verdict == GO and is_last

    def advises(self) -> bool:
        """Whether the reading is one to cut by."""
        return self.state.jaws >= events.TOUCHING and WAIT < self.judge.verdict < AWAY

    def set_on_reference(self) -> None:
        """What the jaws hold now is a block, or nothing. It is not to be recorded."""
        self._travelled(events.LET_GO)
        self._motion.hold_reference(self._rest())

    def set_on_master(self, sensor: "Sensor") -> None:
        self.resume(sensor)  # so that an earlier outage does not undo this
        self.step.on_master_nm = self._rest().nm
        sensor.rest.leap_nm = 0  # zeroing the tool on its master is as it should be
        self.set_on_zero()

    def set_on_zero(self) -> None:
        """The step's earlier places, and any correction, were worked out from another zero or master."""
        self.set_on_reference()
        if self.state.place or self.state.setting:
            self.begin_again()

    def finish_step(self) -> None:
        """Take a saved step as let go, as when the tool is put down for another."""
        self._travelled(events.LET_GO)
        self._motion.forget_closing()

    def save_typed(self, reading_nm: int, verdict: int) -> bool:
        """Record a reading that was keyed in, and shown with this verdict, as the step that is due.

        False if that failed.
        """
        if verdict != ODD:
            self.held_nm = self.step.diameter_nm(reading_nm)
        if self._recording.may_save(verdict):
            record = self._write(reading_nm, 0, verdict, typed=True)
            if not record:
                return False
            self._recording.typed(record)
        self._take_up_step()
        return True

    def set_up(self, index: "int | None") -> None:
        """Begin setting on that step, or with None end it."""
        self.finish_step()
        self.held_nm = None
        if index is not None:  # The machine is about to be adjusted.
            self.start_run()
        self._recording.set_up(index or 0, index is not None)
        self._take_up_step()

    def begin_again(self) -> None:
        """The way of measuring has changed, so what is known of this part no longer holds."""
        state, self.held_nm = self.state, None
        if state.piece or (state.saved and not state.saved.ends_step):
            self.tell(events.BEGUN_AGAIN)
        if not state.saved:
            state.last = None  # Withdrawing it must not take that part up again.
        self.start_next_part()

    def start_next_part(self) -> None:
        self._recording.abandon()
        self._take_up_step()

    def take_back(self, seq: int) -> None:
        """The operator has withdrawn that record."""
        self._recording.withdrawn(seq)
        for drift in self.drifts:
            if drift.seq == seq:
                drift.undo()
                self.drift_changes += 1
        self._motion.forget_closing()
        self._take_up_step()

    # These five are the `recording.Log`.

    def save(self, verdict: int) -> "Result | None":
        return self._write(self._motion.contact_nm, self._judged_datum_nm, verdict, typed=False)

    def withdraw(self, record: Result) -> bool:
        if self.outlet.withdraw(record.seq):
            return True
        self._motion.forget_closing()
        return False

    def finish(self, record: Result) -> None:
        """Only now does it count toward a drift."""
        self._sounded = AWAY
        if self.step.tolerance_nm and record.ends_step:
            drift = self.drifts[record.index]
            drift.seq, warned = record.seq, drift.warning
            if drift.add(sum(record.span) // 2 if record.verdict == GO else record.value_nm):
                self.outlet.beep(tones.DRIFT)
            self.drift_changes += bool(warned or drift.warning)

    def begin_run(self) -> None:
        self.start_run()
        self._motion.forget_closing()
        self.outlet.begin_run()

    def tell(self, notice: int) -> None:
        self.notice, last = notice, self.state.last
        good = last and last.verdict == GO
        if notice == events.SAVED:
            self.outlet.beep(tones.SAVED_GOOD if good else tones.SAVED_BAD)
        elif notice == events.REPLACED:
            self.outlet.beep(tones.REPLACED_GOOD if good else tones.REPLACED_BAD)
        elif notice == events.RUN_BEGUN:
            self.outlet.beep(tones.GOOD)
        elif not self.state.asked:  # No tone yet for "Press again", while the jaws may still close.
            self.outlet.beep(tones.WITHDRAWN if notice == events.WITHDRAWN else tones.REFUSED)

    def _write(self, raw_nm: int, datum_nm: int, shown: int, typed: bool) -> "Result | None":
        """Refuses a record that the gate does not judge as the operator was shown it."""
        record = Result(self.steps, self.state, raw_nm, datum_nm, self._settings["guard_nm"])
        record.typed = typed
        if (record.verdict == GO) != (shown == GO):
            self.tell(events.NO_PART)
        elif self.outlet.save(record):
            return record
        self._motion.forget_closing()
        return None

    def _take_up_step(self) -> None:
        step = self.steps[self.state.step]
        if step is not self.step or self.state.place != self.place:
            if step is not self.step:
                self._motion.begin(step)
            self.step, self.place, self.rocking = step, self.state.place, self._rockings[self.state.step]
            self._judge_afresh()
            self.outlet.show(WAIT)

    def _judge_afresh(self) -> None:
        self.judge.clear()
        self.mistake = mistakes.NONE
        self._find_obstacle()

    def _lose(self, silent: bool = True) -> None:
        self._motion.lose(self._rest(), silent or self.rocking is not None)
        self._travelled(events.LOST)

    def _rest(self) -> "Rest":
        return (self.rocking or self._sensor).rest

    def _datum_nm(self) -> "int | None":
        return self.step.on_master_nm if self.step.method >= COMPARATOR else self._sensor.zero_nm

    def _check_datum(self) -> None:
        sensor, step = self._sensor, self.step
        comparator = step.method >= COMPARATOR
        if (
            master_is_doubtful(sensor.rest)
            if comparator
            else zero_is_doubtful(sensor.rest, sensor.zero_nm or 0)
        ):
            self.outlet.show(WAIT)
            self._lose()
            step.on_master_nm = None
            if not comparator:
                self.outlet.distrust_zero()
            self.outlet.beep(tones.REFUSED)
            self._find_obstacle()

    def _check_outages(self) -> None:
        """A tool that was out of sight may be another one, or have a new zero."""
        if self._sensor.outages != self._outages:
            self._outages = self._sensor.outages
            self._lose()
            for step in self.steps:
                step.on_master_nm = None
            self._find_obstacle()

    def _find_obstacle(self) -> None:
        step, settings = self.step, self._settings
        if settings["check_failed"]:
            self.obstacle = CHECK_FAILED
        elif 0 < step.tolerance_nm < 2 * settings["guard_nm"]:
            self.obstacle = NO_BAND
        elif self._datum_nm() is None:
            self.obstacle = NO_MASTER if step.method >= COMPARATOR else NO_ZERO
        else:
            self.obstacle = READY
