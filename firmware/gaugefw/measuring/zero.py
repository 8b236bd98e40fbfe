"""Signs that the tool no longer counts from where the gauge thinks it does."""

from gaugefw.compat import const
from gaugefw.measuring.rest import FEW_STEPS, TREMOR_NM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.measuring.rest import Rest

_HELD_MS = const(120)  # longer than a bounce of the jaws, or two spoiled frames


def zero_is_doubtful(rest: "Rest", zero_nm: int) -> bool:
    """For a tool at rest that counts from closed jaws.

    Jaws cannot close past each other. And a tool that had an offset and now shows exactly nothing
    has most likely had its own ZERO button pressed.
    """
    if rest.for_ms < _HELD_MS:
        return False
    if rest.nm == 0 and abs(zero_nm) > rest.flicker_nm:
        return True
    return zero_nm - rest.nm > FEW_STEPS * rest.flicker_nm


def master_is_doubtful(rest: "Rest") -> bool:
    """For a comparator at rest. Only its ZERO button takes it from rest to exactly nothing in one frame."""
    return rest.centre_nm == 0 and rest.leap_nm > max(rest.flicker_nm, TREMOR_NM)
