"""The Pico's instrument port. PIO goes on capturing while Python draws, collects or writes flash."""

from machine import Pin, mem32
from rp2 import StateMachine

from boards.common.port import MachinePort
from boards.pico import chip, pins, programs
from gaugefw.compat import const
from gaugefw.instruments import BROKEN, WORD_PULSES

_SET_PINDIRS = const(0xE080)  # the PIO instruction, ready encoded because assembling allocates
_CLOSING_21 = const(~(21 << 4))
# The five-bit field holds 32 as 0. MicroPython does not mask it, so a 32 would spill into FJOIN_TX,
# and with both join bits set neither FIFO exists (RP2040 datasheet 3.5.3).
_THRESHOLD_32 = const(0)
_FIFO_WORDS = const(8)
_COUNT_MASK = const(0xFFFFFFF)  # of a closing word


def _invert(pin: int, which: int) -> None:
    """Put an inverter between a pad and the chip, until the pin is next set up."""
    mem32[chip.GPIO0_CTRL + 8 * pin] |= which


def _deafen_request() -> None:
    """Turn off the request pin's input, which setting a pin up always turns on.

    The tool holds that line near 1.5 V. An input at that level wastes current, and on the RP2350's A2
    stepping it lifts the line to 2.2 V, above the tool's own supply (erratum RP2350-E9).
    """
    mem32[chip.GPIO0_PAD + 4 * pins.REQUEST + chip.CLEAR] = chip.PAD_INPUT_ENABLE


def _wake(_: object) -> None:
    """The interrupt itself has ended the processor's rest, and nothing more is needed."""


class PioPort(MachinePort):
    def __init__(self) -> None:
        super().__init__(pins)
        self._machine = StateMachine(0)
        self._machine.irq(_wake, hard=True)
        self._words = self._machine.rx_fifo
        self.attended = False  # someone has read the port since the board last rested
        self._earlier = self._later = 0
        self.listen(True)

    def listen(self, idle_high: bool, drive: bool = False, late: bool = False) -> None:
        machine = self._machine
        machine.active(False)
        Pin(pins.REQUEST, Pin.IN)  # without the pull-down that a reset leaves, which is a request
        _deafen_request()
        output = Pin(pins.CLOCK_OUT, Pin.IN)
        self._clock.init(Pin.IN, Pin.PULL_UP)
        self._pull_data(drive)
        self.waiting = self._words  # how much has arrived and not been read
        self._drive = drive
        self._flipped = not (idle_high or drive)
        if drive:
            machine.init(programs.drive, programs.DRIVE_HZ, in_base=self._data, sideset_base=output)
            if idle_high:
                _invert(pins.CLOCK_OUT, chip.INVERT_OUTPUT)
        else:
            if self._flipped:
                _invert(pins.CLOCK, chip.INVERT_INPUT)
            machine.init(
                programs.capture,
                programs.CAPTURE_HZ,
                in_base=self._data,
                jmp_pin=self._clock,
                set_base=Pin(pins.REQUEST),
                pull_thresh=1 if late else _THRESHOLD_32,
            )
            _deafen_request()
        machine.active(True)

    def read(self) -> int:
        self.attended = True
        while words := self._words():
            if words == _FIFO_WORDS:  # the capture has had to wait, and has missed pulses meanwhile
                self.flush()
                return BROKEN
            word = self._machine.get(None, 3)  # shifted, so that it is a small int
            if word & 1:
                pulses = ~word >> 1 & _COUNT_MASK
                rest = self._later >> WORD_PULSES - pulses % WORD_PULSES
                self.low = rest if pulses < WORD_PULSES else self._earlier
                self.high = 0 if pulses < WORD_PULSES else rest
                return min(pulses, BROKEN)
            self._earlier = self._later
            self._later = word >> 1
        return 0

    def request(self, on: bool) -> None:
        if not self._drive:
            self._machine.exec(_SET_PINDIRS | on)
        elif on:
            self._machine.put(_CLOSING_21)

    def flush(self) -> None:
        # Left to go on where a full FIFO stopped it, the capture could join two frames into one.
        machine = self._machine
        machine.active(False)
        machine.restart()
        while self._words():
            machine.get(None, 3)
        machine.active(True)

    def open_serial(self, baud: int, even_parity: bool) -> None:
        super().open_serial(baud, even_parity)
        self.waiting = self._uart.any

    def read_byte(self) -> int:
        self.attended = True
        return MachinePort.read_byte(self)

    def levels(self) -> int:
        return super().levels() ^ self._flipped
