"""Tells the operator of a crash, at the start that follows it."""

import os

from gaugefw.screens.base import Message

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.screens.base import Gauge


def own_up(gauge: "Gauge", unseen_path: str) -> None:
    """That file exists until the message has been read."""

    def seen() -> None:
        try:
            os.remove(unseen_path)
        except OSError:
            pass

    text = "The gauge had a fault and restarted. Saved records are safe. threadgauge info has the details."
    gauge.push(Message(gauge, "Restarted", text, seen))
