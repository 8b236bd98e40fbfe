"""The lamps and the buzzer. Green is lit for GO and for nothing else."""

from gaugefw.compat import const, since_ms
from gaugefw.measuring.verdict import GO, OVER, SPREAD, UNCERTAIN, UNDER, WAIT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.hal import Board

_BLINK_MS = const(256)


class Signals:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self.sound = True
        self._verdict = WAIT
        self._tone: tuple[int, ...] = ()
        self._at = 0  # where in the tone the next note begins
        self._note_from_ms = self._note_ms = 0

    def show(self, verdict: int) -> None:
        self._verdict = verdict
        self._board.lamps(verdict == GO, OVER <= verdict <= UNDER or verdict == SPREAD)

    def end_green(self) -> None:
        if self._verdict == GO:
            self.show(WAIT)

    def beep(self, tone: "tuple[int, ...]") -> None:
        """Start one of `gaugefw.tones`, in place of any that is playing."""
        if self.sound:
            self._tone = tone
            self._at = 0
            self._play_on(self._board.ticks_ms())

    def tick(self, now_ms: int) -> None:
        if self._verdict == UNCERTAIN:
            self._board.lamps(False, now_ms & _BLINK_MS == 0)
        if self._note_ms and since_ms(now_ms, self._note_from_ms) >= self._note_ms:
            self._play_on(now_ms)

    def _play_on(self, now_ms: int) -> None:
        more = self._at < len(self._tone)
        self._board.buzz(self._tone[self._at] if more else 0)
        self._note_ms = self._tone[self._at + 1] if more else 0
        self._note_from_ms = now_ms
        self._at += 2
