"""The gauge: one cooperative loop over the instrument, the keys and a stack of screens.

Each turn does one short thing, the most urgent first: a frame from the instrument, a key, the timers, a
few tiles to the display, or a piece of drawing. So a frame never waits long for its verdict.
"""

from gaugefw import loading
from gaugefw.compat import TICKS_MASK, const, since_ms
from gaugefw.display.scale import Scale
from gaugefw.errors import TableError, Unusable, unusable
from gaugefw.keys import BACK, HELD, PEDAL, Keys
from gaugefw.measuring.sensor import Sensor
from gaugefw.measuring.station import Station
from gaugefw.measuring.verdict import WAIT
from gaugefw.recorder import Recorder
from gaugefw.screens.base import Message, Screen
from gaugefw.screens.measure import Measure
from gaugefw.signals import Signals
from gaugefw.storage import save_settings
from gaugefw.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any, TypeVar

    from gaugefw.display.oled import Oled
    from gaugefw.hal import Board
    from gaugefw.storage.run import Run
    from gaugefw.threads.library import Library
    from gaugefw.threads.part import Part

    Written = TypeVar("Written")

_MINUTE_MS = const(60_000)
_TICK_MS = const(20)
_TILES_WHILE_SETTLING = const(6)  # 1.2 ms
_SLOW_TICK_SHIFT = const(12)  # every 2**12 ms
_LOW_BATTERY_MV = const(3400)


