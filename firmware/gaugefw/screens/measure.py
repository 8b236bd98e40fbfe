"""The measuring screen. It passes readings and keys to the station, and has the readout draw its state."""

from gaugefw.compat import const
from gaugefw.keys import BACK, DOWN, OK, PEDAL, UP
from gaugefw.measuring.station import CHECK_FAILED, NO_MASTER, NO_ZERO
from gaugefw.screens.base import Screen
from gaugefw.screens.readout import Readout

TYPE_CHECKING = False
if TYPE_CHECKING:
    from gaugefw.display.canvas import Canvas
    from gaugefw.measuring.station import Station
    from gaugefw.screens.base import Gauge
    from gaugefw.threads.part import Part


_TILES_WHILE_JUDGING = const(5)  # 1 ms, for which a frame may have to wait


class Measure(Screen):
    def __init__(self, gauge: "Gauge", part: "Part", station: "Station") -> None:
        super().__init__(gauge)
        self.part = part
        self.station = station
        self.judge = station.judge
        kind = Readout
        if any(step.taper for step in part.steps):
            from gaugefw.screens.taper_readout import TaperReadout

            kind = TaperReadout
        self._view = kind(gauge, part, station)

    def enter(self) -> None:
        self.station.resume(self.gauge.sensor)
        self._view.reword()
        self.stale = True

    def leave(self) -> None:
        self.station.pause()

    def on_sensor(self, now_ms: int) -> None:
        self.station.on_sensor(now_ms)
        self._view.update(now_ms)

    def on_tick(self, now_ms: int) -> None:
        self.station.tick(now_ms)
        self._view.tick(now_ms)

    def on_key(self, key: int, now_ms: int) -> None:
        """Every other screen is imported only now: see `gaugefw.loading`."""
        gauge, station = self.gauge, self.station
        if key == BACK:
            from gaugefw.screens.home import Home

            gauge.push(Home(gauge))
        elif key == UP:
            from gaugefw.screens.job import job_menu

            job_menu(gauge, self.part, station)
        elif key == DOWN:
            from gaugefw.screens.run import Figures

            gauge.push(Figures(gauge, self.part, station))
        elif key == OK and gauge.sensor.silent():
            from gaugefw.screens.typed import type_reading

            type_reading(gauge, self.part, station)
        elif key == OK and station.obstacle in (CHECK_FAILED, NO_ZERO, NO_MASTER):
            from gaugefw.screens.zeroing import check, zero

            (check if station.obstacle == CHECK_FAILED else zero)(gauge)
        elif key == OK or key == PEDAL:  # a foot cannot see the screen, so the pedal never does more
            station.press(now_ms)

    def draw(self, canvas: "Canvas") -> bool:
        """The screen comes up whole, as a menu does. After that it changes a small piece at a time."""
        if not self.stale:
            self.tiles_a_turn = _TILES_WHILE_JUDGING
            return self._view.draw(canvas)
        self.stale = False
        self.tiles_a_turn = Screen.tiles_a_turn
        self._view.draw_whole(canvas)
        return True
