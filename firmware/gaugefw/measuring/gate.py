"""The one way into the log. A record is given its reading, and works its verdict out for itself."""

from gaugefw.measuring.mistakes import mistake
from gaugefw.measuring.verdict import AWAY, GO, OVER, UNCERTAIN, UNDER, classify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Protocol

    from gaugefw.measuring.verdict import Span
    from gaugefw.threads.step import Step

    class Due(Protocol):
        step: int
        place: int
        piece: int
        earlier: Span | None


class Result:
    """One place of one step of one part, as it goes into the log."""

    def __init__(self, steps: "list[Step]", due: "Due", raw_nm: int, datum_nm: int, guard_nm: int) -> None:
        step, reading_nm = steps[due.step], raw_nm - datum_nm
        self.index, self.place, self.earlier = due.step, due.place, due.earlier
        self.piece = due.piece  # the sequence number of the part's first record
        self.raw_nm = raw_nm
        self.datum_nm = datum_nm  # what the tool read on closed jaws or on the master
        self.guard_nm = guard_nm
        self.value_nm = value_nm = step.diameter_nm(reading_nm)
        self.verdict = classify(step, value_nm, guard_nm, due.earlier)
        if self.verdict == AWAY or (self.verdict == GO and mistake(steps, step, reading_nm, GO)):
            self.verdict = _as_reject(step, value_nm)
        smallest_nm, largest_nm = due.earlier or (value_nm, value_nm)
        self.span = min(smallest_nm, value_nm), max(largest_nm, value_nm)  # of the places so far
        self.ends_step = self.verdict != GO or due.place + 1 >= step.places
        self.seq = 0
        self.typed = False  # the reading was keyed in


def _as_reject(step: "Step", value_nm: int) -> int:
    """The verdict for a reading that the gauge questions. It is never GO."""
    if step.max_nm is not None and value_nm > step.max_nm:
        return OVER
    return UNDER if step.min_nm is not None and value_nm < step.min_nm else UNCERTAIN
