"""What all instruments share: the reading, the counts, and when to ask for the next frame."""

from gaugefw.compat import TICKS_MASK, const, since_ms
from gaugefw.instruments import READING, REJECTED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.instruments.port import Port

STALE_MS = 100  # a frame that may have waited longer than this says nothing about the present

_MM_NM = const(1_000_000)
_INCH_NM = const(25_400_000)
_MAX_PLACES = const(5)  # 0.00001 in is the finest step that is whole in nanometres
_METRE_NM = const(1_000_000_000)
_GAP_MS = const(500)  # the slowest free-running tools send every 330 ms
_ANSWER_MS = const(2200)  # a Digimatic tool may take 2 s to start a frame of 0.1 s


class Reading:
    """What a decoder fills in. It changes only when the decoder returns READING."""

    nm = 0
    step_nm = 0
    inch = False
    places = 0

    def store(self, count: int, inch: bool, places: int, digit: int = 1) -> int:
        """Take `count` steps, each being `digit` in the last of `places` decimals."""
        if places > _MAX_PLACES:
            return REJECTED
        step_nm = (_INCH_NM if inch else _MM_NM) // 10**places * digit
        if abs(count) > _METRE_NM // step_nm:
            return REJECTED
        self.nm = count * step_nm
        self.step_nm = step_nm
        self.inch = inch
        self.places = places
        return READING


class Instrument(Reading):
    """One tool on one port. A tool that must be asked has a `pause_ms` between answer and request."""

    needs_zero = False  # True where the frame is a raw count with no zero of its own

    def __init__(self, port: "Port", pause_ms: int) -> None:
        # Every attribute exists from the start, because adding one later would allocate.
        self.store(0, False, 2)
        self.frames = self.rejects = 0
        self.max_gap_ms = _GAP_MS
        self.levels = port.levels
        self.button = port.button
        self._port = port
        self._pause_ms = pause_ms
        self._asking = False
        self._polled_ms = 0
        self._since_ms = -1

    def poll(self, now_ms: int) -> int:
        """Take at most one frame: NOTHING, READING, REJECTED or NOT_LIVE. Allocates nothing.

        A frame that may have waited more than STALE_MS for this call is dropped.
        """
        raise NotImplementedError

    def drop_waiting(self, now_ms: int) -> None:
        """The loop knows that it has stalled, if only briefly: whatever came meanwhile is not to be used."""
        self._polled_ms = (now_ms - STALE_MS - 1) & TICKS_MASK

    def raw(self) -> str:
        """The last frame, good or bad, in at most 21 characters."""
        raise NotImplementedError

    def _request(self, on: bool) -> None:
        self._port.request(on)

    def _ask(self, now_ms: int) -> None:
        """Request when the pause is over; give up, and pause again, when no answer comes."""
        if self._since_ms < 0:  # setting the pins up may have looked like the start of a request
            self._since_ms = now_ms
        elif since_ms(now_ms, self._since_ms) >= (_ANSWER_MS if self._asking else self._pause_ms):
            self._since_ms = now_ms
            self._asking = not self._asking
            self._request(self._asking)

    def _count(self, status: int, now_ms: int) -> int:
        if status == REJECTED:
            self.rejects += 1
        elif status:
            self.frames += 1
        if self._asking:
            if status == READING:
                # Tools answer in anything from 1 ms to 2 s, so silence is judged by this one's pace.
                took_ms = min(since_ms(now_ms, self._since_ms), _ANSWER_MS)
                self.max_gap_ms = self._pause_ms + took_ms + _GAP_MS
            self._asking = False
            self._since_ms = now_ms
            self._request(False)
        return status
