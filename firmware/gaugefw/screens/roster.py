"""Choosing the lot or the operator: from the list that came with the jobs, or by number."""

from gaugefw.compat import const
from gaugefw.screens.entry import Entry, plain
from gaugefw.screens.widgets import menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge

_GREATEST = const(99_999_999)


def choose(gauge: "Gauge", what: str, done: "Callable[[str], object]") -> None:
    """`what` is the setting: "lot" or "operator"."""
    listed, now = gauge.library.roster(what), gauge.settings[what]
    title = what[0].upper() + what[1:]
    written = [text for _, text in listed] + [""]

    def pick(n: int) -> None:
        if n < len(written):
            done(written[n])
        else:
            offered = int(now) if now.isdigit() and int(now) <= _GREATEST else 0
            numbers = (1, offered, _GREATEST)
            gauge.push(Entry(gauge, title + " number", plain(0), numbers, lambda number: done(str(number))))

    labels = [label for label, _ in listed] + ["None", "Enter a number"]
    menu(gauge, title, labels, pick, written.index(now) if now in written else len(written))
