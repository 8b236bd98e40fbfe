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
_HEAD = const(2)


def _shared(one: str, other: str) -> int:
    """How many characters both begin with, short of a number that only one goes on with."""
    count = 0
    while count < min(len(one), len(other)) and one[count] == other[count]:
        count += 1
    while count and one[count - 1].isdigit():
        count -= 1
    return count


def narrow(gauge: "Gauge", table: "Table", start: int, end: int, pick: "Callable[[int], object]") -> None:
    """Offers the jobs whose places in name order are from `start` to before `end`."""

    def name(place: int) -> str:
        return table.name(table.in_name_order(place))

    each = 1
    while each * _LINES < end - start:
        each *= _LINES
    # What the names share is left out where it would push their differences off the line.
    first, last = name(start), name(end - 1)
    shared = _shared(first, last)
    cut = shared if max(len(first), len(last)) > _WIDTH and shared > 2 else 0
    names = [name(place)[cut:] for place in range(start, end, each)]

    def label(n: int) -> str:
        """A name that is too long keeps what differs from the most similar one."""
        text, room = names[n], _WIDTH - 2 * bool(cut) - 2
        others = names[:n] + names[n + 1 :]
        if len(text) > room + 2 and any(other[:room] == text[:room] for other in others):
            differs = max([_shared(text, other) for other in others])
            text = text[:_HEAD] + ".." + text[max(differs, _HEAD) :]
        return ("from " if each > 1 else "") + (".." if cut else "") + text

    def chosen(n: int) -> None:
        if each == 1:
            pick(table.in_name_order(start + n))
        else:
            narrow(gauge, table, start + n * each, min(start + (n + 1) * each, end), pick)

    title = first[:cut][2 - COLUMNS :] + ".." if cut else "Job, in name order"
    gauge.push(Menu(gauge, title, len(names), label, chosen))
