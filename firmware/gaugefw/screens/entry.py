"""Keying a length in, digit by digit."""

from gaugefw.display.scale import Scale
from gaugefw.keys import BACK, DOWN, OK, UP
from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.positions import ADVICE_ROW, FIGURE_ROW, FOOT_ROW, UNIT_COLUMN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge


def plain(places: int) -> Scale:
    """For entering a number that is no length. It is counted in its last place."""
    scale = Scale(False)
    scale.unit, scale.places, scale.count_nm = "", places, 1
    return scale


class Entry(Screen):
    """A length, set digit by digit from the left."""

    def __init__(
        self,
        gauge: "Gauge",
        title: str,
        scale: "Scale",
        range_nm: "tuple[int, int, int]",
        done: "Callable[[int], object]",
        hint: str = "",
        first_place: "int | None" = None,
    ) -> None:
        """`range_nm` is the least, the first offered and the greatest. Offer 0 to offer nothing.

        With `first_place`, a power of ten, the offer is only the digits above that. It must be changed.
        """
        super().__init__(gauge)
        self._title = title
        self._scale = scale
        least_nm, offered_nm, greatest_nm = range_nm
        self._least, self._greatest = scale.up(least_nm), scale.down(greatest_nm)
        self._counts = scale.nearest(offered_nm)
        self._first = len(str(self._greatest)) - 1  # as a power of ten
        self._start = self._place = self._first if first_place is None else min(first_place, self._first)
        self._untouched = first_place is not None
        self._done = done
        self._hint = hint

    def _fits(self) -> bool:
        return not self._untouched and self._least <= self._counts <= self._greatest

    def on_key(self, key: int, now_ms: int) -> None:
        self.stale = True
        if key & (UP | DOWN):
            self._untouched = False
            unit = 10**self._place
            digit = self._counts // unit % 10
            self._counts += ((digit + (1 if key & UP else -1)) % 10 - digit) * unit
        elif key == BACK and self._place == self._first:
            self.gauge.pop()
        elif key == BACK:
            self._place += 1
        elif key == OK and self._place:
            self._place -= 1
        elif key == OK and self._fits():
            self._done(self._counts * self._scale.count_nm)
        elif key == OK:
            self._place = self._start

    def paint(self, canvas: "Canvas") -> None:
        scale = self._scale
        span = scale.text(self._least) + " to " + scale.text(self._greatest)
        action = "next" if self._place else "accept" if self._fits() else "again"
        remark = self._hint if self._fits() or self._place or self._untouched else "Outside that range"
        sheet(canvas, self._title, "\n" * 4 + span + "\n" + remark, "")
        canvas.line(FOOT_ROW, ("\x01\x02 digit  OK: " + action).encode())
        end = UNIT_COLUMN - 1
        canvas.figure(FIGURE_ROW, 0, end, self._counts, scale.places, digits=self._first + 1)
        canvas.text(FIGURE_ROW + 2, UNIT_COLUMN, scale.unit.encode())
        past_the_point = self._place >= scale.places > 0
        canvas.text(ADVICE_ROW, end - 2 * (self._place + 1) - past_the_point, b"\x01\x01")
