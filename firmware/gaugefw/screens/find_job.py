"""Finds one job among thousands, as in a dictionary.

The jobs are taken in name order and cut into seven stretches, then the chosen stretch again. No
line of such a menu is more than three presses away, so five menus reach any of 16,807 jobs in 20.
"""

from gaugefw.compat import const
from gaugefw.display.canvas import COLUMNS
from gaugefw.screens.widgets import Menu

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.screens.base import Gauge
    from gaugefw.threads.tables import Table

_LINES = const(7)
_WIDTH = const(15)  # of a name, after "from "


def narrow(gauge: "Gauge", table: "Table", start: int, end: int, pick: "Callable[[int], object]") -> None:
    """Offers the jobs whose places in name order are from `start` to before `end`."""

    def name(place: int) -> str:
        return table.name(table.in_name_order(place))

    each = 1
    while each * _LINES < end - start:
        each *= _LINES
    # What the names share is left out where it would push their differences off the line.
    first, last = name(start), name(end - 1)
    shared = 0
    while shared < min(len(first), len(last)) and first[shared] == last[shared]:
        shared += 1
    cut = shared if max(len(first), len(last)) > _WIDTH and shared > 2 else 0

    def label(n: int) -> str:
        return ("from " if each > 1 else "") + (".." if cut else "") + name(start + n * each)[cut:]

    def chosen(n: int) -> None:
        if each == 1:
            pick(table.in_name_order(start + n))
        else:
            narrow(gauge, table, start + n * each, min(start + (n + 1) * each, end), pick)

    title = first[:cut][2 - COLUMNS :] + ".." if cut else "Job, in name order"
    gauge.push(Menu(gauge, title, -((start - end) // each), label, chosen))
