"""Readings that are more likely a slip of the operator's than the size of the part.

Advice to cut or scrap on such a reading would spoil a good part, and a GO would pass a wrong one.
The bounds here only say what is plausible for a thread of any standard. They never make a GO.
"""

from gaugefw.compat import const
from gaugefw.measuring.verdict import AWAY, GO, OVER, UNDER, classify
from gaugefw.threads.step import COMPARATOR, DIRECT, PITCH, WIRES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from gaugefw.threads.step import Step

NONE = const(0)
FLAT_JAWS = const(1)
NO_WIRES = const(2)
OTHER_STEP = const(3)
FAR_INSIDE = const(4)
WRONG_PART = const(5)
SUNK_WIRES = const(6)

_FINE_THREAD_NM = const(100_000)  # tolerances shrink more slowly than pitches do


def mistake(steps: "Sequence[Step]", step: "Step", reading_nm: int, verdict: int) -> int:
    """What a tool at rest most likely shows, if that is not this step's diameter."""
    on_crests = step.method == WIRES and step.wires and reading_nm <= step.wires.crest_nm
    if on_crests and verdict != UNDER and verdict != AWAY:  # Sunk wires would make it smaller still.
        return SUNK_WIRES
    if verdict == GO:
        return FAR_INSIDE if not step.tolerance_nm and _far_inside(step, reading_nm) else NONE
    if step.method >= COMPARATOR:  # its reading means nothing to another step, and it has no closed end
        return NONE
    if step.diameter == PITCH and step.external and _on_crests(step, reading_nm):
        if step.method == WIRES and (verdict == UNDER or verdict == AWAY):
            return NO_WIRES
        if step.method == DIRECT and (verdict == OVER or verdict == AWAY):
            return FLAT_JAWS
    for other in steps:
        if other is not step and other.method < COMPARATOR:
            near = classify(other, other.diameter_nm(reading_nm), 0) != AWAY
            if near and miss_nm(other, other.diameter_nm(reading_nm)) < miss_nm(
                step, step.diameter_nm(reading_nm)
            ):
                return OTHER_STEP
    # Open jaws may rest anywhere on one side of the band. The right part keeps them from the other.
    if verdict == AWAY and (step.diameter_nm(reading_nm) < step.mid_nm) == step.external:
        return WRONG_PART
    return NONE


def miss_nm(step: "Step", value_nm: int) -> int:
    """How far it is outside the limits."""
    return max(value_nm - (step.max_nm or value_nm), (step.min_nm or value_nm) - value_nm, 0)


def _on_crests(step: "Step", reading_nm: int) -> bool:
    """Crests stand a third to two thirds of a pitch above the pitch diameter, within a screw's size."""
    if step.nominal_nm and not step.fluted and reading_nm > step.nominal_nm:
        return False
    above_nm = reading_nm - (step.max_nm or step.mid_nm)
    return step.pitch_nm // 3 <= above_nm <= step.pitch_nm // 3 * 2


def _far_inside(step: "Step", reading_nm: int) -> bool:
    """A crest with no maximum is sharp within a quarter of a pitch, and a root within two fifths."""
    room_nm = step.pitch_nm // 4 if step.min_nm else step.pitch_nm // 5 * 2
    return abs(step.diameter_nm(reading_nm) - step.mid_nm) > max(room_nm, _FINE_THREAD_NM)
