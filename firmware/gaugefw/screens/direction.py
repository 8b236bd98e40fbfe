"""Has the operator try the tool, since the wrong direction mirrors every part about the master."""

from gaugefw.compat import const
from gaugefw.keys import OK
from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.sample import reading

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge

_CLEAR_MOVE_NM = const(50_000)


class Direction(Screen):
    def __init__(
        self, gauge: "Gauge", sign: int, done: "Callable[[int], object]", what: str = "a LARGER diameter"
    ) -> None:
        super().__init__(gauge)
        self._what = what
        self._sign = sign
        self._done = done
        self._from_nm: int | None = None
        self._seen = False

    def on_sensor(self, now_ms: int) -> None:
        rest = self.gauge.sensor.rest
        if self._from_nm is None:
            self._from_nm = rest.nm if rest.at_rest else None
        elif not self._seen and abs(rest.sure_nm - self._from_nm) >= _CLEAR_MOVE_NM:
            self._sign = 1 if rest.sure_nm > self._from_nm else -1
            self._seen = True
        self.stale = True

    def on_key(self, key: int, now_ms: int) -> None:
        if key == OK:
            self._done(self._sign)
        else:
            super().on_key(key, now_ms)

    def paint(self, canvas: "Canvas") -> None:
        if self._seen:
            text = "The reading %s.\nWas that the way %s moves the tool?"
        else:
            text = "Move the tool as %s would. Does the reading %s?"
        way = (("rose", "fell") if self._seen else ("rise", "fall"))[self._sign < 0]
        text = text % ((way, self._what) if self._seen else (self._what, way)) + "\n" + reading(self.gauge)
        sheet(canvas, "Check the direction", text, "OK: yes  \x04: no")
