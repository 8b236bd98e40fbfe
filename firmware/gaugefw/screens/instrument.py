"""Choosing the instrument, finding it automatically, and looking at its signal."""

from gaugefw.compat import const
from gaugefw.instruments.detect import Detector
from gaugefw.instruments.protocols import PROTOCOLS, first_config, options
from gaugefw.keys import OK
from gaugefw.screens.base import Screen, sheet
from gaugefw.screens.sample import reading
from gaugefw.screens.widgets import Menu, describe, following, menu, spread

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from gaugefw.display.canvas import Canvas
    from gaugefw.screens.base import Gauge

_REDRAW_MS = const(250)


def instrument(gauge: "Gauge") -> None:
    def pick(at: int) -> None:
        if at == 0:
            gauge.push(Search(gauge))
        elif at == 1:
            names = [name for name, _ in PROTOCOLS]
            now = names.index(gauge.settings["instrument"]["protocol"])
            menu(
                gauge,
                "Instrument",
                [label for _, label in PROTOCOLS],
                lambda n: _choose(gauge, names[n]),
                now,
            )
        elif at == 2:
            _options(gauge)
        else:
            gauge.push(Signal(gauge))

    menu(
        gauge, "Instrument", ["Find it for me", "Choose from a list", "Its options", "Show its signal"], pick
    )


def _use(gauge: "Gauge", config: "dict[str, Any]") -> None:
    gauge.connect(config)
    gauge.change(instrument=config)


def _choose(gauge: "Gauge", name: str) -> None:
    gauge.pop()
    now = gauge.settings["instrument"]
    if name != now["protocol"]:
        _use(gauge, first_config(name, now))
    _options(gauge)


def _options(gauge: "Gauge") -> None:
    name = gauge.settings["instrument"]["protocol"]
    offered = options(name)

    def value(at: int) -> object:
        key, _, ((default, _), *_) = offered[at]
        return gauge.settings["instrument"].get(key, default)

    def label(at: int) -> str:
        return describe(offered[at], value(at)) if at < len(offered) else "Show its signal"

    def pick(at: int) -> None:
        if at < len(offered):
            key, _, _ = offered[at]
            config = dict(gauge.settings["instrument"])
            config[key] = following(offered[at], value(at))
            _use(gauge, config)
        else:
            gauge.push(Signal(gauge))

    gauge.push(Menu(gauge, dict(PROTOCOLS)[name], len(offered) + 1, label, pick))


class Search(Screen):
    """Listens for a clocked tool, then shows its reading for the operator to confirm."""

    listens = False

    def __init__(self, gauge: "Gauge") -> None:
        super().__init__(gauge)
        self._detector: Detector | None = None
        self._found: dict[str, Any] | None = None

    def enter(self) -> None:
        self.stale, self.listens, self._found = True, False, None
        self._detector = Detector(self.gauge.board.port)

    def leave(self) -> None:
        self.gauge.connect(self.gauge.settings["instrument"])

    def on_sensor(self, now_ms: int) -> None:
        self.stale = True

    def on_key(self, key: int, now_ms: int) -> None:
        gauge = self.gauge
        if key == OK and self._found and gauge.sensor.fresh:
            gauge.go_home()
            _use(gauge, self._found)
        else:
            super().on_key(key, now_ms)

    def draw(self, canvas: "Canvas") -> bool:
        if self._detector and not self._found:
            self._found = self._detector.poll(self.gauge.board.ticks_ms())
            if self._found:
                now = self.gauge.settings["instrument"]
                if now["protocol"] == self._found["protocol"]:  # keep what no frame tells, such as resolution
                    self._found = dict(now, **self._found)
                self.gauge.connect(self._found)
                self.stale = self.listens = True
        return super().draw(canvas)

    def paint(self, canvas: "Canvas") -> None:
        if not self._found:
            text = "Listening. Switch the tool on and open it. For serial tools and iGaging, use the list."
            sheet(canvas, "Find the tool", text, "\x04: give up")
            return
        name = dict(PROTOCOLS)[self._found["protocol"]] + ("\ninverted" if self._found["invert"] else "\n")
        text = "%s\n%s\nDoes the tool show the same?" % (name, reading(self.gauge))
        sheet(canvas, "Found", text, "OK: yes  \x04: no")


class Signal(Screen):
    """For whoever has just soldered a cable."""

    def __init__(self, gauge: "Gauge") -> None:
        super().__init__(gauge)
        self._second = self._frames = self._redraw = -1
        self._rate = "..."
        self._can_trace = hasattr(gauge.board, "probe")

    def on_key(self, key: int, now_ms: int) -> None:
        if key == OK and self._can_trace:
            from gaugefw.screens.timing import timing

            timing(self.gauge)
        else:
            super().on_key(key, now_ms)

    def on_tick(self, now_ms: int) -> None:
        frames = self.gauge.sensor.instrument.frames
        if now_ms // 1000 != self._second:
            if self._frames >= 0:
                self._rate = str(max(frames - self._frames, 0))
            self._frames = frames if self._second >= 0 else -1  # the first second is not a whole one
            self._second = now_ms // 1000
        if now_ms // _REDRAW_MS != self._redraw:
            self._redraw, self.stale = now_ms // _REDRAW_MS, True

    def paint(self, canvas: "Canvas") -> None:
        tool = self.gauge.sensor.instrument
        levels = tool.levels()
        lines = (
            spread("Clock " + ("low", "high")[levels & 1], "Data " + ("low", "high")[levels >> 1]),
            spread("Frames a second", self._rate),
            spread("Rejected", str(tool.rejects)),
            "Last frame:",
            tool.raw(),
            reading(self.gauge),
        )
        sheet(
            canvas, "Signal", "\n".join(lines), "OK: timing  \x04: back" if self._can_trace else "\x04: back"
        )
