"""Decides what is saved, replaced and withdrawn. It has no clock and no readings, only `events`.

A pause on the way in cannot be told from contact at the time. So if the jaws go on after a save, the
later result takes its place. docs/architecture.md has the eight rules that this must keep, and
tests/search tries every state that it can reach against them.
"""

from gaugefw.measuring import events
from gaugefw.measuring.verdict import GO, ODD, WAIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from gaugefw.measuring.gate import Result
    from gaugefw.measuring.verdict import Span

    class Log(Protocol):
        """Where `save` or `withdraw` fails, the operator has been told why."""

        def save(self, verdict: int) -> "Result | None":
            """Save the jaws' last rest on the part, which was shown with this verdict."""

        def withdraw(self, record: "Result") -> bool: ...

        def finish(self, record: "Result") -> None:
            """The jaws have let go of it."""

        def begin_run(self) -> None: ...

        def tell(self, notice: int) -> None: ...


class State:
    def __init__(self) -> None:
        self.last: Result | None = None  # the last record, while it stands
        self.asked = False  # a press waits for its answer
        self.setting = False  # the operator stays on one step, and nothing is saved
        self.begin(0, 0)

    def begin(self, step: int, piece: int, place: int = 0, earlier: "Span | None" = None) -> None:
        """The one reset: the jaws hold nothing, and this place of this step of this piece is due."""
        self.step, self.place = step, place
        self.earlier = earlier  # what the gate needs to know of the step's earlier places
        self.piece = piece  # the number of the part's first record, or 0 for a new part
        self.jaws = events.MOVING
        self.saved: Result | None = None  # the record of what the jaws hold
        self.unsaved = WAIT  # the verdict of a rest on the part that has no record
        self.spoiled = False  # the jaws have gone on from a saved GO and out of limits, with no rest since
        self.stands = False  # `saved` is a reject that only the operator may withdraw
        self.stands_told = False
        self.owed = False  # GO was shown while recording by itself, and is not saved yet
        self.abandoned = False  # the operator wants no further step of this part
        self.drop_offer()

    def drop_offer(self) -> None:
        self.offer = 0  # the notice that has asked for a second press
        self.confirmed = False  # that press has come


