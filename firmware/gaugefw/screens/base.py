"""What a screen is, and all that it may ask of the gauge. Screens never import the loop that runs them."""

from gaugefw.display.canvas import ROWS, wrap
from gaugefw.keys import BACK, OK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, Protocol, TypeVar

    from gaugefw.display.canvas import Canvas
    from gaugefw.display.oled import Oled
    from gaugefw.display.scale import Scale
    from gaugefw.hal import Board
    from gaugefw.measuring.sensor import Sensor
    from gaugefw.measuring.station import Station
    from gaugefw.signals import Signals
    from gaugefw.storage.log import Log
    from gaugefw.storage.run import Run
    from gaugefw.threads.library import Library
    from gaugefw.threads.part import Part

    Written = TypeVar("Written")

    class Gauge(Protocol):
        """`app.Gauge` says what each of these does."""

        board: Board
        oled: Oled
        root: str
        settings: dict[str, Any]
        sensor: Sensor
        signals: Signals
        screen: "Screen"
        log: Log
        low_battery: bool
        titles: list[tuple[str, str]]
        part: Part | None
        station: Station | None
        run: Run | None

        @property
        def library(self) -> Library: ...
        def push(self, screen: "Screen") -> None: ...
        def pop(self) -> None: ...
        def go_home(self) -> None: ...
        def tell(self, title: str, text: str) -> None: ...
        def make_room(self) -> None: ...
        def scale(self, inch: bool, fine: bool = False) -> Scale: ...
        def change(self, **values: Any) -> None: ...
        def write(self, to_flash: Callable[..., Written], *arguments: object) -> Written: ...
        def connect(self, config: dict[str, Any]) -> None: ...
        def set_zero(self, zero_nm: int | None) -> None: ...
        def set_part(self, part: Part) -> None: ...


class Screen:
    listens = True  # False while the screen itself has the instrument's port
    tiles_a_turn = 70  # sent to the display between two looks at the keys and the instrument

    def __init__(self, gauge: "Gauge") -> None:
        self.gauge = gauge
        self.stale = True

    def enter(self) -> None:
        """It has come to the top."""
        self.stale = True

    def leave(self) -> None:
        pass

    def on_sensor(self, now_ms: int) -> None:
        """The sensor has a reading, or has lost it."""

    def on_tick(self, now_ms: int) -> None:
        """About fifty times a second."""

    def on_key(self, key: int, now_ms: int) -> None:
        if key == BACK:
            self.gauge.pop()

    def draw(self, canvas: "Canvas") -> bool:
        """Do some drawing, or other work that can wait. False when there was none."""
        if not self.stale:
            return False
        self.stale = False
        self.paint(canvas)
        return True

    def paint(self, canvas: "Canvas") -> None:
        raise NotImplementedError


def sheet(canvas: "Canvas", title: str, text: str, keys: str) -> None:
    """A title, up to six lines, and what the keys do."""
    canvas.title(title.encode())
    canvas.page(wrap(text), 1)
    canvas.line(ROWS - 1, keys.encode())


class Message(Screen):
    def __init__(
        self,
        gauge: "Gauge",
        title: str,
        text: str,
        on_ok: "Callable[[], object] | None" = None,
        keys: str = "OK: go on",
    ) -> None:
        super().__init__(gauge)
        self._words = (title, text, keys)
        self._on_ok = on_ok

    def on_key(self, key: int, now_ms: int) -> None:
        if key == OK or key == BACK:
            self.gauge.pop()
        if key == OK and self._on_ok:
            self._on_ok()

    def paint(self, canvas: "Canvas") -> None:
        sheet(canvas, *self._words)
