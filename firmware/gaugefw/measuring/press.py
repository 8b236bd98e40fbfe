"""Times a press of OK, the pedal or the data button.

A foot does not keep time with a hand. A *prompt* press is made with the jaws on the part. An *early*
one is made while they are still closing, and waits until they have settled. A *late* one is made as
they leave, and means the place where they last rested. A second press straight after the first is
the same press.
"""

from gaugefw.compat import const, since_ms
from gaugefw.measuring.events import NEVER_STILL, NO_PART

_DOUBLE_MS = const(500)
_PATIENCE_MS = const(1500)  # with jaws that are not moving, and nothing to record
_LONGEST_MS = const(20_000)  # with jaws that never stop


class Press:
    def __init__(self) -> None:
        self.prompt = self._moved = False
        self._made_ms = self._moved_ms = -_DOUBLE_MS

    def make(self, now_ms: int) -> bool:
        """False for the second half of a double press."""
        if since_ms(now_ms, self._made_ms) < _DOUBLE_MS:
            return False
        self.prompt, self._moved = True, False
        self._made_ms = self._moved_ms = now_ms
        return True

    def jaws_moved(self, now_ms: int) -> None:
        """The first frame after a press may tell of a movement that was over by then."""
        self.prompt = not self._moved
        self._moved = True
        self._moved_ms = now_ms

    def overdue(self, now_ms: int, frame_ms: int) -> int:
        """The notice for a press that has waited too long, or 0."""
        still_ms = since_ms(now_ms, self._moved_ms)
        if still_ms > _PATIENCE_MS + 2 * frame_ms or since_ms(now_ms, self._made_ms) > _LONGEST_MS:
            return NEVER_STILL if self._moved else NO_PART
        return 0