class Gauge:
    def __init__(self, board: "Board", oled: "Oled", root: str, tables: "dict[str, str]") -> None:
        self._staying = loading.loaded()
        from gaugefw.screens.starting import start  # Whatever is imported from here on is forgotten again.
        from gaugefw.storage.settings import Settings

        self.board = board
        self.oled = oled
        self.root = root
        stored = Settings(root)
        self.settings = stored.values
        self._tables = tables
        self._library: Library | None = None
        self.titles = self.library.titles()  # read now, so that the main menu need not wait for it
        self.log = Log(root)
        self.signals = Signals(board)
        self.signals.sound = self.settings["sound"]
        self.run: Run | None = None  # its figures so far, once someone has asked for them
        self.part: Part | None = None  # these three are None until a thread has been chosen
        self.station: Station | None = None
        self.measure: Measure | None = None
        self.low_battery = False
        self._keys = Keys(board.keys())
        self._ticked_ms = self._active_ms = board.ticks_ms()
        self._active_nm = 0
        self._asleep = False
        self._has_garbage = False  # a key or a screen has allocated since the last collection
        self._back_from_menus = False  # their modules are still to be forgotten
        self._sensor_had_turn = False
        self._written = True  # starting leaves garbage, as a write does
        self.screen = Screen(self)
        self._below: list[Screen] = []
        start(self, stored.lost)

    @property
    def library(self) -> "Library":
        """The installed tables."""
        if self._library is None:
            from gaugefw.threads.library import Library

            self._library = Library(self._tables)
        return self._library

    def make_room(self) -> None:
        """Forget the tables and every screen that has been left."""
        if self._library:
            self._library.close()
            self._library = None
        loading.forget(self._staying, self.screen is self.measure)

    def turn(self) -> None:
        """This, `_free_memory` and `_idle` may collect, so they stay small: see boards/pico/heap.py."""
        self.board.feed()
        if self._asleep:
            self._doze()
        elif self._back_from_menus or self._written:
            self._free_memory()
        elif not self._work(self.board.ticks_ms()):
            self._idle()

    def _work(self, now_ms: int) -> bool:
        """False when there was nothing to do."""
        board, sensor, screen = self.board, self.sensor, self.screen
        # The sensor never has two turns in a row, or endless noise would leave an old GO on the screen.
        self._sensor_had_turn = screen.listens and not self._sensor_had_turn and sensor.poll(now_ms)
        if self._sensor_had_turn:
            screen.on_sensor(board.ticks_ms())  # some boards wait inside poll for the frame to end
            return True
        key = self._keys.poll(now_ms, board.keys() | (PEDAL if sensor.instrument.button() else 0))
        try:
            if key:
                self._press(key, now_ms)
            elif (now_ms - self._ticked_ms) & TICKS_MASK >= _TICK_MS:
                self._tick(now_ms)
            elif not self._keys.settling():
                return self.oled.flush(screen.tiles_a_turn) or screen.draw(self.oled.canvas)
            elif not self.oled.flush(_TILES_WHILE_SETTLING):
                # Only short work, until the second look. But a switch that chatters must not freeze a GO.
                return screen is self.measure and not screen.stale and screen.draw(self.oled.canvas)
        except Unusable as why:
            self.tell("Refused", str(why))
        except TableError as problem:
            self.go_home()
            self.tell("Refused", str(unusable("chosen", problem)))
        return True

    def _press(self, key: int, now_ms: int) -> None:
        self._active_ms = now_ms
        self._has_garbage = True
        if key == BACK | HELD:
            self.go_home()
        else:
            self.screen.on_key(key, now_ms)

    def _free_memory(self) -> None:
        """Forget the menus once they are left, and collect garbage after a write to flash.

        A collection is too long to fit between two frames. So while measuring it only follows a write,
        which has put green out and drops frames anyway. The last menu's garbage waits for the next record.
        """
        if self._back_from_menus:
            self.make_room()
        # A key that went down during the write might be up again after a collection.
        if self._written and self.screen is self.measure and not self._keys.closing(self.board.keys()):
            self.board.collect()
            self.sensor.instrument.drop_waiting(self.board.ticks_ms())
        self._back_from_menus = self._written = False

    def _idle(self) -> None:
        """A menu judges nothing, so it can collect its garbage while the operator reads."""
        if self.screen is self.measure or not self._has_garbage or self._keys.settling():
            self.board.idle()
        else:
            self._has_garbage = False
            self.board.collect()

    def _tick(self, now_ms: int) -> None:
        if now_ms >> _SLOW_TICK_SHIFT != self._ticked_ms >> _SLOW_TICK_SHIFT:
            self.low_battery = 0 < self.board.battery_mv() < _LOW_BATTERY_MV
            self.oled.look_for_display()
        self._ticked_ms = now_ms
        self.signals.tick(now_ms)
        self.screen.on_tick(now_ms)
        if self.sensor.rest.centre_nm != self._active_nm:
            self._active_nm, self._active_ms = self.sensor.rest.centre_nm, now_ms
        if 0 < self.settings["sleep_min"] <= since_ms(now_ms, self._active_ms) // _MINUTE_MS:
            self._asleep = True
            self.signals.show(WAIT)
            self.board.buzz(0)
            self.oled.stop()

    def _doze(self) -> None:
        closed = self.board.keys()
        if not closed:
            self.board.sleep()
            return
        self._asleep = False
        self._keys = Keys(closed)  # the press that wakes it does nothing else
        self._active_ms = self.board.ticks_ms()
        self.sensor.lose()
        self._show(self.screen)
        self.oled.canvas.page([])
        self.oled.restart()

    def push(self, screen: "Screen") -> None:
        self._below.append(self.screen)
        self._show(screen)

    def pop(self) -> None:
        if self._below:
            self._show(self._below.pop())

    def go_home(self) -> None:
        """To the measuring screen, or the main menu while no thread is chosen."""
        if self._below:
            self._show(self._below[0])
            self._below = []

    def tell(self, title: str, text: str) -> None:
        self.push(Message(self, title, text))

    def _show(self, screen: "Screen") -> None:
        self.signals.show(WAIT)
        self.screen.leave()
        self.screen = screen
        self._has_garbage, self._back_from_menus = True, screen is self.measure
        screen.enter()

    def scale(self, inch: bool, fine: bool = False) -> Scale:
        """The unit that the operator wants, or else the thread's own."""
        unit = self.settings["unit"]
        return Scale(unit == "in" if unit else inch, fine)

    def change(self, **values: "Any") -> None:
        """Change settings and save them. Call it last: it may put a message on top."""
        if all(self.settings[key] == values[key] for key in values):
            return
        self.settings.update(values)
        self.signals.sound = self.settings["sound"]
        self._refresh()
        try:
            self.write(save_settings, self.root, self.settings)
        except OSError:
            self.tell("Not saved", "Storage is full or faulty. This holds until the power goes off.")

    def write(self, to_flash: "Callable[..., Written]", *arguments: object) -> "Written":
        """Call something that writes to flash, and so stops the processor for 45 ms or more at a time.

        The part may be gone by then. So green goes out first, and only a later frame can light it again.
        """
        self.signals.end_green()
        self._written = True
        try:
            return to_flash(*arguments)
        finally:
            self.sensor.instrument.drop_waiting(self.board.ticks_ms())

    def connect(self, config: "dict[str, Any]") -> None:
        from gaugefw.instruments.protocols import open_instrument

        instrument = open_instrument(self.board.port, config)
        self.sensor = Sensor(instrument, not (self.settings["needs_zero"] or instrument.needs_zero))
        self._refresh()

    def _refresh(self) -> None:
        """The measuring screen takes in the tool and the settings only as it comes up."""
        if self.measure and self.measure is self.screen:
            self.measure.enter()

    def set_zero(self, zero_nm: "int | None") -> None:
        """What the tool reads on closed jaws, or None when that is in doubt. Call it last, like `change`."""
        self.sensor.zero_nm = zero_nm
        self.change(needs_zero=zero_nm != 0)

    def set_part(self, part: "Part") -> None:
        self.part = part
        self.station = Station(part.steps, self.sensor, self.settings, Recorder(self, part))
        self.measure = Measure(self, part, self.station)
        self._below = []
        self._show(self.measure)