class Recording:
    def __init__(self, steps: int, log: "Log") -> None:
        self.state = State()
        self._steps = steps
        self._log = log

    def travelled(self, event: int) -> None:
        state = self.state
        state.jaws = events.MOVING
        if event == events.EMPTIED:  # Whatever the jaws did on their way to shut was not on the part.
            state.unsaved, state.spoiled = WAIT, False
        if state.saved and state.unsaved != WAIT:  # They went on to a rest that was too short to settle.
            self._save()
        state.stands = self._saved_reject()
        if event == events.BACKED_OFF:
            return
        if state.spoiled and self._withdraw():
            self._tell(events.WITHDRAWN)
        if event == events.LOST:
            state.unsaved = WAIT
            state.drop_offer()
            self.refuse(events.NO_PART)
        elif state.saved:
            self.refuse(events.ALREADY_SAVED)
        elif state.asked and state.unsaved != WAIT and state.unsaved != ODD:  # a late press
            self._save()
        if state.owed:
            self._tell(events.GO_NOT_SAVED)
        if event != events.LOST:
            self._go_on()

    def follow(self, event: int, verdict: int, by_itself: bool) -> None:
        state = self.state
        state.jaws, by_itself = event, by_itself and not state.setting
        if event < events.ON_REFERENCE:
            state.drop_offer()
            if event == events.PASSED:
                state.unsaved = WAIT
                state.spoiled = state.spoiled or (verdict != WAIT and self._saved_go())
                self._warn_of_reject()
        elif event == events.ON_REFERENCE:
            self.refuse(events.IS_REFERENCE)
        elif event == events.ON_SAVED:
            state.unsaved, state.spoiled = WAIT, False
            self.refuse(events.ALREADY_SAVED)
        else:
            if event == events.IN_AIR and state.unsaved == WAIT:
                state.stands = self._saved_reject()
            if verdict == GO and not self._saved_go():  # A green lamp must not pass for a record.
                state.owed = state.owed or (by_itself and not state.stands)
                self._warn_of_reject()
            if state.stands:
                self.refuse(events.REJECT_STANDS)
            elif event != events.IN_AIR:
                state.unsaved, state.spoiled = verdict, False
                if event == events.SETTLED:
                    self._settle(by_itself)
            elif not state.saved:
                self._offer(events.OFFER_REJECT if verdict == ODD else events.OFFER_IN_AIR)
            elif state.unsaved == WAIT:
                self.refuse(events.ALREADY_SAVED)

    def _warn_of_reject(self) -> None:
        if self.state.stands and not self.state.stands_told:
            self.state.stands_told = True
            self._tell(events.REJECT_STANDS)

    def _settle(self, by_itself: bool) -> None:
        state = self.state
        if state.unsaved == ODD and not (state.saved or state.confirmed or state.setting):
            self._offer(events.OFFER_REJECT)
        elif state.saved or state.asked or by_itself:
            self._save()

    def _offer(self, notice: int) -> None:
        """Ask for a second press. The first still counts if the jaws go on to close on a part."""
        state = self.state
        if state.asked and not state.offer:
            state.offer = notice
            self._log.tell(notice)

    def press(self) -> None:
        self.state.asked = True
        self.state.confirmed = self.state.offer != 0

    def refuse(self, notice: int) -> None:
        """Answer a waiting press, if there is one, with the reason why it has no record."""
        state = self.state
        if state.asked:
            state.confirmed = False
            self._tell(state.offer or notice)

    def typed(self, record: "Result") -> None:
        """A reading was keyed in and saved as the step that is due."""
        self.state.saved = self.state.last = record
        self._go_on()

    def withdrawn(self, seq: int) -> None:
        """The operator has withdrawn that record, so its place is due again."""
        last = self.state.last
        if last and last.seq == seq:
            self.state.last = None
            self.state.begin(
                last.index, last.piece if last.index or last.place else 0, last.place, last.earlier
            )

    def abandon(self) -> None:
        """Leave this part unfinished. What is in the jaws, if it is saved, is not saved again."""
        if self.state.saved:
            self.state.abandoned = True
        elif not self.state.setting:
            self.state.begin(0, 0)

    def set_up(self, step: int, setting: bool) -> None:
        """Begin setting on that step, or end it. The jaws must hold no record."""
        self.state.last, self.state.setting = None, setting
        self.state.begin(step, 0)

    def may_save(self, verdict: int) -> bool:
        """The first good part that the operator presses for ends the setting, and begins the run."""
        state = self.state
        if not state.setting:
            return True
        if verdict == GO:
            state.setting = False
            self._log.begin_run()
            if not state.step:
                return True
            state.begin(0, 0)
        self._tell(events.SETTING if state.setting else events.RUN_BEGUN)
        return False

    def _saved_go(self) -> bool:
        return self.state.saved is not None and self.state.saved.verdict == GO

    def _saved_reject(self) -> bool:
        return self.state.saved is not None and self.state.saved.verdict != GO

    def _save(self) -> None:
        """In place of the record of what the jaws hold, if they have one."""
        state = self.state
        verdict, notice = state.unsaved, events.REPLACED if state.saved else events.SAVED
        state.unsaved = WAIT
        state.asked = state.owed = False
        state.drop_offer()
        if not self.may_save(verdict) or (state.saved and not self._withdraw()):
            return
        state.saved = self._log.save(verdict)
        if state.saved:
            state.last = state.saved
            if state.jaws == events.SETTLED:
                state.jaws = events.ON_SAVED
            self._tell(notice)

    def _withdraw(self) -> bool:
        state, record = self.state, self.state.saved
        state.saved = state.last = None
        state.spoiled = False
        if record and self._log.withdraw(record):
            return True
        state.begin(0, 0)  # A record that is known to be wrong still stands, so its part goes no further.
        return False

    def _go_on(self) -> None:
        """A place that fails ends the part, so that no later one can show GO for it."""
        state, record = self.state, self.state.saved
        if record:
            self._log.finish(record)
        if state.abandoned:
            state.begin(0, 0)
        elif not record:
            state.begin(state.step, state.piece, state.place, state.earlier)
        elif not record.ends_step:
            state.begin(record.index, record.piece, record.place + 1, record.span)
        elif record.verdict == GO and record.index + 1 < self._steps:
            state.begin(record.index + 1, record.piece)
        else:
            state.begin(0, 0)

    def _tell(self, notice: int) -> None:
        self.state.asked = self.state.owed = False
        self._log.tell(notice)
