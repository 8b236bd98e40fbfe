"""The one way into the log. A record is given its reading, and works its verdict out for itself."""

from gaugefw.measuring.mistakes import mistake
from gaugefw.measuring.verdict import AWAY, GO, OVER, UNCERTAIN, UNDER, classify

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.threads.step import Step


class Result:
    """One step of one part, as it goes into the log."""

    def __init__(self, steps: "list[Step]", index: int, raw_nm: int, datum_nm: int, guard_nm: int) -> None:
        step, reading_nm = steps[index], raw_nm - datum_nm
        self.index = index
        self.raw_nm = raw_nm
        self.datum_nm = datum_nm  # what the tool read on closed jaws or on the master
        self.guard_nm = guard_nm
        self.value_nm = value_nm = step.diameter_nm(reading_nm)
        self.verdict = classify(step, value_nm, guard_nm)
        if self.verdict == AWAY or (self.verdict == GO and mistake(steps, step, reading_nm, GO)):
            self.verdict = _as_reject(step, value_nm)
        self.seq = 0
        self.piece = 0  # the sequence number of the part's first record
        self.typed = False  # the reading was keyed in


def _as_reject(step: "Step", value_nm: int) -> int:
    """The verdict for a reading that the gauge questions. It is never GO."""
    if step.max_nm is not None and value_nm > step.max_nm:
        return OVER
    return UNDER if step.min_nm is not None and value_nm < step.min_nm else UNCERTAIN
