"""What `motion` tells `recording`, and what `recording` tells the operator."""

from gaugefw.compat import const

# The jaws have travelled. Each of these comes once.
BACKED_OFF = const(1)  # they have turned away from the work
LET_GO = const(2)  # they are clear of it
EMPTIED = const(3)  # the part was slid out and they have shut
LOST = const(4)  # the tool fell silent or a menu was opened, so anything may have happened

# Where the jaws are. One of these comes with every reading, together with its verdict.
MOVING = const(5)
PASSED = const(6)  # moving, and further in than they last rested: that was only a pause
# From here on they are at rest,
ON_REFERENCE = const(7)  # on a master or a gauge block
IN_AIR = const(8)  # on their way out
# and from here on, on the part.
TOUCHING = const(9)
SETTLED = const(10)  # for long enough, or the operator has just pressed
ON_SAVED = const(11)  # where the last record was made

# Notices.
SAVED = const(1)
REPLACED = const(2)
WITHDRAWN = const(3)
OFFER_REJECT = const(4)  # A further press records a reading that the gauge questions,
OFFER_IN_AIR = const(11)  # or jaws that seem to be off the part.
ALREADY_SAVED = const(5)
REJECT_STANDS = const(6)
IS_REFERENCE = const(7)
NO_PART = const(8)
NEVER_STILL = const(9)
GO_NOT_SAVED = const(10)
SETTING = const(12)  # so nothing is saved
RUN_BEGUN = const(13)
BEGUN_AGAIN = const(14)
