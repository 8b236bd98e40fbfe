"""What the firmware asks of a board. For the type checker only: never installed or imported."""

from typing import Protocol

from gaugefw.instruments.port import Port


class I2C(Protocol):
    """The display's bus. Raises OSError when nothing acknowledges."""

    def writeto(self, addr: int, buf: bytes | bytearray | memoryview, /) -> object: ...


class Board(Protocol):
    """Every call marked (hot) runs while measuring: it must be quick and allocate nothing."""

    i2c: I2C
    port: Port

    def ticks_ms(self) -> int:
        """(hot) Milliseconds, wrapping at 2**30 like time.ticks_ms."""

    def keys(self) -> int:
        """(hot) The switches closed now, not debounced: up 1, down 2, OK 4, back 8, pedal 16."""

    def lamps(self, green: bool, red: bool) -> None:
        """(hot)"""

    def buzz(self, hz: int) -> None:
        """(hot) Start a tone and return; 0 stops it."""

    def battery_mv(self) -> int:
        """(hot) The cell's voltage, or 0 where none is wired."""

    def idle(self) -> None:
        """(hot) The loop has nothing to do: rest until there may be something, and for at most 10 ms."""

    def collect(self) -> None:
        """Nobody is waiting: free the heap's garbage now, so that the next key need not wait for that."""

    def feed(self) -> None:
        """(hot) The loop is alive. The first call arms the watchdog."""

    def release(self) -> None:
        """The loop has ended and a PC has the board: the watchdog must not reset it."""

    def sleep(self) -> None:
        """Save power, keeping RAM, until a switch closes. May return early; is then called again."""

    def restart(self) -> None:
        """Reset the board."""

    def datetime(self) -> tuple[int, ...] | None:
        """Local (year, month, day, hour, minute, second), or None unless the clock has been set.

        A board whose clock the operator may set also has `set_datetime`, which takes the same tuple.
        If its `i2c` has `readfrom_mem` too, a DS3231 on that bus is used. A board whose time outlives a
        reset, but not exactly, has `clock_has_drifted()`: while that is true the DS3231 is believed.
        """

    def emit(self, line: bytes) -> None:
        """Send one line to USB serial, without waiting for a listener. It may leave during later `idle`s."""


class Probe(Protocol):
    """For the self-test and for tracing a tool. A board that has one offers it as `board.probe()`.

    Levels are clock | data << 1. The probe drives two spare pins, from the first `hold` until `close`.
    """

    jumpers: tuple[str, str]  # in words, the wire from each spare pin: to the clock, and to the data

    def hold(self, levels: int) -> None:
        """Put the spare pins at these levels."""

    def send(self, rows: list[tuple[int, int]]) -> bool:
        """After `hold`, play (levels, for how many us). False if the timing cannot be relied on this time.

        The first row lasts some milliseconds. A board that hears only while it polls returns within it.
        If sending can itself hide short levels from the port, the probe has `shortest_us`: a frame with
        shorter levels that comes broken is then not tested, and is no failure.
        """

    def answer(self, bits: int) -> bool:
        """Give these bits, the lowest first, to the next pulses of the clock output. False if it cannot."""

    def trace(self) -> list[tuple[int, int, int]]:
        """Request a frame and watch the lines for up to a second: (time in us, clock, data) at each change.

        The port must be set up again afterwards.
        """

    def close(self) -> None:
        """Let go of the spare pins."""
