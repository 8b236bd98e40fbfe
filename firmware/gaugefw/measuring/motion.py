"""Follows the jaws in and out, and turns their readings into `events`.

Positions here are depths, which grow as the jaws go in to the work: as they close on a screw, and
as they open in a bore. The *contact* is the best guess so far at where the part's surface is. It is
the deepest rest, since jaws cannot pass through a part, except that a hand often squeezes a little
too hard at first and then eases off.
"""

from gaugefw.compat import const
from gaugefw.measuring import events
from gaugefw.measuring.rest import SETTLED_MS
from gaugefw.measuring.verdict import GO, WAIT
from gaugefw.threads.step import COMPARATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.measuring.gate import Result
    from gaugefw.measuring.press import Press
    from gaugefw.measuring.rest import Rest
    from gaugefw.threads.step import Step

_TURN_NM = const(100_000)  # more than a tool flexes: so a reversal this large is deliberate
_CLEAR_NM = const(400_000)  # jaws opened this far have let the part go
_SQUEEZE_MS = const(200)  # nobody closes on a part, reads it and opens again in less
_LONGEST_PAUSE_MS = const(2000)  # a longer rest was contact, whatever happens unseen

_OUT = const(-1)
_UNKNOWN = const(0)
_IN = const(1)


class Motion:
    def __init__(self, step: "Step") -> None:
        self.contact_nm = 0  # as the tool reads it
        self._depth_nm = self._for_ms = 0  # of the contact
        self._came_unseen = False  # this rest began during a menu or a silence, so its age is unknown
        self._inward = 0  # the sign of the reading's change as the jaws go in
        self._way = _UNKNOWN
        self._turn_nm = self._deepest_nm = 0  # the furthest depths: going this way, and on this part
        self._tracking = self._lost = False
        self._was_silent = False  # while they were lost
        self._reference_nm: int | None = None  # the reading on a master or block that is still held
        self.begin(step)

    def begin(self, step: "Step") -> None:
        inward = step.inward or (-step.sign if step.external else step.sign)
        self._tracking = self._tracking and inward == self._inward
        self._step, self._inward = step, inward
        self._way_untried = False  # it was learnt from the master, and no part has been saved since
        self._verdict = WAIT  # of the contact, while there is one

    def travel(self, rest: "Rest", shut: bool, saved: "Result | None") -> int:
        """Take a reading. Returns BACKED_OFF, LET_GO, EMPTIED or 0."""
        lost, self._lost = self._lost, False
        self._came_unseen = self._came_unseen and not rest.moved
        self._way_untried = self._way_untried and not saved
        if shut and self._inward < 0:
            self._tracking, self._reference_nm = False, None
            return events.EMPTIED
        if self._reference_nm is not None:
            away_nm = rest.sure_nm - self._reference_nm
            if abs(away_nm) >= _CLEAR_NM:
                self._learn(-1 if away_nm > 0 else 1)  # The way off the master is the way out.
                self._start(_OUT, self._inward * rest.sure_nm)
            return 0
        depth_nm = self._inward * rest.sure_nm
        if not self._tracking:
            self._start(_UNKNOWN, depth_nm)
        if lost and saved and self._holds_another(rest, saved):
            self._start(_UNKNOWN, max(depth_nm, self._inward * saved.raw_nm))
            return events.LET_GO
        gone_nm = depth_nm - self._turn_nm
        turns = abs(gone_nm) > _TURN_NM and gone_nm * self._way <= 0
        if turns:
            self._way = _IN if gone_nm > 0 else _OUT
        # A hand that is still opening may yet press for the part, so it has let go once it stops or turns.
        opened_nm = self._deepest_nm - min(self._turn_nm, depth_nm)
        if opened_nm >= _CLEAR_NM and (rest.at_rest or self._way == _IN):
            self._start(self._way, depth_nm)
            return events.LET_GO
        if turns or gone_nm * self._way > 0:
            self._turn_nm = depth_nm
        if depth_nm > self._deepest_nm:
            self._deepest_nm = depth_nm
        if turns and gone_nm > 0:
            self._verdict = WAIT
        return events.BACKED_OFF if turns and gone_nm < 0 else 0

    def _start(self, way: int, depth_nm: int) -> None:
        """Count from here, with nothing in the jaws."""
        self._way = way
        self._turn_nm = self._deepest_nm = depth_nm
        self._verdict, self._tracking, self._reference_nm = WAIT, True, None

    def _learn(self, inward: int) -> None:
        """A comparator may be lowered on to a part, or pushed back by it."""
        if self._step.method == COMPARATOR:
            self._inward = self._step.inward = inward
            self._way_untried = True

    def _holds_another(self, rest: "Rest", saved: "Result") -> bool:
        """For jaws that are seen again. If they are further in, the last rest was likely a pause."""
        deeper_nm = self._inward * (rest.centre_nm - saved.raw_nm)
        opened_nm = saved.raw_nm - rest.least_nm if self._inward > 0 else rest.greatest_nm - saved.raw_nm
        if opened_nm >= _CLEAR_NM or -deeper_nm > rest.span_nm:
            return True
        return self._was_silent and deeper_nm > rest.span_nm and self._for_ms >= _LONGEST_PAUSE_MS

    def place(self, rest: "Rest", verdict: int, saved: "Result | None", press: "Press | None") -> int:
        """Where that reading finds the jaws. `verdict` is WAIT unless they are at rest."""
        if verdict == WAIT:
            passed = self._inward * rest.nm - self._depth_nm > rest.span_nm
            return events.PASSED if passed else events.MOVING
        if self._reference_nm is not None:
            return events.ON_REFERENCE
        if not self._touches(rest, verdict):
            return events.IN_AIR
        same_verdict = saved and (saved.verdict == GO) == (verdict == GO)
        if saved and same_verdict and abs(rest.centre_nm - saved.raw_nm) <= rest.span_nm:
            return events.ON_SAVED
        # Jaws that were never seen to close may be resting in the air, so it takes a press to save them.
        if (press and press.prompt) or (rest.settled and (self._way == _IN or saved or press)):
            return events.SETTLED
        return events.TOUCHING

    def _touches(self, rest: "Rest", verdict: int) -> bool:
        """Take the present rest for the contact, unless it is a pause on the way out."""
        depth_nm = self._inward * rest.centre_nm
        crossed = (verdict == GO) != (self._verdict == GO)
        behind_nm = self._depth_nm - (self._inward * rest.nm if crossed else depth_nm)
        eased = behind_nm > rest.span_nm or (crossed and self._inward * (rest.nm - self.contact_nm) < 0)
        if self._verdict == WAIT:
            if self._way == _OUT:
                return False
        elif eased and not self._was_squeeze(rest, verdict, behind_nm):
            return False
        new = self._verdict == WAIT or crossed or abs(behind_nm) > rest.span_nm
        if new or rest.nm == rest.sure_nm:  # not the first step of leaving
            self.contact_nm, self._verdict = rest.nm, verdict
        for_ms = max(rest.for_ms, SETTLED_MS) if rest.settled or self._came_unseen else rest.for_ms
        self._for_ms = for_ms if new else max(for_ms, self._for_ms)
        self._depth_nm = max(depth_nm if new else self._depth_nm, self._inward * self.contact_nm)
        self._turn_nm = self._deepest_nm = self._depth_nm
        if self._way == _OUT:  # They have come back to it.
            self._way = _IN
        return True

    def _was_squeeze(self, rest: "Rest", verdict: int, behind_nm: int) -> bool:
        """Either a squeeze was eased or the jaws are leaving. Where that is in doubt, no GO is gained."""
        gains_go = verdict == GO and self._verdict != GO
        if self._way == _OUT or (gains_go and self._for_ms + rest.gap_ms >= _SQUEEZE_MS):
            return False
        if behind_nm <= rest.span_nm:
            return verdict == GO or rest.settled
        return self._for_ms < min(rest.for_ms, SETTLED_MS)

    def insist(self, rest: "Rest", verdict: int) -> None:
        """The operator says that jaws which seemed off the part are on one."""
        backed_off = self._deepest_nm - self._inward * rest.sure_nm > _TURN_NM
        if self._reference_nm is None:
            if self._way_untried and verdict == GO and self._way == _OUT and not backed_off:
                self._learn(-self._inward)  # So the master was taken out in the opposite direction.
        elif abs(rest.sure_nm - self._reference_nm) < _TURN_NM:
            return
        self._start(_IN, self._inward * rest.sure_nm)

    def forget_closing(self) -> None:
        """What the jaws hold now is not to be saved by itself."""
        if self._way == _IN:
            self._way = _UNKNOWN

    def hold_reference(self, rest: "Rest") -> None:
        self._reference_nm = rest.centre_nm

    def lose(self, rest: "Rest", silent: bool) -> None:
        """The tool is silent, or a menu has been opened, where `rest` still sees whether the jaws open."""
        if not self._lost:
            rest.mark()
        self._was_silent = silent or (self._lost and self._was_silent)
        self._lost = self._came_unseen = True
        self._verdict = WAIT
