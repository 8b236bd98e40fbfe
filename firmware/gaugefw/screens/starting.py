"""From power-on to the first screen. It runs once, so the heap does not keep it."""

import os

from gaugefw import clock
from gaugefw.errors import Unusable
from gaugefw.screens.base import Message
from gaugefw.storage import CRASH_UNSEEN, read

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.screens.base import Gauge


def start(gauge: "Gauge", settings_lost: bool) -> None:
    clock.start(gauge.board)
    gauge.oled.start(gauge.settings["sh1106"])
    notices = ["The settings could not be read, so the usual ones apply."] if settings_lost else []
    try:
        gauge.connect(gauge.settings["instrument"])
    except (KeyError, TypeError, ValueError):
        notices.append("The instrument setting is not known. Choose it again in Setup.")
        gauge.settings["instrument"] = {"protocol": "caliper24"}
        gauge.connect(gauge.settings["instrument"])
    try:
        if gauge.settings["recent"]:
            from gaugefw.screens.recent import carry_on

            carry_on(gauge)
    except Unusable as why:
        notices.append(str(why))
    if gauge.part is None:
        from gaugefw.screens.home import Home

        gauge.screen = Home(gauge)
    for notice in notices:
        gauge.tell("Cannot carry on", notice)
    _own_up_to_a_crash(gauge)
    gauge.screen.draw(gauge.oled.canvas)  # or the first turns would send a blank picture


def _own_up_to_a_crash(gauge: "Gauge") -> None:
    def seen() -> None:
        try:
            os.remove(gauge.root + CRASH_UNSEEN)
        except OSError:
            pass

    if read(gauge.root + CRASH_UNSEEN) is not None:
        text = (
            "The gauge had a fault and restarted. Saved records are safe. threadgauge info has the details."
        )
        gauge.push(Message(gauge, "Restarted", text, seen))
