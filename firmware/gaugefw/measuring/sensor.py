"""Follows the instrument over time: is its reading fresh, is it at rest, and where is zero?"""

from gaugefw.compat import TICKS_MASK, const, since_ms
from gaugefw.instruments import NOT_LIVE, NOTHING, READING
from gaugefw.measuring.rest import Rest

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.instruments.instrument import Instrument

LIVE = const(0)
SILENT = const(1)
GARBLED = const(2)
PEAK_HELD = const(3)
# By state: what is wrong, and what to do.
_TROUBLES = (
    (b"", b""),
    (b"NO SIGNAL", b"Cable? OK: type it in"),
    (b"BAD SIGNAL", b"See Setup, Instrument"),
    (b"NOT A LIVE READING", b"Turn peak hold off"),
)

_MIN_PATIENCE_MS = const(250)
_TENTH_NM = const(2540)
_SWAP_MS = const(250)  # silent for this much longer than its longest pause, the tool may be another


class Sensor:
    def __init__(self, instrument: "Instrument", zero_known: bool) -> None:
        self.instrument = instrument
        self.state = SILENT
        self.raw_nm = 0
        self.step_nm = 0
        self.zero_nm: int | None = 0 if zero_known else None
        self.follows = False  # the last event was a reading that directly followed another
        self.fresh = False  # the last event was a reading
        self.rest = Rest()
        self.outages = 0
        self._inch = self._tenths = False
        self._trouble = SILENT
        self._gone = True
        self._read_ms = self._heard_ms = self._troubled_ms = 0
        self._patience_ms = 0

    def poll(self, now_ms: int) -> bool:
        """Whether a reading or a bad frame has come, or the state has changed."""
        event = self.instrument.poll(now_ms)
        gap_ms = (now_ms - self._read_ms) & TICKS_MASK
        if event == READING:
            self._read(now_ms, gap_ms)
            return True
        state = self.state
        if event != NOTHING:
            self._heard_ms = now_ms
            self._trouble = PEAK_HELD if event == NOT_LIVE else GARBLED
        elif state == LIVE and gap_ms <= self._patience_ms:
            return False
        elif since_ms(now_ms, self._heard_ms) > self.instrument.max_gap_ms:
            self._trouble = SILENT
        if state != LIVE or event == NOT_LIVE or gap_ms > self._patience_ms:
            self.state = self._trouble
        if state == LIVE and self.state != LIVE:
            self._troubled_ms = now_ms
            self.rest.forget()
        self.follows = self.fresh = self.rest.at_rest = False
        # Timed from the moment that the trouble was noticed, so that a long turn of the loop does not count.
        gone_ms = self.instrument.max_gap_ms + _SWAP_MS
        if not self._gone and self.state != LIVE and since_ms(now_ms, self._troubled_ms) > gone_ms:
            self.lose()
            return True
        return event != NOTHING or state != self.state

    def _read(self, now_ms: int, gap_ms: int) -> None:
        tool = self.instrument
        unbroken = gap_ms <= self._patience_ms and tool.inch == self._inch
        self.follows = self.fresh and unbroken
        self.fresh = True
        self.raw_nm = tool.nm
        self.step_nm = tool.step_nm
        if tool.step_nm == _TENTH_NM:
            # Four places of an inch may step by 0.0005: take that until a reading shows otherwise.
            self._tenths = self._tenths or tool.nm % (5 * _TENTH_NM) != 0
            self.step_nm *= 1 if self._tenths else 5
        if not unbroken:
            self.rest.forget()
        self.rest.take(tool.nm, self.step_nm, now_ms, self.follows)
        # Silence is two missed frames at the pace that this tool has been keeping.
        limit_ms = tool.max_gap_ms
        self._patience_ms = (
            limit_ms if self._gone else min(max(min(gap_ms, limit_ms) * 5 // 2, _MIN_PATIENCE_MS), limit_ms)
        )
        self._read_ms = now_ms
        self._inch = tool.inch
        self._gone = False
        self._trouble = SILENT
        self.state = LIVE

    def trouble(self) -> "tuple[bytes, bytes]":
        """Why there is no reading and what to do about it; both empty while there is one."""
        return _TROUBLES[self.state]

    def silent(self) -> bool:
        return self.state == SILENT

    def live(self) -> bool:
        return self.state == LIVE

    def lose(self) -> None:
        """The tool was out of sight long enough to be swapped or switched off: trust no offset."""
        self._gone = True
        self.state = self._trouble
        self._tenths = False
        self.follows = self.fresh = False
        self.rest.forget()
        self.outages += 1
        if self.zero_nm or self.instrument.needs_zero:
            self.zero_nm = None
