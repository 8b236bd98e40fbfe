"""Taking a length from the instrument."""

from gaugefw.keys import BACK, OK
from gaugefw.screens.base import Screen, sheet

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge


def reading(gauge: "Gauge") -> str:
    """What the tool says, or why it says nothing."""
    sensor = gauge.sensor
    why_not, _ = sensor.trouble()
    return why_not.decode() or "Reads " + gauge.scale(sensor.instrument.inch).length(sensor.raw_nm)


class Sample(Screen):
    """Shows the instrument live, and takes a reading at rest on OK. The pedal only ever records."""

    def __init__(self, gauge: "Gauge", title: str, text: str, done: "Callable[[int], object]") -> None:
        super().__init__(gauge)
        self._title = title
        self._text = text
        self._done = done

    def on_sensor(self, now_ms: int) -> None:
        self.stale = True

    def on_key(self, key: int, now_ms: int) -> None:
        if key == BACK:
            self.gauge.pop()
        elif key == OK and self.gauge.sensor.rest.at_rest:
            self._done(self.gauge.sensor.raw_nm)

    def paint(self, canvas: "Canvas") -> None:
        keys = "OK: take it" if self.gauge.sensor.rest.at_rest else "Wait: not steady"
        sheet(canvas, self._title, self._text + "\n\n" + reading(self.gauge), keys)
